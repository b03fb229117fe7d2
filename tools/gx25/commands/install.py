# SPDX-License-Identifier: GPL-2.0
"""make install KDIR=tree"""

from .. import install


def main(argv: list[str]) -> int:
    tree = install.kdir()
    if install.install(tree):
        print(f"gx25 is now in {tree}. CONFIG_MTD_SPI_NOR_GX25 turns it on, "
              "and defaults to y.")
    else:
        print(f"gx25 is up to date in {tree}.")
    return 0
