// SPDX-License-Identifier: GPL-2.0
/* The volatile_lock attribute, and those that only report. */

#include "locks.h"

static void gx25_volatile_assert_locked_shows(struct gx25t *t, struct spi_nor_emu_range range)
{
	char text[24] = "none";

	if (range.len)
		snprintf(text, sizeof(text), "0x%06x-0x%06x", range.start, gx25t_end(range) - 1);
	gx25t_assert_shows(t, "locked", text);
}

static void gx25_volatile_attributes(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	char family[40];
	unsigned int i;

	/* The chip is asked each time. */
	for (i = 0; i < t->nr_ranges; i++) {
		gx25t_apply(t, &t->ranges[i]);
		gx25_volatile_assert_locked_shows(t, t->ranges[i].range);
	}

	KUNIT_ASSERT_GT(test, gx25t_get_attr(t, "family", family, sizeof(family)), 4);
	KUNIT_EXPECT_EQ(test, strncasecmp(family, t->part->name, 4), 0);
	KUNIT_EXPECT_EQ(test, gx25t_set_attr(t, "family", "1"), -EACCES);
	KUNIT_EXPECT_EQ(test, gx25t_set_attr(t, "locked", "none"), -EACCES);

	gx25t_assert_shows(t, "volatile_lock", "0");
	KUNIT_EXPECT_EQ(test, gx25t_set_attr(t, "volatile_lock", "maybe"), -EINVAL);
	gx25t_assert_shows(t, "volatile_lock", "0");
	KUNIT_EXPECT_EQ(test, gx25t_set_attr(t, "volatile_lock", "1\n"), 0);
	gx25t_assert_shows(t, "volatile_lock", "1");
}

static void gx25_volatile_missing_chip_is_an_error(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int low;
	char text[40];

	for (low = 0; low <= 1; low++) {
		gx25t_inject(t, .vanished = true, .float_low = low);
		KUNIT_EXPECT_LT(test, gx25t_get_attr(t, "locked", text, sizeof(text)), 0);
		KUNIT_EXPECT_LT(test, gx25t_get_attr(t, "frozen", text, sizeof(text)), 0);
		KUNIT_EXPECT_LT(test, gx25t_set_attr(t, "frozen", "1"), 0);
	}
}

/* The lower half is locked for good, and from now on locks are volatile. */
static struct gx25t *gx25_volatile_chip(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, gx25t_partial_lock(t)), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "1"), 0);
	gx25t_reset_counts(t);

	return t;
}

static void gx25_volatile_set(struct gx25t *t, struct spi_nor_emu_range range)
{
	KUNIT_ASSERT_EQ(t->test, mtd_unlock(t->mtd, 0, t->size), 0);
	gx25t_assert_protected(t, 0, 0);
	KUNIT_ASSERT_EQ(t->test, gx25t_lock(t, range), 0);
	gx25t_assert_range(t, range);
}

static void gx25_volatile_state_is_shown(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	struct spi_nor_emu_state state;
	char text[40], got[40];
	u32 transfers;

	gx25t_protect(t, 0, t->size / 4);
	gx25t_bind(t);
	snprintf(text, sizeof(text), "%u KiB, 1 data line, locked: 0x000000-0x%06x",
		 t->size / SZ_1K, t->size / 4 - 1);
	gx25t_assert_says(t, gx25t_read_log(t), text);
	gx25t_assert_shows(t, "stored_lock", "unknown");

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size / 2), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "1"), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	transfers = t->stats->transfers;

	snprintf(text, sizeof(text), "0x000000-0x%06x", t->size / 2 - 1);
	gx25t_assert_shows(t, "stored_lock", text);

	state = gx25t_state(t);
	snprintf(text, sizeof(text), "%02x ", state.sr[0]);
	KUNIT_ASSERT_EQ(test, gx25t_get_attr(t, "status", got, sizeof(got)),
			3 * t->part->family->status_count);
	KUNIT_EXPECT_EQ(test, strncmp(got, text, 2), 0);
	KUNIT_EXPECT_EQ(test, t->stats->transfers, transfers);
}

static void gx25_volatile_stores_nothing(struct kunit *test)
{
	struct gx25t *t = gx25_volatile_chip(test);
	unsigned int i;

	for (i = 0; i < t->nr_ranges; i++) {
		gx25t_note(t, "range %u", i);
		gx25_volatile_set(t, t->ranges[i].range);
	}
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, 0);

	gx25t_reboot(t);
	gx25t_assert_protected(t, 0, gx25t_partial_lock(t));
	gx25t_assert_shows(t, "volatile_lock", "0");
}

static void gx25_volatile_power_cut_in_an_upgrade(struct kunit *test)
{
	struct gx25t *t = gx25_volatile_chip(test);
	u32 unit = t->size / 8;

	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 3 * unit, unit), 0);
	gx25t_exercise(t, 3 * unit);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 3 * unit, unit), 0);
	gx25t_assert_protected(t, 0, 4 * unit);

	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, 4 * unit), 0);
	gx25t_exercise(t, 0);
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, 0);
	gx25t_reboot(t);
	gx25t_assert_protected(t, 0, 4 * unit);
}

static void gx25_volatile_resume_restores(struct kunit *test)
{
	struct gx25t *t = gx25_volatile_chip(test);
	unsigned int i;

	for (i = 0; i < t->nr_ranges; i++) {
		struct spi_nor_emu_state before;

		gx25t_note(t, "range %u", i);
		gx25_volatile_set(t, t->ranges[i].range);
		before = gx25t_state(t);
		gx25t_sleep_without_power(t);
		gx25t_assert_status_is(t, &before);
	}
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, 0);
}

/* Resume must bring back the last lock, and not an older volatile one. */
static void gx25_volatile_switched_off_again(struct kunit *test)
{
	struct gx25t *t = gx25_volatile_chip(test);
	struct spi_nor_emu_range quarter = gx25t_at_end(t, true, 0, t->size / 4);
	struct spi_nor_emu_range half = gx25t_at_end(t, true, 0, t->size / 2);

	gx25_volatile_set(t, quarter);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "0"), 0);
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, 0);
	gx25t_sleep_without_power(t);
	gx25t_assert_range(t, quarter);

	KUNIT_ASSERT_EQ(test, gx25t_lock(t, half), 0);
	gx25t_sleep_without_power(t);
	gx25t_assert_range(t, half);
	gx25t_reboot(t);
	gx25t_assert_range(t, half);
}

/* Success means that it lasts, although the chip already reads as asked. */
static void gx25_volatile_same_request_is_then_stored(struct kunit *test)
{
	struct gx25t *t = gx25_volatile_chip(test);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "0"), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	gx25t_reboot(t);
	gx25t_assert_protected(t, 0, t->size);

	t = gx25_volatile_chip(test);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "0"), 0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	gx25t_reboot(t);
	gx25t_assert_protected(t, 0, 0);
}

static void gx25_volatile_otp_lock_stores_no_unlock(struct kunit *test)
{
	struct gx25t *t = gx25_volatile_chip(test);

	gx25t_needs_otp(test);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t)), 0);
	gx25t_assert_protected(t, 0, 0);

	gx25t_reboot(t);
	gx25t_assert_protected(t, 0, t->size / 2);
	KUNIT_EXPECT_EQ(test, gx25t_one_time_bits(t), gx25t_otp_lock_bit(t, 0));
}

/* The roll-back of a failed change is volatile too. */
static void gx25_volatile_failure_stores_nothing(struct kunit *test)
{
	bool struck = true;
	unsigned int n;

	for (n = 1; struck; n++) {
		struct gx25t *t = gx25_volatile_chip(test);
		u32 small = max_t(u32, t->size / 64, SZ_128K);
		u32 large = gx25t_large_lock(t);
		int ret;

		gx25t_note(t, "transfer %u fails", n);
		gx25_volatile_set(t, gx25t_range(0, small));
		gx25t_inject(t, .fail_transfer = n, .fail_delivered = true);
		ret = mtd_lock(t->mtd, 0, large);
		struck = gx25t_end_faults(t);

		gx25t_assert_protected(t, 0, ret ? small : large);
		KUNIT_ASSERT_EQ(test, t->stats->nv_status_writes, 0);
	}
	KUNIT_ASSERT_GT(test, n, 2);
}

static struct kunit_case gx25_volatile_cases[] = {
	KUNIT_CASE_PARAM(gx25_volatile_attributes, gx25t_lockable_parts),
	KUNIT_CASE_PARAM(gx25_volatile_missing_chip_is_an_error, gx25t_families),
	KUNIT_CASE_PARAM(gx25_volatile_state_is_shown, gx25t_families),
	KUNIT_CASE_PARAM(gx25_volatile_stores_nothing, gx25t_lockable_parts),
	KUNIT_CASE_PARAM(gx25_volatile_power_cut_in_an_upgrade, gx25t_quad_readings),
	KUNIT_CASE_PARAM(gx25_volatile_resume_restores, gx25t_lockable_families),
	KUNIT_CASE_PARAM(gx25_volatile_switched_off_again, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_volatile_same_request_is_then_stored, gx25t_families),
	KUNIT_CASE_PARAM(gx25_volatile_otp_lock_stores_no_unlock, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_volatile_failure_stores_nothing, gx25t_families),
	{}
};

GX25T_SUITE(volatile_lock, gx25_volatile_cases);
