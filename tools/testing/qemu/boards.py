# SPDX-License-Identifier: GPL-2.0
"""Booting one board with one driver, and finding out what worked."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from gx25 import guest, packages, parts
from gx25.base import Arg, Error, run, tail
from gx25.parts import KIB, MIB
from testing.runner.results import Skipped
from . import build
from .build import NEW, OLD

QEMU = "qemu-system-arm"
# bridge.c depends on this version's internals.
KNOWN_VERSION = "7.2"
TIMEOUT_SECONDS = 900
# QEMU's time is real, and waiting for the chip shows nothing here.
BUSY_PERCENT = 2
# Only managed I/O refuses a write to a locked page. The others send it.
VIOLATION = re.compile(r"^violation: (?!protected)", re.MULTILINE)
# The kernel is built for one CPU, and says this of a SoC that has more.
SPARE_CPUS = re.compile(r"WARNING: .* arm_dt_init_cpu_maps\+")


@dataclass(frozen=True)
class Machine:
    name: str
    # The options of the same names in bridge.c.
    socket: str
    dummy: str = "bytes"
    unit: int = 0


# By their names in board.dts.
MACHINES = {
    "ast2500": Machine("ast2500-evb,fmc-model={socket}", "gd25q64", "aspeed"),
    "ast2600": Machine("ast2600-evb,fmc-model={socket}", "gd25q64", "aspeed"),
    "npcm": Machine("npcm750-evb", "w25q256", "npcm"),
    # The same without a direct mapping.
    "npcm_uma": Machine("npcm750-evb", "w25q256", "npcm"),
    "zynq": Machine("xilinx-zynq-a9", "n25q128", unit=8),
    "imx6": Machine("sabrelite", "sst25vf016b"),
}
QEMU_SIZES = {"gd25q32": 4 * MIB, "gd25q64": 8 * MIB, "mx25l25635e": 32 * MIB,
              "sst25vf016b": 2 * MIB}


@dataclass(frozen=True)
class Board:
    machine: str
    tx_width: int
    rx_width: int
    # One of bridge.c's, or "board" for QEMU's flash without the plugin.
    model: str
    part: str

    def __str__(self) -> str:
        return (f"{self.machine}/{self.model}-{self.part}/"
                f"{self.tx_width}-{self.rx_width}")

    @property
    def size(self) -> int:
        if self.model in ("board", "qemu"):
            return QEMU_SIZES[self.part]
        return next(part.size for part in parts.emulated()
                    if part.name == self.part)


def require_known_qemu() -> None:
    packages.require(QEMU)
    said = run([QEMU, "--version"]).partition("\n")[0]
    if f" version {KNOWN_VERSION}." not in said:
        raise Skipped(f"this needs QEMU {KNOWN_VERSION}, as in Debian 12, "
                      f"since it uses QEMU's internals; here is {said}")


def _device_tree(board: Board, scratch: Path) -> Path:
    linux = build.linux()
    tree = linux.source.path
    run(["cpp", "-nostdinc", "-undef", "-P", "-x", "assembler-with-cpp",
         "-I", tree / "include", "-I", tree / "arch/arm/boot/dts",
         f"-DBOARD_{board.machine}", f"-DTX={board.tx_width}",
         f"-DRX={board.rx_width}", build.HERE / "board.dts", "board.dts"],
        scratch)
    run([linux.path / "scripts/dtc/dtc", "-q", "-o", "board.dtb", "board.dts"],
        scratch)
    return scratch / "board.dtb"


def _hardware(board: Board, scratch: Path) -> list[str]:
    machine = MACHINES[board.machine]
    socket = board.part if board.model == "board" else machine.socket
    options = ["-M", machine.name.format(socket=socket)]
    if board.model != "emu":
        options += ["-drive", f"file={scratch}/flash,format=raw,if=mtd"]
    if board.model != "board":
        options += ["-plugin", f"{build.bridge()},socket={socket},"
                    f"model={board.model},part={board.part},"
                    f"dummy={machine.dummy},unit={machine.unit},"
                    f"image={scratch}/flash,report={scratch}/report,"
                    f"busy={BUSY_PERCENT}"]
    return options


def _console(argv: Sequence[Arg]) -> str:
    """Run QEMU until the guest has finished, and let it save the flash."""
    console = b""
    with guest.started(["timeout", "--foreground", "--kill-after=60",
                        str(TIMEOUT_SECONDS), *argv]) as qemu:
        assert qemu.stdout
        for line in qemu.stdout:
            console += line
            if re.search(rb"FINISHED|end Kernel panic", line):
                qemu.terminate()
    return guest.as_text(console)


def _image_is_right(flash: bytes) -> bool:
    """Look where init wrote, and between its JFFS2 and its last block."""
    top = len(flash) - 64 * KIB
    return flash.startswith(OLD) and flash.startswith(NEW, 256 * KIB) and \
        flash.startswith(NEW[:4 * KIB], top) and not any(flash[768 * KIB:top])


def try_driver(board: Board, driver: str) -> tuple[set[str], str]:
    """Return the steps that worked, and a log."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / "flash").write_bytes(OLD.ljust(board.size, b"\0"))
        (scratch / "report").touch()
        console = _console([
            QEMU, *_hardware(board, scratch), "-nic", "none",
            "-display", "none", "-monitor", "none", "-serial", "stdio",
            "-kernel", build.linux().image, "-initrd", build.initramfs(),
            "-dtb", _device_tree(board, scratch), "-append",
            f"driver={driver} vmalloc=600M loglevel=5 "
            "suspend.pm_test_delay=0"])
        flash = (scratch / "flash").read_bytes()
        report = (scratch / "report").read_text()
    if "FINISHED" not in console:
        raise Error(f"the guest did not finish with {driver}.ko:\n"
                    + tail(console))

    works = set(re.findall(r"STEP (\w+) works", console))
    works -= set(re.findall(r"STEP (\w+) fails", console))
    uid = re.search(r"^UID .*", report, re.MULTILINE)
    seen = {"image": _image_is_right(flash),
            "clean": not guest.SPLAT.search(SPARE_CPUS.sub("", console)),
            "datasheet": board.model == "emu" and not VIOLATION.search(report),
            "uid": uid and f"{uid[0]}\n" in console}
    return works | {step for step in seen if seen[step]}, console + report
