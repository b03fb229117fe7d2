// SPDX-License-Identifier: GPL-2.0
/* SRP1 under each reading: what it holds, what ends that, and what is stored. */

#include "fixture.h"

#define STORED		0x06
#define VOLATILE	0x50
#define BP0		0x04

static void snemut_expect_held(struct kunit *test, bool held, unsigned int row)
{
	u8 sr1 = snemut_sr(test, 1), sr2 = snemut_sr(test, 2);

	KUNIT_EXPECT_EQ_MSG(test, snemut_state(test).held, held, "row %u", row);

	SEND(test, VOLATILE);
	SEND(test, 0x01, sr1 ^ BP0);
	KUNIT_EXPECT_EQ_MSG(test, snemut_sr(test, 1) == sr1, held, "row %u", row);
	if (!held)
		return;

	EXPECT_VIOLATIONS(test, V(STATUS_LOCKED));
	snemut_write_sr2(test, STORED, 0);
	KUNIT_EXPECT_EQ_MSG(test, snemut_sr(test, 2), sr2, "row %u", row);
	EXPECT_VIOLATIONS(test, V(STATUS_LOCKED));

	snemut_program(test, row, 0);
	KUNIT_EXPECT_EQ(test, snemut_peek(test, SPI_NOR_EMU_ARRAY, row), 0);
}

static void snemut_what_ends_a_hold(struct kunit *test)
{
	static const struct {
		u32 variants;
		u8 stored_sr1;
		u8 enable;
		bool holds;
		bool after_reset;
		bool after_power_cycle;
	} rows[] = {
		{ .enable = STORED, .holds = true, .after_reset = true },
		{ .enable = VOLATILE, .holds = true, .after_reset = true },
		{ .stored_sr1 = SRP0,
		  .enable = STORED, .holds = true, .after_reset = true },
		{ .variants = SPI_NOR_EMU_SRP_PERMANENT,
		  .enable = STORED, .holds = true, .after_reset = true },
		{ .variants = SPI_NOR_EMU_SRP_PERMANENT, .stored_sr1 = SRP0,
		  .enable = VOLATILE, .holds = true, .after_reset = true },
		{ .variants = SPI_NOR_EMU_SRP_PERMANENT | SPI_NOR_EMU_RESET_ENDS_HOLD,
		  .stored_sr1 = SRP0, .enable = STORED, .holds = true,
		  .after_reset = true, .after_power_cycle = true },
		{ .variants = SPI_NOR_EMU_SRP1_NONVOLATILE, .enable = VOLATILE },
		{ .variants = SPI_NOR_EMU_SRP1_NONVOLATILE,
		  .enable = STORED, .holds = true, .after_reset = true },
		{ .variants = SPI_NOR_EMU_RESET_DROPS_SRP1,
		  .enable = VOLATILE, .holds = true },
		{ .variants = SPI_NOR_EMU_RESET_DROPS_SRP1,
		  .enable = STORED, .holds = true, .after_reset = true },
		{ .variants = SPI_NOR_EMU_RESET_ENDS_HOLD,
		  .enable = STORED, .holds = true },
	};
	const struct snemut_sheet *sheet = test->param_value;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct spi_nor_emu *emu = snemut_chip(test, sheet->name, rows[i].variants);
		bool both = rows[i].stored_sr1 && rows[i].enable == STORED;

		SEND_ENABLED(test, 0x01, rows[i].stored_sr1);
		snemut_write_sr2(test, rows[i].enable, sheet->family->srp1);
		KUNIT_EXPECT_EQ(test, snemut_state(test).srp_both_stored, both);
		KUNIT_EXPECT_EQ(test, snemut_violations(test) == V(PERMANENT_LOCK), both);
		snemut_expect_held(test, rows[i].holds, i);

		SEND(test, 0x66);
		SEND(test, 0x99);
		snemut_sleep(30);
		snemut_expect_held(test, rows[i].after_reset, i);

		spi_nor_emu_power_cycle(emu);
		snemut_expect_held(test, rows[i].after_power_cycle, i);
	}
}

static void snemut_standard_order_codes(struct kunit *test)
{
	const struct snemut_sheet *sheet = test->param_value;
	bool giantec = sheet->id >> 16 == 0xc4;
	u8 srp1 = sheet->family->srp1;

	snemut_chip(test, sheet->name, SPI_NOR_EMU_NO_SRP1);
	snemut_write_sr2(test, STORED, srp1);
	KUNIT_EXPECT_EQ(test, !!snemut_sr(test, 2), giantec);
	snemut_expect_held(test, giantec, 0);

	snemut_chip(test, sheet->name, SPI_NOR_EMU_NO_LOCK_DOWN);
	snemut_write_sr2(test, STORED, srp1);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), srp1);
	snemut_expect_held(test, giantec, 1);
	spi_nor_emu_power_cycle(snemut_emu(test));
	KUNIT_EXPECT_EQ(test, !snemut_sr(test, 2), giantec);
}

static void snemut_store_and_other_registers(struct kunit *test)
{
	static const struct {
		u32 variants;
		u8 sr1;
		u8 stored_sr1;
		u32 violations;
	} rows[] = {
		{ .sr1 = SRP0 },
		{ .variants = SPI_NOR_EMU_STORE_RELOADS },
		{ .variants = SPI_NOR_EMU_STORE_TAKES_ALL, .sr1 = SRP0,
		  .stored_sr1 = SRP0, .violations = V(PERMANENT_LOCK) },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		snemut_chip(test, "gd25q64e", rows[i].variants);
		SEND(test, VOLATILE);
		SEND(test, 0x01, SRP0);
		SEND_ENABLED(test, 0x31, 0x01);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), rows[i].sr1);
		KUNIT_EXPECT_EQ(test, snemut_state(test).nv_sr[0], rows[i].stored_sr1);
		EXPECT_VIOLATIONS(test, rows[i].violations);
	}
}

/* It ends well, but a power cut in it could leave both bits. */
static void snemut_swapping_srp_bits(struct kunit *test)
{
	spi_nor_emu_set_status(snemut_chip(test, "gd25lq40c", 0), SRP0, 0);
	SEND_ENABLED(test, 0x01, 0, 0x01);
	EXPECT_VIOLATIONS(test, V(PERMANENT_LOCK));
	KUNIT_EXPECT_FALSE(test, snemut_state(test).srp_both_stored);
}

static struct kunit_case snemut_hold_cases[] = {
	KUNIT_CASE_PARAM(snemut_what_ends_a_hold, snemut_families),
	KUNIT_CASE_PARAM(snemut_standard_order_codes, snemut_families),
	KUNIT_CASE(snemut_store_and_other_registers),
	KUNIT_CASE(snemut_swapping_srp_bits),
	{}
};

SNEMUT_SUITE(hold);
