# SPDX-License-Identifier: GPL-2.0
"""The parts, as the emulator's table lists them, and PART=."""

import functools
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .base import CHECKOUT, Error, progress

KIB = 1024
MIB = 1024 * KIB
DEFAULT = "gd25q256d"

EMULATOR_TABLE = "drivers/spi/spi-nor-emu/parts.c"
VENDOR_TABLES = "drivers/mtd/spi-nor/gx25/parts"

# What follows a part's name in its datasheet's ordering information. For
# GigaDevice, a character each for package, temperature, green code and perhaps
# packing: SIG. For Giantec, those after a hyphen, and the packing: -UGLI-TR.
ORDER_SUFFIX = r"[a-z0-9]{3,4}|-[a-z]{4,6}(-tr)?"


@dataclass(frozen=True)
class Part:
    name: str
    # As sysfs shows it: "c84017".
    jedec_id: str
    size: int
    family: str
    # The others only look like a supported part, for the tests.
    supported: bool
    # It stands for its family, in tests that are too slow for every part.
    representative: bool

    def __str__(self) -> str:
        return f"{self.name} ({self.jedec_id}, {size_text(self.size)})"


def size_text(size: int) -> str:
    for unit, name in (MIB, "MiB"), (KIB, "KiB"):
        if size and size % unit == 0:
            return f"{size // unit} {name}"
    return f"{size} bytes"


def _jedec_id(c_bytes: str) -> str:
    return "".join(re.findall(r"0x(\w\w)", c_bytes)).lower()


def _parse_part(entry: str) -> Part:
    def field(name: str, pattern: str) -> str:
        found = re.search(rf"\.pub\.{name} = {pattern}", entry)
        if not found:
            raise Error(f"{EMULATOR_TABLE}: cannot read .pub.{name} in this "
                        f"entry:\n{entry}")
        return found[1]

    size = field("size", r"SZ_(\d+[KM]),")
    return Part(field("name", r'"(\w+)"'),
                _jedec_id(field("id", r"\{(.*?)\}")),
                int(size[:-1]) * {"K": KIB, "M": MIB}[size[-1]],
                field("family", r"&snemu_(\w+)"),
                ".pub.supported = true" in entry,
                ".pub.representative = true" in entry)


@functools.cache
def emulated() -> list[Part]:
    table = re.search(r"snemu_parts\[\] = \{(.*?)^\};",
                      (CHECKOUT / EMULATOR_TABLE).read_text(), re.S | re.M)
    if not table:
        raise Error(f"{EMULATOR_TABLE} has no snemu_parts[]")
    return [_parse_part(entry) for entry in re.split(r"\n\t\}, \{", table[1])]


def supported() -> list[Part]:
    return [part for part in emulated() if part.supported]


def representatives() -> list[Part]:
    """Return one part of each datasheet, and a few unlike any of those."""
    return [part for part in supported() if part.representative]


def sample() -> list[Part]:
    """Return the representatives, and the part with the least room."""
    smallest = min(supported(), key=lambda part: part.size)
    return list(dict.fromkeys([*representatives(), smallest]))


def vendor_tables() -> list[Path]:
    return [path for path in sorted((CHECKOUT / VENDOR_TABLES).glob("*.c"))
            if "GX25_FLASH_ID(" in path.read_text()]


def partnames() -> dict[str, set[str]]:
    """Map each ID in the driver's tables to its names in sysfs, if any."""
    names: dict[str, set[str]] = {}
    for path in vendor_tables():
        for c_bytes, rest in re.findall(
                r"_ID\((0x.*?)\)(.*?)(?=_ID\(0x|^\};)", path.read_text(),
                re.S | re.M):
            names.setdefault(_jedec_id(c_bytes), set()).update(
                re.findall(r'\.name = "([a-z0-9]+)"', rest))
    return names


def _typed_id(text: str) -> str:
    """Read an ID as sysfs, a datasheet or the kernel's log gives it."""
    digits = re.sub(r"\b0x|h\b|[\s:,_-]", "", text)
    # The log has six bytes.
    return digits[:6] if re.fullmatch(r"([0-9a-f]{2}){3,6}", digits) else ""


def find(typed: str) -> list[Part]:
    """Return the supported parts that a name, ID or order code can mean."""
    text = typed.strip().lower()
    named = [part for part in emulated() if part.name == text]
    jedec_ids = {jedec_id for jedec_id, names in partnames().items()
                 if text in names} | {_typed_id(text)}
    ordered = [part for part in emulated()
               if re.fullmatch(f"{part.name}({ORDER_SUFFIX})", text)]
    by_id = [part for part in supported() if part.jedec_id in jedec_ids]
    found = named or by_id or ordered
    if found and found[0].supported:
        return found
    problem = "is not known"
    if found:
        problem = f"is {found[0]}, which is not a supported part"
    raise Error(f"PART={typed} {problem}. Give the name, JEDEC ID, partname "
                "or order code of one of these:\n  "
                + "\n  ".join(map(str, supported())))


def given() -> bool:
    return bool(os.environ.get("PART"))


def chosen() -> Part:
    """Return the part that PART names, and say which it is."""
    part, *others = find(os.environ.get("PART") or DEFAULT)
    note = "" if given() else ", the default; PART= picks another"
    if others:
        note = ("; PART= also fits "
                + ", ".join(other.name for other in others))
    progress(f"The chip is {part}{note}")
    return part
