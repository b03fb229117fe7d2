# SPDX-License-Identifier: GPL-2.0
"""Debian's updaters and U-Boot, for a guest to run.

They are unpacked in the cache with their libraries, and never installed: their
packages would start services on the host.
"""

import shutil
import tempfile
from pathlib import Path

from gx25 import archive, packages
from gx25.base import (Error, JOBS, TESTING, cache, digest, locked, progress,
                       run)

# The first suite whose libubootenv has "disablelock".
SUITE = "trixie"
PROGRAMS = ("swupdate", "rauc", "dbus-daemon", "libubootenv-tool")

BOARD = TESTING / "u-boot"
UNLOCK_ALL = "CONFIG_SPI_FLASH_UNLOCK_ALL"
# Each is a file of U-Boot's, a text in it, and what takes its place. U-Boot's
# flash code stays as it is.
EDITS = (
    ("drivers/spi/Makefile", "obj-y += spi-uclass.o",
     "obj-y += spi-uclass.o spidev-bridge.o"),
    # The sandbox keeps its environment nowhere, and panics without a cros-ec.
    ("board/sandbox/sandbox.c", "\tENVL_NOWHERE,", "\tENVL_SPI_FLASH,"),
    ("board/sandbox/sandbox.c", "ret && ret != -ENODEV", "false"),
    # Zeroing the RAM, which is zero already, takes a second in UML.
    ("arch/sandbox/cpu/start.c", "!state->ram_buf_read", "false"),
)


def _download() -> Path:
    return archive.unpacked(SUITE, PROGRAMS, source="u-boot")


def root() -> Path:
    """Return a tree with the programs, and with their own C library."""
    return _download() / "root"


def _unpack(tree: Path) -> None:
    run(["tar", "-xf", _download() / "source", "-C", tree, "--no-same-owner",
         "--strip-components=1", "--exclude=*/dts/upstream/src",
         "--exclude=*/dts/upstream/Bindings", "--exclude=*/arch/arm/dts/*.*"])
    shutil.copy(BOARD / "spidev-bridge.c", tree / "drivers/spi")
    for name, old, new in EDITS:
        text = (tree / name).read_text()
        if text.count(old) != 1:
            raise Error(f"U-Boot's {name} does not have '{old}' exactly once")
        (tree / name).write_text(text.replace(old, new))


def _make(tree: Path, *args: str) -> None:
    # The ELF file needs no host tools, and binman would need swig.
    run(["make", "-s", f"-j{JOBS}", "--old-file=tools", "NO_SDL=1", "DTC=dtc",
         "CONFIG_PYLIBFDT=", "CONFIG_BINMAN=", "KCFLAGS=-g0", *args], tree)


def _build(tree: Path, option: str) -> Path:
    wanted = [line for line in (BOARD / "sandbox.config").read_text()
              .splitlines() if line.startswith("CONFIG_")] + [option]
    (tree / "wanted").write_text("\n".join(wanted) + "\n")
    _make(tree, "KCONFIG_ALLCONFIG=wanted", "allnoconfig")
    if lost := set(wanted) - set((tree / ".config").read_text().splitlines()):
        raise Error(f"U-Boot does not take {', '.join(sorted(lost))}")
    _make(tree, "u-boot")
    return tree / "u-boot"


def u_boot() -> Path:
    """Return a directory with board.dtb and two builds of the sandbox.

    "unlock-all" has U-Boot's default, and "keep-locks" has that option off.
    """
    path = cache() / "u-boot" / digest(
        SUITE, EDITS, [file.read_bytes() for file in sorted(BOARD.iterdir())])
    with locked(path):
        if not path.is_dir():
            packages.require("bzip2", "device-tree-compiler")
            progress("Building U-Boot")
            with tempfile.TemporaryDirectory(dir=path.parent) as name:
                tree, built = Path(name), Path(name) / "built"
                built.mkdir()
                _unpack(tree)
                shutil.copy(_build(tree, f"{UNLOCK_ALL}=y"),
                            built / "unlock-all")
                shutil.copy(_build(tree, f"# {UNLOCK_ALL} is not set"),
                            built / "keep-locks")
                run(["dtc", "-o", built / "board.dtb", BOARD / "board.dts"])
                built.rename(path)
    return path
