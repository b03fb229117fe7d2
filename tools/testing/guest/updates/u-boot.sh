#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: u-boot.sh PART...
# What U-Boot does to a lock, with CONFIG_SPI_FLASH_UNLOCK_ALL and without.
. "$GUEST/updates/board.sh"

# What U-Boot is given to write, at an address in its RAM.
LOAD='setenv loadaddr 100000; setenv filesize 1000; mw.b 100000 5a 1000'
head -c 4096 /dev/zero | tr '\0' Z >new-u-boot.img

# U-Boot's word cannot be trusted, so only the array says whether this has worked.
try_to_overwrite() {
	u_boot "sf probe; $LOAD; sf erase 0 1000; sf write 100000 0 1000; true"
	forgive protected status_locked
}

# saveenv_stores MARK: U-Boot reports success; tells whether the array agrees.
saveenv_stores() {
	u_boot "setenv mark $1; saveenv"
	tail -c +$((0x7e0000 + 1)) $EMU/array | head -c 128k | grep -qa "mark=$1"
}

linux_cannot_overwrite() {
	refused "" flashcp new-u-boot.img /dev/mtd0
	forgive protected
	holds old-u-boot.img 0
}

# Why there is a boot lock.
ordinary_lock() {
	U_BOOT=$2
	new_board "$1" off
	flash_lock /dev/mtd0
	protects 0 $((512 * KiB))
	restart reboot
	case $U_BOOT in
	unlock-all) protects 0 0 ;;
	keep-locks) protects 0 $((512 * KiB)) ;;
	esac
}

every_boot_has_the_lock() {
	U_BOOT=$2
	new_board "$1"
	for how in reboot reset power-cut; do
		restart $how
		lock_is_in_force
		flash_unlock /dev/mtd0
		lock_is_open
		restart $how
		lock_is_in_force
	done
	linux_cannot_overwrite
	[ "$U_BOOT" = unlock-all ] || nothing_was_stored
}

# what_u_boot_meets PART BUILD HOW open|locked [,freeze]: the page's table.
what_u_boot_meets() {
	U_BOOT=$2
	new_board "$1" "0,4m${5:-}"
	stop_linux "$3"
	try_to_overwrite
	case $4 in
	open) holds new-u-boot.img 0 ;;
	locked) holds old-u-boot.img 0 ;;
	esac
	saveenv_stores yes
	boot
	lock_is_in_force
	says mark=yes fw_printenv mark
	[ -z "${5:-}" ] || refused "not permitted" flash_unlock /dev/mtd0
	forgive status_locked
}

u_boot_updates_itself() {
	U_BOOT=$2
	new_board "$1"
	stop_linux reboot
	u_boot "$LOAD; $(typed $RECIPES/self-update | sed "s/ 800000/ $(printf %x "$size")/")"
	holds new-u-boot.img 0
	boot
	lock_is_in_force
}

# 6 MiB of GD25Q64E's 8 need CMP, which U-Boot's one-byte 01h leaves set.
cmp_lock() {
	U_BOOT=$1 LOCK_SIZE=$((6 * MiB))
	dmesg --clear
	new_board gd25q64e 0,6m
	lock_is_in_force
	says CONFIG_SPI_FLASH_UNLOCK_ALL dmesg --level=warn

	stop_linux reboot
	case $U_BOOT in
	unlock-all)
		if saveenv_stores warm; then
			die "the environment was stored"
		fi
		protects 0 "$size"
		forgive protected ;;
	keep-locks)
		saveenv_stores warm
		protects 0 $LOCK_SIZE ;;
	esac
	boot
	lock_is_in_force
	fw_setenv mark linux
	says mark=linux fw_printenv mark

	stop_linux power-cut
	saveenv_stores cold
	boot
	lock_is_in_force
}

# With no boot lock, the same fault is stored. Linux names it, and can undo it.
stored_cmp_lock() {
	bare_board gd25q64e '6m(boot),-(data)'
	start_linux
	dmesg --clear
	flash_lock /dev/mtd0
	says CONFIG_SPI_FLASH_UNLOCK_ALL dmesg --level=warn
	stop_linux power-cut
	u_boot true
	protects 0 "$size"

	dmesg --clear
	start_linux
	says CONFIG_SPI_FLASH_UNLOCK_ALL dmesg --level=warn
	flash_unlock /dev/mtd1
	flash_unlock /dev/mtd0
	protects 0 0
}

for build in unlock-all keep-locks; do
	for_each "$*" ordinary_lock $build
	for_each "$*" every_boot_has_the_lock $build
	for_each "$*" what_u_boot_meets $build power-cut open
	for_each "$*" u_boot_updates_itself $build
	run what_u_boot_meets gd25q64e $build reboot locked ,freeze
	run cmp_lock $build
done
for how in reboot reset; do
	for_each "$*" what_u_boot_meets unlock-all $how open
	for_each "$*" what_u_boot_meets keep-locks $how locked
done
run stored_cmp_lock
