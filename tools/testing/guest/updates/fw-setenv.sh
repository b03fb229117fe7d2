#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# fw_setenv beside a boot lock, with its own locking and without.
. "$GUEST/updates/board.sh"

LOCK_SIZE=$MiB
echo count=0 >defaults
cp $RECIPES/fw_env.config $RECIPES/fw_env.yaml .
sed 's/ *1$//' fw_env.config >locking.config

# small_board CONFIG [PARAMETER]: unlike GD25Q64E, GT25Q16B can lock the 64 KiB at its
# top, so here fw_setenv could take the chip's one range.
small_board() {
	bare_board gt25q16b '256k(u-boot),384k(a),384k(b),896k(data),64k(env),64k(env2)'
	cp "$1" /etc/fw_env.config
	shift
	start_linux "$@"
}

write_both_copies() {
	for count in 1 2; do
		fw_setenv -f defaults count $count
		says count=$count fw_printenv count
	done
}

locks_unasked() {
	small_board locking.config
	write_both_copies
	read_protected
	[ "$protected" != 0+0 ] || die "nothing is locked, so the other tests show nothing"
}

locks_nothing() {
	small_board "$1"
	write_both_copies
	protects 0 0
	nothing_was_stored
}

while_closed() {
	small_board "$1" gx25_boot_lock=0,1m
	write_both_copies
	lock_is_in_force
	nothing_was_stored
}

while_open() {
	small_board "$1" gx25_boot_lock=0,1m
	flash_unlock /dev/mtd0
	protects 0 0
	write_both_copies
	protects 0 0
	echo 1 >$DEVICE/gx25/boot_lock
	lock_is_in_force
	nothing_was_stored
}

run locks_unasked
for_each "fw_env.config fw_env.yaml" locks_nothing
for_each "fw_env.config fw_env.yaml locking.config" while_closed
for_each "fw_env.config fw_env.yaml locking.config" while_open
