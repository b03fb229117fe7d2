#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# UBIFS and JFFS2 beside a locked boot partition, with garbage collection.
# variants: 64k-suspend
# slow variants: 4k
# matrix variants: 64k 4k-suspend
# clock: spins
. "$GUEST/test.sh"

mkdir mnt
random_file boot.img 10000

locked_boot() {
	partitioned_chip "$1" tx_width=4 rx_width=4
	flashcp boot.img "$BOOT"
	flash_lock "$BOOT"
}

# churn PARTITION: write more than it holds.
churn() {
	read -r capacity <"/sys/class/mtd/${1#/dev/}/size"
	bytes=$((capacity / 24))
	random_file kept $bytes
	cp kept mnt/kept
	for _ in $(seq 28); do
		dd if=/dev/urandom of=mnt/changing bs=$bytes count=1 conv=fsync status=none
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
	churn "$UBI"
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
	churn "$JFFS2"
	power_cycle
	mount -t jffs2 "${JFFS2#/dev/}" mnt
	verify
}

for_each "gt25q16b gd25q64e gd25q256d" ubifs
case $VARIANT in
4k*) for_each "$FAMILIES gt25q05d" jffs2 ;;
*) for_each "gt25q16b gd25q64e gd25q256d" jffs2 ;;
esac
