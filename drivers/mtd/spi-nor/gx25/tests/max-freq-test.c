// SPDX-License-Identifier: GPL-2.0
/* Limiting the clock with each operation, on kernels and controllers that can. */

#include <linux/spi/spi-mem.h>
#include <linux/spi/spi.h>

#include "../params.h"
#include "fixture.h"

/* A chip on a clock that needs DC, behind a controller that obeys max_freq. */
static struct gx25t *gx25_max_freq_fast_chip(struct kunit *test)
{
	struct gx25t *t = test->priv;

#ifndef SPI_MEM_OP_MAX_FREQ
	kunit_skip(test, "this kernel's operations have no max_freq");
#endif
	t->config.per_op_freq = true;
	t->config.speed_hz = gx25t_part(test)->family->max_dc_hz;

	return gx25t_chip(test);
}

/* The core reads the ID before anything can know the chip. */
static void gx25_max_freq_assert_limited(struct gx25t *t)
{
	KUNIT_ASSERT_EQ(t->test, t->stats->violations[SPI_NOR_EMU_V_BEFORE_DC], 1);
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_spi(t->emu)->max_speed_hz, t->config.speed_hz);
}

static void gx25_max_freq_limits_the_clock(struct kunit *test)
{
	struct gx25t *t = gx25_max_freq_fast_chip(test);

	gx25t_bind(t);
	gx25t_assert_says(t, gx25t_read_log(t), "limiting the clock");

	gx25t_exercise(t, 0);
	gx25t_suspend(t);
	gx25t_resume(t);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, SZ_4M, SZ_4M), 0);
	gx25_max_freq_assert_limited(t);
}

/* Returns how long a read of 4 KiB keeps the bus. */
static u64 gx25_max_freq_read_ns(struct gx25t *t)
{
	u8 *buf = kunit_kmalloc(t->test, SZ_4K, GFP_KERNEL);
	u64 before = t->stats->bus_ns;
	size_t got;

	KUNIT_ASSERT_NOT_NULL(t->test, buf);
	KUNIT_ASSERT_EQ(t->test, mtd_read(t->mtd, 0, SZ_4K, &got, buf), 0);

	return t->stats->bus_ns - before;
}

static void gx25_max_freq_follows_dc(struct kunit *test)
{
	struct gx25t *t = gx25_max_freq_fast_chip(test);
	u64 fast_ns;

	gx25_dc = true;
	gx25t_bind(t);
	gx25t_exercise(t, 0);
	fast_ns = gx25_max_freq_read_ns(t);

	gx25t_suspend(t);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);
	KUNIT_EXPECT_EQ(test, gx25_max_freq_read_ns(t), fast_ns);

	/* That clears DC, and a file system may still be at work after it. */
	gx25t_shutdown(t);
	KUNIT_EXPECT_GT(test, gx25_max_freq_read_ns(t), fast_ns + fast_ns / 6);
	gx25t_exercise(t, 0);
	gx25_max_freq_assert_limited(t);
}

static void gx25_max_freq_if_dc_is_refused(struct kunit *test)
{
	struct gx25t *t = gx25_max_freq_fast_chip(test);

	gx25_dc = true;
	t->tolerated = GX25T_V(STATUS_LOCKED);
	gx25t_bind(t);

	/* Firmware freezes the status on its way back to us. */
	gx25t_suspend(t);
	spi_nor_emu_power_cycle(t->emu);
	spi_nor_emu_set_status(t->emu, 0, GX25T_SR2_QE | GX25T_SR2_SRP1);
	gx25t_resume(t);

	gx25t_assert_says(t, gx25t_read_log(t), "cannot set DC");
	gx25t_exercise(t, 0);
	gx25_max_freq_assert_limited(t);
}

static struct kunit_case gx25_max_freq_cases[] = {
	KUNIT_CASE_PARAM(gx25_max_freq_limits_the_clock, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_max_freq_follows_dc, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_max_freq_if_dc_is_refused, gx25t_gd25q64e),
	{}
};

GX25T_SUITE(max_freq, gx25_max_freq_cases);
