# SPDX-License-Identifier: GPL-2.0
"""A scratch Debian system that has Debian's own kernel, and boots in QEMU.

It is an overlay on this machine's root, in RAM and in a mount namespace of its
own, so packages can be installed in it without leaving a trace.
"""

import contextlib
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator

from gx25 import guest, packages
from gx25.base import (Arg, Error, attempt, cache, locked, progress,
                       run, update)

SCRIPTS = Path(__file__).parent
# The modules to keep in each directory. depmod takes minutes over all of them.
NEEDED_MODULES = {
    "": ("arch", "crypto", "drivers", "fs", "lib", "net"),
    "drivers": ("mtd", "spi", "virtio"),
    "fs": ("9p", "fscache", "jffs2", "netfs", "ubifs"),
    "net": ("9p",),
}


def _dependencies(package: str) -> list[str]:
    shown = attempt(["apt-cache", "show", package]).stdout
    line = re.search(r"^Depends: .*", shown, re.MULTILINE)
    return re.findall(r"linux-(?:headers|kbuild)-[\w.+-]+",
                      line[0] if line else "")


def _kernel_packages(series: str, version: str) -> list[str]:
    """Return the image and the headers that were built from one source.

    The signed image and the meta-packages reach the archive later than that
    source, so neither can be relied on.
    """
    known = run(["apt-cache", "pkgnames", f"linux-headers-{series}."]).split()
    for headers in known:
        if not re.search(r"(?<!-cloud)(?<!-rt)-amd64$", headers):
            continue
        if needed := _dependencies(f"{headers}={version}"):
            image = headers.replace("headers", "image") + "-unsigned"
            return [f"{name}={version}" for name in (headers, image, *needed)]
    raise Error(f"apt knows no amd64 kernel of version {version}; "
                f"run apt-get update and upgrade linux-source-{series}")


def _prune(modules: Path) -> None:
    for directory, needed in NEEDED_MODULES.items():
        for path in (modules / directory).iterdir():
            if path.is_dir() and path.name not in needed:
                shutil.rmtree(path)


def _unpacked_kernel(series: str) -> Path:
    version = run(["dpkg-query", "--show", "--showformat=${Version}",
                   f"linux-source-{series}"])
    path = cache() / "debian" / version
    with locked(path):
        if not path.is_dir():
            progress(f"Downloading Debian's kernel {version}")
            with tempfile.TemporaryDirectory(dir=path.parent) as name:
                root = Path(name) / "root"
                # Debian's /lib is a link, which a directory must not replace.
                (root / "usr/lib").mkdir(parents=True)
                (root / "lib").symlink_to("usr/lib")
                run(["apt-get", "download",
                     *_kernel_packages(series, version)], Path(name))
                for package in Path(name).glob("*.deb"):
                    run(["dpkg-deb", "--extract", package, f"{package}.d"])
                    for top in Path(f"{package}.d").iterdir():
                        run(["cp", "-al", f"{top}/.", f"{root / top.name}/"])
                _prune(next(root.glob("lib/modules/*/kernel")))
                root.rename(path)
    return path


class System:
    def __init__(self, holder: int, inside: Path, release: str) -> None:
        self._enter = ["nsenter", f"--target={holder}", "--mount"]
        self._inside = inside
        # The system's files, as this process sees them.
        self.root = Path(f"/proc/{holder}/root{inside}")
        self.release = release
        self.headers = f"/usr/src/linux-headers-{release}"

    def attempt(self, *argv: Arg) -> "subprocess.CompletedProcess[str]":
        return attempt([*self._enter, "chroot", self._inside, "env", "-i",
                        "PATH=/usr/sbin:/usr/bin", "HOME=/tmp", *argv])

    def run(self, *argv: Arg) -> str:
        done = self.attempt(*argv)
        if done.returncode:
            raise Error(f"{argv[0]} failed:\n{done.stdout}")
        return done.stdout

    def _initramfs(self, share: Path) -> Path:
        top = share / "initramfs"
        needed = self.run("modprobe", "--set-version", self.release, "--all",
                          "--show-depends", "virtio_pci", "9pnet_virtio", "9p")
        modules = dict.fromkeys(re.findall(r"^insmod /(\S+)", needed, re.M))
        for number, module in enumerate(modules):
            update(top / f"modules/{number:02}-{Path(module).name}",
                   (self.root / module).read_bytes())
        busybox = run(["sh", "-c", "command -v busybox"]).strip()
        shutil.copy(busybox, top)
        libraries = attempt(["ldd", busybox]).stdout
        for library in re.findall(r"/(\S+) \(0x", libraries):
            (top / library).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(f"/{library}", top / library)
        shutil.copy(SCRIPTS / "qemu-init", top / "init")
        run(["sh", "-c", "find . | ./busybox cpio -o -H newc >../cpio"], top)
        return share / "cpio"

    def boot(self, job: guest.Job) -> guest.Outcome:
        with guest.shared_directory(None) as share:
            (share / "lib").symlink_to("/lib")
            options = "security_model=none,multidevs=remap"
            return guest.watch([
                *self._enter, "qemu-system-x86_64", "-m", "1G", "-nodefaults",
                "-display", "none", "-serial", "stdio", "-no-reboot",
                "-virtfs", f"local,path={self._inside},mount_tag=root,"
                f"readonly=on,{options}",
                "-virtfs", f"local,path={share},mount_tag=share,{options}",
                "-kernel", self._inside / f"boot/vmlinuz-{self.release}",
                "-initrd", self._initramfs(share),
                "-append", "console=ttyS0 loglevel=5 panic=-1"], share, job)


@contextlib.contextmanager
def system(series: str) -> Iterator[System]:
    """Give a system with the kernel that matches linux-source-SERIES."""
    if os.geteuid():
        raise Error("this test mounts a scratch root, so it needs to be root")
    packages.require(f"linux-source-{series}", "dkms", "pahole", "libelf1",
                     "qemu-system-x86")
    # apt-get update, in another task, would replace the lists under apt-cache.
    with packages.installing:
        kernel = _unpacked_kernel(series)
    release = next((kernel / "lib/modules").iterdir()).name
    with tempfile.TemporaryDirectory() as name, \
            contextlib.ExitStack() as stack:
        with packages.installing:
            holder = stack.enter_context(subprocess.Popen(
                ["unshare", "--mount", str(SCRIPTS / "scratch-root.sh"), name,
                 str(kernel)], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT, text=True))
            assert holder.stdout
            said = holder.stdout.readline()
        if said != "ready\n":
            raise Error(f"cannot make a scratch root: {said}")
        scratch = System(holder.pid, Path(name) / "root", release)
        scratch.run("depmod", release)
        yield scratch
