// SPDX-License-Identifier: GPL-2.0
/* The printed protection tables, and what a lock or an unlock has to make of them. */

#include "fixture.h"

bool gx25t_overlap(struct spi_nor_emu_range a, struct spi_nor_emu_range b)
{
	return max(a.start, b.start) < min(gx25t_end(a), gx25t_end(b));
}

bool gx25t_contains(struct spi_nor_emu_range outer, struct spi_nor_emu_range inner)
{
	return !inner.len || (outer.start <= inner.start && gx25t_end(inner) <= gx25t_end(outer));
}

unsigned int gx25t_nr_encodings(struct gx25t *t)
{
	return t->part->family->cmp || t->part->family->sr3_cmp ? 64 : 32;
}

struct gx25t_setting gx25t_encoding(struct gx25t *t, unsigned int index)
{
	struct gx25t_setting setting = {
		.sr1 = (index << 2) & GX25T_SR1_BP,
		.sr2 = index & 32 ? t->part->family->cmp : 0,
		.sr3 = index & 32 ? t->part->family->sr3_cmp : 0,
	};

	/* The sources disagree on SEC with BP=6: relatives-test.c has that. */
	if (!t->part->family->from_datasheet && t->size <= SZ_2M &&
	    (setting.sr1 & ~BIT(5)) == 0x58)
		setting.sr1 |= BIT(2);

	/* They also disagree on whether BP2 counts on GD25Q20. */
	if (!t->part->family->from_datasheet && t->size == SZ_256K &&
	    (setting.sr1 & 0x50) == 0x10)
		setting.sr1 |= GENMASK(3, 2);

	setting.range = spi_nor_emu_status_range(t->part,
						 (u8[]){ setting.sr1, setting.sr2, setting.sr3 });

	return setting;
}

static const struct gx25t_setting *gx25t_find(struct gx25t *t, struct spi_nor_emu_range range)
{
	unsigned int i;

	for (i = 0; i < t->nr_ranges; i++)
		if (gx25t_same(t->ranges[i].range, range))
			return &t->ranges[i];

	return NULL;
}

/* Only those that the driver may lock, since a source gives their encoding. */
void gx25t_list_ranges(struct gx25t *t)
{
	unsigned int i;

	t->nr_ranges = 0;
	for (i = 0; i < gx25t_nr_encodings(t); i++) {
		struct gx25t_setting setting = gx25t_encoding(t, i);
		u8 sr[] = { setting.sr1, setting.sr2, setting.sr3 };

		if (spi_nor_emu_status_is_attested(t->part, sr) && !gx25t_find(t, setting.range))
			t->ranges[t->nr_ranges++] = setting;
	}
}

/* Changes the protection bits, and clears SRP0. The rest of SR2 stays. */
void gx25t_apply(struct gx25t *t, const struct gx25t_setting *setting)
{
	struct spi_nor_emu_state state = gx25t_state(t);
	u8 sr3_cmp = t->part->family->sr3_cmp;

	state.sr[0] = setting->sr1;
	state.nv_sr[0] = setting->sr1;
	state.sr[1] = (state.sr[1] & ~GX25T_SR2_CMP) | setting->sr2;
	state.nv_sr[1] = (state.nv_sr[1] & ~GX25T_SR2_CMP) | setting->sr2;
	state.sr[2] = (state.sr[2] & ~sr3_cmp) | setting->sr3;
	state.nv_sr[2] = (state.nv_sr[2] & ~sr3_cmp) | setting->sr3;
	gx25t_set_state(t, &state);
}

void gx25t_protect(struct gx25t *t, u32 start, u32 end)
{
	const struct gx25t_setting *setting = gx25t_find(t, gx25t_range(start, end));

	KUNIT_ASSERT_NOT_NULL(t->test, setting);
	gx25t_apply(t, setting);
}

/* The A parts of Giantec lack most of these: see naming-test.c. */
bool gx25t_locks_both_halves(struct gx25t *t)
{
	return gx25t_find(t, gx25t_range(0, t->size / 2)) &&
	       gx25t_find(t, gx25t_range(t->size / 2, t->size));
}

/* The end of a range from 0 that is not the whole chip: the half, where it can be. */
u32 gx25t_partial_lock(struct gx25t *t)
{
	return gx25t_find(t, gx25t_range(0, t->size / 2)) ? t->size / 2 : t->size - SZ_64K;
}

/* As a boot loader does with 50h: the stored bits stay. */
void gx25t_protect_until_power_off(struct gx25t *t, u32 start, u32 end)
{
	struct spi_nor_emu_state state = gx25t_state(t);

	gx25t_protect(t, start, end);
	memcpy(state.sr, gx25t_state(t).sr, sizeof(state.sr));
	gx25t_set_state(t, &state);
}

int gx25t_model_lock(struct gx25t *t, struct spi_nor_emu_range *locked,
		     struct spi_nor_emu_range request)
{
	struct spi_nor_emu_range both = request;

	if (!request.len)
		return 0;

	if (locked->len) {
		if (request.start > gx25t_end(*locked) || locked->start > gx25t_end(request))
			return -EINVAL;
		both = gx25t_range(min(locked->start, request.start),
				   max(gx25t_end(*locked), gx25t_end(request)));
	}
	if (!gx25t_find(t, both))
		return -EINVAL;

	*locked = both;

	return 0;
}

/* The largest range of whole @units that is in @locked and outside @request. */
static struct spi_nor_emu_range gx25t_largest_rest(struct gx25t *t,
						   struct spi_nor_emu_range locked,
						   struct spi_nor_emu_range request, u32 unit)
{
	struct spi_nor_emu_range best = {};
	unsigned int i;

	for (i = 0; i < t->nr_ranges; i++) {
		struct spi_nor_emu_range range = t->ranges[i].range;

		if (gx25t_contains(locked, range) && !gx25t_overlap(range, request) &&
		    IS_ALIGNED(range.start | range.len, unit) && range.len > best.len)
			best = range;
	}

	return best;
}

int gx25t_model_unlock(struct gx25t *t, struct spi_nor_emu_range *locked,
		       struct spi_nor_emu_range request)
{
	struct spi_nor_emu_range side, rest;
	u32 unit = t->mtd->erasesize;

	if (!gx25t_overlap(*locked, request))
		return 0;

	/* Of the two sides of a hole, the one at the chip's edge stays. */
	side = gx25t_range(locked->start, request.start);
	if (!side.len || (locked->start && gx25t_end(request) < gx25t_end(*locked)))
		side = gx25t_range(gx25t_end(request), gx25t_end(*locked));

	/* If the chip cannot keep all of that, whole blocks stay locked. */
	if (IS_ALIGNED(request.start | request.len, SZ_64K))
		unit = SZ_64K;
	rest = gx25t_largest_rest(t, side, request, 1);
	*locked = rest.len == side.len ? rest : gx25t_largest_rest(t, side, request, unit);

	return 0;
}

/* The end of the least range from 0 that has two blocks or more. */
u32 gx25t_small_lock(struct gx25t *t)
{
	u32 end = SZ_128K;

	while (end < t->size && !gx25t_find(t, gx25t_range(0, end)))
		end *= 2;

	return end;
}

/* The end of a larger one. Where there is CMP it needs that, and so both registers. */
u32 gx25t_large_lock(struct gx25t *t)
{
	return gx25t_nr_encodings(t) == 64 ? t->size - gx25t_small_lock(t) : t->size / 2;
}

void gx25t_assert_protected(struct gx25t *t, u32 start, u32 end)
{
	struct spi_nor_emu_range got = spi_nor_emu_protected_range(t->emu);

	KUNIT_ASSERT_TRUE_MSG(t->test, gx25t_same(got, gx25t_range(start, end)),
			      "the chip protects [%#x, %#x), not [%#x, %#x)",
			      got.start, gx25t_end(got), start, end);
}
