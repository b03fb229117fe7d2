// SPDX-License-Identifier: GPL-2.0
/*
 * When to poll. A real chip may take a fraction or a multiple of the typical
 * time, so that time only says when polling gets dense. From then on the gap
 * between polls is a small share of the time so far, which bounds both the
 * number of polls and the time lost after the chip is done.
 */

#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/sched.h>

#include "io.h"

#define GX25_PACE_ONE		4096
#define GX25_PACE_START		(GX25_PACE_ONE * 3 / 8)
/* No program is slower than this, and one stall must not slow the next ones. */
#define GX25_PACE_MAX		(8 * GX25_PACE_ONE)
/* The most that is added to a gap, so that short operations get few polls. */
#define GX25_EXTRA_GAP_US	32
/* A sleep that ends later still has waited for other tasks: leave them the CPU. */
#define GX25_MAX_WAKEUP_NS	(100 * NSEC_PER_USEC)

void gx25_init_pace(struct gx25_io *io)
{
	io->program_pace[0] = GX25_PACE_START;
	io->program_pace[1] = GX25_PACE_START;
}

u32 gx25_gap_to_next_poll(const struct gx25_paced_wait *paced)
{
	u32 now = paced->wait.elapsed_us;
	u32 extra;

	if (now < paced->dense_from_us)
		return min(paced->stride_us, paced->dense_from_us - now);

	extra = min((now - paced->dense_from_us) / 2, now / 64);
	return 1 + now / 128 + min_t(u32, extra, GX25_EXTRA_GAP_US);
}

static void gx25_learn_wakeup(struct gx25_io *io, ktime_t due)
{
	s64 late_ns = ktime_to_ns(ktime_sub(ktime_get(), due));
	u32 sample = clamp_t(s64, late_ns, 0, GX25_MAX_WAKEUP_NS);

	io->wakeup_ns = (7 * io->wakeup_ns + sample) / 8;
}

/* Sets the timer early by as much as this CPU takes to wake up. */
static void gx25_sleep(struct gx25_request *request, u32 us, bool until_wanted)
{
	struct gx25_io *io = request->io;
	u64 ns = (u64)us * NSEC_PER_USEC;
	DEFINE_WAIT(wait);
	bool expired;
	ktime_t due;

	if (ns > io->wakeup_ns)
		ns -= io->wakeup_ns;
	due = ktime_add_ns(ktime_get(), ns);

	/* wait_event_hrtimeout() would add the task's timer slack. */
	if (until_wanted) {
		prepare_to_wait(&io->turn_changed, &wait, TASK_UNINTERRUPTIBLE);
		expired = !gx25_turn_is_wanted(request, true) &&
			  !schedule_hrtimeout(&due, HRTIMER_MODE_ABS);
		finish_wait(&io->turn_changed, &wait);
	} else {
		set_current_state(TASK_UNINTERRUPTIBLE);
		expired = !schedule_hrtimeout(&due, HRTIMER_MODE_ABS);
	}

	if (expired)
		gx25_learn_wakeup(io, due);
}

static bool gx25_sleep_ends_too_late(const struct gx25_paced_wait *paced, u32 us)
{
	u32 wakeup_us = paced->request->io->wakeup_ns / NSEC_PER_USEC;

	/* A timer that waits for the next tick would miss many programs. */
	if (hrtimer_resolution / NSEC_PER_USEC > paced->typical_us / 8)
		return true;

	/* Oversleeping matters only to a short operation. */
	return us <= wakeup_us && wakeup_us > paced->wait.elapsed_us / 16;
}

/**
 * gx25_pause_between_polls() - let the time between two polls pass
 * @paced: the wait
 * @us: for how long
 * @until_wanted: end early if a request could use a suspend
 */
void gx25_pause_between_polls(struct gx25_paced_wait *paced, u32 us, bool until_wanted)
{
	if (gx25_sleep_ends_too_late(paced, us)) {
		cond_resched();
		gx25_spin(us);
	} else {
		gx25_sleep(paced->request, us, until_wanted);
	}

	gx25_note_pause(&paced->wait);
}

static int gx25_paced_pause(struct gx25_wait *wait)
{
	struct gx25_paced_wait *paced = container_of(wait, typeof(*paced), wait);

	paced->seen_busy_us = wait->elapsed_us;
	gx25_pause_between_polls(paced, gx25_gap_to_next_poll(paced), false);

	return 0;
}

static void gx25_init_paced_wait(struct gx25_paced_wait *paced,
				 struct gx25_request *request, u32 addr)
{
	struct gx25_chip *chip = request->io->chip;

	gx25_init_wait(&paced->wait, chip, addr);
	paced->wait.pause = gx25_paced_pause;
	paced->request = request;
	paced->typical_us = chip->times[chip->op].typ_us;
	paced->seen_busy_us = 0;
}

/*
 * A program is too short to poll throughout, so learn when this chip finishes.
 * The pace creeps up, and falls back at once when it was too late. It settles
 * where few programs have ended before the first timed poll.
 */
static void gx25_learn_pace(const struct gx25_paced_wait *paced, u32 *pace)
{
	u32 seen = paced->seen_busy_us * GX25_PACE_ONE / paced->typical_us;
	unsigned int polls = paced->wait.polls;

	seen = min_t(u32, seen, GX25_PACE_MAX);

	/* The first poll is at once. If one more found it busy, all is well. */
	if (polls == 1)
		*pace -= *pace / 8;
	else if (polls > 2 && seen > *pace)
		*pace += (seen - *pace) / 16;
}

/* Returns 0 if the chip carried out the program that has just been sent. */
int gx25_wait_for_program(struct gx25_request *request, u32 addr, u32 len)
{
	struct gx25_io *io = request->io;
	u32 *pace = &io->program_pace[len == GX25_PAGE_SIZE ? 1 : 0];
	struct gx25_paced_wait paced;
	u32 first_us;
	int ret;

	gx25_init_paced_wait(&paced, request, addr);
	first_us = min_t(u32, io->chip->family->first_byte_us, paced.typical_us);
	paced.typical_us = first_us + (paced.typical_us - first_us) * (len - 1) /
				      (GX25_PAGE_SIZE - 1);
	paced.dense_from_us = paced.typical_us * *pace / GX25_PACE_ONE;
	paced.stride_us = paced.dense_from_us;

	ret = gx25_poll_while_busy(&paced.wait);
	if (ret)
		return ret;

	gx25_learn_pace(&paced, pace);
	return gx25_check_executed(&paced.wait);
}

void gx25_plan_erase_wait(struct gx25_paced_wait *paced,
			  struct gx25_request *request, u32 addr)
{
	gx25_init_paced_wait(paced, request, addr);
	paced->stride_us = paced->typical_us / 16;
	paced->dense_from_us = 6 * paced->stride_us;
}

/* Returns 0 if the chip carried out the erase that has just been sent. */
int gx25_wait_for_erase(struct gx25_request *request, u32 addr)
{
	struct gx25_paced_wait paced;
	int ret;

	gx25_plan_erase_wait(&paced, request, addr);
	ret = gx25_poll_while_busy(&paced.wait);
	if (ret)
		return ret;

	return gx25_check_executed(&paced.wait);
}
