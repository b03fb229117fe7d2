# SPDX-License-Identifier: GPL-2.0
"""The IMAGE file of make shell: raw flash bytes."""

import os
import tempfile
from pathlib import Path
from typing import Optional

from . import parts
from .base import Error, cache, progress, replace, warn


def _rescue(data: bytes) -> str:
    with tempfile.NamedTemporaryFile(prefix="image-", dir=cache(),
                                     delete=False) as file:
        file.write(data)
    return file.name


class Image:
    def __init__(self, name: str, part: parts.Part) -> None:
        """Load the file, refusing one that could not be written back."""
        # Through any symbolic link, so that the link survives.
        self.path = Path(name).expanduser().resolve()
        self.size = part.size
        if not self.path.parent.is_dir():
            raise Error(f"IMAGE={name}: there is no directory "
                        f"{self.path.parent}")
        if self.path.exists():
            if not self.path.is_file():
                raise Error(f"IMAGE={name} is not a regular file")
            size = self.path.stat().st_size
            if size > self.size:
                raise Error(f"IMAGE={name} is too large: it has {size} bytes, "
                            f"and a {part.name} holds {self.size}")
        for path in self.path, self.path.parent:
            if path.exists() and not os.access(path, os.W_OK):
                raise Error(f"IMAGE={name} could not be written back: "
                            f"{path} is read-only. Work on a copy.")
        self.loaded = self._read()
        if self.loaded is None:
            progress(f"{name} does not exist: the chip starts erased, and "
                     "is saved there at exit")
        elif not parts.given():
            self._warn_of_other_parts(part, len(self.loaded))

    def _warn_of_other_parts(self, part: parts.Part, size: int) -> None:
        fitting = [other.name for other in parts.supported()
                   if other.size == size != part.size]
        if fitting:
            warn(f"warning: {self.path} has {parts.size_text(size)}, the size "
                 f"of {' and '.join(fitting)}. Did you mean "
                 f"PART={fitting[0]}? If you change this {part.name}, the "
                 f"file grows to {parts.size_text(part.size)}.")

    def _read(self) -> Optional[bytes]:
        return self.path.read_bytes() if self.path.exists() else None

    def padded(self) -> bytes:
        return (self.loaded or b"").ljust(self.size, b"\xff")

    def save(self, data: bytes) -> None:
        """Write the chip back or, failing that, keep it somewhere else."""
        if len(data) != self.size:
            raise Error(f"the guest gave {len(data)} bytes for a chip of "
                        f"{self.size}; {self.path} is unchanged")
        if self.loaded is not None and data == self.padded():
            progress(f"The chip did not change, so {self.path} is unchanged")
            return
        try:
            if self._read() != self.loaded:
                raise Error("something else changed it meanwhile")
            replace(self.path, data)
        except (Error, OSError) as error:
            raise Error(f"{self.path} was not written: {error}. The chip's "
                        f"contents are in {_rescue(data)}") from error
        progress(f"Saved the chip in {self.path}")

    def leave(self, other_chip: bytes) -> None:
        """The chip that had the image is gone; another may be in its place."""
        warn("the emulator was unloaded, and with it the chip that held the "
             f"image, so {self.path} is unchanged. PART= and PARTS= set up "
             "the chip without a reload.")
        if other_chip.strip(b"\xff"):
            warn(f"the new chip's contents are in {_rescue(other_chip)}")
