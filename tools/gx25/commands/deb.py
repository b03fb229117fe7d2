# SPDX-License-Identifier: GPL-2.0
"""make deb"""

from ..base import CHECKOUT
from ..dist import deb


def main(argv: list[str]) -> int:
    package = deb.build(CHECKOUT / "build")
    print(f"Install the package with: apt install {package}")
    return 0
