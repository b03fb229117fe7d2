// SPDX-License-Identifier: GPL-2.0
/*
 * JFFS2 and UBI have threads that erase ahead of need. Since we sleep while the
 * chip is busy, such a thread would get a turn after each of a user's small
 * writes, and each write would wait for a whole erase. So these erases wait for
 * a break in the users' writes and erases. They do not wait for reads.
 */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/sched.h>

#include "io.h"

/* So that writing to one partition cannot stop the erases on another. */
#define GX25_BREAK_TIMEOUT	HZ

static void gx25_wait_for_break(struct gx25_io *io)
{
	/* A writer may be waiting for this very erase, so a short break will do. */
	u32 break_us = io->chip->times[GX25_ERASE_4K].typ_us / 16;
	unsigned long deadline = jiffies + GX25_BREAK_TIMEOUT;

	while (READ_ONCE(io->user_active) && time_before(jiffies, deadline)) {
		/* Losing a race here only lets the erase in early. */
		if (!gx25_user_is_queued(io))
			WRITE_ONCE(io->user_active, false);
		usleep_range(break_us, break_us + break_us / 8);
	}
}

/* As gx25_take_turn(), for a write or an erase. */
void gx25_take_turn_to_change(struct gx25_request *request)
{
	/* A workqueue may be acting for a user, as in writeback. */
	request->by_user = (current->flags & (PF_KTHREAD | PF_WQ_WORKER)) != PF_KTHREAD;

	if (request->by_user)
		WRITE_ONCE(request->io->user_active, true);
	else if (request->kind == GX25_ERASE)
		gx25_wait_for_break(request->io);

	gx25_take_turn(request);
}
