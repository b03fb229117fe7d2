// SPDX-License-Identifier: GPL-2.0
/* The frozen attribute: SRP1 holds the status registers until power-off. */

#include "locks.h"

/* The lower half is locked, with SRP0 stored. */
static struct gx25t *gx25_frozen_locked_chip(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size / 2), 0);
	gx25t_reset_counts(t);
	/* Only a write that the chip refuses can prove the hold. */
	t->tolerated = GX25T_V(STATUS_LOCKED);

	return t;
}

static void gx25_frozen_assert_held(struct gx25t *t, struct spi_nor_emu_range range)
{
	struct spi_nor_emu_state before = gx25t_state(t);
	struct kunit *test = t->test;

	KUNIT_ASSERT_TRUE(test, before.held);
	KUNIT_ASSERT_FALSE(test, before.sr[0] & GX25T_SR1_SRP0);
	gx25t_assert_range(t, range);
	gx25t_assert_shows(t, "frozen", "1");

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), -EPERM);
	if (range.len)
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), -EPERM);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "0"), -EPERM);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), 0);
	gx25t_assert_status_is(t, &before);
}

static void gx25_frozen_holds_until_power_off(struct kunit *test)
{
	struct gx25t *t = gx25_frozen_locked_chip(test);
	struct spi_nor_emu_range half = gx25t_range(0, t->size / 2);

	gx25t_assert_shows(t, "frozen", "0");
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "0"), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "maybe"), -EINVAL);
	KUNIT_ASSERT_EQ(test, gx25t_status_writes(t), 0);

	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1\n"), 0);
	KUNIT_EXPECT_GE_MSG(test, t->stats->violations[SPI_NOR_EMU_V_STATUS_LOCKED], 1,
			    "the hold was not tried");
	gx25_frozen_assert_held(t, half);

	KUNIT_EXPECT_EQ(test, gx25t_lock(t, half), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(t->mtd, 0, half.len), 1);
	KUNIT_EXPECT_EQ(test, gx25t_set_attr(t, "volatile_lock", "1"), 0);
	gx25_frozen_assert_held(t, half);
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, gx25t_freeze_stores(t));

	gx25t_reboot(t);
	gx25t_assert_shows(t, "frozen", "0");
	gx25t_assert_range(t, half);
	KUNIT_EXPECT_EQ(test, !(gx25t_state(t).sr[0] & GX25T_SR1_SRP0), gx25t_freeze_stores(t));
	KUNIT_EXPECT_EQ(test, gx25t_unlock(t, half), 0);
}

/* The proof must not disturb any range, CMP or no CMP. */
static void gx25_frozen_keeps_every_range(struct kunit *test)
{
	struct gx25t *t = gx25_frozen_locked_chip(test);
	unsigned int i;

	gx25t_needs_datasheet(test, "it cannot be frozen");
	for (i = 0; i < t->nr_ranges; i++) {
		gx25t_note(t, "range %u", i);
		gx25t_unbind(t);
		spi_nor_emu_power_cycle(t->emu);
		gx25t_apply(t, &t->ranges[i]);
		gx25t_bind(t);

		KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), 0);
		KUNIT_ASSERT_TRUE(test, gx25t_state(t).held);
		gx25t_assert_range(t, t->ranges[i].range);
	}
}

static void gx25_frozen_array_works_as_before(struct kunit *test)
{
	struct gx25t *t = gx25_frozen_locked_chip(test);
	u32 quad_reads;

	gx25t_exercise(t, t->size - 1);
	quad_reads = gx25t_sent(t, 0xeb, 0xec);

	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), 0);
	gx25t_reset_counts(t);
	t->tolerated = 0;
	gx25t_exercise(t, t->size - 1);
	KUNIT_EXPECT_EQ(test, gx25t_sent(t, 0xeb, 0xec), quad_reads);
	gx25t_assert_write_refused(t, 0);
}

/* Root can do all this, so none of it may send the reset that could end the hold. */
static void gx25_frozen_outlasts_the_driver(struct kunit *test)
{
	struct spi_nor_emu_range half;
	struct gx25t *t;

	gx25t_config(test)->variants = SPI_NOR_EMU_RESET_ENDS_HOLD;
	t = gx25_frozen_locked_chip(test);
	half = gx25t_range(0, t->size / 2);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), 0);
	gx25t_reset_counts(t);

	if (t->part->family->otp.count)
		KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t)),
				-EPERM);
	gx25_frozen_assert_held(t, half);

	gx25t_suspend(t);
	gx25t_resume(t);
	gx25_frozen_assert_held(t, half);

	gx25t_unbind(t);
	gx25t_bind(t);
	gx25_frozen_assert_held(t, half);
	gx25t_exercise(t, t->size - 1);

	gx25t_shutdown(t);
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).held);
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x99], 0);
}

/* Otherwise root could end the hold by suspending a board that cuts the chip's power. */
static void gx25_frozen_resume_freezes_again(struct kunit *test)
{
	struct gx25t *t = gx25_frozen_locked_chip(test);
	struct spi_nor_emu_range quarter = gx25t_at_end(t, true, 0, t->size / 4);

	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "1"), 0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	KUNIT_ASSERT_EQ(test, gx25t_lock(t, quarter), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), 0);

	gx25t_sleep_without_power(t);
	gx25_frozen_assert_held(t, quarter);
	gx25t_exercise(t, 0);

	/* A late request comes between the suspend and the loss of power. */
	gx25t_suspend(t);
	KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, quarter.start, quarter.len), 1);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);
	gx25_frozen_assert_held(t, quarter);
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, gx25t_freeze_stores(t));
}

/* A held chip gets a reset only to end a failed program that nothing else ends. */
static void gx25_frozen_outlasts_a_recovery(struct kunit *test)
{
	struct gx25t *t;

	gx25t_needs_managed_io(test);
	gx25t_config(test)->variants = SPI_NOR_EMU_RESET_ENDS_HOLD |
				       SPI_NOR_EMU_ERROR_NEEDS_RESET;
	t = gx25_frozen_locked_chip(test);
	t->tolerated |= GX25T_HARMLESS;
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), 0);
	gx25t_reset_counts(t);

	gx25t_inject(t, .worn = { t->size - SZ_4K, SZ_4K });
	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, t->size - 1, 1), -EIO);
	KUNIT_ASSERT_GT(test, t->stats->opcodes[0x99], 0);
	gx25_frozen_assert_held(t, gx25t_range(0, t->size / 2));
}

static struct gx25t *gx25_frozen_by_loader(struct kunit *test, bool stored)
{
	struct gx25t *t = gx25t_chip(test);
	struct spi_nor_emu_state state;

	gx25t_note(t, "the boot loader's bits are %s", stored ? "stored" : "volatile");
	if (stored)
		gx25t_protect(t, 0, t->size / 2);
	else
		gx25t_protect_until_power_off(t, 0, t->size / 2);

	state = gx25t_state(t);
	state.sr[1] |= t->part->family->srp1;
	if (stored)
		state.nv_sr[1] |= t->part->family->srp1;
	gx25t_set_state(t, &state);

	t->tolerated = GX25T_V(STATUS_LOCKED);
	gx25t_bind(t);

	return t;
}

/* On a quad bus QE can no longer be set, and the array must work all the same. */
static void gx25_frozen_by_the_boot_loader(struct kunit *test)
{
	unsigned int stored;

	for (stored = 0; stored <= 1; stored++) {
		struct gx25t *t = gx25_frozen_by_loader(test, stored);

		gx25_frozen_assert_held(t, gx25t_range(0, t->size / 2));
		gx25t_exercise(t, t->size - 1);

		gx25t_sleep_without_power(t);
		gx25_frozen_assert_held(t, gx25t_range(0, t->size / 2));
	}
}

static void gx25_frozen_not_supported(struct kunit *test)
{
	static const u32 readings[] = {
		SPI_NOR_EMU_NO_LOCK_DOWN,
		SPI_NOR_EMU_NO_SRP1,
		SPI_NOR_EMU_SRP1_NONVOLATILE,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(readings); i++) {
		struct spi_nor_emu_state before;
		struct gx25t *t;

		/* The first two are GigaDevice's standard order codes. */
		if (gx25t_is_giantec(test) && readings[i] != SPI_NOR_EMU_SRP1_NONVOLATILE)
			continue;

		gx25t_config(test)->variants = readings[i];
		t = gx25_frozen_locked_chip(test);
		gx25t_note(t, "variants %#x", readings[i]);
		before = gx25t_state(t);

		KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), -EOPNOTSUPP);
		gx25t_assert_status_is(t, &before);
		gx25t_assert_shows(t, "frozen", "0");
		gx25t_sleep_without_power(t);
		gx25t_assert_status_is(t, &before);
		/* Where SRP0 had to go first, it has been stored again. */
		KUNIT_ASSERT_EQ(test, t->stats->nv_status_writes, 2 * gx25t_freeze_stores(t));
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	}
}

static const struct gx25t_row gx25_frozen_special_order_rows[] = {
	{ .part = "gd25lq40c", .widths = 1 },
	{ .part = "gd25q64e", .widths = 1 },
	{ .part = "gd25q256d", .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25_frozen_special_order);

/* Verified boot must not be told of a hold that is only a bit. */
static void gx25_frozen_srp1_alone_is_no_hold(struct kunit *test)
{
	unsigned int stored;

	gx25t_config(test)->variants = SPI_NOR_EMU_NO_LOCK_DOWN;
	for (stored = 0; stored <= 1; stored++) {
		struct gx25t *t = gx25_frozen_by_loader(test, stored);
		struct spi_nor_emu_state before = gx25t_state(t);

		gx25t_assert_shows(t, "frozen", "0");
		KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), -EOPNOTSUPP);
		gx25t_assert_status_is(t, &before);
	}
}

/* WP# refuses the proof just as SRP1 would, but lets go when the pin rises. */
static void gx25_frozen_wp_pin_is_no_hold(struct kunit *test)
{
	struct gx25t *t = gx25_frozen_locked_chip(test);
	struct spi_nor_emu_state before;

	gx25t_needs_datasheet(test, "it cannot be frozen");
	gx25t_hold_wp_low(t, true);
	before = gx25t_state(t);
	gx25t_assert_shows(t, "frozen", "0");
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), -EPERM);
	gx25t_assert_status_is(t, &before);
}

static struct kunit_case gx25_frozen_cases[] = {
	KUNIT_CASE_PARAM(gx25_frozen_holds_until_power_off, gx25t_freezable_parts),
	KUNIT_CASE_PARAM(gx25_frozen_keeps_every_range, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_frozen_array_works_as_before, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_frozen_outlasts_the_driver, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_frozen_resume_freezes_again, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_frozen_outlasts_a_recovery, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_frozen_by_the_boot_loader, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_frozen_not_supported, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_frozen_srp1_alone_is_no_hold, gx25_frozen_special_order),
	KUNIT_CASE_PARAM(gx25_frozen_wp_pin_is_no_hold, gx25t_families),
	{}
};

GX25T_SUITE(frozen, gx25_frozen_cases);
