# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The board of Documentation/updates.rst, where U-Boot and Linux take turns on one
# chip. U-Boot is a process that reaches the chip through spidev, and Linux "boots"
# by loading spi-nor with the bootargs that U-Boot has read from its environment.
. "$GUEST/test.sh"

# The page's code blocks. suites/updates.py gives them their names.
RECIPES=/run/gx25/recipes
BUS=/sys/bus/spi
DEVICE=$BUS/devices/spi0.0
LOCK_SIZE=$((4 * MiB))
U_BOOT=unlock-all

# Puts the programs in $PATH, and makes /etc writable.
set_up_guest() {
	mkdir -p /run/lock /run/debian /run/u-boot /run/bin /run/etc/upper /run/etc/work
	busybox mount -t hostfs -o "ro,$DEBIAN_ROOT" none /run/debian
	busybox mount -t hostfs -o "ro,$U_BOOT_BUILDS" none /run/u-boot
	libraries=/run/debian/usr/lib/x86_64-linux-gnu
	for program in swupdate rauc dbus-daemon fw_setenv fw_printenv; do
		cat >/run/bin/$program <<-EOF
			#!/bin/sh
			exec $libraries/ld-linux-x86-64.so.2 --library-path $libraries \\
				/run/debian/usr/bin/$program "\$@"
		EOF
	done
	chmod +x /run/bin/*
	PATH=/run/bin:$PATH

	modprobe --all overlay spidev
	busybox mount -t overlay -o lowerdir=/etc,upperdir=/run/etc/upper,workdir=/run/etc/work \
		none /etc
	echo 0 >$BUS/drivers_autoprobe
}

bind_to() {
	echo "$1" >$DEVICE/driver_override
	echo spi0.0 >"$BUS/drivers/$1/bind"
}

unbind() {
	echo spi0.0 >$DEVICE/driver/unbind
}

# u_boot COMMANDS: one start of U-Boot, which must report success. What it has
# printed is in u-boot.log.
u_boot() {
	bind_to spidev
	/run/u-boot/$U_BOOT -d /run/u-boot/board.dtb -c "$1; echo result=\$?" >u-boot.log 2>&1 ||
		true
	unbind
	grep -q '^result=0' u-boot.log || die "U-Boot did not run '$1': $(tail -n 5 u-boot.log)"
}

# typed FILE: prints the commands of a session at U-Boot's prompt, on one line.
typed() {
	sed -n 's/^=> //p' "$1" | paste -sd';'
}

# start_linux [PARAMETER...]
start_linux() {
	modprobe spi-nor "$@"
	bind_to spi-nor
}

# stop_linux reboot|reset|power-cut: only a reboot lets the driver tidy up.
stop_linux() {
	case $1 in
	reset) echo vanished=1 >$EMU/faults ;;
	power-cut) echo off >$EMU/power ;;
	esac
	unbind
	rmmod spi-nor
	echo clear >$EMU/faults
	[ "$1" != power-cut ] || echo on >$EMU/power
	# The boot ROM's time, in which an erase that was running comes to its end.
	sleep 1
}

# Starts U-Boot and then Linux. Sets $active to the slot that U-Boot selects.
boot() {
	u_boot 'printenv bootargs BOOT_ORDER'
	active=$(sed -n 's/^BOOT_ORDER=\(.\).*/\1/p' u-boot.log)
	export active
	# shellcheck disable=SC2046 # a list of words
	start_linux $(grep -o 'spi_nor\.[[:graph:]]*' u-boot.log | cut -d. -f2-)
}

# restart reboot|reset|power-cut
restart() {
	stop_linux "$1"
	boot
}

# bare_board PART [PARTITIONS]: an erased chip, with neither U-Boot nor Linux running.
bare_board() {
	create_chip "$1" parts="${2:-$(cut -d: -f2 $RECIPES/mtdparts)}"
	rmmod spi-nor
	echo 1 >$EMU/attached
	cp $RECIPES/fw_env.config /etc
}

# preload FILE OFFSET: as a factory's programmer does, past any lock.
preload() {
	dd if="$1" of=$EMU/array bs=64k seek="$2" oflag=seek_bytes conv=notrunc status=none
}

# new_board PART [DECLARATION]: Linux runs, and old-u-boot.img is on the chip.
new_board() {
	bare_board "$1"
	random_file old-u-boot.img $((96 * KiB))
	preload old-u-boot.img 0
	u_boot "setenv BOOT_ORDER A B; $(typed $RECIPES/declare | sed "${2:+s/=0,4m/=$2/}")"
	boot
}

# By the chip's account, and by the one that users get.
lock_is_in_force() {
	protects 0 "$LOCK_SIZE"
	range=$(printf '0x000000-0x%06x' $((LOCK_SIZE - 1)))
	says "$range" cat $DEVICE/gx25/locked
	says "$range" cat $DEVICE/gx25/boot_lock
}

lock_is_open() {
	read_protected
	[ "$protected" != "0+$LOCK_SIZE" ]
}

# Linux must not wear the status register. U-Boot's unlock does, so count afresh.
count_stored_writes() {
	check_violations
	echo clear >$EMU/stats
}

nothing_was_stored() {
	field $EMU/stats nv_status_writes
	[ "$value" = 0 ] || die "the status was stored $value times"
}

# forgive KIND...: the chip has refused what the test meant it to refuse.
forgive() {
	field $EMU/stats harmful
	unexplained=$value
	for kind; do
		count=$(sed -n "s/^violation_$kind //p" $EMU/stats)
		unexplained=$((unexplained - ${count:-0}))
	done
	[ "$unexplained" = 0 ] || check_violations
	echo clear >$EMU/stats
}

set_up_guest
