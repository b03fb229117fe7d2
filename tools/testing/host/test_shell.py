# SPDX-License-Identifier: GPL-2.0
"""make shell, make demo and make help."""

import os
import pty
import select
import shutil
import signal
import subprocess
import tempfile
import termios
import time
from pathlib import Path

from common import Case, ENV, make_command
from gx25 import parts
from gx25.base import CHECKOUT

PART = "PART=gt25q05d"
SIZE = 65536
WRITE = "printf written | dd of=/dev/mtd0 bs=1 seek=100 status=none\n"


def after_write(data):
    data = data.ljust(SIZE, b"\xff")
    return data[:100] + b"written" + data[107:]


class Commands(Case):
    def test_help(self):
        text = self.make("help")
        for word in "demo", "shell", "uninstall", "soak", "KSRC=", "IMAGE=":
            self.assertIn(word, text)
        for word in "STATE=", "DTS=", "EMU=", "CMDLINE=", "SHARE=":
            self.assertIn(word, text)
        self.assertEqual(self.make(), text)

    def test_unknown_part_lists_the_known(self):
        for target in "demo", "shell":
            text = self.refused("gd25q65", target, "PART=gd25q65")
            for part in parts.supported():
                self.assertIn(part.name, text)

    def test_bad_source(self):
        self.refused("does not exist", "demo", f"KSRC={self.tmp}/absent")
        self.refused("not a full Linux", "demo", f"KSRC={self.tmp}")
        self.refused("6.12 6.6 6.1", "demo", "KSRC=", "KVER=5.4")

    def test_a_script_that_spins_does_not_stop_the_clock(self):
        # A system call in the loop would move even a simulated clock.
        text = self.make("shell", PART, commands=(
            "busybox sh <<'END'\n"
            "trap 'sleeper=woken' USR1\n"
            "(sleep 0.01; kill -USR1 $$) &\n"
            "until [ $sleeper ] || [ $((n += 1)) = 2000000 ]; do :; done\n"
            "echo the sleeper has $sleeper\n"
            "END\n"))
        self.assertIn("the sleeper has woken", text)

    def test_demo(self):
        text = self.make("demo")
        self.assertIn("/tmp/ubifs/data.bin: OK", text)
        self.assertIn("/tmp/jffs2/data.bin: OK", text)
        self.assertIn("The chip is gd25q256d (c84019, 32 MiB), the def", text)
        self.assertIn("The demo passed on gd25q256d", text)

    def test_demo_on_a_small_part_in_upper_case(self):
        text = self.make("demo", "PART=GT25q05D")
        self.assertIn("too small for UBIFS", text)
        self.assertIn("The demo passed on gt25q05d", text)


class Streams(Case):
    def test_standard_output_has_the_scripts_bytes_and_no_others(self):
        done = subprocess.run(
            make_command("shell", PART), capture_output=True,
            env={**ENV, "IMAGE": "ignored"}, timeout=1800, input=(
                b"echo complaint >&2; echo '<2>from the kernel' >/dev/kmsg\n"
                b"echo reboot: Power down; cat /dev/mtd0; printf 'a\\r\\nb'"))
        self.assertEqual(done.stdout,
                         b"reboot: Power down\n" + b"\xff" * SIZE + b"a\r\nb")
        for text in b"==> Booting\n", b"complaint\n", b"from the kernel\n":
            self.assertIn(text, done.stderr)
        self.assertNotIn(b"Power down", done.stderr)

    def test_streams_to_one_place_stay_in_order(self):
        text = self.make("shell", PART,
                         commands="echo 1; echo 2 >&2; echo 3; printf 4 >&2")
        self.assertEqual(text.partition("Booting\n")[2], "1\n2\n3\n4")

    def test_last_line_on_the_console(self):
        text = self.make("shell", PART, commands="printf last >/dev/console")
        self.assertEqual(text.partition("Booting\n")[2], "last")

    def test_endless_or_closed_input(self):
        for redirection, message in (("</dev/zero", "more than 256 MiB"),
                                     ("<&-", "input is closed")):
            done = subprocess.run(
                ["sh", "-c", f'ulimit -v 2000000; "$@" {redirection}', "sh",
                 *make_command("shell", PART)],
                env=ENV, capture_output=True, text=True, timeout=1800)
            self.assertNotEqual(done.returncode, 0)
            self.assertIn(message, done.stderr)


class Setup(Case):
    def test_part_by_id(self):
        text = self.make("shell", "PART=C4 40 11",
                         commands="cat /sys/bus/spi/devices/*/*/jedec_id")
        self.assertIn("The chip is gt25q10d (c44011, 128 KiB)\n", text)
        self.assertIn("\nc44011\n", text)

    def test_partitions(self):
        text = self.make("shell", PART, "PARTS=16K(boot)ro, 6k(odd), -@32k(d)",
                         commands="cd /sys/class/mtd\n"
                         "for m in mtd?; do echo $(cd $m; "
                         "cat name offset size flags); done\n")
        self.assertIn("boot 0 16384 0x800\nodd 16384 6144 0x800\n"
                      "d 32768 32768 0xc00\n", text)
        self.assertEqual(text.count("warning: partition"), 1)
        self.assertIn("warning: partition odd", text)

    def test_bad_partitions_stop_it_before_the_boot(self):
        text = self.refused("beyond gt25q05d", "shell", PART, "PARTS=1m(a)")
        self.assertNotIn("Booting", text)

    def check_readable(self, directory):
        with tempfile.NamedTemporaryFile(dir=directory, buffering=0) as file:
            file.write(b"from the host\n")
            text = self.make(
                "shell", PART, env={"PWD": str(directory)}, commands=(
                    f'set -e; cat "{file.name}" {Path(file.name).name}\n'
                    f'if echo x >"{file.name}"; then exit 1; fi\n'
                    "echo scratch >own-file; cat /tmp/own-file\n"))
            self.assertIn("from the host\nfrom the host\n", text)
            self.assertIn("scratch\n", text)
            self.assertEqual(Path(file.name).read_text(), "from the host\n")
        self.assertFalse(Path(directory, "own-file").exists())

    def test_directory_of_make_is_readable(self):
        for top in "/tmp", "/var/tmp":
            directory = tempfile.mkdtemp(prefix="it's, a: ", dir=top)
            self.addCleanup(shutil.rmtree, directory)
            self.check_readable(directory)

    def test_tmp_itself_is_readable(self):
        self.check_readable("/tmp")


class Shell(Case):
    def setUp(self):
        super().setUp()
        self.path = self.tmp / "flash.bin"
        self.path.write_bytes(b"boot")
        self.args = "shell", PART, f"IMAGE={self.path}"

    def rescued(self, text):
        path = Path(text.split("contents are in ")[1].split()[0])
        self.addCleanup(path.unlink)
        return path.read_bytes()

    def test_short_image_is_padded(self):
        (self.tmp / ".flash.bin.gx25-77").write_text("from a killed run")
        text = self.make(*self.args,
                         commands="od -An -tx1 -N6 /dev/mtd0\n" + WRITE)
        self.assertIn("62 6f 6f 74 ff ff", text)
        self.assertEqual(self.path.read_bytes(), after_write(b"boot"))
        self.assertEqual(os.listdir(self.tmp), [self.path.name])

    def test_unchanged_chip_leaves_the_file(self):
        before = self.path.stat()
        text = self.make(*self.args, commands="cat /dev/mtd0 >/dev/null\n")
        self.assertIn("The chip did not change", text)
        self.assertEqual(self.path.read_bytes(), b"boot")
        self.assertEqual(self.path.stat().st_mtime_ns, before.st_mtime_ns)

    def test_forgotten_part(self):
        dump = bytes(range(256)) * (8 * 4096)
        self.path.write_bytes(dump)
        text = self.make("shell", f"IMAGE={self.path}")
        self.assertIn("PART=gd25q64e?", text.partition("Booting")[0])
        self.assertTrue(self.path.read_bytes() == dump)
        text = self.make("shell", "PART=gd25q256d", f"IMAGE={self.path}")
        self.assertNotIn("warning", text)

    def test_unloaded_emulator_leaves_the_image(self):
        reload = "modprobe spi-nor-emu part="
        for then in "", f"{reload}gt25q05d", f"{reload}gt25q10d":
            text = self.make(*self.args,
                             commands=f"rmmod spi-nor-emu\n{then}\n")
            self.assertIn("the emulator was unloaded", text)
            self.assertNotIn("contents are in", text)
            self.assertEqual(self.path.read_bytes(), b"boot")

    def test_work_on_another_chip_is_kept_elsewhere(self):
        text = self.make(*self.args, commands=(
            "rmmod spi-nor-emu; modprobe spi-nor-emu part=gt25q05d\n" + WRITE))
        self.assertEqual(self.path.read_bytes(), b"boot")
        self.assertEqual(self.rescued(text), after_write(b""))

    def test_chip_is_the_same_after_a_power_cycle_and_a_new_driver(self):
        self.make(*self.args, commands=(
            'set -e; . "$GUEST/chip.sh"; power_cycle\n'
            "rmmod spi-nor; modprobe spi-nor\n"
            "echo 3 >/proc/sys/vm/drop_caches\n" + WRITE))
        self.assertEqual(self.path.read_bytes(), after_write(b"boot"))

    def test_large_image_is_refused(self):
        self.path.write_bytes(bytes(SIZE + 1))
        self.refused("too large", *self.args)
        self.assertEqual(self.path.read_bytes(), bytes(SIZE + 1))

    def test_image_in_the_environment_is_not_touched(self):
        text = self.make("shell", PART, commands=WRITE,
                         env={"IMAGE": str(self.path)})
        self.assertIn("IMAGE in the environment is ignored", text)
        self.assertEqual(self.path.read_bytes(), b"boot")

    def test_relative_image_is_the_callers(self):
        for name, before in ("flash.bin", b"boot"), ("new.bin", b""):
            self.make("shell", PART, f"IMAGE={name}", commands=WRITE,
                      env={"PWD": str(self.tmp)})
            self.assertEqual((self.tmp / name).read_bytes(),
                             after_write(before))
            self.assertFalse((CHECKOUT / name).exists())

    def test_missing_image_is_created(self):
        self.path.unlink()
        self.assertIn("does not exist", self.make(*self.args, commands=WRITE))
        self.assertEqual(self.path.read_bytes(), after_write(b""))

    def test_impossible_image_is_refused(self):
        self.refused("no directory", "shell", f"IMAGE={self.tmp}/absent/x")
        self.refused("not a regular file", "shell", f"IMAGE={self.tmp}")

    def test_link_and_mode_survive_a_failing_command(self):
        link = self.tmp / "link"
        link.symlink_to(self.path)
        self.path.chmod(0o600)
        self.refused("Saved", "shell", PART, f"IMAGE={link}",
                     commands=WRITE + "false\n")
        self.assertTrue(link.is_symlink())
        self.assertEqual(self.path.stat().st_mode & 0o777, 0o600)
        self.assertEqual(self.path.read_bytes(), after_write(b"boot"))

    def test_guest_that_dies_leaves_the_image(self):
        self.refused("unchanged", *self.args,
                     commands=WRITE + "busybox poweroff -f\n")
        self.assertEqual(self.path.read_bytes(), b"boot")

    def start_prompt(self):
        self.terminal, self.tty = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        self.addCleanup(os.close, self.tty)
        self.modes = termios.tcgetattr(self.tty)
        self.shell = subprocess.Popen(
            make_command(*self.args), env=ENV, stdin=self.tty, stdout=self.tty,
            stderr=self.tty, start_new_session=True)
        self.addCleanup(self.shell.wait)
        self.addCleanup(self.shell.terminate)
        self.expect("gt25q05d:~# ", timeout=1800)
        self.type(WRITE + "echo $((6 * 7))done\n", "42done")

    def expect(self, text, timeout=120):
        seen = b""
        deadline = time.monotonic() + timeout
        while text.encode() not in seen:
            if select.select([self.terminal], [], [], 1)[0]:
                seen += os.read(self.terminal, 4096)
            elif time.monotonic() > deadline:
                self.fail(f"no {text!r} in {seen!r}")
            elif self.shell.poll() is not None:
                # The guest may outlive make for a moment, and still print.
                deadline = min(deadline, time.monotonic() + 30)
        return seen.decode(errors="replace")

    def type(self, keys, answer):
        os.write(self.terminal, keys.encode())
        return self.expect(answer)

    def test_prompt(self):
        self.start_prompt()
        self.type("sh -c 'echo $((2 + 3))go; exec sleep 999'\n", "5go")
        self.type("\x03", "gt25q05d:~# ")
        self.type("exit\n", "Saved")
        self.assertEqual(self.shell.wait(120), 0)
        self.assertEqual(self.path.read_bytes(), after_write(b"boot"))
        self.assertEqual(termios.tcgetattr(self.tty), self.modes)
        self.assertTrue(os.get_blocking(self.tty))

    def test_interruption_leaves_the_image(self):
        self.start_prompt()
        os.killpg(self.shell.pid, signal.SIGTERM)
        self.expect("unchanged")
        self.assertNotEqual(self.shell.wait(120), 0)
        self.assertEqual(self.path.read_bytes(), b"boot")
        self.assertEqual(termios.tcgetattr(self.tty), self.modes)

    def test_change_from_outside_is_kept(self):
        self.start_prompt()
        self.path.write_bytes(b"newer")
        text = self.type("exit\n", "make")
        self.assertEqual(self.path.read_bytes(), b"newer")
        self.assertEqual(self.rescued(text), after_write(b"boot"))
