# SPDX-License-Identifier: GPL-2.0
"""Workloads on UBIFS and JFFS2: mounting, and replacing a few files."""

import contextlib
import fcntl
import os
import random
import struct
import time
from pathlib import Path
from typing import Iterator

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
UBI_IOCATT = 0x40186f40

_formatted: dict[tuple[str, str, int], bytes] = {}


def _attach() -> None:
    """Make mtd0 ubi0, without the time that starting ubiattach would take."""
    with open("/dev/ubi_ctrl", "rb") as control:
        fcntl.ioctl(control, UBI_IOCATT, struct.pack("ii16x", 0, 0))


@contextlib.contextmanager
def _ubi(fs: str) -> Iterator[None]:
    if fs == "ubifs":
        _attach()
    try:
        yield
    finally:
        if fs == "ubifs":
            call("ubidetach", "-p", MTD)


def _mount(fs: str) -> None:
    source = b"ubi0:data" if fs == "ubifs" else b"mtd0"
    succeed("mount", libc.mount(source, bytes(MOUNT), fs.encode(), 0, 0))


@contextlib.contextmanager
def _mounted(fs: str) -> Iterator[None]:
    MOUNT.mkdir(exist_ok=True)
    with _ubi(fs):
        _mount(fs)
        try:
            yield
        finally:
            succeed("umount", libc.umount(bytes(MOUNT)))


def _format(case: Case) -> bytes:
    """Return an empty file system, made on a chip that takes no time."""
    fs = case.file_system
    key = case.part, fs, case.length
    if key not in _formatted:
        with new_chip(case, Measurement(), True, instant=True) as chip:
            chip.probe()
            if fs == "ubifs":
                call("ubiformat", "--quiet", "--yes", "--image-seq=1", MTD)
                with _ubi(fs):
                    call("ubimkvol", "/dev/ubi0", "--name=data", "-m")
            else:
                call("flash_erase", "--quiet", "--jffs2", MTD, "0", "0")
            with _mounted(fs):
                pass
            _formatted[key] = chip.peek(0, case.length)
    return _formatted[key]


@contextlib.contextmanager
def _formatted_chip(case: Case, result: Measurement) -> Iterator[Chip]:
    empty = _format(case)
    with new_chip(case, result, partition=True) as chip:
        chip.poke(0, empty)
        chip.probe()
        yield chip


def _pieces(data: bytes, count: int, rng: random.Random) -> list[bytes]:
    """Cut data into pieces of a half to one and a half times the mean."""
    mean = len(data) // count
    cuts = [index * mean + rng.randint(-mean // 4, mean // 4)
            for index in range(1, count)]
    return [data[start:end]
            for start, end in zip([0, *cuts], [*cuts, len(data)])]


def _replace_files(pieces: list[bytes]) -> dict[Path, bytes]:
    files = {}
    for index, piece in enumerate(pieces):
        path = MOUNT / f"file{index % FILES}"
        files[path] = piece
        with open(path, "wb") as file:
            file.write(piece)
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


def _await_dice(face: int) -> None:
    while timer_value("jiffies") % JIFFIES_PERIOD != face:
        time.sleep(0.002)


def run_files(case: Case, result: Measurement) -> None:
    rng = random.Random(result.seed)
    pieces = _pieces(noise(case.payload), WRITES * case.rounds, rng)
    with _formatted_chip(case, result) as chip:
        with _mounted(case.file_system):
            _settle(chip)
            _await_dice(rng.randrange(JIFFIES_PERIOD))
            with chip.timed():
                files = _replace_files(pieces)
        with _mounted(case.file_system):
            if any(path.read_bytes() != files[path] for path in files):
                raise Failure("leaves wrong data")


def run_mount(case: Case, result: Measurement) -> None:
    with _formatted_chip(case, result) as chip, _ubi(case.file_system):
        try:
            with chip.timed():
                _mount(case.file_system)
        finally:
            libc.umount(bytes(MOUNT))


def run_attach(case: Case, result: Measurement) -> None:
    with _formatted_chip(case, result) as chip:
        try:
            with chip.timed():
                _attach()
        finally:
            call("ubidetach", "-p", MTD)
