// SPDX-License-Identifier: GPL-2.0
/* Reads that depend on the clock rate: DC on GD25Q64E, and DTR on GT25Q16B. */

#include "../params.h"
#include "fixture.h"

static const u8 gx25_clock_dtr_read = 0xed;

static const struct spi_nor_emu_family *gx25_clock_limits(struct kunit *test)
{
	return spi_nor_emu_find_part(gx25t_config(test)->part)->family;
}

static void gx25_clock_assert_dc(struct gx25t *t, bool in_force, bool non_volatile)
{
	struct spi_nor_emu_state state = gx25t_state(t);

	KUNIT_ASSERT_EQ(t->test, !!(state.sr[2] & SPI_NOR_EMU_SR3_DC), in_force);
	KUNIT_ASSERT_EQ(t->test, !!(state.nv_sr[2] & SPI_NOR_EMU_SR3_DC), non_volatile);
}

static struct gx25t *gx25_clock_fast_chip(struct kunit *test)
{
	struct gx25t *t = test->priv;

	t->config.speed_hz = gx25_clock_limits(test)->max_dc_hz;
	/* Once DC is restored, the read-back of it is too fast. */
	t->tolerated = GX25T_V(BEFORE_DC);

	return gx25t_chip(test);
}

static void gx25_clock_dc_only_when_needed(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->speed_hz = gx25_clock_limits(test)->max_hz;
	t = gx25t_bound_chip(test);

	gx25t_exercise(t, 0);
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x11], 0);
}

static void gx25_clock_dc_is_volatile_and_restored(struct kunit *test)
{
	unsigned int found, unbind;

	/* It is found clear, set until power-off, or set for good. */
	for (found = 0; found < 3; found++) {
		for (unbind = 0; unbind <= 1; unbind++) {
			struct gx25t *t = gx25_clock_fast_chip(test);
			u8 sr3;

			gx25t_note(t, "DC %u, %s", found, unbind ? "unbind" : "shutdown");
			gx25t_set_sr3(t, found ? SPI_NOR_EMU_SR3_DC : 0, found == 2);
			sr3 = gx25t_state(t).sr[2];
			gx25t_bind(t);

			gx25t_exercise(t, 0);
			KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size - SZ_128K), 0);
			gx25_clock_assert_dc(t, true, found == 2);

			(unbind ? gx25t_unbind : gx25t_shutdown)(t);
			gx25_clock_assert_dc(t, found, found == 2);
			KUNIT_ASSERT_EQ(test, gx25t_state(t).sr[2], sr3);
		}
	}
}

static void gx25_clock_dc_returns_after_power_loss(struct kunit *test)
{
	struct gx25t *t = gx25_clock_fast_chip(test);

	gx25t_bind(t);
	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);

	gx25_clock_assert_dc(t, true, false);
	gx25t_exercise(t, 0);
	gx25t_shutdown(t);
	gx25_clock_assert_dc(t, false, false);
}

/* A boot loader set it, for a clock that Linux does not use. */
static void gx25_clock_dc_found_set(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	gx25t_set_sr3(t, SPI_NOR_EMU_SR3_DC, false);
	gx25t_bind(t);
	gx25t_exercise(t, 0);
	gx25t_unbind(t);
	gx25_clock_assert_dc(t, true, false);

	gx25t_bind(t);
	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);
	gx25t_exercise(t, 0);
}

/* Makes a chip for which DTR is asked and possible, with something to compare. */
static struct gx25t *gx25_clock_dtr_chip(struct kunit *test, u32 hz)
{
	struct gx25t *t = test->priv;

	gx25_dtr = true;
	t->config.speed_hz = hz;
	gx25t_chip(test);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_4K);

	return t;
}

static bool gx25_clock_reads_with_dtr(struct gx25t *t)
{
	gx25t_reset_counts(t);
	gx25t_exercise(t, t->size - 1);

	return t->stats->opcodes[0xed] || t->stats->opcodes[0xbd] || t->stats->opcodes[0x0d];
}

static const struct gx25t_row gx25_clock_quad_gt25q16b_rows[] = {
	{ .part = "gt25q16b", .widths = 4 },
};

static GX25T_PARAMS(gx25_clock_quad_gt25q16b);

static void gx25_clock_dtr_within_its_limit(struct kunit *test)
{
	u32 limit = gx25_clock_limits(test)->dtr_hz;
	struct gx25t *t;

	gx25t_config(test)->dtr = true;
	t = gx25_clock_dtr_chip(test, limit);
	gx25t_bind(t);
	KUNIT_EXPECT_TRUE(test, gx25_clock_reads_with_dtr(t));
	KUNIT_EXPECT_GT(test, t->stats->opcodes[gx25_clock_dtr_read], 0);

	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);
	KUNIT_EXPECT_TRUE(test, gx25_clock_reads_with_dtr(t));

	gx25t_bind(gx25_clock_dtr_chip(test, limit + 1000000));
	KUNIT_EXPECT_FALSE(test, gx25_clock_reads_with_dtr(t));
}

static void gx25_clock_dtr_needs_asking_and_a_controller(struct kunit *test)
{
	struct gx25t *t = gx25_clock_dtr_chip(test, 50000000);

	gx25t_bind(t);
	KUNIT_EXPECT_FALSE(test, gx25_clock_reads_with_dtr(t));

	t->config.dtr = true;
	gx25_clock_dtr_chip(test, 50000000);
	gx25_dtr = false;
	gx25t_bind(t);
	KUNIT_EXPECT_FALSE(test, gx25_clock_reads_with_dtr(t));
}

static void gx25_clock_dtr_never_harms(struct kunit *test)
{
	struct gx25t *t;
	bool dtr;

	gx25t_config(test)->dtr = true;
	gx25t_config(test)->max_transfer = 64;
	t = gx25_clock_dtr_chip(test, 50000000);
	gx25t_bind(t);

	dtr = gx25_clock_reads_with_dtr(t);
	if (!t->part->family->dtr_hz || t->config.rx_width == 4)
		KUNIT_EXPECT_EQ(test, dtr, !!t->part->family->dtr_hz);
}

/* On a blank chip a read that does not work returns the same as one that does. */
static void gx25_clock_dtr_falls_back(struct kunit *test)
{
	unsigned int blank;

	gx25t_config(test)->dtr = true;
	for (blank = 0; blank <= 1; blank++) {
		struct gx25t *t = gx25_clock_dtr_chip(test, 50000000);

		gx25t_note(t, "the chip is %s", blank ? "blank" : "in use");
		if (blank)
			gx25t_blank(t, GX25T_ARRAY, 0, SZ_4K);
		gx25t_drop_commands(t, &gx25_clock_dtr_read);
		gx25t_bind(t);
		if (!blank)
			KUNIT_ASSERT_GT(test, t->stats->opcodes[gx25_clock_dtr_read], 0);

		gx25_clock_reads_with_dtr(t);
		KUNIT_ASSERT_EQ(test, t->stats->opcodes[gx25_clock_dtr_read], 0);
	}
}

/* Each change of DC needs a new mapping for reads, up to the last request at unbind. */
static void gx25_clock_dc_changes_until_unbind(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	gx25t_set_sr3(t, SPI_NOR_EMU_SR3_DC, false);
	gx25t_resume(t);
	gx25t_exercise(t, 0);

	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_unbind(t);
	gx25t_bind(t);
	gx25t_exercise(t, 0);
}

static void gx25_clock_slows_down_without_dc(struct kunit *test)
{
	struct gx25t *t = gx25_clock_fast_chip(test);

	t->tolerated |= GX25T_V(STATUS_LOCKED);
	spi_nor_emu_set_status(t->emu, GX25T_SR1_SRP0, 0);
	gx25t_hold_wp_low(t, true);
	gx25t_bind(t);

	gx25t_assert_says(t, gx25t_read_log(t), "cannot set DC");
	gx25_clock_assert_dc(t, false, false);
	gx25t_exercise(t, 0);
}

static struct kunit_case gx25_clock_cases[] = {
	KUNIT_CASE_PARAM(gx25_clock_dc_only_when_needed, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_clock_dc_is_volatile_and_restored, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_clock_dc_returns_after_power_loss, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_clock_dc_found_set, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_clock_dtr_within_its_limit, gx25_clock_quad_gt25q16b),
	KUNIT_CASE_PARAM(gx25_clock_dtr_needs_asking_and_a_controller, gx25_clock_quad_gt25q16b),
	KUNIT_CASE_PARAM(gx25_clock_dtr_never_harms, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_clock_dtr_falls_back, gx25_clock_quad_gt25q16b),
	KUNIT_CASE_PARAM(gx25_clock_dc_changes_until_unbind, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_clock_slows_down_without_dc, gx25t_gd25q64e),
	{}
};

GX25T_SUITE(clock, gx25_clock_cases);
