// SPDX-License-Identifier: GPL-2.0
/*
 * Software reset. It aborts an erase and drops protection that a boot loader
 * set on purpose, so it is a last resort, and what it drops is put back.
 */

#include "bus.h"
#include "status.h"

/* The longest tRST, which is that after an erase. */
#define GX25_RESET_US	12000

/* Has the next recovery put @status in force, unless an earlier one is due. */
void gx25_plan_restore(struct gx25_chip *chip, u32 status)
{
	lockdep_assert_held(&chip->lock);

	if (!chip->restore_pending)
		chip->saved_status = status;
	chip->restore_pending = true;
}

bool gx25_can_reset(struct gx25_chip *chip)
{
	const struct spi_mem_op enable = GX25_OPCODE_OP(SPINOR_OP_SRSTEN, 1);
	const struct spi_mem_op reset = GX25_OPCODE_OP(SPINOR_OP_SRST, 1);

	return gx25_supports(chip, &enable) && gx25_supports(chip, &reset);
}

/* The caller has to set the chip up again, even if this fails. */
int gx25_reset(struct gx25_chip *chip)
{
	u32 status;
	int ret;

	ret = gx25_read_twice(chip, GX25_SR1 | GX25_SR2, &status);
	if (ret)
		return ret;

	gx25_plan_restore(chip, status);
	if (chip->use_dc)
		gx25_limit_clock(chip, chip->family->max_hz_without_dc);

	ret = gx25_command(chip, SPINOR_OP_SRSTEN);
	if (ret)
		return ret;

	/* A transfer that fails may still have arrived. */
	ret = gx25_command(chip, SPINOR_OP_SRST);
	gx25_pause(GX25_RESET_US);

	return ret;
}
