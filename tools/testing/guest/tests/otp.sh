#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The security registers and the unique ID, through flash_otp_* and nvmem.
# variants: 64k 64k-vendor
# matrix variants: 4k-suspend
. "$GUEST/test.sh"

# Longer than a page, and written off a page boundary.
random_file secret 300

# dumps -u|-f FILE: flash_otp_dump shows exactly the bytes of FILE.
dumps() {
	dumped=$(flash_otp_dump "$1" /dev/mtd0 | sed -n 's/^0x[0-9a-f]*://p' | tr -d ' \n')
	[ "$dumped" = "$(od -An -v -tx1 "$2" | tr -d ' \n')" ] ||
		die "flash_otp_dump $1 gave '$dumped'"
}

# user_otp PART REGIONS BYTES [STATE]
user_otp() {
	create_chip "$1"
	[ $# = 3 ] || echo "$4" >$EMU/state
	attach
	last=$((($2 - 1) * $3))
	says "blocks on /dev/mtd0: $2" flash_otp_info -u /dev/mtd0
	says "size = $3 bytes  [unlocked]" flash_otp_info -u /dev/mtd0

	flash_otp_write -u /dev/mtd0 $((last + 100)) <secret
	holds secret $((last + 100)) otp
	dumps -u $EMU/otp
	cmp $EMU/otp /sys/bus/nvmem/devices/*user-otp*/nvmem

	printf AAAA >first
	printf BBBB >second
	flash_otp_write -u /dev/mtd0 $last <first
	refused "Invalid argument" flash_otp_write -u /dev/mtd0 $last <second
	holds first $last otp

	flash_otp_erase -u /dev/mtd0 $last "$3"
	erased_file erased $(($2 * $3))
	holds erased 0 otp

	flash_otp_write -u /dev/mtd0 $last <secret
	echo y | flash_otp_lock -u /dev/mtd0 $last "$3"
	power_cycle
	[ "$(flash_otp_info -u /dev/mtd0 | grep -c '\[locked\]')" = 1 ] ||
		die "not exactly one region is locked"
	refused "Read-only file system" flash_otp_erase -u /dev/mtd0 $last "$3"
	refused "Read-only file system" flash_otp_write -u /dev/mtd0 $((last + 1)) <secret
	holds secret $last otp
	if [ "$2" -gt 1 ]; then
		flash_otp_write -u /dev/mtd0 0 <secret
		holds secret 0 otp
	fi
}

# Too little is known of it to risk a write.
read_only_otp() {
	new_chip "$1"
	dd if=secret of=$EMU/otp conv=notrunc status=none
	dumps -u $EMU/otp
	refused "Read-only file system" flash_otp_write -u /dev/mtd0 1024 <secret
	refused "Read-only file system" flash_otp_erase -u /dev/mtd0 0 1024
	echo y | refused "Read-only file system" flash_otp_lock -u /dev/mtd0 0 1024
	holds secret 0 otp
}

unique_id() {
	create_chip "$1"
	[ $# = 1 ] || echo "$2" >$EMU/state
	attach
	case $1 in
	gd25vq16c | gd25l?25[56]? | gd25*512m? | gt25q80a | gt25q32a)
		refused "OTPSELECT" flash_otp_dump -f /dev/mtd0
		return ;;
	esac
	dumps -f $EMU/uid
	cmp $EMU/uid /sys/bus/nvmem/devices/*factory-otp*/nvmem
}

for_each "gt25q05d gt25q40d gt25q16b" user_otp 1 1024
for_each "gd25lq05c gd25lq40c" user_otp 3 512
for_each "gd25q64e gd25q127c gd25lq128e" user_otp 3 1024
run user_otp gd25vq16c 1 1024
run read_only_otp gd25q128e
run user_otp gd25q256d 3 2048
run user_otp gd25q256d 3 2048 addr4=1
for_each "${PARTS:?}" unique_id
run unique_id gd25q256d addr4=1
