#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The emulator as flashrom sees it, with no driver of ours in between.
# variants: 64k
# clock: real
. "$GUEST/test.sh"

modprobe spidev

spi() {
	flashrom -p "linux_spi:dev=$(echo /dev/spidev*),spispeed=20000" "$@"
}

spidev_chip() {
	create_chip "$1" driver=spidev busy_percent=0
	echo 1 >$EMU/attached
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

# identify_and_write PART FLASHROM_NAME
identify_and_write() {
	spidev_chip "$1"
	says "name=\"$2" spi --flash-name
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
		spi --wp-range="$range"
		protects $((${range%,*})) $((${range#*,}))
	done
	spi --wp-range=0,0x100000 --wp-enable
	echo cycle >$EMU/power
	says "start=0x00000000 length=0x00100000" spi --wp-status
	says "mode: hardware" spi --wp-status
	spi --wp-disable --wp-range=0,0
	protects 0 0
}

run identify_and_write gd25lq40c GD25LQ40
run identify_and_write gd25q64e GD25Q64
run identify_and_write gd25q256d GD25Q256D
run protect gd25q64e "0,0x1000 0x7e0000,0x20000 0x8000,0x7f8000 0,0x800000"
run protect gd25q256d "0,0x10000 0x1000000,0x1000000 0,0x2000000"
