# SPDX-License-Identifier: GPL-2.0
"""What the host asks the guest to run, and what it gets back."""

from dataclasses import dataclass, field

KIB = 1024
MIB = 1024 * KIB
PAGE = 256
SECTOR = 4 * KIB
BLOCK = 64 * KIB

# The emulator's names for the self-timed commands, and what each one erases.
ERASES = {"erase_4k": SECTOR, "erase_32k": 32 * KIB, "erase_64k": BLOCK}
OPERATIONS = ("program", *ERASES, "erase_chip")

# Busy times in percent of typical, and by how much each varies either way.
TIMINGS = {"1x": (100, 0), "0.5x": (50, 0), "2x": (200, 0),
           "jitter": (100, 25)}

# Enough to fill a partition twice or more, so that erases cannot be put off.
LONG_ROUNDS = 8


@dataclass(frozen=True)
class Case:
    part: str
    workload: str
    # The range of the chip that it works on.
    start: int
    length: int
    lines: int = 4
    # The erase size that the kernel is configured for: "4k" or "64k".
    sectors: str = "64k"
    timing: str = "1x"
    # "stock", "ours" or "suspend", which is ours with erase suspend.
    driver: str = "ours"
    mhz: int = 100
    dtr: bool = False
    # "table", "size" or "clock": the part of the report that shows it.
    section: str = "table"

    @property
    def name(self) -> str:
        setting = {
            "table": f"x{self.lines}/{self.sectors}/{self.timing}",
            "size": f"size/{self.length // MIB}m",
            "clock": f"clock/{self.mhz}" + "-dtr" * self.dtr}[self.section]
        return f"{self.part}/{self.workload}/{setting}/{self.driver}"

    @property
    def variant(self) -> str:
        return self.sectors + f"-{self.driver}" * (self.driver != "ours")

    @property
    def block_size(self) -> int:
        return SECTOR if self.sectors == "4k" else BLOCK

    @property
    def has_reader(self) -> bool:
        return self.workload.startswith("busy-")

    @property
    def file_system(self) -> str:
        return self.workload.partition("-")[0]

    @property
    def on_file_system(self) -> bool:
        return self.file_system in ("ubifs", "jffs2")

    @property
    def rounds(self) -> int:
        """Return how many times the job is done."""
        if self.workload.endswith("-long"):
            return LONG_ROUNDS
        # A small part is erased in a command or two: too few to average.
        few = self.workload == "erase" and self.length < MIB
        return 16 if few and self.timing == "jitter" else 1

    @property
    def payload(self) -> int:
        """Return how many bytes of data the workload stores."""
        if self.on_file_system:
            share = 4 if self.file_system == "ubifs" else 2
            return self.rounds * self.length // share
        return {"write": self.length, "busy-write": self.length,
                "flashcp": self.length * 3 // 8}.get(self.workload, 0)


@dataclass
class Measurement:
    """Times are simulated nanoseconds."""
    # Why the job was not done; empty if it was, and its data is right.
    error: str = ""
    # The driver probed only once QE had been set for it.
    needed_qe: bool = False
    # The part's size and its typical time for each of OPERATIONS.
    size: int = 0
    typical: dict[str, int] = field(default_factory=dict)
    elapsed: int = 0
    # The end of that, after a file system's last fsync has returned.
    aftermath: int = 0
    # The erase blocks that it leaves ready for new data.
    clean_blocks: int = 0
    asleep: int = 0
    bus: int = 0
    polling: int = 0
    busy: int = 0
    commands: int = 0
    polls: int = 0
    operations: dict[str, int] = field(default_factory=dict)
    # The slowest 4 KiB read during the job.
    worst_read: int = 0
    # Bytes by which the kernel's heap grew during the job.
    heap: int = 0


Runs = dict[Case, Measurement]
