# SPDX-License-Identifier: GPL-2.0
"""make shell: see make help for its variables.

Without a terminal, it runs the commands on its standard input.
"""

import contextlib
import os
import select
import shutil
import sys
import termios
from pathlib import Path
from typing import Optional, Sequence

from . import guest, image, modules, parts, report
from .base import Arg, Error, caller, progress
from .board import Board
from .parts import KIB, MIB

# The size of the guest's /tmp, through which a here-document has to pass.
MAX_COMMANDS = 256 * MIB
POLL_SECONDS = 0.05


def _results() -> Optional[Path]:
    """Return the directory that SHARE names."""
    if not os.environ.get("SHARE"):
        return None
    path = Path(os.environ["SHARE"])
    if path.exists() and not path.is_dir():
        raise Error(f"SHARE={path} is not a directory")
    path.mkdir(parents=True, exist_ok=True)
    if not os.access(path, os.W_OK):
        raise Error(f"SHARE={path} is read-only")
    return path.resolve()


def _take_commands(path: Path) -> None:
    if not sys.stdin:
        raise Error("standard input is closed, so there are no commands")
    with open(path, "wb") as file:
        while chunk := sys.stdin.buffer.read(MIB):
            if file.tell() + len(chunk) > MAX_COMMANDS:
                raise Error("standard input has more than "
                            f"{parts.size_text(MAX_COMMANDS)} of commands; "
                            "pass data in a file, which the guest can read")
            file.write(chunk)


def _script(argv: Sequence[Arg], share: Path) -> None:
    """Run the commands, and pass on their output as it comes.

    It comes through files, since the console changes line endings, mixes in
    the kernel's messages, and drops what is not read in time.
    """
    _take_commands(share / "commands")
    streams = {"stdout": sys.stdout.buffer}
    # If both go to one place, one file keeps them in order.
    if not os.path.sameopenfile(1, 2):
        streams["stderr"] = sys.stderr.buffer
    with contextlib.ExitStack() as stack:
        files = {stream: stack.enter_context(open(share / name, "w+b", 0))
                 for name, stream in streams.items()}
        console = stack.enter_context(guest.started(argv)).stdout
        assert console
        while True:
            ready = select.select([console], [], [], POLL_SECONDS)[0]
            for stream, file in files.items():
                shutil.copyfileobj(file, stream)
                stream.flush()
            if ready:
                said = os.read(console.fileno(), 64 * KIB)
                if not said:
                    return
                sys.stderr.write(guest.as_text(said))
                sys.stderr.flush()


def _prompt(argv: Sequence[Arg]) -> None:
    # UML changes these, and a guest that dies does not put them back.
    terminal = termios.tcgetattr(0)
    try:
        with guest.started(argv, interactive=True) as process:
            process.wait()
    finally:
        for stream in range(3):
            os.set_blocking(stream, True)
        termios.tcsetattr(0, termios.TCSANOW, terminal)


def main(argv: list[str]) -> int:
    twin = report.chosen()
    part = twin.part if twin else parts.chosen()
    board = Board(part, twin)
    files = image.chosen(part)
    results = _results()
    built = modules.for_uml("4k")
    board.check_names(built.files)
    script = [guest.script("shell.sh"), part.name, str(int(board.erase_64k)),
              board.driver,
              *map(str, [caller(), *sorted({caller(), Path.cwd()})])]
    with guest.shared_directory(built) as share:
        env = {"HOST_SHARE": str(share)}
        cmdline = ["quiet", *board.give(share)]
        for file in files:
            file.give(share)
            (share / "keep").touch()
        if results:
            # Its own path could have a comma, which a mount option cannot.
            (share / "results").symlink_to(results)
        if os.isatty(0):
            env["TERM"] = os.environ.get("TERM", "dumb")
            cmdline.append("con0=fd:0,fd:1")
        # At a prompt the clock has to be the user's; a script need not wait.
        job = guest.Job(script, env, time_travel=not os.isatty(0), spins=True,
                        cmdline=cmdline)
        guest.write_job(share, job)
        boot = guest.uml(built.kernel, share, job)
        progress("Booting")
        try:
            if os.isatty(0):
                _prompt(boot)
            else:
                _script(boot, share)
        finally:
            image.write_back(files, share)
        status = guest.exit_status(share)
    if status is None:
        raise Error("the guest stopped before its shell ended")
    return status
