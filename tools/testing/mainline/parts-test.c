// SPDX-License-Identifier: GPL-2.0
/* What the series gives the eleven parts, and the chips that look like them. */

#include <linux/mtd/spi-nor.h>

#include "board.h"

#define NR_DATASHEET_PARTS	11

static const char *const parts[] = {
	"gt25q05d", "gt25q10d", "gt25q20d", "gt25q40d", "gt25q16b",
	"gd25lq05c", "gd25lq10c", "gd25lq20c", "gd25lq40c", "gd25q64e", "gd25q256d",
	/* The series takes these for one of the above. */
	"gt25d20c", "gt25q40c", "gt25q16a", "gd25lq40b", "gd25lq40e", "gd25q64c",
	"gd25q256e", "gd25q257d", "gd25b256",
};

static void part_desc(const char *const *part, char *desc)
{
	strscpy(desc, *part, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(part, parts, part_desc);

static struct board *probed(struct kunit *test, u32 width)
{
	const char *const *part = test->param_value;
	struct board *board = board_new(test, *part, width);

	board_probe(board);

	return board;
}

static unsigned int nr_encodings(const struct spi_nor_emu_part *part)
{
	return part->family->cmp ? 64 : 32;
}

static u8 sr1_of(unsigned int encoding)
{
	return encoding << 2 & SR1_PROTECTION;
}

static u8 sr2_of(const struct spi_nor_emu_part *part, unsigned int encoding)
{
	return encoding & 32 ? part->family->cmp : 0;
}

static struct spi_nor_emu_range range_of(const struct spi_nor_emu_part *part,
					 unsigned int encoding)
{
	return spi_nor_emu_printed_range(part, sr1_of(encoding), sr2_of(part, encoding));
}

/* Picks one encoding for each range that can be locked. */
static bool is_first_with_its_range(const struct spi_nor_emu_part *part, unsigned int encoding)
{
	struct spi_nor_emu_range range = range_of(part, encoding), earlier;

	if (!range.len)
		return false;

	while (encoding--) {
		earlier = range_of(part, encoding);
		if (earlier.start == range.start && earlier.len == range.len)
			return false;
	}

	return true;
}

/* The cases below walk through as many rows as the datasheets print. */
static void tables_are_whole(struct kunit *test)
{
	unsigned int i, encoding, encodings = 0, ranges = 0;

	for (i = 0; i < NR_DATASHEET_PARTS; i++) {
		const struct spi_nor_emu_part *part = spi_nor_emu_find_part(parts[i]);

		KUNIT_ASSERT_TRUE(test, part && part->family->from_datasheet);
		for (encoding = 0; encoding < nr_encodings(part); encoding++) {
			encodings++;
			ranges += is_first_with_its_range(part, encoding);
		}
	}

	KUNIT_EXPECT_EQ(test, encodings, 672);
	KUNIT_EXPECT_EQ(test, ranges, 261);
}

static void probes_new_on_each_bus(struct kunit *test)
{
	u32 width;

	for (width = 1; width <= 4; width *= 2) {
		struct board *board = probed(test, width);
		struct mtd_info *mtd = board->mtd;
		struct spi_nor *nor = container_of(mtd, struct spi_nor, mtd);

		KUNIT_ASSERT_EQ(test, mtd->size, board->part->size);
		KUNIT_ASSERT_EQ(test, spi_nor_get_protocol_data_nbits(nor->read_proto), width);
		KUNIT_ASSERT_TRUE(test, board_stores(board->emu, mtd, 0));
		KUNIT_ASSERT_TRUE(test, board_stores(board->emu, mtd, mtd->size - mtd->erasesize));

		/* QE is stored once, and only if the bus needs it. */
		board_power_cycle(board);
		KUNIT_ASSERT_EQ(test, spi_nor_emu_stats(board->emu)->nv_status_writes,
				width == 4 && !board->part->family->qe_fixed);
		board_assert_no_violation(board);
	}
}

static void lock_every_range(struct board *board)
{
	u8 sr2 = board_state(board).nv_sr[1];
	struct kunit *test = board->test;
	struct spi_nor_emu_range range;
	unsigned int encoding;

	for (encoding = 0; encoding < nr_encodings(board->part); encoding++) {
		if (!is_first_with_its_range(board->part, encoding))
			continue;

		range = range_of(board->part, encoding);
		KUNIT_ASSERT_EQ_MSG(test, mtd_lock(board->mtd, range.start, range.len), 0,
				    "%#x+%#x", range.start, range.len);
		spi_nor_emu_power_cycle(board->emu);
		board_assert_protects(board, range.start, range.len);

		/* QE is as it was, so WP# still works on one line. */
		KUNIT_ASSERT_EQ(test, mtd_unlock(board->mtd, 0, board->mtd->size), 0);
		KUNIT_ASSERT_EQ(test, board_state(board).nv_sr[0], 0);
		KUNIT_ASSERT_EQ(test, board_state(board).nv_sr[1], sr2);
	}
	board_assert_no_violation(board);
}

static void locks_every_range(struct kunit *test)
{
	lock_every_range(probed(test, 1));
	lock_every_range(probed(test, 4));
}

/* The range is locked, and no sector beside it or at either end of the chip. */
static bool reports(struct mtd_info *mtd, struct spi_nor_emu_range range)
{
	u32 end = range.start + range.len;
	const u32 sectors[] = { 0, range.start - SZ_4K, end, mtd->size - SZ_4K };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sectors); i++)
		if (sectors[i] < mtd->size &&
		    mtd_is_locked(mtd, sectors[i], SZ_4K) !=
		    (sectors[i] >= range.start && sectors[i] < end))
			return false;

	return !range.len || mtd_is_locked(mtd, range.start, range.len) == 1;
}

static void reads_and_clears_every_encoding(struct kunit *test)
{
	struct board *board = probed(test, 1);
	struct erase_info all = { .len = board->mtd->size };
	unsigned int encoding;
	u8 byte;

	for (encoding = 0; encoding < nr_encodings(board->part); encoding++) {
		spi_nor_emu_set_status(board->emu, sr1_of(encoding), sr2_of(board->part, encoding));
		KUNIT_ASSERT_TRUE_MSG(test, reports(board->mtd, range_of(board->part, encoding)),
				      "encoding %#x", encoding);

		KUNIT_ASSERT_EQ(test, mtd_unlock(board->mtd, 0, all.len), 0);
		board_assert_protects(board, 0, 0);

		/* Some encodings that protect nothing still stop a chip erase. */
		byte = 0;
		spi_nor_emu_poke(board->emu, SPI_NOR_EMU_ARRAY, 0, &byte, 1);
		KUNIT_ASSERT_EQ(test, mtd_erase(board->mtd, &all), 0);
		spi_nor_emu_peek(board->emu, SPI_NOR_EMU_ARRAY, 0, &byte, 1);
		KUNIT_ASSERT_EQ_MSG(test, byte, 0xff, "encoding %#x", encoding);
	}
	board_assert_no_violation(board);
}

static void round_trips_and_locks_the_otp(struct kunit *test)
{
	struct board *board = probed(test, 4);
	const struct spi_nor_emu_otp *otp = &board->part->family->otp;
	u32 i, regions = otp->count / otp->lock_count, len = otp->size * otp->lock_count;
	u8 sr2 = board_state(board).nv_sr[1], byte = 0;
	struct otp_info info[3];
	size_t done;

	/* Its size is in doubt, so the series offers none. */
	if (!strcmp(board->part->name, "gd25q256e")) {
		KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(board->mtd, 0, len), -EOPNOTSUPP);
		return;
	}

	board_assert_otp_round_trip(board);

	for (i = 0; i < regions; i++) {
		KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(board->mtd, i * len, len), 0);
		board_power_cycle(board);
		sr2 |= BIT(otp->lock_shift + i);
		KUNIT_ASSERT_EQ(test, board_state(board).nv_sr[1], sr2);

		KUNIT_ASSERT_EQ(test, mtd_get_user_prot_info(board->mtd, sizeof(info), &done, info),
				0);
		KUNIT_ASSERT_EQ(test, done, regions * sizeof(*info));
		KUNIT_ASSERT_TRUE(test, info[i].locked);
		KUNIT_ASSERT_EQ(test, info[regions - 1].locked, i == regions - 1);
		KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(board->mtd, i * len, len), -EROFS);
		KUNIT_ASSERT_EQ(test, mtd_write_user_prot_reg(board->mtd, i * len, 1, &done, &byte),
				-EROFS);
	}

	/* The lock bits, which now read 1, do not upset other status writes. */
	lock_every_range(board);
}

static struct kunit_case parts_cases[] = {
	KUNIT_CASE(tables_are_whole),
	KUNIT_CASE_PARAM(probes_new_on_each_bus, part_gen_params),
	KUNIT_CASE_PARAM(locks_every_range, part_gen_params),
	KUNIT_CASE_PARAM(reads_and_clears_every_encoding, part_gen_params),
	KUNIT_CASE_PARAM(round_trips_and_locks_the_otp, part_gen_params),
	{}
};

static struct kunit_suite parts_suite = {
	.name = "mainline_parts",
	.test_cases = parts_cases,
};

kunit_test_suite(parts_suite);
