// SPDX-License-Identifier: GPL-2.0
/*
 * The status registers, which are handled as one word. The chip has two copies:
 * the one in force, which is all that can be read, and the stored one, which a
 * reset or power-on puts in force. A write after 50h changes the first, and a
 * write after 06h changes both. No other file writes them.
 *
 * Three mistakes cannot be taken back, and shape this file:
 * - SRP1 and SRP0 together hold the registers for ever on some order codes.
 * - The LB bits, which lock the OTP, never clear.
 * - While WP# is low, SRP0 refuses every write that follows it.
 *
 * The registers are "held" while SRP1, or SRP0 with WP# low, makes the chip
 * refuse to write them. That has nothing to do with the HOLD# pin.
 */

#include "chip.h"
#include "commands.h"

/* tRST of an idle chip is 30 us in all five datasheets. Others may take longer. */
#define GX25_IDLE_RESET_US	1000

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

	/*
	 * GD25Q256D gives no ID during a suspend. A set SUS bit is proof enough
	 * of a chip.
	 */
	if (chip->state == GX25_ERASE_SUSPENDED)
		return gx25_expect_status(chip, GX25_SR1 | GX25_SR2);

	ret = gx25_read_id(chip, &id);
	if (ret)
		return ret;

	return id == chip->id ? 0 : gx25_no_answer(chip);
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
	u8 sr1 = chip->status, sr2 = chip->status >> 8;
	int ret;

	if (chip->state == GX25_ERASE_SUSPENDED)
		return gx25_check_present(chip);

	/* A floating bus gives one value for both, and a glitch often gives 00h. */
	if (!sr1 || sr1 == sr2 || chip->family->no_sr2) {
		ret = gx25_check_present(chip);
		if (ret)
			return ret;
	}

	return gx25_expect_status(chip, GX25_SR2 | chip->family->bits.cmp);
}

/*
 * As gx25_read_status(), and also returns the status with its WEL bit in
 * @status.
 */
static int gx25_read_verified(struct gx25_chip *chip, u32 *status)
{
	u32 registers = gx25_registers(chip->family);
	u32 again;
	int ret;

	ret = gx25_read_registers(chip, registers, status);
	if (ret)
		return ret;

	/* A stuck data line that spoils both readings also spoils this ID. */
	ret = gx25_check_present(chip);
	if (ret)
		return ret;

	ret = gx25_read_registers(chip, registers, &again);
	if (ret)
		return ret;

	if (again != *status || again & (GX25_SR_WIP | chip->family->bits.sus))
		return gx25_implausible(chip, *status, again);

	chip->status = (again & ~GX25_SR_WEL) | (chip->status & GX25_CONFIG_WPS);
	gx25_decode(chip->part, chip->status, &chip->locked);
	if (!(again & chip->family->bits.srp1))
		chip->frozen = false;

	return 0;
}

/* Updates chip->status and chip->locked, from a chip that is idle. */
int gx25_read_status(struct gx25_chip *chip)
{
	u32 status;

	return gx25_read_verified(chip, &status);
}

/* The bits that may be written back as they were read: not SRP1, and not LB. */
static u32 gx25_plain_bits(const struct gx25_family *family)
{
	const struct gx25_bits *bits = &family->bits;
	u32 plain = GX25_SR1_WRITABLE | GX25_SR_QE | bits->cmp | bits->kept;

	return plain | (GX25_SR3 & ~bits->errors);
}

/* Writes SR1, SR2 or SR3, by @index. Where 01h takes two bytes, SR1 brings SR2. */
static int gx25_write_register(struct gx25_chip *chip, unsigned int index,
			       u32 value, bool store)
{
	static const u8 opcodes[] = {
		SPINOR_OP_WRSR, GX25_OP_WRSR2, GX25_OP_WRSR3,
	};
	size_t len = index || chip->family->single_status_writes ? 1 : 2;
	unsigned int shift = index * BITS_PER_BYTE;
	u32 changed = (value ^ chip->status) & gx25_plain_bits(chip->family);
	struct gx25_wait wait;
	int ret;

	if (store) {
		ret = gx25_write_enable(chip, GX25_WRITE_STATUS);
	} else {
		gx25_mark_started(chip, GX25_WRITE_STATUS);
		ret = gx25_command(chip, GX25_OP_WREN_VOLATILE);
	}
	if (ret)
		return ret;

	ret = gx25_write_reg(chip, opcodes[index], value >> shift, len);
	if (ret)
		return ret;

	gx25_init_wait(&wait, chip, 0);
	ret = gx25_poll_while_busy(&wait);
	if (!ret)
		ret = gx25_check_executed(&wait);
	if (ret)
		return ret;

	/* If no bit in force changes, only WEL shows that the chip ignored this. */
	changed = changed >> shift & GENMASK(len * BITS_PER_BYTE - 1, 0);
	return store && !changed && wait.sr1 & GX25_SR_WEL ? -EPERM : 0;
}

/*
 * Writes each register that has a bit in @registers, and reads them all back.
 * Returns -EPERM, with no message, if they do not read as @value.
 */
static int gx25_write_registers(struct gx25_chip *chip, u32 value,
				u32 registers, bool store)
{
	u32 checked = gx25_plain_bits(chip->family) | value;
	int index, err, ret = 0;

	if (store)
		checked |= chip->family->bits.srp1;
	if (!(registers & GX25_SR3))
		checked &= ~GX25_SR3;
	if (registers & GX25_SR2 && !chip->family->single_status_writes)
		registers = (registers & ~GX25_SR2) | GX25_SR1;

	for (index = 2; index >= 0 && !ret; index--) {
		if (!(registers & GX25_SR1 << index * BITS_PER_BYTE))
			continue;

		ret = gx25_write_register(chip, index, value, store);
		/* Storing SR2 or SR3 may put the stored SR1 in force, unseen so far. */
		if (!ret && store && index && registers & GX25_SR1)
			ret = gx25_read_status(chip);
	}
	if (ret && ret != -EPERM)
		return ret;

	err = gx25_read_status(chip);
	if (err)
		return err;

	return (chip->status ^ value) & checked ? -EPERM : ret;
}

/* QE turns the WP# pin into a data line, which protects nothing. */
static bool gx25_wp_may_hold(const struct gx25_chip *chip)
{
	return (chip->status & (GX25_SR_SRP0 | GX25_SR_QE)) == GX25_SR_SRP0;
}

/* If WP# may have been what refused our trial, the pin may have risen since. */
static bool gx25_stays_frozen(const struct gx25_chip *chip)
{
	return chip->frozen && !gx25_wp_may_hold(chip);
}

/*
 * Puts @value in force until power-off. Returns -EPERM, with no message, unless
 * the chip has taken the bits of the lock. The caller checks any others.
 */
int gx25_write_volatile(struct gx25_chip *chip, u32 value)
{
	const struct gx25_family *family = chip->family;
	u32 mask = gx25_plain_bits(family) | family->bits.srp1;
	u32 old = chip->status, changed = (old ^ value) & mask;
	u32 lb = old & gx25_all_lb(family);
	int ret = 0;

	/*
	 * LB is sent as 0, so that a misread bit cannot lock the OTP. On some
	 * chips a locked region may then read as open, and a second write mends
	 * that. The chip could refuse a second write once SRP0 or SRP1 is set,
	 * so a write that sets either sends LB as it was read.
	 */
	value &= mask;
	if (changed & value & gx25_srp_bits(family))
		value |= lb;

	if (changed && !gx25_stays_frozen(chip))
		ret = gx25_write_registers(chip, value, changed, false);
	/* No latch shows whether the chip took 50h, so allow for tPUW. */
	if (ret == -EPERM && chip->status == old) {
		gx25_pause(GX25_POWER_UP_US);
		ret = gx25_write_registers(chip, value, changed, false);
	}
	if (!ret && lb & ~chip->status)
		ret = gx25_write_registers(chip, value | lb, lb, false);
	if (ret && ret != -EPERM)
		return ret;

	return gx25_same_lock(family, chip->status, value) ? 0 : -EPERM;
}

/* Why the chip has ignored a status write. */
const char *gx25_refusal_reason(const struct gx25_chip *chip)
{
	if (chip->frozen)
		return "the status register is held by SRP1";
	if (gx25_wp_may_hold(chip))
		return "the status register is held by WP# and SRP0";

	return "the chip ignored a status write";
}

/* Logs that reason, and returns the error for it. */
int gx25_report_refusal(struct gx25_chip *chip)
{
	bool held = chip->frozen || gx25_wp_may_hold(chip);

	return gx25_fail(chip, held ? -EPERM : -EIO,
			 "cannot change the status: %s\n",
			 gx25_refusal_reason(chip));
}

/* Whether the chip has the lock of @value. An SRP1 that @value lacks may stay. */
static bool gx25_has_taken(const struct gx25_chip *chip, u32 value)
{
	u32 stray_srp1 = chip->family->bits.srp1 & ~value;

	return gx25_same_lock(chip->family, chip->status & ~stray_srp1, value);
}

/*
 * Finds out whether the chip refuses status writes, and updates chip->frozen.
 * The bits cannot tell: WP# is not visible, and on GigaDevice's standard order
 * codes SRP1 holds nothing. So it tries a volatile change that unlocks nothing.
 */
static int gx25_test_hold(struct gx25_chip *chip, bool *held)
{
	const struct gx25_family *family = chip->family;
	u32 old = chip->status, value = old, trial;
	int ret;

	*held = gx25_stays_frozen(chip);
	if (*held || !(old & family->bits.srp1 || gx25_wp_may_hold(chip)))
		return 0;

	/* If SRP1 was misread, writing it back would set it. */
	if (!family->srp1_doubtful)
		value &= ~family->bits.srp1;

	/*
	 * Test WP# by clearing SRP0. If a trial kept SRP0 and a supply dip let
	 * it through, a low WP# would prevent us from taking the trial back.
	 */
	if (old & family->bits.srp1)
		trial = gx25_harmless_change(chip->part, value);
	else
		trial = value & ~GX25_SR_SRP0;

	ret = gx25_write_volatile(chip, trial);
	if (ret == -EPERM && chip->status == old) {
		*held = true;
		chip->frozen = old & family->bits.srp1;
		return 0;
	}
	if (ret && ret != -EPERM)
		return ret;

	chip->frozen = false;
	if (!gx25_has_taken(chip, trial))
		return gx25_lost_status(chip);

	ret = gx25_write_volatile(chip, value);
	if (ret && ret != -EPERM)
		return ret;

	return gx25_has_taken(chip, value) ? 0 : gx25_lost_status(chip);
}

/*
 * A reset also relocks the blocks under WPS, and changes the address mode. We
 * can undo the second only on a part whose status shows the mode (ADS).
 */
bool gx25_can_read_stored(struct gx25_chip *chip)
{
	return gx25_can_reset(chip) && !gx25_has_block_locks(chip) &&
	       !gx25_hides_address_mode(chip);
}

/* Puts the stored bits in force with a reset, and sets @loaded if that worked. */
static int gx25_try_reset_to_stored(struct gx25_chip *chip, bool *loaded)
{
	unsigned int tries;
	u32 status;
	int ret;

	if (!gx25_can_read_stored(chip))
		return 0;

	for (tries = 0; tries < 2; tries++) {
		/* Only the loss of WEL shows that the reset has happened. */
		ret = gx25_write_enable(chip, GX25_WRITE_STATUS);
		if (!ret)
			ret = gx25_reset(chip, GX25_IDLE_RESET_US);
		if (!ret)
			ret = gx25_read_verified(chip, &status);
		if (ret)
			return ret;

		gx25_mark_ended(chip);
		*loaded = !(status & GX25_SR_WEL);
		if (*loaded)
			return 0;
	}

	return gx25_command(chip, SPINOR_OP_WRDI);
}

/* Leaves the stored bits in force and in chip->status, until the next recovery. */
int gx25_reset_to_stored(struct gx25_chip *chip)
{
	bool frozen = chip->frozen, loaded = false;
	int ret;

	ret = gx25_try_reset_to_stored(chip, &loaded);
	if (ret || !loaded) {
		gx25_mark_unknown(chip);
		return ret ?: gx25_fail(chip, -EIO, "cannot reset the chip\n");
	}

	/*
	 * On a frozen chip SRP1 may still be in force, although it is not
	 * stored.
	 */
	if (!frozen) {
		chip->saved.stored = chip->status;
		chip->saved.stored_known = true;
	}

	return 0;
}

/*
 * Stores @value. SRP0 is set last, in a write of its own, once the rest has
 * been read back. By then SRP1 is stored as 0, and until then a low WP# cannot
 * stop us from undoing a failure. If the stored bits are not @loaded, we do not
 * know which registers differ, and write all that matter.
 */
static int gx25_write_stored(struct gx25_chip *chip, u32 value, bool loaded,
			     u32 mask)
{
	const struct gx25_family *family = chip->family;
	u32 registers = mask | gx25_lock_bits(family);
	u32 srp0 = value & GX25_SR_SRP0;
	int ret = 0;

	if (loaded) {
		srp0 &= ~chip->status;
		registers = (chip->status ^ (value & ~srp0)) &
			    (gx25_plain_bits(family) | family->bits.srp1 | mask);
	}

	if (value & family->bits.srp1 && value & GX25_SR_SRP0 && registers & GX25_SR2)
		return gx25_fail(chip, -EPERM,
				 "not writing SR2: that could store SRP1 with SRP0\n");

	if (registers)
		ret = gx25_write_registers(chip, value & ~srp0, registers, true);
	if (!ret && srp0)
		ret = gx25_write_registers(chip, value, srp0, true);

	return ret;
}

/* An LB bit that reads as set may be a volatile one, so it never counts. */
bool gx25_is_stored(const struct gx25_chip *chip, u32 mask, u32 value)
{
	const struct gx25_saved_status *saved = &chip->saved;

	if (!mask)
		return true;

	return saved->stored_known && !((saved->stored ^ value) & mask) &&
	       !(mask & gx25_all_lb(chip->family));
}

/*
 * Stores the bits of @mask as they are in @value, and keeps the other stored
 * bits. This leaves the stored status in force, so the caller has to put any
 * volatile bits back.
 */
static int gx25_store(struct gx25_chip *chip, u32 mask, u32 value)
{
	const struct gx25_family *family = chip->family;
	bool in_force = !((chip->status ^ value) & mask);
	struct gx25_saved_status *saved = &chip->saved;
	u32 srp1 = family->bits.srp1;
	bool held, loaded = false;
	u32 old, new;
	int ret;

	if (gx25_is_stored(chip, mask, value))
		return 0;

	/*
	 * A reset could end a hold. So a held chip is reset only to check that
	 * what is in force is also stored. For a real change it gets the write
	 * without a reset: that fails if it is held, and works if it merely
	 * ignores 50h.
	 */
	ret = gx25_test_hold(chip, &held);
	if (!ret && !chip->frozen && (!held || in_force))
		ret = gx25_try_reset_to_stored(chip, &loaded);
	if (ret)
		return ret;
	if (!loaded && (chip->status & srp1 || (held && in_force)))
		return -EPERM;

	old = chip->status;
	if (loaded) {
		saved->stored = old;
		saved->stored_known = true;
		if (!((old ^ value) & mask))
			return 0;
	} else {
		old = gx25_merge_bits(old, saved->stored, gx25_lock_bits(family));
	}

	new = gx25_merge_bits(old & gx25_plain_bits(family), value, mask);

	/*
	 * On GD25Q257D, S14 enables ECC and has to stay. On GD25Q256D, which has
	 * the same ID, it is SRP1, so SRP0 must not join it.
	 */
	if (loaded && family->srp1_doubtful && old & srp1)
		new = (new | srp1) & (old | ~GX25_SR_SRP0);

	/*
	 * Note what to undo, except on a held chip whose stored bits we have
	 * not seen.
	 */
	if (loaded || !held) {
		saved->undo = gx25_merge_bits(old, saved->undo, saved->undo_mask);
		saved->undo_mask |= mask & ~gx25_all_lb(family);
	}

	ret = gx25_write_stored(chip, new, loaded, mask);
	if (ret) {
		/* Unless a hold has refused the write, any of it may be stored. */
		if (ret != -EPERM || !held)
			saved->stored_known = false;
		return ret;
	}

	saved->stored = new;
	saved->stored_known = true;
	return 0;
}

/* Makes the stores that @change needs before its bits can be put in force. */
static int gx25_store_for(struct gx25_chip *chip,
			  const struct gx25_change *change)
{
	const struct gx25_family *family = chip->family;
	int ret;

	ret = gx25_store(chip, change->store_mask, change->stored);
	if (ret)
		return ret;

	/*
	 * Store QE, as stock does: a quad boot loader may count on that. If the
	 * chip refuses, gx25_set_up_quad() falls back to fewer lines.
	 */
	if (gx25_lacks_qe(chip)) {
		ret = gx25_store(chip, GX25_SR_QE, GX25_SR_QE);
		if (ret && ret != -EPERM)
			return ret;
	}

	/*
	 * Where SR2 has a write of its own, SRP1 is set without writing SR1. A
	 * supply dip just before that write would bring a stored SRP0 back, and
	 * both bits would be set. So store SRP0 as 0 first.
	 */
	if (change->in_force & ~chip->status & family->bits.srp1 &&
	    family->single_status_writes)
		return gx25_store(chip, GX25_SR_SRP0, 0);

	return 0;
}

/* SRP0 or SRP1 goes last, since it may refuse whatever follows. */
static int gx25_put_in_force(struct gx25_chip *chip, u32 value)
{
	const struct gx25_family *family = chip->family;
	u32 srp = value & ~chip->status & gx25_srp_bits(family);
	int ret;

	if (srp && value & family->bits.srp1)
		value &= ~GX25_SR_SRP0;

	/* Leave QE to gx25_store_for(), and DC to gx25_set_up_dc(). */
	if (chip->quad)
		value = gx25_merge_bits(value, chip->status, GX25_SR_QE);
	if (chip->use_dc)
		value = gx25_merge_bits(value, chip->status, family->bits.dc);

	ret = gx25_write_volatile(chip, value & ~srp);
	if (ret)
		return ret;

	return gx25_write_volatile(chip, value);
}

/**
 * gx25_write_status() - take the chip from the bits that it has to those wanted
 * @chip: the chip, after gx25_read_status()
 * @change: what is to be in force, and what is to be stored
 *
 * Until gx25_commit_status(), a recovery undoes all that this has done.
 *
 * Return: 0, -EPERM with no message if the chip has not taken the bits, or
 * another negative error.
 */
int gx25_write_status(struct gx25_chip *chip, const struct gx25_change *change)
{
	u32 srp1 = chip->family->bits.srp1;
	u32 raised = change->in_force & ~chip->status & srp1;
	int ret, err;
	bool held;

	gx25_plan_restore(chip);

	ret = gx25_store_for(chip, change);
	if (!ret)
		ret = gx25_put_in_force(chip, change->in_force);
	if ((ret && ret != -EPERM) || !(chip->status & srp1))
		return ret;

	err = gx25_test_hold(chip, &held);
	if (err)
		return err;

	return raised & ~chip->status ? -EPERM : ret;
}

/* Takes a lock or a hold that the boot loader has left as the wanted one. */
void gx25_init_status(struct gx25_chip *chip)
{
	struct gx25_saved_status *saved = &chip->saved;
	struct gx25_range locked;

	/*
	 * If waking the chip needed a reset, this keeps the status from before
	 * it.
	 */
	gx25_plan_restore(chip);
	saved->stored = chip->status;

	gx25_decode(chip->part, saved->wanted, &locked);
	if (locked.end || saved->wanted & chip->family->bits.srp1)
		saved->wanted_mask = gx25_lock_bits(chip->family);
}

/* Puts back what a reset, a loss of power or a failed request has changed. */
int gx25_restore_status(struct gx25_chip *chip)
{
	u32 watched = gx25_lock_bits(chip->family) | GX25_SR_QE;
	struct gx25_saved_status *saved = &chip->saved;
	struct gx25_change change;
	int ret;

	/*
	 * If the status is neither what we left nor what we believe is stored,
	 * that belief was wrong, or another master has written the chip.
	 */
	if (!saved->restore_all && (chip->status ^ saved->wanted) & watched &&
	    (chip->status ^ saved->stored) & watched) {
		saved->stored = chip->status;
		saved->stored_known = false;
	}

	if (!saved->restore_all && (chip->status ^ saved->wanted) &
	    saved->wanted_mask & gx25_lock_bits(chip->family))
		dev_info(chip->dev,
			 "putting the lock back: the chip has lost power, or another master has changed it\n");

	gx25_plan_restore(chip);
	change.in_force = saved->wanted;
	change.store_mask = saved->undo_mask;
	change.stored = saved->undo;

	/* A supply dip looks like a refusal, but only once. */
	ret = gx25_write_status(chip, &change);
	if (ret == -EPERM)
		ret = gx25_write_status(chip, &change);
	if (ret != -EPERM)
		return ret;

	dev_err(chip->dev, "cannot restore the lock: %s\n",
		gx25_refusal_reason(chip));
	return 0;
}

/* From now on, the status that is in force is the wanted one. */
void gx25_commit_status(struct gx25_chip *chip)
{
	struct gx25_saved_status *saved = &chip->saved;
	const struct gx25_family *family = chip->family;

	saved->wanted = chip->status;
	saved->restore_all = false;
	saved->undo_mask = 0;

	/*
	 * If the lock in force is also the stored one, a loss of power cannot
	 * change it. Any change is then another master's, and recovery accepts
	 * it.
	 */
	if (saved->stored_known && !saved->has_boot_lock &&
	    gx25_same_lock(family, saved->stored, chip->status))
		saved->wanted_mask = 0;

	/* A controller or another master may depend on the mode that was found. */
	saved->wanted_mask &= ~family->bits.ads;
	if (!gx25_in_power_on_mode(chip))
		saved->wanted_mask |= family->bits.ads;
}

#ifdef CONFIG_MTD_SPI_NOR_GX25_PROVISION
static int gx25_refuse_for_ever(struct gx25_chip *chip, int err, const char *reason)
{
	return gx25_fail(chip, err, "cannot make the lock permanent: %s\n", reason);
}

/*
 * The only code that stores both SRP1 and SRP0. Returns -EPERM if the chip
 * still takes status writes afterwards.
 */
static int gx25_store_srp_bits(struct gx25_chip *chip, u32 old)
{
	const struct gx25_family *family = chip->family;
	u32 srp = gx25_srp_bits(family);
	bool held;
	int ret = 0;

	chip->saved.stored_known = false;

	/* SRP1 alone would refuse the write of SRP0. */
	if (family->single_status_writes && !(old & GX25_SR_SRP0))
		ret = gx25_write_registers(chip, old | GX25_SR_SRP0, GX25_SR1, true);
	if (!ret)
		ret = gx25_write_registers(chip, old | srp, family->bits.srp1, true);
	if (!ret)
		ret = gx25_reset_to_stored(chip);
	if (!ret)
		ret = gx25_test_hold(chip, &held);
	if (ret)
		return ret;

	return chip->frozen && (chip->status & srp) == srp ? 0 : -EPERM;
}

/* Makes the stored lock permanent. A recovery has to follow, whatever the result. */
int gx25_lock_for_ever(struct gx25_chip *chip)
{
	const struct gx25_family *family = chip->family;
	struct gx25_saved_status *saved = &chip->saved;
	struct gx25_range in_force = chip->locked;
	bool held;
	u32 old;
	int ret;

	if (!in_force.end)
		return gx25_refuse_for_ever(chip, -EINVAL, "nothing is locked");

	gx25_plan_restore(chip);
	ret = gx25_test_hold(chip, &held);
	if (!ret)
		ret = held ? gx25_report_refusal(chip) : gx25_reset_to_stored(chip);
	if (ret)
		return ret;

	if (!gx25_same_range(&in_force, &chip->locked))
		return gx25_refuse_for_ever(chip, -EINVAL, "the one in force is not stored");

	old = chip->status & (gx25_plain_bits(family) | family->bits.srp1);
	if (family->single_status_writes && !(old & (GX25_SR_SRP0 | GX25_SR_QE)))
		return gx25_refuse_for_ever(chip, -EINVAL,
					    "store it with SRP0 or QE first, or a low WP# could stop this half way");

	ret = gx25_store_srp_bits(chip, old);
	if (!ret)
		saved->wanted = gx25_merge_bits(saved->wanted, chip->status,
						gx25_lock_bits(family));
	if (ret != -EPERM)
		return ret;

	/* GigaDevice's standard order codes lack the feature. */
	saved->stored_known = false;
	ret = gx25_write_registers(chip, old, gx25_srp_bits(family), true);
	if (ret)
		return ret == -EPERM ? gx25_report_refusal(chip) : ret;

	return gx25_refuse_for_ever(chip, -EOPNOTSUPP, "SRP1 does not hold this chip");
}
#endif
