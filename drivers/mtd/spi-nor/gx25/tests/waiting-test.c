// SPDX-License-Identifier: GPL-2.0
/* Waiting for chips that are not typical, with and without the right to sleep. */

#include <linux/sched.h>

#include "request.h"

static void gx25_waiting_every_operation(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 block = t->mtd->erasesize, region = gx25t_otp_region_size(t);

	gx25t_exercise(t, 0);
	KUNIT_EXPECT_EQ(test, gx25t_write(t->mtd, SZ_4K, SZ_4K), 0);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, max_t(u32, block, SZ_32K)), 0);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, SZ_64K), 0);
	if (gx25t_has_otp(test)) {
		KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, 0, GX25T_PAGE), 0);
		KUNIT_EXPECT_EQ(test, mtd_erase_user_prot_reg(t->mtd, 0, region), 0);
		KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, region), 0);
	}
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	if (gx25t_time_is_simulated())
		KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).wip);
}

static void gx25_waiting_fast_chip(struct kunit *test)
{
	gx25t_config(test)->busy_percent = 50;
	gx25t_config(test)->jitter_percent = 30;
	gx25_waiting_every_operation(test);
}

static void gx25_waiting_slow_chip(struct kunit *test)
{
	gx25t_config(test)->busy_percent = 200;
	gx25_waiting_every_operation(test);
}

static void gx25_waiting_slowest_chip(struct kunit *test)
{
	if (!gx25t_time_is_simulated())
		kunit_skip(test, "takes minutes of real time");

	gx25t_config(test)->busy_percent = 100;
	gx25t_config(test)->busy_max = true;
	gx25_waiting_every_operation(test);
}

/* What it has learnt from a fast chip must not make the driver impatient. */
static void gx25_waiting_chip_slows_down(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 0, SZ_16K), 0);
	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, 0, SZ_512K - SZ_64K), 0);
	spi_nor_emu_set_busy_percent(t->emu, 200);
	gx25t_exercise(t, 0);
}

static void gx25_waiting_sleeps(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned long sleeps = current->nvcsw;

	spi_nor_emu_set_busy_percent(t->emu, 100);
	gx25t_reset_counts(t);
	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, 0, SZ_128K), 0);
	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 0, SZ_16K), 0);

	KUNIT_EXPECT_GT(test, current->nvcsw, sleeps);
	KUNIT_EXPECT_LE(test, t->stats->poll_ns * 10, t->stats->busy_ns);
}

static struct kunit_case gx25_waiting_cases[] = {
	KUNIT_CASE_PARAM(gx25_waiting_fast_chip, gx25t_quad_readings),
	KUNIT_CASE_PARAM(gx25_waiting_slow_chip, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_waiting_slowest_chip, gx25t_quad_parts),
	KUNIT_CASE_PARAM(gx25_waiting_chip_slows_down, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_waiting_sleeps, gx25t_quad_families),
	{}
};

GX25T_MANAGED_SUITE(waiting, gx25_waiting_cases);
