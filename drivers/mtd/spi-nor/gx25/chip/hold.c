// SPDX-License-Identifier: GPL-2.0
/* What holds the status registers: SRP1, or SRP0 while WP# is low. */

#include "status.h"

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
