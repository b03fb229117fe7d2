// SPDX-License-Identifier: GPL-2.0
/* Letting time pass: asleep where that is allowed and exact enough, else spinning. */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "gx25.h"

/* Below this, two context switches cost more than they save. */
#define GX25_LEAST_PAUSE_US	10

bool gx25_can_sleep(void)
{
	return !oops_in_progress && !irqs_disabled();
}

static void gx25_spin(u32 us)
{
	while (us) {
		u32 step = min_t(u32, us, USEC_PER_MSEC);

		udelay(step);
		us -= step;
	}
}

/* Waits for at least @us. */
void gx25_pause(unsigned int us)
{
	if (gx25_can_sleep() && us > GX25_LEAST_PAUSE_US && us * NSEC_PER_USEC > hrtimer_resolution)
		usleep_range(us, us + us / 8);
	else
		gx25_spin(us);
}

/**
 * gx25_doze() - let the time between two polls pass. A new reader may end it early.
 * @gx: the chip
 * @us: for how long
 * @tolerance_us: how late the timer may be. Without high-resolution timers a
 *	sleep lasts until the next tick, which is many page programs away.
 * @unless_readers: do not sleep if a reader is waiting already
 */
void gx25_doze(struct gx25 *gx, u32 us, u32 tolerance_us, bool unless_readers)
{
	ktime_t timeout = (u64)us * NSEC_PER_USEC;
	DEFINE_WAIT(wait);

	if (!gx25_can_sleep()) {
		gx25_spin(us);
	} else if (hrtimer_resolution / NSEC_PER_USEC > tolerance_us) {
		cond_resched();
		gx25_spin(us);
	} else {
		/* wait_event_hrtimeout() would add the task's timer slack. */
		prepare_to_wait(&gx->turn, &wait, TASK_UNINTERRUPTIBLE);
		if (!unless_readers || !gx25_readers_wait(gx))
			schedule_hrtimeout(&timeout, HRTIMER_MODE_REL);
		finish_wait(&gx->turn, &wait);
	}
}
