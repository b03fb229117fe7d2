#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Prints what the kernel does with each supported part, right or wrong, down to
# the commands on the bus, so that two kernels can be compared.
. "$GUEST/chip.sh"

parts=$(cat /run/gx25/parts/supported)
seq 1000 >image
for part in $parts; do
	echo "@@ $part"
	create_chip "$part" tx_width=4 rx_width=4 busy_percent=0
	echo 1 >$EMU/attached
	{
		cat /proc/mtd /sys/kernel/debug/spi-nor/*/*
		flashcp image /dev/mtd0
		flash_lock /dev/mtd0
		flash_otp_info -u /dev/mtd0
		flash_unlock /dev/mtd0
		grep -hE '^(opcode_|violation_|sr|nv_sr)' $EMU/stats $EMU/state
	} >transcript 2>&1
	cat transcript
	remove_chip
done >/run/gx25/transcript
