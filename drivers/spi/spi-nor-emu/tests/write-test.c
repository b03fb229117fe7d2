// SPDX-License-Identifier: GPL-2.0
/* Programming and erasing the array, and its protection. */

#include <linux/crc32.h>

#include "fixture.h"

#define ARRAY(test, addr)	snemut_peek(test, SPI_NOR_EMU_ARRAY, addr)
#define ZEROS(test, addr, len)	snemut_zero_bits(test, SPI_NOR_EMU_ARRAY, addr, len)

static void snemut_program_clears_bits(struct kunit *test)
{
	snemut_param_chip(test);
	SEND_ENABLED(test, 0x02, ADDR3(0x1234), 0x3c, 0x55);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	SEND_ENABLED(test, 0x02, ADDR3(0x1234), 0xf0);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(0x1233)), 0xff3055ff);

	SEND(test, 0x06);
	snemut_write(test, FORM(0x32, 0x114, 3), 0x1236, BYTES(0x00));
	EXPECT_VIOLATIONS(test, V(NO_QE));
	spi_nor_emu_set_status(snemut_emu(test), 0, QE);
	snemut_write(test, FORM(0x32, 0x114, 3), 0x1236, BYTES(0x81));
	KUNIT_EXPECT_EQ(test, ARRAY(test, 0x1236), 0x81);
}

static void snemut_program_wraps_in_page(struct kunit *test)
{
	snemut_param_chip(test);
	SEND_ENABLED(test, 0x02, ADDR3(0x1fe), 1, 2, 3, 4);
	EXPECT_VIOLATIONS(test, V(PAGE_WRAP));
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(0x1fe)), 0x0102ffff);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(0x0ff)), 0xff0304ff);

	/* Only the last 256 bytes count. */
	SEND(test, 0x06);
	memset(snemut_buf(test), 0x0f, 256);
	memset(snemut_buf(test) + 256, 0xf0, 2);
	snemut_write_buf(test, FORM(0x02, 0x111, 3), 0x300, 258);
	EXPECT_VIOLATIONS(test, V(PAGE_WRAP));
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(0x300)), 0xf0f00f0f);
}

static void snemut_needs_write_enable(struct kunit *test)
{
	snemut_param_chip(test);
	snemut_fill(test, SPI_NOR_EMU_ARRAY, 0, 0x0f, 1);

	SEND(test, 0x02, ADDR3(0), 0);
	EXPECT_VIOLATIONS(test, V(NO_WEL));
	SEND(test, 0x06);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WEL);
	SEND(test, 0x04);
	SEND(test, 0x20, ADDR3(0));
	EXPECT_VIOLATIONS(test, V(NO_WEL));
	SEND(test, 0x50);
	SEND(test, 0xc7);
	EXPECT_VIOLATIONS(test, V(NO_WEL));
	KUNIT_EXPECT_EQ(test, ARRAY(test, 0), 0x0f);
}

static void snemut_wrong_length_does_nothing(struct kunit *test)
{
	snemut_param_chip(test);
	snemut_fill(test, SPI_NOR_EMU_ARRAY, 0, 0x0f, 1);

	SEND_ENABLED(test, 0x20, 0, 0);
	EXPECT_VIOLATIONS(test, V(LENGTH));
	SEND(test, 0x20, 0, 0, 0, 0);
	EXPECT_VIOLATIONS(test, V(LENGTH));
	SEND(test, 0x02, ADDR3(0));
	EXPECT_VIOLATIONS(test, V(LENGTH));
	/* Five bytes on four lines are ten clocks. */
	snemut_write(test, FORM(0x02, 0x114, 3), 0, BYTES(0, 0, 0, 0, 0));
	EXPECT_VIOLATIONS(test, V(LENGTH));

	KUNIT_EXPECT_EQ(test, ARRAY(test, 0), 0x0f);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WEL);
}

static void snemut_erases(struct kunit *test)
{
	static const struct {
		u8 opcode;
		u32 size;
	} erases[] = {
		{ .opcode = 0x20, .size = SZ_4K },
		{ .opcode = 0x52, .size = SZ_32K },
		{ .opcode = 0xd8, .size = SZ_64K },
	};
	const struct snemut_sheet *sheet = snemut_param_chip(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(erases); i++) {
		u32 size = erases[i].size;

		snemut_fill(test, SPI_NOR_EMU_ARRAY, size - 1, 0, size + 2);
		SEND_ENABLED(test, erases[i].opcode, ADDR3(2 * size - 7));
		KUNIT_EXPECT_EQ(test, ZEROS(test, size, size), 0);
		KUNIT_EXPECT_EQ(test, ARRAY(test, size - 1) | ARRAY(test, 2 * size), 0);
	}

	for (i = 0; i < 2; i++) {
		snemut_program(test, 0, 0);
		snemut_program(test, sheet->size - 1, 0);
		SEND_ENABLED(test, i ? 0x60 : 0xc7);
		KUNIT_EXPECT_EQ(test, ARRAY(test, 0) & ARRAY(test, sheet->size - 1), 0xff);
	}
}

static void snemut_expect_protected(struct kunit *test, u32 addr, bool protected)
{
	snemut_program(test, addr, 0);
	KUNIT_EXPECT_EQ_MSG(test, ARRAY(test, addr), protected ? 0xff : 0, "at %#x", addr);
	EXPECT_VIOLATIONS(test, protected ? V(PROTECTED) : 0);
	snemut_fill(test, SPI_NOR_EMU_ARRAY, addr, 0xff, 1);
}

static void snemut_every_encoding(struct kunit *test)
{
	const struct snemut_sheet *sheet = snemut_param_chip(test);
	unsigned int i, count = sheet->size > SZ_16M ? 32 : 64;
	u32 crc = ~0;

	for (i = 0; i < count; i++) {
		struct spi_nor_emu_range range;
		__le32 row[2];
		u32 end;

		SEND_ENABLED(test, 0x01, i % 32 << 2);
		snemut_write_sr2(test, 0x06, i < 32 ? 0 : CMP);
		range = spi_nor_emu_protected_range(snemut_emu(test));
		end = range.start + range.len;

		if (range.start)
			snemut_expect_protected(test, range.start - 1, false);
		if (range.len) {
			snemut_expect_protected(test, range.start, true);
			snemut_expect_protected(test, end - 1, true);
		}
		if (end < sheet->size)
			snemut_expect_protected(test, end, false);

		row[0] = cpu_to_le32(range.start);
		row[1] = cpu_to_le32(range.len);
		crc = crc32_le(crc, (u8 *)row, sizeof(row));
	}

	KUNIT_EXPECT_EQ(test, ~crc, sheet->rows_crc);
}

static void snemut_erase_stops_at_protection(struct kunit *test)
{
	/* The lowest 4 KiB */
	spi_nor_emu_set_status(snemut_chip(test, "gd25q64e", 0), 0x64, 0);
	snemut_fill(test, SPI_NOR_EMU_ARRAY, SZ_4K - 1, 0, 2);

	SEND_ENABLED(test, 0xd8, ADDR3(SZ_32K));
	EXPECT_VIOLATIONS(test, V(PROTECTED));
	SEND_ENABLED(test, 0xc7);
	EXPECT_VIOLATIONS(test, V(PROTECTED));
	KUNIT_EXPECT_EQ(test, ASK(test, 2, 0x03, ADDR3(SZ_4K - 1)), 0x0000);

	SEND_ENABLED(test, 0x20, ADDR3(SZ_4K));
	KUNIT_EXPECT_EQ(test, ASK(test, 2, 0x03, ADDR3(SZ_4K - 1)), 0x00ff);
}

static void snemut_chip_erase_goes_by_bits(struct kunit *test)
{
	static const struct {
		const char *part;
		u8 sr1, sr2;
		bool erases;
	} cases[] = {
		{ .part = "gt25q20d", .sr1 = 0x10 },
		{ .part = "gt25q20d", .sr1 = 0x1c, .sr2 = CMP, .erases = true },
		{ .part = "gt25q16b", .sr1 = 0x18, .sr2 = CMP },
		{ .part = "gt25q16b", .sr1 = 0x1c, .sr2 = CMP, .erases = true },
		{ .part = "gd25lq40c", .sr1 = 0x10, .sr2 = CMP },
		{ .part = "gd25lq40c", .sr1 = 0x60, .erases = true },
		{ .part = "gd25q64e", .sr1 = 0x7c, .sr2 = CMP, .erases = true },
		{ .part = "gd25q256d", .sr1 = 0x40, .erases = true },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct spi_nor_emu *emu = snemut_chip(test, cases[i].part, 0);
		bool erases = cases[i].erases;

		spi_nor_emu_set_status(emu, cases[i].sr1, cases[i].sr2);
		KUNIT_EXPECT_EQ(test, spi_nor_emu_protected_range(emu).len, 0);
		snemut_program(test, 0, 0);
		SEND_ENABLED(test, 0xc7);
		KUNIT_EXPECT_EQ_MSG(test, ARRAY(test, 0), erases ? 0xff : 0, "case %u", i);
		EXPECT_VIOLATIONS(test, erases ? 0 : V(PROTECTED));
	}
}

static void snemut_error_flags(struct kunit *test)
{
	unsigned int holds;

	for (holds = 0; holds < 2; holds++) {
		snemut_chip(test, "gd25q256d", holds ? SPI_NOR_EMU_ERROR_HOLDS_WIP : 0);
		spi_nor_emu_set_status(snemut_emu(test), 0x44, 0);

		snemut_program(test, 0, 0);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), 0x20 | PE);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0x44 | (holds ? WIP : 0));
		SEND(test, 0x30);
		SEND_ENABLED(test, 0x20, ADDR3(0));
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), 0x20 | EE);
		SEND(test, 0x30);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), 0x20);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0x44);
		EXPECT_VIOLATIONS(test, V(PROTECTED));
	}
}

static void snemut_write_enable_doubts(struct kunit *test)
{
	unsigned int other;

	for (other = 0; other < 2; other++) {
		snemut_chip(test, "gd25q64e",
			    other ? SPI_NOR_EMU_WEL_KEPT | SPI_NOR_EMU_WEL_EARLY : 0);
		spi_nor_emu_set_status(snemut_emu(test), SRP0 | 0x64, 0);
		snemut_set_wp_low(test, true);

		snemut_program(test, 0, 0);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 1) & WEL, other ? WEL : 0);
		SEND_ENABLED(test, 0x01, 0);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 1) & WEL, other ? WEL : 0);
		EXPECT_VIOLATIONS(test, V(PROTECTED) | V(STATUS_LOCKED));

		SET_FAULTS(test, .stuck_op = true);
		snemut_program(test, SZ_1M, 0);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 1) & (WIP | WEL), other ? WIP : WIP | WEL);
	}
}

static struct kunit_case snemut_write_cases[] = {
	KUNIT_CASE_PARAM(snemut_program_clears_bits, snemut_families),
	KUNIT_CASE_PARAM(snemut_program_wraps_in_page, snemut_families),
	KUNIT_CASE_PARAM(snemut_needs_write_enable, snemut_families),
	KUNIT_CASE_PARAM(snemut_wrong_length_does_nothing, snemut_families),
	KUNIT_CASE_PARAM(snemut_erases, snemut_families),
	KUNIT_CASE_PARAM(snemut_every_encoding, snemut_parts),
	KUNIT_CASE(snemut_erase_stops_at_protection),
	KUNIT_CASE(snemut_chip_erase_goes_by_bits),
	KUNIT_CASE(snemut_error_flags),
	KUNIT_CASE(snemut_write_enable_doubts),
	{}
};

SNEMUT_SUITE(write);
