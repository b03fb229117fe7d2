# SPDX-License-Identifier: GPL-2.0
"""The recipes of Documentation/updates.rst, with the real programs."""

import re
import textwrap
from functools import partial
from pathlib import Path
from typing import Iterator, Sequence

from gx25 import guest, modules, packages
from gx25.base import CHECKOUT, Error, TESTING, run, update
from testing.runner import ktap, updaters
from testing.runner.results import Results, Task

PAGE = "Documentation/updates.rst"
# The guest's name for each code block, and a text that only that block has.
RECIPES = {
    "mtdparts": "mtdparts=",
    "declare": "setenv bootargs",
    "self-update": "sf update",
    "fw_env.config": "/dev/mtd4  0",
    "fw_env.yaml": "disablelock",
    "sw-description": "software =",
    "relock.sh": "preinst ]",
    "swupdate-command": "swupdate -b",
    "system.conf": "[system]",
    "manifest.raucm": "[update]",
    "hook.sh": "slot-pre-install",
    "openwrt.dtsi": "linux,boot-lock",
}
# Parts that U-Boot knows, whose status registers are written in other ways.
OTHER_PARTS = ("gd25q128e", "gd25lq128e", "gd25q256d")


def _write_recipes(directory: Path) -> None:
    blocks = re.findall(r"^\.\. code-block::.*\n((?: .*\n|\n)+)",
                        (CHECKOUT / PAGE).read_text(), re.MULTILINE)
    for name, text in RECIPES.items():
        found = [block for block in blocks if text in block]
        if len(found) != 1:
            raise Error(f"{len(found)} examples in {PAGE} have '{text}'")
        update(directory / name,
               textwrap.dedent(found[0]).strip().encode() + b"\n")


def _run(script: str, variant: str, parts: Sequence[str] = ("gd25q64e",),
         points: int = 0, builds: str = "unlock-all") -> Results:
    """Each update meets "points" resets, and as many power cuts."""
    packages.require("openssl", "squashfs-tools")
    settings = {"DEBIAN_ROOT": str(updaters.root()),
                "U_BOOT_BUILDS": str(updaters.u_boot()),
                "POINTS": str(points), "BUILDS": builds}
    built = modules.for_uml(variant)
    with guest.shared_directory(built) as share:
        _write_recipes(share / "recipes")
        # RAUC keeps a bundle's loop device open for writing as it mounts it.
        cmdline = ["loglevel=3", "bdev_allow_write_mounted=1"]
        outcome = guest.boot(built, guest.Job(
            [guest.script(f"updates/{script}.sh"), *parts], settings,
            timeout=3600, cmdline=cmdline), share)
    return ktap.parse(outcome.console).check_guest(outcome)


def _openwrt(layout: str, variant: str) -> Results:
    packages.require("device-tree-compiler")
    built = modules.for_uml(variant)
    with guest.shared_directory(built) as share:
        _write_recipes(share / "recipes")
        run(["dtc", "-i", share / "recipes", "-o", share / "board.dtb",
             TESTING / f"device-tree/openwrt/{layout}.dts"])
        outcome = guest.boot(built, guest.Job(
            [guest.script("updates/openwrt.sh")],
            cmdline=["loglevel=5", f"dtb={share}/board.dtb"]), share)
    return ktap.parse(outcome.console).check_guest(outcome)


def slow_tasks() -> Iterator[Task]:
    for script in "u-boot", "fw-setenv", "swupdate", "rauc":
        yield Task(f"updates/{script}", partial(_run, script, "64k", points=2))
    # OpenWrt's ath79 has MTD_SPI_NOR_SWP_DISABLE.
    for layout, variant in (("ath79", "64k-unlock"), ("ramips", "64k"),
                            ("whole-chip", "64k")):
        yield Task(f"updates/openwrt/{layout}",
                   partial(_openwrt, layout, variant))


def matrix_tasks() -> Iterator[Task]:
    for script in "u-boot", "swupdate", "rauc":
        yield Task(f"updates-all/{script}/other-parts",
                   partial(_run, script, "64k", OTHER_PARTS, points=2))
        yield Task(f"updates-all/{script}/4k",
                   partial(_run, script, "4k", points=2))
        # No cuts: the core polls a dead chip 11 million times for each block.
        yield Task(f"updates-all/{script}/64k-vendor",
                   partial(_run, script, "64k-vendor"))
    for script in "swupdate", "rauc":
        yield Task(f"updates-all/{script}/many-cuts", partial(
            _run, script, "64k", points=6, builds="unlock-all keep-locks"))
