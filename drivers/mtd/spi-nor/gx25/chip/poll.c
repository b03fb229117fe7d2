// SPDX-License-Identifier: GPL-2.0
/* The questions that a busy chip answers: WIP, its error flags and SUS. */

#include "bus.h"
#include "status.h"
#include "wait.h"

/* On top of twice the maximum time: other chips with our IDs may be slower. */
#define GX25_TIMEOUT_MARGIN_US	100000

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

	ret = gx25_read_reg(chip, GX25_OP_RDSR2, &sr2);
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
