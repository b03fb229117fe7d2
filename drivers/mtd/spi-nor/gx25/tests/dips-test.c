// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's supply dips and the CPU runs on. The chip comes back idle, with its
 * work half done and its volatile bits gone, which looks much like success.
 */

#include "../params.h"
#include "request.h"

/* No request comes near this, so reaching it means that one never ends. */
#define GX25_DIPS_MAX_N		1000

/* The commands that follow a dip are sent before anything can show it. */
#define GX25_DIPS_UNAVOIDABLE \
	(GX25T_HARMLESS | GX25T_V(NO_WEL) | GX25T_V(NO_QE))

/**
 * struct gx25_dips - a request, and the chip before it
 * @t: the fixture
 * @request: the request
 * @before: the state of the chip
 * @old_lock: the end of the locked range, which starts at 0
 * @new_lock: and after the request has succeeded
 */
struct gx25_dips {
	struct gx25t *t;
	struct gx25t_request request;
	struct spi_nor_emu_state before;
	u32 old_lock;
	u32 new_lock;
};

/* Programs and erases of the array take several operations each. */
static void gx25_dips_prepare(struct gx25_dips *dips, enum gx25t_action action)
{
	struct gx25t *t = gx25t_chip(dips->t->test);
	struct gx25t_request *request = &dips->request;
	u32 small = gx25t_small_lock(t), large = gx25t_large_lock(t);
	u32 top = t->size - SZ_128K;

	dips->old_lock = action == GX25T_UNLOCK ? large : small;
	dips->new_lock = action == GX25T_LOCK ? large : small;
	*request = (struct gx25t_request){ .action = action };

	switch (action) {
	case GX25T_READ:
		gx25t_fill(t, GX25T_ARRAY, top, SZ_1K);
		fallthrough;
	case GX25T_WRITE:
		request->addr = top;
		request->len = SZ_1K;
		break;
	case GX25T_ERASE:
		gx25t_fill(t, GX25T_ARRAY, top + SZ_64K - SZ_512, SZ_1K);
		request->addr = top;
		request->len = SZ_128K;
		break;
	case GX25T_LOCK:
	case GX25T_UNLOCK:
		request->addr = small;
		request->len = large - small;
		break;
	case GX25T_IS_LOCKED:
		request->len = small;
		break;
	case GX25T_UID_READ:
		request->len = 8;
		break;
	default:
		request->len = gx25t_otp_region_size(t);
		if (action != GX25T_OTP_WRITE)
			gx25t_fill(t, GX25T_OTP, 0, request->len);
	}

	gx25t_protect(t, 0, dips->old_lock);
	gx25t_bind(t);
	dips->before = gx25t_state(t);
}

static bool gx25_dips_has_read(struct gx25_dips *dips, enum spi_nor_emu_memory memory)
{
	struct gx25t_request *request = &dips->request;
	struct gx25t *t = dips->t;

	return !spi_nor_emu_peek(t->emu, memory, request->addr, t->ref, request->len) &&
	       !memcmp(t->buf, t->ref, request->len);
}

/* Whether the chip has done what a result of @ret says. */
static bool gx25_dips_is_done(struct gx25_dips *dips, int ret)
{
	u32 addr = dips->request.addr, len = dips->request.len;
	struct gx25t *t = dips->t;

	switch (dips->request.action) {
	case GX25T_READ:
		return gx25_dips_has_read(dips, GX25T_ARRAY);
	case GX25T_WRITE:
		return gx25t_is_filled(t, GX25T_ARRAY, addr, len);
	case GX25T_ERASE:
		return gx25t_is_blank(t, GX25T_ARRAY, addr + SZ_64K - SZ_512, SZ_1K);
	case GX25T_IS_LOCKED:
		return ret == 1;
	case GX25T_OTP_READ:
		return gx25_dips_has_read(dips, GX25T_OTP);
	case GX25T_OTP_WRITE:
		return gx25t_is_filled(t, GX25T_OTP, addr, len);
	case GX25T_OTP_ERASE:
		return gx25t_is_blank(t, GX25T_OTP, addr, len);
	case GX25T_OTP_LOCK:
		return gx25t_state(t).nv_sr[1] & gx25t_otp_lock_bit(t, 0);
	case GX25T_UID_READ:
		return gx25_dips_has_read(dips, SPI_NOR_EMU_UID);
	default:
		return true;
	}
}

/* The old range or the new one, in force and stored, and no other lasting change. */
static void gx25_dips_assert_status(struct gx25_dips *dips, bool succeeded)
{
	struct gx25t *t = dips->t;
	struct spi_nor_emu_state state = gx25t_state(t);
	u32 lock = spi_nor_emu_protected_range(t->emu).len;
	struct kunit *test = t->test;
	u8 may_be_set = 0;

	if (succeeded || lock != dips->old_lock)
		lock = dips->new_lock;
	gx25t_assert_protected(t, 0, lock);
	KUNIT_ASSERT_TRUE_MSG(test,
			      gx25t_same(spi_nor_emu_status_range(t->part, state.nv_sr),
					 gx25t_range(0, lock)),
			      "%02x %02x is stored", state.nv_sr[0], state.nv_sr[1]);

	if (dips->request.action == GX25T_OTP_LOCK)
		may_be_set = gx25t_otp_lock_bit(t, 0);
	KUNIT_ASSERT_EQ(test, gx25t_one_time_bits(t) & ~may_be_set, 0);
	KUNIT_ASSERT_EQ(test,
			(state.nv_sr[2] ^ dips->before.nv_sr[2]) & ~t->part->family->sr3_cmp, 0);
}

/* Returns whether the dip struck. */
static bool gx25_dips_try(struct gx25_dips *dips, enum gx25t_action action,
			  const struct spi_nor_emu_faults *faults)
{
	struct gx25t *t = dips->t;
	struct kunit *test = t->test;
	bool struck;
	int ret;

	gx25_dips_prepare(dips, action);
	gx25t_note(t, "%s, a dip of %u us in operation %u or at command %u",
		   gx25t_action_name(action), faults->dip_us, faults->cut_in_op,
		   faults->cut_at_command);
	spi_nor_emu_set_faults(t->emu, faults);
	ret = gx25t_submit(t->mtd, dips->request, t->buf);
	struck = gx25t_end_faults(t);
	spi_nor_emu_power_on(t->emu);

	if (ret < 0) {
		KUNIT_ASSERT_TRUE_MSG(test, struck, "failed without a dip");
		KUNIT_ASSERT_EQ(test, ret, -EIO);
	} else {
		KUNIT_ASSERT_TRUE_MSG(test, gx25_dips_is_done(dips, ret),
				      "success, but the chip did not do it");
	}
	gx25_dips_assert_status(dips, ret >= 0);

	/* Nothing lingers: the same request works now. */
	ret = gx25t_submit(t->mtd, dips->request, t->buf);
	KUNIT_ASSERT_GE(test, ret, 0);
	KUNIT_ASSERT_TRUE(test, gx25_dips_is_done(dips, ret));
	gx25_dips_assert_status(dips, true);

	return struck;
}

/* Moves a dip through a request. Returns at how many places it struck. */
static unsigned int gx25_dips_sweep(struct kunit *test, enum gx25t_action action,
				    bool in_operation, u32 dip_us)
{
	struct spi_nor_emu_faults faults = { .dip = true, .dip_us = dip_us, .cut_percent = 50 };
	struct gx25_dips dips = { .t = test->priv };
	unsigned int n;

	dips.t->tolerated |= GX25_DIPS_UNAVOIDABLE;
	for (n = 1; n < GX25_DIPS_MAX_N; n++) {
		if (in_operation)
			faults.cut_in_op = n;
		else
			faults.cut_at_command = n;
		if (!gx25_dips_try(&dips, action, &faults))
			break;
	}
	KUNIT_ASSERT_LT(test, n, GX25_DIPS_MAX_N);
	KUNIT_ASSERT_GT_MSG(test, n, 1, "the dip never struck");

	return n - 1;
}

static void gx25_dips_sweep_array(struct kunit *test)
{
	gx25t_needs_managed_io(test);

	KUNIT_EXPECT_EQ(test, gx25_dips_sweep(test, GX25T_WRITE, true, 0), 4);
	KUNIT_EXPECT_EQ(test, gx25_dips_sweep(test, GX25T_ERASE, true, 0), 2);
	gx25_dips_sweep(test, GX25T_WRITE, true, 100);
	gx25_dips_sweep(test, GX25T_ERASE, true, 100);

	gx25_dips_sweep(test, GX25T_READ, false, 0);
	gx25_dips_sweep(test, GX25T_WRITE, false, 0);
	gx25_dips_sweep(test, GX25T_ERASE, false, 0);
}

static void gx25_dips_on_a_quad_bus(struct kunit *test)
{
	gx25t_let_dips_show(test);
	gx25_dips_sweep_array(test);
}

/* Now the dip comes while the driver sleeps between polls. */
static void gx25_dips_while_waiting(struct kunit *test)
{
	gx25t_needs_managed_io(test);
	gx25t_let_dips_show(test);
	gx25t_config(test)->busy_percent = 100;

	KUNIT_EXPECT_EQ(test, gx25_dips_sweep(test, GX25T_WRITE, true, 0), 4);
	KUNIT_EXPECT_EQ(test, gx25_dips_sweep(test, GX25T_ERASE, true, 0), 2);
}

/* No volatile bit is set, so only the data can show it. */
static void gx25_dips_with_verify(struct kunit *test)
{
	gx25_verify = true;
	gx25_dips_sweep_array(test);
}

/* A boot loader's volatile lock shows it as well as QE does. */
static void gx25_dips_lose_a_volatile_lock(struct kunit *test)
{
	struct gx25t *t;

	gx25t_needs_managed_io(test);
	t = gx25t_chip(test);
	gx25t_protect_until_power_off(t, 0, gx25t_small_lock(t));
	gx25t_bind(t);

	gx25t_inject(t, .dip = true, .cut_in_op = 1);
	KUNIT_EXPECT_EQ(test, gx25t_write(t->mtd, t->size / 2, SZ_1K), -EIO);
	KUNIT_EXPECT_TRUE(test, gx25t_end_faults(t));
}

static void gx25_dips_sweep_locks(struct kunit *test)
{
	gx25_dips_sweep(test, GX25T_LOCK, true, 0);
	gx25_dips_sweep(test, GX25T_UNLOCK, true, 0);
	gx25_dips_sweep(test, GX25T_LOCK, false, 0);
	gx25_dips_sweep(test, GX25T_UNLOCK, false, 0);
	gx25_dips_sweep(test, GX25T_IS_LOCKED, false, 0);
}

static void gx25_dips_in_a_lock(struct kunit *test)
{
	gx25_dips_sweep_locks(test);
}

/* DC is lost with the rest, and a roll-back must not store it. */
static void gx25_dips_in_a_lock_with_dc(struct kunit *test)
{
	gx25_dc = true;
	gx25t_config(test)->speed_hz = 120000000;
	gx25_dips_sweep_locks(test);
}

static void gx25_dips_in_the_otp(struct kunit *test)
{
	enum gx25t_action action;

	if (!gx25t_has_readable_otp(test) && !gx25t_has_uid(test))
		kunit_skip(test, "this part has no OTP");

	for (action = GX25T_OTP_INFO; action <= GX25T_UID_READ; action++) {
		if (!gx25t_offers(test, action))
			continue;

		gx25_dips_sweep(test, action, false, 0);
		if (action >= GX25T_OTP_WRITE && action <= GX25T_OTP_LOCK)
			gx25_dips_sweep(test, action, true, 0);
	}
}

/* A dip at probe may fail it. Otherwise the chip has to work. */
static void gx25_dips_in_a_probe(struct kunit *test)
{
	struct gx25t *t = test->priv;
	bool struck = true;
	unsigned int n;

	gx25t_needs_managed_io(test);
	t->tolerated = GX25_DIPS_UNAVOIDABLE;
	for (n = 1; struck; n++) {
		bool bound;

		KUNIT_ASSERT_LT(test, n, GX25_DIPS_MAX_N);
		gx25t_chip(test);
		gx25t_note(t, "at command %u", n);
		gx25t_protect(t, 0, gx25t_small_lock(t));
		gx25t_inject(t, .dip = true, .cut_at_command = n);
		bound = gx25t_try_bind(t);
		struck = gx25t_end_faults(t);

		KUNIT_ASSERT_TRUE(test, bound || struck);
		KUNIT_ASSERT_EQ(test, gx25t_one_time_bits(t), 0);
		gx25t_assert_protected(t, 0, gx25t_small_lock(t));
		if (bound)
			gx25t_exercise(t, t->size - 1);
	}
	KUNIT_EXPECT_GT(test, n, 2);
}

static void gx25_dips_in_system_sleep(struct kunit *test)
{
	struct gx25t *t = test->priv;
	bool struck = true;
	unsigned int n;

	gx25t_needs_managed_io(test);
	gx25_power_down = true;
	t->tolerated = GX25_DIPS_UNAVOIDABLE;
	for (n = 1; struck; n++) {
		KUNIT_ASSERT_LT(test, n, GX25_DIPS_MAX_N);
		gx25t_bound_chip(test);
		gx25t_note(t, "at command %u", n);
		gx25t_inject(t, .dip = true, .cut_at_command = n);
		gx25t_suspend(t);
		gx25t_resume(t);
		struck = gx25t_end_faults(t);

		gx25t_exercise(t, t->size - 1);
	}
	KUNIT_EXPECT_GT(test, n, 2);
}

static const struct gx25t_row gx25_dips_narrow_and_wide_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25_dips_narrow_and_wide);

static const struct gx25t_row gx25_dips_wide_gd25q64e_rows[] = {
	{ .part = "gd25q64e", .widths = 2 | 4 },
};

static GX25T_PARAMS(gx25_dips_wide_gd25q64e);

static struct kunit_case gx25_dips_cases[] = {
	KUNIT_CASE_PARAM(gx25_dips_on_a_quad_bus, gx25t_quad_readings),
	KUNIT_CASE_PARAM(gx25_dips_while_waiting, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_dips_with_verify, gx25_dips_narrow_and_wide),
	KUNIT_CASE_PARAM(gx25_dips_lose_a_volatile_lock, gx25t_families),
	KUNIT_CASE_PARAM(gx25_dips_in_a_lock, gx25_dips_narrow_and_wide),
	KUNIT_CASE_PARAM(gx25_dips_in_a_lock_with_dc, gx25_dips_wide_gd25q64e),
	KUNIT_CASE_PARAM(gx25_dips_in_the_otp, gx25_dips_narrow_and_wide),
	KUNIT_CASE_PARAM(gx25_dips_in_a_probe, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_dips_in_system_sleep, gx25t_quad_families),
	{}
};

GX25T_SUITE(dips, gx25_dips_cases);
