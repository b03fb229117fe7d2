# SPDX-License-Identifier: GPL-2.0
"""Run the KUnit tests that match a filter."""

from .. import kunit, options
from ..results import Task, run_tasks


def main(argv: list[str]) -> int:
    parser = options.parser("kunit", __doc__)
    parser.add_argument("-v", "--verbose", action="store_true",
                        help="show the console")
    parser.add_argument("filter", nargs="?", default="*",
                        help="a glob for SUITE or SUITE.CASE")
    args = parser.parse_args(argv)
    built = options.build(args, not args.filter.startswith("spi_nor_emu"))
    return run_tasks([Task("kunit", lambda: kunit.run(
        built, args.filter, not args.real_time, args.timeout, args.verbose))])
