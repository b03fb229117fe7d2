#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# libubootenv's fw_setenv, which unlocks, erases, writes and locks each sector.
# variants: 64k
# slow variants: 64k-vendor
# matrix variants: 4k
. "$GUEST/test.sh"

SRP0=0x80
NO_WP=/sys/module/spi_nor/parameters/gx25_no_wp

mkdir -p /run/lock
echo count=0 >defaults

# board PART bottom|top NAME:KIB...: partitions that are counted from that end of
# the chip. One named "lock" lies over those before it.
board() {
	board_part=$1 end=$2
	shift 2
	create_chip "$board_part"
	remove_chip
	layout='' used=0
	for partition; do
		name=${partition%:*} length=$((${partition#*:} * KiB))
		[ "$name" != lock ] || used=0
		layout="$layout,$length@$(offset $used $length)($name)"
		used=$((used + length))
	done
	new_chip "$board_part" parts="${layout#,}"
}

# offset DISTANCE LENGTH: the address of what lies that far from the board's end.
offset() {
	case $end in
	bottom) echo "$1" ;;
	top) echo $((size - $1 - $2)) ;;
	esac
}

# locks KIB: that much is protected, at the board's end.
locks() {
	protects "$(offset 0 $(($1 * KiB)))" $(($1 * KiB))
}

# environment DEVICE...: one copy of 64 KiB in each.
environment() {
	for device; do
		echo "$device 0 0x10000 0x10000"
	done >env.cfg
}

set_count() {
	fw_setenv -c env.cfg -f defaults count "$1"
}

count_is() {
	found=$(fw_printenv -c env.cfg count)
	[ "$found" = "count=$1" ] || die "fw_printenv says $found, not $1"
}

# updates_keep KIB: the lock is the same after every write, and is stored.
updates_keep() {
	for count in 1 2 3; do
		set_count $count
		count_is $count
		locks "$1"
	done
	power_cycle
	count_is 3
	locks "$1"
}

inner_end_of_the_lock() {
	board "$1" "$2" boot:192 env:64 lock:256
	environment /dev/mtd1
	flash_lock /dev/mtd2
	updates_keep 256
}

outer_end_of_the_lock() {
	board "$1" "$2" env:64 boot:192 lock:256
	environment /dev/mtd0
	flash_lock /dev/mtd2
	updates_keep 256
}

redundant_across_the_inner_end() {
	board "$1" "$2" boot:192 env:64 spare:64 lock:256
	environment /dev/mtd1 /dev/mtd2
	flash_lock /dev/mtd3
	updates_keep 256
}

redundant_at_both_ends_of_the_lock() {
	board "$1" "$2" env:64 boot:128 spare:64 lock:256
	environment /dev/mtd0 /dev/mtd2
	flash_lock /dev/mtd3
	updates_keep 256
}

# Unlocking the copy that is further in makes a hole in the lock.
redundant_inside_the_lock() {
	board "$1" "$2" boot:128 env:64 spare:64 lock:256
	environment /dev/mtd1 /dev/mtd2
	flash_lock /dev/mtd3
	updates_keep 256
}

# The relock cannot succeed here, and nobody has asked for it.
middle_of_the_chip() {
	board "$1" bottom boot:128 gap:64 env:64 spare:64
	flash_lock /dev/mtd0
	for copies in /dev/mtd2 "/dev/mtd2 /dev/mtd3"; do
		# shellcheck disable=SC2086 # a list of words
		environment $copies
		dmesg --clear
		for count in 1 2 3; do set_count $count; done
		count_is 3
		locks 128
		[ -z "$(dmesg --level=err,warn)" ] || die "$(dmesg)"
		[ "$(dmesg | grep -c 'lock')" -le 1 ] || die "$(dmesg)"
	done
}

# Nobody asks for a lock, WP# is tied low, and the device tree does not say so.
tied_low_board() {
	board "$1" top env:64 spare:64
	echo wp_low=1 >$EMU/state
	dmesg --clear
}

srp0_is_announced() {
	tied_low_board "$1"
	environment /dev/mtd0
	set_count 1
	says "SRP0 is now stored" dmesg --level=warn
	says gx25_no_wp dmesg --level=warn

	power_cycle
	refused "Error storing" set_count 2
	says "WP#" dmesg
	count_is 1
	locks 64
	expect_refused_status_writes
}

# no_wp_keeps_it_writable PART DEVICE...
no_wp_keeps_it_writable() {
	modprobe spi-nor
	echo 1 >$NO_WP
	trap 'echo 0 >$NO_WP' EXIT
	tied_low_board "$1"
	shift
	environment "$@"
	for count in 1 2 3 4; do
		set_count $count
		power_cycle
		count_is $count
	done
	field $EMU/state nv_sr1
	[ $((value & SRP0)) = 0 ] || die "SRP0 is stored"
}

# KUnit runs the same requests on every part and range.
for side in bottom top; do
	for_each "gt25q40d gd25q64e gd25q256d" inner_end_of_the_lock $side
	run redundant_across_the_inner_end gd25lq40c $side
	run outer_end_of_the_lock gd25q64e $side
	run redundant_at_both_ends_of_the_lock gt25q16b $side
done
run middle_of_the_chip gd25lq40c
run no_wp_keeps_it_writable gt25q16b /dev/mtd0
run no_wp_keeps_it_writable gd25q64e /dev/mtd0 /dev/mtd1

# In these a write meets a lock, which only managed I/O reports.
case $VARIANT in *vendor) exit 0 ;; esac
run redundant_inside_the_lock gt25q40d bottom
run redundant_inside_the_lock gt25q40d top
run srp0_is_announced gt25q16b
