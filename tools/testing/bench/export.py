# SPDX-License-Identifier: GPL-2.0
"""Every measurement as CSV: a row for each case and seed."""

import csv
import io
from dataclasses import asdict
from typing import Any

from . import limit
from .case import Case, Measurement, OPERATIONS, Runs


def _row(case: Case, run: Measurement) -> dict[str, Any]:
    row: dict[str, Any] = {"name": case.name, **asdict(case),
                           **asdict(case.board), **asdict(run)}
    for group in "typical", "operations":
        values = row.pop(group)
        row.update((f"{group}_{op}", values.get(op)) for op in OPERATIONS)
    least = None if run.error else limit.of(case, run)
    row["limit"] = None if least is None else round(least)
    return row


def as_csv(runs: Runs) -> str:
    rows = [_row(case, run) for case, found in runs.items() for run in found]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
