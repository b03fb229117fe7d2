# SPDX-License-Identifier: GPL-2.0
"""The cases that the benchmark can run, and those that it runs unasked."""

import fnmatch
import re
from itertools import product
from typing import Iterable, Iterator

from gx25 import parts
from gx25.base import CHECKOUT
from .case import (BLOCK, Case, KIB, MIB, PAIRS, RIVALS, SECTOR,
                   SMALL_REQUESTS, TIMINGS)

JFFS2_MIN_BLOCKS = 8
UBIFS_SIZE = 2 * MIB
SMALL_REQUEST_COUNT = 256
# The host pays for each of stock's polls, so only the plain jobs are large.
LARGE = MIB
MEDIUM = 256 * KIB
FIRMWARE = 4 * MIB

EMULATOR_FAMILIES = CHECKOUT / "drivers/spi/spi-nor-emu/families.c"

# The part that gets every workload, and whose times the manual shows.
MAIN_PART = "gd25q64e"
# What runs on one part of each datasheet. Stock takes most of the host's time,
# so it runs only where the summary compares with it.
EACH_DATASHEET = (
    "*/erase/x[14]/4k/*/ours", "*/erase-*/x[14]/4k/*/ours",
    "*/write/x[14]/4k/*/ours", "*/read/x[14]/4k/1x/ours",
    "*/write/x4/4k/*/quad", "*/write/x[14]/4k/1x/verify",
    "*/write/wakeup/4k/*/ours", "*/write/wakeup/4k/*/stock",
    "*/busy-*/x4/4k/1x/ours", "*/busy-erase/x4/4k/1x/suspend",
    "*/write-in-erase/x4/4k/1x/suspend",
    "*+*/x4/4k/1x/ours", "*+*/x4/4k/1x/suspend",
    "*/clock/*")
MAIN_PART_ONLY = (
    "*/erase/x4/4k/1x/*", "*/write/x4/4k/1x/*", "*/read/x4/4k/1x/*",
    "*/flashcp/x4/4k/1x/*", "*/busy-*/x4/4k/1x/*",
    "*/write/x4/4k/0.5x/stock",
    "*/write/slow/4k/1x/*", "*/write-*/slow/4k/1x/*", "*/read-64/slow/4k/1x/*",
    "*/write-[0-9]*/flat/4k/1x/*",
    "*-mount/slow/*/1x/*", "*-attach/slow/64k/1x/*",
    "*/ubifs*/slow/64k/1x/*", "*/jffs2*/slow/64k/1x/*",
    "*/ubifs/x4/64k/1x/*", "*/jffs2/x4/64k/1x/*")
SIZES = ("*/size/1m/*", "*/size/4m/*", "*/size/32m/*")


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
    for name, request in SMALL_REQUESTS.items():
        yield name, 0, SMALL_REQUEST_COUNT * request
    if unit == BLOCK and size >= UBIFS_SIZE:
        for name in "ubi-attach", "ubifs-mount", "ubifs", "ubifs-long":
            yield name, 0, UBIFS_SIZE
    if size // unit >= JFFS2_MIN_BLOCKS:
        yield "jffs2-mount", 0, min(size, FIRMWARE)
        for name in "jffs2", "jffs2-long":
            yield name, 0, min(size, max(MEDIUM, JFFS2_MIN_BLOCKS * unit))
    # The second request needs something outside the first one's range.
    if size // 2 >= unit:
        yield "busy-erase", 0, min(size // 2, MEDIUM)
        yield "busy-write", 0, min(size // 2, BLOCK)
        yield "write-in-erase", 0, min(size // 2, FIRMWARE)
        for name in PAIRS:
            yield name, 0, min(size, 2 * MEDIUM)


def _drivers(workload: str, board: str, sectors: str) -> Iterator[str]:
    yield from ("stock", "ours")
    if workload in PAIRS or workload in RIVALS:
        if "erase" in workload:
            yield "suspend"
    elif sectors == "4k":
        yield "vendor"
    if workload in ("erase", "write"):
        yield "verify"
    if workload == "write" and board == "x4":
        yield "quad"


def _table(part: parts.Part) -> Iterator[Case]:
    for board, sectors in product(("x4", "x1", "slow", "flat", "wakeup"),
                                  ("4k", "64k")):
        for workload, start, length in _workloads(part.size, sectors):
            for timing, driver in product(
                    TIMINGS, _drivers(workload, board, sectors)):
                yield Case(part.name, workload, start, length, board, sectors,
                           timing, driver)


def _sizes(part: str) -> Iterator[Case]:
    for workload, mib in product(("erase", "write", "read"),
                                 (1, 2, 4, 8, 16, 32)):
        yield Case(part, workload, 0, mib * MIB, sectors="4k", section="size")


def _clocks(part: str, *boards: str) -> Iterator[Case]:
    for board, driver in product(boards, ("stock", "ours")):
        yield Case(part, "read", 0, MIB, board, "4k", driver=driver,
                   section="clock")


def cases(names: Iterable[str] = ()) -> list[Case]:
    """Return every case of these parts, or else of all."""
    wanted = set(names) or {part.name for part in parts.supported()}
    extras = (*_sizes("gd25q256d"), *_clocks("gd25q64e", "104", "133"),
              *_clocks("gt25q16b", "104", "80", "80-dtr"))
    return [*(case for part in parts.supported() if part.name in wanted
              for case in _table(part)),
            *(case for case in extras if case.part in wanted)]


def one_of_each_datasheet() -> list[str]:
    """The other parts borrow their times, and would add nothing."""
    families = re.findall(
        r'\.family\.name = "(\w+)",\s*\.family\.from_datasheet = true',
        EMULATOR_FAMILIES.read_text())
    return [part.name for part in parts.representatives()
            if part.family in families]


def matches(case: Case, patterns: Iterable[str]) -> bool:
    name = case.name
    return any(fnmatch.fnmatchcase(name, pattern) for pattern in patterns)


def usual(part: str = "") -> list[Case]:
    """Return the cases behind the manual, or the same ones for one part."""
    main = part or MAIN_PART
    return [case for case in cases([part] if part else one_of_each_datasheet())
            if matches(case, (*EACH_DATASHEET, *SIZES))
            or case.part == main and matches(case, MAIN_PART_ONLY)]
