// SPDX-License-Identifier: GPL-2.0
/*
 * Small requests. On a slow controller their cost is the number of commands, so a
 * small write goes out unchecked. It must still notice what has gone wrong.
 */

#include "../params.h"
#include "request.h"

#define GX25_SMALL_ADDR		SZ_256K
/* A write of GX25_SMALL_LEN bytes from here takes two programs. */
#define GX25_SMALL_ACROSS	(GX25_SMALL_ADDR + GX25T_PAGE - 30)
#define GX25_SMALL_LEN		68

static struct gx25t *gx25_small_start(struct kunit *test, u32 busy_percent)
{
	struct gx25t *t = gx25t_bound_chip(test);

	spi_nor_emu_set_busy_percent(t->emu, busy_percent);
	gx25t_reset_counts(t);

	return t;
}

/* The commands since the last reset of the counts, apart from polls. */
static u32 gx25_small_commands(struct gx25t *t)
{
	u32 commands = t->stats->transfers - t->stats->opcodes[0x05];

	/* These parts flag a failed program in SR3, so a poll takes that too. */
	if (spi_nor_emu_has_error_flags(t->part))
		commands -= t->stats->opcodes[0x15];

	return commands;
}

static void gx25_small_needs_simulated_time(struct kunit *test)
{
	if (!gx25t_time_is_simulated())
		kunit_skip(test, "in real time a program may end before the first poll");
}

static int gx25_small_note_third(struct spi_nor_emu *emu,
				 const struct spi_nor_emu_command *command, void *context)
{
	u8 *third = context;

	if (command->done && spi_nor_emu_stats(emu)->transfers == 3)
		*third = command->opcode;

	return 0;
}

static void gx25_small_write_sends_what_the_core_sends(struct kunit *test)
{
	struct gx25t *t;
	u8 third = 0;
	int ret;

	gx25_small_needs_simulated_time(test);
	t = gx25_small_start(test, 100);
	spi_nor_emu_set_hook(t->emu, gx25_small_note_third, &third);
	ret = gx25t_write(t->mtd, GX25_SMALL_ACROSS, GX25_SMALL_LEN);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);

	KUNIT_ASSERT_EQ(test, ret, 0);
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, GX25_SMALL_ACROSS,
						GX25_SMALL_LEN));
	/* Two write enables and two programs, with no status read between them. */
	KUNIT_EXPECT_EQ(test, gx25_small_commands(t), 4);
	KUNIT_EXPECT_EQ(test, third, 0x05);
}

/* Some controllers wait for the chip by themselves, so that no poll finds it busy. */
static void gx25_small_write_that_is_over_at_once(struct kunit *test)
{
	struct gx25t *t = gx25_small_start(test, 0);

	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, GX25_SMALL_ADDR + 1, 12), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, GX25_SMALL_ADDR + 1, 12));
	/* Write enable, the program, and a read of its data. */
	KUNIT_EXPECT_EQ(test, gx25_small_commands(t), 3);
	KUNIT_EXPECT_EQ(test, t->stats->ops[SPI_NOR_EMU_OP_PROGRAM], 1);
}

/* Every encoding in turn, since one with CMP can leave SR1 as it was. */
static void gx25_small_write_meets_a_new_lock(struct kunit *test)
{
	struct gx25t *t = gx25_small_start(test, 100);
	unsigned int i;

	/* The chip is the first to know, and refuses the program. */
	t->tolerated = GX25T_HARMLESS | GX25T_V(PROTECTED);
	for (i = 0; i < gx25t_nr_encodings(t); i++) {
		struct gx25t_setting setting = gx25t_encoding(t, i);
		u32 start = setting.range.start;
		unsigned int outside;

		/* The second write has its first byte outside the lock. */
		for (outside = 0; setting.range.len && outside <= !!start; outside++) {
			u32 addr = start - outside;

			gx25t_note(t, "status %02x %02x, %u bytes outside", setting.sr1,
				   setting.sr2, outside);
			gx25t_protect(t, 0, 0);
			KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, 0, t->size), 0);
			gx25t_apply(t, &setting);

			KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, addr, 12), -EROFS);
			KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, addr, 12));
		}
	}
}

/* None of these stands in the way of the write. */
static void gx25_small_write_meets_another_state(struct kunit *test)
{
	static const char *const changes[] = { "locked elsewhere", "asleep", "powered up" };
	unsigned int i;

	gx25t_config(test)->variants |= SPI_NOR_EMU_POWER_UP_DELAY;
	for (i = 0; i < ARRAY_SIZE(changes); i++) {
		struct gx25t *t = gx25_small_start(test, 100);
		struct spi_nor_emu_state state = gx25t_state(t);
		u32 addr = t->size - GX25T_PAGE - 30;

		gx25t_note(t, "%s", changes[i]);
		t->tolerated = GX25T_HARMLESS | GX25T_V(NOT_READY) | GX25T_V(NO_WEL);
		state.asleep = i == 1;
		gx25t_set_state(t, &state);
		if (i == 0)
			gx25t_protect(t, 0, gx25t_small_lock(t));
		if (i == 2)
			spi_nor_emu_power_cycle(t->emu);

		KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, addr, GX25_SMALL_LEN), 0);
		KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, addr, GX25_SMALL_LEN));
	}
}

static void gx25_small_write_that_never_starts(struct kunit *test)
{
	static const struct spi_nor_emu_faults faults[] = {
		{ .no_wel = true },
		{ .vanished = true },
		{ .vanished = true, .float_low = true },
	};
	static const u8 programs[] = { 0x02, 0x12 };
	struct gx25t *t = gx25_small_start(test, 100);
	unsigned int i;

	t->tolerated = GX25T_HARMLESS | GX25T_V(NO_WEL);
	for (i = 0; i <= ARRAY_SIZE(faults); i++) {
		gx25t_note(t, "fault %u", i);
		if (i < ARRAY_SIZE(faults))
			spi_nor_emu_set_faults(t->emu, &faults[i]);
		else
			gx25t_drop_commands(t, &programs[gx25t_is_32m(t)]);
		KUNIT_EXPECT_EQ(test, gx25t_write(t->mtd, GX25_SMALL_ADDR, 12), -EIO);

		spi_nor_emu_set_hook(t->emu, NULL, NULL);
		spi_nor_emu_set_faults(t->emu, NULL);
		gx25t_exercise(t, 0);
	}
}

/* Moves @fault, whose countdown is @counter, through a write. Success must be true. */
static void gx25_small_sweep(struct kunit *test, bool volatile_lock,
			     struct spi_nor_emu_faults *fault, u32 *counter)
{
	bool struck = true;

	for (*counter = 1; struck; (*counter)++) {
		struct gx25t *t = gx25t_chip(test);
		u32 addr = t->size - GX25T_PAGE - 30;
		int ret;

		gx25t_note(t, "N %u, dip %d, floating %s", *counter, fault->dip,
			   fault->float_low ? "low" : "high");
		if (volatile_lock)
			gx25t_protect_until_power_off(t, 0, gx25t_small_lock(t));
		gx25t_bind(t);
		t->tolerated = GX25T_HARMLESS | GX25T_V(NO_WEL);
		spi_nor_emu_set_busy_percent(t->emu, 20);

		spi_nor_emu_set_faults(t->emu, fault);
		ret = gx25t_write(t->mtd, addr, GX25_SMALL_LEN);
		struck = gx25t_end_faults(t);

		if (ret)
			KUNIT_ASSERT_TRUE_MSG(test, struck && ret == -EIO, "gave %d", ret);
		else
			KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, addr,
								GX25_SMALL_LEN));
	}
	KUNIT_EXPECT_GT(test, *counter, 6);
	*counter = 0;
}

static void gx25_small_write_loses_power(struct kunit *test)
{
	struct spi_nor_emu_faults fault = {};

	gx25_small_sweep(test, false, &fault, &fault.cut_at_command);
	fault.float_low = true;
	gx25_small_sweep(test, true, &fault, &fault.cut_at_command);
	fault.dip = true;
	gx25_small_sweep(test, true, &fault, &fault.cut_at_command);
}

/* With no lock SR1 is 00h, so a poll cannot tell these two from a finished program. */
static void gx25_small_write_loses_power_with_verify(struct kunit *test)
{
	struct spi_nor_emu_faults fault = { .float_low = true };

	gx25_verify = true;
	gx25_small_sweep(test, false, &fault, &fault.cut_at_command);
	fault.dip = true;
	gx25_small_sweep(test, false, &fault, &fault.cut_at_command);
}

static void gx25_small_read(struct kunit *test)
{
	struct gx25t *t = gx25_small_start(test, 0);

	/* A missing chip would read the same as blank bytes, so they take one check. */
	KUNIT_EXPECT_TRUE(test, gx25t_reads_back(t, GX25_SMALL_ADDR, 64));
	KUNIT_EXPECT_EQ(test, t->stats->transfers, 2);

	gx25t_fill(t, GX25T_ARRAY, GX25_SMALL_ADDR, 64);
	gx25t_reset_counts(t);
	KUNIT_EXPECT_TRUE(test, gx25t_reads_back(t, GX25_SMALL_ADDR, 64));
	KUNIT_EXPECT_EQ(test, t->stats->transfers, 1);
}

/* bcm-qspi garbles a wide read of under 4 bytes, so no piece may be that short. */
static void gx25_small_last_piece_of_a_read(struct kunit *test)
{
	static const struct spi_nor_emu_range reads[] = {
		{ 0, SZ_64K }, { SZ_16M - 8, 8 }, { SZ_4K, 0 },
	};
	u8 *got = kunit_kzalloc(test, SZ_64K + 4, GFP_KERNEL);
	u8 *wanted = kunit_kzalloc(test, SZ_64K + 4, GFP_KERNEL);
	unsigned int i, tail;
	struct gx25t *t;
	size_t done;

	KUNIT_ASSERT_TRUE(test, got && wanted);
	gx25t_config(test)->controller = "bcm-qspi";
	gx25t_config(test)->tx_width = 1;
	t = gx25t_bound_chip(test);

	for (i = 0; i < ARRAY_SIZE(reads); i++) {
		for (tail = 1; tail <= 4; tail++) {
			u32 addr = reads[i].start, len = reads[i].len + tail;

			gx25t_note(t, "%u bytes at %#x", len, addr);
			gx25t_pattern(wanted, addr, len);
			KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(t->emu, GX25T_ARRAY, addr,
							       wanted, len), 0);
			memset(got, 0, SZ_64K + 4);
			KUNIT_ASSERT_EQ(test, mtd_read(t->mtd, addr, len, &done, got), 0);
			KUNIT_ASSERT_EQ(test, memcmp(got, wanted, len), 0);
			KUNIT_ASSERT_NULL(test, memchr_inv(got + len, 0, 4 - tail));
		}
	}
}

/* It also garbles an unaligned one, and the core's write does not read at all. */
static void gx25_small_write_is_read_back_in_words(struct kunit *test)
{
	u32 addr = GX25_SMALL_ADDR, offset, len;
	struct gx25t *t;

	gx25_verify = true;
	gx25t_config(test)->controller = "bcm-qspi";
	gx25t_config(test)->tx_width = 1;
	t = gx25t_bound_chip(test);

	for (offset = GX25T_PAGE - 4; offset < GX25T_PAGE; offset++) {
		for (len = 1; len <= 6; len++, addr += 2 * GX25T_PAGE) {
			gx25t_note(t, "%u bytes at %#x", len, addr + offset);
			KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, addr + offset, len), 0);
			KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, addr + offset,
								len));
		}
	}
}

static const struct gx25t_row gx25_small_wide_32m_rows[] = {
	{ .part = "gd25q256d", .widths = 2 | 4 },
};

static GX25T_PARAMS(gx25_small_wide_32m);

static struct kunit_case gx25_small_requests_cases[] = {
	KUNIT_CASE_PARAM(gx25_small_write_sends_what_the_core_sends, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_small_write_that_is_over_at_once, gx25t_families),
	KUNIT_CASE_PARAM(gx25_small_write_meets_a_new_lock, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_small_write_meets_another_state, gx25t_families),
	KUNIT_CASE_PARAM(gx25_small_write_that_never_starts, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_small_write_loses_power, gx25t_families),
	KUNIT_CASE_PARAM(gx25_small_write_loses_power_with_verify, gx25t_families),
	KUNIT_CASE_PARAM(gx25_small_read, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_small_last_piece_of_a_read, gx25_small_wide_32m),
	KUNIT_CASE_PARAM(gx25_small_write_is_read_back_in_words, gx25_small_wide_32m),
	{}
};

GX25T_MANAGED_SUITE(small_requests, gx25_small_requests_cases);
