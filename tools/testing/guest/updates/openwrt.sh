#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The guest was booted with one of OpenWrt's layouts, from device-tree/openwrt/.
# In each, 256 KiB at the bottom are the most that can be locked.
. "$GUEST/test.sh"

locked=$((256 * KiB))

# partition LABEL: sets $device, $offset and $block.
partition() {
	name=$(sed -n "s/^\(mtd[0-9]*\):.*\"$1\"$/\1/p" /proc/mtd)
	device=/dev/$name
	read -r offset <"/sys/class/mtd/$name/offset"
	read -r block <"/sys/class/mtd/$name/erasesize"
}

# mtd_write FILE LABEL: the requests of OpenWrt's "mtd write". It unlocks the
# partition, then unlocks, erases and writes each block, and never locks.
mtd_write() {
	partition "$2"
	flash_unlock "$device" || return
	for index in $(seq 0 $(($(stat -c %s "$1") / block - 1))); do
		flash_unlock "$device" $((index * block)) 1
		flash_erase --quiet "$device" $((index * block)) 1
		dd if="$1" of="$device" bs="$block" skip="$index" seek="$index" count=1 status=none
	done
}

sysupgrade() {
	modprobe spi-nor
	modprobe spi-nor-emu
	protects 0 $locked
	says "boot lock leaves out" dmesg

	random_file image $((256 * KiB))
	mtd_write image firmware
	holds image "$offset"
	protects 0 $locked

	refused "Permission denied" mtd_write image u-boot
	protects 0 $locked

	power_cycle
	protects 0 $locked
	field $EMU/stats nv_status_writes
	[ "$value" = 0 ] || die "the status was stored $value times"
}

run sysupgrade
