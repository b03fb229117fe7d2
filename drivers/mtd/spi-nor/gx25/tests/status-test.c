// SPDX-License-Identifier: GPL-2.0
/* Status register writes: QE, the bits that must stay, SRP0, WP# and SRP1. */

#include "fixture.h"

static void gx25_status_qe_only_for_quad(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u8 qe = gx25t_qe(t, t->config.rx_width == 4);

	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[1], qe);
	KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), qe ? 1 : 0);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[1] & GX25T_SR2_QE, qe);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[1] & GX25T_SR2_QE, qe);
}

static void gx25_status_qe_already_set(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	spi_nor_emu_set_status(t->emu, 0, GX25T_SR2_QE);
	gx25t_bind(t);

	KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), 0);
	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[1], gx25t_qe(t, true));
}

static void gx25_status_qe_keeps_the_rest(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	struct gx25t_setting last = gx25t_encoding(t, gx25t_nr_encodings(t) - 3);
	u8 sr1 = last.sr1 | GX25T_SR1_SRP0, sr2 = last.sr2 | gx25t_otp_lock_bit(t, 0);
	u8 sr3 = gx25t_state(t).sr[2];

	gx25t_needs_sr2(test);
	spi_nor_emu_set_status(t->emu, sr1, sr2);
	gx25t_bind(t);

	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[0], sr1);
	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[1], sr2 | gx25t_qe(t, true));
	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[2], sr3);
}

static const struct gx25t_row gx25_status_both_write_forms_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = 1 | 4,
	  .also_with = SPI_NOR_EMU_TWO_BYTE_WRSR },
	{ .part = "gd25q256e", .widths = 1 | 4,
	  .also_with = SPI_NOR_EMU_TWO_BYTE_WRSR },
};

static GX25T_PARAMS(gx25_status_both_write_forms);

/* One byte, if any chip with this ID and an SR2 takes no more. */
static u32 gx25_status_write_len(struct gx25t *t)
{
	const struct spi_nor_emu_part *part;
	unsigned int i;

	if (t->part->family->status_count == 1)
		return 1;

	for (i = 0; (part = spi_nor_emu_part_at(i)); i++)
		if (!memcmp(part->id, t->part->id, sizeof(part->id)) &&
		    part->family->status_count > 1 &&
		    spi_nor_emu_single_status_writes(part))
			return 1;

	return 2;
}

/* Fails the case on a 01h of a length that some chip with this ID mishandles. */
static int gx25_status_watch_form(struct spi_nor_emu *emu,
				  const struct spi_nor_emu_command *command, void *context)
{
	struct gx25t *t = context;

	if (command->done && command->opcode == 0x01)
		KUNIT_EXPECT_EQ(t->test, command->len, gx25_status_write_len(t));

	return 0;
}

static void gx25_status_lock_keeps_the_rest(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	u8 sr2 = gx25t_qe(t, true) | gx25t_otp_lock_bit(t, gx25t_otp_regions(t) - 1);
	u8 mask = ~t->part->family->cmp;
	struct spi_nor_emu_state before, after;
	unsigned int i;

	if (t->part->family->status_count == 1)
		sr2 = 0;

	spi_nor_emu_set_status(t->emu, 0, sr2);
	before = gx25t_state(t);
	spi_nor_emu_set_hook(t->emu, gx25_status_watch_form, t);
	gx25t_bind(t);

	for (i = 1; i < t->nr_ranges; i++) {
		struct spi_nor_emu_range range = t->ranges[i].range;

		gx25t_note(t, "range %#x+%#x", range.start, range.len);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, range.start, range.len), 0);
		KUNIT_ASSERT_EQ(test, gx25t_state(t).sr[1] & mask, sr2);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);

		after = gx25t_state(t);
		KUNIT_ASSERT_EQ(test, after.sr[1] & mask, sr2);
		KUNIT_ASSERT_EQ(test, after.nv_sr[1] & mask, sr2);
		KUNIT_ASSERT_EQ(test, after.sr[2], before.sr[2]);
		KUNIT_ASSERT_EQ(test, after.nv_sr[2], before.nv_sr[2]);
		KUNIT_ASSERT_FALSE(test, after.wel);
	}
}

static void gx25_status_srp0_follows_the_lock(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 end = gx25t_partial_lock(t);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).nv_sr[0] & GX25T_SR1_SRP0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, end, t->size - end), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).nv_sr[0] & GX25T_SR1_SRP0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, end), 0);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).nv_sr[0] & GX25T_SR1_SRP0);
}

static void gx25_status_no_wp(struct kunit *test)
{
	struct gx25t *t;

	gx25t_describe(test, "no-wp");
	t = gx25t_bound_chip(test);
	gx25t_hold_wp_low(t, true);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).sr[0] & GX25T_SR1_SRP0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size / 2), 0);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).sr[0] & GX25T_SR1_SRP0);
	gx25t_assert_protected(t, t->size / 2, t->size);
}

/* SRP0 takes effect at once, so it has to be in the last write. */
static void gx25_status_lock_with_wp_low(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int from, i;

	gx25t_hold_wp_low(t, true);
	for (from = 0; from < gx25t_nr_encodings(t); from++) {
		struct gx25t_setting open = gx25t_encoding(t, from);

		for (i = 1; !open.range.len && i < t->nr_ranges; i++) {
			struct spi_nor_emu_range range = t->ranges[i].range;

			gx25t_note(t, "encoding %u to %#x+%#x", from, range.start, range.len);
			gx25t_apply(t, &open);
			KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, range.start, range.len), 0);
			gx25t_assert_protected(t, range.start, gx25t_end(range));
			KUNIT_ASSERT_TRUE(test, gx25t_state(t).sr[0] & GX25T_SR1_SRP0);
		}
	}
}

static void gx25_status_assert_held(struct gx25t *t, const char *by)
{
	struct spi_nor_emu_state before = gx25t_state(t), after;
	struct kunit *test = t->test;

	t->tolerated = GX25T_V(STATUS_LOCKED);
	KUNIT_EXPECT_EQ(test, mtd_unlock(t->mtd, 0, t->size), -EPERM);
	gx25t_assert_says(t, gx25t_read_log(t), by);
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, 0, t->size), -EPERM);
	if (gx25t_has_otp(test))
		KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t)),
				-EPERM);

	after = gx25t_state(t);
	KUNIT_EXPECT_EQ(test, memcmp(before.sr, after.sr, sizeof(after.sr)), 0);
	KUNIT_EXPECT_FALSE(test, after.wel);
	gx25t_exercise(t, t->size - 1);
}

static void gx25_status_held_by_wp(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_needs_wp_pin(test);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size / 2), 0);
	gx25t_hold_wp_low(t, true);
	gx25_status_assert_held(t, "WP#");
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, 0, t->size / 2), 0);

	gx25t_hold_wp_low(t, false);
	KUNIT_EXPECT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	gx25t_assert_protected(t, 0, 0);
}

static void gx25_status_held_by_srp1(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	struct spi_nor_emu_state state;

	gx25t_needs_sr2(test);
	gx25t_protect(t, 0, t->size / 2);
	state = gx25t_state(t);
	spi_nor_emu_set_status(t->emu, state.sr[0], state.sr[1] | gx25t_srp1(t));

	gx25_status_assert_held(t, "SRP1");
	/* Only a reset could show that this lock is stored, and that might end the hold. */
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, 0, t->size / 2), -EPERM);
}

/* QE cannot be set, at probe or after power was lost, so fewer lines are used. */
static void gx25_status_held_on_a_quad_bus(struct kunit *test)
{
	unsigned int resume;

	gx25t_needs_qe_bit(test);
	for (resume = 0; resume <= 1; resume++) {
		struct gx25t *t = gx25t_chip(test);

		t->tolerated = GX25T_V(STATUS_LOCKED);
		if (resume) {
			gx25t_bind(t);
			KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
			spi_nor_emu_power_cycle(t->emu);
		}
		spi_nor_emu_set_status(t->emu, GX25T_SR1_SRP0, 0);
		gx25t_hold_wp_low(t, true);
		(resume ? gx25t_resume : gx25t_bind)(t);

		gx25t_assert_says(t, gx25t_read_log(t), "WP#");
		gx25t_exercise(t, t->size - 1);
		KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[1], 0);
	}
}

static void gx25_status_write_is_verified(struct kunit *test)
{
	static const u8 write_sr1 = 0x01;
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	gx25t_drop_commands(t, &write_sr1);

	/* The last range needs CMP, which GD25Q64E takes in a write of its own. */
	for (i = 1; i < t->nr_ranges; i += t->nr_ranges - 2) {
		struct spi_nor_emu_range range = t->ranges[i].range;

		KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, range.start, range.len), -EIO);
		gx25t_assert_protected(t, 0, 0);
		KUNIT_EXPECT_FALSE(test, gx25t_state(t).wel);
	}
}

static const struct gx25t_row gx25_status_tb_readings_rows[] = {
	{ .part = "gd25q256d", .widths = 1, .also_with = SPI_NOR_EMU_TB_OTP },
};

static GX25T_PARAMS(gx25_status_tb_readings);

static void gx25_status_tb_may_be_one_time(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	bool stuck = t->config.variants;
	u32 top = t->size - SZ_1M;

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);

	KUNIT_EXPECT_EQ(test, mtd_unlock(t->mtd, 0, top), stuck ? -EIO : 0);
	gx25t_assert_protected(t, stuck ? 0 : top, t->size);

	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, top, SZ_1M), stuck ? -EIO : 0);
	gx25t_assert_protected(t, stuck ? t->size : top, t->size);
}

/* If SRP0 came with the wrong range, nothing could take that range back. */
static void gx25_status_tb_sticks_with_wp_low(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	bool stuck = t->config.variants;
	u32 top = t->size - SZ_1M;

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), 0);
	gx25t_assert_protected(t, 0, SZ_1M);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, SZ_1M), 0);
	gx25t_hold_wp_low(t, true);

	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, top, SZ_1M), stuck ? -EIO : 0);
	gx25t_assert_protected(t, stuck ? t->size : top, t->size);
}

static struct kunit_case gx25_status_cases[] = {
	KUNIT_CASE_PARAM(gx25_status_qe_only_for_quad, gx25t_parts_and_widths),
	KUNIT_CASE_PARAM(gx25_status_qe_already_set, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_status_qe_keeps_the_rest, gx25t_quad_parts),
	KUNIT_CASE_PARAM(gx25_status_lock_keeps_the_rest, gx25_status_both_write_forms),
	KUNIT_CASE_PARAM(gx25_status_srp0_follows_the_lock, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_status_no_wp, gx25t_families),
	KUNIT_CASE_PARAM(gx25_status_lock_with_wp_low, gx25t_families),
	KUNIT_CASE_PARAM(gx25_status_held_by_wp, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_status_held_by_srp1, gx25t_readings_and_widths),
	KUNIT_CASE_PARAM(gx25_status_held_on_a_quad_bus, gx25t_quad_readings),
	KUNIT_CASE_PARAM(gx25_status_write_is_verified, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_status_tb_may_be_one_time, gx25_status_tb_readings),
	KUNIT_CASE_PARAM(gx25_status_tb_sticks_with_wp_low, gx25_status_tb_readings),
	{}
};

GX25T_SUITE(status, gx25_status_cases);
