# SPDX-License-Identifier: GPL-2.0
"""make shell [PART=] [PARTS=] [IMAGE=]

Without a terminal, it runs the commands on its standard input.
"""

import os
import sys
import termios
import threading
from dataclasses import replace
from pathlib import Path

from . import guest, modules, partitions, parts
from .base import Error, progress, warn
from .image import Image
from .parts import KIB, MIB, Part


def _erase_size(part: Part) -> int:
    """UBIFS needs 64 KiB blocks, and a small part has too few of them."""
    return 64 * KIB if part.size >= 2 * MIB else 4 * KIB


def _partitions(part: Part) -> str:
    text = os.environ.get("PARTS")
    table = partitions.parse(text, part) if text else []
    block = _erase_size(part)
    for each in table:
        if not each.read_only and (each.offset % block or each.size % block):
            warn(f"warning: partition {each.name} does not start and end on a "
                 f"multiple of {parts.size_text(block)}, the erase size, so "
                 "the kernel makes it read-only")
    return partitions.parameter(table)


def _directories() -> list[str]:
    """Return where make was typed, then all that the guest must reveal."""
    typed_in = os.environ.get("GX25_CALLER", "")
    caller = Path(typed_in) if os.path.isdir(typed_in) else Path.cwd()
    caller = caller.resolve()
    return list(map(str, [caller, *sorted({caller, Path.cwd()})]))


def _write_back(image: Image, share: Path) -> None:
    if (share / "saved").exists():
        image.save((share / "saved").read_bytes())
    elif (share / "replaced").exists():
        image.leave((share / "replaced").read_bytes())
    else:
        warn(f"the guest did not shut down, so {image.path} is unchanged")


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
    script = [guest.script("shell.sh"), part.name,
              str(int(_erase_size(part) == 64 * KIB)), _partitions(part),
              *_directories()]
    name = os.environ.get("IMAGE")
    image = Image(name, part) if name else None
    built = modules.for_uml("4k")
    # At a prompt the clock has to be the user's; a script need not wait.
    job = guest.Job(script, echo=True, time_travel=not os.isatty(0),
                    spins=True, cmdline=["quiet"],
                    timeout=threading.TIMEOUT_MAX)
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
            if image:
                _write_back(image, share)
        status = guest.exit_status(share)
    if status is None:
        raise Error("the guest stopped before its shell ended")
    return status
