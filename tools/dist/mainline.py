# SPDX-License-Identifier: GPL-2.0
"""The series in patches/mainline/: mailing it, and editing it in git."""

import re
import shutil
import tempfile
from pathlib import Path

from gx25 import mainline, overlay, packages, source
from gx25.base import CHECKOUT, Error, digest, progress, replace, run, update
from gx25.source import Source
from . import series
from .series import Identity, git

PATCHES = CHECKOUT / "patches/mainline"
MAILS = CHECKOUT / "build/mainline"
TREE = CHECKOUT / "build/mainline-tree"
# The tag of the unpatched kernel.
BASE = "base"
# In the tree: what the patches were when it was made or last saved.
RECORD = ".git/gx25-patches"


def _patches(directory: Path) -> list[Path]:
    return sorted(directory.glob("*.patch"))


def _state(directory: Path) -> str:
    return digest([(path.name, path.read_bytes())
                   for path in _patches(directory)])


def excerpt(linux: Source, tree: Path) -> None:
    """Copy those files of a pristine kernel that the series changes."""
    for name in overlay.touched(mainline.patches()):
        if (linux.path / name).exists():
            update(tree / name, (linux.path / name).read_bytes())


def commit_series(tree: Path, directory: Path, author: Identity) -> None:
    """Turn a kernel tree into a repository, with a commit for each patch."""
    git(tree, author, "init", "--quiet", "--initial-branch=mainline")
    # Packing a whole kernel would go on in the background for minutes.
    git(tree, author, "config", "gc.auto", "0")
    git(tree, author, "config", "maintenance.auto", "false")
    series.commit(tree, author, f"Linux {mainline.VERSION}")
    git(tree, author, "tag", BASE)
    for patch in _patches(directory):
        series.apply(patch, tree)
        series.commit(tree, author, series.message(patch))
    (tree / RECORD).write_text(_state(directory))


def write(linux: Source, output: Path, author: Identity) -> list[Path]:
    """Replace output with the cover letter and the patches, as mails."""
    _, subject, body = (PATCHES / "cover-letter.txt").read_text().split(
        "\n\n", 2)
    with tempfile.TemporaryDirectory() as name:
        tree = Path(name)
        excerpt(linux, tree)
        commit_series(tree, PATCHES, author)
        mails = series.format_mails(tree, author, len(_patches(PATCHES)),
                                    subject, body.rstrip())
        shutil.rmtree(output, ignore_errors=True)
        for mail in mails:
            update(output / mail.name, mail.read_bytes())
    return _patches(output)


def _exported(tree: Path, author: Identity) -> dict[str, bytes]:
    """Return the commits as patches with no author, date or hash."""
    files = {}
    commits = git(tree, author, "rev-list", "--reverse", f"{BASE}..").split()
    for number, commit in enumerate(commits, 1):
        name, _, text = git(
            tree, author, "show", "--no-renames", "--patience",
            "--format=%f%nSubject: [PATCH] %s%n%n%b---", commit
        ).partition("\n")
        text = text.replace("\n---\n\ndiff --git", "\n---\ndiff --git", 1)
        text = re.sub(r"^index \w+\.\.\w+.*\n", "", text, flags=re.MULTILINE)
        name = name.removeprefix("mtd-spi-nor-")[:52].rstrip("-.")
        files[f"{number:04}-{name}.patch"] = text.encode()
    return files


def save(tree: Path, directory: Path, author: Identity) -> int:
    """Replace the patches with the tree's commits, and count them."""
    if not (tree / RECORD).exists():
        raise Error(f"{tree} is not a tree from make mainline-tree")
    if (tree / RECORD).read_text() != _state(directory):
        raise Error(f"{directory} has changed since {tree} was made, and "
                    "saving would undo that. Move the tree away, make a new "
                    "one, and pick your commits into it.")
    if any((tree / ".git").glob("rebase-*")):
        raise Error(f"a rebase is under way in {tree}; finish it first")
    dirty = git(tree, author, "status", "--porcelain")
    if dirty:
        raise Error(f"commit or remove these in {tree} first:\n{dirty}")
    if git(tree, author, "rev-list", "--merges", f"{BASE}.."):
        raise Error(f"{tree} has a merge; rebase it on the tag {BASE}")
    files = _exported(tree, author)
    if not files:
        raise Error(f"{tree} has no commit after the tag {BASE}")

    for name, data in files.items():
        replace(directory / name, data)
    for path in _patches(directory):
        if path.name not in files:
            path.unlink()
    (tree / RECORD).write_text(_state(directory))
    return len(files)


def _linux() -> Source:
    """Return the source, once it is known to take the series."""
    packages.require("git")
    linux = source.select(mainline.VERSION)
    mainline.contents(linux)
    return linux


def write_command(argv: list[str]) -> int:
    author = series.required_identity("mainline")
    mails = write(_linux(), MAILS, author)
    print(f"A cover letter and {len(mails) - 1} patches for Linux "
          f"{mainline.VERSION} are in {MAILS}\n"
          "They have no Signed-off-by; that is for the sender to add.")
    return 0


def tree_command(argv: list[str]) -> int:
    if TREE.exists():
        raise Error(f"{TREE} is there already. make mainline-save keeps its "
                    "commits; to start afresh, delete it.")
    author = series.required_identity("mainline-tree")
    linux = _linux()
    progress(f"Putting Linux {linux.version} into git; this takes a while")
    TREE.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=TREE.parent) as name:
        partial = Path(name) / "linux"
        run(["cp", "-a", "--reflink=auto", linux.path, partial])
        commit_series(partial, PATCHES, author)
        partial.rename(TREE)
    print(f"{TREE} has a commit for each patch.\n"
          f"Edit them with git rebase -i {BASE}, then run make mainline-save.")
    return 0


def save_command(argv: list[str]) -> int:
    packages.require("git")
    # Reading commits needs no author.
    count = save(TREE, PATCHES, series.identity() or series.TEST_IDENTITY)
    print(f"{count} patches are in {PATCHES}")
    return 0
