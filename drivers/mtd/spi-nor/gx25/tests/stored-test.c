// SPDX-License-Identifier: GPL-2.0
/* The status bits in force are not always the stored ones, and power-off tells them apart. */

#include "request.h"

/* Without a reset, storing QE also stores the lock in force, as it does on stock. */
static void gx25_stored_skip_blind_qe(struct gx25t *t)
{
	if (t->config.rx_width == 4 && gx25t_is_reset_at_unbind(t))
		kunit_skip(t->test, "the stored bits of this part cannot be read");
}

static void gx25_stored_probe_stores_no_protection(struct kunit *test)
{
	unsigned int lifted;

	for (lifted = 0; lifted <= 1; lifted++) {
		struct gx25t *t = gx25t_chip(test);
		u32 large = gx25t_large_lock(t);

		gx25_stored_skip_blind_qe(t);
		gx25t_note(t, "the boot loader has %s a lock", lifted ? "lifted" : "set");
		gx25t_protect(t, 0, lifted ? large : 0);
		gx25t_protect_until_power_off(t, 0, lifted ? 0 : large);
		gx25t_bind(t);
		gx25t_assert_protected(t, 0, lifted ? 0 : large);

		gx25t_reboot(t);
		gx25t_assert_protected(t, 0, lifted ? large : 0);
	}
}

static void gx25_stored_change(struct gx25t *t, u32 stored, u32 in_force, u32 wanted)
{
	int ret;

	gx25t_note(t, "%#x stored, %#x in force, %#x wanted", stored, in_force, wanted);
	gx25t_unbind(t);
	gx25t_protect(t, 0, stored);
	gx25t_protect_until_power_off(t, 0, in_force);
	gx25t_bind(t);

	if (wanted > in_force)
		ret = mtd_lock(t->mtd, 0, wanted);
	else
		ret = mtd_unlock(t->mtd, wanted, t->size - wanted);
	KUNIT_ASSERT_EQ(t->test, ret, 0);

	gx25t_reboot(t);
	gx25t_assert_protected(t, 0, wanted);
}

/* A register that seems to need no write may still hold half of another range. */
static void gx25_stored_changes_are_stored_whole(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 large = gx25t_large_lock(t);
	bool cmp = t->part->family->cmp;
	const u32 ends[] = { 0, cmp ? SZ_4K : SZ_64K, gx25t_small_lock(t), large,
			     cmp ? t->size - SZ_4K : t->size };
	unsigned int i, j, k;

	for (i = 0; i < ARRAY_SIZE(ends); i++)
		for (j = 0; j < ARRAY_SIZE(ends); j++)
			for (k = 0; k < ARRAY_SIZE(ends); k++)
				if (k != j)
					gx25_stored_change(t, ends[i], ends[j], ends[k]);
}

/* An LB bit shares its write with protection bits, which a boot loader may have changed. */
static void gx25_stored_otp_lock_stores_no_protection(struct kunit *test)
{
	unsigned int lifted;

	gx25t_needs_otp(test);
	for (lifted = 0; lifted <= 1; lifted++) {
		struct gx25t *t = gx25t_chip(test);
		u32 large = gx25t_large_lock(t), region = gx25t_otp_region_size(t);

		gx25t_note(t, "the boot loader has %s a lock", lifted ? "lifted" : "set");
		gx25t_protect(t, 0, lifted ? large : 0);
		gx25t_protect_until_power_off(t, 0, lifted ? 0 : large);
		gx25t_bind(t);
		KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, region), 0);
		gx25t_assert_protected(t, 0, lifted ? 0 : large);
		gx25t_exercise(t, t->size - 1);

		gx25t_reboot(t);
		gx25t_assert_protected(t, 0, lifted ? large : 0);
		KUNIT_ASSERT_EQ(test, gx25t_one_time_bits(t), gx25t_otp_lock_bit(t, 0));
	}
}

/* The chip alone loses power, between requests, and a lifted lock returns. */
static void gx25_stored_unnoticed_power_cycle(struct kunit *test)
{
	unsigned int action;

	gx25t_needs_managed_io(test);
	for (action = GX25T_READ; action <= GX25T_ERASE; action++) {
		struct gx25t *t = gx25t_chip(test);
		u32 open = t->size - SZ_64K;

		gx25_stored_skip_blind_qe(t);
		gx25t_note(t, "%s", gx25t_action_name(action));
		gx25t_protect(t, 0, gx25t_small_lock(t));
		gx25t_protect_until_power_off(t, 0, 0);
		gx25t_bind(t);
		gx25t_exercise(t, 0);
		spi_nor_emu_power_cycle(t->emu);

		if (action == GX25T_READ)
			KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, 0, SZ_1K));
		else if (action == GX25T_WRITE)
			KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 0, SZ_1K), -EROFS);
		else
			KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, 0, SZ_64K), -EROFS);

		gx25t_exercise(t, open);
	}
}

/* On a quad board IO2 may idle low. SRP0 stored without QE would then hold for ever. */
static void gx25_stored_quad_board_is_not_locked_out(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	gx25t_hold_wp_low(t, true);
	gx25t_bind(t);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, gx25t_small_lock(t)), 0);

	gx25t_reboot(t);
	KUNIT_EXPECT_EQ(test, mtd_unlock(t->mtd, 0, gx25t_small_lock(t)), 0);
}

/* The core would reset a chip whose SFDP says how. */
static void gx25_stored_lock_in_force_outlasts_the_driver(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	if (gx25t_is_reset_at_unbind(t))
		kunit_skip(test, "the core resets this part");

	gx25t_protect_until_power_off(t, 0, gx25t_small_lock(t));
	gx25t_bind(t);
	gx25t_unbind(t);
	gx25t_assert_protected(t, 0, gx25t_small_lock(t));

	gx25t_bind(t);
	gx25t_shutdown(t);
	gx25t_assert_protected(t, 0, gx25t_small_lock(t));
}

static struct kunit_case gx25_stored_cases[] = {
	KUNIT_CASE_PARAM(gx25_stored_probe_stores_no_protection, gx25t_readings_and_widths),
	KUNIT_CASE_PARAM(gx25_stored_changes_are_stored_whole, gx25t_families),
	KUNIT_CASE_PARAM(gx25_stored_otp_lock_stores_no_protection, gx25t_readings_and_widths),
	KUNIT_CASE_PARAM(gx25_stored_unnoticed_power_cycle, gx25t_readings_and_widths),
	KUNIT_CASE_PARAM(gx25_stored_quad_board_is_not_locked_out, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_stored_lock_in_force_outlasts_the_driver, gx25t_quad_families),
	{}
};

GX25T_SUITE(stored, gx25_stored_cases);
