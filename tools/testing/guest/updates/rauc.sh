#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: POINTS=number BUILDS='U-Boot...' rauc.sh PART...
. "$GUEST/updates/ab.sh"

# Debian's "rauc install" is only a client of "rauc service".
start_bus() {
	export DBUS_SYSTEM_BUS_ADDRESS=unix:path=/run/system-bus
	dbus-daemon --config-file=/run/debian/usr/share/dbus-1/session.conf --fork \
		--address=$DBUS_SYSTEM_BUS_ADDRESS
}

# pack DIRECTORY [SED-SCRIPT]
pack() {
	sed "${2:-}" $RECIPES/manifest.raucm >"$1/manifest.raucm"
	cp $RECIPES/hook.sh "$1"
	chmod +x "$1/hook.sh"
	rm -f "$1.raucb"
	rauc bundle --cert=cert.pem --key=key.pem "$1" "$1.raucb" >bundle.log 2>&1 ||
		die "$(cat bundle.log)"
}

# install SLOT [BUNDLE]
install() {
	rauc service --mount=/run/rauc --override-boot-slot="$(other_slot "$1")" &
	service=$!
	sleep 1
	installed=0
	rauc install "${2:-$1}.raucb" || installed=$?
	kill $service
	wait $service
	return $installed
}

without_the_hooks() {
	ab_board "$1"
	cp -rT B unhooked
	pack unhooked '/^hooks=/d'
	refused "failed to run flashcp" install B unhooked
	forgive protected
	holds old-u-boot.img 0
	holds old-system.img "$(slot_offset B)"
	lock_is_in_force
}

failure_leaves_it_open() {
	ab_board "$1"
	echo worn_start=0 worn_len=4096 >$EMU/faults
	refused "failed to run flash" install B
	lock_is_open
	echo 1 >$DEVICE/gx25/boot_lock
	lock_is_in_force
}

modprobe --all loop squashfs
mkdir -p /etc/rauc /run/rauc
start_bus
make_updates
cp $RECIPES/system.conf /etc/rauc
cp cert.pem /etc/rauc/keyring.pem
run without_the_hooks "$1"
run failure_leaves_it_open "$1"
run_ab_tests "$@"
