// SPDX-License-Identifier: GPL-2.0
/* The security registers. */

#include "fixture.h"

#define OTP(test, offset)	snemut_peek(test, SPI_NOR_EMU_OTP, offset)

static u32 snemut_otp_size(struct kunit *test)
{
	return spi_nor_emu_size(snemut_emu(test), SPI_NOR_EMU_OTP);
}

static void snemut_otp_layout(struct kunit *test)
{
	const struct snemut_family *family = snemut_param_chip(test)->family;
	u32 size = family->otp_size, last = family->otp_addrs[2];

	SEND_ENABLED(test, 0x42, ADDR3(family->otp_addrs[0]), 0x11);
	SEND_ENABLED(test, 0x42, ADDR3(family->otp_addrs[1]), 0x22);
	SEND_ENABLED(test, 0x42, ADDR3(last), 0x33);
	SEND_ENABLED(test, 0x42, ADDR3(last + size - 1), 0x4f);
	SEND_ENABLED(test, 0x42, ADDR3(last + size - 1), 0xf4);
	KUNIT_EXPECT_EQ(test, OTP(test, 0), 0x11);
	KUNIT_EXPECT_EQ(test, OTP(test, size), 0x22);
	KUNIT_EXPECT_EQ(test, OTP(test, snemut_otp_size(test) - 1), 0x44);
	KUNIT_EXPECT_EQ(test, snemut_zero_bits(test, SPI_NOR_EMU_ARRAY, 0, SZ_16K), 0);

	/* A read wraps within its register, a program within its page. */
	KUNIT_EXPECT_EQ(test, ASK(test, 2, 0x48, ADDR3(last + size - 1), 0), 0x4433);
	SEND_ENABLED(test, 0x42, ADDR3(family->otp_addrs[0] + 0xff), 0xff, 0x01);
	EXPECT_VIOLATIONS(test, V(PAGE_WRAP));
	KUNIT_EXPECT_EQ(test, OTP(test, 0), 0x01);

	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x48, ADDR3(last + size), 0), 0xff);
	EXPECT_VIOLATIONS(test, V(ADDRESS));
	SEND_ENABLED(test, 0x42, ADDR3(last + size), 0);
	EXPECT_VIOLATIONS(test, V(ADDRESS));
	SEND_ENABLED(test, 0x44, ADDR3(last + size));
	EXPECT_VIOLATIONS(test, V(ADDRESS));
}

static void snemut_otp_erase(struct kunit *test)
{
	const struct snemut_family *family = snemut_param_chip(test)->family;
	u32 total = snemut_otp_size(test), erased = family->otp_erased * family->otp_size;

	snemut_fill(test, SPI_NOR_EMU_OTP, 0, 0xfe, total);
	SEND_ENABLED(test, 0xc7);
	SEND(test, 0x44, ADDR3(family->otp_addrs[0]));
	EXPECT_VIOLATIONS(test, V(NO_WEL));
	KUNIT_EXPECT_EQ(test, snemut_zero_bits(test, SPI_NOR_EMU_OTP, 0, total), total);

	SEND_ENABLED(test, 0x44, ADDR3(family->otp_addrs[0] + 9));
	KUNIT_EXPECT_EQ(test, snemut_zero_bits(test, SPI_NOR_EMU_OTP, 0, erased), 0);
	KUNIT_EXPECT_EQ(test, snemut_zero_bits(test, SPI_NOR_EMU_OTP, 0, total), total - erased);
}

static void snemut_expect_otp_locked(struct kunit *test, u32 addr, bool locked)
{
	SEND_ENABLED(test, 0x42, ADDR3(addr + 1), 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x48, ADDR3(addr + 1), 0), locked ? 0xff : 0);
	EXPECT_VIOLATIONS(test, locked ? V(PROTECTED) : 0);
}

static void snemut_otp_lock(struct kunit *test)
{
	const struct snemut_family *family = snemut_param_chip(test)->family;
	u8 first_bit = BIT(__ffs(family->lock_bits));

	snemut_fill(test, SPI_NOR_EMU_OTP, 0, 0, 1);
	snemut_write_sr2(test, 0x06, first_bit);
	spi_nor_emu_power_cycle(snemut_emu(test));

	snemut_expect_otp_locked(test, family->otp_addrs[0], true);
	snemut_expect_otp_locked(test, family->otp_addrs[1], family->lock_bits == first_bit);
	SEND_ENABLED(test, 0x44, ADDR3(family->otp_addrs[0]));
	EXPECT_VIOLATIONS(test, V(PROTECTED));
	KUNIT_EXPECT_EQ(test, OTP(test, 0), 0);

	snemut_write_sr2(test, 0x06, family->lock_bits);
	snemut_expect_otp_locked(test, family->otp_addrs[2], true);
}

static void snemut_otp_ignores_array_protection(struct kunit *test)
{
	const struct snemut_family *family = snemut_param_chip(test)->family;

	spi_nor_emu_set_status(snemut_emu(test), 0x3c, 0);
	snemut_expect_otp_locked(test, family->otp_addrs[0], false);
}

static void snemut_otp_of_gt25q16b(struct kunit *test)
{
	snemut_chip(test, "gt25q16b", SPI_NOR_EMU_LB_PER_REGISTER);
	SEND_ENABLED(test, 0x44, ADDR3(0x100));
	EXPECT_VIOLATIONS(test, V(ADDRESS));

	snemut_write_sr2(test, 0x06, 0x08);
	snemut_expect_otp_locked(test, 0x000, false);
	snemut_expect_otp_locked(test, 0x100, true);
	SEND_ENABLED(test, 0x44, ADDR3(0));
	EXPECT_VIOLATIONS(test, V(PROTECTED));
}

static struct kunit_case snemut_otp_cases[] = {
	KUNIT_CASE_PARAM(snemut_otp_layout, snemut_families),
	KUNIT_CASE_PARAM(snemut_otp_erase, snemut_families),
	KUNIT_CASE_PARAM(snemut_otp_lock, snemut_families),
	KUNIT_CASE_PARAM(snemut_otp_ignores_array_protection, snemut_families),
	KUNIT_CASE(snemut_otp_of_gt25q16b),
	{}
};

SNEMUT_SUITE(otp);
