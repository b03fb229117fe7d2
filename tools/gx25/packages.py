# SPDX-License-Identifier: GPL-2.0
"""Debian packages."""

import subprocess
import threading

from .base import CHECKOUT, Error

# A package that one task is still installing would look present to another.
_installing = threading.Lock()


def require(*names: str) -> None:
    """Install the packages that are missing, or say how to and fail."""
    with _installing:
        if subprocess.call([str(CHECKOUT / "tools/need-packages"), *names]):
            raise Error("cannot go on without these packages")
