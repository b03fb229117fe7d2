# SPDX-License-Identifier: GPL-2.0
"""Tests of the series in patches/mainline/."""
