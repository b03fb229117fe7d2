# SPDX-License-Identifier: GPL-2.0
"""make shell [PART=] [IMAGE=]

Without a terminal, it runs the commands on its standard input.
"""

import os
import sys
import termios
import threading
from dataclasses import replace
from pathlib import Path

from . import guest, modules, parts
from .base import Error, progress
from .image import Image


def _prompt(built: modules.Modules, share: Path, job: guest.Job) -> None:
    job = replace(job, env={"TERM": os.environ.get("TERM", "dumb")},
                  cmdline=[*job.cmdline, "con0=fd:0,fd:1"])
    guest.write_job(share, job)
    # UML changes these, and a guest that dies does not put them back.
    terminal = termios.tcgetattr(0)
    try:
        with guest.started(guest.uml(built.kernel, share, job),
                           interactive=True) as process:
            process.wait()
    finally:
        for stream in range(3):
            os.set_blocking(stream, True)
        termios.tcsetattr(0, termios.TCSANOW, terminal)


def main(argv: list[str]) -> int:
    part = parts.chosen()
    name = os.environ.get("IMAGE")
    image = Image(name, part) if name else None
    built = modules.for_uml("4k")
    # At a prompt the clock has to be the user's; a script need not wait.
    job = guest.Job([guest.script("shell.sh"), part], echo=True,
                    time_travel=not os.isatty(0), spins=True,
                    cmdline=["quiet"], timeout=threading.TIMEOUT_MAX)
    with guest.shared_directory(built) as share:
        if image:
            (share / "image").write_bytes(image.padded())
        progress("Booting")
        try:
            if os.isatty(0):
                _prompt(built, share, job)
            else:
                (share / "commands").write_bytes(sys.stdin.buffer.read())
                guest.boot(built, job, share)
        finally:
            if image and (share / "saved").exists():
                image.save((share / "saved").read_bytes())
            elif image:
                print(f"gx25: the guest did not shut down, so {name} is "
                      "unchanged", file=sys.stderr)
        status = guest.exit_status(share)
    if status is None:
        raise Error("the guest stopped before its shell ended")
    return status
