// SPDX-License-Identifier: GPL-2.0
/*
 * The security registers and the unique ID. The core's OTP code writes only one
 * page of a register, and knows neither a lock bit that several registers share
 * nor an address length that follows the address mode.
 */

#include "chip.h"
#include "commands.h"

/* Some controllers hand any longer read to an engine that reads the array. */
#define GX25_CAUTIOUS_READ_LEN	2

/* The smallest piece into which a controller is known to split a read. */
#define GX25_LEAST_PIECE_LEN	4

static u32 gx25_otp_addr(const struct gx25_chip *chip, u32 offset)
{
	const struct gx25_otp *otp = &chip->family->otp;

	return otp->base + offset / otp->size * otp->stride + offset % otp->size;
}

/* The LB bits of the regions that a request touches. */
static u32 gx25_lb_bits(const struct gx25_chip *chip, u32 offset, u32 len)
{
	u32 size = chip->family->otp.size;

	return chip->family->bits.lb *
	       GENMASK((offset + len - 1) / size, offset / size);
}

bool gx25_otp_is_locked(const struct gx25_chip *chip, u32 offset, u32 len)
{
	u32 doubtful = chip->family->bits.lb_doubtful;

	/* If these are in fact reserved, they may all read as 1. */
	if (!(doubtful & ~chip->status))
		doubtful = 0;

	return chip->status & (gx25_lb_bits(chip, offset, len) | doubtful);
}

int gx25_otp_read(struct gx25_chip *chip, u32 offset, u32 len, u8 *buf)
{
	u32 done, step;
	u8 addr_len;
	int ret;

	ret = gx25_find_mode_addr_len(chip, &addr_len);
	if (ret)
		return ret;

	for (done = 0; done < len; done += step) {
		step = gx25_within_page(offset + done, len - done);
		/*
		 * The probe tests the controller by reading the unique ID, and
		 * this part has none.
		 */
		if (!chip->family->uid_len)
			step = min_t(u32, step, GX25_CAUTIOUS_READ_LEN);

		ret = gx25_read_space(chip, SPINOR_OP_RSECR, addr_len,
				      gx25_otp_addr(chip, offset + done),
				      buf + done, step);
		if (ret)
			return ret;
	}

	/* A chip that has gone reads as blank or as zeros. */
	return gx25_check_present(chip);
}

/* FFh in the data means "leave as it is". */
static bool gx25_can_become(u8 stored, u8 wanted)
{
	return wanted == 0xff || (stored & wanted) == wanted;
}

static bool gx25_has_become(u8 stored, u8 wanted)
{
	return wanted == 0xff || stored == wanted;
}

static bool gx25_is_erased(u8 stored, u8 wanted)
{
	return stored == 0xff;
}

/*
 * Sets @misfit to the offset of the first byte for which @fits is false, or to
 * the end of the range. @data may be NULL.
 */
static int gx25_otp_find_misfit(struct gx25_chip *chip, u32 offset, u32 len,
				const u8 *data, bool (*fits)(u8, u8),
				u32 *misfit)
{
	u8 page[GX25_PAGE_SIZE];
	u32 done, step, i;
	int ret;

	for (done = 0; done < len; done += step) {
		step = gx25_within_page(offset + done, len - done);
		ret = gx25_otp_read(chip, offset + done, step, page);
		if (ret)
			return ret;

		for (i = 0; i < step; i++) {
			if (!fits(page[i], data ? data[done + i] : 0xff)) {
				*misfit = offset + done + i;
				return 0;
			}
		}
	}

	*misfit = offset + len;
	return 0;
}

/* What is stored here may be locked for ever, so it is read back. */
static int gx25_otp_verify(struct gx25_chip *chip, u32 offset, u32 len,
			   const u8 *data, bool (*fits)(u8, u8))
{
	u32 misfit;
	int ret;

	ret = gx25_otp_find_misfit(chip, offset, len, data, fits, &misfit);
	if (ret)
		return ret;
	if (misfit < offset + len)
		return gx25_fail(chip, -EIO, "OTP byte 0x%x did not change\n",
				 misfit);

	return gx25_check_power_kept(chip);
}

static int gx25_refuse_otp_change(struct gx25_chip *chip)
{
	return gx25_fail(chip, -EROFS,
			 "the OTP of %s is read-only: too little is known of it\n",
			 chip->family->name);
}

static int gx25_otp_check_unlocked(struct gx25_chip *chip, u32 offset, u32 len)
{
	if (chip->family->otp.read_only)
		return gx25_refuse_otp_change(chip);
	if (!gx25_otp_is_locked(chip, offset, len))
		return 0;

	return gx25_fail(chip, -EROFS,
			 "cannot change OTP 0x%x-0x%x: a region in it is locked\n",
			 offset, offset + len - 1);
}

/* Sends one program. The controller may have @sent less than @len. */
static int gx25_otp_program(struct gx25_chip *chip, u32 offset, u32 len,
			    const u8 *data, u32 *sent)
{
	u32 addr = gx25_otp_addr(chip, offset);
	u8 *bounce = chip->nor->bouncebuf;
	struct spi_mem_op op =
		GX25_PROGRAM_OTP_OP(gx25_mode_addr_len(chip), addr, len, bounce);
	int ret;

	ret = gx25_write_enable(chip, GX25_PROGRAM);
	if (ret)
		return ret;

	memcpy(bounce, data, len);
	ret = gx25_exec(chip, &op);
	if (ret)
		return ret;

	*sent = op.data.nbytes;
	return gx25_wait_till_ready(chip, addr);
}

/* On a chip whose registers lack this part, a write could land in the rest. */
static int gx25_otp_check_certain(struct gx25_chip *chip, u32 offset, u32 len)
{
	const struct gx25_otp *otp = &chip->family->otp;
	u32 certain = otp->size - otp->doubtful_tail;

	if (!otp->doubtful_tail || offset % otp->size + len <= certain)
		return 0;

	return gx25_fail(chip, -EROFS,
			 "cannot write OTP 0x%x-0x%x: %s may have only the first %u bytes of each region\n",
			 offset, offset + len - 1, chip->family->name, certain);
}

int gx25_otp_write(struct gx25_chip *chip, u32 offset, u32 len, const u8 *data)
{
	u32 misfit, done, step;
	int ret;

	ret = gx25_otp_check_unlocked(chip, offset, len);
	if (!ret)
		ret = gx25_otp_check_certain(chip, offset, len);
	if (ret)
		return ret;

	ret = gx25_otp_find_misfit(chip, offset, len, data, gx25_can_become,
				   &misfit);
	if (ret)
		return ret;
	if (misfit < offset + len)
		return gx25_fail(chip, -EINVAL,
				 "cannot write OTP byte 0x%x: it holds other data; erase its region first\n",
				 misfit);

	for (done = 0; done < len; done += step) {
		step = gx25_within_page(offset + done, len - done);
		ret = gx25_otp_program(chip, offset + done, step, data + done,
				       &step);
		if (ret)
			return ret;
	}

	return gx25_otp_verify(chip, offset, len, data, gx25_has_become);
}

static int gx25_otp_erase_once(struct gx25_chip *chip, u32 addr)
{
	struct spi_mem_op op =
		GX25_ERASE_OP(SPINOR_OP_ESECR, gx25_mode_addr_len(chip), addr);
	int ret;

	/* It takes as long as that of a sector. */
	ret = gx25_write_enable(chip, GX25_ERASE_4K);
	if (ret)
		return ret;

	ret = gx25_exec(chip, &op);
	if (ret)
		return ret;

	return gx25_wait_till_ready(chip, addr);
}

int gx25_otp_erase(struct gx25_chip *chip, u32 offset, u32 len)
{
	const struct gx25_otp *otp = &chip->family->otp;
	u32 done;
	int ret;

	ret = gx25_otp_check_unlocked(chip, offset, len);
	if (ret)
		return ret;

	for (done = 0; done < len; done += otp->erase_size) {
		ret = gx25_otp_erase_once(chip,
					  gx25_otp_addr(chip, offset + done));
		if (!ret)
			ret = gx25_otp_verify(chip, offset + done,
					      otp->erase_size - otp->doubtful_tail,
					      NULL, gx25_is_erased);
		if (ret)
			return ret;
	}

	return 0;
}

int gx25_otp_lock(struct gx25_chip *chip, u32 offset, u32 len)
{
	u32 lb = gx25_lb_bits(chip, offset, len);
	const struct gx25_change change = {
		.in_force = chip->status,
		.stored = lb,
		.store_mask = lb,
	};
	int ret;

	if (chip->family->otp.read_only)
		return gx25_refuse_otp_change(chip);

	ret = gx25_change_status(chip, &change);
	return ret == -EPERM ? gx25_report_refusal(chip) : ret;
}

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

/*
 * Whether the controller has split the read of @uid into several commands. The
 * later pieces then repeat the first, or are all one byte.
 */
static bool gx25_uid_was_split(const u8 *uid, u32 len)
{
	u32 period;

	if (!memchr_inv(uid + GX25_LEAST_PIECE_LEN, uid[len - 1],
			len - GX25_LEAST_PIECE_LEN))
		return true;

	for (period = GX25_LEAST_PIECE_LEN; period < len; period *= 2)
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
 * Finds out whether the controller can read the OTP and the unique ID, and logs
 * why not. If @uid_works, the ID is in @uid.
 */
void gx25_test_otp_reads(struct gx25_chip *chip, u8 *uid, bool *otp_works,
			 bool *uid_works)
{
	const struct gx25_family *family = chip->family;
	const char *reason = "the controller lacks the command";
	u8 array[GX25_UID_MAX_LEN];
	u32 len = family->uid_len;
	u8 addr_len;
	int ret;

	*otp_works = family->otp.regions && gx25_can_find_address_mode(chip) &&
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
		} else if (gx25_uid_was_split(uid, len)) {
			reason = "the controller cannot read it in one piece";
			*uid_works = false;
		}
	}

	/* Its trial read belongs to the probe. If it fails, the first OTP read retries. */
	if (*otp_works)
		gx25_find_mode_addr_len(chip, &addr_len);

	if (family->otp.regions && !*otp_works)
		dev_info(chip->dev, "not offering the OTP: the controller cannot read it\n");
	if (len && !*uid_works)
		dev_info(chip->dev, "not offering the unique ID: %s\n", reason);
}
