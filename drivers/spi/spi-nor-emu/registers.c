// SPDX-License-Identifier: GPL-2.0
/* The bits of the status registers: what they mean, and what a write does to them. */

#include "emu.h"

/* The bits of SR2 that lock the security registers. */
static u8 snemu_lock_bits(struct spi_nor_emu *emu)
{
	const struct spi_nor_emu_otp *otp = &emu->otp_layout;

	if (!otp->count || !snemu_has(emu, SNEMU_F_SR2))
		return 0;

	return (BIT(otp->count / otp->lock_count) - 1) << otp->lock_shift;
}

u8 snemu_writable_bits(struct spi_nor_emu *emu, unsigned int index)
{
	u8 bits = emu->model->writable[index];

	if (index == 1)
		bits |= snemu_lock_bits(emu);
	if (index == 1 && snemu_variant(emu, SPI_NOR_EMU_NO_SRP1))
		bits &= ~emu->model->family.srp1;

	return bits;
}

struct spi_nor_emu_range snemu_protected_range(struct spi_nor_emu *emu)
{
	if (!(emu->sr[2] & emu->model->family.wps) && !emu->config_wps)
		return snemu_table_range(emu->part, emu->config.variants, emu->sr);

	if (emu->modes.blocks_unlocked)
		return (struct spi_nor_emu_range){};

	return (struct spi_nor_emu_range){ 0, emu->part->pub.size };
}

/* @sr is the registers in force, or their stored copies. */
unsigned int snemu_dc_value(struct spi_nor_emu *emu, const u8 *sr)
{
	const struct spi_nor_emu_family *family = &emu->model->family;

	if (!family->dc)
		return 0;

	return (sr[family->dc_register] & family->dc) >> __ffs(family->dc);
}

/* The dummy clocks that DC adds to a fast read whose address is on @addr_lines. */
unsigned int snemu_dc_clocks(struct spi_nor_emu *emu, const u8 *sr, u8 addr_lines)
{
	unsigned int dc = snemu_dc_value(emu, sr);

	if (addr_lines == 4)
		return emu->model->dc_quad[dc];
	if (dc && snemu_variant(emu, SPI_NOR_EMU_DC_EVERY_READ))
		return BITS_PER_BYTE / addr_lines;
	if (addr_lines == 2)
		return emu->model->dc_dual[dc];

	return 0;
}

/* Whether @sr has SRP1 and SRP0. */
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

	return emu->sr[1] & emu->model->family.srp1 || emu->config_srp1;
}

/* What power-on does to the stored SRP1, before the registers are loaded. */
void snemu_end_hold(struct spi_nor_emu *emu)
{
	emu->config_srp1 = false;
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
	if (index == 1)
		bits |= snemu_lock_bits(emu);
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

	if (index == 1) {
		if (snemu_variant(emu, SPI_NOR_EMU_LB_NONVOLATILE))
			ignored |= snemu_lock_bits(emu) & ~emu->sr[1];
		if (snemu_variant(emu, SPI_NOR_EMU_LB_HIDDEN))
			written &= value | ~snemu_lock_bits(emu);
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
