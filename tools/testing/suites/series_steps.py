# SPDX-License-Identifier: GPL-2.0
"""Each patch of the series builds, and what it says that it adds works."""

import re
import shutil
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Iterator

from dist import plan, series
from gx25 import guest, kernel, modules, source
from gx25.base import Error
from gx25.modules import Builder, DRIVER_TESTS, EMULATOR, SPI_NOR
from testing.runner import ktap
from testing.runner.results import Results, Task

STRICT = ("W=1", "KCFLAGS=-Werror")


def _under(tree: Path, *directories: str) -> dict[str, bytes]:
    return {str(path.relative_to(tree)): path.read_bytes()
            for directory in directories
            for path in sorted((tree / directory).rglob("*"))
            if path.is_file()}


def _all_options(step: plan.Step) -> dict[str, str]:
    """Turn on every option that a step's Kconfig files have."""
    text = "".join(text for path, text in step.files.items()
                   if path.endswith("/Kconfig"))
    return {symbol: {"bool": "y", "tristate": "m"}[kind] for symbol, kind
            in re.findall(r"^config (\w+)\n\t(bool|tristate)", text, re.M)}


def _build(tree: Path, step: plan.Step, options: dict[str, str]) -> Builder:
    """Build the directory that a step's group changes, as a module."""
    builder = Builder(kernel.build(source.select()))
    directory = {"driver": SPI_NOR, "emulator": EMULATOR,
                 "tests": DRIVER_TESTS}[step.group]
    sources = _under(tree, directory, "include")
    if directory == DRIVER_TESTS:
        sources = _under(tree, SPI_NOR, "include")
        complete = modules.for_uml("4k-suspend")
        builder.symvers = [builder.top / "emulator" / EMULATOR
                           / "Module.symvers",
                           complete.stage / SPI_NOR / "Module.symvers"]
    builder.build(builder.top / f"series-{step.group}", directory, sources,
                  options, *STRICT)
    return builder


def _try_out(builder: Builder, checks: list[str]) -> list[tuple[str, str]]:
    """Run a step's spi-nor on the complete emulator. Return the failures."""
    complete = modules.for_uml("64k")
    built = replace(complete, files={**complete.files, **builder.files})
    outcome = guest.boot(built, guest.Job([guest.script("series.sh"), *checks],
                                          cmdline=["loglevel=5"]))
    results = ktap.parse(outcome.console).check_guest(outcome)
    return results.check("ran", results.passed >= len(checks)).failures


def _each_step(group: str) -> Results:
    results = Results()
    linux = source.select()
    checks: list[str] = []
    steps = plan.steps(linux.version)
    # The same throughout, or everything would be compiled again.
    options = _all_options([step for step in steps if step.group == group][-1])
    with tempfile.TemporaryDirectory() as name:
        tree = Path(name)
        shutil.copytree(linux.path / SPI_NOR, tree / SPI_NOR)
        series.excerpt(linux, tree)
        for step in steps:
            series.take(step, tree)
            if step.group != group or group == "emulator" and \
                    f"{EMULATOR}/Makefile" not in step.files:
                continue
            checks = list(dict.fromkeys(checks + step.works))
            early = [symbol for symbol in options.keys() - _all_options(step)
                     if any(re.search(rf"CONFIG_{symbol}\b", text)
                            for text in step.files.values())]
            results.check(f"{step.subject}: has the options that it uses",
                          not early, " ".join(early))
            try:
                builder = _build(tree, step, options)
            except Error as error:
                results.check(f"{step.subject}: builds", False, str(error))
                continue
            results.check(f"{step.subject}: builds", not builder.warnings,
                          builder.warnings)
            if step.works:
                failures = _try_out(builder, checks)
                results.check(f"{step.subject}: works", not failures,
                              "\n".join(map("\n".join, failures)))
    return results


def matrix_tasks() -> Iterator[Task]:
    for group in "driver", "emulator", "tests":
        yield Task(f"series/steps/{group}", partial(_each_step, group))
