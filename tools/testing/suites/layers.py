# SPDX-License-Identifier: GPL-2.0
"""Which object file uses which, read from their symbols."""

import graphlib
from functools import partial
from pathlib import Path
from typing import Iterator

from gx25 import modules
from gx25.base import run
from gx25.modules import DRIVER, EMULATOR, SPI_NOR
from testing.runner.results import Results, Task

# The driver's directories, from the bottom up. The top one is the seam.
LAYERS = ("parts", "chip", "io", ".")

# For each object, the symbols that it takes from each of the others.
Uses = dict[Path, dict[Path, set[str]]]


def _symbols(path: Path, *options: str) -> list[str]:
    return run(["nm", "--extern-only", "--format=just-symbols", *options,
                path]).split()


def read_uses(listing: Path, top: Path) -> Uses:
    """Look at those objects of a module's .mod file that are below top."""
    paths = [listing.parent / name for name in listing.read_text().split()]
    objects = [path.relative_to(top) for path in paths
               if path.is_relative_to(top)]
    owners = {symbol: name for name in objects
              for symbol in _symbols(top / name, "--defined-only")}
    uses: Uses = {name: {} for name in objects}
    for name in objects:
        for symbol in _symbols(top / name, "--undefined-only"):
            if symbol in owners:
                uses[name].setdefault(owners[symbol], set()).add(symbol)
    return uses


def _describe(uses: Uses, user: Path, owner: Path) -> str:
    return f"{user} uses {', '.join(sorted(uses[user][owner]))} of {owner}"


def _no_cycle(uses: Uses) -> Results:
    results = Results().check("the objects use each other", any(uses.values()))
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1]
        return results.check("no cycle", False, "\n".join(
            _describe(uses, user, owner)
            for owner, user in zip(cycle, cycle[1:])))
    return results.check("no cycle", True)


def check_layers(uses: Uses) -> Results:
    height = {name: LAYERS.index(str(name.parent)) for name in uses}
    upward = [_describe(uses, user, owner) for user in uses
              for owner in uses[user] if height[owner] > height[user]]
    return _no_cycle(uses).check("calls go only downward", not upward,
                                 "\n".join(upward))


def _driver(variant: str) -> Results:
    stage = modules.for_uml(variant).stage
    uses = read_uses(stage / SPI_NOR / "spi-nor.mod", stage / DRIVER)
    managed = any(name.parent.name == "io" for name in uses)
    return check_layers(uses).check(
        "io/ is linked only with managed I/O",
        managed == modules.VARIANTS[variant].managed_io)


def _emulator() -> Results:
    top = modules.for_uml("64k").stage.parent / "emulator" / EMULATOR
    return _no_cycle(read_uses(top / "spi-nor-emu.mod", top))


def tasks() -> Iterator[Task]:
    for variant in "4k-suspend", "64k-vendor":
        yield Task(f"layers/driver/{variant}", partial(_driver, variant))
    yield Task("layers/emulator", _emulator)
