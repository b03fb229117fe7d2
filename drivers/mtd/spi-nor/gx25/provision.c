// SPDX-License-Identifier: GPL-2.0
/*
 * The settings that the datasheets leave to the factory, stored by name through
 * debugfs. A wrong one can keep a board from booting, and the permanent lock
 * cannot be undone, so only a kernel with CONFIG_MTD_SPI_NOR_GX25_PROVISION has
 * this file.
 */

#include <linux/bitfield.h>
#include <linux/string.h>

#include "gx25.h"

static int gx25_refuse_setting(struct gx25_chip *chip, int err, const char *name,
			       const char *reason)
{
	return gx25_fail(chip, err, "cannot provision %s: %s\n", name, reason);
}

/* Stores the bits of @mask as they are in @value, and reads them after a reset. */
static int gx25_store_setting(struct gx25_chip *chip, const char *name, u32 mask,
			      u32 value)
{
	const struct gx25_change change = {
		.in_force = gx25_merge_bits(chip->status, value, mask),
		.stored = value,
		.store_mask = mask,
	};
	int ret;

	ret = gx25_change_status(chip, &change);
	if (ret)
		return ret == -EPERM ? gx25_report_refusal(chip) : ret;

	ret = gx25_reset_to_stored(chip);
	if (!ret && (chip->status ^ value) & mask)
		ret = gx25_refuse_setting(chip, -EIO, name, "a reset does not bring it back");

	return ret;
}

static int gx25_provision_bit(struct gx25_chip *chip, const char *name, u32 bit,
			      const char *text)
{
	u32 value;

	if (!bit)
		return gx25_refuse_setting(chip, -EOPNOTSUPP, name, "this part lacks it");
	if (kstrtou32(text, 10, &value) || value > 1)
		return gx25_refuse_setting(chip, -EINVAL, name, "it is 0 or 1");
	if (bit == GX25_SR_QE && !value && chip->quad)
		return gx25_refuse_setting(chip, -EBUSY, name, "the quad bus needs it set");

	return gx25_store_setting(chip, name, bit, value ? bit : 0);
}

static int gx25_provision_drive(struct gx25_chip *chip, const char *name,
				const char *text)
{
	const u8 *percents = chip->family->drive_percent;
	const u8 *found = NULL;
	u8 percent;

	if (!percents[0])
		return gx25_refuse_setting(chip, -EOPNOTSUPP, name, "this part lacks it");

	if (!kstrtou8(text, 10, &percent) && percent)
		found = memchr(percents, percent, sizeof(chip->family->drive_percent));
	if (!found)
		return gx25_refuse_setting(chip, -EINVAL, name,
					   "that is none of this part's percentages");

	return gx25_store_setting(chip, name, GX25_SR_DRV,
				  FIELD_PREP(GX25_SR_DRV, found - percents));
}

/* The unique ID keeps a command that is meant for one chip from locking another. */
static int gx25_provision_lock(struct gx25_chip *chip, const char *name,
			       const char *text)
{
	char expected[2 * GX25_UID_MAX_LEN + 1];
	u8 uid[GX25_UID_MAX_LEN];
	int ret;

	ret = gx25_read_uid(chip, uid);
	if (ret)
		return ret;

	snprintf(expected, sizeof(expected), "%*phN", chip->family->uid_len, uid);
	if (strcasecmp(text, expected))
		return gx25_refuse_setting(chip, -EINVAL, name,
					   "that is not this chip's unique ID in hexadecimal");

	return gx25_lock_for_ever(chip);
}

static int gx25_provision_by_name(struct gx25_chip *chip, const char *name,
				  const char *value)
{
	const struct gx25_bits *bits = &chip->family->bits;

	if (!strcmp(name, "drive_strength"))
		return gx25_provision_drive(chip, name, value);
	if (!strcmp(name, "adp"))
		return gx25_provision_bit(chip, name, bits->adp, value);
	if (!strcmp(name, "hold_rst"))
		return gx25_provision_bit(chip, name, bits->hold_rst, value);
	if (!strcmp(name, "qe"))
		return gx25_provision_bit(chip, name, GX25_SR_QE, value);
	if (!strcmp(name, "permanent_lock"))
		return gx25_provision_lock(chip, name, value);

	return gx25_refuse_setting(chip, -EINVAL, name,
				   "the names are drive_strength, adp, hold_rst, qe and permanent_lock");
}

/* Carries out @line, which is one NAME=VALUE. */
int gx25_provision(struct gx25 *gx, char *line)
{
	const char *name = strsep(&line, "=");
	struct gx25_chip *chip = &gx->chip;
	int ret, err;

	if (!chip->family->can_provision)
		return gx25_refuse_setting(chip, -EOPNOTSUPP, name,
					   "gx25 has no datasheet of this part");
	if (!gx25_can_read_stored(chip))
		return gx25_refuse_setting(chip, -EOPNOTSUPP, name,
					   "the controller cannot reset the chip, to read it back");
	if (chip->frozen)
		return gx25_report_refusal(chip);

	ret = gx25_provision_by_name(chip, name, line ?: "");
	if (ret == -ETIMEDOUT)
		return ret;

	/* The recovery puts back the volatile bits that a reset has dropped. */
	gx25_mark_unknown(chip);
	err = gx25_recover(chip);

	return ret ?: err;
}
