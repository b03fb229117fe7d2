// SPDX-License-Identifier: GPL-2.0
/* The status registers. No other file writes them. */

#include "gx25.h"

/* tPUW of the Giantec parts, which ignore 06h for this long after power-on. */
#define GX25_POWER_UP_US	5000

#define GX25_SR1_WRITABLE	(GX25_SR1 & ~(GX25_SR_WIP | GX25_SR_WEL))

/* Reads those of GX25_SR1, GX25_SR2 and GX25_SR3 that are in @registers. */
int gx25_read_status(struct gx25 *gx, u32 registers, u32 *status)
{
	static const u8 opcodes[] = { SPINOR_OP_RDSR, GX25_OP_RDSR2, GX25_OP_RDSR3 };
	unsigned int i;
	int ret;

	if (!gx->family->has_sr3)
		registers &= ~GX25_SR3;

	*status = 0;
	for (i = 0; i < ARRAY_SIZE(opcodes); i++) {
		if (!(registers & GX25_SR1 << i * BITS_PER_BYTE))
			continue;

		ret = gx25_read_byte(gx->nor, opcodes[i]);
		if (ret < 0)
			return ret;

		*status |= ret << i * BITS_PER_BYTE;
	}

	return 0;
}

/* Reads SR1 and SR2 of a chip that ought to be idle, and sees to it if it is not. */
int gx25_read_idle_status(struct gx25 *gx, u32 *status)
{
	u32 not_idle = GX25_SR_WIP | gx->family->bits.sus;
	int ret;

	ret = gx25_read_status(gx, GX25_SR1 | GX25_SR2, status);
	/* A value that has changed may be a garbled one, which would hide a lock. */
	if (ret || *status == gx->confirmed_status)
		return ret;

	if (*status & not_idle || (gx->wants_quad && !(*status & GX25_SR_QE)))
		gx->unsettled = true;

	return gx25_recover(gx) ?: gx25_read_status_twice(gx, status);
}

/* For values that will be written back, where one garbled read would do lasting harm. */
int gx25_read_status_twice(struct gx25 *gx, u32 *status)
{
	u32 again;
	int ret;

	ret = gx25_read_status(gx, GX25_SR1 | GX25_SR2 | GX25_SR3, status) ?:
	      gx25_read_status(gx, GX25_SR1 | GX25_SR2 | GX25_SR3, &again);
	if (ret)
		return ret;

	if (*status != again || *status & (GX25_SR_WIP | gx->family->bits.sus)) {
		dev_err(gx->dev, "implausible status: %06x, then %06x\n", *status, again);
		gx->unsettled = true;
		return -EIO;
	}

	gx->confirmed_status = *status & (GX25_SR1 | GX25_SR2);
	return 0;
}

static int gx25_try_write_enable(struct gx25 *gx)
{
	int sr1;

	sr1 = gx25_command(gx->nor, SPINOR_OP_WREN) ?: gx25_read_byte(gx->nor, SPINOR_OP_RDSR);
	if (sr1 < 0)
		return sr1;

	return (sr1 & (GX25_SR_WIP | GX25_SR_WEL)) == GX25_SR_WEL;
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
	int ret;

	gx->unsettled = true;
	gx->last_op = op;

	ret = gx25_try_write_enable(gx);
	if (!ret) {
		gx25_pause(GX25_POWER_UP_US);
		ret = gx25_try_write_enable(gx);
	}
	if (!ret) {
		dev_err_ratelimited(gx->dev, "the chip does not latch write enable\n");
		return -EIO;
	}

	return min(ret, 0);
}

static int gx25_write_register(struct gx25 *gx, u8 opcode, u32 value, unsigned int len,
			       bool lasting)
{
	const u8 data[] = { value, value >> BITS_PER_BYTE };

	gx->unsettled = true;
	gx->last_op = GX25_WRITE_STATUS;

	return (lasting ? gx25_write_enable(gx, GX25_WRITE_STATUS) :
			  gx25_command(gx->nor, GX25_OP_WREN_VOLATILE)) ?:
	       gx25_send(gx->nor, opcode, data, len) ?:
	       gx25_wait(gx, 0, 0);
}

/* The bits that are carried from what was read into what is written. */
static u32 gx25_kept_bits(const struct gx25_family *family)
{
	return GX25_SR1_WRITABLE | GX25_SR_QE | family->bits.cmp | (family->bits.dc ? GX25_SR3 : 0);
}

/*
 * SRP1 and the LB bits are sent as 0 whatever was read, apart from @lock_bits.
 * That cannot clear them: LB is for ever, and SRP1 forbids the write.
 */
static int gx25_write_status(struct gx25 *gx, u32 old, u32 new, u32 lock_bits, bool lasting)
{
	u32 kept = gx25_kept_bits(gx->family);
	u32 changed = ((old ^ new) & kept) | lock_bits;
	int ret = 0;

	new = (new & kept) | lock_bits;

	if (changed & GX25_SR3)
		return gx25_write_register(gx, GX25_OP_WRSR3, new >> 16, 1, lasting);
	if (changed && !gx->family->single_status_writes)
		return gx25_write_register(gx, SPINOR_OP_WRSR, new, 2, lasting);

	/* The stored BP and CMP may not be those that were read, and only count as a pair. */
	if (lasting && gx->family->bits.cmp && changed & ~GX25_SR_SRP0)
		changed |= GX25_SR1 | GX25_SR2;

	/* SR1 goes last: with WP# low, its SRP0 would block whatever followed. */
	if (changed & GX25_SR2)
		ret = gx25_write_register(gx, GX25_OP_WRSR2, new >> 8, 1, lasting);
	if (changed & GX25_SR1 && !ret)
		ret = gx25_write_register(gx, SPINOR_OP_WRSR, new, 1, lasting);

	return ret;
}

static int gx25_held(struct gx25 *gx, const char *by)
{
	if (gx25_may_log(gx))
		dev_err(gx->dev, "the status register is held by %s\n", by);

	return -EPERM;
}

static int gx25_verify_status(struct gx25 *gx, u32 old, u32 new, u32 lock_bits)
{
	u32 checked = gx25_kept_bits(gx->family) | lock_bits, now;
	int ret;

	ret = gx25_read_status_twice(gx, &now) ?: gx25_check_present(gx);
	if (ret || !((now ^ (new | lock_bits)) & checked))
		return ret;

	/* With QE the pin is a data line, and protects nothing. */
	if (!((now ^ old) & checked) && (old & (GX25_SR_SRP0 | GX25_SR_QE)) == GX25_SR_SRP0)
		return gx25_held(gx, "WP# and SRP0");

	dev_err(gx->dev, "the status register reads %06x after writing %06x\n",
		now & checked, (new | lock_bits) & checked);
	return -EIO;
}

static void gx25_roll_back(struct gx25 *gx, u32 old, bool lasting)
{
	u32 now;

	if (gx25_wait_idle(gx->nor, gx25_timeout_us(gx->part, GX25_WRITE_STATUS), 0) ||
	    gx25_read_status_twice(gx, &now) ||
	    gx25_write_status(gx, now, old, 0, lasting) ||
	    gx25_read_status_twice(gx, &now) ||
	    !gx25_same(gx25_decode(gx->part, now), gx25_decode(gx->part, old)))
		dev_err(gx->dev, "could not restore the protection of %s\n",
			gx25_text(gx25_decode(gx->part, old)));

	/* WEL may have been left set. */
	gx->unsettled = true;
}

static int gx25_update_status(struct gx25 *gx, u32 old, u32 new, u32 lock_bits, bool lasting)
{
	/* With WP# low, SRP0 would block a roll-back. So it waits until the rest is right. */
	u32 step = new & (old | ~GX25_SR_SRP0);
	int ret;

	if (old == new && !lock_bits)
		return 0;
	if (old & gx->family->bits.srp1)
		return gx25_held(gx, "SRP1");

	ret = gx25_write_status(gx, old, step, lock_bits, lasting) ?:
	      gx25_verify_status(gx, old, step, lock_bits);
	if (!ret && step != new)
		ret = gx25_write_status(gx, step, new, 0, lasting) ?:
		      gx25_verify_status(gx, step, new, 0);
	if (ret && ret != -EPERM)
		gx25_roll_back(gx, old, lasting);

	return ret;
}

/**
 * gx25_change_status() - change status bits, verify them, or else undo it
 * @gx: the chip
 * @old: the status, from gx25_read_status_twice()
 * @new: what it is to be. It may differ in SR1 and SR2, or in SR3.
 * @lasting: write the non-volatile bits too
 *
 * Return: 0, -EPERM if WP# or SRP1 forbids it, or another negative error.
 */
int gx25_change_status(struct gx25 *gx, u32 old, u32 new, bool lasting)
{
	return gx25_update_status(gx, old, new, 0, lasting);
}

/* The only way to set an LB bit. There is no way back. */
int gx25_set_lock_bits(struct gx25 *gx, u32 old, u32 lock_bits)
{
	return gx25_update_status(gx, old, old, lock_bits & ~old, true);
}
