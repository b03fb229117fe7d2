# SPDX-License-Identifier: GPL-2.0
"""Kernel versions, such as "6.12": those that are tested, and a tree's."""

import re
from pathlib import Path

from .base import CHECKOUT, Error

LIST = CHECKOUT / "patches/versions"
PORTING_NOTES = ('"Porting to another kernel" in '
                 "Documentation/distributions.rst")


def tested() -> dict[str, str]:
    """Map each tested version, the newest first, to where Debian has it."""
    return dict(re.findall(r"^([\d.]+)\s+(\w+)$", LIST.read_text(),
                           re.MULTILINE))


def packaged(version: str) -> str:
    """Say where Debian has a version: "system", "later" or "none"."""
    return tested().get(version, "none")


def _rank(version: str) -> int:
    major, minor = version.split(".")
    return 100 * int(major) + int(minor)


def nearest(version: str) -> str:
    """Return the tested version whose patches and settings a version gets."""
    return min(tested(), key=lambda each: abs(_rank(each) - _rank(version)))


def warning(version: str) -> str:
    """Return the line to show for an untested version, or else nothing."""
    if version in tested():
        return ""
    return (f"gx25: warning: Linux {version} is untested, and gets the "
            f"patches for {nearest(version)}. If the build fails, see "
            f"{PORTING_NOTES}.\n")


def of_tree(tree: Path, name: str = "") -> str:
    """Return a kernel tree's version, or refuse what is no such tree."""
    makefile = tree / "Makefile"
    found = makefile.is_file() and re.search(
        r"^VERSION = (\d+)\nPATCHLEVEL = (\d+)$",
        makefile.read_text(errors="replace"), re.MULTILINE)
    if not found or not (tree / "drivers/mtd/spi-nor/core.c").is_file():
        raise Error(f"{name or tree} is not a full Linux source tree")
    return f"{found[1]}.{found[2]}"
