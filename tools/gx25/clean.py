# SPDX-License-Identifier: GPL-2.0
"""make clean"""

import shutil

from .base import cache, progress


def main(argv: list[str]) -> int:
    progress(f"Deleting {cache()}")
    shutil.rmtree(cache())
    return 0
