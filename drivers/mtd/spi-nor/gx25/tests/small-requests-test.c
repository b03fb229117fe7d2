// SPDX-License-Identifier: GPL-2.0
/* The commands of small requests. On a slow controller their number is the cost. */

#include "request.h"

#define GX25_SMALL_ADDR		SZ_4K
#define GX25_SMALL_MAX_COMMANDS	32

/**
 * struct gx25_small_log - the commands of one request
 * @opcodes: in their order
 * @count: how many there were
 */
struct gx25_small_log {
	u8 opcodes[GX25_SMALL_MAX_COMMANDS];
	unsigned int count;
};

static int gx25_small_hook(struct spi_nor_emu *emu,
			   const struct spi_nor_emu_command *command,
			   void *context)
{
	struct gx25_small_log *log = context;

	if (command->done && log->count < GX25_SMALL_MAX_COMMANDS)
		log->opcodes[log->count++] = command->opcode;

	return 0;
}

/* The chip takes no time here, so that each wait is a single poll. */
static struct gx25_small_log
gx25_small_submit(struct gx25t *t, enum gx25t_action action, u32 addr, u32 len)
{
	struct gx25t_request request = { action, addr, len };
	struct gx25_small_log log = {};
	int ret;

	spi_nor_emu_set_hook(t->emu, gx25_small_hook, &log);
	ret = gx25t_submit(t->mtd, request, t->buf);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);

	gx25t_note(t, "%s of %u bytes: %*ph", gx25t_action_name(action), len,
		   log.count, log.opcodes);
	KUNIT_ASSERT_EQ(t->test, ret, 0);

	return log;
}

/* The 32 MiB parts flag a failed program in SR3, which takes a read of its own. */
static unsigned int gx25_small_per_program(struct gx25t *t)
{
	return spi_nor_emu_has_error_flags(t->part) ? 5 : 4;
}

static void gx25_small_write(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	if (gx25t_is_32m(t) && t->config.tx_width == 4)
		kunit_skip(test, "a quad program takes the checks of a large write");

	/* The first request after a probe costs no more than the next. */
	for (i = 0; i < 2; i++) {
		u32 addr = GX25_SMALL_ADDR + 12 * i;
		struct gx25_small_log log;

		gx25t_reset_counts(t);
		log = gx25_small_submit(t, GX25T_WRITE, addr, 12);

		KUNIT_ASSERT_EQ(test, log.count, gx25_small_per_program(t) + 1);
		KUNIT_EXPECT_EQ(test, log.opcodes[0], 0x06);
		KUNIT_EXPECT_EQ(test, log.opcodes[1], 0x05);
		KUNIT_EXPECT_EQ(test, log.opcodes[3], 0x05);
		KUNIT_EXPECT_EQ(test, t->stats->ops[SPI_NOR_EMU_OP_PROGRAM], 1);
		KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, addr, 12));
	}
}

static void gx25_small_write_across_pages(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 addr = GX25_SMALL_ADDR + GX25T_PAGE - 4;
	struct gx25_small_log log = gx25_small_submit(t, GX25T_WRITE, addr, 68);

	KUNIT_EXPECT_EQ(test, log.count, 2 * gx25_small_per_program(t) + 1);
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, addr, 68));
}

/* Returns the result of a write across two pages, with a dip that @fault places. */
static int gx25_small_write_with_dip(struct kunit *test,
				     const struct spi_nor_emu_faults *fault)
{
	u32 addr = GX25_SMALL_ADDR + GX25T_PAGE - 30;
	struct gx25t *t = gx25t_bound_chip(test);
	int ret;

	t->tolerated = GX25T_HARMLESS | GX25T_V(NO_QE) | GX25T_V(NO_WEL);
	spi_nor_emu_set_busy_percent(t->emu, 100);
	gx25t_note(t, "a dip at command %u, in program %u", fault->cut_at_command,
		   fault->cut_in_op);

	spi_nor_emu_set_faults(t->emu, fault);
	ret = gx25t_write(t->mtd, addr, 68);
	KUNIT_ASSERT_TRUE(test, gx25t_end_faults(t));
	KUNIT_ASSERT_TRUE(test, ret || gx25t_is_filled(t, GX25T_ARRAY, addr, 68));
	gx25t_exercise(t, 0);

	return ret;
}

static const struct gx25t_row gx25_small_volatile_qe_rows[] = {
	{ .part = "gt25q40d", .widths = 4 },
	{ .part = "gd25q64e", .widths = 4 },
};

static GX25T_PARAMS(gx25_small_volatile_qe);

/* The one check at the end has to stand for both programs. */
static void gx25_small_write_across_pages_with_dips(struct kunit *test)
{
	struct spi_nor_emu_faults fault = { .dip = true, .cut_percent = 50 };

	gx25t_let_dips_show(test);
	for (fault.cut_in_op = 1; fault.cut_in_op <= 2; fault.cut_in_op++)
		KUNIT_EXPECT_EQ(test, gx25_small_write_with_dip(test, &fault), -EIO);

	/* A dip before the write has spoilt nothing. */
	fault.cut_in_op = 0;
	fault.cut_at_command = 1;
	KUNIT_EXPECT_EQ(test, gx25_small_write_with_dip(test, &fault), 0);

	while (++fault.cut_at_command <= 9)
		gx25_small_write_with_dip(test, &fault);
}

static void gx25_small_read(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	struct gx25_small_log log;

	/* A missing chip would read the same, so this takes one check. */
	log = gx25_small_submit(t, GX25T_READ, GX25_SMALL_ADDR, 64);
	KUNIT_EXPECT_EQ(test, log.count, 2);

	gx25t_fill(t, GX25T_ARRAY, GX25_SMALL_ADDR, 64);
	log = gx25_small_submit(t, GX25T_READ, GX25_SMALL_ADDR, 64);
	KUNIT_EXPECT_EQ(test, log.count, 1);
}

static struct kunit_case gx25_small_requests_cases[] = {
	KUNIT_CASE_PARAM(gx25_small_write, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_small_write_across_pages, gx25t_families),
	KUNIT_CASE_PARAM(gx25_small_write_across_pages_with_dips, gx25_small_volatile_qe),
	KUNIT_CASE_PARAM(gx25_small_read, gx25t_families_and_widths),
	{}
};

GX25T_MANAGED_SUITE(small_requests, gx25_small_requests_cases);
