#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: POINTS=number BUILDS='U-Boot...' swupdate.sh PART...
. "$GUEST/updates/ab.sh"

# pack DIRECTORY [SED-SCRIPT]: as meta-swupdate does. The page's text is for slot B.
pack() (
	cd "$1" || exit
	cp $RECIPES/sw-description $RECIPES/relock.sh .
	[ "$1" != A ] || sed -i -e 's/"b"/"a"/' -e 's/"B A"/"A B"/' sw-description
	sed -i "${2:-}" sw-description
	files='u-boot.img system.img relock.sh'
	for file in $files; do
		sum=$(sha256sum <"$file")
		sed -i "s/.swupdate_get_sha256($file)/${sum%% *}/" sw-description
	done
	openssl cms -sign -in sw-description -out sw-description.sig -signer ../cert.pem \
		-inkey ../key.pem -outform DER -nosmimecap -binary
	# shellcheck disable=SC2086 # a list of words
	printf '%s\n' sw-description sw-description.sig $files | busybox cpio -o -H newc >update.swu
)

install() {
	env --chdir="$1" sh $RECIPES/swupdate-command
}

# SWUpdate's own writes to the environment then come while the lock is open.
without_the_script() {
	ab_board "$1"
	sed -i 's/ *1$//' /etc/fw_env.config
	cp -rT B unscripted
	pack unscripted '/scripts:/,/);$/d'
	install unscripted
	lock_is_open
	fw_setenv installed B
	echo 1 >$DEVICE/gx25/boot_lock
	is_updated B
}

failure_relocks() {
	ab_board "$1"
	cp -rT B failing
	pack failing 's/mtdname = "b"/mtdname = "missing"/'
	refused "" install failing
	holds B/u-boot.img 0
	lock_is_in_force
}

make_updates
cp cert.pem /etc/swupdate.pem
echo example 1 >/etc/hwrevision
run without_the_script "$1"
run failure_relocks "$1"
run_ab_tests "$@"
