# SPDX-License-Identifier: GPL-2.0
"""The patch series, used as a maintainer or a distribution would."""

import re
import shutil
import tempfile
from functools import partial
from pathlib import Path
from typing import Iterator

from dist import series
from dist.series import TEST_IDENTITY
from gx25 import install, kernel, overlay, packages, source
from gx25.base import CHECKOUT, Error, attempt, cache, run, update
from gx25.modules import Builder, SPI_NOR
from gx25.source import Source
from testing.runner import patched
from testing.runner.results import Results, Task

# Where test devices such as the emulator are listed; 6.1 has no such place.
TEST_DEVICES = "Documentation/devicetree/bindings/incomplete-devices.yaml"

# Where each build system looks for the patches.
RECIPES = {
    "Buildroot": "board/acme/gx25",
    "OpenWrt": "target/linux/ramips/patches-6.18",
    "Yocto": "recipes-kernel/linux/linux-yocto",
}


def _hooks_up(patch: Path) -> bool:
    """Tell whether a patch changes one of the kernel's own build files."""
    return bool(re.search(r"^--- a/(?!.*/gx25/).*/(Kconfig|Makefile)$",
                          patch.read_text(), re.MULTILINE))


def _same_tree(linux: Source, top: Path) -> Results:
    results = Results()

    def compare(name: str, *args: str) -> None:
        done = attempt(["diff", "-ru", "--exclude=.git",
                        f"--exclude={install.RECORD}",
                        "--exclude=MAINTAINERS", *args], top)
        results.check(name, not done.returncode, done.stdout)

    patches = series.write(linux, top / "series", TEST_IDENTITY)
    series.excerpt(linux, top / "install")
    shutil.copy(linux.path / "Makefile", top / "install")
    for name in "patch", "git am":
        shutil.copytree(top / "install", top / name)

    driver, emulator = (sorted(top.glob(f"series/{name}/*.patch"))
                        for name in ("1-driver", "2-emulator"))
    results.check("only the last patch of a directory hooks it into the build",
                  [*filter(_hooks_up, patches)] == [driver[-1], emulator[-1]])

    install.install(top / "install", driver_only=True)
    for patch in driver:
        series.apply(patch, top / "patch")
    compare("1-driver gives the code of make install DRIVER_ONLY=1",
            "install/drivers", "patch/drivers")

    install.install(top / "install")
    for patch in patches[len(driver):]:
        series.apply(patch, top / "patch")
    series.git(top / "git am", TEST_IDENTITY, "init", "--quiet")
    series.commit(top / "git am", TEST_IDENTITY, "Linux")
    series.git(top / "git am", TEST_IDENTITY, "am", "--whitespace=error",
               *patches)
    for name in "patch", "git am":
        compare(f"{name} gives the tree of make install", "install", name)
    return results.check("file names sort into the order of the series",
                         patches == sorted(top.glob("series/*/*.patch")))


def _applies() -> Results:
    with tempfile.TemporaryDirectory() as directory:
        return _same_tree(source.select(), Path(directory))


def _prefixes_build() -> Results:
    """Build spi-nor after each patch of 1-driver.

    The other directories are built only from their last patch on, and are
    then what make install gives and every other test builds.
    """
    results = Results()
    linux = source.select()
    options = {"MTD_SPI_NOR_GX25": "y", "MTD_SPI_NOR_GX25_MANAGED_IO": "y"}
    with tempfile.TemporaryDirectory() as directory:
        top, tree = Path(directory), Path(directory) / "linux"
        series.write(linux, top / "series", TEST_IDENTITY)
        shutil.copytree(linux.path / SPI_NOR, tree / SPI_NOR)
        series.excerpt(linux, tree)
        patches = sorted(top.glob("series/1-driver/*.patch"))
        for patch in patches:
            series.apply(patch, tree)
            sources = {str(path.relative_to(tree)): path.read_bytes()
                       for path in sorted((tree / SPI_NOR).rglob("*"))
                       if path.is_file()}
            builder = Builder(kernel.build(linux))
            builder.build(builder.top / "series", SPI_NOR, sources, options,
                          "W=1")
            results.check(f"{patch.name}: builds without a warning",
                          not builder.warnings, builder.warnings)
            results.check(f"{patch.name}: has gx25 only if it is the last",
                          (b"spi_nor_gx25" in builder.files["spi-nor.ko"])
                          == (patch == patches[-1]))
    return results


def _author() -> Results:
    nobody = {"GIT_CONFIG_GLOBAL": "/dev/null", "GIT_CONFIG_NOSYSTEM": "1",
              "GIT_AUTHOR_NAME": "", "GIT_AUTHOR_EMAIL": ""}
    with tempfile.TemporaryDirectory() as directory:
        copy = Path(directory) / "gx25"
        shutil.copytree(CHECKOUT, copy,
                        ignore=shutil.ignore_patterns(".git", "build"))
        make = ["make", "-C", str(copy), "patches"]
        done = attempt(make, env=nobody)
        results = Results().check(
            "without an identity it says how to give one",
            done.returncode != 0 and "GIT_AUTHOR_NAME=" in done.stdout
            and not (copy / "build").exists(), done.stdout)

        name, address = TEST_IDENTITY
        make += [f"GIT_AUTHOR_NAME={name}", f"GIT_AUTHOR_EMAIL={address}"]
        done = attempt(make, env=nobody)
        mails = [path.read_text() for path in copy.glob("build/**/*.patch")]
        results.check(
            "each patch is from that identity, with no sign-off",
            bool(mails) and all(f"\nFrom: {name} <{address}>\n" in mail and
                                "\nSigned-off-by:" not in mail
                                for mail in mails), done.stdout)

        results.check("MAINTAINERS names that identity",
                      any(f"\n+M:\t{name} <{address}>\n" in mail
                          for mail in mails))

        new = (f"{overlay.DRIVER}/new/new.c", f"{overlay.DRIVER}/tests/new.c",
               "Documentation/devicetree/bindings/mtd/new.yaml")
        for path in *new, "patches/mainline/9999-other.patch":
            update(copy / path, b"new\n")
        done = attempt(make, env=nobody)
        results.check(
            "new files are in the series, and patches/mainline/ is not",
            not done.returncode and set(new) <= set(overlay.touched(
                copy.glob("build/**/*.patch"))), done.stdout)

        (copy / "include/linux/stray.h").touch()
        done = attempt(make, env=nobody)
        return results.check(
            "a file in no patch is an error",
            done.returncode != 0 and "stray.h" in done.stdout, done.stdout)


def _follow_recipe(heading: str, place: str) -> Results:
    """Run the commands of the manual, and apply what they leave in place."""
    page = (CHECKOUT / "Documentation/distributions.rst").read_text()
    commands = re.search(rf"^{heading}\n-+\n.*?::\n\n(.*?)\n\n", page,
                         re.MULTILINE | re.DOTALL)
    if not commands:
        raise Error(f"the manual has no commands for {heading}")
    linux = source.select()
    with tempfile.TemporaryDirectory() as directory:
        top = Path(directory)
        driver = series.write(linux, top / "series", TEST_IDENTITY)[0].parent
        (top / "gx25.cfg").write_text("CONFIG_MTD_SPI_NOR_GX25=y\n")
        for name in place, "target/linux/generic":
            (top / name).mkdir(parents=True)
        run(["sh", "-ec", commands[1].replace("/path/to", directory)], top,
            {"GX25": str(driver)})

        trees = []
        for name, patches in ("wanted", driver), ("got", top / place):
            series.excerpt(linux, top / name)
            for patch in sorted(patches.glob("*.patch")):
                series.apply(patch, top / name)
            trees.append(top / name)
        done = attempt(["diff", "-ru", *trees])
        return Results().check(heading, not done.returncode, done.stdout)


def _fragment() -> Results:
    """OpenWrt's build stops at an option that its configuration lacks."""
    page = (CHECKOUT / "Documentation/distributions.rst").read_text()
    kconfig = (CHECKOUT / overlay.DRIVER / "Kconfig").read_text()
    results = Results()
    for symbol in re.findall(r"^config (\w+)", kconfig, re.MULTILINE):
        results.check(symbol, bool(re.search(
            rf"^    (# )?CONFIG_{symbol}(=y| is not set)$", page, re.M)))
    return results


def _checkpatch() -> Results:
    results = Results()
    linux = source.select()
    # It looks for device tree bindings in the tree.
    tree = source.installed(linux).path
    # MAINTAINERS covers the new files through their directories.
    ignored = "FILE_PATH_CHANGES"
    if not (tree / TEST_DEVICES).exists():
        ignored += ",UNDOCUMENTED_DT_STRING"
    with tempfile.TemporaryDirectory() as directory:
        for patch in series.write(linux, Path(directory), TEST_IDENTITY):
            done = attempt(["perl", "scripts/checkpatch.pl", "--strict",
                            "--quiet", "--show-types", "--no-signoff",
                            f"--ignore={ignored}", patch], tree)
            results.check(patch.name, not done.returncode, done.stdout)
    return results


def _manual() -> Results:
    packages.require("python3-sphinx", "python3-yaml")
    with tempfile.TemporaryDirectory() as output, \
            patched.tree(source.select()) as tree:
        done = attempt(["make", "-s", "-C", tree.path, f"O={output}",
                        "SPHINXDIRS=driver-api/mtd", "SPHINXOPTS=-q",
                        "htmldocs"])
        pages = {path.stem for path in Path(output).rglob("mtd/gx25/*.html")}
    ours = [line for line in done.stdout.replace(str(cache()), "").splitlines()
            if "gx25" in line]
    return Results(log=done.stdout).check(
        "every page is built", not done.returncode and pages ==
        {path.stem for path in CHECKOUT.glob("Documentation/*.rst")},
        done.stdout).check("no warnings", not ours, "\n".join(ours))


def tasks() -> Iterator[Task]:
    yield Task("series/applies", _applies)
    yield Task("series/fragment", _fragment)


def slow_tasks() -> Iterator[Task]:
    yield Task("series/author", _author)
    for heading, place in RECIPES.items():
        yield Task(f"series/{heading.lower()}",
                   partial(_follow_recipe, heading, place))


def matrix_tasks() -> Iterator[Task]:
    yield Task("series/prefixes", _prefixes_build)
    yield Task("series/checkpatch", _checkpatch)
    yield Task("series/manual", _manual)
