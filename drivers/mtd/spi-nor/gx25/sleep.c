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
 * gx25_sleep_until() - wait for a point in time
 * @deadline: that point
 * @tolerance_ns: how late the timer may be. Without high-resolution timers a
 *	sleep lasts until the next tick, which is many page programs away.
 * @or_a_reader_of: if not NULL, a reader of this chip may end the wait early
 */
void gx25_sleep_until(ktime_t deadline, u64 tolerance_ns, struct gx25 *or_a_reader_of)
{
	struct gx25 *gx = or_a_reader_of;
	DEFINE_WAIT(wait);

	if (!gx25_can_sleep() || hrtimer_resolution > tolerance_ns) {
		if (gx25_can_sleep())
			cond_resched();
		gx25_spin(clamp_t(s64, ktime_us_delta(deadline, ktime_get()) + 1, 0, U32_MAX));
		return;
	}

	if (!gx) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&deadline, HRTIMER_MODE_ABS);
		return;
	}

	/* wait_event_hrtimeout() would add the task's timer slack. */
	prepare_to_wait(&gx->turn, &wait, TASK_UNINTERRUPTIBLE);
	if (!gx25_readers_wait(gx))
		schedule_hrtimeout(&deadline, HRTIMER_MODE_ABS);
	finish_wait(&gx->turn, &wait);
}
