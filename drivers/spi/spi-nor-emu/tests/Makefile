# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_SPI_NOR_EMU_KUNIT_TEST) += spi-nor-emu-kunit.o

spi-nor-emu-kunit-y := fixture.o host.o sheets.o
spi-nor-emu-kunit-y += identity-test.o read-test.o write-test.o status-test.o otp-test.o
spi-nor-emu-kunit-y += address-test.o timing-test.o faults-test.o library-test.o
spi-nor-emu-kunit-y += variants-test.o hold-test.o board-test.o controller-test.o
spi-nor-emu-kunit-y += relatives-test.o large-test.o

# No macro tells whether a direct mapping has this member.
ccflags-y += $(shell grep -q primary_op_tmpl $(srctree)/include/linux/spi/spi-mem.h \
		&& echo -DSNEMUT_PRIMARY_OP_TMPL)
