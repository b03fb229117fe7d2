# SPDX-License-Identifier: GPL-2.0
"""Compare stock, gx25 and the chips' limits, in simulated time."""

import argparse
import os
from pathlib import Path

from gx25 import parts
from gx25.base import Error, replace, workdir
from . import export, figures, manual, plan, run, summary, tables
from .case import Case, Runs


def _selected(part: str, only: str) -> list[Case]:
    if not only:
        return plan.usual(part)
    cases = plan.cases([part] if part else [])
    chosen = [case for case in cases if plan.matches(case, only.split())]
    if not chosen:
        workloads = dict.fromkeys(case.workload for case in cases)
        raise Error(f"ONLY={only} matches no case. Their names "
                    f"are like {cases[0].name}, and the workloads are:\n  "
                    + " ".join(workloads))
    return chosen


def _csv_path() -> Path:
    """Find a wrong path now, not after minutes of measuring."""
    if not os.environ.get("CSV"):
        return workdir() / "bench.csv"
    path = Path(os.environ["CSV"]).expanduser().resolve()
    if path.exists() and not path.is_file():
        raise Error(f"CSV={path} is not a regular file")
    if not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise Error(f"CSV={path}: cannot write in {path.parent}")
    return path


def _show(title: str, blocks: list[str]) -> None:
    if blocks:
        print("", title, *blocks, sep="\n")


def _report(runs: Runs) -> None:
    for name in dict.fromkeys(case.part for case in runs):
        _show(name.upper(), tables.of_part(runs, name))
    _show("Size of the request (GD25Q256D)", tables.of_sizes(runs))
    _show("DC and DTR (reading 1M on 4 lines)", tables.of_clocks(runs))
    _show("Summary", summary.table(runs))
    print(f"\nTimes are simulated. {manual.PAGE} explains them.")


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser("tools/run bench", description=__doc__)
    parser.add_argument("--reuse", action="store_true",
                        help="keep earlier results of unchanged modules")
    # Scripts may still pass this, but the benchmark has no targets to miss.
    parser.add_argument("--misses", action="store_true",
                        help=argparse.SUPPRESS)
    parser.add_argument("--manual", action="store_true",
                        help=f"put the results into {manual.PAGE}")
    args = parser.parse_args(argv)
    part = parts.chosen().name if parts.given() else ""
    only = os.environ.get("ONLY", "").strip()
    if args.manual and (part or only):
        raise Error("--manual needs the whole benchmark: unset PART and ONLY")
    csv_path = _csv_path()

    runs = run.measure(_selected(part, only), args.reuse)
    _report(runs)
    replace(csv_path, export.as_csv(runs).encode())
    print(f"Every measurement is in {csv_path}, with times in nanoseconds.")

    failed = [f"  {case.name}: {error}" for case in runs
              if case.driver != "stock"
              and (error := figures.error(runs, case))]
    if failed:
        raise Error("\n".join(["the driver failed in these cases:", *failed]))
    if args.manual:
        manual.update(runs, *summary.table(runs))
    return 0
