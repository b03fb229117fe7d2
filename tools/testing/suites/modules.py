# SPDX-License-Identifier: GPL-2.0
"""The script behind make modules and DKMS, on whichever kernel is tested."""

import tempfile
from pathlib import Path
from typing import Iterator

from dist import deb
from gx25 import guest, kernel, source
from gx25.base import CHECKOUT, attempt
from gx25.modules import Modules
from testing.runner.results import Results, Task


def _headers_without_conf(built: kernel.Kernel, path: Path) -> Path:
    """Stand in for the headers of make bindeb-pkg, which lack kconfig."""
    (path / "scripts").mkdir(parents=True)
    for entry in *built.path.iterdir(), *(built.path / "scripts").iterdir():
        name = entry.relative_to(built.path)
        if str(name) not in ("scripts", "scripts/kconfig"):
            (path / name).symlink_to(entry)
    return path


def _build_and_run() -> Results:
    built = kernel.build(source.select())
    with tempfile.TemporaryDirectory() as name:
        output = Path(name) / "modules"
        headers = _headers_without_conf(built, Path(name) / "headers")
        symbols = (headers / "Module.symvers").read_bytes()
        done = attempt([CHECKOUT / deb.BUILD_SCRIPT, headers, output],
                       env={"ARCH": "um", "KSRC": str(built.source.path)})
        files = {path.name: path.read_bytes() for path in output.glob("*.ko")}
        kept = (headers / "Module.symvers").read_bytes() == symbols
    results = Results().check("it builds", not done.returncode, done.stdout)
    results.check("the kernel keeps its Module.symvers", kept)
    if done.returncode:
        return results
    outcome = guest.boot(Modules(built, files, output, ""), guest.Job(
        [guest.script("demo.sh"), "gd25q256d"]))
    return results.check("demo", "The demo passed" in outcome.console
                         ).check_guest(outcome)


def slow_tasks() -> Iterator[Task]:
    yield Task("modules/uml", _build_and_run)
