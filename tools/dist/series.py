# SPDX-License-Identifier: GPL-2.0
"""Writing the patch series, and applying it as a user would."""

import email
import os
import re
import shutil
import tempfile
from pathlib import Path
from typing import Iterator, Optional

from gx25 import overlay, packages, source
from gx25.base import Arg, CHECKOUT, Error, attempt, run, update
from gx25.source import Source
from . import maintainers, manifest

Identity = tuple[str, str]

# For series that only the tests see.
TEST_IDENTITY = ("gx25 tests", "tests@example.invalid")


def identity() -> Optional[Identity]:
    """Return the name and address that the user gave git, if any."""
    done = attempt(["git", "-c", "user.useConfigOnly=true", "var",
                    "GIT_AUTHOR_IDENT"], cwd=CHECKOUT)
    found = re.match(r"(.+) <(.+)> ", done.stdout)
    return (found[1], found[2]) if found and not done.returncode else None


def git(tree: Path, author: Identity, *args: Arg) -> str:
    """Run git without the user's hooks, signing or diff settings."""
    env = [f"GIT_{role}_{key}={value}" for role in ("AUTHOR", "COMMITTER")
           for key, value in zip(("NAME", "EMAIL"), author)]
    unset = [f"--unset={name}" for name in os.environ
             if name.startswith("GIT_")]
    return run(["env", *unset, *env, "GIT_CONFIG_GLOBAL=/dev/null",
                "GIT_CONFIG_NOSYSTEM=1", "git", *args], cwd=tree)


def commit(tree: Path, author: Identity, message: str) -> None:
    git(tree, author, "add", "--all", "--force")
    git(tree, author, "commit", "--quiet", "--message", message)


def excerpt(source: Source, tree: Path) -> None:
    """Copy those files of a pristine kernel that the series changes."""
    patched = overlay.touched(overlay.patches(source.version))
    for name in "MAINTAINERS", *patched:
        update(tree / name, (source.path / name).read_bytes())


def apply(patch: Path, tree: Path) -> None:
    run(["patch", "-p1", "--force", "--fuzz=0", "--no-backup-if-mismatch",
         "--reject-file=-", "--input", patch], cwd=tree)


def message(patch: Path) -> str:
    """Return the commit message of a written patch."""
    mail = email.message_from_string(patch.read_text())
    subject = mail["Subject"].removeprefix("[PATCH] ")
    body = re.split(r"^---$", mail.get_payload(), flags=re.MULTILINE)[0]
    return f"{subject}\n\n{body}"


def _changes(version: str, tree: Path) -> Iterator[tuple[str, str]]:
    """Make the change of each patch in turn, and yield its group and text."""
    files = {name: path.read_bytes() for name, path in overlay.files().items()}
    # The driver's Kconfig and Makefile name the tests only once those exist.
    alone = overlay.driver_alone(files)
    for entry in manifest.ENTRIES:
        for patch in overlay.patches(version):
            if manifest.entry_of(str(patch.relative_to(CHECKOUT))) == entry:
                try:
                    apply(patch, tree)
                except Error as error:
                    raise Error("the kernel source does not take gx25: "
                                f"{error}") from error
                yield entry.group, message(patch)

        added = {name: alone.get(name, data) for name, data in files.items()
                 if manifest.entry_of(name) == entry}
        if entry.group == "tests":
            added.update((name, files[name]) for name in alone)
        for name, data in added.items():
            update(tree / name, data)
        if added:
            yield entry.group, f"{entry.subject}\n\n{entry.body}"


def format_mails(tree: Path, author: Identity, count: int, subject: str,
                 body: str) -> list[Path]:
    """Return the cover letter and the patches."""
    git(tree, author, "format-patch", "--zero-commit", "--no-signature",
        "--cover-letter", "--output-directory=.git/mails", f"-{count}")
    mails = sorted((tree / ".git/mails").iterdir())
    mails[0].write_text(mails[0].read_text()
                        .replace("*** SUBJECT HERE ***", subject)
                        .replace("*** BLURB HERE ***", body))
    return mails


def write(source: Source, output: Path, author: Identity) -> list[Path]:
    """Replace output with the series, a directory for each group."""
    packages.require("git", "patch")
    groups = []
    with tempfile.TemporaryDirectory() as name:
        tree = Path(name)
        excerpt(source, tree)
        git(tree, author, "init", "--quiet", "--template=")
        commit(tree, author, f"Linux {source.version}")
        for group, text in _changes(source.version, tree):
            commit(tree, author, text)
            groups.append(group)
        update(tree / "MAINTAINERS", maintainers.with_entry(
            (tree / "MAINTAINERS").read_text(), *author,
            maintainers.patterns(overlay.files())).encode())
        commit(tree, author, maintainers.MESSAGE)
        groups.append("maintainers")
        cover, *mails = format_mails(
            tree, author, len(groups), manifest.COVER_SUBJECT,
            manifest.COVER_BODY)

        shutil.rmtree(output, ignore_errors=True)
        update(output / cover.name, cover.read_bytes())
        written = []
        order = list(dict.fromkeys(groups))
        for group, mail in zip(groups, mails):
            directory = f"{order.index(group) + 1}-{group}"
            written.append(output / directory / mail.name)
            update(written[-1], mail.read_bytes())
    return written


def required_identity(target: str) -> Identity:
    packages.require("git")
    author = identity()
    if not author:
        raise Error(
            "the patches need an author, and git does not know who you are. "
            "Set user.name and user.email with git config, or run:\n"
            f"  make {target} GIT_AUTHOR_NAME='Your Name' "
            "GIT_AUTHOR_EMAIL=you@example.org")
    return author


def main(argv: list[str]) -> int:
    author = required_identity("patches")
    linux = source.select()
    output = CHECKOUT / "build/patches" / linux.version
    written = write(linux, output, author)
    print(f"{len(written)} patches for Linux {linux.version} are in {output}\n"
          f"Those in {written[0].parent.name}/ are all that a board needs.\n"
          f"The last patch names {author[0]} <{author[1]}> in MAINTAINERS.")
    return 0
