# SPDX-License-Identifier: GPL-2.0
"""The summary: for each workload, the main part's times and the worst case."""

from dataclasses import dataclass, replace
from typing import Iterator

from . import figures, layout, plan
from .case import Runs


@dataclass(frozen=True)
class Row:
    text: str
    # Patterns for the names of its cases. The first that fits a case of the
    # main part gives the times that are shown.
    cases: str
    # The worst case is the highest of this figure.
    figure: figures.Figure
    unit: str


def _large_changes(*timings: str) -> str:
    return " ".join(f"*/{workload}/x[14]/*/{timing}/ours"
                    for timing in timings
                    for workload in ("write", "erase", "erase-*"))


LIMIT = figures.over_limit, "x limit"
STOCK = figures.over_stock, "x stock"
MS = figures.milliseconds, "ms"

ROWS = (
    Row("erase", "*/erase/x[14]/*/1x/ours */erase-*/x[14]/*/1x/ours", *LIMIT),
    Row("write", "*/write/x[14]/*/1x/ours", *LIMIT),
    Row("... with gx25_verify", "*/write/x[14]/*/1x/verify",
        figures.over_defaults, "x plain"),
    Row("... with late wake-ups",
        "*/write/wakeup/*/1x/ours */write/wakeup/*/ours", *STOCK),
    Row("... on an untypical chip", _large_changes("0.5x", "2x", "jitter"),
        *LIMIT),
    Row("read", "*/read/x[14]/*/ours */read/clock/*/ours", *LIMIT),
    Row("flashcp", "*/flashcp/x[14]/*/ours", *LIMIT),
    Row("12-byte writes, slow", "*/write-12/slow/*/1x/ours "
        "*/write-12/flat/*/1x/ours", *STOCK),
    Row("68-byte writes, slow", "*/write-68/slow/*/1x/ours "
        "*/write-68/flat/*/1x/ours", *STOCK),
    Row("64-byte reads, slow", "*/read-64/slow/*/1x/ours", *STOCK),
    Row("JFFS2 mount, slow", "*/jffs2-mount/slow/*/ours", *STOCK),
    Row("UBIFS mount, slow", "*/ubifs-mount/slow/*/ours", *STOCK),
    Row("JFFS2 files, slow", "*/jffs2-long/slow/*/ours", *STOCK),
    Row("UBIFS files, slow", "*/ubifs-long/slow/*/ours", *STOCK),
    Row("read during write", "*/busy-write/*/ours", *LIMIT),
    Row("read during erase", "*/busy-erase/*/ours", *LIMIT),
    Row("... with erase suspend", "*/busy-erase/x[14]/*/suspend", *MS),
    Row("write during erase, slow", "*/write-in-erase/*/ours", *LIMIT),
    Row("... with erase suspend", "*/write-in-erase/slow/*/1x/suspend "
        "*/write-in-erase/*/1x/suspend", *MS),
)


def _lines(runs: Runs) -> Iterator[list[str]]:
    """Leave out the rows that these runs say nothing about."""
    for row in ROWS:
        patterns = row.cases.split()
        found = {case: value for case in runs if plan.matches(case, patterns)
                 and (value := row.figure(runs, case)) is not None}
        if not found:
            continue
        main = [case for case in found if case.part == plan.MAIN_PART]
        shown = next(case for pattern in patterns for case in main or found
                     if plan.matches(case, [pattern]))
        decimals = 3 if row.unit.startswith("x") else 2
        yield [row.text, layout.time(runs, replace(shown, driver="stock")),
               layout.time(runs, shown),
               f"{max(found.values()):.{decimals}f} {row.unit}"]


def table(runs: Runs) -> list[str]:
    return layout.table(["Workload", "Stock, ms", "gx25, ms", "Worst case"],
                        _lines(runs), 1)
