# SPDX-License-Identifier: GPL-2.0
"""The commands of the getting-started page, typed as they stand."""

import re
import subprocess

from common import Case, ENV
from gx25 import overlay, source
from gx25.base import CHECKOUT, update

PAGE = (CHECKOUT / "Documentation/getting-started.rst").read_text()
PLACEHOLDER = "/path/to/linux"


def commands(prompt):
    """Return each command after a prompt, with the output shown for it."""
    return [(command, [line.strip() for line in shown.splitlines()])
            for command, shown in re.findall(
                rf"^    {re.escape(prompt)} (.*)\n((?:    [^#$].*\n)*)", PAGE,
                re.MULTILINE)]


class GettingStarted(Case):
    def type(self, command, keys=""):
        done = subprocess.run(["sh", "-c", command], cwd=CHECKOUT, input=keys,
                              env=ENV, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              timeout=1800)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def host_command(self, start):
        command, = [text for text, _ in commands("$")
                    if text.startswith(start)]
        return command

    def test_no_command_escapes_these_tests(self):
        self.assertEqual([text.split()[:2] for text, _ in commands("$")],
                         [["make", "shell"], ["make", "install"]])
        self.assertNotRegex(PAGE, r"``make |[^.]\w::\n\n(?<!warning::\n\n)")
        for kind, block in re.findall(r"code-block:: (.*)\n\n(.*)", PAGE):
            self.assertEqual(kind, "console")
            self.assertRegex(block, r"^    [#$] ")

    def test_in_the_guest(self):
        typed = commands("#")
        self.assertGreater(len(typed), 10)
        script = "".join(f"echo @@\n{command}\necho; echo @@ $?\n"
                         for command, _ in typed)
        text = self.type(self.host_command("make shell"),
                         script + "grep ubi /proc/mounts\n"
                         "cat /sys/class/ubi/ubi0/eraseblock_size\n")
        answers = re.findall(r"^@@\n(.*?)^@@ (\d+)$", text, re.M | re.S)
        self.assertEqual(len(answers), len(typed), text)
        for (command, shown), (output, status) in zip(typed, answers):
            self.assertEqual(status, "0", f"{command}\n{output}")
            if shown:
                self.assertEqual(output.strip().expandtabs().splitlines(),
                                 shown, command)
        self.assertIn("ubi0:data /mnt ubifs rw", text)
        block_size = re.search(r"``-e (\d+)``", PAGE)[1]
        self.assertIn(block_size, text.splitlines())

    def test_install(self):
        linux = source.select()
        ours = overlay.contents(linux.version, overlay.reader(linux.path))
        for name in "Makefile", *ours:
            if (linux.path / name).exists():
                update(self.tmp / name, (linux.path / name).read_bytes())
        command = self.host_command("make install")
        self.assertIn(PLACEHOLDER, command)
        self.type(command.replace(PLACEHOLDER, f'"{self.tmp}"'))
        self.assertTrue((self.tmp / "drivers/mtd/spi-nor/gx25").is_dir())
