# SPDX-License-Identifier: GPL-2.0
"""make install and make uninstall, on the parts of a tree that they touch."""

import os
import re
import shutil
from unittest import mock

from common import Case, snapshot
from gx25 import install, overlay, source, versions
from gx25.base import CHECKOUT, attempt, run, update

SPI_NOR = "drivers/mtd/spi-nor"
CORE = f"{SPI_NOR}/core.c"
GIANTEC = next(name for name in overlay.files() if name.endswith("/giantec.c"))
FIRST_RELEASE = "bca52bf"
OLD_PATCH = """--- /dev/null
+++ b/drivers/mtd/obsolete/hook.c
@@ -0,0 +1 @@
+/* gone in the next version */
"""


class Install(Case):
    def setUp(self):
        super().setUp()
        linux = source.select()
        self.version = linux.version
        self.ours = overlay.contents(linux.version, overlay.reader(linux.path))
        self.tree = self.tmp / "linux"
        for name in "Makefile", CORE, *self.ours:
            if (linux.path / name).exists():
                update(self.tree / name, (linux.path / name).read_bytes())
        (self.tree / CORE).chmod(0o640)
        self.kdir = f"KDIR={self.tree}"
        self.pristine = snapshot(self.tree)

    def edit(self, name, old, new):
        path = self.tree / name
        self.assertIn(old, path.read_text())
        path.write_text(path.read_text().replace(old, new))

    def refused_untouched(self, text, target="install", *args):
        before = snapshot(self.tree)
        self.refused(text, target, self.kdir, *args)
        self.assertEqual(snapshot(self.tree), before)

    def call_it_a_neighbour(self):
        major, minor = self.version.split(".")
        if f"{major}.{int(minor) + 1}" in versions.tested():
            other = int(minor) - 1
        else:
            other = int(minor) + 1
        self.edit("Makefile", f"\nPATCHLEVEL = {minor}\n",
                  f"\nPATCHLEVEL = {other}\n")
        return f"{major}.{other}"

    def test_uninstall_restores_every_byte(self):
        self.make("install", self.kdir)
        self.assertEqual((self.tree / GIANTEC).read_bytes(),
                         (CHECKOUT / GIANTEC).read_bytes())
        self.assertIn("gx25", (self.tree / CORE).read_text())
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_both_can_be_repeated(self):
        self.make("install", self.kdir)
        installed = snapshot(self.tree)
        written = (self.tree / CORE).stat().st_mtime_ns
        self.assertIn("up to date", self.make("install", self.kdir))
        self.assertEqual(snapshot(self.tree), installed)
        self.assertEqual((self.tree / CORE).stat().st_mtime_ns, written)
        for _ in range(2):
            self.make("uninstall", self.kdir)
            self.assertEqual(snapshot(self.tree), self.pristine)

    def test_upgrade_leaves_nothing_of_the_old_version(self):
        self.make("install", self.kdir)
        fresh = snapshot(self.tree)
        self.make("uninstall", self.kdir)

        old = self.tmp / "old checkout"
        shutil.copytree(CHECKOUT, old,
                        ignore=shutil.ignore_patterns(".git", "build"))
        (old / GIANTEC).rename((old / GIANTEC).with_name("renamed.c"))
        (old / "patches/core/9999.patch").write_text(OLD_PATCH)
        self.make("install", self.kdir, checkout=old)
        self.assertTrue((self.tree / "drivers/mtd/obsolete/hook.c").exists())

        self.make("install", self.kdir)
        self.assertEqual(snapshot(self.tree), fresh)
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_tree_from_the_first_release(self):
        if self.version not in ("6.12", "6.1"):
            self.skipTest("that release refused this kernel")
        tarball = self.tmp / "release.tar"
        if not shutil.which("git") or attempt(
                ["git", "archive", "-o", tarball, FIRST_RELEASE],
                CHECKOUT).returncode:
            self.skipTest("needs the project's history")
        old = self.tmp / "release"
        old.mkdir()
        run(["tar", "-xf", tarball, "-C", old])
        self.make("install", self.kdir)
        fresh = snapshot(self.tree)
        self.make("uninstall", self.kdir)

        self.make("install", self.kdir, checkout=old)
        self.assertNotEqual(snapshot(self.tree), fresh)
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), self.pristine)

        self.make("install", self.kdir, checkout=old)
        self.make("install", self.kdir)
        self.assertEqual(snapshot(self.tree), fresh)
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_uninstall_after_a_build(self):
        self.make("install", self.kdir)
        for name in "giantec.o", ".giantec.o.cmd", "modules.order":
            (self.tree / GIANTEC).with_name(name).touch()
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_uninstall_keeps_the_users_files(self):
        self.make("install", self.kdir)
        notes = (self.tree / GIANTEC).with_name("notes.txt")
        notes.touch()
        self.make("uninstall", self.kdir)
        self.assertEqual(list(notes.parent.iterdir()), [notes])

    def test_later_edits_are_not_lost(self):
        self.make("install", self.kdir)
        self.edit(CORE, "#include", "# include")
        self.refused_untouched(CORE, "uninstall")
        self.refused_untouched(CORE)

    def test_tree_with_moved_lines_is_taken(self):
        self.edit(CORE, "// SPDX", "\n\n\n// SPDX")
        before = snapshot(self.tree)
        self.make("install", self.kdir)
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), before)

    def test_tested_version_gives_no_warning(self):
        if self.version not in versions.tested():
            self.skipTest("this kernel is untested")
        self.assertNotIn("warning", self.make("install", self.kdir))

    def test_unlisted_version_that_takes_the_patches(self):
        version = self.call_it_a_neighbour()
        before = snapshot(self.tree)
        self.assertIn(f"Linux {version} is untested",
                      self.make("install", self.kdir))
        self.assertIn("gx25", (self.tree / CORE).read_text())
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), before)

    def test_unlisted_version_that_does_not(self):
        version = self.call_it_a_neighbour()
        self.edit(CORE, "nor", "flash")
        self.refused_untouched(f"Linux {version} is not supported. "
                               f"See {versions.PORTING_NOTES}")

    def test_nearest_version(self):
        for version, nearest in (("5.15", "6.1"), ("6.5", "6.6"),
                                 ("6.9", "6.12"), ("6.19", "6.18"),
                                 ("7.0", "7.2"), ("7.10", "7.3")):
            self.assertEqual(versions.nearest(version), nearest)

    def test_driver_alone_in_a_vendors_tree(self):
        for name in self.ours:
            if not name.startswith(SPI_NOR) and (self.tree / name).exists():
                (self.tree / name).write_text("# the vendor's own\n")
        before = snapshot(self.tree)
        self.refused_untouched("DRIVER_ONLY=1")
        self.make("install", self.kdir, "DRIVER_ONLY=1")
        changed = {name for name, state in snapshot(self.tree).items()
                   if state != before.get(name)} - {install.RECORD}
        self.assertLessEqual({CORE, GIANTEC}, changed)
        self.assertEqual([name for name in changed if "/tests" in name
                          or not name.startswith(SPI_NOR)], [])
        for name in "Kconfig", "Makefile":
            text = (self.tree / overlay.DRIVER / name).read_text()
            self.assertIn("MTD_SPI_NOR_GX25", text)
            self.assertIsNone(re.search("tests/|KUNIT", text))
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), before)

    def test_between_everything_and_the_driver_alone(self):
        self.make("install", self.kdir, "DRIVER_ONLY=1")
        alone = snapshot(self.tree)
        self.make("install", self.kdir, "DRIVER_ONLY=0")
        self.assertTrue((self.tree / overlay.DRIVER / "tests").is_dir())
        self.make("install", self.kdir, "DRIVER_ONLY=1")
        self.assertEqual(snapshot(self.tree), alone)
        self.refused_untouched("neither 1 nor 0", "install", "DRIVER_ONLY=no")

    def test_conflict_in_the_core(self):
        self.edit(CORE, "nor", "flash")
        self.refused_untouched("does not apply")

    def test_conflict_in_a_later_patch(self):
        (self.tree / "drivers/spi/Makefile").write_text("obj-y += other.o\n")
        self.refused_untouched("does not apply")

    def test_file_in_the_way(self):
        update(self.tree / GIANTEC, b"/* somebody else's */\n")
        self.refused_untouched(GIANTEC)

    def test_not_a_kernel(self):
        (self.tree / CORE).unlink()
        self.refused_untouched("not a full Linux source tree")
        self.refused("KDIR=", "install")
        self.refused("not a directory", "uninstall", f"{self.kdir}/absent")

    def test_full_disk_is_rolled_back(self):
        def replace(path, data, real=install.replace):
            if path == self.tree / GIANTEC:
                raise OSError("No space left on device")
            real(path, data)

        with mock.patch.object(install, "replace", replace):
            self.assertRaises(OSError, install.install, self.tree)
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_killed_install_can_be_finished(self):
        self.make("install", self.kdir)
        installed = snapshot(self.tree)
        (self.tree / GIANTEC).unlink()
        (self.tree / CORE).write_bytes(self.pristine[CORE][1])
        self.make("install", self.kdir)
        self.assertEqual(snapshot(self.tree), installed)

    def test_ksrc_tree_is_copied_clean_and_only_read(self):
        self.make("install", self.kdir)
        for name in ".config", "include/config/auto.conf", "init/main.o":
            update(self.tree / name, b"from an earlier build")
        before = snapshot(self.tree)
        with mock.patch.dict(os.environ, KSRC=str(self.tree), KVER=""), \
                mock.patch.object(source, "cache", lambda: self.tmp):
            first = source.select.__wrapped__()
            self.assertEqual(snapshot(self.tree), before)
            copied = {name: data for name, (_, data)
                      in snapshot(first.path).items() if data}
            self.assertEqual(copied, {name: data for name, (_, data)
                                      in self.pristine.items() if data})

            self.edit("Makefile", "\nNAME =", "\nNAME = Edited")
            second = source.select.__wrapped__()
        self.assertNotEqual(second.state, first.state)
        self.assertIn("Edited", (second.path / "Makefile").read_text())
