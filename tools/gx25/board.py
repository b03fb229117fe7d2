# SPDX-License-Identifier: GPL-2.0
"""The board that make shell emulates: PARTS=, DTS=, EMU= and CMDLINE=."""

import os
import re
import tempfile
from pathlib import Path
from typing import Iterable, Optional

from . import packages, partitions, parts
from .base import Error, attempt, run, warn
from .parts import KIB, MIB, Part
from .report import Report

MAX_DTS_BYTES = MIB
DTS_EXAMPLE = ('&spi0 { flash@0 { compatible = "jedec,spi-nor"; reg = <0>; '
               "}; };")
# Parameters of the emulator that a chip from a device tree does not look at.
NOT_WITH_DTS = ("compatible", "driver", "id", "sfdp")


def _is_true(value: str) -> bool:
    """Read a module's bool as the kernel does. A bare name is true."""
    return not re.match(r"[0nf]|of", value, re.IGNORECASE)


def _settings(words: Iterable[str]) -> dict[str, str]:
    """Map names to values. In a name, the kernel takes - and _ alike."""
    return {name.replace("-", "_"): value
            for name, _, value in (word.partition("=") for word in words)}


def _read_source(path: Path) -> str:
    with open(path, "rb") as file:
        data = file.read(MAX_DTS_BYTES + 1)
    if b"\0" in data or len(data) > MAX_DTS_BYTES:
        raise Error(f"DTS={path} is not device tree source in UTF-8. It "
                    f"should be like this:\n  {DTS_EXAMPLE}")
    text = "\n".join(data.decode("utf-8-sig", errors="replace").splitlines())
    # The headers of an overlay may only stand at the top of the whole tree.
    return re.sub(r"/(dts-v1|plugin)/;", "", text)


def _device_tree(path: Path, part: Part) -> bytes:
    """Compile the user's nodes into a tree whose &spi0 is the emulator."""
    packages.require("device-tree-compiler")
    text = _read_source(path)
    # Other nodes that the file adds to, such as the user of an nvmem cell.
    others = set(re.findall(r"&(\w+)\s*\{", text)) - \
        set(re.findall(r"(\w+):", text)) - {"spi0"}
    stubs = "".join(f"{label}: {label} {{}};" for label in sorted(others))
    # The line with # makes dtc count the lines of the user's file.
    whole = f"""/dts-v1/;
        / {{
            #address-cells = <1>;
            #size-cells = <1>;
            spi0: spi {{
                compatible = "linux,spi-nor-emu";
                linux,part = "{part.name}";
                #address-cells = <1>;
                #size-cells = <0>;
            }};
            {stubs}
        }};\n# 1 "DTS"\n{text}"""
    with tempfile.TemporaryDirectory() as directory:
        source, blob = Path(directory, "dts"), Path(directory, "dtb")
        source.write_text(whole)
        done = attempt(["dtc", "-I", "dts", "-O", "dtb", "-i", path.parent,
                        "-o", blob, source])
        said = re.sub(r"\bDTS(?=:\d)", lambda _: str(path), done.stdout)
        if done.returncode:
            raise Error(f"DTS={path} does not compile:\n{said}It gets no C "
                        f"preprocessor, and should be like this:\n  "
                        f"{DTS_EXAMPLE}")
        flashes = run(["fdtget", "--list", blob, "/spi"]).split()
        if len(flashes) != 1:
            raise Error(f"DTS={path} puts {len(flashes)} nodes under &spi0, "
                        f"where one flash must be:\n  {DTS_EXAMPLE}")
        if said:
            warn(said.rstrip())
        return blob.read_bytes()


class Board:
    def __init__(self, part: Part, twin: Optional[Report] = None) -> None:
        self.part = part
        self.twin = twin
        self.cmdline = os.environ.get("CMDLINE", "").split()
        self.emu = os.environ.get("EMU", "").split()
        self.blob: Optional[bytes] = None
        settings = _settings(self.emu)
        for name in "part", "parts":
            if name in settings:
                raise Error(f"EMU cannot set {name}; give {name.upper()}=")

        for name in "id", "sfdp":
            if twin and name in settings:
                raise Error(f"EMU cannot set {name}, which REPORT gives")

        # UBIFS needs 64 KiB blocks, and a small part has too few of them.
        self.erase_64k = _is_true(_settings(self.cmdline).get(
            "spi_nor.gx25_erase_64k", str(part.size >= 2 * MIB)))
        # The driver that gets the chip, once the guest has loaded its files.
        self.driver = "none"
        if _is_true(settings.get("attach", "1")):
            self.driver = settings.get("driver", "spi-nor")

        if os.environ.get("DTS"):
            if os.environ.get("PARTS"):
                raise Error("PARTS does not go with DTS; put the partitions "
                            "in the flash's node")
            for name in NOT_WITH_DTS:
                if name in settings:
                    raise Error(f"EMU cannot set {name} for a chip from DTS")
            self.blob = _device_tree(Path(os.environ["DTS"]), part)
            self.parameters = []
        else:
            # On four lines the driver would set QE, and so change the status.
            lines = 1 if twin and not twin.has_qe() else 4
            self.parameters = [f"part={part.name}", f"tx_width={lines}",
                               f"rx_width={lines}", *self._partitions()]
        if twin:
            self.parameters += twin.parameters()
        self.parameters += [*self.emu, "attach=0"]

    def _partitions(self) -> list[str]:
        if not os.environ.get("PARTS"):
            return []
        table = partitions.parse(os.environ["PARTS"], self.part)
        block = 64 * KIB if self.erase_64k else 4 * KIB
        for each in table:
            if not each.read_only and (each.offset % block or
                                       each.size % block):
                warn(f"warning: partition {each.name} does not start and end "
                     f"on a multiple of {parts.size_text(block)}, the erase "
                     "size, so the kernel makes it read-only")
        return [f"parts={partitions.parameter(table)}"]

    def check_names(self, modules: dict[str, bytes]) -> None:
        """Refuse a parameter that our modules lack, and would only ignore."""
        for filename, data in modules.items():
            module = filename.removesuffix(".ko").replace("-", "_")
            known = sorted(name.decode() for name in
                           re.findall(rb"parmtype=(\w+):", data))
            given = [("CMDLINE", name.removeprefix(f"{module}."))
                     for name in _settings(self.cmdline)
                     if name.startswith(f"{module}.")]
            if module == "spi_nor_emu":
                given += [("EMU", name) for name in _settings(self.emu)]
            for variable, name in given:
                if name not in known:
                    raise Error(f"{variable}: {module} has no parameter "
                                f"'{name}'. It has: {' '.join(known)}")

    def give(self, share: Path) -> list[str]:
        """Write the guest's files, and return its kernel's command line."""
        (share / "parameters").write_bytes(
            b"\0".join(map(os.fsencode, self.parameters)))
        if self.twin:
            self.twin.give(share)
        if not self.blob:
            return self.cmdline
        (share / "board.dtb").write_bytes(self.blob)
        return [f"dtb={share}/board.dtb", *self.cmdline]
