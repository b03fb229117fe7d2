# SPDX-License-Identifier: GPL-2.0
"""Line coverage of the driver under its KUnit tests, measured with gcov."""

import json
import shutil
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from gx25 import guest, kernel, modules, source
from gx25.base import CHECKOUT, run
from gx25.modules import DRIVER
from .runner import kunit
from .runner.results import Results, Task, run_tasks

MINIMUM_PERCENT = 95

# For each file, whether each of its lines of code ran.
Lines = dict[str, dict[int, bool]]


def _read(objects: Path, counters: Path) -> Lines:
    lines: Lines = defaultdict(dict)
    for data in counters.rglob("*.gcda"):
        notes = objects / data.relative_to(counters).with_suffix(".gcno")
        shutil.copy(notes, data.parent)
        report = run(["gcov", "--json-format", "--stdout", notes.name],
                     cwd=data.parent)
        for file in json.loads(report[report.index("{"):])["files"]:
            # A header may be named as io/../chip/chip.h.
            path = (objects.parent / file["file"]).resolve()
            if path.is_relative_to(objects) and path.exists():
                known = lines[str(path.relative_to(objects))]
                for line in file["lines"]:
                    number = line["line_number"]
                    known[number] = known.get(number) or line["count"] > 0
    return lines


def _missed(lines: Lines) -> str:
    text = []
    for name, file in sorted(lines.items()):
        code = (CHECKOUT / DRIVER / name).read_text().splitlines()
        text.append(f"{name}: {sum(file.values())} of {len(file)} lines")
        text += [f"  {number:4}: {code[number - 1].strip()}"
                 for number, ran in sorted(file.items()) if not ran]
    return "\n".join(text)


def measure() -> Results:
    """Measure the variant that has all the code in it."""
    variant = replace(modules.VARIANTS["4k-suspend"], gcov=True)
    built = modules.build(kernel.build(source.select()), variant, tests=True)
    with guest.shared_directory(built) as share:
        results = kunit.run(built, share=share,
                            wrapper=[guest.script("gcov.sh")])
        if not (share / "gcov").is_dir():
            return results.check("the guest gave no counters", False)
        lines = _read(built.stage / DRIVER, share / "gcov")
    ran = sum(sum(file.values()) for file in lines.values())
    total = sum(map(len, lines.values()))
    percent = 100 * ran / max(total, 1)
    results.note = (f"{_missed(lines)}\n"
                    f"{percent:.1f}% of the driver's lines: {ran} of {total}")
    return results.check(f"at least {MINIMUM_PERCENT}% of the lines",
                         percent >= MINIMUM_PERCENT)


def main(argv: list[str]) -> int:
    return run_tasks([Task("coverage", measure)])
