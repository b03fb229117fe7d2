# SPDX-License-Identifier: GPL-2.0
"""A new user's first command: make demo in a fresh clone, without root."""

import os
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Iterator

from gx25 import kernel, source, versions
from gx25.base import CHECKOUT, attempt, run, tail
from testing.runner.results import Results, Task

NOBODY = 65534


def _lend_kernel(cache: Path, built: kernel.Kernel) -> None:
    """Put a built kernel and its source where the new user will look."""
    lent = replace(built.source,
                   path=cache / "sources" / built.source.path.name)
    places = {built.source.path: lent.path, built.path:
              cache / "kernels" / kernel.directory_name(lent, built.spec)}
    for old, new in places.items():
        new.parent.mkdir(parents=True)
        run(["cp", "-a", "--reflink=auto", old, new])


def _demo(cold: bool) -> Results:
    # This also installs the packages, which the new user may not.
    linux = source.debian(source.select().version)
    built = kernel.build(linux)
    with tempfile.TemporaryDirectory(dir="/var/tmp") as name:
        home = Path(name)
        run(["git", "clone", "--bare", "--no-local", CHECKOUT, home / "git"])
        if not cold:
            _lend_kernel(home / ".cache/gx25", built)
        user = ["env", "-i", "PATH=/usr/bin:/bin", f"HOME={home}"]
        if not os.geteuid():
            run(["chown", "-hR", f"{NOBODY}:{NOBODY}", home])
            user = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}",
                    "--clear-groups", *user]
        clone = home / "my flash: tools/gx25"
        run([*user, "git", "clone", f"file://{home}/git", clone], home)
        done = attempt([*user, "make", "demo", f"KVER={linux.version}"], clone)
        changes = run([*user, "git", "status", "--porcelain"], clone)
    return Results(log=done.stdout).check(
        "make demo", not done.returncode and "The demo passed" in done.stdout,
        tail(done.stdout)).check(
        "a kernel is built only if the cache lacks it",
        ("Building Linux" in done.stdout) == cold, tail(done.stdout)).check(
        "the clone stays clean", not changes, changes)


def matrix_tasks() -> Iterator[Task]:
    if versions.packaged(source.select().version) == "system":
        yield Task("clone/cached-kernel", partial(_demo, cold=False))
    if versions.packaged(source.select().version) != "none":
        yield Task("clone/cold", partial(_demo, cold=True))
