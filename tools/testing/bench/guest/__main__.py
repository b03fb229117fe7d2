# SPDX-License-Identifier: GPL-2.0
"""Runs the cases in DIRECTORY/cases, and writes DIRECTORY/measurements.

Usage: python -m bench.guest DIRECTORY
"""

import json
import sys
import time
from dataclasses import asdict
from pathlib import Path

from ..case import Case, FILE_WRITERS, Measurement, PAIRS, RIVALS
from . import filesystems, raw, shared, wakeup
from .chip import Failure

WORKLOADS = {
    "erase": raw.run_erase,
    "erase-one": raw.run_erase,
    "erase-odd": raw.run_erase,
    "write": raw.run_write,
    "write-12": raw.run_write,
    "write-68": raw.run_write,
    "read": raw.run_read,
    "read-64": raw.run_read,
    "flashcp": raw.run_flashcp,
    "jffs2-mount": filesystems.run_mount,
    "ubifs-mount": filesystems.run_mount,
    "ubi-attach": filesystems.run_attach,
    **dict.fromkeys(FILE_WRITERS, filesystems.run_files),
    **dict.fromkeys(RIVALS, shared.run_rival),
    **dict.fromkeys(PAIRS, shared.run_pair),
}


def measure(case: Case, seed: int, directory: Path) -> Measurement:
    result = Measurement(seed)
    try:
        with wakeup.latency(case.board.wakeup_us, directory):
            WORKLOADS[case.workload](case, result)
    except (Failure, OSError) as error:
        result.error = str(error)
    return result


def main(directory: Path) -> None:
    raw.call("modprobe", "spi-nor")
    # The kernel changes to high-resolution timers at one of its first ticks.
    time.sleep(1)
    with open(directory / "measurements", "w") as file:
        for fields in json.loads((directory / "cases").read_text()):
            case = Case(**fields)
            # If the guest hangs, its last words say where.
            print(case.name, flush=True)
            print(json.dumps([asdict(measure(case, seed, directory))
                              for seed in case.seeds]), file=file)


main(Path(sys.argv[1]))
