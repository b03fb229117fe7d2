#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# mtdoops logs to a partition beside a locked boot loader.
. "$GUEST/test.sh"

DUMP=0x$(awk '$3 ~ /^kmsg_dump(_desc)?$/ { print $1 }' /proc/kallsyms)
# Four records to a block, and two blocks.
RECORD=$((16 * KiB))
random_file boot.img 10000

oops() {
	dmesg --clear
	echo "<6>crash number $1." >/dev/kmsg
	insmod /run/gx25/oops/dump-log.ko address="$DUMP"
	rmmod dump-log
	# The record is written, and the next block erased, by a work queue.
	sleep 2
}

# recorded NUMBER...: the partition has these crashes, in this order.
recorded() {
	found=$(grep -ao 'crash number [0-9]*' /dev/mtd1 | cut -d' ' -f3 | xargs)
	[ "$found" = "$*" ] || die "the records are '$found', not '$*'"
}

records_wrap_around() {
	new_chip "$1" tx_width=4 rx_width=4 'parts=128k(boot),128k(oops)'
	flashcp boot.img /dev/mtd0
	flash_lock /dev/mtd0
	modprobe mtdoops mtddev=oops record_size=$RECORD
	trap 'rmmod mtdoops' EXIT

	for crash in 1 2 3; do oops $crash; done
	power_cycle
	recorded 1 2 3
	for crash in 4 5 6 7 8 9; do oops $crash; done
	power_cycle
	recorded 9 5 6 7 8
	holds boot.img 0
	protects 0 $((128 * KiB))
}

for_each "gt25q16b gd25lq40c gd25q256d" records_wrap_around
