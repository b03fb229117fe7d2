# SPDX-License-Identifier: GPL-2.0
#
# "make help" prints the lines that start with "## " (targets) and "#: "
# (variables). tools/gx25/__main__.py names the function behind each target.

.DEFAULT_GOAL := help
.NOTPARALLEL:

# Too common as names to be taken from the environment.
SHELL_VARIABLES := PART PARTS IMAGE STATE DTS EMU CMDLINE SHARE REPORT
ifneq ($(filter demo shell,$(MAKECMDGOALS)),)
$(foreach name,$(SHELL_VARIABLES),$(if $(and $($(name)),$(filter environment,$(origin $(name)))),\
	$(warning gx25: $(name) in the environment is ignored; put $(name)=... after "make")))
endif
$(foreach name,$(SHELL_VARIABLES),$(eval export $(name) :=))
export ONLY :=
export CSV :=
# Where the user typed make, which -C does not change.
export GX25_CALLER := $(value PWD)

## demo                  lock a boot image and use UBIFS and JFFS2 on an emulated chip
## shell                 get a prompt in that guest, with mtd-utils
## install               add the extension to the kernel source tree KDIR
## uninstall             take it out of KDIR again
## patches               write the patch series for KVER to build/patches/
## mainline              write the small series for upstream to build/mainline/
## mainline-tree         make a git tree in build/mainline-tree/ to edit that series in
## mainline-save         write that tree's commits back to patches/mainline/
## modules               build spi-nor.ko and the emulator against the headers in KDIR
## deb                   build a DKMS package in build/
## test                  run KUnit, the user-space tests and the linters
## test-all              run every test, on each of Debian's kernels and on other CPUs
## lint                  run only the linters
## soak                  cut the power 1,000 times under each of UBIFS and JFFS2
## coverage              measure how many of the driver's lines the tests reach
## bench                 compare stock, gx25 and the chips' limits (PART, ONLY choose cases)
## clean                 delete the cached kernels and builds
COMMANDS := demo shell install uninstall patches modules deb
COMMANDS += mainline mainline-tree mainline-save
COMMANDS += test test-all lint soak coverage bench clean
.PHONY: $(COMMANDS)
$(COMMANDS):
	@tools/run $@

#: PART=gd25q256d        the chip, for demo and shell: a name, JEDEC ID or order code
#: PARTS='1m(a),-(b)'    its partitions, for shell
#: IMAGE=file            raw flash bytes that shell loads, and writes back if changed
#: STATE=file            where shell keeps the chip's locks and OTP between runs
#: DTS=file              device tree source for shell, with a flash node under &spi0
#: EMU='seed=1 dtr=1'    the emulator's parameters, for shell
#: CMDLINE='words'       more of the kernel's command line for shell, such as spi_nor.NAME=1
#: SHARE=dir             a directory that shell can write to, as /run/share
#: REPORT=file           a report of first-contact.sh --qualify, for shell to emulate that chip
#: KDIR=tree             the kernel tree to work on
#: DRIVER_ONLY=1         install the driver without its emulator, tests and manual
#: KVER=6.12             which of Debian's kernel sources to build: 7.3, 7.2, 6.12 or 6.1
#: KSRC=path             another kernel source, a tree or a tarball; only read
#: ONLY='guest/*'        run only the tests whose names match
#: CSV=file              where bench writes every measurement
#: CONFIG_SYMBOL=y       an option of gx25 for modules, y or n; see Kconfig

## help                  show this list
.PHONY: help
help:
	@echo 'Targets:'
	@sed -n 's/^## /  /p' $(MAKEFILE_LIST)
	@echo
	@echo 'Variables:'
	@sed -n 's/^#: /  /p' $(MAKEFILE_LIST)
