#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The kernel's own MTD test modules.
# variants: 4k-suspend
# matrix variants: 64k
. "$GUEST/test.sh"

# passes MODULE [PARAMETER...]
passes() {
	dmesg --clear
	modprobe "$@" dev=0
	rmmod "$1"
	says "$1: finished" dmesg
	if dmesg | grep "$1: error"; then
		die "$1 reported an error"
	fi
}

read_and_stress() {
	new_chip "$1" tx_width=4 rx_width=4 parts="512k(test)"
	passes mtd_stresstest count=200
	passes mtd_readtest
}

for_each "$FAMILIES" read_and_stress
