// SPDX-License-Identifier: GPL-2.0
/*
 * The security registers as user OTP, end to end from offset 0, and the unique
 * ID as factory OTP. The core's OTP code writes one page of a register, and
 * knows neither a shared lock bit nor an address length that follows ADS.
 */

#include "gx25.h"

#define GX25_UID_MAX_LEN	16
#define GX25_VERIFY_LEN		64

/* @status comes from gx25_otp_begin(). */
static u8 gx25_otp_addr_len(struct gx25 *gx, u32 status)
{
	return status & gx->family->bits.ads ? 4 : 3;
}

static u32 gx25_otp_addr(struct gx25 *gx, u32 offset)
{
	const struct gx25_otp *otp = &gx->family->otp;

	return otp->base + offset / otp->size * otp->stride + offset % otp->size;
}

static u32 gx25_otp_size(struct gx25 *gx)
{
	return gx->family->otp.regions * gx->family->otp.size;
}

/* The part of a request that lies within @size bytes. */
static struct gx25_range gx25_clip(loff_t offset, size_t len, u32 size)
{
	if (offset < 0 || offset >= size)
		return (struct gx25_range){};

	return gx25_range(offset, offset + min_t(size_t, len, size - offset));
}

/* Reads and programs both wrap within a page. */
static u32 gx25_otp_step(struct gx25_range range, u32 offset)
{
	return min(range.end - offset, GX25_PAGE_SIZE - offset % GX25_PAGE_SIZE);
}

/* The LB bits of the regions that @range touches. */
static u32 gx25_lock_bits(struct gx25 *gx, struct gx25_range range)
{
	u32 size = gx->family->otp.size;

	return gx->family->bits.lb * GENMASK((range.end - 1) / size, range.start / size);
}

static bool gx25_otp_is_locked(struct gx25 *gx, u32 status, struct gx25_range range)
{
	return status & (gx25_lock_bits(gx, range) | gx->family->bits.lb_doubtful);
}

/* With a 3-byte address, A24 would count as part of it. */
static int gx25_otp_begin(struct gx25 *gx, u32 *status)
{
	return gx25_begin(gx) ?: gx25_read_idle_status(gx, status) ?:
	       gx25_read_status_twice(gx, status) ?: gx25_clear_a24(gx);
}

static int gx25_otp_begin_change(struct gx25 *gx, struct gx25_range range, u32 *status)
{
	int ret = gx25_otp_begin(gx, status);

	if (ret || !gx25_otp_is_locked(gx, *status, range))
		return ret;

	if (gx25_may_log(gx))
		dev_err(gx->dev, "cannot change OTP %s: a region in it is locked\n",
			gx25_text(range));
	return -EROFS;
}

static int gx25_otp_read(struct gx25 *gx, u32 status, struct gx25_range range, u8 *buf)
{
	u32 offset, len;
	int ret = 0;

	for (offset = range.start; offset < range.end && !ret; offset += len) {
		len = gx25_otp_step(range, offset);
		ret = gx25_read_space(gx->nor, SPINOR_OP_RSECR, gx25_otp_addr_len(gx, status),
				      gx25_otp_addr(gx, offset), buf + (offset - range.start), len);
	}

	return ret;
}

/* What is stored here may be locked for ever, so it is read back. NULL means erased. */
static int gx25_otp_verify(struct gx25 *gx, u32 status, struct gx25_range range, const u8 *data)
{
	u8 got[GX25_VERIFY_LEN];
	u32 offset, len, i;
	int ret;

	for (offset = range.start; offset < range.end; offset += len) {
		len = min_t(u32, range.end - offset, sizeof(got));
		ret = gx25_otp_read(gx, status, gx25_range(offset, offset + len), got);
		if (ret)
			return ret;

		for (i = 0; i < len; i++) {
			/* A program only clears bits, as in the array. */
			if (data ? got[i] & ~*data++ : got[i] != 0xff) {
				dev_err(gx->dev, "OTP byte 0x%x did not change\n", offset + i);
				return -EIO;
			}
		}
	}

	return 0;
}

static int gx25_otp_program(struct gx25 *gx, u32 status, struct gx25_range range, const u8 *buf)
{
	u32 offset;
	int len, ret;

	for (offset = range.start; offset < range.end; offset += len) {
		u32 addr = gx25_otp_addr(gx, offset);

		len = gx25_write_enable(gx, GX25_PROGRAM) ?:
		      gx25_send_at(gx->nor, SPINOR_OP_PSECR, gx25_otp_addr_len(gx, status), addr,
				   buf + (offset - range.start), gx25_otp_step(range, offset));
		ret = len < 0 ? len : gx25_wait(gx, addr, len);
		if (ret)
			return ret;
	}

	return gx25_otp_verify(gx, status, range, buf);
}

static int gx25_otp_erase(struct gx25 *gx, u32 status, struct gx25_range range)
{
	u32 offset;
	int ret;

	for (offset = range.start; offset < range.end; offset += gx->family->otp.erase_size) {
		u32 addr = gx25_otp_addr(gx, offset);

		/* It takes as long as a sector erase. */
		ret = gx25_write_enable(gx, GX25_ERASE_4K) ?:
		      gx25_send_at(gx->nor, SPINOR_OP_ESECR, gx25_otp_addr_len(gx, status), addr,
				   NULL, 0) ?: gx25_wait(gx, addr, 0);
		if (ret)
			return ret;
	}

	return gx25_otp_verify(gx, status, range, NULL);
}

/* Rounding would erase or lock more than was named. */
static int gx25_whole_regions(struct gx25 *gx, loff_t offset, size_t len, struct gx25_range *range)
{
	u32 size = gx->family->otp.size;

	*range = gx25_clip(offset, len, gx25_otp_size(gx));
	if (len && gx25_range_len(*range) == len && IS_ALIGNED(range->start | range->end, size))
		return 0;

	if (gx25_may_log(gx))
		dev_err(gx->dev, "OTP is erased and locked in whole regions: %u of %u bytes\n",
			gx->family->otp.regions, size);
	return -EINVAL;
}

static int gx25_mtd_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			     struct otp_info *info)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	const struct gx25_otp *otp = &gx->family->otp;
	u32 status, i;
	int ret;

	if (len < otp->regions * sizeof(*info))
		return -ENOSPC;

	ret = gx25_end(gx, gx25_otp_begin(gx, &status));
	if (ret)
		return ret;

	for (i = 0; i < otp->regions; i++) {
		struct gx25_range region = gx25_range(i * otp->size, (i + 1) * otp->size);

		info[i].start = region.start;
		info[i].length = otp->size;
		info[i].locked = gx25_otp_is_locked(gx, status, region);
	}
	*retlen = otp->regions * sizeof(*info);

	return 0;
}

static int gx25_mtd_otp_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			     u_char *buf)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	struct gx25_range range = gx25_clip(from, len, gx25_otp_size(gx));
	u32 status;
	int ret;

	ret = gx25_end(gx, gx25_otp_begin(gx, &status) ?: gx25_otp_read(gx, status, range, buf));
	*retlen = ret ? 0 : gx25_range_len(range);

	return ret;
}

static int gx25_mtd_otp_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			      const u_char *buf)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	struct gx25_range range = gx25_clip(to, len, gx25_otp_size(gx));
	u32 status;
	int ret;

	if (!range.end)
		return -ENOSPC;

	ret = gx25_end(gx, gx25_otp_begin_change(gx, range, &status) ?:
			   gx25_otp_program(gx, status, range, buf));
	*retlen = ret ? 0 : gx25_range_len(range);

	return ret;
}

static int gx25_mtd_otp_erase(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	struct gx25_range range;
	u32 status;

	return gx25_whole_regions(gx, from, len, &range) ?:
	       gx25_end(gx, gx25_otp_begin_change(gx, range, &status) ?:
			    gx25_otp_erase(gx, status, range));
}

static int gx25_mtd_otp_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	struct gx25_range range;
	u32 status;

	return gx25_whole_regions(gx, from, len, &range) ?:
	       gx25_end(gx, gx25_otp_begin(gx, &status) ?:
			    gx25_set_lock_bits(gx, status, gx25_lock_bits(gx, range)));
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
	struct gx25_range range = gx25_clip(from, len, gx->family->uid_len);
	u8 uid[GX25_UID_MAX_LEN];
	u32 status;
	int ret;

	/* Some parts want address 0 here and others dummy bytes. Zeros suit both. */
	ret = gx25_end(gx, gx25_otp_begin(gx, &status) ?:
			   gx25_read_space(gx->nor, GX25_OP_READ_UID, gx25_otp_addr_len(gx, status),
					   0, uid, gx->family->uid_len));
	if (ret)
		return ret;

	*retlen = gx25_range_len(range);
	memcpy(buf, uid + range.start, *retlen);

	return 0;
}

/* MTD reads the unique ID at probe, which must not fail on a controller that cannot. */
void gx25_add_otp(struct gx25 *gx)
{
	struct mtd_info *mtd = &gx->nor->mtd;

	if (gx25_can_read_space(gx->nor, SPINOR_OP_RSECR, 1)) {
		mtd->_get_user_prot_info = gx25_mtd_otp_info;
		mtd->_read_user_prot_reg = gx25_mtd_otp_read;
		mtd->_write_user_prot_reg = gx25_mtd_otp_write;
		mtd->_erase_user_prot_reg = gx25_mtd_otp_erase;
		mtd->_lock_user_prot_reg = gx25_mtd_otp_lock;
	}

	if (gx25_can_read_space(gx->nor, GX25_OP_READ_UID, gx->family->uid_len)) {
		mtd->_get_fact_prot_info = gx25_mtd_uid_info;
		mtd->_read_fact_prot_reg = gx25_mtd_uid_read;
	}
}
