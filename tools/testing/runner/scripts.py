# SPDX-License-Identifier: GPL-2.0
"""Running the tests in tools/testing/guest/tests/."""

import re
from pathlib import Path

from gx25 import guest, kernel, modules
from gx25.base import TESTING
from . import ktap
from .results import Results

TESTS = TESTING / "guest/tests"


def find() -> list[Path]:
    return sorted(TESTS.glob("*.sh"))


def setting(script: Path, heading: str) -> list[str]:
    """Return the words of a line such as "# variants: 64k 4k"."""
    line = re.search(f"^# {heading}:(.*)", script.read_text(), re.MULTILINE)
    return line[1].split() if line else []


def run(name: str, variant: str, spec: kernel.Spec = kernel.UML,
        **variables: str) -> Results:
    script = TESTS / f"{name}.sh"
    clock = setting(script, "clock")
    outcome = guest.boot(modules.for_uml(variant, spec=spec), guest.Job(
        [guest.script(f"tests/{name}.sh")], {"VARIANT": variant, **variables},
        time_travel=clock != ["real"], spins=clock == ["spins"],
        stack_dumps_expected=setting(script, "stack dumps") == ["expected"],
        cmdline=["loglevel=5"]))
    return ktap.parse(outcome.console).check_guest(outcome)
