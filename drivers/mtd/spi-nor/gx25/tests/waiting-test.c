// SPDX-License-Identifier: GPL-2.0
/* Waiting for chips that are faster or slower than their datasheets say. */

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
	/* A slow erase of all 64 MiB outlasts a KUnit case, even in simulated time. */
	if (gx25t_time_is_simulated())
		KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, t->size > SZ_32M ? SZ_4M : t->size),
				0);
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
	gx25t_assert_silent_on(test->priv, gx25t_read_log(test->priv), "slow ");
}

/* Each operation takes 30 s. No datasheet allows that, but the core does. */
static struct gx25t *gx25_waiting_worn_chip(struct kunit *test)
{
	struct gx25t *t;
	unsigned int op;

	if (!gx25t_time_is_simulated())
		kunit_skip(test, "takes minutes of real time");
	gx25t_needs_datasheet(test, "it may have no times to overrun");

	for (op = 0; op < SPI_NOR_EMU_NR_OPS; op++)
		gx25t_config(test)->busy_us[op] = 30 * USEC_PER_SEC;
	t = gx25t_bound_chip(test);
	spi_nor_emu_set_busy_percent(t->emu, 100);

	return t;
}

static void gx25_waiting_assert_one_warning(struct gx25t *t, const char *words)
{
	const char *log = gx25t_read_log(t);

	gx25t_assert_says(t, log, words);
	gx25t_assert_silent_on(t, strstr(log, words) + 1, words);
}

static void gx25_waiting_worn_array(struct kunit *test)
{
	struct gx25t *t = gx25_waiting_worn_chip(test);

	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 0x10123, 12), 0);
	KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, 0x10123, 12));
	gx25_waiting_assert_one_warning(t, "slow program at 0x010123");

	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, 0x10000, t->mtd->erasesize), 0);
	KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, 0x10123, 12));
	gx25_waiting_assert_one_warning(t, "slow erase at 0x010000");
}

static void gx25_waiting_worn_status_and_otp(struct kunit *test)
{
	struct gx25t *t = gx25_waiting_worn_chip(test);

	KUNIT_ASSERT_EQ(test, gx25t_otp_write(t->mtd, 0, 16), 0);
	gx25_waiting_assert_one_warning(t, "slow program");
	KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t)), 0);
	gx25t_assert_says(t, gx25t_read_log(t), "slow erase");

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	gx25t_assert_protected(t, 0, t->size);
	gx25t_assert_says(t, gx25t_read_log(t), "slow status write");
}

/* The third transfer is the first poll. Its failure leaves the program to a recovery. */
static void gx25_waiting_worn_chip_in_a_recovery(struct kunit *test)
{
	struct gx25t *t = gx25_waiting_worn_chip(test);

	gx25t_inject(t, .fail_transfer = 3);
	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 0, 12), -EIO);
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, 0, 12));
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).wip);
	gx25t_assert_says(t, gx25t_read_log(t), "for the busy chip");
}

/* The core gives a chip erase 40 s for each 2 MiB. */
static void gx25_waiting_worn_chip_erase(struct kunit *test)
{
	struct gx25t *t;

	if (!gx25t_time_is_simulated())
		kunit_skip(test, "takes minutes of real time");

	gx25t_config(test)->busy_us[SPI_NOR_EMU_OP_ERASE_CHIP] = 159 * USEC_PER_SEC;
	gx25t_config(test)->busy_percent = 100;
	t = gx25t_bound_chip(test);

	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_EQ(test, t->stats->ops[SPI_NOR_EMU_OP_ERASE_CHIP], 1);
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
	KUNIT_CASE_PARAM(gx25_waiting_worn_array, gx25t_families),
	KUNIT_CASE_PARAM(gx25_waiting_worn_status_and_otp, gx25t_families),
	KUNIT_CASE_PARAM(gx25_waiting_worn_chip_in_a_recovery, gx25t_families),
	KUNIT_CASE_PARAM(gx25_waiting_worn_chip_erase, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_waiting_chip_slows_down, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_waiting_sleeps, gx25t_quad_families),
	{}
};

GX25T_MANAGED_SUITE(waiting, gx25_waiting_cases);
