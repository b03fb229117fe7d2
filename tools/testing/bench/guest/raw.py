# SPDX-License-Identifier: GPL-2.0
"""Workloads on /dev/mtd0. Each checks the emulator's array afterwards."""

import contextlib
import functools
import os
import random
import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable, Iterator

from ..case import BLOCK, Case, Measurement, SMALL_REQUESTS
from .chip import Chip, Failure, MTD, erase, new_chip

# A job on the open device.
Job = Callable[[int], object]


@functools.lru_cache(maxsize=4)
def noise(length: int, seed: int = 1) -> bytes:
    return random.Random(seed).randbytes(length)


def blank(length: int) -> bytes:
    return b"\xff" * length


def call(*argv: str) -> None:
    done = subprocess.run(argv, capture_output=True, text=True, check=False)
    if done.returncode:
        raise Failure(f"{argv[0]}: {done.stderr.strip()}")


@contextlib.contextmanager
def _changing(case: Case, result: Measurement, before: bytes,
              after: bytes) -> Iterator[Chip]:
    """Give a chip whose range must change so, and its neighbours not."""
    with new_chip(case, result) as chip:
        end = case.start + case.length
        below = noise(BLOCK, seed=2)[:min(case.start, BLOCK)]
        above = noise(BLOCK, seed=2)[:min(result.size - end, BLOCK)]
        chip.poke(case.start - len(below), below + before + above)
        yield chip
        expected = below + after + above
        if chip.peek(case.start - len(below), len(expected)) != expected:
            raise Failure("leaves wrong data")


def _heap() -> int:
    return 1024 * sum(map(int, re.findall(
        r"(?:SUnreclaim|VmallocUsed): *(\d+)",
        Path("/proc/meminfo").read_text())))


def _alone(chip: Chip, device: int, job: Job) -> None:
    with chip.timed():
        job(device)


def _with_heap(chip: Chip, device: int, job: Job) -> None:
    """Look at the heap from a second thread, while the job sleeps."""
    def sample() -> int:
        time.sleep(0.05)
        return _heap()

    with ThreadPoolExecutor(1) as pool:
        before = pool.submit(_heap).result()
        during = pool.submit(sample)
        _alone(chip, device, job)
        chip.result.heap = during.result() - before


def _run(chip: Chip, job: Job) -> None:
    with chip.opened() as device:
        if chip.case.section == "size":
            _with_heap(chip, device, job)
        else:
            _alone(chip, device, job)


def run_erase(case: Case, result: Measurement) -> None:
    def job(device: int) -> None:
        for _ in range(case.rounds):
            erase(device, case.start, case.length)

    with _changing(case, result, noise(case.length),
                   blank(case.length)) as chip:
        _run(chip, job)


def _requests(case: Case) -> Iterator[tuple[int, int]]:
    """Give the offset in the range and the length of each."""
    size = SMALL_REQUESTS.get(case.workload, case.length)
    return ((offset, size) for offset in range(0, case.length, size))


def run_write(case: Case, result: Measurement) -> None:
    data = noise(case.length)

    def job(device: int) -> None:
        for offset, size in _requests(case):
            os.pwrite(device, data[offset:offset + size], case.start + offset)

    with _changing(case, result, blank(case.length), data) as chip:
        _run(chip, job)


def run_read(case: Case, result: Measurement) -> None:
    # Erased flash reads like a missing chip, so it costs gx25 a check.
    small = case.workload in SMALL_REQUESTS
    data = blank(case.length) if small else noise(case.length)
    with _changing(case, result, data, data) as chip, chip.opened() as device:
        with chip.timed():
            found = [os.pread(device, size, case.start + offset)
                     for offset, size in _requests(case)]
        if b"".join(found) != data:
            raise Failure("reads wrong data")


def run_flashcp(case: Case, result: Measurement) -> None:
    image = noise(case.payload, seed=3) + blank(case.length - case.payload)
    Path("/tmp/image").write_bytes(image)
    with _changing(case, result, noise(case.length), image) as chip:
        _run(chip, lambda _: call("flashcp", "/tmp/image", MTD))
