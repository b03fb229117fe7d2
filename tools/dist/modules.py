# SPDX-License-Identifier: GPL-2.0
"""make modules KDIR=headers"""

import os
import subprocess

from gx25 import packages
from gx25.base import CHECKOUT
from . import deb


def main(argv: list[str]) -> int:
    packages.require("gcc", "xz-utils")
    return subprocess.call([CHECKOUT / deb.BUILD_SCRIPT,
                            os.environ.get("KDIR", ""),
                            CHECKOUT / "build/modules"])
