#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: shell.sh PART ERASE_64K PARTITIONS CALLER DIRECTORY...
# The guest's side of make shell. The host's DIRECTORYs are made readable,
# outer ones first, and the files in CALLER are linked into /tmp.
#
# In /run/gx25, "commands" are run in place of a prompt. If there is an "image",
# it is loaded, and the same chip is written to "saved". If that chip is gone,
# "replaced" has the one in its place, or nothing.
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
		cat $EMU/array >$share/saving && mv $share/saving $share/saved
	elif [ -e $EMU/array ]; then
		cat $EMU/array >$share/saving && mv $share/saving $share/replaced
	else
		: >$share/replaced
	fi
}

part=$1 caller=$4
create_chip "$part" tx_width=4 rx_width=4 ${3:+"parts=$3"}
loaded_chip=$(chip_identity)
[ ! -e $share/image ] || dd if=$share/image of=$EMU/array bs=64k conv=notrunc status=none
erase_64k "$2"
attach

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
	bash $share/commands </dev/null
	status=$?
else
	echo "An emulated $part, with its controls in $EMU:"
	cat /proc/mtd
	echo "The host's files are read-only; those in $caller are linked here."
	echo "/tmp and /mnt are yours until you leave, with exit."
	PS1="$part:\\w# " setsid --wait --ctty bash --norc -i <>/dev/tty0 >&0 2>&0
	status=0
fi

# Whatever is still on its way to the chip belongs in the image.
kill -KILL -1 2>/dev/null
sync
umount --all --types ubifs,jffs2
[ ! -e $share/image ] || save || exit
exit $status
