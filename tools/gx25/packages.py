# SPDX-License-Identifier: GPL-2.0
"""Debian packages."""

import subprocess

from .base import CHECKOUT, Error


def require(*names: str) -> None:
    """Install the packages that are missing, or say how to and fail."""
    if subprocess.call([str(CHECKOUT / "tools/need-packages"), *names]):
        raise Error("cannot go on without these packages")
