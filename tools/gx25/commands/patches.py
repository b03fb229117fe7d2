# SPDX-License-Identifier: GPL-2.0
"""make patches [KVER=]"""

from .. import packages, source
from ..base import CHECKOUT, Error
from ..dist import series


def main(argv: list[str]) -> int:
    packages.require("git")
    author = series.identity()
    if not author:
        raise Error(
            "the patches need an author, and git does not know who you are. "
            "Set user.name and user.email with git config, or run:\n"
            "  make patches GIT_AUTHOR_NAME='Your Name' "
            "GIT_AUTHOR_EMAIL=you@example.org")
    linux = source.select()
    output = CHECKOUT / "build/patches" / linux.version
    written = series.write(linux, output, author)
    print(f"{len(written)} patches for Linux {linux.version} are in {output}\n"
          f"Those in {written[0].parent.name}/ are all that a board needs.")
    return 0
