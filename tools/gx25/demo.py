# SPDX-License-Identifier: GPL-2.0
"""make demo [PART=]"""

from . import guest, modules, parts
from .base import Error, progress


def main(argv: list[str]) -> int:
    part = parts.chosen().name
    built = modules.for_uml("4k")
    progress("Booting")
    outcome = guest.boot(built, guest.Job(
        [guest.script("demo.sh"), part], cmdline=["quiet"], echo=True))
    if outcome.problem:
        raise Error(f"the demo failed: {outcome.problem}")
    return 0
