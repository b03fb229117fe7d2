# SPDX-License-Identifier: GPL-2.0
"""What only tests or measures. Documentation/testing.rst gives the layout."""
