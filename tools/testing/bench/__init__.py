# SPDX-License-Identifier: GPL-2.0
"""The benchmark. guest/ and case.py also run inside the guest."""
