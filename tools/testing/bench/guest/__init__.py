# SPDX-License-Identifier: GPL-2.0
"""The guest's side of the benchmark."""
