#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: shell.sh PART ERASE_64K PROBE CALLER DIRECTORY...
# The guest's side of make shell. PROBE is the driver that gets the chip, or
# "none". The host's DIRECTORYs are made readable, outer ones first, and the
# files in CALLER are linked into /tmp.
#
# The host passes these files in /run/gx25. Only the first is always there.
#
#   parameters      the emulator's
#   image, otp      the chip's memories
#   stored          its stored status registers
#   twin/           the ID, SFDP, status and faults of a chip from a report
#   results         a link to the directory that becomes /run/share
#   commands        to run in place of a prompt
#   stdout, stderr  for their output; without the second, the first takes both
#   keep            asks for the chip back, in the directory "saved". If the chip
#                   is gone, "replaced" has the array in its place, or nothing.
set -eu
. "$GUEST/chip.sh"
share=/run/gx25
# The host's root once more, without the guest's mounts on top.
host=/run/host

# link_files HOST-DIRECTORY GUEST-DIRECTORY: names that are taken stay.
link_files() {
	find "$host$1/" -mindepth 1 -maxdepth 1 -exec ln -st "$2" {} + 2>/dev/null || true
}

reveal() {
	case $1 in
	/tmp | /mnt | /run) link_files "$1" "$1" ;;
	*) [ -e "$1" ] || { mkdir -p "${1%/*}" && ln -s "$host$1" "$1"; } ;;
	esac
}

# debugfs does not give an inode number twice.
chip_identity() {
	stat -c %i $EMU/array 2>/dev/null
}

save() {
	if [ "$(chip_identity)" = "$loaded_chip" ]; then
		mkdir $share/saving &&
			cat $EMU/state >$share/saving/state &&
			cat $EMU/otp >$share/saving/otp &&
			{ [ ! -e $share/image ] || cat $EMU/array >$share/saving/array; } &&
			mv $share/saving $share/saved
	elif [ -e $EMU/array ]; then
		cat $EMU/array >$share/saving && mv $share/saving $share/replaced
	else
		: >$share/replaced
	fi
}

load_state() {
	[ "$(wc -c <$share/otp)" = "$(wc -c <$EMU/otp)" ] ||
		die "the OTP in STATE has $(wc -c <$share/otp) bytes, and this chip's has $(wc -c <$EMU/otp)"
	cat $share/otp >$EMU/otp
	cat $share/stored >$EMU/state
	echo cycle >$EMU/power
}

load_twin() {
	cat $share/twin/id >$EMU/id
	cat $share/twin/sfdp >$EMU/sfdp
	cat $share/twin/stored >$EMU/state
	echo cycle >$EMU/power
	cat $share/twin/status >$EMU/state
	cat $share/twin/faults >$EMU/faults
}

part=$1 caller=$4
modprobe spi-nor || die "spi-nor did not load; check CMDLINE"
xargs -0 modprobe spi-nor-emu <$share/parameters || die "the emulator did not load; check EMU"
[ -e $EMU ] || die "the emulator made no chip; check DTS and EMU"
loaded_chip=$(chip_identity)
[ ! -e $share/image ] || dd if=$share/image of=$EMU/array bs=64k conv=notrunc status=none
[ ! -e $share/twin ] || load_twin
[ ! -e $share/stored ] || load_state
erase_64k "$2"
case $3 in
none) ;;
spi-nor) attach ;;
*) modprobe "$3" && echo 1 >$EMU/attached ;;
esac

if [ -L $share/results ]; then
	mkdir /run/share
	busybox mount -t hostfs -o "$HOST_SHARE/results" none /run/share
fi
unset HOST_SHARE

mkdir $host
busybox mount --bind / $host
busybox mount -t tmpfs none /mnt || true
shift 4
for directory; do
	reveal "$directory" || echo "$directory is at $host$directory here."
done
link_files "$caller" /tmp

set +e
if [ -e $share/commands ]; then
	errors=stdout
	[ ! -e $share/stderr ] || errors=stderr
	bash $share/commands </dev/null >>$share/stdout 2>>$share/$errors
	status=$?
else
	echo "An emulated $part, with its controls in $EMU:"
	cat /proc/mtd
	echo "The host's files are read-only; those in $caller are linked here."
	[ ! -L $share/results ] || echo "What you write in /run/share stays on the host."
	echo "/tmp and /mnt are yours until you leave, with exit."
	PS1="$part:\\w# " setsid --wait --ctty bash --norc -i <>/dev/tty0 >&0 2>&0
	status=0
fi

# Whatever is still on its way to the chip belongs in the image.
kill -KILL -1 2>/dev/null
sync
umount --all --types ubifs,jffs2
[ ! -e $share/keep ] || save || exit
exit $status
