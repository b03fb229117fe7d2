#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: gcov.sh COMMAND...
# Runs a command, then copies the coverage counters to /run/gx25/gcov/.
set -e
"$@"
mkdir /run/gx25/gcov
# debugfs gives these files no size, so cp would make them empty.
find /sys/kernel/debug/gcov -path '*/spi-nor/gx25/*.gcda' ! -path '*/gx25/tests/*' |
while read -r file; do
	copy=/run/gx25/gcov/${file##*/spi-nor/gx25/}
	mkdir -p "${copy%/*}"
	cat "$file" >"$copy"
done
