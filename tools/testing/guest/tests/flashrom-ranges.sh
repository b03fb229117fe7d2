#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The emulator protects every range that flashrom lists, as flashrom sets it.
# slow variants: 64k
# clock: real
. "$GUEST/flashrom.sh"

every_range() {
	spidev_chip "$1"
	ranges=$(listed_ranges)
	for range in ${ranges:?}; do
		protect_range "$range"
	done
}

# Those for which flashrom 1.3 has protection bits.
for_each "gd25q64e gd25q256d" every_range
