# SPDX-License-Identifier: GPL-2.0
"""Build, install and test gx25. Documentation/testing.rst gives the layout."""
