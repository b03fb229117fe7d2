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
from gx25 import install, overlay, packages, source
from gx25.base import CHECKOUT, Error, attempt, cache, run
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


def _same_tree(linux: Source, top: Path) -> Results:
    patches = series.write(linux, top / "series", TEST_IDENTITY)
    series.excerpt(linux, top / "install")
    shutil.copy(linux.path / "Makefile", top / "install")
    for name in "patch", "git am":
        shutil.copytree(top / "install", top / name)

    install.install(top / "install")
    (top / "install" / install.RECORD).unlink()
    for patch in patches:
        series.apply(patch, top / "patch")
    series.git(top / "git am", TEST_IDENTITY, "init", "--quiet")
    series.commit(top / "git am", TEST_IDENTITY, "Linux")
    series.git(top / "git am", TEST_IDENTITY, "am", "--whitespace=error",
               *patches)

    results = Results()
    for name in "patch", "git am":
        done = attempt(["diff", "-ru", "--exclude=.git",
                        "--exclude=MAINTAINERS", "install", name], top)
        results.check(f"{name} gives the tree of make install",
                      not done.returncode, done.stdout)
    return results.check("file names sort into the order of the series",
                         patches == sorted(top.glob("series/*/*.patch")))


def _applies() -> Results:
    with tempfile.TemporaryDirectory() as directory:
        return _same_tree(source.select(), Path(directory))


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
    yield Task("series/checkpatch", _checkpatch)
    yield Task("series/manual", _manual)
