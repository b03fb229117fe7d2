// SPDX-License-Identifier: GPL-2.0
/* What depends on the clock rate: DC on GD25Q64E, DTR on GT25Q16B, and a warning. */

#include <linux/spi/spi.h>

#include "../params.h"
#include "fixture.h"

static const u8 gx25_clock_dtr_read = 0xed;

static const struct spi_nor_emu_family *gx25_clock_limits(struct kunit *test)
{
	return gx25t_part(test)->family;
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

	return gx25t_chip(test);
}

/* The core reads the ID before anything can know the chip. */
static void gx25_clock_assert_only_the_id_was_too_fast(struct gx25t *t)
{
	KUNIT_ASSERT_EQ(t->test, t->stats->violations[SPI_NOR_EMU_V_BEFORE_DC], 1);
}

/* DC would shift the reads of a boot loader, after a reset that Linux does not see. */
static void gx25_clock_is_limited_by_default(struct kunit *test)
{
	static const char *const controllers[] = { "ideal", "aspeed", "npcm" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(controllers); i++) {
		struct gx25t *t = test->priv;

		gx25t_note(t, "behind %s", controllers[i]);
		t->config.controller = controllers[i];
		gx25t_bind(gx25_clock_fast_chip(test));
		gx25t_assert_says(t, gx25t_read_log(t), "limiting the clock");

		gx25t_exercise(t, 0);
		KUNIT_ASSERT_EQ(test, t->stats->opcodes[0x11], 0);
		KUNIT_ASSERT_TRUE(test, gx25t_boot_rom_reads(t, 0xbb));
		gx25_clock_assert_only_the_id_was_too_fast(t);
	}
}

/* The clock stays as it is on stock, and so must the probe and DC. */
static void gx25_clock_cannot_be_limited(struct kunit *test)
{
	struct gx25t *t = test->priv;

	t->config.controller = "mtk-nor";
	t->tolerated = GX25T_V(BEFORE_DC) | GX25T_V(CLOCK);
	gx25t_bind(gx25_clock_fast_chip(test));

	gx25t_assert_says(t, gx25t_read_log(t), "above the rated");
	gx25_clock_assert_dc(t, false, false);
}

/*
 * The emulated chip is deaf above its rating, so the board asks for @hz and the
 * controller gives less. Returns the log of that probe.
 */
static const char *gx25_clock_probe_asking_for(struct gx25t *t, u32 hz)
{
	struct spi_device *spi = spi_nor_emu_spi(t->emu);

	device_release_driver(&spi->dev);
	spi->max_speed_hz = hz;
	gx25t_skip_log(t);
	KUNIT_ASSERT_EQ(t->test, device_attach(&spi->dev), 1);

	return gx25t_read_log(t);
}

static void gx25_clock_warns_above_the_rating(struct kunit *test)
{
	const struct spi_nor_emu_family *limits = gx25_clock_limits(test);
	u32 rated = limits->max_dc_hz ?: limits->max_hz;
	struct gx25t *t = gx25t_chip(test);

	gx25t_needs_datasheet(test, "the clock has no rating");
	gx25_dc = true;
	KUNIT_ASSERT_EQ(test, spi_nor_emu_attach(t->emu), 0);

	gx25t_assert_silent_on(t, gx25_clock_probe_asking_for(t, rated), "above the rated");
	gx25t_assert_says(t, gx25_clock_probe_asking_for(t, rated + 1), "above the rated");
}

static void gx25_clock_dc_only_when_needed(struct kunit *test)
{
	struct gx25t *t;

	gx25_dc = true;
	gx25t_config(test)->speed_hz = gx25_clock_limits(test)->max_hz;
	t = gx25t_bound_chip(test);
	gx25t_assert_silent_on(t, gx25t_read_log(t), "limiting the clock");

	gx25t_exercise(t, 0);
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x11], 0);
}

static void gx25_clock_dc_is_volatile_and_restored(struct kunit *test)
{
	unsigned int found, unbind;

	gx25_dc = true;
	/* It is found clear, left set by a crash, or set for good. */
	for (found = 0; found < 3; found++) {
		for (unbind = 0; unbind <= 1; unbind++) {
			struct gx25t *t = gx25_clock_fast_chip(test);
			u8 sr3;

			gx25t_note(t, "DC %u, %s", found, unbind ? "unbind" : "shutdown");
			sr3 = gx25t_state(t).sr[2];
			gx25t_set_sr3(t, found ? SPI_NOR_EMU_SR3_DC : 0, found == 2);
			gx25t_bind(t);
			if (!found)
				gx25_clock_assert_only_the_id_was_too_fast(t);

			gx25t_exercise(t, 0);
			KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size - SZ_128K), 0);
			gx25_clock_assert_dc(t, true, found == 2);

			(unbind ? gx25t_unbind : gx25t_shutdown)(t);
			gx25_clock_assert_dc(t, false, found == 2);
			KUNIT_ASSERT_EQ(test, gx25t_state(t).sr[2], sr3);
		}
	}
}

static void gx25_clock_dc_returns_after_power_loss(struct kunit *test)
{
	struct gx25t *t = gx25_clock_fast_chip(test);

	gx25_dc = true;
	gx25t_bind(t);
	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);

	gx25_clock_assert_dc(t, true, false);
	gx25t_exercise(t, 0);
	gx25t_shutdown(t);
	gx25_clock_assert_dc(t, false, false);
	gx25_clock_assert_only_the_id_was_too_fast(t);
}

static void gx25_clock_dc_is_clear_for_a_boot_rom(struct kunit *test)
{
	struct gx25t *t = gx25_clock_fast_chip(test);

	gx25_dc = true;
	gx25t_bind(t);
	KUNIT_ASSERT_FALSE(test, gx25t_boot_rom_reads(t, 0xbb));
	gx25t_suspend(t);
	KUNIT_EXPECT_TRUE(test, gx25t_boot_rom_reads(t, 0xbb));
	gx25t_resume(t);

	/* A file system may still be at work after the shutdown. */
	gx25t_shutdown(t);
	gx25t_exercise(t, 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, SZ_4M, SZ_4M), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_boot_rom_reads(t, 0xbb));
	gx25_clock_assert_only_the_id_was_too_fast(t);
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

	gx25t_needs_managed_io(test);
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

	gx25_dc = true;
	t->tolerated = GX25T_V(STATUS_LOCKED);
	spi_nor_emu_set_status(t->emu, GX25T_SR1_SRP0, 0);
	gx25t_hold_wp_low(t, true);
	gx25t_bind(t);

	gx25t_assert_says(t, gx25t_read_log(t), "limiting the clock");
	gx25_clock_assert_dc(t, false, false);
	gx25t_exercise(t, 0);
}

static struct kunit_case gx25_clock_cases[] = {
	KUNIT_CASE_PARAM(gx25_clock_is_limited_by_default, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_clock_cannot_be_limited, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_clock_warns_above_the_rating, gx25t_families),
	KUNIT_CASE_PARAM(gx25_clock_dc_is_clear_for_a_boot_rom, gx25t_gd25q64e),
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
