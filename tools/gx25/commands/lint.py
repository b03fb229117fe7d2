# SPDX-License-Identifier: GPL-2.0
"""make lint"""

from ..results import run_tasks, selected
from ..suites import lint


def main(argv: list[str]) -> int:
    return run_tasks(selected(lint.tasks()))
