# SPDX-License-Identifier: GPL-2.0
"""What the host tests share."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from gx25.base import CHECKOUT

# What the make that runs these tests was given is not for the ones they run.
ENV = {name: value for name, value in os.environ.items()
       if name not in ("DRIVER_ONLY", "KDIR", "ONLY")}


def make_command(*args, checkout=CHECKOUT):
    return ["make", "--no-print-directory", "-C", checkout, *args]


def snapshot(tree):
    """Every name in a tree, with its mode and its bytes."""
    return {str(path.relative_to(tree)):
            (path.lstat().st_mode, path.is_file() and path.read_bytes())
            for path in tree.rglob("*")}


class Case(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory(prefix="gx25 it's ")
        self.addCleanup(directory.cleanup)
        self.tmp = Path(directory.name)

    def attempt(self, *args, checkout=CHECKOUT, commands="", env=None):
        return subprocess.run(make_command(*args, checkout=checkout),
                              env={**ENV, **(env or {})},
                              input=commands, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True,
                              errors="replace", timeout=1800)

    def make(self, *args, **options):
        done = self.attempt(*args, **options)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def refused(self, text, *args, **options):
        done = self.attempt(*args, **options)
        self.assertNotEqual(done.returncode, 0, done.stdout)
        self.assertIn(text, done.stdout)
        self.assertNotIn("Traceback", done.stdout)
        return done.stdout
