# SPDX-License-Identifier: GPL-2.0
"""The manual's advice for a real board: device tree and first contact."""

import re
import shutil
import textwrap
from functools import partial
from pathlib import Path
from typing import Iterator, Sequence

from gx25 import guest, modules, packages, parts
from gx25.base import CHECKOUT, Error, run
from testing.runner import ktap
from testing.runner.results import Results, Task


def _code_blocks(name: str) -> list[str]:
    page = (CHECKOUT / f"Documentation/{name}.rst").read_text()
    blocks = re.findall(r"^\.\. code-block::.*\n((?: .*\n|\n)+)", page, re.M)
    if not blocks:
        raise Error(f"Documentation/{name}.rst has no code block")
    return blocks


def _run(built: modules.Modules, share: Path, name: str,
         *cmdline: str, arguments: Sequence[str] = ()) -> Results:
    outcome = guest.boot(built, guest.Job(
        [guest.script(f"board/{name}.sh"), *arguments], timeout=1200,
        cmdline=["loglevel=5", *cmdline]), share)
    return ktap.parse(outcome.console).check_guest(outcome)


def _first_contact(variant: str, name: str, *arguments: str) -> Results:
    built = modules.for_uml(variant)
    with guest.shared_directory(built) as share:
        shutil.copy(CHECKOUT / "tools/first-contact.sh", share)
        (share / "session").write_text("".join(
            textwrap.dedent(block).strip("\n") + "\n"
            for block in _code_blocks("first-contact")))
        return _run(built, share, name, arguments=arguments)


def _device_tree() -> Results:
    packages.require("device-tree-compiler")
    built = modules.for_uml("64k")
    with guest.shared_directory(built) as share:
        shutil.copytree(CHECKOUT / "tools/testing/device-tree", share,
                        dirs_exist_ok=True)
        (share / "example.dtsi").write_text(_code_blocks("device-tree")[0])
        said = run(["dtc", "-o", "board.dtb", "board.dts"], share)
        built.kernel.make(f"M={share}", "modules")
        return _run(built, share, "device-tree", f"dtb={share}/board.dtb"
                    ).check("dtc gives no warning", not said, said)


def slow_tasks() -> Iterator[Task]:
    yield Task("board/first-contact",
               partial(_first_contact, "4k", "first-contact"))
    yield Task("board/qualify/sample",
               partial(_first_contact, "64k", "qualify", "sample"))
    yield Task("board/factory", partial(_first_contact, "4k", "factory"))
    yield Task("board/device-tree", _device_tree)


def matrix_tasks() -> Iterator[Task]:
    for cases in "boards", "large":
        yield Task(f"board/qualify/{cases}",
                   partial(_first_contact, "4k", "qualify", cases))
    yield Task("board/qualify/vendor-tier",
               partial(_first_contact, "64k-vendor", "qualify", "sample"))
    for part in parts.supported():
        yield Task(f"board/qualify/part/{part.name}",
                   partial(_first_contact, "64k", "qualify", part.name))
