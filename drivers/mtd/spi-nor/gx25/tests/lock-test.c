// SPDX-License-Identifier: GPL-2.0
/* Locking as a user meets it: messages, refused writes, partitions and debugfs. */

#include <linux/mtd/partitions.h>

#include "fixture.h"

static void gx25_lock_expect_range(struct gx25t *t, const char *log, u32 start, u32 end)
{
	KUNIT_EXPECT_GE_MSG(t->test, gx25t_count_range(log, gx25t_range(start, end)), 1,
			    "no %#x-%#x in: %s", start, end - 1, log);
}

static void gx25_lock_names_the_nearest_ranges(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	const char *log;

	/* Every part can lock a quarter and a half, and nothing between them. */
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, 0, t->size / 8 * 3), -EINVAL);
	gx25t_assert_protected(t, 0, 0);

	log = gx25t_read_log(t);
	gx25t_assert_says(t, log, "cannot lock");
	gx25t_assert_says(t, log, "nearest");
	gx25_lock_expect_range(t, log, 0, t->size / 4);
	gx25_lock_expect_range(t, log, 0, t->size / 2);
}

static void gx25_lock_unlock_warns_of_the_rest(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 eighth = t->size / 8;
	const char *log;

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 4 * eighth, 4 * eighth), 0);
	KUNIT_EXPECT_NULL(test, strstr(gx25t_read_log(t), "also unlocked"));

	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 3 * eighth, eighth), 0);
	gx25t_assert_protected(t, 0, 2 * eighth);

	log = gx25t_read_log(t);
	gx25t_assert_says(t, log, "also unlocked");
	gx25_lock_expect_range(t, log, 2 * eighth, 3 * eighth);
}

/* A request that starts in the open and ends in the lock, or the reverse. */
static void gx25_lock_assert_refuses(struct gx25t *t, u32 edge)
{
	u32 block = t->mtd->erasesize;
	struct kunit *test = t->test;

	gx25t_reset_counts(t);
	KUNIT_EXPECT_EQ(test, gx25t_write(t->mtd, edge - SZ_1K, SZ_2K), -EROFS);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, edge - block, 2 * block), -EROFS);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, t->size), -EROFS);
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x06], 0);
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, edge - SZ_1K, SZ_2K));
}

static void gx25_lock_refuses_before_any_change(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	u32 half = t->size / 2;
	const char *log;

	gx25t_needs_managed_io(test);
	gx25t_bind(t);
	gx25t_protect(t, half, t->size);
	gx25_lock_assert_refuses(t, half);

	log = gx25t_read_log(t);
	gx25t_assert_says(t, log, "is locked");
	gx25_lock_expect_range(t, log, half, t->size);
	gx25t_exercise(t, half - 1);

	gx25t_protect(t, 0, half);
	gx25_lock_assert_refuses(t, half);
	gx25t_exercise(t, half);
}

static const struct gx25t_row gx25_lock_fine_grained_rows[] = {
	{ .part = "gt25q05d", .widths = 1 },
	{ .part = "gt25q16b", .widths = 1 },
	{ .part = "gd25lq05c", .widths = 1 },
	{ .part = "gd25q64e", .widths = 1 },
};

static GX25T_PARAMS(gx25_lock_fine_grained);

static void gx25_lock_part_of_an_erase_block(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_needs_managed_io(test);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_64K);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_4K), 0);

	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, SZ_64K), -EROFS);
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, 0, SZ_64K));
}

static void gx25_lock_log_is_rate_limited(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	gx25t_needs_managed_io(test);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	gx25t_skip_log(t);
	for (i = 0; i < 100; i++)
		KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 0, 1), -EROFS);

	i = gx25t_count_range(gx25t_read_log(t), gx25t_range(0, t->size));
	KUNIT_EXPECT_GE(test, i, 1);
	KUNIT_EXPECT_LE(test, i, 20);
}

static struct mtd_info *gx25_lock_partition(struct gx25t *t, const char *name, u32 start, u32 len)
{
	struct mtd_info *mtd;

	KUNIT_ASSERT_EQ(t->test, mtd_add_partition(t->mtd, name, start, len), 0);
	mtd = get_mtd_device_nm(name);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(t->test, mtd);
	/* It stays until the driver is unbound, which nothing but this case does. */
	put_mtd_device(mtd);

	return mtd;
}

static void gx25_lock_through_partitions(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 quarter = t->size / 4;
	struct mtd_info *boot, *env, *data;

	boot = gx25_lock_partition(t, "gx25-test-boot", 0, quarter);
	env = gx25_lock_partition(t, "gx25-test-env", quarter, quarter);
	data = gx25_lock_partition(t, "gx25-test-data", 2 * quarter, 2 * quarter);

	KUNIT_EXPECT_EQ(test, mtd_lock(env, 0, quarter), -EINVAL);
	KUNIT_EXPECT_EQ(test, mtd_lock(boot, 0, quarter), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(env, 0, quarter), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(env, 0, quarter), 0);
	gx25t_assert_protected(t, 0, 2 * quarter);

	KUNIT_EXPECT_EQ(test, mtd_is_locked(env, 0, quarter), 1);
	if (GX25T_MANAGED_IO) {
		KUNIT_EXPECT_EQ(test, gx25t_write(env, quarter - 1, 1), -EROFS);
		KUNIT_EXPECT_EQ(test, gx25t_erase(boot, 0, boot->erasesize), -EROFS);
	}
	KUNIT_EXPECT_EQ(test, gx25t_erase(data, 0, data->erasesize), 0);
	KUNIT_EXPECT_EQ(test, gx25t_write(data, 0, 1), 0);
	KUNIT_EXPECT_FALSE(test, gx25t_is_blank(t, GX25T_ARRAY, 2 * quarter, 1));

	KUNIT_EXPECT_EQ(test, mtd_unlock(env, 0, quarter), 0);
	gx25t_assert_protected(t, 0, quarter);
	KUNIT_EXPECT_EQ(test, mtd_unlock(boot, 0, quarter), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(data, 0, data->size), 0);
	gx25t_assert_protected(t, 2 * quarter, t->size);
}

static void gx25_lock_debugfs(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	struct spi_nor_emu_range half = gx25t_range(0, gx25t_partial_lock(t));
	const char *text = gx25t_read_debugfs(t);
	unsigned int i;

	gx25t_assert_says(t, text, "family");
	gx25t_assert_says(t, text, "SRP0");
	KUNIT_EXPECT_EQ(test, !strstr(text, "QE"), t->part->family->no_qe);
	for (i = 1; i < t->nr_ranges; i++)
		KUNIT_ASSERT_EQ_MSG(test, gx25t_count_range(text, t->ranges[i].range), 1,
				    "range %u in: %s", i, text);

	gx25t_assert_says(t, text, "locked\t\tnone\n");
	gx25t_protect(t, 0, half.len);
	text = gx25t_read_debugfs(t);
	KUNIT_EXPECT_EQ(test, gx25t_count_range(text, half), 2);
	gx25t_assert_says(t, text, "locked\t\t0x");
}

static struct kunit_case gx25_lock_cases[] = {
	KUNIT_CASE_PARAM(gx25_lock_names_the_nearest_ranges, gx25t_families),
	KUNIT_CASE_PARAM(gx25_lock_unlock_warns_of_the_rest, gx25t_families),
	KUNIT_CASE_PARAM(gx25_lock_refuses_before_any_change, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_lock_part_of_an_erase_block, gx25_lock_fine_grained),
	KUNIT_CASE_PARAM(gx25_lock_log_is_rate_limited, gx25t_families),
	KUNIT_CASE_PARAM(gx25_lock_through_partitions, gx25t_families),
	KUNIT_CASE_PARAM(gx25_lock_debugfs, gx25t_parts),
	{}
};

GX25T_SUITE(lock, gx25_lock_cases);
