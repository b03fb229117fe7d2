// SPDX-License-Identifier: GPL-2.0
/* Real controllers and real boards. What works there on stock has to work here. */

#include "../params.h"
#include "fixture.h"

static struct gx25t *gx25_boards_chip(struct kunit *test, const char *controller)
{
	struct gx25t *t = test->priv;

	t->config.controller = controller;
	gx25t_note(t, "behind %s", controller);
	gx25t_chip(test);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_16K);

	return t;
}

/* Only a table of 4-byte opcodes makes stock choose a quad program. */
static bool gx25_boards_is_small(const struct spi_nor_emu_part *part)
{
	return gx25t_one_of_each_family(part) && part->size <= SZ_16M;
}

static const struct gx25t_row gx25_boards_quad_small_rows[] = {
	{ .parts = gx25_boards_is_small, .widths = 4 },
};

static GX25T_PARAMS(gx25_boards_quad_small);

/* These accept a quad program, and then send its data on one line. */
static void gx25_boards_program_on_one_line(struct kunit *test)
{
	static const char *const controllers[] = { "aspeed", "npcm" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(controllers); i++) {
		struct gx25t *t = gx25_boards_chip(test, controllers[i]);

		gx25t_bind(t);
		gx25t_exercise(t, t->size - 1);
		KUNIT_ASSERT_GT(test, t->stats->opcodes[0x02], 0);
		KUNIT_ASSERT_EQ(test, t->stats->opcodes[0x32], 0);
	}
}

static void gx25_boards_qe_comes_before_calibration(struct kunit *test)
{
	struct gx25t *t = gx25_boards_chip(test, "aspeed");

	gx25t_bind(t);
	KUNIT_EXPECT_GT(test, t->stats->calibrations, 0);
	KUNIT_EXPECT_EQ(test, t->stats->bad_calibrations, 0);

	KUNIT_EXPECT_TRUE(test, gx25t_reads_back(t, 0, SZ_1K));
	KUNIT_EXPECT_GT(test, gx25t_sent(t, 0x6b, 0x6c), 0);
}

/* A watchdog may bite during system sleep, and some SoCs resume through their ROM. */
static void gx25_boards_boots_during_sleep(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_exercise(t, 0);
	gx25t_suspend(t);
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0xb9], 0);
	KUNIT_EXPECT_TRUE(test, gx25t_boot_rom_reads(t, 0x03));
	KUNIT_EXPECT_TRUE(test, gx25t_boot_rom_reads(t, t->part->family->no_dual ? 0xeb : 0xbb));

	gx25t_resume(t);
	gx25t_exercise(t, t->size - 1);
}

static void gx25_boards_sleeps_without_the_chip(struct kunit *test)
{
	static const struct {
		const char *name;
		struct spi_nor_emu_faults faults;
		bool unpowered;
	} absences[] = {
		{ .name = "muxed away", .faults = { .vanished = true } },
		{ .name = "muxed away, floating low",
		  .faults = { .vanished = true, .float_low = true } },
		{ .name = "unpowered", .unpowered = true },
		{ .name = "behind a failing controller",
		  .faults = { .fail_transfer = 1 } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(absences); i++) {
		struct gx25t *t = gx25t_bound_chip(test);

		gx25t_note(t, "the chip is %s", absences[i].name);
		spi_nor_emu_set_faults(t->emu, &absences[i].faults);
		if (absences[i].unpowered)
			spi_nor_emu_power_off(t->emu);
		gx25t_suspend(t);

		spi_nor_emu_set_faults(t->emu, NULL);
		spi_nor_emu_power_on(t->emu);
		gx25t_resume(t);
		gx25t_exercise(t, t->size - 1);
	}
}

static void gx25_boards_powers_down_without_the_chip(struct kunit *test)
{
	gx25_power_down = true;
	gx25_boards_sleeps_without_the_chip(test);
}

/* Reads at @hz on one line, and returns whether that was a fast read. */
static bool gx25_boards_reads_fast(struct kunit *test, const char *controller, u32 hz)
{
	struct gx25t *t = test->priv;

	t->config.speed_hz = hz;
	gx25_boards_chip(test, controller);
	gx25t_bind(t);
	gx25t_reset_counts(t);
	KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, 0, GX25T_PAGE));
	KUNIT_ASSERT_NE(test, !gx25t_sent(t, 0x03, 0x13), !gx25t_sent(t, 0x0b, 0x0c));

	return gx25t_sent(t, 0x0b, 0x0c);
}

/* 0Bh switches ath79 to a memory window, and 0Ch halves the speed of mtk-nor. */
static void gx25_boards_fast_read_only_when_needed(struct kunit *test)
{
	static const char *const controllers[] = { "ideal", "ath79", "mtk-nor" };
	u32 rated = gx25t_part(test)->family->read_hz;
	unsigned int i;

	gx25t_needs_datasheet(test, "03h has no rating");
	/* The emulator has the ratings at 3 V, but the board may run at 1.8 V. */
	if (gx25t_is_giantec(test))
		rated = gx25t_part(test)->size == SZ_2M ? 40000000 : 30000000;

	for (i = 0; i < ARRAY_SIZE(controllers); i++) {
		gx25t_describe(test, NULL);
		KUNIT_ASSERT_FALSE(test, gx25_boards_reads_fast(test, controllers[i], rated));
		KUNIT_ASSERT_TRUE(test, gx25_boards_reads_fast(test, controllers[i], rated + 1));

		gx25t_describe(test, "m25p,fast-read");
		KUNIT_ASSERT_TRUE(test, gx25_boards_reads_fast(test, controllers[i], rated));
	}
}

static const struct gx25t_row gx25_boards_gd25q256d_x1_rows[] = {
	{ .part = "gd25q256d", .widths = 1 },
};

static GX25T_PARAMS(gx25_boards_gd25q256d_x1);

/* The read engine sends 0Bh with four address bytes, as the boot loader set it up. */
static void gx25_boards_strap_needs_4_byte_mode(struct kunit *test)
{
	unsigned int blank;

	for (blank = 0; blank <= 1; blank++) {
		struct gx25t *t = gx25_boards_chip(test, "bcm-qspi-strap");

		gx25t_note(t, "the chip is %s", blank ? "blank" : "in use");
		if (blank)
			gx25t_blank(t, GX25T_ARRAY, 0, SZ_16K);
		gx25t_set_address_mode(t, false, true, false);

		/* Trying a read in the other mode is the only way to find out. */
		t->tolerated = GX25T_V(PHASE);
		gx25t_bind(t);
		t->tolerated = 0;

		gx25t_fill(t, GX25T_ARRAY, t->size - SZ_1K, SZ_1K);
		KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, t->size - SZ_1K, SZ_1K));
		gx25t_fill(t, GX25T_ARRAY, 0, SZ_1K);
		KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, 0, SZ_1K));
		gx25t_exercise(t, SZ_16M);
	}
}

/* No boot loader runs at resume to set that mode again. */
static void gx25_boards_strap_after_power_loss(struct kunit *test)
{
	struct gx25t *t = gx25_boards_chip(test, "bcm-qspi-strap");

	gx25t_set_address_mode(t, false, true, false);
	t->tolerated = GX25T_V(PHASE);
	gx25t_bind(t);
	t->tolerated = 0;

	gx25t_suspend(t);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);
	KUNIT_EXPECT_TRUE(test, gx25t_reads_back(t, 0, SZ_1K));

	gx25t_shutdown(t);
	KUNIT_EXPECT_TRUE(test, gx25t_boot_rom_reads(t, 0x03));
}

/* Returns false if @memory is not offered. Otherwise its bytes have to be right. */
static bool gx25_boards_offers(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr)
{
	u32 len = spi_nor_emu_size(t->emu, memory) - addr;
	struct kunit *test = t->test;
	size_t done;
	int ret;

	if (memory == GX25T_OTP)
		ret = mtd_read_user_prot_reg(t->mtd, addr, len, &done, t->buf);
	else
		ret = mtd_read_fact_prot_reg(t->mtd, addr, len, &done, t->buf);
	if (ret == -EOPNOTSUPP)
		return false;

	KUNIT_ASSERT_EQ(test, ret, 0);
	KUNIT_ASSERT_EQ(test, done, len);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(t->emu, memory, addr, t->ref, len), 0);
	KUNIT_ASSERT_EQ_MSG(test, memcmp(t->buf, t->ref, len), 0, "wrong %s from %u",
			    memory == GX25T_OTP ? "OTP" : "unique ID", addr);

	return true;
}

static void gx25_boards_try_extras(struct kunit *test, const char *controller, bool blank)
{
	struct gx25t *t = gx25_boards_chip(test, controller);
	bool otp, uid;

	gx25t_note(t, "behind %s, %s", controller, blank ? "blank" : "in use");
	if (blank)
		gx25t_blank(t, GX25T_ARRAY, 0, SZ_16K);
	gx25t_bind(t);

	/* Blank at probe, so that a read of the wrong memory looked right then. */
	gx25t_blank(t, GX25T_ARRAY, 0, SZ_16K);
	gx25t_fill(t, GX25T_OTP, 0, spi_nor_emu_size(t->emu, GX25T_OTP));
	otp = gx25_boards_offers(t, GX25T_OTP, 0) && gx25_boards_offers(t, GX25T_OTP, 3);
	uid = gx25_boards_offers(t, SPI_NOR_EMU_UID, 0) &&
	      gx25_boards_offers(t, SPI_NOR_EMU_UID, 3);
	if ((!otp && gx25t_has_readable_otp(test)) || (!uid && gx25t_has_uid(test)))
		gx25t_assert_says(t, gx25t_read_log(t), "not offering");
}

/* One takes any long read for the array's, and the others cut a read into pieces. */
static void gx25_boards_extras_are_right_or_absent(struct kunit *test)
{
	static const char *const controllers[] = {
		"bcm-qspi", "rpc-if", "mtk-nor", "npcm", "aspeed",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(controllers); i++) {
		gx25_boards_try_extras(test, controllers[i], false);
		gx25_boards_try_extras(test, controllers[i], true);
	}
}

/* The chip has lost QE with its power, and ignores the read. */
static void gx25_boards_floating_bus_is_not_data(struct kunit *test)
{
	static const u32 lengths[] = { 1, 5, SZ_1K };
	unsigned int low_lines, i;
	struct gx25t *t;

	gx25t_needs_managed_io(test);
	t = gx25t_bound_chip(test);
	t->tolerated = GX25T_V(NO_QE);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_1K);

	/* With pull-ups on WP# and HOLD# only, this is 0x3 and the bus reads CCh. */
	for (low_lines = 0; low_lines <= 0xf; low_lines++) {
		/* The mode bits would start a continuous read, on stock too. */
		if ((low_lines & 0x3) == 0x1)
			continue;

		for (i = 0; i < ARRAY_SIZE(lengths); i++) {
			size_t done;
			int ret;

			gx25t_note(t, "lines %#x low, %u bytes", low_lines, lengths[i]);
			gx25t_inject(t, .low_lines = low_lines);
			spi_nor_emu_power_cycle(t->emu);
			ret = mtd_read(t->mtd, 0, lengths[i], &done, t->buf);
			gx25t_pattern(t->ref, 0, lengths[i]);
			if (ret)
				KUNIT_ASSERT_EQ(test, ret, -EIO);
			else
				KUNIT_ASSERT_EQ(test, memcmp(t->buf, t->ref, lengths[i]), 0);
			KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, 0, lengths[i]));
		}
	}
}

static struct kunit_case gx25_boards_cases[] = {
	KUNIT_CASE_PARAM(gx25_boards_program_on_one_line, gx25_boards_quad_small),
	KUNIT_CASE_PARAM(gx25_boards_qe_comes_before_calibration, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_boards_boots_during_sleep, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_boards_sleeps_without_the_chip, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_boards_powers_down_without_the_chip, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_boards_fast_read_only_when_needed, gx25t_families),
	KUNIT_CASE_PARAM(gx25_boards_strap_needs_4_byte_mode, gx25_boards_gd25q256d_x1),
	KUNIT_CASE_PARAM(gx25_boards_strap_after_power_loss, gx25_boards_gd25q256d_x1),
	KUNIT_CASE_PARAM(gx25_boards_extras_are_right_or_absent, gx25t_families),
	KUNIT_CASE_PARAM(gx25_boards_floating_bus_is_not_data, gx25t_quad_families),
	{}
};

GX25T_SUITE(boards, gx25_boards_cases);
