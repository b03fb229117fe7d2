# SPDX-License-Identifier: GPL-2.0
"""The order of the patch series, and which files each patch adds.

A pattern matches our files, by their paths in a kernel tree, or the written
patches, by their paths here. Of the patterns that match, the longest wins, and
an entry that is left with nothing is skipped.

The patch that hooks a directory into Kconfig comes after all of its files. So
every prefix of the series builds, and behaves as stock until that patch.
"""

from dataclasses import dataclass
from fnmatch import fnmatchcase

from gx25.base import Error
from gx25.overlay import DRIVER

COVER_SUBJECT = "mtd: spi-nor: add the gx25 extension"
COVER_BODY = """\
The generic code cannot set the block protection of Giantec GT25Q and
GigaDevice GD25 flashes, has no access to their OTP, and reports success
for writes that the chip ignored. gx25 is an extension of spi-nor for these
parts. It changes no public header.

This series is for a distribution or a board to carry, and is not meant
for upstream. All testing was done on an emulator, none on silicon."""


@dataclass(frozen=True)
class Entry:
    # The directory of build/patches/, without its number.
    group: str
    pattern: str
    # For files, which make one patch together. Written patches have their own.
    subject: str = ""
    body: str = ""


ENTRIES = (
    Entry("driver", "patches/core/*"),
    Entry("driver", "patches/docs/*"),
    Entry("driver", "Documentation/devicetree/*",
          "dt-bindings: mtd: add the bindings of gx25",
          "Describe what a board can tell the driver about its flash."),
    Entry("driver", f"{DRIVER}/parts/*",
          "mtd: spi-nor: gx25: describe the parts",
          "What differs between the parts is data, so that no other code has\n"
          "to ask which chip it has."),
    Entry("driver", f"{DRIVER}/chip/*",
          "mtd: spi-nor: gx25: add the operations on one chip",
          "These are the commands, waiting, status registers, protection,\n"
          "OTP and recovery, for a caller that already holds the bus."),
    Entry("driver", f"{DRIVER}/io/*",
          "mtd: spi-nor: gx25: add managed reads, writes and erases",
          "The core spins while the chip is busy, and takes a command that\n"
          "the chip ignored for a success. This option replaces its I/O."),
    Entry("driver", f"{DRIVER}/*",
          "mtd: spi-nor: gx25: connect the parts to the core",
          "Add probing, the MTD operations, sysfs and debugfs. Nothing is\n"
          "built until the directory is hooked into Kconfig."),
    Entry("driver", "Documentation/ABI/*",
          "docs: ABI: describe the files of gx25",
          "Upgrade scripts rely on them, so say what each one means."),
    Entry("driver", "patches/core/*-enable-gx25.patch"),

    Entry("emulator", "patches/emulator/*"),
    Entry("emulator", "include/linux/spi/*",
          "spi: nor-emu: add the interface of the emulator",
          "Tests use it to create chips, inspect them and inject faults."),
    Entry("emulator", "drivers/spi/spi-nor-emu/*",
          "spi: nor-emu: add an emulator of SPI NOR flashes",
          "It follows the datasheets strictly, and shares no code with the\n"
          "driver, so that it can show the driver's mistakes."),
    Entry("emulator", "drivers/spi/spi-nor-emu/tests/*",
          "spi: nor-emu: add KUnit tests",
          "Check the emulator against the datasheets with raw commands, so\n"
          "that a driver is not tested against the emulator's mistakes."),
    Entry("emulator", "patches/emulator/*-spi-build-*"),

    Entry("tests", f"{DRIVER}/tests/*",
          "mtd: spi-nor: gx25: add KUnit tests",
          "They run on emulated chips, so they need no hardware."),

    Entry("docs", "Documentation/*",
          "docs: mtd: add the gx25 manual",
          "Describe the parts, their locking and OTP, and the emulator."),
    Entry("docs", "patches/docs/*-index.patch"),
)


def entry_of(name: str) -> Entry:
    """Return the entry that a file or a written patch belongs to."""
    found = [entry for entry in ENTRIES if fnmatchcase(name, entry.pattern)]
    if not found:
        raise Error(f"{name} is in no patch; add it to tools/dist/manifest.py")
    return max(found, key=lambda entry: len(entry.pattern))
