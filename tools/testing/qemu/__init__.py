# SPDX-License-Identifier: GPL-2.0
"""QEMU's ARM boards, with the emulator's chips behind their controllers."""
