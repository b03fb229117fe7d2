#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# flashcp, flash_erase and mtd_debug move the right bytes.
# variants: 64k 64k-vendor
# slow variants: 4k-suspend
# matrix variants: 4k-vendor
. "$GUEST/test.sh"

random_file image 50001
erased_file erased $((64 * KiB))

write_read_erase() {
	new_chip "$1" tx_width="$2" rx_width="$2"
	says "mtd.size = $size " mtd_debug info /dev/mtd0
	flashcp image /dev/mtd0
	holds image 0

	top=$((size - 64 * KiB))
	flash_erase --quiet /dev/mtd0 $top $((64 * KiB / block))
	mtd_debug write /dev/mtd0 $((top + 77)) 50001 image
	holds image $((top + 77))
	mtd_debug read /dev/mtd0 $((top + 77)) 50001 copy
	cmp image copy
	mtd_debug erase /dev/mtd0 $top $((64 * KiB))
	holds erased $top
}

across_16_mib() {
	create_chip gd25q256d
	echo "$@" >$EMU/state
	attach
	at=$((16 * MiB - 25000))
	mtd_debug write /dev/mtd0 $at 50001 image
	holds image $at
	holds erased 0
	mtd_debug read /dev/mtd0 $at 50001 copy
	cmp image copy
	case $VARIANT in *vendor) return ;; esac
	field $EMU/state a24
	[ $((value)) = 0 ] || die "A24 is set while the driver is idle"
}

# system_suspend PART 0|1: without and with deep power-down.
system_suspend() {
	create_chip "$1" tx_width=4 rx_width=4
	echo "$2" >/sys/module/spi_nor/parameters/gx25_power_down
	attach
	flashcp image /dev/mtd0
	echo clear >$EMU/stats
	echo +2 >/sys/class/rtc/rtc0/wakealarm
	echo mem >/sys/power/state
	[ "$(grep -c opcode_b9 $EMU/stats)" = "$2" ] ||
		die "deep power-down does not follow gx25_power_down=$2"
	cmp -n 50001 image /dev/mtd0
}

for_each "${PARTS:?}" write_read_erase 4
for_each "$FAMILIES" write_read_erase 1
run across_16_mib addr4=0
run across_16_mib addr4=1
run across_16_mib a24=1
for_each "$FAMILIES" system_suspend 1
for_each "$FAMILIES" system_suspend 0
