# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_SPI_NOR_EMU) += spi-nor-emu.o

# Each object calls only those before it.

# The parts
spi-nor-emu-y := families.o protection.o relatives.o relatives-large.o
spi-nor-emu-y += relatives-protection.o sfdp.o sfdp-silicon.o parts.o
# The chip
spi-nor-emu-y += memory.o registers.o task.o power.o stats.o contents.o
spi-nor-emu-y += read.o write.o status.o modes.o commands.o
spi-nor-emu-y += wire.o decode.o state.o bootrom.o
# The controller
spi-nor-emu-y += bus.o host.o host-ideal.o host-aspeed.o host-ath79.o
spi-nor-emu-y += host-bcm-qspi.o host-intel.o host-mtk-nor.o host-npcm.o
spi-nor-emu-y += host-rpc-if.o host-sg2044.o host-wpcm-fiu.o controller.o
# The users
spi-nor-emu-y += node.o attach.o fields.o controls.o debugfs.o device.o
spi-nor-emu-y += partitions.o module.o

obj-$(CONFIG_SPI_NOR_EMU_KUNIT_TEST) += tests/
