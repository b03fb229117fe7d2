#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# flashrom on top of the driver. It waits by spinning, which takes minutes under
# time travel.
# variants: 64k
# matrix variants: 4k-suspend
# clock: real
. "$GUEST/test.sh"

# With OpenWrt's variable erase the core lists an erase region for the chip, and
# flashrom refuses such a device. A partition lists none.
chip_for_flashrom() {
	new_chip "$1"
	read -r regions </sys/class/mtd/mtd0/numeraseregions
	[ "$regions" != 0 ] || return 0
	remove_chip
	new_chip "$1" parts="-(all)"
}

mtd() {
	flashrom -p linux_mtd:dev=0 "$@"
}

range() {
	printf 'start=0x%08x length=0x%08x' "$1" "$2"
}

protect() {
	chip_for_flashrom "$1"
	says "$(range 0 0)" mtd --wp-status
	for start in 0 $((size * 3 / 4)); do
		mtd --wp-range=$start,$((size / 4)) --wp-enable
		protects $start $((size / 4))
		says "$(range $start $((size / 4)))" mtd --wp-status
	done
	mtd --wp-range=0,0 --wp-disable
	protects 0 0
}

# flashrom asks about whole erase blocks.
small_lock_is_invisible() {
	chip_for_flashrom "$1"
	# SEC, TB and BP0: the lowest 4 KiB.
	echo sr1=0x64 nv_sr1=0x64 >$EMU/state
	protects 0 $((4 * KiB))
	if [ "$block" = $((4 * KiB)) ]; then
		says "$(range 0 $((4 * KiB)))" mtd --wp-status
	else
		says "$(range 0 0)" mtd --wp-status
	fi
	mtd --wp-range=0,0 --wp-disable
	protects 0 0
}

disable_needs_an_empty_range() {
	chip_for_flashrom "$1"
	mtd --wp-range=0,$((size / 4)) --wp-enable
	refused "Failed to apply" mtd --wp-disable
	protects 0 $((size / 4))
}

impossible_range_unlocks() {
	chip_for_flashrom "$1"
	mtd --wp-range=0,$((size / 4)) --wp-enable
	refused "Failed to apply" mtd --wp-range=0,$((size * 3 / 8)) --wp-enable
	protects 0 0
}

write() {
	chip_for_flashrom "$1"
	random_file image "$size"
	mtd --write image
	holds image 0
}

for_each "$FAMILIES" protect
run small_lock_is_invisible gt25q40d
run disable_needs_an_empty_range gt25q40d
run impossible_range_unlocks gt25q40d
for_each "gt25q10d gd25lq10c" write
