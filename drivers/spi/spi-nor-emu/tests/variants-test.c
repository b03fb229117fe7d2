// SPDX-License-Identifier: GPL-2.0
/* The doubts about status bits, each under both readings, and the look-alikes of GD25Q256D. */

#include "fixture.h"

#define GIANTEC_LB	0x04
#define LB1		0x08
#define S14		0x40

static void snemut_qe_nonvolatile(struct kunit *test)
{
	snemut_chip(test, "gt25q16b", 0);
	snemut_write_sr2(test, 0x50, QE | CMP);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE | CMP);

	snemut_chip(test, "gt25q16b", SPI_NOR_EMU_QE_NONVOLATILE);
	snemut_write_sr2(test, 0x50, QE | CMP);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), CMP);
	snemut_write_sr2(test, 0x06, QE);
	snemut_write_sr2(test, 0x50, 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE);
}

static void snemut_wel_late(struct kunit *test)
{
	snemut_chip(test, "gt25q16b", SPI_NOR_EMU_WEL_LATE);
	snemut_program(test, 0, 0);
	snemut_sr(test, 2);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WEL);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);

	/* It only reads as set, and enables nothing. */
	snemut_program(test, 1, 0);
	SEND(test, 0x02, ADDR3(2), 0);
	EXPECT_VIOLATIONS(test, V(NO_WEL));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
}

static void snemut_error_needs_reset(struct kunit *test)
{
	snemut_chip(test, "gd25q256d", SPI_NOR_EMU_ERROR_NEEDS_RESET);
	SET_FAULTS(test, .worn.len = 1);
	snemut_program(test, 0, 0);
	SEND(test, 0x30);
	EXPECT_VIOLATIONS(test, V(BUSY));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WIP);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 3) & PE, PE);

	SEND(test, 0x66);
	SEND(test, 0x99);
	snemut_sleep(30);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 3) & PE, 0);
}

static void snemut_lb_hidden(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q64e", 0);

	spi_nor_emu_set_status(emu, 0, LB1);
	snemut_write_sr2(test, 0x50, QE);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), LB1 | QE);

	emu = snemut_chip(test, "gd25q64e", SPI_NOR_EMU_LB_HIDDEN);
	spi_nor_emu_set_status(emu, 0, LB1);
	snemut_write_sr2(test, 0x50, LB1 | QE);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), LB1 | QE);
	snemut_write_sr2(test, 0x50, QE);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE);
	SEND_ENABLED(test, 0x42, ADDR3(0x1000), 0);
	EXPECT_VIOLATIONS(test, V(PROTECTED));
	spi_nor_emu_power_cycle(emu);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), LB1);
}

static void snemut_lb_volatile(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gt25q40d", 0);

	snemut_write_sr2(test, 0x50, GIANTEC_LB);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), GIANTEC_LB);
	spi_nor_emu_power_cycle(emu);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);

	snemut_chip(test, "gt25q40d", SPI_NOR_EMU_LB_NONVOLATILE);
	snemut_write_sr2(test, 0x50, GIANTEC_LB | QE);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE);
}

static void snemut_uid_64(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q64c", 0);

	KUNIT_EXPECT_EQ(test, spi_nor_emu_size(emu, SPI_NOR_EMU_UID), 16);

	snemut_chip(test, "gd25q64c", SPI_NOR_EMU_UID_64);
	snemut_fill(test, SPI_NOR_EMU_UID, 0, 'A', 8);
	ASK(test, 10, 0x4b, ADDR3(0), 0);
	KUNIT_EXPECT_EQ(test, memcmp(snemut_buf(test), "AAAAAAAA\xff\xff", 10), 0);
}

static void snemut_power_up_delay(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gt25q40d", SPI_NOR_EMU_POWER_UP_DELAY);

	snemut_write_sr2(test, 0x50, QE);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE);

	spi_nor_emu_power_cycle(emu);
	snemut_write_sr2(test, 0x50, QE);
	SEND(test, 0x06);
	EXPECT_VIOLATIONS(test, V(BUSY));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);

	snemut_sleep(4500);
	snemut_program(test, 0, 0);
	EXPECT_VIOLATIONS(test, V(BUSY) | V(NOT_READY));

	snemut_sleep(500);
	snemut_write_sr2(test, 0x50, QE);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE);
}

static void snemut_gd25q256e_dc(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q256e", 0);

	snemut_count_up(test, 0);
	spi_nor_emu_set_status(emu, 0, QE);
	SEND_ENABLED(test, 0x11, SPI_NOR_EMU_SR3_DC1);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), SPI_NOR_EMU_SR3_DC1);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0xec, 0x144, 4, 6), 4, 2), 0x0405);

	SEND_ENABLED(test, 0x11, SPI_NOR_EMU_SR3_DC);
	spi_nor_emu_power_cycle(emu);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0xbb, 0x122, 3, 8), 4, 2), 0x0405);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0xbc, 0x122, 4, 8), 4, 2), 0x0405);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0xeb, 0x144, 3, 10), 4, 2), 0x0405);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0x6c, 0x114, 4, 8), 4, 2), 0x0405);
	EXPECT_VIOLATIONS(test, 0);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0xec, 0x144, 4, 6), 4, 4), 0xffff0405);
	EXPECT_VIOLATIONS(test, V(PHASE));
}

static void snemut_gd25q257d_s14(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q257d", 0);

	snemut_write_sr2(test, 0x06, S14);
	spi_nor_emu_power_cycle(emu);
	SEND_ENABLED(test, 0x01, 0x04);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0x04);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), S14);
}

static void snemut_gd25b256_qe(struct kunit *test)
{
	snemut_chip(test, "gd25b256", 0);
	snemut_count_up(test, 0);
	snemut_write_sr2(test, 0x06, 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0x6b, 0x114, 3, 8), 4, 2), 0x0405);
}

static struct kunit_case snemut_variants_cases[] = {
	KUNIT_CASE(snemut_qe_nonvolatile),
	KUNIT_CASE(snemut_wel_late),
	KUNIT_CASE(snemut_error_needs_reset),
	KUNIT_CASE(snemut_lb_hidden),
	KUNIT_CASE(snemut_lb_volatile),
	KUNIT_CASE(snemut_uid_64),
	KUNIT_CASE(snemut_power_up_delay),
	KUNIT_CASE(snemut_gd25q256e_dc),
	KUNIT_CASE(snemut_gd25q257d_s14),
	KUNIT_CASE(snemut_gd25b256_qe),
	{}
};

SNEMUT_SUITE(variants);
