# SPDX-License-Identifier: GPL-2.0
"""Judging transcript.c's lines from the series against those from stock."""

import errno
import re
from dataclasses import dataclass
from typing import Optional

from testing.runner.results import Results

# A chip is named PART,ID,sfdp=MINOR,qer=N,xWIDTH, with -1 for what it lacks.
# The series is meant to change these. It must leave all others alone.
CHANGED = re.compile(
    r",(c4401[0-3]|c46015|c8601[0-3]|c84017),sfdp=\d|,c84019,sfdp=[1-9]|"
    r",qer=6,")


@dataclass(frozen=True)
class Outcome:
    result: int
    protected: range
    stored_status: str
    commands: str


# By chip, and then by step.
Transcript = dict[str, dict[str, Outcome]]


def _span(start: str, length: str) -> range:
    return range(int(start), int(start) + int(length))


def parse(text: str) -> Transcript:
    transcript: Transcript = {}
    for line in text.splitlines():
        head, _, tail = line.partition(": ")
        chip, _, step = head.partition(" ")
        result, start, length, status, commands = tail.split()
        transcript.setdefault(chip, {})[step] = Outcome(
            int(result), _span(start, length), status, commands)
    return transcript


def _within(inner: range, outer: range) -> bool:
    return not inner or outer.start <= inner.start <= inner.stop <= outer.stop


def _overlap(a: range, b: range) -> int:
    return len(range(max(a.start, b.start), min(a.stop, b.stop)))


def _is_rounded_better(step: str, stock: Outcome, ours: Outcome) -> bool:
    """Recognise the two changes that the first patch describes."""
    words = step.split()
    if words[0] not in ("lock", "unlock") or ours.result:
        return False
    asked, before = _span(*words[1:3]), _span(*words[4:6])
    after = ours.protected
    if words[0] == "lock":
        added = len(after) - len(before)
        return stock.result == -errno.EINVAL and _within(before, after) and \
            added == _overlap(after, asked) - _overlap(before, asked)
    if not _within(after, before) or _overlap(after, asked):
        return False
    return stock.result == -errno.EINVAL or len(after) > len(stock.protected)


def _is_no_worse(step: str, stock: Outcome, ours: Optional[Outcome]) -> bool:
    """What worked still does: probe, data, OTP, and each exact first lock.

    Requests from a locked state cannot be paired, as those states may differ.
    """
    words = step.split()
    if stock.result:
        return True
    if len(words) == 1:
        return ours is not None and not ours.result
    if words[0] == "lock" and words[4:] == ["0", "0"] and \
            stock.protected == _span(*words[1:3]):
        return ours is not None and not ours.result and \
            ours.protected == stock.protected
    return True


def losses(before: Transcript, after: Transcript) -> list[str]:
    return [f"{chip} {step}" for chip, steps in before.items()
            for step, outcome in steps.items()
            if not _is_no_worse(step, outcome, after[chip].get(step))]


def judge(stock: Transcript, ours: Transcript) -> Results:
    results = Results()
    same = better = 0
    for chip, steps in stock.items():
        wrong = []
        for step, theirs in steps.items():
            mine = ours[chip].get(step)
            if CHANGED.search(chip):
                if _is_no_worse(step, theirs, mine):
                    continue
            elif mine == theirs:
                same += 1
                continue
            elif mine and _is_rounded_better(step, theirs, mine):
                better += 1
                continue
            wrong.append(f"{step}\n  stock:  {theirs}\n  series: {mine}")
        results.check(chip, not wrong, "\n".join(wrong[:5]))
    results.note = (f"on the chips that the series leaves alone, {same} steps "
                    f"have stock's commands and result, and {better} requests "
                    "are rounded better")
    return results.check("most steps are the same", same > 10 * better > 0)
