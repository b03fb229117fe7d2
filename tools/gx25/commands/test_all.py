# SPDX-License-Identifier: GPL-2.0
"""make test-all: every test, on each kernel or on that of KVER or KSRC."""

import os

from .. import overlay, packages, source, suites
from ..base import progress
from ..results import run_tasks, selected


def main(argv: list[str]) -> int:
    packages.require("@guest", "@test")
    chosen = os.environ.get("KVER") or os.environ.get("KSRC")
    versions = [source.select().version] if chosen else overlay.versions()
    failed = []
    for version in versions:
        progress(f"Testing on Linux {version}")
        os.environ["KVER"] = version
        source.select.cache_clear()
        if run_tasks(selected(
                task for kind in ("tasks", "slow_tasks", "matrix_tasks")
                for task in suites.discover(kind))):
            failed.append(version)
    if failed:
        print(f"Tests failed on Linux {' and '.join(failed)}")
    return int(bool(failed))
