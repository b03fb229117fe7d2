#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: series.sh CHECK...
# One quick check for each feature of the patch series. tools/dist/series.ini
# says from which patch on it has to pass.
. "$GUEST/test.sh"

PARAMETERS=/sys/module/spi_nor/parameters
random_file image 5000

# probed PART STATE [PARAMETER...]
probed() {
	part=$1 state=$2
	shift 2
	create_chip "$part" "$@"
	[ -z "$state" ] || echo "$state" >$EMU/state
	attach
}

# stores [OFFSET]
stores() {
	at=${1:-0}
	mtd_debug erase /dev/mtd0 "$at" $((64 * KiB))
	mtd_debug write /dev/mtd0 "$at" 5000 image
	holds image "$at"
	mtd_debug read /dev/mtd0 "$at" 5000 copy
	cmp image copy
}

# shows KEY VALUE: in the chip's own state.
shows() {
	field $EMU/state "$1"
	[ $((value)) = "$2" ] || die "$1 is $value, not $2"
}

check_giantec() {
	probed gt25q16b ""
	says giantec cat /sys/bus/spi/devices/*/spi-nor/manufacturer
	stores
}

check_lookalike() {
	create_chip gt25q16b
	printf 'none' | dd of=$EMU/sfdp conv=notrunc status=none
	echo 1 >$EMU/attached
	[ ! -e /dev/mtd0 ] || die "a chip without SFDP was taken"
}

check_suspended() {
	probed gt25q16b suspended=erase_64k@0x10000
	stores
}

check_wake() {
	probed gt25q16b asleep=1
	stores
}

check_quad() {
	probed gt25q40d "" tx_width=4 rx_width=4
	stores
	field $EMU/stats opcode_eb
	shows nv_sr2 0
}

check_gigadevice() {
	probed gd25q64e "" tx_width=4 rx_width=4
	stores
	field $EMU/stats opcode_31
}

check_debugfs() {
	probed gt25q40d sr1=0x44
	says "0x07f000-0x07ffff" grep ^locked /sys/kernel/debug/spi-nor/*/gx25
}

check_lock() {
	probed gd25lq40c "" parts="448k(boot),-(data)"
	flash_lock /dev/mtd0
	power_cycle
	protects 0 $((448 * KiB))
	flash_unlock /dev/mtd0
	stores
}

check_large() {
	probed gd25q256d "" tx_width=4 rx_width=4
	says GD25Q256D head -n 1 /sys/kernel/debug/spi-nor/*/gx25
	stores $((20 * MiB))
	detach
	shows a24 0
	shows addr4 0
}

check_otp() {
	probed gd25q64e ""
	head -c 300 image >secret
	flash_otp_write -u /dev/mtd0 1024 <secret
	holds secret 1024 otp
	cmp $EMU/uid /sys/bus/nvmem/devices/*factory-otp*/nvmem
}

check_clock() {
	probed gd25q64e "" speed_hz=133000000
	says "limiting the clock" dmesg
	stores
}

check_sleep() {
	probed gt25q40d "" tx_width=4 rx_width=4
	echo cycle >$EMU/power
	echo +2 >/sys/class/rtc/rtc0/wakealarm
	echo mem >/sys/power/state
	stores
}

check_sysfs() {
	probed gd25lq40c ""
	echo 1 | tee /sys/bus/spi/devices/*/gx25/volatile_lock
	flash_lock /dev/mtd0
	protects 0 "$size"
	power_cycle
	protects 0 0
}

check_blocks() {
	modprobe spi-nor
	echo 1 >$PARAMETERS/gx25_quad_program
	probed gt25q40d "" tx_width=4 rx_width=4
	echo 0 >$PARAMETERS/gx25_quad_program
	stores
	field $EMU/stats opcode_32
}

check_relatives() {
	probed gd25lq255e "" tx_width=4 rx_width=4
	says GD25LQ255E cat /sys/bus/spi/devices/*/gx25/family
	stores $((20 * MiB))
}

check_refusal() {
	probed gt25q40d ""
	flash_lock /dev/mtd0
	refused "Read-only file system" dd if=image of=/dev/mtd0
}

# read_in_erase BLOCKS: the erase is still running after the read.
read_in_erase() {
	probed gd25q64e ""
	mtd_debug erase /dev/mtd0 0 $(($1 * 64 * KiB)) &
	sleep 0.05
	mtd_debug read /dev/mtd0 $((4 * MiB)) 16 copy
	field $EMU/stats opcode_d8
	erases=$value
	wait $!
}

check_turns() {
	read_in_erase 8
	[ "$erases" -lt 8 ] || die "the read waited for the whole erase"
}

check_suspend() {
	read_in_erase 1
	field $EMU/stats opcode_75
}

check_chip_erase() {
	probed gt25q16b ""
	mtd_debug erase /dev/mtd0 0 "$size"
	field $EMU/stats opcode_c7
}

check_verify() {
	probed gt25q40d ""
	echo 1 >$PARAMETERS/gx25_verify
	echo clear >$EMU/stats
	mtd_debug write /dev/mtd0 0 5000 image
	echo 0 >$PARAMETERS/gx25_verify
	grep -q '^opcode_0[3b]' $EMU/stats || die "nothing was read back"
}

for check; do
	run "check_$check"
done
