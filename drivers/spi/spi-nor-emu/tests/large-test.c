// SPDX-License-Identifier: GPL-2.0
/* The 32 and 64 MiB parts whose registers are unlike GD25Q256D's, and the dumped SFDP tables. */

#include <linux/crc32.h>

#include "fixture.h"

#define BP0		0x04
#define TB		0x40
#define SR3_CMP		0x08
#define S14		0x40
#define READ_CONFIG	FORM(0xb5, 0x111, 3, 8)

static const char *const snemut_large_parts[] = {
	"gd25lq256h", "gd25lb256f", "gd25lb256e", "gd25lr256e", "gd25lb512me", "gd25b512me",
	"gd25b512mf", "gd55b512me", "gd25lb512mf",
};

static void snemut_name_large(const char *const *part, char *desc)
{
	strscpy(desc, *part, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(snemut_large, snemut_large_parts, snemut_name_large);

static const struct spi_nor_emu_part *snemut_large_chip(struct kunit *test)
{
	const char *const *part = test->param_value;

	return spi_nor_emu_get_part(snemut_chip(test, *part, 0));
}

/* flashrom's rule: BP=n protects 64 KiB << (n - 1), and CMP the rest. */
static void snemut_large_ranges(struct kunit *test)
{
	const struct spi_nor_emu_part *part = snemut_large_chip(test);
	const struct spi_nor_emu_family *family = part->family;
	unsigned int bits;

	for (bits = 0; bits < (family->cmp || family->sr3_cmp ? 64 : 32); bits++) {
		u32 bp = bits % 16, len = bp ? min_t(u32, SZ_32K << bp, part->size) : 0;
		u8 sr[3] = { bits % 32 * BP0 };
		struct spi_nor_emu_range range;
		bool bottom = sr[0] & TB;

		if (bits >= 32) {
			sr[1] = family->cmp;
			sr[2] = family->sr3_cmp;
			len = part->size - len;
			bottom = !bottom;
		}
		range = spi_nor_emu_status_range(part, sr);
		KUNIT_EXPECT_EQ_MSG(test, range.len, len, "%#x", bits);
		KUNIT_EXPECT_EQ_MSG(test, range.start, bottom || !len ? 0 : part->size - len,
				    "%#x", bits);
	}
}

static void snemut_extended_address_bits(struct kunit *test)
{
	u32 last = snemut_large_chip(test)->size - 1;

	snemut_program(test, last, 0x5a);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0xc8), last >> 24);
	KUNIT_EXPECT_EQ(test, snemut_state(test).a25, last > SZ_32M);

	SEND(test, 0xc5, 0);
	EXPECT_VIOLATIONS(test, V(NO_WEL));
	SEND_ENABLED(test, 0xc5, last >> 24 & ~1);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(SZ_16M - 1)), 0xff);
	SEND_ENABLED(test, 0xc5, 0xff);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0xc8), last >> 24);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(SZ_16M - 1)), 0x5a);

	spi_nor_emu_power_cycle(snemut_emu(test));
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0xc8), 0);
}

static void snemut_cmp_in_sr3(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25b512mf", 0);

	SEND_ENABLED(test, 0x01, BP0);
	SEND_ENABLED(test, 0x11, SR3_CMP);
	snemut_program(test, SZ_64M - SZ_64K, 0);
	EXPECT_VIOLATIONS(test, 0);
	snemut_program(test, SZ_64M - SZ_64K - 1, 0);
	EXPECT_VIOLATIONS(test, V(PROTECTED));

	SEND_ENABLED(test, 0x31, S14);
	KUNIT_EXPECT_TRUE(test, snemut_state(test).held);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_protected_range(emu).len, SZ_64M - SZ_64K);

	emu = snemut_chip(test, "gd55b512me", 0);
	SEND_ENABLED(test, 0x11, SR3_CMP);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_protected_range(emu).len, 0);
}

static void snemut_no_sr2(struct kunit *test)
{
	snemut_chip(test, "gd25lb512me", 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x9f), 0xc8671aff);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0xff);
	EXPECT_VIOLATIONS(test, V(UNKNOWN));
	SEND_ENABLED(test, 0x31, QE);
	EXPECT_VIOLATIONS(test, V(UNKNOWN));
	SEND_ENABLED(test, 0x01, 0, QE);
	EXPECT_VIOLATIONS(test, V(LENGTH));

	SEND_ENABLED(test, 0x01, SRP0);
	snemut_set_wp_low(test, true);
	SEND_ENABLED(test, 0x01, 0);
	EXPECT_VIOLATIONS(test, V(STATUS_LOCKED));
}

static void snemut_quad_without_qe(struct kunit *test)
{
	snemut_chip(test, "gd25b512me", 0);
	SEND_ENABLED(test, 0x31, QE);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);

	SEND(test, 0x06);
	snemut_write(test, FORM(0xc2, 0x144, 3), 0, BYTES(0x12));
	SEND(test, 0x06);
	snemut_write(test, FORM(0x3e, 0x144, 4), 1, BYTES(0x34));
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0xec, 0x144, 4, 6), 0, 2), 0x1234);
	EXPECT_VIOLATIONS(test, 0);

	snemut_read(test, FORM(0x3c, 0x112, 4, 8), 0, 2);
	EXPECT_VIOLATIONS(test, V(UNKNOWN));
}

static void snemut_config_bytes(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25lb256e", 0);
	struct spi_nor_emu_state state = { .config_wps = true, .config_srp1 = true };

	KUNIT_EXPECT_EQ(test, snemut_read(test, READ_CONFIG, 2, 1) & BIT(4), 0);
	KUNIT_EXPECT_EQ(test, snemut_read(test, READ_CONFIG, 4, 1) & BIT(2), BIT(2));

	KUNIT_ASSERT_EQ(test, spi_nor_emu_set_state(emu, &state), 0);
	KUNIT_EXPECT_EQ(test, snemut_read(test, READ_CONFIG, 2, 1) & BIT(4), BIT(4));
	KUNIT_EXPECT_EQ(test, snemut_read(test, READ_CONFIG, 4, 1) & BIT(2), 0);
	SEND_ENABLED(test, 0x01, BP0);
	EXPECT_VIOLATIONS(test, V(STATUS_LOCKED));

	spi_nor_emu_power_cycle(emu);
	SEND_ENABLED(test, 0x01, BP0);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_protected_range(emu).len, SZ_32M);
	SEND_ENABLED(test, 0x98);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_protected_range(emu).len, 0);

	KUNIT_EXPECT_EQ(test, spi_nor_emu_set_state(snemut_chip(test, "gd25b512mf", 0), &state),
			-EINVAL);
}

static void snemut_dumped_sfdp(struct kunit *test)
{
	static const struct {
		const char *part;
		u32 start;
		u32 len;
		u32 crc;	/* of the dump */
	} rows[] = {
		{ .part = "gd25q32c", .start = 0, .len = 256, .crc = 0x2a64c4a5 },
		{ .part = "gd25lq255e", .start = 0, .len = 200, .crc = 0x5aaeee5b },
		{ .part = "gd25lq256h", .start = 0, .len = 200, .crc = 0x5dc27a31 },
		{ .part = "gd25lb512me", .start = 0, .len = 200, .crc = 0x33d24b90 },
		{ .part = "gd25lr256e", .start = 0, .len = 232, .crc = 0xb819cb05 },
		{ .part = "gd25b512mf", .start = 0, .len = 200, .crc = 0x6c721847 },
		{ .part = "gd25le255e", .start = 0x30, .len = 64, .crc = 0x7992ce47 },
		{ .part = "gd25lb256e", .start = 0x30, .len = 64, .crc = 0x77573543 },
		{ .part = "gd25q127c", .start = 0x30, .len = 36, .crc = 0x7ea854a3 },
		{ .part = "gd25q256e", .start = 0x30, .len = 64, .crc = 0x28357939 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		snemut_chip(test, rows[i].part, 0);
		snemut_read(test, FORM(0x5a, 0x111, 3, 8), rows[i].start, rows[i].len);
		KUNIT_EXPECT_EQ_MSG(test, ~crc32_le(~0, snemut_buf(test), rows[i].len), rows[i].crc,
				    "%s", rows[i].part);
	}
}

static struct kunit_case snemut_large_cases[] = {
	KUNIT_CASE_PARAM(snemut_large_ranges, snemut_large_gen_params),
	KUNIT_CASE_PARAM(snemut_extended_address_bits, snemut_large_gen_params),
	KUNIT_CASE(snemut_cmp_in_sr3),
	KUNIT_CASE(snemut_no_sr2),
	KUNIT_CASE(snemut_quad_without_qe),
	KUNIT_CASE(snemut_config_bytes),
	KUNIT_CASE(snemut_dumped_sfdp),
	{}
};

SNEMUT_SUITE(large);
