# SPDX-License-Identifier: GPL-2.0
"""KUnit cases of the lock that need more time, or a variant of their own."""

from functools import partial
from typing import Iterator

from gx25 import modules
from testing.runner import kunit
from testing.runner.results import Results, Task

LONG = "gx25_kunit.lock_rounds=3"


def _run(variant: str, suite: str) -> Results:
    return kunit.run(modules.for_uml(variant, tests=True), f"gx25_{suite}",
                     timeout=3600, cmdline=[LONG])


def slow_tasks() -> Iterator[Task]:
    yield Task("kunit/boot-lock/64k-unlock",
               partial(_run, "64k-unlock", "boot_lock"))


def matrix_tasks() -> Iterator[Task]:
    for variant in "4k", "64k-vendor":
        yield Task(f"kunit/lock-model/{variant}",
                   partial(_run, variant, "model"))
    yield Task("kunit/lock-faults/64k", partial(_run, "64k", "lock_faults"))
