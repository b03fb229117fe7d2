// SPDX-License-Identifier: GPL-2.0
/* Other chips: those that share an ID with ours, and those that do not. */

#include "../params.h"
#include "fixture.h"

static const struct gx25t_row gx25_lookalike_left_alone_rows[] = {
	{ .part = "gd25q64b", .widths = GX25T_ALL_WIDTHS },
	{ .part = "gd25q256c", .widths = GX25T_ALL_WIDTHS },
	{ .part = "gd25q16b", .widths = 1 | 4 },
	{ .part = "gd25q32b", .widths = 1 | 4 },
	{ .part = "gd25q128b", .widths = 1 | 4 },
	{ .part = "gd55b512me", .widths = 1 },
	/* Stock cannot reach its upper half: see relatives-test.c for the decline. */
	{ .part = "gd25lq256d", .widths = 0 },
	{ .part = "w25q64", .widths = GX25T_ALL_WIDTHS },
};

static GX25T_PARAMS(gx25_lookalike_left_alone);

/* Whether a part that we take by its ID alone has the ID of @part. */
static bool gx25_lookalike_has_our_id(const struct spi_nor_emu_part *part)
{
	const struct spi_nor_emu_part *ours;
	unsigned int i;

	for (i = 0; (ours = spi_nor_emu_part_at(i)); i++)
		if (ours->supported && !ours->compatible &&
		    !memcmp(ours->id, part->id, sizeof(part->id)))
			return true;

	return false;
}

static bool gx25_lookalike_has_one_register(const struct spi_nor_emu_part *part)
{
	return part->family->status_count == 1 && !gx25t_every_part(part) &&
	       !part->family->config_bytes && gx25_lookalike_has_our_id(part);
}

/* Any other chip with such an ID has to work with our driver. */
static bool gx25_lookalike_is_adopted(const struct spi_nor_emu_part *part)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(gx25_lookalike_left_alone_rows); i++)
		if (!strcmp(part->name, gx25_lookalike_left_alone_rows[i].part))
			return false;

	return !gx25t_every_part(part) && gx25_lookalike_has_our_id(part) &&
	       !gx25_lookalike_has_one_register(part);
}

static const struct gx25t_row gx25_lookalike_adopted_rows[] = {
	{ .parts = gx25_lookalike_is_adopted, .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25_lookalike_adopted);

static void gx25_lookalike_works_as_its_relative(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	KUNIT_ASSERT_TRUE(test, gx25t_is_ours(t));
	for (i = 1; i < t->nr_ranges; i++) {
		struct spi_nor_emu_range range = t->ranges[i].range;

		gx25t_note(t, "range %#x+%#x", range.start, range.len);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, range.start, range.len), 0);
		gx25t_assert_protected(t, range.start, gx25t_end(range));
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	}
	gx25t_exercise(t, t->size - 1);
	if (!GX25T_MANAGED_IO)
		gx25t_shutdown(t);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).a24);
}

static const struct gx25t_row gx25_lookalike_gd25q64c_rows[] = {
	{ .part = "gd25q64c", .widths = 4 },
};

static GX25T_PARAMS(gx25_lookalike_gd25q64c);

static void gx25_lookalike_has_no_dc(struct kunit *test)
{
	struct gx25t *t;

	gx25_dc = true;
	gx25t_config(test)->speed_hz = 120000000;
	t = gx25t_chip(test);
	gx25t_bind(t);

	KUNIT_EXPECT_TRUE(test, gx25t_is_ours(t));
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x11], 0);
}

/* Only commands that the stock driver sends too, and none when it would send none. */
static void gx25_lookalike_assert_stock(struct gx25t *t)
{
	static const u8 stock[] = {
		0x9f, 0x5a, 0x05, 0x35, 0x01, 0x06, 0x04, 0x66, 0x99,
		0x0b, 0x3b, 0xbb, 0x6b, 0xeb, 0x02, 0x20, 0x52, 0xd8,
		0x0c, 0x3c, 0xbc, 0x6c, 0xec, 0x12, 0x21, 0x5c, 0xdc,
	};
	struct kunit *test = t->test;
	unsigned int opcode;
	u32 transfers;

	KUNIT_EXPECT_FALSE(test, gx25t_is_ours(t));
	KUNIT_EXPECT_EQ(test, t->mtd->size, t->size);
	gx25t_exercise(t, t->size - 1);

	transfers = t->stats->transfers;
	KUNIT_EXPECT_EQ(test, mtd_suspend(t->mtd), 0);
	KUNIT_EXPECT_EQ(test, t->stats->transfers, transfers);
	gx25t_resume(t);
	if (IS_ENABLED(CONFIG_DEBUG_FS))
		KUNIT_EXPECT_NULL(test, gx25t_read_debugfs(t));
	gx25t_unbind(t);

	for (opcode = 0; opcode < ARRAY_SIZE(t->stats->opcodes); opcode++)
		if (t->stats->opcodes[opcode] && !memchr(stock, opcode, sizeof(stock)))
			KUNIT_FAIL(test, "the chip was sent %02Xh", opcode);
}

static void gx25_lookalike_is_left_to_stock(struct kunit *test)
{
	struct gx25t *t;

	if (!strcmp(gx25t_part(test)->name, "gd55b512me"))
		gx25t_needs_generic_flash(test);

	gx25_erase_64k = true;
	t = gx25t_bound_chip(test);

	if (gx25_lookalike_has_our_id(t->part)) {
		gx25t_assert_declined(t, gx25t_read_log(t), "SFDP");
		KUNIT_EXPECT_EQ(test, t->mtd->erasesize, SZ_64K);
	} else {
		gx25t_assert_silent_on(t, gx25t_read_log(t), "gx25");
		KUNIT_EXPECT_EQ(test, t->mtd->erasesize,
				IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_4K_SECTORS) ? SZ_4K : SZ_64K);
	}
	gx25_lookalike_assert_stock(t);
}

static const struct gx25t_row gx25_lookalike_gd25q256c_rows[] = {
	{ .part = "gd25q256c", .widths = 4 },
};

static GX25T_PARAMS(gx25_lookalike_gd25q256c);

static void gx25_lookalike_qe_in_sr1(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	u8 sr2 = gx25t_state(t).sr[1];

	gx25t_bind(t);

	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[0], BIT(6));
	KUNIT_EXPECT_EQ(test, gx25t_state(t).sr[1], sr2);
}

static const struct gx25t_row gx25_lookalike_without_sfdp_rows[] = {
	{ .parts = gx25_lookalike_has_one_register, .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25_lookalike_without_sfdp);

static void gx25_lookalike_status_is_never_written(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	KUNIT_EXPECT_FALSE(test, gx25t_try_bind(t));
	gx25t_assert_only_scanned(t);
}

/* The chip has one of our vendors' IDs, and a type that we do not know. */
static void gx25_lookalike_same_vendor(struct kunit *test)
{
	static const u8 gd25wq64e[] = { 0xc8, 0x65, 0x17 };
	struct gx25t *t;

	gx25t_config(test)->part = "w25q64";
	t = gx25t_chip(test);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(t->emu, SPI_NOR_EMU_ID, 0, gd25wq64e, 3), 0);

	/* The core of 6.1 refuses a chip that is in no table. */
	if (gx25t_try_bind(t))
		gx25_lookalike_assert_stock(t);
	else
		gx25t_assert_only_scanned(t);
}

/* No table has this ID, as with a chip that is asleep. But this one is awake. */
static void gx25_lookalike_unknown_vendor(struct kunit *test)
{
	static const u8 unknown[] = { 0x85, 0x60, 0x17 };
	struct gx25t *t;

	gx25t_config(test)->part = "w25q64";
	t = gx25t_chip(test);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(t->emu, SPI_NOR_EMU_ID, 0, unknown, 3), 0);
	gx25t_try_bind(t);

	KUNIT_EXPECT_FALSE(test, gx25t_is_ours(t));
	gx25t_assert_only_scanned(t);
}

static struct kunit_case gx25_lookalike_cases[] = {
	KUNIT_CASE_PARAM(gx25_lookalike_works_as_its_relative, gx25_lookalike_adopted),
	KUNIT_CASE_PARAM(gx25_lookalike_has_no_dc, gx25_lookalike_gd25q64c),
	KUNIT_CASE_PARAM(gx25_lookalike_is_left_to_stock, gx25_lookalike_left_alone),
	KUNIT_CASE_PARAM(gx25_lookalike_qe_in_sr1, gx25_lookalike_gd25q256c),
	KUNIT_CASE_PARAM(gx25_lookalike_status_is_never_written, gx25_lookalike_without_sfdp),
	KUNIT_CASE(gx25_lookalike_same_vendor),
	KUNIT_CASE(gx25_lookalike_unknown_vendor),
	{}
};

GX25T_SUITE(lookalike, gx25_lookalike_cases);
