# SPDX-License-Identifier: GPL-2.0
"""Do no harm: what works with the stock driver works with gx25's defaults.

The module in tools/testing/differential/ says what works on each board. It
runs once with each driver, and this compares the two reports.
"""

import re
import shutil
import threading
from functools import cache, partial
from pathlib import Path
from typing import Iterator

from gx25 import guest, modules, packages, source
from gx25.base import CHECKOUT, Error, TESTING, locked, run, update
from testing.differential import expected
from testing.runner.results import Results, Task

STOCK = "64k-stock"
EXPECTED = Path(expected.__file__).relative_to(CHECKOUT)
# What makes a board usable at all.
ESSENTIALS = {"probe", "erase", "write", "read", "boot", "warm-reset"}
# Steps that only some boards take, or that only on some boards can fail.
SPECIAL = {"unlock", "read-past-64k", "read-past-16m", "quiet-unbind",
           "4-byte-after-probe", "4-byte-after-use"}
# Stock has neither, so these are judged by themselves.
EXTRAS = "otp", "uid"

# The words of each board, such as "read" or "size=65536", by its name.
Report = dict[str, set[str]]

_stock_lock = threading.Lock()


def _build(built: modules.Modules, share: Path) -> None:
    """Put the module and its device tree where the guest finds them."""
    packages.require("device-tree-compiler")
    top = built.stage.parent
    stage = top / "differential"
    with locked(stage):
        for path in (TESTING / "differential").iterdir():
            if path.is_file():
                update(stage / path.name, path.read_bytes())
        built.kernel.make(
            f"M={stage}", f"KCPPFLAGS=-I{CHECKOUT}/include",
            f"KBUILD_EXTRA_SYMBOLS={top}/emulator/{modules.EMULATOR}/"
            "Module.symvers", "modules")
        shutil.copy(stage / "differential.ko", share)
        run(["dtc", "-q", "-o", share / "trees.dtb", stage / "trees.dts"])


def _report(variant: str) -> tuple[Report, guest.Outcome]:
    built = modules.for_uml(variant)
    with guest.shared_directory(built) as share:
        _build(built, share)
        outcome = guest.boot(built, guest.Job(
            ["sh", "-ec", "modprobe -a spi-nor spi-nor-emu; "
             f"cd {guest.SHARE}; insmod differential.ko; "
             "cat /sys/kernel/debug/differential >report"],
            cmdline=["loglevel=5", f"dtb={share}/trees.dtb"]), share)
        if guest.exit_status(share) != 0:
            raise Error(f"{variant}: {outcome.problem}\n{outcome.evidence}")
        lines = (share / "report").read_text().splitlines()
    return {board: set(words.split())
            for board, words in (line.split(":") for line in lines)}, outcome


@cache
def _stock_report() -> Report:
    return _report(STOCK)[0]


def _harm(stock: set[str], ours: set[str]) -> list[str]:
    """Return what only stock has, and wrong extras on a board that reads."""
    if "probe" in stock - ours:
        return ["probe"]
    lost = {word for word in stock - ours
            if not word.startswith(("!", *EXTRAS))}
    if "read" not in ours:
        return sorted(lost)
    wrong = {word for word in ours if word.startswith(EXTRAS)
             and not word.endswith(("=right", "=read-only", "=none"))}
    return sorted(lost | wrong)


def _failed(words: set[str]) -> set[str]:
    return ESSENTIALS - words | {step for step in SPECIAL
                                 if f"!{step}" in words}


def surprises(version: str, board: str, stock: set[str],
              ours: set[str]) -> list[str]:
    """Return what would make the comparison empty, unless it is expected."""
    found = []
    if version in expected.STOCK_VERSIONS:
        found += [f"stock fails {step}" for step in expected.unexcused(
            expected.STOCK_FAILS, board, _failed(stock))]
    if "gx25" in ours:
        found += [f"gx25 fails {step}" for step in expected.unexcused(
            expected.BOTH_FAIL, board, _failed(ours))]
    if ("gx25" in ours) == expected.declined(board):
        found.append("gx25 takes it" if "gx25" in ours else "gx25 declines it")
    # The names of GigaDevice's and Giantec's parts.
    if "gx25" not in ours and board.split()[2].startswith(("gd", "gt")) \
            and "says-why" not in ours:
        found.append("gx25 declines it silently")
    return sorted(found)


def _check_reach(results: Results, stock: Report, ours: Report) -> None:
    """Fail if there was too little to compare for the rest to mean much."""
    usable = [board for board in stock if ESSENTIALS <= stock[board]]
    taken = [board for board in ours if "gx25" in ours[board]]
    results.note = (
        f"of {len(stock)} boards, stock works on {len(usable)}, gx25 takes "
        f"{len(taken)}, and {len({*usable} & {*taken})} are both")
    results.check("stock works on a third of the boards",
                  3 * len(usable) >= len(stock), results.note)

    names = {name for board in stock for name in board.split()[:2]}
    idle = names - {name for board in usable for name in board.split()[:2]}
    results.check("stock works with each controller and each tree",
                  not idle, " ".join(sorted(idle)))

    said = set().union(*stock.values())
    never = {word[1:] for word in said if word.startswith("!")} - said
    results.check("stock passes each step somewhere", not never,
                  " ".join(sorted(never)))

    for board, words in ours.items():
        if re.fullmatch(r"ideal bare \w+ x\d", board) \
                and "source=datasheet" in words:
            results.check(f"{board} is usable, with OTP and a unique ID",
                          {*ESSENTIALS, "otp=right", "uid=right"} <= words)


def _compare(variant: str) -> Results:
    with _stock_lock:
        stock = _stock_report()
    ours, outcome = _report(variant)

    results = Results().check_guest(outcome)
    for board, words in stock.items():
        harm = _harm(words, ours[board])
        odd = surprises(source.select().version, board, words, ours[board])
        results.check(f"{board}: {', '.join(harm + odd)}", not harm + odd,
                      f"{EXPECTED} does not list this" if odd else "")
    _check_reach(results, stock, ours)
    results.log += "".join(
        f"{name}: {board}: {' '.join(sorted(report[board]))}\n"
        for board in stock
        for name, report in (("stock", stock), ("gx25", ours)))
    return results


def tasks() -> Iterator[Task]:
    yield Task("differential/64k", partial(_compare, "64k"))


def slow_tasks() -> Iterator[Task]:
    yield Task("differential/64k-vendor", partial(_compare, "64k-vendor"))
