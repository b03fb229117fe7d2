// SPDX-License-Identifier: GPL-2.0
/*
 * JFFS2 and UBI have threads that erase ahead of need. Since we sleep while the
 * chip is busy, such a thread would get a turn after each of a user's small
 * writes, and each write would wait for a whole erase. So it waits for a break.
 */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/sched.h>

#include "io.h"

/* So that writing to one partition cannot stop the erases on another. */
#define GX25_GIVE_WAY_JIFFIES	HZ

/* A workqueue may be acting for a user, as in writeback. */
static bool gx25_in_background(void)
{
	return (current->flags & (PF_KTHREAD | PF_WQ_WORKER)) == PF_KTHREAD;
}

/* Called by each write and erase. */
void gx25_note_writer(struct gx25_io *io)
{
	if (!gx25_in_background())
		WRITE_ONCE(io->foreground_active, true);
}

/* Called before an erase takes its turn. */
void gx25_give_way(struct gx25_io *io)
{
	/* A writer may be waiting for this very erase, so a break is short. */
	u32 break_us = io->chip->times[GX25_ERASE_4K].typ_us / 16;
	unsigned long deadline = jiffies + GX25_GIVE_WAY_JIFFIES;

	if (!gx25_in_background())
		return;

	while (READ_ONCE(io->foreground_active) &&
	       time_before(jiffies, deadline)) {
		/* Losing a race here only lets the erase in early. */
		if (gx25_is_idle(io))
			WRITE_ONCE(io->foreground_active, false);
		usleep_range(break_us, break_us + break_us / 8);
	}
}
