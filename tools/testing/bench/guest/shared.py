# SPDX-License-Identifier: GPL-2.0
"""Workloads in which two threads share the chip, each with its own range."""

import contextlib
import os
import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator

from ..case import BLOCK, Case, Measurement, PAGE, PAIRS, RIVALS, SECTOR
from .chip import Chip, Failure, erase, new_chip
from .raw import blank, noise

# As much as the small writes may fill.
LOG_SIZE = 4 * BLOCK


class Job:
    """One erase, write or read of a range."""

    def __init__(self, chip: Chip, kind: str, start: int, length: int) -> None:
        self.chip = chip
        self.kind = kind
        self.start = start
        self.data = noise(length)
        self.prepare()

    def prepare(self) -> None:
        self.chip.poke(self.start, blank(len(self.data))
                       if self.kind == "write" else self.data)

    def run(self, device: int) -> None:
        if self.kind == "erase":
            erase(device, self.start, len(self.data))
        elif self.kind == "write":
            os.pwrite(device, self.data, self.start)
        elif os.pread(device, len(self.data), self.start) != self.data:
            raise Failure("reads wrong data")

    def check(self) -> None:
        wanted = blank(len(self.data)) if self.kind == "erase" else self.data
        if self.chip.peek(self.start, len(wanted)) != wanted:
            raise Failure("leaves wrong data")


@contextlib.contextmanager
def _punctual() -> Iterator[None]:
    """Keep timer slack out of this thread's sleeps."""
    slack = Path("/proc/self/timerslack_ns")
    slack.write_text("1")
    try:
        yield
    finally:
        slack.write_text("0")


@contextlib.contextmanager
def _second_thread() -> Iterator[ThreadPoolExecutor]:
    with ThreadPoolExecutor(1) as pool:
        # It starts now, and so keeps the usual timer slack.
        pool.submit(int).result()
        yield pool


def _small_jobs(chip: Chip, kind: str, start: int) -> Iterator[Job]:
    """Give 4 KiB reads of one place, or writes of one page after another."""
    room = min(LOG_SIZE, chip.result.size - start)
    while True:
        for offset in range(0, room, PAGE):
            if kind == "read":
                yield Job(chip, kind, start, SECTOR)
            else:
                yield Job(chip, kind, start + offset, PAGE)


def run_rival(case: Case, result: Measurement) -> None:
    """Find the slowest of the small requests that arrive during a long job."""
    long_kind, small_kind = RIVALS[case.workload]
    rng = random.Random(result.seed)

    def run_at(due: int, small: Job, device: int) -> int:
        # A driver that hogs the CPU delays the request before it has begun.
        time.sleep(max(0, due - time.monotonic_ns()) / 1e9)
        small.run(device)
        now = time.monotonic_ns()
        result.worst_wait = max(result.worst_wait, now - due)
        return now

    with new_chip(case, result) as chip, chip.opened() as device:
        job = Job(chip, long_kind, case.start, case.length)
        smalls = _small_jobs(chip, small_kind, case.start + case.length)
        command = result.typical[
            "program" if long_kind == "write" else "erase_64k"]
        with _second_thread() as pool, _punctual(), chip.timed():
            pair = next(smalls), next(smalls)
            now = time.monotonic_ns()
            running = pool.submit(job.run, device)
            # In pairs: the second request arrives just after a command has
            # started or resumed, which is the worst moment.
            while not (result.worst_wait and running.done()):
                for small in pair:
                    now = run_at(now + rng.randrange(100000), small, device)
                for small in pair:
                    small.check()
                pair = next(smalls), next(smalls)
                now = time.monotonic_ns() + rng.randrange(
                    max(command, 5000000))
            running.result()
        job.check()


def run_pair(case: Case, result: Measurement) -> None:
    """Time two jobs one after the other, and then together."""
    half = case.length // 2
    with new_chip(case, result) as chip, chip.opened() as device:
        first, second = (Job(chip, kind, case.start + index * half, half)
                         for index, kind in enumerate(PAIRS[case.workload]))
        with chip.timed():
            first.run(device)
            second.run(device)
        result.apart = result.elapsed

        first.prepare()
        second.prepare()
        with _second_thread() as pool, chip.timed():
            running = pool.submit(first.run, device)
            time.sleep(0.0001)
            second.run(device)
            running.result()
        first.check()
        second.check()
