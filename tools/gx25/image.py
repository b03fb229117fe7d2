# SPDX-License-Identifier: GPL-2.0
"""The files in which make shell keeps a chip from one run to the next."""

import json
import os
import re
import tempfile
from pathlib import Path
from typing import Optional, Union

from . import parts
from .base import Error, cache, progress, replace, warn

# The emulator's names for the status bits that a power cycle brings back.
STORED_STATUS = ("nv_sr1", "nv_sr2", "nv_sr3")
MAX_STATE_BYTES = 64 * parts.KIB


def _rescue(data: bytes) -> str:
    with tempfile.NamedTemporaryFile(prefix="image-", dir=cache(),
                                     delete=False) as file:
        file.write(data)
    return file.name


class KeptFile:
    def __init__(self, variable: str, limit: int, why: str) -> None:
        """Load the file, refusing one that could not be written back."""
        name = os.environ[variable]
        # Through any symbolic link, so that the link survives.
        self.path = Path(os.path.realpath(name))
        if not self.path.parent.is_dir():
            raise Error(f"{variable}={name}: there is no directory "
                        f"{self.path.parent}")
        if os.path.lexists(self.path):
            if not self.path.is_file():
                raise Error(f"{variable}={name} is not a regular file")
            size = self.path.stat().st_size
            if size > limit:
                raise Error(f"{variable}={name} is too large: it has {size} "
                            f"bytes, and {why}")
        for path in self.path, self.path.parent:
            if path.exists() and not os.access(path, os.W_OK):
                raise Error(f"{variable}={name} could not be written back: "
                            f"{path} is read-only. Work on a copy.")
        self.loaded = self._read()

    def _read(self) -> Optional[bytes]:
        return self.path.read_bytes() if self.path.exists() else None

    def _write(self, data: bytes) -> None:
        """Write the file or, failing that, keep the data somewhere else."""
        try:
            if self._read() != self.loaded:
                raise Error("something else changed it meanwhile")
            replace(self.path, data)
        except (Error, OSError) as error:
            raise Error(f"{self.path} was not written: {error}. The new "
                        f"contents are in {_rescue(data)}") from error


class State(KeptFile):
    """STATE=: what a chip keeps without power, apart from its array."""

    def __init__(self, part: parts.Part) -> None:
        super().__init__("STATE", MAX_STATE_BYTES, "no state has that many")
        self.part = part
        self.fields: dict[str, str] = {}
        # mktemp gives an empty file.
        if not self.loaded:
            progress("The chip starts with no locks and an empty OTP, which "
                     f"are saved in {self.path} at exit")
            return
        try:
            self.fields = self._parse(self.loaded)
        except (RecursionError, ValueError) as error:
            raise Error(f"STATE={self.path} is damaged, or is not from make "
                        f"shell: {error}") from error
        if self.fields["part"] != part.name:
            raise Error(f"STATE={self.path} is that of a {self.fields['part']}"
                        f", not a {part.name}; give PART=, or another file")

    @staticmethod
    def _parse(data: bytes) -> dict[str, str]:
        fields = json.loads(data)
        forms = {"part": r"\w+", "otp": r"([0-9a-f]{2})*",
                 **dict.fromkeys(STORED_STATUS, r"0x[0-9a-f]{1,2}")}
        if not isinstance(fields, dict) or fields.keys() != forms.keys():
            raise ValueError(f"it must have the keys {', '.join(forms)}")
        for key, form in forms.items():
            if not isinstance(fields[key], str) or \
                    not re.fullmatch(form, fields[key], re.IGNORECASE):
                raise ValueError(f"{key} must be a string of the form {form}")
        return {key: fields[key].lower() for key in forms}

    def give(self, share: Path) -> None:
        if self.fields:
            (share / "otp").write_bytes(bytes.fromhex(self.fields["otp"]))
            (share / "stored").write_text(" ".join(
                f"{key}={self.fields[key]}" for key in STORED_STATUS))

    def save(self, saved: Path) -> None:
        state = dict(line.split() for line in
                     (saved / "state").read_text().splitlines())
        fields = {"part": self.part.name,
                  **{key: state[key] for key in STORED_STATUS},
                  "otp": (saved / "otp").read_bytes().hex()}
        if fields != self.fields:
            self._write(f"{json.dumps(fields, indent=1)}\n".encode())
            progress(f"Saved the locks and the OTP in {self.path}")


class Image(KeptFile):
    """IMAGE=: the raw bytes of the array."""

    def __init__(self, part: parts.Part) -> None:
        super().__init__("IMAGE", part.size,
                         f"a {part.name} holds {part.size}")
        self.size = part.size
        if self.loaded is None:
            progress(f"{self.path} does not exist: the chip starts erased, "
                     "and is saved there at exit")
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

    def _padded(self) -> bytes:
        return (self.loaded or b"").ljust(self.size, b"\xff")

    def give(self, share: Path) -> None:
        (share / "image").write_bytes(self._padded())

    def save(self, saved: Path) -> None:
        data = (saved / "array").read_bytes()
        if len(data) != self.size:
            raise Error(f"the guest gave {len(data)} bytes for a chip of "
                        f"{self.size}; {self.path} is unchanged")
        if self.loaded is not None and data == self._padded():
            progress(f"The chip did not change, so {self.path} is unchanged")
            return
        self._write(data)
        progress(f"Saved the chip in {self.path}")


def chosen(part: parts.Part) -> list[Union[Image, State]]:
    """Load the files that IMAGE and STATE name."""
    files: list[Union[Image, State]] = []
    if os.environ.get("IMAGE"):
        files.append(Image(part))
    if os.environ.get("STATE"):
        files.append(State(part))
    if len({file.path for file in files}) < len(files):
        raise Error("IMAGE and STATE name the same file; each needs its own")
    return files


def write_back(files: list[Union[Image, State]], share: Path) -> None:
    """Save what the guest left in share: see guest/shell.sh."""
    unchanged = " and ".join(f"{file.path} is unchanged" for file in files)
    if (share / "saved").exists():
        # One file's failure must not cost the other's contents.
        failures = []
        for file in files:
            try:
                file.save(share / "saved")
            except (Error, OSError) as error:
                failures.append(str(error))
        if failures:
            raise Error("\n".join(failures))
    elif files and (share / "replaced").exists():
        warn("the emulator was unloaded, and with it the chip, so "
             f"{unchanged}. PART=, PARTS= and EMU= set up the chip without a "
             "reload.")
        other_chip = (share / "replaced").read_bytes()
        if other_chip.strip(b"\xff"):
            warn(f"the new chip's contents are in {_rescue(other_chip)}")
    elif files:
        warn(f"the guest did not give the chip back, so {unchanged}")
