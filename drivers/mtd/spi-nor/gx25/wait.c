// SPDX-License-Identifier: GPL-2.0
/*
 * Waiting for a busy chip. A real one may take a fraction or a multiple of the
 * typical time, so that time only says when polling gets dense. From then on
 * the gap between polls is a small share of the time so far, which bounds both
 * the number of polls and the time lost after the chip is done.
 */

#include <linux/math64.h>

#include "gx25.h"

/* On top of twice the maximum time: other chips with our IDs may be slower. */
#define GX25_TIMEOUT_MARGIN_US	100000
/* A wait that nobody has asked for is logged after this long. */
#define GX25_LONG_WAIT_US	1000000
/* How often PE and EE are looked at, since a failure may hold WIP. */
#define GX25_POLLS_PER_CHECK	8
/* An erase runs for this long between suspends. It is above every part's tRS. */
#define GX25_ERASE_SLICE_US	400
/* The most that is added to a gap, so that short operations are not polled too often. */
#define GX25_EXTRA_GAP_US	32
/* No part's slowest program is beyond this, and one stall must not slow the next ones. */
#define GX25_PACE_MAX		(8 * GX25_PACE_ONE)

/**
 * struct gx25_waiter - a wait for one operation
 * @gx: the chip
 * @start: when it began, moved on by the time that it has spent suspended
 * @elapsed: how long it had run at the last poll. All times are in us.
 * @seen_busy: how long it had run when it was last seen busy
 * @typical: its typical time
 * @pace: for a program, the one of the chip's paces that applies
 * @dense_from: when polling gets dense
 * @stride: the gap between polls before that
 * @suspend_from: when it may be suspended next, or U32_MAX for never
 * @suspend_sent: so WIP=0 may mean that it is suspended
 * @polls: how many have found it busy
 */
struct gx25_waiter {
	struct gx25 *gx;
	u32 start;
	u32 elapsed;
	u32 seen_busy;
	u32 typical;
	u32 *pace;
	u32 dense_from;
	u32 stride;
	u32 suspend_from;
	bool suspend_sent;
	unsigned int polls;
};

static const struct gx25_time *gx25_time_of(const struct gx25_part *part, enum gx25_op op)
{
	return op == GX25_ERASE_CHIP ? &part->chip_erase : &part->family->times[op];
}

u32 gx25_timeout_us(const struct gx25_part *part, enum gx25_op op)
{
	return 2 * gx25_time_of(part, op)->max_us + GX25_TIMEOUT_MARGIN_US;
}

static int gx25_timed_out(struct spi_nor *nor, u32 timeout_us)
{
	return gx25_fail(nor, -ETIMEDOUT, "the chip is still busy after %u ms\n",
			 timeout_us / 1000);
}

/* Returns SR1, or -ENODEV if nothing drives the bus. FFh is a valid SR1, but not SR2 too. */
static int gx25_poll(struct spi_nor *nor)
{
	int sr = gx25_read_byte(nor, SPINOR_OP_RDSR);

	if (sr != 0xff)
		return sr;

	sr = gx25_read_byte(nor, GX25_OP_RDSR2);
	if (sr < 0)
		return sr;

	return sr == 0xff ? -ENODEV : 0xff;
}

/* Returns which of @errors are flagged. */
static int gx25_read_errors(struct spi_nor *nor, u32 errors)
{
	int sr3 = errors ? gx25_read_byte(nor, GX25_OP_RDSR3) : 0;

	if (sr3 < 0)
		return sr3;

	/* A chip that has no SR3 leaves the bus floating. */
	return sr3 == 0xff ? 0 : (sr3 << 16) & errors;
}

/**
 * gx25_wait_idle() - wait for an operation that we know nothing about
 * @nor: the chip, which need not have been identified
 * @timeout_us: for how long
 * @errors: status bits that may flag its failure. They are cleared.
 *
 * Return: 0, -ENODEV if there is no answer, or another negative error.
 */
int gx25_wait_idle(struct spi_nor *nor, u32 timeout_us, u32 errors)
{
	u32 waited = 0, step;
	int sr1, ret;

	for (;; waited += step) {
		sr1 = gx25_poll(nor);
		ret = sr1 < 0 ? sr1 : gx25_read_errors(nor, errors);
		if (ret > 0)
			ret = gx25_command(nor, GX25_OP_CLEAR_ERRORS);
		if (ret || !(sr1 & GX25_SR_WIP))
			return ret;
		if (waited > timeout_us)
			return gx25_timed_out(nor, timeout_us);

		step = clamp_t(u32, waited / 4, 50, USEC_PER_SEC / 4);
		if (waited < GX25_LONG_WAIT_US && waited + step >= GX25_LONG_WAIT_US)
			dev_info(nor->dev, "waiting up to %u ms for the busy chip\n",
				 timeout_us / 1000);

		gx25_pause(step);
	}
}

/* It wraps, but only after eight times the longest time-out. */
static u32 gx25_now_us(void)
{
	return div_u64(ktime_get_ns(), NSEC_PER_USEC);
}

static void gx25_plan_wait(struct gx25_waiter *w, u32 len)
{
	struct gx25 *gx = w->gx;
	u32 typ_us = gx25_time_of(gx->part, gx->last_op)->typ_us;
	u32 first_us = gx->family->first_byte_us;

	if (gx->last_op == GX25_PROGRAM) {
		w->typical = first_us + (typ_us - first_us) * (len - 1) / (GX25_PAGE_SIZE - 1);
		w->pace = &gx->program_pace[len == GX25_PAGE_SIZE];
		w->dense_from = w->typical * *w->pace / GX25_PACE_ONE;
		w->stride = w->dense_from;
	} else {
		w->typical = typ_us;
		w->stride = typ_us / 16;
		w->dense_from = 6 * w->stride;
	}
}

/*
 * A program is too short to poll throughout, so learn when this chip finishes.
 * The pace creeps up, and falls back at once when it was too late. It settles
 * where few programs have ended before the first timed poll.
 */
static void gx25_learn_pace(struct gx25_waiter *w)
{
	u32 seen = min_t(u32, w->seen_busy * GX25_PACE_ONE / w->typical, GX25_PACE_MAX);
	u32 *pace = w->pace;

	/* The first poll is at once. If just one more found it busy, the pace is right. */
	if (w->polls == 1)
		*pace -= *pace / 8;
	else if (w->polls > 2 && seen > *pace)
		*pace += (seen - *pace) / 16;
}

static u32 gx25_gap_to_next_poll(const struct gx25_waiter *w)
{
	u32 now = w->elapsed;

	if (now < w->dense_from)
		return min(w->stride, w->dense_from - now);

	return 1 + now / 128 +
	       min_t(u32, min((now - w->dense_from) / 2, now / 64), GX25_EXTRA_GAP_US);
}

static void gx25_sleep_to_next_poll(struct gx25_waiter *w)
{
	bool may_suspend = w->elapsed >= w->suspend_from;
	u32 gap = gx25_gap_to_next_poll(w);

	if (!may_suspend)
		gap = min(gap, w->suspend_from - w->elapsed);

	gx25_doze(w->gx, gap, w->typical / 8, may_suspend);

	/* A clock that counts ticks stands still while interrupts are off. */
	w->elapsed = max(gx25_now_us() - w->start, gx25_can_sleep() ? 0 : w->elapsed + gap);
}

static int gx25_check_errors(struct gx25 *gx, u32 addr)
{
	int ret = gx25_read_errors(gx->nor, gx->family->bits.errors);

	if (ret <= 0)
		return ret;

	return gx25_fail(gx->nor, -EIO, "the chip reports a failed %s at 0x%06x\n",
			 ret & GX25_SR_PE ? "program" : "erase", addr);
}

/* Returns 1 if the erase was suspended and is running again, or 0 if it is over. */
static int gx25_after_suspend(struct gx25_waiter *w)
{
	u32 since = gx25_now_us();
	int ret = gx25_read_in_suspend(w->gx);
	u32 paused = gx25_now_us() - since;

	w->elapsed = since - w->start;
	w->start += paused;
	/* However much is read, the erase gets a third of the time. */
	w->suspend_from = w->elapsed + max_t(u32, GX25_ERASE_SLICE_US, paused / 2);

	return ret;
}

static int gx25_while_busy(struct gx25_waiter *w, u32 addr)
{
	struct gx25 *gx = w->gx;
	int ret;

	w->seen_busy = w->elapsed;
	if (++w->polls % GX25_POLLS_PER_CHECK == 0) {
		ret = gx25_check_errors(gx, addr);
		if (ret)
			return ret;
	}

	if (w->elapsed < w->suspend_from || !gx25_readers_wait(gx)) {
		gx25_sleep_to_next_poll(w);
		return 0;
	}

	w->suspend_sent = true;
	w->suspend_from = w->elapsed + GX25_ERASE_SLICE_US;
	return gx25_suspend_erase(gx);
}

/* Returns SR1 as it is when the operation has ended. */
static int gx25_wait_for_end(struct gx25_waiter *w, u32 addr)
{
	u32 timeout_us = gx25_timeout_us(w->gx->part, w->gx->last_op);
	int sr1, ret;

	for (;;) {
		/* The time is from before the poll, so being preempted is no time-out. */
		bool late = w->elapsed > timeout_us;

		sr1 = gx25_poll(w->gx->nor);
		if (sr1 < 0)
			return sr1 == -ENODEV ? gx25_no_answer(w->gx) : sr1;

		if (sr1 & GX25_SR_WIP) {
			ret = late ? 0 : gx25_while_busy(w, addr);
		} else {
			ret = w->suspend_sent ? gx25_after_suspend(w) : 0;
			if (!ret)
				return sr1;
		}
		if (ret < 0)
			return ret;
		if (late)
			return gx25_timed_out(w->gx->nor, timeout_us);
	}
}

static int gx25_wait_for(struct gx25 *gx, u32 addr, u32 len, u32 suspend_from)
{
	struct gx25_waiter w = { .gx = gx, .start = gx25_now_us(), .suspend_from = suspend_from };
	int sr1, ret;

	gx25_plan_wait(&w, len);

	sr1 = gx25_wait_for_end(&w, addr);
	ret = sr1 < 0 ? sr1 : gx25_check_errors(gx, addr);
	if (ret)
		return ret;

	if (w.pace)
		gx25_learn_pace(&w);

	/* Only a command that was carried out clears WEL. A status write is read back. */
	gx->unsettled = sr1 & GX25_SR_WEL;
	if (gx->unsettled && gx->last_op != GX25_WRITE_STATUS)
		return gx25_fail(gx->nor, -EIO, "the chip ignored a command for 0x%06x\n", addr);

	return 0;
}

/**
 * gx25_wait() - see the operation through that has just been started
 * @gx: the chip
 * @addr: where it acts, for messages
 * @len: for a program, how many bytes
 *
 * Return: 0 if the chip carried it out, or a negative error.
 */
int gx25_wait(struct gx25 *gx, u32 addr, u32 len)
{
	return gx25_wait_for(gx, addr, len, U32_MAX);
}

/* The same for a block erase of the array, which is all that can be suspended. */
int gx25_wait_for_block(struct gx25 *gx, u32 addr)
{
	bool suspend = IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND);

	return gx25_wait_for(gx, addr, 0, suspend ? GX25_ERASE_SLICE_US : U32_MAX);
}
