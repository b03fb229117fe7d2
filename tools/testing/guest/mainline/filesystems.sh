#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# UBIFS and JFFS2 with the mainline series, beside a locked boot partition.
# $UBIFS and $JFFS2 name the parts for each.
. "$GUEST/test.sh"

mkdir mnt
random_file boot.img 10000

# locked_boot PART: the data partition, mtd1, is at the top of the chip.
locked_boot() {
	create_chip "$1"
	remove_chip
	boot=$((size >= 2 * MiB ? 128 * KiB : 16 * KiB))
	data=$((size >= 2 * MiB ? 1536 * KiB : size - boot))
	create_chip "$1" tx_width=4 rx_width=4 busy_percent=0 \
		parts="$boot(boot),$data@$((size - data))(data)"
	attach
	flashcp boot.img /dev/mtd0
	flash_lock /dev/mtd0
}

# survives MOUNT: more than fits is written, and all is there after a power cycle.
survives() {
	"$1"
	random_file kept $((data / 16))
	cp kept mnt/kept
	for _ in $(seq 20); do
		random_file changing $((data / 16))
		dd if=changing of=mnt/changing conv=fsync bs=1M status=none
	done
	umount mnt
	[ ! -e /dev/ubi0 ] || ubidetach -d 0

	power_cycle
	"$1"
	cmp kept mnt/kept
	cmp changing mnt/changing
	holds boot.img 0
	protects 0 "$boot"
}

mount_ubifs() {
	ubiattach -p /dev/mtd1
	[ -e /dev/ubi0_0 ] || ubimkvol /dev/ubi0 --name=data --maxavsize
	mount -t ubifs ubi0:data mnt
}

mount_jffs2() {
	mount -t jffs2 mtd1 mnt
}

ubifs() {
	locked_boot "$1"
	ubiformat --quiet --yes /dev/mtd1
	survives mount_ubifs
}

jffs2() {
	locked_boot "$1"
	flash_erase --quiet --jffs2 /dev/mtd1 0 0
	survives mount_jffs2
}

for_each "${UBIFS:-}" ubifs
for_each "${JFFS2:-}" jffs2
