# SPDX-License-Identifier: GPL-2.0
"""Reading the results of KUnit and of the guest tests from a console."""

import re

from gx25.base import tail
from .results import Results

TIMESTAMP = re.compile(r"^\[ *\d+\.\d+\] ")
RESULT = re.compile(r"( *)(ok|not ok) \d+ (?:- )?(.*?)( # SKIP\b.*)?$")
SUBTEST = re.compile(r"( *)# Subtest: (.*)")


def parse(console: str) -> Results:
    """Count the innermost tests. A suite that never ends is a failure."""
    results = Results(log=console)
    # Each unfinished suite or parameterised test, and the failures before it.
    parents: list[tuple[str, int]] = []
    since_result: list[str] = []
    for line in console.splitlines():
        line = TIMESTAMP.sub("", line)
        subtest, result = SUBTEST.match(line), RESULT.match(line)
        if subtest:
            parents.append((subtest[2], len(results.failures)))
            since_result.clear()
        elif not result:
            since_result.append(line)
        else:
            good, name = result[2] == "ok", result[3]
            if parents and parents[-1][0] == name and \
                    len(result[1]) == 4 * (len(parents) - 1):
                counts = not good and parents.pop()[1] == len(results.failures)
                parents = parents[:len(result[1]) // 4]
            else:
                counts = not (good and result[4])
                results.skipped += not counts
            if counts:
                results.check(".".join([p[0] for p in parents] + [name]), good,
                              tail("\n".join(since_result), 25))
            since_result.clear()
    if parents:
        results.check(".".join(p[0] for p in parents) + " did not finish",
                      False)
    return results
