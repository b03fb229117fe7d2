// SPDX-License-Identifier: GPL-2.0
/* The status registers, which are handled as one word. */

#include "chip.h"
#include "commands.h"

/* Updates chip->status and chip->locked, from a chip that is idle. */
int gx25_read_status(struct gx25_chip *chip)
{
	u32 registers = GX25_SR1 | GX25_SR2;
	u32 status;
	int ret;

	if (chip->family->has_sr3)
		registers |= GX25_SR3;

	ret = gx25_read_twice(chip, registers, &status);
	if (ret)
		return ret;

	if (status & (GX25_SR_WIP | chip->family->bits.sus))
		return gx25_implausible(chip, status, status);

	/* A chip that has gone also gives the same twice. */
	ret = gx25_check_present(chip);
	if (ret)
		return ret;

	chip->status = status & ~GX25_SR_WEL;
	gx25_decode(chip->part, status, &chip->locked);

	return 0;
}

/*
 * Marks the chip as unknown unless @registers read as we left them. While DC
 * is set, that bit is compared too.
 */
int gx25_compare_status(struct gx25_chip *chip, u32 registers)
{
	u32 mask = registers | (chip->status & chip->family->bits.dc);
	u32 expected = chip->status;
	u32 status;
	int ret;

	if (chip->state == GX25_ERASE_SUSPENDED) {
		expected |= GX25_SR_SUS;
		/* The erase's WEL may or may not have cleared. */
		mask &= ~GX25_SR_WEL;
	}

	ret = gx25_read_registers(chip, mask, &status);
	if (ret)
		return ret;

	if ((status ^ expected) & mask)
		gx25_mark_unknown(chip);

	return 0;
}

static int gx25_expect_status(struct gx25_chip *chip, u32 registers)
{
	int ret;

	ret = gx25_compare_status(chip, registers);
	if (ret)
		return ret;

	return gx25_is_usable(chip) ? 0 : gx25_lost_status(chip);
}

/* Fails unless the chip is there and idle. */
int gx25_check_present(struct gx25_chip *chip)
{
	u32 id;
	int ret;

	/* GD25Q256D gives no ID during a suspend, but SUS shows it as well. */
	if (chip->state == GX25_ERASE_SUSPENDED)
		return gx25_expect_status(chip, GX25_SR1 | GX25_SR2);

	ret = gx25_read_id(chip, &id);
	if (ret)
		return ret;

	return id == chip->id ? 0 : gx25_no_answer(chip);
}

/*
 * Whether the right SR1 and SR2 can only have come from an idle chip. A dead
 * bus gives one value for both, and a glitch readily gives 00h.
 */
bool gx25_poll_proves_presence(const struct gx25_chip *chip)
{
	u8 sr1 = chip->status, sr2 = chip->status >> 8;

	return sr1 && sr1 != sr2;
}

/**
 * gx25_check_power_kept() - make sure that the work so far was not cut short
 * @chip: the chip, whose SR1 has just been seen as we left it
 *
 * A dip of the supply ends an operation early, and leaves the chip idle with
 * WEL clear, just as success does. Only a lost volatile bit tells them apart.
 *
 * Return: 0, or a negative error.
 */
int gx25_check_power_kept(struct gx25_chip *chip)
{
	int ret;

	if (chip->state == GX25_ERASE_SUSPENDED)
		return gx25_check_present(chip);

	if (!gx25_poll_proves_presence(chip)) {
		ret = gx25_check_present(chip);
		if (ret)
			return ret;
	}

	return gx25_expect_status(chip, GX25_SR2);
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
		ret = gx25_check_executed(&wait);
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

/* Whether it is certain, without a try, that a status write would be refused. */
bool gx25_srp1_holds(const struct gx25_chip *chip)
{
	const struct gx25_family *family = chip->family;

	return chip->status & family->bits.srp1 && !family->srp1_doubtful;
}

/* With QE the pin is a data line, and protects nothing. */
static bool gx25_wp_may_hold(const struct gx25_chip *chip)
{
	return (chip->status & (GX25_SR_SRP0 | GX25_SR_QE)) == GX25_SR_SRP0;
}

static bool gx25_may_be_held(const struct gx25_chip *chip)
{
	return chip->status & chip->family->bits.srp1 || gx25_wp_may_hold(chip);
}

/* Why the chip has ignored a status write. */
const char *gx25_refusal_reason(const struct gx25_chip *chip)
{
	if (chip->status & chip->family->bits.srp1)
		return "the status register is held by SRP1";
	if (gx25_wp_may_hold(chip))
		return "the status register is held by WP# and SRP0";

	return "the chip ignored a status write";
}

/* Logs that reason, and returns the error for it. */
int gx25_report_refusal(struct gx25_chip *chip)
{
	return gx25_fail(chip, gx25_may_be_held(chip) ? -EPERM : -EIO,
			 "cannot change the status: %s\n",
			 gx25_refusal_reason(chip));
}

/* Finds out by a volatile change that unlocks nothing, and takes that back. */
int gx25_test_hold(struct gx25_chip *chip, bool *held)
{
	bool was_pending = chip->restore_pending;
	u32 old = chip->status;
	int ret;

	gx25_plan_restore(chip, old);

	ret = gx25_set_status(chip, gx25_harmless_change(chip->part, old),
			      GX25_VOLATILE);
	*held = ret == -EPERM;
	if (!ret)
		ret = gx25_set_status(chip, old, GX25_VOLATILE);
	if (!ret)
		ret = gx25_set_srp1(chip, old & chip->family->bits.srp1);
	if (ret && !*held) {
		gx25_mark_unknown(chip);
		return ret == -EPERM ? gx25_report_refusal(chip) : ret;
	}

	chip->restore_pending = was_pending;
	return 0;
}

/* For a write whose refusal the read-back would not show. */
int gx25_check_not_held(struct gx25_chip *chip)
{
	bool held = gx25_srp1_holds(chip);
	int ret;

	if (!held && gx25_may_be_held(chip)) {
		ret = gx25_test_hold(chip, &held);
		if (ret)
			return ret;
	}

	return held ? gx25_report_refusal(chip) : 0;
}

/*
 * Changes SRP1 until power-off. It is never stored, since SRP1 and SRP0 stored
 * together hold the registers for ever on some order codes.
 */
int gx25_set_srp1(struct gx25_chip *chip, bool set)
{
	u32 srp1 = chip->family->bits.srp1;
	struct gx25_status_write write = {
		.value = chip->status & ~srp1,
		.registers = GX25_SR2,
	};
	int ret;

	if (set == !!(chip->status & srp1))
		return 0;

	/* Without SRP1 first, to learn in time whether the write hides LB. */
	ret = gx25_write_status(chip, &write);
	if (ret)
		return ret;
	if (!set)
		return chip->status & srp1 ? -EPERM : 0;

	write.raise = srp1;
	return gx25_write_status(chip, &write);
}
