# SPDX-License-Identifier: GPL-2.0
"""Build the test kernel and all our modules, and say where they are."""

from .. import options


def main(argv: list[str]) -> int:
    built = options.build(options.parser("build", __doc__).parse_args(argv),
                          tests=True)
    print(f"kernel:  {built.kernel.image}\nmodules: {built.stage}")
    return 0
