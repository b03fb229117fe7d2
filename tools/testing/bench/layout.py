# SPDX-License-Identifier: GPL-2.0
"""Numbers and tables, as reStructuredText that reads well on a terminal."""

from typing import Iterable, Optional, Sequence

from . import figures
from .case import Case, KIB, MIB, Runs

ABSENT = "n/a"


def table(head: Sequence[str], rows: Iterable[Sequence[str]],
          text_columns: int) -> list[str]:
    """Return a list of one simple table, or of none if there are no rows."""
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(head, *rows)]

    def line(cells: Iterable[str], left: int) -> str:
        return "  ".join(
            cell.ljust(width) if index < left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(cells, widths))).rstrip()

    rule = line(("=" * width for width in widths), 0)
    lines = [rule, line(head, text_columns), rule,
             *(line(row, text_columns) for row in rows), rule]
    return ["\n".join(lines)] if rows else []


def size(length: int) -> str:
    return f"{length // KIB}K" if length % MIB else f"{length // MIB}M"


def number(value: Optional[float], decimals: int) -> str:
    return ABSENT if value is None else f"{value:.{decimals}f}"


def ratio(value: Optional[float]) -> str:
    return number(value, 3 if (value or 0) < 9.9995 else 1)


def ms(value: Optional[float]) -> str:
    return number(value, 2 if (value or 0) < 100 else 0)


def time(runs: Runs, case: Case) -> str:
    if figures.error(runs, case):
        return "fails"
    return ms(figures.milliseconds(runs, case))


def time_range(runs: Runs, case: Case) -> str:
    ends = figures.range_ms(runs, case)
    return "-".join(map(ms, ends)) if ends else ABSENT
