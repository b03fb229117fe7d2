# SPDX-License-Identifier: GPL-2.0
"""Cutting the sources into patches, as tools/dist/series.ini lays out."""

import configparser
import email
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Optional

from gx25 import overlay
from gx25.base import CHECKOUT, Error

PLAN = "tools/dist/series.ini"


@dataclass
class Step:
    group: str
    subject: str
    body: str
    # The new contents of paths in the kernel tree.
    files: dict[str, bytes] = field(default_factory=dict)
    # A change to the kernel's own files.
    patch: Optional[Path] = None


def _read() -> configparser.ConfigParser:
    plan = configparser.ConfigParser(interpolation=None)
    try:
        plan.read_string((CHECKOUT / PLAN).read_text(), PLAN)
    except configparser.Error as error:
        raise Error(str(error)) from error
    return plan


def cover_letter() -> tuple[str, str]:
    cover = _read()["cover letter"]
    return cover["subject"], cover["body"].strip()


def _matching(names: list[str], prefix: str, pattern: str) -> list[str]:
    return [name for name in names
            if PurePath("/", name).match(f"/{prefix}/{pattern}")]


def _take(left: list[str], prefix: str, patterns: str) -> list[str]:
    """Remove from left, and return, the names that patterns match."""
    taken: list[str] = []
    for pattern in patterns.split():
        if pattern.startswith("!"):
            spared = _matching(taken, prefix, pattern[1:])
            taken = [name for name in taken if name not in spared]
            continue
        found = _matching(left, prefix, pattern)
        if not found:
            raise Error(f"{PLAN}: nothing is left that matches "
                        f"{prefix}/{pattern}")
        taken += [name for name in found if name not in taken]
    for name in taken:
        left.remove(name)
    return taken


def _from_patch(group: str, patch: Path) -> Step:
    mail = email.message_from_string(patch.read_text())
    if not mail["Subject"]:
        raise Error(f"{patch.relative_to(CHECKOUT)} has no Subject line")
    subject = " ".join(mail["Subject"].split()).removeprefix("[PATCH] ")
    body = []
    for line in str(mail.get_payload()).splitlines():
        if line.startswith(("---", "diff --git ")):
            break
        body.append(line)
    return Step(group, subject, "\n".join(body).strip(), patch=patch)


def _hold_back(steps: list[Step], name: str, marker: str) -> bytes:
    """Keep paragraphs with a marker out of an earlier step's file."""
    owner = next((step for step in steps if name in step.files), None)
    if not owner or marker.encode() not in owner.files[name]:
        raise Error(f"{PLAN}: no earlier patch has {marker} in {name}")
    whole = owner.files[name]
    kept = [paragraph for paragraph in whole.rstrip().split(b"\n\n")
            if marker.encode() not in paragraph]
    owner.files[name] = b"\n\n".join(kept) + b"\n"
    return whole


def steps(version: str) -> list[Step]:
    """Return the series. Every file and patch must be in it exactly once."""
    sources = overlay.files()
    files = list(sources)
    patches = [str(path.relative_to(CHECKOUT))
               for path in overlay.patches(version)]
    plan = _read()
    plan.remove_section("cover letter")
    series: list[Step] = []
    for title in plan.sections():
        entry = plan[title]
        if "patches" in entry:
            series += [_from_patch(entry["group"], CHECKOUT / name)
                       for name in _take(patches, "patches", entry["patches"])]
            continue
        step = Step(entry["group"], title, entry["body"].strip())
        for name in _take(files, entry["in"], entry["files"]):
            step.files[name] = sources[name].read_bytes()
        for line in entry.get("completes", "").strip().splitlines():
            name, marker = line.split()
            step.files[name] = _hold_back(series, name, marker)
        series.append(step)
    if files or patches:
        raise Error(f"these are in no patch; add them to {PLAN}:\n  "
                    + "\n  ".join(files + patches))
    return series
