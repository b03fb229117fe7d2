# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# flashrom on spidev: a second opinion on the emulator, without our driver.

. "$GUEST/test.sh"

modprobe spidev

# What flashrom's name for the part has in it. Most names cover several parts.
flashrom_stem() {
	case $1 in
	gd25q127c | gd25q128[eh]) echo GD25Q127C ;;
	gd25q128c) echo GD25Q128C ;;
	gd25lq255e | gd25le255e) echo GD25LQ255E ;;
	gd25le*) flashrom_stem "gd25lq${1#gd25le}" ;;
	*) echo "${1%?}" | tr '[:lower:]' '[:upper:]' ;;
	esac
}

spi() {
	flashrom -p "linux_spi:dev=$(echo /dev/spidev*),spispeed=20000" \
		${flashrom_name:+--chip "$flashrom_name"} "$@"
}

# spidev_chip PART: sets $flashrom_name, to nothing if flashrom lacks the part.
spidev_chip() {
	create_chip "$1" driver=spidev busy_percent=0
	echo 1 >$EMU/attached

	flashrom_name=
	stem=$(flashrom_stem "$1")
	spi >probe || true
	flashrom_name=$(sed -n 's/^Found GigaDevice flash chip "\(.*\)" .*/\1/p' probe |
		grep -m1 "$stem") || true
}

flashrom_knows() {
	[ -e /tmp/known ] || flashrom --list-supported >/tmp/known
	grep -q "$(flashrom_stem "$1")" /tmp/known
}

# Prints "START,LENGTH" for each range that flashrom can protect.
listed_ranges() {
	spi --wp-list | sed -n 's/.*start=\(0x[0-9a-f]*\) length=\(0x[0-9a-f]*\).*/\1,\2/p'
}

# protect_range START,LENGTH
protect_range() {
	spi --wp-range="$1"
	protects $((${1%,*})) $((${1#*,}))
}
