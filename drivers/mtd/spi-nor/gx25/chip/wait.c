// SPDX-License-Identifier: GPL-2.0
/* Starting an operation, and waiting until the chip is no longer busy. */

#include <linux/ktime.h>
#include <linux/math64.h>

#include "chip.h"
#include "commands.h"

/* The core waits this long for any operation, and for each 2 MiB of a chip erase. */
#define GX25_CORE_TIMEOUT_US	(40 * USEC_PER_SEC)
/* On top of twice the maximum time: other chips with our IDs may be slower. */
#define GX25_SLOW_MARGIN_US	100000

/* The longest tRST, which is that after an erase. */
#define GX25_RESET_US	12000

/* At probe or in a recovery, a wait for a busy chip is logged after this long. */
#define GX25_LONG_WAIT_US	USEC_PER_SEC
/*
 * An unidentified chip may only seem to flag an error, since other makers use
 * the bits of PE and EE for other things. Give it time to finish an erase
 * before it is reset.
 */
#define GX25_UNKNOWN_CHIP_RESET_US	(4 * USEC_PER_SEC)
/* A program can be suspended within a suspended erase. */
#define GX25_MOST_SUSPENDED	2

/* How often PE and EE are looked at, since a failure may hold WIP. */
#define GX25_POLLS_PER_CHECK	8
#define GX25_LEAST_GAP_US	50
/* GT25Q16B clears WEL after WIP, and does not say how long after. */
#define GX25_WEL_REREADS	3
#define GX25_WEL_LAG_US		10

/* An operation that takes longer than this is worth a warning. */
static u32 gx25_slow_us(const struct gx25_chip *chip, enum gx25_op op)
{
	return 2 * chip->times[op].max_us + GX25_SLOW_MARGIN_US;
}

/* A worn, hot or cloned chip overruns its datasheet, yet works with the core. */
u32 gx25_timeout_us(const struct gx25_chip *chip, enum gx25_op op)
{
	u32 core_us = GX25_CORE_TIMEOUT_US;

	if (op == GX25_ERASE_CHIP)
		core_us *= DIV_ROUND_UP(chip->size, SZ_2M);

	return max(core_us, gx25_slow_us(chip, op));
}

int gx25_timed_out(struct gx25_chip *chip, u32 timeout_us)
{
	atomic_long_inc(&chip->stats.timeouts);

	return gx25_fail(chip, -ETIMEDOUT,
			 "the chip is still busy after %u ms\n",
			 timeout_us / 1000);
}

static bool gx25_looks_floating(const struct gx25_chip *chip, u8 value)
{
	return value == 0xff || value == chip->floating_byte;
}

/*
 * Reads SR1. Returns -ENODEV if WIP is set only because nothing drives the bus.
 * Any byte is a valid SR1, so that shows only in SR2 reading as the same byte.
 */
int gx25_poll(struct gx25_chip *chip, u8 *sr1)
{
	bool unexpected;
	u8 sr2;
	u32 id;
	int ret;

	ret = gx25_read_reg(chip, SPINOR_OP_RDSR, sr1);
	if (ret || !(*sr1 & GX25_SR_WIP))
		return ret;

	unexpected = chip->part && (*sr1 ^ chip->status) & GX25_SR1_WRITABLE;
	if (!unexpected && !gx25_looks_floating(chip, *sr1))
		return 0;

	/* With no SR2 to compare, only a floating value can tell. */
	if (chip->family && chip->family->no_sr2)
		return gx25_looks_floating(chip, *sr1) ? -ENODEV : 0;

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

/* Notes the present status, so that the next recovery puts all of it back. */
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
		    (chip->part || waited > GX25_UNKNOWN_CHIP_RESET_US)) {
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
	const struct spi_mem_op resume = GX25_OPCODE_OP(GX25_OP_RESUME, 1);
	u32 sus = chip->family->bits.sus;
	bool suspended;
	int i, ret;

	for (i = 0; i < GX25_MOST_SUSPENDED; i++) {
		/* Without SR2 nothing shows a suspend, and a needless 7Ah is ignored. */
		suspended = gx25_supports(chip, &resume);
		ret = sus ? gx25_is_suspended(chip, sus, &suspended) : 0;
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

/* Sends write enable for @op, and leaves it to the polls to show the result. */
int gx25_send_write_enable(struct gx25_chip *chip, enum gx25_op op)
{
	gx25_mark_started(chip, op);

	return gx25_command(chip, SPINOR_OP_WREN);
}

static int gx25_try_write_enable(struct gx25_chip *chip, enum gx25_op op, u8 *sr1)
{
	int ret;

	ret = gx25_send_write_enable(chip, op);
	if (!ret)
		ret = gx25_read_reg(chip, SPINOR_OP_RDSR, sr1);
	if (!ret)
		chip->wel_seen = (*sr1 & (GX25_SR_WIP | GX25_SR_WEL)) == GX25_SR_WEL;

	return ret;
}

/* Makes sure that the chip will take @op, and has the SR1 that we know. */
int gx25_write_enable(struct gx25_chip *chip, enum gx25_op op)
{
	u8 sr1;
	int ret;

	ret = gx25_try_write_enable(chip, op, &sr1);
	if (!ret && !chip->wel_seen) {
		gx25_pause(GX25_POWER_UP_US);
		ret = gx25_try_write_enable(chip, op, &sr1);
	}
	if (ret)
		return ret;

	if (!chip->wel_seen)
		return gx25_fail(chip, -EIO,
				 "the chip does not latch write enable\n");
	if ((sr1 ^ chip->status) & GX25_SR1_WRITABLE)
		return gx25_lost_status(chip);

	return 0;
}

/* It wraps after 71 minutes, which is longer than any time-out. */
u32 gx25_now_us(void)
{
	return div_u64(ktime_get_ns(), NSEC_PER_USEC);
}

static int gx25_plain_pause(struct gx25_wait *wait)
{
	gx25_pause(max_t(u32, wait->elapsed_us / 8, GX25_LEAST_GAP_US));

	return 0;
}

void gx25_init_wait(struct gx25_wait *wait, struct gx25_chip *chip, u32 addr)
{
	/* A volatile status write follows 50h, which does not set WEL. */
	if (chip->op == GX25_WRITE_STATUS && chip->wel_seen)
		atomic_long_inc(&chip->stats.status_writes);

	*wait = (struct gx25_wait){
		.chip = chip,
		.addr = addr,
		.pause = gx25_plain_pause,
		.start_us = gx25_now_us(),
	};
}

/* Warns once of a slow operation, and fails one that does not end. */
static int gx25_check_time(struct gx25_wait *wait)
{
	struct gx25_chip *chip = wait->chip;
	u32 timeout_us = gx25_timeout_us(chip, chip->op);
	u32 slow_us = gx25_slow_us(chip, chip->op);
	bool warned = wait->busy_us > slow_us;

	wait->busy_us = wait->elapsed_us;
	if (wait->busy_us > timeout_us)
		return gx25_timed_out(chip, timeout_us);
	if (warned || wait->busy_us <= slow_us)
		return 0;

	if (chip->op == GX25_WRITE_STATUS)
		dev_warn_ratelimited(chip->dev,
				     "slow status write: over %u ms\n",
				     slow_us / 1000);
	else
		dev_warn_ratelimited(chip->dev, "slow %s at 0x%06x: over %u ms\n",
				     chip->op == GX25_PROGRAM ? "program" : "erase",
				     wait->addr, slow_us / 1000);

	return 0;
}

/*
 * Returns 0 once WIP is clear. For a program that was sent with no look at SR1,
 * returns -EAGAIN with no message if the first poll shows that SR1 has changed.
 */
int gx25_poll_while_busy(struct gx25_wait *wait)
{
	struct gx25_chip *chip = wait->chip;
	bool unchecked = chip->op == GX25_PROGRAM && !chip->wel_seen;
	int ret;

	for (;;) {
		/* Taken before the poll, so that being preempted is no time-out. */
		wait->elapsed_us = gx25_now_us() - wait->start_us;

		ret = gx25_poll(chip, &wait->sr1);
		if (unchecked && !wait->polls && (!ret || ret == -ENODEV) &&
		    (wait->sr1 ^ chip->status) & GX25_SR1_WRITABLE)
			return -EAGAIN;
		if (ret == -ENODEV)
			return gx25_no_answer(chip);
		if (ret || !(wait->sr1 & GX25_SR_WIP))
			return ret;

		ret = gx25_check_time(wait);
		if (!ret && ++wait->polls % GX25_POLLS_PER_CHECK == 0)
			ret = gx25_check_errors(chip, wait->addr);
		if (!ret)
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

/*
 * Follows gx25_poll_while_busy(), and fails if the chip reports an error or has
 * lost its status. If WEL is still set, the chip has usually ignored the
 * command, but QEMU's model never clears WEL. So this sends a write disable and
 * succeeds. The caller sees WEL in wait->sr1, and has to read back what it
 * wrote.
 */
int gx25_check_executed(struct gx25_wait *wait)
{
	struct gx25_chip *chip = wait->chip;
	int ret;

	ret = gx25_check_errors(chip, wait->addr);
	if (!ret)
		ret = gx25_let_wel_clear(wait);
	if (ret)
		return ret;

	if (chip->op != GX25_WRITE_STATUS &&
	    (wait->sr1 ^ chip->status) & GX25_SR1 & ~GX25_SR_WEL)
		return gx25_lost_status(chip);

	if (wait->sr1 & GX25_SR_WEL) {
		ret = gx25_command(chip, SPINOR_OP_WRDI);
		if (ret)
			return ret;
	}

	gx25_mark_ended(chip);
	return 0;
}

/* Whether only the data can tell if the chip did this program or erase. */
bool gx25_may_have_been_ignored(const struct gx25_wait *wait)
{
	/* We cannot see the locks of single blocks, but they keep WIP from rising. */
	return wait->sr1 & GX25_SR_WEL ||
	       (!wait->polls && gx25_has_block_locks(wait->chip));
}

/* Waits for the command that has just been sent. The caller reads its result back. */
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
