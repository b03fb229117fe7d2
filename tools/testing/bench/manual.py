# SPDX-License-Identifier: GPL-2.0
"""Putting the results into the manual."""

import re

from gx25.base import CHECKOUT, Error, replace
from . import chart
from .case import Runs

PAGE = "Documentation/performance.rst"
CHART = "Documentation/performance.svg"
MARK = ".. bench: summary"


def update(runs: Runs, summary: str) -> None:
    """Replace the table that follows the mark, and draw the chart."""
    text = (CHECKOUT / PAGE).read_text()
    found = re.search(rf"^{re.escape(MARK)}\n\n((?:.+\n)+)", text,
                      re.MULTILINE)
    if not found:
        raise Error(f"{PAGE} has no table after '{MARK}'")
    replace(CHECKOUT / CHART, chart.svg(runs).encode())
    replace(CHECKOUT / PAGE, (text[:found.start(1)] + summary + "\n"
                              + text[found.end(1):]).encode())
