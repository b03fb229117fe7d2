#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The attributes of the gx25 directory in sysfs, from a shell, on a quad bus.
# variants: 64k
# slow variants: 64k-vendor
. "$GUEST/test.sh"

NO_LOCK_DOWN=0x40000
BOOT_RANGE=0x000000-0x01ffff
random_file image 3000
random_file other 3000

board() {
	new_chip "$@" tx_width=4 rx_width=4 'parts=128k(boot),128k(data)'
	flashcp image /dev/mtd0
}

# is ATTRIBUTE VALUE
is() {
	found=$(cat "$(attribute "$1")")
	[ "$found" = "$2" ] || die "$1 is '$found', not '$2'"
}

# put ATTRIBUTE VALUE. The shell's own echo would not name the error.
put() {
	env echo "$2" >"$(attribute "$1")"
}

defaults_and_modes() {
	board "$1"
	is locked none
	is volatile_lock 0
	is frozen 0
	field /sys/kernel/debug/spi-nor/spi*/gx25 family
	is family "$value"
	for name in family:444 locked:444 volatile_lock:644 frozen:644; do
		says "${name#*:}" stat -c %a "$(attribute "${name%:*}")"
	done

	flash_lock /dev/mtd0
	is locked $BOOT_RANGE
	for name in volatile_lock frozen; do
		refused "Invalid argument" put $name maybe
		is $name 0
	done
}

power_cut_in_an_upgrade() {
	board "$1"
	flash_lock /dev/mtd0
	echo clear >$EMU/stats
	put volatile_lock 1
	flash_unlock /dev/mtd0
	is locked none
	flashcp other /dev/mtd0
	field $EMU/stats nv_status_writes
	[ "$value" = 0 ] || die "$value status writes were stored"

	echo off >$EMU/power
	detach
	echo on >$EMU/power
	attach
	is volatile_lock 0
	is locked $BOOT_RANGE
	holds other 0
}

verified_boot() {
	board "$1"
	put volatile_lock 1
	flash_lock /dev/mtd0
	put frozen 1
	is frozen 1

	refused "Operation not permitted" flash_unlock /dev/mtd0
	refused "Operation not permitted" flash_lock /dev/mtd1
	refused "Operation not permitted" put frozen 0
	flashcp other /dev/mtd1
	holds other $((128 * KiB))

	# Root can also reload the driver.
	detach
	attach
	is frozen 1
	refused "Operation not permitted" flash_unlock /dev/mtd0
	is locked $BOOT_RANGE
	expect_refused_status_writes

	power_cycle
	is frozen 0
	is locked none
	holds image 0
}

freeze_is_a_special_order() {
	board "$1" variants=$NO_LOCK_DOWN
	flash_lock /dev/mtd0
	refused "Operation not supported" put frozen 1
	is frozen 0
	is locked $BOOT_RANGE
	flash_unlock /dev/mtd0
}

# sysfs must not keep a file whose device has gone.
unbind_removes_them() {
	board "$1"
	directory=$(dirname "$(attribute frozen)")
	basename "${directory%/*}" >/sys/bus/spi/drivers/spi-nor/unbind
	[ ! -e "$directory" ] || die "$directory is still there"
	basename "${directory%/*}" >/sys/bus/spi/drivers/spi-nor/bind
	is locked none
}

other_vendors_have_none() {
	new_chip "$1"
	[ ! -e "$(attribute frozen)" ] || die "$1 has gx25's attributes"
}

run defaults_and_modes gt25q40d
for_each "gd25lq40c gd25q64e" power_cut_in_an_upgrade
for_each "gt25q16b gd25q64e gd25q256d" verified_boot
run freeze_is_a_special_order gd25lq40c
run unbind_removes_them gt25q40d
run other_vendors_have_none w25q64
