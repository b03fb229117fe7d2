// SPDX-License-Identifier: GPL-2.0
/*
 * Programs that enter a suspended erase. The emulator counts one into the block
 * that is being erased as a violation, which no case here tolerates.
 */

#include <linux/ctype.h>

#include "meeting.h"

#define GX25_ENTER_BLOCK	SZ_64K
#define GX25_ENTER_ELSEWHERE	SZ_256K
/* The erase of a block lasts about this long: time for several suspends. */
#define GX25_ENTER_ERASE_US	5000
/* After the erase command: the fewest up to the resume, and some way past the most. */
#define GX25_ENTER_LEAST_COMMANDS	12
#define GX25_ENTER_MOST_COMMANDS	36

/* The first member erases @len bytes from @addr. */
static struct gx25t_meeting *gx25_enter_start(struct kunit *test, u32 addr, u32 len)
{
	struct gx25t *t = gx25t_bound_chip(test);
	struct gx25t_meeting *meeting = gx25t_new_meeting(t);
	u32 erase_us = t->part->times->typ[SPI_NOR_EMU_OP_ERASE_64K];

	spi_nor_emu_set_busy_percent(t->emu,
				     DIV_ROUND_UP(100 * GX25_ENTER_ERASE_US, erase_us));
	/* An erase may end by itself just as it is suspended. */
	t->tolerated = GX25T_V(NO_EFFECT);
	gx25t_join(meeting, GX25T_ERASE, addr, len);

	return meeting;
}

static struct gx25t_meeting *gx25_enter_start_with_write(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_enter_start(test, GX25_ENTER_BLOCK, SZ_64K);

	gx25t_join(meeting, GX25T_WRITE, GX25_ENTER_ELSEWHERE, GX25T_PAGE);

	return meeting;
}

static void gx25_enter_assert_idle(struct gx25t *t)
{
	struct spi_nor_emu_state state = gx25t_state(t);

	KUNIT_ASSERT_FALSE(t->test, state.wip || state.suspended || state.a24);
}

/* @order is with erase suspend. Without it, nothing is in lower case. */
static void gx25_enter_meet(struct gx25t_meeting *meeting, const char *order)
{
	char expected[GX25T_MAX_ORDER] = "";
	unsigned int i;

	gx25t_meet(meeting);
	gx25_enter_assert_idle(meeting->t);

	for (i = 0; order[i]; i++)
		expected[i] = gx25t_can_suspend(meeting->t) ? order[i] : toupper(order[i]);
	gx25t_expect_order(meeting, expected);
}

static void gx25_enter_one_page(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_enter_start_with_write(test);
	struct gx25t *t = meeting->t;

	gx25_enter_meet(meeting, "Ab");
	gx25t_expect_jobs_done(meeting);
	if (!gx25t_can_suspend(t))
		KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x75], 0);
	else if (gx25t_time_is_simulated())
		KUNIT_EXPECT_EQ(test, t->stats->suspended_programs, 1);
}

static void gx25_enter_on_either_side(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_enter_start(test, GX25_ENTER_BLOCK, SZ_64K);

	gx25t_join(meeting, GX25T_WRITE, GX25_ENTER_BLOCK - 1, 1);
	gx25t_join(meeting, GX25T_READ, GX25_ENTER_ELSEWHERE, 64);
	gx25t_join(meeting, GX25T_WRITE, GX25_ENTER_BLOCK + SZ_64K, 1);

	gx25_enter_meet(meeting, "Abcd");
	gx25t_expect_jobs_done(meeting);
}

/* B opens the suspend. C has one byte in the block, so all of it has to wait. */
static void gx25_enter_never_the_block(struct kunit *test)
{
	const u32 edges[] = { GX25_ENTER_BLOCK, GX25_ENTER_BLOCK + SZ_64K };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(edges); i++) {
		struct gx25t_meeting *meeting = gx25_enter_start_with_write(test);
		struct gx25t_member *write;

		write = gx25t_join(meeting, GX25T_WRITE, edges[i] - 1, 2);
		gx25_enter_meet(meeting, "AbCC");
		KUNIT_EXPECT_EQ(test, write->ret, 0);
		KUNIT_EXPECT_TRUE(test, gx25t_has_done_its_job(write));
	}
}

/* No chip takes an erase during a suspended one. It must not keep the write out. */
static void gx25_enter_past_a_waiting_erase(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_enter_start(test, GX25_ENTER_BLOCK, SZ_64K);

	gx25t_join(meeting, GX25T_ERASE, 0, SZ_64K);
	gx25t_join(meeting, GX25T_WRITE, GX25_ENTER_ELSEWHERE, GX25T_PAGE);
	gx25t_meet(meeting);

	gx25t_expect_jobs_done(meeting);
	gx25t_expect_order(meeting, gx25t_can_suspend(meeting->t) ? "AcB" : "ABC");
}

/* Nor does any take a status write, and what follows a lock must not pass it. */
static void gx25_enter_not_past_a_lock(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_enter_start_with_write(test);
	struct gx25t_member *lock, *write;

	lock = gx25t_join(meeting, GX25T_LOCK, 0, meeting->t->size);
	write = gx25t_join(meeting, GX25T_WRITE, 0, GX25T_PAGE);

	gx25_enter_meet(meeting, "Ab");
	KUNIT_EXPECT_EQ(test, lock->ret, 0);
	KUNIT_EXPECT_EQ(test, write->ret, -EROFS);
	KUNIT_EXPECT_TRUE(test, gx25t_has_done_its_job(&meeting->members[0]));
	KUNIT_EXPECT_TRUE(test, gx25t_has_done_its_job(&meeting->members[1]));
}

/* A refusal must leave the suspended erase as it is. */
static void gx25_enter_refused_write(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_enter_start_with_write(test);
	struct gx25t *t = meeting->t;
	struct gx25t_member *refused;
	u32 top = t->size - t->size / 4;

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, top, t->size / 4), 0);
	refused = gx25t_join(meeting, GX25T_WRITE, top, GX25T_PAGE);

	gx25_enter_meet(meeting, "Ab");
	KUNIT_EXPECT_EQ(test, refused->ret, -EROFS);
	meeting->count--;
	gx25t_expect_jobs_done(meeting);
}

static void gx25_enter_erase_ends_under_constant_writing(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_enter_start_with_write(test);
	struct gx25t_member *writer = &meeting->members[1];
	struct gx25t *t = meeting->t;

	writer->repeats = true;
	gx25t_join(meeting, GX25T_WRITE, 0, GX25T_PAGE)->repeats = true;
	gx25t_meet(meeting);

	gx25t_expect_jobs_done(meeting);
	gx25_enter_assert_idle(t);
	KUNIT_EXPECT_LT(test, writer->rounds, GX25T_MAX_REPEATS);
	if (gx25t_can_suspend(t) && gx25t_time_is_simulated())
		KUNIT_EXPECT_GT(test, t->stats->suspends, 2);
}

static const struct gx25t_row gx25_enter_32m_rows[] = {
	{ .part = "gd25q256d", .widths = 1 | 4,
	  .also_with = SPI_NOR_EMU_SUSPEND_TABLE | SPI_NOR_EMU_ERROR_HOLDS_WIP },
};

static GX25T_PARAMS(gx25_enter_32m);

static void gx25_enter_in_either_half(struct kunit *test)
{
	unsigned int halves;

	for (halves = 0; halves < 4; halves++) {
		u32 erase = GX25_ENTER_BLOCK + (halves & 1 ? SZ_16M : 0);
		/* The same place as the erase, if A24 is mistaken. */
		u32 write = erase ^ SZ_16M;
		struct gx25t_meeting *meeting = gx25_enter_start(test, erase, SZ_64K);

		if (halves & 2)
			write = erase + SZ_64K;
		gx25t_note(meeting->t, "write at %#x, erase at %#x", write, erase);
		gx25t_join(meeting, GX25T_WRITE, write, GX25T_PAGE);
		gx25_enter_meet(meeting, "Ab");
		gx25t_expect_jobs_done(meeting);
	}
}

/* Returns whether the fault has struck. */
static bool gx25_enter_with_fault(struct kunit *test,
				  const struct spi_nor_emu_faults *fault)
{
	struct gx25t_meeting *meeting = gx25_enter_start_with_write(test);
	struct gx25t *t = meeting->t;
	unsigned int i;
	bool struck;

	if (!gx25t_can_suspend(t))
		kunit_skip(test, "needs erase suspend");

	t->tolerated = GX25T_HARMLESS;
	if (fault->dip)
		t->tolerated |= GX25T_V(NO_QE) | GX25T_V(NO_WEL);
	/* A failed program holds WIP and 30h is ignored: only a reset helps. */
	if (fault->worn.len && t->config.variants)
		t->tolerated |= GX25T_V(RESET_BUSY);
	meeting->faults = fault;
	gx25t_meet(meeting);
	gx25t_note(t, "%s: transfer %u fails (%d), gone at %u (%d), dip at %u or in %u",
		   meeting->order, fault->fail_transfer, fault->fail_delivered,
		   fault->vanish_at_command, fault->float_low,
		   fault->cut_at_command, fault->cut_in_op);

	for (i = 0; i < meeting->count; i++)
		KUNIT_ASSERT_TRUE(test, meeting->members[i].ret ||
				  gx25t_has_done_its_job(&meeting->members[i]));

	/* An erase that was left suspended would make this one a violation. */
	gx25t_exercise(t, GX25_ENTER_BLOCK);
	gx25_enter_assert_idle(t);
	struck = meeting->struck;
	kunit_kfree(test, meeting);

	return struck;
}

/* @at is the member of @fault that counts commands. */
static void gx25_enter_sweep(struct kunit *test, struct spi_nor_emu_faults *fault,
			     u32 *at)
{
	for (*at = 1; *at <= GX25_ENTER_MOST_COMMANDS; (*at)++)
		if (!gx25_enter_with_fault(test, fault))
			break;

	/* On a slow host the erase can be over at the first poll. */
	KUNIT_EXPECT_GT(test, *at, gx25t_time_is_simulated() ? GX25_ENTER_LEAST_COMMANDS : 1);
}

static void gx25_enter_transfer_fails(struct kunit *test)
{
	struct spi_nor_emu_faults fault = {};

	gx25_enter_sweep(test, &fault, &fault.fail_transfer);
	fault.fail_delivered = true;
	gx25_enter_sweep(test, &fault, &fault.fail_transfer);
}

static void gx25_enter_chip_vanishes(struct kunit *test)
{
	struct spi_nor_emu_faults fault = {};

	gx25_enter_sweep(test, &fault, &fault.vanish_at_command);
	fault.float_low = true;
	gx25_enter_sweep(test, &fault, &fault.vanish_at_command);
}

/* The writer may be the one to notice, and set QE again. The erase is still lost. */
static void gx25_enter_supply_dips(struct kunit *test)
{
	struct spi_nor_emu_faults fault = { .dip = true };

	gx25t_let_dips_show(test);
	gx25_enter_sweep(test, &fault, &fault.cut_at_command);

	fault.cut_at_command = 0;
	fault.cut_in_op = 1;
	KUNIT_EXPECT_TRUE(test, gx25_enter_with_fault(test, &fault));
}

/* The chip flags the program's failure, which a suspend may not let us clear. */
static void gx25_enter_worn_page(struct kunit *test)
{
	struct spi_nor_emu_faults fault = {
		.worn = { .start = GX25_ENTER_ELSEWHERE, .len = GX25T_PAGE },
	};

	gx25_enter_with_fault(test, &fault);
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(test->priv, GX25T_ARRAY,
					       GX25_ENTER_ELSEWHERE, GX25T_PAGE));
}

static struct kunit_case gx25_suspend_program_cases[] = {
	KUNIT_CASE_PARAM(gx25_enter_one_page, gx25t_readings_and_widths),
	KUNIT_CASE_PARAM(gx25_enter_on_either_side, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_enter_never_the_block, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_enter_past_a_waiting_erase, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_enter_not_past_a_lock, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_enter_refused_write, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_enter_erase_ends_under_constant_writing, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_enter_in_either_half, gx25_enter_32m),
	KUNIT_CASE_PARAM(gx25_enter_transfer_fails, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_enter_chip_vanishes, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_enter_supply_dips, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_enter_worn_page, gx25_enter_32m),
	{}
};

GX25T_MANAGED_SUITE(suspend_program, gx25_suspend_program_cases);
