# SPDX-License-Identifier: GPL-2.0
"""The figures that the tables show.

Each is a median over the case's seeds, or None where a run that it needs was
left out or has failed.
"""

from dataclasses import replace
from statistics import median
from typing import Callable, Optional

from . import limit
from .case import Case, Measurement, RIVALS, Runs

Figure = Callable[[Runs, Case], Optional[float]]


def error(runs: Runs, case: Case) -> str:
    return next((run.error for run in runs.get(case, []) if run.error), "")


def _good(runs: Runs, case: Case) -> list[Measurement]:
    return [] if error(runs, case) else runs.get(case, [])


def _median(figure: Callable[[Case, Measurement], Optional[float]]) -> Figure:
    def wrapped(runs: Runs, case: Case) -> Optional[float]:
        values = [value for run in _good(runs, case)
                  if (value := figure(case, run)) is not None]
        return median(values) if values else None
    return wrapped


def _ratio(top: Optional[float], bottom: Optional[float]) -> Optional[float]:
    return None if top is None or not bottom else top / bottom


def _ms(case: Case, run: Measurement) -> float:
    return (run.worst_wait if case.workload in RIVALS else run.elapsed) / 1e6


def _awake_waiting(_: Case, run: Measurement) -> float:
    other_commands = run.bus - run.polling
    return 100 * max(run.polling,
                     run.elapsed - run.asleep - other_commands) / run.elapsed


milliseconds = _median(_ms)
limit_ms = _median(lambda case, run: _ratio(limit.of(case, run), 1e6))
over_sum = _median(lambda _, run: _ratio(run.elapsed, run.apart))
awake_percent = _median(_awake_waiting)
megabytes_a_second = _median(lambda case, run: case.length * 1e3 / run.elapsed)


def range_ms(runs: Runs, case: Case) -> Optional[tuple[float, float]]:
    times = [_ms(case, run) for run in _good(runs, case)]
    return (min(times), max(times)) if times else None


def over_limit(runs: Runs, case: Case) -> Optional[float]:
    return _ratio(milliseconds(runs, case), limit_ms(runs, case))


def _over_driver(driver: str) -> Figure:
    return lambda runs, case: _ratio(
        milliseconds(runs, case),
        milliseconds(runs, replace(case, driver=driver)))


over_stock = _over_driver("stock")
over_defaults = _over_driver("ours")
