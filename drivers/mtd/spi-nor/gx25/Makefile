# SPDX-License-Identifier: GPL-2.0
# Included by the Makefile above, since these files are part of spi-nor.ko.

gx25-objects := giantec.o gigadevice.o identify.o probe.o params.o
gx25-objects += bus.o log.o sleep.o wait.o suspend.o wake.o
gx25-objects += status.o range.o protect.o
gx25-objects += modes.o address.o state.o
gx25-objects += access.o priority.o array.o erase.o otp.o
gx25-objects += $(if $(CONFIG_DEBUG_FS),debugfs.o)

# This code waits for a serial bus, and is often stored on the flash that it drives.
$(foreach object,$(gx25-objects),$(eval CFLAGS_gx25/$(object) += -Os))

spi-nor-$(CONFIG_MTD_SPI_NOR_GX25) += $(addprefix gx25/,$(gx25-objects))

obj-$(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST) += gx25/tests/
