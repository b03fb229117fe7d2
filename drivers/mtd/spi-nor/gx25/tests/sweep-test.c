// SPDX-License-Identifier: GPL-2.0
/* One fault at the Nth command of a request, for every N. */

#include "../params.h"
#include "request.h"

/* No request comes near this, so reaching it means that one never ends. */
#define GX25_SWEEP_MAX_N	1000

/**
 * struct gx25_sweep - a request and what is locked around it
 * @t: the fixture
 * @request: the request
 * @before: the locked range before it
 * @after: and after it has succeeded
 */
struct gx25_sweep {
	struct gx25t *t;
	struct gx25t_request request;
	struct spi_nor_emu_range before;
	struct spi_nor_emu_range after;
};

/*
 * A sweep ends with the first N that the request does not reach, and @next
 * follows that one. If it was the very first, nothing has been tested.
 */
static void gx25_sweep_assert_struck(struct kunit *test, unsigned int next)
{
	KUNIT_ASSERT_GT_MSG(test, next, 2, "the fault never struck");
}

/* Returns the result of the request, with @faults as they are afterwards. */
static int gx25_sweep_run(struct gx25_sweep *sweep, enum gx25t_action action,
			  struct spi_nor_emu_faults *faults)
{
	struct gx25t *t = gx25t_chip(sweep->t->test);
	struct gx25t_request *request = &sweep->request;
	u32 top = t->size - SZ_128K;
	struct spi_nor_emu_range small = gx25t_range(0, gx25t_small_lock(t));
	struct spi_nor_emu_range large = gx25t_range(0, gx25t_large_lock(t));
	int ret;

	sweep->before = action == GX25T_UNLOCK ? large : small;
	sweep->after = action == GX25T_LOCK ? large : small;
	*request = (struct gx25t_request){ action, top, 2 * GX25T_PAGE };
	if (action == GX25T_LOCK || action == GX25T_UNLOCK)
		*request = (struct gx25t_request){ action, small.len, large.len - small.len };
	else if (action == GX25T_ERASE)
		request->len = SZ_128K;
	else if (action == GX25T_OTP_ERASE || action == GX25T_OTP_LOCK)
		*request = (struct gx25t_request){ action, 0, gx25t_otp_region_size(t) };
	else if (action >= GX25T_OTP_INFO)
		request->addr = 0;

	if (action != GX25T_WRITE)
		gx25t_fill(t, GX25T_ARRAY, top + SZ_64K - GX25T_PAGE, 2 * GX25T_PAGE);
	if (action != GX25T_OTP_WRITE)
		gx25t_fill(t, GX25T_OTP, 0, gx25t_otp_region_size(t));
	gx25t_protect(t, 0, sweep->before.len);
	gx25t_bind(t);

	spi_nor_emu_set_faults(t->emu, faults);
	ret = gx25t_submit(t->mtd, *request, t->buf);
	spi_nor_emu_get_faults(t->emu, faults);
	spi_nor_emu_set_faults(t->emu, NULL);
	spi_nor_emu_set_busy_percent(t->emu, 0);

	KUNIT_ASSERT_EQ(t->test, gx25t_one_time_bits(t) &
			~(action == GX25T_OTP_LOCK ? gx25t_otp_lock_bit(t, 0) : 0), 0);

	return ret;
}

static void gx25_sweep_assert_done(struct gx25_sweep *sweep)
{
	u32 addr = sweep->request.addr, len = sweep->request.len;
	struct gx25t *t = sweep->t;
	bool done;

	switch (sweep->request.action) {
	case GX25T_WRITE:
		done = gx25t_is_filled(t, GX25T_ARRAY, addr, len);
		break;
	case GX25T_ERASE:
		done = gx25t_is_blank(t, GX25T_ARRAY, addr + SZ_64K - GX25T_PAGE, 2 * GX25T_PAGE);
		break;
	case GX25T_OTP_WRITE:
		done = gx25t_is_filled(t, GX25T_OTP, addr, len);
		break;
	case GX25T_OTP_ERASE:
		done = gx25t_is_blank(t, GX25T_OTP, addr, len);
		break;
	case GX25T_OTP_LOCK:
		done = gx25t_one_time_bits(t);
		break;
	default:
		done = true;
	}

	KUNIT_ASSERT_TRUE_MSG(t->test, done, "success, but the chip did not do it");
	gx25t_assert_protected(t, 0, sweep->after.len);
}

static void gx25_sweep_fail_transfers(struct kunit *test, bool delivered)
{
	struct gx25_sweep sweep = { test->priv };
	struct gx25t *t = sweep.t;
	unsigned int action, n;

	/* So that the chip is still busy when a poll fails. */
	t->config.busy_percent = gx25t_is_giantec(test) ? 5 : 1;

	for (action = 0; action < GX25T_SUSPEND; action++) {
		if (!gx25t_offers(test, action) || !gx25t_is_managed(action))
			continue;

		for (n = 1; n < GX25_SWEEP_MAX_N; n++) {
			struct spi_nor_emu_faults faults = {
				.fail_transfer = n, .fail_delivered = delivered,
			};
			int ret;

			gx25t_note(t, "%s, transfer %u", gx25t_action_name(action), n);
			ret = gx25_sweep_run(&sweep, action, &faults);
			if (faults.fail_transfer) {
				KUNIT_ASSERT_EQ(test, ret, 0);
				gx25_sweep_assert_done(&sweep);
				break;
			}

			KUNIT_ASSERT_EQ(test, ret, -EIO);
			gx25t_assert_protected(t, 0, sweep.before.len);
			KUNIT_ASSERT_FALSE(test, gx25t_state(t).a24);
			KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, t->size - SZ_64K, 16));
			KUNIT_ASSERT_EQ(test, gx25t_submit(t->mtd, sweep.request, t->buf), 0);
			gx25_sweep_assert_done(&sweep);
		}
		KUNIT_ASSERT_GT(test, n, 1);
		KUNIT_ASSERT_LT(test, n, GX25_SWEEP_MAX_N);
	}
}

static void gx25_sweep_transfer_is_lost(struct kunit *test)
{
	gx25_sweep_fail_transfers(test, false);
}

static void gx25_sweep_transfer_fails_after_delivery(struct kunit *test)
{
	gx25_sweep_fail_transfers(test, true);
}

static bool gx25_sweep_changes_status(enum gx25t_action action)
{
	return action == GX25T_LOCK || action == GX25T_UNLOCK || action == GX25T_OTP_LOCK;
}

/*
 * Moves @fault, whose countdown is @counter, through each kind of change. A
 * request may still succeed, if the chip did do it.
 */
static void gx25_sweep_no_false_success(struct kunit *test, bool only_status,
					struct spi_nor_emu_faults *fault, u32 *counter)
{
	const struct spi_nor_emu_faults original = *fault;
	struct gx25_sweep sweep = { test->priv };
	enum gx25t_action action;
	unsigned int n;

	for (action = GX25T_READ; gx25t_next_change(test, &action);) {
		if (only_status && !gx25_sweep_changes_status(action))
			continue;

		for (n = 1, *counter = 0; !*counter; n++) {
			KUNIT_ASSERT_LT(test, n, GX25_SWEEP_MAX_N);
			*fault = original;
			*counter = n;
			gx25t_note(sweep.t, "%s, N %u, garbage %#04x, floating %s",
				   gx25t_action_name(action), n, fault->garble_value,
				   fault->float_low ? "low" : "high");
			if (!gx25_sweep_run(&sweep, action, fault))
				gx25_sweep_assert_done(&sweep);
			else
				KUNIT_ASSERT_EQ_MSG(test, *counter, 0, "failed without a fault");
		}
		gx25_sweep_assert_struck(test, n);
	}
}

static void gx25_sweep_chip_vanishes(struct kunit *test)
{
	unsigned int low;

	for (low = 0; low <= 1; low++) {
		struct spi_nor_emu_faults fault = { .float_low = low };

		gx25_sweep_no_false_success(test, false, &fault, &fault.vanish_at_command);
	}
}

static void gx25_sweep_power_is_cut(struct kunit *test)
{
	struct spi_nor_emu_faults fault = { .float_low = true };

	gx25_sweep_no_false_success(test, true, &fault, &fault.cut_at_command);
}

static const u8 gx25_sweep_garbage[] = { 0xff, 0xfe, 0x7d, 0x3c, 0x00 };

static void gx25_sweep_status_is_garbled(struct kunit *test)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(gx25_sweep_garbage); i++) {
		struct spi_nor_emu_faults fault = { .garble_value = gx25_sweep_garbage[i] };

		gx25_sweep_no_false_success(test, true, &fault, &fault.garble_status);
	}
}

/* Probes a chip that needs QE and has a lock to lose. Returns whether the fault struck. */
static bool gx25_sweep_probe(struct kunit *test, struct spi_nor_emu_faults *faults, bool *bound)
{
	struct gx25t *t = gx25t_chip(test);
	bool struck;

	gx25t_protect(t, 0, gx25t_large_lock(t));
	spi_nor_emu_set_faults(t->emu, faults);
	*bound = gx25t_try_bind(t);
	struck = gx25t_end_faults(t);

	KUNIT_ASSERT_EQ(test, gx25t_one_time_bits(t), 0);
	gx25t_assert_protected(t, 0, gx25t_large_lock(t));
	if (!*bound) {
		gx25t_unbind(t);
		gx25t_bind(t);
	}
	KUNIT_ASSERT_TRUE(test, gx25t_is_ours(t));
	gx25t_exercise(t, t->size - 1);

	return struck;
}

static void gx25_sweep_probe_transfer_fails(struct kunit *test)
{
	bool struck = true, bound;
	unsigned int n;

	for (n = 1; struck; n++) {
		struct spi_nor_emu_faults faults = { .fail_transfer = n };

		KUNIT_ASSERT_LT(test, n, GX25_SWEEP_MAX_N);
		gx25t_note(test->priv, "transfer %u", n);
		struck = gx25_sweep_probe(test, &faults, &bound);
		KUNIT_ASSERT_TRUE(test, bound || struck);
	}
	gx25_sweep_assert_struck(test, n);
}

static void gx25_sweep_probe_status_is_garbled(struct kunit *test)
{
	bool struck, bound;
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(gx25_sweep_garbage); i++) {
		for (n = 1, struck = true; struck; n++) {
			struct spi_nor_emu_faults faults = {
				.garble_status = n, .garble_value = gx25_sweep_garbage[i],
			};

			KUNIT_ASSERT_LT(test, n, GX25_SWEEP_MAX_N);
			gx25t_note(test->priv, "status read %u is %#04x", n, faults.garble_value);
			struck = gx25_sweep_probe(test, &faults, &bound);
		}
		gx25_sweep_assert_struck(test, n);
		KUNIT_ASSERT_TRUE(test, bound);
	}
}

static int gx25_sweep_garble_sr2(struct spi_nor_emu *emu, const struct spi_nor_emu_command *command,
				 void *context)
{
	spi_nor_emu_set_faults(emu, context);

	return 0;
}

/* Reading twice does not help here: the same garbage comes back every time. */
static void gx25_sweep_sr2_is_always_garbled(struct kunit *test)
{
	static struct spi_nor_emu_faults faults = { .garble_status = 1, .garble_opcode = 0x35 };
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int value;

	gx25t_needs_sr2(test);
	spi_nor_emu_set_hook(t->emu, gx25_sweep_garble_sr2, &faults);
	for (value = 0; value < BITS_PER_BYTE + 1; value++) {
		faults.garble_value = value < BITS_PER_BYTE ? BIT(value) : 0xff;
		if (!(faults.garble_value & (gx25t_srp1(t) | GX25T_SR2_LB)))
			continue;

		gx25t_note(t, "SR2 reads as %#04x", faults.garble_value);
		t->tolerated = GX25T_HARMLESS;
		gx25t_protect(t, 0, 0);
		gx25t_reset_counts(t);
		mtd_lock(t->mtd, 0, gx25t_large_lock(t));
		KUNIT_ASSERT_GT(test, t->stats->opcodes[0x35], 0);
		KUNIT_ASSERT_EQ(test, gx25t_one_time_bits(t), 0);
	}
}

static void gx25_sweep_suspend_and_resume(struct kunit *test)
{
	struct spi_nor_emu_faults faults = {};
	unsigned int n;

	gx25_power_down = true;
	for (n = 1; !faults.fail_transfer; n++) {
		struct gx25t *t = gx25t_bound_chip(test);

		KUNIT_ASSERT_LT(test, n, GX25_SWEEP_MAX_N);
		gx25t_note(t, "transfer %u", n);
		gx25t_fill(t, GX25T_ARRAY, 0, GX25T_PAGE);
		t->tolerated = GX25T_HARMLESS;
		gx25t_inject(t, .fail_transfer = n);

		/* The system sleeps even if the chip does not. */
		gx25t_suspend(t);
		spi_nor_emu_get_faults(t->emu, &faults);
		if (faults.fail_transfer)
			KUNIT_ASSERT_TRUE(test, gx25t_state(t).asleep);
		gx25t_resume(t);
		spi_nor_emu_get_faults(t->emu, &faults);
		spi_nor_emu_set_faults(t->emu, NULL);

		/* Resume cannot return an error, so the next request copes. */
		KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, 0, 16));
	}
	gx25_sweep_assert_struck(test, n);
}

static void gx25_sweep_refusal(struct gx25t *t, struct gx25t_request request,
			       u8 garbage)
{
	bool struck = true;
	unsigned int n;

	for (n = 1; struck; n++) {
		KUNIT_ASSERT_LT(t->test, n, GX25_SWEEP_MAX_N);
		gx25t_note(t, "%s, status read %u is %#04x",
			   gx25t_action_name(request.action), n, garbage);
		gx25t_inject(t, .garble_status = n, .garble_value = garbage);
		KUNIT_ASSERT_LT(t->test, gx25t_submit(t->mtd, request, NULL), 0);
		struck = gx25t_end_faults(t);
	}
	gx25_sweep_assert_struck(t->test, n);
}

/* The chip ignores such a request without a word, so one status byte must not decide. */
static void gx25_sweep_garbage_hides_no_lock(struct kunit *test)
{
	static const struct gx25t_request requests[] = {
		{ .action = GX25T_WRITE, .addr = SZ_4K, .len = 1 },
		{ .action = GX25T_ERASE, .addr = 0, .len = SZ_64K },
	};
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i, j;

	gx25t_needs_managed_io(test);
	gx25t_fill(t, GX25T_ARRAY, 0, GX25T_PAGE);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, gx25t_small_lock(t)), 0);
	for (i = 0; i < ARRAY_SIZE(gx25_sweep_garbage); i++)
		for (j = 0; j < ARRAY_SIZE(requests); j++)
			gx25_sweep_refusal(t, requests[j], gx25_sweep_garbage[i]);
}

/* 00h from a chip that is still busy looks like the end of its work. */
static void gx25_sweep_garbage_ends_no_wait(struct kunit *test)
{
	struct spi_nor_emu_faults fault = { .garble_opcode = 0x05 };
	struct gx25t *t = test->priv;

	t->config.busy_percent = gx25t_is_giantec(test) ? 5 : 1;
	/* The next command finds it out, and the chip ignores that one. */
	t->tolerated = GX25T_HARMLESS | GX25T_V(NOT_READY);
	gx25_sweep_no_false_success(test, false, &fault, &fault.garble_status);
}

static struct kunit_case gx25_sweep_cases[] = {
	KUNIT_CASE_PARAM(gx25_sweep_transfer_is_lost, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_sweep_transfer_fails_after_delivery, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_sweep_chip_vanishes, gx25t_families),
	KUNIT_CASE_PARAM(gx25_sweep_power_is_cut, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_sweep_status_is_garbled, gx25t_families),
	KUNIT_CASE_PARAM(gx25_sweep_probe_transfer_fails, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_sweep_probe_status_is_garbled, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_sweep_sr2_is_always_garbled, gx25t_families),
	KUNIT_CASE_PARAM(gx25_sweep_suspend_and_resume, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_sweep_garbage_hides_no_lock, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_sweep_garbage_ends_no_wait, gx25t_readings),
	{}
};

GX25T_SUITE(sweep, gx25_sweep_cases);
