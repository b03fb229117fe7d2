// SPDX-License-Identifier: GPL-2.0
/*
 * JFFS2 and UBI have threads that erase ahead of need. Since we sleep while the
 * chip is busy, such a thread would get a turn after each of a user's small
 * writes, and each write would wait for a whole erase. So it waits for a break.
 */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/sched.h>

#include "gx25.h"

/* So that constant writing to one partition cannot stop the erases on another. */
#define GX25_GIVE_WAY_JIFFIES	HZ

/* A workqueue may be acting for a user, as in writeback. */
bool gx25_in_background(void)
{
	return (current->flags & (PF_KTHREAD | PF_WQ_WORKER)) == PF_KTHREAD;
}

/* Called before an erase takes its turn. */
void gx25_give_way(struct gx25 *gx)
{
	/* A writer may have stopped to wait for this very erase, so a break is short. */
	u32 break_us = gx->family->times[GX25_ERASE_4K].typ_us / 16;
	unsigned long deadline = jiffies + GX25_GIVE_WAY_JIFFIES;

	while (gx25_in_background() && gx25_can_sleep() && READ_ONCE(gx->foreground_active) &&
	       time_before(jiffies, deadline)) {
		/* Losing a race here only lets the erase in early. */
		if (!mutex_is_locked(&gx->request))
			WRITE_ONCE(gx->foreground_active, false);
		usleep_range(break_us, break_us + break_us / 8);
	}
}
