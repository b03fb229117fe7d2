#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: unshare --mount scratch-root.sh DIRECTORY KERNEL
# Makes DIRECTORY/root a throwaway copy of this system, whose only kernel is the
# unpacked packages in KERNEL, and keeps it until standard input ends.
set -eu

mount -t tmpfs none "$1"
cd "$1"
mkdir upper work root
mount -t overlay -o lowerdir=/,upperdir=upper,workdir=work none root

for directory in boot usr/lib/modules var/lib/dkms var/lib/dpkg tmp; do
	mkdir -p root/$directory
	mount -t tmpfs none root/$directory
done
mount -t proc none root/proc
mount --rbind /dev root/dev
cp -a "$2/boot" "$2/usr" root
# Through the overlay, dpkg would see the journal of an install on the host.
cp -a /var/lib/dpkg root/var/lib

echo ready
exec cat
