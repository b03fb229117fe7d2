// SPDX-License-Identifier: GPL-2.0
/* A request that arrives during a long one: who may go first, and who may not. */

#include "../params.h"
#include "request.h"

#define GX25_ORDERING_BLOCKS	4
#define GX25_ORDERING_END	(GX25_ORDERING_BLOCKS * SZ_64K)
#define GX25_ORDERING_TAIL	(GX25_ORDERING_END - SZ_4K)

/* Both end at GX25_ORDERING_END. */
static const struct gx25t_request gx25_ordering_erase = {
	.action = GX25T_ERASE, .addr = 0, .len = GX25_ORDERING_END,
};

static const struct gx25t_request gx25_ordering_write = {
	.action = GX25T_WRITE, .addr = GX25_ORDERING_TAIL, .len = SZ_4K,
};

static struct gx25t_rival *gx25_ordering_race(struct kunit *test, struct gx25t_request first,
					      enum gx25t_action action, u32 addr, u32 len)
{
	struct gx25t *t = gx25t_bound_chip(test);
	struct gx25t_rival *rival;

	gx25t_fill(t, GX25T_ARRAY, GX25_ORDERING_END, SZ_4K);
	if (first.action == GX25T_ERASE) {
		gx25t_fill(t, GX25T_ARRAY, 0, SZ_4K);
		gx25t_fill(t, GX25T_ARRAY, GX25_ORDERING_TAIL, SZ_4K);
	}

	spi_nor_emu_set_busy_percent(t->emu, first.action == GX25T_ERASE ? 5 : 100);
	rival = gx25t_race(t, first, (struct gx25t_request){ action, addr, len });
	KUNIT_ASSERT_EQ(test, rival->ret, 0);

	return rival;
}

static void gx25_ordering_reader_waits_for_one_command(struct kunit *test)
{
	const struct gx25t_request firsts[] = { gx25_ordering_erase, gx25_ordering_write };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(firsts); i++) {
		struct gx25t_rival *rival =
			gx25_ordering_race(test, firsts[i], GX25T_READ, GX25_ORDERING_END, SZ_4K);

		KUNIT_ASSERT_TRUE(test, gx25t_rival_saw_the_array(rival));
		KUNIT_ASSERT_EQ(test, rival->ops_after, 1);
	}
}

/* It came second, so it has to see what the first request leaves. */
static void gx25_ordering_overlapping_reader(struct kunit *test)
{
	const struct gx25t_request firsts[] = { gx25_ordering_erase, gx25_ordering_write };
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(firsts); i++) {
		const u32 addrs[] = { firsts[i].addr, GX25_ORDERING_END - 1 };

		for (j = 0; j < ARRAY_SIZE(addrs); j++) {
			struct gx25t_rival *rival =
				gx25_ordering_race(test, firsts[i], GX25T_READ, addrs[j], SZ_4K);

			KUNIT_ASSERT_TRUE(test, gx25t_rival_saw_the_array(rival));
		}
	}
}

static void gx25_ordering_write_after_erase(struct kunit *test)
{
	struct gx25t *t = test->priv;

	gx25_ordering_race(test, gx25_ordering_erase, GX25T_WRITE, GX25_ORDERING_TAIL, SZ_1K);

	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, GX25_ORDERING_TAIL, SZ_1K));
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, GX25_ORDERING_TAIL + SZ_1K, SZ_1K));
}

static void gx25_ordering_erase_after_write(struct kunit *test)
{
	gx25_ordering_race(test, gx25_ordering_write, GX25T_ERASE, GX25_ORDERING_END - SZ_64K,
			   SZ_64K);

	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(test->priv, GX25T_ARRAY, GX25_ORDERING_TAIL, SZ_4K));
}

static void gx25_ordering_lock_waits(struct kunit *test)
{
	struct gx25t *t = test->priv;
	u32 end = min_t(u32, gx25t_part(test)->size, SZ_512K);

	gx25_ordering_race(test, gx25_ordering_erase, GX25T_LOCK, 0, end);
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, GX25_ORDERING_TAIL, SZ_4K));
	gx25t_assert_protected(t, 0, end);

	gx25_ordering_race(test, gx25_ordering_write, GX25T_LOCK, 0, end);
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, GX25_ORDERING_TAIL, SZ_4K));
	gx25t_assert_protected(t, 0, end);
}

static void gx25_ordering_power_down_waits(struct kunit *test)
{
	struct gx25t_rival *rival;

	gx25_power_down = true;
	rival = gx25_ordering_race(test, gx25_ordering_erase, GX25T_SUSPEND, 0, 0);

	KUNIT_EXPECT_EQ(test, rival->ops_before, GX25_ORDERING_BLOCKS);
	KUNIT_EXPECT_TRUE(test, gx25t_state(rival->t).asleep);
	gx25t_resume(rival->t);
}

static void gx25_ordering_otp_reader(struct kunit *test)
{
	struct gx25t_rival *rival;
	u8 uid[8];

	if (!gx25t_has_uid(test))
		kunit_skip(test, "this part has no unique ID");

	rival = gx25_ordering_race(test, gx25_ordering_erase, GX25T_UID_READ, 0, 8);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(rival->t->emu, SPI_NOR_EMU_UID, 0, uid, 8), 0);
	KUNIT_EXPECT_EQ(test, memcmp(rival->buf, uid, 8), 0);
}

static struct kunit_case gx25_ordering_cases[] = {
	KUNIT_CASE_PARAM(gx25_ordering_reader_waits_for_one_command, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_ordering_overlapping_reader, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_ordering_write_after_erase, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_ordering_erase_after_write, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_ordering_lock_waits, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_ordering_power_down_waits, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_ordering_otp_reader, gx25t_quad_families),
	{}
};

GX25T_MANAGED_SUITE(ordering, gx25_ordering_cases);
