// SPDX-License-Identifier: GPL-2.0
/*
 * From any state to GX25_READY. Probe, resume and the recovery from an error
 * all take the same path, so none of them assumes what it will find.
 */

#include "bus.h"
#include "status.h"
#include "wait.h"

static u32 gx25_recovery_timeout_us(const struct gx25_chip *chip)
{
	return max(gx25_timeout_us(chip, chip->op),
		   gx25_timeout_us(chip, GX25_ERASE_64K));
}

/* Returns -ENODEV if there is no answer. */
static int gx25_let_finish(struct gx25_chip *chip)
{
	u32 timeout_us = gx25_recovery_timeout_us(chip);
	int ret;

	ret = gx25_wait_idle(chip, timeout_us);
	if (ret)
		return ret;

	return gx25_finish_suspended(chip, timeout_us);
}

/* Makes a chip that gives its ID idle, and reads its status. */
int gx25_settle(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_let_finish(chip);
	if (ret == -ENODEV)
		return gx25_no_answer(chip);
	if (ret)
		return ret;

	ret = gx25_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	ret = gx25_read_status(chip);
	if (ret)
		return ret;

	if (chip->status & chip->family->bits.errors)
		return gx25_fail(chip, -EIO,
				 "the chip does not clear its error flags\n");

	gx25_mark_ready(chip);
	return 0;
}

/* SRP1 has to be clear for the other bits to change, so it goes around them. */
static int gx25_put_in_force(struct gx25_chip *chip, u32 status)
{
	bool srp1 = status & chip->family->bits.srp1;
	int ret;

	if (!srp1) {
		ret = gx25_set_srp1(chip, false);
		if (ret)
			return ret;
	}

	ret = gx25_set_status(chip, status, GX25_VOLATILE);
	if (ret)
		return ret;

	return gx25_set_srp1(chip, srp1);
}

/* Puts back what a reset, a loss of power or a failed request has changed. */
static int gx25_restore_volatile(struct gx25_chip *chip)
{
	u32 status = chip->saved_status;
	int ret;

	if (!chip->restore_pending)
		return 0;

	ret = gx25_set_address_mode(chip, status & chip->family->bits.ads);
	if (ret)
		return ret;

	if (chip->quad)
		status |= GX25_SR_QE;

	ret = gx25_put_in_force(chip, status);
	if (ret == -EPERM)
		dev_err(chip->dev, "cannot restore the volatile status: %s\n",
			gx25_refusal_reason(chip));
	else if (ret)
		return ret;

	chip->restore_pending = false;
	return 0;
}

/* Gives a settled chip the modes that we use it in. */
int gx25_set_up(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_set_up_modes(chip);
	if (!ret)
		ret = gx25_restore_volatile(chip);
	if (!ret)
		ret = gx25_set_up_addressing(chip);
	if (ret)
		gx25_mark_unknown(chip);

	return ret;
}

/* Sends nothing if the chip is known to be usable. */
int gx25_recover(struct gx25_chip *chip)
{
	int ret;

	if (gx25_is_usable(chip))
		return 0;

	gx25_mark_unknown(chip);
	if (chip->use_dc)
		gx25_limit_clock(chip, chip->family->max_hz_without_dc);

	/* After an error it is most likely just busy, and wants no command. */
	if (chip->state != GX25_ASLEEP) {
		ret = gx25_let_finish(chip);
		if (ret && ret != -ENODEV)
			return ret;
	}

	ret = gx25_find_again(chip, gx25_recovery_timeout_us(chip));
	if (ret)
		return ret;

	ret = gx25_settle(chip);
	if (ret)
		return ret;

	return gx25_set_up(chip);
}

/*
 * Begins a request that changes the chip. A status that is not as we left it
 * means that the chip has lost power, or that someone else has used it.
 */
int gx25_sync(struct gx25_chip *chip)
{
	int ret;

	if (gx25_is_usable(chip)) {
		ret = gx25_compare_status(chip, GX25_SR1 | GX25_SR2);
		if (ret)
			return ret;
	}

	return gx25_recover(chip);
}

/* Begins one that reports the status or writes it, or that A24 would mislead. */
int gx25_sync_fully(struct gx25_chip *chip)
{
	u32 known;
	int ret;

	ret = gx25_sync(chip);
	if (ret)
		return ret;

	known = chip->status;
	ret = gx25_read_status(chip);
	if (ret)
		return ret;

	if (chip->status != known) {
		gx25_mark_unknown(chip);
		ret = gx25_recover(chip);
		if (ret)
			return ret;
	}

	return gx25_clear_a24(chip);
}

/* Ends a request that has had the result @ret so far. Returns the final one. */
int gx25_finish(struct gx25_chip *chip, int ret)
{
	if (!ret)
		ret = gx25_clear_a24(chip);

	/* After a time-out, waiting again is left to the next request. */
	if (ret && ret != -ETIMEDOUT && !gx25_recover(chip))
		gx25_clear_a24(chip);

	return ret;
}
