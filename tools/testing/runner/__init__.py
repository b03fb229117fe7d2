# SPDX-License-Identifier: GPL-2.0
"""What the suites share: machines to run tests on, and counting results."""
