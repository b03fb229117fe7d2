// SPDX-License-Identifier: GPL-2.0
/* gx25_verify, which reads back every program and erase. */

#include "../params.h"
#include "request.h"

static struct gx25t *gx25_verify_start(struct kunit *test)
{
	gx25_verify = true;

	return gx25t_bound_chip(test);
}

/* One cell holds one value, whatever is done to it, and no flag shows that. */
struct gx25_verify_cell {
	u32 addr;
	u8 value;
};

static int gx25_verify_stick(struct spi_nor_emu *emu,
			     const struct spi_nor_emu_command *command, void *context)
{
	const struct gx25_verify_cell *cell = context;

	return spi_nor_emu_poke(emu, GX25T_ARRAY, cell->addr, &cell->value, 1);
}

static void gx25_verify_assert_names(struct gx25t *t, u32 addr)
{
	char words[32];

	snprintf(words, sizeof(words), "verify failed at 0x%06x", addr);
	gx25t_assert_says(t, gx25t_read_log(t), words);
}

static void gx25_verify_finds_a_stuck_one(struct kunit *test)
{
	static const u32 offsets[] = { 0, 155, 156, 700, SZ_1K - 1 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(offsets); i++) {
		struct gx25t *t = gx25_verify_start(test);
		u32 start = t->size - SZ_4K + 100;
		struct gx25_verify_cell cell = { .addr = start + offsets[i], .value = 0xff };
		size_t done;
		int ret;

		gx25t_note(t, "byte %u of the write", offsets[i]);
		gx25t_pattern(t->buf, start, SZ_1K);
		spi_nor_emu_set_hook(t->emu, gx25_verify_stick, &cell);
		ret = mtd_write(t->mtd, start, SZ_1K, &done, t->buf);
		spi_nor_emu_set_hook(t->emu, NULL, NULL);

		KUNIT_ASSERT_EQ(test, ret, -EIO);
		KUNIT_ASSERT_LE(test, done, offsets[i]);
		gx25_verify_assert_names(t, cell.addr);
		gx25t_exercise(t, start);
	}
}

static void gx25_verify_try_erase(struct kunit *test, u32 len, u32 addr)
{
	struct gx25_verify_cell cell = { .addr = addr, .value = 0xef };
	struct erase_info erase = { .addr = 0, .len = len };
	struct gx25t *t = gx25_verify_start(test);
	int ret;

	gx25t_note(t, "byte %#x of %#x", addr, len);
	spi_nor_emu_set_hook(t->emu, gx25_verify_stick, &cell);
	ret = mtd_erase(t->mtd, &erase);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);

	KUNIT_ASSERT_EQ(test, ret, -EIO);
	if (len < t->size || erase.fail_addr != MTD_FAIL_ADDR_UNKNOWN)
		KUNIT_ASSERT_LE(test, erase.fail_addr, addr);
	gx25_verify_assert_names(t, addr);
}

static void gx25_verify_finds_a_stuck_zero(struct kunit *test)
{
	u32 size = gx25t_part(test)->size;

	gx25_verify_try_erase(test, SZ_128K, 0);
	gx25_verify_try_erase(test, SZ_128K, SZ_64K + 777);
	gx25_verify_try_erase(test, SZ_128K, SZ_128K - 1);

	/* This may be a chip erase. Reading all of a large chip takes too long. */
	gx25_verify_try_erase(test, size, min_t(u32, size, SZ_512K) - 1);
}

static bool gx25_verify_has_no_flags(const struct spi_nor_emu_part *part)
{
	return gx25t_one_of_each_family(part) && part->size <= SZ_16M;
}

static const struct gx25t_row gx25_verify_without_flags_rows[] = {
	{ .parts = gx25_verify_has_no_flags, .widths = 1 },
};

static GX25T_PARAMS(gx25_verify_without_flags);

static void gx25_verify_worn_byte(struct kunit *test)
{
	const u32 addr = SZ_64K + 300;
	struct gx25t *t = gx25_verify_start(test);

	gx25t_inject(t, .worn = { addr, 1 });
	KUNIT_EXPECT_EQ(test, gx25t_write(t->mtd, SZ_64K, SZ_1K), -EIO);
	gx25_verify_assert_names(t, addr);

	gx25t_fill(t, GX25T_ARRAY, addr, 1);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, SZ_64K, SZ_64K), -EIO);
	gx25_verify_assert_names(t, addr);
}

/* JFFS2 clears more bits of a byte, and FFh leaves a byte as it is. */
static void gx25_verify_allows_a_second_write(struct kunit *test)
{
	static const u8 first[] = { 0xf3, 0x5a, 0xff, 0x00 };
	static const u8 second[] = { 0x31, 0xff, 0x77, 0x00 };
	static const u8 both[] = { 0x31, 0x5a, 0x77, 0x00 };
	struct gx25t *t = gx25_verify_start(test);
	size_t done;

	memcpy(t->buf, first, sizeof(first));
	KUNIT_ASSERT_EQ(test, mtd_write(t->mtd, 9, sizeof(first), &done, t->buf), 0);
	memcpy(t->buf, second, sizeof(second));
	KUNIT_ASSERT_EQ(test, mtd_write(t->mtd, 9, sizeof(second), &done, t->buf), 0);

	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(t->emu, GX25T_ARRAY, 9, t->buf, sizeof(both)), 0);
	KUNIT_EXPECT_EQ(test, memcmp(t->buf, both, sizeof(both)), 0);
}

/**
 * struct gx25_verify_reads - the array reads of a request
 * @total: bytes in all of them
 * @longest: bytes in the longest
 */
struct gx25_verify_reads {
	u32 total;
	u32 longest;
};

static int gx25_verify_count(struct spi_nor_emu *emu,
			     const struct spi_nor_emu_command *command, void *context)
{
	static const u8 quad_reads[] = { 0x6b, 0x6c, 0xeb, 0xec };
	struct gx25_verify_reads *reads = context;

	if (command->done && memchr(quad_reads, command->opcode, sizeof(quad_reads))) {
		reads->total += command->len;
		reads->longest = max(reads->longest, command->len);
	}

	return 0;
}

static struct gx25_verify_reads gx25_verify_watch(struct gx25t *t,
						  enum gx25t_action action, u32 len)
{
	struct gx25t_request request = { .action = action, .len = len };
	struct gx25_verify_reads reads = {};
	int ret;

	spi_nor_emu_set_hook(t->emu, gx25_verify_count, &reads);
	ret = gx25t_submit(t->mtd, request, NULL);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);
	KUNIT_ASSERT_EQ(t->test, ret, 0);

	return reads;
}

/* Each byte is read once, through a buffer that does not grow with the request. */
static void gx25_verify_reads_in_small_pieces(struct kunit *test)
{
	struct gx25t *t = gx25_verify_start(test);
	struct gx25_verify_reads reads;

	reads = gx25_verify_watch(t, GX25T_WRITE, SZ_16K);
	KUNIT_EXPECT_EQ(test, reads.total, SZ_16K);
	KUNIT_EXPECT_LE(test, reads.longest, SZ_4K);

	reads = gx25_verify_watch(t, GX25T_ERASE, SZ_128K);
	KUNIT_EXPECT_EQ(test, reads.total, SZ_128K);
	KUNIT_EXPECT_LE(test, reads.longest, SZ_4K);
}

static void gx25_verify_is_off_by_default(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	KUNIT_EXPECT_EQ(test, gx25_verify_watch(t, GX25T_WRITE, SZ_1K).total, 0);
	KUNIT_EXPECT_EQ(test, gx25_verify_watch(t, GX25T_ERASE, SZ_64K).total, 0);
}

static const struct gx25t_row gx25_verify_known_to_stock_rows[] = {
	{ .part = "gd25q64e", .widths = 1 },
};

static GX25T_PARAMS(gx25_verify_known_to_stock);

static void gx25_verify_behind_every_controller(struct kunit *test)
{
	const struct spi_nor_emu_controller *controller;
	unsigned int i;

	for (i = 0; (controller = spi_nor_emu_controller_at(i)); i++) {
		gx25t_config(test)->controller = controller->name;
		gx25t_note(test->priv, "behind %s", controller->name);
		gx25t_exercise(gx25_verify_start(test), SZ_64K);
	}
}

static struct kunit_case gx25_verify_cases[] = {
	KUNIT_CASE_PARAM(gx25_verify_finds_a_stuck_one, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_verify_finds_a_stuck_zero, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_verify_worn_byte, gx25_verify_without_flags),
	KUNIT_CASE_PARAM(gx25_verify_allows_a_second_write, gx25t_families),
	KUNIT_CASE_PARAM(gx25_verify_reads_in_small_pieces, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_verify_is_off_by_default, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_verify_behind_every_controller, gx25_verify_known_to_stock),
	{}
};

GX25T_MANAGED_SUITE(verify, gx25_verify_cases);
