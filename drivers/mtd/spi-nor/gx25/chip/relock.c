// SPDX-License-Identifier: GPL-2.0
/*
 * Which range a lock request comes to. An unlock often has to open more than
 * was asked. Tools such as fw_setenv then lock only what they unlocked, and
 * expect all to be as before, so the rest is remembered here.
 */

#include <linux/bitmap.h>

#include "protect.h"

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
