// SPDX-License-Identifier: GPL-2.0
/*
 * Locking ranges of the array. The chip protects one range, in a few sizes, but
 * users lock and unlock any sectors. So a request edits the set of sectors that
 * are wanted locked, and the chip protects a range within that set. An unlock
 * keeps as much as it can. A lock adds as little as it can, except that once
 * every unlocked sector is wanted again, the range from before the unlocks is
 * restored. So locking an unlocked range counts even while it cannot take effect:
 *
 *	request		wanted		the chip protects
 *	lock 0-7	########	########
 *	unlock 5	#####.##	####....
 *	unlock 2	##.##.##	##......
 *	lock 5		##.#####	##......	EINVAL: not in force yet
 *	lock 2		########	########
 */

#include <linux/bitmap.h>
#include <linux/slab.h>

#include "chip.h"

/**
 * struct gx25_unlock - an unlock whose sectors are not all wanted again
 * @node: in the locker's list, which has the oldest first
 * @request: the range that it named
 * @taken: from the first to the last sector that it took out of the wanted ones
 * @before: the lock that comes back once those are wanted again
 *
 * A lock that the chip cannot express normally changes nothing. If it names the
 * same range as an unlock, though, the sectors of @taken are wanted again.
 */
struct gx25_unlock {
	struct list_head node;
	struct gx25_range request;
	struct gx25_range taken;
	struct gx25_range before;
};

static u32 gx25_first_sector(const struct gx25_range *range)
{
	return range->start / SZ_4K;
}

static u32 gx25_end_sector(const struct gx25_range *range)
{
	return DIV_ROUND_UP(range->end, SZ_4K);
}

static bool gx25_is_wanted(const struct gx25_locker *locker, u32 addr)
{
	return addr < locker->chip->size && test_bit(addr / SZ_4K, locker->wanted);
}

static void gx25_forget_unlock(struct gx25_unlock *unlock)
{
	list_del(&unlock->node);
	kfree(unlock);
}

static void gx25_forget_unlocks(void *data)
{
	struct gx25_locker *locker = data;
	struct gx25_unlock *unlock, *next;

	list_for_each_entry_safe(unlock, next, &locker->unlocks, node)
		gx25_forget_unlock(unlock);
}

static struct gx25_unlock *gx25_find_unlock(struct gx25_locker *locker,
					    const struct gx25_range *request)
{
	struct gx25_unlock *unlock;

	list_for_each_entry(unlock, &locker->unlocks, node)
		if (gx25_same_range(&unlock->request, request))
			return unlock;

	return NULL;
}

/*
 * Drops @unlock. A later unlock may still keep a part of @unlock->before open,
 * and then inherits the duty to restore that range.
 */
static void gx25_retire_unlock(struct gx25_locker *locker,
			       struct gx25_unlock *unlock)
{
	struct gx25_unlock *later = unlock;

	list_for_each_entry_continue(later, &locker->unlocks, node)
		if (gx25_overlap(&unlock->before, &later->taken) &&
		    gx25_contains(&unlock->before, &later->before))
			later->before = unlock->before;

	gx25_forget_unlock(unlock);
}

static void gx25_add_wanted(struct gx25_locker *locker, struct gx25_range range)
{
	struct gx25_unlock *unlock, *next;
	u32 first = gx25_first_sector(&range);

	bitmap_set(locker->wanted, first, gx25_end_sector(&range) - first);

	list_for_each_entry_safe(unlock, next, &locker->unlocks, node) {
		u32 end = gx25_end_sector(&unlock->taken);

		first = gx25_first_sector(&unlock->taken);
		if (find_next_zero_bit(locker->wanted, end, first) == end)
			gx25_retire_unlock(locker, unlock);
	}
}

static void gx25_remove_wanted(struct gx25_locker *locker,
			       const struct gx25_range *request,
			       const struct gx25_range *before)
{
	u32 end = gx25_end_sector(request);
	u32 first = find_next_bit(locker->wanted, end, gx25_first_sector(request));
	struct gx25_unlock *unlock = gx25_find_unlock(locker, request);
	struct gx25_range taken;

	if (first == end)
		return;

	end = find_last_bit(locker->wanted, end) + 1;
	bitmap_clear(locker->wanted, first, end - first);
	taken = (struct gx25_range){ first * SZ_4K, end * SZ_4K };

	if (!unlock) {
		/* The chip has changed already, and so small a request cannot fail. */
		unlock = kzalloc(sizeof(*unlock), GFP_KERNEL | __GFP_NOFAIL);
		unlock->request = *request;
		unlock->before = *before;
		list_add_tail(&unlock->node, &locker->unlocks);
	}
	gx25_extend(&unlock->taken, &taken);
}

static void gx25_want_only(struct gx25_locker *locker,
			   const struct gx25_range *range)
{
	bitmap_zero(locker->wanted, locker->chip->size / SZ_4K);
	gx25_forget_unlocks(locker);
	gx25_add_wanted(locker, *range);
	locker->last_locked = *range;
}

/* A lock that another master has changed becomes the wanted one. */
static void gx25_follow_chip(struct gx25_locker *locker)
{
	lockdep_assert_held(&locker->chip->lock);

	if (!gx25_same_range(&locker->last_locked, &locker->chip->locked))
		gx25_want_only(locker, &locker->chip->locked);
}

/* To be called after gx25_init_status(). */
int gx25_init_locker(struct gx25_locker *locker, struct gx25_chip *chip)
{
	const struct gx25_bits *bits = &chip->family->bits;
	struct gx25_range found;

	locker->chip = chip;
	INIT_LIST_HEAD(&locker->unlocks);
	locker->wanted = devm_bitmap_zalloc(chip->dev, chip->size / SZ_4K,
					    GFP_KERNEL);
	if (!locker->wanted)
		return -ENOMEM;

	gx25_decode(chip->part, chip->saved.wanted, &found);
	gx25_want_only(locker, &found);

	if (found.end && chip->status & bits->cmp && !(chip->status & bits->bp))
		dev_warn(chip->dev,
			 "CMP alone locks the whole chip, as after a U-Boot with CONFIG_SPI_FLASH_UNLOCK_ALL has cleared SR1\n");

	return devm_add_action(chip->dev, gx25_forget_unlocks, locker);
}

/* The chips ignore a write to a protected area, and most do not tell. */
int gx25_check_writable(struct gx25_chip *chip, const struct gx25_range *range)
{
	char text[2][GX25_RANGE_TEXT_LEN];

	if (!gx25_overlap(&chip->locked, range))
		return 0;

	return gx25_fail(chip, -EROFS, "cannot change %s: %s is locked\n",
			 gx25_text(text[0], range),
			 gx25_text(text[1], &chip->locked));
}

/* Begins a request that reports the locked range or changes it. */
int gx25_refresh_lock(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_refresh_status(chip);
	if (ret)
		return ret;

	if (gx25_has_block_locks(chip))
		return gx25_fail(chip, -EOPNOTSUPP,
				 "WPS is set, so each block has its own lock, and gx25 can only unlock the whole chip\n");

	return 0;
}

/* Warns once of each way in which a new lock can shut its owner out. */
static void gx25_warn_of_lock(struct gx25_locker *locker, u32 old, u32 old_stored)
{
	struct gx25_chip *chip = locker->chip;
	const struct gx25_family *family = chip->family;

	if (chip->saved.stored & ~old_stored & GX25_SR_SRP0 &&
	    !(chip->status & GX25_SR_QE) && !locker->told_of_srp0) {
		dev_warn(chip->dev,
			 "SRP0 is now stored: while WP# is low the lock cannot be changed. Use no-wp or gx25_no_wp=1 if WP# is tied low\n");
		locker->told_of_srp0 = true;
	}

	/*
	 * U-Boot writes only SR1. That leaves CMP set on parts that take one
	 * register at a time, and clears it on the other GD25 parts.
	 */
	if (chip->status & ~old & family->bits.cmp &&
	    family->single_status_writes && !locker->told_of_cmp) {
		dev_warn(chip->dev,
			 "this lock needs CMP: a U-Boot with CONFIG_SPI_FLASH_UNLOCK_ALL turns it into a lock of the whole chip\n");
		locker->told_of_cmp = true;
	}
}

/* Gives the chip the status @new. Returns as gx25_change_status(). */
static int gx25_write_lock(struct gx25_locker *locker, u32 new, bool store)
{
	struct gx25_change change = { .in_force = new, .stored = new };
	struct gx25_chip *chip = locker->chip;
	u32 old = chip->status, old_stored = chip->saved.stored;
	struct gx25_range range;
	u32 mask;
	int ret;

	/*
	 * If QE is in force it is stored too: a quad board may keep the WP# pin
	 * low, and with SRP0 but without QE it could never change the status again.
	 */
	gx25_decode(chip->part, new, &range);
	mask = gx25_protection_bits(chip->family) | (new & GX25_SR_QE);

	/* While a range is locked, keep a stored SRP0, but never guess at one. */
	if (new & GX25_SR_SRP0 || !range.end || !gx25_can_read_stored(chip))
		mask |= GX25_SR_SRP0;

	change.store_mask = store ? mask : 0;
	ret = gx25_change_status(chip, &change);

	/* A chip that ignores volatile writes still has to have its boot lock. */
	if (ret == -EPERM && !store && locker->boot.end) {
		change.store_mask = mask;
		ret = gx25_same_range(&range, &chip->locked) ? 0 :
		      gx25_change_status(chip, &change);
	}
	if (ret)
		return ret;

	locker->last_locked = range;
	gx25_warn_of_lock(locker, old, old_stored);

	return 0;
}

/*
 * Locks exactly @range, which the chip can express. Errors as
 * gx25_change_status().
 */
static int gx25_protect(struct gx25_locker *locker, struct gx25_range range,
			bool store)
{
	struct gx25_chip *chip = locker->chip;
	u32 new = chip->status;

	if (!gx25_same_range(&range, &chip->locked) ||
	    gx25_is_disputed(chip->family, new))
		new = gx25_encode_around(chip->part, new, &range);

	/* SRP0 lets WP# guard the lock. Beside SRP1 it might do so for ever. */
	if (!locker->no_wp && !(new & chip->family->bits.srp1))
		new |= GX25_SR_SRP0;

	return gx25_write_lock(locker, new, store);
}

/*
 * Whether the chip could protect both @range and the boot lock with its one
 * range.
 */
static bool gx25_fits_boot_lock(const struct gx25_locker *locker,
				const struct gx25_range *range)
{
	const struct gx25_range *boot = &locker->boot;

	return gx25_contains(range, boot) || gx25_contains(boot, range) ||
	       gx25_range_len(range) + gx25_range_len(boot) >= locker->chip->size;
}

/*
 * Sets @target to the smallest range of the chip that covers @needed and what
 * is locked now, and that restores an earlier range if it can. Returns false if
 * @target has a sector that is neither wanted nor in @added.
 */
static bool gx25_plan_lock(const struct gx25_locker *locker,
			   const struct gx25_range *added,
			   const struct gx25_range *needed,
			   struct gx25_range *target)
{
	struct gx25_chip *chip = locker->chip;
	struct gx25_range wanted = *added;
	struct gx25_unlock *unlock;

	while (wanted.start && gx25_is_wanted(locker, wanted.start - 1))
		wanted.start = round_down(wanted.start - 1, SZ_4K);
	while (gx25_is_wanted(locker, wanted.end))
		wanted.end = round_up(wanted.end + 1, SZ_4K);

	*target = chip->locked;
	gx25_extend(target, needed);
	list_for_each_entry(unlock, &locker->unlocks, node)
		if (gx25_contains(&wanted, &unlock->taken) &&
		    gx25_contains(&wanted, &unlock->before))
			gx25_extend(target, &unlock->before);

	gx25_encode_around(chip->part, chip->status, target);
	return gx25_contains(&wanted, target);
}

/* Describes the ranges next to @range that the chip can protect. */
const char *gx25_nearest_text(const struct gx25_chip *chip, char *buf,
			      const struct gx25_range *range)
{
	struct gx25_range smaller = *range, larger = *range;
	char text[2][GX25_RANGE_TEXT_LEN];

	gx25_encode_around(chip->part, chip->status, &larger);
	gx25_encode_within(chip->part, chip->status, &smaller, 1);

	if (!smaller.end || gx25_same_range(&smaller, &larger) ||
	    gx25_same_range(&smaller, &chip->locked))
		snprintf(buf, GX25_NEAREST_TEXT_LEN, "the nearest range is %s",
			 gx25_text(text[0], &larger));
	else
		snprintf(buf, GX25_NEAREST_TEXT_LEN,
			 "the nearest ranges are %s and %s",
			 gx25_text(text[0], &smaller), gx25_text(text[1], &larger));

	return buf;
}

static bool gx25_at_opposite_ends(const struct gx25_chip *chip,
				  const struct gx25_range *a,
				  const struct gx25_range *b)
{
	return b->end && !gx25_overlap(a, b) &&
	       min(a->start, b->start) == 0 && max(a->end, b->end) == chip->size;
}

static void gx25_explain_refusal(struct gx25_locker *locker,
				 const struct gx25_range *request)
{
	char text[2][GX25_RANGE_TEXT_LEN], nearest[GX25_NEAREST_TEXT_LEN];
	struct gx25_chip *chip = locker->chip;
	struct gx25_range both = *request, target;
	const char *cure;

	gx25_text(text[0], request);

	/* libubootenv unlocks and locks around every write, unasked. */
	if (gx25_same_range(request, &locker->needless_unlock)) {
		if (!locker->told_of_relock)
			dev_info(chip->dev,
				 "%s was not locked, and the chip cannot lock it; this is said only once\n",
				 text[0]);
		locker->told_of_relock = true;
		return;
	}

	if (gx25_plan_lock(locker, request, request, &target)) {
		dev_err(chip->dev,
			"cannot lock %s: the chip's one range is needed for the boot lock, %s\n",
			text[0], gx25_text(text[1], &locker->boot));
		return;
	}

	if (gx25_at_opposite_ends(chip, request, &chip->locked))
		cure = "The chip has one range, so unlock the other end first";
	else if (gx25_is_wanted(locker, request->start))
		cure = "It will be locked together with the rest that was unlocked";
	else
		cure = "To lock across partitions, overlap them or set MTD_PARTITIONED_MASTER";

	gx25_extend(&both, &chip->locked);
	dev_err(chip->dev, "cannot lock %s with %s locked: %s. %s\n", text[0],
		gx25_text(text[1], &chip->locked),
		gx25_nearest_text(chip, nearest, &both), cure);
}

/* Returns 0 only if @request is locked, and with @store only if that lasts. */
int gx25_lock(struct gx25_locker *locker, const struct gx25_range *request,
	      bool store)
{
	struct gx25_range added = *request, target;
	struct gx25_chip *chip = locker->chip;
	struct gx25_unlock *unlock;
	bool possible;
	int ret = 0;

	gx25_follow_chip(locker);

	possible = gx25_plan_lock(locker, request, request, &target) &&
		   gx25_fits_boot_lock(locker, &target);

	/*
	 * The chip cannot lock all of the request. If it repeats an unlock,
	 * lock just the sectors that the unlock took, and still return EINVAL.
	 */
	unlock = gx25_find_unlock(locker, request);
	if (!possible && unlock) {
		added = unlock->taken;
		possible = gx25_plan_lock(locker, &added, &chip->locked, &target) &&
			   gx25_fits_boot_lock(locker, &target) &&
			   !gx25_same_range(&target, &chip->locked);
	}

	if (possible)
		ret = gx25_protect(locker, target, store);
	if (ret)
		return ret == -EPERM ? gx25_report_refusal(chip) : ret;

	if (possible || unlock)
		gx25_add_wanted(locker, added);
	if (!gx25_contains(&chip->locked, request)) {
		gx25_explain_refusal(locker, request);
		ret = -EINVAL;
	}

	locker->needless_unlock = (struct gx25_range){};
	return ret;
}

/*
 * Shrinks @range to what the chip can protect, and returns the status for that.
 * If it has to shrink, it becomes whole blocks of @unit: half a block reads as
 * unlocked, yet cannot be erased.
 */
static u32 gx25_shrink_to_fit(struct gx25_chip *chip, struct gx25_range *range,
			      u32 unit)
{
	struct gx25_range exact = *range;
	u32 new;

	new = gx25_encode_within(chip->part, chip->status, &exact, 1);
	if (gx25_same_range(&exact, range))
		return new;

	return gx25_encode_within(chip->part, chip->status, range, unit);
}

/*
 * @side was locked, and lies beside the request. Warns if some of it had to
 * open.
 */
static void gx25_warn_of_opened(struct gx25_chip *chip, struct gx25_range side)
{
	char text[GX25_RANGE_TEXT_LEN];

	if (side.start >= side.end)
		return;

	gx25_cut(&side, &chip->locked);
	if (side.end)
		dev_warn(chip->dev,
			 "also unlocked %s, which the chip cannot keep locked\n",
			 gx25_text(text, &side));
}

/* Whether an unlock of @request would change the status @status. */
static bool gx25_unlock_changes(const struct gx25_chip *chip, u32 status,
				const struct gx25_range *request)
{
	struct gx25_range locked;

	gx25_decode(chip->part, status, &locked);
	if (gx25_range_len(request) == chip->size && status & GX25_SR_SRP0)
		return true;

	return gx25_overlap(&locked, request);
}

/* Update tools ignore a failure here, so it opens more than asked if it must. */
int gx25_unlock(struct gx25_locker *locker, const struct gx25_range *request,
		bool store)
{
	struct gx25_chip *chip = locker->chip;
	struct gx25_range before = chip->locked, kept = before;
	bool was_open = !gx25_overlap(&before, request);
	u32 unit = max_t(u32, chip->nor->mtd.erasesize, SZ_4K);
	u32 new = chip->status;
	int ret = 0;

	gx25_follow_chip(locker);

	if (IS_ALIGNED(request->start | request->end, SZ_64K))
		unit = SZ_64K;

	gx25_cut(&kept, request);
	if (!was_open)
		new = gx25_shrink_to_fit(chip, &kept, unit);
	if (!kept.end)
		new &= ~GX25_SR_SRP0;

	if (gx25_unlock_changes(chip, chip->status, request) ||
	    (store && gx25_unlock_changes(chip, chip->saved.stored, request)))
		ret = gx25_write_lock(locker, new, store);

	/* WP# keeps SRP0 set, but with nothing locked a script can go on. */
	if (ret == -EPERM && !before.end && chip->status & GX25_SR_SRP0) {
		dev_warn(chip->dev, "cannot clear SRP0: %s\n",
			 gx25_refusal_reason(chip));
		ret = 0;
	}
	if (ret)
		return ret == -EPERM ? gx25_report_refusal(chip) : ret;

	gx25_remove_wanted(locker, request, &before);
	locker->needless_unlock = was_open ? *request : (struct gx25_range){};

	if (!was_open) {
		gx25_warn_of_opened(chip, (struct gx25_range){ before.start, request->start });
		gx25_warn_of_opened(chip, (struct gx25_range){ request->end, before.end });
	}

	return 0;
}

/* Locks the boot lock's range and nothing else. Returns as gx25_change_status(). */
int gx25_lock_only_boot(struct gx25_locker *locker)
{
	int ret = gx25_protect(locker, locker->boot, false);

	if (!ret)
		gx25_want_only(locker, &locker->boot);

	return ret;
}

/*
 * Holds the status registers until power-off, with SRP1:SRP0 = 1:0. SRP1 is
 * never stored. Returns as gx25_change_status().
 */
int gx25_freeze(struct gx25_locker *locker)
{
	struct gx25_chip *chip = locker->chip;
	u32 srp1 = chip->family->bits.srp1;
	struct gx25_change change = { .in_force = chip->status };
	struct gx25_range wanted = locker->last_locked;

	/* A recovery has been unable to put the lock back. */
	if (!gx25_contains(&chip->locked, &wanted))
		change.in_force = gx25_encode_around(chip->part, chip->status, &wanted);

	if (!chip->frozen) {
		if (!chip->family->can_freeze || chip->status & srp1)
			return -EOPNOTSUPP;

		change.in_force = (change.in_force | srp1) & ~GX25_SR_SRP0;
	}

	return gx25_change_status(chip, &change);
}
