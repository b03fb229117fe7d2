# SPDX-License-Identifier: GPL-2.0

## patches               write the patch series for KVER to build/patches/
## modules               build spi-nor.ko and the emulator against the headers in KDIR
## deb                   build a DKMS package in build/
## test-all              run every test, on both kernels and on other CPUs
.PHONY: patches modules deb test-all
patches modules deb test-all:
	@tools/run $@
