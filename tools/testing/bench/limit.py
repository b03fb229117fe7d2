# SPDX-License-Identifier: GPL-2.0
"""The least time in which a chip can do a job, whatever drives it.

It is the busy time of the cheapest commands, plus the clocks of the data.
Opcodes, addresses, dummy clocks, write enables, status reads and the
controller's overhead all count as free. Times are in nanoseconds.
"""

import functools
from typing import Mapping

from .case import Case, ERASES, Measurement, PAGE, SECTOR, TIMINGS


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


def data_time(case: Case, length: int) -> float:
    return length * 8 * 1000 / (case.lines * (1 + case.dtr) * case.mhz)


def _scale(case: Case, run: Measurement) -> float:
    """Return how the run's busy times compare with typical ones."""
    percent, jitter = TIMINGS[case.timing]
    nominal = sum(count * run.typical[name]
                  for name, count in run.operations.items())
    # File systems program parts of pages, so their luck cannot be told.
    if jitter and nominal and not case.on_file_system:
        return run.busy / nominal
    return percent / 100


def of_job(case: Case, run: Measurement) -> float:
    busy = case.payload // PAGE * run.typical["program"]
    if "erase" in case.workload or case.workload == "flashcp":
        busy += case.rounds * erase_time(case.start, case.length, run.size,
                                         run.typical)
    read = case.length * (case.workload in ("read", "flashcp"))
    return busy * _scale(case, run) + data_time(case, case.payload + read)


def of_block_erase(case: Case, run: Measurement) -> float:
    percent, _ = TIMINGS[case.timing]
    return erase_time(0, case.block_size, run.size,
                      run.typical) * percent / 100


def of_waiting_read(case: Case, run: Measurement) -> float:
    """Return the job's longest command, plus the clocks of a 4 KiB read."""
    percent, jitter = TIMINGS[case.timing]
    scale = percent / 100 * (1 + jitter / 100)
    if case.payload:
        return run.typical["program"] * scale + data_time(case, PAGE + SECTOR)
    largest = max(size for size in ERASES.values() if size <= case.length)
    return erase_time(0, largest, run.size, run.typical) * scale + \
        data_time(case, SECTOR)
