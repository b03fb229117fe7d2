# SPDX-License-Identifier: GPL-2.0
"""Running the KUnit modules in a guest."""

from pathlib import Path
from typing import Optional, Sequence

from gx25 import guest
from gx25.modules import Modules
from . import ktap
from .results import Results

# For a slow guest: every case, but on only a fifth of its chips.
SAMPLED = "gx25_kunit.sample=5"


def run(modules: Modules, glob: str = "*", time_travel: bool = True,
        timeout: float = 1800, echo: bool = False,
        share: Optional[Path] = None, wrapper: Sequence[str] = (),
        cmdline: Sequence[str] = ()) -> Results:
    """Run the tests that match a KUnit filter, "suite" or "suite.case"."""
    names = [name.removesuffix(".ko") for name in modules.files
             if name.endswith("-kunit.ko")]
    env = {"SUITES": glob.partition(".")[0]} \
        if "kunit-filter.ko" in modules.files else {}
    job = guest.Job([*wrapper, guest.script("kunit.sh"), *names], env,
                    time_travel=time_travel, timeout=timeout, echo=echo,
                    cmdline=["kunit.enable=1", "kunit.autorun=1",
                             f"kunit.filter_glob={glob}", "loglevel=7",
                             *cmdline])
    outcome = guest.boot(modules, job, share)
    return ktap.parse(outcome.console).check_guest(outcome)
