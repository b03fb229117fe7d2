# SPDX-License-Identifier: GPL-2.0
"""Tasks, their results, and the one place where results are counted."""

import fnmatch
import os
import sys
import textwrap
import time
import traceback
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from typing import Callable, Iterable

from gx25 import guest
from gx25.base import Error, JOBS, tail, update, workdir


class Skipped(Exception):
    """A task cannot run on this machine, for the reason given."""


@dataclass
class Results:
    passed: int = 0
    skipped: int = 0
    # The name of each failed test, and what is known about the failure.
    failures: list[tuple[str, str]] = field(default_factory=list)
    # Saved to a file, which a failure refers to.
    log: str = ""
    # Shown whatever the result.
    note: str = ""

    def check(self, name: str, good: bool, detail: str = "") -> "Results":
        if good:
            self.passed += 1
        else:
            self.failures.append((name, detail))
        return self

    def check_guest(self, outcome: guest.Outcome) -> "Results":
        """Add a failure if the guest hung, crashed or complained."""
        self.log = outcome.console
        if outcome.problem:
            self.failures.append((outcome.problem, outcome.evidence))
        return self


@dataclass(frozen=True)
class Task:
    name: str
    run: Callable[[], Results]


def _attempt(task: Task) -> tuple[Results, float]:
    start = time.monotonic()
    try:
        results = task.run()
    except Skipped as reason:
        return Results(skipped=1, note=str(reason)), time.monotonic() - start
    except Error as error:
        results = Results().check("could not run", False, str(error))
    except Exception:
        results = Results().check("crashed", False, traceback.format_exc())
    if not results.passed and not results.failures:
        results.check("ran no test", False, tail(results.log, 20))
    return results, time.monotonic() - start


def _report(task: Task, results: Results, seconds: float) -> None:
    counts = [f"{results.passed} ok"]
    if results.failures:
        counts.append(f"{len(results.failures)} not ok")
    if results.skipped:
        counts.append(f"{results.skipped} skipped")
    verdict = "FAIL" if results.failures else \
        "PASS" if results.passed else "SKIP"
    lines = [f"{verdict} {task.name}: {', '.join(counts)} ({seconds:.0f} s)"]
    if results.note:
        lines.append(textwrap.indent(results.note.rstrip(), "  "))
    for index, (name, detail) in enumerate(results.failures):
        lines.append(f"  not ok: {name}")
        if detail and index < 10:
            lines.append(textwrap.indent(detail.rstrip(), "    | "))
    if results.log:
        path = (workdir() / "logs" / os.environ.get("KVER", "")
                / f"{task.name}.log")
        update(path, results.log.encode())
        if results.failures:
            lines.append(f"  log: {path}")
    sys.stdout.write("\n".join(lines) + "\n")
    sys.stdout.flush()


def _matching(tasks: list[Task], pattern: str) -> list[Task]:
    return [task for task in tasks if fnmatch.fnmatchcase(task.name, pattern)]


def selected(tasks: Iterable[Task], others: Iterable[Task] = ()) -> list[Task]:
    """Keep the tasks that match one of the patterns in ONLY.

    A pattern that matches none of them is looked up in the others.
    """
    tasks = list(tasks)
    patterns = os.environ.get("ONLY", "").split()
    if not patterns:
        return tasks
    others = list(others) or tasks
    chosen = {task.name: task for pattern in patterns for task
              in _matching(tasks, pattern) or _matching(others, pattern)}
    if not chosen:
        raise Error(f"ONLY={' '.join(patterns)} matches none of:\n  "
                    + "\n  ".join(task.name for task in others))
    return list(chosen.values())


def run_tasks(tasks: Iterable[Task]) -> int:
    """Run tasks on all CPUs, print the total, and return an exit status."""
    passed = failed = 0
    # One more, since a task often waits for a build or for the real clock.
    pool = ThreadPoolExecutor(JOBS + 1)
    try:
        futures = {pool.submit(_attempt, task): task for task in tasks}
        for future in as_completed(futures):
            results, seconds = future.result()
            _report(futures[future], results, seconds)
            passed += results.passed
            failed += len(results.failures)
    except BaseException:
        guest.kill_all()
        raise
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0 or not futures)
