# SPDX-License-Identifier: GPL-2.0
"""Locking partitions together, as Documentation/locking.rst prints it."""

import re
import textwrap
from functools import partial
from pathlib import Path
from typing import Iterator

from gx25 import guest, modules, packages
from gx25.base import CHECKOUT, Error, TESTING, run
from testing.runner import ktap
from testing.runner.results import Results, Task

# The page's mtdparts, as a device tree gives them.
PARTITIONS = """
partitions {
    compatible = "fixed-partitions";
    #address-cells = <1>;
    #size-cells = <1>;

    partition@0 { label = "u-boot"; reg = <0x0 0x30000>; read-only; };
    partition@30000 { label = "env"; reg = <0x30000 0x10000>; };
    partition@40000 { label = "factory"; reg = <0x40000 0x10000>; read-only; };
    partition@50000 { label = "firmware"; reg = <0x50000 0x7b0000>; };
    both@0 { label = "both"; reg = <0x0 0x40000>; };
};
"""


def _block(containing: str) -> str:
    page = (CHECKOUT / "Documentation/locking.rst").read_text()
    for block in re.findall(r"^\.\. code-block::.*\n((?: .*\n|\n)+)", page,
                            re.MULTILINE):
        if containing in block:
            return textwrap.dedent(block).strip() + "\n"
    raise Error(f"no example in Documentation/locking.rst has '{containing}'")


def _device_tree(share: Path) -> str:
    packages.require("device-tree-compiler")
    (share / "example.dtsi").write_text(
        '&spi0 { flash@0 { compatible = "jedec,spi-nor"; reg = <0>;\n'
        "spi-max-frequency = <50000000>;\n"
        + PARTITIONS + "}; };")
    run(["dtc", "-i", share, "-o", share / "board.dtb",
         TESTING / "device-tree/board.dts"])
    return f"dtb={share}/board.dtb"


def _recipe(layout: str, variant: str) -> Results:
    built = modules.for_uml(variant)
    with guest.shared_directory(built) as share:
        (share / "session").write_text(_block("flash_lock /dev/mtd4"))
        if layout == "device-tree":
            option = _device_tree(share)
        else:
            option = _block("mtdparts=").strip()
        outcome = guest.boot(built, guest.Job(
            [guest.script("board/lock-recipe.sh"), layout],
            cmdline=["loglevel=5", option]), share)
    return ktap.parse(outcome.console).check_guest(outcome)


def slow_tasks() -> Iterator[Task]:
    for layout, variant in ("device-tree", "64k"), ("mtdparts", "4k"):
        yield Task(f"board/lock-recipe/{layout}",
                   partial(_recipe, layout, variant))
