# SPDX-License-Identifier: GPL-2.0
"""make uninstall KDIR=tree"""

from .. import install, overlay


def main(argv: list[str]) -> int:
    tree = install.kdir()
    if install.uninstall(tree):
        print(f"{tree} is as it was before make install.")
    else:
        overlay.supported_version(tree)
        print(f"make install has put nothing in {tree}; it is left untouched.")
    return 0
