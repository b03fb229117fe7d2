// SPDX-License-Identifier: GPL-2.0
/* Every encoding of the protection bits, every range, and every change between two. */

#include "../params.h"
#include "fixture.h"

static void gx25_encodings_try_byte(struct gx25t *t, struct spi_nor_emu_range locked, u32 addr)
{
	bool inside = gx25t_contains(locked, gx25t_range(addr, addr + 1));
	struct kunit *test = t->test;

	if (addr >= t->size)
		return;

	KUNIT_ASSERT_EQ_MSG(test, mtd_is_locked(t->mtd, addr, 1), inside, "at %#x", addr);
	if (inside)
		gx25t_assert_write_refused(t, addr);
	else
		KUNIT_ASSERT_EQ_MSG(test, gx25t_write(t->mtd, addr, 1), 0, "at %#x", addr);
	KUNIT_ASSERT_EQ_MSG(test, gx25t_is_filled(t, GX25T_ARRAY, addr, 1), !inside,
			    "at %#x", addr);
	gx25t_blank(t, GX25T_ARRAY, addr, 1);
}

/* The bits change under a bound driver, so a copy of them would not do. */
static void gx25_encodings_boundaries(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	for (i = 0; i < gx25t_nr_encodings(t); i++) {
		struct gx25t_setting setting = gx25t_encoding(t, i);
		struct spi_nor_emu_range range = setting.range;

		gx25t_note(t, "SR1 %#04x, SR2 %#04x", setting.sr1, setting.sr2);
		gx25t_apply(t, &setting);

		gx25_encodings_try_byte(t, range, 0);
		gx25_encodings_try_byte(t, range, range.start - 1);
		gx25_encodings_try_byte(t, range, range.start);
		gx25_encodings_try_byte(t, range, gx25t_end(range) - 1);
		gx25_encodings_try_byte(t, range, gx25t_end(range));
		gx25_encodings_try_byte(t, range, t->size - 1);

		KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, range.start, range.len), !!range.len);
		KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, 0, t->size), range.len == t->size);
	}
}

/* Without gx25_no_wp, a lock would add SRP0 to each of these. */
static void gx25_encodings_no_needless_write(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	unsigned int i;

	gx25_no_wp = true;
	gx25t_bind(t);
	gx25t_reset_counts(t);
	for (i = 0; i < gx25t_nr_encodings(t); i++) {
		struct gx25t_setting setting = gx25t_encoding(t, i);
		struct spi_nor_emu_range range = setting.range;
		u32 end = gx25t_end(range);

		gx25t_note(t, "SR1 %#04x, SR2 %#04x", setting.sr1, setting.sr2);
		gx25t_apply(t, &setting);

		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, range.start, range.len), 0);
		/* Only a reset could have shown that those bits were stored already. */
		if (gx25t_is_reset_at_unbind(t))
			gx25t_reset_counts(t);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, range.start + range.len / 4,
					       range.len / 2), 0);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, range.start), 0);
		if (end < t->size)
			KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, end, t->size - end), 0);
		KUNIT_ASSERT_EQ(test, gx25t_status_writes(t), 0);
	}
}

/* Among these is CMP=1 with BP=000, which looks unlocked and protects everything. */
static void gx25_encodings_unlock_all(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	for (i = 0; i < gx25t_nr_encodings(t); i++) {
		struct gx25t_setting setting = gx25t_encoding(t, i);

		gx25t_note(t, "SR1 %#04x, SR2 %#04x", setting.sr1, setting.sr2);
		gx25t_apply(t, &setting);

		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
		gx25t_assert_protected(t, 0, 0);
		gx25_encodings_try_byte(t, gx25t_range(0, 0), setting.range.start);
	}
}

static void gx25_encodings_lock_each(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	/* Every part has these, from either end: all, a half and a quarter. */
	KUNIT_ASSERT_GT(test, t->nr_ranges, 5);

	for (i = 1; i < t->nr_ranges; i++) {
		struct spi_nor_emu_range range = t->ranges[i].range;

		gx25t_note(t, "range %#x+%#x", range.start, range.len);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, range.start, range.len), 0);
		gx25t_assert_protected(t, range.start, gx25t_end(range));

		spi_nor_emu_power_cycle(t->emu);
		gx25t_assert_protected(t, range.start, gx25t_end(range));

		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, range.start, range.len), 0);
		spi_nor_emu_power_cycle(t->emu);
		gx25t_assert_protected(t, 0, 0);
	}
}

/*
 * The cases above walk the emulator's tables, so they would pass with a part or a
 * range missing. These counts are from each datasheet's table of protected areas.
 */
static void gx25_encodings_totals(struct kunit *test)
{
	static const struct {
		const char *part;
		unsigned int encodings;
		unsigned int ranges;
	} printed[] = {
		{ "gt25q05d", 64, 15 },
		{ "gt25q10d", 64, 19 },
		{ "gt25q20d", 64, 23 },
		{ "gt25q40d", 64, 27 },
		{ "gt25q16b", 64, 35 },
		{ "gd25lq05c", 64, 15 },
		{ "gd25lq10c", 64, 19 },
		{ "gd25lq20c", 64, 23 },
		{ "gd25lq40c", 64, 27 },
		{ "gd25q64e", 64, 39 },
		{ "gd25q256d", 32, 19 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(printed); i++) {
		const char *part = printed[i].part;
		struct gx25t *t;

		gx25t_config(test)->part = part;
		t = gx25t_chip(test);
		KUNIT_EXPECT_TRUE_MSG(test, gx25t_every_part(t->part), "%s", part);
		KUNIT_EXPECT_EQ_MSG(test, gx25t_nr_encodings(t), printed[i].encodings, "%s", part);
		/* The first of the emulator's ranges is the empty one. */
		KUNIT_EXPECT_EQ_MSG(test, t->nr_ranges - 1, printed[i].ranges, "%s", part);
	}
}

static void gx25_encodings_change(struct gx25t *t, const struct gx25t_setting *from,
				  struct spi_nor_emu_range request, bool lock)
{
	struct spi_nor_emu_range want = from->range;
	u32 writes = gx25t_status_writes(t);
	int ret;

	if (!request.len)
		return;

	gx25t_note(t, "%s %#x+%#x with %#x+%#x locked", lock ? "lock" : "unlock",
		   request.start, request.len, want.start, want.len);
	gx25t_apply(t, from);

	ret = (lock ? gx25t_model_lock : gx25t_model_unlock)(t, &want, request);
	KUNIT_ASSERT_EQ(t->test, (lock ? mtd_lock : mtd_unlock)(t->mtd, request.start, request.len),
			ret);
	gx25t_assert_protected(t, want.start, gx25t_end(want));
	if (lock && !ret)
		KUNIT_ASSERT_EQ(t->test, !(gx25t_state(t).nv_sr[0] & GX25T_SR1_SRP0),
				gx25t_no_wp(t));
	else if (gx25t_same(want, from->range))
		KUNIT_ASSERT_EQ(t->test, gx25t_status_writes(t), writes);
}

/* The part of @outer that is not in @inner, if they share an end. */
static struct spi_nor_emu_range gx25_encodings_cut(struct spi_nor_emu_range outer,
						   struct spi_nor_emu_range inner)
{
	if (outer.start == inner.start)
		return gx25t_range(gx25t_end(inner), gx25t_end(outer));

	return gx25t_range(outer.start, inner.start);
}

/* Asks for each range with each other one locked, and for just the difference. */
static void gx25_encodings_every_change(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	const struct gx25t_setting *from, *to, *end = t->ranges + t->nr_ranges;

	for (from = t->ranges; from < end; from++) {
		for (to = t->ranges + 1; to < end; to++) {
			struct spi_nor_emu_range old = from->range, new = to->range;

			gx25_encodings_change(t, from, new, true);
			gx25_encodings_change(t, from, new, false);
			if (gx25t_contains(new, old))
				gx25_encodings_change(t, from, gx25_encodings_cut(new, old), true);
			if (gx25t_contains(old, new))
				gx25_encodings_change(t, from, gx25_encodings_cut(old, new), false);
		}
	}

	KUNIT_EXPECT_EQ(test, gx25t_one_time_bits(t), 0);
	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[1] & GX25T_SR2_QE,
			gx25t_qe(t, t->config.rx_width == 4));
}

static void gx25_encodings_off_by_one(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	for (i = 1; i < t->nr_ranges; i++) {
		const struct gx25t_setting *none = t->ranges, *this = &t->ranges[i];
		u32 start = this->range.start, end = gx25t_end(this->range);

		gx25_encodings_change(t, none, gx25t_range(start + 1, end), true);
		gx25_encodings_change(t, none, gx25t_range(start, end - 1), true);
		gx25_encodings_change(t, this, gx25t_range(start, start + 1), false);
		gx25_encodings_change(t, this, gx25t_range(end - 1, end), false);
		gx25_encodings_change(t, this, gx25t_range(start + 1, end - 1), false);
	}
}

static struct kunit_case gx25_encodings_cases[] = {
	KUNIT_CASE_PARAM(gx25_encodings_boundaries, gx25t_parts_or_widths),
	KUNIT_CASE_PARAM(gx25_encodings_no_needless_write, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_encodings_unlock_all, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_encodings_lock_each, gx25t_parts),
	KUNIT_CASE(gx25_encodings_totals),
	KUNIT_CASE_PARAM(gx25_encodings_every_change, gx25t_parts_or_widths),
	KUNIT_CASE_PARAM(gx25_encodings_off_by_one, gx25t_parts),
	{}
};

GX25T_SUITE(encodings, gx25_encodings_cases);
