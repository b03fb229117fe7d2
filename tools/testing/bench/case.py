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

# The bytes in each of their requests.
SMALL_REQUESTS = {"write-12": 12, "write-68": 68, "read-64": 64}
FILE_WRITERS = ("ubifs", "ubifs-long", "jffs2", "jffs2-long")
MOUNTS = ("jffs2-mount", "ubi-attach", "ubifs-mount")
# A long job, and the small requests that arrive during it.
RIVALS = {"busy-erase": ("erase", "read"), "busy-write": ("write", "read"),
          "write-in-erase": ("erase", "write")}
# Two long jobs, each on one half of the range.
PAIRS = {"erase+write": ("erase", "write"), "write+write": ("write", "write"),
         "erase+erase": ("erase", "erase"), "erase+read": ("erase", "read")}

# Enough to fill a partition twice or more, so that erases cannot be put off.
LONG_ROUNDS = 8
SEEDS = 5


@dataclass(frozen=True)
class Board:
    lines: int
    mhz: int = 100
    # The controller's cost for each command.
    overhead_us: int = 2
    # How late every sleep ends.
    wakeup_us: int = 0
    dtr: bool = False
    # Its chip takes as long to program a few bytes as a page.
    flat_program: bool = False


BOARDS = {
    "x4": Board(4),
    "x1": Board(1),
    # A router's interrupt-driven controller.
    "slow": Board(1, mhz=25, overhead_us=30),
    "flat": Board(1, mhz=25, overhead_us=30, flat_program=True),
    "wakeup": Board(4, wakeup_us=50),
    # The datasheets' clock limits with and without DC, and DTR.
    "80": Board(4, mhz=80),
    "80-dtr": Board(4, mhz=80, dtr=True),
    "104": Board(4, mhz=104),
    "133": Board(4, mhz=133),
}

# The drivers that are a build of their own. "ours" is gx25's defaults.
BUILDS = ("stock", "vendor", "suspend")
# Those that are "ours" with a module parameter set.
PARAMETERS = {"verify": "gx25_verify", "quad": "gx25_quad_program"}


@dataclass(frozen=True)
class Case:
    part: str
    workload: str
    # The range of the chip that it works on.
    start: int
    length: int
    board_name: str = "x4"
    # The erase size that the kernel is configured for: "4k" or "64k".
    sectors: str = "64k"
    timing: str = "1x"
    driver: str = "ours"
    # "table", "size" or "clock": the part of the report that shows it.
    section: str = "table"

    @property
    def name(self) -> str:
        setting = {
            "table": f"{self.board_name}/{self.sectors}/{self.timing}",
            "size": f"size/{self.length // MIB}m",
            "clock": f"clock/{self.board_name}"}[self.section]
        return f"{self.part}/{self.workload}/{setting}/{self.driver}"

    @property
    def board(self) -> Board:
        return BOARDS[self.board_name]

    @property
    def variant(self) -> str:
        if self.driver in BUILDS:
            return f"{self.sectors}-{self.driver}"
        return self.sectors

    @property
    def block_size(self) -> int:
        return SECTOR if self.sectors == "4k" else BLOCK

    @property
    def file_system(self) -> str:
        return "jffs2" if self.workload.startswith("jffs2") else "ubifs"

    @property
    def seeds(self) -> range:
        """A file system's time depends on chance, so it runs several times."""
        return range(1, 1 + (SEEDS if self.workload in FILE_WRITERS else 1))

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
        if self.workload in FILE_WRITERS:
            share = 4 if self.file_system == "ubifs" else 2
            return self.rounds * self.length // share
        if self.workload == "flashcp":
            return self.length * 3 // 8
        return self.length if self.workload == "write" else 0


@dataclass
class Measurement:
    """Times are simulated nanoseconds."""
    seed: int = 1
    # Why the job was not done; empty if it was, and its data is right.
    error: str = ""
    # The driver probed only once QE had been set for it.
    needed_qe: bool = False
    # The part's size and its typical time for each of OPERATIONS.
    size: int = 0
    typical: dict[str, int] = field(default_factory=dict)
    # Its SFDP offers a quad page program, which the core then chooses.
    sfdp_quad_program: bool = False
    elapsed: int = 0
    asleep: int = 0
    bus: int = 0
    polling: int = 0
    busy: int = 0
    commands: int = 0
    polls: int = 0
    operations: dict[str, int] = field(default_factory=dict)
    # For RIVALS, the slowest small request.
    worst_wait: int = 0
    # For PAIRS, the two jobs one after the other.
    apart: int = 0
    # Bytes by which the kernel's heap grew during the job.
    heap: int = 0


# One measurement for each of the case's seeds.
Runs = dict[Case, list[Measurement]]
