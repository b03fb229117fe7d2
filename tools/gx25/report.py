# SPDX-License-Identifier: GPL-2.0
"""REPORT=: a twin of the chip that first-contact.sh --qualify described."""

import codecs
import hashlib
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from . import parts
from .base import Error, progress
from .parts import KIB, MIB, Part

MAX_BYTES = MIB
START = "gx25-qualification"
VERSION = "1"
SFDP_ROW = 16
# All that the emulator has.
SFDP_BYTES = 1024
# Far above any time-out of the driver, and within the emulator's 32 bits.
MICROSECONDS = r"\d{1,9}"
SR2_QE = 0x02
# As in first-contact.sh.
SLOW_FACTOR = 3

STATUS = (r"[0-9a-f]{2} [0-9a-f]{2} [0-9a-f]{2}", "three bytes, as 00 02 20")
# For each key, the rest of its line as a pattern and in words.
FORMS = {
    START: (VERSION, f"{VERSION}, the only version that is known here"),
    "id": (r"[0-9a-f]{6}", "six hexadecimal digits"),
    "family": (r"\S+", "a name"),
    "size": (r"\d{1,10}", "a number of bytes"),
    "sfdp": (rf"[0-9a-f]{{3}} ([0-9a-f]{{2}}){{1,{SFDP_ROW}}}",
             f"an offset and up to {SFDP_ROW} bytes in hexadecimal"),
    "status": STATUS,
    "stored": STATUS,
    "check": (r"\w+ (PASS|FAIL|NOTE|SKIP)", "a name and a result"),
    "time": (rf"(program|erase_(4|32|64)k)( {MICROSECONDS}){{2}} "
             rf"0x[0-9a-f]{{6,8}}( {MICROSECONDS}){{2}}",
             "an operation, two times, an address and two more times"),
    "verdict": (r"PASS|FAIL|INCOMPLETE", "PASS, FAIL or INCOMPLETE"),
    "end": (r"([0-9a-f]{32})?", "a checksum of 32 hexadecimal digits"),
}
# These come once for each value of their second word.
LISTS = ("sfdp", "check", "time")
REQUIRED = ("id", "family", "size", "sfdp 000", "status", "verdict")


@dataclass(frozen=True)
class Line:
    number: int
    words: tuple[str, ...]

    def __str__(self) -> str:
        return " ".join(self.words)


def _read_lines(path: Path) -> list[Line]:
    """Return the lines that have text, without what a mail has added."""
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise Error(f"REPORT={path} is too large to be a report")
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    lines = []
    for number, line in enumerate(re.split(r"\r*\n|\r", text), 1):
        # Quoting, and the spaces of quoted-printable.
        words = re.sub(r"^[\s>|]+|(=20)+$", "", line.rstrip("\x1a")).split()
        if words:
            lines.append(Line(number, tuple(words)))
    return lines


class Report:
    def __init__(self, path: Path) -> None:
        self.path = path
        lines = _read_lines(path)
        summaries = [self._parse(lines[index:])
                     for index, line in enumerate(lines)
                     if line.words[0] == START]
        if not summaries:
            raise Error(f"REPORT={path} has no line '{START} {VERSION}'. That "
                        "starts the summary which first-contact.sh --qualify "
                        "prints last.")
        self.lines = summaries[0]
        for other in summaries[1:]:
            if [*map(str, other.values())] != [*map(str, self.lines.values())]:
                raise self._error(other[START], "a second summary starts "
                                  "here; keep only the one that you want")
        self.sfdp = self._sfdp()
        self._check_sum()
        self.part = self._part()

    def _error(self, line: Line, problem: str) -> Error:
        return Error(f"REPORT={self.path}, line {line.number}: {problem}\n"
                     f"  {str(line)[:80]!r}")

    def _parse(self, lines: list[Line]) -> dict[str, Line]:
        """Return the lines of the summary that starts here, by their keys."""
        found: dict[str, Line] = {}
        for line in lines:
            key = line.words[0]
            if key not in FORMS:
                raise self._error(line, "this is no line of a summary")
            pattern, description = FORMS[key]
            if not re.fullmatch(pattern, " ".join(line.words[1:]), re.ASCII):
                raise self._error(line, f"{key} must have {description}")
            if key in LISTS:
                key += f" {line.words[1]}"
            if key in found:
                raise self._error(line, f"line {found[key].number} already "
                                  f"has '{key}'")
            found[key] = line
            if key == "end":
                for key in REQUIRED:
                    if key not in found:
                        raise self._error(line, "the summary that ends here "
                                          f"has no line '{key}'")
                return found
        raise self._error(lines[-1], "the summary is cut off after this")

    def _list(self, key: str) -> list[Line]:
        return [line for line in self.lines.values() if line.words[0] == key]

    def _sfdp(self) -> bytes:
        data = b""
        rows = self._list("sfdp")
        for line in rows:
            row = bytes.fromhex(line.words[2])
            if int(line.words[1], 16) != len(data):
                raise self._error(line, f"'sfdp {len(data):03x}' is missing "
                                  "before this")
            if len(row) < SFDP_ROW and line is not rows[-1]:
                raise self._error(line, f"sfdp must have {SFDP_ROW} bytes")
            data += row
            if len(data) > SFDP_BYTES:
                raise self._error(line, "the emulator has room for only "
                                  f"{SFDP_BYTES} bytes of SFDP")
        return data

    def _check_sum(self) -> None:
        *summed, end = self.lines.values()
        text = "".join(f"{line}\n" for line in summed).encode()
        if end.words[1:] not in (
                (), (hashlib.md5(text, usedforsecurity=False).hexdigest(),)):
            raise self._error(end, "the checksum is not that of lines "
                              f"{summed[0].number} to {summed[-1].number}. If "
                              "you changed them on purpose, delete it.")

    def _value(self, key: str) -> str:
        return self.lines[key].words[1]

    def _part(self) -> Part:
        """Return the emulator's part that gx25 took the chip for."""
        fitting = [part for part in parts.supported()
                   if part.jedec_id == self._value("id")]
        if parts.given():
            part = parts.chosen()
        elif fitting:
            family = self._value("family").lower()
            part = max(fitting, key=lambda each: len(
                os.path.commonprefix([each.name, family])))
        else:
            raise self._error(self.lines["id"], "no supported part has this "
                              "ID; give the nearest one as PART=")
        if part.size != int(self._value("size")):
            raise self._error(self.lines["size"], f"that is not the size of "
                              f"{part}")
        progress(f"The chip is a twin of the one in {self.path}, made from "
                 f"{part}")
        return part

    def _registers(self, key: str, prefix: str) -> str:
        words = self.lines.get(key, self.lines["status"]).words
        return " ".join(f"{prefix}{number}=0x{value}"
                        for number, value in enumerate(words[1:], 1))

    def _failed(self, check: str) -> bool:
        line = self.lines.get(f"check {check}")
        return line is not None and line.words[2] == "FAIL"

    def _faults(self) -> str:
        faults = [f"no_volatile={self._failed('volatile'):d}",
                  f"mirrored={self._failed('mirror'):d}"]
        if line := self.lines.get("time erase_64k"):
            median, longest, address = (
                int(line.words[2]), int(line.words[3]), line.words[4])
            if longest > SLOW_FACTOR * median > 0:
                faults += [f"slow_start={address}", f"slow_len={64 * KIB}",
                           f"slow_percent={100 * longest // median}"]
        return " ".join(faults)

    def has_qe(self) -> bool:
        return bool(int(self.lines["status"].words[2], 16) & SR2_QE)

    def parameters(self) -> list[str]:
        """Return the emulator's. There, a time of 0 would mean the part's."""
        return [f"{line.words[1]}_us={max(1, int(line.words[2]))}"
                for line in self._list("time")]

    def give(self, share: Path) -> None:
        twin = share / "twin"
        twin.mkdir()
        (twin / "id").write_bytes(bytes.fromhex(self._value("id")))
        (twin / "sfdp").write_bytes(self.sfdp.ljust(SFDP_BYTES, b"\xff"))
        (twin / "stored").write_text(self._registers("stored", "nv_sr"))
        (twin / "status").write_text(self._registers("status", "sr"))
        (twin / "faults").write_text(self._faults())


def chosen() -> Optional[Report]:
    name = os.environ.get("REPORT")
    return Report(Path(name)) if name else None
