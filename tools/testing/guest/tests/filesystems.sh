#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# UBIFS and JFFS2 beside a locked boot partition, with garbage collection.
# variants: 64k-suspend 4k
# slow variants: 64k 4k-suspend
. "$GUEST/test.sh"

mkdir mnt
random_file boot.img 10000

locked_boot() {
	partitioned_chip "$1" tx_width=4 rx_width=4
	flashcp boot.img "$BOOT"
	flash_lock "$BOOT"
}

# churn BYTES ROUNDS: write more than the partition holds.
churn() {
	: >mnt/mounted
	random_file kept "$1"
	cp kept mnt/kept
	round=0
	while [ $((round += 1)) -le "$2" ]; do
		dd if=/dev/urandom of=mnt/changing bs="$1" count=1 conv=fsync status=none
	done
	cp mnt/changing changing
	umount mnt
}

verify() {
	cmp kept mnt/kept
	cmp changing mnt/changing
	holds boot.img 0
	protects 0 "$boot_size"
}

ubifs() {
	locked_boot "$1"
	ubiformat --quiet --yes "$UBI"
	ubiattach -p "$UBI"
	ubimkvol /dev/ubi0 --name=data --maxavsize
	mount -t ubifs ubi0:data mnt
	read -r capacity </sys/class/mtd/mtd1/size
	churn $((capacity / 12)) 14
	ubidetach -p "$UBI"
	power_cycle
	ubiattach -p "$UBI"
	mount -t ubifs ubi0:data mnt
	verify
}

jffs2() {
	locked_boot "$1"
	flash_erase --quiet --jffs2 "$JFFS2" 0 0
	mount -t jffs2 "${JFFS2#/dev/}" mnt
	read -r capacity <"/sys/class/mtd/${JFFS2#/dev/}/size"
	churn $((capacity / 12)) 14
	power_cycle
	mount -t jffs2 "${JFFS2#/dev/}" mnt
	verify
}

for_each "gt25q16b gd25q64e gd25q256d" ubifs
case $VARIANT in
4k*) for_each "$FAMILIES gt25q05d" jffs2 ;;
*) for_each "gt25q16b gd25q64e gd25q256d" jffs2 ;;
esac
