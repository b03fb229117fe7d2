# SPDX-License-Identifier: GPL-2.0
"""Test kernels.

They are built from pristine source, once for each user. Our code changes no
public header, so it is built against them as modules: see modules.py.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from . import versions
from .base import (Arg, Error, JOBS, TESTING, cache, digest, holds, locked,
                   progress, run)
from .source import Source


@dataclass(frozen=True)
class Spec:
    """What to build. Fragments are names in tools/testing/configs/."""
    name: str
    arch: str
    fragments: tuple[str, ...]
    # The make target, and the file it gives.
    target: str = "linux"
    image: str = "linux"
    cross_compile: str = ""
    compiler: str = "gcc"

    @property
    def cc(self) -> str:
        return self.cross_compile * (self.compiler == "gcc") + self.compiler


UML = Spec("uml", "um", ("common", "uml", "rootfs", "updaters"))
SANITIZE = Spec("uml-sanitize", "um", ("common", "uml", "sanitize"))


@dataclass(frozen=True)
class Kernel:
    spec: Spec
    source: Source
    path: Path

    @property
    def image(self) -> Path:
        return self.path / self.spec.image

    @property
    def release(self) -> str:
        return (self.path / "include/config/kernel.release").read_text()[:-1]

    @property
    def root(self) -> Path:
        """Where the kernel's own modules are installed, in lib/modules/."""
        return self.path / "root"

    def command(self, *args: Arg) -> list[Arg]:
        spec = self.spec
        return ["make", "-s", f"-j{JOBS}", "-C", self.source.path,
                f"O={self.path}", f"ARCH={spec.arch}", f"CC={spec.cc}",
                f"CROSS_COMPILE={spec.cross_compile}", *args]

    def make(self, *args: Arg) -> str:
        return run(self.command(*args))


def merged_settings(source: Source, spec: Spec) -> list[str]:
    """Merge fragments; of two values for a symbol the later one wins."""
    merged = {}
    version = versions.nearest(source.version)
    for name in spec.fragments:
        text = (TESTING / "configs" / f"{name}.config").read_text()
        exceptions = TESTING / "configs" / f"{name}-{version}.config"
        if exceptions.exists():
            text += exceptions.read_text()
        for line in re.finditer(r"^(?:# )?(CONFIG_\w+)(=.*| is not set)$",
                                text, re.MULTILINE):
            merged[line[1]] = line[0]
    return sorted(merged.values())


def _configure(kernel: Kernel, settings: list[str]) -> None:
    wanted = kernel.path / "wanted.config"
    wanted.write_text("\n".join(settings) + "\n")
    kernel.make(f"KCONFIG_ALLCONFIG={wanted}", "allnoconfig")
    config = (kernel.path / ".config").read_text().splitlines()
    refused = [line for line in settings
               if line not in config and not line.startswith("#")]
    if refused:
        raise Error(f"Linux {kernel.source.version} does not take these "
                    f"settings for {kernel.spec.name}: {' '.join(refused)}")


def directory_name(source: Source, spec: Spec) -> str:
    key = digest(str(source.path), spec, merged_settings(source, spec),
                 run([spec.cc, "--version"]))
    return f"{source.version}-{spec.name}-{key}"


def build(source: Source, spec: Spec = UML) -> Kernel:
    """Return a kernel, building it if the cache lacks it."""
    settings = merged_settings(source, spec)
    path = cache() / "kernels" / directory_name(source, spec)
    kernel = Kernel(spec, source, path)
    stamp = path / "built"
    with locked(path):
        if not holds(stamp, source.state):
            path.mkdir(exist_ok=True)
            progress(f"Configuring Linux {source.version} ({spec.name})")
            _configure(kernel, settings)
            progress(f"Building Linux {source.version} ({spec.name}); this "
                     f"takes some minutes and is kept in {cache()}")
            kernel.make(spec.target, "modules")
            kernel.make(f"INSTALL_MOD_PATH={kernel.root}", "DEPMOD=true",
                        "modules_install")
            stamp.write_text(source.state)
    return kernel
