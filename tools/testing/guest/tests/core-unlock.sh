#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# With MTD_SPI_NOR_SWP_DISABLE, as on OpenWrt's ath79, the core unlocks the chip
# at probe and at resume. Its own unlock would miss CMP, so it has to use ours.
# slow variants: 64k-unlock
. "$GUEST/test.sh"

random_file image 5000

# All but the last quarter, which takes CMP on a chip that has that bit.
locked_chip() {
	new_chip "$1" tx_width=4 rx_width=4
	case $1 in
	gd25q256d | gd25lb256e) length=$((size / 2)) ;;
	*) length=$((size - size / 4)) ;;
	esac
	flash_lock /dev/mtd0 0 $((length / block))
	protects 0 $length
}

is_writable() {
	read_protected
	[ "${protected#*+}" = 0 ] || die "the chip still protects $protected"
	flashcp image /dev/mtd0
	holds image 0
}

at_probe() {
	locked_chip "$1"
	power_cycle
	is_writable
}

at_resume() {
	locked_chip "$1"
	echo +2 >/sys/class/rtc/rtc0/wakealarm
	echo mem >/sys/power/state
	is_writable
}

for_each "$FAMILIES" at_probe
for_each "$FAMILIES" at_resume
