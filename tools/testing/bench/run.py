# SPDX-License-Identifier: GPL-2.0
"""Running cases in guests: one boot for each part and variant."""

import json
import shutil
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict
from pathlib import Path
from typing import Iterable

from gx25 import guest, modules
from gx25.base import Error, JOBS, digest, locked, progress, update, workdir
from gx25.kernel import Kernel
from .case import Case, Measurement, Runs

PACKAGE = Path(__file__).parent
WAKEUP_SOURCES = sorted((PACKAGE / "wakeup").iterdir())


def _wakeup_module(kernel: Kernel) -> bytes:
    stage = workdir() / kernel.path.name / "wakeup"
    with locked(stage):
        for path in WAKEUP_SOURCES:
            update(stage / path.name, path.read_bytes())
        kernel.make(f"M={stage}", "modules")
        return (stage / "wakeup-latency.ko").read_bytes()


def _boot(built: modules.Modules, cases: list[Case]) -> Runs:
    job = guest.Job([sys.executable, "-S", "-m", "bench.guest", guest.SHARE],
                    {"PYTHONPATH": guest.SHARE}, timeout=600 + 20 * len(cases),
                    cmdline=["loglevel=5"])
    with guest.shared_directory(built) as share:
        shutil.copytree(PACKAGE, share / "bench")
        if any(case.board.wakeup_us for case in cases):
            update(share / "wakeup-latency.ko", _wakeup_module(built.kernel))
        (share / "cases").write_text(json.dumps(list(map(asdict, cases))))
        outcome = guest.boot(built, job, share)
        if outcome.problem:
            raise Error(f"{cases[0].part} ({cases[0].variant}): "
                        f"{outcome.problem}\n{outcome.evidence}")
        lines = (share / "measurements").read_text().splitlines()
    return dict(zip(cases, map(_parse, lines), strict=True))


def _parse(text: str) -> list[Measurement]:
    return [Measurement(**fields) for fields in json.loads(text)]


def _measure(built: modules.Modules, cases: list[Case], reuse: bool) -> Runs:
    code = [path.read_bytes() for path in (
        PACKAGE / "case.py", *sorted(PACKAGE.glob("guest/*.py")),
        *WAKEUP_SOURCES)]
    kept = workdir() / "bench" / digest(built.kernel.path, built.files, code)
    paths = {case: kept / digest(case) for case in cases}
    runs = {case: _parse(path.read_text())
            for case, path in paths.items() if reuse and path.exists()}
    missing = [case for case in cases if case not in runs]
    if missing:
        runs.update(_boot(built, missing))
        for case in missing:
            update(paths[case],
                   json.dumps(list(map(asdict, runs[case]))).encode())
    return runs


def measure(cases: Iterable[Case], reuse: bool = False) -> Runs:
    """Run cases. With reuse, skip those that the same code has run before."""
    cases = list(cases)
    boots = defaultdict(list)
    for case in cases:
        boots[case.variant, case.part].append(case)
    built = {variant: modules.for_uml(variant)
             for variant in sorted({case.variant for case in cases})}
    runs: Runs = {}
    pool = ThreadPoolExecutor(JOBS)
    try:
        # Large parts take longest, so they go first.
        futures = [pool.submit(_measure, built[variant], group, reuse)
                   for (variant, _), group in reversed(boots.items())]
        for future in as_completed(futures):
            runs.update(future.result())
            last = next(iter(future.result()))
            progress(f"Measured {last.part} ({last.variant}): "
                     f"{len(runs)} of {len(cases)} cases")
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        guest.kill_all()
    return {case: runs[case] for case in cases}
