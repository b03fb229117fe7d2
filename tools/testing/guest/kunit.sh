#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: [SUITES=glob] kunit.sh MODULE...
# Loading a test module runs its suites, which report on the console.
set -e
[ -z "${SUITES:-}" ] || modprobe kunit-filter suites="$SUITES"
modprobe spi-nor
for module; do
	modprobe "$module"
	modprobe -r "$module"
done
