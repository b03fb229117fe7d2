# SPDX-License-Identifier: GPL-2.0
"""A kernel tree with gx25 in it, and kernels for other CPUs built from that.

The tree is hard links to the pristine source. It stays in the cache with its
builds, so that only what gx25 changes is compiled again.
"""

import contextlib
import shutil
from dataclasses import replace
from pathlib import Path
from typing import Iterator

from gx25 import overlay, packages
from gx25.base import cache, holds, locked, progress, run, update
from gx25.kernel import Kernel, Spec, merged_settings
from gx25.source import Source

ARM = Spec("arm", "arm", ("built-in", "arm"), "zImage",
           "arch/arm/boot/zImage", "arm-linux-gnueabihf-")
MIPS = Spec("mips", "mips", ("built-in", "mips"), "vmlinux", "vmlinux",
            "mips-linux-gnu-")


class Tree:
    def __init__(self, pristine: Source, top: Path) -> None:
        self.pristine = pristine
        self.top = top
        self.path = top / "linux"

    def _link(self) -> None:
        stamp = self.top / "state"
        if not holds(stamp, self.pristine.state):
            shutil.rmtree(self.top, ignore_errors=True)
            self.top.mkdir()
            run(["cp", "-al", self.pristine.path, self.path])
            stamp.write_text(self.pristine.state)

    def change(self, wanted: dict[str, bytes]) -> None:
        """Leave the tree pristine, but for these files."""
        self._link()
        record = self.top / "changed"
        changed = record.read_text().split() if record.exists() else []
        record.write_text("\n".join(sorted({*changed, *wanted})))
        for name in {*changed, *wanted}:
            path, original = self.path / name, self.pristine.path / name
            data = wanted.get(name)
            if data is None and original.exists():
                data = original.read_bytes()
            if not path.exists() or path.read_bytes() != data:
                # Writing in place would reach the pristine source.
                path.unlink(missing_ok=True)
                if data is not None:
                    update(path, data)

    def configure(self, spec: Spec, *settings: str) -> Kernel:
        """Symbols that the tree does not have yet are left out."""
        packages.require("@guest", f"gcc-{spec.cross_compile[:-1]}",
                         spec.compiler)
        kernel = Kernel(spec, replace(self.pristine, path=self.path),
                        self.top / spec.name)
        if not kernel.path.exists():
            progress(f"Building Linux {self.pristine.version} ({spec.name}) "
                     "for the first time")
        usual = merged_settings(self.pristine, spec)
        wanted = kernel.path / "wanted.config"
        update(wanted, "\n".join([*usual, *settings, ""]).encode())
        kernel.make(f"KCONFIG_ALLCONFIG={wanted}", "allnoconfig")
        return kernel


@contextlib.contextmanager
def tree(pristine: Source) -> Iterator[Tree]:
    """Have the tree to oneself, with all of gx25 in it."""
    top = cache() / "patched" / pristine.version
    with locked(top):
        linux = Tree(pristine, top)
        linux.change(overlay.contents(pristine.version,
                                      overlay.reader(pristine.path)))
        yield linux
