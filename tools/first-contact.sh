#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Print the report that Documentation/driver-api/mtd/spi-nor.rst asks for with
# a new flash, and on request test the chip. One file, so that it can be pasted
# into a board that has only BusyBox. See Documentation/first-contact.rst.

set -u

# As much as spi-nor.rst tests; the backup has to fit in a small board's RAM.
TEST_BYTES_MAX=2097152
MTD_WRITEABLE=0x400
MTD_BLOCK_MAJOR=31

PAGE=256
SECTOR=4096
HALF_BLOCK=32768
BLOCK=65536
SRP0=0x80
# What debugfs reads from a page: four bytes of FFh, or of the 5Ah that it programs.
BLANK=4294967295
PROGRAMMED=1515870810
# A whole chip is restored in pieces of this size.
PIECE_MAX=1048576
# How many places have their programs and small erases timed.
TIMED_PLACES=16
# A block that takes this many times the median is worth a note.
SLOW_FACTOR=3

usage() {
	cat <<EOF
usage: ${0##*/} [--write-test /dev/mtdN | --qualify /dev/mtdN]

Prints the IDs, SFDP tables, debugfs files and lock state of every SPI NOR
flash, and changes nothing.

--write-test /dev/mtdN
	Also erase, write and lock that partition, then restore its data and its
	lock. If the board holds WP# low, the lock may be impossible to remove
	again.

--qualify /dev/mtdN
	Also find out whether that whole chip behaves as gx25 assumes. It asks
	first, erases all of the chip, and restores it. Cycle the power afterwards.

Both need mtd-utils, and keep a backup under \$TMPDIR (default /tmp).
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

# gx25_says SPI-DEVICE KEY: the rest of that line in gx25's debugfs file.
gx25_says() {
	sed -n "s/^$2[[:space:]]\{1,\}//p" "$debugfs/spi-nor/$1/gx25" 2>/dev/null
}

# locked_range SPI-DEVICE: "FIRST-LAST", "none", or nothing without gx25.
locked_range() {
	gx25_says "$1" locked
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

# gx25's state and its counters, from sysfs.
report_health() {
	directory=/sys/bus/spi/devices/$1/gx25
	for file in "$directory"/* "$directory"/stats/*; do
		[ ! -f "$file" ] || echo "gx25${file#"$directory"}: $(cat "$file" 2>&1)"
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
	report_health "$1"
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
	is_writable "$target" || die "$device is a read-only partition"
	have_mtd_utils || die "$mode needs mtd_debug and flash_lock of mtd-utils"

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

examine_partition() {
	[ -r "/sys/class/mtd/$target/offset" ] ||
		die "$device is a whole chip; name a partition (mtdpart adds one)"
	examine_lock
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

	undo=finish_write_test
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

finish_write_test() {
	# Into a file, so that a closed terminal cannot stop the tools.
	log=$work/restore.log
	restore >"$log" 2>&1
	cat "$log"
}

# The qualification. Its commands go through debugfs, past the driver's own
# check of the lock. None of them stores a status bit or sets SRP0.

# trial COMMAND [NUMBER...]: sets $answer.
trial() {
	{ echo "$*" >"$trial_file" && read -r answer <"$trial_file"; } 2>/dev/null
}

progress() {
	echo "$*" >&2
}

# record WORD...: adds a line to the summary.
record() {
	summary="$summary$*
"
}

# conclude PASS|FAIL|NOTE|SKIP CHECK TEXT
conclude() {
	echo "$1: $2: $3"
	record check "$2" "$1"
	[ "$1" != FAIL ] || failed=yes
}

hex() {
	printf '0x%06x' "$1"
}

# The registers in force, with SR1 in the lowest byte. One that is absent is 0.
status_word() {
	read -r sr1 sr2 sr3 <"/sys/bus/spi/devices/$target_flash/gx25/status"
	echo $((0x$sr1 | 0x${sr2:-0} << 8 | 0x${sr3:-0} << 16))
}

status_bytes() {
	printf '%02x %02x %02x' $(($1 & 255)) $(($1 >> 8 & 255)) $(($1 >> 16))
}

examine_chip() {
	trial_file=$debugfs/spi-nor/$target_flash/gx25_trial
	[ -w "$trial_file" ] ||
		die "$trial_file is missing: it needs root, CONFIG_DEBUG_FS, and a chip that gx25 drives"
	[ "$target_size" = "$(gx25_says "$target_flash" size)" ] ||
		die "$device is not the whole chip; CONFIG_MTD_PARTITIONED_MASTER adds a device that is"
	old_range=$(locked_range "$target_flash")
	[ -n "$old_range" ] ||
		die "the chip locks each block by itself, so it has no ranges to try"
	frozen_file=/sys/bus/spi/devices/$target_flash/gx25/frozen
	[ "$(cat "$frozen_file")" = 0 ] ||
		die "SRP1 holds the status registers; cycle the power, and do not freeze the lock"
	old_status=$(status_word)
	piece=$((target_size < PIECE_MAX ? target_size : PIECE_MAX))
}

# The copies take now the room that restoring will need.
back_up_chip() {
	dd if="$device" of="$work/backup" bs=$BLOCK 2>/dev/null &&
		cmp -s "$device" "$work/backup" &&
		head -c "$piece" /dev/zero | tr '\0' '\377' >"$work/erased" &&
		cp "$work/erased" "$work/read" && cp "$work/erased" "$work/piece" && sync
}

confirm() {
	cat >&2 <<EOF
All of $device will be erased, and then restored from $work/backup.
After a power cut the data is only in that file, so copy it off the board now.
The lock may end up frozen until you cycle the power.
EOF
	printf 'Type "erase" to go on: ' >&2
	read -r answer
	[ "$(echo "$answer" | tr -d '\r')" = erase ] || die "nothing was changed"
}

# page_is ADDRESS $BLANK|$PROGRAMMED
page_is() {
	trial read "$1" && [ "$answer" = "$2" ]
}

# chip_holds ADDRESS BYTES FILE
chip_holds() {
	mtd_debug read "$device" "$1" "$2" "$work/read" >/dev/null 2>&1 &&
		cmp -s "$work/read" "$work/$3"
}

erase_sectors() {
	for address; do
		trial erase $((address / SECTOR * SECTOR)) $SECTOR || return
	done
}

# Whatever is locked now, at least one of these is a change.
lock_can_change() {
	trial protect 0 "$target_size" && trial protect 0 0
}

# Sets $volatile if the lock can be changed.
check_volatile() {
	if lock_can_change; then
		volatile=yes
		conclude PASS volatile "the chip takes a status write after 50h"
		return
	fi
	case " $(gx25_says "$target_flash" bits) " in
	*" QE=1 "* | *" SRP0=0 "*)
		conclude FAIL volatile "the chip ignores a status write after 50h"
		;;
	*)
		conclude SKIP volatile "SRP0 is set, so WP# may hold the status; drive WP# high"
		;;
	esac
}

# Whatever was in force, a reset has to bring the same status. Sets $stored.
check_reset() {
	if [ "$(gx25_says "$target_flash" reset)" != yes ]; then
		conclude SKIP reset "gx25 never resets this chip on this controller"
	elif trial protect 0 "$target_size" && trial reset && first=$answer &&
		trial protect 0 0 && trial reset && [ "$answer" = "$first" ]; then
		stored=$answer
		conclude PASS reset "66h and 99h bring back the stored status"
	else
		conclude FAIL reset "66h and 99h do not undo a volatile status write"
	fi
}

# try_range FIRST END: sets $problem if there is one.
try_range() {
	inside="$1 $(($2 - PAGE))" outside=
	[ "$1" -eq 0 ] || outside=$(($1 - PAGE))
	[ "$2" -eq "$target_size" ] || outside="$outside $2"

	# shellcheck disable=SC2086 # lists of numbers
	if ! { trial protect 0 0 && erase_sectors $inside $outside; }; then
		problem="cannot erase the sectors at its ends"
	elif ! trial protect "$1" "$2"; then
		problem="the chip does not take the status bits"
	else
		# Only some chips report a refusal, so the contents decide.
		for address in $inside $outside; do
			trial program "$address"
		done
		for address in $inside; do
			page_is "$address" $BLANK || problem="it takes a write at $(hex "$address")"
		done
		for address in $outside; do
			page_is "$address" $PROGRAMMED || problem="it refuses a write at $(hex "$address")"
		done
	fi
}

check_ranges() {
	# Those at the top come first: on GD25Q256D, TB may not clear again.
	ranges=$(awk '/^ 0x/ { list = $1 " " list } END { print list }' \
		"$debugfs/spi-nor/$target_flash/gx25")
	count=$(echo "$ranges" | wc -w) tried=0 wrong=0
	for range in $ranges; do
		tried=$((tried + 1))
		progress "range $tried of $count: $range"
		problem=
		try_range $((${range%-*})) $((${range#*-} + 1))
		[ -n "$problem" ] || continue
		echo "with $range locked: $problem"
		wrong=$((wrong + 1))
	done
	if [ $tried -gt 0 ] && [ $wrong -eq 0 ]; then
		conclude PASS ranges "each of $tried refuses a write just inside, and takes one just outside"
	else
		conclude FAIL ranges "$wrong of $tried are not what the chip protects"
	fi
}

# An array of half the size, or less, takes the middle for address 0.
check_mirror() {
	middle=$((target_size / 2))
	if ! { trial protect 0 0 && erase_sectors 0 $middle && page_is 0 $BLANK &&
		trial program $middle && page_is $middle $PROGRAMMED; }; then
		conclude FAIL mirror "cannot erase 0 and program $(hex $middle)"
	elif page_is 0 $BLANK; then
		conclude PASS mirror "a write at $(hex $middle) does not show at 0"
	else
		conclude FAIL mirror "a write at $(hex $middle) shows at 0: the array is smaller than its ID says"
	fi
}

# timed OPERATION COMMAND ADDRESS [BYTES]: notes the time in $work/OPERATION.
timed() {
	operation=$1
	shift
	if trial "$@"; then
		echo "$answer $2" >>"$work/$operation"
	else
		echo "$operation at $(hex "$2") failed"
		errors=$((errors + 1))
	fi
}

check_time() {
	# shellcheck disable=SC2046 # median, longest, its address, typical, maximum
	set -- "$1" $(sort -n "$work/$1" 2>/dev/null | awk '
		{ times[NR] = $1; address = $2 }
		END { print times[int((NR + 1) / 2)] + 0, times[NR] + 0, address + 0 }') \
		$(gx25_says "$target_flash" "$1_us")
	record time "$1" "$2" "$3" "$(hex "$4")" "$5" "$6"
	text="median $2 us (typical $5), longest $3 us at $(hex "$4") (maximum $6)"
	if [ ! -s "$work/$1" ] || [ "$3" -gt "$6" ]; then
		conclude FAIL "$1" "$text"
	elif [ "$3" -gt $((SLOW_FACTOR * $2)) ] && [ "$3" -gt "$5" ]; then
		conclude NOTE "$1" "$text: far slower than the rest"
	else
		conclude PASS "$1" "$text"
	fi
}

# It leaves the chip blank.
check_times() {
	errors=0
	progress "timing programs and small erases"
	for address in $(seq 0 $((target_size / TIMED_PLACES)) $((target_size - 1))); do
		timed erase_32k erase $((address / HALF_BLOCK * HALF_BLOCK)) $HALF_BLOCK
		timed erase_4k erase "$address" $SECTOR
		timed program program "$address"
	done
	for start in $(seq 0 "$piece" $((target_size - 1))); do
		progress "erasing: $((start / 1024)) of $((target_size / 1024)) KiB"
		for address in $(seq "$start" $BLOCK $((start + piece - 1))); do
			timed erase_64k erase "$address" $BLOCK
		done
		chip_holds "$start" "$piece" erased && continue
		echo "$(hex "$start")-$(hex $((start + piece - 1))) is not blank"
		errors=$((errors + 1))
	done
	for operation in program erase_4k erase_32k erase_64k; do
		check_time $operation
	done

	if [ $errors -eq 0 ]; then
		conclude PASS blank "every block was erased"
	else
		conclude FAIL blank "not every block was erased"
	fi
}

# restore_piece ADDRESS BYTES
restore_piece() {
	dd if="$work/backup" of="$work/piece" bs=$BLOCK skip=$(($1 / BLOCK)) \
		count=$(($2 / BLOCK)) || return
	! chip_holds "$1" "$2" piece || return 0
	cmp -s "$work/read" "$work/erased" || mtd_debug erase "$device" "$1" "$2"
	mtd_debug write "$device" "$1" "$2" "$work/piece"
	chip_holds "$1" "$2" piece
} >/dev/null 2>&1

restore_contents() {
	trial protect 0 0
	lost=
	for start in $(seq 0 "$piece" $((target_size - 1))); do
		progress "restoring: $((start / 1024)) of $((target_size / 1024)) KiB"
		restore_piece "$start" "$piece" && continue
		# One worn block must not cost its neighbours their data.
		for address in $(seq "$start" $BLOCK $((start + piece - 1))); do
			restore_piece "$address" $BLOCK || lost=${lost:-$address}
		done
	done
	if [ -z "$lost" ]; then
		conclude PASS contents "restored"
	else
		conclude FAIL contents "not restored, first at $(hex "$lost")"
		progress "The contents of $device are saved in $work/backup"
		work=
	fi
}

restore_status() {
	# A TB that does not clear needs the reset.
	trial status "$old_status" || { trial reset && trial status "$old_status"; }
	if [ "$(status_word)" = "$old_status" ]; then
		conclude PASS lock "restored ($old_range)"
	else
		conclude FAIL lock "not restored; cycle the power"
	fi
}

# Only power-off ends a freeze, so this follows the restoring.
check_freeze() {
	if [ -n "$failed" ] || [ -z "$stored" ]; then
		conclude SKIP freeze "it is tried only on a chip that has passed the reset and all else"
	elif [ $((stored & SRP0)) -ne 0 ]; then
		conclude SKIP freeze "it could clear the SRP0 of the stored lock"
	elif ! { echo 1 >"$frozen_file"; } 2>/dev/null; then
		conclude NOTE freeze "not available: it is a special order, or not known for this part"
	elif lock_can_change; then
		trial status "$old_status"
		conclude FAIL freeze "SRP1 does not hold the status registers"
	else
		progress "The lock is frozen until you cycle the power."
		srp1=$(($(status_word) & ~old_status))
		if ! trial reset; then
			conclude PASS freeze "SRP1 holds the status; no reset was tried, as it could drop the lock"
		elif [ $((answer & srp1)) -ne 0 ]; then
			conclude PASS freeze "SRP1 holds the status, also after a reset"
		else
			conclude NOTE freeze "SRP1 holds the status, but a software reset ends that"
		fi
	fi
}

# The start of the summary, from which "make shell REPORT=" makes a twin.
describe_chip() {
	sysfs=/sys/bus/spi/devices/$target_flash/spi-nor
	echo "gx25-qualification 1"
	echo "id $(cut -c1-6 "$sysfs/jedec_id")"
	echo "family $(gx25_says "$target_flash" family)"
	echo "size $target_size"
	od -An -v -tx1 "$sysfs/sfdp" |
		awk '{ gsub(/ /, ""); printf "sfdp %03x %s\n", 16 * (NR - 1), $0 }'
	echo "status $(status_bytes "$old_status")"
	[ -z "$stored" ] || echo "stored $(status_bytes "$stored")"
}

qualify() {
	printf '\n== qualification of %s ==\n' "$device"
	work=$(mktemp -d) || die "cannot make a directory for the backup; set TMPDIR"
	progress "backing up $device"
	back_up_chip ||
		die "cannot back up $device: reads differ, or $work lacks $((target_size + 3 * piece + BLOCK)) bytes"
	confirm

	undo=finish_qualification
	check_volatile
	if [ -n "$volatile" ]; then
		check_reset
		check_ranges
	else
		conclude SKIP ranges "they are tried with volatile locks only"
	fi
	if trial protect 0 0; then
		check_mirror
		check_times
	else
		conclude SKIP mirror "the chip stays locked, so nothing is timed either"
		return
	fi
	complete=$volatile
}

finish_qualification() {
	restore_contents
	restore_status
	[ -z "$complete" ] || check_freeze

	verdict=PASS
	[ -n "$complete" ] || verdict=INCOMPLETE
	[ -z "$failed" ] || verdict=FAIL
	summary="$(describe_chip)
${summary}verdict $verdict"
	printf '\n%s\nend %s\n' "$summary" "$(echo "$summary" | md5sum | cut -c1-32)"
	progress "verdict: $verdict"
	[ $verdict = PASS ] || failed=yes
}

finish() {
	status=$?
	trap '' HUP INT PIPE QUIT TERM
	[ -z "$undo" ] || $undo
	[ -z "$work" ] || rm -rf "$work"
	[ -z "$mounted_debugfs" ] || umount "$debugfs"
	[ -z "$failed" ] || status=1
	exit "$status"
}

mode=${1-} device=${2-}
work='' failed='' undo='' mounted_debugfs=''
summary='' volatile='' stored='' complete=''
case $#:$mode in
0: | 2:--write-test | 2:--qualify) ;;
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
trap 'exit 1' HUP INT PIPE QUIT TERM
find_debugfs
case $mode in
--write-test)
	examine_target
	examine_partition
	report
	write_test
	;;
--qualify)
	examine_target
	examine_chip
	report
	qualify
	;;
*) report ;;
esac
