#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Binding, unbinding and unloading, as an administrator does them.
# variants: 64k
# slow variants: 64k-vendor
. "$GUEST/test.sh"

DRIVER=/sys/bus/spi/drivers/spi-nor
random_file image 5000

rebind() {
	new_chip "$1" tx_width=4 rx_width=4
	flashcp image /dev/mtd0
	flash_lock /dev/mtd0
	device=$(cd $DRIVER && echo spi*)
	for _ in 1 2 3 4 5 6 7 8; do
		echo "$device" >$DRIVER/unbind
		[ ! -e /dev/mtd0 ] || die "the MTD device outlived its driver"
		echo "$device" >$DRIVER/bind
	done
	rmmod spi-nor
	modprobe spi-nor
	cmp -n 5000 image /dev/mtd0
	says "status: locked" flash_lock --islocked /dev/mtd0
}

for_each "$FAMILIES" rebind
