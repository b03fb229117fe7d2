# SPDX-License-Identifier: GPL-2.0
"""Pristine kernel sources, kept in the cache and shared by all checkouts."""

import functools
import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from . import archive, install, packages, versions
from .base import (Error, cache, digest, holds, locked, progress, run,
                   workdir)

DEFAULT_VERSION = "6.12"

# What an earlier build left in a user's tree would stop an O= build.
BUILD_PRODUCTS = (
    "/.git", "/.config*", "/include/config", "/include/generated",
    "/arch/*/include/generated", "/Module.symvers", "/vmlinux*", "/linux",
    "*.o", "*.ko", "*.a", "*.mod", "*.mod.c", ".*.cmd", "modules.order",
)


@dataclass(frozen=True)
class Source:
    path: Path
    version: str
    # Changes whenever the contents do.
    state: str

    def mentions(self, name: str, text: str) -> bool:
        """Tell whether this kernel has a feature, by a file of its source."""
        return text in (self.path / name).read_text(errors="replace")


def _unpack(tarball: Path) -> Source:
    stat = tarball.stat()
    state = digest(str(tarball), stat.st_size, stat.st_mtime_ns)
    path = cache() / "sources" / f"linux-{state}"
    with locked(path):
        if not path.is_dir():
            progress(f"Unpacking {tarball}")
            partial = path.with_suffix(".partial")
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir()
            run(["tar", "-xf", tarball, "-C", partial, "--no-same-owner",
                 "--strip-components=1"], env={"XZ_OPT": "-T0"})
            partial.rename(path)
    return Source(path, versions.of_tree(path, str(tarball)), state)


def _mirror(tree: Path) -> Source:
    """Copy a user's tree, so that nothing is ever written to it."""
    version = versions.of_tree(tree)
    packages.require("rsync")
    state = digest(sorted(run(
        ["find", ".", "-name", ".git", "-prune", "-o", "!", "-type", "d",
         "-printf", "%p %s %T@\\n"], cwd=tree).splitlines()))
    path = cache() / "sources" / f"linux-{digest(str(tree))}"
    stamp = path.with_suffix(".state")
    with locked(path):
        if not holds(stamp, state):
            progress(f"Copying {tree}")
            # By checksum and without times: make must see any change as new.
            run(["rsync", "-rlpc", "--chmod=u+w", "--delete",
                 *(f"--exclude={name}" for name in BUILD_PRODUCTS),
                 f"{tree}/", path])
            install.uninstall(path)
            stamp.write_text(state)
    return Source(path, version, state)


def debian(version: str) -> Source:
    """Return Debian's source of a kernel version, such as "6.1"."""
    tested = versions.tested()
    tarball = Path(f"/usr/src/linux-source-{version}.tar.xz")
    if tarball.exists():
        return _unpack(tarball)
    if version not in tested:
        raise Error(f"KVER={version} is not one of {' '.join(tested)}; "
                    "to try another version, name its source with KSRC=path")
    if tested[version] == "none":
        raise Error(f"Debian does not package Linux {version}; "
                    "name its source, a tree or a tarball, with KSRC=path")
    if tested[version] == "later":
        return _unpack(archive.tarball(version))
    packages.require(f"linux-source-{version}")
    return _unpack(tarball)


def _named(name: str) -> Source:
    path = Path(name).expanduser().resolve()
    if not path.exists():
        raise Error(f"KSRC={name} does not exist")
    return _mirror(path) if path.is_dir() else _unpack(path)


@functools.cache
def select(version: Optional[str] = None) -> Source:
    """Return the source that KSRC or KVER names."""
    version = version or os.environ.get("KVER")
    name = os.environ.get("KSRC")
    source = _named(name) if name else debian(version or DEFAULT_VERSION)
    if name and version and version != source.version:
        raise Error(f"KSRC={name} is Linux {source.version}, not {version}")
    sys.stderr.write(versions.warning(source.version))
    return source


def installed(source: Source) -> Source:
    """Return a tree with the extension in it, for builds that link it in."""
    path = workdir() / source.path.name
    stamp = path.with_suffix(".state")
    with locked(path):
        if not holds(stamp, source.state):
            shutil.rmtree(path, ignore_errors=True)
            # Hard links are safe: install replaces files and never edits them.
            run(["cp", "-al", source.path, path])
            stamp.write_text(source.state)
        install.install(path)
        state = digest(source.state, (path / install.RECORD).read_text())
    return Source(path, source.version, state)
