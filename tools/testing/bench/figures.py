# SPDX-License-Identifier: GPL-2.0
"""The figures that the tables show and the targets judge.

Each is None where a run that it needs was left out or has failed.
"""

from dataclasses import replace
from typing import Callable, Optional

from . import limit
from .case import Case, Measurement, Runs

Figure = Callable[[Runs, Case], Optional[float]]


def good(runs: Runs, case: Case) -> Optional[Measurement]:
    return runs[case] if case in runs and not runs[case].error else None


def _of_run(figure: Callable[[Case, Measurement], float]) -> Figure:
    def wrapped(runs: Runs, case: Case) -> Optional[float]:
        run = good(runs, case)
        return figure(case, run) if run else None
    return wrapped


def _time(case: Case, run: Measurement) -> float:
    return run.worst_read if case.has_reader else run.elapsed


def _limit(case: Case, run: Measurement) -> float:
    return (limit.of_waiting_read if case.has_reader else limit.of_job)(
        case, run)


def _awake_waiting(_: Case, run: Measurement) -> float:
    other_commands = run.bus - run.polling
    return 100 * max(run.polling,
                     run.elapsed - run.asleep - other_commands) / run.elapsed


milliseconds = _of_run(lambda case, run: _time(case, run) / 1e6)
limit_ms = _of_run(lambda case, run: _limit(case, run) / 1e6)
over_limit = _of_run(lambda case, run: _time(case, run) / _limit(case, run))
polling_percent = _of_run(lambda _, run: 100 * run.polling / run.elapsed)
awake_percent = _of_run(_awake_waiting)
heap_kib = _of_run(lambda _, run: run.heap / 1024)
megabytes_a_second = _of_run(lambda case, run: case.length * 1e3 / run.elapsed)


def _against_stock(figure: Figure) -> Figure:
    def ratio(runs: Runs, case: Case) -> Optional[float]:
        ours = figure(runs, case)
        stock = figure(runs, replace(case, driver="stock"))
        return ours / stock if ours and stock else None
    return ratio


over_stock = _against_stock(milliseconds)
synced_over_stock = _against_stock(
    _of_run(lambda _, run: run.elapsed - run.aftermath))


def evened_over_stock(runs: Runs, case: Case) -> Optional[float]:
    """Charge the run that leaves fewer blocks clean for the erases it owes."""
    ours, stock = good(runs, case), good(runs, replace(case, driver="stock"))
    if not ours or not stock:
        return None
    lead = (ours.clean_blocks - stock.clean_blocks) * \
        limit.of_block_erase(case, ours)
    return (_time(case, ours) + max(-lead, 0)) / \
        (_time(case, stock) + max(lead, 0))
