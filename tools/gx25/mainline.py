# SPDX-License-Identifier: GPL-2.0
"""A test kernel with the series in patches/mainline/, and without gx25."""

import os
import re
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from . import overlay
from .base import Error, digest, locked, progress, run, update, workdir
from .kernel import Kernel
from .source import Source

VERSION = "7.3"
# For a module in drivers/mtd/spi-nor/: our headers come before the kernel's.
OWN_HEADERS_FIRST = "NOSTDINC_FLAGS=-nostdinc -I../../../include"


def patches() -> list[Path]:
    return overlay.patches(VERSION, ["mainline"])


def contents(source: Source) -> dict[str, bytes]:
    """Return every file that the series changes."""
    if source.version != VERSION:
        raise Error(f"the mainline series is for Linux {VERSION}, not "
                    f"{source.version}; use KVER={VERSION}")
    return overlay.patched(VERSION, ["mainline"], overlay.reader(source.path))


def _recompile(kernel: Kernel, name: str, changed: Path) -> None:
    """Repeat kbuild's command for one object, on the files in changed."""
    target = (kernel.path / name).with_suffix(".o")
    saved = target.with_name(f".{target.name}.cmd").read_text()
    command = saved.partition("\n")[0].partition(" := ")[2]
    command, sources = re.subn(re.escape(str(kernel.source.path / name)),
                               str(changed / name), command)
    if sources != 1 or " -nostdinc " not in command:
        raise Error(f"kbuild's command for {name} has an unknown form")
    run(["sh", "-ec", command.replace(
        " -nostdinc ", f" -nostdinc -I{changed}/include ")], cwd=kernel.path)


def relinked(kernel: Kernel) -> Kernel:
    """Return the kernel with the series' changes to its built-in code.

    Only the changed C files are compiled again, in a copy of the build. So a
    changed header must not move anything that another built-in file uses.
    """
    files = {name: data for name, data in contents(kernel.source).items()
             if not name.startswith("drivers/mtd/spi-nor/")}
    state = digest(files, kernel.source.state)
    image = workdir() / f"{kernel.path.name}-mainline" / f"linux-{state}"
    with locked(image.parent):
        if not image.exists():
            progress("Relinking the kernel with the mainline series")
            shutil.rmtree(image.parent, ignore_errors=True)
            image.parent.mkdir()
            with tempfile.TemporaryDirectory(dir=image.parent) as top:
                copy = replace(kernel, path=Path(top) / "build")
                run(["cp", "-a", "--reflink=auto", kernel.path, copy.path])
                for name, data in files.items():
                    update(Path(top) / name, data)
                for name in files:
                    if name.endswith(".c") and \
                            (copy.path / name).with_suffix(".o").exists():
                        _recompile(copy, name, Path(top))
                copy.make(kernel.spec.target)
                os.link(copy.image.resolve(), image)
    return replace(kernel, spec=replace(kernel.spec, image=str(image)))
