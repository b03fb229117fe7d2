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
from gx25.base import Error, JOBS, digest, progress, update, workdir
from .case import Case, Measurement, Runs

PACKAGE = Path(__file__).parent


def _boot(built: modules.Modules, cases: list[Case]) -> list[Measurement]:
    job = guest.Job([sys.executable, "-S", "-m", "bench.guest",
                     f"{guest.SHARE}/cases", f"{guest.SHARE}/measurements"],
                    {"PYTHONPATH": guest.SHARE}, timeout=1800,
                    cmdline=["loglevel=5"])
    with guest.shared_directory(built) as share:
        shutil.copytree(PACKAGE, share / "bench")
        (share / "cases").write_text(json.dumps(list(map(asdict, cases))))
        outcome = guest.boot(built, job, share)
        if outcome.problem:
            raise Error(f"{cases[0].part} ({cases[0].variant}): "
                        f"{outcome.problem}\n{outcome.evidence}")
        return [Measurement(**fields) for fields in
                json.loads((share / "measurements").read_text())]


def _measure(built: modules.Modules, cases: list[Case], reuse: bool) -> Runs:
    code = [path.read_bytes() for path in
            (PACKAGE / "case.py", *sorted(PACKAGE.glob("guest/*.py")))]
    kept = workdir() / "bench" / digest(built.kernel.path, built.files, code)
    paths = {case: kept / digest(case) for case in cases}
    runs = {case: Measurement(**json.loads(path.read_text()))
            for case, path in paths.items() if reuse and path.exists()}
    missing = [case for case in cases if case not in runs]
    if missing:
        runs.update(zip(missing, _boot(built, missing), strict=True))
        for case in missing:
            update(paths[case], json.dumps(asdict(runs[case])).encode())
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
