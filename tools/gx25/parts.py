# SPDX-License-Identifier: GPL-2.0
"""The parts that the commands offer and the guest tests cover."""

import os

from .base import Error

KIB = 1024
SIZES = {
    "gt25q05d": 64 * KIB,
    "gt25q10d": 128 * KIB,
    "gt25q20d": 256 * KIB,
    "gt25q40d": 512 * KIB,
    "gt25q16b": 2048 * KIB,
    "gd25lq05c": 64 * KIB,
    "gd25lq10c": 128 * KIB,
    "gd25lq20c": 256 * KIB,
    "gd25lq40c": 512 * KIB,
    "gd25q64e": 8192 * KIB,
    "gd25q256d": 32768 * KIB,
}
DEFAULT = "gd25q256d"


def chosen() -> str:
    """Return the part that PART names."""
    name = os.environ.get("PART") or DEFAULT
    if name.lower() not in SIZES:
        raise Error(f"PART={name} is not known. The parts are:\n  "
                    + " ".join(SIZES))
    return name.lower()
