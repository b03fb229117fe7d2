// SPDX-License-Identifier: GPL-2.0
/* Each kind of fault, for one command or several, at each command of a request. */

#include "rules.h"

/* Unless lock_rounds is above 1. It is prime, and the seed chooses where it starts. */
#define GX25_FAULTS_STRIDE	53

/* Takes the steps that lead up to the request, and returns that. */
typedef struct gx25t_step (*gx25_faults_scene_t)(struct gx25t_run *run);

static void gx25_faults_store_boot_lock(struct gx25t_run *run)
{
	const struct gx25t_setting *setting = run->t->ranges;

	while (!gx25t_same(setting->range, gx25t_boot_range(run->t)))
		setting++;
	spi_nor_emu_set_status(run->t->emu, setting->sr1 | GX25T_SR1_SRP0, setting->sr2);
	gx25t_begin_run(run);
}

/* The stored lock is not the one in force, so the status cannot show what to put back. */
static void gx25_faults_lift_boot_lock(struct gx25t_run *run)
{
	gx25_faults_store_boot_lock(run);
	gx25t_try(run, VOLATILE_LOCK, .value = 1);
	gx25t_try(run, UNLOCK, gx25t_boot_range(run->t));
}

static struct gx25t_step gx25_faults_first_lock(struct gx25t_run *run)
{
	gx25t_begin_run(run);

	return (struct gx25t_step){ GX25T_STEP_LOCK, gx25t_boot_range(run->t) };
}

/* Where there is CMP, this changes both registers. */
static struct gx25t_step gx25_faults_larger_lock(struct gx25t_run *run)
{
	gx25_faults_store_boot_lock(run);

	return (struct gx25t_step){ GX25T_STEP_LOCK, { 0, gx25t_large_lock(run->t) } };
}

static struct gx25t_step gx25_faults_lock_over_a_lifted_one(struct gx25t_run *run)
{
	gx25_faults_lift_boot_lock(run);
	gx25t_try(run, VOLATILE_LOCK, .value = 0);

	return (struct gx25t_step){ GX25T_STEP_LOCK, gx25t_boot_range(run->t) };
}

static struct gx25t_step gx25_faults_lock_of_a_loaders_lock(struct gx25t_run *run)
{
	struct spi_nor_emu_range large = { 0, gx25t_large_lock(run->t) };

	gx25_faults_store_boot_lock(run);
	gx25t_try(run, LOADER, large);

	return (struct gx25t_step){ GX25T_STEP_LOCK, large };
}

static struct gx25t_step gx25_faults_volatile_relock(struct gx25t_run *run)
{
	gx25_faults_lift_boot_lock(run);

	return (struct gx25t_step){ GX25T_STEP_LOCK, gx25t_boot_range(run->t) };
}

static struct gx25t_step gx25_faults_unlock(struct gx25t_run *run)
{
	gx25_faults_store_boot_lock(run);

	return (struct gx25t_step){ GX25T_STEP_UNLOCK, gx25t_blocks(run->t, false, 2, 3) };
}

static struct gx25t_step gx25_faults_freeze(struct gx25t_run *run)
{
	gx25_faults_store_boot_lock(run);
	gx25t_try(run, VOLATILE_LOCK, .value = 1);
	gx25t_try(run, LOCK, { 0, gx25t_large_lock(run->t) });

	return (struct gx25t_step){ GX25T_STEP_FREEZE };
}

static struct gx25t_step gx25_faults_otp_lock(struct gx25t_run *run)
{
	gx25_faults_store_boot_lock(run);

	return (struct gx25t_step){ GX25T_STEP_OTP_LOCK };
}

static struct gx25t_step gx25_faults_otp_lock_under_a_loaders_lock(struct gx25t_run *run)
{
	gx25t_begin_run(run);
	gx25t_try(run, LOADER, gx25t_boot_range(run->t));

	return (struct gx25t_step){ GX25T_STEP_OTP_LOCK };
}

/* Returns how many commands the request sent. */
static u32 gx25_faults_try(struct gx25t_run *run, gx25_faults_scene_t scene,
			   struct gx25t_fault fault)
{
	struct kunit *test = run->t->test;
	struct gx25t_step step;
	unsigned int index;

	gx25t_chip(test);
	step = scene(run);
	step.fault = fault;
	index = run->nr_steps;
	gx25t_take_step(run, &step);

	/* The same again has to work, and no belief that the fault left may spoil it. */
	step.fault.kind = GX25T_NO_FAULT;
	KUNIT_ASSERT_EQ(test, gx25t_take_step(run, &step), 0);

	return run->history[index].commands;
}

static void gx25_faults_sweep(struct kunit *test, gx25_faults_scene_t scene)
{
	static const u32 lengths[] = { 1, 2, 3, 4, 6, 9, 40 };
	u32 stride = gx25t_lock_rounds() > 1 ? 1 : GX25_FAULTS_STRIDE;
	u32 commands, i, count = gx25t_seed() + test->param_index;
	struct gx25t_run *run = gx25t_alloc_run(test);
	struct gx25t_fault fault = {};

	if (!gx25t_time_is_simulated())
		stride *= GX25_FAULTS_STRIDE;

	commands = gx25_faults_try(run, scene, fault);
	KUNIT_ASSERT_GT(test, commands, 0);

	for (fault.kind = GX25T_FAULT_ERROR; fault.kind < GX25T_FAULT_CUT; fault.kind++) {
		for (i = 0; i < ARRAY_SIZE(lengths); i++) {
			fault.len = lengths[i];
			for (fault.at = 1; fault.at <= commands; fault.at++)
				if (count++ % stride == 0)
					gx25_faults_try(run, scene, fault);
		}
	}
}

static void gx25_faults_in_a_lock(struct kunit *test)
{
	gx25_faults_sweep(test, gx25_faults_first_lock);
	gx25_faults_sweep(test, gx25_faults_larger_lock);
	gx25_faults_sweep(test, gx25_faults_volatile_relock);
}

static void gx25_faults_in_a_lock_over_other_stored_bits(struct kunit *test)
{
	gx25_faults_sweep(test, gx25_faults_lock_over_a_lifted_one);
	gx25_faults_sweep(test, gx25_faults_lock_of_a_loaders_lock);
}

static void gx25_faults_in_an_unlock(struct kunit *test)
{
	gx25_faults_sweep(test, gx25_faults_unlock);
}

static void gx25_faults_in_a_freeze(struct kunit *test)
{
	gx25_faults_sweep(test, gx25_faults_freeze);
}

static void gx25_faults_in_an_otp_lock(struct kunit *test)
{
	gx25t_needs_otp(test);
	gx25_faults_sweep(test, gx25_faults_otp_lock);
	gx25_faults_sweep(test, gx25_faults_otp_lock_under_a_loaders_lock);
}

static void gx25_faults_at_every_command(struct kunit *test, gx25_faults_scene_t scene,
					 enum gx25t_fault_kind kind, u32 len)
{
	struct gx25t_run *run = gx25t_alloc_run(test);
	struct gx25t_fault fault = { kind, .at = 1, .len = len };

	while (gx25_faults_try(run, scene, fault) >= fault.at)
		fault.at++;
	KUNIT_EXPECT_GT(test, fault.at, 1);
}

static void gx25_faults_one_error_keeps_the_stored_lock(struct kunit *test)
{
	gx25_faults_at_every_command(test, gx25_faults_lock_over_a_lifted_one,
				     GX25T_FAULT_ERROR, 1);
}

/* Four commands are enough to read SR1 and SR2 twice. */
static void gx25_faults_stuck_miso_is_not_written_back(struct kunit *test)
{
	gx25_faults_at_every_command(test, gx25_faults_otp_lock, GX25T_FAULT_MISO_HIGH, 4);
	gx25_faults_at_every_command(test, gx25_faults_otp_lock, GX25T_FAULT_MISO_LOW, 4);
}

/* The dip loads the stored SRP0, which the freeze has just cleared. */
static void gx25_faults_no_dip_joins_srp0_and_srp1(struct kunit *test)
{
	gx25_faults_at_every_command(test, gx25_faults_freeze, GX25T_FAULT_DIP_HIGH, 1);
}

/* One part that writes its status a byte at a time, and one that takes two bytes. */
static const struct gx25t_row gx25_faults_pair_rows[] = {
	{ .part = "gd25q64e", .widths = 1 },
	{ .part = "gt25q16b", .widths = 1 },
};

static GX25T_PARAMS(gx25_faults_pair);

static struct kunit_case gx25_lock_faults_cases[] = {
	KUNIT_CASE_PARAM(gx25_faults_one_error_keeps_the_stored_lock, gx25_faults_pair),
	KUNIT_CASE_PARAM(gx25_faults_stuck_miso_is_not_written_back, gx25_faults_pair),
	KUNIT_CASE_PARAM(gx25_faults_no_dip_joins_srp0_and_srp1, gx25_faults_pair),
	KUNIT_CASE_PARAM(gx25_faults_in_a_lock, gx25t_lockable_families),
	KUNIT_CASE_PARAM(gx25_faults_in_a_lock_over_other_stored_bits, gx25t_lockable_families),
	KUNIT_CASE_PARAM(gx25_faults_in_an_unlock, gx25t_lockable_families),
	KUNIT_CASE_PARAM(gx25_faults_in_a_freeze, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_faults_in_an_otp_lock, gx25t_lockable_families),
	{}
};

GX25T_SUITE(lock_faults, gx25_lock_faults_cases);
