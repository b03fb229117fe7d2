# SPDX-License-Identifier: GPL-2.0
"""The manual's recipes that change a chip, typed as they are printed."""

import re

from gx25.base import CHECKOUT
from sessions import BLOCK, SessionCase, sessions

MANUAL = CHECKOUT / "Documentation"
# host/getting_started, updates/* and board/* run these.
WITH_OWN_TESTS = {"getting-started", "updates", "first-contact"}
PAGES = {page.stem: page
         for page in [CHECKOUT / "README.md", *MANUAL.glob("*.rst")]
         if page.stem not in WITH_OWN_TESTS}

CHANGES_A_CHIP = re.compile(
    r"\b(flashcp|flash_(un)?lock|flash_erase|flash_otp_(erase|write|lock)"
    r"|mtd_debug|ubiformat|fw_setenv|flashrom)\b"
    r"|> ?\S*(boot_lock|volatile_lock|frozen|provision)\b")

# The emulator's own account, after each of a page's sessions.
STATE = "cat /sys/kernel/debug/spi-nor-emu/0/state\n"
EXPECTED = {
    "README": [["protected_len 0x80000"]],
    "locking": [["protected_len 0x40000"],
                ["protected_len 0x80000", "held 1"]],
    "otp": [["nv_sr2 0x0a"]],
    "emulator": [["wip 0"]],
}


class Recipes(SessionCase):
    def test_no_recipe_is_outside_a_console_block(self):
        for name, page in PAGES.items():
            rest = BLOCK.sub("", page.read_text())
            prose = r"```(?=\w|\n)|`+[^`]+`+"
            lines = re.sub(prose, "", rest).splitlines()
            self.assertEqual([], [
                line for line in lines if CHANGES_A_CHIP.search(line) and
                (line.startswith("    ") or name == "README")], name)

    def test_each_session(self):
        for name, page in PAGES.items():
            found, expected = sessions(page), EXPECTED.get(name, [])
            self.assertEqual(len(found), len(expected), name)
            for session, lines in zip(found, expected):
                with self.subTest(page=name, board=session.start):
                    state = self.follow(session, STATE).splitlines()
                    for line in lines:
                        self.assertIn(line, state)
