// SPDX-License-Identifier: GPL-2.0
/* Probe and resume, from every state that a boot loader or a crash can leave. */

#include "../params.h"
#include "fixture.h"

/* The operation that is left unfinished is in the block after the lock. */
#define GX25_STARTUP_OP_LEN	64

/**
 * struct gx25_startup_state - a state to start from
 * @name: for the log
 * @only: the part that has it, or NULL for all
 * @modes: its modes and flags
 * @quad: it needs QE
 * @sr3: volatile bits of SR3
 * @op: an operation that has not finished
 * @suspended: and is suspended
 */
struct gx25_startup_state {
	const char *name;
	const char *only;
	struct spi_nor_emu_state modes;
	bool quad;
	u8 sr3;
	enum spi_nor_emu_op op;
	bool suspended;
};

static const struct gx25_startup_state gx25_startup_states[] = {
	{ .name = "standby" },
	{ .name = "deep power-down", .modes = { .asleep = true } },
	{ .name = "write enabled", .modes = { .wel = true } },
	{ .name = "continuous BBh", .modes = { .continuous = 0xbb } },
	{ .name = "continuous EBh", .modes = { .continuous = 0xeb },
	  .quad = true },
	{ .name = "8-byte wrap", .modes = { .wrap = 8 }, .quad = true },
	{ .name = "continuous EBh with wrap",
	  .modes = { .continuous = 0xeb, .wrap = 64 }, .quad = true },
	{ .name = "erasing a sector", .op = SPI_NOR_EMU_OP_ERASE_4K },
	{ .name = "erasing a block", .op = SPI_NOR_EMU_OP_ERASE_64K },
	{ .name = "programming", .op = SPI_NOR_EMU_OP_PROGRAM },
	{ .name = "erase suspended", .op = SPI_NOR_EMU_OP_ERASE_64K,
	  .suspended = true },
	{ .name = "program suspended", .op = SPI_NOR_EMU_OP_PROGRAM,
	  .suspended = true },
	{ .name = "erase suspended, continuous EBh",
	  .modes = { .continuous = 0xeb }, .quad = true,
	  .op = SPI_NOR_EMU_OP_ERASE_4K, .suspended = true },

	{ .name = "QPI", .only = "gt25q16b", .modes = { .qpi = true },
	  .quad = true },
	{ .name = "QPI, asleep", .only = "gt25q16b",
	  .modes = { .qpi = true, .asleep = true }, .quad = true },
	{ .name = "QPI, continuous EBh", .only = "gt25q16b",
	  .modes = { .qpi = true, .continuous = 0xeb }, .quad = true },
	{ .name = "QPI, erasing", .only = "gt25q16b",
	  .modes = { .qpi = true }, .quad = true,
	  .op = SPI_NOR_EMU_OP_ERASE_64K },
	{ .name = "continuous BDh", .only = "gt25q16b",
	  .modes = { .continuous = 0xbd } },
	{ .name = "continuous EDh", .only = "gt25q16b",
	  .modes = { .continuous = 0xed }, .quad = true },

	{ .name = "DC", .only = "gd25q64e", .sr3 = SPI_NOR_EMU_SR3_DC },
	{ .name = "DC, continuous EBh", .only = "gd25q64e",
	  .modes = { .continuous = 0xeb }, .quad = true,
	  .sr3 = SPI_NOR_EMU_SR3_DC },

	{ .name = "PE", .only = "gd25q256d",
	  .modes = { .program_error = true } },
	{ .name = "EE", .only = "gd25q256d", .modes = { .erase_error = true } },
	{ .name = "4-byte mode", .only = "gd25q256d",
	  .modes = { .addr4 = true } },
	{ .name = "A24", .only = "gd25q256d", .modes = { .a24 = true } },
	{ .name = "4-byte mode, A24, asleep", .only = "gd25q256d",
	  .modes = { .addr4 = true, .a24 = true, .asleep = true } },
	{ .name = "4-byte mode, continuous BBh", .only = "gd25q256d",
	  .modes = { .addr4 = true, .continuous = 0xbb } },
	{ .name = "continuous BCh", .only = "gd25q256d",
	  .modes = { .continuous = 0xbc } },
	{ .name = "continuous ECh", .only = "gd25q256d",
	  .modes = { .continuous = 0xec }, .quad = true },
	{ .name = "A24, erase suspended", .only = "gd25q256d",
	  .modes = { .a24 = true }, .op = SPI_NOR_EMU_OP_ERASE_64K,
	  .suspended = true },
};

/* Also sets volatile protection, which a software reset would drop. */
static void gx25_startup_enter(struct gx25t *t, const struct gx25_startup_state *start)
{
	struct spi_nor_emu_state state = start->modes, before;
	u32 locked = gx25t_small_lock(t);

	gx25t_note(t, "%s", start->name);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_4K);
	if (start->op != SPI_NOR_EMU_OP_PROGRAM)
		gx25t_fill(t, GX25T_ARRAY, locked, GX25_STARTUP_OP_LEN);

	gx25t_protect_until_power_off(t, 0, locked);
	before = gx25t_state(t);
	memcpy(state.sr, before.sr, sizeof(state.sr));
	memcpy(state.nv_sr, before.nv_sr, sizeof(state.nv_sr));
	state.sr[1] |= start->quad ? GX25T_SR2_QE : 0;
	state.sr[2] |= start->sr3;
	gx25t_set_state(t, &state);

	if (!start->op)
		return;

	gx25t_pattern(t->buf, locked, GX25_STARTUP_OP_LEN);
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_start_op(t->emu, start->op, locked,
						      t->buf, GX25_STARTUP_OP_LEN,
						      start->suspended), 0);
}

static void gx25_startup_assert_recovered(struct gx25t *t, const struct gx25_startup_state *start)
{
	bool erased = start->op && start->op != SPI_NOR_EMU_OP_PROGRAM;
	struct spi_nor_emu_state state = gx25t_state(t);
	u32 locked = gx25t_small_lock(t);
	struct kunit *test = t->test;

	KUNIT_ASSERT_TRUE(test, gx25t_is_ours(t));
	KUNIT_ASSERT_FALSE(test, state.wip || state.suspended);
	KUNIT_ASSERT_FALSE(test, state.asleep || state.qpi || state.continuous);
	KUNIT_ASSERT_FALSE(test, state.program_error || state.erase_error);
	KUNIT_ASSERT_FALSE(test, state.wel);
	KUNIT_ASSERT_FALSE(test, state.a24);
	/* A reset serves only to store QE without the volatile lock. */
	KUNIT_ASSERT_LE(test, t->stats->nv_status_writes, t->config.rx_width == 4);
	KUNIT_ASSERT_LE(test, t->stats->opcodes[0x99], t->stats->nv_status_writes);
	gx25t_assert_protected(t, 0, locked);

	KUNIT_ASSERT_TRUE(test, (erased ? gx25t_is_blank : gx25t_is_filled)
				(t, GX25T_ARRAY, locked, GX25_STARTUP_OP_LEN));
	KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, 0, SZ_4K));
	KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, 0, SZ_4K));
	gx25t_assert_write_refused(t, 0);
	gx25t_exercise(t, t->size - 1);
	if (gx25t_has_otp(test)) {
		KUNIT_ASSERT_EQ(test, gx25t_otp_write(t->mtd, 0, 1), 0);
		KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_OTP, 0, 1));
	}
}

static void gx25_startup_each_state(struct kunit *test, bool resume, bool float_low)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(gx25_startup_states); i++) {
		const struct gx25_startup_state *start = &gx25_startup_states[i];
		struct gx25t *t;

		if (start->only && strcmp(start->only, gx25t_config(test)->part))
			continue;
		if (start->modes.continuous == 0xbb && gx25t_part(test)->family->no_dual)
			continue;
		/* A narrower bus cannot drive IO2 low for ABh, nor high for FFh. */
		if (start->modes.qpi && (start->modes.asleep || float_low) &&
		    gx25t_config(test)->tx_width < 4)
			continue;

		t = gx25t_chip(test);
		gx25t_inject(t, .float_low = float_low);
		if (resume) {
			gx25t_bind(t);
			KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
		}

		spi_nor_emu_set_busy_percent(t->emu, gx25t_is_giantec(test) ? 100 : 5);
		gx25_startup_enter(t, start);
		spi_nor_emu_set_busy_percent(t->emu, 0);

		(resume ? gx25t_resume : gx25t_bind)(t);
		gx25_startup_assert_recovered(t, start);
	}
}

static void gx25_startup_probe(struct kunit *test)
{
	gx25_startup_each_state(test, false, false);
}

static void gx25_startup_resume(struct kunit *test)
{
	gx25_startup_each_state(test, true, false);
}

/* Then a chip that does not answer looks idle, and not busy. */
static void gx25_startup_on_a_bus_that_floats_low(struct kunit *test)
{
	gx25_startup_each_state(test, false, true);
	gx25_startup_each_state(test, true, true);
}

static void gx25_startup_with_no_id_in_a_suspend(struct kunit *test)
{
	gx25t_config(test)->variants = SPI_NOR_EMU_SUSPEND_TABLE;
	gx25_startup_each_state(test, false, false);
	gx25_startup_each_state(test, true, false);
}

static const struct gx25t_row gx25_startup_held_wip_rows[] = {
	{ .part = "gd25q256d", .widths = 1 | 4,
	  .also_with = SPI_NOR_EMU_ERROR_HOLDS_WIP },
};

static GX25T_PARAMS(gx25_startup_held_wip);

/* The last kernel died before it could clear the error, and WIP may wait for that. */
static void gx25_startup_after_an_error(struct kunit *test)
{
	unsigned int resume;

	for (resume = 0; resume <= 1; resume++) {
		struct gx25t *t = gx25t_chip(test);
		struct spi_nor_emu_state state;

		if (resume) {
			gx25t_bind(t);
			KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
		}
		state = gx25t_state(t);
		state.asleep = false;
		state.program_error = true;
		gx25t_set_state(t, &state);
		KUNIT_ASSERT_EQ(test, gx25t_state(t).wip, !!t->config.variants);

		(resume ? gx25t_resume : gx25t_bind)(t);
		gx25t_exercise(t, 0);
	}
}

static void gx25_startup_during_the_longest_erase(struct kunit *test)
{
	struct gx25t *t;

	if (!gx25t_time_is_simulated())
		kunit_skip(test, "takes minutes of real time");

	gx25t_config(test)->busy_max = true;
	gx25t_config(test)->busy_percent = 100;
	t = gx25t_chip(test);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_4K);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_start_op(t->emu, SPI_NOR_EMU_OP_ERASE_CHIP, 0, NULL, 0,
						   false), 0);
	gx25t_bind(t);

	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, 0, SZ_4K));
}

static struct gx25t *gx25_startup_chip_that_powers_down(struct kunit *test)
{
	gx25_power_down = true;

	return gx25t_bound_chip(test);
}

static void gx25_startup_suspend_powers_down(struct kunit *test)
{
	struct gx25t *t = gx25_startup_chip_that_powers_down(test);

	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).asleep);
	gx25t_resume(t);
	gx25t_exercise(t, 0);
}

/* A boot loader had lifted the lock and changed the address mode, both until power-off. */
static void gx25_startup_power_lost_in_suspend(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	struct spi_nor_emu_state state;

	gx25t_protect(t, 0, t->size / 2);
	state = gx25t_state(t);
	state.sr[0] = 0;
	state.sr[1] = GX25T_SR2_QE;
	state.addr4 = gx25t_is_32m(t);
	gx25t_set_state(t, &state);
	gx25t_bind(t);
	gx25t_exercise(t, 0);

	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);

	gx25t_assert_write_refused(t, 0);
	KUNIT_EXPECT_TRUE(test, gx25t_reads_back(t, 0, SZ_1K));
	gx25t_exercise(t, t->size - 1);
	if (gx25t_has_otp(test))
		KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, 0, 1), 0);
}

/* The other parts' chip erases, which a probe has to allow for, outlast a KUnit case. */
static const struct gx25t_row gx25_startup_short_time_outs_rows[] = {
	{ .part = "gt25q40d", .widths = 4 },
	{ .part = "gt25q16b", .widths = 4 },
};

static GX25T_PARAMS(gx25_startup_short_time_outs);

static void gx25_startup_chip_stays_busy(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_needs_managed_io(test);
	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_inject(t, .stuck_wip = true);
	gx25t_resume(t);
	gx25t_assert_says(t, gx25t_read_log(t), "still busy");

	spi_nor_emu_set_faults(t->emu, NULL);
	gx25t_exercise(t, 0);
}

static const struct gx25t_row gx25_startup_narrow_qpi_rows[] = {
	{ .part = "gt25q16b", .widths = 1 | 2 },
};

static GX25T_PARAMS(gx25_startup_narrow_qpi);

static void gx25_startup_out_of_reach(struct kunit *test)
{
	static const struct gx25_startup_state start = {
		.name = "QPI, asleep",
		.modes = { .qpi = true, .asleep = true },
		.quad = true,
	};
	struct gx25t *t = gx25t_chip(test);

	gx25_startup_enter(t, &start);
	KUNIT_EXPECT_FALSE(test, gx25t_try_bind(t));
	KUNIT_EXPECT_LE(test, t->stats->transfers, 32);
}

/* A boot ROM does not wake the chip, and neither does a caller that comes early. */
static void gx25_startup_wakes_without_a_resume(struct kunit *test)
{
	struct gx25t *t = gx25_startup_chip_that_powers_down(test);

	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	if (GX25T_MANAGED_IO)
		gx25t_exercise(t, 0);
	gx25t_resume(t);

	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	gx25t_unbind(t);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).asleep);

	gx25t_bind(t);
	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	gx25t_shutdown(t);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).asleep);
}

static void gx25_startup_power_returns_late(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	size_t done;

	gx25t_needs_managed_io(test);
	KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
	spi_nor_emu_power_off(t->emu);
	gx25t_resume(t);
	gx25t_assert_says(t, gx25t_read_log(t), "resume failed");
	KUNIT_EXPECT_EQ(test, mtd_read(t->mtd, 0, 16, &done, t->buf), -EIO);

	spi_nor_emu_power_on(t->emu);
	gx25t_exercise(t, t->size - 1);
}

static struct kunit_case gx25_startup_cases[] = {
	KUNIT_CASE_PARAM(gx25_startup_probe, gx25t_readings_and_widths),
	KUNIT_CASE_PARAM(gx25_startup_resume, gx25t_readings_and_widths),
	KUNIT_CASE_PARAM(gx25_startup_on_a_bus_that_floats_low, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_startup_with_no_id_in_a_suspend, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_startup_after_an_error, gx25_startup_held_wip),
	KUNIT_CASE_PARAM(gx25_startup_during_the_longest_erase, gx25t_families),
	KUNIT_CASE_PARAM(gx25_startup_suspend_powers_down, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_startup_power_lost_in_suspend, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_startup_chip_stays_busy, gx25_startup_short_time_outs),
	KUNIT_CASE_PARAM(gx25_startup_out_of_reach, gx25_startup_narrow_qpi),
	KUNIT_CASE_PARAM(gx25_startup_wakes_without_a_resume, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_startup_power_returns_late, gx25t_quad_families),
	{}
};

GX25T_SUITE(startup, gx25_startup_cases);
