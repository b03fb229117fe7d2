# SPDX-License-Identifier: GPL-2.0
"""Making sleeps end late, with the module in ../wakeup/."""

import contextlib
import re
import time
from pathlib import Path
from statistics import median
from typing import Iterator

from .chip import Failure, load_module

LATENCY = Path("/sys/module/wakeup_latency/parameters/latency_us")


def _load(directory: Path) -> None:
    found = re.search(r"^(\w+) [tT] tick_get_device$",
                      Path("/proc/kallsyms").read_text(), re.MULTILINE)
    if not found:
        raise Failure("the kernel has no tick_get_device()")
    load_module((directory / "wakeup-latency.ko").read_bytes(),
                f"tick_get_device=0x{found[1]}")


def _usual_sleep_us() -> float:
    def sleep() -> int:
        start = time.monotonic_ns()
        time.sleep(0.0001)
        return time.monotonic_ns() - start

    return median(sleep() for _ in range(15)) / 1000


@contextlib.contextmanager
def latency(microseconds: int, directory: Path) -> Iterator[None]:
    if not microseconds:
        yield
        return
    if not LATENCY.exists():
        _load(directory)
    punctual = _usual_sleep_us()
    LATENCY.write_text(str(microseconds))
    try:
        added = _usual_sleep_us() - punctual
        if abs(added - microseconds) > 1:
            raise Failure(f"sleeps are {added:.1f} us late, "
                          f"not {microseconds}")
        yield
    finally:
        LATENCY.write_text("0")
