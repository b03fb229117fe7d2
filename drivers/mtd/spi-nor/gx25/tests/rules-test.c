// SPDX-License-Identifier: GPL-2.0
/* Chosen sequences for each rule of the lock. rules.c also judges each of their steps. */

#include "../params.h"
#include "rules.h"

static void gx25_rules_succeed(struct gx25t_run *run, const struct gx25t_step *step)
{
	int ret = gx25t_take_step(run, step);

	gx25t_end_if_broken(run, ret ? "the step should have succeeded" : NULL);
}

#define gx25_rules_do(run, what, ...) \
	gx25_rules_succeed(run, &(struct gx25t_step){ .kind = GX25T_STEP_##what, __VA_ARGS__ })

static struct gx25t_run *gx25_rules_new_chip(struct gx25t_run *run)
{
	gx25t_chip(run->t->test);
	gx25t_begin_run(run);

	return run;
}

static struct gx25t_run *gx25_rules_begin(struct kunit *test)
{
	return gx25_rules_new_chip(gx25t_alloc_run(test));
}

static struct spi_nor_emu_range gx25_rules_all(struct gx25t *t)
{
	return gx25t_range(0, t->size);
}

static void gx25_rules_relock_in_order(struct gx25t_run *run, bool top, const u8 *unlocks,
				       const u8 *locks)
{
	struct gx25t *t = run->t;
	/* Two environments at the inner end of the lock, and a range that overlaps one. */
	const struct spi_nor_emu_range ranges[] = {
		gx25t_blocks(t, top, 7, 8),
		gx25t_blocks(t, top, 6, 7),
		gx25t_blocks(t, top, 1, 7),
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ranges); i++)
		gx25_rules_do(run, UNLOCK, ranges[unlocks[i]]);
	for (i = 0; i < ARRAY_SIZE(ranges); i++)
		gx25t_try(run, LOCK, ranges[locks[i]]);
	gx25t_assert_range(t, gx25t_blocks(t, top, 0, 8));
}

static void gx25_rules_relock_in_any_order(struct kunit *test)
{
	static const u8 orders[][3] = {
		{ 0, 1, 2 }, { 0, 2, 1 }, { 1, 0, 2 }, { 1, 2, 0 }, { 2, 0, 1 }, { 2, 1, 0 },
	};
	struct gx25t_run *run = gx25_rules_begin(test);
	struct gx25t *t = run->t;
	unsigned int top, i, j;

	for (top = 0; top <= 1; top++) {
		gx25_rules_do(run, UNLOCK, gx25_rules_all(t));
		gx25_rules_do(run, POWER_CYCLE);
		gx25_rules_do(run, LOCK, gx25t_blocks(t, top, 0, 8));
		for (i = 0; i < ARRAY_SIZE(orders); i++)
			for (j = 0; j < ARRAY_SIZE(orders); j++)
				gx25_rules_relock_in_order(run, top, orders[i], orders[j]);

		gx25_rules_do(run, POWER_CYCLE);
		gx25t_assert_range(t, gx25t_blocks(t, top, 0, 8));
	}
}

/* fw_setenv opens and closes one environment, while a script has the other open. */
static void gx25_rules_relock_nested(struct kunit *test)
{
	struct gx25t_run *run = gx25t_alloc_run(test);
	unsigned int top, inner_first;
	struct gx25t *t = run->t;

	for (top = 0; top <= 1; top++) {
		for (inner_first = 0; inner_first <= 1; inner_first++) {
			struct spi_nor_emu_range script, setenv;

			gx25_rules_new_chip(run);
			script = gx25t_blocks(t, top, 6 + inner_first, 7 + inner_first);
			setenv = gx25t_blocks(t, top, 7 - inner_first, 8 - inner_first);
			gx25_rules_do(run, LOCK, gx25t_blocks(t, top, 0, 8));
			gx25_rules_do(run, UNLOCK, script);
			gx25_rules_do(run, UNLOCK, setenv);
			gx25t_try(run, LOCK, setenv);
			gx25_rules_do(run, LOCK, script);
			gx25t_assert_range(t, gx25t_blocks(t, top, 0, 8));
		}
	}
}

/* The relock cannot succeed, for no chip locks five blocks. The boot loader must not stay open. */
static void gx25_rules_relock_across_the_end_of_the_lock(struct kunit *test)
{
	struct gx25t_run *run = gx25_rules_begin(test);
	struct spi_nor_emu_range across = gx25t_blocks(run->t, false, 3, 5);

	gx25_rules_do(run, LOCK, gx25t_boot_range(run->t));
	gx25_rules_do(run, UNLOCK, across);
	KUNIT_EXPECT_EQ(test, gx25t_try(run, LOCK, across), -EINVAL);
	gx25t_assert_range(run->t, gx25t_boot_range(run->t));
}

static void gx25_rules_hole(struct gx25t_run *run, struct spi_nor_emu_range lock,
			    struct spi_nor_emu_range hole, struct spi_nor_emu_range kept)
{
	struct gx25t *t = run->t;

	gx25_rules_do(run, LOCK, lock);
	gx25_rules_do(run, UNLOCK, hole);
	gx25t_assert_range(t, kept);
	gx25t_exercise(t, hole.start);
	gx25_rules_do(run, LOCK, hole);
	gx25t_assert_range(t, lock);
}

static void gx25_rules_hole_opens_the_far_side(struct kunit *test)
{
	struct gx25t_run *run = gx25t_alloc_run(test);
	struct gx25t *t = run->t;
	unsigned int top;

	for (top = 0; top <= 1; top++) {
		gx25_rules_new_chip(run);
		gx25_rules_hole(run, gx25t_blocks(t, top, 0, 4),
				gx25t_blocks(t, top, 2, 3),
				gx25t_blocks(t, top, 0, 2));
	}

	/* The top side opens, even though it is the larger. */
	gx25_rules_new_chip(run);
	gx25_rules_hole(run, gx25_rules_all(t), gx25t_blocks(t, false, 2, 3),
			gx25t_blocks(t, false, 0, 2));
}

/* A boot loader, two slots and data, of which the first three are locked together. */
static void gx25_rules_both_slots_can_be_updated(struct kunit *test)
{
	struct gx25t_run *run = gx25_rules_begin(test);
	u32 unit = run->t->size / 16;

	gx25_rules_hole(run, gx25t_range(0, 8 * unit), gx25t_range(2 * unit, 5 * unit),
			gx25t_range(0, 2 * unit));
	gx25_rules_hole(run, gx25t_range(0, 8 * unit), gx25t_range(5 * unit, 8 * unit),
			gx25t_range(0, 4 * unit));
}

/* libubootenv unlocks, writes and locks one sector at a time, and ignores two of the results. */
static void gx25_rules_environment_of_two_sectors(struct kunit *test)
{
	struct gx25t_run *run = gx25_rules_begin(test);
	struct gx25t *t = run->t;
	struct spi_nor_emu_range lock = gx25t_blocks(t, true, 0, 8);
	u32 addr;

	gx25_rules_do(run, LOCK, lock);
	for (addr = lock.start; addr < lock.start + SZ_128K; addr += SZ_64K) {
		gx25_rules_do(run, UNLOCK, gx25t_range(addr, addr + SZ_64K));
		gx25t_exercise(t, addr);
		gx25_rules_do(run, LOCK, gx25t_range(addr, addr + SZ_64K));
	}
	gx25t_assert_range(t, lock);
}

static void gx25_rules_assert_lasts(struct gx25t_run *run, struct spi_nor_emu_range range)
{
	gx25_rules_do(run, POWER_CYCLE);
	gx25t_assert_range(run->t, range);
	if (!gx25t_no_wp(run->t))
		KUNIT_ASSERT_TRUE(run->t->test, gx25t_state(run->t).sr[0] & GX25T_SR1_SRP0);
}

static void gx25_rules_lock_stores_a_loaders_volatile_lock(struct kunit *test)
{
	struct gx25t_run *run = gx25t_alloc_run(test);
	struct spi_nor_emu_range boot = gx25t_boot_range(gx25t_chip(test));
	unsigned int srp;

	for (srp = GX25T_LOADER_PLAIN; srp <= GX25T_LOADER_SRP0; srp++) {
		gx25_rules_new_chip(run);
		gx25_rules_do(run, LOADER, boot, srp);
		gx25_rules_do(run, LOCK, boot);
		gx25_rules_assert_lasts(run, boot);
	}
}

static void gx25_rules_lock_stores_the_last_boots_volatile_lock(struct kunit *test)
{
	struct gx25t_run *run = gx25_rules_begin(test);
	struct spi_nor_emu_range boot = gx25t_boot_range(run->t);

	gx25_rules_do(run, VOLATILE_LOCK, .value = 1);
	gx25_rules_do(run, LOCK, boot);
	gx25_rules_do(run, WARM_RESET);
	gx25_rules_do(run, LOCK, boot);
	gx25_rules_assert_lasts(run, boot);
}

static void gx25_rules_lock_repeated_after_a_power_cut(struct kunit *test)
{
	struct gx25t_fault cut = { GX25T_FAULT_CUT, .at = 1 };
	struct gx25t_run *run = gx25t_alloc_run(test);
	struct gx25t *t = gx25t_chip(test);
	struct spi_nor_emu_range boot = gx25t_boot_range(t);

	gx25t_needs_wp_pin(test);
	do {
		gx25t_note(t, "cut at command %u", cut.at);
		gx25_rules_new_chip(run);
		gx25t_try(run, LOCK, boot, .fault = cut);
		gx25_rules_do(run, LOCK, boot);
		gx25_rules_assert_lasts(run, boot);
		gx25_rules_do(run, WP, .value = 1);
		KUNIT_ASSERT_EQ(test, gx25t_try(run, UNLOCK, boot), -EPERM);
		cut.at++;
	} while (run->history[1].struck);

	KUNIT_EXPECT_GT(test, cut.at, 3);
}

static void gx25_rules_locking_at_every_boot_stores_once(struct kunit *test)
{
	static const enum gx25t_step_kind boots[] = {
		GX25T_STEP_POWER_CYCLE, GX25T_STEP_WARM_RESET, GX25T_STEP_REBIND,
	};
	struct gx25t_run *run = gx25_rules_begin(test);
	struct gx25t *t = run->t;
	unsigned int i;
	u32 stores;

	if (gx25t_is_reset_at_unbind(t))
		kunit_skip(test, "the stored bits of this part cannot be read");

	gx25_rules_do(run, LOCK, gx25t_boot_range(t));
	stores = t->stats->nv_status_writes;

	/* The second time with WP# low, which must not fail a lock that is there already. */
	for (i = 0; i < 2 * ARRAY_SIZE(boots); i++) {
		gx25_rules_do(run, WP, .value = i >= ARRAY_SIZE(boots));
		gx25t_take_step(run, &(struct gx25t_step){ boots[i % ARRAY_SIZE(boots)] });
		gx25_rules_do(run, LOCK, gx25t_boot_range(t));
		gx25_rules_do(run, LOCK, gx25t_range(0, SZ_64K));
		KUNIT_ASSERT_EQ_MSG(test, t->stats->nv_status_writes, stores, "boot %u", i);
	}
}

/* Without a reset, the first write of a store is what brings the stored SR1 in force. */
static void gx25_rules_blind_store_that_reloads(struct kunit *test)
{
	struct gx25t_run *run = gx25t_alloc_run(test);

	gx25t_config(test)->variants = SPI_NOR_EMU_STORE_RELOADS;
	gx25_rules_new_chip(run);
	gx25_rules_do(run, LOADER, gx25t_boot_range(run->t), GX25T_LOADER_PLAIN);
	gx25_rules_do(run, LOCK, gx25t_boot_range(run->t));
}

/* On these quad boards WP# may idle low, so storing the loader's SRP0 would shut them out. */
static void gx25_rules_blind_store_guesses_no_srp0(struct kunit *test)
{
	struct gx25t_run *run = gx25_rules_begin(test);
	struct spi_nor_emu_range boot = gx25t_boot_range(run->t);

	gx25_rules_do(run, LOADER, boot, GX25T_LOADER_SRP0);
	gx25_rules_do(run, VOLATILE_LOCK, .value = 1);
	gx25_rules_do(run, UNLOCK, boot);
	gx25_rules_do(run, VOLATILE_LOCK, .value = 0);
	gx25_rules_do(run, WP, .value = 1);
	gx25_rules_do(run, LOCK, boot);
	gx25_rules_do(run, UNLOCK, boot);
}

/* Each stored write brings the stored SRP0 back in force. */
static void gx25_rules_unlock_when_a_store_reloads(struct kunit *test)
{
	struct gx25t_run *run = gx25t_alloc_run(test);
	struct gx25t *t = run->t;
	u32 large;

	gx25t_config(test)->variants = SPI_NOR_EMU_STORE_RELOADS;
	gx25_rules_new_chip(run);
	gx25_rules_do(run, LOCK, gx25t_boot_range(t));
	gx25_rules_do(run, POWER_CYCLE);
	gx25_rules_do(run, UNLOCK, gx25t_boot_range(t));

	large = gx25t_large_lock(t);
	gx25_rules_do(run, LOCK, gx25t_range(0, large));
	gx25_rules_do(run, POWER_CYCLE);
	gx25_rules_do(run, LOCK, gx25t_range(large, t->size));
	gx25_rules_do(run, UNLOCK, gx25t_range(0, large));
	gx25_rules_do(run, POWER_CYCLE);
	gx25t_assert_protected(t, large, t->size);
}

static void gx25_rules_dip_before_a_freeze(struct kunit *test)
{
	const struct gx25t_fault dip = { GX25T_FAULT_DIP_HIGH, .at = 1, .len = 1 };
	struct gx25t_run *run = gx25_rules_begin(test);

	gx25_rules_do(run, VOLATILE_LOCK, .value = 1);
	gx25_rules_do(run, LOCK, gx25t_boot_range(run->t));
	gx25t_try(run, FREEZE, .fault = dip);
	gx25_rules_do(run, FREEZE);
	gx25t_assert_range(run->t, gx25t_boot_range(run->t));

	gx25_rules_do(run, DIP);
	KUNIT_EXPECT_TRUE(test, gx25t_state(run->t).held);
}

static void gx25_rules_frozen_takes_no_number_for_0(struct kunit *test)
{
	static const char *const numbers[] = { "0x1", "01", "0x1\n" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(numbers); i++) {
		struct gx25t *t = gx25t_bound_chip(test);
		int ret;

		t->tolerated = GX25T_V(STATUS_LOCKED);
		ret = gx25t_set_attr(t, "frozen", numbers[i]);
		KUNIT_EXPECT_EQ_MSG(test, ret, gx25t_state(t).held ? 0 : -EINVAL, "%s", numbers[i]);
	}
}

static void gx25_rules_reading_frozen_writes_nothing(struct kunit *test)
{
	struct gx25t_run *run = gx25_rules_begin(test);

	gx25_rules_do(run, READ_FROZEN);
	gx25_rules_do(run, FREEZE);
	gx25_rules_do(run, READ_FROZEN);
	gx25_rules_do(run, REBIND);
	gx25_rules_do(run, READ_FROZEN);
	gx25_rules_do(run, LOADER, gx25t_boot_range(run->t), GX25T_LOADER_SRP1);
	gx25_rules_do(run, READ_FROZEN);
}

/* Earlier firmware has left SRP0 over an empty range, and the owner has raised WP# to end that. */
static void gx25_rules_unlocking_all_clears_a_lone_srp0(struct kunit *test)
{
	struct gx25t_run *run = gx25t_alloc_run(test);
	struct gx25t *t = gx25t_chip(test);

	spi_nor_emu_set_status(t->emu, GX25T_SR1_SRP0 | BIT(6), 0);
	gx25t_begin_run(run);
	gx25t_assert_protected(t, 0, 0);
	gx25_rules_do(run, UNLOCK, gx25_rules_all(t));
	gx25_rules_do(run, POWER_CYCLE);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).sr[0] & GX25T_SR1_SRP0);

	gx25_rules_do(run, WP, .value = 1);
	gx25_rules_do(run, LOCK, gx25t_boot_range(t));
}

/* No partition would help here: the chip has one range, and it is at the other end. */
static void gx25_rules_refusal_names_the_other_end(struct kunit *test)
{
	struct gx25t_run *run = gx25_rules_begin(test);
	struct gx25t *t = run->t;
	struct spi_nor_emu_range top = gx25t_blocks(t, true, 0, 2);
	const char *log;

	gx25_rules_do(run, LOCK, top);
	gx25t_skip_log(t);
	KUNIT_ASSERT_EQ(test, gx25t_try(run, LOCK, gx25t_blocks(t, false, 0, 2)), -EINVAL);

	log = gx25t_read_log(t);
	gx25t_assert_says(t, log, "nlock");
	KUNIT_EXPECT_GT_MSG(test, gx25t_count_range(log, top), 0, "%s", log);
	gx25t_assert_silent_on(t, log, "MTD_PARTITIONED_MASTER");
}

/* With QE the pin guards nothing, so a line that names it has to say that. */
static void gx25_rules_no_promise_of_wp_on_a_quad_bus(struct kunit *test)
{
	struct gx25t_run *run = gx25_rules_begin(test);
	struct gx25t *t = run->t;
	const char *log;

	gx25t_skip_log(t);
	gx25_rules_do(run, LOCK, gx25t_boot_range(t));
	log = gx25t_read_log(t);
	KUNIT_EXPECT_TRUE_MSG(test, !strstr(log, "WP#") || strstr(log, "quad") || strstr(log, "QE"),
			      "%s", log);

	gx25_rules_do(run, WP, .value = 1);
	gx25_rules_do(run, UNLOCK, gx25t_boot_range(t));
}

static void gx25_rules_qe_is_stored_once(struct kunit *test)
{
	struct gx25t_run *run = gx25_rules_begin(test);
	struct gx25t *t = run->t;
	u32 stores = t->stats->nv_status_writes;

	gx25t_fill(t, GX25T_ARRAY, 0, SZ_1K);
	KUNIT_ASSERT_EQ(test, gx25t_state(t).nv_sr[1] & GX25T_SR2_QE, gx25t_qe(t, true));

	/* A dip that nobody notices, and then a loader that reads on four lines. */
	spi_nor_emu_power_cycle(t->emu);
	KUNIT_EXPECT_TRUE(test, gx25t_reads_back(t, 0, SZ_1K));
	gx25t_unbind(t);
	spi_nor_emu_power_cycle(t->emu);
	KUNIT_EXPECT_TRUE(test, gx25t_boot_rom_reads(t, 0x6b));

	gx25_rules_do(run, POWER_CYCLE);
	gx25_rules_do(run, REBIND);
	gx25_rules_do(run, SLEEP, .value = 1);
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, stores);
}

/* SRP0 with WP# low would keep DC set, and a boot ROM does not expect its dummy clocks. */
static void gx25_rules_lock_does_not_trap_dc(struct kunit *test)
{
	struct spi_nor_emu_config *config = gx25t_config(test);
	struct gx25t *t;

	config->part = "gd25q64e";
	config->tx_width = 2;
	config->rx_width = 2;
	config->speed_hz = 133000000;
	gx25_dc = true;
	t = gx25t_chip(test);
	t->tolerated = GX25T_HARMLESS | GX25T_V(STATUS_LOCKED);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_1K);
	gx25t_hold_wp_low(t, true);
	gx25t_bind(t);

	KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25t_boot_range(t)), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_reads_back(t, 0, SZ_1K));
	gx25t_unbind(t);
	KUNIT_EXPECT_TRUE(test, gx25t_boot_rom_reads(t, 0xbb));
	gx25t_assert_range(t, gx25t_boot_range(t));
}

static const struct gx25t_row gx25_rules_large_rows[] = {
	{ .part = "gt25q16b", .widths = 1 },
	{ .part = "gd25q64e", .widths = 1 },
	{ .part = "gd25q256d", .widths = 4 },
};

static GX25T_PARAMS(gx25_rules_large);

/* Parts that get no reset, and so never show their stored bits. */
static const struct gx25t_row gx25_rules_blind_rows[] = {
	{ .part = "gd25lb256e", .widths = 4 },
	{ .part = "gd25b512me", .widths = 4 },
};

static GX25T_PARAMS(gx25_rules_blind);

static struct kunit_case gx25_rules_cases[] = {
	KUNIT_CASE_PARAM(gx25_rules_relock_in_any_order, gx25t_families),
	KUNIT_CASE_PARAM(gx25_rules_relock_nested, gx25t_families),
	KUNIT_CASE_PARAM(gx25_rules_relock_across_the_end_of_the_lock, gx25t_families),
	KUNIT_CASE_PARAM(gx25_rules_hole_opens_the_far_side, gx25t_lockable_families),
	KUNIT_CASE_PARAM(gx25_rules_both_slots_can_be_updated, gx25_rules_large),
	KUNIT_CASE_PARAM(gx25_rules_environment_of_two_sectors, gx25t_families),
	KUNIT_CASE_PARAM(gx25_rules_lock_stores_a_loaders_volatile_lock, gx25t_lockable_families),
	KUNIT_CASE_PARAM(gx25_rules_lock_stores_the_last_boots_volatile_lock,
			 gx25t_lockable_families),
	KUNIT_CASE_PARAM(gx25_rules_lock_repeated_after_a_power_cut, gx25t_families),
	KUNIT_CASE_PARAM(gx25_rules_locking_at_every_boot_stores_once, gx25t_lockable_families),
	KUNIT_CASE_PARAM(gx25_rules_blind_store_that_reloads, gx25_rules_blind),
	KUNIT_CASE_PARAM(gx25_rules_blind_store_guesses_no_srp0, gx25_rules_blind),
	KUNIT_CASE_PARAM(gx25_rules_unlock_when_a_store_reloads, gx25t_lockable_families),
	KUNIT_CASE_PARAM(gx25_rules_dip_before_a_freeze, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_rules_frozen_takes_no_number_for_0, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_rules_reading_frozen_writes_nothing, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_rules_unlocking_all_clears_a_lone_srp0, gx25t_families),
	KUNIT_CASE_PARAM(gx25_rules_refusal_names_the_other_end, gx25t_families),
	KUNIT_CASE_PARAM(gx25_rules_no_promise_of_wp_on_a_quad_bus, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_rules_qe_is_stored_once, gx25t_quad_readings),
	KUNIT_CASE(gx25_rules_lock_does_not_trap_dc),
	{}
};

GX25T_SUITE(rules, gx25_rules_cases);
