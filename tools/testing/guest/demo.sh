#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: demo.sh PART
# The steps of make demo. They run on any kernel that has our modules.
set -eu
. "$GUEST/chip.sh"

step() {
	printf '\n== %s\n' "$*"
}

# Progress bars rewrite their line: keep the last state of each.
show() {
	echo "# $*"
	shown=0
	"$@" >/tmp/output 2>&1 || shown=$?
	sed -e 's/\r*$//' -e 's/.*\r//' -e '/^$/d' -e 's/^/    /' /tmp/output
	return $shown
}

mount_all() {
	[ -z "$UBI" ] || show mount -t ubifs ubi0:data /tmp/ubifs
	show mount -t jffs2 "${JFFS2#/dev/}" /tmp/jffs2
}

unmount_all() {
	# shellcheck disable=SC2086 # a list of words
	show umount $mounts
	[ -z "$UBI" ] || show ubidetach -p "$UBI"
}

check_boot_image() {
	show cmp -n "$image_size" boot.img "$BOOT" || die "the boot image has changed"
	echo "The boot image is intact."
}

check_lock() {
	show flash_lock --islocked "$BOOT" || true
	grep -q 'status: locked' /tmp/output || die "the boot partition is not locked"
	read_protected
	[ "$protected" = "0+$boot_size" ] || die "the chip protects $protected"
	echo "The chip protects exactly the boot partition, $((boot_size / KiB)) KiB."
}

step "Probe an emulated $1 on a quad bus, with a boot lock"
partitioned_chip "$1" tx_width=4 rx_width=4
# The lock's size depends on the part, and the driver takes it only as it loads.
detach
rmmod spi-nor
show modprobe spi-nor "gx25_boot_lock=0,$((boot_size / KiB))k"
erase_64k $((size >= 2 * MiB))
attach
show cat /proc/mtd
show sed '/^lockable/Q' /sys/kernel/debug/spi-nor/spi*/gx25
check_lock

step "Open the lock, write a boot image, and close the lock"
image_size=$((boot_size * 3 / 4))
random_file boot.img $image_size
show flash_unlock "$BOOT"
show flashcp boot.img "$BOOT"
boot_lock=$(attribute boot_lock)
echo "# echo 1 >$boot_lock"
echo 1 >"$boot_lock"
check_lock

step "Try to erase it"
# flash_erase reports a refused block, but its exit status does not.
show flash_erase --quiet "$BOOT" 0 1 || true
grep -q 'Read-only file system' /tmp/output || die "the erase was not refused"
check_boot_image

step "Make file systems on the other partitions"
mkdir ubifs jffs2
mounts=/tmp/jffs2
if [ -n "$UBI" ]; then
	mounts="/tmp/ubifs $mounts"
	show ubiformat --quiet --yes "$UBI_LAYOUT" "$UBI"
	show ubiattach "$UBI_LAYOUT" -p "$UBI"
	show ubimkvol /dev/ubi0 --name=data --maxavsize
else
	echo "At $((size / KiB)) KiB this part is too small for UBIFS; it gets JFFS2 only."
fi
show flash_erase --quiet --jffs2 "$JFFS2" 0 0
mount_all

step "Write files"
for directory in $mounts; do
	echo "written on $1" >"$directory/note.txt"
	random_file "$directory/data.bin" $((boot_size / 2))
	sha256sum "$directory"/* >>files.sha256
	show ls -l "$directory"
done

step "Power-cycle the chip with the lock open, as if in an update"
unmount_all
show flash_unlock "$BOOT"
power_cycle
[ -z "$UBI" ] || show ubiattach "$UBI_LAYOUT" -p "$UBI"
mount_all

step "Verify the files and the lock"
show sha256sum --check files.sha256
check_lock
check_boot_image

step "Freeze the lock until power-off"
frozen=$(attribute frozen)
echo "# echo 1 >$frozen"
# The shell's own echo would not name the error.
if env echo 1 >"$frozen" 2>/tmp/output; then
	show flash_unlock "$BOOT" && die "a frozen lock was removed"
	grep -q 'Operation not permitted' /tmp/output || die "the reason is wrong"
	check_lock
	show cp /tmp/jffs2/note.txt /tmp/jffs2/copy.txt
	echo "Not even root can unlock it now, and the file systems still work."
else
	grep -q 'not supported' /tmp/output || die "$(cat /tmp/output)"
	echo "This part cannot hold its status registers."
fi
unmount_all
expect_refused_status_writes
echo "The emulator saw no harmful violation of the datasheet."

step "The demo passed on $1"
