# SPDX-License-Identifier: GPL-2.0
"""Putting the results into the manual."""

import re
import textwrap

from gx25 import parts
from gx25.base import CHECKOUT, Error, replace
from . import tables, targets
from .case import Runs

PAGE = "Documentation/performance.rst"


def update(runs: Runs, verdicts: list[targets.Verdict]) -> None:
    """Replace the literal block after each ".. bench: NAME" comment."""
    text = (CHECKOUT / PAGE).read_text()
    shown = re.findall(r"^\.\. bench: (\w+)$", text, re.MULTILINE)
    sections = {
        "targets": targets.table(verdicts),
        "sizes": tables.of_sizes(runs),
        "clocks": tables.of_clocks(runs),
        **{part.name: tables.of_part(runs, part.name)
           for part in parts.supported() if part.name in shown}}
    for name, blocks in sections.items():
        found = re.search(rf"^\.\. bench: {name}\n\n::\n\n((?: .*\n)+)", text,
                          re.MULTILINE)
        if not found:
            raise Error(f"{PAGE} has no block after '.. bench: {name}'")
        text = text[:found.start(1)] + textwrap.indent(
            "\n".join(blocks), "  ") + "\n" + text[found.end(1):]
    replace(CHECKOUT / PAGE, text.encode())
