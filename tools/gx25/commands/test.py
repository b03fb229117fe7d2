# SPDX-License-Identifier: GPL-2.0
"""Run the tests: those of make test, or the slower ones that CI adds."""

import argparse

from .. import kernel, source, suites
from ..results import run_tasks, selected


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser("tools/run test", description=__doc__)
    parser.add_argument("--slow", action="store_true")
    args = parser.parse_args(argv)
    tasks = selected(suites.discover("slow_tasks" if args.slow else "tasks"))
    # If this fails, once is enough to hear about it.
    kernel.build(source.select())
    return run_tasks(tasks)
