// SPDX-License-Identifier: GPL-2.0
/* SFDP that is missing, short, damaged, or at odds with the ID. */

#include <linux/prandom.h>

#include "fixture.h"

/* JESD216: the header of the basic table, and the table where these parts have it. */
#define GX25_SFDP_BFPT_LENGTH	0x0b
#define GX25_SFDP_BFPT		0x30
#define GX25_SFDP_DENSITY	(GX25_SFDP_BFPT + 4)
#define GX25_SFDP_ERASE_SIZE_1	(GX25_SFDP_BFPT + 7 * 4)
#define GX25_SFDP_BFPT_1_0_END	(GX25_SFDP_BFPT + 9 * 4)
#define GX25_SFDP_USED		0xc8

#define GX25_SFDP_MUTATIONS	40

static void gx25_sfdp_poke(struct gx25t *t, u32 addr, const void *data, size_t len)
{
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_poke(t->emu, SPI_NOR_EMU_SFDP, addr, data, len), 0);
}

static u8 gx25_sfdp_peek(struct gx25t *t, u32 addr)
{
	u8 byte;

	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, SPI_NOR_EMU_SFDP, addr, &byte, 1), 0);

	return byte;
}

/*
 * Probes, and returns whether the driver took the chip. If it did, the chip
 * has to work. What the stock code makes of a bad table is not ours to judge.
 */
static bool gx25_sfdp_is_accepted(struct gx25t *t)
{
	struct kunit *test = t->test;
	bool ours;

	t->tolerated = GX25T_ANY_VIOLATION;
	gx25t_try_bind(t);
	ours = gx25t_is_ours(t);
	KUNIT_ASSERT_EQ(test, gx25t_one_time_bits(t), 0);
	if (!ours) {
		const char *log = gx25t_read_log(t);

		if (!strstr(log, "an erase of 4 GiB"))
			gx25t_assert_declined(t, log, "SFDP");
		return false;
	}

	t->tolerated = 0;
	KUNIT_ASSERT_EQ(test, t->stats->harmful, 0);
	KUNIT_ASSERT_EQ(test, t->mtd->size, t->size);
	KUNIT_ASSERT_EQ(test, t->mtd->writebufsize, GX25T_PAGE);
	KUNIT_ASSERT_EQ(test, t->mtd->erasesize,
			IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_4K_SECTORS) ? SZ_4K : SZ_64K);
	gx25t_exercise(t, t->size - 1);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, gx25t_partial_lock(t)), 0);
	gx25t_assert_protected(t, 0, gx25t_partial_lock(t));
	gx25t_unbind(t);
	gx25t_check_violations(t, 0);

	return true;
}

static void gx25_sfdp_missing(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	KUNIT_ASSERT_EQ(test, spi_nor_emu_set_sfdp(t->emu, NULL, 0), 0);
	KUNIT_EXPECT_FALSE(test, gx25_sfdp_is_accepted(t));
}

static void gx25_sfdp_contradicts_the_id(struct kunit *test)
{
	unsigned int larger;

	for (larger = 0; larger <= 1; larger++) {
		struct gx25t *t = gx25t_chip(test);
		__le32 density = cpu_to_le32((larger ? t->size * 2 : t->size / 2) * 8 - 1);

		gx25_sfdp_poke(t, GX25_SFDP_DENSITY, &density, sizeof(density));
		KUNIT_EXPECT_FALSE(test, gx25_sfdp_is_accepted(t));
	}
}

/* The core would shift by 32 for it. */
static void gx25_sfdp_erase_of_4g(struct kunit *test)
{
	static const char message[] = "an erase of 4 GiB or more";
	struct gx25t *t = gx25t_chip(test);
	const char *log;
	u8 exponent = 32;

	gx25_sfdp_poke(t, GX25_SFDP_ERASE_SIZE_1, &exponent, 1);
	gx25t_skip_log(t);
	KUNIT_EXPECT_FALSE(test, gx25t_try_bind(t));

	log = gx25t_read_log(t);
	gx25t_assert_says(t, log, message);
	gx25t_assert_silent_on(t, strstr(log, message) + 1, message);
}

static void gx25_sfdp_cut_short(struct kunit *test)
{
	u32 len;

	for (len = 4; len < GX25_SFDP_USED; len += len < 0x70 ? 4 : 0x18) {
		struct gx25t *t = gx25t_chip(test);

		gx25t_note(t, "%#x bytes of SFDP", len);
		gx25t_blank(t, SPI_NOR_EMU_SFDP, len, GX25_SFDP_USED - len);
		if (gx25_sfdp_is_accepted(t))
			KUNIT_ASSERT_GT(test, len, GX25_SFDP_DENSITY);
	}

	KUNIT_EXPECT_TRUE(test, gx25_sfdp_is_accepted(gx25t_chip(test)));
}

static void gx25_sfdp_declared_short(struct kunit *test)
{
	u8 dwords;

	for (dwords = 0; dwords <= 20; dwords++) {
		struct gx25t *t = gx25t_chip(test);
		u8 printed = gx25_sfdp_peek(t, GX25_SFDP_BFPT_LENGTH);

		gx25t_note(t, "a basic table of %u DWORDs", dwords);
		gx25_sfdp_poke(t, GX25_SFDP_BFPT_LENGTH, &dwords, 1);
		if (gx25_sfdp_is_accepted(t))
			KUNIT_ASSERT_GE(test, dwords, 9);
		else
			KUNIT_ASSERT_NE(test, dwords, printed);
	}
}

static const struct gx25t_row gx25_sfdp_nine_dwords_rows[] = {
	{ .part = "gt25q16b", .widths = 4 },
	{ .part = "gd25lq40c", .widths = 4 },
	{ .part = "gd25q64c", .widths = 4 },
};

static GX25T_PARAMS(gx25_sfdp_nine_dwords);

/* Read as DWORD 11, these bytes would give pages of 1 byte, or of 2 KiB. */
static void gx25_sfdp_length_is_respected(struct kunit *test)
{
	static const u8 fillers[] = { 0x00, 0xb5 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(fillers); i++) {
		struct gx25t *t = gx25t_chip(test);

		KUNIT_ASSERT_EQ(test, gx25_sfdp_peek(t, GX25_SFDP_BFPT_LENGTH), 9);
		memset(t->buf, fillers[i], 7 * 4);
		gx25_sfdp_poke(t, GX25_SFDP_BFPT_1_0_END, t->buf, 7 * 4);
		KUNIT_EXPECT_TRUE(test, gx25_sfdp_is_accepted(t));
	}
}

/* It differs between order codes of one part. */
static void gx25_sfdp_vendor_table_is_ignored(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	u32 table = gx25_sfdp_peek(t, 0x14);

	KUNIT_ASSERT_EQ(test, gx25_sfdp_peek(t, 0x10), t->part->id[0]);
	gx25t_fill(t, SPI_NOR_EMU_SFDP, table, 3 * 4);
	KUNIT_EXPECT_TRUE(test, gx25_sfdp_is_accepted(t));
}

/* Mostly in the basic table, sometimes in the headers or the other tables. */
static u32 gx25_sfdp_pick_byte(struct rnd_state *rnd)
{
	u32 choice = prandom_u32_state(rnd) % 8, value = prandom_u32_state(rnd);

	if (choice < 2)
		return value % 0x20;
	if (choice < 3)
		return GX25_SFDP_USED - 1 - value % 8;

	return GX25_SFDP_BFPT + value % 0x40;
}

static void gx25_sfdp_mutations(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	unsigned int round, i, accepted = 0;
	struct rnd_state rnd;

	prandom_seed_state(&rnd, gx25t_seed() + t->size + t->part->id[0]);
	for (round = 0; round < GX25_SFDP_MUTATIONS; round++) {
		t = gx25t_chip(test);
		gx25t_note(t, "seed %u, round %u", gx25t_seed(), round);

		for (i = 0; i <= round % 3; i++) {
			u32 addr = gx25_sfdp_pick_byte(&rnd), value = prandom_u32_state(&rnd);
			u8 byte = value & 0x100 ? value : gx25_sfdp_peek(t, addr) ^ BIT(value % 8);

			gx25_sfdp_poke(t, addr, &byte, 1);
		}
		accepted += gx25_sfdp_is_accepted(t);
	}

	KUNIT_EXPECT_GT(test, accepted, 0);
}

static const struct gx25t_row gx25_sfdp_vendor_tables_rows[] = {
	{ .part = "gt25q16b", .widths = 4 },
	{ .part = "gd25lq40c", .widths = 4 },
	{ .part = "gd25q256d", .widths = 4 },
};

static GX25T_PARAMS(gx25_sfdp_vendor_tables);

static struct kunit_case gx25_sfdp_cases[] = {
	KUNIT_CASE_PARAM(gx25_sfdp_missing, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_sfdp_contradicts_the_id, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_sfdp_erase_of_4g, gx25t_families),
	KUNIT_CASE_PARAM(gx25_sfdp_cut_short, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_sfdp_declared_short, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_sfdp_length_is_respected, gx25_sfdp_nine_dwords),
	KUNIT_CASE_PARAM(gx25_sfdp_vendor_table_is_ignored, gx25_sfdp_vendor_tables),
	KUNIT_CASE_PARAM(gx25_sfdp_mutations, gx25t_quad_parts),
	{}
};

GX25T_SUITE(sfdp, gx25_sfdp_cases);
