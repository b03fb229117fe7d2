// SPDX-License-Identifier: GPL-2.0
/* The three ways to the upper half of GD25Q256D: 4-byte opcodes, ADS and A24. */

#include "fixture.h"

#define ADS	0x01

/* The first byte of the lower half is 10h, and that of the upper 20h. */
static struct spi_nor_emu *snemut_two_halves(struct kunit *test, u32 variants)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q256d", variants);

	snemut_fill(test, SPI_NOR_EMU_ARRAY, 0, 0x10, 1);
	snemut_fill(test, SPI_NOR_EMU_ARRAY, SZ_16M, 0x20, 1);

	return emu;
}

static void snemut_four_byte_opcodes(struct kunit *test)
{
	static const struct snemut_form reads[] = {
		{ .opcode = 0x13, .lines = 0x111, .addr_len = 4 },
		{ .opcode = 0x0c, .lines = 0x111, .addr_len = 4, .dummy = 8 },
		{ .opcode = 0x3c, .lines = 0x112, .addr_len = 4, .dummy = 8 },
		{ .opcode = 0xbc, .lines = 0x122, .addr_len = 4, .dummy = 4 },
		{ .opcode = 0x6c, .lines = 0x114, .addr_len = 4, .dummy = 8 },
		{ .opcode = 0xec, .lines = 0x144, .addr_len = 4, .dummy = 6 },
	};
	static const u8 erases[] = { 0x21, 0x5c, 0xdc };
	static const u32 sizes[] = { SZ_4K, SZ_32K, SZ_64K };
	unsigned int i;

	spi_nor_emu_set_status(snemut_two_halves(test, 0), 0, QE);
	for (i = 0; i < ARRAY_SIZE(reads); i++)
		KUNIT_EXPECT_EQ(test, snemut_read(test, reads[i], SZ_16M, 1), 0x20);

	for (i = 0; i < ARRAY_SIZE(erases); i++) {
		u32 end = SZ_16M + sizes[i];

		snemut_program(test, end - 1, 0);
		SEND(test, 0x06);
		snemut_write(test, FORM(0x34, 0x114, 4), end, BYTES(0x42));
		SEND_ENABLED(test, erases[i], 1, 0, 0, 0);
		KUNIT_EXPECT_EQ(test, snemut_read(test, reads[0], end - 1, 2), 0xff42);
	}
	KUNIT_EXPECT_EQ(test, snemut_read(test, reads[0], 0, 1), 0x10);
}

static void snemut_address_mode(struct kunit *test)
{
	u32 uid;

	snemut_two_halves(test, 0);
	uid = ASK(test, 4, 0x4b, 0, 0, 0, 0);

	SEND(test, 0xb7);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), ADS);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, 1, 0, 0, 0), 0x20);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x4b, 0, 0, 0, 0, 0), uid);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x5a, 0, 0, 0, 0), 'S');
	SEND_ENABLED(test, 0x42, 0, ADDR3(0x1000), 0x33);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x48, 0, ADDR3(0x1000), 0), 0x33);
	SEND_ENABLED(test, 0x20, 0, 0, 0);
	EXPECT_VIOLATIONS(test, V(LENGTH));

	SEND(test, 0xe9);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, 0, 0, 0), 0x10);
}

static void snemut_extended_address(struct kunit *test)
{
	snemut_two_halves(test, 0);
	SEND(test, 0xc5, 1);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0xc8), 1);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, 0, 0, 0), 0x20);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x5a, 0, 0, 0, 0), 'S');
	/* Table 14 has the security registers too. */
	ASK(test, 1, 0x48, ADDR3(0x1000), 0);
	EXPECT_VIOLATIONS(test, V(ADDRESS));

	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x13, 0, 0, 0, 0), 0x10);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0xc8), 0);
	ASK(test, 1, 0x13, 1, 0, 0, 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0xc8), 1);

	spi_nor_emu_power_cycle(snemut_emu(test));
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0xc8), 0);
}

static void snemut_read_across_halves(struct kunit *test)
{
	snemut_two_halves(test, 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 2, 0x13, 0, 0xff, 0xff, 0xff), 0xff20);
	snemut_two_halves(test, SPI_NOR_EMU_WRAP_16M);
	KUNIT_EXPECT_EQ(test, ASK(test, 2, 0x13, 0, 0xff, 0xff, 0xff), 0xff10);
}

static u8 snemut_boot_byte(struct kunit *test, u32 addr)
{
	u8 byte;

	KUNIT_ASSERT_EQ(test, spi_nor_emu_boot_read(snemut_emu(test), addr, &byte, 1), 0);

	return byte;
}

static void snemut_boot_rom(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_two_halves(test, 0);

	KUNIT_EXPECT_EQ(test, snemut_boot_byte(test, 0), 0x10);
	SEND(test, 0xc5, 1);
	KUNIT_EXPECT_EQ(test, snemut_boot_byte(test, 0), 0x20);
	SEND(test, 0xb7);
	KUNIT_EXPECT_EQ(test, snemut_boot_byte(test, 0), 0xff);
	KUNIT_EXPECT_TRUE(test, snemut_state(test).a24);

	/* ADP does nothing until the next power-on. */
	SEND(test, 0xe9);
	SEND_ENABLED(test, 0x11, SPI_NOR_EMU_SR3_ADP);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
	spi_nor_emu_power_cycle(emu);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), ADS);
	KUNIT_EXPECT_EQ(test, snemut_boot_byte(test, SZ_16M), 0x20);
}

static struct kunit_case snemut_address_cases[] = {
	KUNIT_CASE(snemut_four_byte_opcodes),
	KUNIT_CASE(snemut_address_mode),
	KUNIT_CASE(snemut_extended_address),
	KUNIT_CASE(snemut_read_across_halves),
	KUNIT_CASE(snemut_boot_rom),
	{}
};

SNEMUT_SUITE(address);
