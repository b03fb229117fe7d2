# SPDX-License-Identifier: GPL-2.0
"""Power cuts under a file system: the host's side of guest/soak.py."""

import argparse
import sys
from functools import partial
from typing import Iterator

from gx25 import guest, modules
from gx25.base import update, workdir
from .runner import ktap
from .runner.results import Results, Task, run_tasks, selected

# Between them: three families, both address widths, erase suspend on and off.
RUNS = (("gd25q64e", "64k"), ("gd25q256d", "64k-suspend"),
        ("gt25q16b", "4k-suspend"), ("gt25q16b", "4k"))
# To tell a file system's own faults from ours.
STOCK_RUNS = (("gd25q64e", "64k-stock"), ("gt25q16b", "64k-stock"))


def _soak(fs: str, part: str, variant: str, cuts: int, seed: int) -> Results:
    built = modules.for_uml(variant)
    job = guest.Job(
        [guest.script("soak.sh"), sys.executable, part, fs, str(cuts),
         str(seed)], {"VARIANT": variant},
        timeout=300 + 10 * cuts, cmdline=["loglevel=5"], spins=fs == "jffs2",
        # UBI and UBIFS print one with every I/O error.
        stack_dumps_expected=True)
    with guest.shared_directory(built) as share:
        outcome = guest.boot(built, job, share)
        results = ktap.parse(outcome.console).check_guest(outcome)
        if (share / "summary").exists():
            results.note = (share / "summary").read_text()
        for image in sorted(share.glob("cut*.img")):
            kept = (workdir() / "logs/soak" / fs / part
                    / f"{variant}-seed{seed}-{image.name}")
            update(kept, image.read_bytes())
            results.note += f"the partition after a cut: {kept}\n"
    return results


def tasks(cuts: int, seed: int, stock: bool = False) -> Iterator[Task]:
    """Share at least this many cuts of each file system among the runs."""
    runs = STOCK_RUNS if stock else RUNS
    for fs in "ubifs", "jffs2":
        for index, (part, variant) in enumerate(runs):
            yield Task(f"soak/{fs}/{part}/{variant}", partial(
                _soak, fs, part, variant, -(-cuts // len(runs)), seed + index))


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "tools/run soak",
        description="Cut the power under UBIFS and JFFS2 write loads.")
    parser.add_argument("--cuts", type=int, default=1000,
                        help="for each file system")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--stock", action="store_true",
                        help="with the unpatched core, for comparison")
    args = parser.parse_args(argv)
    if args.cuts < 1 or args.seed < 0:
        parser.error("--cuts must be positive, and --seed not negative")
    return run_tasks(selected(tasks(args.cuts, args.seed, args.stock)))
