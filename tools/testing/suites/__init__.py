# SPDX-License-Identifier: GPL-2.0
"""The tests.

Each module here may have tasks(), which make test runs, slow_tasks(), which CI
adds, and matrix_tasks(), which make test-all adds. Listing tasks must cost
nothing: they build what they need when they run.
"""

import importlib
import pkgutil
from typing import Iterator

from testing.runner.results import Task

KINDS = ("tasks", "slow_tasks", "matrix_tasks")


def discover(*functions: str) -> Iterator[Task]:
    for function in functions:
        for found in pkgutil.iter_modules(__path__):
            module = importlib.import_module(f"{__name__}.{found.name}")
            yield from getattr(module, function, list)()
