#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: lock-recipe.sh device-tree|mtdparts
# The guest was booted with that layout from Documentation/locking.rst.
. "$GUEST/test.sh"

SESSION=/run/gx25/session

mkdir -p /run/lock
echo count=0 >defaults
echo '/dev/mtd1 0 0x10000 0x10000' >env.cfg

fw_setenv() {
	command fw_setenv -c env.cfg -f defaults "$@"
}

# recipe [PART]: with no part, the device tree names it.
recipe() {
	modprobe spi-nor
	modprobe spi-nor-emu ${1:+part=$1}

	dmesg --clear
	refused "Invalid argument" flash_lock /dev/mtd1
	says MTD_PARTITIONED_MASTER dmesg

	sed -n 's/^# //p' $SESSION >commands
	# shellcheck disable=SC1091 # the manual's own lines
	. ./commands >printed
	grep -v '^# ' $SESSION | diff - printed
	says bootdelay=1 fw_printenv -c env.cfg
	power_cycle
	protects 0 $((256 * KiB))
}

case $1 in
device-tree) run recipe ;;
mtdparts) for_each "gd25q64e gd25q256d" recipe ;;
esac
