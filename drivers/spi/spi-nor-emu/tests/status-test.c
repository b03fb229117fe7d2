// SPDX-License-Identifier: GPL-2.0
/* The status registers: how they are written, what lasts, and what locks them. */

#include "fixture.h"

static u16 snemut_sr1_sr2(struct kunit *test)
{
	u8 sr1 = snemut_sr(test, 1);

	return sr1 << 8 | snemut_sr(test, 2);
}

static void snemut_writable_bits(struct kunit *test)
{
	const struct snemut_family *family = snemut_param_chip(test)->family;

	KUNIT_EXPECT_EQ(test, snemut_sr1_sr2(test), 0);
	SEND_ENABLED(test, 0x01, 0xff);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x05), 0xfcfcfc);

	if (family->writable[1]) {
		SEND_ENABLED(test, 0x11, 0xff);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), family->writable[1]);
		SEND_ENABLED(test, 0x11, 0);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), 0);
	}

	snemut_write_sr2(test, 0x06, ~family->srp1);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), family->writable[0] & ~family->srp1);
	snemut_write_sr2(test, 0x06, 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), family->lock_bits);
	snemut_write_sr2(test, 0x50, 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), family->lock_bits);
}

static void snemut_write_forms(struct kunit *test)
{
	static const struct {
		const char *part;
		u32 variants;
		bool takes_two;
		bool one_clears_qe;
	} chips[] = {
		{ .part = "gt25q40d", .takes_two = true },
		{ .part = "gt25q16b", .takes_two = true },
		{ .part = "gd25lq40c", .takes_two = true, .one_clears_qe = true },
		{ .part = "gd25q64e" },
		{ .part = "gd25q256d", .takes_two = true },
		{ .part = "gd25q64b", .takes_two = true, .one_clears_qe = true },
		{ .part = "gd25q64c" },
		{ .part = "gd25q256e" },
		{ .part = "gt25d20c", .takes_two = true, .one_clears_qe = true },
		{ .part = "gt25q40c", .takes_two = true, .one_clears_qe = true },
		{ .part = "gt25q16a", .takes_two = true, .one_clears_qe = true },
		{ .part = "gd25lq40e", .takes_two = true, .one_clears_qe = true },
		{ .part = "gd25q64e", .variants = SPI_NOR_EMU_TWO_BYTE_WRSR,
		  .takes_two = true },
		{ .part = "gd25q256e", .variants = SPI_NOR_EMU_TWO_BYTE_WRSR,
		  .takes_two = true },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		snemut_chip(test, chips[i].part, chips[i].variants);
		SEND_ENABLED(test, 0x01, 0x04, QE);
		KUNIT_EXPECT_EQ_MSG(test, snemut_sr1_sr2(test),
				    chips[i].takes_two ? 0x0402 : WEL << 8,
				    "%s", chips[i].part);
		EXPECT_VIOLATIONS(test, chips[i].takes_two ? 0 : V(LENGTH));

		spi_nor_emu_set_status(snemut_emu(test), 0, QE);
		SEND_ENABLED(test, 0x01, 0x08);
		KUNIT_EXPECT_EQ_MSG(test, snemut_sr1_sr2(test),
				    chips[i].one_clears_qe ? 0x0800 : 0x0802,
				    "%s", chips[i].part);

		SEND_ENABLED(test, 0x01, 0, 0, 0);
		EXPECT_VIOLATIONS(test, V(LENGTH));
	}
}

static void snemut_volatile_write(struct kunit *test)
{
	snemut_param_chip(test);
	SEND_ENABLED(test, 0x01, 0x04);

	/* It takes no time, so it cannot be stuck. */
	SET_FAULTS(test, .stuck_op = true);
	SEND(test, 0x50);
	SEND(test, 0x01, 0x08);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0x08);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->nv_status_writes, 1);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->volatile_status_writes, 1);

	SEND(test, 0x50);
	snemut_sr(test, 1);
	SEND(test, 0x01, 0x0c);
	EXPECT_VIOLATIONS(test, V(NO_WEL));

	spi_nor_emu_power_cycle(snemut_emu(test));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0x04);
}

static void snemut_expect_locked(struct kunit *test, bool locked)
{
	u16 before = snemut_sr1_sr2(test);

	SEND(test, 0x50);
	SEND(test, 0x01, (before >> 8) ^ 0x04);
	KUNIT_EXPECT_EQ(test, snemut_sr1_sr2(test) == before, locked);
	EXPECT_VIOLATIONS(test, locked ? V(STATUS_LOCKED) : 0);

	SEND_ENABLED(test, 0x01, (before >> 8) ^ 0x08);
	KUNIT_EXPECT_EQ(test, snemut_sr1_sr2(test) == before, locked);
	EXPECT_VIOLATIONS(test, locked ? V(STATUS_LOCKED) : 0);
}

static void snemut_wp_pin(struct kunit *test)
{
	snemut_param_chip(test);
	snemut_set_wp_low(test, true);
	snemut_expect_locked(test, false);
	SEND_ENABLED(test, 0x01, SRP0);
	snemut_expect_locked(test, true);
	snemut_set_wp_low(test, false);
	snemut_expect_locked(test, false);

	/* With QE, the pin is IO2. */
	snemut_write_sr2(test, 0x06, QE);
	snemut_set_wp_low(test, true);
	snemut_write_sr2(test, 0x06, 0);
	EXPECT_VIOLATIONS(test, 0);
	snemut_expect_locked(test, true);
}

static void snemut_top_bottom_doubt(struct kunit *test)
{
	unsigned int otp;

	for (otp = 0; otp < 2; otp++) {
		snemut_chip(test, "gd25q256d", otp ? SPI_NOR_EMU_TB_OTP : 0);
		SEND_ENABLED(test, 0x01, 0x44);
		SEND_ENABLED(test, 0x01, 0x08);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), otp ? 0x48 : 0x08);
	}
}

static void snemut_reserved_bits_doubt(struct kunit *test)
{
	snemut_chip(test, "gt25q40d", SPI_NOR_EMU_RESERVED_ONES);
	KUNIT_EXPECT_EQ(test, snemut_sr1_sr2(test), 0x0038);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), 0xff);

	snemut_chip(test, "gd25q64e", SPI_NOR_EMU_RESERVED_ONES);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), 0x20);
}

static void snemut_gd25q256c_layout(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q256c", 0);

	snemut_write_sr2(test, 0x06, QE);
	snemut_read(test, FORM(0x6b, 0x114, 3, 8), 0, 1);
	EXPECT_VIOLATIONS(test, V(NO_QE));

	SEND_ENABLED(test, 0x01, 0x44);
	snemut_read(test, FORM(0x6b, 0x114, 3, 8), 0, 1);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_protected_range(emu).start, SZ_32M - SZ_64K);
	snemut_write_sr2(test, 0x06, 0x08);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_protected_range(emu).start, 0);
}

static struct kunit_case snemut_status_cases[] = {
	KUNIT_CASE_PARAM(snemut_writable_bits, snemut_families),
	KUNIT_CASE(snemut_write_forms),
	KUNIT_CASE_PARAM(snemut_volatile_write, snemut_families),
	KUNIT_CASE_PARAM(snemut_wp_pin, snemut_families),
	KUNIT_CASE(snemut_top_bottom_doubt),
	KUNIT_CASE(snemut_reserved_bits_doubt),
	KUNIT_CASE(snemut_gd25q256c_layout),
	{}
};

SNEMUT_SUITE(status);
