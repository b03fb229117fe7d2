#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The guest was booted with the example of Documentation/device-tree.rst.
. "$GUEST/test.sh"

SRP0=0x80

board() {
	modprobe spi-nor
	modprobe spi-nor-emu tx_width=4 rx_width=4
	[ -e /dev/mtd0 ] || die "the chip did not probe"
}

partitions() {
	board
	for expected in "0 boot 0 1" "1 ubi 1 31"; do
		cd "/sys/class/mtd/mtd${expected%% *}" || return
		found="$(cat name) $(($(cat offset) / MiB)) $(($(cat size) / MiB))"
		[ "$found" = "${expected#* }" ] || die "$PWD is $found"
	done
	says "1S-4S-4S" grep '^ read' /sys/kernel/debug/spi-nor/*/params
}

boot_lock() {
	board
	protects 0 $MiB
	flash_unlock /dev/mtd0
	protects 0 0
	power_cycle
	protects 0 $MiB
}

no_wp() {
	board
	echo wp_low=1 >$EMU/state
	flash_lock /dev/mtd0
	protects 0 $MiB
	field $EMU/state sr1
	[ $((value & SRP0)) = 0 ] || die "SRP0 was set"
	flash_unlock /dev/mtd0
	protects 0 0
}

broken_flash_reset() {
	board
	says BROKEN_RESET cat /sys/kernel/debug/spi-nor/*/params
	random_file data 1000
	mtd_debug write /dev/mtd1 $((23 * MiB)) 1000 data
	holds data $((24 * MiB))
	basename /sys/bus/spi/drivers/spi-nor/spi* >/sys/bus/spi/drivers/spi-nor/unbind
	for key in addr4 a24; do
		field $EMU/state $key
		[ $((value)) = 0 ] || die "a boot ROM would meet $key=$value"
	done
}

mac_address() {
	board
	printf '\002\147\170\062\065\001' | flash_otp_write -u /dev/mtd0 16
	insmod /run/gx25/cell-reader.ko
	says "mac-address: 02:67:78:32:35:01" dmesg
}

run partitions
run boot_lock
run no_wp
run broken_flash_reset
run mac_address
