# SPDX-License-Identifier: GPL-2.0
"""The size of each tier of the driver on 32-bit ARM, at -O2."""

import argparse
import re
from dataclasses import dataclass, replace

from gx25 import source
from gx25.base import Error, run
from gx25.modules import DRIVER, SPI_NOR
from .runner import patched

# As on a board: -O2, the ARM instruction set, and no tests or debug checks.
SPEC = replace(patched.ARM, name="arm-size")
SETTINGS = ("CONFIG_CC_OPTIMIZE_FOR_PERFORMANCE=y",
            "CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST=n",
            "CONFIG_DEBUG_ATOMIC_SLEEP=n")

MANAGED_IO = "CONFIG_MTD_SPI_NOR_GX25_MANAGED_IO"
ERASE_SUSPEND = "CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND"
LARGEST = "managed with erase suspend"
TIERS = {
    "vendor": (f"{MANAGED_IO}=n",),
    "managed": (f"{MANAGED_IO}=y",),
    LARGEST: (f"{MANAGED_IO}=y", f"{ERASE_SUSPEND}=y"),
}


@dataclass(frozen=True)
class Size:
    """In bytes. The total has tables, strings, data and bss too."""
    text: int
    total: int


def on_arm(tier: str) -> Size:
    """Measure the objects of gx25/ that a tier links into the kernel."""
    with patched.tree(source.select()) as tree:
        kernel = tree.configure(SPEC, *SETTINGS, *TIERS[tier])
        kernel.make(f"{SPI_NOR}/")
        # The directory may also hold the objects of another tier.
        members = run([f"{SPEC.cross_compile}ar", "t",
                       f"{SPI_NOR}/built-in.a"], kernel.path).split()
        ours = [name for name in members if name.startswith(f"{DRIVER}/")]
        if not ours:
            raise Error(f"the {tier} tier links nothing from {DRIVER}")
        size = f"{SPEC.cross_compile}size"
        sections = run([size, "-A", *ours], kernel.path)
        totals = run([size, "--totals", *ours], kernel.path).splitlines()[-1]
    text = re.findall(r"^(?!\.ARM)\S*\.text\S* +(\d+)", sections, re.MULTILINE)
    return Size(sum(map(int, text)), int(totals.split()[3]))


def main(argv: list[str]) -> int:
    argparse.ArgumentParser("tools/run size",
                            description=__doc__).parse_args(argv)
    sizes = {tier: on_arm(tier) for tier in TIERS}
    print(f"{'Bytes':28}{'.text':>8}{'total':>8}")
    for tier, size in sizes.items():
        print(f"{tier:28}{size.text:8}{size.total:8}")
    print(f"Linux {source.select().version}, with debugfs;",
          run([SPEC.cc, "--version"]).splitlines()[0])
    return 0
