// SPDX-License-Identifier: GPL-2.0
/* Suspending an erase for a reader. The emulator judges tSUS, tRS and what is read. */

#include <linux/delay.h>
#include <linux/sched.h>

#include "request.h"

#define GX25_SUSPEND_ENABLED	IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND)
#define GX25_SUSPEND_READ_ADDR	SZ_256K

static const struct gx25t_request gx25_suspend_erase = {
	.action = GX25T_ERASE, .addr = SZ_64K, .len = SZ_64K,
};

static const struct gx25t_request gx25_suspend_read = {
	.action = GX25T_READ, .addr = GX25_SUSPEND_READ_ADDR, .len = SZ_4K,
};

static struct gx25t *gx25_suspend_start(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_fill(t, GX25T_ARRAY, SZ_64K, SZ_4K);
	gx25t_fill(t, GX25T_ARRAY, GX25_SUSPEND_READ_ADDR, SZ_4K);
	spi_nor_emu_set_busy_percent(t->emu, 100);

	return t;
}

static void gx25_suspend_assert_finished(struct gx25t *t)
{
	struct spi_nor_emu_state state = gx25t_state(t);

	KUNIT_ASSERT_FALSE(t->test, state.wip || state.suspended || state.a24);
	KUNIT_ASSERT_TRUE(t->test, gx25t_is_blank(t, GX25T_ARRAY, SZ_64K, SZ_4K));
}

static void gx25_suspend_for_a_reader(struct kunit *test)
{
	struct gx25t *t = gx25_suspend_start(test);
	struct gx25t_rival *rival;

	/* An erase may end by itself just as it is suspended. */
	t->tolerated = GX25T_V(NO_EFFECT);
	rival = gx25t_race(t, gx25_suspend_erase, gx25_suspend_read);

	KUNIT_EXPECT_TRUE(test, gx25t_rival_saw_the_array(rival));
	gx25_suspend_assert_finished(t);
	if (!gx25t_can_suspend(t))
		KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x75], 0);
	else if (gx25t_time_is_simulated())
		KUNIT_EXPECT_EQ(test, t->stats->suspends, 1);
}

static void gx25_suspend_only_block_erases(struct kunit *test)
{
	struct gx25t *t = gx25_suspend_start(test);
	struct gx25t_request write = { GX25T_WRITE, 0, SZ_1K };
	struct gx25t_request inside = { GX25T_READ, SZ_128K - 1, 2 };
	struct gx25t_rival *rival;

	rival = gx25t_race(t, write, gx25_suspend_read);
	KUNIT_EXPECT_TRUE(test, gx25t_rival_saw_the_array(rival));
	KUNIT_EXPECT_EQ(test, t->stats->suspends, 0);

	rival = gx25t_race(t, gx25_suspend_erase, inside);
	KUNIT_EXPECT_TRUE(test, gx25t_rival_saw_the_array(rival));
	KUNIT_EXPECT_EQ(test, t->stats->suspends, 0);
}

static const struct gx25t_row gx25_suspend_quick_chip_erase_rows[] = {
	{ .part = "gt25q40d", .widths = 4 },
	{ .part = "gt25q16b", .widths = 4 },
};

static GX25T_PARAMS(gx25_suspend_quick_chip_erase);

static void gx25_suspend_not_a_chip_erase(struct kunit *test)
{
	struct gx25t *t = gx25_suspend_start(test);
	struct gx25t_request all = { GX25T_ERASE, 0, t->size };

	KUNIT_EXPECT_TRUE(test, gx25t_rival_saw_the_array(gx25t_race(t, all, gx25_suspend_read)));
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x75], 0);
}

/**
 * struct gx25_suspend_reader - reads with no pause
 * @work: runs it
 * @mtd: what it reads
 * @stop: the erase is over
 * @reads: how many it has done
 * @bad: how many of those went wrong
 * @want: the right data
 * @got: the data read
 */
struct gx25_suspend_reader {
	struct work_struct work;
	struct mtd_info *mtd;
	bool stop;
	unsigned int reads;
	unsigned int bad;
	u8 want[SZ_4K];
	u8 got[SZ_4K];
};

/* Far more than fit into an erase, so that one that starves still ends. */
#define GX25_SUSPEND_MAX_READS	20000

static void gx25_suspend_keep_reading(struct work_struct *work)
{
	struct gx25_suspend_reader *reader = container_of(work, typeof(*reader), work);

	while (!READ_ONCE(reader->stop) && ++reader->reads < GX25_SUSPEND_MAX_READS) {
		reader->bad += gx25t_submit(reader->mtd, gx25_suspend_read, reader->got) ||
			       memcmp(reader->got, reader->want, SZ_4K);
		cond_resched();
	}
}

static void gx25_suspend_erase_beside_readers(struct gx25t *t)
{
	struct kunit *test = t->test;
	struct gx25_suspend_reader *readers = kunit_kcalloc(test, 2, sizeof(*readers), GFP_KERNEL);
	unsigned int i;
	int ret;

	KUNIT_ASSERT_NOT_NULL(test, readers);
	t->tolerated = GX25T_V(NO_EFFECT);
	if (!gx25t_is_giantec(test))
		spi_nor_emu_set_busy_percent(t->emu, 10);

	for (i = 0; i < 2; i++) {
		readers[i].mtd = t->mtd;
		gx25t_pattern(readers[i].want, GX25_SUSPEND_READ_ADDR, SZ_4K);
		INIT_WORK(&readers[i].work, gx25_suspend_keep_reading);
		queue_work(system_unbound_wq, &readers[i].work);
	}

	ret = gx25t_erase(t->mtd, SZ_64K, SZ_128K);
	for (i = 0; i < 2; i++)
		WRITE_ONCE(readers[i].stop, true);
	for (i = 0; i < 2; i++) {
		flush_work(&readers[i].work);
		KUNIT_EXPECT_EQ(test, readers[i].bad, 0);
		KUNIT_EXPECT_LT(test, readers[i].reads, GX25_SUSPEND_MAX_READS);
	}

	KUNIT_EXPECT_EQ(test, ret, 0);
	gx25_suspend_assert_finished(t);
	if (gx25t_can_suspend(t) && gx25t_time_is_simulated())
		KUNIT_EXPECT_GT(test, t->stats->suspends, 2);
}

static void gx25_suspend_erase_ends_under_constant_reading(struct kunit *test)
{
	gx25_suspend_erase_beside_readers(gx25_suspend_start(test));
}

static int gx25_suspend_delay_resume(struct spi_nor_emu *emu,
				     const struct spi_nor_emu_command *command, void *context)
{
	if (!command->done && command->opcode == 0x7a)
		fsleep(1000);

	return 0;
}

/* tRS counts from the resume, however long the driver was kept from sending it. */
static void gx25_suspend_after_a_late_resume(struct kunit *test)
{
	struct gx25t *t = gx25_suspend_start(test);

	spi_nor_emu_set_hook(t->emu, gx25_suspend_delay_resume, NULL);
	gx25_suspend_erase_beside_readers(t);
}

/*
 * Whichever request meets the fault, the erase is not left suspended or called
 * done. Returns whether one did.
 */
static bool gx25_suspend_with_fault(struct kunit *test, const struct spi_nor_emu_faults *fault)
{
	struct gx25t *t = gx25_suspend_start(test);
	struct gx25t_rival *rival;

	if (!gx25t_is_giantec(test))
		spi_nor_emu_set_busy_percent(t->emu, 2);
	t->tolerated = GX25T_HARMLESS;
	rival = gx25t_race_with_fault(t, gx25_suspend_erase, gx25_suspend_read, fault);
	gx25t_note(t, "transfer %u fails, %sdelivered; SR2 read %u is %#04x; gone at %u",
		   fault->fail_transfer, fault->fail_delivered ? "" : "not ", fault->garble_status,
		   fault->garble_value, fault->vanish_at_command);

	KUNIT_ASSERT_TRUE(test, rival->ret || gx25t_rival_saw_the_array(rival));
	if (!rival->first_ret)
		KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, SZ_64K, SZ_4K));
	gx25t_exercise(t, t->size - 1);
	gx25_suspend_assert_finished(t);

	return rival->struck;
}

static void gx25_suspend_transfer_fails(struct kunit *test)
{
	struct spi_nor_emu_faults fault = {};
	unsigned int struck = 0;

	for (fault.fail_transfer = 1; fault.fail_transfer <= 16; fault.fail_transfer++) {
		fault.fail_delivered = false;
		struck += gx25_suspend_with_fault(test, &fault);
		fault.fail_delivered = true;
		struck += gx25_suspend_with_fault(test, &fault);
	}
	KUNIT_EXPECT_GT(test, struck, 0);
}

static void gx25_suspend_status_is_garbled(struct kunit *test)
{
	struct spi_nor_emu_faults fault = { .garble_opcode = 0x35 };
	unsigned int struck = 0;

	if (!GX25_SUSPEND_ENABLED || !gx25t_time_is_simulated())
		kunit_skip(test, "only a suspend is certain to read SR2");
	gx25t_needs_sr2(test);

	for (fault.garble_status = 1; fault.garble_status <= 3; fault.garble_status++) {
		fault.garble_value = 0x00;
		struck += gx25_suspend_with_fault(test, &fault);
		fault.garble_value = 0xff;
		struck += gx25_suspend_with_fault(test, &fault);
	}
	KUNIT_EXPECT_GT(test, struck, 0);
}

static void gx25_suspend_chip_vanishes(struct kunit *test)
{
	struct spi_nor_emu_faults fault = {};
	unsigned int struck = 0;

	for (fault.vanish_at_command = 1; fault.vanish_at_command <= 16;
	     fault.vanish_at_command++) {
		fault.float_low = false;
		struck += gx25_suspend_with_fault(test, &fault);
		fault.float_low = true;
		struck += gx25_suspend_with_fault(test, &fault);
	}
	KUNIT_EXPECT_GT(test, struck, 0);
}

/* A dip leaves no suspended erase to resume, so the chip looks as if it had finished. */
static void gx25_suspend_supply_dips(struct kunit *test)
{
	struct spi_nor_emu_faults fault = { .dip = true };
	unsigned int struck = 0;

	gx25t_let_dips_show(test);
	for (fault.cut_at_command = 1; fault.cut_at_command <= 24; fault.cut_at_command++) {
		struct gx25t *t = gx25_suspend_start(test);
		struct gx25t_rival *rival;

		if (!gx25t_is_giantec(test))
			spi_nor_emu_set_busy_percent(t->emu, 2);
		t->tolerated = GX25T_HARMLESS | GX25T_V(NO_QE);
		rival = gx25t_race_with_fault(t, gx25_suspend_erase, gx25_suspend_read, &fault);
		gx25t_note(t, "a dip at command %u", fault.cut_at_command);
		struck += rival->struck;

		KUNIT_ASSERT_TRUE(test, rival->ret || gx25t_rival_saw_the_array(rival));
		if (!rival->first_ret)
			KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, SZ_64K, SZ_4K));
		gx25t_exercise(t, SZ_64K);
	}
	KUNIT_EXPECT_GT(test, struck, 0);
}

static const struct gx25t_row gx25_suspend_command_readings_rows[] = {
	{ .part = "gd25q256d", .widths = 1 | 4,
	  .also_with = SPI_NOR_EMU_SUSPEND_TABLE },
};

static GX25T_PARAMS(gx25_suspend_command_readings);

/* A24 and a read of blank bytes both call for commands that a suspend may not allow. */
static void gx25_suspend_in_either_half(struct kunit *test)
{
	struct gx25t *t = gx25_suspend_start(test);
	unsigned int halves;

	t->tolerated = GX25T_V(NO_EFFECT);
	spi_nor_emu_set_busy_percent(t->emu, 5);
	for (halves = 0; halves < 4; halves++) {
		struct gx25t_request erase = gx25_suspend_erase, read = gx25_suspend_read;

		erase.addr += halves & 1 ? SZ_16M : 0;
		read.addr += halves & 2 ? SZ_16M : 0;
		gx25t_fill(t, GX25T_ARRAY, erase.addr, SZ_4K);

		KUNIT_ASSERT_TRUE(test, gx25t_rival_saw_the_array(gx25t_race(t, erase, read)));
		if (GX25_SUSPEND_ENABLED && gx25t_time_is_simulated())
			KUNIT_ASSERT_GT(test, t->stats->suspends, 0);
		KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, erase.addr, SZ_4K));
		gx25_suspend_assert_finished(t);
	}
}

static struct kunit_case gx25_erase_suspend_cases[] = {
	KUNIT_CASE_PARAM(gx25_suspend_for_a_reader, gx25t_quad_readings),
	KUNIT_CASE_PARAM(gx25_suspend_only_block_erases, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_suspend_not_a_chip_erase, gx25_suspend_quick_chip_erase),
	KUNIT_CASE_PARAM(gx25_suspend_erase_ends_under_constant_reading, gx25t_quad_readings),
	KUNIT_CASE_PARAM(gx25_suspend_after_a_late_resume, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_suspend_transfer_fails, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_suspend_status_is_garbled, gx25t_quad_readings),
	KUNIT_CASE_PARAM(gx25_suspend_chip_vanishes, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_suspend_supply_dips, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_suspend_in_either_half, gx25_suspend_command_readings),
	{}
};

GX25T_MANAGED_SUITE(erase_suspend, gx25_erase_suspend_cases);
