# SPDX-License-Identifier: GPL-2.0
"""The options of the commands for developers: build, kunit and guest."""

import argparse
import sys

from . import kernel, modules


def parser(name: str, description: str) -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(f"tools/run {name}",
                                      description=description)
    options.add_argument("-V", "--variant", default="64k",
                         choices=modules.VARIANTS)
    options.add_argument("--sanitize", action="store_true",
                         help="use the kernel with KASAN, UBSAN and lockdep")
    if name != "build":
        options.add_argument("--real-time", action="store_true",
                             help="run without time travel")
        options.add_argument("--timeout", type=float, default=600,
                             metavar="SECONDS")
    return options


def build(args: argparse.Namespace, tests: bool) -> modules.Modules:
    spec = kernel.SANITIZE if args.sanitize else kernel.UML
    built = modules.for_uml(args.variant, tests, spec)
    sys.stderr.write(built.warnings)
    return built
