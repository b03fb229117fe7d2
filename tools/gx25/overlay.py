# SPDX-License-Identifier: GPL-2.0
"""What the extension adds to a kernel tree: our files, and our patches."""

import email
import re
import tempfile
from pathlib import Path
from typing import Callable, Iterable, Optional

from . import versions
from .base import CHECKOUT, Error, attempt, update

# Not patches/mainline/, which is an alternative to gx25.
PATCH_GROUPS = ("core", "emulator", "docs")
DRIVER = "drivers/mtd/spi-nor/gx25"
MANUAL = "Documentation/driver-api/mtd/gx25"

# Gives the unpatched contents of a path in a kernel tree, if it exists.
Reader = Callable[[str], Optional[bytes]]


def is_source(path: Path) -> bool:
    """Tell our files from an editor's or a compiler's."""
    if path.name in ("Kconfig", "Makefile", "Kbuild", ".kunitconfig"):
        return True
    if path.parent.parent.name == "ABI":
        return bool(re.fullmatch(r"[\w-]+", path.name))
    return not path.name.startswith(".") and path.suffixes in (
        [".c"], [".h"], [".rst"], [".dts"], [".dtso"], [".svg"], [".sh"],
        [".yaml"])


def _place(name: Path) -> str:
    """Only the manual has another path in a kernel tree than it has here."""
    top, *rest = name.parts
    if top == "Documentation" and rest[0] not in ("ABI", "devicetree"):
        return "/".join([MANUAL, *rest])
    return str(name)


def files() -> dict[str, Path]:
    """Map paths in a kernel tree to the files of ours that go there."""
    return {_place(path.relative_to(CHECKOUT)): path
            for top in ("drivers", "include", "Documentation")
            for path in sorted((CHECKOUT / top).rglob("*"))
            if path.is_file() and is_source(path)}


def _is_for(patch: Path, version: str) -> bool:
    """A patch is for every version, unless a header of its own says not."""
    header = email.message_from_string(patch.read_text())
    nearest = versions.nearest(version)
    return nearest in header.get("Only", nearest).split() and \
        {version, nearest}.isdisjoint(header.get("Except", "").split())


def patches(version: str, groups: Iterable[str] = PATCH_GROUPS) -> list[Path]:
    """Return the patches for a kernel version, in the order they apply."""
    return [patch for group in groups
            for patch in sorted((CHECKOUT / "patches" / group).glob("*.patch"))
            if _is_for(patch, version)]


def touched(series: Iterable[Path]) -> list[str]:
    """Return the paths that patches create or change."""
    return sorted({name for patch in series for name in re.findall(
        r"^\+\+\+ b/(\S+)", patch.read_text(), re.MULTILINE)})


def reader(tree: Path) -> Reader:
    def read(name: str) -> Optional[bytes]:
        return (tree / name).read_bytes() if (tree / name).exists() else None
    return read


def _advice(patch: Path, version: str) -> str:
    """Say what can be done about a patch that does not apply."""
    if patch.parent.name == "mainline":
        return "The series has to be rebased on this source."
    if patch.parent.name != "core":
        return "make install DRIVER_ONLY=1 does without this patch."
    if version not in versions.tested():
        return (f"Linux {version} is not supported. "
                f"See {versions.PORTING_NOTES}.")
    return f"For a changed spi-nor core, see {versions.PORTING_NOTES}."


def patched(version: str, groups: Iterable[str],
            read: Reader) -> dict[str, bytes]:
    series = patches(version, groups)
    names = touched(series)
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
                            + done.stdout + _advice(patch, version))
        return {name: (scratch / name).read_bytes() for name in names}


def driver_alone(ours: dict[str, bytes]) -> dict[str, bytes]:
    """Keep the driver, without its tests or the lines that lead to them."""
    driver = {name: data for name, data in ours.items()
              if name.startswith(f"{DRIVER}/")
              and not name.startswith(f"{DRIVER}/tests/")}
    for name in f"{DRIVER}/Kconfig", f"{DRIVER}/Makefile":
        driver[name] = re.sub(rb"\n+.*\bgx25/tests/.*", b"", driver[name])
    return driver


def contents(version: str, read: Reader,
             driver_only: bool = False) -> dict[str, bytes]:
    """Return every file that differs once the extension is in a tree."""
    ours = {name: path.read_bytes() for name, path in files().items()}
    if driver_only:
        ours = driver_alone(ours)
    for name in ours:
        if read(name) is not None:
            raise Error(f"{name} is there already, and not from make install")
    groups = ("core",) if driver_only else PATCH_GROUPS
    return dict(sorted({**patched(version, groups, read), **ours}.items()))
