# SPDX-License-Identifier: GPL-2.0
"""The size of the driver's code on 32-bit ARM."""

import re
from dataclasses import replace

from .. import source
from ..base import run
from ..modules import SPI_NOR
from . import patched

LIMIT = 16 * 1024

# As on a board: -O2, the ARM instruction set, and no tests or debug checks.
SPEC = replace(patched.ARM, name="arm-size")
SETTINGS = ("CONFIG_CC_OPTIMIZE_FOR_PERFORMANCE=y",
            "CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND=y",
            "CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST=n",
            "CONFIG_DEBUG_ATOMIC_SLEEP=n")


def on_arm() -> int:
    """Return the bytes of code in the objects of gx25/."""
    with patched.tree(source.select()) as tree:
        kernel = tree.configure(SPEC, *SETTINGS)
        objects = [f"{SPI_NOR}/gx25/{path.stem}.o"
                   for path in (tree.path / SPI_NOR).glob("gx25/*.c")]
        kernel.make(f"{SPI_NOR}/")
        listing = run([f"{SPEC.cross_compile}size", "-A", *objects],
                      kernel.path)
    return sum(map(int, re.findall(r"^(?!\.ARM)\S*\.text\S* +(\d+)", listing,
                                   re.MULTILINE)))
