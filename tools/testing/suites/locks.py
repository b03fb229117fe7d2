# SPDX-License-Identifier: GPL-2.0
"""The long run of the lock's random steps, and its whole sweeps of faults."""

from functools import partial
from typing import Iterator

from gx25 import modules
from testing.runner import kunit
from testing.runner.results import Results, Task

LONG = "gx25_kunit.lock_rounds=3"


def _run(variant: str, suite: str) -> Results:
    return kunit.run(modules.for_uml(variant, tests=True), f"gx25_{suite}",
                     timeout=3600, cmdline=[LONG])


def matrix_tasks() -> Iterator[Task]:
    for variant in "4k", "64k-vendor":
        yield Task(f"kunit/lock-model/{variant}",
                   partial(_run, variant, "model"))
    yield Task("kunit/lock-faults/64k", partial(_run, "64k", "lock_faults"))
