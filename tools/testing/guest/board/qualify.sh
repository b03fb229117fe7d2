#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: qualify.sh sample|boards|large|PART...
# first-contact.sh --qualify: one of the lists of cases at the end, or only that
# these parts pass.
. "$GUEST/board/contact.sh"

# prepare PART [PARAMETER...]: a chip with data at both ends and in the middle.
prepare() {
	create_chip "$@"
	random_file data $((32 * KiB))
	for offset in 0 $((size / 2 - 16 * KiB)) $((size - 32 * KiB)); do
		dd if=data of=$EMU/array bs=4k seek=$((offset / 4096)) conv=notrunc status=none
	done
}

# load_driver PARAMETER...: for this case only.
load_driver() {
	[ ! -d /sys/module/spi_nor ] || rmmod spi-nor
	modprobe spi-nor "$@"
	trap 'remove_chip; rmmod spi-nor' EXIT
}

registers() {
	grep -E '^(nv_)?sr[123] |^addr4 ' $EMU/state
}

stored_registers() {
	grep '^nv_sr' $EMU/state
}

remember() {
	cat $EMU/array >contents
	registers >registers.old
	stored_registers >stored.old
	read_protected
	old_protected=$protected
	echo clear >$EMU/stats
}

start() {
	attach
	remember
}

# qualify VERDICT [PATH]
qualify() {
	exit_status=0
	echo erase | contact "${2:-$WITH_UTILS}" --qualify /dev/mtd0 >report 2>progress ||
		exit_status=$?
	grep -E '^(FAIL|NOTE|SKIP|with)' report || tail -n 5 progress
	grep -qx "verdict $1" report
	[ "$exit_status" = "$([ "$1" = PASS ] && echo 0 || echo 1)" ]
}

reports() {
	for line; do
		grep -q "^$line" report || die "the report lacks '$line'"
	done
}

# Only a freeze may have changed a bit in force, and nothing was stored.
lock_is_as_it_was() {
	protects "${old_protected%+*}" "${old_protected#*+}"
	grep -q "frozen until you cycle" progress || registers | diff registers.old -
	stored_registers | diff stored.old -
	field $EMU/stats nv_status_writes
	[ "$value" = 0 ]
	sent_none 42 44
	expect_violations protected status_locked
}

is_as_it_was() {
	cmp contents $EMU/array
	lock_is_as_it_was
}

good_part() {
	prepare "$@"
	start
	qualify PASS
	reports "PASS: volatile" "PASS: ranges" "PASS: mirror" "PASS: erase_64k"
	says "range 1 of" cat progress

	# The chip itself has refused a page at both ends of each range.
	ranges=$(grep -c '^ 0x' /sys/kernel/debug/spi-nor/*/gx25)
	field $EMU/stats violation_protected
	[ "$value" = $((2 * ranges * ${programs_per_page:-1})) ] ||
		die "$value refusals in $ranges ranges"
	is_as_it_was
}

# on_controller PROFILE PROGRAMS-PER-PAGE
on_controller() {
	programs_per_page=$2
	good_part gt25q10d controller="$1"
}

# The median is never above the chip's true time, and within a tenth of it.
times_are_measured() {
	good_part gd25lq10c program_us=900 erase_4k_us=30000 erase_32k_us=90000 \
		erase_64k_us=270000 tx_width=4 rx_width=4
	awk 'BEGIN { split("900 30000 90000 270000", real) }
		$1 == "time" { n++; good += $3 <= real[n] && $3 > 0.9 * real[n] }
		END { exit good != 4 }' report
	reports "time erase_4k .* 40000 400000$" "PASS: reset" "PASS: freeze: .*after a reset"
}

# The driver would encode this range otherwise, and a freeze could clear its SRP0.
stored_lock() {
	prepare "$1"
	echo nv_sr1=0xf8 >$EMU/state
	echo cycle >$EMU/power
	start
	qualify PASS
	reports "PASS: lock: restored (0x000000-0x007fff)" "SKIP: freeze" "stored f8"
	is_as_it_was
}

# The script's own locks must not set SRP0.
wp_tied_low() {
	prepare gd25lq10c
	echo wp_low=1 >$EMU/state
	start
	qualify PASS
	is_as_it_was
}

boot_lock() {
	load_driver gx25_boot_lock=0,64k
	prepare gd25lq10c
	start
	protects 0 $((64 * KiB))
	qualify PASS
	reports "PASS: freeze: .*no reset was tried"
	is_as_it_was
}

boot_lock_held_by_wp() {
	load_driver gx25_boot_lock=0,64k
	prepare gd25lq10c
	echo wp_low=1 >$EMU/state
	start
	qualify INCOMPLETE
	reports "SKIP: volatile: .*WP#"
	sent_none 02 20 d8 99
	is_as_it_was
}

# The driver stores a boot lock on such a chip. The script must not.
boot_lock_and_no_volatile_writes() {
	load_driver gx25_boot_lock=0,64k gx25_no_wp=1
	prepare gd25lq10c
	echo no_volatile=1 >$EMU/faults
	start
	protects 0 $((64 * KiB))
	qualify FAIL
	reports "FAIL: volatile"
	is_as_it_was
}

no_volatile_writes() {
	prepare gt25q10d
	echo no_volatile=1 >$EMU/faults
	start
	qualify FAIL
	reports "FAIL: volatile" "SKIP: ranges" "PASS: mirror" "PASS: erase_64k"
	is_as_it_was
}

# As a boot loader leaves it. A reset drops it, and then the driver would store it.
volatile_qe() {
	prepare gt25q10d tx_width=4 rx_width=4
	echo sr2=2 >$EMU/state
	start
	qualify PASS
	is_as_it_was
}

# other_table PART POSES-AS [PARAMETER...]
other_table() {
	create_chip "$2"
	cat $EMU/id >id
	cat $EMU/sfdp >sfdp
	remove_chip
	real=$1
	shift 2
	prepare "$real" "$@"
	cat id >$EMU/id
	cat sfdp >$EMU/sfdp
	start
	qualify FAIL
	reports "FAIL: ranges" "with .* locked: it takes a write" "PASS: mirror" "SKIP: freeze"
	is_as_it_was
}

half_size_fake() {
	prepare gt25q10d
	echo mirrored=1 >$EMU/faults
	start
	qualify FAIL
	reports "FAIL: mirror: a write at 0x010000 shows at 0"
	is_as_it_was
}

# slow_block PERCENT VERDICT RESULT: 180 ms is typical, and 3.2 s the maximum.
slow_block() {
	prepare gd25lq20c
	echo "slow_start=0x2f000 slow_len=0x1000 slow_percent=$1" >$EMU/faults
	start
	qualify "$2"
	reports "$3: erase_64k: .* at 0x020000" "PASS: erase_4k"
	is_as_it_was
}

# freeze_reading VARIANTS LINE
freeze_reading() {
	good_part gd25lq05c variants="$1"
	reports "$2"
}

no_reset() {
	good_part gt25q05d lacks=0x99
	reports "SKIP: reset" "SKIP: freeze"
}

# GD25Q256D's datasheet calls TB one-time programmable in one place.
tb_does_not_clear() {
	prepare gd25q256d variants=1
	echo nv_sr1=0x84 >$EMU/state
	echo cycle >$EMU/power
	start
	qualify PASS
	is_as_it_was
}

# interrupted SIGNAL TOOL VERDICT: it comes whenever the script runs that tool.
interrupted() {
	prepare gt25q10d
	echo sr1=0x64 >$EMU/state
	start
	cat >"interrupting/$2" <<-EOF
		#!/bin/sh
		! grep -q '^opcode_02' $EMU/stats || kill -$1 \$(cat /tmp/script.pid)
		PATH=$WITH_UTILS exec $2 "\$@"
	EOF
	cat >interrupting/uname <<-'EOF'
		#!/bin/sh
		echo $PPID >/tmp/script.pid
	EOF
	chmod +x interrupting/*
	qualify "$3" "/tmp/interrupting:$WITH_UTILS"
	rm interrupting/*
	is_as_it_was
}

worn_block_keeps_the_backup() {
	prepare gt25q20d
	echo "worn_start=0x3f000 worn_len=0x1000" >$EMU/faults
	start
	qualify FAIL
	reports "FAIL: blank" "PASS: contents"
	is_as_it_was

	# This time it wears out while it is blank.
	echo clear >$EMU/faults
	cat >interrupting/mtd_debug <<-EOF
		#!/bin/sh
		[ \$1 != write ] || echo "worn_start=0 worn_len=0x1000" >$EMU/faults
		exec /tmp/mtd-utils/mtd_debug "\$@"
	EOF
	chmod +x interrupting/mtd_debug
	qualify FAIL "/tmp/interrupting:$WITH_UTILS"
	rm interrupting/*
	reports "FAIL: contents: .* at 0x000000"
	cmp contents "$(sed -n 's/.* are saved in //p' progress)"
	cmp -i $((4 * KiB)) contents $EMU/array
	lock_is_as_it_was
}

refusals() {
	prepare gt25q10d
	start
	echo yes | refused "nothing was changed" contact "$WITH_UTILS" --qualify /dev/mtd0
	refused "nothing was changed" contact "$WITH_UTILS" --qualify /dev/mtd0 </dev/null
	refused "needs mtd_debug" contact /tmp/busybox --qualify /dev/mtd0
	busybox mount -t tmpfs -o size=200k none mnt
	echo erase | TMPDIR=/tmp/mnt refused "cannot back up" contact "$WITH_UTILS" --qualify /dev/mtd0
	umount mnt
	mtdpart add /dev/mtd0 boot 0 65536
	refused "not the whole chip" contact "$WITH_UTILS" --qualify /dev/mtd1
	unchanged

	echo 1 >"$(attribute frozen)"
	expect_violations status_locked
	refused "cycle the power" contact "$WITH_UTILS" --qualify /dev/mtd0
	unchanged
}

bad_trials() {
	new_chip gt25q10d
	echo clear >$EMU/stats
	for command in "" erase "erase 0" "erase 0 512" "erase 4096 65536" "erase 131072 4096" \
		"read 131072" "program 1" "program 131072" "program -256" "program 0 1" "protect 0 12288" \
		"protect 4096 0" "protect 0 262144" "protect 0 0 0" "reset x" "store 0"; do
		refused "Invalid argument" \
			/usr/bin/tee /sys/kernel/debug/spi-nor/*/gx25_trial <<-EOF
				$command
			EOF
	done
	unchanged

	# It changes only the bits that say what is protected.
	echo status 0xffffff >"$(echo /sys/kernel/debug/spi-nor/*/gx25_trial)"
	says "7c 40" cat "$(attribute status)"
}

case $1 in
sample)
	run times_are_measured
	run boot_lock_and_no_volatile_writes
	run other_table gd25lq20c gd25lq10c
	run half_size_fake
	run slow_block 2000 FAIL FAIL
	run interrupted TERM sort INCOMPLETE
	run bad_trials
	;;
boards)
	run stored_lock gt25q10d
	run wp_tied_low
	run boot_lock
	run boot_lock_held_by_wp
	run no_volatile_writes
	run volatile_qe
	run slow_block 500 PASS NOTE
	run freeze_reading 0x40000 "NOTE: freeze: not available"
	run freeze_reading 0x200000 "NOTE: freeze: .* reset ends that"
	run no_reset
	run interrupted INT seq INCOMPLETE
	run interrupted HUP mtd_debug INCOMPLETE
	run worn_block_keeps_the_backup
	run refusals
	;;
large)
	run stored_lock gd25q64e
	run tb_does_not_clear
	run other_table gd25lq255e gd25le255e compatible=gigadevice,gd25le255e
	run on_controller aspeed 1
	run on_controller bcm-qspi 1
	run on_controller mtk-nor 2
	;;
*) for_each "$*" good_part ;;
esac
