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
import re
import sys
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Iterable, Optional

from . import overlay, versions
from .base import Error, remove_partial, replace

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
        return base64.b64decode(self.originals[name], validate=True)


def _parse(text: str) -> Record:
    """Raise TypeError or ValueError if undoing the record could do harm."""
    record = Record(**json.loads(text))
    if not (isinstance(record.installed, dict)
            and isinstance(record.originals, dict)
            and isinstance(record.directories, list)):
        raise TypeError("a field has the wrong type")
    for name in *record.installed, *record.directories:
        path = Path(name)
        if not name.isprintable() or not path.parts or path.is_absolute() \
                or ".." in path.parts:
            raise ValueError(f"{name!r} is not a path in the tree")
    for name, checksum in record.installed.items():
        if not re.fullmatch(r"[0-9a-f]{64}", checksum):
            raise ValueError(f"the checksum of {name} is not one")
    # Without its original, a file of the kernel's would be deleted as ours.
    patched = {name for version in versions.tested()
               for name in overlay.touched(overlay.patches(version))}
    for name in *record.originals, *(patched & record.installed.keys()):
        if name not in record.installed or not record.original(name):
            raise ValueError(f"the entry for {name} is incomplete")
    return record


def _load(tree: Path) -> Record:
    """Read the record, making sure that undoing it loses nobody's work."""
    if not (tree / RECORD).exists():
        return Record({}, {}, [])
    try:
        record = _parse((tree / RECORD).read_text())
    except (RecursionError, TypeError, ValueError) as error:
        raise Error(f"{tree} is left untouched: {RECORD} is damaged: {error}\n"
                    "Restore the tree from git or its tarball, and delete "
                    "that file.") from error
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


def _check_space(tree: Path, sizes: Iterable[int]) -> None:
    """Find a full disk or quota before an earlier version is taken out."""
    block = os.statvfs(tree).f_frsize or 4096
    needed = sum(size + block for size in sizes)
    try:
        with tempfile.TemporaryFile(dir=tree) as probe:
            os.posix_fallocate(probe.fileno(), 0, needed)
    except OSError as error:
        raise Error(f"{tree} is left untouched: cannot write {needed >> 10} "
                    f"KiB there: {error.strerror}") from error


def _remove_partials(tree: Path, record: Record) -> None:
    for name in RECORD, *record.installed:
        remove_partial(tree / name)


def _undo(tree: Path, record: Record) -> None:
    """Delete before writing, so that this works on a full disk."""
    _remove_partials(tree, record)
    for name in record.installed.keys() - record.originals.keys():
        (tree / name).unlink(missing_ok=True)
    for name in sorted(record.directories, reverse=True):
        for pattern in BUILD_PRODUCTS:
            for product in (tree / name).glob(pattern):
                product.unlink()
        # It stays if the user keeps files of their own in it.
        with contextlib.suppress(OSError):
            (tree / name).rmdir()
    read = overlay.reader(tree)
    for name in record.originals:
        original = record.original(name)
        try:
            if original and read(name) != original:
                replace(tree / name, original)
        except OSError as error:
            raise Error(f"{tree} still has a part of gx25, since {name} could "
                        f"not be restored: {error.strerror}. When that is "
                        "cured, run make uninstall.") from error
    (tree / RECORD).unlink(missing_ok=True)


def _apply(tree: Path, contents: dict[str, bytes]) -> None:
    record = Record(
        {name: _checksum(data) for name, data in contents.items()},
        {name: base64.b64encode((tree / name).read_bytes()).decode()
         for name in contents if (tree / name).exists()},
        sorted({str(parent) for name in contents
                for parent in Path(name).parents
                if not (tree / parent).exists()}))
    try:
        replace(tree / RECORD, json.dumps(asdict(record), indent=1).encode())
        # Ours come first. If the disk fills up later, deleting them makes the
        # room to restore the kernel's.
        for name in sorted(contents, key=record.originals.__contains__):
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            replace(tree / name, contents[name])
    except OSError as error:
        _undo(tree, record)
        raise Error(f"{tree} is left without gx25: {error}") from error
    except KeyboardInterrupt:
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
        _remove_partials(tree, record)
        return False
    _check_writable(tree, [*contents, *record.installed])
    # The record holds each original in base64, in under twice its size.
    _check_space(tree, [len(data) + 2 * len(pristine(name) or b"")
                        for name, data in contents.items()])
    _undo(tree, record)
    _apply(tree, contents)
    return True


def uninstall(tree: Path) -> bool:
    """Restore the tree. Return whether the extension was in it."""
    if not (tree / RECORD).exists():
        remove_partial(tree / RECORD)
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
    if not Path(name).is_dir():
        raise Error(f"KDIR={name} is not a directory")
    return Path(name).resolve()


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
