# SPDX-License-Identifier: GPL-2.0
"""The least time in which a chip can do a job, whatever drives it.

It is the busy time of the cheapest commands that the configuration allows,
plus the clocks of the data. Opcodes, addresses, dummy clocks, write enables,
status reads and the controller's overhead all count as free. Times are in
nanoseconds.
"""

import functools
from typing import Mapping, Optional

from .case import (Case, ERASES, FILE_WRITERS, MOUNTS, Measurement, PAGE,
                   PAIRS, RIVALS, SECTOR, SMALL_REQUESTS, TIMINGS)


@functools.cache
def _cheapest_cover(start: int, end: int,
                    costs: tuple[tuple[int, int], ...]) -> int:
    rest = {end: 0}
    for address in range(end - SECTOR, start - 1, -SECTOR):
        rest[address] = min(time + rest[address + size] for size, time in costs
                            if address % size == 0 and address + size <= end)
    return rest[start]


def erase_time(start: int, length: int, size: int,
               typical: Mapping[str, int]) -> int:
    """Search every mix of erase commands that covers exactly this range."""
    return _cheapest_cover(start, start + length, (
        *((ERASES[name], typical[name]) for name in ERASES),
        (size, typical["erase_chip"])))


def _read_time(case: Case, length: int) -> float:
    board = case.board
    return length * 8000 / (board.lines * (1 + board.dtr) * board.mhz)


def _send_time(case: Case, run: Measurement, length: int) -> float:
    quad = case.board.lines == 4 and (case.driver == "quad"
                                      or run.sfdp_quad_program)
    return length * 8000 / ((4 if quad else 1) * case.board.mhz)


def _scale(case: Case, run: Measurement) -> float:
    """Return how the run's busy times compare with typical ones."""
    percent, jitter = TIMINGS[case.timing]
    nominal = sum(count * run.typical[name]
                  for name, count in run.operations.items())
    # File systems program parts of pages, so their luck cannot be told.
    if jitter and nominal and case.workload not in FILE_WRITERS:
        return run.busy / nominal
    return percent / 100


def _of_job(case: Case, run: Measurement) -> float:
    busy = case.payload // PAGE * run.typical["program"]
    if "erase" in case.workload or case.workload == "flashcp":
        busy += case.rounds * erase_time(case.start, case.length, run.size,
                                         run.typical)
    read = case.length if case.workload in ("read", "flashcp") else 0
    return (busy * _scale(case, run) + _send_time(case, run, case.payload)
            + _read_time(case, read))


def _of_wait(case: Case, run: Measurement) -> float:
    """Return the job's longest command, plus the small request."""
    percent, jitter = TIMINGS[case.timing]
    scale = percent / 100 * (1 + jitter / 100)
    largest = max(size for size in ERASES.values() if size <= case.length)
    times = {
        "erase": erase_time(0, largest, run.size, run.typical) * scale,
        "write": run.typical["program"] * scale + _send_time(case, run, PAGE),
        "read": _read_time(case, SECTOR)}
    return sum(times[kind] for kind in RIVALS[case.workload])


def of(case: Case, run: Measurement) -> Optional[float]:
    """Return None for a workload that is only compared with another run."""
    if case.workload in (*SMALL_REQUESTS, *MOUNTS, *PAIRS):
        return None
    if case.workload in RIVALS:
        return _of_wait(case, run)
    return _of_job(case, run)
