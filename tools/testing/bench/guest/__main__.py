# SPDX-License-Identifier: GPL-2.0
"""Runs the cases in one JSON file, and writes their measurements to another.

Usage: python -m bench.guest CASES MEASUREMENTS
"""

import json
import sys
import time
from dataclasses import asdict
from pathlib import Path

from ..case import Case, Measurement
from . import filesystems, raw
from .chip import Failure

WORKLOADS = {
    "erase": raw.run_erase,
    "erase-one": raw.run_erase,
    "erase-odd": raw.run_erase,
    "busy-erase": raw.run_erase,
    "write": raw.run_write,
    "busy-write": raw.run_write,
    "read": raw.run_read,
    "flashcp": raw.run_flashcp,
    "ubifs": filesystems.run,
    "ubifs-long": filesystems.run,
    "jffs2": filesystems.run,
    "jffs2-gc": filesystems.run,
    "jffs2-long": filesystems.run,
}


def measure(case: Case) -> Measurement:
    result = Measurement()
    try:
        WORKLOADS[case.workload](case, result)
    except (Failure, OSError) as error:
        result.error = str(error)
    return result


def main(cases: str, measurements: str) -> None:
    raw.call("modprobe", "spi-nor")
    # The kernel changes to high-resolution timers at one of its first ticks.
    time.sleep(1)
    Path(measurements).write_text(json.dumps([
        asdict(measure(Case(**case)))
        for case in json.loads(Path(cases).read_text())]))


main(*sys.argv[1:])
