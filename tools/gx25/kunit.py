# SPDX-License-Identifier: GPL-2.0
"""Running the KUnit modules in a guest."""

from pathlib import Path
from typing import Optional

from . import guest, ktap
from .modules import Modules
from .results import Results


def run(modules: Modules, glob: str = "*", time_travel: bool = True,
        timeout: float = 900, echo: bool = False,
        share: Optional[Path] = None) -> Results:
    """Run the tests that match a KUnit filter, "suite" or "suite.case"."""
    names = [name.removesuffix(".ko") for name in modules.files
             if name.endswith("-kunit.ko")]
    job = guest.Job([guest.script("kunit.sh"), *names],
                    time_travel=time_travel, timeout=timeout, echo=echo,
                    cmdline=[f"kunit.filter_glob={glob}", "loglevel=7"])
    outcome = guest.boot(modules, job, share)
    return ktap.parse(outcome.console).check_guest(outcome)
