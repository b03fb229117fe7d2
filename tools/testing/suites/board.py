# SPDX-License-Identifier: GPL-2.0
"""The manual's advice for a real board: device tree and first contact."""

import re
import shutil
from pathlib import Path
from typing import Iterator

from gx25 import guest, modules, packages
from gx25.base import CHECKOUT, Error, run
from testing.runner import ktap
from testing.runner.results import Results, Task


def _run(built: modules.Modules, share: Path, name: str,
         *cmdline: str) -> Results:
    outcome = guest.boot(built, guest.Job(
        [guest.script(f"board/{name}.sh")], timeout=1200,
        cmdline=["loglevel=5", *cmdline]), share)
    return ktap.parse(outcome.console).check_guest(outcome)


def _first_contact() -> Results:
    built = modules.for_uml("4k")
    with guest.shared_directory(built) as share:
        shutil.copy(CHECKOUT / "tools/first-contact.sh", share)
        return _run(built, share, "first-contact")


def _example() -> str:
    page = (CHECKOUT / "Documentation/device-tree.rst").read_text()
    block = re.search(r"^\.\. code-block::.*\n((?: .*\n|\n)+)", page, re.M)
    if not block:
        raise Error("Documentation/device-tree.rst has no code block")
    return block[1]


def _device_tree() -> Results:
    packages.require("device-tree-compiler")
    built = modules.for_uml("64k")
    with guest.shared_directory(built) as share:
        shutil.copytree(CHECKOUT / "tools/testing/device-tree", share,
                        dirs_exist_ok=True)
        (share / "example.dtsi").write_text(_example())
        said = run(["dtc", "-o", "board.dtb", "board.dts"], share)
        built.kernel.make(f"M={share}", "modules")
        return _run(built, share, "device-tree", f"dtb={share}/board.dtb"
                    ).check("dtc gives no warning", not said, said)


def slow_tasks() -> Iterator[Task]:
    yield Task("board/first-contact", _first_contact)
    yield Task("board/device-tree", _device_tree)
