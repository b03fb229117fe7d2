// SPDX-License-Identifier: GPL-2.0
/* Which commands an erase, a write and a read are made of. */

#include "../params.h"
#include "request.h"

/* The least typical time, in microseconds, in which [start, end) can be erased. */
static u32 gx25_commands_least_erase_time(struct gx25t *t, u32 start, u32 end)
{
	const u32 *typ = t->part->times->typ;
	u32 half = min(typ[SPI_NOR_EMU_OP_ERASE_32K], 8 * typ[SPI_NOR_EMU_OP_ERASE_4K]);
	u32 block = min(typ[SPI_NOR_EMU_OP_ERASE_64K], 2 * half);
	u32 addr, total = 0;

	/* Each sector is charged to the largest block around it that lies in the range. */
	for (addr = start; addr < end; addr += SZ_4K) {
		if (round_down(addr, SZ_64K) >= start && round_up(addr + 1, SZ_64K) <= end)
			total += addr % SZ_64K ? 0 : block;
		else if (round_down(addr, SZ_32K) >= start && round_up(addr + 1, SZ_32K) <= end)
			total += addr % SZ_32K ? 0 : half;
		else
			total += typ[SPI_NOR_EMU_OP_ERASE_4K];
	}

	return end - start == t->size ? min(total, typ[SPI_NOR_EMU_OP_ERASE_CHIP]) : total;
}

static u32 gx25_commands_erase_time(struct gx25t *t)
{
	u32 total = 0;
	int op;

	for (op = SPI_NOR_EMU_OP_ERASE_4K; op <= SPI_NOR_EMU_OP_ERASE_CHIP; op++)
		total += t->stats->ops[op] * t->part->times->typ[op];

	return total;
}

/* Marks each sector in and next to [start, end), erases it, and looks at the marks. */
static void gx25_commands_erase_exactly(struct gx25t *t, u32 start, u32 end)
{
	u32 first = start > SZ_64K ? start - SZ_64K : 0, last = min(end + SZ_64K, t->size);
	u32 stride = end - start > SZ_2M ? SZ_256K - SZ_4K : SZ_4K, addr;

	for (addr = first; addr < last; addr += stride)
		gx25t_fill(t, GX25T_ARRAY, addr, 1);

	gx25t_reset_counts(t);
	KUNIT_ASSERT_EQ(t->test, gx25t_erase(t->mtd, start, end - start), 0);

	for (addr = first; addr < last; addr += stride)
		KUNIT_ASSERT_EQ_MSG(t->test, gx25t_is_blank(t, GX25T_ARRAY, addr, 1),
				    addr >= start && addr < end, "at %#x", addr);
}

static void gx25_commands_cheapest_erase(struct kunit *test)
{
	static const u32 edges_kib[] = { 0, 4, 28, 32, 60, 64, 68, 96, 100, 128, 192, 228 };
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i, j;

	gx25t_needs_managed_io(test);
	for (i = 0; i < ARRAY_SIZE(edges_kib); i++) {
		for (j = i + 1; j <= ARRAY_SIZE(edges_kib); j++) {
			u32 start = edges_kib[i] * SZ_1K;
			u32 end = j < ARRAY_SIZE(edges_kib) ? edges_kib[j] * SZ_1K : t->size;

			if (start >= end || end > t->size || (start | end) % t->mtd->erasesize)
				continue;
			if (start && end > SZ_2M)
				continue;

			gx25t_note(t, "erase of [%#x, %#x)", start, end);
			gx25_commands_erase_exactly(t, start, end);
			KUNIT_ASSERT_EQ(test, gx25_commands_erase_time(t),
					gx25_commands_least_erase_time(t, start, end));
		}
	}
}

/* Under some of these encodings the chip ignores a chip erase. */
static void gx25_commands_whole_device_erase(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	gx25t_needs_managed_io(test);
	for (i = 0; i < gx25t_nr_encodings(t); i++) {
		struct gx25t_setting setting = gx25t_encoding(t, i);

		if (setting.range.len)
			continue;

		gx25t_note(t, "SR1 %#04x, SR2 %#04x", setting.sr1, setting.sr2);
		gx25t_apply(t, &setting);
		gx25_commands_erase_exactly(t, 0, t->size);
		KUNIT_ASSERT_EQ(test, gx25t_state(t).nv_sr[0], setting.sr1);
	}
}

/* The core's erase would send a chip erase, so an unlock must not leave one of those. */
static void gx25_commands_whole_device_erase_after_unlock(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	for (i = 0; i < gx25t_nr_encodings(t); i++) {
		struct gx25t_setting setting = gx25t_encoding(t, i);

		if (!setting.range.len)
			continue;

		gx25t_note(t, "SR1 %#04x, SR2 %#04x", setting.sr1, setting.sr2);
		gx25t_apply(t, &setting);
		gx25t_fill(t, GX25T_ARRAY, 0, 1);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
		KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, 0, t->size), 0);
		KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, 0, 1));
	}
}

static void gx25_commands_blank_pages_are_skipped(struct kunit *test)
{
	const u32 start = 10, len = 6 * GX25T_PAGE;
	struct gx25t *t = gx25t_bound_chip(test);
	u8 *data = kunit_kmalloc(test, len, GFP_KERNEL);
	size_t done;

	gx25t_needs_managed_io(test);
	KUNIT_ASSERT_NOT_NULL(test, data);
	memset(data, 0xff, len);
	KUNIT_EXPECT_EQ(test, mtd_write(t->mtd, start, len, &done, data), 0);
	KUNIT_EXPECT_EQ(test, done, len);
	KUNIT_EXPECT_EQ(test, gx25t_array_ops(t), 0);

	/* The last byte of one page and the first of another. */
	data[2 * GX25T_PAGE - 1 - start] = 0xfe;
	data[4 * GX25T_PAGE - start] = 0x7f;
	KUNIT_EXPECT_EQ(test, mtd_write(t->mtd, start, len, &done, data), 0);
	KUNIT_EXPECT_EQ(test, done, len);
	KUNIT_EXPECT_EQ(test, gx25t_array_ops(t), 2);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(t->emu, GX25T_ARRAY, start, t->buf, len), 0);
	KUNIT_EXPECT_EQ(test, memcmp(t->buf, data, len), 0);

	memset(data, 0xff, len);
	gx25t_protect(t, 0, t->size);
	KUNIT_EXPECT_EQ(test, mtd_write(t->mtd, start, len, &done, data), -EROFS);
}

static void gx25_commands_assert_programs(struct gx25t *t, bool quad)
{
	struct kunit *test = t->test;

	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 0, 4 * GX25T_PAGE), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, 0, 4 * GX25T_PAGE));
	KUNIT_EXPECT_EQ(test, gx25t_sent(t, 0x32, 0x34), quad ? 4 : 0);
	KUNIT_EXPECT_EQ(test, gx25t_sent(t, 0x02, 0x12), quad ? 0 : 4);
}

/* Stock learns of a quad program only from SFDP's table of 4-byte opcodes. */
static void gx25_commands_program_as_stock(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25_commands_assert_programs(t, t->config.tx_width == 4 && gx25t_is_32m(t));
}

static void gx25_commands_widest_program(struct kunit *test)
{
	struct gx25t *t;

	gx25_quad_program = true;
	t = gx25t_bound_chip(test);

	gx25_commands_assert_programs(t, t->config.tx_width == 4);
}

static void gx25_commands_no_quad_program_without_qe(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	gx25t_needs_qe_bit(test);
	gx25_quad_program = true;
	t->tolerated = GX25T_V(STATUS_LOCKED);
	spi_nor_emu_set_status(t->emu, GX25T_SR1_SRP0, 0);
	gx25t_hold_wp_low(t, true);
	gx25t_bind(t);

	gx25_commands_assert_programs(t, false);
}

static void gx25_commands_widest_read(struct kunit *test)
{
	static const u8 opcodes[][2] = {
		[1] = { 0x0b, 0x0c }, [2] = { 0xbb, 0xbc }, [4] = { 0xeb, 0xec },
	};
	static const u8 narrow_address[][2] = {
		[1] = { 0x0b, 0x0c }, [2] = { 0x3b, 0x3c }, [4] = { 0x6b, 0x6c },
	};
	struct gx25t *t = gx25t_bound_chip(test);
	const u8 *want = opcodes[t->config.rx_width];

	if (gx25t_avoids_io_reads(t))
		want = narrow_address[t->config.rx_width];
	if (t->part->family->no_dual && t->config.rx_width == 2)
		want = opcodes[1];

	gx25t_fill(t, GX25T_ARRAY, 0, SZ_8K);
	gx25t_reset_counts(t);
	KUNIT_EXPECT_TRUE(test, gx25t_reads_back(t, 0, SZ_8K));
	KUNIT_EXPECT_EQ(test, gx25t_sent(t, want[0], want[1]), 1);
	KUNIT_EXPECT_EQ(test, t->stats->transfers, 1);
}

/* Without m25p,fast-read the stock driver picks 03h, which is not rated for this clock. */
static void gx25_commands_fast_read_by_default(struct kunit *test)
{
	struct gx25t *t;

	gx25t_needs_datasheet(test, "03h has no rating");
	gx25t_describe(test, NULL);
	gx25t_config(test)->speed_hz = 100000000;
	t = gx25t_bound_chip(test);

	gx25t_exercise(t, 0);
	KUNIT_EXPECT_EQ(test, gx25t_sent(t, 0x03, 0x13), 0);
}

static struct kunit_case gx25_commands_cases[] = {
	KUNIT_CASE_PARAM(gx25_commands_cheapest_erase, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_commands_whole_device_erase, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_commands_whole_device_erase_after_unlock, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_commands_blank_pages_are_skipped, gx25t_families),
	KUNIT_CASE_PARAM(gx25_commands_program_as_stock, gx25t_parts_and_widths),
	KUNIT_CASE_PARAM(gx25_commands_widest_program, gx25t_parts_and_widths),
	KUNIT_CASE_PARAM(gx25_commands_no_quad_program_without_qe, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_commands_widest_read, gx25t_parts_and_widths),
	KUNIT_CASE_PARAM(gx25_commands_fast_read_by_default, gx25t_parts),
	{}
};

GX25T_SUITE(commands, gx25_commands_cases);
