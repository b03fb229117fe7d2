# SPDX-License-Identifier: GPL-2.0
"""One module for each command of tools/run, with main(argv) -> exit status."""
