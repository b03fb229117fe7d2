// SPDX-License-Identifier: GPL-2.0
/* Write enable, and writing the status registers. No other file writes them. */

#include "bus.h"
#include "status.h"
#include "wait.h"

/* tPUW of the Giantec parts, which ignore writes this long after power-on. */
#define GX25_POWER_UP_US	5000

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

/* Returns -EPERM if WEL shows that the chip has not taken a stored write. */
static int gx25_write_register(struct gx25_chip *chip, u8 opcode, u16 value,
			       bool nonvolatile)
{
	size_t len = chip->family->single_status_writes ? 1 : 2;
	struct gx25_wait wait;
	int ret;

	if (nonvolatile) {
		ret = gx25_write_enable(chip, GX25_WRITE_STATUS);
	} else {
		gx25_mark_started(chip, GX25_WRITE_STATUS);
		ret = gx25_command(chip, GX25_OP_WREN_VOLATILE);
	}
	if (ret)
		return ret;

	ret = gx25_write_reg(chip, opcode, value, len);
	if (ret)
		return ret;

	gx25_init_wait(&wait, chip, 0);
	ret = gx25_poll_while_busy(&wait);
	if (!ret)
		ret = gx25_conclude(&wait);
	if (!ret && nonvolatile && wait.sr1 & GX25_SR_WEL)
		return -EPERM;

	return ret;
}

/*
 * The bits that a write takes from its value. SRP1 and the LB bits are sent as
 * 0 whatever was read, so that no garbled read can set them. That cannot clear
 * them: LB is for ever, and SRP1 forbids the write.
 */
static u32 gx25_plain_bits(const struct gx25_chip *chip, bool nonvolatile)
{
	const struct gx25_family *family = chip->family;
	u32 bits = GX25_SR1_WRITABLE | GX25_SR_QE | family->bits.cmp;

	if (family->srp1_doubtful && !nonvolatile)
		bits |= family->bits.srp1;

	return bits;
}

static int gx25_write_registers(struct gx25_chip *chip,
				const struct gx25_status_write *write)
{
	bool nonvolatile = write->nonvolatile;
	u32 value = write->value & gx25_plain_bits(chip, nonvolatile);
	int ret;

	value |= write->raise | (chip->status & chip->family->bits.kept);

	/* SR3 is never stored: a boot ROM could not cope with DC. */
	if (write->registers & GX25_SR3)
		return gx25_write_register(chip, GX25_OP_WRSR3,
					   write->value >> 16, false);

	if (!chip->family->single_status_writes)
		return gx25_write_register(chip, SPINOR_OP_WRSR, value,
					   nonvolatile);

	/* SR1 goes last: with WP# low, its SRP0 would block what followed. */
	if (write->registers & GX25_SR2) {
		ret = gx25_write_register(chip, GX25_OP_WRSR2, value >> 8,
					  nonvolatile);
		if (ret)
			return ret;
	}

	if (!(write->registers & GX25_SR1))
		return 0;

	return gx25_write_register(chip, SPINOR_OP_WRSR, value, nonvolatile);
}

/* Returns -EPERM, with no message, if the write has changed nothing. */
static int gx25_write_and_verify(struct gx25_chip *chip,
				 const struct gx25_status_write *write)
{
	const struct gx25_bits *bits = &chip->family->bits;
	u32 mask = gx25_plain_bits(chip, write->nonvolatile) | write->raise |
		   bits->dc | bits->ads;
	u32 wanted = (write->value | write->raise) & mask;
	u32 old = chip->status & mask;
	bool ignored;
	int ret;

	ret = gx25_write_registers(chip, write);
	ignored = ret == -EPERM;
	if (!ret || ignored)
		ret = gx25_read_status(chip);
	if (ret) {
		gx25_mark_unknown(chip);
		return ret;
	}

	/* The read-back cannot show whether bits already in force were stored. */
	if (ignored && (chip->status & mask) == old)
		return -EPERM;
	if ((chip->status & mask) == wanted)
		return 0;
	if ((chip->status & mask) == old)
		return -EPERM;

	gx25_mark_unknown(chip);
	return gx25_fail(chip, -EIO,
			 "the status register reads %06x after writing %06x\n",
			 chip->status & mask, wanted);
}

/**
 * gx25_write_status() - write status registers, and read them back
 * @chip: the chip, after gx25_read_status()
 * @write: what to write. It is either SR3, or SR1 and SR2.
 *
 * Return: 0, -EPERM with no message if the chip has ignored the write, or
 * another negative error.
 */
int gx25_write_status(struct gx25_chip *chip,
		      const struct gx25_status_write *write)
{
	u32 lb = chip->status & gx25_all_lb(chip->family);
	struct gx25_status_write with_lb = *write;
	int ret;

	if (write->nonvolatile)
		return gx25_write_and_verify(chip, write);

	with_lb.raise |= lb;
	if (chip->hides_lb)
		write = &with_lb;

	/* No latch shows whether 50h was taken, so allow for tPUW. */
	ret = gx25_write_and_verify(chip, write);
	if (ret == -EPERM) {
		gx25_pause(GX25_POWER_UP_US);
		ret = gx25_write_and_verify(chip, write);
	}
	if (ret || !(lb & ~chip->status))
		return ret;

	/* A locked OTP region now reads as open. */
	chip->hides_lb = true;
	return gx25_write_and_verify(chip, &with_lb);
}

/*
 * The stored bits may not be those that were read, and only count as a whole:
 * BP with CMP, and SRP0 with the QE that makes WP# a data line.
 */
static u32 gx25_registers_to_store(const struct gx25_chip *chip, u32 new,
				   enum gx25_storage storage)
{
	const struct gx25_bits *bits = &chip->family->bits;

	/* The bit in SRP1's place must neither be stored nor be cleared. */
	if (chip->status & bits->srp1)
		return GX25_SR1;
	if (bits->cmp || new & GX25_SR_QE || storage == GX25_NONVOLATILE_ALWAYS)
		return GX25_SR1 | GX25_SR2;

	return GX25_SR1;
}

static int gx25_set_bits(struct gx25_chip *chip, u32 new,
			 enum gx25_storage storage)
{
	struct gx25_status_write write = {
		.nonvolatile = storage != GX25_VOLATILE,
	};
	u32 mask = gx25_plain_bits(chip, true);
	u32 changed = (new ^ chip->status) & mask;

	if (!changed && storage != GX25_NONVOLATILE_ALWAYS)
		return 0;

	write.value = chip->status ^ changed;
	write.registers = changed;
	if (write.nonvolatile && changed != GX25_SR_SRP0)
		write.registers |= gx25_registers_to_store(chip, new, storage);

	return gx25_write_status(chip, &write);
}

/* Sets the protection, SRP0 and QE as in @new. Returns as gx25_write_status(). */
int gx25_set_status(struct gx25_chip *chip, u32 new, enum gx25_storage storage)
{
	u32 srp0_to_set = new & ~chip->status & GX25_SR_SRP0;
	enum gx25_storage rest = storage;
	int ret;

	/* A stored SRP1 need not be in force. Store it as 0 before SRP0. */
	if (srp0_to_set && storage != GX25_VOLATILE)
		rest = GX25_NONVOLATILE_ALWAYS;

	/* With WP# low SRP0 would block a roll-back, so it waits for the rest. */
	ret = gx25_set_bits(chip, new & ~srp0_to_set, rest);
	if (ret || !srp0_to_set)
		return ret;

	/* A dip has cost us that write, and has put the stored SRP1 in force. */
	if (storage != GX25_VOLATILE && chip->status & chip->family->bits.srp1)
		return gx25_lost_status(chip);

	return gx25_set_bits(chip, new, storage);
}

/*
 * Puts the stored bits in force and reads them, which takes a reset. The caller
 * has to set the chip up again or, after an error, to mark it as unknown.
 */
int gx25_load_stored_status(struct gx25_chip *chip)
{
	u32 sr1;
	int ret;

	/* Only the loss of WEL shows that the reset has happened. */
	ret = gx25_write_enable(chip, GX25_WRITE_STATUS);
	if (ret)
		return ret;

	ret = gx25_reset(chip);
	if (ret)
		return ret;

	ret = gx25_read_twice(chip, GX25_SR1, &sr1);
	if (ret)
		return ret;
	if (sr1 & GX25_SR_WEL)
		return gx25_fail(chip, -EIO, "the chip ignored a reset\n");

	gx25_mark_ended(chip);
	return gx25_read_status(chip);
}
