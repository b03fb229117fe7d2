// SPDX-License-Identifier: GPL-2.0
/* The parts above 16 MiB other than GD25Q256D, which address-test.c has. */

#include "locks.h"

static bool gx25_large_hides_its_mode(const struct spi_nor_emu_part *part)
{
	return part->supported && part->size > SZ_16M && !part->family->from_datasheet;
}

static const struct gx25t_row gx25_large_parts_rows[] = {
	{ .parts = gx25_large_hides_its_mode, .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25_large_parts);

/* A boot loader is in the chip, and has left the address register set. */
static struct gx25t *gx25_large_chip(struct kunit *test, bool addr4, bool config_wps)
{
	struct gx25t *t = gx25t_chip(test);
	struct spi_nor_emu_state state = gx25t_state(t);

	gx25t_note(t, "%u-byte mode", addr4 ? 4 : 3);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_1K);
	state.addr4 = addr4;
	state.a24 = t->size == SZ_32M;
	state.a25 = t->size == SZ_64M;
	state.config_wps = config_wps;
	gx25t_set_state(t, &state);

	/* Only a read with 3 address bytes shows that the chip wants 4. */
	t->tolerated = addr4 ? GX25T_V(PHASE) : 0;
	gx25t_bind(t);

	return t;
}

static void gx25_large_assert_register_clear(struct gx25t *t)
{
	struct spi_nor_emu_state state = gx25t_state(t);

	KUNIT_ASSERT_FALSE(t->test, state.a24 || state.a25);
}

static void gx25_large_whole_array(struct kunit *test)
{
	unsigned int addr4;
	u32 addr;

	for (addr4 = 0; addr4 <= 1; addr4++) {
		struct gx25t *t = gx25_large_chip(test, addr4, false);

		gx25_large_assert_register_clear(t);
		KUNIT_ASSERT_EQ(test, gx25t_state(t).addr4, addr4);

		for (addr = SZ_16M; addr < t->size; addr += SZ_16M) {
			KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, addr - 8, 16), 0);
			KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, addr - 8, 16));
			KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, addr - 8, 16));
			gx25t_exercise(t, addr + SZ_16M / 2);
			if (GX25T_MANAGED_IO)
				gx25_large_assert_register_clear(t);
		}
		KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, 0, SZ_1K));

		/* The core's reset is what gives a boot ROM its address mode back. */
		gx25t_shutdown(t);
		gx25_large_assert_register_clear(t);
		KUNIT_ASSERT_TRUE(test, gx25t_boot_rom_reads(t, 0x03));
	}
}

static const struct gx25t_row gx25_large_with_otp_rows[] = {
	{ .part = "gd25lq255e", .widths = 1 },
	{ .part = "gd25lb512me", .widths = 1 },
};

static GX25T_PARAMS(gx25_large_with_otp);

static void gx25_large_otp_follows_the_mode(struct kunit *test)
{
	struct gx25t *t = gx25_large_chip(test, true, false);
	u32 len = spi_nor_emu_size(t->emu, GX25T_OTP);
	unsigned int i;
	size_t done;

	gx25t_fill(t, GX25T_OTP, 0, len);
	for (i = 0; i < 2; i++) {
		KUNIT_ASSERT_EQ(test, mtd_read_user_prot_reg(t->mtd, 0, len, &done, t->buf), 0);
		gx25t_pattern(t->ref, 0, len);
		KUNIT_ASSERT_EQ(test, done, len);
		KUNIT_ASSERT_EQ(test, memcmp(t->buf, t->ref, len), 0);

		/* This brings 3-byte mode back. */
		gx25t_sleep_without_power(t);
	}
}

static bool gx25_large_has_config_bytes(const struct spi_nor_emu_part *part)
{
	return part->supported && part->family->config_bytes;
}

static const struct gx25t_row gx25_large_e_series_rows[] = {
	{ .parts = gx25_large_has_config_bytes, .widths = 4 },
};

static GX25T_PARAMS(gx25_large_e_series);

/* The BP bits then protect nothing, so a lock must not pass for done. */
static void gx25_large_wps_in_a_config_byte(struct kunit *test)
{
	unsigned int addr4;

	for (addr4 = 0; addr4 <= 1; addr4++) {
		struct gx25t *t = gx25_large_chip(test, addr4, true);

		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), -EOPNOTSUPP);
		if (GX25T_MANAGED_IO) {
			t->tolerated |= GX25T_V(PROTECTED);
			KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, SZ_1M, GX25T_PAGE), -EIO);
		}

		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
		gx25t_exercise(t, t->size - 1);
	}
}

static void gx25_large_quad_needs_no_qe(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_exercise(t, 0);
	KUNIT_EXPECT_GT(test, t->stats->opcodes[0x6c], 0);
	KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), 0);
	if (t->part->family->status_count == 1)
		KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x35], 0);
}

/* Only the first KiB of each register is written, and the offsets are GD25Q256D's. */
static void gx25_large_gd25q256e_otp(struct kunit *test)
{
	unsigned int half, region;
	size_t done;

	gx25t_config(test)->part = "gd25q256e";
	for (half = 0; half <= 1; half++) {
		struct gx25t *t;

		gx25t_config(test)->variants = half ? SPI_NOR_EMU_OTP_HALF : 0;
		t = gx25t_bound_chip(test);

		for (region = 0; region < 3; region++) {
			u32 offset = region * SZ_2K, in_chip = half ? offset / 2 : offset;

			gx25t_note(t, "region %u, half %u", region, half);
			KUNIT_ASSERT_EQ(test, gx25t_otp_write(t->mtd, offset + 1, SZ_1K), -EROFS);
			KUNIT_ASSERT_EQ(test, gx25t_otp_write(t->mtd, offset + SZ_1K, 1), -EROFS);
			KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, in_chip, SZ_1K));

			gx25t_pattern(t->buf, in_chip, SZ_1K);
			KUNIT_ASSERT_EQ(test, mtd_write_user_prot_reg(t->mtd, offset, SZ_1K, &done,
								      t->buf), 0);
			KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_OTP, in_chip, SZ_1K));
			KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(t->mtd, offset, SZ_2K), 0);
			KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, in_chip, SZ_1K));
		}
	}
}

static struct kunit_case gx25_large_cases[] = {
	KUNIT_CASE_PARAM(gx25_large_whole_array, gx25_large_parts),
	KUNIT_CASE_PARAM(gx25_large_otp_follows_the_mode, gx25_large_with_otp),
	KUNIT_CASE_PARAM(gx25_large_wps_in_a_config_byte, gx25_large_e_series),
	KUNIT_CASE_PARAM(gx25_large_quad_needs_no_qe, gx25_large_e_series),
	KUNIT_CASE(gx25_large_gd25q256e_otp),
	{}
};

GX25T_SUITE(large, gx25_large_cases);
