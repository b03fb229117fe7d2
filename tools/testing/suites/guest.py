# SPDX-License-Identifier: GPL-2.0
"""User-space tests in the guest."""

import difflib
import re
from functools import partial
from typing import Iterator

from gx25 import guest, kernel, modules, parts
from testing import soak
from testing.runner import scripts
from testing.runner.results import Results, Task

HEADINGS = ("variants", "slow variants", "matrix variants")


def _scripts(heading: str) -> Iterator[Task]:
    for script in scripts.find():
        for variant in scripts.setting(script, heading):
            yield Task(f"guest/{script.stem}/{variant}",
                       partial(scripts.run, script.stem, variant))


def _other_parts() -> list[str]:
    return [part.name for part in parts.supported()
            if part not in parts.sample()]


def _on_other_parts(name: str, variant: str) -> Results:
    return scripts.run(name, variant, kernel.UML, FAMILIES="",
                       PARTS=" ".join(_other_parts()))


def _off_is_stock() -> Results:
    results = Results()
    transcripts = []
    for variant in "off", "64k-stock":
        built = modules.for_uml(variant)
        with guest.shared_directory(built) as share:
            results.check_guest(guest.boot(built, guest.Job(
                [guest.script("transcript.sh")]), share))
            if results.failures:
                return results
            transcripts.append(
                (share / "transcript").read_text().split("@@ ")[1:])
    names = [part.name for part in parts.supported()]
    for part, off, stock in zip(names, *transcripts, strict=True):
        results.check(part, off == stock and "opcode_9f" in off, "\n".join(
            difflib.unified_diff(stock.split("\n"), off.split("\n"),
                                 "stock", "off", lineterm="")))
    return results


def _demo(part: str) -> Results:
    outcome = guest.boot(modules.for_uml("4k"),
                         guest.Job([guest.script("demo.sh"), part]))
    return Results().check(part, "The demo passed" in outcome.console
                           ).check_guest(outcome)


def tasks() -> Iterator[Task]:
    yield from _scripts("variants")
    yield Task("guest/off-is-stock", _off_is_stock)


def slow_tasks() -> Iterator[Task]:
    yield from _scripts("slow variants")
    yield Task(f"demo/{parts.DEFAULT}", partial(_demo, parts.DEFAULT))


def matrix_tasks() -> Iterator[Task]:
    yield from _scripts("matrix variants")
    for script in scripts.find():
        if re.search(r"\$\{?PARTS\b", script.read_text()):
            variant = next(variant for heading in HEADINGS
                           for variant in scripts.setting(script, heading))
            yield Task(f"guest/{script.stem}/other-parts",
                       partial(_on_other_parts, script.stem, variant))
    for part in parts.supported():
        if part.name != parts.DEFAULT:
            yield Task(f"demo/{part.name}", partial(_demo, part.name))
    yield from soak.tasks(cuts=48, seed=1)
