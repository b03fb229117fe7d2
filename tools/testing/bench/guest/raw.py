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

from ..case import BLOCK, Case, Measurement, SECTOR
from .chip import Chip, Failure, MTD, SEED, erase, new_chip

# A job on the open device.
Job = Callable[[int], object]


@functools.lru_cache(maxsize=4)
def noise(length: int, seed: int = SEED) -> bytes:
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
        below = noise(BLOCK, SEED + 1)[:min(case.start, BLOCK)]
        above = noise(BLOCK, SEED + 1)[:min(result.size - end, BLOCK)]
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


@contextlib.contextmanager
def _punctual() -> Iterator[None]:
    """Keep timer slack out of this thread's sleeps."""
    slack = Path("/proc/self/timerslack_ns")
    slack.write_text("1")
    try:
        yield
    finally:
        slack.write_text("0")


def _with_reader(chip: Chip, device: int, job: Job) -> None:
    """Read the 4 KiB that follow the job's range, now and then."""
    where = chip.case.start + chip.case.length
    expected = chip.peek(where, SECTOR)
    typical = chip.result.typical
    command = typical["program" if chip.case.payload else "erase_64k"]
    rng = random.Random(SEED)

    def read_at(due: int) -> int:
        # A driver that hogs the CPU delays the read before it has begun.
        time.sleep(max(0, due - time.monotonic_ns()) / 1e9)
        if os.pread(device, SECTOR, where) != expected:
            raise Failure("reads wrong data")
        now = time.monotonic_ns()
        chip.result.worst_read = max(chip.result.worst_read, now - due)
        return now

    with ThreadPoolExecutor(1) as pool:
        # The job's thread starts first, and so keeps the usual slack.
        pool.submit(int).result()
        with _punctual(), chip.timed():
            now = time.monotonic_ns()
            running = pool.submit(job, device)
            # In pairs: the second read arrives just after a command has
            # started or resumed, which is the worst moment.
            while not (chip.result.worst_read and running.done()):
                for _ in range(2):
                    now = read_at(now + rng.randrange(100000))
                now += rng.randrange(max(command, 5000000))
            running.result()


def _run(chip: Chip, job: Job) -> None:
    with chip.opened() as device:
        if chip.case.has_reader:
            _with_reader(chip, device, job)
        elif chip.case.section == "size":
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


def run_write(case: Case, result: Measurement) -> None:
    data = noise(case.length)
    with _changing(case, result, blank(case.length), data) as chip:
        _run(chip, lambda device: os.pwrite(device, data, case.start))


def run_read(case: Case, result: Measurement) -> None:
    data = noise(case.length)
    with _changing(case, result, data, data) as chip, chip.opened() as device:
        with chip.timed():
            found = os.pread(device, case.length, case.start)
        if found != data:
            raise Failure("reads wrong data")


def run_flashcp(case: Case, result: Measurement) -> None:
    image = noise(case.payload, SEED + 2) + blank(case.length - case.payload)
    Path("/tmp/image").write_bytes(image)
    with _changing(case, result, noise(case.length), image) as chip:
        _run(chip, lambda _: call("flashcp", "/tmp/image", MTD))
