// SPDX-License-Identifier: GPL-2.0
/* The security registers as MTD's user OTP, the unique ID as its factory OTP. */

#include "gx25.h"

/* How much of a request lies within @size bytes. */
static u32 gx25_clip(u32 size, size_t len, loff_t offset)
{
	return (u64)offset < size ? min_t(size_t, len, size - offset) : 0;
}

static u32 gx25_otp_clip(struct gx25 *gx, size_t len, loff_t offset)
{
	const struct gx25_otp *otp = &gx->chip.family->otp;

	return gx25_clip(otp->regions * otp->size, len, offset);
}

/* Rounding would erase or lock more than was named. */
static int gx25_check_whole_regions(struct gx25 *gx, size_t len, loff_t offset)
{
	const struct gx25_otp *otp = &gx->chip.family->otp;

	if (len && gx25_otp_clip(gx, len, offset) == len &&
	    IS_ALIGNED((u32)offset | len, otp->size))
		return 0;

	return gx25_fail(&gx->chip, -EINVAL,
			 "OTP is erased and locked in whole regions: %u of %u bytes\n",
			 otp->regions, otp->size);
}

/*
 * MTD asks for the OTP regions and the unique ID before it registers. An error
 * then fails the probe, so those answers come from memory and not from the bus.
 */
static bool gx25_is_registering(struct mtd_info *mtd)
{
	return !device_is_registered(&mtd->dev) && !mtd_has_partitions(mtd);
}

static int gx25_mtd_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			     struct otp_info *info)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	const struct gx25_otp *otp = &gx->chip.family->otp;
	unsigned int i;
	int ret;

	if (gx->hide_otp) {
		gx->hide_otp = false;
		return -ENODATA;
	}
	if (len < otp->regions * sizeof(*info))
		return -ENOSPC;

	*retlen = otp->regions * sizeof(*info);

	for (i = 0; i < otp->regions; i++)
		info[i] = (struct otp_info){ i * otp->size, otp->size };

	/* Registration only adds up the lengths. */
	if (gx25_is_registering(mtd))
		return 0;

	gx25_begin(gx, GX25_ANY_TIME);
	ret = gx25_refresh_status(&gx->chip);
	for (i = 0; i < otp->regions; i++)
		info[i].locked = gx25_otp_is_locked(&gx->chip, info[i].start, 1);

	return gx25_end(gx, ret);
}

static int gx25_mtd_otp_read(struct mtd_info *mtd, loff_t from, size_t len,
			     size_t *retlen, u_char *buf)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	len = gx25_otp_clip(gx, len, from);

	gx25_begin(gx, GX25_ANY_TIME);
	ret = gx25_refresh_status(&gx->chip);
	if (!ret)
		ret = gx25_otp_read(&gx->chip, from, len, buf);
	ret = gx25_end(gx, ret);

	*retlen = ret ? 0 : len;
	return ret;
}

static int gx25_mtd_otp_write(struct mtd_info *mtd, loff_t to, size_t len,
			      size_t *retlen, const u_char *buf)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	*retlen = 0;
	len = gx25_otp_clip(gx, len, to);
	if (!len)
		return -ENOSPC;

	gx25_begin(gx, GX25_ANY_TIME);
	ret = gx25_refresh_status(&gx->chip);
	if (!ret)
		ret = gx25_otp_write(&gx->chip, to, len, buf);
	ret = gx25_end(gx, ret);

	*retlen = ret ? 0 : len;
	return ret;
}

static int gx25_mtd_otp_erase(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	ret = gx25_check_whole_regions(gx, len, from);
	if (ret)
		return ret;

	gx25_begin(gx, GX25_ANY_TIME);
	ret = gx25_refresh_status(&gx->chip);
	if (!ret)
		ret = gx25_otp_erase(&gx->chip, from, len);

	return gx25_end(gx, ret);
}

static int gx25_mtd_otp_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	ret = gx25_check_whole_regions(gx, len, from);
	if (ret)
		return ret;

	gx25_begin(gx, GX25_IN_ORDER);
	ret = gx25_refresh_status(&gx->chip);
	if (!ret)
		ret = gx25_otp_lock(&gx->chip, from, len);

	return gx25_end(gx, ret);
}

static int gx25_mtd_uid_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			     struct otp_info *info)
{
	struct gx25 *gx = mtd_to_gx25(mtd);

	if (gx->hide_uid) {
		gx->hide_uid = false;
		return -ENODATA;
	}
	if (len < sizeof(*info))
		return -ENOSPC;

	info->start = 0;
	info->length = gx->chip.family->uid_len;
	info->locked = 1;
	*retlen = sizeof(*info);

	return 0;
}

static int gx25_get_uid(struct gx25 *gx, u8 *uid)
{
	int ret;

	if (gx25_is_registering(&gx->chip.nor->mtd)) {
		memcpy(uid, gx->probed_uid, sizeof(gx->probed_uid));
		return 0;
	}

	gx25_begin(gx, GX25_ANY_TIME);
	ret = gx25_refresh_status(&gx->chip);
	if (!ret)
		ret = gx25_read_uid(&gx->chip, uid);

	return gx25_end(gx, ret);
}

static int gx25_mtd_uid_read(struct mtd_info *mtd, loff_t from, size_t len,
			     size_t *retlen, u_char *buf)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	u8 uid[GX25_UID_MAX_LEN];
	int ret;

	ret = gx25_get_uid(gx, uid);

	*retlen = ret ? 0 : gx25_clip(gx->chip.family->uid_len, len, from);
	if (*retlen)
		memcpy(buf, uid + from, *retlen);

	return ret;
}

/* Offers what the controller can read. It never fails the probe. */
void gx25_add_otp(struct gx25 *gx)
{
	struct mtd_info *mtd = &gx->chip.nor->mtd;
	bool otp_works, uid_works;

	gx25_begin(gx, GX25_ANY_TIME);
	gx25_test_otp_reads(&gx->chip, gx->probed_uid, &otp_works, &uid_works);
	gx25_end(gx, 0);

	if (otp_works) {
		mtd->_get_user_prot_info = gx25_mtd_otp_info;
		mtd->_read_user_prot_reg = gx25_mtd_otp_read;
		mtd->_write_user_prot_reg = gx25_mtd_otp_write;
		mtd->_erase_user_prot_reg = gx25_mtd_otp_erase;
		mtd->_lock_user_prot_reg = gx25_mtd_otp_lock;
	}

	if (uid_works) {
		mtd->_get_fact_prot_info = gx25_mtd_uid_info;
		mtd->_read_fact_prot_reg = gx25_mtd_uid_read;
	}
}
