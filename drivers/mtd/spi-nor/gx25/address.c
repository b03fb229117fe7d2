// SPDX-License-Identifier: GPL-2.0
/*
 * Chips above 16 MiB. The array is reached with 4-byte opcodes, so the chip
 * stays in its power-on address mode. But each 4-byte address also overwrites
 * A24, and a boot ROM that reads with 3 bytes would then start in the upper half.
 */

#include "gx25.h"

/* For a @command that has no 4-byte opcode, and so follows the address mode. */
u32 gx25_with_address(struct gx25 *gx, u32 command)
{
	return command | GX25_ADDR(gx->status & gx->family->bits.ads ? 4 : 3);
}

int gx25_clear_a24(struct gx25 *gx)
{
	int ret;

	if (!gx->a24_set)
		return 0;

	ret = gx25_send(gx->nor, GX25_OP_WRITE_A24, 0, 1);
	gx->a24_set = ret;

	return ret;
}

/* Puts the addressing back as it is at power-on, whoever has changed it. */
int gx25_restore_addressing(struct gx25 *gx)
{
	const struct gx25_bits *bits = &gx->family->bits;
	bool four_bytes = gx->status & bits->adp;
	int ret = 0, a24;

	if (!bits->ads)
		return 0;

	if (four_bytes != !!(gx->status & bits->ads))
		ret = gx25_command(gx->nor, four_bytes ? SPINOR_OP_EN4B : SPINOR_OP_EX4B);

	a24 = ret ?: gx25_read_byte(gx->nor, GX25_OP_READ_A24);
	gx->a24_set = a24 < 0 || a24 & BIT(0);
	ret = min(a24, 0);

	/* GD25Q256D needs no write enable for this, but a chip with its ID may. */
	if (!ret && gx->a24_set)
		ret = gx25_command(gx->nor, SPINOR_OP_WREN) ?: gx25_clear_a24(gx) ?:
		      gx25_command(gx->nor, SPINOR_OP_WRDI);

	a24 = ret ?: gx25_read_status(gx) ?: gx25_read_byte(gx->nor, GX25_OP_READ_A24);
	if (a24 < 0)
		return a24;

	if (a24 & BIT(0) || four_bytes != !!(gx->status & bits->ads))
		return gx25_fail(gx->nor, -EIO, "cannot restore the power-on address mode\n");

	return 0;
}
