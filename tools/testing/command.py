# SPDX-License-Identifier: GPL-2.0
"""make test and make test-all"""

import argparse
import os

from gx25 import kernel, packages, source, versions
from gx25.base import progress
from . import suites
from .runner.results import run_tasks, selected


def test(argv: list[str]) -> int:
    """Run the tests of make test, or the slower ones that CI adds."""
    parser = argparse.ArgumentParser("tools/run test",
                                     description=test.__doc__)
    parser.add_argument("--slow", action="store_true")
    args = parser.parse_args(argv)
    tasks = selected(suites.discover("slow_tasks" if args.slow else "tasks"),
                     suites.discover(*suites.KINDS))
    # If these fail, once is enough to hear about it.
    linux = source.select()
    if not os.environ.get("ONLY"):
        kernel.build(linux)
    return run_tasks(tasks)


def test_all(argv: list[str]) -> int:
    """Run every test, on each of Debian's kernels or on the one named."""
    packages.require("@guest", "@test")
    if os.environ.get("KVER") or os.environ.get("KSRC"):
        chosen = [source.select().version]
    else:
        chosen = [version for version in versions.tested()
                  if versions.packaged(version) != "none"]
    failed = []
    for version in chosen:
        progress(f"Testing on Linux {version}")
        os.environ["KVER"] = version
        source.select.cache_clear()
        if run_tasks(selected(suites.discover(*suites.KINDS))):
            failed.append(version)
    if failed:
        print(f"Tests failed on Linux {' and '.join(failed)}")
    return int(bool(failed))
