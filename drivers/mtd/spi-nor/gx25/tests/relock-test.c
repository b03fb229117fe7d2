// SPDX-License-Identifier: GPL-2.0
/* Update tools unlock a few blocks, write them and lock them again. */

#include <linux/bitmap.h>
#include <linux/prandom.h>

#include "../params.h"
#include "locks.h"

#define GX25_RELOCK_STEPS	150

/* Runs @flow with each erase size that this kernel can give the chip. */
static void gx25_relock_each_erase_size(struct kunit *test, void (*flow)(struct gx25t *t))
{
	struct gx25t *t = gx25t_bound_chip(test);

	flow(t);
	if (t->mtd->erasesize == SZ_64K)
		return;

	gx25_erase_64k = true;
	flow(gx25t_bound_chip(test));
}

/* What libubootenv does to each sector of an environment. */
static void gx25_relock_update(struct gx25t *t, const struct gx25t_setting *lock,
			       u32 start, u32 len)
{
	struct spi_nor_emu_range sector = { start, len };
	struct kunit *test = t->test;

	gx25t_note(t, "%#x+%#x in %#x+%#x, erase size %#x", start, len,
		   lock->range.start, lock->range.len, t->mtd->erasesize);
	KUNIT_ASSERT_EQ(test, gx25t_unlock(t, sector), 0);
	KUNIT_ASSERT_FALSE(test, gx25t_overlap(gx25t_protected(t), sector));
	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, start, len), 0);
	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, start, 16), 0);
	KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, start, 16));
	KUNIT_ASSERT_EQ(test, gx25t_lock(t, sector), 0);

	spi_nor_emu_power_cycle(t->emu);
	gx25t_assert_range(t, lock->range);
}

static void gx25_relock_both_ends_of_each_lock(struct gx25t *t)
{
	u32 block = t->mtd->erasesize;
	unsigned int i;

	for (i = 1; i < t->nr_ranges; i++) {
		const struct gx25t_setting *lock = &t->ranges[i];

		if (lock->range.len % block)
			continue;

		gx25t_apply(t, lock);
		gx25_relock_update(t, lock, lock->range.start, block);
		gx25_relock_update(t, lock, gx25t_end(lock->range) - block, block);
	}
}

static void gx25_relock_environment(struct kunit *test)
{
	gx25_relock_each_erase_size(test, gx25_relock_both_ends_of_each_lock);
}

/*
 * SWUpdate unlocks a block only if it reads as locked. Going outwards, it meets
 * the inner end of whatever the last unlock has kept.
 */
static void gx25_relock_ask_and_unlock(struct gx25t *t, u32 block)
{
	struct spi_nor_emu_range left;

	while ((left = gx25t_protected(t)).len) {
		u32 inner = left.start ? left.start : left.len - 1;
		u32 addr = round_down(inner, block);

		KUNIT_ASSERT_EQ_MSG(t->test, mtd_is_locked(t->mtd, addr, block), 1,
				    "%#x+%#x is left", left.start, left.len);
		KUNIT_ASSERT_EQ(t->test, mtd_unlock(t->mtd, addr, block), 0);
		KUNIT_ASSERT_EQ(t->test, gx25t_erase(t->mtd, addr, block), 0);
		KUNIT_ASSERT_LT(t->test, gx25t_protected(t).len, left.len);
	}
}

static void gx25_relock_walk_each_lock(struct gx25t *t)
{
	unsigned int i;
	u32 block;

	for (block = t->mtd->erasesize; block <= SZ_64K; block *= 16) {
		for (i = 1; i < t->nr_ranges; i++) {
			struct spi_nor_emu_range lock = t->ranges[i].range;

			if (lock.len % block)
				continue;

			gx25t_note(t, "%#x+%#x by %#x, erase size %#x", lock.start,
				   lock.len, block, t->mtd->erasesize);
			gx25t_apply(t, &t->ranges[i]);
			gx25_relock_ask_and_unlock(t, block);
		}
	}
}

static void gx25_relock_unlock_keeps_whole_blocks(struct kunit *test)
{
	gx25_relock_each_erase_size(test, gx25_relock_walk_each_lock);
}

/* Half of the chip is locked, as a boot loader of three units and one more. */
static struct spi_nor_emu_range gx25_relock_units(struct gx25t *t, bool top, u32 from, u32 to)
{
	return gx25t_at_end(t, top, from * (t->size / 8), to * (t->size / 8));
}

static struct gx25t *gx25_relock_open_last_unit(struct kunit *test, bool top)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_note(t, "at the %s", top ? "top" : "bottom");
	KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25_relock_units(t, top, 0, 4)), 0);
	KUNIT_ASSERT_EQ(test, gx25t_unlock(t, gx25_relock_units(t, top, 3, 4)), 0);
	gx25t_assert_range(t, gx25_relock_units(t, top, 0, 2));

	return t;
}

static void gx25_relock_spares_what_was_unlocked_on_purpose(struct kunit *test)
{
	unsigned int top;

	for (top = 0; top <= 1; top++) {
		struct gx25t *t = gx25_relock_open_last_unit(test, top);

		/* It is open already, so this changes nothing in the chip. */
		KUNIT_ASSERT_EQ(test, gx25t_unlock(t, gx25_relock_units(t, top, 2, 3)), 0);
		KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25_relock_units(t, top, 3, 4)), -EINVAL);
		gx25t_assert_range(t, gx25_relock_units(t, top, 0, 2));

		t = gx25_relock_open_last_unit(test, top);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
		KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25_relock_units(t, top, 3, 4)), -EINVAL);
		gx25t_assert_protected(t, 0, 0);
	}
}

/* The second copy of a redundant environment lies outside the lock. */
static void gx25_relock_outlasts_other_requests(struct kunit *test)
{
	unsigned int top;

	for (top = 0; top <= 1; top++) {
		struct gx25t *t = gx25_relock_open_last_unit(test, top);

		KUNIT_ASSERT_EQ(test, gx25t_unlock(t, gx25_relock_units(t, top, 4, 5)), 0);
		KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25_relock_units(t, top, 4, 5)), -EINVAL);
		gx25t_sleep_without_power(t);
		KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25_relock_units(t, top, 3, 4)), 0);
		gx25t_assert_range(t, gx25_relock_units(t, top, 0, 4));
	}
}

/* A tool may unlock every sector first, from the inner end, and lock them last. */
static void gx25_relock_after_several_unlocks(struct kunit *test)
{
	unsigned int top;

	for (top = 0; top <= 1; top++) {
		struct gx25t *t = gx25t_bound_chip(test);
		u32 half = t->size / 2, sector = t->size / 16;
		struct spi_nor_emu_range inner = gx25t_at_end(t, top, half - sector, half);
		struct spi_nor_emu_range both = gx25t_at_end(t, top, half - 2 * sector, half);

		KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25t_at_end(t, top, 0, half)), 0);
		KUNIT_ASSERT_EQ(test, gx25t_unlock(t, inner), 0);
		KUNIT_ASSERT_EQ(test, gx25t_unlock(t, inner), 0);
		KUNIT_ASSERT_EQ(test, gx25t_unlock(t, both), 0);
		KUNIT_ASSERT_EQ(test, gx25t_lock(t, both), 0);
		gx25t_assert_range(t, gx25t_at_end(t, top, 0, half));
	}
}

static void gx25_relock_can_be_retried(struct kunit *test)
{
	bool struck = true;
	unsigned int n;

	for (n = 1; struck; n++) {
		struct gx25t *t = gx25_relock_open_last_unit(test, false);
		struct spi_nor_emu_range last = gx25_relock_units(t, false, 3, 4);
		int ret;

		gx25t_note(t, "transfer %u fails", n);
		gx25t_inject(t, .fail_transfer = n);
		ret = gx25t_lock(t, last);
		struck = gx25t_end_faults(t);
		if (ret) {
			KUNIT_ASSERT_TRUE(test, struck);
			KUNIT_ASSERT_EQ(test, gx25t_lock(t, last), 0);
		}
		gx25t_assert_range(t, gx25_relock_units(t, false, 0, 4));
	}
	KUNIT_ASSERT_GT(test, n, 2);
}

/**
 * struct gx25_relock_walk - random requests
 * @t: the fixture
 * @random: the source of the requests
 * @wanted: a bit for each sector that has been locked, and whose last request was a lock
 * @once_locked: a bit for each sector that has been locked
 */
struct gx25_relock_walk {
	struct gx25t *t;
	struct rnd_state random;
	unsigned long *wanted;
	unsigned long *once_locked;
};

static u32 gx25_relock_below(struct gx25_relock_walk *walk, u32 limit)
{
	return prandom_u32_state(&walk->random) % limit;
}

/* Near an end of what is locked or of what could be, where the outcomes differ. */
static struct spi_nor_emu_range gx25_relock_pick(struct gx25_relock_walk *walk)
{
	struct gx25t *t = walk->t;
	struct spi_nor_emu_range near = gx25t_protected(t);
	u32 unit = gx25_relock_below(walk, 2) ? SZ_4K : SZ_64K;
	s64 start, len = unit * (1 + gx25_relock_below(walk, 4));

	if (!near.len || !gx25_relock_below(walk, 4))
		near = t->ranges[1 + gx25_relock_below(walk, t->nr_ranges - 1)].range;

	start = round_down(gx25_relock_below(walk, 2) ? near.start : gx25t_end(near), unit);
	start -= unit * gx25_relock_below(walk, 5);
	len = min_t(s64, len, t->size);
	start = clamp_t(s64, start, 0, t->size - len);

	return gx25t_range(start, start + len);
}

static void gx25_relock_assert_wanted(struct gx25_relock_walk *walk)
{
	struct spi_nor_emu_range now = gx25t_protected(walk->t);
	unsigned long end = gx25t_end(now) / SZ_4K;

	KUNIT_ASSERT_EQ_MSG(walk->t->test,
			    find_next_zero_bit(walk->wanted, end, now.start / SZ_4K), end,
			    "%#x+%#x is locked, which nobody asked for", now.start, now.len);
}

static void gx25_relock_walk_unlock(struct gx25_relock_walk *walk,
				    struct spi_nor_emu_range request)
{
	struct gx25t *t = walk->t;
	struct spi_nor_emu_range before = gx25t_protected(t), after;
	u32 block = t->mtd->erasesize;
	int ret = gx25t_unlock(t, request);

	after = gx25t_protected(t);
	KUNIT_ASSERT_EQ(t->test, ret, 0);
	KUNIT_ASSERT_TRUE(t->test, gx25t_contains(before, after));
	KUNIT_ASSERT_FALSE(t->test, gx25t_overlap(request, after));
	bitmap_clear(walk->wanted, request.start / SZ_4K, request.len / SZ_4K);

	/* Unless it has ended exactly at the request, it has rounded. */
	if (gx25t_same(before, after) || after.start == gx25t_end(request) ||
	    gx25t_end(after) == request.start)
		return;

	if (IS_ALIGNED(request.start | request.len, SZ_64K))
		block = SZ_64K;
	KUNIT_ASSERT_EQ(t->test, after.len % block, 0);
}

/* @earlier is what was locked before an unlock of the same range, if there was one. */
static void gx25_relock_walk_lock(struct gx25_relock_walk *walk,
				  struct spi_nor_emu_range request,
				  struct spi_nor_emu_range earlier)
{
	struct gx25t *t = walk->t;
	struct spi_nor_emu_range before = gx25t_protected(t), after;
	int ret = gx25t_lock(t, request);
	unsigned int sector = request.start / SZ_4K;

	after = gx25t_protected(t);
	KUNIT_ASSERT_TRUE(t->test, gx25t_contains(after, before));
	KUNIT_ASSERT_TRUE_MSG(t->test, gx25t_contains(after, earlier),
			      "%#x+%#x has become %#x+%#x", earlier.start, earlier.len,
			      after.start, after.len);
	KUNIT_ASSERT_EQ(t->test, ret, gx25t_contains(after, request) ? 0 : -EINVAL);

	/* A relock counts even if it cannot be in force yet. */
	bitmap_set(walk->once_locked, after.start / SZ_4K, after.len / SZ_4K);
	for_each_set_bit_from(sector, walk->once_locked, gx25t_end(request) / SZ_4K)
		__set_bit(sector, walk->wanted);
}

static void gx25_relock_walk_step(struct gx25_relock_walk *walk, unsigned int step)
{
	struct gx25t *t = walk->t;
	struct spi_nor_emu_range before = gx25t_protected(t), none = {};
	struct spi_nor_emu_range request = gx25_relock_pick(walk);
	unsigned int kind = gx25_relock_below(walk, 6);

	if (kind == 0)
		request = t->ranges[1 + gx25_relock_below(walk, t->nr_ranges - 1)].range;

	gx25t_note(t, "seed %u, erase size %#x, step %u, kind %u: %#x+%#x with %#x+%#x locked",
		   gx25t_seed(), t->mtd->erasesize, step, kind, request.start, request.len,
		   before.start, before.len);

	switch (kind) {
	case 0:
	case 1:
		gx25_relock_walk_lock(walk, request, none);
		break;
	case 2:
		gx25_relock_walk_unlock(walk, request);
		break;
	default:
		gx25_relock_walk_unlock(walk, request);
		gx25_relock_walk_lock(walk, request, before);
	}

	gx25_relock_assert_wanted(walk);
}

static void gx25_relock_walk(struct gx25t *t)
{
	struct gx25_relock_walk walk = { .t = t };
	unsigned int step;

	walk.wanted = kunit_kcalloc(t->test, BITS_TO_LONGS(t->size / SZ_4K),
				    sizeof(*walk.wanted), GFP_KERNEL);
	walk.once_locked = kunit_kcalloc(t->test, BITS_TO_LONGS(t->size / SZ_4K),
					 sizeof(*walk.once_locked), GFP_KERNEL);
	KUNIT_ASSERT_TRUE(t->test, walk.wanted && walk.once_locked);
	prandom_seed_state(&walk.random, gx25t_seed() + t->size + t->mtd->erasesize);

	gx25t_protect(t, 0, 0);
	for (step = 0; step < GX25_RELOCK_STEPS; step++)
		gx25_relock_walk_step(&walk, step);
}

/* Whatever came before, an unlock and a lock of one range leave nothing open. */
static void gx25_relock_property(struct kunit *test)
{
	gx25_relock_each_erase_size(test, gx25_relock_walk);
}

static struct kunit_case gx25_relock_cases[] = {
	KUNIT_CASE_PARAM(gx25_relock_environment, gx25t_lockable_parts),
	KUNIT_CASE_PARAM(gx25_relock_unlock_keeps_whole_blocks, gx25t_lockable_parts),
	KUNIT_CASE_PARAM(gx25_relock_spares_what_was_unlocked_on_purpose, gx25t_families),
	KUNIT_CASE_PARAM(gx25_relock_outlasts_other_requests, gx25t_families),
	KUNIT_CASE_PARAM(gx25_relock_after_several_unlocks, gx25t_families),
	KUNIT_CASE_PARAM(gx25_relock_can_be_retried, gx25t_families),
	KUNIT_CASE_PARAM(gx25_relock_property, gx25t_lockable_parts),
	{}
};

GX25T_SUITE(relock, gx25_relock_cases);
