// SPDX-License-Identifier: GPL-2.0
/*
 * From any state to a known one, and back. Probe, resume and the recovery from
 * an error all take the same path, so none of them assumes what it will find.
 */

#include "gx25.h"

/* The longest tDP. */
#define GX25_POWER_DOWN_US	20

/* What we did not start ourselves is taken for a block erase. */
static u32 gx25_patience_us(struct gx25 *gx)
{
	return max(gx25_timeout_us(gx->part, gx->last_op),
		   gx25_timeout_us(gx->part, GX25_ERASE_64K));
}

static int gx25_let_finish(struct gx25 *gx)
{
	const struct gx25_bits *bits = &gx->family->bits;
	u32 timeout_us = gx25_patience_us(gx);

	return gx25_wait_idle(gx->nor, timeout_us, bits->errors) ?:
	       gx25_finish_suspended(gx->nor, timeout_us, bits->sus, bits->errors);
}

/* Takes a chip that answers its ID to where requests can use it. */
int gx25_bring_up(struct gx25 *gx)
{
	int ret;

	ret = gx25_let_finish(gx) ?: gx25_command(gx->nor, SPINOR_OP_WRDI) ?: gx25_read_status(gx);
	if (ret == -ENODEV)
		ret = gx25_no_answer(gx);
	if (!ret && gx->status & gx->family->bits.errors)
		ret = gx25_fail(gx->nor, -EIO, "the chip does not clear its error flags\n");

	ret = ret ?: gx25_set_up_modes(gx) ?: gx25_restore_addressing(gx);
	gx->unsettled = ret;
	if (!ret)
		gx->last_op = GX25_ERASE_64K;

	return ret;
}

int gx25_recover(struct gx25 *gx)
{
	int ret;

	if (!gx->unsettled)
		return 0;

	/* After an error the chip is most likely just busy, and wants no other command. */
	ret = gx->asleep ? 0 : gx25_let_finish(gx);
	if (ret && ret != -ENODEV)
		return ret;

	return gx25_find_again(gx, gx25_patience_us(gx)) ?: gx25_bring_up(gx);
}

static int gx25_power_down(struct gx25 *gx)
{
	/* If the transfer fails there is no telling, so assume that it arrived. */
	int ret = gx25_command(gx->nor, GX25_OP_POWER_DOWN);

	gx->asleep = true;
	gx->unsettled = true;
	gx25_pause(GX25_POWER_DOWN_US);

	return ret;
}

/* A request that comes before the resume wakes the chip. */
int gx25_mtd_suspend(struct mtd_info *mtd)
{
	struct gx25 *gx = mtd_to_gx25(mtd);

	return gx25_finish(gx, gx25_begin_with_status(gx) ?: gx25_power_down(gx));
}

/* The core does this at probe and at resume for the flashes that it locks itself. */
int gx25_unlock_if_configured(struct gx25 *gx)
{
	const struct gx25_range all = { 0, gx->size };
	int ret = 0;

	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE))
		ret = gx25_unlock_range(gx, &all);

	return ret == -EPERM ? 0 : ret;
}

void gx25_mtd_resume(struct mtd_info *mtd)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	/* Power may have been lost, and firmware may have used the chip since. */
	gx25_take_turn(gx);
	gx->asleep = true;
	gx->unsettled = true;
	gx->last_op = GX25_ERASE_CHIP;

	ret = gx25_finish(gx, gx25_recover(gx) ?: gx25_unlock_if_configured(gx));
	if (ret)
		dev_err(gx->dev, "resume failed: %d; the next request will try again\n", ret);
}

static int gx25_undo_our_modes(struct gx25 *gx)
{
	int ret = gx25_restore_addressing(gx);

	if (ret || !gx->dc_is_ours)
		return ret;

	ret = gx25_change_status(gx, gx->status & ~gx->family->bits.dc, 0, false);
	/* A late request must not read with the wrong dummy clocks. */
	gx->unsettled = true;

	return ret;
}

/* Leaves the chip as a boot ROM expects it after a warm reset. */
void gx25_hand_back(struct gx25 *gx)
{
	int ret = gx25_finish(gx, gx25_begin_with_status(gx) ?: gx25_undo_our_modes(gx));

	if (ret)
		dev_err(gx->dev, "cannot restore the power-on state: %d\n", ret);
}
