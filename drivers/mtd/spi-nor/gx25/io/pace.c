// SPDX-License-Identifier: GPL-2.0
/*
 * Sleeping between polls. A page program takes about 500 us, so every poll and
 * every late wake-up costs a few percent of it. Two things are therefore learnt:
 * how long this chip takes for a page, and how late this CPU wakes up.
 */

#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/sched.h>

#include "io.h"

/* A sleep that ends later than this was delayed by other tasks, not by the CPU. */
#define GX25_MAX_WAKEUP_NS	(100 * NSEC_PER_USEC)
#define GX25_LEAST_PROGRAM_GAP_US	4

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

/* Whether a sleep of @us would end so late that the operation is slowed down. */
static bool gx25_would_oversleep(const struct gx25_paced_wait *paced, u32 us)
{
	const struct gx25_chip *chip = paced->wait.chip;
	u32 wakeup_us = paced->request->io->wakeup_ns / NSEC_PER_USEC;
	u32 elapsed_us = paced->wait.elapsed_us;

	/* Without high-resolution timers, a sleep lasts until the next tick. */
	if (hrtimer_resolution / NSEC_PER_USEC >
	    max(chip->times[chip->op].typ_us, elapsed_us) / 8)
		return true;

	return us <= wakeup_us && wakeup_us > elapsed_us / 16;
}

/**
 * gx25_pause_between_polls() - wait until the next poll is due
 * @paced: the wait
 * @gap_us: from the start of the last poll, which may have used it all up
 * @until_wanted: end early if another request wants the erase to be suspended
 */
void gx25_pause_between_polls(struct gx25_paced_wait *paced, u32 gap_us,
			      bool until_wanted)
{
	const struct gx25_wait *wait = &paced->wait;
	u32 poll_us = gx25_now_us() - wait->start_us - wait->elapsed_us;
	u32 us = gap_us - min(gap_us, poll_us);

	if (us && !gx25_would_oversleep(paced, us)) {
		gx25_sleep(paced->request, us, until_wanted);
	} else {
		cond_resched();
		gx25_spin(us);
	}
}

void gx25_init_paced_wait(struct gx25_paced_wait *paced,
			  struct gx25_request *request, u32 addr)
{
	gx25_init_wait(&paced->wait, request->io->chip, addr);
	paced->request = request;
}

/* Sleeps until the program is nearly done, and then polls at growing gaps. */
static int gx25_pause_in_program(struct gx25_wait *wait)
{
	struct gx25_paced_wait *paced = container_of(wait, typeof(*paced), wait);
	u32 now = wait->elapsed_us, from = paced->poll_from_us;
	u32 gap;

	if (now < from)
		gap = from - now;
	else
		gap = GX25_LEAST_PROGRAM_GAP_US + now / 128 +
		      min((now - from) / 2, now / 64);

	gx25_pause_between_polls(paced, gap, false);
	return 0;
}

/*
 * One poll comes straight after the program, and ideally one more finds the
 * chip busy after the sleep. Waking late leaves the chip idle, while waking
 * early only costs a few polls. So the sleep shrinks quickly and grows slowly.
 */
static void gx25_learn_page_time(struct gx25_io *io, const struct gx25_wait *wait)
{
	/* One stalled program must not slow the next ones. */
	u32 busy_us = min(wait->busy_us, 8 * io->chip->times[GX25_PROGRAM].typ_us);

	if (wait->polls == 1)
		io->page_sleep_us -= io->page_sleep_us / 8;
	else if (wait->polls > 2 && busy_us > io->page_sleep_us)
		io->page_sleep_us += DIV_ROUND_UP(busy_us - io->page_sleep_us, 16);
}

/* As gx25_wait_till_ready(), for a program of @len bytes. */
int gx25_wait_for_program(struct gx25_paced_wait *paced, u32 len)
{
	struct gx25_io *io = paced->request->io;
	int ret;

	/*
	 * A part of a page can take 5% to 100% of a page's time, so poll from
	 * the start.
	 */
	paced->poll_from_us = len == GX25_PAGE_SIZE ? io->page_sleep_us : 0;
	paced->wait.pause = gx25_pause_in_program;

	ret = gx25_poll_while_busy(&paced->wait);
	if (ret)
		return ret;

	if (len == GX25_PAGE_SIZE)
		gx25_learn_page_time(io, &paced->wait);

	return gx25_check_executed(&paced->wait);
}
