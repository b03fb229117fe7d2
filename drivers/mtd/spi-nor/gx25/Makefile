# SPDX-License-Identifier: GPL-2.0
# Included by the Makefile above, since these files are part of spi-nor.ko.
# An object calls only those that are listed before it.

gx25-objects := parts/giantec.o parts/gigadevice.o parts/gigadevice-relatives.o
gx25-objects += parts/gigadevice-large.o parts/lookup.o parts/range.o parts/times.o

gx25-objects += chip/bus.o chip/wait.o chip/status.o chip/array.o chip/address.o
gx25-objects += chip/recover.o chip/lock.o chip/otp.o

gx25-objects += params.o

ifdef CONFIG_MTD_SPI_NOR_GX25_MANAGED_IO
gx25-objects += io/turn.o io/priority.o io/pace.o io/read.o io/write.o io/erase.o
gx25-objects += managed.o
endif

gx25-objects += access.o locking.o boot-lock.o otp.o nvmem.o stats.o sysfs.o
gx25-objects += $(if $(CONFIG_MTD_SPI_NOR_GX25_PROVISION),provision.o)
gx25-objects += $(if $(CONFIG_DEBUG_FS),trial.o debugfs.o)
gx25-objects += probe.o sfdp.o identify.o

# For compat.h, since no macro tells whether a direct mapping has this member.
ccflags-y += $(shell grep -q primary_op_tmpl $(srctree)/include/linux/spi/spi-mem.h \
		&& echo -DGX25_HAS_PRIMARY_OP_TMPL)

spi-nor-$(CONFIG_MTD_SPI_NOR_GX25) += $(addprefix gx25/,$(gx25-objects))

obj-$(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST) += gx25/tests/
