# SPDX-License-Identifier: GPL-2.0
"""KUnit: as modules, under the sanitizers, and built in through kunit.py."""

import sys
from functools import partial
from typing import Iterator, Sequence

from gx25 import kernel, modules, source
from gx25.base import JOBS, attempt, locked, progress, tail, workdir
from testing import coverage
from testing.runner import ktap, kunit, scripts
from testing.runner.results import Results, Task


def _kunit(variant: str, glob: str, spec: kernel.Spec = kernel.UML,
           time_travel: bool = True, cmdline: Sequence[str] = ()) -> Results:
    built = modules.for_uml(variant, tests=glob.startswith("gx25"), spec=spec)
    return kunit.run(built, glob, time_travel, cmdline=cmdline)


def _kunit_py() -> Results:
    """Go the way of a kernel developer: make install, Kconfig, kunit.py."""
    tree = source.installed(source.select())
    build = workdir() / f"kunit-py-{tree.path.name}"
    progress(f"Building Linux {tree.version} with kunit.py")
    with locked(build):
        (build / "test.log").unlink(missing_ok=True)
        done = attempt(
            [sys.executable, "tools/testing/kunit/kunit.py", "run",
             f"--kunitconfig={modules.DRIVER_TESTS}", f"--build_dir={build}",
             f"--jobs={JOBS}", "--timeout=900",
             "--kernel_args=time-travel=inf-cpu"], cwd=tree.path)
        log = build / "test.log"
        results = ktap.parse(log.read_text(errors="replace")
                             if log.exists() else done.stdout)
    return results.check("kunit.py", not done.returncode, tail(done.stdout))


def _driver(*variants: str) -> Iterator[Task]:
    for variant in variants:
        yield Task(f"kunit/driver/{variant}",
                   partial(_kunit, variant, "gx25_*"))


def tasks() -> Iterator[Task]:
    yield from _driver("64k", "4k-suspend")
    yield Task("kunit/emulator", partial(_kunit, "64k", "spi_nor_emu_*"))


def slow_tasks() -> Iterator[Task]:
    yield from _driver("64k-vendor")


def matrix_tasks() -> Iterator[Task]:
    for variant in "4k", "64k-suspend":
        yield Task(f"sanitize/driver/{variant}", partial(
            _kunit, variant, "gx25_*", kernel.SANITIZE,
            cmdline=[kunit.SAMPLED]))
        yield Task(f"sanitize/real-time/{variant}", partial(
            _kunit, variant, "gx25_concurrency*", kernel.SANITIZE, False))
        yield Task(f"sanitize/rebind/{variant}",
                   partial(scripts.run, "rebind", variant, kernel.SANITIZE))
    yield Task("sanitize/emulator", partial(
        _kunit, "64k-suspend", "spi_nor_emu_*", kernel.SANITIZE))
    yield Task("coverage", coverage.measure)
    yield Task("kunit/built-in", _kunit_py)
