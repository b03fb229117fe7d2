#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Print the report that Documentation/driver-api/mtd/spi-nor.rst asks for with
# a new flash, and the lock state. One file, so that it can be pasted into a
# board that has only BusyBox. See Documentation/first-contact.rst.

set -u

# As much as spi-nor.rst tests; the backup has to fit in a small board's RAM.
TEST_BYTES_MAX=2097152
MTD_WRITEABLE=0x400
MTD_BLOCK_MAJOR=31

usage() {
	cat <<EOF
usage: ${0##*/} [--write-test /dev/mtdN]

Prints the IDs, SFDP tables, debugfs files and lock state of every SPI NOR
flash, and changes nothing.

--write-test /dev/mtdN
	Also erase, write and lock that partition, then restore its data and its
	lock. Needs mtd-utils. The backup is kept under \$TMPDIR (default /tmp).
	If the board holds WP# low, the lock may be impossible to remove again.
EOF
}

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

have() {
	command -v "$1" >/dev/null 2>&1
}

# Print a command as a prompt would show it, and run it.
show() {
	echo "# $*"
	"$@" 2>&1
}

show_file() {
	if [ -r "$1" ]; then
		show cat "$1"
	else
		echo "# $1: not present"
	fi
}

# BusyBox has a flash_lock of its own, which takes other arguments.
have_mtd_utils() {
	have mtd_debug && flash_lock --version 2>/dev/null | grep -q mtd-utils
}

find_debugfs() {
	debugfs=$(awk '$3 == "debugfs" { print $2; exit }' /proc/mounts)
	[ -z "$debugfs" ] || return
	debugfs=/sys/kernel/debug
	mount -t debugfs none $debugfs 2>/dev/null && mounted_debugfs=yes
}

# mtds_of SPI-DEVICE: the names of its MTD devices.
mtds_of() {
	for entry in /sys/class/mtd/mtd*[0-9]; do
		case $(readlink -f "$entry") in
		*/"$1"/mtd/*) echo "${entry##*/}" ;;
		esac
	done
}

# chip_offset MTD: where it starts in the chip. Partitions can be nested.
chip_offset() {
	level=$(readlink -f "/sys/class/mtd/$1")
	sum=0
	while [ -r "$level/offset" ]; do
		sum=$((sum + $(cat "$level/offset")))
		level=${level%/*}
	done
	echo $sum
}

attribute() {
	cat "/sys/class/mtd/$1/$2"
}

# locked_range SPI-DEVICE: "FIRST-LAST", "none", or nothing without gx25.
locked_range() {
	awk '$1 == "locked" { print $2; exit }' \
		"$debugfs/spi-nor/$1/gx25" 2>/dev/null
}

report_controller() {
	controller=$(readlink -f "/sys/bus/spi/devices/$1")/../../..
	[ ! -e "$controller/driver" ] ||
		echo "controller: $(basename "$(readlink -f "$controller/driver")")"
	[ ! -r "$controller/of_node/compatible" ] ||
		echo "compatible: $(tr '\0' ' ' <"$controller/of_node/compatible")"
	clock=/sys/bus/spi/devices/$1/of_node/spi-max-frequency
	if [ -r "$clock" ] && have od; then
		echo "spi-max-frequency: $((0x$(od -An -tx1 "$clock" | tr -d ' ')))"
	else
		echo "spi-max-frequency: unknown, please add it"
	fi
}

report_sfdp() {
	if [ ! -r "$1" ]; then
		echo "# $1: not present"
		return
	fi
	if have xxd; then
		show xxd -p "$1"
	else
		show hexdump -Cv "$1"
	fi
	for checksum in sha256sum sha1sum md5sum; do
		have $checksum || continue
		show $checksum "$1"
		break
	done
}

# bytes_at FILE OFFSET COUNT: in hexadecimal, with no spaces.
bytes_at() {
	dd if="$1" bs=1 skip="$2" count="$3" 2>/dev/null | od -An -v -tx1 | tr -d ' \n'
}

# basic_byte OFFSET: a byte of the basic table at $basic in $sfdp.
basic_byte() {
	bytes_at "$sfdp" $((basic + $1)) 1
}

# The fields of SFDP that tell the chips with one ID apart.
report_revision() {
	sfdp=$1
	[ -r "$sfdp" ] && have od || return 0
	basic=$((0x$(bytes_at "$sfdp" 14 1)$(bytes_at "$sfdp" 13 1)$(bytes_at "$sfdp" 12 1)))
	dwords=$((0x$(bytes_at "$sfdp" 11 1)))

	echo "basic table: 1.$((0x$(bytes_at "$sfdp" 9 1))), $dwords DWORDs"
	echo "DTR: $((0x$(basic_byte 2) >> 3 & 1))"
	echo "QPI: $((0x$(basic_byte 16) >> 4 & 1)), read clocks $(basic_byte 26)h"
	[ $dwords -lt 15 ] ||
		echo "QER: $((0x$(basic_byte 58) >> 4 & 7)), QPI entry $(basic_byte 56)h"
}

# nvmem_of SPI-DEVICE KIND: the file with that kind of OTP, if there is one.
nvmem_of() {
	for entry in /sys/bus/nvmem/devices/*"$2"*; do
		case $(readlink -f "$entry") in
		*/"$1"/*) [ ! -r "$entry/nvmem" ] || echo "$entry/nvmem" ;;
		esac
	done
}

# shape FILE PIECE: a word for each piece of that size. It is "ff" if blank,
# "00" if zero, and else the number of the first piece that is the same. So it
# shows where the chip's memory ends or repeats, but not what it holds.
shape() {
	od -An -v -tx1 "$1" 2>/dev/null | awk -v size="$2" '
		function finish() {
			count++
			if (!(piece in first))
				first[piece] = count
			word = "#" first[piece]
			if (piece ~ /^f+$/)
				word = "ff"
			if (piece ~ /^0+$/)
				word = "00"
			printf " %s", word
			piece = ""
		}
		{
			for (i = 1; i <= NF; i++) {
				piece = piece $i
				if (length(piece) == 2 * size)
					finish()
			}
		}
		END { print count ? "" : " unreadable" }'
}

# report_shape SPI-DEVICE KIND PIECE TITLE
report_shape() {
	nvmem=$(nvmem_of "$1" "$2")
	if [ -n "$nvmem" ] && have od; then
		echo "$4, in pieces of $3 bytes:$(shape "$nvmem" "$3")"
	else
		echo "$4: not present"
	fi
}

# What would settle the doubts in Documentation/parts.rst.
report_doubts() {
	node=/sys/bus/spi/devices/$1/of_node
	echo "marking on the chip: unknown, please add it"
	[ ! -r "$node/compatible" ] ||
		echo "flash compatible: $(tr '\0' ' ' <"$node/compatible")"
	report_revision "/sys/bus/spi/devices/$1/spi-nor/sfdp"
	report_shape "$1" factory-otp 4 "unique ID"
	report_shape "$1" user-otp 256 "OTP"
}

report_partitions() {
	for mtd in $(mtds_of "$1"); do
		start=$(chip_offset "$mtd")
		printf '%s "%s": 0x%x-0x%x, erase size %s\n' "$mtd" \
			"$(attribute "$mtd" name)" "$start" \
			$((start + $(attribute "$mtd" size) - 1)) \
			"$(attribute "$mtd" erasesize)"
		# Both tools open the device for writing, though neither writes.
		if have_mtd_utils && is_writable "$mtd"; then
			show mtd_debug info "/dev/$mtd"
			show flash_lock --islocked "/dev/$mtd"
		fi
	done
}

report_flash() {
	sysfs=/sys/bus/spi/devices/$1/spi-nor

	printf '\n== %s ==\n' "$1"
	report_controller "$1"
	for file in partname jedec_id manufacturer; do
		show_file "$sysfs/$file"
	done
	report_sfdp "$sysfs/sfdp"
	for file in capabilities params gx25; do
		show_file "$debugfs/spi-nor/$1/$file"
	done
	report_doubts "$1"
	report_partitions "$1"
	range=$(locked_range "$1")
	echo "locked range: ${range:-unknown (gx25 does not give it in debugfs)}"
	echo "# dmesg | grep -F $1"
	dmesg 2>/dev/null | grep -F "$1"
}

list_flashes() {
	for entry in /sys/bus/spi/devices/*/spi-nor; do
		[ ! -d "$entry" ] || basename "${entry%/*}"
	done
}

report() {
	uname -srm
	[ ! -r /sys/firmware/devicetree/base/model ] ||
		echo "board: $(tr -d '\0' </sys/firmware/devicetree/base/model)"
	if [ -z "$(list_flashes)" ]; then
		dmesg 2>/dev/null | grep spi-nor
		die "no flash is bound to the spi-nor driver"
	fi
	for each in $(list_flashes); do
		report_flash "$each"
	done
}

is_writable() {
	[ $(($(attribute "$1" flags) & MTD_WRITEABLE)) -ne 0 ]
}

is_in_use() {
	grep -q "^[0-9]* [0-9]* $MTD_BLOCK_MAJOR:${1#mtd} " /proc/self/mountinfo ||
		grep -qsx "${1#mtd}" /sys/class/ubi/ubi*/mtd_num
}

# overlaps_target FIRST END
overlaps_target() {
	[ "$1" -lt $((target_start + target_size)) ] && [ "$2" -gt "$target_start" ]
}

# Set target_* for the device to be tested, or refuse it.
examine_target() {
	[ -c "$device" ] || die "$device is not an MTD character device"
	target=$(basename "$(readlink -f "$device")")
	target_flash=
	for each in $(list_flashes); do
		! mtds_of "$each" | grep -qxF "$target" || target_flash=$each
	done
	[ -n "$target_flash" ] || die "$device is not /dev/mtdN of a SPI NOR flash"
	[ -r "/sys/class/mtd/$target/offset" ] ||
		die "$device is a whole chip; name a partition (mtdpart adds one)"
	is_writable "$target" || die "$device is a read-only partition"
	have_mtd_utils || die "--write-test needs mtd_debug and flash_lock of mtd-utils"

	target_start=$(chip_offset "$target")
	target_size=$(attribute "$target" size)
	target_block=$(attribute "$target" erasesize)
	bytes=$((target_size < TEST_BYTES_MAX ? target_size : TEST_BYTES_MAX))

	for mtd in $(mtds_of "$target_flash"); do
		start=$(chip_offset "$mtd")
		overlaps_target "$start" $((start + $(attribute "$mtd" size))) &&
			is_in_use "$mtd" &&
			die "$mtd is mounted or attached to UBI; release it first"
	done
}

# Set relock to the flash_lock arguments that bring back a lock inside the
# target. Refuse one that the test would remove and could not bring back.
examine_lock() {
	old_range=$(locked_range "$target_flash")
	relock=
	case $old_range in "" | none) return ;; esac

	first=$((${old_range%-*}))
	end=$((${old_range#*-} + 1))
	overlaps_target $first $end || return
	[ $((first >= target_start && end <= target_start + target_size)) -eq 1 ] ||
		die "the lock $old_range reaches beyond $device; choose another partition"
	[ $((first % target_block + end % target_block)) -eq 0 ] ||
		die "the lock $old_range is not whole erase blocks; it could not be restored"
	relock="$((first - target_start)) $(((end - first) / target_block))"
}

# holds FILE: whether the tested bytes read back as that file.
holds() {
	mtd_debug read "$device" 0 "$bytes" "$work/read" >/dev/null &&
		cmp -s "$work/read" "$work/$1"
}

erase() {
	show mtd_debug erase "$device" 0 "$bytes"
}

write() {
	show mtd_debug write "$device" 0 "$bytes" "$work/$1"
}

# verify FILE: as holds, with the checksums that the report should show.
verify() {
	holds "$1" || return
	! have sha256sum || show sha256sum "$work/read" "$work/$1"
}

result() {
	if [ "$1" -eq 0 ]; then
		echo "PASS: $2"
	else
		echo "FAIL: $2"
		failed=yes
	fi
	return "$1"
}

prepare_files() {
	mtd_debug read "$device" 0 "$bytes" "$work/backup" >/dev/null &&
		holds backup || return
	head -c "$bytes" /dev/urandom >"$work/random" &&
		head -c "$bytes" /dev/zero | tr '\0' '\377' >"$work/erased" && sync
}

test_data() {
	erase && verify erased
	result $? "erase" || return
	write random && verify random
	result $? "write" || return
	# The first erase proves nothing on a partition that was blank.
	erase && verify erased
	result $? "erase after write"
}

test_lock() {
	if [ -z "$old_range" ]; then
		echo "SKIP: lock: without gx25's debugfs file it could not be restored"
		return
	fi
	if ! message=$(show flash_lock "$device"); then
		echo "$message"
		case $message in
		*"error 22 "*) echo "SKIP: lock: the chip cannot lock exactly this range" ;;
		*) result 1 "lock" ;;
		esac
		return
	fi
	echo "$message"
	show_file "$debugfs/spi-nor/$target_flash/gx25"
	flash_lock --islocked "$device" | grep -q 'status: locked'
	result $? "lock"
	! erase && holds backup
	result $? "a locked partition refuses an erase"
	show flash_lock --unlock "$device"
	result $? "unlock"
}

restore_data() {
	holds backup || { erase && write backup && holds backup; }
}

restore_lock() {
	[ "$(locked_range "$target_flash")" != "$old_range" ] || return 0
	show flash_lock --unlock "$device"
	# shellcheck disable=SC2086 # an offset and a count
	[ -z "$relock" ] || show flash_lock "$device" $relock
	[ "$(locked_range "$target_flash")" = "$old_range" ]
}

restore() {
	holds backup || [ -z "$old_range" ] || show flash_lock --unlock "$device"
	restore_data
	if ! result $? "data restored"; then
		echo "The first $bytes bytes of $device are saved in $work/backup"
		work=
	fi
	restore_lock
	result $? "lock restored (${old_range:-unknown, and left alone})"
}

write_test() {
	printf '\n== write test of %s, first %s bytes ==\n' "$device" "$bytes"
	work=$(mktemp -d) || die "cannot make a directory for the backup; set TMPDIR"
	prepare_files ||
		die "cannot back up $device: reads differ, or $work lacks $((4 * bytes)) bytes"
	echo "backup: $work/backup"

	must_restore=yes
	if [ -n "$relock" ]; then
		show flash_lock --unlock "$device"
		result $? "remove the present lock" || return
	fi
	test_data || return
	# The data goes back first: WP# can make the lock permanent.
	restore_data
	result $? "write back" || return
	test_lock
}

finish() {
	status=$?
	trap '' HUP INT PIPE TERM
	if [ -n "$must_restore" ]; then
		# Into a file, so that a closed terminal cannot stop the tools.
		log=$work/restore.log
		restore >"$log" 2>&1
		cat "$log"
	fi
	[ -z "$work" ] || rm -rf "$work"
	[ -z "$mounted_debugfs" ] || umount "$debugfs"
	[ -z "$failed" ] || status=1
	exit "$status"
}

device='' work='' failed='' must_restore='' mounted_debugfs=''
case $#:${1-} in
0:) ;;
2:--write-test) device=${2:?needs a partition} ;;
1:-h | 1:--help)
	usage
	exit 0
	;;
*)
	usage >&2
	exit 2
	;;
esac

trap finish EXIT
trap 'exit 1' HUP INT PIPE TERM
find_debugfs
if [ -n "$device" ]; then
	examine_target
	examine_lock
fi
report
[ -z "$device" ] || write_test
