# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# The tests that any A/B updater must pass. Its script defines two functions:
#   pack SLOT     makes an update for that slot from the images in the directory SLOT
#   install SLOT  installs it, while the other slot is running
. "$GUEST/updates/board.sh"

other_slot() {
	echo "$1" | tr AB BA
}

slot_offset() {
	case $1 in
	A) echo $((512 * KiB)) ;;
	B) echo $(((512 + 1792) * KiB)) ;;
	esac
}

make_updates() {
	openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key.pem -out cert.pem \
		-addext keyUsage=digitalSignature,keyCertSign \
		-addext extendedKeyUsage=emailProtection 2>/dev/null
	for slot in A B; do
		mkdir $slot
		random_file $slot/u-boot.img $((80 * KiB))
		random_file $slot/system.img $((144 * KiB))
		pack $slot
	done
}

# ab_board PART: slot A is running, and both slots hold old-system.img.
ab_board() {
	new_board "$1"
	random_file old-system.img $((160 * KiB))
	preload old-system.img "$(slot_offset A)"
	preload old-system.img "$(slot_offset B)"
}

# update SLOT
update() {
	install "$1" && fw_setenv installed "$1"
}

# is_updated SLOT: now, and as the next boot sees it.
is_updated() {
	holds "$1/u-boot.img" 0
	holds "$1/system.img" "$(slot_offset "$1")"
	lock_is_in_force
	restart reboot
	[ "$active" = "$1" ] || die "U-Boot selects slot $active, not $1"
	says "installed=$1" fw_printenv installed
	lock_is_in_force
}

# both_slots PART BUILD [locking]: with that word, fw_setenv unlocks and locks.
both_slots() {
	U_BOOT=$2
	ab_board "$1"
	[ -z "${3:-}" ] || sed -i 's/ *1$//' /etc/fw_env.config
	running=old-system.img
	for target in B A; do
		count_stored_writes
		update $target
		nothing_was_stored
		is_updated $target
		holds $running "$(slot_offset "$(other_slot $target)")"
		running=$target/system.img
	done
}

# operations: sets $value to the number of programs and erases since the last count.
operations() {
	value=$(awk '/^op_(program|erase)/ { sum += $2 } END { print sum }' $EMU/stats)
}

# interrupt SLOT FAULT=N: the update meets that fault, and the board starts again.
interrupt() {
	stop_linux power-cut
	preload snapshot 0
	boot
	echo "$2" >$EMU/faults
	update "$1" >interrupted.log 2>&1 || true
	field $EMU/faults "${2%=*}"
	[ "$value" = 0 ] || die "the update ended before $2"

	case $2 in
	vanish*)
		! lock_is_open || found_open=yes
		restart reset ;;
	*)
		restart power-cut ;;
	esac
	lock_is_in_force
	holds "$running" "$(slot_offset "$(other_slot "$1")")"
	[ "$active" != "$1" ] || holds "$1/system.img" "$(slot_offset "$1")"
}

# sample SLOT FAULT TOTAL: one point in each of $POINTS equal parts of the update.
sample() {
	chosen=$(awk -v points="$POINTS" -v total="$3" -v seed="$(slot_offset "$1")" 'BEGIN {
		srand(seed + total)
		for (i = 0; i < points; i++)
			print 1 + int((i + rand()) * total / points)
	}')
	for point in $chosen; do
		echo "slot $1, $2=$point"
		interrupt "$1" "$2=$point"
		update "$1" >repeated.log 2>&1 || die "$2=$point: $(cat repeated.log)"
		is_updated "$1"
	done
}

# interruptions PART BUILD
interruptions() {
	U_BOOT=$2
	ab_board "$1"
	running=old-system.img found_open=no
	for target in B A; do
		head -c $((8 * MiB)) $EMU/array >snapshot
		count_stored_writes
		update $target
		operations
		ops=$value
		field $EMU/stats transfers
		commands=$value
		is_updated $target

		sample $target vanish_at_command "$commands"
		sample $target cut_in_op "$ops"
		running=$target/system.img
	done
	[ $found_open = yes ] || die "no reset came while the lock was open"
}

# run_ab_tests PART...
run_ab_tests() {
	for_each "$*" both_slots unlock-all locking
	for build in $BUILDS; do
		for_each "$*" both_slots "$build"
		[ "$POINTS" = 0 ] || for_each "$*" interruptions "$build"
	done
}
