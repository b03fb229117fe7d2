# SPDX-License-Identifier: GPL-2.0
"""The rows of the summary. Each is judged by its worst case."""

from dataclasses import dataclass, replace
from typing import Iterator, Optional

from . import figures, layout, plan
from .case import Case, FILE_WRITERS, MIB, Runs


@dataclass(frozen=True)
class Target:
    text: str
    # Patterns for the names of its cases. The first that fits a case of the
    # main part gives the times that the summary shows.
    cases: str
    figure: figures.Figure
    unit: str
    # None for a figure that is only reported.
    at_most: Optional[float] = None


@dataclass(frozen=True)
class Verdict:
    target: Target
    # The figure of each case that the target covers.
    found: dict[Case, float]

    @property
    def misses(self) -> dict[Case, float]:
        bound = self.target.at_most
        return {case: value for case, value in self.found.items()
                if bound is not None and value > bound}

    @property
    def shown(self) -> Case:
        cases = [case for case in self.found if case.part == plan.MAIN_PART]
        return next(case for pattern in self.target.cases.split()
                    for case in cases or self.found
                    if plan.matches(case, [pattern]))


def _growth(runs: Runs, case: Case) -> Optional[float]:
    large = figures.milliseconds(runs, case)
    small = figures.milliseconds(runs, replace(case, length=MIB))
    return large / small * MIB / case.length if large and small else None


def _heap_growth(runs: Runs, case: Case) -> Optional[float]:
    # The MTD character device has a buffer that grows up to this size.
    small = figures.heap_kib(runs, replace(case, length=4 * MIB))
    large = figures.heap_kib(runs, case)
    if small is None or large is None or case.length <= 4 * MIB:
        return None
    return large - small


def _large_changes(timing: str) -> str:
    return " ".join(f"*/{workload}/x[14]/*/{timing}/ours"
                    for workload in ("write", "erase", "erase-*"))


LIMIT = figures.over_limit, "x limit"
STOCK = figures.over_stock, "x stock"
MS = figures.milliseconds, "ms"

TARGETS = (
    Target("erase", "*/erase/x[14]/*/1x/ours */erase-*/x[14]/*/1x/ours",
           *LIMIT, 1.05),
    Target("write", "*/write/x[14]/*/1x/ours", *LIMIT, 1.05),
    Target("... quad program", "*/write/x4/*/1x/quad", *LIMIT, 1.05),
    Target("... verified", "*/write/x[14]/*/1x/verify",
           figures.over_defaults, "x plain", 1.05),
    Target("... wakeup", "*/write/wakeup/*/1x/ours */write/wakeup/*/ours",
           *STOCK, 1.10),
    Target("both, chip at 0.5x, 2x",
           f"{_large_changes('0.5x')} {_large_changes('2x')}", *LIMIT, 1.10),
    Target("both, with jitter", _large_changes("jitter"), *LIMIT),
    Target("both, CPU awake", "*/write/x[14]/*/ours */erase/x[14]/*/ours",
           figures.awake_percent, "%", 10),
    Target("read", "*/read/x[14]/*/ours */read/clock/*/ours", *LIMIT, 1.01),
    Target("flashcp", "*/flashcp/x[14]/*/ours", *LIMIT),
    Target("12-byte writes, slow", "*/write-12/slow/*/1x/ours", *STOCK, 1.15),
    Target("... flat", "*/write-12/flat/*/1x/ours", *STOCK, 1.15),
    Target("68-byte writes, slow", "*/write-68/slow/*/1x/ours", *STOCK, 1.15),
    Target("... flat", "*/write-68/flat/*/1x/ours", *STOCK, 1.15),
    Target("64-byte reads, slow", "*/read-64/slow/*/1x/ours", *STOCK),
    Target("JFFS2 mount, slow", "*/jffs2-mount/slow/*/ours", *STOCK, 1.29),
    Target("UBI attach, slow", "*/ubi-attach/slow/*/ours", *STOCK),
    Target("UBIFS mount, slow", "*/ubifs-mount/slow/*/ours", *STOCK),
    Target("UBIFS files, slow", "*/ubifs-long/slow/*/ours", *STOCK),
    Target("JFFS2 files, slow", "*/jffs2-long/slow/*/ours", *STOCK),
    Target("read during write", "*/busy-write/*/ours", *LIMIT, 1),
    Target("read during erase", "*/busy-erase/*/ours", *LIMIT, 1),
    Target("... erase suspend", "*/busy-erase/x[14]/*/suspend", *MS, 1),
    Target("write during erase, slow", "*/write-in-erase/*/ours", *LIMIT, 1),
    Target("... erase suspend", "*/write-in-erase/slow/*/1x/suspend "
           "*/write-in-erase/*/1x/suspend", *MS, 2),
    Target("two jobs together", "*+*/ours *+*/suspend",
           figures.over_sum, "x sum", 1.05),
    Target("vendor tier", "*/erase/*/vendor */vendor", *STOCK),
    Target("32M, time per MiB", "*/write/size/32m/* */size/*", _growth,
           "x 1M", 1.01),
    Target("32M, heap above 4M", "*/write/size/32m/* */erase/size/* "
           "*/write/size/*", _heap_growth, "KiB", 4),
)


def judge(runs: Runs) -> Iterator[Verdict]:
    """Give a verdict on each target that these runs say something about."""
    for target in TARGETS:
        found = {case: value for case in runs
                 if plan.matches(case, target.cases.split())
                 and (value := target.figure(runs, case)) is not None}
        if found:
            yield Verdict(target, found)


def _rows(runs: Runs, verdict: Verdict) -> Iterator[list[str]]:
    target, ours = verdict.target, verdict.shown
    stock = replace(ours, driver="stock")
    worst = max(verdict.found.values())
    decimals = 3 if target.unit.startswith("x") else 2
    bound = "none"
    if target.at_most is not None:
        bound = f"{target.at_most:g} {'MISSED' if verdict.misses else 'met'}"
    yield [target.text, layout.time(runs, stock), layout.time(runs, ours),
           f"{worst:.{decimals}f} {target.unit}", bound]
    if ours.workload in FILE_WRITERS:
        yield ["... range over seeds", layout.time_range(runs, stock),
               layout.time_range(runs, ours), "", ""]


def summary(runs: Runs, verdicts: list[Verdict]) -> list[str]:
    return layout.table(
        ["Workload", "Stock, ms", "gx25, ms", "Worst case", "Target"],
        (row for verdict in verdicts for row in _rows(runs, verdict)), 1)
