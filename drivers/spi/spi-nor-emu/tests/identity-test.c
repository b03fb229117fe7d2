// SPDX-License-Identifier: GPL-2.0
/* What each chip says that it is, and which commands it has. */

#include <linux/crc32.h>

#include "fixture.h"

#define READ_SFDP	FORM(0x5a, 0x111, 3, 8)

static void snemut_ids(struct kunit *test)
{
	const struct snemut_sheet *sheet = snemut_param_chip(test);
	u32 vendor = sheet->id >> 16, both = vendor << 8 | sheet->device_id;

	KUNIT_EXPECT_EQ(test, spi_nor_emu_size(snemut_emu(test), SPI_NOR_EMU_ARRAY), sheet->size);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_has_error_flags(spi_nor_emu_find_part(sheet->name)),
			sheet->id == 0xc84019);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x9f), sheet->id << 8 | vendor);
	KUNIT_EXPECT_EQ(test, ASK(test, 2, 0xab, 0, 0, 0), sheet->device_id * 0x101);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x90, 0, 0, 0), both * 0x10001);
	KUNIT_EXPECT_EQ(test, ASK(test, 2, 0x90, 0, 0, 1), sheet->device_id << 8 | vendor);

	if (!strstr(sheet->family->opcodes, "92"))
		return;
	spi_nor_emu_set_status(snemut_emu(test), 0, QE);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0x92, 0x122, 3, 4), 0, 2), both);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0x94, 0x144, 3, 6), 0, 2), both);
}

static void snemut_expect_uid(struct kunit *test, u32 len)
{
	u8 uid[SPI_NOR_EMU_UID_MAX];

	KUNIT_ASSERT_EQ(test, spi_nor_emu_size(snemut_emu(test), SPI_NOR_EMU_UID), len);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(snemut_emu(test), SPI_NOR_EMU_UID, 0, uid, len), 0);
	ASK(test, len, 0x4b, 0, 0, 0, 0);
	KUNIT_EXPECT_EQ(test, memcmp(snemut_buf(test), uid, len), 0);
}

static void snemut_unique_id(struct kunit *test)
{
	const struct snemut_sheet *sheet = snemut_param_chip(test);
	u32 first = ASK(test, 4, 0x4b, 0, 0, 0, 0);

	snemut_expect_uid(test, sheet->family->uid_len);

	snemut_param_chip(test);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x4b, 0, 0, 0, 0), first);
	snemut_config(test)->seed++;
	snemut_param_chip(test);
	KUNIT_EXPECT_NE(test, ASK(test, 4, 0x4b, 0, 0, 0, 0), first);
}

static void snemut_unique_id_doubts(struct kunit *test)
{
	snemut_chip(test, "gt25q16b", SPI_NOR_EMU_UID_128);
	snemut_expect_uid(test, 16);
	snemut_chip(test, "gt25q40d", SPI_NOR_EMU_UID_128);
	snemut_expect_uid(test, 8);

	snemut_chip(test, "gd25q64e", 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x4b, 0xff, 0xff, 0xff, 0xff), 0xffffffff);
	EXPECT_VIOLATIONS(test, V(ADDRESS));
}

static void snemut_sfdp_is_as_printed(struct kunit *test)
{
	const struct snemut_sheet *sheet = snemut_param_chip(test);

	KUNIT_EXPECT_EQ(test, swab32(snemut_read(test, READ_SFDP, 0x34, 4)), sheet->size * 8 - 1);
	KUNIT_EXPECT_EQ(test, snemut_read(test, READ_SFDP, 0, 256), 0x53464450);
	if (sheet->sfdp_crc)
		KUNIT_EXPECT_EQ(test, ~crc32_le(~0, snemut_buf(test), 256), sheet->sfdp_crc);
}

/* This is what checks the synthetic table. */
static void snemut_sfdp_reads_work(struct kunit *test)
{
	static const u16 lines[] = { 0x144, 0x114, 0x112, 0x122 };
	unsigned int i;

	snemut_param_chip(test);
	spi_nor_emu_set_status(snemut_emu(test), 0, QE);
	snemut_count_up(test, 0);

	for (i = 0; i < ARRAY_SIZE(lines); i++) {
		u16 entry = snemut_read(test, READ_SFDP, 0x38 + 2 * i, 2);
		u8 dummy = (entry >> 13) + (entry >> 8 & 0x1f);

		KUNIT_EXPECT_EQ(test,
				snemut_read(test, FORM(entry & 0xff, lines[i], 3, dummy), 1, 4),
				0x01020304);
	}
}

static void snemut_lookalikes(struct kunit *test)
{
	static const struct {
		const char *name;
		u32 id;
		u16 basic_table;	/* minor and major revision */
	} chips[] = {
		{ .name = "gd25q64e", .id = 0xc84017, .basic_table = 0x0601 },
		{ .name = "gd25q64b", .id = 0xc84017, .basic_table = 0xffff },
		{ .name = "gd25q64c", .id = 0xc84017, .basic_table = 0x0001 },
		{ .name = "gd25q256c", .id = 0xc84019, .basic_table = 0x0001 },
		{ .name = "gd25q256e", .id = 0xc84019, .basic_table = 0x0601 },
		{ .name = "gd25lq40b", .id = 0xc86013, .basic_table = 0x0001 },
		{ .name = "gd25lq40e", .id = 0xc86013, .basic_table = 0x0601 },
		{ .name = "gd25ld05c", .id = 0xc86010, .basic_table = 0xffff },
		{ .name = "gd25ld40c", .id = 0xc86013, .basic_table = 0xffff },
		{ .name = "gd25ld40e", .id = 0xc86013, .basic_table = 0xffff },
		{ .name = "gt25d20c", .id = 0xc44012, .basic_table = 0x0601 },
		{ .name = "gt25q40c", .id = 0xc44013, .basic_table = 0x0601 },
		{ .name = "gt25q16a", .id = 0xc46015, .basic_table = 0x0001 },
		{ .name = "gd25q257d", .id = 0xc84019, .basic_table = 0x0601 },
		{ .name = "gd25b256", .id = 0xc84019, .basic_table = 0x0601 },
		{ .name = "w25q64", .id = 0xef4017, .basic_table = 0x0001 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		snemut_chip(test, chips[i].name, 0);
		KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), chips[i].id);
		KUNIT_EXPECT_EQ_MSG(test, snemut_read(test, READ_SFDP, 9, 2), chips[i].basic_table,
				    "%s", chips[i].name);
	}
}

static void snemut_expect_opcodes(struct kunit *test, const char *opcodes, bool qpi)
{
	unsigned int opcode;
	char text[3];

	spi_nor_emu_set_status(snemut_emu(test), 0, QE);
	for (opcode = 0; opcode < 256; opcode++) {
		spi_nor_emu_power_cycle(snemut_emu(test));
		if (qpi)
			SEND(test, 0x38);
		snemut_plain(test, qpi ? 4 : 1, BYTES(opcode), 0);

		snprintf(text, sizeof(text), "%02x", (u8)opcode);
		KUNIT_EXPECT_EQ_MSG(test, !!(snemut_violations(test) & V(UNKNOWN)),
				    !strstr(opcodes, text), "%sh", text);
	}
}

static void snemut_command_set(struct kunit *test)
{
	snemut_expect_opcodes(test, snemut_param_chip(test)->family->opcodes, false);
}

static void snemut_qpi_command_set(struct kunit *test)
{
	snemut_chip(test, "gt25q16b", 0);
	snemut_expect_opcodes(test,
			      "06 50 04 ab 90 9f c0 0b 0c eb 02 20 52 d8 c7 60 05 01 35 31 15 11 75 7a b0 30 b9 66 99 ff 0d 0e ed",
			      true);
}

static struct kunit_case snemut_identity_cases[] = {
	KUNIT_CASE_PARAM(snemut_ids, snemut_parts),
	KUNIT_CASE_PARAM(snemut_unique_id, snemut_families),
	KUNIT_CASE(snemut_unique_id_doubts),
	KUNIT_CASE_PARAM(snemut_sfdp_is_as_printed, snemut_parts),
	KUNIT_CASE_PARAM(snemut_sfdp_reads_work, snemut_families),
	KUNIT_CASE(snemut_lookalikes),
	KUNIT_CASE_PARAM(snemut_command_set, snemut_families),
	KUNIT_CASE(snemut_qpi_command_set),
	{}
};

SNEMUT_SUITE(identity);
