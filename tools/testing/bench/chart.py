# SPDX-License-Identifier: GPL-2.0
"""The manual's chart: stock, gx25 and the limit, as bars in an SVG file."""

from dataclasses import replace
from typing import Iterator

from gx25.base import Error
from . import figures, layout, plan
from .case import Case, Runs

# A label, and its case on the main part.
ROWS = (
    ("Erase 1 MiB", "erase/x4/4k"),
    ("Write 1 MiB", "write/x4/4k"),
    ("Read 1 MiB", "read/x4/4k"),
    ("flashcp, 256 KiB", "flashcp/x4/4k"),
    ("4 MiB of UBIFS files, slow board", "ubifs-long/slow/64k"),
    ("2 MiB of JFFS2 files, slow board", "jffs2-long/slow/64k"),
    ("Read during a write", "busy-write/x4/4k"),
    ("Write during an erase, slow board", "write-in-erase/slow/4k"),
)
COLOURS = {"stock": "#e69f00", "gx25": "#0072b2", "limit": "#999999"}

WIDTH = 720
BARS_LEFT = 235
LONGEST_BAR = 380
BAR_PITCH = 14
ROW_PITCH = 54
TOP = 56


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y}" text-anchor="{anchor}">{text}</text>'


def _bar(x: float, y: float, width: float, colour: str) -> str:
    return (f'<rect x="{x}" y="{y}" width="{width:.1f}" '
            f'height="{BAR_PITCH - 2}" fill="{colour}"/>')


def _times(runs: Runs, setting: str) -> list[float]:
    name = f"{plan.MAIN_PART}/{setting}/1x/ours"
    cases: list[Case] = [case for case in runs if case.name == name]
    times = [time for case in cases for time in (
        figures.milliseconds(runs, replace(case, driver="stock")),
        figures.milliseconds(runs, case), figures.limit_ms(runs, case))
        if time is not None]
    if len(times) != len(COLOURS):
        raise Error(f"the chart needs {name}, and the same on stock")
    return times


def _elements(runs: Runs) -> Iterator[str]:
    yield _text(10, 20, f"{plan.MAIN_PART.upper()}, simulated time. Shorter "
                "is better, and each workload has its own scale.")
    for index, (name, colour) in enumerate(COLOURS.items()):
        yield _bar(BARS_LEFT + 80 * index, 32, BAR_PITCH - 2, colour)
        yield _text(BARS_LEFT + 80 * index + 17, 42, name)
    for row, (label, setting) in enumerate(ROWS):
        top = TOP + row * ROW_PITCH
        times = _times(runs, setting)
        yield _text(BARS_LEFT - 10, top + BAR_PITCH + 10, label, "end")
        for index, (time, colour) in enumerate(zip(times, COLOURS.values())):
            y = top + index * BAR_PITCH
            width = LONGEST_BAR * time / max(times)
            yield _bar(BARS_LEFT, y, width, colour)
            yield _text(BARS_LEFT + width + 5, y + 10, f"{layout.ms(time)} ms")


def svg(runs: Runs) -> str:
    height = TOP + len(ROWS) * ROW_PITCH
    return "\n".join([
        "<!-- SPDX-License-Identifier: GPL-2.0 -->",
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" '
        f'height="{height}"',
        f'     viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" '
        'font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        *_elements(runs), "</svg>", ""])
