# SPDX-License-Identifier: GPL-2.0
"""gx25 beside stock on the kernel's own controller drivers, on QEMU's boards.

Those are aspeed-smc, npcm-fiu, zynq-qspi and spi-imx. QEMU's bus has no lines
and no clock, so only the emulator's profiles show errors of width or rate.
"""

from functools import partial
from typing import Iterator

from gx25 import source
from testing.qemu import boards, build
from testing.qemu.boards import Board
from testing.runner.results import Results, Task

# The steps are those of qemu/init and of boards.try_driver().
STORAGE = {"probe", "read", "erase", "write", "top", "jffs2", "rebind",
           "suspend", "reboot", "image", "clean"}
EVERYTHING = STORAGE | {"gx25", "datasheet", "otp", "uid", "lock", "unlock",
                        "lock_kept"}

# What must work with gx25, whatever stock does.
BOARDS = {
    Board("ast2500", 1, 2, "emu", "gd25q256d"): EVERYTHING,
    Board("ast2600", 1, 1, "emu", "gt25q16b"): EVERYTHING,
    Board("ast2600", 4, 4, "emu", "gd25q64e"): EVERYTHING,
    Board("npcm", 4, 4, "emu", "gd25q256d"): EVERYTHING,
    Board("npcm_uma", 2, 2, "emu", "gt25q16b"): EVERYTHING,
    Board("zynq", 1, 1, "emu", "gd25q256d"): EVERYTHING,
    Board("zynq", 2, 2, "emu", "gd25q64e"): EVERYTHING,
    Board("zynq", 4, 4, "emu", "gd25q256d"): EVERYTHING,
    Board("zynq", 4, 4, "emu", "gt25q16b"): EVERYTHING,
    Board("imx6", 1, 1, "emu", "gd25q64e"): EVERYTHING,

    # These have no SR2, 50h, OTP or unique ID.
    Board("imx6", 1, 1, "clone", "gd25q64e"): STORAGE | {"gx25"},
    Board("imx6", 1, 1, "clone", "gt25q16b"): STORAGE | {"gx25"},
    # This one also leaves WEL set after a program or erase.
    Board("imx6", 1, 1, "sfdp", "gd25q64e"): STORAGE | {"gx25"},

    # gx25 leaves these to the stock code. QEMU's GD25 parts have no SFDP.
    Board("ast2500", 1, 1, "board", "gd25q64"): STORAGE,
    Board("imx6", 1, 1, "qemu", "gd25q32"): STORAGE,
    Board("ast2500", 1, 2, "board", "mx25l25635e"): STORAGE,
    Board("imx6", 1, 1, "board", "sst25vf016b"): STORAGE,
    Board("zynq", 4, 4, "emu", "w25q64"): STORAGE,
}

# Stock must manage STORAGE on every other board, or comparing would show
# little. Here it sets QE with a two-byte 01h, which the chip ignores.
STOCK_FAILS = {Board("ast2600", 4, 4, "emu", "gd25q64e")}


def _compare(board: Board) -> Results:
    boards.require_known_qemu()
    results = Results()
    works = {}
    for driver in "stock", *build.TIERS:
        works[driver], log = boards.try_driver(board, driver)
        results.log += (f"==> {driver}\n{log}"
                        f"works: {' '.join(sorted(works[driver]))}\n")

    if board not in STOCK_FAILS:
        for step in sorted(STORAGE):
            results.check(f"stock: {step}", step in works["stock"])
    for tier in build.TIERS:
        for step in sorted(BOARDS[board] | works["stock"]):
            results.check(f"{tier}: {step}", step in works[tier])
        if "gx25" not in BOARDS[board]:
            results.check(f"{tier}: declines", "gx25" not in works[tier])
    return results


def _bridge_builds() -> Results:
    return Results().check("the chip builds for QEMU", build.bridge().exists())


def _on_default_kernel() -> bool:
    """board.dts and socs.config are written for that one."""
    return source.select().version == source.DEFAULT_VERSION


def slow_tasks() -> Iterator[Task]:
    if _on_default_kernel():
        yield Task("qemu-bridge", _bridge_builds)


def matrix_tasks() -> Iterator[Task]:
    if _on_default_kernel():
        for board in BOARDS:
            yield Task(f"controllers/{board}", partial(_compare, board))
