#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: VARIANT=name soak.sh PYTHON PART ubifs|jffs2 CUTS SEED
. "$GUEST/test.sh"

python=$1
shift

power_cuts() {
	case $VARIANT in
	*stock)
		# It polls a dead chip for 40 s at a time: make each poll count.
		partitioned_chip "$1" overhead_ns=500000 seed="$4" ;;
	*)
		partitioned_chip "$1" tx_width=4 rx_width=4 seed="$4" ;;
	esac
	random_file boot.img "$boot_size"
	flashcp boot.img "$BOOT"
	# The stock driver cannot lock these parts.
	if [ "${VARIANT%stock}" = "$VARIANT" ]; then
		flash_lock "$BOOT"
		protects 0 "$boot_size"
	fi
	if [ "$2" = ubifs ]; then
		partition=$UBI log=$JFFS2
		ubiformat --quiet --yes "$UBI_LAYOUT" "$UBI"
		ubiattach "$UBI_LAYOUT" -p "$UBI"
		ubimkvol /dev/ubi0 --name=data --maxavsize
		ubidetach -p "$UBI"
	else
		partition=$JFFS2 log=$UBI
		flash_erase --quiet --jffs2 "$JFFS2" 0 0
	fi
	# On the stock driver each further user would wait out a dead chip too.
	[ "${VARIANT%stock}" = "$VARIANT" ] || log=
	PYTHONPATH=$GUEST/.. "$python" -S -m guest.soak "$2" "$partition" "$3" "$4" "$log"
}

run power_cuts "$@"
