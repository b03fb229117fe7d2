# SPDX-License-Identifier: GPL-2.0
"""Cut the chip's power again and again under a file system's write load.

Usage: soak.py ubifs|jffs2 PARTITION CUTS SEED [LOG], by way of soak.sh.
LOG is another partition, which is written at the same time.

The kernel survives each cut, but the chip stays off until the file system is
unmounted and the driver unbound, so nothing written after the cut arrives.
"""

import contextlib
import os
import random
import subprocess
import sys
from collections import Counter, deque
from pathlib import Path
from typing import Optional

from .soak_logger import Logger

EMU = Path("/sys/kernel/debug/spi-nor-emu/0")
MOUNT = Path("/tmp/mnt")
SHARE = Path("/run/gx25")
FILES = [f"file{n}" for n in range(8)]
LARGEST_FILE = 12000
# Bits of the emulator's cut_ops: the four kinds of array erase.
ERASES = 0x3c
# In this many cuts, some write is sure to meet an erase.
CUTS_FOR_A_SUSPEND = 10
# What each file system does of its own accord, on any driver.
ODDITIES = {"ubifs": "unsynced appends left a hole",
            "jffs2": "deletions were reported done without power"}


class Failure(Exception):
    pass


def call(*argv: str) -> None:
    done = subprocess.run(argv, capture_output=True, text=True, check=False)
    if done.returncode:
        raise Failure(f"{' '.join(argv)}: {done.stderr.strip()}")


def emulator(file: str) -> dict[str, str]:
    lines = (EMU / file).read_text().splitlines()
    return {line.partition(" ")[0]: line.partition(" ")[2] for line in lines}


def powered() -> bool:
    return (EMU / "power").read_text().strip() == "on"


def protected() -> tuple[str, str]:
    state = emulator("state")
    return state["protected_start"], state["protected_len"]


def contents(partition: str) -> bytes:
    """Read a partition from the emulator, without the driver."""
    sysfs = Path("/sys/class/mtd") / Path(partition).name
    with open(EMU / "array", "rb") as array:
        array.seek(int((sysfs / "offset").read_text()))
        return array.read(int((sysfs / "size").read_text()))


def write_synced(path: Path, data: bytes, mode: str) -> None:
    with open(path, mode) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def sync_directory() -> None:
    directory = os.open(MOUNT, os.O_RDONLY)
    try:
        os.fsync(directory)
    finally:
        os.close(directory)


def compare(found: Optional[bytes], wanted: Optional[bytes]) -> str:
    if found is None or wanted is None:
        return "is missing" if found is None else "should not exist"
    same = len(os.path.commonprefix([found, wanted]))
    return f"has {len(found)} bytes for {len(wanted)}, the first {same} right"


class Load:
    """Changes files, and knows what each may hold after a cut."""

    def __init__(self, rng: random.Random, fs: str) -> None:
        self.rng = rng
        self.fs = fs
        self.synced: dict[str, Optional[bytes]] = dict.fromkeys(FILES)
        # The change that was under way: file, new contents, is it an append?
        self.pending: Optional[tuple[str, Optional[bytes], bool]] = None
        # How many older directory entries the cuts may have left each file.
        self.shadowed: Counter[str] = Counter()
        self.changes = 0
        self.returns = 0
        self.oddities = 0

    def change(self) -> None:
        name = self.rng.choice(FILES)
        old = self.synced[name]
        data = self.rng.randbytes(self.rng.randint(1, LARGEST_FILE // 2))
        kind = self.rng.random()
        if old and kind < 0.1:
            self.pending = name, None, False
            (MOUNT / name).unlink()
            # JFFS2 hides a write error here. On a board the call would never
            # have returned, so the deletion is still under way.
            if self.fs == "jffs2" and not powered():
                self.oddities += 1
                return
        elif old and kind < 0.5 and len(old + data) <= LARGEST_FILE:
            self.pending = name, old + data, True
            write_synced(MOUNT / name, data, "ab")
        else:
            self.pending = name, data, False
            write_synced(MOUNT / "new", data, "wb")
            try:
                (MOUNT / "new").rename(MOUNT / name)
            finally:
                if self.fs == "jffs2" and old and not powered():
                    self.shadowed[name] += 1
        sync_directory()
        self.synced[name] = self.pending[1]
        self.pending = None
        self.changes += 1

    def _partly_appended(self, old: bytes, new: bytes, found: bytes) -> bool:
        # UBIFS records the new size first, so the end may still be a hole.
        written = found.rstrip(b"\0") if self.fs == "ubifs" else found
        good = found.startswith(old) and len(found) <= len(new) and \
            new.startswith(written)
        self.oddities += good and not new.startswith(found)
        return good

    def _allowed(self, name: str, found: Optional[bytes]) -> bool:
        old = new = self.synced[name]
        append = False
        if self.pending and self.pending[0] == name:
            _, new, append = self.pending
        if append and old and new and found:
            return self._partly_appended(old, new, found)
        if found in (old, new):
            return True
        # JFFS2 deletes the newest entry alone: see tests/jffs2-old-name.sh.
        if self.shadowed[name] and None in (old, new):
            self.shadowed[name] -= 1
            self.returns += 1
            return True
        return False

    def verify(self) -> None:
        for name in FILES:
            path = MOUNT / name
            found = path.read_bytes() if path.exists() else None
            if not self._allowed(name, found):
                text = f"{name} {compare(found, self.synced[name])}"
                if self.pending and self.pending[0] == name:
                    text += (f"; against the change under way it "
                             f"{compare(found, self.pending[1])}")
                raise Failure(text)
            self.synced[name] = found
        self.pending = None
        # A rename that was cut short can leave this as a link to its target.
        (MOUNT / "new").unlink(missing_ok=True)


class Soak:
    def __init__(self, fs: str, partition: str, seed: int, log: str) -> None:
        self.fs = fs
        self.partition = partition
        self.rng = random.Random(seed)
        self.load = Load(self.rng, fs)
        self.logger = Logger(log, contents(log), seed) if log else None
        self.boot = Path("/dev/mtd0").read_bytes()
        self.lock = protected()
        self.kinds: Counter[str] = Counter()
        # A JFFS2 run cannot be repeated, so a failure must leave evidence.
        self.after_cuts: deque[tuple[int, bytes]] = deque(maxlen=3)

    def mount(self) -> None:
        device = Path(self.partition).name
        if self.fs == "ubifs":
            call("ubiattach", os.environ["UBI_LAYOUT"], "-p", self.partition)
            device = "ubi0:data"
        call("busybox", "mount", "-t", self.fs, device, str(MOUNT))

    def unmount(self) -> None:
        if MOUNT.is_mount():
            call("busybox", "umount", str(MOUNT))
        if Path("/dev/ubi0").exists():
            call("ubidetach", "-d", "0")

    def arm(self, kind: str) -> None:
        self.kinds[kind] += 1
        (EMU / "faults").write_text({
            "between commands": f"cut_at_command={self.rng.randint(1, 4000)}",
            "in a program or erase": f"cut_in_op={self.rng.randint(1, 400)}",
            "in an erase": f"cut_ops={ERASES} cut_in_op=1",
            "after a cut, from mount on":
                f"cut_in_op={self.rng.randint(1, 8)}",
        }[kind])

    def write_until_cut(self) -> None:
        with contextlib.ExitStack() as stack:
            if self.logger:
                stack.enter_context(self.logger.running(powered))
            try:
                while powered():
                    self.load.change()
            except OSError as error:
                if powered():
                    raise Failure(f"with the power on: {error}") from error

    def restore_power(self) -> None:
        self.unmount()
        (EMU / "attached").write_text("0")
        (EMU / "faults").write_text("clear")
        (EMU / "power").write_text("on")
        (EMU / "attached").write_text("1")
        self.after_cuts.append((self.kinds.total(), contents(self.partition)))

    def cut_during_recovery(self) -> None:
        self.arm("after a cut, from mount on")
        try:
            self.mount()
            # Recovery may have had little to write: give it something.
            while powered():
                write_synced(MOUNT / "scratch", self.rng.randbytes(99), "wb")
        except (Failure, OSError):
            if powered():
                raise
        self.restore_power()

    def check(self) -> None:
        self.mount()
        self.load.verify()
        if Path("/dev/mtd0").read_bytes() != self.boot:
            raise Failure("the boot partition has changed")
        if protected() != self.lock:
            raise Failure("the boot partition's lock has changed")
        if self.logger:
            wrong = self.logger.first_wrong_byte(
                contents(self.logger.partition))
            if wrong is not None:
                raise Failure(f"the logger's partition is wrong at {wrong:#x}")

    def run(self, cuts: int) -> None:
        self.mount()
        while self.kinds.total() < cuts:
            if self.logger:
                self.logger.make_room()
            self.arm(self.rng.choice(
                ["between commands", "in a program or erase", "in an erase"]))
            self.write_until_cut()
            self.restore_power()
            if self.rng.random() < 0.2 and self.kinds.total() < cuts:
                self.cut_during_recovery()
            self.check()
        self.unmount()
        stats = emulator("stats")
        if int(stats["power_cuts"]) != cuts:
            raise Failure(f"the emulator counted {stats['power_cuts']} cuts")
        if os.environ["VARIANT"].endswith("suspend") and \
                cuts >= CUTS_FOR_A_SUSPEND and \
                not int(stats["suspended_programs"]):
            raise Failure("no program has entered a suspended erase")


def main(fs: str, partition: str, cuts: str, seed: str, log: str = "") -> int:
    MOUNT.mkdir(exist_ok=True)
    soak = Soak(fs, partition, int(seed), log)
    try:
        soak.run(int(cuts))
    except (Failure, OSError) as error:
        os.system("dmesg | tail -n 12")
        for cut, image in soak.after_cuts:
            (SHARE / f"cut{cut}.img").write_bytes(image)
        print(f"seed {seed}, after cut {soak.kinds.total()}: {error}")
        return 1
    kinds = ", ".join(f"{n} {kind}" for kind, n in sorted(soak.kinds.items()))
    stats = emulator("stats")
    (SHARE / "summary").write_text(
        f"{cuts} cuts ({kinds}), {soak.load.changes} synced changes, "
        f"{soak.logger.pages if soak.logger else 0} logged pages, "
        f"{stats['suspends']} erase suspends, "
        f"{stats['suspended_programs']} programs in them, "
        f"{soak.load.oddities} {ODDITIES[fs]}"
        + f", {soak.load.returns} deleted files came back" * (fs == "jffs2"))
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
