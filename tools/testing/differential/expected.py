# SPDX-License-Identifier: GPL-2.0
"""The boards on which comparing gx25 with stock shows little.

A board that stock cannot use, or that gx25 leaves to the stock code, passes
the comparison whatever gx25 does. So each of them has to be listed here.

A pattern is a regular expression for the whole name of a board:
CONTROLLER TREE PART xWIDTH [4-byte] [named] [ODDITY].
"""

import re

# The kernels whose stock driver STOCK_FAILS describes.
STOCK_VERSIONS = ("6.12", "7.3")

ABOVE_16M = r"gd[25]5\w+(25[567]\w?|512m[ef])"

DECLINED = (
    # Hardware sequencing has no way to send gx25's commands.
    r"intel .*",
    # Not gx25's, though some have one of its IDs.
    r".* (gd25q(16|32|64|128)b|gd25q256c|gd25ld\w+) .*",
    r".* (gd25lq256d|gd55b512me) .*",
    # Other vendors' chips.
    r".* (w25q64|mx25u6435f) .*",
    # The board has to name these.
    r".* (gd25l[qe]255e|gd25lb256f|gd25b512me) x\d( 4-byte)?",
    r".* (gt25q(80|32|64)a|gd25q[248]0[ce]) x\d",
    # Its SFDP is not that of any part with its ID.
    r".* misread-sfdp",
)

# A pattern, and the steps that may fail there. No steps means the probe.
Failures = tuple[tuple[str, str], ...]

BOTH_FAIL: Failures = (
    # The boot ROM sends three address bytes.
    (r".* 4-byte.*", "boot"),
    # These controllers send quad data on one line.
    (rf"(aspeed|npcm) \S+ {ABOVE_16M} x4.*", "write"),
    # Its read engine is strapped to three address bytes.
    (rf"bcm-qspi-strap \S+ {ABOVE_16M} x\d( named)?", "read warm-reset"),
    (r"bcm-qspi-strap .* long-reads",
     "read read-past-64k read-past-16m warm-reset"),
    # The core resets a chip at unbind if its SFDP says how.
    (rf".* (gd25(q16e|q64e|lq128e)|{ABOVE_16M}) .*clock-stops",
     "quiet-unbind"),
)

STOCK_FAILS: Failures = (
    *BOTH_FAIL,
    # It has no entry for these, and they have no SFDP.
    (r".* gd25ld\w+ x\d", ""),
    # Linux 7.3 sends 35h at probe, which puts this chip in QPI mode.
    (r".* mx25u6435f .*", "boot erase read warm-reset write"),
    # It knows nothing of WPS.
    (r".* block-locks", "erase write"),
    # It sets QE with a two-byte 01h, which these ignore.
    (r".* gd25q(32[ce]|64[ce]|127c|128[ceh]) x4", ""),
    (r".* gd25q256e x4.*", ""),
    # It tries to set a QE that this does not have.
    (r".* gd25b512me x4.*", ""),
    # This controller cannot give EBh the 10 dummy clocks that these need.
    (r"npcm \S+ gd25lf(80|16|32|64)e x4", "read warm-reset"),
    # It does not get this into 4-byte mode, and this has no 4-byte opcodes.
    (r".* gd25lq256d x\d", "erase read warm-reset write"),
    (r"intel \S+ gd25lq256d x1 4-byte", "erase read warm-reset write"),
    # It erases a chip of one block with C7h, which this controller lacks.
    (r"intel \S+ (gt25q05d|gd25lq05c) x1", "erase"),
)


def declined(board: str) -> bool:
    return any(re.fullmatch(pattern, board) for pattern in DECLINED)


def unexcused(failures: Failures, board: str, failed: set[str]) -> set[str]:
    for pattern, steps in failures:
        if re.fullmatch(pattern, board):
            failed = failed - set(steps.split()) if steps else set()
    return failed
