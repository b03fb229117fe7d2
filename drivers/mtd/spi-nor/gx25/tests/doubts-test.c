// SPDX-License-Identifier: GPL-2.0
/* Where a datasheet can be read in two ways, or a chip with our ID differs. */

#include "request.h"

static const struct gx25t_row gx25_doubts_quad_gt25q16b_rows[] = {
	{ .part = "gt25q16b", .widths = 4 },
};

static GX25T_PARAMS(gx25_doubts_quad_gt25q16b);

static bool gx25_doubts_reads_quad(struct gx25t *t)
{
	gx25t_reset_counts(t);
	gx25t_exercise(t, t->size - 1);

	return gx25t_sent(t, 0xeb, 0xec);
}

static void gx25_doubts_qe_is_only_stored(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->variants = SPI_NOR_EMU_QE_NONVOLATILE;
	t = gx25t_chip(test);
	gx25t_protect(t, 0, SZ_128K);
	gx25t_bind(t);

	KUNIT_EXPECT_EQ(test, gx25t_state(t).nv_sr[1], GX25T_SR2_QE);
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, 1);
	KUNIT_EXPECT_TRUE(test, gx25_doubts_reads_quad(t));

	gx25t_reboot(t);
	KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), 0);
	gx25t_assert_protected(t, 0, SZ_128K);
}

static int gx25_doubts_clear_qe(struct spi_nor_emu *emu,
				const struct spi_nor_emu_command *command, void *context)
{
	struct spi_nor_emu_state state;

	spi_nor_emu_get_state(emu, &state);
	if (!((state.sr[1] | state.nv_sr[1]) & GX25T_SR2_QE))
		return 0;

	state.sr[1] &= ~GX25T_SR2_QE;
	state.nv_sr[1] &= ~GX25T_SR2_QE;

	return spi_nor_emu_set_state(emu, &state);
}

static void gx25_doubts_qe_never_sets(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	gx25t_needs_qe_bit(test);
	spi_nor_emu_set_hook(t->emu, gx25_doubts_clear_qe, NULL);
	gx25t_bind(t);

	gx25t_assert_says(t, gx25t_read_log(t), "not using quad");
	KUNIT_EXPECT_FALSE(test, gx25_doubts_reads_quad(t));
	if (gx25t_avoids_io_reads(t))
		KUNIT_EXPECT_GT(test, gx25t_sent(t, 0x3b, 0x3c), 0);
	else
		KUNIT_EXPECT_GT(test, gx25t_sent(t, 0xbb, 0xbc), 0);
}

/* The first poll after each operation shows WEL without WIP, as if it had been ignored. */
static void gx25_doubts_wel_clears_late(struct kunit *test)
{
	struct gx25t *t = test->priv;
	u32 region;

	t->config.variants = SPI_NOR_EMU_WEL_LATE;
	for (t->config.busy_percent = 0; t->config.busy_percent <= 1; t->config.busy_percent++) {
		gx25t_bound_chip(test);
		region = gx25t_otp_region_size(t);

		gx25t_exercise(t, t->size - 1);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, gx25t_large_lock(t)), 0);
		gx25t_assert_protected(t, 0, gx25t_large_lock(t));
		if (!gx25t_has_otp(test))
			continue;

		KUNIT_ASSERT_EQ(test, gx25t_otp_write(t->mtd, 0, SZ_512), 0);
		KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(t->mtd, 0, region), 0);
		KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, region), 0);
	}
}

static const struct gx25t_row gx25_doubts_quad_giantec_rows[] = {
	{ .part = "gt25q40d", .widths = 4 },
	{ .part = "gt25q16b", .widths = 4 },
};

static GX25T_PARAMS(gx25_doubts_quad_giantec);

/* The chip ignores the write of QE, just as it would with SRP0 and WP# low. */
static void gx25_doubts_within_power_up_delay(struct kunit *test)
{
	unsigned int resume, srp0;

	gx25t_config(test)->variants = SPI_NOR_EMU_POWER_UP_DELAY;
	for (resume = 0; resume <= 1; resume++) {
		for (srp0 = 0; srp0 <= 1; srp0++) {
			struct gx25t *t = gx25t_chip(test);

			gx25t_note(t, "%s, SRP0 %u", resume ? "resume" : "probe", srp0);
			if (resume) {
				gx25t_bind(t);
				gx25t_suspend(t);
			}
			spi_nor_emu_set_status(t->emu, srp0 ? GX25T_SR1_SRP0 : 0, 0);
			spi_nor_emu_power_cycle(t->emu);
			(resume ? gx25t_resume : gx25t_bind)(t);

			gx25t_assert_silent_on(t, gx25t_read_log(t), "WP#");
			KUNIT_ASSERT_EQ(test, gx25t_state(t).sr[1], GX25T_SR2_QE);
			KUNIT_ASSERT_EQ(test, gx25t_state(t).nv_sr[1], GX25T_SR2_QE);
			KUNIT_ASSERT_TRUE(test, gx25_doubts_reads_quad(t));
		}
	}
}

/* A reset is the only way out, and it drops all that a boot loader or we had set. */
static void gx25_doubts_error_needs_a_reset(struct kunit *test)
{
	static const struct gx25t_request requests[] = {
		{ .action = GX25T_WRITE, .addr = SZ_16M, .len = GX25T_PAGE },
		{ .action = GX25T_ERASE, .addr = SZ_16M, .len = SZ_64K },
	};
	struct gx25t *t;
	unsigned int i;

	gx25t_config(test)->variants = SPI_NOR_EMU_ERROR_NEEDS_RESET;
	t = gx25t_chip(test);
	gx25t_protect_until_power_off(t, 0, SZ_128K);
	gx25t_bind(t);
	gx25t_reset_counts(t);

	for (i = 0; i < ARRAY_SIZE(requests); i++) {
		gx25t_note(t, "%s", gx25t_action_name(requests[i].action));
		gx25t_inject(t, .worn = { SZ_16M, SZ_4K });
		KUNIT_ASSERT_EQ(test, gx25t_submit(t->mtd, requests[i], NULL), -EIO);
		gx25t_exercise(t, t->size - 1);
		gx25t_check_violations(t, GX25T_HARMLESS);
		gx25t_assert_protected(t, 0, SZ_128K);
	}

	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, 0);
}

static void gx25_doubts_error_needs_a_reset_at_probe(struct kunit *test)
{
	struct spi_nor_emu_state state;
	struct gx25t *t;

	gx25t_config(test)->variants = SPI_NOR_EMU_ERROR_NEEDS_RESET;
	t = gx25t_chip(test);
	gx25t_protect_until_power_off(t, 0, SZ_128K);
	state = gx25t_state(t);
	state.erase_error = true;
	gx25t_set_state(t, &state);
	KUNIT_ASSERT_TRUE(test, gx25t_state(t).wip);

	gx25t_bind(t);
	gx25t_exercise(t, t->size - 1);
	gx25t_assert_protected(t, 0, SZ_128K);
}

static void gx25_doubts_assert_otp_locked(struct gx25t *t)
{
	struct otp_info info[4];
	size_t len;

	KUNIT_ASSERT_EQ(t->test, mtd_get_user_prot_info(t->mtd, sizeof(info), &len, info), 0);
	KUNIT_ASSERT_TRUE(t->test, info[0].locked);
	KUNIT_ASSERT_EQ(t->test, gx25t_otp_write(t->mtd, 0, 1), -EROFS);
}

/* Setting QE is a volatile write of the register that has LB. */
static void gx25_doubts_volatile_write_hides_no_otp_lock(struct kunit *test)
{
	struct gx25t *t;

	gx25t_needs_otp(test);
	gx25t_config(test)->variants = SPI_NOR_EMU_LB_HIDDEN;
	t = gx25t_chip(test);
	spi_nor_emu_set_status(t->emu, 0, gx25t_otp_lock_bit(t, 0));
	gx25t_bind(t);
	gx25_doubts_assert_otp_locked(t);

	gx25t_suspend(t);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);
	gx25_doubts_assert_otp_locked(t);

	/* The next kernel has only the chip to go by. */
	gx25t_unbind(t);
	gx25t_bind(t);
	gx25_doubts_assert_otp_locked(t);
}

static const struct gx25t_row gx25_doubts_gd25q64c_rows[] = {
	{ .part = "gd25q64c", .widths = 1, .also_with = SPI_NOR_EMU_UID_64 },
};

static GX25T_PARAMS(gx25_doubts_gd25q64c);

static void gx25_doubts_short_unique_id(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	size_t len = t->config.variants ? 8 : 16, done;

	memset(t->ref, 0xff, 16);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(t->emu, SPI_NOR_EMU_UID, 0, t->ref, len), 0);
	KUNIT_ASSERT_EQ(test, mtd_read_fact_prot_reg(t->mtd, 0, 64, &done, t->buf), 0);
	KUNIT_EXPECT_EQ(test, done, 16);
	KUNIT_EXPECT_EQ(test, memcmp(t->buf, t->ref, 16), 0);
}

static const struct gx25t_row gx25_doubts_two_dc_bits_rows[] = {
	{ .part = "gd25q256e", .widths = GX25T_ALL_WIDTHS },
	{ .part = "gd25q257d", .widths = 4 },
};

static GX25T_PARAMS(gx25_doubts_two_dc_bits);

/* These change the dummy clocks of BBh and EBh, and no field says which chip it is. */
static void gx25_doubts_dc_is_stored(struct kunit *test)
{
	u8 dc;

	for (dc = 1; dc <= (SPI_NOR_EMU_SR3_DC | SPI_NOR_EMU_SR3_DC1); dc++) {
		struct gx25t *t = gx25t_chip(test);
		u8 sr3;

		gx25t_note(t, "DC %u", dc);
		gx25t_set_sr3(t, dc, true);
		sr3 = gx25t_state(t).sr[2];
		gx25t_bind(t);
		gx25t_exercise(t, t->size - 1);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), 0);

		gx25t_unbind(t);
		KUNIT_ASSERT_EQ(test, t->stats->opcodes[0x11], 0);
		KUNIT_ASSERT_EQ(test, gx25t_state(t).sr[2], sr3);
	}
}

static const struct gx25t_row gx25_doubts_gd25q257d_rows[] = {
	{ .part = "gd25q257d", .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25_doubts_gd25q257d);

static int gx25_doubts_watch_ecc(struct spi_nor_emu *emu,
				 const struct spi_nor_emu_command *command, void *context)
{
	struct gx25t *t = context;
	struct spi_nor_emu_state state = gx25t_state(t);

	KUNIT_EXPECT_TRUE(t->test, state.sr[1] & state.nv_sr[1] & BIT(6));

	return 0;
}

/* On GD25Q256D the same bit is SRP1, and would forbid all of this. */
static void gx25_doubts_s14_enables_ecc(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	spi_nor_emu_set_status(t->emu, 0, BIT(6));
	spi_nor_emu_set_hook(t->emu, gx25_doubts_watch_ecc, t);
	gx25t_bind(t);
	KUNIT_EXPECT_EQ(test, gx25_doubts_reads_quad(t), t->config.rx_width == 4);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), 0);
	gx25t_assert_protected(t, 0, SZ_1M);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, SZ_1M), 0);
	gx25t_assert_protected(t, 0, 0);
	KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, SZ_2K), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).nv_sr[1] & gx25t_otp_lock_bit(t, 0));
}

/* At probe WP# refuses the write that would show that S14 holds nothing. */
static void gx25_doubts_s14_behind_wp(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	t->tolerated = GX25T_V(STATUS_LOCKED);
	gx25t_protect(t, 0, SZ_1M);
	spi_nor_emu_set_status(t->emu, gx25t_state(t).sr[0] | GX25T_SR1_SRP0, BIT(6));
	gx25t_hold_wp_low(t, true);
	gx25t_bind(t);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, SZ_1M), -EPERM);

	gx25t_hold_wp_low(t, false);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, SZ_1M), 0);
	gx25t_assert_protected(t, 0, 0);
}

static struct kunit_case gx25_doubts_cases[] = {
	KUNIT_CASE_PARAM(gx25_doubts_qe_is_only_stored, gx25_doubts_quad_gt25q16b),
	KUNIT_CASE_PARAM(gx25_doubts_qe_never_sets, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_doubts_wel_clears_late, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_doubts_within_power_up_delay, gx25_doubts_quad_giantec),
	KUNIT_CASE_PARAM(gx25_doubts_error_needs_a_reset, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_doubts_error_needs_a_reset_at_probe, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_doubts_volatile_write_hides_no_otp_lock, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_doubts_short_unique_id, gx25_doubts_gd25q64c),
	KUNIT_CASE_PARAM(gx25_doubts_dc_is_stored, gx25_doubts_two_dc_bits),
	KUNIT_CASE_PARAM(gx25_doubts_s14_enables_ecc, gx25_doubts_gd25q257d),
	KUNIT_CASE_PARAM(gx25_doubts_s14_behind_wp, gx25_doubts_gd25q257d),
	{}
};

GX25T_SUITE(doubts, gx25_doubts_cases);
