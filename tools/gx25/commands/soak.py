# SPDX-License-Identifier: GPL-2.0
"""Cut the power under UBIFS and JFFS2 write loads."""

import argparse

from .. import soak
from ..results import run_tasks, selected


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser("tools/run soak", description=__doc__)
    parser.add_argument("--cuts", type=int, default=1000,
                        help="for each file system")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--stock", action="store_true",
                        help="with the unpatched core, for comparison")
    args = parser.parse_args(argv)
    if args.cuts < 1 or args.seed < 0:
        parser.error("--cuts must be positive, and --seed not negative")
    return run_tasks(selected(soak.tasks(args.cuts, args.seed, args.stock)))
