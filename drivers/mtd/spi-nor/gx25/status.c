// SPDX-License-Identifier: GPL-2.0
/* The status registers. No other file writes them. */

#include "gx25.h"

/* tPUW of the Giantec parts, which ignore 06h for this long after power-on. */
#define GX25_POWER_UP_US	5000

#define GX25_SR1_WRITABLE	(GX25_SR1 & ~(GX25_SR_WIP | GX25_SR_WEL))

/* Returns the first @count registers as one word, or an error. */
static int gx25_read_registers(struct gx25 *gx, unsigned int count)
{
	static const u8 opcodes[] = { SPINOR_OP_RDSR, GX25_OP_RDSR2, GX25_OP_RDSR3 };
	int status = 0, ret;
	unsigned int i;

	for (i = 0; i < count; i++) {
		ret = gx25_read_byte(gx->nor, opcodes[i]);
		if (ret < 0)
			return ret;

		status |= ret << i * BITS_PER_BYTE;
	}

	return status;
}

/* Unsettles the chip if SR1 and SR2 are not as we left them, or do not read so. */
int gx25_check_status(struct gx25 *gx)
{
	int status = gx25_read_registers(gx, 2);

	if (status < 0)
		return status;

	gx->unsettled |= status != (gx->status & (GX25_SR1 | GX25_SR2));
	return 0;
}

/* Updates gx->status. It is written back, so one garbled read would do lasting harm. */
int gx25_read_status(struct gx25 *gx)
{
	unsigned int count = gx->family->has_sr3 ? 3 : 2;
	int status = gx25_read_registers(gx, count);
	int again = status < 0 ? status : gx25_read_registers(gx, count);

	if (again < 0)
		return again;

	if (status != again || status & (GX25_SR_WIP | gx->family->bits.sus)) {
		gx->unsettled = true;
		return gx25_fail(gx->nor, -EIO, "implausible status: %06x, then %06x\n",
				 status, again);
	}

	gx->status = status;
	gx25_decode(gx->part, status, &gx->locked);

	/* Zeros are also what a chip that has gone may give. */
	return gx25_check_present(gx);
}

/**
 * gx25_write_enable() - make sure that the chip will take an operation
 * @gx: the chip, which counts as unsettled until gx25_wait() has seen the end
 * @op: the operation
 *
 * Return: 0, or a negative error.
 */
int gx25_write_enable(struct gx25 *gx, enum gx25_op op)
{
	bool retry = true;
	int sr1;

	gx->unsettled = true;
	gx->last_op = op;

	for (;; retry = false) {
		sr1 = gx25_command(gx->nor, SPINOR_OP_WREN) ?:
		      gx25_read_byte(gx->nor, SPINOR_OP_RDSR);
		if (sr1 < 0)
			return sr1;
		if ((sr1 & (GX25_SR_WIP | GX25_SR_WEL)) == GX25_SR_WEL)
			return 0;
		if (!retry)
			return gx25_fail(gx->nor, -EIO, "the chip does not latch write enable\n");

		gx25_pause(GX25_POWER_UP_US);
	}
}

static int gx25_write_register(struct gx25 *gx, u8 opcode, u32 value, bool lasting)
{
	size_t len = gx->family->single_status_writes ? 1 : 2;

	gx->unsettled = true;
	gx->last_op = GX25_WRITE_STATUS;

	return (lasting ? gx25_write_enable(gx, GX25_WRITE_STATUS) :
			  gx25_command(gx->nor, GX25_OP_WREN_VOLATILE)) ?:
	       gx25_send(gx->nor, opcode, value, len) ?: gx25_wait(gx, 0, 0);
}

static int gx25_write_registers(struct gx25 *gx, u32 new, u32 changed, bool lasting)
{
	int ret = 0;

	if (!gx->family->single_status_writes)
		return gx25_write_register(gx, SPINOR_OP_WRSR, new, lasting);
	if (changed & GX25_SR3)
		return gx25_write_register(gx, GX25_OP_WRSR3, new >> 16, lasting);

	/*
	 * The stored bits may not be those that were read, and only count as a
	 * whole: BP with CMP, and SRP0 with the QE that makes WP# a data line.
	 */
	if (lasting && changed & ~GX25_SR_SRP0)
		changed |= GX25_SR1 | GX25_SR2;

	/* SR1 goes last: with WP# low, its SRP0 would block whatever followed. */
	if (changed & GX25_SR2)
		ret = gx25_write_register(gx, GX25_OP_WRSR2, new >> 8, lasting);
	if (changed & GX25_SR1 && !ret)
		ret = gx25_write_register(gx, SPINOR_OP_WRSR, new, lasting);

	return ret;
}

/*
 * SRP1 and the LB bits are sent as 0 whatever was read, apart from @lock_bits.
 * That cannot clear them: LB is for ever, and SRP1 forbids the write.
 */
static int gx25_write_and_verify(struct gx25 *gx, u32 new, u32 lock_bits, bool lasting)
{
	const struct gx25_bits *bits = &gx->family->bits;
	u32 mask = GX25_SR1_WRITABLE | GX25_SR_QE | bits->cmp | (bits->dc ? GX25_SR3 : 0);
	u32 old, now;
	int ret;

	new = (new & mask) | lock_bits;
	mask |= lock_bits;
	old = gx->status & mask;
	if (new == old)
		return 0;
	if (gx->status & bits->srp1)
		return gx25_fail(gx->nor, -EPERM, "the status register is held by SRP1\n");

	ret = gx25_write_registers(gx, new, new ^ old, lasting) ?: gx25_read_status(gx);
	if (ret)
		return ret;

	now = gx->status & mask;
	if (now == new)
		return 0;

	/* With QE the pin is a data line, and protects nothing. */
	if (now == old && (old & (GX25_SR_SRP0 | GX25_SR_QE)) == GX25_SR_SRP0)
		return gx25_fail(gx->nor, -EPERM, "the status register is held by WP# and SRP0\n");

	return gx25_fail(gx->nor, -EIO, "the status register reads %06x after writing %06x\n",
			 now, new);
}

static void gx25_roll_back(struct gx25 *gx, u32 old, bool lasting)
{
	char text[GX25_RANGE_TEXT_LEN];
	struct gx25_range was;
	int ret;

	gx25_decode(gx->part, old, &was);

	ret = gx25_wait_idle(gx->nor, gx25_timeout_us(gx->part, GX25_WRITE_STATUS), 0) ?:
	      gx25_read_status(gx);
	if (!ret) {
		/* A TB that cannot be cleared fails this, and yet may do no harm. */
		gx25_write_and_verify(gx, old, 0, lasting);
		ret = gx25_read_status(gx);
	}

	if (ret || was.start != gx->locked.start || was.end != gx->locked.end)
		dev_err(gx->dev, "could not restore the protection of %s\n", gx25_text(text, &was));

	/* WEL may have been left set. */
	gx->unsettled = true;
}

/**
 * gx25_change_status() - change status bits, verify them, or else undo it
 * @gx: the chip, after gx25_read_status()
 * @new: what the status is to be. It may differ in SR1 and SR2, or in SR3.
 * @lock_bits: the only way to set LB bits. There is no way back.
 * @lasting: write the non-volatile bits too
 *
 * Return: 0, -EPERM if WP# or SRP1 forbids it, or another negative error.
 */
int gx25_change_status(struct gx25 *gx, u32 new, u32 lock_bits, bool lasting)
{
	u32 old = gx->status;
	int ret;

	/* With WP# low, SRP0 would block a roll-back. So it waits until the rest is right. */
	ret = gx25_write_and_verify(gx, new & (old | ~GX25_SR_SRP0), lock_bits, lasting) ?:
	      gx25_write_and_verify(gx, new, 0, lasting);
	if (ret && ret != -EPERM)
		gx25_roll_back(gx, old, lasting);

	return ret;
}
