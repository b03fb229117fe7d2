// SPDX-License-Identifier: GPL-2.0
/* Locking and unlocking ranges of the array. */

#include <linux/bitmap.h>

#include "chip.h"
#include "commands.h"

int gx25_init_locker(struct gx25_locker *locker, struct gx25_chip *chip)
{
	locker->chip = chip;
	locker->memory.opened = devm_bitmap_zalloc(chip->dev, chip->size / SZ_4K,
						   GFP_KERNEL);

	return locker->memory.opened ? 0 : -ENOMEM;
}

/* Forgets every sector that @range touches. */
static void gx25_forget(struct gx25_locker *locker,
			const struct gx25_range *range)
{
	u32 first = range->start / SZ_4K;

	bitmap_clear(locker->memory.opened, first,
		     DIV_ROUND_UP(range->end, SZ_4K) - first);
}

/* To be called first: a lock that someone else has changed is theirs. */
void gx25_check_memory(struct gx25_locker *locker)
{
	struct gx25_lock_memory *memory = &locker->memory;
	struct gx25_chip *chip = locker->chip;

	lockdep_assert_held(&chip->lock);

	if (gx25_same_range(&memory->left, &chip->locked))
		return;

	bitmap_zero(memory->opened, chip->size / SZ_4K);
	memory->before = (struct gx25_range){};
	memory->left = chip->locked;
	memory->stored = chip->locked;
}

/* @request has been unlocked, and the lock was @before. */
void gx25_remember_unlock(struct gx25_locker *locker,
			  const struct gx25_range *request,
			  const struct gx25_range *before)
{
	struct gx25_lock_memory *memory = &locker->memory;
	struct gx25_chip *chip = locker->chip;

	bitmap_set(memory->opened, before->start / SZ_4K,
		   gx25_range_len(before) / SZ_4K);
	gx25_forget(locker, &chip->locked);
	gx25_forget(locker, request);
	memory->left = chip->locked;
	memory->needless = (struct gx25_range){};

	if (gx25_overlap(request, before)) {
		memory->unlocked = *request;
		memory->before = *before;
		return;
	}

	/* Nothing has changed, but now the user wants this open. */
	memory->needless = *request;
	if (gx25_overlap(request, &memory->before) &&
	    !gx25_contains(&memory->unlocked, request))
		memory->before = (struct gx25_range){};
}

void gx25_remember_lock(struct gx25_locker *locker)
{
	struct gx25_chip *chip = locker->chip;

	gx25_forget(locker, &chip->locked);
	locker->memory.left = chip->locked;
}

static bool gx25_was_opened(struct gx25_locker *locker, u32 addr)
{
	return addr < locker->chip->size &&
	       test_bit(addr / SZ_4K, locker->memory.opened);
}

/* The bytes between @a and @b, if they are apart and @b is not empty. */
static struct gx25_range gx25_gap(const struct gx25_range *a,
				  const struct gx25_range *b)
{
	struct gx25_range gap = { min(a->end, b->end), max(a->start, b->start) };

	if (!b->end || gap.start >= gap.end)
		return (struct gx25_range){};

	return gap;
}

/* Whether the chip can protect exactly @request and @base together. */
static bool gx25_joins_exactly(struct gx25_chip *chip,
			       const struct gx25_range *request,
			       const struct gx25_range *base,
			       struct gx25_range *target)
{
	struct gx25_range both = *request;

	gx25_extend(&both, base);
	*target = both;
	gx25_encode_around(chip->part, chip->status, target);

	return !gx25_gap(request, base).end && gx25_same_range(target, &both);
}

/* The same for @request, the lock, and as much as possible of what was opened. */
static bool gx25_joins_with_opened(struct gx25_locker *locker,
				   const struct gx25_range *request,
				   struct gx25_range *target)
{
	struct gx25_chip *chip = locker->chip;
	struct gx25_range gap = gx25_gap(request, &chip->locked);
	struct gx25_range needed = *request;
	u32 addr;

	for (addr = round_down(gap.start, SZ_4K); addr < gap.end; addr += SZ_4K)
		if (!gx25_was_opened(locker, addr))
			return false;

	gx25_extend(&needed, &chip->locked);
	*target = needed;
	while (target->start && gx25_was_opened(locker, target->start - 1))
		target->start = round_down(target->start - 1, SZ_4K);
	while (gx25_was_opened(locker, target->end))
		target->end = round_up(target->end + 1, SZ_4K);

	gx25_encode_within(chip->part, chip->status, target, SZ_4K);
	return gx25_contains(target, &needed);
}

/**
 * gx25_plan_lock() - decide what is to be locked
 * @locker: the chip and its memory
 * @request: what the user has asked for, which is not all locked yet
 * @target: takes the range for the chip to protect, whatever is returned
 *
 * Return: whether @target covers @request. If not, it is the present lock, or
 * the one that an unlock of @request has taken away.
 */
bool gx25_plan_lock(struct gx25_locker *locker,
		    const struct gx25_range *request, struct gx25_range *target)
{
	const struct gx25_lock_memory *memory = &locker->memory;
	struct gx25_chip *chip = locker->chip;
	const struct gx25_range *base = &chip->locked;

	if (gx25_same_range(request, &memory->unlocked) &&
	    gx25_contains(&memory->before, base))
		base = &memory->before;

	if (gx25_joins_exactly(chip, request, base, target) ||
	    gx25_joins_with_opened(locker, request, target))
		return true;

	*target = *base;
	return false;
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

/*
 * The bit in SRP1's place is set, but holds nothing. It may be SRP1 all the
 * same, and must not meet SRP0 in the stored bits, which only a reset shows.
 */
static int gx25_store_beside_srp1(struct gx25_chip *chip, u32 new)
{
	u32 range_bits = gx25_protection_bits(chip->family);
	u32 stored;
	int ret;

	ret = gx25_check_not_held(chip);
	if (ret)
		return ret;

	if (!gx25_can_reset(chip))
		return gx25_set_status(chip, new & ~GX25_SR_SRP0,
				       GX25_NONVOLATILE_ALWAYS);

	ret = gx25_load_stored_status(chip);
	if (!ret) {
		/* SRP0 may be cleared, but not set. */
		stored = (chip->status & ~range_bits) | (new & range_bits);
		if (!(new & GX25_SR_SRP0))
			stored &= ~GX25_SR_SRP0;
		ret = gx25_set_status(chip, stored, GX25_NONVOLATILE_ALWAYS);
	}
	if (ret) {
		gx25_mark_unknown(chip);
		return ret;
	}

	chip->saved_status = new;
	return gx25_configure(chip);
}

/* Returns as gx25_write_status(). */
static int gx25_write_protection(struct gx25_locker *locker, u32 new,
				 enum gx25_storage storage)
{
	struct gx25_chip *chip = locker->chip;
	int ret;

	if (storage == GX25_VOLATILE)
		return gx25_set_status(chip, new, storage);
	if (chip->status & chip->family->bits.srp1)
		return gx25_store_beside_srp1(chip, new);
	if (locker->srp1_stored_clear)
		return gx25_set_status(chip, new, storage);

	/* SRP0 may be volatile, over a stored SRP1. So store it last, as if new. */
	ret = gx25_set_status(chip, chip->status & ~GX25_SR_SRP0, GX25_VOLATILE);
	if (ret)
		return ret;

	ret = gx25_set_status(chip, new, GX25_NONVOLATILE_ALWAYS);
	if (!ret && !(chip->status & chip->family->bits.srp1))
		locker->srp1_stored_clear = true;

	return ret;
}

static void gx25_roll_back(struct gx25_locker *locker, u32 old)
{
	enum gx25_storage storage = GX25_NONVOLATILE;
	struct gx25_chip *chip = locker->chip;
	char text[GX25_RANGE_TEXT_LEN];
	struct gx25_range was;
	int ret;

	gx25_decode(chip->part, old, &was);
	if (locker->volatile_only)
		storage = GX25_VOLATILE;

	gx25_mark_unknown(chip);
	ret = gx25_recover(chip);
	if (!ret) {
		/* A TB that cannot be cleared fails this, yet may do no harm. */
		gx25_write_protection(locker, old, storage);
		gx25_mark_unknown(chip);
		ret = gx25_recover(chip);
	}

	if (ret || !gx25_same_range(&was, &chip->locked))
		dev_err(chip->dev, "could not restore the protection of %s\n",
			gx25_text(text, &was));
}

/* Changes the protection bits and SRP0, or else leaves them as they were. */
static int gx25_change_protection(struct gx25_locker *locker, u32 new)
{
	struct gx25_chip *chip = locker->chip;
	enum gx25_storage storage = GX25_NONVOLATILE;
	u32 old = chip->status;
	int ret;

	if (gx25_srp1_holds(chip))
		return gx25_report_refusal(chip);

	if (locker->volatile_only) {
		storage = GX25_VOLATILE;
	} else if (!((new ^ old) & gx25_protection_bits(chip->family))) {
		ret = gx25_check_not_held(chip);
		if (ret)
			return ret;
		storage = GX25_NONVOLATILE_ALWAYS;
	}

	ret = gx25_write_protection(locker, new, storage);
	if (ret == -EPERM)
		ret = gx25_report_refusal(chip);
	if (ret && ret != -EPERM)
		gx25_roll_back(locker, old);
	if (ret)
		return ret;

	chip->volatile_is_ours = locker->volatile_only;
	if (!locker->volatile_only)
		locker->memory.stored = chip->locked;

	return 0;
}

/* The lock that a request has to change, in force or stored, to have effect. */
static const struct gx25_range *gx25_lasting_lock(struct gx25_locker *locker)
{
	if (locker->volatile_only)
		return &locker->chip->locked;

	return &locker->memory.stored;
}

static bool gx25_wants_srp0(struct gx25_locker *locker)
{
	struct gx25_chip *chip = locker->chip;

	/* Even if that bit holds nothing now, the two together might for ever. */
	if (chip->status & chip->family->bits.srp1)
		return false;

	return !locker->no_wp;
}

static int gx25_protect(struct gx25_locker *locker, struct gx25_range *target)
{
	struct gx25_chip *chip = locker->chip;
	u32 old = chip->status, new = old;
	bool srp0_was_stored = old & GX25_SR_SRP0 && !chip->volatile_is_ours;
	int ret;

	if (!gx25_same_range(target, &chip->locked) ||
	    gx25_is_disputed(chip->family, old))
		new = gx25_encode_around(chip->part, old, target);
	/* From now on WP# guards the lock, if the board has wired it. */
	if (gx25_wants_srp0(locker))
		new |= GX25_SR_SRP0;

	ret = gx25_change_protection(locker, new);
	if (ret)
		return ret;

	gx25_remember_lock(locker);

	if (new & GX25_SR_SRP0 && !srp0_was_stored && !locker->volatile_only &&
	    !locker->told_of_srp0) {
		dev_warn(chip->dev,
			 "SRP0 is now stored: while WP# is low the lock cannot be changed. Use no-wp or gx25_no_wp=1 if WP# is tied low\n");
		locker->told_of_srp0 = true;
	}

	return 0;
}

static void gx25_explain_refusal(struct gx25_locker *locker,
				 const struct gx25_range *request)
{
	struct gx25_chip *chip = locker->chip;
	struct gx25_range smaller = *request, larger;
	char text[4][GX25_RANGE_TEXT_LEN];
	char nearest[3 * GX25_RANGE_TEXT_LEN];

	/* libubootenv unlocks and locks around every write, unasked. */
	if (gx25_same_range(request, &locker->memory.needless)) {
		if (!locker->told_of_relock)
			dev_info(chip->dev,
				 "%s was not locked, and the chip cannot lock it; this is said only once\n",
				 gx25_text(text[0], request));
		locker->told_of_relock = true;
		return;
	}

	gx25_extend(&smaller, &chip->locked);
	larger = smaller;
	gx25_encode_around(chip->part, chip->status, &larger);
	gx25_encode_within(chip->part, chip->status, &smaller, 1);

	if (!smaller.end || gx25_same_range(&smaller, &larger) ||
	    gx25_same_range(&smaller, &chip->locked))
		snprintf(nearest, sizeof(nearest), "range is %s",
			 gx25_text(text[2], &larger));
	else
		snprintf(nearest, sizeof(nearest), "ranges are %s and %s",
			 gx25_text(text[2], &smaller),
			 gx25_text(text[3], &larger));

	dev_err(chip->dev,
		"cannot lock %s with %s locked: the nearest %s. To lock across partitions, add one that overlaps them or set MTD_PARTITIONED_MASTER\n",
		gx25_text(text[0], request), gx25_text(text[1], &chip->locked),
		nearest);
}

int gx25_lock(struct gx25_locker *locker, const struct gx25_range *request)
{
	struct gx25_chip *chip = locker->chip;
	struct gx25_range target = chip->locked;
	bool covered = true;
	int ret = 0;

	gx25_check_memory(locker);

	if (!gx25_contains(&chip->locked, request))
		covered = gx25_plan_lock(locker, request, &target);
	else if (gx25_contains(gx25_lasting_lock(locker), request) &&
		 !gx25_is_disputed(chip->family, chip->status))
		return 0;

	/* Even a request that is refused brings back what its unlock opened. */
	if (covered || !gx25_same_range(&target, &chip->locked))
		ret = gx25_protect(locker, &target);
	if (!ret && !covered) {
		gx25_explain_refusal(locker, request);
		ret = -EINVAL;
	}

	locker->memory.needless = (struct gx25_range){};
	return ret;
}

/*
 * Replaces @kept by as much of it as the chip can keep locked. If that is not
 * all, it is whole blocks: half a block reads as unlocked, yet cannot be erased.
 */
static u32 gx25_encode_rest(struct gx25_chip *chip, struct gx25_range *kept,
			    const struct gx25_range *request, u32 erase_size)
{
	struct gx25_range exact = *kept;
	u32 unit = max_t(u32, erase_size, SZ_4K);
	u32 new;

	new = gx25_encode_within(chip->part, chip->status, &exact, 1);
	if (gx25_same_range(&exact, kept))
		return new;

	if (IS_ALIGNED(request->start | request->end, SZ_64K))
		unit = SZ_64K;

	return gx25_encode_within(chip->part, chip->status, kept, unit);
}

/* Upgrade scripts count on this to succeed, even if it opens more than asked. */
int gx25_unlock(struct gx25_locker *locker, const struct gx25_range *request,
		u32 erase_size)
{
	struct gx25_chip *chip = locker->chip;
	struct gx25_range before = chip->locked, rest = before, kept;
	char text[2][GX25_RANGE_TEXT_LEN];
	u32 new;
	int ret;

	gx25_check_memory(locker);

	if (!gx25_overlap(&before, request) &&
	    !gx25_overlap(gx25_lasting_lock(locker), request)) {
		gx25_remember_unlock(locker, request, &before);
		return 0;
	}

	if (request->start > before.start && request->end < before.end) {
		dev_err(chip->dev, "cannot unlock %s: that is a hole in %s\n",
			gx25_text(text[0], request), gx25_text(text[1], &before));
		return -EINVAL;
	}

	gx25_cut(&rest, request);
	kept = rest;
	new = gx25_encode_rest(chip, &kept, request, erase_size);
	if (!kept.end)
		new &= ~GX25_SR_SRP0;

	ret = gx25_change_protection(locker, new);
	if (ret)
		return ret;

	gx25_remember_unlock(locker, request, &before);

	gx25_cut(&rest, &kept);
	if (rest.end)
		dev_warn(chip->dev,
			 "also unlocked %s, which the chip cannot keep locked\n",
			 gx25_text(text[0], &rest));

	return 0;
}

/* The bit alone proves nothing: on some order codes it has no effect. */
int gx25_is_frozen(struct gx25_chip *chip, bool *frozen)
{
	*frozen = false;
	if (!(chip->status & chip->family->bits.srp1))
		return 0;

	return gx25_test_hold(chip, frozen);
}

static int gx25_cannot_freeze(struct gx25_chip *chip)
{
	return gx25_fail(chip, -EOPNOTSUPP,
			 "this chip cannot hold its status registers until power-off\n");
}

static int gx25_try_freezing(struct gx25_chip *chip)
{
	bool frozen;
	int ret;

	/* With WEL set, a chip that missed 50h would store what follows. */
	ret = gx25_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	/* It could not be cleared for a boot ROM afterwards. */
	ret = gx25_clear_dc(chip);
	if (ret)
		return ret;

	ret = gx25_set_status(chip, chip->status & ~GX25_SR_SRP0, GX25_VOLATILE);
	if (ret == -EPERM)
		return gx25_report_refusal(chip);
	if (ret)
		return ret;

	ret = gx25_set_srp1(chip, true);
	if (ret && ret != -EPERM)
		return ret;

	ret = gx25_is_frozen(chip, &frozen);
	if (ret)
		return ret;

	return frozen ? 0 : gx25_cannot_freeze(chip);
}

int gx25_freeze(struct gx25_chip *chip)
{
	bool frozen;
	int ret;

	ret = gx25_is_frozen(chip, &frozen);
	if (ret || frozen)
		return ret;

	if (!chip->family->can_freeze || chip->status & chip->family->bits.srp1)
		return gx25_cannot_freeze(chip);

	gx25_plan_restore(chip, chip->status);
	ret = gx25_try_freezing(chip);
	if (ret) {
		/* The recovery that follows an error undoes what was done. */
		gx25_mark_unknown(chip);
		return ret;
	}

	if (chip->use_dc)
		dev_info(chip->dev,
			 "limiting the clock to %u Hz while the chip is frozen\n",
			 chip->family->max_hz_without_dc);

	chip->use_dc = false;
	chip->restore_pending = false;
	chip->volatile_is_ours = true;

	return 0;
}
