# SPDX-License-Identifier: GPL-2.0
"""The sources as they are before some features have been added.

A statement or table row that has a withheld name is left out. Then a
function, macro, variable or type is kept only if what remains uses it.
"""

import os
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from gx25.base import Error
from .outline import Piece, pieces

Files = dict[str, str]

# A name that nothing uses.
NEVER = "(never)"


@dataclass
class Stage:
    # Names and files that later patches add.
    withheld: set[str] = field(default_factory=set)
    # Those that have been added, with their exports and entry points.
    added: set[str] = field(default_factory=set)
    # Names that the kernel's own files use.
    wanted: set[str] = field(default_factory=set)
    # Structs that get each member with its first use.
    growing: frozenset[str] = frozenset()
    # Files that are not cut.
    whole: set[str] = field(default_factory=set)


def is_c(path: str) -> bool:
    return path.endswith((".c", ".h"))


class _File:
    def __init__(self, path: str, text: str, stage: Stage) -> None:
        self.path, self.text, self.stage = path, text, stage
        try:
            self.pieces = pieces(text, stage.growing)
        except (LookupError, StopIteration, ValueError) as error:
            raise Error(f"cannot divide {path}, or its earlier form, into "
                        "statements") from error
        self.own = {name for top in self.pieces for piece in top.walk()
                    for name in piece.defines if "/" in name
                    or piece.kind == "static" and path.endswith(".c")}
        self.kept: set[Piece] = set()

    def scoped(self, names: set[str]) -> set[str]:
        return {f"{self.path}:{name}" if name in self.own else name
                for name in names}

    def waits(self, piece: Piece, missing: set[str]) -> bool:
        if piece.uses & self.stage.withheld or \
                self.scoped(piece.uses) & missing:
            return True
        if piece.kind == "row":
            # A member can come later, but not the value of one that is there.
            return any(self.waits(child, missing) for child in piece.children
                       if not child.follows & self.stage.withheld)
        return piece.kind == "control" and all(
            self.waits(child, missing) for child in piece.children)

    def impossible(self, missing: set[str]) -> set[str]:
        """Return the names whose own definitions have to wait."""
        return {name for top in self.pieces for piece in top.walk()
                if piece.defines and (self.path in self.stage.withheld
                                      or self.waits(piece, missing))
                for name in self.scoped(piece.defines)}

    def awaited(self, piece: Piece) -> set[str]:
        """Return the names of which one has to be used, if a piece has any."""
        added = self.stage.added
        if self.path in self.stage.whole:
            return set()
        if piece.kind == "entry":
            return set() if added & {self.path, *piece.uses} else {NEVER}
        if piece.kind == "export" and added & {self.path, *piece.follows}:
            return set()
        return self.scoped(piece.defines | piece.follows)

    def keep(self, piece: Piece, missing: set[str]) -> list[Piece]:
        """Keep a piece if it need not wait. Return those that it leads to."""
        if not self.waits(piece, missing):
            self.kept.add(piece)
            return piece.children
        if self.waits(replace(piece, uses=piece.optional, kind=""), missing):
            line = self.text.count("\n", 0, piece.start) + 1
            raise Error(f"{self.path}:{line}: leaving this condition out "
                        "would change its meaning; give its earlier form in "
                        "series.ini")
        return piece.children[-1].children if piece.kind == "choice" else []

    def is_there(self) -> bool:
        return any(piece.kind != "frame" for piece in self.pieces
                   if piece in self.kept)

    def _gaps(self, among: list[Piece], absent: Files) -> list[Piece]:
        gaps = []
        for piece in among:
            if piece not in self.kept or \
                    piece.file and _resolve(piece.file, self.path) in absent:
                gaps.append(piece)
            else:
                gaps += self._gaps(piece.children, absent)
        return gaps

    def _includes_for(self, header: str, absent: Files) -> str:
        """Stand in for an absent header, with those that it would bring."""
        text = ""
        for name in re.findall(r'^#include "(.*)"', absent[header], re.M):
            path = _resolve(name, header)
            name = os.path.relpath(path, os.path.dirname(self.path))
            if path in absent:
                text += self._includes_for(path, absent)
            elif f'#include "{name}"' not in self.text:
                text += f'#include "{name}"\n'
        return text

    def _instead_of(self, gap: Piece, absent: Files) -> str:
        """A call that is left out is taken to have succeeded."""
        if gap.kind == "result":
            return "\treturn 0;\n"
        if gap.kind == "outcome":
            tabs = re.findall(r"^(\t*)ret =", self.text[gap.start:], re.M)[0]
            return f"{tabs}ret = 0;\n"
        if gap.kind == "choice":
            other = gap.children[-1].children
            text = self._render(other, other[0].start, other[-1].end, absent)
            return re.sub(r"^\t", "", text, flags=re.MULTILINE)
        header = _resolve(gap.file, self.path)
        if header.endswith(".h") and header not in self.stage.withheld:
            return self._includes_for(header, absent)
        return ""

    def _render(self, among: list[Piece], at: int, end: int,
                absent: Files) -> str:
        text = ""
        for gap in sorted(self._gaps(among, absent),
                          key=lambda piece: piece.start):
            text += self.text[at:gap.start] + self._instead_of(gap, absent)
            at = max(at, gap.end)
        return text + self.text[at:end]

    def render(self, absent: Files) -> str:
        return _tidy(self._render(self.pieces, 0, len(self.text), absent))


def _resolve(name: str, near: str) -> str:
    """Return the path that an include or a heading in a file means."""
    if name.startswith("linux/"):
        return f"include/{name}"
    return os.path.normpath(os.path.join(os.path.dirname(near), name))


def _tidy(text: str) -> str:
    for pattern, replacement in (
            (r"^(/\*[^\n]*\*/\n)?#if.*\n(\n|#else.*\n|#elif.*\n)*#endif.*\n",
             ""),
            (r"[ \t]+$", ""),
            (r"^ifdef .*\nendif\n", ""),
            (r"^\tret = 0;\n\tif \(!ret\)\n\t(\t.*;\n)", r"\1"),
            (r"^\tret = 0;\n\tif \(ret\)\n.*;\n", ""),
            (r"\n{3,}", "\n\n"),
            (r"\{\n\n", "{\n"),
            (r"\n\n(\t*\})", r"\n\1"),
            (r"\n\n\Z", "\n"),
            (r", \}", " }"),
            # Braces around one statement.
            (r"^(\t+)((?:if|for|while) .*\)) \{\n(\1\t\S.*;\n)\1\}\n",
             r"\1\2\n\3")):
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    return text


def _keep_what_is_used(files: list[_File], wanted: set[str],
                       missing: set[str]) -> None:
    used = set(wanted)
    parked: dict[str, list[tuple[_File, Piece]]] = defaultdict(list)
    queue = [(file, piece) for file in files for piece in file.pieces]
    while queue:
        file, piece = queue.pop()
        awaited = file.awaited(piece)
        if awaited and not awaited & used:
            for name in awaited:
                parked[name].append((file, piece))
        elif piece not in file.kept:
            queue += [(file, child) for child in file.keep(piece, missing)]
            if piece in file.kept:
                for name in file.scoped(piece.uses):
                    used.add(name)
                    queue += parked.pop(name, [])


def c_files(sources: Files, stage: Stage) -> Files:
    """Cut files that are linked together. Those with nothing left go."""
    files = [_File(path, text, stage) for path, text in sources.items()]
    missing: set[str] = set()
    while True:
        found = {name for file in files for name in file.impossible(missing)}
        if found <= missing:
            break
        missing |= found

    files = [file for file in files if file.path not in stage.withheld]
    _keep_what_is_used(files, stage.wanted, missing)
    there = [file for file in files if file.is_there()]
    absent = dict(sources)
    for file in there:
        del absent[file.path]
    return {file.path: file.render(absent) for file in there}


def _lacks(word: str, directory: str, absent: set[str]) -> bool:
    """Tell whether a Makefile's object or subdirectory is yet to come."""
    name = word[:-1] + "c" if word.endswith(".o") else word + "Makefile"
    return bool(absent & {f"{directory}/{name}",
                          f"{os.path.dirname(directory)}/{name}"})


def makefile(path: str, text: str, absent: set[str]) -> str:
    kept = ""
    for comment, line in re.findall(r"((?:^# (?!SPDX).*\n)*)(.*\n)", text,
                                    re.MULTILINE):
        listed = re.findall(r"[\w/-]+(?:\.o\b|/$)", line)
        later = [word for word in listed
                 if _lacks(word, os.path.dirname(path), absent)]
        if later and later == listed:
            continue
        for word in later:
            line = line.replace(f" {word}", "")
        kept += comment + line
    return _tidy(kept)


def kconfig(text: str, absent: set[str], withheld: set[str]) -> str:
    entries = re.split(r"^(?=config |source )", text, flags=re.MULTILINE)
    later = {f'source "{path}"' for path in absent}
    later |= {name.replace("CONFIG_", "config ") for name in withheld}
    return _tidy("".join(entry for entry in entries
                         if entry.partition("\n")[0] not in later))
