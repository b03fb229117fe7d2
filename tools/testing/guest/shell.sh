#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: shell.sh PART
# The guest's side of make shell. In /run/gx25, "image" is loaded and "saved"
# written if there is an image, and "commands" are run in place of a prompt.
set -eu
. "$GUEST/chip.sh"
share=/run/gx25

create_chip "$1" tx_width=4 rx_width=4
[ ! -e $share/image ] || dd if=$share/image of=$EMU/array bs=64k conv=notrunc status=none
erase_64k $((size >= 2 * MiB))
attach
busybox mount -t tmpfs none /mnt || true

set +e
if [ -e $share/commands ]; then
	bash $share/commands </dev/null
	status=$?
else
	echo "An emulated $1 is /dev/mtd0; its controls are in $EMU."
	echo "The host's files are read-only; /tmp and /mnt are yours. Leave with exit."
	PS1="$1:\\w# " setsid --wait --ctty bash --norc -i <>/dev/tty0 >&0 2>&0
	status=0
fi

# Whatever is still on its way to the chip belongs in the image.
kill -KILL -1 2>/dev/null
sync
umount --all --types ubifs,jffs2
if [ -e $share/image ]; then
	cat $EMU/array >$share/saving && mv $share/saving $share/saved || exit
fi
exit $status
