// SPDX-License-Identifier: GPL-2.0
/*
 * Letting operations end that we know nothing about. The chip need not have
 * been identified.
 */

#include "bus.h"
#include "status.h"
#include "wait.h"

/* A wait that nobody has asked for is logged after this long. */
#define GX25_LONG_WAIT_US	USEC_PER_SEC
/* On another maker's chip the flags mean other things, so let an erase end. */
#define GX25_STRANGER_RESET_US	(4 * USEC_PER_SEC)
/* A program can be suspended within a suspended erase. */
#define GX25_MOST_SUSPENDED	2

/* Sets @stuck if the flags are still there afterwards. */
static int gx25_clear_errors(struct gx25_chip *chip, bool *stuck)
{
	u32 errors;
	int ret;

	*stuck = false;
	ret = gx25_read_errors(chip, &errors);
	if (ret || !errors)
		return ret;

	ret = gx25_command(chip, GX25_OP_CLEAR_ERRORS);
	if (ret)
		return ret;

	ret = gx25_read_errors(chip, &errors);
	*stuck = errors;

	return ret;
}

/* Returns -ENODEV if there is no answer. Error flags are cleared. */
int gx25_wait_idle(struct gx25_chip *chip, u32 timeout_us)
{
	bool stuck, may_reset = gx25_can_reset(chip);
	u32 waited, step;
	u8 sr1;
	int ret;

	for (waited = 0;; waited += step) {
		ret = gx25_poll(chip, &sr1);
		if (ret)
			return ret;

		ret = gx25_clear_errors(chip, &stuck);
		if (ret || !(sr1 & GX25_SR_WIP))
			return ret;
		if (waited > timeout_us)
			return gx25_timed_out(chip, timeout_us);

		/* GD25Q256D may ignore 30h under the WIP that an error holds. */
		if (stuck && may_reset &&
		    (chip->part || waited > GX25_STRANGER_RESET_US)) {
			may_reset = false;
			ret = gx25_reset(chip);
			if (ret)
				return ret;
		}

		step = clamp_t(u32, waited / 4, 50, USEC_PER_SEC / 4);
		if (waited < GX25_LONG_WAIT_US &&
		    waited + step >= GX25_LONG_WAIT_US)
			dev_info(chip->dev,
				 "waiting up to %u ms for the busy chip\n",
				 timeout_us / 1000);

		gx25_pause(step);
	}
}

/* Lets suspended operations run on. A reset would leave them half done. */
int gx25_finish_suspended(struct gx25_chip *chip, u32 timeout_us)
{
	u32 sus = GX25_SR_SUS | GX25_SR_SUS2;
	bool suspended;
	int i, ret;

	if (chip->family)
		sus = chip->family->bits.sus;

	for (i = 0; i < GX25_MOST_SUSPENDED; i++) {
		ret = gx25_is_suspended(chip, sus, &suspended);
		if (ret || !suspended)
			return ret;

		ret = gx25_send_resume(chip);
		if (ret)
			return ret;

		ret = gx25_wait_idle(chip, timeout_us);
		if (ret)
			return ret;
	}

	return 0;
}
