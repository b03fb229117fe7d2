# SPDX-License-Identifier: GPL-2.0
"""What the extension adds to a kernel tree: our files, and our patches."""

import re
import tempfile
from pathlib import Path
from typing import Callable, Optional

from .base import CHECKOUT, Error, attempt, update

PATCH_GROUPS = ("core", "emulator", "docs")
MANUAL = "Documentation/driver-api/mtd/gx25"

# Gives the unpatched contents of a path in a kernel tree, if it exists.
Reader = Callable[[str], Optional[bytes]]


def versions() -> list[str]:
    """Return the supported kernel versions, the newest first."""
    return ["6.12", "6.1"]


def supported_version(tree: Path, name: str = "") -> str:
    """Return a kernel tree's version, such as "6.12", or refuse the tree."""
    name = name or str(tree)
    makefile = tree / "Makefile"
    found = makefile.is_file() and re.search(
        r"^VERSION = (\d+)\nPATCHLEVEL = (\d+)$",
        makefile.read_text(errors="replace"), re.MULTILINE)
    if not found or not (tree / "drivers/mtd/spi-nor/core.c").is_file():
        raise Error(f"{name} is not a full Linux source tree")
    version = f"{found[1]}.{found[2]}"
    if version not in versions():
        raise Error(f"{name} is Linux {version}, which is not supported; "
                    f"gx25 has patches for {' and '.join(versions())}")
    return version


def is_source(path: Path) -> bool:
    """Tell our files from an editor's or a compiler's."""
    if path.name in ("Kconfig", "Makefile", "Kbuild", ".kunitconfig"):
        return True
    return not path.name.startswith(".") and path.suffixes in (
        [".c"], [".h"], [".rst"], [".dts"], [".dtso"], [".svg"], [".sh"])


def files() -> dict[str, Path]:
    """Map paths in a kernel tree to the files of ours that go there."""
    places = {"drivers": "drivers", "include": "include",
              "Documentation": MANUAL}
    return {f"{place}/{path.relative_to(CHECKOUT / top)}": path
            for top, place in places.items()
            for path in sorted((CHECKOUT / top).rglob("*"))
            if path.is_file() and is_source(path)}


def patches(version: str) -> list[Path]:
    """Return the patches for a kernel version, in the order they apply."""
    return [patch for group in PATCH_GROUPS for patch in
            sorted((CHECKOUT / "patches" / version / group).glob("*.patch"))]


def reader(tree: Path) -> Reader:
    def read(name: str) -> Optional[bytes]:
        return (tree / name).read_bytes() if (tree / name).exists() else None
    return read


def _patched(version: str, read: Reader) -> dict[str, bytes]:
    series = patches(version)
    names = {name for patch in series for name in re.findall(
        r"^\+\+\+ b/(\S+)", patch.read_text(), re.MULTILINE)}
    with tempfile.TemporaryDirectory() as directory:
        scratch = Path(directory)
        for name in names:
            data = read(name)
            if data is not None:
                update(scratch / name, data)
        for patch in series:
            done = attempt(["patch", "-p1", "--force", "--fuzz=0",
                            "--reject-file=-", "--input", patch], cwd=scratch)
            if done.returncode:
                raise Error(f"{patch.relative_to(CHECKOUT)} does not apply:\n"
                            + done.stdout.rstrip())
        return {name: (scratch / name).read_bytes() for name in names}


def contents(version: str, read: Reader) -> dict[str, bytes]:
    """Return every file that differs once the extension is in a tree."""
    ours = {name: path.read_bytes() for name, path in files().items()}
    for name in ours:
        if read(name) is not None:
            raise Error(f"{name} is there already, and not from make install")
    return dict(sorted({**_patched(version, read), **ours}.items()))
