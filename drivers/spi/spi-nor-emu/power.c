// SPDX-License-Identifier: GPL-2.0
/* Losing power and getting it back, and what happens as time passes. */

#include <linux/export.h>
#include <linux/string.h>

#include "emu.h"

/* GT25Q16B 6.2, and the same figure in its sibling. */
#define SNEMU_TPUW_US	5000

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
	emu->in_dip = false;
}

void snemu_power_on(struct spi_nor_emu *emu, ktime_t now)
{
	if (emu->powered)
		return;

	snemu_end_hold(emu);
	snemu_reset(emu);
	emu->powered = true;
	emu->in_dip = false;
	if (snemu_variant(emu, SPI_NOR_EMU_POWER_UP_DELAY))
		emu->no_write_until = snemu_deadline(now, SNEMU_TPUW_US);
}

/* An injected power cut or supply dip strikes. */
void snemu_cut_power(struct spi_nor_emu *emu, ktime_t now)
{
	emu->stats.power_cuts++;
	snemu_power_off(emu, now);
	emu->in_dip = emu->faults.dip;
	emu->dip_ends = ktime_add_us(now, emu->faults.dip_us);
}

static void snemu_finish_running(struct spi_nor_emu *emu)
{
	struct snemu_task *task = &emu->running;
	bool wel_stays = emu->faults.wel_stays && task->op != SPI_NOR_EMU_OP_WRITE_STATUS;

	snemu_task_end(emu, task, task->reach);
	emu->modes.wel_lingers = emu->modes.wel && snemu_variant(emu, SPI_NOR_EMU_WEL_LATE);
	emu->modes.wel = wel_stays;

	if (task->reach < 100)
		snemu_cut_power(emu, task->ends);
}

/* Ends the running operation and a supply dip, if their time has come. */
void snemu_advance(struct spi_nor_emu *emu, ktime_t now)
{
	if (emu->running.op && !emu->faults.stuck_op && !ktime_before(now, emu->running.ends))
		snemu_finish_running(emu);

	if (emu->in_dip && !ktime_before(now, emu->dip_ends))
		snemu_power_on(emu, emu->dip_ends);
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
	snemu_power_on(emu, ktime_get());
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_power_on);

void spi_nor_emu_power_cycle(struct spi_nor_emu *emu)
{
	spi_nor_emu_power_off(emu);
	spi_nor_emu_power_on(emu);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_power_cycle);
