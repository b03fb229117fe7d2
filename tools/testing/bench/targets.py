# SPDX-License-Identifier: GPL-2.0
"""The targets, each judged by its worst case."""

from dataclasses import dataclass, replace
from typing import Callable, Iterator, Optional

from . import figures, tables
from .case import Case, KIB, MIB, Runs

ERASE_OR_WRITE = ("erase", "erase-one", "erase-odd", "write")
ARM_CASE = "arm/size"


@dataclass(frozen=True)
class Target:
    text: str
    # None for a figure that is only reported.
    at_most: Optional[float]
    figure: figures.Figure
    applies: Callable[[Case], bool]


@dataclass(frozen=True)
class Verdict:
    text: str
    at_most: Optional[float]
    # The figure of each case that the target covers, by name.
    found: dict[str, float]

    @property
    def misses(self) -> dict[str, float]:
        return {name: value for name, value in self.found.items()
                if self.at_most is not None and value > self.at_most}


def _growth(runs: Runs, case: Case) -> Optional[float]:
    large = figures.milliseconds(runs, case)
    small = figures.milliseconds(runs, replace(case, length=MIB))
    return large / small * MIB / case.length if large and small else None


def _heap_growth(runs: Runs, case: Case) -> Optional[float]:
    # The MTD character device has a buffer that grows up to this size.
    small = figures.heap_kib(runs, replace(case, length=4 * MIB))
    large = figures.heap_kib(runs, case)
    return None if small is None or large is None else large - small


def _changes(*timings: str) -> Callable[[Case], bool]:
    return lambda case: case.workload in ERASE_OR_WRITE and \
        case.timing in timings


def _large_change(case: Case) -> bool:
    return case.workload in ("erase", "write")


def _waits(*timings: str) -> Callable[[Case], bool]:
    return lambda case: case.has_reader and case.timing in timings


TARGETS = (
    Target("erase, write / limit", 1.05, figures.over_limit, _changes("1x")),
    Target("... at 0.5x and 2x", 1.10, figures.over_limit,
           _changes("0.5x", "2x")),
    Target("... with jitter", None, figures.over_limit, _changes("jitter")),
    Target("large read / limit", 1.01, figures.over_limit,
           lambda case: case.workload == "read"),
    Target("polling, % of erase or write", 10, figures.polling_percent,
           _large_change),
    Target("CPU awake to wait, %", 10, figures.awake_percent, _large_change),
    # A command may take as long here as the first two targets let it.
    Target("waiting read / one command", 1.05, figures.over_limit,
           _waits("1x")),
    Target("... at 0.5x, 2x, jitter", 1.10, figures.over_limit,
           _waits("0.5x", "2x", "jitter")),
    Target("... with erase suspend, ms", 1, figures.milliseconds,
           lambda case: case.driver == "suspend"),
    Target("any workload / stock", 1.05, figures.evened_over_stock,
           lambda _: True),
    Target("... up to the last fsync", 1.05, figures.synced_over_stock,
           lambda case: case.on_file_system),
    Target("... owed erases not charged", None, figures.over_stock,
           lambda case: case.on_file_system),
    Target("time per MiB / that of 1M", 1.01, _growth,
           lambda case: case.section == "size"),
    Target("heap above that of 4M, KiB", 4, _heap_growth,
           lambda case: case.section == "size" and _large_change(case)
           and case.length > 4 * MIB),
)


def judge(runs: Runs, arm_text: Optional[int] = None) -> Iterator[Verdict]:
    """Give a verdict on each target that these runs say something about."""
    ours = [case for case in runs if case.driver != "stock"]
    for target in TARGETS:
        found = {case.name: value for case in ours if target.applies(case)
                 and (value := target.figure(runs, case)) is not None}
        if found:
            yield Verdict(target.text, target.at_most, found)
    if arm_text is not None:
        yield Verdict("code on ARM, KiB", None, {ARM_CASE: arm_text / KIB})


def table(verdicts: list[Verdict]) -> list[str]:
    rows = []
    for verdict in verdicts:
        worst = max(verdict.found, key=verdict.found.__getitem__)
        count, missed = len(verdict.found), len(verdict.misses)
        rows.append([
            verdict.text,
            "none" if verdict.at_most is None else f"{verdict.at_most:g}",
            f"{verdict.found[worst]:.3f}",
            "reported" if verdict.at_most is None else
            f"MISSED in {missed} of {count}" if missed else
            f"holds in {count} of {count}", worst])
    head = [["Target"], ["At most"], ["Worst"], ["Verdict"], ["Worst case"]]
    return [tables.table(head, rows, len(head))] if rows else []
