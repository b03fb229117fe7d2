// SPDX-License-Identifier: GPL-2.0
/*
 * Requests take turns command by command, unless they overlap or a lock change
 * stands between them. The chip takes no time here, so no erase is suspended.
 */

#include "meeting.h"

/* Each member has this much room, which the smallest of the families has too. */
#define GX25_TURNS_AREA(index)	((index) * SZ_128K)
#define GX25_TURNS_PAGES(count)	((count) * GX25T_PAGE)

static struct gx25t_meeting *gx25_turns_start(struct kunit *test)
{
	return gx25t_new_meeting(gx25t_bound_chip(test));
}

/* Joins with a request of two commands, in an area of its own. */
static struct gx25t_member *gx25_turns_join(struct gx25t_meeting *meeting,
					    enum gx25t_action action)
{
	u32 len = action == GX25T_ERASE ? SZ_128K : GX25_TURNS_PAGES(2);

	return gx25t_join(meeting, action, GX25_TURNS_AREA(meeting->count), len);
}

static void gx25_turns_every_pair(struct kunit *test)
{
	static const struct {
		enum gx25t_action first, second;
		const char *order;
	} pairs[] = {
		{ GX25T_WRITE, GX25T_WRITE, "ABAB" },
		{ GX25T_WRITE, GX25T_ERASE, "ABAB" },
		{ GX25T_WRITE, GX25T_READ, "ABA" },
		{ GX25T_ERASE, GX25T_WRITE, "ABAB" },
		{ GX25T_ERASE, GX25T_ERASE, "ABAB" },
		{ GX25T_ERASE, GX25T_READ, "ABA" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pairs); i++) {
		struct gx25t_meeting *meeting = gx25_turns_start(test);

		gx25t_note(meeting->t, "pair %u", i);
		gx25_turns_join(meeting, pairs[i].first);
		gx25_turns_join(meeting, pairs[i].second);
		gx25t_meet(meeting);

		gx25t_expect_jobs_done(meeting);
		gx25t_expect_order(meeting, pairs[i].order);
	}
}

static void gx25_turns_in_order_of_arrival(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_turns_start(test);

	gx25_turns_join(meeting, GX25T_ERASE);
	gx25_turns_join(meeting, GX25T_WRITE);
	gx25_turns_join(meeting, GX25T_READ);
	gx25_turns_join(meeting, GX25T_WRITE);
	gx25t_meet(meeting);

	gx25t_expect_jobs_done(meeting);
	gx25t_expect_order(meeting, "ABCDABD");
}

/* The first write has the second and third pages of the chip. */
static void gx25_turns_one_byte_is_an_overlap(struct kunit *test)
{
	static const struct {
		u32 addr, len;
		const char *order;
	} seconds[] = {
		{ GX25_TURNS_PAGES(1) - 1, 1, "ABA" },
		{ GX25_TURNS_PAGES(1) - 1, 2, "AABB" },
		{ GX25_TURNS_PAGES(3) - 1, 2, "AABB" },
		{ GX25_TURNS_PAGES(3), 1, "ABA" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(seconds); i++) {
		struct gx25t_meeting *meeting = gx25_turns_start(test);

		gx25t_note(meeting->t, "%#x+%u", seconds[i].addr, seconds[i].len);
		gx25t_join(meeting, GX25T_WRITE, GX25_TURNS_PAGES(1),
			   GX25_TURNS_PAGES(2));
		gx25t_join(meeting, GX25T_WRITE, seconds[i].addr, seconds[i].len);
		gx25t_meet(meeting);

		gx25t_expect_jobs_done(meeting);
		gx25t_expect_order(meeting, seconds[i].order);
	}
}

/* C overlaps only B, which is itself waiting for A. D overlaps nothing. */
static void gx25_turns_behind_a_waiting_request(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_turns_start(test);
	struct gx25t_member *write, *read;

	gx25t_join(meeting, GX25T_ERASE, 0, SZ_128K);
	write = gx25t_join(meeting, GX25T_WRITE, SZ_128K - GX25T_PAGE,
			   GX25_TURNS_PAGES(2));
	read = gx25t_join(meeting, GX25T_READ, SZ_128K, GX25T_PAGE);
	gx25t_blank(meeting->t, GX25T_ARRAY, SZ_128K, GX25T_PAGE);
	gx25t_join(meeting, GX25T_WRITE, SZ_256K, GX25T_PAGE);
	gx25t_meet(meeting);

	KUNIT_EXPECT_TRUE(test, gx25t_has_done_its_job(write));
	KUNIT_EXPECT_TRUE(test, gx25t_has_done_its_job(read));
	gx25t_expect_order(meeting, "ADABBC");
}

/* B arrives before the lock, and D after it. Neither overlaps A. */
static void gx25_turns_lock_keeps_its_place(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_turns_start(test);
	struct gx25t_member *erase, *before, *lock, *after;
	struct gx25t *t = meeting->t;

	erase = gx25_turns_join(meeting, GX25T_ERASE);
	before = gx25t_join(meeting, GX25T_WRITE, SZ_128K, SZ_2K);
	lock = gx25t_join(meeting, GX25T_LOCK, 0, t->size);
	after = gx25t_join(meeting, GX25T_WRITE, SZ_256K, GX25T_PAGE);
	gx25t_meet(meeting);

	KUNIT_EXPECT_EQ(test, erase->ret, 0);
	KUNIT_EXPECT_TRUE(test, gx25t_has_done_its_job(erase));
	KUNIT_EXPECT_EQ(test, before->ret, 0);
	KUNIT_EXPECT_TRUE(test, gx25t_has_done_its_job(before));
	KUNIT_EXPECT_EQ(test, lock->ret, 0);
	KUNIT_EXPECT_EQ(test, after->ret, -EROFS);
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, SZ_256K, GX25T_PAGE));
	gx25t_assert_protected(t, 0, t->size);
}

static void gx25_turns_unlock_keeps_its_place(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_turns_start(test);
	struct gx25t_member *before, *unlock, *after;
	struct gx25t *t = meeting->t;
	u32 half = t->size / 2;

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, half), 0);
	gx25t_join(meeting, GX25T_ERASE, half, SZ_128K);
	before = gx25t_join(meeting, GX25T_WRITE, 0, GX25T_PAGE);
	unlock = gx25t_join(meeting, GX25T_UNLOCK, 0, half);
	after = gx25t_join(meeting, GX25T_WRITE, SZ_4K, GX25T_PAGE);
	gx25t_meet(meeting);

	KUNIT_EXPECT_EQ(test, meeting->members[0].ret, 0);
	KUNIT_EXPECT_EQ(test, before->ret, -EROFS);
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, 0, GX25T_PAGE));
	KUNIT_EXPECT_EQ(test, unlock->ret, 0);
	KUNIT_EXPECT_EQ(test, after->ret, 0);
	KUNIT_EXPECT_TRUE(test, gx25t_has_done_its_job(after));
}

/* Requests that come back at once get one command for each of a long job's. */
static void gx25_turns_long_job_is_not_starved(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_turns_start(test);

	gx25t_join(meeting, GX25T_WRITE, 0, GX25_TURNS_PAGES(4));
	gx25t_join(meeting, GX25T_READ, SZ_4K, 64)->repeats = true;
	gx25t_join(meeting, GX25T_WRITE, SZ_8K, 64)->repeats = true;
	gx25t_join(meeting, GX25T_ERASE, SZ_64K, SZ_64K)->repeats = true;
	gx25t_meet(meeting);

	gx25t_expect_jobs_done(meeting);
	/* How the others end depends on when they hear that A has. */
	meeting->order[13] = '\0';
	gx25t_expect_order(meeting, "ABCDABCDABCDA");
}

/* The readers between them always keep the range in use. */
static void gx25_turns_overlap_is_not_starved(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_turns_start(test);
	struct gx25t_member *reader, *erase;

	gx25t_join(meeting, GX25T_WRITE, 0, GX25_TURNS_PAGES(2));
	reader = gx25t_join(meeting, GX25T_READ, SZ_64K, SZ_4K);
	reader->repeats = true;
	gx25t_join(meeting, GX25T_READ, SZ_64K, SZ_4K)->repeats = true;
	erase = gx25t_join(meeting, GX25T_ERASE, SZ_64K, SZ_64K);
	gx25t_meet(meeting);

	KUNIT_EXPECT_EQ(test, erase->ret, 0);
	KUNIT_EXPECT_TRUE(test, gx25t_has_done_its_job(erase));
	KUNIT_EXPECT_LT(test, reader->rounds,
			gx25t_time_is_simulated() ? 4 : GX25T_MAX_REPEATS);
}

static void gx25_turns_lock_is_not_starved(struct kunit *test)
{
	struct gx25t_meeting *meeting = gx25_turns_start(test);
	struct gx25t *t = meeting->t;
	struct gx25t_member *writer;
	u32 half = t->size / 2;

	writer = gx25t_join(meeting, GX25T_WRITE, half, GX25_TURNS_PAGES(2));
	writer->repeats = true;
	gx25t_join(meeting, GX25T_WRITE, half + SZ_4K,
		   GX25_TURNS_PAGES(3))->repeats = true;
	gx25t_join(meeting, GX25T_READ, half + SZ_8K, 64)->repeats = true;
	gx25t_join(meeting, GX25T_LOCK, 0, half);
	gx25t_meet(meeting);

	gx25t_assert_protected(t, 0, half);
	KUNIT_EXPECT_EQ(test, writer->ret, 0);
	KUNIT_EXPECT_LT(test, writer->rounds,
			gx25t_time_is_simulated() ? 4 : GX25T_MAX_REPEATS);
}

/*
 * Whoever meets the fault may fail, and may even bring the chip up again. The
 * others must not then report work that was lost. Returns whether it struck.
 */
static bool gx25_turns_with_fault(struct kunit *test,
				  const struct spi_nor_emu_faults *fault)
{
	struct gx25t_meeting *meeting = gx25_turns_start(test);
	struct gx25t *t = meeting->t;
	unsigned int i;
	bool struck;

	/* An operation has to be under way for a dip to spoil it. */
	spi_nor_emu_set_busy_percent(t->emu, 1);
	t->tolerated = GX25T_HARMLESS;
	if (fault->dip)
		t->tolerated |= GX25T_V(NO_QE) | GX25T_V(NO_WEL);
	gx25_turns_join(meeting, GX25T_WRITE);
	gx25_turns_join(meeting, GX25T_WRITE);
	gx25_turns_join(meeting, GX25T_READ);
	meeting->faults = fault;
	gx25t_meet(meeting);
	gx25t_note(t, "%s: transfer %u fails, dip at command %u, in operation %u",
		   meeting->order, fault->fail_transfer, fault->cut_at_command,
		   fault->cut_in_op);

	for (i = 0; i < meeting->count; i++)
		KUNIT_ASSERT_TRUE(test, meeting->members[i].ret ||
				  gx25t_has_done_its_job(&meeting->members[i]));
	gx25t_exercise(t, t->size - 1);
	struck = meeting->struck;
	kunit_kfree(test, meeting);

	return struck;
}

static void gx25_turns_transfer_fails(struct kunit *test)
{
	struct spi_nor_emu_faults fault = { .fail_transfer = 1 };

	while (gx25_turns_with_fault(test, &fault))
		fault.fail_transfer++;
	KUNIT_EXPECT_GT(test, fault.fail_transfer, 12);
}

static void gx25_turns_supply_dips(struct kunit *test)
{
	struct spi_nor_emu_faults fault = { .dip = true, .cut_at_command = 1 };

	gx25t_let_dips_show(test);
	while (gx25_turns_with_fault(test, &fault))
		fault.cut_at_command++;
	KUNIT_EXPECT_GT(test, fault.cut_at_command, 12);

	fault.cut_at_command = 0;
	for (fault.cut_in_op = 1; fault.cut_in_op <= 3; fault.cut_in_op++)
		KUNIT_EXPECT_TRUE(test, gx25_turns_with_fault(test, &fault));
}

static struct kunit_case gx25_turns_cases[] = {
	KUNIT_CASE_PARAM(gx25_turns_every_pair, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_turns_in_order_of_arrival, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_turns_one_byte_is_an_overlap, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_turns_behind_a_waiting_request, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_turns_lock_keeps_its_place, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_turns_unlock_keeps_its_place, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_turns_long_job_is_not_starved, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_turns_overlap_is_not_starved, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_turns_lock_is_not_starved, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_turns_transfer_fails, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_turns_supply_dips, gx25t_quad_families),
	{}
};

GX25T_MANAGED_SUITE(turns, gx25_turns_cases);
