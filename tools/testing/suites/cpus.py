# SPDX-License-Identifier: GPL-2.0
"""Other CPUs and compilers, with the series applied and gx25 built in."""

import shutil
import tempfile
from dataclasses import replace
from functools import partial
from typing import Iterator, Sequence

from gx25 import guest, packages, source
from gx25.base import tail
from gx25.kernel import Spec
from gx25.modules import EMULATOR, SPI_NOR
from testing.runner import ktap, kunit, patched
from testing.runner.patched import ARM, MIPS
from testing.runner.results import Results, Task

ERASE_SUSPEND = "CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND=y"
TIMEOUT_SECONDS = 1800

# Each starts with the program, whose package has the same name.
BOARDS = {
    ARM: ("qemu-system-arm", "-M", "virt", "-cpu", "cortex-a15"),
    MIPS: ("qemu-system-mips", "-M", "malta", "-vga", "none"),
}
# The clock follows the instructions, and jumps while the guest is idle.
SKIP_IDLE_TIME = ("-icount", "shift=3,sleep=off")
# On MIPS, QEMU 7.2 hangs at the first jump, so idle time has to be waited out.
WAIT_IDLE_TIME = ("-icount", "shift=3", "-rtc", "clock=vm")
TWO_REAL_CPUS = ("-smp", "2", "-accel", "tcg,thread=multi")


def _kunit(spec: Spec, settings: Sequence[str], options: Sequence[str],
           glob: str = "*", cmdline: str = kunit.SAMPLED) -> Results:
    packages.require(BOARDS[spec][0])
    with tempfile.TemporaryDirectory() as directory:
        with patched.tree(source.select()) as tree:
            kernel = tree.configure(spec, *settings)
            kernel.make(spec.target)
            image = shutil.copy(kernel.image, directory)
        with guest.started([
                "timeout", "--foreground", "--signal=KILL",
                str(TIMEOUT_SECONDS), *BOARDS[spec], *options,
                "-m", "256", "-nic", "none", "-display", "none",
                "-serial", "stdio", "-no-reboot", "-kernel", image, "-append",
                f"kunit.enable=1 kunit.autorun=1 kunit.filter_glob={glob} "
                f"kunit_shutdown=reboot panic=-1 {cmdline}"]) as qemu:
            console = qemu.communicate()[0].decode(errors="replace")

    splat = guest.SPLAT.search(console)
    problem, evidence = "", tail(console, 20)
    if splat:
        problem = f"the kernel reported: {splat[0].strip()}"
        evidence = "\n".join(console[splat.start():].splitlines()[:40])
    elif "reboot: Restarting system" not in console:
        problem = f"the tests did not end; QEMU's status is {qemu.returncode}"
    elif options == TWO_REAL_CPUS and "1 node, 2 CPUs" not in console:
        problem = "the second CPU did not start"
    return ktap.parse(console).check_guest(
        guest.Outcome(console, problem, evidence))


def _warnings(spec: Spec, compiler: str) -> Results:
    spec = replace(spec, name=f"{spec.name}-{compiler}-W1", compiler=compiler)
    with patched.tree(source.select()) as tree:
        kernel = tree.configure(spec, ERASE_SUSPEND)
        # Its warnings are the kernel's own, and 6.1 has some on MIPS.
        kernel.make("W=1", "prepare")
        # An object that is up to date would not repeat its warning.
        for directory in SPI_NOR, EMULATOR:
            shutil.rmtree(kernel.path / directory, ignore_errors=True)
        said = kernel.make("W=1", f"{SPI_NOR}/", f"{EMULATOR}/")
    return Results().check("no warnings with W=1", not said, said)


def matrix_tasks() -> Iterator[Task]:
    yield Task("cpus/arm", partial(_kunit, ARM, [], SKIP_IDLE_TIME))
    for name, settings in ("smp", []), ("smp-suspend", [ERASE_SUSPEND]):
        yield Task(f"cpus/arm-{name}", partial(
            _kunit, ARM, settings, TWO_REAL_CPUS, "gx25_concurrency*", ""))
    yield Task("cpus/arm-clang", partial(_warnings, ARM, "clang"))
    yield Task("cpus/mips-gcc", partial(_warnings, MIPS, "gcc"))
    yield Task("cpus/mips", partial(_kunit, MIPS, [ERASE_SUSPEND],
                                    WAIT_IDLE_TIME))
    yield Task("cpus/mips-clang", partial(_warnings, MIPS, "clang"))
