// SPDX-License-Identifier: GPL-2.0
/*
 * The security registers as user OTP, end to end from offset 0, and the unique
 * ID as factory OTP. The core's OTP code writes one page of a register, and
 * knows neither a shared lock bit nor an address length that follows ADS.
 */

#include "gx25.h"

#define GX25_UID_MAX_LEN	16

static u32 gx25_otp_addr(struct gx25 *gx, u32 offset)
{
	const struct gx25_otp *otp = &gx->family->otp;

	return otp->base + offset + offset / otp->size * (otp->stride - otp->size);
}

/* How much of a request lies within @size bytes. */
static u32 gx25_clip(u32 size, size_t len, loff_t offset)
{
	return (u64)offset < size ? min_t(size_t, len, size - offset) : 0;
}

static u32 gx25_otp_clip(struct gx25 *gx, size_t len, loff_t offset)
{
	return gx25_clip(gx->family->otp.regions * gx->family->otp.size, len, offset);
}

/* The LB bits of the regions that a request touches. */
static u32 gx25_lock_bits(struct gx25 *gx, u32 offset, u32 len)
{
	u32 size = gx->family->otp.size;

	return gx->family->bits.lb * GENMASK((offset + len - 1) / size, offset / size);
}

static bool gx25_otp_is_locked(struct gx25 *gx, u32 offset, u32 len)
{
	u32 doubtful = gx->family->bits.lb_doubtful;

	/* If these are in fact reserved, they may all read as 1. */
	if (!(doubtful & ~gx->status))
		doubtful = 0;

	return gx->status & (gx25_lock_bits(gx, offset, len) | doubtful);
}

/* Reads into the bounce buffer, within one page. Returns how much, or an error. */
static int gx25_otp_read(struct gx25 *gx, u32 offset, u32 len)
{
	return gx25_transfer(gx->nor, gx25_with_address(gx, GX25_READ_SPACE(SPINOR_OP_RSECR)),
			     gx25_otp_addr(gx, offset), gx25_within_page(offset, len));
}

/* What is stored here may be locked for ever, so it is read back. */
static int gx25_otp_verify(struct gx25 *gx, u32 offset, u32 len, const u8 *data)
{
	const u8 *got = gx->nor->bouncebuf;
	int done, i;

	for (; len; offset += done, len -= done) {
		done = gx25_otp_read(gx, offset, len);
		if (done < 0)
			return done;

		/* A program only clears bits, as in the array. */
		for (i = 0; i < done; i++)
			if (data ? got[i] & ~*data++ : got[i] != 0xff)
				return gx25_fail(gx->nor, -EIO, "OTP byte 0x%x did not change\n",
						 offset + i);
	}

	return 0;
}

/* Sends one program, or one erase if there is no @data. Returns how much that covers. */
static int gx25_otp_step(struct gx25 *gx, u32 offset, u32 len, const u8 *data)
{
	u32 command = gx25_with_address(gx, data ? SPINOR_OP_PSECR : SPINOR_OP_ESECR);
	u32 addr = gx25_otp_addr(gx, offset);
	int ret;

	/* An erase takes as long as that of a sector. */
	ret = gx25_write_enable(gx, data ? GX25_PROGRAM : GX25_ERASE_4K);
	if (ret)
		return ret;

	len = data ? gx25_within_page(offset, len) : 0;
	if (data)
		memcpy(gx->nor->bouncebuf, data, len);

	ret = gx25_transfer(gx->nor, command, addr, len);
	if (ret < 0)
		return ret;

	return gx25_wait(gx, addr, ret) ?: data ? ret : gx->family->otp.erase_size;
}

/* Programs @data, or erases if there is none. */
static int gx25_otp_change(struct gx25 *gx, u32 offset, u32 len, const u8 *data)
{
	int ret = gx25_begin_with_status(gx);
	u32 done;

	if (!ret && gx25_otp_is_locked(gx, offset, len))
		ret = gx25_fail(gx->nor, -EROFS,
				"cannot change OTP 0x%x-0x%x: a region in it is locked\n",
				offset, offset + len - 1);

	for (done = 0; ret >= 0 && done < len; done += ret)
		ret = gx25_otp_step(gx, offset + done, len - done, data ? data + done : NULL);

	return gx25_end(gx, ret < 0 ? ret : gx25_otp_verify(gx, offset, len, data));
}

/* Rounding would erase or lock more than was named. */
static int gx25_whole_regions(struct gx25 *gx, size_t len, loff_t offset)
{
	const struct gx25_otp *otp = &gx->family->otp;

	if (len && gx25_otp_clip(gx, len, offset) == len &&
	    IS_ALIGNED((u32)offset | len, otp->size))
		return 0;

	return gx25_fail(gx->nor, -EINVAL,
			 "OTP is erased and locked in whole regions: %u of %u bytes\n",
			 otp->regions, otp->size);
}

static int gx25_mtd_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			     struct otp_info *info)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	const struct gx25_otp *otp = &gx->family->otp;
	unsigned int i;
	int ret;

	if (len < otp->regions * sizeof(*info))
		return -ENOSPC;

	*retlen = otp->regions * sizeof(*info);
	ret = gx25_begin_with_status(gx);
	for (i = 0; i < otp->regions; i++, info++) {
		info->start = i * otp->size;
		info->length = otp->size;
		info->locked = gx25_otp_is_locked(gx, info->start, 1);
	}

	return gx25_finish(gx, ret);
}

static int gx25_mtd_otp_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			     u_char *buf)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret = gx25_begin_with_status(gx);
	u32 done;

	len = gx25_otp_clip(gx, len, from);
	for (done = 0; ret >= 0 && done < len; done += ret) {
		ret = gx25_otp_read(gx, from + done, len - done);
		if (ret > 0)
			memcpy(buf + done, gx->nor->bouncebuf, ret);
	}

	ret = gx25_end(gx, min(ret, 0));
	*retlen = ret ? 0 : len;

	return ret;
}

static int gx25_mtd_otp_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			      const u_char *buf)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	len = gx25_otp_clip(gx, len, to);
	ret = len ? gx25_otp_change(gx, to, len, buf) : -ENOSPC;
	*retlen = ret ? 0 : len;

	return ret;
}

static int gx25_mtd_otp_erase(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct gx25 *gx = mtd_to_gx25(mtd);

	return gx25_whole_regions(gx, len, from) ?: gx25_otp_change(gx, from, len, NULL);
}

static int gx25_mtd_otp_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret = gx25_whole_regions(gx, len, from);

	if (ret)
		return ret;

	ret = gx25_begin_with_status(gx) ?:
	      gx25_change_status(gx, gx->status, gx25_lock_bits(gx, from, len) & ~gx->status, true);

	return gx25_finish(gx, ret);
}

static int gx25_mtd_uid_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			     struct otp_info *info)
{
	if (len < sizeof(*info))
		return -ENOSPC;

	*info = (struct otp_info){ .length = mtd_to_gx25(mtd)->family->uid_len, .locked = 1 };
	*retlen = sizeof(*info);

	return 0;
}

static int gx25_mtd_uid_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			     u_char *buf)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	u8 uid[GX25_UID_MAX_LEN];
	int ret;

	/* Some parts want address 0 here and others dummy bytes. Zeros suit both. */
	ret = gx25_begin_with_status(gx) ?:
	      gx25_read_space(gx->nor, gx25_with_address(gx, GX25_READ_SPACE(GX25_OP_READ_UID)),
			      0, uid, gx->family->uid_len);
	ret = gx25_end(gx, ret);

	*retlen = ret ? 0 : gx25_clip(gx->family->uid_len, len, from);
	if (*retlen)
		memcpy(buf, uid + from, *retlen);

	return ret;
}

/* MTD reads the unique ID at probe, which must not fail on a controller that cannot. */
void gx25_add_otp(struct gx25 *gx)
{
	struct mtd_info *mtd = &gx->nor->mtd;

	if (gx25_supports(gx->nor, gx25_with_address(gx, GX25_READ_SPACE(SPINOR_OP_RSECR)), 1)) {
		mtd->_get_user_prot_info = gx25_mtd_otp_info;
		mtd->_read_user_prot_reg = gx25_mtd_otp_read;
		mtd->_write_user_prot_reg = gx25_mtd_otp_write;
		mtd->_erase_user_prot_reg = gx25_mtd_otp_erase;
		mtd->_lock_user_prot_reg = gx25_mtd_otp_lock;
	}

	if (gx25_supports(gx->nor, gx25_with_address(gx, GX25_READ_SPACE(GX25_OP_READ_UID)),
			  gx->family->uid_len)) {
		mtd->_get_fact_prot_info = gx25_mtd_uid_info;
		mtd->_read_fact_prot_reg = gx25_mtd_uid_read;
	}
}
