// SPDX-License-Identifier: GPL-2.0
/* The parts that have no datasheet, against what public drivers say of them. */

#include <linux/of.h>
#include <linux/spi/spi.h>

#include "fixture.h"

#define NO_SFDP		0xff
#define BP0		0x04
#define SEC_BP6		0x58
#define WPS		0x04

/**
 * struct snemut_relative - what the sources say of one part
 * @name: the part
 * @id: what 9Fh gives
 * @bp1_kib: what BP=1 protects
 * @two_bytes: 01h takes two bytes, and there is no 31h; else the reverse
 * @sfdp_minor: the revision of its basic table
 * @four_bp: TB is S6, not S5
 * @otp_end: the address after the last security register, or 0 if unknown
 * @last_lb: the status bit that locks that register
 */
struct snemut_relative {
	const char *name;
	u32 id;
	u32 bp1_kib;
	bool two_bytes;
	u8 sfdp_minor;
	bool four_bp;
	u32 otp_end;
	u8 last_lb;
};

static const struct snemut_relative snemut_relatives[] = {
	{ .name = "gd25q16c", .id = 0xc84015, .bp1_kib = 64,
	  .two_bytes = true, .otp_end = 0x400, .last_lb = 10 },
	{ .name = "gd25q16e", .id = 0xc84015, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x1400,
	  .last_lb = 11 },
	{ .name = "gd25q32c", .id = 0xc84016, .bp1_kib = 64,
	  .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25q32e", .id = 0xc84016, .bp1_kib = 64,
	  .sfdp_minor = 6, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25q127c", .id = 0xc84018, .bp1_kib = 256,
	  .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25q128c", .id = 0xc84018, .bp1_kib = 256,
	  .otp_end = 0x3200, .last_lb = 13 },
	{ .name = "gd25q128e", .id = 0xc84018, .bp1_kib = 256,
	  .sfdp_minor = 6, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25q128h", .id = 0xc84018, .bp1_kib = 256,
	  .sfdp_minor = 6 },
	{ .name = "gd25lq80c", .id = 0xc86014, .bp1_kib = 64,
	  .two_bytes = true, .otp_end = 0x3200, .last_lb = 13 },
	{ .name = "gd25lq80e", .id = 0xc86014, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400,
	  .last_lb = 13 },
	{ .name = "gd25lq16c", .id = 0xc86015, .bp1_kib = 64,
	  .two_bytes = true, .otp_end = 0x3200, .last_lb = 13 },
	{ .name = "gd25lq16e", .id = 0xc86015, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400,
	  .last_lb = 13 },
	{ .name = "gd25lq32c", .id = 0xc86016, .bp1_kib = 64,
	  .two_bytes = true, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25lq32d", .id = 0xc86016, .bp1_kib = 64,
	  .two_bytes = true, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25lq32e", .id = 0xc86016, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400,
	  .last_lb = 13 },
	{ .name = "gd25lq64c", .id = 0xc86017, .bp1_kib = 128,
	  .two_bytes = true, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25lq64e", .id = 0xc86017, .bp1_kib = 128,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400,
	  .last_lb = 13 },
	{ .name = "gd25lq128c", .id = 0xc86018, .bp1_kib = 256,
	  .two_bytes = true },
	{ .name = "gd25lq128d", .id = 0xc86018, .bp1_kib = 256,
	  .two_bytes = true, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25lq128e", .id = 0xc86018, .bp1_kib = 256,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400,
	  .last_lb = 13 },
	{ .name = "gd25vq16c", .id = 0xc84215, .bp1_kib = 64,
	  .two_bytes = true, .otp_end = 0x400, .last_lb = 10 },
	{ .name = "gd25lf128e", .id = 0xc86318, .bp1_kib = 256,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400,
	  .last_lb = 13 },
	{ .name = "gd25lq255e", .id = 0xc86019, .bp1_kib = 512,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400,
	  .last_lb = 13 },
	{ .name = "gd25le255e", .id = 0xc86019, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .four_bp = true,
	  .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25q16b", .id = 0xc84015, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = NO_SFDP, .otp_end = 0x400,
	  .last_lb = 10 },
	{ .name = "gd25q32b", .id = 0xc84016, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = NO_SFDP, .otp_end = 0x400,
	  .last_lb = 10 },
	{ .name = "gd25q128b", .id = 0xc84018, .bp1_kib = 256,
	  .two_bytes = true, .sfdp_minor = NO_SFDP, .otp_end = 0x400,
	  .last_lb = 10 },
	{ .name = "gd25b128e", .id = 0xc84018, .bp1_kib = 256,
	  .sfdp_minor = 6, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25lq80", .id = 0xc86014, .bp1_kib = 64,
	  .two_bytes = true },
	{ .name = "gd25lq16", .id = 0xc86015, .bp1_kib = 64,
	  .two_bytes = true },
	{ .name = "gd25lq32", .id = 0xc86016, .bp1_kib = 64,
	  .two_bytes = true },
	{ .name = "gd25lq64", .id = 0xc86017, .bp1_kib = 128,
	  .two_bytes = true },
	{ .name = "gd25le128e", .id = 0xc86018, .bp1_kib = 256,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400,
	  .last_lb = 13 },
	{ .name = "gd25lq256d", .id = 0xc86019, .bp1_kib = 512,
	  .two_bytes = true, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25lq256h", .id = 0xc86019, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 7, .four_bp = true },
	{ .name = "gd25lb256f", .id = 0xc86019, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .four_bp = true },
	{ .name = "gd25lb512mf", .id = 0xc8601a, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .four_bp = true },
	{ .name = "gd25q20c", .id = 0xc84012, .bp1_kib = 64,
	  .two_bytes = true, .otp_end = 0x400, .last_lb = 10 },
	{ .name = "gd25q20e", .id = 0xc84012, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x1400, .last_lb = 11 },
	{ .name = "gd25q40c", .id = 0xc84013, .bp1_kib = 64,
	  .two_bytes = true, .otp_end = 0x400, .last_lb = 10 },
	{ .name = "gd25q40e", .id = 0xc84013, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x1400, .last_lb = 11 },
	{ .name = "gd25q80c", .id = 0xc84014, .bp1_kib = 64,
	  .two_bytes = true, .otp_end = 0x400, .last_lb = 10 },
	{ .name = "gd25q80e", .id = 0xc84014, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x1400, .last_lb = 11 },
	{ .name = "gd25lf80e", .id = 0xc86314, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25lf16e", .id = 0xc86315, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25lf32e", .id = 0xc86316, .bp1_kib = 64,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400, .last_lb = 13 },
	{ .name = "gd25lf64e", .id = 0xc86317, .bp1_kib = 128,
	  .two_bytes = true, .sfdp_minor = 6, .otp_end = 0x3400, .last_lb = 13 },
};

static void snemut_name_relative(const struct snemut_relative *relative, char *desc)
{
	strscpy(desc, relative->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(snemut_relative, snemut_relatives, snemut_name_relative);

static u32 snemut_sfdp(struct kunit *test, u32 addr, u32 len)
{
	return snemut_read(test, FORM(0x5a, 0x111, 3, 8), addr, len);
}

static void snemut_expect_range(struct kunit *test, u32 start, u32 len)
{
	struct spi_nor_emu_range range = spi_nor_emu_protected_range(snemut_emu(test));

	KUNIT_EXPECT_EQ(test, range.start, start);
	KUNIT_EXPECT_EQ(test, range.len, len);
}

static void snemut_relative_identity(struct kunit *test)
{
	const struct snemut_relative *relative = test->param_value;

	snemut_chip(test, relative->name, 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), relative->id);
	KUNIT_EXPECT_EQ(test, snemut_sfdp(test, 9, 1), relative->sfdp_minor);
}

static void snemut_relative_status(struct kunit *test)
{
	const struct snemut_relative *relative = test->param_value;
	struct spi_nor_emu *emu = snemut_chip(test, relative->name, 0);
	u32 len = relative->bp1_kib * SZ_1K;
	u8 tb = BIT(5 + relative->four_bp);

	KUNIT_EXPECT_NE(test, spi_nor_emu_single_status_writes(spi_nor_emu_get_part(emu)),
			relative->two_bytes);
	if (relative->two_bytes) {
		SEND_ENABLED(test, 0x31, QE);
		EXPECT_VIOLATIONS(test, V(UNKNOWN));
		SEND_ENABLED(test, 0x01, BP0, QE);
	} else {
		SEND_ENABLED(test, 0x01, BP0, QE);
		EXPECT_VIOLATIONS(test, V(LENGTH));
		SEND_ENABLED(test, 0x01, BP0);
		SEND_ENABLED(test, 0x31, QE);
	}
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE);
	snemut_expect_range(test, spi_nor_emu_size(emu, SPI_NOR_EMU_ARRAY) - len, len);

	SEND_ENABLED(test, 0x01, tb | BP0);
	snemut_expect_range(test, 0, len);
	KUNIT_EXPECT_EQ(test, !snemut_sr(test, 2),
			relative->two_bytes && !spi_nor_emu_get_part(emu)->family->qe_fixed);
}

/* Each encoding has a row, at one end of the array, and CMP gives the rest. */
static void snemut_relative_ranges(struct kunit *test)
{
	const struct snemut_relative *relative = test->param_value;
	struct spi_nor_emu *emu = snemut_chip(test, relative->name, SPI_NOR_EMU_SEC_BP6_32K);
	u32 size = spi_nor_emu_size(emu, SPI_NOR_EMU_ARRAY);
	struct spi_nor_emu_range range, rest;
	unsigned int sr1;
	bool has_cmp;

	spi_nor_emu_set_status(emu, 0, CMP);
	has_cmp = snemut_sr(test, 2) & CMP;
	KUNIT_EXPECT_EQ(test, !has_cmp, !strcmp(relative->name, "gd25le255e"));

	for (sr1 = 0; sr1 < SRP0; sr1 += BP0) {
		range = spi_nor_emu_range_of(emu, sr1, 0);
		rest = spi_nor_emu_range_of(emu, sr1, CMP);
		KUNIT_EXPECT_TRUE(test, !range.start || range.start + range.len == size);
		if (!has_cmp)
			continue;

		KUNIT_EXPECT_EQ(test, range.len + rest.len, size);
		KUNIT_EXPECT_TRUE(test, !range.len || !rest.len ||
				  range.start == rest.len || rest.start == range.len);
	}
}

static void snemut_expect_otp(struct kunit *test, const struct snemut_relative *relative)
{
	struct spi_nor_emu *emu = snemut_chip(test, relative->name, 0);
	u32 last = relative->otp_end - 1;

	SEND_ENABLED(test, 0x42, ADDR3(last), 0x5a);
	EXPECT_VIOLATIONS(test, 0);
	SEND_ENABLED(test, 0x42, ADDR3(last + 1), 0);
	EXPECT_VIOLATIONS(test, V(ADDRESS));

	spi_nor_emu_set_status(emu, 0, BIT(relative->last_lb - 8));
	SEND_ENABLED(test, 0x01, 0);
	SEND_ENABLED(test, 0x42, ADDR3(last), 0);
	EXPECT_VIOLATIONS(test, V(PROTECTED));
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x48, ADDR3(last), 0), 0x5a);
}

static void snemut_relative_otp(struct kunit *test)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(snemut_relatives); i++)
		if (snemut_relatives[i].otp_end)
			snemut_expect_otp(test, &snemut_relatives[i]);
}

static void snemut_sfdp_tells_apart(struct kunit *test)
{
	static const struct {
		const char *part;
		u8 addr;
		u8 byte;
	} rows[] = {
		{ .part = "gd25q127c", .addr = 0x40, .byte = 0xee },
		{ .part = "gd25q128c", .addr = 0x40, .byte = 0xfe },
		{ .part = "gd25q128e", .addr = 0x40, .byte = 0xee },
		{ .part = "gd25lq255e", .addr = 0x4a, .byte = 0x44 },
		{ .part = "gd25le255e", .addr = 0x4a, .byte = 0x42 },
		{ .part = "gd25lq256h", .addr = 0x0b, .byte = 20 },
		{ .part = "gd25q256d", .addr = 0x6a, .byte = 0x44 },
		{ .part = "gd25q256e", .addr = 0x6a, .byte = 0x64 },
		{ .part = "gd25b512mf", .addr = 0x40, .byte = 0xfe },
		{ .part = "gd55b512me", .addr = 0x40, .byte = 0xee },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		snemut_chip(test, rows[i].part, 0);
		KUNIT_EXPECT_EQ_MSG(test, snemut_sfdp(test, rows[i].addr, 1), rows[i].byte,
				    "%s", rows[i].part);
	}
}

static void snemut_sfdp_times(struct kunit *test)
{
	snemut_chip(test, "gd25q32e", 0);
	/* 3, 10 and 16 x 16 ms; 8 x 64 us and 4 x 4 s */
	KUNIT_EXPECT_EQ(test, swab32(snemut_sfdp(test, 0x54, 4)), 0xfebd4a23);
	KUNIT_EXPECT_EQ(test, swab32(snemut_sfdp(test, 0x58, 4)), 0xc3152782);
}

static void snemut_disputed_encoding(struct kunit *test)
{
	spi_nor_emu_set_status(snemut_chip(test, "gd25q16e", 0), SEC_BP6, 0);
	snemut_expect_range(test, 0, SZ_2M);

	spi_nor_emu_set_status(snemut_chip(test, "gd25lq80c", SPI_NOR_EMU_SEC_BP6_32K),
			       SEC_BP6, 0);
	snemut_expect_range(test, SZ_1M - SZ_32K, SZ_32K);
	snemut_program(test, 0, 0);

	/* A datasheet leaves no doubt. */
	spi_nor_emu_set_status(snemut_chip(test, "gt25q16b", SPI_NOR_EMU_SEC_BP6_32K),
			       SEC_BP6, 0);
	snemut_expect_range(test, 0, SZ_2M);
}

static void snemut_disputed_otp_size(struct kunit *test)
{
	snemut_chip(test, "gd25q128c", SPI_NOR_EMU_OTP_HALF);
	SEND_ENABLED(test, 0x42, ADDR3(0x30ff), 0);
	KUNIT_EXPECT_EQ(test, snemut_peek(test, SPI_NOR_EMU_OTP, 3 * 256 - 1), 0);
	SEND_ENABLED(test, 0x42, ADDR3(0x3100), 0);
	EXPECT_VIOLATIONS(test, V(ADDRESS));

	KUNIT_EXPECT_EQ(test, spi_nor_emu_size(snemut_chip(test, "gd25q256e", SPI_NOR_EMU_OTP_HALF),
					       SPI_NOR_EMU_OTP), 3 * SZ_1K);
}

static void snemut_wps(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q128c", 0);

	SEND_ENABLED(test, 0x01, BP0);
	SEND_ENABLED(test, 0x11, WPS);
	snemut_program(test, 0, 0);
	EXPECT_VIOLATIONS(test, V(PROTECTED));
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x3d, ADDR3(SZ_64K)), 1);
	SEND_ENABLED(test, 0x98);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x3d, ADDR3(SZ_64K)), 0);
	snemut_program(test, SZ_16M - 1, 0);
	SEND_ENABLED(test, 0x7e);
	snemut_expect_range(test, 0, SZ_16M);
	SEND_ENABLED(test, 0x98);
	spi_nor_emu_power_cycle(emu);
	snemut_expect_range(test, 0, SZ_16M);

	snemut_chip(test, "gd25q127c", 0);
	SEND_ENABLED(test, 0x11, WPS);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), WPS);
	snemut_expect_range(test, 0, 0);
}

static void snemut_stored_dc(struct kunit *test)
{
	static const struct {
		const char *part;
		u32 variants;
		u8 sr2;
		u8 sr3;
		u8 fast;	/* dummy clocks of 0Bh */
		u8 dual;	/* of BBh */
		u8 quad;	/* of EBh */
	} rows[] = {
		{ .part = "gd25q16e", .sr2 = 0x10, .fast = 8, .dual = 8, .quad = 10 },
		{ .part = "gd25q32e", .sr3 = 1, .fast = 8, .dual = 8, .quad = 10 },
		{ .part = "gd25q128e", .sr3 = 1, .fast = 8, .dual = 8, .quad = 10 },
		{ .part = "gd25q127c", .sr3 = 1, .fast = 8, .dual = 4, .quad = 6 },
		{ .part = "gd25le128e", .sr3 = 1, .fast = 8, .dual = 4, .quad = 6 },
		{ .part = "gd25lf128e", .sr3 = 2, .fast = 8, .dual = 4, .quad = 8 },
		{ .part = "gd25lf80e", .fast = 8, .dual = 4, .quad = 10 },
		{ .part = "gd25lq256h", .sr3 = 3, .fast = 8, .dual = 8, .quad = 10 },
		{ .part = "gd25le255e", .sr3 = 3, .fast = 8, .dual = 4, .quad = 10 },
		{ .part = "gd25le255e", .variants = SPI_NOR_EMU_DC_EVERY_READ,
		  .sr3 = 3, .fast = 16, .dual = 8, .quad = 10 },
	};
	unsigned int i;
	u8 byte;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct spi_nor_emu *emu = snemut_chip(test, rows[i].part, rows[i].variants);

		snemut_count_up(test, 0);
		spi_nor_emu_set_status(emu, 0, QE | rows[i].sr2);
		if (rows[i].sr3)
			SEND_ENABLED(test, 0x11, rows[i].sr3);
		spi_nor_emu_power_cycle(emu);

		byte = snemut_read(test, FORM(0x0b, 0x111, 3, rows[i].fast), 4, 1);
		KUNIT_EXPECT_EQ(test, byte, 4);
		byte = snemut_read(test, FORM(0xbb, 0x122, 3, rows[i].dual), 4, 1);
		KUNIT_EXPECT_EQ(test, byte, 4);
		byte = snemut_read(test, FORM(0xeb, 0x144, 3, rows[i].quad), 4, 1);
		KUNIT_EXPECT_EQ(test, byte, 4);
		KUNIT_EXPECT_EQ(test, spi_nor_emu_boot_read_with(emu, 0xeb, 4, &byte, 1), 0);
		KUNIT_EXPECT_EQ(test, byte, 4);
	}
}

/* On its neighbours that bit is a lock, which never clears. */
static void snemut_gd25q16e_s12(struct kunit *test)
{
	snemut_chip(test, "gd25q16e", 0);
	SEND_ENABLED(test, 0x01, 0, 0x3c);
	SEND_ENABLED(test, 0x01, 0, 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0x0c);
}

static void snemut_gd25lq256d_addressing(struct kunit *test)
{
	snemut_chip(test, "gd25lq256d", 0);
	snemut_count_up(test, SZ_16M);
	snemut_read(test, FORM(0x13, 0x111, 4), SZ_16M + 4, 1);
	EXPECT_VIOLATIONS(test, V(UNKNOWN));

	SEND(test, 0xb7);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0x03, 0x111, 4), SZ_16M + 4, 1), 4);
	SEND(test, 0xe9);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(4)), 0xff);
}

static void snemut_giantec_relatives(struct kunit *test)
{
	static const struct snemut_relative rows[] = {
		{ .name = "gt25q80a", .id = 0xc46014, .bp1_kib = 64, .otp_end = 0x400,
		  .last_lb = 10 },
		{ .name = "gt25q32a", .id = 0xc46016, .bp1_kib = 64, .otp_end = 0xc00,
		  .last_lb = 13 },
		{ .name = "gt25q64a", .id = 0xc46017, .bp1_kib = 128, .otp_end = 0x1400,
		  .last_lb = 13 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		u32 size = BIT(rows[i].id & 0xff);

		snemut_expect_otp(test, &rows[i]);
		KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), rows[i].id);
		SEND_ENABLED(test, 0x01, BP0);
		SEND_ENABLED(test, 0x31, CMP);
		snemut_expect_range(test, 0, size - rows[i].bp1_kib * SZ_1K);
	}
}

static void snemut_attested_encodings(struct kunit *test)
{
	static const struct {
		const char *part;
		unsigned int count;
		bool from_zero;		/* every such range starts at 0 */
	} rows[] = {
		{ .part = "gt25q16b", .count = 64 },
		{ .part = "gd25q80e", .count = 64 - 4 },
		{ .part = "gd25q20c", .count = 64 - 12 },
		{ .part = "gt25q80a", .count = 8 + 1, .from_zero = true },
		{ .part = "gt25q32a", .count = 4 + 11 + 4, .from_zero = true },
		{ .part = "gt25q64a", .count = 4 + 11 + 4, .from_zero = true },
	};
	unsigned int i, bits;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		const struct spi_nor_emu_part *part = spi_nor_emu_find_part(rows[i].part);
		unsigned int count = 0;

		for (bits = 0; bits < 64; bits++) {
			u8 sr[3] = { bits % 32 * BP0, bits / 32 * CMP };

			if (!spi_nor_emu_status_is_attested(part, sr))
				continue;

			count++;
			if (rows[i].from_zero)
				KUNIT_EXPECT_EQ(test, spi_nor_emu_status_range(part, sr).start, 0);
		}
		KUNIT_EXPECT_EQ_MSG(test, count, rows[i].count, "%s", part->name);
	}
}

static void snemut_macronix_35h(struct kunit *test)
{
	snemut_chip(test, "mx25u6435f", 0);
	snemut_sr(test, 2);
	KUNIT_EXPECT_NE(test, ASK(test, 3, 0x9f), 0xc22537);
	SEND(test, 0xff);
	EXPECT_VIOLATIONS(test, V(WRONG_MODE));
	KUNIT_EXPECT_TRUE(test, snemut_state(test).qpi);

	snemut_plain(test, 4, BYTES(0xf5), 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xc22537);
}

static void snemut_named_flash(struct kunit *test)
{
	static const struct {
		const char *part;
		const char *compatible;
		const char *named;
	} rows[] = {
		{ .part = "gd25q64e" },
		{ .part = "gd25lq255e", .named = "gigadevice,gd25lq255e" },
		{ .part = "gd25lq255e", .compatible = "" },
		{ .part = "gd25q64e", .compatible = "gigadevice,gd25le255e",
		  .named = "gigadevice,gd25le255e" },
	};
	struct device_node *node;
	unsigned int i;

	if (!IS_ENABLED(CONFIG_OF_KOBJ))
		kunit_skip(test, "needs CONFIG_OF");

	snemut_config(test)->modalias = "spi-nor";
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		snemut_config(test)->compatible = rows[i].compatible;
		node = spi_nor_emu_spi(snemut_chip(test, rows[i].part, 0))->dev.of_node;
		KUNIT_EXPECT_EQ(test, !node, !rows[i].named);
		if (node && rows[i].named) {
			KUNIT_EXPECT_EQ(test, of_property_match_string(node, "compatible",
								       rows[i].named), 0);
			KUNIT_EXPECT_TRUE(test, of_device_is_compatible(node, "jedec,spi-nor"));
		}

		/* What a driver sent, if one is loaded, is not under test. */
		snemut_violations(test);
	}
}

static struct kunit_case snemut_relatives_cases[] = {
	KUNIT_CASE_PARAM(snemut_relative_identity, snemut_relative_gen_params),
	KUNIT_CASE_PARAM(snemut_relative_status, snemut_relative_gen_params),
	KUNIT_CASE_PARAM(snemut_relative_ranges, snemut_relative_gen_params),
	KUNIT_CASE(snemut_relative_otp),
	KUNIT_CASE(snemut_sfdp_tells_apart),
	KUNIT_CASE(snemut_sfdp_times),
	KUNIT_CASE(snemut_disputed_encoding),
	KUNIT_CASE(snemut_disputed_otp_size),
	KUNIT_CASE(snemut_wps),
	KUNIT_CASE(snemut_stored_dc),
	KUNIT_CASE(snemut_gd25q16e_s12),
	KUNIT_CASE(snemut_gd25lq256d_addressing),
	KUNIT_CASE(snemut_giantec_relatives),
	KUNIT_CASE(snemut_attested_encodings),
	KUNIT_CASE(snemut_macronix_35h),
	KUNIT_CASE(snemut_named_flash),
	{}
};

SNEMUT_SUITE(relatives);
