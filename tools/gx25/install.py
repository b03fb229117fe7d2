# SPDX-License-Identifier: GPL-2.0
"""Adding the extension to a kernel tree, and taking it out.

The tree keeps a record of what was there before. It is written first and
deleted last, so that an interrupted run can be repeated or undone.
"""

import base64
import contextlib
import hashlib
import json
import os
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Iterable, Optional

from . import overlay, versions
from .base import Error, replace

RECORD = ".gx25-install.json"
BUILD_PRODUCTS = ("*.o", "*.ko", "*.a", "*.mod", "*.mod.c", ".*.cmd", ".*.d",
                  "*.gcno", "modules.order")


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@dataclass
class Record:
    # The checksum of each file as we wrote it.
    installed: dict[str, str]
    # In base64, the files that we patched.
    originals: dict[str, str]
    # The directories that we made.
    directories: list[str]

    def original(self, name: str) -> Optional[bytes]:
        if name not in self.originals:
            return None
        return base64.b64decode(self.originals[name])


def _load(tree: Path) -> Record:
    """Read the record, making sure that undoing it loses nobody's work."""
    if not (tree / RECORD).exists():
        return Record({}, {}, [])
    try:
        record = Record(**json.loads((tree / RECORD).read_text()))
    except (TypeError, ValueError) as error:
        raise Error(f"{tree / RECORD} is damaged: {error}") from error
    read = overlay.reader(tree)
    edited = [name for name, checksum in record.installed.items()
              if read(name) != record.original(name)
              and _checksum(read(name) or b"") != checksum]
    if edited:
        raise Error(f"{tree} is left untouched: these files were edited after "
                    "make install, and the edits would be lost:\n  "
                    + "\n  ".join(edited))
    return record


def _check_writable(tree: Path, names: Iterable[str]) -> None:
    for name in RECORD, *names:
        directory = next(p for p in (tree / name).parents if p.exists())
        if not os.access(directory, os.W_OK):
            raise Error(f"{tree} is left untouched: "
                        f"no permission to write in {directory}")


def _undo(tree: Path, record: Record) -> None:
    for name in record.installed:
        original = record.original(name)
        if original is None:
            (tree / name).unlink(missing_ok=True)
        else:
            replace(tree / name, original)
    for name in sorted(record.directories, reverse=True):
        for pattern in BUILD_PRODUCTS:
            for product in (tree / name).glob(pattern):
                product.unlink()
        # It stays if the user keeps files of their own in it.
        with contextlib.suppress(OSError):
            (tree / name).rmdir()
    (tree / RECORD).unlink(missing_ok=True)


def _apply(tree: Path, contents: dict[str, bytes]) -> None:
    record = Record(
        {name: _checksum(data) for name, data in contents.items()},
        {name: base64.b64encode((tree / name).read_bytes()).decode()
         for name in contents if (tree / name).exists()},
        sorted({str(parent) for name in contents
                for parent in Path(name).parents
                if not (tree / parent).exists()}))
    replace(tree / RECORD, json.dumps(asdict(record), indent=1).encode())
    try:
        for name, data in contents.items():
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            replace(tree / name, data)
    except (OSError, KeyboardInterrupt):
        _undo(tree, record)
        raise


def install(tree: Path, driver_only: bool = False) -> bool:
    """Install or upgrade. Return whether anything had to change."""
    version = versions.of_tree(tree)
    record = _load(tree)
    read = overlay.reader(tree)

    def pristine(name: str) -> Optional[bytes]:
        if name in record.installed:
            return record.original(name)
        return read(name)

    try:
        contents = overlay.contents(version, pristine, driver_only)
    except Error as error:
        raise Error(f"{tree} is left untouched: {error}") from error
    if contents.keys() == record.installed.keys() and \
            all(read(name) == data for name, data in contents.items()):
        return False
    _check_writable(tree, [*contents, *record.installed])
    _undo(tree, record)
    _apply(tree, contents)
    return True


def uninstall(tree: Path) -> bool:
    """Restore the tree. Return whether the extension was in it."""
    if not (tree / RECORD).exists():
        return False
    record = _load(tree)
    _check_writable(tree, record.installed)
    _undo(tree, record)
    return True


def kdir() -> Path:
    """Return the tree that the user named."""
    name = os.environ.get("KDIR")
    if not name:
        raise Error("say which kernel source tree: KDIR=path")
    if not Path(name).expanduser().is_dir():
        raise Error(f"KDIR={name} is not a directory")
    return Path(name).expanduser().resolve()


def install_command(argv: list[str]) -> int:
    tree = kdir()
    driver_only = os.environ.get("DRIVER_ONLY") or "0"
    if driver_only not in ("0", "1"):
        raise Error(f"DRIVER_ONLY={driver_only} is neither 1 nor 0")
    if install(tree, driver_only == "1"):
        print(f"gx25 is now in {tree}. CONFIG_MTD_SPI_NOR_GX25 turns it on, "
              "and defaults to y.")
    else:
        print(f"gx25 is up to date in {tree}.")
    sys.stderr.write(versions.warning(versions.of_tree(tree)))
    return 0


def uninstall_command(argv: list[str]) -> int:
    tree = kdir()
    if uninstall(tree):
        print(f"{tree} is as it was before make install.")
    else:
        versions.of_tree(tree)
        print(f"make install has put nothing in {tree}; it is left untouched.")
    return 0
