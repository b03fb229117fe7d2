# SPDX-License-Identifier: GPL-2.0
"""Editing a series in git, and writing it back."""

import subprocess

from common import Case, snapshot
from dist import mainline, series
from dist.series import TEST_IDENTITY
from gx25.base import Error

PATCH = """\
Subject: [PATCH] mtd: spi-nor: add a line

Say why.
---
diff --git a/core.c b/core.c
--- a/core.c
+++ b/core.c
@@ -1 +1,2 @@
 first
+second
"""


class Editing(Case):
    def setUp(self):
        super().setUp()
        self.tree, self.patches = self.tmp / "tree", self.tmp / "patches"
        self.patches.mkdir()
        (self.patches / "0001-add-a-line.patch").write_text(PATCH)
        (self.patches / "cover-letter.txt").write_text("Hello\n")
        self.open(self.tree)

    def open(self, tree):
        tree.mkdir()
        (tree / "core.c").write_text("first\n")
        mainline.commit_series(tree, self.patches, TEST_IDENTITY)

    def git(self, *args):
        return series.git(self.tree, TEST_IDENTITY, *args)

    def save(self):
        return mainline.save(self.tree, self.patches, TEST_IDENTITY)

    def save_is_refused(self, text):
        before = snapshot(self.patches)
        with self.assertRaisesRegex(Error, text):
            self.save()
        self.assertEqual(snapshot(self.patches), before)

    def test_an_unchanged_tree_changes_nothing(self):
        before = snapshot(self.patches)
        self.assertEqual(self.save(), 1)
        self.assertEqual(snapshot(self.patches), before)

    def test_edits_come_back_in_a_new_tree(self):
        self.git("commit", "--amend", "--message", "reworded")
        self.save()
        (self.tree / "new.c").write_text("new\n")
        series.commit(self.tree, TEST_IDENTITY, "add a file\n\nIn µs.")
        self.assertEqual(self.save(), 2)
        self.assertEqual(sorted(snapshot(self.patches)), [
            "0001-reworded.patch", "0002-add-a-file.patch",
            "cover-letter.txt"])

        log = self.git("log", "--format=%T %B")
        self.tree = self.tmp / "again"
        self.open(self.tree)
        self.assertEqual(self.git("log", "--format=%T %B"), log)

    def test_uncommitted_work_is_not_left_out(self):
        (self.tree / "forgotten.c").touch()
        self.save_is_refused("forgotten.c")

    def test_newer_patches_are_not_undone(self):
        (self.patches / "0001-add-a-line.patch").write_text(
            PATCH.replace("Say why", "Say more"))
        self.save_is_refused("has changed since")

    def test_half_a_rebase_is_not_saved(self):
        with self.assertRaises(Error):
            self.git("rebase", "--exec", "false", mainline.BASE)
        self.save_is_refused("rebase is under way")

    def test_an_empty_series_is_not_saved(self):
        self.git("reset", "--hard", mainline.BASE)
        self.save_is_refused("no commit")

    def test_another_repository_is_not_saved(self):
        self.tree = self.tmp / "other"
        subprocess.run(["git", "init", "--quiet", self.tree], check=True)
        self.save_is_refused("not a tree from make mainline-tree")
