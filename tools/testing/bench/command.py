# SPDX-License-Identifier: GPL-2.0
"""Compare stock, ours and the chips' limits, in simulated time."""

import argparse
import csv
import fnmatch
import os
from dataclasses import asdict
from pathlib import Path

from gx25 import parts
from gx25.base import Error, progress, workdir
from testing import size
from . import figures, manual, plan, run, tables, targets
from .case import Case, Runs


def _wanted(name: str) -> bool:
    return any(fnmatch.fnmatchcase(name, pattern)
               for pattern in os.environ.get("ONLY", "").split() or ["*"])


def _selected(part: str) -> list[Case]:
    cases = [case for case in plan.cases() if part in ("", case.part)]
    chosen = [case for case in cases if _wanted(case.name)]
    if not chosen and (part or not _wanted(targets.ARM_CASE)):
        workloads = dict.fromkeys(case.workload for case in cases)
        raise Error(f"ONLY={os.environ['ONLY']} matches no case. Their names "
                    f"are like {cases[0].name}, and the workloads are:\n  "
                    + " ".join(workloads))
    return chosen


def _save(runs: Runs) -> Path:
    path = workdir() / "bench.csv"
    rows = [{**asdict(case), "limit_ms": figures.limit_ms(runs, case),
             **asdict(result)} for case, result in runs.items()]
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def _show(title: str, blocks: list[str]) -> None:
    if blocks:
        print("", title, *blocks, sep="\n")


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser("tools/run bench", description=__doc__)
    parser.add_argument("--reuse", action="store_true",
                        help="keep earlier results of unchanged modules")
    parser.add_argument("--misses", action="store_true",
                        help="list every case that misses a target")
    parser.add_argument("--manual", action="store_true",
                        help=f"put the results into {manual.PAGE}")
    args = parser.parse_args(argv)
    part = parts.chosen().name if parts.given() else ""
    if args.manual and (part or os.environ.get("ONLY")):
        raise Error("--manual needs the whole benchmark: unset PART and ONLY")

    cases = _selected(part)
    arm_text = None
    if not part and _wanted(targets.ARM_CASE):
        progress("Compiling the driver for ARM")
        arm_text = size.on_arm(size.LARGEST).text
    runs = run.measure(cases, args.reuse)
    verdicts = list(targets.judge(runs, arm_text))
    for name in dict.fromkeys(case.part for case in cases):
        _show(name.upper(), tables.of_part(runs, name))
    _show("Size of the request (GD25Q256D)", tables.of_sizes(runs))
    _show("DC and DTR (reading 1M on 4 lines)", tables.of_clocks(runs))
    _show("Targets", targets.table(verdicts))
    for verdict in verdicts * args.misses:
        _show(f"Missed: {verdict.text}", [
            f"  {value:.3f} {name}" for name, value in verdict.misses.items()])
    print(f"\nTimes are simulated. {manual.PAGE} explains the columns.")
    if runs:
        print(f"Every measurement is in {_save(runs)}")

    failed = [f"  {case.name}: {result.error}" for case, result in runs.items()
              if result.error and case.driver != "stock"]
    if failed:
        raise Error("\n".join(["the driver failed in these cases:", *failed]))
    if args.manual:
        manual.update(runs, verdicts)
    return 0
