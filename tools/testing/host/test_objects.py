# SPDX-License-Identifier: GPL-2.0
"""A variant takes another's object only if it would compile the same one."""

import contextlib
import io
import tempfile
from pathlib import Path

from common import Case
from gx25 import kernel, modules, source
from gx25.base import workdir

SOURCES = {
    "m/Makefile": "obj-m := m.o\nm-y := plain.o option.o user.o\n",
    "m/plain.c": '#include <linux/module.h>\nMODULE_LICENSE("GPL");\n'
                 'MODULE_DESCRIPTION("m");\n',
    "m/option.c": "#ifdef CONFIG_OPTION\nint option;\n#endif\n",
    "m/user.c": '#include "header.h"\n',
}
ALL = {"plain", "option", "user"}
MARK = b"has been seen"


class Sharing(Case):
    def setUp(self):
        # kbuild cannot work in self.tmp, whose name has spaces.
        directory = tempfile.TemporaryDirectory(dir=workdir())
        self.addCleanup(directory.cleanup)
        self.top = Path(directory.name)

    def compiled(self, stage, *args, header="", **settings):
        """Build a stage, and name the objects that are new."""
        builder = modules.Builder(kernel.build(source.select()))
        builder.top = self.top / "kernel"
        sources = {name: text.encode() for name, text
                   in {**SOURCES, "m/header.h": header}.items()}
        with contextlib.redirect_stderr(io.StringIO()):
            builder.build(builder.top / stage, "m", sources, settings, *args)
        self.warnings = builder.warnings
        paths = [builder.top / stage / f"m/{name}.o" for name in ALL]
        new = [path for path in paths if not path.read_bytes().endswith(MARK)]
        for path in new:
            path.write_bytes(path.read_bytes() + MARK)
        return {path.stem for path in new}

    def test_only_what_differs_is_compiled(self):
        self.assertEqual(self.compiled("a"), ALL)
        self.assertEqual(self.compiled("b", OPTION="y"), {"option"})
        self.assertEqual(self.compiled("c", header="int x;"), {"user"})
        self.assertEqual(self.compiled("a", OPTION="m"), {"option"})
        self.assertEqual(self.compiled("d", "KCFLAGS=-DOTHER"), ALL)

    def test_a_warning_is_not_lost(self):
        header = "#warning staged\n"
        self.compiled("a", header=header)
        for stage in "b", "a":
            self.compiled(stage, header=header, OTHER=stage)
            self.assertIn("staged", self.warnings)
