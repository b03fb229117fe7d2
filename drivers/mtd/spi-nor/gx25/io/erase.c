// SPDX-License-Identifier: GPL-2.0
/* Erasing a range with the commands that take the least time. */

#include "../chip/status.h"
#include "io.h"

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

	return gx25_confirm(chip);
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
