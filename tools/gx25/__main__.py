# SPDX-License-Identifier: GPL-2.0
"""Runs main(argv) of the module in commands/ that the first argument names."""

import importlib
import pkgutil
import signal
import sys

from . import commands
from .base import Error

SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP


def _interrupt(*_: object) -> None:
    # make passes on a signal that we got too: that must not stop the clean-up.
    for number in SIGNALS:
        signal.signal(number, lambda *_: None)
    raise KeyboardInterrupt


def main() -> int:
    names = [module.name.replace("_", "-")
             for module in pkgutil.iter_modules(commands.__path__)]
    if len(sys.argv) < 2 or sys.argv[1] not in names:
        print(f"usage: tools/run {'|'.join(names)}", file=sys.stderr)
        return 2
    command = importlib.import_module(
        f"{commands.__name__}.{sys.argv[1].replace('-', '_')}")
    for number in SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)
    try:
        return int(command.main(sys.argv[2:]))
    except (Error, OSError) as error:
        print(f"gx25: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("gx25: interrupted", file=sys.stderr)
        return 130


sys.exit(main())
