# SPDX-License-Identifier: GPL-2.0
"""The device tree binding, by the kernel's dt_binding_check."""

import os
import shutil
import tempfile
from pathlib import Path
from typing import Iterator

from gx25 import archive, overlay, packages, source
from gx25.base import attempt, run, update, workdir
from testing.runner.results import Results, Task

BINDINGS = "Documentation/devicetree/bindings"
BINDING = "jedec,spi-nor.yaml"
# Properties of a flash node, and whether the binding allows them.
NODES = {
    "linux,boot-lock;": True,
    "linux,boot-lock; linux,boot-lock-freeze;": True,
    "linux,boot-lock = <0 0x80000>;": True,
    "linux,boot-lock = <0x700000 0x100000>; linux,boot-lock-freeze;": True,
    'compatible = "gigadevice,gd25lq255e", "jedec,spi-nor";': True,
    "linux,boot-lock = <0x80000>;": False,
    "linux,boot-lock = <0 0x80000 0>;": False,
    "linux,boot-lock = <0 0>;": False,
    "linux,boot-lock-freeze;": False,
}
TREE = """/dts-v1/;
/ { spi { #address-cells = <1>; #size-cells = <0>;
flash: flash@0 { compatible = "jedec,spi-nor"; reg = <0>; }; }; };
&flash { %s };
"""


def _dtschema(directory: Path) -> dict[str, str]:
    """Return an environment with sid's dtschema: Debian 12's is too old."""
    usr = archive.unpacked("sid", ("dt-schema",)) / "root/usr"
    libraries = usr / "lib/x86_64-linux-gnu"
    for program in usr.glob("bin/dt-*"):
        update(directory / program.name, (
            f"#!/bin/sh\nPYTHONHOME={usr} exec "
            f"{libraries}/ld-linux-x86-64.so.2 --library-path {libraries} "
            f'{usr}/bin/python3 {program} "$@"\n').encode())
        (directory / program.name).chmod(0o755)
    return {"PATH": f"{directory}:{os.environ['PATH']}"}


def _tree(tree: Path) -> Path:
    """Make a kernel tree of links, in which only the bindings are patched."""
    linux = source.select()
    shutil.copytree(linux.path / BINDINGS, tree / BINDINGS)
    shutil.copy(linux.path / "Makefile", tree)
    for entry in linux.path.iterdir():
        if not (tree / entry.name).exists():
            (tree / entry.name).symlink_to(entry)
    ours = overlay.contents(linux.version, overlay.reader(linux.path))
    for name, data in ours.items():
        if name.startswith(BINDINGS):
            update(tree / name, data)
    return tree


def _binding() -> Results:
    packages.require("device-tree-compiler", "yamllint")
    with tempfile.TemporaryDirectory(dir=workdir()) as name:
        out = Path(name)
        tree = _tree(out / "linux")
        env = _dtschema(out / "bin")
        # It succeeds whatever it finds, and also reports on other bindings.
        said = run(["make", "-s", "-C", tree, f"O={out}", "dt_binding_check",
                    f"DT_SCHEMA_FILES={BINDING}"], env=env)
        checked = (out / BINDINGS / "mtd/jedec,spi-nor.example.dtb").exists()
        results = Results(log=said).check(
            "dt_binding_check", checked and "jedec,spi-nor" not in said, said)

        schema = out / BINDINGS / "processed-schema.json"
        for properties, valid in NODES.items():
            (out / "node.dts").write_text(TREE % properties)
            run(["dtc", "-q", "-o", "node.dtb", "node.dts"], out)
            said = attempt([out / "bin/dt-validate", "-l", BINDING, "-s",
                            schema, "node.dtb"], out).stdout
            results.check(properties, not said if valid else
                          "linux,boot-lock" in said, said)
    return results


def matrix_tasks() -> Iterator[Task]:
    yield Task("binding", _binding)
