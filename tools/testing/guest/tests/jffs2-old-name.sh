#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The soak excuses a fault of JFFS2's own. This shows it on the stock driver too.
# matrix variants: 64k-stock 64k
. "$GUEST/test.sh"

mkdir mnt

remount() {
	umount mnt
	detach
	echo clear >$EMU/faults
	echo cycle >$EMU/power
	attach
	mount -t jffs2 mtd0 mnt
}

# A rename writes the new directory entry, and then crosses out the old one.
deleted_file_returns() {
	# Stock polls a dead chip for 40 s at a time: make each poll count.
	new_chip "$1" 'parts=512k(jffs2)' overhead_ns=500000
	for program in $(seq 8); do
		flash_erase --quiet --jffs2 /dev/mtd0 0 0
		mount -t jffs2 mtd0 mnt
		echo old >mnt/file
		echo new >mnt/new
		echo "cut_in_op=$program cut_percent=1" >$EMU/faults
		mv mnt/new mnt/file || true
		remount
		rm mnt/file
		remount
		if [ -e mnt/file ]; then
			says old cat mnt/file
			return
		fi
		umount mnt
	done
	die "the file stayed deleted, so the soak should not excuse its return"
}

run deleted_file_returns gd25q64e
