# SPDX-License-Identifier: GPL-2.0
"""The linters. Each file or tool counts as one test."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Iterator, Sequence

from gx25 import kernel, modules, source
from gx25.base import (Arg, CHECKOUT, JOBS, attempt, cache, digest, update,
                       workdir)
from testing.runner.results import Results, Task, run_tasks, selected

TOPS = (".ci", "Documentation", "drivers", "include", "patches", "tools")
# Linux 7.x says this of Debian 12's sparse, and builds without it.
SPARSE_REFUSED = re.compile(r".* sparse is not available or not up to date\n")
# Files for one run of checkpatch, which is slow to start.
BATCH = 10


def _files() -> list[Path]:
    found = [path for top in TOPS for path in (CHECKOUT / top).rglob("*")
             if path.is_file() and "__pycache__" not in path.parts]
    found.append(CHECKOUT / "Kconfig")
    return sorted(path.relative_to(CHECKOUT) for path in found)


def _head(path: Path) -> str:
    with open(CHECKOUT / path, errors="replace") as file:
        return file.readline() + file.readline()


def _is_script(path: Path, suffix: str, interpreter: str) -> bool:
    first = _head(path).partition("\n")[0]
    return path.suffix == suffix or \
        first.startswith("#!") and first.endswith(interpreter)


def _tool(argv: Sequence[Arg]) -> Results:
    done = attempt(argv, cwd=CHECKOUT)
    return Results().check(str(argv[0]), not done.returncode, done.stdout)


def _clean_stamp(mode: Sequence[str], path: Path) -> Path:
    """checkpatch is slow, so this file remembers that it found nothing."""
    return cache() / "checkpatch" / digest(
        source.select().state, mode, str(path), (CHECKOUT / path).read_bytes())


def _complaints(mode: Sequence[str], paths: list[Path]) -> dict[Path, str]:
    """Check files in one run, and one by one only if that finds a fault."""
    stamps = [_clean_stamp(mode, path) for path in paths]
    # It would take every "Kconfig" in the top-level one for its own name.
    names = [str(path) if path.parent.name else f"./{path}" for path in paths]
    # Within a repository it would take a tracked patch for a source file.
    done = attempt(["perl", source.select().path / "scripts/checkpatch.pl",
                    "--strict", "--quiet", "--no-tree", "--show-types",
                    *mode, *names], cwd=CHECKOUT,
                   env={"GIT_DIR": str(workdir() / "no-repository")})
    if not done.returncode:
        for stamp in stamps:
            update(stamp, b"")
        return {}
    if len(paths) == 1:
        return {paths[0]: done.stdout}
    return {path: said for one in paths
            for path, said in _complaints(mode, [one]).items()}


def _checkpatch() -> Results:
    results = Results()
    patches = [path for path in _files() if path.suffix == ".patch"]
    code = [path for path in _files()
            if path.suffix in (".c", ".h") or path.name == "Kconfig"]
    # The sign-off is the submitter's to add.
    for mode, paths in ((["--no-signoff", "--ignore=FILE_PATH_CHANGES"],
                         patches), (["--file"], code)):
        new = [path for path in paths if not _clean_stamp(mode, path).exists()]
        batches = [new[at:at + BATCH] for at in range(0, len(new), BATCH)]
        complaints: dict[Path, str] = {}
        with ThreadPoolExecutor(JOBS) as pool:
            for found in pool.map(partial(_complaints, mode), batches):
                complaints.update(found)
        for path in paths:
            results.check(str(path), path not in complaints,
                          complaints.get(path, ""))
    return results


def _compiler(name: str, tests: bool) -> Results:
    variant = replace(modules.VARIANTS[name], lint=True)
    built = modules.build(kernel.build(source.select()), variant, tests)
    warnings, refusals = SPARSE_REFUSED.subn("", built.warnings)
    results = Results()
    if refusals:
        results.skipped = 1
        results.note = "only W=1 ran: this kernel needs a newer sparse"
    return results.check("W=1 and sparse", not warnings,
                         warnings.replace(f"{built.stage}/", ""))


def _spdx() -> Results:
    bare = [str(path) for path in _files() if path.suffix != ".patch"
            and "SPDX-License-Identifier: GPL-2.0" not in _head(path)]
    return Results().check("files without an SPDX line", not bare,
                           "\n".join(bare))


def tasks() -> Iterator[Task]:
    shell = [path for path in _files() if _is_script(path, ".sh", "sh")]
    python = [path for path in _files() if _is_script(path, ".py", "python3")]
    typed = [path for path in python if not path.name.startswith("test_")
             and "host" not in path.parts]
    yield Task("lint/compiler", partial(_compiler, "4k-suspend", True))
    yield Task("lint/compiler-vendor", partial(_compiler, "64k-vendor", False))
    yield Task("lint/checkpatch", _checkpatch)
    yield Task("lint/spdx", _spdx)
    yield Task("lint/shellcheck", partial(_tool, [
        "shellcheck", "--external-sources", "--source-path=SCRIPTDIR",
        "--source-path=tools/testing/guest", *shell]))
    yield Task("lint/flake8", partial(_tool, ["flake8", *python]))
    yield Task("lint/mypy", partial(_tool, [
        "mypy", "--strict", "--scripts-are-modules",
        f"--cache-dir={workdir() / 'mypy'}", *typed]))


def main(argv: list[str]) -> int:
    return run_tasks(selected(tasks()))
