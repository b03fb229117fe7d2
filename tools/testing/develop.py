# SPDX-License-Identifier: GPL-2.0
"""The commands for developers: build, kunit and guest."""

import argparse
import shutil
import sys

from gx25 import guest, kernel, modules
from gx25.base import Error
from .runner import kunit
from .runner.results import Task, run_tasks


def _parser(name: str, description: str) -> argparse.ArgumentParser:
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


def _build(args: argparse.Namespace, tests: bool) -> modules.Modules:
    spec = kernel.SANITIZE if args.sanitize else kernel.UML
    built = modules.for_uml(args.variant, tests, spec)
    sys.stderr.write(built.warnings)
    return built


def build_command(argv: list[str]) -> int:
    parser = _parser("build", "Build the test kernel and all our modules, "
                     "and say where they are.")
    built = _build(parser.parse_args(argv), tests=True)
    print(f"kernel:  {built.kernel.image}\nmodules: {built.stage}")
    return 0


def kunit_command(argv: list[str]) -> int:
    parser = _parser("kunit", "Run the KUnit tests that match a filter.")
    parser.add_argument("-v", "--verbose", action="store_true",
                        help="show the console")
    parser.add_argument("filter", nargs="?", default="*",
                        help="a glob for SUITE or SUITE.CASE")
    args = parser.parse_args(argv)
    built = _build(args, not args.filter.startswith("spi_nor_emu"))
    return run_tasks([Task("kunit", lambda: kunit.run(
        built, args.filter, not args.real_time, args.timeout, args.verbose))])


def guest_command(argv: list[str]) -> int:
    parser = _parser("guest", "Run a shell script in the guest.")
    parser.add_argument("--cmdline", default="",
                        help="more words for the kernel's command line")
    parser.add_argument("-c", dest="inline", action="store_true",
                        help="SCRIPT is the commands themselves")
    parser.add_argument("script", metavar="SCRIPT")
    parser.add_argument("arguments", nargs=argparse.REMAINDER)
    args = parser.parse_args(argv)
    built = _build(args, tests=False)
    with guest.shared_directory(built) as share:
        if args.inline:
            (share / "script").write_text(args.script)
        else:
            shutil.copy(args.script, share / "script")
        outcome = guest.boot(built, guest.Job(
            ["sh", f"{guest.SHARE}/script", *args.arguments],
            time_travel=not args.real_time, spins=True, timeout=args.timeout,
            echo=True, cmdline=["quiet", *args.cmdline.split()]), share)
    if outcome.problem:
        raise Error(outcome.problem)
    return 0
