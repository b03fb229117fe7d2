# SPDX-License-Identifier: GPL-2.0
"""Tests of our own commands: the unittest modules in tools/testing/host/."""

import re
import sys
from functools import partial
from typing import Iterator

from gx25.base import TESTING, attempt, tail
from testing.runner.results import Results, Task

HOST = TESTING / "host"


def _unittest(module: str) -> Results:
    # The path is relative, since the checkout's own may have a colon in it.
    done = attempt([sys.executable, "-m", "unittest", module], cwd=HOST,
                   env={"PYTHONPATH": "../.."})
    results = Results(log=done.stdout)
    ran = re.search(r"^Ran (\d+) test", done.stdout, re.MULTILINE)
    skipped = re.search(r"^(?:OK|FAILED) .*skipped=(\d+)", done.stdout,
                        re.MULTILINE)
    for report in done.stdout.split("=" * 70 + "\n")[1:]:
        results.check(report.partition("\n")[0], False, tail(report, 25))
    if not results.failures and (done.returncode or not ran):
        return results.check(module, False, tail(done.stdout))
    results.skipped = int(skipped[1]) if skipped else 0
    results.passed = max(0, (int(ran[1]) if ran else 0) - results.skipped
                         - len(results.failures))
    return results


def tasks() -> Iterator[Task]:
    for path in sorted(HOST.glob("test_*.py")):
        yield Task(f"host/{path.stem.removeprefix('test_')}",
                   partial(_unittest, path.stem))
