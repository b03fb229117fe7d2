// SPDX-License-Identifier: GPL-2.0
/*
 * The unique ID. It is never blank, so it also shows whether the controller
 * passes reads of this kind on as they are.
 */

#include "bus.h"
#include "otp.h"
#include "status.h"

/* The data register of a controller that repeats its command for more. */
#define GX25_LEAST_REPEAT	4

/* @uid takes family->uid_len bytes. */
int gx25_read_uid(struct gx25_chip *chip, u8 *uid)
{
	int ret;

	/* Some parts want address 0 here, others dummy bytes. Zeros suit both. */
	ret = gx25_read_space(chip, GX25_OP_READ_UID, gx25_mode_addr_len(chip),
			      0, uid, chip->family->uid_len);
	if (ret)
		return ret;

	return gx25_check_present(chip);
}

static bool gx25_can_read_space(struct gx25_chip *chip, u8 opcode, u32 len)
{
	const struct spi_mem_op op =
		GX25_READ_SPACE_OP(opcode, gx25_mode_addr_len(chip), 0, len,
				   chip->nor->bouncebuf);

	return len && gx25_supports(chip, &op);
}

/* A chip that gets the command again, at another address, repeats or ignores it. */
static bool gx25_read_in_pieces(const u8 *uid, u32 len)
{
	u32 period;

	if (!memchr_inv(uid + GX25_LEAST_REPEAT, uid[len - 1],
			len - GX25_LEAST_REPEAT))
		return true;

	for (period = GX25_LEAST_REPEAT; period < len; period *= 2)
		if (!memcmp(uid, uid + period, len - period))
			return true;

	return false;
}

static int gx25_read_uid_and_array(struct gx25_chip *chip, u8 *uid, u8 *array)
{
	int ret;

	ret = gx25_recover(chip);
	if (ret)
		return ret;

	ret = gx25_read_uid(chip, uid);
	if (ret)
		return ret;

	return gx25_read_array(chip, 0, chip->family->uid_len, array);
}

/*
 * Finds out which of the two the controller can read. The log says why not.
 * If @uid_works, @uid has taken the ID.
 */
void gx25_test_otp_reads(struct gx25_chip *chip, u8 *uid, bool *otp_works,
			 bool *uid_works)
{
	const struct gx25_family *family = chip->family;
	const char *reason = "the controller lacks the command";
	u8 array[GX25_UID_MAX_LEN];
	u32 len = family->uid_len;
	int ret;

	*otp_works = family->otp.regions &&
		     gx25_can_read_space(chip, SPINOR_OP_RSECR, 1);
	*uid_works = gx25_can_read_space(chip, GX25_OP_READ_UID, len);

	if (*uid_works) {
		/* One passing fault should not cost the board its MAC address. */
		ret = gx25_read_uid_and_array(chip, uid, array);
		if (ret)
			ret = gx25_read_uid_and_array(chip, uid, array);

		if (ret) {
			reason = "the read fails";
			*uid_works = false;
		} else if (!memcmp(uid, array, len)) {
			reason = "the controller reads the array instead";
			*uid_works = false;
			*otp_works = false;
		} else if (gx25_read_in_pieces(uid, len)) {
			reason = "the controller cannot read it in one piece";
			*uid_works = false;
		}
	}

	if (family->otp.regions && !*otp_works)
		dev_info(chip->dev, "not offering the OTP: the controller cannot read it\n");
	if (len && !*uid_works)
		dev_info(chip->dev, "not offering the unique ID: %s\n", reason);
}
