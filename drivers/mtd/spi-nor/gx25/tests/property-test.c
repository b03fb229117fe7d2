// SPDX-License-Identifier: GPL-2.0
/* Random sequences of requests, against a model that is little more than an array. */

#include <linux/prandom.h>

#include "request.h"

#define GX25_PROPERTY_STEPS	300
/* Data goes to two windows, one at each end of the chip. */
#define GX25_PROPERTY_WINDOW	SZ_256K
#define GX25_PROPERTY_OTP_MAX	(3 * SZ_2K)

/**
 * struct gx25_model - what the chip should hold
 * @t: the fixture
 * @rnd: the source of all choices
 * @window: the size of each window
 * @array: the contents of the two windows
 * @locked: the locked range
 * @reopened: spans the locks that an unlock has changed since the probe
 * @otp: the contents of the security registers
 * @otp_locks: their LB bits
 */
struct gx25_model {
	struct gx25t *t;
	struct rnd_state rnd;
	u32 window;
	u8 *array[2];
	struct spi_nor_emu_range locked;
	struct spi_nor_emu_range reopened;
	u8 otp[GX25_PROPERTY_OTP_MAX];
	u8 otp_locks;
};

static u32 gx25_model_pick(struct gx25_model *m, u32 limit)
{
	return prandom_u32_state(&m->rnd) % limit;
}

static u32 gx25_model_window_start(struct gx25_model *m, unsigned int window)
{
	return window ? m->t->size - m->window : 0;
}

static void gx25_model_submit(struct gx25_model *m, enum gx25t_action action,
			      struct spi_nor_emu_range range, int want)
{
	struct gx25t_request request = { action, range.start, range.len };

	KUNIT_ASSERT_EQ_MSG(m->t->test, gx25t_submit(m->t->mtd, request, m->t->buf), want,
			    "%s of %#x+%#x", gx25t_action_name(action), range.start, range.len);
}

/* Picks up to @max_len bytes below @size, in multiples of @unit. */
static struct spi_nor_emu_range gx25_model_span(struct gx25_model *m, u32 size, u32 unit,
						u32 max_len)
{
	u32 start = gx25_model_pick(m, size / unit) * unit;
	u32 len = (1 + gx25_model_pick(m, max_len / unit)) * unit;

	return gx25t_range(start, min(start + len, size));
}

static void gx25_model_program(struct gx25_model *m, u8 *contents, struct spi_nor_emu_range range)
{
	u32 i;

	gx25t_pattern(m->t->ref, range.start, range.len);
	for (i = 0; i < range.len; i++)
		contents[i] &= m->t->ref[i];
}

static void gx25_model_array(struct gx25_model *m, enum gx25t_action action)
{
	u32 unit = action == GX25T_ERASE ? m->t->mtd->erasesize : 1;
	struct spi_nor_emu_range range;
	unsigned int window = gx25_model_pick(m, 2);
	u8 *contents;

	if (m->window == m->t->size)
		window = 0;
	range = gx25_model_span(m, m->window, unit, action == GX25T_ERASE ? SZ_128K : SZ_1K);
	contents = m->array[window] + range.start;
	range.start += gx25_model_window_start(m, window);

	if (action != GX25T_READ && gx25t_overlap(range, m->locked)) {
		/* The core's own write and erase would do the part that is not locked. */
		if (GX25T_MANAGED_IO)
			gx25_model_submit(m, action, range, -EROFS);
		return;
	}

	gx25_model_submit(m, action, range, 0);
	if (action == GX25T_READ)
		KUNIT_ASSERT_EQ(m->t->test, memcmp(m->t->buf, contents, range.len), 0);
	else if (action == GX25T_WRITE)
		gx25_model_program(m, contents, range);
	else
		memset(contents, 0xff, range.len);
}

/* An address at which some range begins or ends or, now and then, any other. */
static u32 gx25_model_edge(struct gx25_model *m)
{
	struct spi_nor_emu_range range = m->t->ranges[gx25_model_pick(m, m->t->nr_ranges)].range;

	if (!gx25_model_pick(m, 8))
		return gx25_model_pick(m, m->t->size);

	return gx25_model_pick(m, 2) ? range.start : gx25t_end(range);
}

static struct spi_nor_emu_range gx25_model_hull(struct spi_nor_emu_range a,
						struct spi_nor_emu_range b)
{
	if (!a.len || !b.len)
		return a.len ? a : b;

	return gx25t_range(min(a.start, b.start), max(gx25t_end(a), gx25t_end(b)));
}

static void gx25_model_unlock(struct gx25_model *m, struct spi_nor_emu_range request)
{
	struct spi_nor_emu_range before = m->locked;

	gx25_model_submit(m, GX25T_UNLOCK, request,
			  gx25t_model_unlock(m->t, &m->locked, request));

	if (!gx25t_same(before, m->locked))
		m->reopened = gx25_model_hull(m->reopened, before);
}

/* A lock may bring back what an unlock has opened. The rules suite says when. */
static void gx25_model_lock(struct gx25_model *m, struct spi_nor_emu_range range)
{
	struct gx25t_request request = { GX25T_LOCK, range.start, range.len };
	struct spi_nor_emu_range most = gx25_model_hull(m->locked, range), got;
	int want = gx25t_model_lock(m->t, &m->locked, range), ret;
	struct kunit *test = m->t->test;

	if (!m->reopened.len) {
		gx25_model_submit(m, GX25T_LOCK, range, want);
		return;
	}

	ret = gx25t_submit(m->t->mtd, request, NULL);
	got = spi_nor_emu_protected_range(m->t->emu);
	KUNIT_ASSERT_TRUE(test, !ret || ret == want);
	KUNIT_ASSERT_EQ(test, gx25t_contains(got, range), !ret);
	KUNIT_ASSERT_TRUE(test, gx25t_contains(got, m->locked));
	KUNIT_ASSERT_TRUE(test, gx25t_contains(gx25_model_hull(most, m->reopened), got));
	m->locked = got;
}

static void gx25_model_protection(struct gx25_model *m, enum gx25t_action action)
{
	u32 a = gx25_model_edge(m), b = gx25_model_edge(m);
	struct spi_nor_emu_range range = gx25t_range(min(a, b), max(a, b));

	if (!range.len)
		range = gx25t_range(0, action == GX25T_LOCK ? 0 : m->t->size);

	if (action == GX25T_LOCK)
		gx25_model_lock(m, range);
	else if (action == GX25T_UNLOCK)
		gx25_model_unlock(m, range);
	else
		gx25_model_submit(m, action, range, gx25t_contains(m->locked, range));
}

static void gx25_model_otp(struct gx25_model *m, enum gx25t_action action)
{
	u32 size = spi_nor_emu_size(m->t->emu, GX25T_OTP), region = gx25t_otp_region_size(m->t);
	bool whole = action == GX25T_OTP_ERASE || action == GX25T_OTP_LOCK;
	struct spi_nor_emu_range range;
	unsigned int i;
	u8 locks = 0;

	range = gx25_model_span(m, size, whole ? region : 1, whole ? 2 * region : SZ_1K);
	for (i = range.start / region; i <= (gx25t_end(range) - 1) / region; i++)
		locks |= gx25t_otp_lock_bit(m->t, i);

	if ((action == GX25T_OTP_WRITE || action == GX25T_OTP_ERASE) && locks & m->otp_locks) {
		gx25_model_submit(m, action, range, -EROFS);
		return;
	}

	gx25_model_submit(m, action, range, 0);
	if (action == GX25T_OTP_READ)
		KUNIT_ASSERT_EQ(m->t->test, memcmp(m->t->buf, m->otp + range.start, range.len), 0);
	else if (action == GX25T_OTP_WRITE)
		gx25_model_program(m, m->otp + range.start, range);
	else if (action == GX25T_OTP_ERASE)
		memset(m->otp + range.start, 0xff, range.len);
	else
		m->otp_locks |= locks;
}

static void gx25_model_power(struct gx25_model *m, enum gx25t_action action)
{
	struct gx25t *t = m->t;

	switch (gx25_model_pick(m, 4)) {
	case 0:
		gx25t_reboot(t);
		m->reopened = gx25t_range(0, 0);
		break;
	case 1:
		gx25t_unbind(t);
		gx25t_bind(t);
		m->reopened = gx25t_range(0, 0);
		break;
	default:
		gx25_model_submit(m, action, gx25t_range(0, 0), 0);
		if (gx25_model_pick(m, 2))
			spi_nor_emu_power_cycle(t->emu);
		gx25t_resume(t);
	}
}

static void gx25_model_step(struct gx25_model *m)
{
	static const struct {
		unsigned int percent;
		void (*run)(struct gx25_model *m, enum gx25t_action action);
		enum gx25t_action action;
	} steps[] = {
		{ .percent = 25, .run = gx25_model_array, .action = GX25T_WRITE },
		{ .percent = 15, .run = gx25_model_array, .action = GX25T_READ },
		{ .percent = 10, .run = gx25_model_array, .action = GX25T_ERASE },
		{ .percent = 12, .run = gx25_model_protection, .action = GX25T_LOCK },
		{ .percent = 14, .run = gx25_model_protection, .action = GX25T_UNLOCK },
		{ .percent = 5, .run = gx25_model_protection, .action = GX25T_IS_LOCKED },
		{ .percent = 4, .run = gx25_model_otp, .action = GX25T_OTP_READ },
		{ .percent = 5, .run = gx25_model_otp, .action = GX25T_OTP_WRITE },
		{ .percent = 3, .run = gx25_model_otp, .action = GX25T_OTP_ERASE },
		{ .percent = 1, .run = gx25_model_otp, .action = GX25T_OTP_LOCK },
		{ .percent = 6, .run = gx25_model_power, .action = GX25T_SUSPEND },
	};
	unsigned int i, choice = gx25_model_pick(m, 100);

	for (i = 0; choice >= steps[i].percent; i++)
		choice -= steps[i].percent;
	if (gx25t_offers(m->t->test, steps[i].action))
		steps[i].run(m, steps[i].action);

	gx25t_assert_protected(m->t, m->locked.start, gx25t_end(m->locked));
	KUNIT_ASSERT_EQ(m->t->test, gx25t_one_time_bits(m->t), m->otp_locks);
	if (GX25T_MANAGED_IO)
		KUNIT_ASSERT_FALSE(m->t->test, gx25t_state(m->t).a24);
	gx25t_check_violations(m->t, 0);
}

static void gx25_model_compare(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr,
			       const u8 *want, u32 len)
{
	u32 done;

	for (done = 0; done < len; done += SZ_512) {
		KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, memory, addr + done, t->buf,
							  SZ_512), 0);
		KUNIT_ASSERT_EQ_MSG(t->test, memcmp(t->buf, want + done, SZ_512), 0,
				    "near %#x", addr + done);
	}
}

static void gx25_property_follows_the_model(struct kunit *test)
{
	struct gx25_model *m = kunit_kzalloc(test, sizeof(*m), GFP_KERNEL);
	unsigned int i, windows;
	struct gx25t *t;

	KUNIT_ASSERT_NOT_NULL(test, m);
	t = gx25t_bound_chip(test);
	m->t = t;
	m->window = min_t(u32, t->size, GX25_PROPERTY_WINDOW);
	windows = m->window == t->size ? 1 : 2;
	prandom_seed_state(&m->rnd, (u64)gx25t_seed() << 8 | test->param_index);

	memset(m->otp, 0xff, sizeof(m->otp));
	for (i = 0; i < windows; i++) {
		m->array[i] = kunit_kmalloc(test, m->window, GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, m->array[i]);
		memset(m->array[i], 0xff, m->window);
	}

	for (i = 0; i < GX25_PROPERTY_STEPS; i++) {
		gx25t_note(t, "seed %u, step %u", gx25t_seed(), i);
		gx25_model_step(m);
	}

	for (i = 0; i < windows; i++)
		gx25_model_compare(t, GX25T_ARRAY, gx25_model_window_start(m, i), m->array[i],
				   m->window);
	gx25_model_compare(t, GX25T_OTP, 0, m->otp, spi_nor_emu_size(t->emu, GX25T_OTP));
}

static const struct gx25t_row gx25_property_chips_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = GX25T_ALL_WIDTHS,
	  .also_with = GX25T_OTHER_READINGS },
	{ .parts = gx25t_siblings, .widths = 4,
	  .also_with = GX25T_OTHER_READINGS },
};

static GX25T_PARAMS(gx25_property_chips);

static struct kunit_case gx25_property_cases[] = {
	KUNIT_CASE_PARAM(gx25_property_follows_the_model, gx25_property_chips),
	{}
};

GX25T_SUITE(property, gx25_property_cases);
