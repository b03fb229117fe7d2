// SPDX-License-Identifier: GPL-2.0
/* What a write does to the bits of the status registers. */

#include "emu.h"

u8 snemu_writable_bits(struct spi_nor_emu *emu, unsigned int index)
{
	u8 bits = emu->model->writable[index];

	if (index == 1 && snemu_variant(emu, SPI_NOR_EMU_LB_PER_REGISTER))
		bits |= SNEMU_SR2_LB3_0;
	if (index == 1 && snemu_variant(emu, SPI_NOR_EMU_NO_SRP1))
		bits &= ~emu->model->family.srp1;

	return bits;
}

/* Whether @sr, the registers in force or their copies, has SRP1 and SRP0. */
bool snemu_srp_both(struct spi_nor_emu *emu, const u8 *sr)
{
	return sr[0] & SNEMU_SR1_SRP0 && sr[1] & emu->model->family.srp1;
}

static bool snemu_locked_for_ever(struct spi_nor_emu *emu)
{
	return snemu_variant(emu, SPI_NOR_EMU_SRP_PERMANENT) &&
	       snemu_srp_both(emu, emu->nv_sr);
}

bool snemu_status_is_held(struct spi_nor_emu *emu)
{
	if (snemu_variant(emu, SPI_NOR_EMU_NO_LOCK_DOWN))
		return snemu_locked_for_ever(emu);

	return emu->sr[1] & emu->model->family.srp1;
}

/* What power-on does to the stored SRP1, before the registers are loaded. */
void snemu_end_hold(struct spi_nor_emu *emu)
{
	if (!snemu_variant(emu, SPI_NOR_EMU_NO_LOCK_DOWN) &&
	    !snemu_locked_for_ever(emu))
		emu->nv_sr[1] &= ~emu->model->family.srp1;
}

/* The bits that a write cannot clear. */
static u8 snemu_sticky_bits(struct spi_nor_emu *emu, unsigned int index)
{
	u8 bits = 0;

	if (index == 0 && snemu_variant(emu, SPI_NOR_EMU_TB_OTP))
		bits |= SNEMU_SR1_TB_32M;
	if (index == 1 && snemu_has(emu, SNEMU_F_OTP))
		bits |= SNEMU_SR2_LB3_0;
	if (index == emu->model->qe_register && emu->modes.qpi)
		bits |= emu->model->qe;

	return bits;
}

static u8 snemu_written(struct spi_nor_emu *emu, unsigned int index, u8 old, u8 value)
{
	return (value | (old & snemu_sticky_bits(emu, index))) & snemu_writable_bits(emu, index);
}

void snemu_write_volatile(struct spi_nor_emu *emu, unsigned int index, u8 value)
{
	u8 written = snemu_written(emu, index, emu->sr[index], value);
	u8 ignored = 0;

	if (index == emu->model->qe_register && snemu_variant(emu, SPI_NOR_EMU_QE_NONVOLATILE))
		ignored |= emu->model->qe;

	if (index == 1 && snemu_variant(emu, SPI_NOR_EMU_SRP1_NONVOLATILE))
		ignored |= emu->model->family.srp1;

	if (index == 1 && snemu_has(emu, SNEMU_F_OTP)) {
		if (snemu_variant(emu, SPI_NOR_EMU_LB_NONVOLATILE))
			ignored |= SNEMU_SR2_LB3_0 & ~emu->sr[1];
		if (snemu_variant(emu, SPI_NOR_EMU_LB_HIDDEN))
			written &= value | ~SNEMU_SR2_LB3_0;
	}

	emu->sr[index] = (written & ~ignored) | (emu->sr[index] & ignored);
}

/* Ends a non-volatile write, @percent of the way through it. */
void snemu_commit_status(struct spi_nor_emu *emu, const struct snemu_task *task, u32 percent)
{
	unsigned int i;

	for (i = task->range.start; i < snemu_range_end(task->range); i++) {
		u8 changes = emu->nv_sr[i] ^ snemu_written(emu, i, emu->nv_sr[i], task->data[i]);

		emu->nv_sr[i] ^= changes & snemu_some_bits(emu, percent);
		emu->sr[i] = snemu_written(emu, i, emu->sr[i], emu->nv_sr[i]);
	}

	if (snemu_variant(emu, SPI_NOR_EMU_STORE_RELOADS))
		for (i = 0; i < ARRAY_SIZE(emu->sr); i++)
			emu->sr[i] = snemu_written(emu, i, emu->sr[i], emu->nv_sr[i]);
}
