#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The commands of Documentation/first-contact.rst, on the board that it describes.
. "$GUEST/board/contact.sh"

SESSION=/run/gx25/session

poweroff() {
	expect_violations protected status_locked permanent_lock
	power_cycle
}

page() {
	# The order code that has the permanent lock.
	new_chip gd25q256d variants=0x40
	cp /run/gx25/first-contact.sh .
	random_file image.bin $((1024 * KiB))

	# Each command is shown as its prompt would, so the two can be compared.
	sed -n "/^# /{ h; s/'/'\\\\''/g; s/.*/printf '%s\\\\n' '&'/p; g; s/^# //p; }" \
		$SESSION >commands
	echo erase >typed
	# shellcheck disable=SC1091 # the manual's own lines
	. ./commands <typed >printed
	diff $SESSION printed

	holds image.bin 0
	printf '\2\0\0\22\64\126' >mac
	holds mac 0 otp
	protects 0 $((1024 * KiB))
	says "nv_sr2 0x48" cat $EMU/state
	says "nv_sr3 0x0" cat $EMU/state
	refused "not permitted" flash_unlock /dev/mtd0
	expect_violations status_locked
}

run page
