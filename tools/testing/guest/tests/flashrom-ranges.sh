#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The emulator protects every range that flashrom lists, as flashrom sets it.
# matrix variants: 64k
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
for_each "gd25q32c gd25q32e gd25q64e gd25q127c gd25q128c gd25q128e gd25q128h
	gd25q256d gd25lq64c gd25lq64e gd25lq128c gd25lq128d gd25lq128e" every_range
