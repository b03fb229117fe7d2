// SPDX-License-Identifier: GPL-2.0
/*
 * Erasing a range with the commands that take the least time. A block erase can
 * be suspended, so that other requests need not wait for its end.
 */

#include "../chip/commands.h"
#include "io.h"

/**
 * struct gx25_erase_wait - a wait for an erase that may be suspended
 * @paced: the wait itself
 * @suspend_from_us: how long the erase has to have run before the next suspend
 * @suspend_sent: so WIP=0 may mean that it is suspended
 */
struct gx25_erase_wait {
	struct gx25_paced_wait paced;
	u32 suspend_from_us;
	bool suspend_sent;
};

static int gx25_pause_or_suspend(struct gx25_wait *wait)
{
	struct gx25_erase_wait *erase =
		container_of(wait, typeof(*erase), paced.wait);
	u32 gap = gx25_gap_to_next_poll(&erase->paced);
	int ret;

	if (wait->elapsed_us < erase->suspend_from_us) {
		gap = min(gap, erase->suspend_from_us - wait->elapsed_us);
		gx25_pause_between_polls(&erase->paced, gap, false);
		return 0;
	}

	if (!gx25_turn_is_wanted(erase->paced.request, true)) {
		gx25_pause_between_polls(&erase->paced, gap, true);
		return 0;
	}

	erase->suspend_sent = true;
	erase->suspend_from_us = wait->elapsed_us + GX25_ERASE_SLICE_US;
	ret = gx25_command(wait->chip, GX25_OP_SUSPEND);
	gx25_pause(wait->chip->suspend_us);

	return ret;
}

/* Asks twice, or one garbled byte would pass it off as a finished erase. */
static int gx25_erase_is_suspended(struct gx25_chip *chip, bool *suspended)
{
	int ret;

	ret = gx25_is_suspended(chip, GX25_SR_SUS, suspended);
	if (ret || *suspended)
		return ret;

	return gx25_is_suspended(chip, GX25_SR_SUS, suspended);
}

/* Gives the others a turn each, and resumes the erase. */
static int gx25_lend_chip(struct gx25_erase_wait *erase)
{
	struct gx25_wait *wait = &erase->paced.wait;
	struct gx25_chip *chip = wait->chip;
	u32 since_us = gx25_now_us(), lent_us;
	enum gx25_op op = chip->op;
	int ret;

	gx25_mark_suspended(chip);
	gx25_pass_turn(erase->paced.request, true);

	if (chip->state != GX25_ERASE_SUSPENDED)
		return gx25_fail(chip, -EIO,
				 "the chip failed while the erase at 0x%06x was suspended\n",
				 wait->addr);

	/* After a dip there is nothing to resume, which would look like done. */
	ret = gx25_compare_status(chip, GX25_SR2);
	if (ret)
		return ret;
	if (!gx25_is_usable(chip))
		return gx25_lost_status(chip);

	lent_us = gx25_now_us() - since_us;
	wait->elapsed_us = since_us - wait->start_us;
	wait->start_us += lent_us;
	/* However much the others want, the erase gets a third of the time. */
	erase->suspend_from_us = wait->elapsed_us +
				 max_t(u32, GX25_ERASE_SLICE_US, lent_us / 2);

	gx25_mark_resumed(chip, op);
	return gx25_send_resume(chip);
}

/* As gx25_wait_for_erase(), for a block erase: nothing else can be suspended. */
int gx25_wait_with_suspends(struct gx25_request *request, u32 addr)
{
	struct gx25_erase_wait erase = { .suspend_from_us = GX25_ERASE_SLICE_US };
	struct gx25_wait *wait = &erase.paced.wait;
	bool suspended = false;
	int ret;

	gx25_plan_erase_wait(&erase.paced, request, addr);
	wait->pause = gx25_pause_or_suspend;

	for (;;) {
		ret = gx25_poll_while_busy(wait);
		if (!ret && erase.suspend_sent)
			ret = gx25_erase_is_suspended(wait->chip, &suspended);
		if (ret)
			return ret;
		if (!suspended)
			return gx25_check_executed(wait);

		ret = gx25_lend_chip(&erase);
		if (ret) {
			/* Recovery does not leave the erase suspended. */
			gx25_mark_unknown(wait->chip);
			return ret;
		}
	}
}

/* On every part one large block is quicker than the small ones in it. */
static const struct gx25_block {
	u32 size;
	enum gx25_op op;
} gx25_blocks[] = {
	{ SZ_64K, GX25_ERASE_64K },
	{ SZ_32K, GX25_ERASE_32K },
	{ SZ_4K, GX25_ERASE_4K },
};

static bool gx25_chip_erase_is_best(const struct gx25_chip *chip)
{
	const struct gx25_bits *bits = &chip->family->bits;
	u32 needed_bp = chip->status & bits->cmp ? bits->bp : 0;

	/* Under other encodings that protect nothing, the chip ignores it. */
	if ((chip->status & bits->bp) != needed_bp)
		return false;

	return chip->times[GX25_ERASE_CHIP].typ_us <
	       chip->size / SZ_64K * chip->times[GX25_ERASE_64K].typ_us;
}

static bool gx25_may_suspend(const struct gx25_chip *chip, enum gx25_op op)
{
	return IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND) &&
	       chip->suspend_us && op != GX25_ERASE_CHIP;
}

static int gx25_erase_once(struct gx25_request *request, enum gx25_op op,
			   u32 addr)
{
	struct gx25_chip *chip = request->io->chip;
	int ret;

	ret = gx25_write_enable(chip, op);
	if (ret)
		return ret;

	ret = gx25_send_erase(chip, op, addr);
	if (ret)
		return ret;

	if (gx25_may_suspend(chip, op))
		return gx25_wait_with_suspends(request, addr);

	return gx25_wait_for_erase(request, addr);
}

static int gx25_erase_blocks(struct gx25_request *request, u64 *fail_addr,
			     bool verify)
{
	u32 addr = request->range.start, end = request->range.end;
	struct gx25_chip *chip = request->io->chip;
	const struct gx25_block *block;
	int ret;

	while (addr < end) {
		block = gx25_blocks;
		while (!IS_ALIGNED(addr, block->size) || block->size > end - addr)
			block++;

		ret = gx25_erase_once(request, block->op, addr);
		if (!ret && verify)
			ret = gx25_verify_range(chip, addr, block->size, NULL);
		if (ret) {
			*fail_addr = addr;
			return ret;
		}

		addr += block->size;
		if (addr < end) {
			ret = gx25_let_others_in(request);
			if (ret)
				return ret;
		}
	}

	return 0;
}

static int gx25_erase_chip(struct gx25_request *request, u64 *fail_addr,
			   bool verify)
{
	struct gx25_chip *chip = request->io->chip;
	u32 addr;
	int ret;

	ret = gx25_erase_once(request, GX25_ERASE_CHIP, 0);
	if (ret || !verify)
		return ret;

	for (addr = 0; addr < chip->size; addr += SZ_64K) {
		ret = gx25_verify_range(chip, addr, SZ_64K, NULL);
		if (ret) {
			*fail_addr = addr;
			return ret;
		}
	}

	return 0;
}

static int gx25_erase_range(struct gx25_request *request, u64 *fail_addr,
			    bool verify)
{
	struct gx25_chip *chip = request->io->chip;
	int ret;

	ret = gx25_begin_change(request);
	if (ret)
		return ret;

	/* The chip ignores an erase of a locked block, and does not tell. */
	if (gx25_has_block_locks(chip))
		verify = true;

	if (gx25_range_len(&request->range) == chip->size &&
	    gx25_chip_erase_is_best(chip))
		ret = gx25_erase_chip(request, fail_addr, verify);
	else
		ret = gx25_erase_blocks(request, fail_addr, verify);
	if (ret)
		return ret;

	return gx25_check_power_kept(chip);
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

	gx25_give_way(io);
	gx25_take_turn(&request);
	gx25_note_writer(io);
	ret = gx25_erase_range(&request, fail_addr, verify);

	return gx25_end_request(&request, ret);
}
