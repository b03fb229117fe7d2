// SPDX-License-Identifier: GPL-2.0
/* Seeing an operation through that we have started. */

#include <linux/ktime.h>
#include <linux/math64.h>

#include "bus.h"
#include "status.h"
#include "wait.h"

/* How often PE and EE are looked at, since a failure may hold WIP. */
#define GX25_POLLS_PER_CHECK	8
#define GX25_LEAST_GAP_US	50
/* GT25Q16B clears WEL after WIP, and does not say how long after. */
#define GX25_WEL_REREADS	3
#define GX25_WEL_LAG_US		10

/* It wraps, but only after eight times the longest time-out. */
u32 gx25_now_us(void)
{
	return div_u64(ktime_get_ns(), NSEC_PER_USEC);
}

/* To be called after each pause, with the time that it was meant to take. */
void gx25_note_pause(struct gx25_wait *wait, u32 us)
{
	u32 measured = gx25_now_us() - wait->start_us;

	/* A clock that counts ticks stands still while interrupts are off. */
	if (gx25_can_sleep())
		wait->elapsed_us = measured;
	else
		wait->elapsed_us = max(measured, wait->elapsed_us + us);
}

static int gx25_plain_pause(struct gx25_wait *wait)
{
	u32 gap = max_t(u32, wait->elapsed_us / 8, GX25_LEAST_GAP_US);

	gx25_pause(gap);
	gx25_note_pause(wait, gap);

	return 0;
}

void gx25_init_wait(struct gx25_wait *wait, struct gx25_chip *chip, u32 addr)
{
	*wait = (struct gx25_wait){
		.chip = chip,
		.addr = addr,
		.pause = gx25_plain_pause,
		.start_us = gx25_now_us(),
	};
}

/* Returns 0 once WIP is clear. */
int gx25_poll_while_busy(struct gx25_wait *wait)
{
	struct gx25_chip *chip = wait->chip;
	u32 timeout_us = gx25_timeout_us(chip, chip->op);
	int ret;

	for (;;) {
		ret = gx25_poll(chip, &wait->sr1);
		if (ret == -ENODEV)
			return gx25_no_answer(chip);
		if (ret || !(wait->sr1 & GX25_SR_WIP))
			return ret;

		/* This is from before the poll, so preemption is no time-out. */
		if (wait->elapsed_us > timeout_us)
			return gx25_timed_out(chip, timeout_us);

		if (++wait->polls % GX25_POLLS_PER_CHECK == 0) {
			ret = gx25_check_errors(chip, wait->addr);
			if (ret)
				return ret;
		}

		ret = wait->pause(wait);
		if (ret)
			return ret;
	}
}

static int gx25_let_wel_clear(struct gx25_wait *wait)
{
	int i, ret;

	for (i = 0; i < GX25_WEL_REREADS && wait->sr1 & GX25_SR_WEL; i++) {
		gx25_pause(GX25_WEL_LAG_US);
		ret = gx25_read_reg(wait->chip, SPINOR_OP_RDSR, &wait->sr1);
		if (ret)
			return ret;
	}

	return 0;
}

/* After gx25_poll_while_busy(): returns 0 if the chip carried the command out. */
int gx25_conclude(struct gx25_wait *wait)
{
	struct gx25_chip *chip = wait->chip;
	int ret;

	ret = gx25_check_errors(chip, wait->addr);
	if (ret)
		return ret;

	ret = gx25_let_wel_clear(wait);
	if (ret)
		return ret;

	if (chip->op == GX25_WRITE_STATUS) {
		/* The read-back will tell whether it was refused. */
		if (wait->sr1 & GX25_SR_WEL)
			ret = gx25_command(chip, SPINOR_OP_WRDI);
	} else if ((wait->sr1 ^ chip->status) & GX25_SR1 & ~GX25_SR_WEL) {
		ret = gx25_lost_status(chip);
	} else if (wait->sr1 & GX25_SR_WEL) {
		ret = gx25_fail(chip, -EIO,
				"the chip ignored a command for 0x%06x\n",
				wait->addr);
	}
	if (ret)
		return ret;

	gx25_mark_ended(chip);
	return 0;
}

/* Returns 0 if the chip carried out the command that has just been sent. */
int gx25_wait(struct gx25_chip *chip, u32 addr)
{
	struct gx25_wait wait;
	int ret;

	gx25_init_wait(&wait, chip, addr);
	ret = gx25_poll_while_busy(&wait);
	if (ret)
		return ret;

	return gx25_conclude(&wait);
}
