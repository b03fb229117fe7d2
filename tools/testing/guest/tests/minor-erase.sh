#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# A partition that is aligned only to 4 KiB, on a chip with 64 KiB erase blocks.
# OpenWrt's MTD_SPI_NOR_USE_VARIABLE_ERASE keeps it writable. Mainline does not.
# variants: 64k
# slow variants: 64k-vendor
. "$GUEST/test.sh"

START=$((60 * KiB))
SIZE=$((104 * KiB))

random_file before $((256 * KiB))
random_file image $((5 * KiB))

filled_chip() {
	create_chip "$1" parts="60k(boot),104k(config),-(rest)"
	dd if=before of=$EMU/array conv=notrunc
	cp before expected
	erase_64k 0
	attach
	says "mtd.erasesize = 65536 " mtd_debug info /dev/mtd1
}

# erases OFFSET LENGTH: those bytes of the partition, and no others of the chip.
erases() {
	mtd_debug erase /dev/mtd1 "$1" "$2"
	erased_file erased "$2"
	dd if=erased of=expected bs=$KiB seek=$(((START + $1) / KiB)) conv=notrunc
	holds expected 0
}

writable() {
	filled_chip "$1"
	says 4096 cat /sys/class/mtd/mtd1/erasesize_minor
	erases $((8 * KiB)) $((4 * KiB))
	refused "Invalid argument" mtd_debug erase /dev/mtd1 $((2 * KiB)) $((4 * KiB))
	holds expected 0
	erases 0 $SIZE
	mtd_debug write /dev/mtd1 0 $((5 * KiB)) image
	holds image $START
}

read_only() {
	filled_chip "$1"
	refused "open()" mtd_debug erase /dev/mtd1 0 $SIZE
	holds before 0
}

new_chip gd25q64e
test=read_only
[ ! -e /sys/class/mtd/mtd0/erasesize_minor ] || test=writable
clean_up
for_each "$FAMILIES" $test
