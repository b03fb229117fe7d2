// SPDX-License-Identifier: GPL-2.0
/* What the log says about locks, and whether its cures work. */

#include <linux/kern_levels.h>
#include <linux/mtd/partitions.h>
#include <linux/spi/spi.h>

#include "../params.h"
#include "locks.h"

static void gx25_advice_refused_lock(struct gx25t *t, struct spi_nor_emu_range request)
{
	unsigned int i, named = 0;
	const char *advice;

	gx25t_skip_log(t);
	KUNIT_ASSERT_EQ(t->test, gx25t_lock(t, request), -EINVAL);
	KUNIT_ASSERT_EQ(t->test, gx25t_count_lines(t, LOGLEVEL_ERR, "cannot lock"), 1);

	advice = strstr(gx25t_read_log(t), "the nearest range");
	KUNIT_ASSERT_NOT_NULL(t->test, advice);
	for (i = 1; i < t->nr_ranges; i++) {
		unsigned int count = gx25t_count_range(advice, t->ranges[i].range);

		KUNIT_ASSERT_LE_MSG(t->test, count, 1, "%s", advice);
		named += count;
	}
	KUNIT_ASSERT_GE_MSG(t->test, named, 1, "%s", advice);
}

static void gx25_advice_names_no_range_twice(struct kunit *test)
{
	unsigned int top;

	for (top = 0; top <= 1; top++) {
		struct gx25t *t = gx25t_bound_chip(test);
		u32 unit = t->size / 8;

		gx25_advice_refused_lock(t, gx25t_at_end(t, top, 0, 3 * unit));
		gx25_advice_refused_lock(t, gx25t_at_end(t, top, 3 * unit, 4 * unit));

		/* With the gap it would be a range of the table. */
		KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25t_at_end(t, top, 0, 2 * unit)), 0);
		gx25_advice_refused_lock(t, gx25t_at_end(t, top, 3 * unit, 4 * unit));
		gx25_advice_refused_lock(t, gx25t_at_end(t, top, 7 * unit, 8 * unit));
	}
}

/* libubootenv locks what it has written, wherever that is. */
static void gx25_advice_unasked_lock_is_no_error(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 unit = t->size / 8;
	unsigned int i;

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, 2 * unit), 0);
	gx25t_skip_log(t);
	for (i = 0; i < 6; i++) {
		/* The two copies of a redundant environment take turns. */
		u32 copy = (4 + i % 2) * unit;

		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, copy, unit), 0);
		KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, copy + i, 1), 0);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, copy, unit), -EINVAL);
	}
	gx25t_assert_protected(t, 0, 2 * unit);
	KUNIT_EXPECT_EQ(test, gx25t_count_lines(t, LOGLEVEL_WARNING, ""), 0);
	KUNIT_EXPECT_EQ(test, gx25t_count_lines(t, LOGLEVEL_INFO, ""), 1);

	/* Somebody who does ask is still told. */
	gx25_advice_refused_lock(t, gx25t_range(4 * unit, 5 * unit));
}

static struct mtd_info *gx25_advice_partition(struct gx25t *t, const char *name,
					      struct spi_nor_emu_range range)
{
	struct mtd_info *mtd;

	KUNIT_ASSERT_EQ(t->test, mtd_add_partition(t->mtd, name, range.start, range.len), 0);
	mtd = get_mtd_device_nm(name);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(t->test, mtd);
	/* It stays until the driver is unbound. */
	put_mtd_device(mtd);

	return mtd;
}

static void gx25_advice_lock_two_partitions(struct gx25t *t, bool top)
{
	u32 unit = max(t->size / 8, t->mtd->erasesize);
	struct mtd_info *boot, *env, *both;
	struct kunit *test = t->test;

	/* A small chip with large blocks has no such layout, nor one with few ranges. */
	if (8 * unit > t->size || (top && !gx25t_locks_both_halves(t)) ||
	    gx25t_partial_lock(t) != t->size / 2)
		return;

	boot = gx25_advice_partition(t, "gx25-boot", gx25t_at_end(t, top, 0, 3 * unit));
	env = gx25_advice_partition(t, "gx25-env", gx25t_at_end(t, top, 3 * unit, 4 * unit));
	KUNIT_ASSERT_EQ(test, mtd_lock(boot, 0, boot->size), -EINVAL);
	gx25t_assert_says(t, gx25t_read_log(t), "MTD_PARTITIONED_MASTER");
	KUNIT_ASSERT_EQ(test, mtd_lock(env, 0, env->size), -EINVAL);

	both = gx25_advice_partition(t, "gx25-both", gx25t_at_end(t, top, 0, 4 * unit));
	KUNIT_ASSERT_EQ(test, mtd_lock(both, 0, both->size), 0);
	KUNIT_ASSERT_EQ(test, mtd_is_locked(boot, 0, boot->size), 1);
	KUNIT_ASSERT_EQ(test, mtd_unlock(env, 0, env->size), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(env, 0, env->size), 0);
	gx25t_assert_range(t, gx25t_at_end(t, top, 0, 4 * unit));
}

static void gx25_advice_overlapping_partition(struct kunit *test)
{
	unsigned int top, large;

	for (large = 0; large <= 1; large++) {
		gx25_erase_64k = large;
		for (top = 0; top <= 1; top++)
			gx25_advice_lock_two_partitions(gx25t_bound_chip(test), top);
	}
}

static bool gx25_advice_srp0(struct gx25t *t)
{
	struct spi_nor_emu_state state = gx25t_state(t);

	return (state.sr[0] | state.nv_sr[0]) & GX25T_SR1_SRP0;
}

static void gx25_advice_warns_of_srp0_once(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	const char *warning = "SRP0 is now stored";
	u32 end = gx25t_partial_lock(t);

	gx25t_needs_wp_pin(test);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "1"), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, end), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "0"), 0);
	KUNIT_EXPECT_EQ(test, gx25t_count_lines(t, LOGLEVEL_DEBUG, warning), 0);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, end), 0);
	KUNIT_EXPECT_TRUE(test, gx25_advice_srp0(t));
	KUNIT_EXPECT_EQ(test, gx25t_count_lines(t, LOGLEVEL_WARNING, warning), 1);
	KUNIT_EXPECT_EQ(test, gx25t_count_lines(t, LOGLEVEL_WARNING, "gx25_no_wp"), 1);

	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, end), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, end), 0);
	KUNIT_EXPECT_EQ(test, gx25t_count_lines(t, LOGLEVEL_DEBUG, warning), 1);
}

static void gx25_advice_no_wp_parameter(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	unsigned int top;

	gx25_no_wp = true;
	gx25t_hold_wp_low(t, true);
	gx25t_bind(t);

	for (top = 0; top <= gx25t_locks_both_halves(t); top++) {
		struct spi_nor_emu_range half = gx25t_at_end(t, top, 0, gx25t_partial_lock(t));

		KUNIT_ASSERT_EQ(test, gx25t_lock(t, half), 0);
		KUNIT_ASSERT_FALSE(test, gx25_advice_srp0(t));
		KUNIT_ASSERT_EQ(test, gx25t_count_lines(t, LOGLEVEL_DEBUG, "SRP0"), 0);

		gx25t_reboot(t);
		gx25t_assert_range(t, half);
		KUNIT_ASSERT_EQ(test, gx25t_unlock(t, half), 0);
		gx25t_assert_protected(t, 0, 0);
	}
}

static struct kunit_case gx25_advice_cases[] = {
	KUNIT_CASE_PARAM(gx25_advice_names_no_range_twice, gx25t_families),
	KUNIT_CASE_PARAM(gx25_advice_unasked_lock_is_no_error, gx25t_families),
	KUNIT_CASE_PARAM(gx25_advice_overlapping_partition, gx25t_lockable_parts),
	KUNIT_CASE_PARAM(gx25_advice_warns_of_srp0_once, gx25t_lockable_parts),
	KUNIT_CASE_PARAM(gx25_advice_no_wp_parameter, gx25t_lockable_parts),
	{}
};

GX25T_SUITE(lock_advice, gx25_advice_cases);
