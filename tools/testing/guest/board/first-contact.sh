#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# tools/first-contact.sh: its report, and the write test.
. "$GUEST/board/contact.sh"

filled_chip() {
	partitioned_chip "$1"
	random_file contents "$size"
	dd if=contents of=$EMU/array bs=1M conv=notrunc status=none
	echo clear >$EMU/stats
}

restored() {
	holds contents 0
	protects "$@"
	sent_none 42 44
}

report() {
	filled_chip "$1"
	flash_lock "$BOOT"
	echo clear >$EMU/stats
	contact /tmp/busybox >report
	unchanged

	sysfs=$(echo /sys/bus/spi/devices/*/spi-nor)
	for file in "$sysfs/jedec_id" "$sysfs/manufacturer" \
		/sys/kernel/debug/spi-nor/*/capabilities /sys/kernel/debug/spi-nor/*/params \
		/sys/kernel/debug/spi-nor/*/gx25; do
		contents=$(cat "$file")
		says "${contents:?}" cat report
	done
	for name in status stored_lock boot_lock stats/status_writes stats/erases; do
		says "gx25/$name: $(cat "$(attribute $name)")" cat report
	done
	checksum=$(sha256sum "$sysfs/sfdp")
	says "$checksum" cat report
	sed -n '/^# xxd/,/^# sha/{/^#/!p}' report | busybox xxd -r -p | cmp - "$sysfs/sfdp"
	grep -E "^locked range: 0x0+-0x0*$(printf %x $((boot_size - 1)))$" report

	says "status: locked" contact "$WITH_UTILS"
	unchanged
}

# revision PART LINE...
revision() {
	new_chip "$1"
	echo clear >$EMU/stats
	shift
	contact /tmp/busybox >report
	for line; do
		says "$line" cat report
	done
	unchanged
}

# As on a chip with half the unique ID, and security registers of half the size.
shapes() {
	create_chip gd25q64e
	printf 'idid1234\377\377\377\377\0\0\0\0' | dd of=$EMU/uid conv=notrunc status=none
	printf '%-256s' secret other secret other | dd of=$EMU/otp conv=notrunc status=none
	attach
	echo clear >$EMU/stats
	contact /tmp/busybox >report
	says "unique ID, in pieces of 4 bytes: #1 #2 ff 00" cat report
	says "OTP, in pieces of 256 bytes: #1 #2 #1 #2 ff ff ff ff ff ff ff ff" cat report
	! grep -e secret -e 736563 -e idid -e 69646964 report || die "it gave away the contents"
	unchanged
}

debugfs_is_left_unmounted() {
	filled_chip gd25q64e
	# shellcheck disable=SC2016 # for the inner shell
	unshare --mount sh -ec 'umount /sys/kernel/debug
		sh /run/gx25/first-contact.sh >report
		[ -z "$(ls /sys/kernel/debug)" ]'
	says "locked range: none" cat report
}

write_test() {
	filled_chip "$1"
	contact "$WITH_UTILS" --write-test "$BOOT" >report
	says "PASS: erase after write" cat report
	says "PASS: a locked partition refuses an erase" cat report
	grep -q "^opcode_[01]2 " $EMU/stats
	restored 0 0

	flash_lock "$BOOT"
	contact "$WITH_UTILS" --write-test "$BOOT"
	restored 0 "$boot_size"
}

smaller_lock_comes_back() {
	filled_chip gd25q64e
	flash_lock "$BOOT" 0 2
	contact "$WITH_UTILS" --write-test "$BOOT"
	restored 0 $((128 * KiB))
}

unlockable_partition() {
	filled_chip gd25q64e
	flash_lock "$BOOT"
	contact "$WITH_UTILS" --write-test "$UBI" >report
	says "SKIP: lock" cat report
	restored 0 "$boot_size"
}

interrupted() {
	filled_chip gd25q64e
	flash_lock "$BOOT"
	cat >interrupting/mtd_debug <<-'EOF'
		#!/bin/sh
		case $* in write*random) kill -TERM $PPID ;; esac
		exec /tmp/mtd-utils/mtd_debug "$@"
	EOF
	chmod +x interrupting/mtd_debug
	refused "PASS: data restored" \
		contact "/tmp/interrupting:$WITH_UTILS" --write-test "$BOOT"
	restored 0 "$boot_size"
}

worn_block_keeps_the_backup() {
	filled_chip gd25q256d
	echo "worn_start=0x10000 worn_len=0x10000" >$EMU/faults
	refused "FAIL: erase" contact "$WITH_UTILS" --write-test "$BOOT"
	backup=$(sed -n 's/.* are saved in //p' /tmp/refused.log)
	head -c "$boot_size" contents | cmp - "$backup"
}

wp_low_loses_no_data() {
	filled_chip gd25q64e
	echo wp_low=1 >$EMU/state
	refused "FAIL: lock restored" contact "$WITH_UTILS" --write-test "$BOOT"
	holds contents 0
	# The chip ignored the attempts to unlock, as it should, and no others.
	expect_violations status_locked
}

refusals() {
	partitioned_chip gd25q64e
	flash_erase --quiet --jffs2 "$JFFS2" 0 0
	mount -t jffs2 "${JFFS2#/dev/}" mnt
	: >mnt/mounted
	refused "is mounted" contact "$WITH_UTILS" --write-test "$JFFS2"
	umount mnt
	ubiformat --quiet --yes "$UBI"
	ubiattach -p "$UBI"
	refused "attached to UBI" contact "$WITH_UTILS" --write-test "$UBI"
	ubidetach -p "$UBI"

	flash_lock "$BOOT"
	flash_lock "$UBI" 0 4
	echo clear >$EMU/stats
	refused "reaches beyond" contact "$WITH_UTILS" --write-test "$BOOT"
	refused "needs mtd_debug" contact /tmp/busybox --write-test "$JFFS2"
	refused "not /dev/mtdN" contact "$WITH_UTILS" --write-test /dev/null
	refused "usage" contact "$WITH_UTILS" "$JFFS2"
	refused "usage" contact "$WITH_UTILS" --write-test
	unchanged
}

no_partition() {
	create_chip gd25q64e
	refused "no flash" contact /tmp/busybox
	attach
	refused "whole chip" contact "$WITH_UTILS" --write-test /dev/mtd0
	unchanged
}

SOME="gt25q40d gt25q16b gd25lq40c gd25q64e gd25q256d gd25lq255e"

for_each "$SOME" report
run revision gd25lq40c "basic table: 1.0, 9 DWORDs" "DTR: 0"
run revision gd25q256d "basic table: 1.6, 16 DWORDs" "QER: 4"
run revision gd25q127c "basic table: 1.0, 9 DWORDs" "QPI: 0"
run revision gd25q128c "basic table: 1.0, 9 DWORDs" "QPI: 1" "WPS=0"
run revision gd25le255e "QPI: 1, read clocks 42h" "QER: 1" "OTP: not present"
run revision gd25lq256h "basic table: 1.7, 20 DWORDs" "DTR: 1"
run shapes
run debugfs_is_left_unmounted
for_each "$SOME" write_test
run smaller_lock_comes_back
run unlockable_partition
run interrupted
run worn_block_keeps_the_backup
run wp_low_loses_no_data
run refusals
run no_partition
