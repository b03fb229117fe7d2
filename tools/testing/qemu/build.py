# SPDX-License-Identifier: GPL-2.0
"""What every board needs: a kernel, an initramfs and QEMU's plugin."""

import random
import re
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from gx25 import archive, kernel, modules, packages, source
from gx25.base import (CHECKOUT, cache, digest, holds, locked, progress, run,
                       update, workdir)
from gx25.modules import EMULATOR, SPI_NOR

HERE = Path(__file__).parent
SOCS = kernel.Spec("arm-socs", "arm", ("socs",), "zImage",
                   "arch/arm/boot/zImage", "arm-linux-gnueabihf-")
# The tiers of gx25, and their variants.
TIERS = {"managed": "4k", "vendor": "4k-vendor"}
# The kernel's tools have these headers, but they do not compile by themselves.
UNUSABLE = ("linux/bug.h", "linux/mm.h")
# What the flash holds at first, and what the guest writes.
OLD, NEW = (random.Random(seed).randbytes(128 << 10) for seed in (1, 2))


def linux() -> kernel.Kernel:
    packages.require(f"gcc-{SOCS.cross_compile[:-1]}")
    return kernel.build(source.select(), SOCS)


def _user_space() -> Path:
    """Unlike armhf, armel also runs on the AST2500's ARMv6."""
    root = cache() / "downloads/armel"
    with locked(root):
        if not root.exists():
            progress("Downloading BusyBox and mtd-utils for ARM")
            archive.unpack_foreign("armel", ["libc6", "busybox-static",
                                             "mtd-utils"], root)
    return root


def initramfs() -> Path:
    """Return one with stock.ko and a module for each of TIERS."""
    built = linux()
    files = {"old": OLD, "new": NEW, "init": (HERE / "init").read_bytes(),
             "stock.ko": (built.path / SPI_NOR / "spi-nor.ko").read_bytes()}
    for tier, name in TIERS.items():
        variant = replace(modules.VARIANTS[name], emulator=False)
        files[f"{tier}.ko"] = modules.build(built, variant).files["spi-nor.ko"]

    path = workdir() / "qemu/initramfs"
    stamp = path.with_suffix(".state")
    with locked(path), tempfile.TemporaryDirectory() as name:
        if not holds(stamp, digest(files)):
            root = Path(name) / "root"
            shutil.copytree(_user_space(), root, symlinks=True,
                            ignore=shutil.ignore_patterns("share", "gconv"))
            for directory in "dev", "mnt", "proc", "sys":
                (root / directory).mkdir(exist_ok=True)
            for file, data in files.items():
                update(root / file, data)
            (root / "init").chmod(0o755)
            run(["sh", "-c", 'find . | busybox cpio -o -H newc >"$0"', path],
                root)
            stamp.write_text(digest(files))
    return path


def _chip_sources() -> list[Path]:
    """In the emulator's Makefile, each object calls only those before it."""
    names = re.findall(r" ([\w-]+)\.o\b(?<!spi-nor-emu\.o)",
                       (CHECKOUT / EMULATOR / "Makefile").read_text())
    return [CHECKOUT / EMULATOR / f"{name}.c"
            for name in names[:names.index("decode") + 1]]


def bridge() -> Path:
    """Return the plugin, which has the emulator's chip in it."""
    tools = source.select().path / "tools/include"
    sources = [*sorted(HERE.glob("*.c")), *_chip_sources()]
    headers = sorted([*HERE.glob("*.h"), *(CHECKOUT / EMULATOR).glob("*.h"),
                      *CHECKOUT.glob("include/**/*.h")])
    texts = [path.read_text() for path in sources + headers]

    path = workdir() / "qemu/bridge.so"
    stamp = path.with_suffix(".state")
    with locked(path), tempfile.TemporaryDirectory() as empty:
        if not holds(stamp, digest(texts, tools)):
            # For the headers that the tools lack, kernel-api.h stands in.
            for name in re.findall(r"#include <(.*/.*)>", "".join(texts)):
                if name in UNUSABLE or not (tools / name).exists():
                    update(Path(empty) / name, b"")
            run(["gcc", "-O2", "-shared", "-fPIC", "-fno-strict-aliasing",
                 "-Werror=implicit-function-declaration",
                 "-include", HERE / "kernel-api.h", "-I", CHECKOUT / "include",
                 "-I", CHECKOUT / EMULATOR, "-I", empty, "-I", tools,
                 "-o", path, *sources])
            stamp.write_text(digest(texts, tools))
    return path
