# SPDX-License-Identifier: GPL-2.0
"""The manual keeps up with the driver."""

import re
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[3]
DRIVER = CHECKOUT / "drivers/mtd/spi-nor/gx25"
MANUAL = CHECKOUT / "Documentation"
LOGGED = re.compile(
    r'\b(?:gx25_fail|dev_(?:err|warn|notice|info)\w*)'
    r'\([^;"]*"((?:[^"\\]|\\")*)\\n"')


def messages():
    return {text for path in DRIVER.rglob("*.c")
            if not path.is_relative_to(DRIVER / "tests")
            for text in LOGGED.findall(path.read_text())} - {"%pV"}


def explained():
    """Return a pattern for each message that heads an entry."""
    headings = re.findall(r"^``.*``$", (MANUAL / "errors.rst").read_text(),
                          re.MULTILINE)
    return [".+".join(map(re.escape, text.split("...")))
            for text in re.findall(r"``(.+?)``", "\n".join(headings))]


class Manual(unittest.TestCase):
    def test_every_message_has_a_cure(self):
        self.assertGreater(len(messages()), 20)
        self.assertEqual([], [
            text for text in messages()
            if not any(re.fullmatch(entry, text) for entry in explained())])

    def test_every_cure_has_a_message(self):
        self.assertEqual([], [
            entry for entry in explained()
            if not any(re.fullmatch(entry, text) for text in messages())])

    def test_every_page_is_listed(self):
        readme = (CHECKOUT / "README.md").read_text()
        index = (MANUAL / "index.rst").read_text().split()
        for page in MANUAL.glob("*.rst"):
            if page.stem != "index":
                self.assertIn(page.stem, index)
                self.assertIn(f"(Documentation/{page.name})", readme)
