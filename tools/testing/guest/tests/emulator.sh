#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The emulator's parameters and debugfs files, under the unpatched core.
# variants: 64k-stock
. "$GUEST/test.sh"

random_file image 5000

# reads FILE KEY VALUE
reads() {
	field "$EMU/$1" "$2"
	[ "$value" = "$3" ] || die "$2 in $1 is $value, not $3"
}

# put FILE TEXT: the shell's own echo calls every error an I/O error.
put() {
	env echo "$2" >"$EMU/$1"
}

# explained TEXT COMMAND...: the command fails, and the kernel logs TEXT.
explained() {
	reason=$1
	shift
	dmesg -C
	refused "Invalid argument" "$@"
	says "$reason" dmesg
}

bad_parameters() {
	explained "the parts are gt25q05d" create part=gd25q65e
	explained "the controllers are ideal" create controller=qspi
	explained "ideal controller only" create controller=npcm plain=1
	explained "six hexadecimal digits" create id=c840
	explained "pairs of hexadecimal digits" create sfdp=534
	explained "VENDOR,PART" create compatible=gd25lq255e
	explained "must be 1, 2 or 4" create rx_width=8
	explained "spi-nor or spidev" create driver=at25
	explained "partition 2 does not fit" create "parts=4m(a),5m(b)"
	explained "partition 1 is not SIZE" create parts=boot
	explained "partition 1 is empty" create "parts=0(a)"
	create_chip GD25Q64E
}

create() {
	modprobe spi-nor-emu part=gd25q64e "$@"
}

partitions() {
	create_chip gd25q64e "parts=64k(boot)ro,1m@1m(env),-(data)"
	attach
	says 'mtd2: 00600000 00010000 "data"' cat /proc/mtd
	says 1048576 cat /sys/class/mtd/mtd1/offset
	refused "Permission denied" flashcp image /dev/mtd0
}

memories() {
	create_chip gd25q64e
	cat image >$EMU/array
	[ "$(stat -c %s $EMU/array)" = "$size" ] || die "the file was truncated"
	attach
	cmp -n 5000 image /dev/mtd0
	refused "No space left" dd if=image of=$EMU/otp
	cmp -n 3072 image $EMU/otp
	says SFDP head -c 4 $EMU/sfdp
}

state() {
	create_chip gd25q64e
	reads part typ_erase_64k_us 250000
	put state "sr1=0x64 wp_low=1 suspended=erase_4k@0x8000"
	protects 0 4096
	reads state suspended erase_4k
	put power cycle
	protects 0 0
	reads state suspended none
	reads state wp_low 1
}

bad_writes_change_nothing() {
	create_chip gd25q64e
	cat $EMU/state $EMU/faults >before
	explained "'wip' is not a key" put state "sr1=4 wip=1"
	explained "from 0 to 255" put state "wel=1 sr1=256"
	explained "cannot be in that state" put state "sr1=4 addr4=1"
	explained "cannot be in that state" put state "sr1=4 running=erase_4k@0x800000"
	explained "takes one erase" put state "running=program@0"
	explained "from 0 to 1" put faults "no_wel=1 vanished=2"
	explained "from 0 to 1" put faults vanished
	explained "cycle or warm-reset" put power reboot
	explained "0 or 1" put attached maybe
	cat $EMU/state $EMU/faults | cmp before -
}

faults() {
	create_chip gd25q64e
	attach
	put stats clear
	put faults "no_wel=1"
	put faults "clear fail_transfer=1"
	reads faults no_wel 0
	refused "Input/output error" head -c 1 /dev/mtd0
	reads faults fail_transfer 0
	reads stats transfers 1
}

warm_reset() {
	create_chip gd25q64e
	attach
	put state sr1=0x04
	put power warm-reset
	reads state sr1 0x04
	[ -e /dev/mtd0 ] || die "the chip was not probed again"
}

controllers() {
	create_chip gd25q64e
	profiles=$(cat "${EMU%/*}/controllers")
	says aspeed echo "$profiles"
	for controller in $profiles; do
		remove_chip
		create_chip gd25q64e "controller=$controller" busy_percent=0
		attach
		flashcp image /dev/mtd0
		cmp -n 5000 image $EMU/array
		cmp -n 5000 image /dev/mtd0
		reads stats harmful 0
	done
}

calibration() {
	create_chip gd25q64e controller=aspeed
	cat image >$EMU/array
	attach
	reads stats calibrations 1
	reads stats bad_calibrations 0
}

boot_rom() {
	create_chip gd25q64e
	cat image >$EMU/array
	cmp -n 5000 image $EMU/boot/bb
	cmp -i 4000 -n 1000 image $EMU/boot/03
	put state sr3=1
	cmp -n 5000 image $EMU/boot/0b
	if cmp -s -n 5000 image $EMU/boot/bb; then
		die "a volatile DC does not disturb BBh"
	fi
	put faults low_lines=3
	says "cc cc" od -A n -t x1 -N 2 $EMU/boot/6b
	reads stats transfers 0
}

dip() {
	create_chip gd25q64e
	attach
	put state sr1=0x04
	put faults "dip=1 cut_at_command=1"
	cmp -n 16 $EMU/array /dev/mtd0
	reads stats power_cuts 1
	reads state sr1 0x00
}

other_identity() {
	create_chip gd25q32c
	dump=$(od -A n -v -t x1 -N 256 $EMU/sfdp | tr -d ' \n')
	remove_chip

	# The last byte of this ID is not log2 of the size.
	create_chip gd25q64e id=c84020 "sfdp=$dump"
	attach
	says c84020 cat /sys/class/mtd/mtd0/device/spi-nor/jedec_id
	says 4194304 cat /sys/class/mtd/mtd0/size
	says "c8 40 20" od -A n -t x1 $EMU/id
	remove_chip

	create_chip gd25q64e sfdp=none
	says "ff ff ff ff" od -A n -t x1 -N 4 $EMU/sfdp
}

named_flash() {
	create_chip gd25lq255e
	attach
	says "=gigadevice,gd25lq255e" cat /sys/class/mtd/mtd0/device/uevent
	remove_chip

	create_chip gd25lq255e compatible=gigadevice,gd25le255e
	attach
	says "=gigadevice,gd25le255e" cat /sys/class/mtd/mtd0/device/uevent
	remove_chip

	create_chip gd25lq255e compatible=none
	attach
	says "spi:spi-nor" cat /sys/class/mtd/mtd0/device/modalias
}

run bad_parameters
run partitions
run memories
run state
run bad_writes_change_nothing
run faults
run warm_reset
run controllers
run calibration
run boot_rom
run dip
run other_identity
run named_flash
