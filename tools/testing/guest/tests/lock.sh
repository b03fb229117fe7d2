#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# flash_lock and flash_unlock, and what the other tools then can and cannot do.
# variants: 64k 4k-suspend
. "$GUEST/test.sh"

EROFS="Read-only file system"
random_file image 3000
random_file other 3000

# The lower half, or all of a chip that has only one block.
lock_and_unlock() {
	new_chip "$1"
	length=$((size > block ? size / 2 : size))
	# It can lock no less.
	[ "$1" != gt25q80a ] || length=$((768 * KiB))
	flashcp image /dev/mtd0
	flash_lock /dev/mtd0 0 $((length / block))
	protects 0 $length
	power_cycle
	says "status: locked" flash_lock --islocked /dev/mtd0 0 $((length / block))

	says "$EROFS" flash_erase /dev/mtd0 0 1
	refused "$EROFS" flashcp other /dev/mtd0
	refused "$EROFS" dd if=other of=/dev/mtd0
	holds image 0

	flash_unlock /dev/mtd0
	protects 0 0
	flashcp other /dev/mtd0
	holds other 0
}

impossible_lock() {
	new_chip "$1"
	refused "Invalid argument" flash_lock /dev/mtd0 $((size / 2)) 1
	protects 0 0
}

hole_in_a_lock() {
	new_chip "$1"
	flash_lock /dev/mtd0
	flash_unlock /dev/mtd0 $((size / 2)) 1
	protects 0 $((size / 2))
	flash_lock /dev/mtd0 $((size / 2)) 1
	protects 0 "$size"
}

held_by_wp_pin() {
	new_chip "$1"
	# Its QE is fixed at 1, so it has no such pin.
	[ "$1" != gd25b512mf ] || return 0
	flash_lock /dev/mtd0
	echo wp_low=1 >$EMU/state
	refused "could not unlock" flash_unlock /dev/mtd0
	says "WP#" dmesg --read-clear
	protects 0 "$size"
	expect_refused_status_writes

	echo wp_low=0 >$EMU/state
	flash_unlock /dev/mtd0
	protects 0 0
}

top_partition() {
	new_chip "$1" parts="256k(boot),-(data)"
	flash_lock /dev/mtd1
	protects $((256 * KiB)) $((size - 256 * KiB))
	says "status: unlocked" flash_lock --islocked /dev/mtd0
	flashcp image /dev/mtd0
	refused "$EROFS" flashcp image /dev/mtd1
}

# As SWUpdate does: only a block that is reported as locked gets an unlock.
update_block_by_block() {
	new_chip "$1" parts="512k(recovery)"
	flash_lock /dev/mtd0
	for at in $(seq $((448 * KiB)) -$((64 * KiB)) 0); do
		blocks=$((64 * KiB / block))
		if flash_lock --islocked /dev/mtd0 "$at" $blocks | grep -q 'status: locked'; then
			flash_unlock /dev/mtd0 "$at" $blocks
		fi
		mtd_debug erase /dev/mtd0 "$at" $((64 * KiB))
	done
	protects 0 0
}

for_each "${PARTS:?}" lock_and_unlock
for_each "$FAMILIES" impossible_lock
for_each "$FAMILIES" hole_in_a_lock
for_each "$FAMILIES" held_by_wp_pin
for_each "gt25q40d gt25q16b gd25lq40c gd25q64e" top_partition
for_each "gt25q40d gd25q64e" update_block_by_block
