// SPDX-License-Identifier: GPL-2.0
/* Block protection. The chip's bits are read afresh for every request. */

#include "gx25.h"

/* The chips ignore a write to a protected area, and most of them do not tell. */
int gx25_check_writable(struct gx25 *gx, const struct gx25_range *range)
{
	char text[2][GX25_RANGE_TEXT_LEN];

	if (!gx25_overlap(&gx->locked, range))
		return 0;

	return gx25_fail(gx->nor, -EROFS, "cannot change %s: %s is locked\n",
			 gx25_text(text[0], range), gx25_text(text[1], &gx->locked));
}

static int gx25_lock_range(struct gx25 *gx, const struct gx25_range *range)
{
	const struct gx25_range *locked = &gx->locked;
	struct gx25_range smaller = *range, larger;
	char text[4][GX25_RANGE_TEXT_LEN];
	u32 len, new;

	if (gx25_contains(locked, range))
		return 0;

	if (locked->end) {
		smaller.start = min(locked->start, range->start);
		smaller.end = max(locked->end, range->end);
	}

	len = gx25_range_len(&smaller);
	larger = smaller;
	new = gx25_encode(gx->part, gx->status, &larger, true);

	/* It must lock no gap between the two, and nothing beyond them. */
	if (len > gx25_range_len(locked) + gx25_range_len(range) ||
	    len != gx25_range_len(&larger)) {
		gx25_encode(gx->part, gx->status, &smaller, false);
		dev_err(gx->dev, "cannot lock %s with %s locked: the nearest ranges are %s and %s\n",
			gx25_text(text[0], range), gx25_text(text[1], locked),
			gx25_text(text[2], &smaller), gx25_text(text[3], &larger));
		return -EINVAL;
	}

	/* From now on WP# guards the lock, if the board has wired it. */
	if (!gx25_no_wp(gx->nor))
		new |= GX25_SR_SRP0;

	return gx25_change_status(gx, new, 0, true);
}

int gx25_unlock_range(struct gx25 *gx, const struct gx25_range *range)
{
	struct gx25_range rest = gx->locked, kept;
	char text[2][GX25_RANGE_TEXT_LEN];
	u32 new;
	int ret;

	if (!gx25_overlap(&rest, range))
		return 0;

	if (range->start > rest.start && range->end < rest.end) {
		dev_err(gx->dev, "cannot unlock %s: that is a hole in %s\n",
			gx25_text(text[0], range), gx25_text(text[1], &rest));
		return -EINVAL;
	}

	/* Upgrade scripts count on this to succeed, even if it opens more than they ask. */
	gx25_cut(&rest, range);
	kept = rest;
	new = gx25_encode(gx->part, gx->status, &kept, false);
	ret = gx25_change_status(gx, kept.end ? new : new & ~GX25_SR_SRP0, 0, true);

	gx25_cut(&rest, &kept);
	if (!ret && rest.end)
		dev_warn(gx->dev, "also unlocked %s, which the chip cannot keep locked\n",
			 gx25_text(text[0], &rest));

	return ret;
}

/* As in the core, a range is locked only if all of it is. */
static int gx25_is_locked(struct gx25 *gx, const struct gx25_range *range)
{
	return gx25_contains(&gx->locked, range);
}

/* The chip's presence is checked first and with each write, so no error follows a change. */
static int gx25_lock_request(struct mtd_info *mtd, u32 addr, u32 len,
			     int (*action)(struct gx25 *gx, const struct gx25_range *range))
{
	const struct gx25_range range = { addr, addr + len };
	struct gx25 *gx = mtd_to_gx25(mtd);

	return gx25_finish(gx, gx25_begin_with_status(gx) ?: action(gx, &range));
}

int gx25_mtd_lock(struct mtd_info *mtd, loff_t addr, u64 len)
{
	return gx25_lock_request(mtd, addr, len, gx25_lock_range);
}

int gx25_mtd_unlock(struct mtd_info *mtd, loff_t addr, u64 len)
{
	return gx25_lock_request(mtd, addr, len, gx25_unlock_range);
}

int gx25_mtd_is_locked(struct mtd_info *mtd, loff_t addr, u64 len)
{
	return gx25_lock_request(mtd, addr, len, gx25_is_locked);
}
