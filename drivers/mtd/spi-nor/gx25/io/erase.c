// SPDX-License-Identifier: GPL-2.0
/*
 * Erasing a range with the commands that take the least time. A block erase can
 * be suspended, so that other requests need not wait for its end.
 */

#include "../chip/commands.h"
#include "io.h"

/* Giantec's erases take 2.5 ms, and would otherwise keep the CPU polling. */
#define GX25_LEAST_ERASE_GAP_US	24

/**
 * struct gx25_erase_wait - a wait for an erase that may be suspended
 * @paced: the wait itself
 * @suspend_from_us: how long the erase has to have run before the next suspend
 * @suspend_sent: a suspend has been sent, so WIP=0 need not mean that it is done
 */
struct gx25_erase_wait {
	struct gx25_paced_wait paced;
	u32 suspend_from_us;
	bool suspend_sent;
};

static bool gx25_may_suspend(const struct gx25_chip *chip)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND) &&
	       chip->suspend_us && chip->op != GX25_ERASE_CHIP;
}

static int gx25_pause_or_suspend(struct gx25_wait *wait)
{
	struct gx25_erase_wait *erase =
		container_of(wait, typeof(*erase), paced.wait);
	struct gx25_chip *chip = wait->chip;
	u32 now = wait->elapsed_us;
	u32 gap;
	int ret;

	/* The end of the erase is noticed within about 1% of its time. */
	gap = GX25_LEAST_ERASE_GAP_US + max(now, chip->times[chip->op].typ_us) / 128;

	if (!gx25_may_suspend(chip)) {
		gx25_pause_between_polls(&erase->paced, gap, false);
		return 0;
	}

	if (now < erase->suspend_from_us) {
		gap = min(gap, erase->suspend_from_us - now);
		gx25_pause_between_polls(&erase->paced, gap, false);
		return 0;
	}

	if (!gx25_turn_is_wanted(erase->paced.request, true)) {
		gx25_pause_between_polls(&erase->paced, gap, true);
		return 0;
	}

	erase->suspend_sent = true;
	erase->suspend_from_us = now + GX25_ERASE_SLICE_US;
	ret = gx25_command(chip, GX25_OP_SUSPEND);
	gx25_pause(chip->suspend_us);

	return ret;
}

/* A clear SUS is read again: one garbled byte must not pass for a finished erase. */
static int gx25_erase_is_suspended(struct gx25_chip *chip, bool *suspended)
{
	int ret;

	ret = gx25_is_suspended(chip, GX25_SR_SUS, suspended);
	if (ret || *suspended)
		return ret;

	return gx25_is_suspended(chip, GX25_SR_SUS, suspended);
}

/* Gives the other requests a turn each, and resumes the suspended erase. */
static int gx25_serve_others_and_resume(struct gx25_erase_wait *erase)
{
	struct gx25_wait *wait = &erase->paced.wait;
	struct gx25_chip *chip = wait->chip;
	u32 since_us = gx25_now_us(), suspended_us;
	enum gx25_op op = chip->op;
	int ret;

	gx25_mark_suspended(chip);
	gx25_pass_turn(erase->paced.request, true);

	if (chip->state != GX25_ERASE_SUSPENDED)
		return gx25_fail(chip, -EIO,
				 "the chip failed while the erase at 0x%06x was suspended\n",
				 wait->addr);

	/* A supply dip clears SUS, and the lost erase would then look finished. */
	ret = gx25_compare_status(chip, GX25_SR2);
	if (ret)
		return ret;
	if (!gx25_is_usable(chip))
		return gx25_lost_status(chip);

	suspended_us = gx25_now_us() - since_us;
	wait->start_us += suspended_us;

	gx25_mark_resumed(chip, op);
	ret = gx25_send_resume(chip);

	/*
	 * However much the others want, the erase gets a third of the time. Count
	 * from now: we may have been preempted since the last poll.
	 */
	erase->suspend_from_us = gx25_now_us() - wait->start_us +
				 max_t(u32, GX25_ERASE_SLICE_US, suspended_us / 2);

	return ret;
}

/* As gx25_wait_till_ready(), but other requests may suspend the erase. */
static int gx25_wait_for_erase(struct gx25_erase_wait *erase)
{
	struct gx25_wait *wait = &erase->paced.wait;
	bool suspended = false;
	int ret;

	wait->pause = gx25_pause_or_suspend;

	for (;;) {
		ret = gx25_poll_while_busy(wait);
		if (!ret && erase->suspend_sent)
			ret = gx25_erase_is_suspended(wait->chip, &suspended);
		if (ret)
			return ret;
		if (!suspended)
			return gx25_check_executed(wait);

		ret = gx25_serve_others_and_resume(erase);
		if (ret) {
			/* The recovery that follows resumes the erase. */
			gx25_mark_unknown(wait->chip);
			return ret;
		}
	}
}

static bool gx25_chip_erase_is_best(const struct gx25_chip *chip)
{
	const struct gx25_bits *bits = &chip->family->bits;
	u32 needed_bp = chip->status & bits->cmp ? bits->bp : 0;

	/* With other BP values the chip ignores it, even if nothing is protected. */
	if ((chip->status & bits->bp) != needed_bp)
		return false;

	return chip->times[GX25_ERASE_CHIP].typ_us <
	       chip->size / SZ_64K * chip->times[GX25_ERASE_64K].typ_us;
}

/* Chooses the command that starts at @addr, and cuts @len to what it erases. */
static enum gx25_op gx25_choose_erase(const struct gx25_chip *chip, u32 addr,
				      u32 *len)
{
	/* On every part, one large block is quicker than the small ones in it. */
	static const struct gx25_block {
		u32 size;
		enum gx25_op op;
	} blocks[] = {
		{ SZ_64K, GX25_ERASE_64K },
		{ SZ_32K, GX25_ERASE_32K },
		{ SZ_4K, GX25_ERASE_4K },
	};
	const struct gx25_block *block = blocks;

	if (*len == chip->size && gx25_chip_erase_is_best(chip))
		return GX25_ERASE_CHIP;

	while (!IS_ALIGNED(addr, block->size) || block->size > *len)
		block++;

	*len = block->size;
	return block->op;
}

static void gx25_count_erase(const struct gx25_wait *wait, enum gx25_op op)
{
	struct gx25_stats *stats = &wait->chip->stats;

	atomic_long_inc(&stats->erases);
	if (wait->busy_us > wait->chip->times[op].max_us)
		atomic_long_inc(&stats->slow_erases);

	if (wait->elapsed_us > (u32)atomic_long_read(&stats->max_erase_us)) {
		atomic_long_set(&stats->max_erase_us, wait->elapsed_us);
		atomic_long_set(&stats->max_erase_offset, wait->addr);
	}
}

/* Sends one erase command, and cuts @len to what that erases. */
static int gx25_erase_once(struct gx25_request *request, u32 addr, u32 *len,
			   bool verify)
{
	struct gx25_erase_wait erase = { .suspend_from_us = GX25_ERASE_SLICE_US };
	struct gx25_chip *chip = request->io->chip;
	enum gx25_op op = gx25_choose_erase(chip, addr, len);
	int ret;

	ret = gx25_write_enable(chip, op);
	if (!ret)
		ret = gx25_send_erase(chip, op, addr);
	if (ret)
		return ret;

	gx25_init_paced_wait(&erase.paced, request, addr);
	ret = gx25_wait_for_erase(&erase);
	gx25_count_erase(&erase.paced.wait, op);
	if (!ret && (verify || gx25_may_have_been_ignored(&erase.paced.wait)))
		ret = gx25_verify_range(chip, addr, *len, NULL);

	return ret;
}

static int gx25_erase_range(struct gx25_request *request, u64 *fail_addr,
			    bool verify)
{
	u32 addr = request->range.start, end = request->range.end;
	int ret;

	ret = gx25_begin_change(request);
	while (!ret && addr < end) {
		u32 len = end - addr;

		ret = gx25_erase_once(request, addr, &len, verify);
		if (ret) {
			*fail_addr = addr;
			break;
		}

		addr += len;
		if (addr < end)
			ret = gx25_let_others_in(request);
	}
	if (ret)
		return ret;

	return gx25_check_power_kept(request->io->chip);
}

/* The range is whole sectors of 4 KiB. */
int gx25_erase(struct gx25_io *io, u32 addr, u32 len, u64 *fail_addr,
	       bool verify)
{
	struct gx25_request request = {
		.io = io,
		.kind = GX25_ERASE,
		.range = { addr, addr + len },
	};
	int ret;

	gx25_take_turn_to_change(&request);
	ret = gx25_erase_range(&request, fail_addr, verify);

	return gx25_end_request(&request, ret);
}
