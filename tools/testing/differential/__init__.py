# SPDX-License-Identifier: GPL-2.0
"""The module that tries a driver on every board, and what to expect of it."""
