# SPDX-License-Identifier: GPL-2.0
"""The tables, as reStructuredText that reads well on a terminal."""

from dataclasses import replace
from typing import Iterable, Optional, Sequence

from . import figures
from .case import Case, KIB, MIB, Runs, TIMINGS

LABELS = {"erase-one": "erase", "erase-odd": "erase", "ubifs": "UBIFS",
          "jffs2": "JFFS2", "jffs2-gc": "JFFS2, free GC",
          "ubifs-long": "UBIFS", "jffs2-long": "JFFS2, free GC",
          "busy-erase": "read in erase", "busy-write": "read in write"}


def table(head: Sequence[Sequence[str]], rows: Iterable[Sequence[str]],
          text_columns: int) -> str:
    """Lay out a simple table; each heading is a column's lines."""
    rows = list(rows)
    widths = [max(map(len, [*heading, *column]))
              for heading, column in zip(head, zip(*rows))]

    def line(cells: Iterable[str], left: int) -> str:
        return "  ".join(
            cell.ljust(width) if index < left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(cells, widths))).rstrip()

    rule = line(("=" * width for width in widths), 0)
    return "\n".join([rule, *(line(cells, len(head)) for cells in zip(*head)),
                      rule, *(line(row, text_columns) for row in rows), rule])


def size_text(size: int) -> str:
    return f"{size // KIB}K" if size % MIB else f"{size // MIB}M"


def _number(value: Optional[float], decimals: int) -> str:
    return "n/a" if value is None else f"{value:.{decimals}f}"


def _ratio(value: Optional[float]) -> str:
    return _number(value, 3 if (value or 0) < 9.9995 else 1)


def _ms(value: Optional[float]) -> str:
    return _number(value, 2 if (value or 0) < 100 else 0)


def _time(runs: Runs, case: Case) -> str:
    if case in runs and runs[case].error:
        return "fails"
    return _ms(figures.milliseconds(runs, case))


def _row(runs: Runs, ours: Case) -> list[str]:
    stock = replace(ours, driver="stock")
    timings = [replace(ours, timing=timing) for timing in TIMINGS]
    against_stock = [figures.over_stock(runs, case) for case in timings]
    label = LABELS.get(ours.workload, ours.workload) + " " + size_text(
        ours.payload if ours.on_file_system else ours.length)
    return [
        label + ", suspend" * (ours.driver == "suspend"), str(ours.lines),
        ours.sectors.upper(),
        _ms(figures.limit_ms(runs, ours) or figures.limit_ms(runs, stock)),
        _time(runs, stock), _time(runs, ours),
        _ratio(figures.over_limit(runs, stock)),
        *(_ratio(figures.over_limit(runs, case)) for case in timings),
        _ratio(max(filter(None, against_stock), default=None)),
        _number(figures.polling_percent(runs, stock), 0),
        _number(figures.polling_percent(runs, ours), 1)]


def _merge_sectors(rows: Iterable[list[str]]) -> list[list[str]]:
    """Show two rows as one if the erase size makes no difference."""
    merged: dict[tuple[str, ...], list[str]] = {}
    for row in rows:
        first = merged.setdefault((*row[:2], *row[3:]), row)
        if first is not row:
            first[2] = "both"
    return list(merged.values())


def _notes(runs: Runs) -> list[str]:
    notes = [f"{case.driver.capitalize()} fails at {case.workload}, "
             f"x{case.lines}, {case.mhz} MHz: {run.error}."
             for case, run in runs.items() if run.error]
    if any(run.needed_qe for run in runs.values()):
        notes.append("Stock cannot probe a new chip on 4 lines. "
                     "It was measured with QE set beforehand.")
    return list(dict.fromkeys(notes))


def _section(runs: Runs, section: str, part: str = "") -> Runs:
    return {case: run for case, run in runs.items()
            if case.section == section and part in ("", case.part)}


def of_part(runs: Runs, part: str) -> list[str]:
    runs = _section(runs, "table", part)
    rows = dict.fromkeys(
        replace(case, timing="1x",
                driver="ours" if case.driver == "stock" else case.driver)
        for case in runs)
    head = [("Workload", "and size"), ("Bus", "lines"), ("Erase", "size"),
            ("Limit", "ms"), ("Stock", "ms"), ("Ours", "ms"),
            ("Stock", "/limit"), ("Ours", "/limit"), ("at", "0.5x"),
            ("at", "2x"), ("with", "jitter"), ("Ours", "/stock"),
            ("Poll %", "stock"), ("Poll %", "ours")]
    return [table(head, _merge_sectors(_row(runs, case) for case in rows), 3),
            *_notes(runs)] if runs else []


def of_sizes(runs: Runs) -> list[str]:
    runs = _section(runs, "size")
    cases = {(case.workload, case.length): case for case in runs}
    lengths = sorted({length for _, length in cases})
    rows = [[workload, *(_ms(figures.milliseconds(runs, cases[workload, n]))
                         for n in lengths)]
            for workload in dict.fromkeys(case.workload for case in runs)]
    head = [["Ours, ms"], *([size_text(length)] for length in lengths)]
    return [table(head, rows, 1), *_notes(runs)] if runs else []


def of_clocks(runs: Runs) -> list[str]:
    runs = _section(runs, "clock")

    def speed(case: Case) -> str:
        if case in runs and runs[case].error:
            return "fails"
        return _number(figures.megabytes_a_second(runs, case), 1)

    rows = [[case.part.upper(), f"{case.mhz} MHz" + ", DTR" * case.dtr,
             speed(replace(case, driver="stock")), speed(case),
             _ratio(figures.over_limit(runs, case))]
            for case in runs if case.driver == "ours"]
    head = [["Part"], ["Controller"], ["Stock, MB/s"], ["Ours, MB/s"],
            ["Ours/limit"]]
    return [table(head, rows, 2), *_notes(runs)] if rows else []
