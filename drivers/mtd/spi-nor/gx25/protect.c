// SPDX-License-Identifier: GPL-2.0
/* Block protection. The chip's bits are read afresh for every request. */

#include "gx25.h"

/* The chips ignore a write to a protected area, and most of them do not tell. */
int gx25_check_writable(struct gx25 *gx, struct gx25_range range, u32 *status)
{
	struct gx25_range locked;
	int ret;

	ret = gx25_read_idle_status(gx, status);
	if (ret)
		return ret;

	locked = gx25_decode(gx->part, *status);
	if (!gx25_overlap(locked, range))
		return 0;

	if (gx25_may_log(gx))
		dev_err(gx->dev, "cannot change %s: %s is locked\n",
			gx25_text(range), gx25_text(locked));
	return -EROFS;
}

static int gx25_read_protection(struct gx25 *gx, u32 *status, struct gx25_range *locked)
{
	int ret = gx25_read_idle_status(gx, status) ?: gx25_read_status_twice(gx, status) ?:
		  gx25_check_present(gx);

	*locked = gx25_decode(gx->part, *status);
	return ret;
}

static int gx25_lock_range(struct gx25 *gx, struct gx25_range range)
{
	struct gx25_range locked, both = range;
	u32 old, new;
	int ret;

	ret = gx25_read_protection(gx, &old, &locked);
	if (ret || gx25_contains(locked, range))
		return ret;

	if (locked.end)
		both = gx25_range(min(locked.start, range.start), max(locked.end, range.end));

	new = old;
	if (gx25_range_len(both) > gx25_range_len(locked) + gx25_range_len(range) ||
	    gx25_encode(gx->part, both, &new)) {
		dev_err(gx->dev, "cannot lock %s with %s locked: the nearest ranges are %s and %s\n",
			gx25_text(range), gx25_text(locked),
			gx25_text(gx25_largest_within(gx->part, both)),
			gx25_text(gx25_smallest_around(gx->part, both)));
		return -EINVAL;
	}

	/* From now on WP# guards the lock, if the board has wired it. */
	if (!gx25_no_wp(gx->nor))
		new |= GX25_SR_SRP0;

	return gx25_change_status(gx, old, new, true);
}

/* Returns what is left of @whole without @cut, which must not make a hole in it. */
static struct gx25_range gx25_without(struct gx25_range whole, struct gx25_range cut)
{
	if (!gx25_overlap(whole, cut))
		return whole;

	return cut.start > whole.start ? gx25_range(whole.start, cut.start) :
					 gx25_range(cut.end, whole.end);
}

int gx25_unlock_range(struct gx25 *gx, struct gx25_range range)
{
	struct gx25_range locked, rest, kept;
	u32 old, new;
	int ret;

	ret = gx25_read_protection(gx, &old, &locked);
	if (ret || !gx25_overlap(locked, range))
		return ret;

	if (range.start > locked.start && range.end < locked.end) {
		dev_err(gx->dev, "cannot unlock %s: that is a hole in %s\n",
			gx25_text(range), gx25_text(locked));
		return -EINVAL;
	}

	/* Upgrade scripts count on this to succeed, even if it opens more than they ask. */
	rest = gx25_without(locked, range);
	kept = gx25_largest_within(gx->part, rest);

	new = kept.end ? old : old & ~GX25_SR_SRP0;
	ret = gx25_encode(gx->part, kept, &new) ?: gx25_change_status(gx, old, new, true);
	if (!ret && !gx25_same(kept, rest))
		dev_warn(gx->dev, "also unlocked %s, which the chip cannot keep locked\n",
			 gx25_text(gx25_without(rest, kept)));

	return ret;
}

int gx25_mtd_lock(struct mtd_info *mtd, loff_t addr, u64 len)
{
	struct gx25 *gx = mtd_to_gx25(mtd);

	return gx25_finish(gx, gx25_begin(gx) ?: gx25_lock_range(gx, gx25_range(addr, addr + len)));
}

int gx25_mtd_unlock(struct mtd_info *mtd, loff_t addr, u64 len)
{
	struct gx25 *gx = mtd_to_gx25(mtd);

	return gx25_finish(gx, gx25_begin(gx) ?:
			       gx25_unlock_range(gx, gx25_range(addr, addr + len)));
}

/* As in the core, a range is locked only if all of it is. */
int gx25_mtd_is_locked(struct mtd_info *mtd, loff_t addr, u64 len)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	struct gx25_range locked = {};
	u32 status;

	return gx25_finish(gx, gx25_begin(gx) ?: gx25_read_protection(gx, &status, &locked)) ?:
	       gx25_contains(locked, gx25_range(addr, addr + len));
}
