#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The locking procedure of the kernel's Documentation/driver-api/mtd/spi-nor.rst,
# scaled to each of $PARTS. The chip has to agree with debugfs at every step.
. "$GUEST/test.sh"

MTD=/dev/mtd0

# row START END STATUS: a line of the table in debugfs, unless it is empty.
row() {
	[ "$1" = "$2" ] ||
		printf ' %08x-%08x | %8s | %d\n' "$1" $(($2 - 1)) "$3" $((($2 - $1) / ss))
}

# locked START END
locked() {
	[ "$1" != "$2" ] || set -- 0 0
	protects "$1" $(($2 - $1))
	{
		row 0 "$1" unlocked
		row "$1" "$2" locked
		row "$2" "$size" unlocked
	} >wanted
	sed '1,/#sectors/d' /sys/kernel/debug/spi-nor/*/params | tail -n +2 | diff wanted -
}

# lock|unlock START SECTORS
lock() {
	flash_lock -l $MTD "$1" $(($2 * ss / bs))
}

unlock() {
	flash_lock -u $MTD "$1" $(($2 * ss / bs))
}

reads_back() {
	mtd_debug read $MTD 0 "$length" got
	cmp "$1" got
}

whole_chip() {
	length=$((size < 2 * MiB ? size : 2 * MiB))
	random_file first $length
	random_file second $length

	flash_lock -u $MTD
	says "status: unlocked" flash_lock -i $MTD
	mtd_debug erase $MTD 0 $length
	mtd_debug write $MTD 0 $length first
	reads_back first
	locked 0 0

	flash_lock -l $MTD
	says "status: locked" flash_lock -i $MTD
	check_violations
	# Only GD25Q256D says that it has refused these.
	mtd_debug erase $MTD 0 $length || [ "$1" = gd25q256d ]
	reads_back first
	mtd_debug write $MTD 0 $length second || [ "$1" = gd25q256d ]
	reads_back first
	locked 0 "$size"
	echo clear >$EMU/stats
	flash_lock -u $MTD
}

top_and_bottom() {
	lock $((size - 2 * ss)) 2
	locked $((size - 2 * ss)) "$size"
	unlock $((size - 2 * ss)) 1
	locked $((size - ss)) "$size"
	flash_lock -u $MTD

	lock 0 2
	locked 0 $((2 * ss))
	unlock "$ss" 1
	locked 0 "$ss"
	flash_lock -u $MTD
}

four_bp_bits() {
	lock $((size - 128 * ss)) 128
	locked $((size - 128 * ss)) "$size"
}

complement() {
	lock "$ss" $((nsectors - 1))
	locked "$ss" "$size"
	unlock "$ss" 1
	locked $((2 * ss)) "$size"
	flash_lock -u $MTD

	lock 0 $((nsectors - 1))
	locked 0 $((size - ss))
	unlock $((size - 2 * ss)) 1
	locked 0 $((size - 2 * ss))
}

procedure() {
	create_chip "$1" busy_percent=0
	attach
	read -r bs </sys/class/mtd/mtd0/erasesize
	nsectors=$(sed -n 's/.*unlocked | //p' /sys/kernel/debug/spi-nor/*/params)
	ss=$((size / nsectors))

	whole_chip "$1"
	# A 64 KiB chip can be a single erase block.
	[ "$nsectors" -gt 1 ] || return 0
	top_and_bottom
	if [ "$1" = gd25q256d ]; then
		four_bp_bits
	else
		complement
	fi
}

# A boot loader has locked the lowest 8 KiB, which may be less than a block.
shows_sectors() {
	create_chip gd25q64e
	echo sr1=0x68 >$EMU/state
	attach
	ss=$((4 * KiB))
	locked 0 $((8 * KiB))
	says "(#    0): xx.." cat /sys/kernel/debug/spi-nor/*/locked-sectors-map
}

sfdp_is_mended() {
	create_chip "$1"
	attach
	says "8D extension	none" cat /sys/kernel/debug/spi-nor/*/params
	says 1S-4S-4S cat /sys/kernel/debug/spi-nor/*/capabilities
	! grep 4S-4S-4S /sys/kernel/debug/spi-nor/*/capabilities || die "it claims 4-4-4"
}

for_each "$PARTS" procedure
run shows_sectors
for_each "gt25q40d gt25q16b" sfdp_is_mended
