// SPDX-License-Identifier: GPL-2.0
/* The board around the chip: its boot ROM, its pull resistors, its supply and its clock. */

#include "fixture.h"

#define BOOT_ADDR	0x10
#define BOOT_BYTES	"\x10\x11\x12\x13\x14\x15\x16\x17"

/* Returns the opcodes with which a boot ROM reads the right bytes. */
static const char *snemut_bootable(struct kunit *test)
{
	static const u8 opcodes[] = { 0x03, 0x0b, 0x3b, 0x6b, 0xbb, 0xeb };
	size_t size = 3 * ARRAY_SIZE(opcodes) + 1;
	char *text = kunit_kzalloc(test, size, GFP_KERNEL);
	unsigned int i, len = 0;
	u8 buf[8];
	int ret;

	KUNIT_ASSERT_NOT_NULL(test, text);
	for (i = 0; i < ARRAY_SIZE(opcodes); i++) {
		ret = spi_nor_emu_boot_read_with(snemut_emu(test), opcodes[i], BOOT_ADDR, buf,
						 sizeof(buf));
		KUNIT_ASSERT_EQ(test, ret, 0);
		if (!memcmp(buf, BOOT_BYTES, sizeof(buf)))
			len += scnprintf(text + len, size - len, "%02x ", opcodes[i]);
	}

	return strim(text);
}

static void snemut_boot_rom(struct kunit *test)
{
	static const struct {
		const char *part;
		struct spi_nor_emu_state state;
		const char *boots;
	} cases[] = {
		{ .part = "gd25q64e", .boots = "03 0b 3b bb" },
		{ .part = "gd25q64e", .state.sr = { 0, QE }, .boots = "03 0b 3b 6b bb eb" },
		{ .part = "gd25q64e", .state.sr = { 0, QE, SPI_NOR_EMU_SR3_DC },
		  .boots = "03 0b 3b 6b" },
		{ .part = "gd25q64e", .state.sr = { 0, QE, SPI_NOR_EMU_SR3_DC },
		  .state.nv_sr = { 0, QE, SPI_NOR_EMU_SR3_DC }, .boots = "03 0b 3b 6b bb eb" },
		{ .part = "gd25q64e", .state.asleep = true, .boots = "" },
		{ .part = "gd25q64e", .state.continuous = 0xbb, .boots = "" },
		{ .part = "gt25q16b", .state.sr = { 0, QE }, .state.qpi = true, .boots = "" },
		{ .part = "gd25q256d", .state.addr4 = true, .boots = "" },
		{ .part = "gd25q256d", .state.a24 = true, .boots = "" },
		{ .part = "gd25q256d", .state.nv_sr = { 0, 0, SPI_NOR_EMU_SR3_ADP },
		  .state.addr4 = true, .state.a24 = true, .boots = "03 0b 3b bb" },
	};
	struct spi_nor_emu_state before, after;
	struct spi_nor_emu *emu;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		emu = snemut_chip(test, cases[i].part, 0);
		snemut_count_up(test, 0);
		KUNIT_ASSERT_EQ(test, spi_nor_emu_set_state(emu, &cases[i].state), 0);

		spi_nor_emu_get_state(emu, &before);
		KUNIT_EXPECT_STREQ_MSG(test, snemut_bootable(test), cases[i].boots, "case %u", i);
		spi_nor_emu_get_state(emu, &after);
		KUNIT_EXPECT_EQ_MSG(test, memcmp(&before, &after, sizeof(after)), 0, "case %u", i);
		KUNIT_EXPECT_EQ(test, snemut_stats(test)->transfers, 0);
	}

	KUNIT_EXPECT_EQ(test, spi_nor_emu_boot_read_with(emu, 0x02, 0, snemut_buf(test), 1),
			-EINVAL);
}

static void snemut_floating_bus(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .low_lines = 0x3);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0x6b, 0x114, 3, 8), 0, 2), 0xcccc);
	EXPECT_VIOLATIONS(test, V(NO_QE));
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(0)), 0xff);

	SET_FAULTS(test, .vanished = true, .low_lines = 0x3);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0x00);

	SET_FAULTS(test, .vanished = true, .low_lines = 0x1);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0xff);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0x3b, 0x112, 3, 8), 0, 1), 0xaa);

	SET_FAULTS(test, .vanished = true, .float_fixed = true, .float_value = 0x5c);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0x5c5c5c);
}

static void snemut_dip_at_command(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q64e", 0);
	struct spi_nor_emu_faults faults;

	snemut_write_sr2(test, 0x50, QE);
	SET_FAULTS(test, .cut_at_command = 2, .dip = true);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
	spi_nor_emu_get_faults(emu, &faults);
	KUNIT_EXPECT_EQ(test, faults.cut_at_command, 0);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->power_cuts, 1);

	SET_FAULTS(test, .cut_at_command = 1, .dip = true, .dip_us = 20000);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0xff);
	snemut_sleep(20000);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);

	/* Whoever switches the chip off during a dip wants it off. */
	SET_FAULTS(test, .cut_at_command = 1, .dip = true, .dip_us = 20000);
	snemut_sr(test, 2);
	spi_nor_emu_power_off(emu);
	snemut_sleep(20000);
	KUNIT_EXPECT_FALSE(test, snemut_state(test).powered);
}

static void snemut_dip_in_op(struct kunit *test)
{
	u32 zeros;

	snemut_chip(test, "gd25q64e", 0);
	snemut_fill(test, SPI_NOR_EMU_ARRAY, 0, 0, SZ_4K);
	snemut_write_sr2(test, 0x50, QE);
	SET_FAULTS(test, .cut_in_op = 1, .cut_percent = 50, .dip = true);
	SEND_ENABLED(test, 0x20, ADDR3(0));

	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->power_cuts, 1);
	zeros = snemut_zero_bits(test, SPI_NOR_EMU_ARRAY, 0, SZ_4K);
	KUNIT_EXPECT_GT(test, zeros, 0);
	KUNIT_EXPECT_LT(test, zeros, SZ_4K * BITS_PER_BYTE);
}

static void snemut_every_fast_command_counts(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	snemut_set_hz(test, 104 * MHZ);
	SEND(test, 0xff);
	snemut_sr(test, 1);
	EXPECT_VIOLATIONS(test, V(UNKNOWN));

	snemut_set_hz(test, 133 * MHZ);
	SEND(test, 0xff);
	EXPECT_VIOLATIONS(test, V(UNKNOWN) | V(BEFORE_DC));
	snemut_sr(test, 1);
	EXPECT_VIOLATIONS(test, V(BEFORE_DC));
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->violations[SPI_NOR_EMU_V_BEFORE_DC], 2);
}

static struct kunit_case snemut_board_cases[] = {
	KUNIT_CASE(snemut_boot_rom),
	KUNIT_CASE(snemut_floating_bus),
	KUNIT_CASE(snemut_dip_at_command),
	KUNIT_CASE(snemut_dip_in_op),
	KUNIT_CASE(snemut_every_fast_command_counts),
	{}
};

SNEMUT_SUITE(board);
