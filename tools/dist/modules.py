# SPDX-License-Identifier: GPL-2.0
"""make modules KDIR=headers"""

import os
import subprocess

from gx25 import packages
from gx25.base import CHECKOUT
from . import deb


def main(argv: list[str]) -> int:
    packages.require("gcc", "xz-utils")
    # The shell leaves a ~ after KDIR= as it is.
    headers, source = (os.path.expanduser(os.environ.get(name, ""))
                       for name in ("KDIR", "KSRC"))
    env = {**os.environ, "KSRC": source}
    return subprocess.call([CHECKOUT / deb.BUILD_SCRIPT, headers,
                            CHECKOUT / "build/modules"], env=env)
