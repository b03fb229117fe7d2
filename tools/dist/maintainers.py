# SPDX-License-Identifier: GPL-2.0
"""The last patch of the series, which names its submitter in MAINTAINERS."""

import re
from typing import Iterable

from gx25.base import Error

TITLE = "GX25 SPI NOR FLASH SUPPORT"
MESSAGE = """MAINTAINERS: add an entry for gx25

Cover the driver, the emulator that its tests run on, and the manual."""


def with_entry(text: str, name: str, address: str,
               paths: Iterable[str]) -> str:
    """Add the entry at its place in the alphabet."""
    entry = "".join([f"{TITLE}\n", f"M:\t{name} <{address}>\n",
                     "L:\tlinux-mtd@lists.infradead.org\n", "S:\tMaintained\n",
                     *(f"F:\t{path}\n" for path in sorted(paths)), "\n"])
    titles = list(re.finditer(r"(?<=\n\n)(.+)\n[A-Z]:\t", text))
    for before, after in zip(titles, titles[1:]):
        if before[1].startswith("G") and after[1].upper() > TITLE:
            return text[:after.start()] + entry + text[after.start():]
    raise Error("the kernel's MAINTAINERS has no entries under G")


def patterns(files: Iterable[str]) -> set[str]:
    """Name our directories, and those files that lie outside them."""
    return {re.sub(r"/(gx25|spi-nor-emu)/.*", r"/\1/", path) for path in files}
