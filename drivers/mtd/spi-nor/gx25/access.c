// SPDX-License-Identifier: GPL-2.0
/*
 * Whose turn it is. Requests run one at a time, from gx25_begin() to
 * gx25_end(). The exception is a read of the array that does not overlap the
 * write or erase in progress: it gets in between two commands.
 */

#include "gx25.h"

void gx25_take_turn(struct gx25 *gx)
{
	mutex_lock(&gx->request);
	mutex_lock(&gx->nor->lock);
}

/*
 * Must be paired with gx25_end(), even if it fails. A status that is not as we
 * left it means that the chip has lost power, or that someone else has used it.
 */
int gx25_begin(struct gx25 *gx)
{
	gx25_take_turn(gx);

	return (gx->unsettled ? 0 : gx25_check_status(gx)) ?: gx25_recover(gx);
}

/* For a request that reports the status or writes it, or that A24 would mislead. */
int gx25_begin_with_status(struct gx25 *gx)
{
	return gx25_begin(gx) ?: gx25_read_status(gx) ?: gx25_clear_a24(gx);
}

static void gx25_set_changing(struct gx25 *gx, u32 start, u32 end)
{
	WRITE_ONCE(gx->changing.start, start);
	WRITE_ONCE(gx->changing.end, end);
}

/* Begins a write or an erase. */
int gx25_begin_change(struct gx25 *gx, u32 addr, u32 len)
{
	int ret = gx25_begin(gx);

	gx25_set_changing(gx, addr, addr + len);
	if (!gx25_in_background())
		WRITE_ONCE(gx->foreground_active, true);

	return ret ?: gx25_check_writable(gx, &gx->changing);
}

/* gx25_end() for a request that has made sure itself that the chip is still there. */
int gx25_finish(struct gx25 *gx, int ret)
{
	ret = ret ?: gx25_clear_a24(gx);

	/* Leave the chip idle. After a time-out, waiting again is left to the next request. */
	if (ret && ret != -ETIMEDOUT && !gx25_recover(gx))
		gx25_clear_a24(gx);

	gx25_set_changing(gx, 0, 0);
	mutex_unlock(&gx->nor->lock);
	mutex_unlock(&gx->request);

	return ret;
}

/* Ends a request that has had the result @ret so far, and returns the final one. */
int gx25_end(struct gx25 *gx, int ret)
{
	/* A chip that has gone and reads as 00h looks like one that has done its job. */
	return gx25_finish(gx, ret ?: gx25_check_present(gx));
}

/* Exact under nor->lock, and otherwise a hint. */
static bool gx25_is_changing(struct gx25 *gx, u32 addr, u32 len)
{
	return addr < READ_ONCE(gx->changing.end) && READ_ONCE(gx->changing.start) < addr + len;
}

/*
 * Reads at the next gap if it can. Otherwise, or if the chip turns out to need
 * bringing up again, the read is a request like any other.
 */
int gx25_read_in_turn(struct gx25 *gx, u32 addr, u32 len, u8 *buf)
{
	bool served = false;
	int ret;

	if (!gx25_is_changing(gx, addr, len)) {
		atomic_inc(&gx->readers_arrived);
		wake_up(&gx->turn);

		mutex_lock(&gx->nor->lock);
		served = !gx->unsettled && !gx25_is_changing(gx, addr, len);
		if (served) {
			ret = gx25_read_array(gx, addr, len, buf);
			ret = gx25_clear_a24(gx) ?: ret;
			/* If that has failed, try once more: a boot ROM depends on it. */
			gx25_clear_a24(gx);
			served = !gx->unsettled;
		}
		atomic_inc(&gx->readers_served);
		mutex_unlock(&gx->nor->lock);
		wake_up(&gx->turn);
	}
	if (served)
		return ret;

	return gx25_finish(gx, gx25_begin(gx) ?: gx25_read_array(gx, addr, len, buf));
}

bool gx25_readers_wait(struct gx25 *gx)
{
	return atomic_read(&gx->readers_arrived) != atomic_read(&gx->readers_served) &&
	       gx25_can_sleep();
}

/*
 * Called between commands. A mutex alone is not fair, so this waits for as
 * many reads as have arrived by now: no fewer, and no more.
 */
int gx25_serve_readers(struct gx25 *gx)
{
	u32 arrived = atomic_read(&gx->readers_arrived);

	if (!gx25_readers_wait(gx))
		return 0;

	mutex_unlock(&gx->nor->lock);
	wait_event(gx->turn, (s32)(atomic_read(&gx->readers_served) - arrived) >= 0);
	mutex_lock(&gx->nor->lock);

	/* A reader found that the chip had gone, perhaps with our work half done. */
	return gx->unsettled ? -EIO : 0;
}
