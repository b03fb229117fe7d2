// SPDX-License-Identifier: GPL-2.0
/* Suspending a block erase, so that other requests need not wait for its end. */

#include "../chip/bus.h"
#include "../chip/status.h"
#include "io.h"

/**
 * struct gx25_erase_wait - a wait for an erase that may be suspended
 * @paced: the wait itself
 * @suspend_from_us: how long the erase has to have run before the next suspend
 * @suspend_sent: so WIP=0 may mean that it is suspended
 */
struct gx25_erase_wait {
	struct gx25_paced_wait paced;
	u32 suspend_from_us;
	bool suspend_sent;
};

static int gx25_pause_or_suspend(struct gx25_wait *wait)
{
	struct gx25_erase_wait *erase =
		container_of(wait, typeof(*erase), paced.wait);
	u32 gap = gx25_gap_to_next_poll(&erase->paced);
	int ret;

	if (wait->elapsed_us < erase->suspend_from_us) {
		gap = min(gap, erase->suspend_from_us - wait->elapsed_us);
		gx25_doze(&erase->paced, gap, false);
		return 0;
	}

	if (!gx25_turn_is_wanted(erase->paced.request, true)) {
		gx25_doze(&erase->paced, gap, true);
		return 0;
	}

	erase->suspend_sent = true;
	erase->suspend_from_us = wait->elapsed_us + GX25_ERASE_SLICE_US;
	ret = gx25_command(wait->chip, GX25_OP_SUSPEND);
	gx25_pause(wait->chip->suspend_us);

	return ret;
}

/* Asks twice, or one garbled byte would pass it off as a finished erase. */
static int gx25_erase_is_suspended(struct gx25_chip *chip, bool *suspended)
{
	int ret;

	ret = gx25_is_suspended(chip, GX25_SR_SUS, suspended);
	if (ret || *suspended)
		return ret;

	return gx25_is_suspended(chip, GX25_SR_SUS, suspended);
}

/* Gives the others a turn each, and resumes the erase. */
static int gx25_lend_chip(struct gx25_erase_wait *erase)
{
	struct gx25_wait *wait = &erase->paced.wait;
	struct gx25_chip *chip = wait->chip;
	u32 since_us = gx25_now_us(), lent_us;
	enum gx25_op op = chip->op;
	int ret;

	gx25_mark_suspended(chip);
	gx25_pass_turn(erase->paced.request, true);

	if (chip->state != GX25_ERASE_SUSPENDED)
		return gx25_fail(chip, -EIO,
				 "the chip failed while the erase at 0x%06x was suspended\n",
				 wait->addr);

	/* After a dip there is nothing to resume, which would look like done. */
	ret = gx25_compare_status(chip, GX25_SR2);
	if (ret)
		return ret;
	if (!gx25_is_usable(chip))
		return gx25_lost_status(chip);

	lent_us = gx25_now_us() - since_us;
	wait->elapsed_us = since_us - wait->start_us;
	wait->start_us += lent_us;
	/* However much the others want, the erase gets a third of the time. */
	erase->suspend_from_us = wait->elapsed_us +
				 max_t(u32, GX25_ERASE_SLICE_US, lent_us / 2);

	gx25_mark_resumed(chip, op);
	return gx25_send_resume(chip);
}

/* As gx25_wait_for_erase(), for a block erase: nothing else can be suspended. */
int gx25_wait_with_suspends(struct gx25_request *request, u32 addr)
{
	struct gx25_erase_wait erase = { .suspend_from_us = GX25_ERASE_SLICE_US };
	struct gx25_wait *wait = &erase.paced.wait;
	bool suspended = false;
	int ret;

	gx25_plan_erase_wait(&erase.paced, request, addr);
	wait->pause = gx25_pause_or_suspend;

	for (;;) {
		ret = gx25_poll_while_busy(wait);
		if (!ret && erase.suspend_sent)
			ret = gx25_erase_is_suspended(wait->chip, &suspended);
		if (ret)
			return ret;
		if (!suspended)
			return gx25_conclude(wait);

		ret = gx25_lend_chip(&erase);
		if (ret) {
			/* Recovery does not leave the erase suspended. */
			gx25_mark_unknown(wait->chip);
			return ret;
		}
	}
}
