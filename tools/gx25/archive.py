# SPDX-License-Identifier: GPL-2.0
"""Packages from suites of Debian that this system does not use.

apt does the work and checks the signatures, but with lists of its own in a
scratch directory. That needs no root, and the system's apt sees none of it.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Sequence

from .base import (Arg, Error, attempt, cache, digest, locked, progress, run,
                   tail)

SUITES = ("trixie-backports", "sid")
KEYRING = Path("/usr/share/keyrings/debian-archive-keyring.gpg")
OWN_SOURCE = "KSRC=path names a kernel source of your own"

# Read after the system's settings, so that its proxy still applies.
SETTINGS = """
Dir::State::Lists "{scratch}/lists";
Dir::State::status "/dev/null";
Dir::Cache "{scratch}";
Dir::Etc::Preferences "/dev/null";
Dir::Etc::PreferencesParts "/dev/null";
Acquire::Languages "none";
Acquire::AllowInsecureRepositories "false";
APT::Get::AllowUnauthenticated "false";
APT::Update::Error-Mode "any";
#clear APT::Default-Release;
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
"""


class _PrivateApt:
    """It reads the system's sources until use() gives it others."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.settings = scratch / "apt.conf"
        self.settings.write_text(SETTINGS.format(scratch=scratch))
        (scratch / "lists/partial").mkdir(parents=True)

    def use(self, mirror: str, suites: Sequence[str] = SUITES,
            kinds: Sequence[str] = ("deb",)) -> None:
        sources = self.scratch / "sources.list"
        sources.write_text("".join(
            f"{kind} [signed-by={KEYRING}] {mirror} {suite} main\n"
            for suite in suites for kind in kinds))
        with self.settings.open("a") as settings:
            settings.write(f'Dir::Etc::SourceList "{sources}";\n'
                           'Dir::Etc::SourceParts "/dev/null";\n')

    def attempt(self, program: str,
                *args: Arg) -> "subprocess.CompletedProcess[str]":
        return attempt([program, "-c", self.settings, *args], self.scratch)


def _mirror(apt: _PrivateApt, advice: str) -> str:
    """Return the mirror of Debian that the system's apt uses."""
    query = ("indextargets", "--format", "mirror=$(REPO_URI)",
             "Origin: Debian", "Label: Debian")
    own_cache = ("-o", f"Dir::Cache={apt.scratch}")
    said = attempt(["apt-get", *own_cache, *query]).stdout
    if "mirror=" not in said:
        # Only its lists tell a mirror from another source, and it has none.
        said = apt.attempt("apt-get", "-qq", "update").stdout
        said += apt.attempt("apt-get", *query).stdout
    for line in said.splitlines():
        if line.startswith("mirror="):
            return line.removeprefix("mirror=")
    raise Error(f"apt knows no mirror of Debian; {advice}\n{tail(said)}"
                .rstrip())


def _download(package: str, scratch: Path) -> Path:
    apt = _PrivateApt(scratch)
    apt.use(_mirror(apt, OWN_SOURCE))
    suites = " or ".join(SUITES)
    # One suite may fail while the other has the package.
    update = apt.attempt("apt-get", "-qq", "update")
    if package not in apt.attempt("apt-cache", "pkgnames",
                                  package).stdout.split():
        if update.returncode:
            raise Error(f"cannot look for {package} in Debian's {suites}:\n"
                        + tail(update.stdout))
        raise Error(f"{package} has left Debian's archive: it is not in "
                    f"{suites}. Take another KVER; or {OWN_SOURCE}")
    done = apt.attempt("apt-get", "-qq", "download", package)
    if done.returncode:
        raise Error(f"cannot download {package}:\n{tail(done.stdout)}")
    return next(scratch.glob(f"{package}_*.deb"))


def unpack_foreign(architecture: str, names: list[str], target: Path) -> None:
    """Fill a new directory with this suite's packages for another CPU."""
    with tempfile.TemporaryDirectory(dir=target.parent) as name:
        scratch = Path(name)
        apt = _PrivateApt(scratch)
        with apt.settings.open("a") as settings:
            settings.write(f'APT::Architecture "{architecture}";\n'
                           '#clear APT::Architectures;\n'
                           f'APT::Architectures "{architecture}";\n')
        # A source that fails need not be the one that has our packages.
        said = apt.attempt("apt-get", "-qq", "update").stdout
        done = apt.attempt("apt-get", "-qq", "download", *names)
        if done.returncode:
            raise Error(f"cannot download packages for {architecture}:\n"
                        + tail(said + done.stdout))
        for package in scratch.glob("*.deb"):
            run(["dpkg-deb", "--extract", package, scratch / "root"])
        (scratch / "root").rename(target)


def tarball(version: str) -> Path:
    """Return the tarball in linux-source-VERSION, downloading it once."""
    package = f"linux-source-{version}"
    path = cache() / "downloads" / f"{package}.tar.xz"
    with locked(path):
        if not path.exists():
            if not shutil.which("apt-get") or not KEYRING.exists():
                raise Error(f"KVER={version} needs apt and the package "
                            f"debian-archive-keyring; or {OWN_SOURCE}")
            progress(f"Downloading {package}")
            with tempfile.TemporaryDirectory(dir=path.parent) as name:
                scratch = Path(name)
                run(["dpkg-deb", "--extract", _download(package, scratch),
                     scratch / "root"])
                (scratch / "root/usr/src" / path.name).rename(path)
    return path


def _fetch(suite: str, programs: Sequence[str], source: str,
           scratch: Path) -> Path:
    apt = _PrivateApt(scratch)
    apt.use(_mirror(apt, "add one to its sources"), [suite],
            ["deb", "deb-src"] if source else ["deb"])

    def apt_get(*args: str) -> None:
        done = apt.attempt("apt-get", "-qq", *args)
        if done.returncode:
            raise Error(f"cannot download from Debian's {suite}:\n"
                        + tail(done.stdout))

    apt_get("update")
    apt_get("install", "--download-only", "--no-install-recommends",
            "-oDebug::NoLocking=1", *programs)
    result = scratch / "result"
    result.mkdir()
    for package in scratch.glob("archives/*.deb"):
        run(["dpkg-deb", "--extract", package, result / "root"])
    if source:
        apt_get("source", "--download-only", "--tar-only", source)
        upstream, = (path for path in scratch.glob(f"{source}_*.orig.tar.*")
                     if path.suffix != ".asc")
        upstream.rename(result / "source")
    return result


def unpacked(suite: str, programs: Sequence[str], source: str = "") -> Path:
    """Return a directory of packages, downloading them once.

    Its "root" has the files of the programs and of all that they depend on,
    and its "source" is the upstream tarball of that source package.
    """
    path = cache() / "downloads" / f"{suite}-{digest(programs, source)}"
    with locked(path):
        if not path.is_dir():
            if not shutil.which("apt-get") or not KEYRING.exists():
                raise Error("this needs apt and the package "
                            "debian-archive-keyring")
            progress(f"Downloading {', '.join(programs)} from {suite}")
            with tempfile.TemporaryDirectory(dir=path.parent) as name:
                _fetch(suite, programs, source, Path(name)).rename(path)
    return path
