# SPDX-License-Identifier: GPL-2.0
"""Running a job in a guest.

Host and guest share one directory, which the guest sees as /run/gx25:

    guest/        a copy of tools/testing/guest/
    lib/modules/  what modprobe loads
    parts/        the lists "supported", "families" and "sample" of parts.py
    job           the shell script to run
    status        its exit status, written just before the guest powers off
"""

import contextlib
import fcntl
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Callable, Iterator, Optional, Sequence

from . import parts
from .base import Arg, TESTING, run, tail, update, workdir
from .kernel import Kernel
from .modules import Modules

SHARE = "/run/gx25"

SPLAT = re.compile(
    r"^.*(\bBUG:|\bWARNING: (CPU|possible|suspicious|inconsistent|bad|lock)|"
    r"\bWARNING: .*, CPU#|"
    r"\bUBSAN:|Kernel panic|\bOops\b|INFO: task .* blocked|"
    r"unreferenced object|turning off the locking correctness).*$",
    re.MULTILINE)
STACK_DUMP = re.compile(r"^.*Call Trace:.*$", re.MULTILINE)
# UML 6.1 walks a new process's mappings without their lock, and says so at
# init's first fork, before any of our code is loaded. Lockdep stays on.
UML_FORK_REPORT = re.compile(
    r"^WARNING: suspicious RCU usage\n.*\n-+\nlib/maple_tree\.c:.*\n"
    r"(?:(?!Call Trace:|WARNING|BUG).*\n)*Call Trace:\n"
    r"(?: \[<.*\n)*? \[<.* force_flush_all\+.*\n(?: \[<.*\n)*", re.MULTILINE)

# The kernel's last words, which follow the job's on the same line if that has
# no newline at its end.
POWER_DOWN = re.compile(rb"(\[ *[\d.]+\] )?reboot: Power down\r?\n")

_running: set[int] = set()
_stopping = threading.Event()


@dataclass(frozen=True)
class Job:
    # A command in the guest.
    argv: Sequence[str]
    env: dict[str, str] = field(default_factory=dict)
    # Sleeps and delays then take no real time, but races are hidden.
    time_travel: bool = True
    # With time travel, let the clock move while the CPU spins, as JFFS2 does
    # when it waits for a sleeping thread's erase. Times are then not exact.
    spins: bool = False
    # In real seconds.
    timeout: float = 600
    # More words for the kernel's command line.
    cmdline: Sequence[str] = ()
    # Show the console as it comes, besides collecting it.
    echo: bool = False
    stack_dumps_expected: bool = False


@dataclass(frozen=True)
class Outcome:
    console: str
    # Why the run does not count as a success; empty if it does.
    problem: str
    # The part of the console that shows the problem.
    evidence: str = ""


# Gives the command that boots a kernel into guest/start.
Machine = Callable[[Kernel, Path, Job], Sequence[Arg]]


def script(name: str) -> str:
    """Return the guest's path of a file in tools/testing/guest/."""
    return f"{SHARE}/guest/{name}"


def uml(kernel: Kernel, share: Path, job: Job) -> Sequence[Arg]:
    # The guest's memory is an executable mapping of a file in TMPDIR.
    memory = share
    with contextlib.suppress(OSError):
        shm = os.statvfs("/dev/shm")
        if not shm.f_flag & os.ST_NOEXEC and shm.f_bavail * shm.f_bsize >> 31:
            memory = Path("/dev/shm")
    clock = "time-travel" if job.spins else "time-travel=inf-cpu"
    return ["env", f"TMPDIR={memory}", kernel.image, "mem=512M",
            f"uml_dir={share}", "root=/dev/root", "rootfstype=hostfs", "ro",
            f"init={share}/guest/uml-init", "con=null", "con0=null,fd:1",
            *([clock] if job.time_travel else []), *job.cmdline]


@contextlib.contextmanager
def shared_directory(modules: Optional[Modules]) -> Iterator[Path]:
    """Make the directory for one boot, and delete it afterwards."""
    with tempfile.TemporaryDirectory(prefix="run-", dir=workdir()) as name:
        share = Path(name)
        shutil.copytree(TESTING / "guest", share / "guest")
        for group, members in (("supported", parts.supported()),
                               ("families", parts.representatives()),
                               ("sample", parts.sample())):
            update(share / "parts" / group,
                   " ".join(part.name for part in members).encode())
        if modules:
            kernel = modules.kernel
            shutil.copytree(kernel.root / "lib", share / "lib", symlinks=True,
                            ignore=shutil.ignore_patterns(*modules.files))
            extra = share / "lib/modules" / kernel.release / "updates"
            for module, data in modules.files.items():
                update(extra / module, data)
            run(["depmod", "-b", share, kernel.release])
        yield share


def write_job(share: Path, job: Job) -> None:
    settings = [f"{name}={value}" for name, value in job.env.items()]
    (share / "job").write_text(
        f"exec env {shlex.join([*settings, *job.argv])}\n")


def _kill(group: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)


def kill_all() -> None:
    """Stop the guests of this process's other threads, and any they start."""
    _stopping.set()
    for group in list(_running):
        _kill(group)


@contextlib.contextmanager
def started(argv: Sequence[Arg], interactive: bool = False,
            ) -> Iterator["subprocess.Popen[bytes]"]:
    """Start a guest that cannot outlive the caller."""
    # It gets a session of its own because UML signals its process group.
    with subprocess.Popen(
            ["setpriv", "--pdeathsig", "TERM", "prlimit", "--core=0", *argv],
            stdin=None if interactive else subprocess.DEVNULL,
            stdout=None if interactive else subprocess.PIPE,
            stderr=None if interactive else subprocess.STDOUT,
            start_new_session=True) as process:
        _running.add(process.pid)
        try:
            if _stopping.is_set():
                raise KeyboardInterrupt
            yield process
        finally:
            _kill(process.pid)
            _running.discard(process.pid)


def exit_status(share: Path) -> Optional[int]:
    """Return the job's status, or None if the guest did not get that far."""
    try:
        return int((share / "status").read_text())
    except (FileNotFoundError, ValueError):
        return None


def _console_lines(pipe: IO[bytes], live: bool) -> Iterator[bytes]:
    """Give a guest's output, as it comes or once the guest has ended."""
    if live:
        yield from pipe
        return
    # Another thread can hold up this one for long enough to fill the pipe.
    with tempfile.TemporaryFile() as spool:
        subprocess.run(["cat"], stdin=pipe, stdout=spool, check=False)
        spool.seek(0)
        yield from spool


def as_text(console: bytes) -> str:
    """Undo the terminal's line endings, and leave out the power-off."""
    text = POWER_DOWN.sub(b"", console).decode(errors="replace")
    return text.replace("\r\n", "\n")


def watch(argv: Sequence[Arg], share: Path, job: Job) -> Outcome:
    """Run the command that boots a guest, and judge how that went."""
    write_job(share, job)
    lines = []
    with started(argv) as process:
        assert process.stdout
        # UML drops console output when the pipe is full.
        with contextlib.suppress(PermissionError):
            fcntl.fcntl(process.stdout, fcntl.F_SETPIPE_SZ, 1 << 20)
        watchdog = threading.Timer(job.timeout, _kill, [process.pid])
        watchdog.daemon = True
        watchdog.start()
        for raw in _console_lines(process.stdout, live=job.echo):
            lines.append(raw.decode(errors="replace").rstrip("\r\n") + "\n")
            if job.echo:
                sys.stdout.write(as_text(raw))
                sys.stdout.flush()
        watchdog.cancel()
        killed = process.wait() == -signal.SIGKILL

    console = UML_FORK_REPORT.sub("", "".join(lines))
    splat = SPLAT.search(console)
    if not splat and not job.stack_dumps_expected:
        splat = STACK_DUMP.search(console)
    status = exit_status(share)
    if splat:
        return Outcome(console, f"the kernel reported: {splat[0].strip()}",
                       "\n".join(console[splat.start():].split("\n")[:40]))
    if killed and status is None:
        problem = f"the guest was stopped; its limit is {job.timeout:.0f} s"
    elif status is None:
        problem = "the guest died before its job ended"
    else:
        problem = f"the job ended with status {status}" if status else ""
    return Outcome(console, problem, tail(console, 20))


def boot(modules: Modules, job: Job, share: Optional[Path] = None,
         machine: Machine = uml) -> Outcome:
    """Run a job. Pass a shared_directory() to exchange files with it."""
    if not share:
        with shared_directory(modules) as scratch:
            return boot(modules, job, scratch, machine)
    return watch(machine(modules.kernel, share, job), share, job)
