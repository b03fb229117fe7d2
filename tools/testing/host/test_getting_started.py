# SPDX-License-Identifier: GPL-2.0
"""The commands of the getting-started page, typed as they stand."""

import re

from gx25 import overlay, source
from gx25.base import CHECKOUT, update
from sessions import SessionCase, commands, sessions

PAGE = CHECKOUT / "Documentation/getting-started.rst"
PLACEHOLDER = "/path/to/linux"


class GettingStarted(SessionCase):
    def test_no_command_escapes_these_tests(self):
        self.assertEqual([command.text.split()[:2] for command in
                          commands(PAGE) if command.prompt == "$"],
                         [["make", "shell"], ["make", "install"]])
        text = PAGE.read_text()
        self.assertNotRegex(text, r"``make |[^.]\w::\n\n(?<!warning::\n\n)")
        for kind, block in re.findall(r"code-block:: (.*)\n\n(.*)", text):
            self.assertEqual(kind, "console")
            self.assertRegex(block, r"^    [#$] ")

    def test_in_the_guest(self):
        session, = sessions(PAGE)
        self.assertGreater(len(session.commands), 10)
        text = self.follow(session, "grep ubi /proc/mounts\n"
                           "cat /sys/class/ubi/ubi0/eraseblock_size\n")
        self.assertIn("ubi0:data /mnt ubifs rw", text)
        block_size = re.search(r"``-e (\d+)``", PAGE.read_text())[1]
        self.assertIn(block_size, text.splitlines())

    def test_install(self):
        linux = source.select()
        ours = overlay.contents(linux.version, overlay.reader(linux.path))
        for name in "Makefile", *ours:
            if (linux.path / name).exists():
                update(self.tmp / name, (linux.path / name).read_bytes())
        command, = [command.text for command in commands(PAGE)
                    if command.text.startswith("make install")]
        self.assertIn(PLACEHOLDER, command)
        self.type(command.replace(PLACEHOLDER, f'"{self.tmp}"'))
        self.assertTrue((self.tmp / "drivers/mtd/spi-nor/gx25").is_dir())
