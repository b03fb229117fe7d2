// SPDX-License-Identifier: GPL-2.0
/*
 * SRP1 and SRP0, both stored, hold the status for ever on some order codes. No
 * reading of the datasheets and no fault may lead there. The emulator also
 * counts a write that could do so if power failed during it.
 */

#include <linux/prandom.h>

#include "locks.h"

#define GX25_PERMANENT_MAX_N	1000
#define GX25_PERMANENT_WALKS	150
#define GX25_PERMANENT_STEPS	8

enum gx25_permanent_step {
	GX25_PERMANENT_FREEZE,
	GX25_PERMANENT_LOCK,
	GX25_PERMANENT_OTP_LOCK,
	GX25_PERMANENT_RESUME,
	GX25_PERMANENT_PROBE,
	GX25_PERMANENT_UNLOCK,
	GX25_PERMANENT_VOLATILE_ON,
	GX25_PERMANENT_VOLATILE_OFF,
	GX25_PERMANENT_ASK,
	GX25_PERMANENT_WRITE,
	GX25_PERMANENT_NR_STEPS
};

enum gx25_permanent_fault {
	GX25_PERMANENT_FAILED,
	GX25_PERMANENT_FAILED_LATE,
	GX25_PERMANENT_MISSED,
	GX25_PERMANENT_READS_00,
	GX25_PERMANENT_READS_7C,
	GX25_PERMANENT_READS_C1,
	GX25_PERMANENT_DIP,
	GX25_PERMANENT_TORN_WRITE,
	GX25_PERMANENT_NR_FAULTS
};

/* What earlier software has left. The lower quarter is locked in each. */
enum gx25_permanent_start {
	GX25_PERMANENT_SRP0_STORED,
	GX25_PERMANENT_SRP0_HIDDEN,
	GX25_PERMANENT_SRP1_STORED,
	GX25_PERMANENT_SRP1_HIDDEN,
	GX25_PERMANENT_SRP1_OVER_SRP0,
	GX25_PERMANENT_NR_STARTS
};

/* The readings that bear on SRP1 and on what a stored write takes with it. */
static const u32 gx25_permanent_readings[] = {
	SPI_NOR_EMU_WEL_KEPT | SPI_NOR_EMU_STORE_TAKES_ALL,
	SPI_NOR_EMU_RESET_DROPS_SRP1 | SPI_NOR_EMU_QE_NONVOLATILE,
	SPI_NOR_EMU_NO_LOCK_DOWN | SPI_NOR_EMU_STORE_TAKES_ALL | SPI_NOR_EMU_QE_NONVOLATILE,
	SPI_NOR_EMU_NO_LOCK_DOWN | SPI_NOR_EMU_STORE_RELOADS,
	SPI_NOR_EMU_SRP1_NONVOLATILE | SPI_NOR_EMU_RESET_ENDS_HOLD,
	SPI_NOR_EMU_NO_SRP1,
};

/**
 * struct gx25_permanent_miss - a command that the chip misses, unnoticed
 * @countdown: which, counted from 1
 * @active: it is on the bus now
 */
static struct gx25_permanent_miss {
	u32 countdown;
	bool active;
} gx25_permanent_miss;

static int gx25_permanent_miss_hook(struct spi_nor_emu *emu,
				    const struct spi_nor_emu_command *command, void *context)
{
	struct gx25_permanent_miss *miss = context;
	struct spi_nor_emu_faults faults = {};

	if (miss->active) {
		miss->active = false;
		spi_nor_emu_set_faults(emu, NULL);
	} else if (!command->done && miss->countdown && !--miss->countdown) {
		miss->active = true;
		faults.vanished = true;
		spi_nor_emu_set_faults(emu, &faults);
	}

	return 0;
}

static void gx25_permanent_inject(struct gx25t *t, enum gx25_permanent_fault fault, u32 n)
{
	switch (fault) {
	case GX25_PERMANENT_FAILED:
		gx25t_inject(t, .fail_transfer = n);
		break;
	case GX25_PERMANENT_FAILED_LATE:
		gx25t_inject(t, .fail_transfer = n, .fail_delivered = true);
		break;
	case GX25_PERMANENT_MISSED:
		gx25_permanent_miss = (struct gx25_permanent_miss){ .countdown = n };
		spi_nor_emu_set_hook(t->emu, gx25_permanent_miss_hook, &gx25_permanent_miss);
		break;
	case GX25_PERMANENT_READS_00:
		gx25t_inject(t, .garble_status = n, .garble_value = 0x00);
		break;
	case GX25_PERMANENT_READS_7C:
		gx25t_inject(t, .garble_status = n, .garble_value = 0x7c);
		break;
	case GX25_PERMANENT_READS_C1:
		gx25t_inject(t, .garble_status = n, .garble_value = 0xc1);
		break;
	case GX25_PERMANENT_DIP:
		gx25t_inject(t, .cut_at_command = n, .dip = true);
		break;
	default:
		gx25t_inject(t, .cut_in_op = n, .cut_percent = 50, .dip = true);
	}
}

/* Returns whether the fault has struck. */
static bool gx25_permanent_end_fault(struct gx25t *t)
{
	bool struck = gx25t_end_faults(t) && !gx25_permanent_miss.countdown;

	spi_nor_emu_set_hook(t->emu, NULL, NULL);
	gx25_permanent_miss.countdown = 0;

	return struck;
}

static struct gx25t *gx25_permanent_chip(struct kunit *test, u32 variants)
{
	struct gx25t *t;

	gx25t_config(test)->variants = variants | SPI_NOR_EMU_SRP_PERMANENT;
	t = gx25t_chip(test);
	t->tolerated = GX25T_ANY_VIOLATION & ~GX25T_V(PERMANENT_LOCK);

	return t;
}

static void gx25_permanent_boot(struct gx25t *t, enum gx25_permanent_start start)
{
	u8 srp1 = t->part->family->srp1;
	struct spi_nor_emu_state state;

	gx25t_unbind(t);
	spi_nor_emu_set_status(t->emu, 0, 0);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_protect(t, 0, t->size / 4);

	state = gx25t_state(t);
	switch (start) {
	case GX25_PERMANENT_SRP0_STORED:
		state.sr[0] |= GX25T_SR1_SRP0;
		fallthrough;
	case GX25_PERMANENT_SRP0_HIDDEN:
		state.nv_sr[0] |= GX25T_SR1_SRP0;
		break;
	case GX25_PERMANENT_SRP1_STORED:
		state.sr[1] |= srp1;
		fallthrough;
	case GX25_PERMANENT_SRP1_HIDDEN:
		state.nv_sr[1] |= srp1;
		break;
	default:
		state.nv_sr[0] |= GX25T_SR1_SRP0;
		state.sr[1] |= srp1;
	}
	gx25t_set_state(t, &state);
	gx25t_bind(t);
}

static int gx25_permanent_do(struct gx25t *t, enum gx25_permanent_step step)
{
	char text[8];

	/* A fault may fail the probe, or hide the SFDP and leave the chip to the core. */
	if (!t->mtd || step == GX25_PERMANENT_PROBE) {
		gx25t_unbind(t);
		if (!gx25t_try_bind(t) || gx25t_get_attr(t, "family", text, sizeof(text)) < 0) {
			gx25t_unbind(t);
			return -ENODEV;
		}
	}

	switch (step) {
	case GX25_PERMANENT_FREEZE:
		return gx25t_set_attr(t, "frozen", "1");
	case GX25_PERMANENT_LOCK:
		return mtd_lock(t->mtd, 0, t->size / 2);
	case GX25_PERMANENT_OTP_LOCK:
		return mtd_lock_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t));
	case GX25_PERMANENT_RESUME:
		gx25t_sleep_without_power(t);
		return 0;
	case GX25_PERMANENT_UNLOCK:
		return mtd_unlock(t->mtd, 0, t->size);
	case GX25_PERMANENT_VOLATILE_ON:
		return gx25t_set_attr(t, "volatile_lock", "1");
	case GX25_PERMANENT_VOLATILE_OFF:
		return gx25t_set_attr(t, "volatile_lock", "0");
	case GX25_PERMANENT_ASK:
		return gx25t_get_attr(t, "frozen", text, sizeof(text));
	case GX25_PERMANENT_WRITE:
		return gx25t_write(t->mtd, t->size - 1, 1);
	default:
		return 0;
	}
}

static int gx25_permanent_step(struct gx25t *t, enum gx25_permanent_step step)
{
	int ret = gx25_permanent_do(t, step);

	gx25t_check_violations(t, 0);
	KUNIT_ASSERT_FALSE(t->test, gx25t_state(t).srp_both_stored);

	return ret;
}

/* Freezing stores no more than it must, and succeeds only if the chip is held. */
static void gx25_permanent_freeze(struct gx25t *t, enum gx25_permanent_fault fault)
{
	u32 stored = t->stats->nv_status_writes;
	int ret = gx25_permanent_step(t, GX25_PERMANENT_FREEZE);

	if (!gx25t_freeze_stores(t))
		KUNIT_ASSERT_EQ(t->test, t->stats->nv_status_writes, stored);
	gx25t_assert_protected(t, 0, t->size / 4);

	/* No driver can notice a dip during its last command. */
	if (!ret && fault != GX25_PERMANENT_DIP)
		KUNIT_ASSERT_TRUE(t->test, gx25t_state(t).held);
}

/* Each fault at each command of @step, and then the requests that store bits. */
static void gx25_permanent_sweep(struct gx25t *t, enum gx25_permanent_start start,
				 bool frozen, enum gx25_permanent_step step)
{
	unsigned int fault, n, runs = 0;

	if (IS_ENABLED(CONFIG_KASAN))
		kunit_skip(t->test, "thousands of probes take too long under KASAN");

	for (fault = 0; fault < GX25_PERMANENT_NR_FAULTS; fault++) {
		bool struck = true;

		for (n = 1; struck; n++, runs += struck) {
			KUNIT_ASSERT_LT(t->test, n, GX25_PERMANENT_MAX_N);
			gx25t_note(t, "variants %#x, start %u, frozen %d, step %u, fault %u at %u",
				   t->config.variants, start, frozen, step, fault, n);
			gx25_permanent_boot(t, start);
			if (frozen)
				gx25_permanent_step(t, GX25_PERMANENT_FREEZE);

			gx25_permanent_inject(t, fault, n);
			if (step == GX25_PERMANENT_FREEZE)
				gx25_permanent_freeze(t, fault);
			else
				gx25_permanent_step(t, step);
			struck = gx25_permanent_end_fault(t);

			gx25_permanent_step(t, GX25_PERMANENT_LOCK);
			gx25_permanent_step(t, GX25_PERMANENT_OTP_LOCK);
		}
	}
	KUNIT_ASSERT_GT_MSG(t->test, runs, 0, "no fault ever struck");
}

static void gx25_permanent_fault_in_a_freeze(struct kunit *test)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(gx25_permanent_readings); i++)
		gx25_permanent_sweep(gx25_permanent_chip(test, gx25_permanent_readings[i]),
				     GX25_PERMANENT_SRP0_STORED, false, GX25_PERMANENT_FREEZE);
}

/* A dip ends the hold in mid-request, after the driver has read SRP1 as set. */
static void gx25_permanent_fault_after_a_freeze(struct kunit *test)
{
	struct gx25t *t = gx25_permanent_chip(test, SPI_NOR_EMU_STORE_TAKES_ALL |
						    SPI_NOR_EMU_RESET_DROPS_SRP1 |
						    SPI_NOR_EMU_QE_NONVOLATILE);
	unsigned int step;

	gx25t_needs_datasheet(test, "it cannot be frozen");
	for (step = GX25_PERMANENT_LOCK; step <= GX25_PERMANENT_PROBE; step++)
		gx25_permanent_sweep(t, GX25_PERMANENT_SRP0_STORED, true, step);
}

/* SRP1 may be stored where it holds nothing, or where the status does not show it. */
static void gx25_permanent_fault_over_a_stored_srp1(struct kunit *test)
{
	struct gx25t *t = gx25_permanent_chip(test, SPI_NOR_EMU_NO_LOCK_DOWN |
						    SPI_NOR_EMU_STORE_TAKES_ALL);

	gx25_permanent_sweep(t, GX25_PERMANENT_SRP1_OVER_SRP0, false, GX25_PERMANENT_LOCK);
	gx25_permanent_sweep(t, GX25_PERMANENT_SRP1_STORED, false, GX25_PERMANENT_LOCK);
	gx25_permanent_sweep(t, GX25_PERMANENT_SRP1_HIDDEN, false, GX25_PERMANENT_LOCK);
}

/* With WEL left set, a missed 50h would turn a volatile write into a stored one. */
static void gx25_permanent_freeze_with_wel_set(struct kunit *test)
{
	struct gx25t *t = gx25_permanent_chip(test, 0);
	bool struck = true;
	unsigned int n;

	for (n = 1; struck; n++) {
		struct spi_nor_emu_state state;

		gx25t_note(t, "command %u is missed", n);
		gx25_permanent_boot(t, GX25_PERMANENT_SRP0_STORED);
		state = gx25t_state(t);
		state.wel = true;
		gx25t_set_state(t, &state);

		gx25_permanent_inject(t, GX25_PERMANENT_MISSED, n);
		gx25_permanent_freeze(t, GX25_PERMANENT_MISSED);
		struck = gx25_permanent_end_fault(t);
	}
	KUNIT_ASSERT_GT(test, n, 2);
}

static int gx25_permanent_repeat_hook(struct spi_nor_emu *emu,
				      const struct spi_nor_emu_command *command, void *faults)
{
	spi_nor_emu_set_faults(emu, faults);

	return 0;
}

/* The OTP lock is a stored write of SR2, which keeps a bit that may enable ECC. */
static void gx25_permanent_otp_lock_misreads_srp1(struct kunit *test)
{
	static struct spi_nor_emu_faults faults = {
		.garble_status = 1, .garble_opcode = 0x35, .garble_value = BIT(6),
	};
	struct gx25t *t = gx25_permanent_chip(test, SPI_NOR_EMU_NO_SRP1);

	gx25_permanent_boot(t, GX25_PERMANENT_SRP0_STORED);
	spi_nor_emu_set_hook(t->emu, gx25_permanent_repeat_hook, &faults);
	KUNIT_EXPECT_EQ(test, gx25_permanent_step(t, GX25_PERMANENT_OTP_LOCK), -EPERM);
	gx25t_assert_says(t, gx25t_read_log(t), "SRP1 with SRP0");
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, 0);
}

/* Any mix of readings, any start, any order of requests, and a fault in half of them. */
static void gx25_permanent_random_sequences(struct kunit *test)
{
	struct rnd_state random;
	unsigned int walk, i;

	prandom_seed_state(&random, gx25t_seed());
	for (walk = 0; walk < GX25_PERMANENT_WALKS; walk++) {
		u32 variants = prandom_u32_state(&random) & SPI_NOR_EMU_ALL_VARIANTS;
		u32 start = prandom_u32_state(&random) % GX25_PERMANENT_NR_STARTS;
		struct gx25t *t;

		/* Few walks would otherwise meet a chip that can be frozen. */
		if (walk % 4)
			variants &= ~(SPI_NOR_EMU_NO_SRP1 | SPI_NOR_EMU_SRP1_NONVOLATILE);
		t = gx25_permanent_chip(test, variants);
		gx25t_note(t, "seed %u, walk %u", gx25t_seed(), walk);
		gx25_permanent_boot(t, start);

		for (i = 0; i < GX25_PERMANENT_STEPS; i++) {
			u32 step = prandom_u32_state(&random) % GX25_PERMANENT_NR_STEPS;
			u32 fault = prandom_u32_state(&random) % (2 * GX25_PERMANENT_NR_FAULTS);
			u32 n = 1 + prandom_u32_state(&random) % 48;

			gx25t_note(t, "seed %u, walk %u, request %u: step %u, fault %u at %u",
				   gx25t_seed(), walk, i, step, fault, n);
			if (fault == GX25_PERMANENT_TORN_WRITE)
				n = 1 + n % 3;
			if (fault < GX25_PERMANENT_NR_FAULTS)
				gx25_permanent_inject(t, fault, n);
			gx25_permanent_step(t, step);
			gx25_permanent_end_fault(t);
		}
	}
}

static const struct gx25t_row gx25_permanent_gd25q256d_rows[] = {
	{ .part = "gd25q256d", .widths = 1 },
};

static GX25T_PARAMS(gx25_permanent_gd25q256d);

static struct kunit_case gx25_permanent_cases[] = {
	KUNIT_CASE_PARAM(gx25_permanent_fault_in_a_freeze, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_permanent_fault_after_a_freeze, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_permanent_fault_over_a_stored_srp1, gx25t_families),
	KUNIT_CASE_PARAM(gx25_permanent_freeze_with_wel_set, gx25t_families),
	KUNIT_CASE_PARAM(gx25_permanent_otp_lock_misreads_srp1, gx25_permanent_gd25q256d),
	KUNIT_CASE_PARAM(gx25_permanent_random_sequences, gx25t_freezable_families),
	{}
};

GX25T_SUITE(permanent, gx25_permanent_cases);
