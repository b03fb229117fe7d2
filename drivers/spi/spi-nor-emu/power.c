// SPDX-License-Identifier: GPL-2.0
/* Losing power and getting it back. */

#include <linux/export.h>
#include <linux/string.h>

#include "emu.h"

/* All that is volatile returns to its default. */
void snemu_reset(struct spi_nor_emu *emu)
{
	memcpy(emu->sr, emu->nv_sr, sizeof(emu->sr));
	emu->modes = (struct snemu_modes){
		.addr4 = snemu_has(emu, SNEMU_F_ADDR4) && emu->nv_sr[2] & SPI_NOR_EMU_SR3_ADP,
		.wrap_len = 8,
		.qpi_dummy = 2,
	};
}

void snemu_power_off(struct spi_nor_emu *emu, ktime_t now)
{
	snemu_abandon_tasks(emu, now);
	snemu_reset(emu);
	emu->powered = false;
}

void snemu_power_on(struct spi_nor_emu *emu)
{
	if (emu->powered)
		return;

	if (!(emu->nv_sr[0] & SNEMU_SR1_SRP0 && snemu_variant(emu, SPI_NOR_EMU_SRP_PERMANENT)))
		emu->nv_sr[1] &= ~emu->model->srp1;

	snemu_reset(emu);
	emu->powered = true;
}

void spi_nor_emu_power_off(struct spi_nor_emu *emu)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	snemu_power_off(emu, ktime_get());
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_power_off);

void spi_nor_emu_power_on(struct spi_nor_emu *emu)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	snemu_power_on(emu);
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_power_on);

void spi_nor_emu_power_cycle(struct spi_nor_emu *emu)
{
	spi_nor_emu_power_off(emu);
	spi_nor_emu_power_on(emu);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_power_cycle);
