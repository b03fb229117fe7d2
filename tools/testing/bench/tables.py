# SPDX-License-Identifier: GPL-2.0
"""The tables of every case that has run."""

from dataclasses import replace
from typing import Optional

from . import figures, layout
from .case import Case, FILE_WRITERS, PAIRS, Runs, SEEDS, TIMINGS


def _section(runs: Runs, section: str, part: str = "") -> Runs:
    return {case: found for case, found in runs.items()
            if case.section == section and part in ("", case.part)}


def _notes(runs: Runs) -> list[str]:
    notes = [f"{case.name} fails: {error}."
             for case in runs if (error := figures.error(runs, case))]
    if any(run.needed_qe for found in runs.values() for run in found):
        notes.append("Stock cannot probe a new chip on 4 lines. "
                     "It was measured with QE set beforehand.")
    return notes


def _setting(case: Case) -> list[str]:
    return [case.workload, layout.size(case.payload or case.length),
            case.board_name, case.sectors, case.driver]


def _most_awake(runs: Runs, case: Case) -> Optional[float]:
    shares = (figures.awake_percent(runs, replace(case, timing=timing))
              for timing in TIMINGS)
    return max((share for share in shares if share is not None), default=None)


def _job(runs: Runs, case: Case) -> list[str]:
    stock = replace(case, driver="stock")
    return [*_setting(case), layout.ms(figures.limit_ms(runs, case)),
            layout.time(runs, stock), layout.time(runs, case),
            layout.ratio(figures.over_stock(runs, case)),
            *(layout.ratio(figures.over_limit(runs, replace(case, timing=t)))
              for t in TIMINGS),
            layout.number(_most_awake(runs, case), 1)]


def _pair(runs: Runs, case: Case) -> list[str]:
    return [*_setting(case), case.timing,
            layout.time(runs, replace(case, driver="stock")),
            layout.time(runs, case),
            layout.ratio(figures.over_sum(runs, case))]


def _file_writer(runs: Runs, case: Case) -> list[str]:
    stock = replace(case, driver="stock")
    return [*_setting(case), case.timing,
            layout.time(runs, stock), layout.time_range(runs, stock),
            layout.time(runs, case), layout.time_range(runs, case),
            layout.ratio(figures.over_stock(runs, case))]


def of_part(runs: Runs, part: str) -> list[str]:
    runs = _section(runs, "table", part)
    # Stock has columns, not rows.
    cases = dict.fromkeys(
        replace(case, driver="ours") if case.driver == "stock" else case
        for case in runs)
    jobs = dict.fromkeys(replace(case, timing="1x") for case in cases
                         if case.workload not in (*FILE_WRITERS, *PAIRS))
    setting = ["Workload", "Size", "Board", "Erase", "Driver"]
    seeds = f"{SEEDS} seeds"
    return [
        *layout.table(
            [*setting, "Limit ms", "Stock ms", "ms", "/stock", "/limit",
             *list(TIMINGS)[1:], "Most awake %"],
            (_job(runs, case) for case in jobs), len(setting)),
        *layout.table(
            [*setting, "Busy", "Stock ms", "ms", "/sum"],
            (_pair(runs, case) for case in cases if case.workload in PAIRS),
            len(setting) + 1),
        *layout.table(
            [*setting, "Busy", "Stock ms", seeds, "ms", seeds, "/stock"],
            (_file_writer(runs, case) for case in cases
             if case.workload in FILE_WRITERS), len(setting) + 1),
        *_notes(runs)]


def of_sizes(runs: Runs) -> list[str]:
    runs = _section(runs, "size")
    lengths = sorted({case.length for case in runs})
    rows = [[case.workload,
             *(layout.time(runs, replace(case, length=n)) for n in lengths)]
            for case in dict.fromkeys(replace(c, length=0) for c in runs)]
    return [*layout.table(["gx25, ms", *map(layout.size, lengths)], rows, 1),
            *_notes(runs)]


def of_clocks(runs: Runs) -> list[str]:
    runs = _section(runs, "clock")

    def speed(case: Case) -> str:
        if figures.error(runs, case):
            return "fails"
        return layout.number(figures.megabytes_a_second(runs, case), 1)

    rows = [[case.part.upper(),
             f"{case.board.mhz} MHz" + ", DTR" * case.board.dtr,
             speed(replace(case, driver="stock")), speed(case),
             layout.ratio(figures.over_limit(runs, case))]
            for case in runs if case.driver == "ours"]
    head = ["Part", "Controller", "Stock, MB/s", "gx25, MB/s", "/limit"]
    return [*layout.table(head, rows, 2), *_notes(runs)]
