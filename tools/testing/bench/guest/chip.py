# SPDX-License-Identifier: GPL-2.0
"""The emulated chip, its driver and the stopwatch."""

import contextlib
import ctypes
import fcntl
import functools
import os
import re
import struct
import time
from pathlib import Path
from typing import Iterator

from ..case import Case, KIB, Measurement, OPERATIONS, PARAMETERS, TIMINGS

EMU = Path("/sys/kernel/debug/spi-nor-emu/0")
DRIVER_PARAMETERS = Path("/sys/module/spi_nor/parameters")
MTD = "/dev/mtd0"
MEMERASE = 0x40084d02
SR2_QE = 0x02
# One of the emulator's variants.
FLAT_PROGRAM = 1 << 29
# GD25Q64E's limit without DC, which no other part passes.
MHZ_WITHOUT_DC = 104
# JESD216's 4-byte address instruction table, and its bit for 34h.
SFDP_4BAIT = 0xff84
SFDP_4BAIT_QUAD_PROGRAM = 1 << 7

libc = ctypes.CDLL(None, use_errno=True)


class Failure(Exception):
    pass


def succeed(what: str, result: int) -> None:
    if result:
        raise Failure(f"{what}: {os.strerror(ctypes.get_errno())}")


def load_module(module: bytes, settings: str) -> None:
    # Starting modprobe for each case would cost more than most cases do.
    succeed("loading a module", libc.init_module(
        module, ctypes.c_ulong(len(module)), settings.encode()))


@functools.cache
def _module() -> bytes:
    return next(Path("/run/gx25/lib/modules").glob(
        "*/updates/spi-nor-emu.ko")).read_bytes()


def _fields(file: str) -> dict[str, str]:
    lines = (EMU / file).read_text().splitlines()
    return {line.partition(" ")[0]: line.partition(" ")[2] for line in lines}


def timer_value(name: str) -> int:
    found = re.search(rf"(?<!\w){name} *: (\d+)",
                      Path("/proc/timer_list").read_text())
    if not found:
        raise Failure(f"/proc/timer_list has no {name}")
    return int(found[1])


def _asleep() -> int:
    # /proc/stat has the same figure, but in hundredths of a second.
    return timer_value("idle_sleeptime")


def _sfdp_has_quad_program() -> bool:
    sfdp = (EMU / "sfdp").read_bytes()
    if not sfdp.startswith(b"SFDP"):
        return False
    for index in range(sfdp[6] + 1):
        header = sfdp[8 + 8 * index:16 + 8 * index]
        if header[7] << 8 | header[0] == SFDP_4BAIT:
            table = int.from_bytes(header[4:7], "little")
            return bool(sfdp[table] & SFDP_4BAIT_QUAD_PROGRAM)
    return False


def _set_parameters(case: Case) -> None:
    wanted = {name: case.driver == driver
              for driver, name in PARAMETERS.items()}
    wanted["gx25_dtr"] = case.board.dtr
    wanted["gx25_dc"] = case.board.mhz > MHZ_WITHOUT_DC
    for name, value in wanted.items():
        path = DRIVER_PARAMETERS / name
        if value or path.exists():
            path.write_text(str(int(value)))


class Chip:
    def __init__(self, case: Case, result: Measurement) -> None:
        self.case = case
        self.result = result
        part = _fields("part")
        result.size = int(part["size"], 0)
        result.typical = {name: 1000 * int(part[f"typ_{name}_us"])
                          for name in OPERATIONS}
        result.sfdp_quad_program = _sfdp_has_quad_program()

    def poke(self, start: int, data: bytes) -> None:
        with open(EMU / "array", "r+b") as array:
            array.seek(start)
            array.write(data)

    def peek(self, start: int, length: int) -> bytes:
        with open(EMU / "array", "rb") as array:
            array.seek(start)
            return array.read(length)

    def _probes(self) -> bool:
        (EMU / "attached").write_text("0")
        (EMU / "attached").write_text("1")
        return os.path.exists(MTD)

    def probe(self) -> None:
        if self.case.driver != "stock":
            _set_parameters(self.case)
        if self._probes():
            return
        # Stock gets a second chance, with a boot loader's help.
        if self.case.driver == "stock" and self.case.board.lines == 4:
            (EMU / "power").write_text("cycle")
            (EMU / "state").write_text(f"sr2={SR2_QE} nv_sr2={SR2_QE}")
            self.result.needed_qe = self._probes()
        if not self.result.needed_qe:
            raise Failure("does not probe")

    @contextlib.contextmanager
    def opened(self) -> Iterator[int]:
        self.probe()
        device = os.open(MTD, os.O_RDWR)
        try:
            yield device
        finally:
            os.close(device)

    @staticmethod
    def count(name: str) -> int:
        return int(_fields("stats")[name])

    @contextlib.contextmanager
    def timed(self) -> Iterator[None]:
        result = self.result
        (EMU / "stats").write_text("clear")
        asleep = _asleep()
        start = time.monotonic_ns()
        yield
        result.elapsed = time.monotonic_ns() - start
        result.asleep = _asleep() - asleep
        stats = _fields("stats")
        result.bus = int(stats["bus_ns"])
        result.polling = int(stats["poll_ns"])
        result.busy = int(stats["busy_ns"])
        result.commands = int(stats["transfers"])
        result.polls = int(stats["status_polls"])
        result.operations = {name: int(stats.get(f"op_{name}", 0))
                             for name in OPERATIONS}
        if int(stats["harmful"]):
            raise Failure(f"breaks the datasheet: {stats['last_violation']}")


def erase(device: int, start: int, length: int) -> None:
    fcntl.ioctl(device, MEMERASE, struct.pack("II", start, length))


@contextlib.contextmanager
def new_chip(case: Case, result: Measurement, partition: bool = False,
             instant: bool = False) -> Iterator[Chip]:
    """Load the emulator, so that no case inherits anything from another."""
    percent, jitter = TIMINGS[case.timing]
    board = case.board
    settings = (f"part={case.part} attach=0 tx_width={board.lines} "
                f"rx_width={board.lines} speed_hz={board.mhz * 1000000} "
                f"overhead_ns={board.overhead_us * 1000} dtr={board.dtr:d} "
                f"busy_percent={0 if instant else percent} "
                f"jitter_percent={jitter} seed={result.seed}")
    if board.flat_program:
        settings += f" variants={FLAT_PROGRAM}"
    if partition:
        settings += f" parts={case.length // KIB}k(bench)"
    load_module(_module(), settings)
    try:
        yield Chip(case, result)
    finally:
        succeed("unloading the emulator",
                libc.delete_module(b"spi_nor_emu", os.O_NONBLOCK))
