#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# flashrom on top of the driver. It waits by spinning, which takes minutes under
# time travel.
# variants: 64k
# slow variants: 4k-suspend
# clock: real
. "$GUEST/test.sh"

mtd() {
	flashrom -p linux_mtd:dev=0 "$@"
}

range() {
	printf 'start=0x%08x length=0x%08x' "$1" "$2"
}

protect() {
	new_chip "$1"
	says "$(range 0 0)" mtd --wp-status
	for start in 0 $((size * 3 / 4)); do
		mtd --wp-range=$start,$((size / 4)) --wp-enable
		protects $start $((size / 4))
		says "$(range $start $((size / 4)))" mtd --wp-status
	done
	mtd --wp-range=0,0 --wp-disable
	protects 0 0
}

write() {
	new_chip "$1"
	random_file image "$size"
	mtd --write image
	holds image 0
}

for_each "$FAMILIES" protect
for_each "gt25q10d gd25lq10c" write
