# SPDX-License-Identifier: GPL-2.0
"""make modules and make deb, against Debian's own kernel."""

import contextlib
import re
import shutil
from pathlib import Path
from typing import Iterator

from dist import deb
from gx25 import guest, source, versions
from gx25.base import CHECKOUT, update
from testing.runner import debian
from testing.runner.results import Results, Task

COPY = "tmp/gx25 copy"
MAKE = ("make", "-C", f"/{COPY}")

# A generated header, an edit that spoils the kernel, and the message.
UNSUITABLE = (
    ("uapi/linux/version.h", r"SUBLEVEL \d+", "SUBLEVEL 0",
     "the source does not match the kernel"),
    ("autoconf.h", "MTD_SPI_NOR_MODULE", "MTD_SPI_NOR",
     "has spi-nor built in"),
    ("autoconf.h", "#define CONFIG_MTD_SPI_NOR_MODULE 1", "",
     "has no spi-nor module"),
)


@contextlib.contextmanager
def _system() -> Iterator[debian.System]:
    with debian.system(source.select().version) as system:
        shutil.copytree(CHECKOUT, system.root / COPY,
                        ignore=shutil.ignore_patterns(".git", "build"))
        yield system


@contextlib.contextmanager
def _edited(path: Path, pattern: str, replacement: str) -> Iterator[None]:
    original = path.read_text()
    path.write_text(re.sub(pattern, replacement, original))
    yield
    path.write_text(original)


def _module_path(system: debian.System) -> str:
    return system.attempt("modinfo", "-k", system.release, "--filename",
                          "spi-nor").stdout.strip()


def _check_refusals(system: debian.System, package: str,
                    results: Results) -> None:
    stock = _module_path(system)
    generated = system.root / system.headers[1:] / "include/generated"
    for header, pattern, replacement, message in UNSUITABLE:
        with _edited(generated / header, pattern, replacement):
            done = system.attempt(*MAKE, "modules", f"KDIR={system.headers}")
            results.check(f"make modules: {message}", done.returncode != 0
                          and message in done.stdout, done.stdout)
            done = system.attempt("dpkg", "--install", package)
            results.check(f"dpkg: {message}", not done.returncode
                          and message in done.stdout
                          and _module_path(system) == stock, done.stdout)
    with _edited(generated / "uapi/linux/version.h", r"PATCHLEVEL \d+",
                 "PATCHLEVEL 5"):
        done = system.attempt(*MAKE, "modules", f"KDIR={system.headers}")
        results.check("make modules tries an unlisted version",
                      "is untested" in done.stdout
                      and "linux-source-6.5" in done.stdout, done.stdout)
        done = system.attempt("dpkg", "--install", package)
        results.check("dpkg does not", not done.returncode
                      and "is not supported" in done.stdout
                      and _module_path(system) == stock, done.stdout)


def _check_demo(system: debian.System, results: Results) -> None:
    outcome = system.boot(guest.Job(["sh", "-ec", (
        f"modprobe --all ubifs jffs2; {guest.script('demo.sh')} gd25q256d")]))
    results.check("demo", "The demo passed" in outcome.console)
    results.check_guest(outcome)


def _dkms() -> Results:
    results = Results()
    with _system() as system:
        stock = _module_path(system)
        system.run(*MAKE, "deb")
        built = next((system.root / COPY).glob("build/*.deb"))
        package = f"/{built.relative_to(system.root)}"
        _check_refusals(system, package, results)

        said = system.run("dpkg", "--install", package)
        results.check("ours replaces the stock module",
                      "/updates/dkms/" in _module_path(system), said)
        _check_demo(system, results)

        said = system.run("dpkg", "--remove", deb.NAME)
        results.check("removal leaves nothing", not [
            *system.root.glob("usr/src/gx25*"),
            *system.root.glob("var/lib/dkms/gx25"),
            *system.root.glob("usr/lib/modules/*/updates/**/*.ko*")], said)
        outcome = system.boot(guest.Job(["sh", "-ec", (
            "modprobe spi-nor; ! ls /sys/module/spi_nor/parameters/gx25*")]))
        return results.check(
            "the stock module loads again",
            _module_path(system) == stock and not outcome.problem,
            outcome.console)


def _modules() -> Results:
    with _system() as system:
        said = system.run(*MAKE, "modules", f"KDIR={system.headers}",
                          "CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND=y")
        results = Results().check("no warnings", "warning" not in said.lower(),
                                  said)
        updates = system.root / "usr/lib/modules" / system.release / "updates"
        for module in (system.root / COPY).glob("build/modules/*.ko"):
            update(updates / module.name, module.read_bytes())
        system.run("depmod", system.release)
        _check_demo(system, results)
        return results


def matrix_tasks() -> Iterator[Task]:
    if versions.packaged(source.select().version) == "system":
        yield Task("debian/dkms", _dkms)
        yield Task("debian/modules", _modules)
