# SPDX-License-Identifier: GPL-2.0
"""Counting the cases as they are written.

The total of make test counts runs: a case once for each chip and variant.
"""

import re
from pathlib import Path
from typing import Iterable

from gx25.base import CHECKOUT, TESTING

KUNIT = r"^\s*KUNIT_CASE\w*\((\w+)"
# The function in a line such as: for_each "$FAMILIES" rebind
GUEST = r'^[^#\n]*?\b(?:run|for_each "[^"]*") (\w+)'
HOST = r"^    def (test_\w+)"


def _count(pattern: str, paths: Iterable[Path]) -> int:
    return sum(len(set(re.findall(pattern, path.read_text(), re.MULTILINE)))
               for path in paths)


def main(argv: list[str]) -> int:
    counts = {
        "KUnit": _count(KUNIT, CHECKOUT.glob("drivers/**/*.c")),
        "guest scripts": _count(GUEST, TESTING.glob("guest/*/*.sh")),
        "host commands": _count(HOST, TESTING.glob("host/test_*.py")),
    }
    for kind, count in counts.items():
        print(f"{count:5} {kind}")
    print(f"{sum(counts.values()):5} written cases")
    return 0
