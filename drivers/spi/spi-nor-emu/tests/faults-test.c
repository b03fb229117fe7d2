// SPDX-License-Identifier: GPL-2.0
/* The faults that can be injected. */

#include <linux/math64.h>

#include "fixture.h"

#define READ_ID		FORM(0x9f, 0x111)
#define PAGE_BITS	(256 * BITS_PER_BYTE)

static void snemut_program_zeros(struct kunit *test, u8 opcode, u32 addr)
{
	SEND(test, 0x06);
	memset(snemut_buf(test), 0, 256);
	snemut_write_buf(test, FORM(opcode, 0x111, 3), addr, 256);
}

/* In one page, give or take five percent. */
static void snemut_expect_zeros(struct kunit *test, enum spi_nor_emu_memory memory, u32 offset,
				int percent)
{
	int found = snemut_zero_bits(test, memory, offset, 256) * 100 / PAGE_BITS;

	KUNIT_EXPECT_LE_MSG(test, abs(found - percent), 5, "%d%% are zeros", found);
}

static void snemut_cut_at_command(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q64e", 0);
	struct spi_nor_emu_faults left;

	SET_FAULTS(test, .cut_at_command = 4);
	snemut_program(test, 0, 0x11);
	spi_nor_emu_get_faults(emu, &left);
	KUNIT_EXPECT_EQ(test, left.cut_at_command, 2);
	snemut_program(test, 1, 0x22);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->power_cuts, 1);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xffffff);

	spi_nor_emu_power_on(emu);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 2, 0x03, ADDR3(0)), 0x11ff);
}

static void snemut_cut_in_program_and_erase(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q64e", 0);

	SET_FAULTS(test, .cut_in_op = 2, .cut_percent = 25);
	snemut_program_zeros(test, 0x02, 0);
	snemut_program_zeros(test, 0x02, SZ_4K);
	KUNIT_EXPECT_FALSE(test, snemut_state(test).powered);
	snemut_expect_zeros(test, SPI_NOR_EMU_ARRAY, SZ_4K, 25);
	KUNIT_EXPECT_EQ(test, snemut_zero_bits(test, SPI_NOR_EMU_ARRAY, 0, SZ_4K), PAGE_BITS);

	spi_nor_emu_power_on(emu);
	SET_FAULTS(test, .cut_in_op = 1, .cut_ops = BIT(SPI_NOR_EMU_OP_ERASE_4K),
		   .cut_percent = 25);
	snemut_program(test, SZ_8K, 0);
	SEND_ENABLED(test, 0x20, ADDR3(0));
	snemut_expect_zeros(test, SPI_NOR_EMU_ARRAY, 0, 75);
	KUNIT_EXPECT_EQ(test, snemut_zero_bits(test, SPI_NOR_EMU_ARRAY, 256, SZ_4K - 256), 0);

	spi_nor_emu_power_on(emu);
	SET_FAULTS(test, .cut_in_op = 1, .cut_percent = 60);
	snemut_program_zeros(test, 0x42, 0x1000);
	snemut_expect_zeros(test, SPI_NOR_EMU_OTP, 0, 60);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->power_cuts, 3);
}

static void snemut_cut_in_status_write(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q64e", 0);
	unsigned int i, between = 0;

	for (i = 0; i < 20; i++) {
		u8 sr1;

		spi_nor_emu_set_status(emu, 0x4c, QE);
		SET_FAULTS(test, .cut_in_op = 1);
		SEND_ENABLED(test, 0x01, 0x70);
		spi_nor_emu_power_on(emu);

		sr1 = snemut_sr(test, 1);
		KUNIT_EXPECT_EQ(test, sr1 & ~0x3c, 0x40);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), QE);
		between += sr1 != 0x4c && sr1 != 0x70;
	}
	KUNIT_EXPECT_GT(test, between, 0);
}

static void snemut_power_off_while_suspended(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q64e", 0);

	snemut_program_zeros(test, 0x02, 0);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_start_op(emu, SPI_NOR_EMU_OP_ERASE_4K, 0, NULL, 0, true),
			0);
	spi_nor_emu_power_cycle(emu);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
	snemut_expect_zeros(test, SPI_NOR_EMU_ARRAY, 0, 50);
}

static void snemut_failed_transfer(struct kunit *test)
{
	unsigned int delivered;

	for (delivered = 0; delivered < 2; delivered++) {
		snemut_chip(test, "gd25q64e", 0);
		SET_FAULTS(test, .fail_transfer = 2, .fail_delivered = delivered);
		KUNIT_EXPECT_EQ(test, snemut_try_read(test, READ_ID, 0, 3), 0);
		KUNIT_EXPECT_EQ(test, snemut_try_read(test, FORM(0x06, 0x111), 0, 0), -EIO);
		KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), delivered ? WEL : 0);
		KUNIT_EXPECT_EQ(test, snemut_stats(test)->transfers, 3);
	}
}

static void snemut_garbled_status(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .garble_status = 2, .garble_opcode = 0x35, .garble_value = 0xa5);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0xa5);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
}

static void snemut_vanishing(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .vanish_at_command = 2);
	SEND_ENABLED(test, 0x04);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xffffff);
	SET_FAULTS(test, .vanished = true, .float_low = true);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0);

	spi_nor_emu_set_faults(snemut_emu(test), NULL);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WEL);
}

static void snemut_stuck_bits(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .stuck_wip = true);
	SEND(test, 0x06);
	EXPECT_VIOLATIONS(test, V(BUSY));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WIP);

	SET_FAULTS(test, .no_wel = true);
	SEND(test, 0x06);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
}

static void snemut_worn_block(struct kunit *test)
{
	const struct snemut_sheet *sheet = snemut_param_chip(test);
	bool flags = sheet->size == SZ_32M;

	snemut_fill(test, SPI_NOR_EMU_ARRAY, 0, 0x0f, 4);
	SET_FAULTS(test, .worn = { 1, 2 });
	SEND_ENABLED(test, 0x02, ADDR3(0), 1, 2, 3, 4);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(0)), 0x010f0f04);
	KUNIT_EXPECT_EQ(test, snemut_state(test).program_error, flags);
	KUNIT_EXPECT_FALSE(test, snemut_state(test).erase_error);

	SEND_ENABLED(test, 0xc7);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(0)), 0xff0f0fff);
	KUNIT_EXPECT_EQ(test, snemut_state(test).erase_error, flags);
}

static void snemut_failed_transfers(struct kunit *test)
{
	static const int results[] = { 0, -EIO, -EIO, -EIO, 0 };
	unsigned int i;

	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .fail_transfer = 2, .fail_count = 3);
	for (i = 0; i < ARRAY_SIZE(results); i++)
		KUNIT_EXPECT_EQ(test, snemut_try_read(test, READ_ID, 0, 3), results[i]);
}

static void snemut_stuck_miso(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .stuck_miso = 2, .stuck_miso_count = 3, .stuck_miso_value = 0xa5);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xa5a5a5);
	SEND(test, 0x06);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0xa5);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WEL);
}

static void snemut_wel_stays(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .wel_stays = true);
	snemut_program(test, 0, 0x11);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WEL);
	KUNIT_EXPECT_EQ(test, snemut_peek(test, SPI_NOR_EMU_ARRAY, 0), 0x11);

	SEND(test, 0x20, ADDR3(0));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WEL);
	KUNIT_EXPECT_EQ(test, snemut_peek(test, SPI_NOR_EMU_ARRAY, 0), 0xff);

	SEND(test, 0x01, 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
}

static void snemut_ignored_50h(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .no_volatile = true);
	snemut_write_sr2(test, 0x50, QE);
	EXPECT_VIOLATIONS(test, V(NO_EFFECT));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);

	/* A write enable that was left behind makes it a stored write. */
	SEND(test, 0x06);
	snemut_write_sr2(test, 0x50, QE);
	KUNIT_EXPECT_EQ(test, snemut_state(test).nv_sr[1], QE);
}

static void snemut_mirrored_array(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .mirrored = true);
	snemut_program(test, SZ_4M + 1, 0x11);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(1)), 0x11);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(SZ_2M + 1)), 0xff);

	SEND_ENABLED(test, 0x20, ADDR3(0));
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(SZ_4M + 1)), 0xff);
}

static u32 snemut_erase_us(struct kunit *test, u8 opcode, u32 addr)
{
	u64 before = snemut_stats(test)->busy_ns;

	SEND_ENABLED(test, opcode, ADDR3(addr));
	spi_nor_emu_power_cycle(snemut_emu(test));

	return div_u64(snemut_stats(test)->busy_ns - before, NSEC_PER_USEC);
}

static void snemut_slow_range(struct kunit *test)
{
	snemut_config(test)->busy_percent = 100;
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .slow = { SZ_4K, 1 }, .slow_percent = 300);
	KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0x20, 0), 45000);
	KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0x20, SZ_4K), 3 * 45000);
	KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0xd8, 0), 3 * 250000);
	KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0x44, 0x1000), 45000);
}

static void snemut_given_times(struct kunit *test)
{
	snemut_config(test)->busy_percent = 100;
	snemut_config(test)->busy_us[SPI_NOR_EMU_OP_ERASE_4K] = 1234;
	snemut_config(test)->busy_us[SPI_NOR_EMU_OP_PROGRAM] = 77;
	snemut_chip(test, "gd25q64e", 0);
	snemut_program_zeros(test, 0x02, 0);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->busy_ns, 77 * NSEC_PER_USEC);
	snemut_sleep(100);
	KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0x20, 0), 1234);
	KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0xd8, 0), 250000);
}

static void snemut_stopped_clock(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", 0);
	SET_FAULTS(test, .clock_stopped = true);
	KUNIT_EXPECT_EQ(test, snemut_try_read(test, FORM(0x06, 0x111), 0, 0), -ETIMEDOUT);
	EXPECT_VIOLATIONS(test, V(UNCLOCKED));
	KUNIT_EXPECT_FALSE(test, snemut_state(test).wel);
}

static struct kunit_case snemut_faults_cases[] = {
	KUNIT_CASE(snemut_cut_at_command),
	KUNIT_CASE(snemut_cut_in_program_and_erase),
	KUNIT_CASE(snemut_cut_in_status_write),
	KUNIT_CASE(snemut_power_off_while_suspended),
	KUNIT_CASE(snemut_failed_transfer),
	KUNIT_CASE(snemut_garbled_status),
	KUNIT_CASE(snemut_vanishing),
	KUNIT_CASE(snemut_stuck_bits),
	KUNIT_CASE_PARAM(snemut_worn_block, snemut_families),
	KUNIT_CASE(snemut_failed_transfers),
	KUNIT_CASE(snemut_stuck_miso),
	KUNIT_CASE(snemut_wel_stays),
	KUNIT_CASE(snemut_ignored_50h),
	KUNIT_CASE(snemut_mirrored_array),
	KUNIT_CASE(snemut_slow_range),
	KUNIT_CASE(snemut_given_times),
	KUNIT_CASE(snemut_stopped_clock),
	{}
};

SNEMUT_SUITE(faults);
