# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Runs tools/first-contact.sh with nothing but BusyBox and two tools of mtd-utils.
. "$GUEST/test.sh"

mkdir mnt busybox mtd-utils interrupting
busybox --install -s /tmp/busybox
ln -s "$(command -v mtd_debug)" "$(command -v flash_lock)" mtd-utils
export WITH_UTILS=/tmp/mtd-utils:/tmp/busybox

# contact PATH [ARGUMENT...]
contact() {
	board_path=$1
	shift
	env -i PATH="$board_path" ${TMPDIR:+TMPDIR="$TMPDIR"} \
		/tmp/busybox/sh /run/gx25/first-contact.sh "$@"
}

# sent_none OPCODE...
sent_none() {
	for opcode; do
		! grep "^opcode_$opcode " "$EMU/stats" || die "${opcode}h was sent"
	done
}

# Every write needs one of the two write enables.
unchanged() {
	sent_none 06 50
}

# expect_violations KIND...: those were provoked on purpose. Any other still counts.
expect_violations() {
	field "$EMU/stats" harmful
	for kind; do
		value=$((value - $(awk -v key="violation_$kind" \
			'$1 == key { count = $2 } END { print count + 0 }' "$EMU/stats")))
	done
	[ "$value" = 0 ] || check_violations
	echo clear >"$EMU/stats"
}
