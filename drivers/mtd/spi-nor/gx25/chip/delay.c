// SPDX-License-Identifier: GPL-2.0
/* Letting time pass: asleep where that is allowed and exact enough. */

#include <linux/delay.h>
#include <linux/hrtimer.h>

#include "chip.h"

/* Below this, two context switches cost more than they save. */
#define GX25_LEAST_SLEEP_US	10

bool gx25_can_sleep(void)
{
	return !oops_in_progress && !irqs_disabled();
}

void gx25_spin(u32 us)
{
	while (us) {
		u32 step = min_t(u32, us, USEC_PER_MSEC);

		udelay(step);
		us -= step;
	}
}

/* Waits for at least @us. */
void gx25_pause(u32 us)
{
	if (gx25_can_sleep() && us > GX25_LEAST_SLEEP_US &&
	    us * NSEC_PER_USEC > hrtimer_resolution)
		usleep_range(us, us + us / 8);
	else
		gx25_spin(us);
}
