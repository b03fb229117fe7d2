#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# A router's root: squashfs on mtdblock, inside the lock, and JFFS2 laid over it.
# variants: 64k
# matrix variants: 64k-vendor 4k
# clock: spins
. "$GUEST/test.sh"

modprobe --all mtdblock squashfs overlay

mkdir -p tree/etc mnt
echo factory >tree/etc/config
echo unwanted >tree/etc/service
random_file tree/program $((96 * KiB))
mksquashfs tree root.img -quiet -no-progress -processors 1 -mem 64M
random_file upload $((48 * KiB))

# The image takes the locked lower 128 KiB. JFFS2 needs five blocks.
router() {
	new_chip "$1" tx_width=4 rx_width=4 'parts=128k(rootfs),384k(rootfs_data)'
	flashcp root.img /dev/mtd0
	flash_lock /dev/mtd0
	flash_erase --quiet --jffs2 /dev/mtd1 0 0
}

# All is mounted inside /tmp/mnt, which is cleaned up if a test fails.
mount_root() {
	mount -t tmpfs none mnt
	mkdir mnt/rom mnt/overlay mnt/root
	mount -t squashfs -o ro /dev/mtdblock0 mnt/rom
	mount -t jffs2 /dev/mtdblock1 mnt/overlay
	mkdir -p mnt/overlay/upper mnt/overlay/work
	mount -t overlay none mnt/root \
		-o lowerdir=mnt/rom,upperdir=mnt/overlay/upper,workdir=mnt/overlay/work
}

unmount_root() {
	umount mnt/root mnt/overlay mnt/rom mnt
}

changes_survive_a_power_cycle() {
	router "$1"
	mount_root
	diff -r tree mnt/root
	echo changed >>mnt/root/etc/config
	rm mnt/root/etc/service
	# More than the partition holds, so that JFFS2 erases while squashfs reads.
	for _ in $(seq 9); do
		cp upload mnt/root/upload &
		dd if=/dev/mtdblock0 of=raw.img bs=32k iflag=direct status=none
		wait $!
		holds raw.img 0
	done
	unmount_root

	power_cycle
	mount_root
	printf 'factory\nchanged\n' | cmp - mnt/root/etc/config
	[ ! -e mnt/root/etc/service ] || die "a deleted file is back"
	cmp upload mnt/root/upload
	cmp tree/program mnt/root/program
	diff -r tree mnt/rom
	holds root.img 0
	protects 0 $((128 * KiB))
	unmount_root

	# A factory reset.
	flash_erase --quiet --jffs2 /dev/mtd1 0 0
	mount_root
	diff -r tree mnt/root
	unmount_root
}

# mtdblock reads, erases and rewrites the block around a sector.
block_device_writes() {
	router "$1"
	flashcp upload /dev/mtd1
	random_file sector 512
	cp upload expected
	dd if=sector of=expected seek=3 conv=notrunc status=none
	dd if=sector of=/dev/mtdblock1 seek=3 conv=fsync status=none
	holds expected $((128 * KiB))

	# Only managed I/O tells the writer of the lock.
	case $VARIANT in *vendor) return ;; esac
	refused "Input/output error" dd if=upload of=/dev/mtdblock0 conv=fsync
	holds root.img 0
}

for_each "gt25q16b gd25q64e gd25q256d" changes_survive_a_power_cycle
for_each "gt25q40d gd25lq40c" block_device_writes
