# SPDX-License-Identifier: GPL-2.0
"""Run a shell script in the guest."""

import argparse
import shutil

from .. import guest, options
from ..base import Error


def main(argv: list[str]) -> int:
    parser = options.parser("guest", __doc__)
    parser.add_argument("--cmdline", default="",
                        help="more words for the kernel's command line")
    parser.add_argument("-c", dest="inline", action="store_true",
                        help="SCRIPT is the commands themselves")
    parser.add_argument("script", metavar="SCRIPT")
    parser.add_argument("arguments", nargs=argparse.REMAINDER)
    args = parser.parse_args(argv)
    built = options.build(args, tests=False)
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
