# SPDX-License-Identifier: GPL-2.0
"""Workloads on UBIFS and JFFS2: a few files, replaced again and again."""

import contextlib
import os
import signal
import time
from pathlib import Path
from typing import Iterator, Optional

from ..case import Case, Measurement
from .chip import Chip, Failure, MTD, libc, new_chip, succeed, timer_value
from .raw import call, noise

MOUNT = Path("/tmp/mnt")
FILES = 4
WRITES = 32
# Longer than JFFS2 rests between two erases.
QUIET_SECONDS = 0.2
SETTLE_STEPS = 100
# JFFS2 uses the jiffies, modulo this, as its dice.
JIFFIES_PERIOD = 128
# Room for what JFFS2 or UBI writes to a block straight after erasing it.
BLOCK_HEADER = 64

_formatted: dict[tuple[str, str, int], bytes] = {}


@contextlib.contextmanager
def _ubi() -> Iterator[None]:
    call("ubiattach", "-p", MTD)
    try:
        yield
    finally:
        call("ubidetach", "-p", MTD)


@contextlib.contextmanager
def _mounted(fs: str) -> Iterator[None]:
    MOUNT.mkdir(exist_ok=True)
    with _ubi() if fs == "ubifs" else contextlib.nullcontext():
        source = b"ubi0:data" if fs == "ubifs" else b"mtd0"
        succeed("mount", libc.mount(source, bytes(MOUNT), fs.encode(), 0, 0))
        try:
            yield
        finally:
            succeed("umount", libc.umount(bytes(MOUNT)))


def _format(case: Case, fs: str) -> bytes:
    """Return an empty file system, made on a chip that takes no time."""
    key = case.part, fs, case.length
    if key not in _formatted:
        with new_chip(case, Measurement(), True, instant=True) as chip:
            chip.probe()
            if fs == "ubifs":
                call("ubiformat", "--quiet", "--yes", "--image-seq=1", MTD)
                with _ubi():
                    call("ubimkvol", "/dev/ubi0", "--name=data", "-m")
            else:
                call("flash_erase", "--quiet", "--jffs2", MTD, "0", "0")
            with _mounted(fs):
                pass
            _formatted[key] = chip.peek(0, case.length)
    return _formatted[key]


def _replace_files(data: bytes, writes: int) -> dict[Path, bytes]:
    size = len(data) // writes
    files = {}
    for index in range(writes):
        path = MOUNT / f"file{index % FILES}"
        files[path] = data[index * size:(index + 1) * size]
        with open(path, "wb") as file:
            file.write(files[path])
            file.flush()
            os.fsync(file.fileno())
    return files


def _settle(chip: Chip) -> None:
    for _ in range(SETTLE_STEPS):
        before = chip.count("transfers")
        time.sleep(QUIET_SECONDS)
        if chip.count("transfers") == before:
            return
    raise Failure("never leaves the chip alone")


def _await_same_dice() -> None:
    while timer_value("jiffies") % JIFFIES_PERIOD != 1:
        time.sleep(0.002)


def _hold_collector() -> int:
    """What JFFS2 asks of a driver depends on when this thread gets the CPU."""
    for name in Path("/proc").glob("*/comm"):
        if name.read_text().startswith("jffs2_gcd"):
            os.kill(int(name.parent.name), signal.SIGSTOP)
            return int(name.parent.name)
    raise Failure("JFFS2 has no garbage collector")


def _work_left(chip: Chip, held: Optional[int]) -> int:
    """Return the busy time that the background erases still take.

    A driver that never sleeps starves the thread that does them. Without this
    it would be timed on less work.
    """
    begun, start = chip.count("busy_ns"), time.monotonic_ns()
    while chip.is_busy() and chip.count("busy_ns") == begun:
        time.sleep(0.001)
    running = time.monotonic_ns() - start
    if held:
        os.kill(held, signal.SIGCONT)
    _settle(chip)
    return running + chip.count("busy_ns") - begun


def _clean_blocks(chip: Chip, case: Case) -> int:
    data, size = chip.peek(0, case.length), case.block_size
    return sum(not data[start + BLOCK_HEADER:start + size].strip(b"\xff")
               for start in range(0, case.length, size))


def run(case: Case, result: Measurement) -> None:
    fs = case.file_system
    empty = _format(case, fs)
    with new_chip(case, result, partition=True) as chip:
        chip.poke(0, empty)
        chip.probe()
        with _mounted(fs):
            _settle(chip)
            held = _hold_collector() if case.workload == "jffs2" else None
            _await_same_dice()
            with chip.timed():
                start = time.monotonic_ns()
                files = _replace_files(noise(case.payload),
                                       WRITES * case.rounds)
                writing = time.monotonic_ns() - start
                result.aftermath = _work_left(chip, held)
            result.elapsed = writing + result.aftermath
            result.clean_blocks = _clean_blocks(chip, case)
        with _mounted(fs):
            if any(path.read_bytes() != files[path] for path in files):
                raise Failure("leaves wrong data")
