# SPDX-License-Identifier: GPL-2.0
"""make coverage"""

from .. import coverage
from ..results import Task, run_tasks


def main(argv: list[str]) -> int:
    return run_tasks([Task("coverage", coverage.measure)])
