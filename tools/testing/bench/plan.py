# SPDX-License-Identifier: GPL-2.0
"""The cases that the benchmark runs."""

from itertools import product
from typing import Iterator

from gx25 import parts
from .case import BLOCK, Case, KIB, MIB, SECTOR, TIMINGS

JFFS2_MIN_BLOCKS = 8
UBIFS_SIZE = 2 * MIB
# The host pays for each of stock's polls, so only the plain jobs are large.
LARGE = MIB
MEDIUM = 256 * KIB


def _workloads(size: int, sectors: str) -> Iterator[tuple[str, int, int]]:
    """Give the name, start and length of each workload that fits."""
    unit = SECTOR if sectors == "4k" else BLOCK
    yield "erase", 0, min(size, LARGE)
    yield "erase-one", 0, unit
    if unit == SECTOR:
        # It starts and ends off a block's edge, so it takes every command.
        start = BLOCK // 2 - SECTOR
        yield "erase-odd", start, min(size, 2 * BLOCK + SECTOR) - start
    yield "write", 0, min(size, LARGE)
    yield "read", 0, min(size, LARGE)
    yield "flashcp", 0, min(size, MEDIUM)
    if unit == BLOCK and size >= UBIFS_SIZE:
        for name in "ubifs", "ubifs-long":
            yield name, 0, UBIFS_SIZE
    if size // unit >= JFFS2_MIN_BLOCKS:
        for name in "jffs2", "jffs2-gc", "jffs2-long":
            yield name, 0, min(size, max(MEDIUM, JFFS2_MIN_BLOCKS * unit))
    # The reader needs something outside the range.
    if size // 2 >= unit:
        yield "busy-erase", 0, min(size // 2, MEDIUM)
        yield "busy-write", 0, min(size // 2, BLOCK)


def _table(part: parts.Part) -> Iterator[Case]:
    for lines, sectors in product((4, 1), ("4k", "64k")):
        for workload, start, length in _workloads(part.size, sectors):
            drivers = ["stock", "ours"]
            if workload == "busy-erase":
                drivers.append("suspend")
            for timing, driver in product(TIMINGS, drivers):
                yield Case(part.name, workload, start, length, lines, sectors,
                           timing, driver)


def _sizes(part: str) -> Iterator[Case]:
    for workload, mib in product(("erase", "write", "read"),
                                 (1, 2, 4, 8, 16, 32)):
        yield Case(part, workload, 0, mib * MIB, sectors="4k", section="size")


def _clocks(part: str, *settings: tuple[int, bool]) -> Iterator[Case]:
    for (mhz, dtr), driver in product(settings, ("stock", "ours")):
        yield Case(part, "read", 0, MIB, driver=driver, mhz=mhz, dtr=dtr,
                   section="clock")


def cases() -> Iterator[Case]:
    for part in parts.supported():
        yield from _table(part)
    yield from _sizes("gd25q256d")
    # The datasheets' clock limits with and without DC, and DTR.
    yield from _clocks("gd25q64e", (104, False), (133, False))
    yield from _clocks("gt25q16b", (104, False), (80, False), (80, True))
