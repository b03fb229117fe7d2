# SPDX-License-Identifier: GPL-2.0
"""PARTS= of make shell: partitions, written as for the kernel's mtdparts=."""

import re
from dataclasses import dataclass

from .base import Error
from .parts import KIB, MIB, Part, size_text

EXAMPLE = "PARTS='512k(boot),3m(kernel),-(data)'"
# The emulator's limit, and the kernel's for a module parameter.
MAX_PARTITIONS = 32
MAX_PARAMETER = 1024

ENTRY = re.compile(r"(?P<size>[^@()]*)(@(?P<offset>[^()]*))?"
                   r"\((?P<name>[^()]*)\)\s*(?P<flags>.*)", re.S)
# No leading zeros, which the kernel would take for octal.
NUMBER = re.compile(r"(0x[0-9a-f]+|0|[1-9][0-9]*)\s*(?:([km])(?:i?b)?)?")
UNITS = {None: 1, "k": KIB, "m": MIB}


@dataclass(frozen=True)
class Partition:
    name: str
    offset: int
    size: int
    read_only: bool

    def __str__(self) -> str:
        flags = "ro" if self.read_only else ""
        return f"{self.size}@{self.offset}({self.name}){flags}"


def _bytes(text: str, what: str) -> int:
    number = NUMBER.fullmatch(text.strip().lower())
    if not number:
        raise Error(f"has the {what} '{text.strip()}'; write a whole number "
                    "such as 4096, 0x1000, 512k or 3m")
    return int(number[1], 0) * UNITS[number[2]]


def _parse_entry(text: str, offset: int, part: Part) -> Partition:
    """The offset is where the one before ended."""
    entry = ENTRY.fullmatch(text)
    if not entry:
        raise Error("is not SIZE[@OFFSET](NAME)[ro]")
    if not re.fullmatch(r"[\w.:+-]+", entry["name"], re.ASCII):
        raise Error("needs a name made of letters, digits and _.:+-")
    if entry["flags"] not in ("", "ro"):
        raise Error(f"has '{entry['flags']}' after its name, where only 'ro' "
                    "or a comma can stand")
    if entry["offset"] is not None:
        offset = _bytes(entry["offset"], "offset")
    if offset >= part.size:
        raise Error(f"starts at {size_text(offset)}, where nothing is left of "
                    f"{part}")
    size = part.size - offset
    if entry["size"].strip() != "-":
        size = _bytes(entry["size"], "size")
    if not size:
        raise Error("is empty")
    if offset + size > part.size:
        raise Error(f"ends at {size_text(offset + size)}, beyond {part}")
    return Partition(entry["name"], offset, size, bool(entry["flags"]))


def parse(text: str, part: Part) -> list[Partition]:
    partitions: list[Partition] = []
    offset = 0
    for number, entry in enumerate(map(str.strip, text.split(",")), 1):
        try:
            partitions.append(_parse_entry(entry, offset, part))
        except Error as error:
            raise Error(f"PARTS: partition {number}, '{entry}', {error}.\n"
                        f"For example: {EXAMPLE}") from None
        offset = partitions[-1].offset + partitions[-1].size
    if len(partitions) > MAX_PARTITIONS:
        raise Error(f"PARTS has {len(partitions)} partitions; the emulator "
                    f"takes {MAX_PARTITIONS}")
    if len(parameter(partitions)) > MAX_PARAMETER:
        raise Error("PARTS is too long for a module parameter; "
                    "shorten the names")
    return partitions


def parameter(partitions: list[Partition]) -> str:
    """Return the value of the emulator's parts=."""
    return ",".join(map(str, partitions))
