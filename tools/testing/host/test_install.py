# SPDX-License-Identifier: GPL-2.0
"""make install and make uninstall, on the parts of a tree that they touch."""

import base64
import errno
import hashlib
import json
import os
import re
import shutil
import signal
import sys
from unittest import mock

from common import Case, make_command, snapshot
from gx25 import install, overlay, source, versions
from gx25.base import CHECKOUT, Error, attempt, run, update

SPI_NOR = "drivers/mtd/spi-nor"
CORE = f"{SPI_NOR}/core.c"
GIANTEC = next(name for name in overlay.files() if name.endswith("/giantec.c"))
RELEASES = "bca52bf", "c26a7c8"
# Runs install() or uninstall(), and dies half way through writing a file.
KILLED = """
import os, pathlib, sys
sys.path[0], function, tree, name = sys.argv[1:]
from gx25 import install
def fsync(fd):
    if f"/.{name}.gx25-" in os.readlink(f"/proc/self/fd/{fd}"):
        os.kill(os.getpid(), 9)
os.fsync = fsync
getattr(install, function)(pathlib.Path(tree))
"""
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

    def check_upgrade_and_uninstall(self, install_old):
        self.make("install", self.kdir)
        fresh = snapshot(self.tree)
        self.make("uninstall", self.kdir)

        install_old()
        self.assertNotEqual(snapshot(self.tree), fresh)
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), self.pristine)

        install_old()
        self.make("install", self.kdir)
        self.assertEqual(snapshot(self.tree), fresh)
        self.make("uninstall", self.kdir)
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_trees_from_the_releases(self):
        if self.version not in ("6.12", "6.1"):
            self.skipTest("the first release refused this kernel")
        for release in RELEASES:
            tarball, old = self.tmp / "release.tar", self.tmp / release
            if not shutil.which("git") or attempt(
                    ["git", "archive", "-o", tarball, release],
                    CHECKOUT).returncode:
                self.skipTest("needs the project's history")
            old.mkdir()
            run(["tar", "-xf", tarball, "-C", old])
            self.check_upgrade_and_uninstall(
                lambda: self.make("install", self.kdir, checkout=old))

    def test_record_as_the_releases_wrote_it(self):
        """It needs no history, and has files that have since been renamed."""
        gone = f"{overlay.DRIVER}/gone"
        files = {CORE: b"patched\n", f"{overlay.DRIVER}/Makefile": b"old\n",
                 f"{overlay.DRIVER}/renamed.c": b"1\n", f"{gone}/x.c": b"2\n"}
        record = {
            "installed": {name: hashlib.sha256(data).hexdigest()
                          for name, data in files.items()},
            "originals": {
                CORE: base64.b64encode(self.pristine[CORE][1]).decode()},
            "directories": [overlay.DRIVER, gone]}
        # What a build leaves, and a release that was killed.
        litter = (f"{overlay.DRIVER}/renamed.o", f"{gone}/.x.o.cmd",
                  f"{gone}/.x.c.gx25-77", f"{SPI_NOR}/.core.c.gx25-78")

        def install_old():
            for name, data in {**files, **dict.fromkeys(litter, b"")}.items():
                update(self.tree / name, data)
            (self.tree / ".gx25-install.json").write_text(json.dumps(record))

        self.check_upgrade_and_uninstall(install_old)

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

    def used(self):
        return sum(path.stat().st_size for path in self.tree.rglob("*")
                   if path.is_file())

    def disk_of(self, capacity):
        """Have the disk fill up only after install has looked for room."""
        def replace(path, data):
            if self.used() + len(data) > capacity:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            path.write_bytes(data)

        return mock.patch.object(install, "replace", replace)

    def test_disk_that_fills_up_at_any_point(self):
        before = self.used()
        install.install(self.tree, driver_only=True)
        after = self.used()
        install.uninstall(self.tree)
        for capacity in range(before, after, (after - before) // 8):
            with self.disk_of(capacity), \
                    self.assertRaisesRegex(Error, "without gx25.*No space"):
                install.install(self.tree, driver_only=True)
            self.assertEqual(snapshot(self.tree), self.pristine)

    def test_uninstall_on_a_full_disk(self):
        install.install(self.tree, driver_only=True)
        with self.disk_of(self.used()):
            install.uninstall(self.tree)
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_uninstall_that_cannot_write_can_be_repeated(self):
        install.install(self.tree)
        with self.disk_of(0), self.assertRaisesRegex(Error, "make uninstall"):
            install.uninstall(self.tree)
        install.uninstall(self.tree)
        self.assertEqual(snapshot(self.tree), self.pristine)

    def test_upgrade_without_room_keeps_what_was_installed(self):
        self.make("install", self.kdir, "DRIVER_ONLY=1")
        before = snapshot(self.tree)
        done = attempt(["prlimit", "--fsize=300000",
                        *make_command("install", self.kdir)])
        self.assertIn("left untouched: cannot write", done.stdout)
        self.assertEqual(snapshot(self.tree), before)

    def test_nothing_stays_after_sigkill(self):
        for function, name in (("install", install.RECORD),
                               ("install", "giantec.c"), ("install", "core.c"),
                               ("uninstall", "core.c")):
            if function == "uninstall":
                install.install(self.tree)
            done = attempt([sys.executable, "-Bc", KILLED, CHECKOUT / "tools",
                            function, self.tree, name])
            self.assertEqual(done.returncode, -signal.SIGKILL, done.stdout)
            self.make("uninstall", self.kdir)
            self.assertEqual(snapshot(self.tree), self.pristine)

    def test_damaged_record(self):
        install.install(self.tree)
        path = self.tree / install.RECORD
        good = json.loads(path.read_text())
        sums, originals = good["installed"], good["originals"]
        changes = [
            *({key: value} for key in good for value in (None, 1, "x", [1])),
            *({"installed": {**sums, name: sums[CORE]}}
              for name in ("../outside", str(self.tmp / "x"), "", "a\0")),
            {"installed": {}}, {"installed": {**sums, CORE: None}},
            {"originals": {}}, {"directories": [".."]}, {"unknown": 1},
            *({"originals": {**originals, CORE: value}}
              for value in ("", "a", "!!!!", "\xe9", None))]
        texts = [json.dumps({**good, **change}).encode() for change in changes]
        texts += [b"", b"[]", b"null", b"\xff", b"[" * 100000,
                  path.read_bytes()[:-9]]
        for text in texts:
            path.write_bytes(text)
            for function in install.install, install.uninstall:
                with self.assertRaisesRegex(Error, "untouched.*is damaged"):
                    function(self.tree)
        self.refused_untouched("is damaged", "uninstall")

    def test_relative_tree_is_found_from_where_make_was_typed(self):
        self.make("install", "KDIR=linux", env={"PWD": str(self.tmp)})
        self.assertTrue((self.tree / GIANTEC).exists())

    def test_tree_relative_to_the_checkout_is_still_found(self):
        checkout = self.tmp / "checkout"
        for name in "tools", "patches":
            shutil.copytree(CHECKOUT / name, checkout / name)
        shutil.copy(CHECKOUT / "Makefile", checkout)
        install.install(self.tree)
        text = self.make("uninstall", "KDIR=../linux", checkout=checkout,
                         env={"PWD": str(self.tree / "drivers")})
        self.assertIn("KDIR is taken to be", text)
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
