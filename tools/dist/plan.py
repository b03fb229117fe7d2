# SPDX-License-Identifier: GPL-2.0
"""The patches of the series, as tools/dist/series.ini lays them out."""

import configparser
import email
import fnmatch
import re
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Iterable

from gx25 import overlay
from gx25.base import CHECKOUT, Error
from . import cut, outline
from .cut import Files, Stage

PLAN = "tools/dist/series.ini"
COVER = "cover letter"
WITHIN_FUNCTION = r"(?:(?!\n\}).)*?"


@dataclass
class Step:
    group: str
    subject: str
    body: str
    # Changes to the kernel's own files.
    patches: list[Path] = field(default_factory=list)
    # All of our files, as they are once this patch is applied.
    files: Files = field(default_factory=dict)
    # The checks of tools/testing/guest/series.sh that pass from here on.
    works: list[str] = field(default_factory=list)


@dataclass
class _Section:
    step: Step
    directories: tuple[str, ...] = ()
    growing: frozenset[str] = frozenset()
    whole: str = ""
    # The patterns of "adds", and then the names and paths that they match.
    patterns: list[str] = field(default_factory=list)
    adds: set[str] = field(default_factory=set)
    # A path, a text in it, and what stands there before this patch.
    earlier: list[tuple[str, str, str]] = field(default_factory=list)


def _read() -> configparser.ConfigParser:
    plan = configparser.ConfigParser(interpolation=None)
    try:
        plan.read_string((CHECKOUT / PLAN).read_text(), PLAN)
    except configparser.Error as error:
        raise Error(str(error)) from error
    return plan


def cover_letter() -> tuple[str, str]:
    cover = _read()[COVER]
    return cover["subject"], cover["body"].strip()


def _patches(patterns: str, version: str) -> list[Path]:
    found = []
    for pattern in patterns.split():
        matching = sorted((CHECKOUT / "patches").glob(pattern))
        if not matching:
            raise Error(f"{PLAN}: nothing matches patches/{pattern}")
        found += [path for path in matching
                  if path in overlay.patches(version)]
    return found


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
    return Step(group, subject, "\n".join(body).strip(), [patch])


def _earlier(text: str, directory: str) -> list[tuple[str, str, str]]:
    changes = []
    for entry in re.split(r"\n(?=\S+: )", text.strip()) if text else []:
        found = re.fullmatch(r"(\S+): (.*?)\s=>\s?(.*)", entry, re.DOTALL)
        if not found:
            raise Error(f"{PLAN}: '{entry}' is not FILE: TEXT => TEXT")
        changes.append((f"{directory}/{found[1]}", found[2],
                        found[3].replace("\\t", "\t").replace("\\n", "\n")))
    return changes


def _sections(version: str) -> list[_Section]:
    plan = _read()
    plan.remove_section(COVER)
    sections = []
    lasting = {"group": "", "in": "", "growing": "", "whole": ""}
    for title in plan.sections():
        entry = plan[title]
        lasting = {key: entry.get(key, old) for key, old in lasting.items()}
        directories = tuple(lasting["in"].split())
        growing = frozenset(f"struct {tag}"
                            for tag in lasting["growing"].split())
        patches = _patches(entry.get("patches", ""), version)
        if "body" not in entry:
            sections += [_Section(_from_patch(lasting["group"], patch))
                         for patch in patches]
            continue
        step = Step(lasting["group"], title, entry["body"].strip(), patches,
                    works=entry.get("works", "").split())
        sections.append(_Section(
            step, directories, growing, lasting["whole"],
            entry.get("adds", "").split(), set(),
            _earlier(entry.get("earlier", ""), directories[0])))
    return sections


def _names(text: str) -> set[str]:
    symbols = re.findall(r"^config (\w+)", text, re.MULTILINE)
    return outline.names_in(re.findall(r"\w+|->|\S", text)) | \
        {f"CONFIG_{symbol}" for symbol in symbols}


def _claim(sections: list[_Section], sources: Files) -> None:
    """Give each path and name to the first section that matches it."""
    left = {*sources, *(name for path, text in sources.items()
                        if cut.is_c(path) or path.endswith("/Kconfig")
                        for name in _names(text))}
    for section in sections:
        for pattern in section.patterns:
            found = set(fnmatch.filter(left - sources.keys(), pattern))
            for top in section.directories:
                found.update(fnmatch.filter(left, f"{top}/{pattern}"))
            if not found:
                raise Error(f"{PLAN}: nothing is left that matches {pattern}, "
                            f"for '{section.step.subject}'")
            section.adds |= found
            left -= found


def _undo(sources: Files, later: Iterable[_Section]) -> Files:
    sources = dict(sources)
    for section in reversed(list(later)):
        for path, text, before in section.earlier:
            pattern = WITHIN_FUNCTION.join(
                r"\s+".join(map(re.escape, part.split()))
                for part in text.split(" ... "))
            if not before:
                pattern = rf"\s*{pattern}"
            sources[path], count = re.subn(
                pattern, lambda _: before, sources.get(path, ""), flags=re.S)
            if not count:
                raise Error(f"{PLAN}: {path} does not have '{text}'")
    return sources


def _cut(sources: Files, section: _Section, stage: Stage,
         later: list[_Section]) -> Files:
    """Return the files of a section's directories, with their lists whole."""
    if not later:
        return sources
    sources = _undo(sources, later)
    code = {path: text for path, text in sources.items() if cut.is_c(path)}
    return {**cut.c_files(code, stage),
            **{path: text for path, text in sources.items()
               if path in stage.added and path not in code}}


def _trim_lists(files: Files, absent: set[str], withheld: set[str]) -> Files:
    trimmed = dict(files)
    for path, text in files.items():
        if path.endswith("/Makefile"):
            trimmed[path] = cut.makefile(path, text, absent)
        elif path.endswith("/Kconfig"):
            trimmed[path] = cut.kconfig(text, absent, withheld)
    return trimmed


def _by_directories(sources: Files, sections: list[_Section],
                    ) -> dict[tuple[str, ...], Files]:
    """A file belongs to the innermost directory that a section is in."""
    owners = {top: section.directories for section in sections
              for top in section.directories}
    units: dict[tuple[str, ...], Files] = {key: {} for key in owners.values()}
    for path, text in sources.items():
        for parent in map(str, PurePath(path).parents):
            if parent in owners:
                units[owners[parent]][path] = text
                break
    return units


def steps(version: str) -> list[Step]:
    """Return the series. It ends with every file whole and every patch in."""
    sources = {name: path.read_text()
               for name, path in overlay.files().items()}
    sections = _sections(version)
    units = _by_directories(sources, sections)
    for directories, unit in units.items():
        _claim([section for section in sections
                if section.directories == directories], unit)

    files: Files = {}
    added: set[str] = set()
    wanted: set[str] = set()
    for number, section in enumerate(sections, 1):
        later = [each for each in sections[number:]
                 if each.directories == section.directories]
        withheld = {name for each in later for name in each.adds}
        added |= section.adds
        for patch in section.step.patches:
            wanted |= _names("".join(re.findall(r"^\+.*\n", patch.read_text(),
                                                re.MULTILINE)))
        if section.directories:
            stage = Stage(withheld, added, wanted, section.growing,
                          set(fnmatch.filter(added, section.whole)))
            files.update(_cut(units[section.directories], section, stage,
                              later))
        section.step.files = _trim_lists(
            files, set(sources) - set(files),
            {name for each in sections[number:] for name in each.adds})

    series = [section.step for section in sections]
    used = {patch for step in series for patch in step.patches}
    left = [*(name for name in sources
              if series[-1].files.get(name) != sources[name]),
            *(str(patch.relative_to(CHECKOUT))
              for patch in overlay.patches(version) if patch not in used)]
    if left:
        raise Error(f"these are in no patch; add them to {PLAN}:\n  "
                    + "\n  ".join(left))
    return series


def vendor_tier(version: str) -> int:
    """Count the patches that come before managed I/O."""
    return next(number for number, section in enumerate(_sections(version))
                if "CONFIG_MTD_SPI_NOR_GX25_MANAGED_IO" in section.patterns)
