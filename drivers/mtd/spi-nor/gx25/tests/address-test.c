// SPDX-License-Identifier: GPL-2.0
/* GD25Q256D: all 32 MiB in either address mode, and a boot ROM that finds its code. */

#include <linux/mtd/partitions.h>
#include <linux/of.h>

#include "fixture.h"

#define GX25_ADDRESS_MODES	8
#define GX25_ADDRESS_ROM_LEN	64

/* Bits 0, 1 and 2 of @mode are ADP, ADS and A24. */
static struct gx25t *gx25_address_start(struct kunit *test, unsigned int mode)
{
	struct gx25t *t = gx25t_chip(test);

	gx25t_note(t, "ADP %u, ADS %u, A24 %u", mode & 1, mode >> 1 & 1, mode >> 2);
	gx25t_set_address_mode(t, mode & 1, mode & 2, mode & 4);
	gx25t_fill(t, GX25T_ARRAY, 0, GX25_ADDRESS_ROM_LEN);
	gx25t_bind(t);

	return t;
}

static void gx25_address_assert_bootable(struct gx25t *t, bool adp)
{
	struct spi_nor_emu_state state = gx25t_state(t);

	KUNIT_ASSERT_EQ(t->test, state.addr4, adp);
	KUNIT_ASSERT_EQ(t->test, !!(state.nv_sr[2] & SPI_NOR_EMU_SR3_ADP), adp);
	KUNIT_ASSERT_FALSE(t->test, state.a24);

	gx25t_pattern(t->ref, 0, GX25_ADDRESS_ROM_LEN);
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_boot_read(t->emu, 0, t->buf, GX25_ADDRESS_ROM_LEN), 0);
	KUNIT_ASSERT_EQ(t->test, memcmp(t->buf, t->ref, GX25_ADDRESS_ROM_LEN), 0);
}

static void gx25_address_both_halves(struct kunit *test)
{
	unsigned int mode;

	for (mode = 0; mode < GX25_ADDRESS_MODES; mode++) {
		struct gx25t *t = gx25_address_start(test, mode);

		KUNIT_ASSERT_TRUE(test, gx25t_is_ours(t));
		gx25t_exercise(t, SZ_16M);
		gx25t_exercise(t, SZ_32M - 1);
		KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, 0, GX25_ADDRESS_ROM_LEN));
		KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, SZ_16M - SZ_64K, SZ_64K));
		gx25t_exercise(t, SZ_16M - 1);
	}
}

static void gx25_address_a24_clear_when_idle(struct kunit *test)
{
	unsigned int mode;

	gx25t_needs_managed_io(test);
	for (mode = 0; mode < GX25_ADDRESS_MODES; mode++) {
		struct gx25t *t = gx25_address_start(test, mode);

		KUNIT_ASSERT_FALSE(test, gx25t_state(t).a24);
		KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, SZ_16M, SZ_64K), 0);
		KUNIT_ASSERT_FALSE(test, gx25t_state(t).a24);
		KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, SZ_16M - 1, 2), 0);
		KUNIT_ASSERT_FALSE(test, gx25t_state(t).a24);
		KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, SZ_16M, 1));
		KUNIT_ASSERT_FALSE(test, gx25t_state(t).a24);
		KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, SZ_16M - 1, 2));
		KUNIT_ASSERT_FALSE(test, gx25t_state(t).a24);

		gx25t_inject(t, .worn = { SZ_16M, SZ_64K });
		KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, SZ_16M + 1, 1), -EIO);
		KUNIT_ASSERT_FALSE(test, gx25t_state(t).a24);
	}
}

static void gx25_address_restored(struct kunit *test, void (*stop)(struct gx25t *t))
{
	unsigned int mode;

	for (mode = 0; mode < GX25_ADDRESS_MODES; mode++) {
		struct gx25t *t = gx25_address_start(test, mode);

		gx25t_exercise(t, SZ_16M);
		stop(t);
		gx25_address_assert_bootable(t, mode & 1);
	}
}

static void gx25_address_restored_at_shutdown(struct kunit *test)
{
	gx25_address_restored(test, gx25t_shutdown);
}

static void gx25_address_restored_at_unbind(struct kunit *test)
{
	gx25_address_restored(test, gx25t_unbind);
}

/* A watchdog gives the driver no chance to restore anything. */
static void gx25_address_survives_a_crash(struct kunit *test)
{
	unsigned int adp;

	gx25t_needs_managed_io(test);
	for (adp = 0; adp <= 1; adp++) {
		struct gx25t *t = gx25_address_start(test, adp ? 3 : 0);

		gx25t_exercise(t, SZ_32M - 1);
		gx25_address_assert_bootable(t, adp);
	}
}

static void gx25_address_broken_flash_reset(struct kunit *test)
{
	unsigned int mode;

	gx25t_describe(test, "broken-flash-reset");
	gx25_address_restored(test, gx25t_shutdown);

	/* Such a board may reset at any time, without a shutdown. */
	for (mode = 0; mode < GX25_ADDRESS_MODES; mode++)
		gx25_address_assert_bootable(gx25_address_start(test, mode), mode & 1);
}

/* A host that shares the flash may have a ROM that needs the mode it has set. */
static void gx25_address_mode_stays_as_found(struct kunit *test)
{
	unsigned int mode;

	for (mode = 0; mode < GX25_ADDRESS_MODES; mode++) {
		struct gx25t *t = gx25_address_start(test, mode);

		KUNIT_ASSERT_EQ(test, gx25t_state(t).addr4, !!(mode & 2));
		gx25t_exercise(t, SZ_16M);
		/* A stored lock takes a reset, which loads the power-on mode. */
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), 0);
		KUNIT_ASSERT_EQ(test, gx25t_state(t).addr4, !!(mode & 2));
	}
}

static int gx25_address_defer(struct mtd_info *mtd, const struct mtd_partition **parts,
			      struct mtd_part_parser_data *data)
{
	return -EPROBE_DEFER;
}

static void gx25_address_mode_outlasts_a_deferred_probe(struct kunit *test)
{
	static const struct of_device_id ids[] = { { .compatible = "gx25-test-defer" }, {} };
	static struct mtd_part_parser parser = {
		.name = "gx25-test-defer",
		.of_match_table = ids,
		.parse_fn = gx25_address_defer,
	};
	struct device_node *table = gx25t_add_node(test, gx25t_describe(test, NULL), "partitions");
	struct gx25t *t;
	bool bound;

	gx25t_add_string(test, table, "compatible", ids[0].compatible);
	t = gx25t_chip(test);
	gx25t_set_address_mode(t, false, true, false);

	KUNIT_ASSERT_EQ(test, register_mtd_parser(&parser), 0);
	bound = gx25t_try_bind(t);
	gx25t_unbind(t);
	deregister_mtd_parser(&parser);

	if (bound)
		kunit_skip(test, "this kernel does not defer for a partition parser");
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).addr4);
}

static void gx25_address_mode_set_by_another_master(struct kunit *test)
{
	struct gx25t *t = gx25_address_start(test, 0);

	gx25t_set_address_mode(t, false, true, false);
	gx25t_exercise(t, SZ_16M);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).addr4);
}

static const struct gx25t_row gx25_address_wrap_readings_rows[] = {
	{ .part = "gd25q256d", .widths = GX25T_ALL_WIDTHS,
	  .also_with = SPI_NOR_EMU_WRAP_16M },
	{ .part = "gd25q256e", .widths = GX25T_ALL_WIDTHS,
	  .also_with = SPI_NOR_EMU_WRAP_16M },
};

static GX25T_PARAMS(gx25_address_wrap_readings);

static void gx25_address_across_16m(struct kunit *test)
{
	struct gx25t *t = gx25_address_start(test, 0);

	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, SZ_16M - 1000, 2000), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, SZ_16M - 1000, 2000));
	/* The core's own read does not stop at 16 MiB for a chip that wraps there. */
	if (GX25T_MANAGED_IO || !t->config.variants)
		KUNIT_EXPECT_TRUE(test, gx25t_reads_back(t, SZ_16M - 999, 2000));

	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, SZ_16M - SZ_64K, SZ_128K), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, SZ_16M - 1000, 2000));
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, 0, GX25_ADDRESS_ROM_LEN));
}

static void gx25_address_mode_does_not_change(struct kunit *test)
{
	static const u8 exit_4_byte_mode = 0xe9;
	struct gx25t *t;

	gx25t_describe(test, "broken-flash-reset");
	t = gx25t_chip(test);
	gx25t_set_address_mode(t, false, true, false);
	gx25t_fill(t, GX25T_ARRAY, 0, GX25_ADDRESS_ROM_LEN);
	gx25t_drop_commands(t, &exit_4_byte_mode);

	/* Stock would work here. */
	gx25t_bind(t);
	gx25t_assert_says(t, gx25t_read_log(t), "address mode");
	gx25t_exercise(t, SZ_16M);
}

static struct kunit_case gx25_address_cases[] = {
	KUNIT_CASE_PARAM(gx25_address_both_halves, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_address_a24_clear_when_idle, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_address_restored_at_shutdown, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_address_restored_at_unbind, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_address_survives_a_crash, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_address_broken_flash_reset, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_address_mode_stays_as_found, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_address_mode_set_by_another_master, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_address_mode_outlasts_a_deferred_probe, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_address_across_16m, gx25_address_wrap_readings),
	KUNIT_CASE_PARAM(gx25_address_mode_does_not_change, gx25t_gd25q256d),
	{}
};

GX25T_SUITE(address, gx25_address_cases);
