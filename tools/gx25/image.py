# SPDX-License-Identifier: GPL-2.0
"""The IMAGE file of make shell: raw flash bytes."""

import os
import tempfile
from pathlib import Path
from typing import Optional

from . import parts
from .base import Error, cache, progress, replace


class Image:
    def __init__(self, name: str, part: str) -> None:
        """Load the file, refusing one that could not be written back."""
        # Through any symbolic link, so that the link survives.
        self.path = Path(name).expanduser().resolve()
        self.size = parts.SIZES[part]
        if not self.path.parent.is_dir():
            raise Error(f"IMAGE={name}: there is no directory "
                        f"{self.path.parent}")
        if self.path.exists():
            if not self.path.is_file():
                raise Error(f"IMAGE={name} is not a regular file")
            size = self.path.stat().st_size
            if size > self.size:
                raise Error(f"IMAGE={name} is too large: it has {size} bytes, "
                            f"and a {part} holds {self.size}")
        for path in self.path, self.path.parent:
            if path.exists() and not os.access(path, os.W_OK):
                raise Error(f"IMAGE={name} could not be written back: "
                            f"{path} is read-only. Work on a copy.")
        self.loaded = self._read()
        if self.loaded is None:
            progress(f"{name} does not exist: the chip starts erased, and "
                     "is saved there at exit")

    def _read(self) -> Optional[bytes]:
        return self.path.read_bytes() if self.path.exists() else None

    def padded(self) -> bytes:
        return (self.loaded or b"").ljust(self.size, b"\xff")

    def save(self, data: bytes) -> None:
        """Write the chip back or, failing that, keep it somewhere else."""
        if len(data) != self.size:
            raise Error(f"the guest gave {len(data)} bytes for a chip of "
                        f"{self.size}; {self.path} is unchanged")
        try:
            if self._read() != self.loaded:
                raise Error("something else changed it meanwhile")
            if data != self.loaded:
                replace(self.path, data)
        except (Error, OSError) as error:
            with tempfile.NamedTemporaryFile(prefix="image-", dir=cache(),
                                             delete=False) as rescue:
                rescue.write(data)
            raise Error(f"{self.path} was not written: {error}. The chip's "
                        f"contents are in {rescue.name}") from error
        progress(f"Saved the chip in {self.path}")
