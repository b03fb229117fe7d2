// SPDX-License-Identifier: GPL-2.0
/*
 * Being busy, suspended, asleep and reset, and how long each lasts. The cases
 * hold however slow the host is: none depends on getting somewhere in time.
 */

#include <linux/ktime.h>
#include <linux/math64.h>

#include "fixture.h"

#define SUS	0x80

/* Returns the busy time, in microseconds, of the operation just started, and ends it. */
static u32 snemut_take_busy_us(struct kunit *test)
{
	u32 us = div_u64(snemut_stats(test)->busy_ns, NSEC_PER_USEC);

	EXPECT_VIOLATIONS(test, 0);
	spi_nor_emu_power_cycle(snemut_emu(test));
	spi_nor_emu_reset_stats(snemut_emu(test));

	return us;
}

static u32 snemut_program_us(struct kunit *test, u8 opcode, u32 addr, u32 len)
{
	SEND(test, 0x06);
	snemut_write_buf(test, FORM(opcode, 0x111, 3), addr, len);

	return snemut_take_busy_us(test);
}

static u32 snemut_erase_us(struct kunit *test, u8 opcode, u32 addr)
{
	SEND_ENABLED(test, opcode, ADDR3(addr));

	return snemut_take_busy_us(test);
}

static void snemut_busy_times(struct kunit *test)
{
	const struct snemut_sheet *sheet = test->param_value;
	const struct snemut_family *family = sheet->family;
	unsigned int max;

	for (max = 0; max < 2; max++) {
		const u32 *us = max ? family->max : family->typ;

		snemut_config(test)->busy_percent = 100;
		snemut_config(test)->busy_max = max;
		snemut_param_chip(test);

		if (!max)
			KUNIT_EXPECT_EQ(test, snemut_program_us(test, 0x02, 0, 1),
					family->first_byte);
		KUNIT_EXPECT_EQ(test, snemut_program_us(test, 0x02, 0, 256), us[0]);
		KUNIT_EXPECT_EQ(test, snemut_program_us(test, 0x42, family->otp_addrs[0], 256),
				us[0]);
		KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0x44, family->otp_addrs[0]), us[1]);
		KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0x20, 0), us[1]);
		KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0x52, 0), us[2]);
		KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0xd8, 0), us[3]);
		SEND_ENABLED(test, 0x01, 0);
		KUNIT_EXPECT_EQ(test, snemut_take_busy_us(test), us[4]);
		SEND_ENABLED(test, 0xc7);
		KUNIT_EXPECT_EQ(test, snemut_take_busy_us(test), sheet->chip_erase_ms[max] * 1000);
	}
}

static void snemut_flat_program(struct kunit *test)
{
	snemut_config(test)->busy_percent = 100;
	snemut_chip(test, "gd25q64e", SPI_NOR_EMU_FLAT_PROGRAM);
	KUNIT_EXPECT_EQ(test, snemut_program_us(test, 0x02, 0, 1), 500);
}

static void snemut_jitter(struct kunit *test)
{
	u32 us[32], least = U32_MAX, most = 0;
	unsigned int i;

	snemut_config(test)->busy_percent = 200;
	snemut_config(test)->jitter_percent = 20;
	snemut_chip(test, "gd25q64e", 0);
	for (i = 0; i < ARRAY_SIZE(us); i++) {
		us[i] = snemut_erase_us(test, 0x20, 0);
		least = min(least, us[i]);
		most = max(most, us[i]);
	}
	KUNIT_EXPECT_TRUE(test, least >= 72000 && least < 81000);
	KUNIT_EXPECT_TRUE(test, most > 99000 && most <= 108000);

	/* Half erasing a sector that has data uses up other random numbers. */
	snemut_chip(test, "gd25q64e", 0);
	snemut_count_up(test, 0);
	for (i = 0; i < ARRAY_SIZE(us); i++)
		KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0x20, 0), us[i]);

	/* Neither the order nor the choice of commands gives a host better luck. */
	snemut_chip(test, "gd25q64e", 0);
	for (i = 0; i < ARRAY_SIZE(us); i++) {
		/* A block typically takes 250 ms, and a sector 45. */
		KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0xd8, 0) / 250, us[i] / 45);
		KUNIT_EXPECT_EQ(test, snemut_erase_us(test, 0x20, 0), us[i]);
	}
}

static void snemut_time_is_spent(struct kunit *test)
{
	ktime_t start;

	snemut_config(test)->busy_percent = 100;
	snemut_config(test)->overhead_ns = 8000;
	snemut_chip(test, "gt25q16b", 0);

	start = ktime_get();
	SEND_ENABLED(test, 0x20, ADDR3(0));
	while (snemut_state(test).wip && ktime_ms_delta(ktime_get(), start) < MSEC_PER_SEC)
		snemut_sleep(100);
	KUNIT_EXPECT_GE(test, ktime_us_delta(ktime_get(), start), 2500);
	SEND_ENABLED(test, 0x20, ADDR3(0));
	snemut_sleep(2500);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);

	/* 8 + 12 + 4 + 4 * 1000 clocks */
	snemut_set_hz(test, 2 * MHZ);
	spi_nor_emu_reset_stats(snemut_emu(test));
	start = ktime_get();
	snemut_read(test, FORM(0xbb, 0x122, 3, 4), 0, 1000);
	KUNIT_EXPECT_GE(test, ktime_us_delta(ktime_get(), start), 2020);
	snemut_sr(test, 1);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->poll_ns, 16000);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->bus_ns, 2020000 + 16000);
}

static void snemut_slow_controller(struct kunit *test)
{
	ktime_t start;

	snemut_config(test)->overhead_ns = 30 * NSEC_PER_USEC;
	snemut_chip(test, "gd25q64e", 0);
	snemut_set_hz(test, 25 * MHZ);

	start = ktime_get();
	SEND(test, 0x06);
	snemut_read(test, FORM(0x05, 0x111), 0, 1);
	KUNIT_EXPECT_GE(test, ktime_us_delta(ktime_get(), start), 60);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->bus_ns, 60000 + 24 * 40);
}

/* The block at 64 KiB holds zeros, and is being erased until the faults are cleared. */
static void snemut_start_erase(struct kunit *test)
{
	snemut_count_up(test, 0);
	snemut_fill(test, SPI_NOR_EMU_ARRAY, SZ_64K, 0, 256);
	SET_FAULTS(test, .stuck_op = true);
	SEND_ENABLED(test, 0xd8, ADDR3(SZ_64K));
}

static void snemut_while_busy(struct kunit *test)
{
	snemut_param_chip(test);
	snemut_start_erase(test);

	SEND(test, 0x04);
	SEND(test, 0xb9);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xffffff);
	EXPECT_VIOLATIONS(test, V(BUSY));
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(1)), 0xff);
	SEND(test, 0x02, ADDR3(1), 0);
	EXPECT_VIOLATIONS(test, V(NOT_READY));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WIP | WEL);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);

	SET_FAULTS(test);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(1)), 0x01);
}

static void snemut_ready_pin(struct kunit *test)
{
	snemut_chip(test, "gd25lq40c", 0);
	SEND(test, 0x70);
	snemut_start_erase(test);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x9f), 0x00);
	EXPECT_VIOLATIONS(test, V(BUSY));

	snemut_chip(test, "gd25lq40c", SPI_NOR_EMU_READY_PIN_ONLY);
	SEND(test, 0x70);
	KUNIT_EXPECT_TRUE(test, snemut_state(test).ready_pin);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xffffff);
	SEND(test, 0x80);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xc86013);
}

/*
 * Sends @first, and @second after three quarters of @us. If that really was
 * within @us, the chip must have complained.
 */
static void snemut_expect_too_soon(struct kunit *test, u8 first, u8 second, u32 us, u32 kinds)
{
	ktime_t start = ktime_get();

	SEND(test, first);
	if (us >= 20)
		snemut_sleep(us * 3 / 4);
	SEND(test, second);

	if (ktime_us_delta(ktime_get(), start) < us - 1)
		EXPECT_VIOLATIONS(test, kinds);
	else
		snemut_violations(test);
	snemut_sleep(us);
}

static void snemut_suspend(struct kunit *test, const struct snemut_family *family)
{
	SEND(test, 0x75);
	snemut_sleep(family->suspend);
}

static void snemut_erase_suspend(struct kunit *test)
{
	const struct snemut_family *family = snemut_param_chip(test)->family;

	snemut_start_erase(test);
	snemut_suspend(test, family);
	SET_FAULTS(test);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1) & WIP, 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), SUS);

	snemut_program(test, 3, 0x01);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(1)), 0x01020104);
	EXPECT_VIOLATIONS(test, 0);
	KUNIT_EXPECT_NE(test, ASK(test, 4, 0x03, ADDR3(SZ_128K - 4)), 0xffffffff);
	EXPECT_VIOLATIONS(test, V(SUSPENDED_READ));
	snemut_program(test, SZ_64K, 0);
	EXPECT_VIOLATIONS(test, V(SUSPENDED));
	SEND_ENABLED(test, 0x20, ADDR3(0));
	EXPECT_VIOLATIONS(test, V(SUSPENDED));
	SEND_ENABLED(test, 0x01, 0);
	EXPECT_VIOLATIONS(test, V(SUSPENDED));

	SEND(test, 0x7a);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(SZ_64K)), 0xffffffff);
}

static void snemut_program_in_erase_suspend(struct kunit *test)
{
	const struct snemut_family *family = snemut_param_chip(test)->family;

	snemut_start_erase(test);
	snemut_suspend(test, family);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	SEND(test, 0x02, ADDR3(SZ_128K), 0);
	EXPECT_VIOLATIONS(test, V(NO_WEL));

	/* The program can be neither suspended nor overtaken by the erase. */
	SEND_ENABLED(test, 0x02, ADDR3(SZ_128K), 1, 2, 3);
	SEND(test, 0x75);
	SEND(test, 0x7a);
	EXPECT_VIOLATIONS(test, V(NO_EFFECT) | V(BUSY));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WIP | WEL);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), SUS);

	SET_FAULTS(test);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), SUS);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x03, ADDR3(SZ_128K)), 0x010203);

	snemut_program(test, SZ_128K - 1, 0);
	EXPECT_VIOLATIONS(test, V(SUSPENDED));
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->suspended_programs, 1);

	/* A power cut spoils both. */
	SET_FAULTS(test, .cut_in_op = 1, .cut_percent = 50);
	SEND_ENABLED(test, 0x02, ADDR3(SZ_128K + 4), 0, 0, 0, 0);
	spi_nor_emu_power_on(snemut_emu(test));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
	KUNIT_EXPECT_NE(test, ASK(test, 4, 0x03, ADDR3(SZ_128K + 4)), 0);
	KUNIT_EXPECT_NE(test, ASK(test, 4, 0x03, ADDR3(SZ_64K)), 0xffffffff);
}

static void snemut_suspend_wel_doubt(struct kunit *test)
{
	snemut_chip(test, "gd25q64e", SPI_NOR_EMU_SUSPEND_KEEPS_WEL);
	snemut_start_erase(test);
	SEND(test, 0x75);
	snemut_sleep(20);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), WEL);
}

static void snemut_program_suspend(struct kunit *test)
{
	const struct snemut_sheet *sheet = snemut_param_chip(test);
	bool giantec = sheet->id >> 16 == 0xc4;

	SET_FAULTS(test, .stuck_op = true);
	SEND_ENABLED(test, 0x02, ADDR3(0), 1, 2, 3);
	snemut_suspend(test, sheet->family);
	SET_FAULTS(test);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), sheet->family->program_suspended);

	snemut_program(test, SZ_64K, 0);
	EXPECT_VIOLATIONS(test, V(SUSPENDED));
	SEND_ENABLED(test, 0x20, ADDR3(SZ_64K));
	EXPECT_VIOLATIONS(test, giantec ? 0 : V(SUSPENDED));

	SEND(test, 0x7a);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(0)), 0x010203ff);
}

static void snemut_suspend_times(struct kunit *test)
{
	const struct snemut_family *family = snemut_param_chip(test)->family;

	snemut_start_erase(test);
	snemut_expect_too_soon(test, 0x75, 0x06, family->suspend, V(BUSY));
	snemut_expect_too_soon(test, 0x7a, 0x75, family->resume, V(TOO_EARLY));
	if (snemut_state(test).running)
		snemut_suspend(test, family);

	SEND(test, 0x7a);
	snemut_sleep(family->resume);
	SEND(test, 0x75);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->suspends, 3);
}

static void snemut_suspend_stops_the_clock(struct kunit *test)
{
	struct spi_nor_emu *emu;

	snemut_config(test)->busy_percent = 100;
	emu = snemut_chip(test, "gt25q16b", 0);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_start_op(emu, SPI_NOR_EMU_OP_ERASE_4K, 0, NULL, 0, true),
			0);
	snemut_sleep(5000);
	KUNIT_EXPECT_EQ(test, snemut_state(test).suspended, SPI_NOR_EMU_OP_ERASE_4K);
	snemut_expect_too_soon(test, 0x7a, 0x06, 2500, V(BUSY));
	KUNIT_EXPECT_FALSE(test, snemut_state(test).wip);
}

static void snemut_nothing_to_suspend(struct kunit *test)
{
	snemut_param_chip(test);
	SEND(test, 0x75);
	EXPECT_VIOLATIONS(test, V(NO_EFFECT));
	SEND(test, 0x7a);
	EXPECT_VIOLATIONS(test, V(NO_EFFECT));

	SET_FAULTS(test, .stuck_op = true);
	SEND_ENABLED(test, 0xc7);
	SEND(test, 0x75);
	EXPECT_VIOLATIONS(test, V(NO_EFFECT));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 2), 0);
}

static void snemut_suspend_table_doubt(struct kunit *test)
{
	unsigned int strict;

	for (strict = 0; strict < 2; strict++) {
		snemut_chip(test, "gd25q256d", strict ? SPI_NOR_EMU_SUSPEND_TABLE : 0);
		snemut_start_erase(test);
		SEND(test, 0x75);
		snemut_sleep(20);
		KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), strict ? 0xffffff : 0xc84019);
		EXPECT_VIOLATIONS(test, strict ? V(BUSY) : 0);
		ASK(test, 1, 0x48, ADDR3(0x1000), 0);
		EXPECT_VIOLATIONS(test, strict ? V(SUSPENDED) : 0);
		KUNIT_EXPECT_EQ(test, ASK(test, 1, 0x03, ADDR3(1)), 0x01);
	}
}

static void snemut_deep_power_down(struct kunit *test)
{
	const struct snemut_sheet *sheet = snemut_param_chip(test);
	const struct snemut_family *family = sheet->family;

	snemut_expect_too_soon(test, 0xb9, 0x04, family->power_down, V(TOO_EARLY));
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xffffff);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0xff);
	EXPECT_VIOLATIONS(test, V(ASLEEP));
	ASK(test, 1, 0x03, ADDR3(0));
	EXPECT_VIOLATIONS(test, V(NOT_READY));
	snemut_expect_too_soon(test, 0xab, 0x04, family->release, V(TOO_EARLY));

	SEND(test, 0xb9);
	snemut_sleep(family->power_down);
	KUNIT_EXPECT_EQ(test, ASK(test, 1, 0xab, 0, 0, 0), sheet->device_id);
	snemut_sleep(family->release);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), sheet->id);
}

static void snemut_reset(struct kunit *test)
{
	const struct snemut_sheet *sheet = snemut_param_chip(test);
	bool wakes = strcmp(sheet->name, "gt25q16b");

	SEND(test, 0x50);
	SEND(test, 0x01, 0x04);
	SEND(test, 0x66);
	SEND_ENABLED(test, 0x99);
	EXPECT_VIOLATIONS(test, V(NO_EFFECT));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0x04 | WEL);

	SEND(test, 0x66);
	snemut_expect_too_soon(test, 0x99, 0x04, 30, V(TOO_EARLY));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);

	SEND(test, 0xb9);
	snemut_sleep(sheet->family->power_down);
	SEND(test, 0x66);
	SEND(test, 0x99);
	EXPECT_VIOLATIONS(test, wakes ? 0 : V(ASLEEP));
	KUNIT_EXPECT_EQ(test, snemut_state(test).asleep, !wakes);
}

static void snemut_reset_spoils_an_erase(struct kunit *test)
{
	u32 zeros;

	snemut_chip(test, "gd25q64e", 0);
	snemut_start_erase(test);
	SEND(test, 0x66);
	snemut_expect_too_soon(test, 0x99, 0x04, 12000, V(RESET_BUSY) | V(TOO_EARLY));
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 1), 0);

	zeros = snemut_zero_bits(test, SPI_NOR_EMU_ARRAY, SZ_64K, 256);
	KUNIT_EXPECT_TRUE(test, zeros > 0 && zeros < 256 * BITS_PER_BYTE);
}

static struct kunit_case snemut_timing_cases[] = {
	KUNIT_CASE_PARAM(snemut_busy_times, snemut_parts),
	KUNIT_CASE(snemut_flat_program),
	KUNIT_CASE(snemut_jitter),
	KUNIT_CASE(snemut_time_is_spent),
	KUNIT_CASE(snemut_slow_controller),
	KUNIT_CASE_PARAM(snemut_while_busy, snemut_families),
	KUNIT_CASE(snemut_ready_pin),
	KUNIT_CASE_PARAM(snemut_erase_suspend, snemut_families),
	KUNIT_CASE_PARAM(snemut_program_in_erase_suspend, snemut_families),
	KUNIT_CASE(snemut_suspend_wel_doubt),
	KUNIT_CASE_PARAM(snemut_program_suspend, snemut_families),
	KUNIT_CASE_PARAM(snemut_suspend_times, snemut_families),
	KUNIT_CASE(snemut_suspend_stops_the_clock),
	KUNIT_CASE_PARAM(snemut_nothing_to_suspend, snemut_families),
	KUNIT_CASE(snemut_suspend_table_doubt),
	KUNIT_CASE_PARAM(snemut_deep_power_down, snemut_families),
	KUNIT_CASE_PARAM(snemut_reset, snemut_families),
	KUNIT_CASE(snemut_reset_spoils_an_erase),
	{}
};

SNEMUT_SUITE(timing);
