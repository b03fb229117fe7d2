# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_SPI_NOR_EMU) += spi-nor-emu.o

# The datasheets
spi-nor-emu-y := parts.o families.o protection.o sfdp.o commands.o
# The chip
spi-nor-emu-y += decode.o read.o write.o status.o modes.o task.o memory.o power.o
# The bus
spi-nor-emu-y += wire.o bus.o controller.o
# The users
spi-nor-emu-y += device.o state.o stats.o module.o partitions.o
spi-nor-emu-y += debugfs.o controls.o fields.o

obj-$(CONFIG_SPI_NOR_EMU_KUNIT_TEST) += tests/
