# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The emulated chip and its file systems, for the demo, the shell and the tests.

EMU=/sys/kernel/debug/spi-nor-emu/0
KiB=1024
MiB=$((1024 * KiB))
# Starts UBI's data on a page boundary: see tests/ubifs-torn-page.sh.
export UBI_LAYOUT=--vid-hdr-offset=192

die() {
	echo "FAILED: $*" >&2
	exit 1
}

# field FILE KEY: sets $value from a file of "key value" lines.
field() {
	while read -r key value; do
		[ "${key%:}" != "$2" ] || return 0
	done <"$1"
	die "$1 has no $2"
}

# create_chip PART [PARAMETER...]: a new chip, with no driver yet. Sets $size.
create_chip() {
	chip_part=$1
	shift
	[ -d /sys/module/spi_nor ] || modprobe spi-nor
	modprobe spi-nor-emu part="$chip_part" attach=0 "$@"
	field $EMU/state size
	size=$((value))
}

attach() {
	echo 1 >$EMU/attached
	[ -e /dev/mtd0 ] || die "the chip did not probe"
}

detach() {
	echo 0 >$EMU/attached
}

remove_chip() {
	rmmod spi-nor-emu
}

power_cycle() {
	detach
	echo cycle >$EMU/power
	attach
}

# A small part holds more with 4 KiB blocks, but UBIFS refuses them.
fits_ubifs() {
	[ "$size" -ge $((2 * MiB)) ]
}

# erase_64k 0|1: takes effect at the next probe. A stock build has no choice.
erase_64k() {
	case ${VARIANT:-} in *stock) return ;; esac
	echo "$1" >/sys/module/spi_nor/parameters/gx25_erase_64k
}

# partitioned_chip PART [PARAMETER...]: a probed chip with the partitions $BOOT,
# $UBI if it fits, and $JFFS2 at the very top. Sets $boot_size.
partitioned_chip() {
	create_chip "$1"
	remove_chip
	BOOT=/dev/mtd0 UBI=/dev/mtd1
	if [ "$size" -ge $((8 * MiB)) ]; then
		boot_size=$((256 * KiB)) JFFS2=/dev/mtd3
		# It can lock nothing between 32 and 512 KiB.
		[ "$1" != gd25lq255e ] || boot_size=$((512 * KiB))
		spare=$((size - boot_size - 4 * MiB))
		layout="$((boot_size / KiB))k(boot),3m(ubi),$((spare / KiB))k(spare),-(jffs2)"
	elif fits_ubifs; then
		boot_size=$((64 * KiB)) JFFS2=/dev/mtd2
		layout="64k(boot),1536k(ubi),-(jffs2)"
	else
		boot_size=$((16 * KiB)) UBI='' JFFS2=/dev/mtd1
		# It can lock no less.
		[ "$1" != gt25q80a ] || boot_size=$((768 * KiB))
		layout="$((boot_size / KiB))k(boot),-(jffs2)"
	fi
	create_chip "$@" parts="$layout"
	erase_64k $((size >= 2 * MiB))
	attach
	export BOOT UBI JFFS2 boot_size
}

# random_file FILE BYTES
random_file() {
	head -c "$2" /dev/urandom >"$1"
}

# The chip's own view, not the driver's. Sets $protected to "START+LENGTH".
read_protected() {
	field $EMU/state protected_start
	protected=$((value))
	field $EMU/state protected_len
	protected=$protected+$((value))
}

# attribute NAME: prints the path of one of gx25's files in sysfs.
attribute() {
	echo /sys/bus/spi/devices/spi*/gx25/"$1"
}

# Only a write that the chip refuses shows that WP# or SRP1 holds its status.
# Those do not count as violations from here on; any other still does.
expect_refused_status_writes() {
	field $EMU/stats harmful
	harmful=$value
	[ "$harmful" = 0 ] || field $EMU/stats violation_status_locked
	[ "$value" = "$harmful" ] || check_violations
	echo clear >$EMU/stats
}

check_violations() {
	field $EMU/stats harmful
	[ "$value" = 0 ] ||
		die "the datasheet was violated: $(grep violation $EMU/stats)"
}
