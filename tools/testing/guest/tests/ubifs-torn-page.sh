#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Why the manual and the soak move UBI's data to the start of a page: otherwise a
# power cut can leave UBIFS unmountable, on the stock driver too.
# matrix variants: 64k-stock 64k
# stack dumps: expected
. "$GUEST/test.sh"

mkdir mnt
long=$(printf %0250d 0)

# count_mounts PART OFFSET: cuts the power until a mount fails. Sets $mounts.
count_mounts() {
	# Stock polls a dead chip for 40 s at a time: make each poll count.
	new_chip "$1" 'parts=2m(ubi)' overhead_ns=500000
	ubiformat --quiet --yes --vid-hdr-offset="$2" /dev/mtd0
	ubiattach -m 0 --vid-hdr-offset="$2"
	ubimkvol /dev/ubi0 --name=data --maxavsize
	mounts=0
	while [ $mounts -lt 40 ] && mount -t ubifs ubi0:data mnt; do
		mounts=$((mounts + 1))
		# Each round starts at another place in a page.
		ln -s "$(printf "%0$((mounts * 8))d" 0)" mnt/short$mounts
		sync
		echo "cut_in_op=$((mounts % 4 + 1)) cut_percent=50" >$EMU/faults
		# These put a node's header in the middle of a write of several pages.
		ln -s "$long$long$long$long" "mnt/$long$mounts" || true
		umount mnt
		says off cat $EMU/power
		ubidetach -m 0
		echo clear >$EMU/faults
		power_cycle
		ubiattach -m 0 --vid-hdr-offset="$2"
	done
}

default_layout_fails() {
	count_mounts "$1" 64
	refused "needs cleaning" mount -t ubifs ubi0:data mnt
}

aligned_layout_recovers() {
	count_mounts "$1" "${UBI_LAYOUT#*=}"
	[ $mounts = 40 ] || die "the mount failed after cut $mounts"
}

run default_layout_fails gd25q64e
# Stock takes a second of CPU to notice each cut.
[ "$VARIANT" = 64k-stock ] || run aligned_layout_recovers gd25q64e
