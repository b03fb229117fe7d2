# SPDX-License-Identifier: GPL-2.0
"""mtdoops, which needs a module of ours to set it off."""

import shutil
from typing import Iterator

from gx25 import guest, modules
from gx25.base import TESTING
from testing.runner import ktap
from testing.runner.results import Results, Task


def _mtdoops() -> Results:
    built = modules.for_uml("64k")
    with guest.shared_directory(built) as share:
        shutil.copytree(TESTING / "oops", share / "oops")
        built.kernel.make(f"M={share}/oops", "modules")
        outcome = guest.boot(built, guest.Job(
            [guest.script("board/mtdoops.sh")], cmdline=["loglevel=5"]), share)
    return ktap.parse(outcome.console).check_guest(outcome)


def slow_tasks() -> Iterator[Task]:
    yield Task("board/mtdoops", _mtdoops)
