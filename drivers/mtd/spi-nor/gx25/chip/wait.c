// SPDX-License-Identifier: GPL-2.0
/* Starting an operation, and waiting until the chip is no longer busy. */

#include <linux/ktime.h>
#include <linux/math64.h>

#include "chip.h"
#include "commands.h"

/* On top of twice the maximum time: other chips with our IDs may be slower. */
#define GX25_TIMEOUT_MARGIN_US	100000

/* The longest tRST, which is that after an erase. */
#define GX25_RESET_US	12000

/* A wait that nobody has asked for is logged after this long. */
#define GX25_LONG_WAIT_US	USEC_PER_SEC
/* On another maker's chip the flags mean other things, so let an erase end. */
#define GX25_STRANGER_RESET_US	(4 * USEC_PER_SEC)
/* A program can be suspended within a suspended erase. */
#define GX25_MOST_SUSPENDED	2

/* How often PE and EE are looked at, since a failure may hold WIP. */
#define GX25_POLLS_PER_CHECK	8
#define GX25_LEAST_GAP_US	50
/* GT25Q16B clears WEL after WIP, and does not say how long after. */
#define GX25_WEL_REREADS	3
#define GX25_WEL_LAG_US		10

u32 gx25_timeout_us(const struct gx25_chip *chip, enum gx25_op op)
{
	return 2 * chip->times[op].max_us + GX25_TIMEOUT_MARGIN_US;
}

int gx25_timed_out(struct gx25_chip *chip, u32 timeout_us)
{
	return gx25_fail(chip, -ETIMEDOUT,
			 "the chip is still busy after %u ms\n",
			 timeout_us / 1000);
}

static bool gx25_looks_floating(const struct gx25_chip *chip, u8 value)
{
	return value == 0xff || value == chip->floating_byte;
}

/*
 * Returns -ENODEV if WIP is set only because nothing drives the bus. Any value
 * is a valid SR1, but SR2 and the ID are then not the same as well.
 */
int gx25_poll(struct gx25_chip *chip, u8 *sr1)
{
	bool surprising;
	u8 sr2;
	u32 id;
	int ret;

	ret = gx25_read_reg(chip, SPINOR_OP_RDSR, sr1);
	if (ret || !(*sr1 & GX25_SR_WIP))
		return ret;

	surprising = chip->part && (*sr1 ^ chip->status) & GX25_SR1_WRITABLE;
	if (!surprising && !gx25_looks_floating(chip, *sr1))
		return 0;

	/* An unknown chip gets 15h: 35h puts Macronix and ISSI chips in QPI. */
	ret = gx25_read_reg(chip, chip->part ? GX25_OP_RDSR2 : GX25_OP_RDSR3, &sr2);
	if (ret || sr2 != *sr1)
		return ret;

	/* This updates chip->floating_byte. */
	if (!gx25_looks_floating(chip, sr2)) {
		ret = gx25_read_id(chip, &id);
		if (ret)
			return ret;
	}

	return gx25_looks_floating(chip, sr2) ? -ENODEV : 0;
}

/* Gives PE and EE, on a chip that has them or has not been identified. */
int gx25_read_errors(struct gx25_chip *chip, u32 *errors)
{
	u32 mask = GX25_SR_PE | GX25_SR_EE;
	u8 sr3;
	int ret;

	*errors = 0;
	if (chip->family)
		mask = chip->family->bits.errors;
	if (!mask)
		return 0;

	ret = gx25_read_reg(chip, GX25_OP_RDSR3, &sr3);
	if (ret)
		return ret;

	/* A chip that has no SR3 leaves the bus floating. */
	if (!gx25_looks_floating(chip, sr3))
		*errors = (sr3 << 16) & mask;

	return 0;
}

int gx25_check_errors(struct gx25_chip *chip, u32 addr)
{
	u32 errors;
	int ret;

	ret = gx25_read_errors(chip, &errors);
	if (ret || !errors)
		return ret;

	gx25_mark_unknown(chip);
	return gx25_fail(chip, -EIO, "the chip reports a failed %s at 0x%06x\n",
			 errors & GX25_SR_PE ? "program" : "erase", addr);
}

/* Whether SR2 is being driven, and has one of the bits in @sus. */
int gx25_is_suspended(struct gx25_chip *chip, u32 sus, bool *suspended)
{
	u8 sr2;
	int ret;

	ret = gx25_read_reg(chip, GX25_OP_RDSR2, &sr2);
	if (ret)
		return ret;

	*suspended = sr2 != 0xff && (sr2 << 8) & sus;
	return 0;
}

int gx25_send_resume(struct gx25_chip *chip)
{
	int ret = gx25_command(chip, GX25_OP_RESUME);

	/* WIP takes up to 200 ns to rise. */
	gx25_pause(1);
	return ret;
}

int gx25_implausible(struct gx25_chip *chip, u32 first, u32 second)
{
	gx25_mark_unknown(chip);

	return gx25_fail(chip, -EIO, "implausible status: %06x, then %06x\n",
			 first, second);
}

/* Has the next recovery put back every bit that is in force or wanted now. */
void gx25_plan_restore(struct gx25_chip *chip)
{
	struct gx25_saved_status *saved = &chip->saved;

	lockdep_assert_held(&chip->lock);

	if (!saved->restore_all)
		saved->wanted = gx25_merge_bits(chip->status, saved->wanted,
						saved->wanted_mask);
	saved->restore_all = true;
}

bool gx25_can_reset(struct gx25_chip *chip)
{
	const struct spi_mem_op enable = GX25_OPCODE_OP(SPINOR_OP_SRSTEN, 1);
	const struct spi_mem_op reset = GX25_OPCODE_OP(SPINOR_OP_SRST, 1);

	return gx25_supports(chip, &enable) && gx25_supports(chip, &reset);
}

/* Drops all volatile bits. Even after an error they have to be put back. */
int gx25_reset(struct gx25_chip *chip, u32 wait_us)
{
	int ret;

	gx25_plan_restore(chip);
	if (chip->use_dc)
		gx25_limit_clock(chip, chip->family->max_hz_without_dc);

	ret = gx25_command(chip, SPINOR_OP_SRSTEN);
	if (ret)
		return ret;

	/* A transfer that fails may still have arrived. */
	ret = gx25_command(chip, SPINOR_OP_SRST);
	gx25_pause(wait_us);

	return ret;
}

/* For a chip that an error keeps busy, so that it gives no ID. */
static int gx25_reset_stuck_chip(struct gx25_chip *chip)
{
	const u32 registers = GX25_SR1 | GX25_SR2 | GX25_SR3;
	u32 status, again;
	int ret;

	ret = gx25_read_registers(chip, registers, &status);
	if (!ret)
		ret = gx25_read_registers(chip, registers, &again);
	if (ret)
		return ret;

	/* A stuck data line gives the same byte for all three registers. */
	if (again != status || status == (status & GX25_SR1) * 0x010101)
		return gx25_implausible(chip, status, again);

	chip->status = status;
	return gx25_reset(chip, GX25_RESET_US);
}

/* Sets @stuck if the flags are still there afterwards. */
static int gx25_clear_errors(struct gx25_chip *chip, bool *stuck)
{
	u32 errors;
	int ret;

	*stuck = false;
	ret = gx25_read_errors(chip, &errors);
	if (ret || !errors)
		return ret;

	ret = gx25_command(chip, GX25_OP_CLEAR_ERRORS);
	if (ret)
		return ret;

	ret = gx25_read_errors(chip, &errors);
	*stuck = errors;

	return ret;
}

/* Returns -ENODEV if there is no answer. Error flags are cleared. */
int gx25_wait_idle(struct gx25_chip *chip, u32 timeout_us)
{
	bool stuck, may_reset = gx25_can_reset(chip);
	u32 waited, step;
	u8 sr1;
	int ret;

	for (waited = 0;; waited += step) {
		ret = gx25_poll(chip, &sr1);
		if (ret)
			return ret;

		ret = gx25_clear_errors(chip, &stuck);
		if (ret || !(sr1 & GX25_SR_WIP))
			return ret;
		if (waited > timeout_us)
			return gx25_timed_out(chip, timeout_us);

		/* GD25Q256D may ignore 30h under the WIP that an error holds. */
		if (stuck && may_reset &&
		    (chip->part || waited > GX25_STRANGER_RESET_US)) {
			may_reset = false;
			ret = gx25_reset_stuck_chip(chip);
			if (ret)
				return ret;
		}

		step = clamp_t(u32, waited / 4, 50, USEC_PER_SEC / 4);
		if (waited < GX25_LONG_WAIT_US &&
		    waited + step >= GX25_LONG_WAIT_US)
			dev_info(chip->dev,
				 "waiting up to %u ms for the busy chip\n",
				 timeout_us / 1000);

		gx25_pause(step);
	}
}

/* Lets suspended operations run on. A reset would leave them half done. */
int gx25_finish_suspended(struct gx25_chip *chip, u32 timeout_us)
{
	u32 sus = GX25_SR_SUS | GX25_SR_SUS2;
	bool suspended;
	int i, ret;

	if (chip->family)
		sus = chip->family->bits.sus;

	for (i = 0; i < GX25_MOST_SUSPENDED; i++) {
		ret = gx25_is_suspended(chip, sus, &suspended);
		if (ret || !suspended)
			return ret;

		ret = gx25_send_resume(chip);
		if (ret)
			return ret;

		ret = gx25_wait_idle(chip, timeout_us);
		if (ret)
			return ret;
	}

	return 0;
}

static int gx25_send_write_enable(struct gx25_chip *chip, enum gx25_op op,
				  u8 *sr1)
{
	int ret;

	gx25_mark_started(chip, op);
	ret = gx25_command(chip, SPINOR_OP_WREN);
	if (ret)
		return ret;

	return gx25_read_reg(chip, SPINOR_OP_RDSR, sr1);
}

static bool gx25_latched(u8 sr1)
{
	return (sr1 & (GX25_SR_WIP | GX25_SR_WEL)) == GX25_SR_WEL;
}

/* One try. Unless it has @enabled the chip, the chip has to be recovered. */
int gx25_try_write_enable(struct gx25_chip *chip, enum gx25_op op,
			  bool *enabled)
{
	u8 sr1;
	int ret;

	ret = gx25_send_write_enable(chip, op, &sr1);
	if (ret)
		return ret;

	*enabled = sr1 == ((chip->status & GX25_SR1) | GX25_SR_WEL);
	return 0;
}

/* Makes sure that the chip will take @op, and has the SR1 that we know. */
int gx25_write_enable(struct gx25_chip *chip, enum gx25_op op)
{
	u8 sr1;
	int ret;

	ret = gx25_send_write_enable(chip, op, &sr1);
	if (!ret && !gx25_latched(sr1)) {
		gx25_pause(GX25_POWER_UP_US);
		ret = gx25_send_write_enable(chip, op, &sr1);
	}
	if (ret)
		return ret;

	if (!gx25_latched(sr1))
		return gx25_fail(chip, -EIO,
				 "the chip does not latch write enable\n");
	if ((sr1 ^ chip->status) & GX25_SR1_WRITABLE)
		return gx25_lost_status(chip);

	return 0;
}

/* It wraps, but only after eight times the longest time-out. */
u32 gx25_now_us(void)
{
	return div_u64(ktime_get_ns(), NSEC_PER_USEC);
}

/* To be called after each pause. */
void gx25_note_pause(struct gx25_wait *wait)
{
	wait->elapsed_us = gx25_now_us() - wait->start_us;
}

static int gx25_plain_pause(struct gx25_wait *wait)
{
	u32 gap = max_t(u32, wait->elapsed_us / 8, GX25_LEAST_GAP_US);

	gx25_pause(gap);
	gx25_note_pause(wait);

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
int gx25_check_executed(struct gx25_wait *wait)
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
int gx25_wait_till_ready(struct gx25_chip *chip, u32 addr)
{
	struct gx25_wait wait;
	int ret;

	gx25_init_wait(&wait, chip, addr);
	ret = gx25_poll_while_busy(&wait);
	if (ret)
		return ret;

	return gx25_check_executed(&wait);
}
