#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The emulator as flashrom sees it. flashrom-ranges.sh tries every range.
# variants: 64k
# clock: real
. "$GUEST/flashrom.sh"

# A part that flashrom has no name for is still found by its SFDP, up to 16 MiB.
identify() {
	spidev_chip "$1"
	if flashrom_knows "$1"; then
		says "\"${flashrom_name:?}\" ($((size / KiB)) kB" cat probe
	elif [ "$size" -le $((16 * MiB)) ]; then
		says "\"SFDP-capable chip\" ($((size / KiB)) kB" cat probe
	else
		says "unknown" cat probe
	fi
}

# write_region START: only 16 KiB, since every transfer is a system call.
write_region() {
	printf '%08x:%08x region\n' "$1" $(($1 + 16 * KiB - 1)) >layout
	random_file data $((16 * KiB))
	truncate -s 0 image
	truncate -s "$size" image
	dd if=data of=image bs=$KiB seek=$(($1 / KiB)) conv=notrunc status=none
	spi --layout layout --include region --noverify-all --write image
}

write() {
	spidev_chip "$1"
	# The second time it has to erase.
	for _ in 1 2; do
		says VERIFIED write_region $((size - 64 * KiB))
		holds data $((size - 64 * KiB))
	done
}

# protect PART "START,LENGTH..."
protect() {
	spidev_chip "$1"
	for range in $2; do
		protect_range "$range"
	done
	spi --wp-range=0,0x100000 --wp-enable
	echo cycle >$EMU/power
	says "start=0x00000000 length=0x00100000" spi --wp-status
	says "mode: hardware" spi --wp-status
	spi --wp-disable --wp-range=0,0
	protects 0 0
}

for_each "${PARTS:?}" identify
for_each "gd25lq40c gd25q64e gd25q256d" write
run protect gd25q64e "0,0x1000 0x7e0000,0x20000 0x8000,0x7f8000 0,0x800000"
run protect gd25q256d "0,0x10000 0x1000000,0x1000000 0,0x2000000"
