# SPDX-License-Identifier: GPL-2.0
"""Sharing object files among the variants, most of which differ in few.

Beside each object, kbuild lists the files it was made from and the Kconfig
symbols that those mention. Where two builds agree on all of these, one can use
the other's object. kbuild itself still compares the command lines.
"""

import json
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

# The digest of each source file, the value of each symbol, and FLAGS.
Inputs = dict[str, str]
# Whatever else every object depends on.
FLAGS = "flags"


def _command_file(path: Path) -> Path:
    return path.with_name(f".{path.name}.cmd")


@dataclass(frozen=True)
class Objects:
    """Those in one directory of one stage."""
    stage: Path
    directory: str

    @property
    def where(self) -> Path:
        return self.stage / self.directory

    @property
    def warnings(self) -> Path:
        return self.where / ".warnings"

    def _names(self, text: str) -> set[str]:
        """Return the symbols and the stage's files that a text mentions."""
        top = f"{self.stage}/"
        # Newer kernels name a file from the module's directory.
        paths = (os.path.normpath(os.path.join(self.where, name))
                 for name in re.findall(r"(?<!\S)[\w./+-]+\.[ch]\b", text)
                 if name.startswith(top) or not name.startswith("/"))
        return {*(path.removeprefix(top) for path in paths),
                *re.findall(r"include/config/(\w+)", text)}

    def _all(self, inputs: Inputs) -> Iterator[Path]:
        return (Path(name).with_suffix(".o") for name in inputs
                if name.startswith(self.directory) and name.endswith(".c"))

    def _usable(self, wanted: Inputs, among: set[Path]) -> Iterator[Path]:
        """Give the objects that a build from wanted would make again."""
        try:
            used = json.loads((self.where / ".inputs").read_text())
            warned = self._names(self.warnings.read_text())
        except FileNotFoundError:
            return
        # An object that is kept would not repeat its warning.
        stale = warned | {name for name in {*used, *wanted}
                          if used.get(name) != wanted.get(name)}
        if FLAGS in stale:
            return
        for name in among.intersection(self._all(used)):
            path = self.stage / name
            if path.exists() and _command_file(path).exists() and \
                    stale.isdisjoint(
                        self._names(_command_file(path).read_text())):
                yield name

    def _copy(self, name: Path, lender: Path) -> None:
        shutil.copyfile(lender / name, self.stage / name)
        command = _command_file(lender / name).read_text()
        _command_file(self.stage / name).write_text(
            command.replace(f"{lender}/", f"{self.stage}/"))

    def prepare(self, wanted: Inputs) -> None:
        """Leave only objects that are right for wanted, and as many as can be.

        The sources must be in place, and no other stage may be building. The
        objects count as unusable until the caller has written the warnings.
        """
        missing = set(self._all(wanted))
        missing -= set(self._usable(wanted, missing))
        self.warnings.unlink(missing_ok=True)
        for name in missing:
            (self.stage / name).unlink(missing_ok=True)
        for lender in sorted(self.stage.parent.iterdir()):
            if lender.is_dir():
                theirs = Objects(lender, self.directory)
                for name in list(theirs._usable(wanted, missing)):
                    self._copy(name, lender)
                    missing.remove(name)
        (self.where / ".inputs").write_text(json.dumps(wanted))
