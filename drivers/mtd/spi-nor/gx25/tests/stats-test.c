// SPDX-License-Identifier: GPL-2.0
/* The counters in sysfs, against those of the emulator. */

#include "../params.h"
#include "locks.h"

static const char *const gx25_stats_of_any_tier[] = {
	"status_writes", "timeouts", "recoveries",
};

static const char *const gx25_stats_of_managed_io[] = {
	"programs", "erases", "slow_erases", "max_erase_us", "max_erase_offset",
	"verify_failures",
};

/* Returns the number in the file, or the error. */
static long gx25_stat(struct gx25t *t, const char *name)
{
	char path[32], text[24];
	long value;

	snprintf(path, sizeof(path), "stats/%s", name);
	value = gx25t_get_attr(t, path, text, sizeof(text));
	if (value >= 0)
		KUNIT_ASSERT_EQ_MSG(t->test, kstrtol(text, 10, &value), 0, "%s", text);

	return value;
}

static void gx25_stats_needs_simulated_time(struct kunit *test)
{
	gx25t_needs_managed_io(test);
	if (!gx25t_time_is_simulated())
		kunit_skip(test, "takes too long in real time");
}

static void gx25_stats_start_at_zero_and_send_nothing(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	gx25t_exercise(t, 0);
	gx25t_unbind(t);
	gx25t_bind(t);

	gx25t_reset_counts(t);
	for (i = 0; i < ARRAY_SIZE(gx25_stats_of_any_tier); i++)
		KUNIT_EXPECT_EQ(test, gx25_stat(t, gx25_stats_of_any_tier[i]), 0);
	for (i = 0; i < ARRAY_SIZE(gx25_stats_of_managed_io); i++)
		KUNIT_EXPECT_EQ(test, gx25_stat(t, gx25_stats_of_managed_io[i]),
				GX25T_MANAGED_IO ? 0 : -ENOENT);
	KUNIT_EXPECT_EQ(test, t->stats->transfers, 0);
}

static void gx25_stats_count_commands_for_the_array(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_needs_managed_io(test);
	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 1, SZ_1K), 0);
	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, SZ_4K, 1), 0);
	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, 0, 3 * SZ_64K), 0);
	if (gx25t_has_otp(test)) {
		KUNIT_ASSERT_EQ(test, gx25t_otp_write(t->mtd, 0, 1), 0);
		KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t)),
				0);
	}

	KUNIT_EXPECT_EQ(test, gx25_stat(t, "programs"), 6);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "erases"), 3);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "status_writes"), 0);
}

static void gx25_stats_count_only_stored_status_writes(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, gx25t_small_lock(t)), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "1"), 0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	if (gx25t_has_otp(test))
		KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t)),
				0);

	KUNIT_ASSERT_GT(test, t->stats->nv_status_writes, 0);
	KUNIT_ASSERT_GT(test, t->stats->volatile_status_writes, 0);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "status_writes"), t->stats->nv_status_writes);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "recoveries"), 0);
}

/* Every erase takes the datasheet's maximum, and that of the second block 5% more. */
static void gx25_stats_find_a_slow_block(struct kunit *test)
{
	struct gx25t *t;
	u32 slow_us;

	gx25_stats_needs_simulated_time(test);
	gx25t_needs_datasheet(test, "it may have no maximum time");
	gx25t_config(test)->busy_percent = 100;
	gx25t_config(test)->busy_max = true;
	t = gx25t_bound_chip(test);
	slow_us = t->part->times->max[SPI_NOR_EMU_OP_ERASE_64K] / 100 * 105;

	gx25t_inject(t, .slow = { SZ_64K, SZ_64K }, .slow_percent = 105);
	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, 0, 3 * SZ_64K), 0);

	KUNIT_EXPECT_EQ(test, gx25_stat(t, "slow_erases"), 1);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "max_erase_offset"), SZ_64K);
	KUNIT_EXPECT_GE(test, gx25_stat(t, "max_erase_us"), slow_us / 100 * 99);
	KUNIT_EXPECT_LE(test, gx25_stat(t, "max_erase_us"), slow_us / 100 * 102);
}

static void gx25_stats_count_a_time_out(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25_stats_needs_simulated_time(test);
	gx25t_inject(t, .stuck_op = true);
	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, SZ_128K, SZ_64K), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "timeouts"), 1);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "slow_erases"), 1);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "max_erase_offset"), SZ_128K);

	gx25t_end_faults(t);
	gx25t_exercise(t, 0);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "timeouts"), 1);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "recoveries"), 1);
}

static void gx25_stats_count_an_error_but_not_a_resume(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_suspend(t);
	gx25t_resume(t);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "recoveries"), 0);

	gx25t_inject(t, .vanished = true);
	KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, 0, t->size), -EIO);
	gx25t_end_faults(t);
	KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_EQ(test, gx25_stat(t, "recoveries"), 1);
}

static void gx25_stats_count_verify_failures(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_needs_managed_io(test);
	gx25_verify = true;
	gx25t_inject(t, .worn = { 0, 1 });
	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 0, 1), -EIO);
	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 1, 1), 0);
	gx25t_fill(t, GX25T_ARRAY, 0, 1);
	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, 0, SZ_64K), -EIO);

	KUNIT_EXPECT_EQ(test, gx25_stat(t, "verify_failures"), 2);
}

static struct kunit_case gx25_stats_cases[] = {
	KUNIT_CASE_PARAM(gx25_stats_start_at_zero_and_send_nothing, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_stats_count_commands_for_the_array, gx25t_families),
	KUNIT_CASE_PARAM(gx25_stats_count_only_stored_status_writes, gx25t_families),
	KUNIT_CASE_PARAM(gx25_stats_find_a_slow_block, gx25t_families),
	KUNIT_CASE_PARAM(gx25_stats_count_a_time_out, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_stats_count_an_error_but_not_a_resume, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_stats_count_verify_failures, gx25t_gd25q64e),
	{}
};

GX25T_SUITE(stats, gx25_stats_cases);
