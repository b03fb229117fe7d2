# SPDX-License-Identifier: GPL-2.0
"""Our code, built as modules against a test kernel.

A variant is spi-nor.ko under other Kconfig settings. It costs seconds, where
another kernel would cost minutes.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from . import mainline, overlay, source
from .base import (Arg, CHECKOUT, Error, TESTING, attempt, digest, holds,
                   locked, progress, run, tail, update, workdir)
from .kernel import Kernel, Spec, UML, build as build_kernel
from .objects import FLAGS, Objects

SPI_NOR = "drivers/mtd/spi-nor"
DRIVER = f"{SPI_NOR}/gx25"
DRIVER_TESTS = f"{DRIVER}/tests"
EMULATOR = "drivers/spi/spi-nor-emu"
VARIABLE_ERASE = "MTD_SPI_NOR_USE_VARIABLE_ERASE"
# Under another name, kbuild would take each object to use every symbol in it.
CONFIG_HEADER = "config/include/generated/autoconf.h"


@dataclass(frozen=True)
class Variant:
    name: str
    sectors_4k: bool = False
    erase_suspend: bool = False
    managed_io: bool = True
    provision: bool = False
    # The core unlocks every flash at probe and at resume.
    swp_disable: bool = False
    gx25: bool = True
    patched: bool = True
    # Without it there are no KUnit tests either.
    emulator: bool = True
    # With the series in patches/mainline/.
    mainline: bool = False
    # Checked with sparse. Every build has W=1.
    lint: bool = False
    gcov: bool = False

    @property
    def directory(self) -> str:
        return self.name + "-gcov" * self.gcov


VARIANTS = {variant.name: variant for variant in (
    Variant("64k"),
    # That of make shell, where provisioning can be rehearsed.
    Variant("4k", sectors_4k=True, provision=True),
    Variant("64k-suspend", erase_suspend=True),
    Variant("4k-suspend", sectors_4k=True, erase_suspend=True, provision=True),
    Variant("64k-vendor", managed_io=False),
    Variant("4k-vendor", sectors_4k=True, managed_io=False),
    Variant("64k-unlock", swp_disable=True),
    Variant("off", gx25=False),
    Variant("64k-stock", gx25=False, patched=False),
    Variant("4k-stock", sectors_4k=True, gx25=False, patched=False),
    Variant("64k-mainline", gx25=False, patched=False, mainline=True),
    Variant("4k-mainline", sectors_4k=True, gx25=False, patched=False,
            mainline=True),
)}


@dataclass(frozen=True)
class Modules:
    kernel: Kernel
    # The name and contents of each .ko.
    files: dict[str, bytes]
    # Where spi-nor.ko's sources and objects are, laid out as in the kernel.
    stage: Path
    # What the compiler said.
    warnings: str


def _configure(kernel: Kernel, variant: Variant) -> dict[str, str]:
    """Resolve a variant through the top-level Kconfig: the symbols on."""
    wanted = ["SPI_NOR_EMU_KUNIT_TEST=m" if variant.emulator
              else "SPI_NOR_EMU=n"]
    if not variant.gx25:
        wanted.append("MTD_SPI_NOR_GX25=n")
    elif variant.emulator:
        wanted.append("MTD_SPI_NOR_GX25_KUNIT_TEST=m")
    if not variant.managed_io:
        wanted.append("MTD_SPI_NOR_GX25_MANAGED_IO=n")
    if variant.erase_suspend:
        wanted.append("MTD_SPI_NOR_GX25_ERASE_SUSPEND=y")
    if variant.provision:
        wanted.append("MTD_SPI_NOR_GX25_PROVISION=y")
    resolved = run([CHECKOUT / "tools/configure",
                    kernel.path / "scripts/kconfig/conf", kernel.path,
                    *(f"CONFIG_{setting}" for setting in wanted)])
    return dict(re.findall(r"^CONFIG_(\w+)=(.)$", resolved, re.MULTILINE))


def _config_header(settings: dict[str, str]) -> bytes:
    lines = []
    for symbol, value in settings.items():
        lines += [f"#undef CONFIG_{symbol}", f"#undef CONFIG_{symbol}_MODULE"]
        if value:
            suffix = "_MODULE" if value == "m" else ""
            lines.append(f"#define CONFIG_{symbol}{suffix} 1")
    return "\n".join([*lines, ""]).encode()


def _put_sources(stage: Path, directory: str,
                 sources: dict[str, bytes]) -> None:
    for path in list((stage / directory).rglob("*")):
        name = str(path.relative_to(stage))
        if name not in sources and overlay.is_source(path) and \
                name.startswith(DRIVER_TESTS) == (directory == DRIVER_TESTS):
            path.unlink()
    for name, data in sources.items():
        update(stage / name, data)
    (stage / "include").mkdir(exist_ok=True)


class Builder:
    """Builds directories one after another; each sees the earlier exports."""

    def __init__(self, kernel: Kernel, sparse: bool = False) -> None:
        self.kernel = kernel
        self.sparse = sparse
        self.top = workdir() / kernel.path.name
        self.files: dict[str, bytes] = {}
        self.symvers: list[Path] = []
        self.warnings = ""

    def build(self, stage: Path, directory: str, sources: dict[str, bytes],
              settings: dict[str, str], *args: str) -> None:
        objects = Objects(stage, directory)
        inputs = {**{name: digest(data) for name, data in sources.items()},
                  **{name: f"={value}" for name, value in settings.items()},
                  FLAGS: digest(args, self.kernel.source.state)}
        state = digest(inputs, [path.read_text() for path in self.symvers])
        where = objects.where
        stamp = where / ".built"
        make = self._command(stage, where, settings, args)
        with locked(stage):
            if not holds(stamp, state):
                # One at a time, so that each can use the others' objects.
                with locked(self.top):
                    progress(f"Building {directory} ({stage.name})")
                    stamp.unlink(missing_ok=True)
                    _put_sources(stage, directory, sources)
                    update(stage / CONFIG_HEADER, _config_header(settings))
                    objects.prepare(inputs)
                    done = attempt(make)
                    objects.warnings.write_text(done.stdout)
                if done.returncode:
                    raise Error(f"{directory} ({stage.name}) does not build:\n"
                                + tail(done.stdout, 80))
                stamp.write_text(state)
            said = objects.warnings.read_text()
            if self.sparse:
                said += self._sparse(make, where, state)
            self.warnings += "".join(
                line for line in said.splitlines(keepends=True)
                if not self._about_stock_code(stage, line))
            self.symvers.append(where / "Module.symvers")
            for line in (where / "modules.order").read_text().split():
                module = (where / line).with_suffix(".ko")
                self.files[module.name] = module.read_bytes()

    @staticmethod
    def _sparse(make: list[Arg], where: Path, state: str) -> str:
        """Check what has been built, without compiling it again."""
        stamp, log = where / ".checked", where / ".sparse"
        if not holds(stamp, state):
            log.write_text(run([*make, "C=2"]))
            stamp.write_text(state)
        return log.read_text()

    def _about_stock_code(self, stage: Path, warning: str) -> bool:
        """Recognise sparse's remarks on lines of spi-nor that are not ours."""
        # Newer kernels name a file from the module's directory.
        found = re.match(rf"(?:{re.escape(str(stage))}/{SPI_NOR}/)?(\w+\.c):"
                         r"(\d+):\d+: [^[]*$", warning)
        if not found:
            return False
        ours, stock = (top / SPI_NOR / found[1]
                       for top in (stage, self.kernel.source.path))
        if not ours.exists() or not stock.exists():
            return False
        line = ours.read_text().split("\n")[int(found[2]) - 1]
        return line in stock.read_text().split("\n")

    def _command(self, stage: Path, where: Path, settings: dict[str, str],
                 args: tuple[str, ...]) -> list[Arg]:
        return self.kernel.command(
            f"M={where}", "W=1",
            f"KCPPFLAGS=-include {stage / CONFIG_HEADER} -I{stage}/include",
            f"KBUILD_EXTRA_SYMBOLS={' '.join(map(str, self.symvers))}",
            *(f"CONFIG_{name}={value}" for name, value in settings.items()),
            # Kernels with this option instrument only the files that ask.
            *["UBSAN_SANITIZE=y"] * self.kernel.source.mentions(
                "lib/Kconfig.ubsan", "config UBSAN_SANITIZE_ALL"),
            *args, "modules")


def _under(sources: dict[str, bytes], *directories: str) -> dict[str, bytes]:
    return {name: data for name, data in sources.items()
            if name.startswith(directories)}


def build(kernel: Kernel, variant: Variant = VARIANTS["64k"],
          tests: bool = False) -> Modules:
    """Build spi-nor and the emulator, and if asked the driver's tests."""
    tree = kernel.source.path
    try:
        ours = overlay.contents(kernel.source.version, overlay.reader(tree))
    except Error as error:
        raise Error(f"the kernel source does not take gx25: {error}") from None
    builder = Builder(kernel, sparse=variant.lint)
    settings = _configure(kernel, variant)
    headers = _under(ours, "include/")

    if not kernel.source.mentions("lib/kunit/test.c", "kunit_filter_suites"):
        builder.build(builder.top / "kunit-filter", "filter", {
            f"filter/{path.name}": path.read_bytes()
            for path in sorted((TESTING / "kunit-filter").iterdir())}, {})
    if variant.emulator:
        builder.build(builder.top / "emulator", EMULATOR,
                      {**headers, **_under(ours, EMULATOR)},
                      {name: value for name, value in settings.items()
                       if name.startswith("SPI_NOR_EMU")})

    driver = {str(path.relative_to(tree)): path.read_bytes()
              for path in sorted((tree / SPI_NOR).rglob("*"))
              if path.is_file()}
    if variant.patched:
        driver.update((name, data) for name, data in ours.items()
                      if name.startswith(SPI_NOR)
                      and not name.startswith(DRIVER_TESTS))
    if variant.mainline:
        driver.update(mainline.contents(kernel.source))
        settings["MTD_SPI_NOR_KUNIT_TEST"] = "y"
        kernel = mainline.relinked(kernel)
    # The core's own symbols, which only spi-nor.ko looks at.
    settings["MTD_SPI_NOR_USE_4K_SECTORS"] = "y" * variant.sectors_4k
    if variant.swp_disable:
        settings["MTD_SPI_NOR_SWP_DISABLE"] = "y"
    # OpenWrt's option, which excludes 4 KiB sectors.
    if kernel.source.mentions(f"{SPI_NOR}/Kconfig", VARIABLE_ERASE):
        settings[VARIABLE_ERASE] = "y" * (not variant.sectors_4k)
    stage = builder.top / variant.directory
    builder.build(stage, SPI_NOR, driver, settings,
                  *(["GCOV_PROFILE=y"] if variant.gcov else []),
                  *[mainline.OWN_HEADERS_FIRST] * variant.mainline,
                  "CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST=")
    if tests and f"{DRIVER_TESTS}/Makefile" in ours:
        builder.build(stage, DRIVER_TESTS,
                      {**driver, **headers, **_under(ours, DRIVER_TESTS)},
                      settings)
    return Modules(kernel, builder.files, stage, builder.warnings)


def for_uml(variant: str, tests: bool = False, spec: Spec = UML) -> Modules:
    """Build a variant, by name, for the source that the user chose."""
    return build(build_kernel(source.select(), spec), VARIANTS[variant], tests)
