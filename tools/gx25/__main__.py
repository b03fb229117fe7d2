# SPDX-License-Identifier: GPL-2.0
"""The commands of tools/run, which are also the Makefile's targets."""

import importlib
import signal
import sys

from .base import Error, anchor_paths

# The module under tools/, and its function from arguments to exit status.
COMMANDS = {
    "demo": ("gx25.demo", "main"),
    "shell": ("gx25.shell", "main"),
    "install": ("gx25.install", "install_command"),
    "uninstall": ("gx25.install", "uninstall_command"),
    "clean": ("gx25.clean", "main"),
    "patches": ("dist.series", "main"),
    "mainline": ("dist.mainline", "write_command"),
    "mainline-tree": ("dist.mainline", "tree_command"),
    "mainline-save": ("dist.mainline", "save_command"),
    "modules": ("dist.modules", "main"),
    "deb": ("dist.deb", "main"),
    "test": ("testing.command", "test"),
    "test-all": ("testing.command", "test_all"),
    "lint": ("testing.suites.lint", "main"),
    "soak": ("testing.soak", "main"),
    "coverage": ("testing.coverage", "main"),
    "bench": ("testing.bench.command", "main"),
    "cases": ("testing.cases", "main"),
    "size": ("testing.size", "main"),
    "build": ("testing.develop", "build_command"),
    "kunit": ("testing.develop", "kunit_command"),
    "guest": ("testing.develop", "guest_command"),
}
SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP


def _interrupt(*_: object) -> None:
    # make passes on a signal that we got too: that must not stop the clean-up.
    for number in SIGNALS:
        signal.signal(number, lambda *_: None)
    raise KeyboardInterrupt


def main() -> int:
    if len(sys.argv) < 2 or sys.argv[1] not in COMMANDS:
        print(f"usage: tools/run {'|'.join(COMMANDS)}", file=sys.stderr)
        return 2
    module, function = COMMANDS[sys.argv[1]]
    command = getattr(importlib.import_module(module), function)
    for number in SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)
    try:
        anchor_paths()
        return int(command(sys.argv[2:]))
    except (Error, OSError) as error:
        print(f"gx25: {error}", file=sys.stderr)
        return 1
    except MemoryError:
        print("gx25: out of memory", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("gx25: interrupted", file=sys.stderr)
        return 130


sys.exit(main())
