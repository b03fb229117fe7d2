# SPDX-License-Identifier: GPL-2.0
"""Paths, progress lines, locks and subprocesses."""

import contextlib
import fcntl
import glob
import hashlib
import os
import re
import shlex
import subprocess
import sys
import threading
from pathlib import Path
from typing import Iterator, Mapping, Optional, Sequence, Union

Arg = Union[str, Path]

CHECKOUT = Path(__file__).resolve().parents[2]
TESTING = CHECKOUT / "tools/testing"
JOBS = len(os.sched_getaffinity(0))
PATH_VARIABLES = ("KDIR", "KSRC", "CSV", "IMAGE", "STATE", "DTS", "SHARE",
                  "REPORT")


class Error(Exception):
    """A failure that is explained to the user without a traceback."""


def progress(text: str) -> None:
    sys.stderr.write(f"==> {text}\n")
    sys.stderr.flush()


def warn(text: str) -> None:
    print(f"gx25: {text}", file=sys.stderr, flush=True)


def caller() -> Path:
    """Return the directory in which make was typed, even with make -C."""
    name = os.environ.get("GX25_CALLER", "")
    return Path(name).resolve() if os.path.isdir(name) else Path.cwd()


def anchor_paths() -> None:
    """Make the variables that are paths absolute, for us and our children."""
    for variable in PATH_VARIABLES:
        # The shell leaves a ~ after NAME= as it is.
        name = os.path.expanduser(os.environ.get(variable, ""))
        if not name:
            continue
        path = caller() / name
        # Scripts for earlier releases give paths from the checkout.
        if not os.path.lexists(path) and os.path.lexists(name):
            warn(f"warning: there is no {path}, so {variable} is taken to be "
                 f"{Path.cwd() / name}")
            path = Path.cwd() / name
        os.environ[variable] = str(path)


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def cache() -> Path:
    """Return the user's cache, at a path that kbuild can work in."""
    home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    path = Path(home).resolve() / "gx25"
    if not re.fullmatch(r"[\w./+-]+", str(path), re.ASCII):
        path = Path(f"/var/tmp/gx25-{os.getuid()}")
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    if path.lstat().st_uid != os.getuid():
        raise Error(f"the cache {path} belongs to another user; "
                    "set XDG_CACHE_HOME to a directory of your own")
    return path


def workdir() -> Path:
    """Return this checkout's own part of the cache."""
    path = cache() / "checkouts" / digest(str(CHECKOUT))
    path.mkdir(parents=True, exist_ok=True)
    return path


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other threads and processes away from path."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        notice = threading.Timer(
            10, progress, [f"Waiting for another build of {path.name}"])
        notice.daemon = True
        notice.start()
        try:
            fcntl.flock(lock, fcntl.LOCK_EX)
        finally:
            notice.cancel()
        yield


def holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_text() == text


def update(path: Path, data: bytes) -> None:
    """Write a file only if it differs, so that make sees no change."""
    if not path.is_file() or path.read_bytes() != data:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)


def tail(text: str, lines: int = 40) -> str:
    return "\n".join(text.splitlines()[-lines:])


def attempt(argv: Sequence[Arg], cwd: Optional[Path] = None,
            env: Optional[Mapping[str, str]] = None,
            ) -> "subprocess.CompletedProcess[str]":
    """Run a command, with both of its outputs collected in stdout."""
    return subprocess.run(argv, cwd=cwd, env={**os.environ, **(env or {})},
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True,
                          errors="replace", check=False)


def run(argv: Sequence[Arg], cwd: Optional[Path] = None,
        env: Optional[Mapping[str, str]] = None) -> str:
    """Run a command that must succeed, and return its output."""
    done = attempt(argv, cwd, env)
    if done.returncode:
        raise Error(f"this failed: {shlex.join(map(str, argv))}\n"
                    + tail(done.stdout, 80))
    return done.stdout


def remove_partial(path: Path) -> None:
    """Delete what a replace() of path left behind when it was killed."""
    for partial in path.parent.glob(f".{glob.escape(path.name)}.gx25-[0-9]*"):
        partial.unlink(missing_ok=True)


def replace(path: Path, data: bytes) -> None:
    """Write a file so that an interruption leaves the old one or the new."""
    remove_partial(path)
    partial = path.with_name(f".{path.name}.gx25-{os.getpid()}")
    try:
        with open(partial, "xb") as file:
            if path.exists():
                old = path.stat()
                with contextlib.suppress(PermissionError):
                    os.fchown(file.fileno(), old.st_uid, old.st_gid)
                os.fchmod(file.fileno(), old.st_mode & 0o7777)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
