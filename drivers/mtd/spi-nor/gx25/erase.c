// SPDX-License-Identifier: GPL-2.0
/* Erasing a range with the commands that take the least time. */

#include "gx25.h"

/* On every part one large block is quicker than the small ones in it. */
static const struct gx25_block {
	u32 size;
	u8 op;
	u8 opcode;
	u8 opcode_4b;
} gx25_blocks[] = {
	{ SZ_64K, GX25_ERASE_64K, SPINOR_OP_SE, SPINOR_OP_SE_4B },
	{ SZ_32K, GX25_ERASE_32K, SPINOR_OP_BE_32K, SPINOR_OP_BE_32K_4B },
	{ SZ_4K, GX25_ERASE_4K, SPINOR_OP_BE_4K, SPINOR_OP_BE_4K_4B },
};

static bool gx25_chip_erase_is_best(struct gx25 *gx)
{
	const struct gx25_family *family = gx->family;
	u32 bp = gx->status & family->bits.bp;

	/* Under the other encodings that protect nothing, the chip ignores the command. */
	if (bp != (gx->status & family->bits.cmp ? family->bits.bp : 0))
		return false;

	return gx->part->chip_erase.typ_us <
	       gx->size / SZ_64K * family->times[GX25_ERASE_64K].typ_us;
}

static int gx25_erase_chip(struct gx25 *gx)
{
	return gx25_write_enable(gx, GX25_ERASE_CHIP) ?:
	       gx25_command(gx->nor, SPINOR_OP_CHIP_ERASE) ?: gx25_wait(gx, 0, 0);
}

static int gx25_erase_block(struct gx25 *gx, const struct gx25_block *block, u32 addr)
{
	u8 addr_len = gx->nor->addr_nbytes;
	u8 opcode = addr_len == 4 ? block->opcode_4b : block->opcode;
	int ret;

	ret = gx25_serve_readers(gx) ?: gx25_write_enable(gx, block->op);
	if (ret)
		return ret;

	gx25_note_address(gx, addr);
	return gx25_transfer(gx->nor, opcode | GX25_ADDR(addr_len), addr, 0) ?:
	       gx25_wait_for_block(gx, addr);
}

static int gx25_erase_blocks(struct gx25 *gx, u32 addr, u32 end, u64 *fail_addr)
{
	const struct gx25_block *block;
	int ret;

	for (; addr < end; addr += block->size) {
		block = gx25_blocks;
		while (!IS_ALIGNED(addr, block->size) || block->size > end - addr)
			block++;

		ret = gx25_erase_block(gx, block, addr);
		if (ret) {
			*fail_addr = addr;
			return ret;
		}
	}

	return 0;
}

int gx25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	u32 unit = GX25_VARIABLE_ERASE ? SZ_4K : mtd->erasesize;
	u32 addr = instr->addr, len = instr->len;
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	if (!IS_ALIGNED(addr | len, unit))
		return gx25_fail(gx->nor, -EINVAL,
				 "cannot erase 0x%06x-0x%06x: not whole blocks of %u KiB\n",
				 addr, addr + len - 1, unit / SZ_1K);

	gx25_give_way(gx);

	ret = gx25_begin_change(gx, addr, len);
	if (!ret && len == gx->size && gx25_chip_erase_is_best(gx))
		ret = gx25_erase_chip(gx);
	else if (!ret)
		ret = gx25_erase_blocks(gx, addr, addr + len, &instr->fail_addr);

	return gx25_end(gx, ret);
}
