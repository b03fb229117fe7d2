# SPDX-License-Identifier: GPL-2.0
"""Debian packages."""

import subprocess
import threading

from .base import CHECKOUT, Error

# Hold this to look at the packages: a half-installed one would look present.
installing = threading.Lock()


def require(*names: str) -> None:
    """Install the packages that are missing, or say how to and fail."""
    with installing:
        if subprocess.call([str(CHECKOUT / "tools/need-packages"), *names]):
            raise Error("cannot go on without these packages")
