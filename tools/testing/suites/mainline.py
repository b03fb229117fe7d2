# SPDX-License-Identifier: GPL-2.0
"""The series in patches/mainline/, on a kernel without gx25."""

import os
import shutil
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Iterator

from dist import series
from dist.mainline import excerpt, write
from gx25 import guest, mainline, modules, overlay, source
from gx25.base import CHECKOUT, Error, TESTING, attempt, locked
from gx25.modules import Builder, Modules, SPI_NOR
from testing.mainline import compare
from testing.runner import ktap, kunit
from testing.runner.results import Results, Task
from . import differential

LARGE = "gt25q16b gd25q64e gd25q256d"
PARTS = ("gt25q05d gt25q10d gt25q20d gt25q40d "
         f"gd25lq05c gd25lq10c gd25lq20c gd25lq40c {LARGE}")


def _with_tests(variant: str) -> Modules:
    """Build a variant, with tools/testing/mainline/ as its only test."""
    built = modules.for_uml(variant)
    builder = Builder(built.kernel)
    builder.symvers.append(
        builder.top / "emulator" / modules.EMULATOR / "Module.symvers")
    paths = [CHECKOUT / "include/linux/spi/spi-nor-emu.h",
             *filter(overlay.is_source, (TESTING / "mainline").iterdir())]
    builder.build(builder.top / "mainline-tests", "tools/testing/mainline", {
        str(path.relative_to(CHECKOUT)): path.read_bytes()
        for path in sorted(paths)}, {})
    files = {name: data for name, data in built.files.items()
             if not name.endswith("-kunit.ko")}
    return replace(built, files={**files, **builder.files},
                   warnings=built.warnings + builder.warnings)


def _kunit() -> Results:
    built = _with_tests("64k-mainline")
    results = kunit.run(built)
    results.check("the series' own suite runs", "spi_nor_swp" in results.log)
    return results.check("W=1", not built.warnings, built.warnings)


def _script(name: str, variant: str, **variables: str) -> Results:
    outcome = guest.boot(modules.for_uml(variant), guest.Job(
        [guest.script(f"mainline/{name}.sh")], variables,
        spins=name == "filesystems", cmdline=["loglevel=5"]))
    return ktap.parse(outcome.console).check_guest(outcome)


def _transcript(built: Modules) -> compare.Transcript:
    with guest.shared_directory(built) as share:
        outcome = guest.boot(built, guest.Job(
            ["sh", "-ec", "modprobe -a spi-nor mainline-kunit; cat "
             f"/sys/kernel/debug/mainline-transcript >{guest.SHARE}/lines"],
            cmdline=["loglevel=5"]), share)
        if outcome.problem:
            raise Error(f"{outcome.problem}\n{outcome.evidence}")
        return compare.parse((share / "lines").read_text())


def _as_stock() -> Results:
    return compare.judge(_transcript(_with_tests("64k-stock")),
                         _transcript(_with_tests("64k-mainline")))


def _differential() -> Results:
    stock = differential._stock_report()
    ours, outcome = differential._report("64k-mainline")
    results = Results().check_guest(outcome)
    misread = 0
    for board, words in stock.items():
        harm = differential._harm(words, ours[board])
        # These profiles model spi-bcm-qspi.c without the series' patch to it.
        if board.startswith("bcm-qspi") and harm == ["otp=misread"]:
            misread += 1
            results.skipped += 1
        else:
            results.check(f"{board}: {' '.join(harm)}", not harm)
    usable = [sum(differential.ESSENTIALS <= words for words in one.values())
              for one in (stock, ours)]
    results.note = (
        f"of {len(stock)} boards, stock works on {usable[0]} and the series "
        f"on {usable[1]}; on {misread} the OTP needs the patch to bcm-qspi")
    return results.check("more boards work", usable[1] > usable[0])


def _mails(checkpatch: bool) -> Results:
    linux = source.select()
    results = Results()
    with tempfile.TemporaryDirectory() as directory:
        tree = Path(directory) / "linux"
        cover, *mails = write(linux, Path(directory) / "mails",
                              series.TEST_IDENTITY)
        excerpt(linux, tree)
        series.git(tree, series.TEST_IDENTITY, "init", "--quiet")
        series.commit(tree, series.TEST_IDENTITY, "Linux")
        series.git(tree, series.TEST_IDENTITY, "am", "--whitespace=error",
                   *mails)
        for name, data in mainline.contents(linux).items():
            results.check(f"git am gives the tested {name}",
                          (tree / name).read_bytes() == data)
        results.check("the cover letter is filled in",
                      "***" not in cover.read_text())
        for mail in mails if checkpatch else []:
            # MAINTAINERS covers the new files through their directory.
            done = attempt(["perl", "scripts/checkpatch.pl", "--strict",
                            "--quiet", "--no-signoff",
                            "--ignore=FILE_PATH_CHANGES", mail], linux.path)
            results.check(mail.name, not done.returncode, done.stdout)
    return results


def _compile_others(builder: Builder, tree: Path, patch: Path) -> str:
    """Compile what a patch changes outside spi-nor, and return any remarks."""
    names = [Path(name) for name in overlay.touched([patch])
             if name.endswith(".c") and not name.startswith(SPI_NOR)]
    linux = builder.kernel.source
    said = ""
    for name in names:
        (tree / name.parent / "Kbuild").write_text(
            f"obj-y := {name.stem}.o\n"
            f"ccflags-y := -I{linux.path / name.parent}\n")
        said += builder.kernel.make(
            f"M={tree / name.parent}", "W=1", f"{name.stem}.o",
            f"NOSTDINC_FLAGS=-nostdinc -I{tree}/include")
    return said


def _each_patch() -> Results:
    """Build spi-nor after each patch, and compare it with the one before."""
    linux = source.select()
    results = Results()
    stock = _with_tests("64k-stock")
    before = _transcript(stock)
    tree = stock.stage.with_name("mainline-source")
    with locked(tree):
        shutil.rmtree(tree, ignore_errors=True)
        shutil.copytree(linux.path / SPI_NOR, tree / SPI_NOR)
        excerpt(linux, tree)
        for patch in mainline.patches():
            series.apply(patch, tree)
            builder = Builder(stock.kernel)
            builder.build(
                builder.top / "mainline-prefix", SPI_NOR,
                {str(path.relative_to(tree)): path.read_bytes()
                 for top in (SPI_NOR, "include")
                 for path in sorted((tree / top).rglob("*"))
                 if path.is_file()},
                {"MTD_SPI_NOR_KUNIT_TEST": "y"}, mainline.OWN_HEADERS_FIRST)
            said = builder.warnings + _compile_others(builder, tree, patch)
            results.check(f"{patch.name}: W=1", not said, said)

            after = _transcript(
                replace(stock, files={**stock.files, **builder.files}))
            lost = compare.losses(before, after)
            results.check(f"{patch.name}: takes nothing away", not lost,
                          "\n".join(lost[:10]))
            before = after
    return results


def tasks() -> Iterator[Task]:
    if os.environ.get("KVER") != mainline.VERSION:
        return
    yield Task("mainline/applies", partial(_mails, checkpatch=False))
    yield Task("mainline/kunit", _kunit)
    yield Task("mainline/procedure", partial(
        _script, "procedure", "64k-mainline", PARTS="gd25lq20c gd25q256d"))
    yield Task("mainline/filesystems", partial(
        _script, "filesystems", "64k-mainline", UBIFS="gd25q64e",
        JFFS2="gt25q16b"))


def matrix_tasks() -> Iterator[Task]:
    if os.environ.get("KVER") != mainline.VERSION:
        return
    yield Task("mainline/all/checkpatch", partial(_mails, checkpatch=True))
    yield Task("mainline/all/each-patch", _each_patch)
    yield Task("mainline/all/as-stock", _as_stock)
    yield Task("mainline/all/differential", _differential)
    for size in "4k", "64k":
        yield Task(f"mainline/all/procedure-{size}", partial(
            _script, "procedure", f"{size}-mainline", PARTS=PARTS))
    # UBIFS needs 64 KiB blocks, and too few of those fit on a small part.
    yield Task("mainline/all/filesystems-64k", partial(
        _script, "filesystems", "64k-mainline", UBIFS=LARGE, JFFS2=LARGE))
    yield Task("mainline/all/filesystems-4k", partial(
        _script, "filesystems", "4k-mainline", JFFS2=PARTS))
