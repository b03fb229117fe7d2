# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What the scripts in tests/ are written with. They report in TAP.

. "$GUEST/chip.sh"

# From the emulator's table. A slow run puts all other parts in $PARTS.
PARTS=${PARTS:-$(cat /run/gx25/parts/sample)}
FAMILIES=${FAMILIES-$(cat /run/gx25/parts/families)}
export PARTS FAMILIES

cases=0

clean_up() {
	! grep -q " /tmp/mnt " /proc/mounts || umount --recursive /tmp/mnt
	[ ! -e /dev/ubi0 ] || ubidetach -d 0
	[ ! -e $EMU ] || remove_chip
}

# run FUNCTION [ARGUMENT...]: one test. Any command that fails ends it, and it
# must leave a chip behind whose datasheet was not violated.
run() {
	cases=$((cases + 1))
	(
		set -eu
		"$@"
		check_violations
	) >/tmp/case.log 2>&1
	# Inside an "if", set -e would do nothing.
	case $? in
	0) echo "ok $cases $*" ;;
	*)
		tr '\r' '\n' </tmp/case.log | tail -n 15 | sed 's/^/# /'
		echo "not ok $cases $*" ;;
	esac
	clean_up
}

# for_each "PART..." FUNCTION [ARGUMENT...]
for_each() {
	each=$1 function=$2
	shift 2
	for part in $each; do
		run "$function" "$part" "$@"
	done
}

# new_chip PART [PARAMETER...]: a probed chip. Sets $size and $block.
new_chip() {
	create_chip "$@"
	erase_64k 0
	attach
	read -r block </sys/class/mtd/mtd0/erasesize
	export block
}

# says TEXT COMMAND...: the command's output contains TEXT.
says() {
	text=$1
	shift
	output=$("$@" 2>&1) || true
	case $output in
	*"$text"*) ;;
	*) die "'$*' did not say '$text' but: $output" ;;
	esac
}

# refused TEXT COMMAND...: the command fails, and says TEXT.
refused() {
	text=$1
	shift
	if "$@" >/tmp/refused.log 2>&1; then
		die "'$*' succeeded"
	fi
	says "$text" cat /tmp/refused.log
}

# protects START LENGTH: by the chip's own account.
protects() {
	read_protected
	[ "$protected" = "$1+$2" ] || die "the chip protects $protected, not $1+$2"
}

# holds FILE OFFSET [MEMORY]: the chip has the file's bytes, read past the driver.
holds() {
	cmp -n "$(stat -c %s "$1")" -i "0:$2" "$1" "$EMU/${3:-array}"
}

# erased_file FILE BYTES
erased_file() {
	head -c "$2" /dev/zero | tr '\0' '\377' >"$1"
}
