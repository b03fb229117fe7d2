# SPDX-License-Identifier: GPL-2.0
"""Typing the manual's console blocks on an emulated board.

"$ make shell ..." starts a board, and the commands after "#" go to it until
the next one starts. Output that is printed below a command has to match. A
page can hide a command from its readers in a comment: ".. $ make shell". The
comment ".. tested by NAME" hands what follows to another test.
"""

import re
import subprocess
from collections import namedtuple

from common import Case, ENV
from gx25.base import CHECKOUT

Command = namedtuple("Command", "prompt text shown")
Session = namedtuple("Session", "start commands")

ELSEWHERE = ".. tested by "
BLOCK = re.compile(r"^\.\. code-block:: console\n\n(?P<rst>(?:    .*\n)+)"
                   r"|^```console\n(?P<markdown>(?:[^`].*\n)+)"
                   r"|^\.\. (?P<comment>(?:[$#]|tested by) .*\n)", re.M)


def commands(page):
    """Return each command of a page, with the output shown for it."""
    found = []
    for block in BLOCK.finditer(page.read_text()):
        for line in map(str.strip, block[block.lastgroup].splitlines()):
            if line.startswith(("$ ", "# ")):
                found.append(Command(line[0], line[2:], []))
            elif block["comment"]:
                found.append(Command(ELSEWHERE, line, []))
            else:
                found[-1].shown.append(line)
    return found


def sessions(page):
    found, typed = [], None
    for command in commands(page):
        if command.prompt == ELSEWHERE:
            typed = []
        elif command.text.startswith("make shell"):
            typed = []
            found.append(Session(command.text, typed))
        elif command.prompt == "#":
            assert typed is not None, f"{page}: no board for '{command.text}'"
            typed.append(command)
    return found


class SessionCase(Case):
    def type(self, command, keys=""):
        """Run a host's command, with the files that it makes kept apart."""
        make = 'make() { command make -s -C "$0" "$@"; }; '
        done = subprocess.run(["sh", "-c", make + command, CHECKOUT],
                              cwd=self.tmp, input=keys, env=ENV, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                              timeout=1800)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def follow(self, session, afterwards=""):
        """Check each command, and return what AFTERWARDS prints."""
        script = "".join(f"echo @@\n{command.text}\nprintf '\\n@@ %d\\n' $?\n"
                         for command in session.commands)
        text = self.type(session.start, "exec 2>&1\n" + script + afterwards)
        answers = list(re.finditer(r"^@@\n(.*?)^@@ (\d+)\n", text,
                                   re.M | re.S))
        self.assertEqual(len(answers), len(session.commands), text)
        for command, answer in zip(session.commands, answers):
            self.assertEqual(answer[2], "0", f"{command.text}\n{answer[1]}")
            if command.shown:
                self.assertEqual(answer[1].strip().expandtabs().splitlines(),
                                 command.shown, command.text)
        return text[answers[-1].end():]
