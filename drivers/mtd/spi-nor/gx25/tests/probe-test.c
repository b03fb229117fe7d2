// SPDX-License-Identifier: GPL-2.0
/* What a new chip looks like once it is probed, on any controller. */

#include <linux/mtd/spi-nor.h>
#include <linux/spi/flash.h>
#include <linux/vmalloc.h>

#include "../params.h"
#include "fixture.h"

static void gx25_probe_geometry(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 block = IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_4K_SECTORS) ? SZ_4K : SZ_64K;

	KUNIT_EXPECT_TRUE(test, gx25t_is_ours(t));
	KUNIT_EXPECT_EQ(test, t->mtd->type, MTD_NORFLASH);
	KUNIT_EXPECT_EQ(test, t->mtd->size, t->size);
	KUNIT_EXPECT_EQ(test, t->mtd->erasesize, block);
	KUNIT_EXPECT_EQ(test, t->mtd->numeraseregions, GX25T_VARIABLE_ERASE ? 1 : 0);
	KUNIT_EXPECT_EQ(test, t->mtd->writesize, 1);
	KUNIT_EXPECT_EQ(test, t->mtd->writebufsize, GX25T_PAGE);
	/* Without SR2 nothing shows a suspend, so the driver resumes regardless. */
	KUNIT_EXPECT_EQ(test, t->stats->harmless,
			t->part->family->status_count == 1 ? t->stats->opcodes[0x7a] : 0);
}

static void gx25_probe_moves_data(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->busy_percent = 10;
	t = gx25t_bound_chip(test);

	gx25t_exercise(t, 0);
	gx25t_exercise(t, t->size / 2);
	gx25t_exercise(t, t->size - 1);
}

/* UBI's buffers come from vmalloc(), and start anywhere in a page. This takes two turns. */
static void gx25_probe_takes_any_buffer(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	const u32 addr = 7, len = SZ_64K + 5;
	u8 *memory = vzalloc(2 * len + 1), *out = memory + 1, *in = out + len;
	size_t done;

	KUNIT_ASSERT_NOT_NULL(test, memory);
	gx25t_pattern(out, addr, len);
	KUNIT_EXPECT_EQ(test, mtd_write(t->mtd, addr, len, &done, out), 0);
	KUNIT_EXPECT_EQ(test, mtd_read(t->mtd, addr, len, &done, in), 0);
	KUNIT_EXPECT_EQ(test, memcmp(in, out, len), 0);
	vfree(memory);

	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, addr, len));
}

static void gx25_probe_erase_64k_parameter(struct kunit *test)
{
	struct gx25t *t;

	gx25_erase_64k = true;
	t = gx25t_bound_chip(test);
	gx25_erase_64k = false;

	KUNIT_EXPECT_EQ(test, t->mtd->erasesize, SZ_64K);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, SZ_4K), GX25T_VARIABLE_ERASE ? 0 : -EINVAL);
	gx25t_exercise(t, t->size - 1);
}

static void gx25_probe_sysfs(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	const char *name = gx25t_read_sysfs(t, "partname");
	char id[8], stock_name[32];

	snprintf(id, sizeof(id), "%3phN\n", t->part->id);
	gx25t_assert_says(t, gx25t_read_sysfs(t, "jedec_id"), id);
	gx25t_assert_says(t, gx25t_read_sysfs(t, "manufacturer"),
			  gx25t_is_giantec(test) ? "giantec\n" : "gigadevice\n");

	if (t->part->stock_name) {
		snprintf(stock_name, sizeof(stock_name), "%s\n", t->part->stock_name);
		gx25t_assert_says(t, name, stock_name);
	} else {
		KUNIT_EXPECT_NULL(test, name);
	}
}

static void gx25_probe_small_transfers(struct kunit *test)
{
	static const u32 limits[] = { 16, 63, 255, 256 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		struct gx25t *t;

		gx25t_config(test)->max_transfer = limits[i];
		t = gx25t_chip(test);
		gx25t_note(t, "largest transfer %u", limits[i]);
		gx25t_bind(t);

		KUNIT_ASSERT_TRUE(test, gx25t_is_ours(t));
		gx25t_exercise(t, t->size - 1);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size / 2), 0);
		gx25t_assert_protected(t, 0, t->size / 2);
	}
}

static void gx25_probe_plain_controller(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->plain = true;
	t = gx25t_bound_chip(test);

	KUNIT_EXPECT_TRUE(test, gx25t_is_ours(t));
	gx25t_exercise(t, t->size - 1);
}

static void gx25_probe_unequal_widths(struct kunit *test)
{
	struct spi_nor_emu_config *config = gx25t_config(test);

	for (config->tx_width = 1; config->tx_width <= 4; config->tx_width *= 2) {
		for (config->rx_width = 1; config->rx_width <= 4; config->rx_width *= 2) {
			struct gx25t *t = gx25t_chip(test);

			gx25t_note(t, "%u lines out, %u in", config->tx_width, config->rx_width);
			gx25t_bind(t);
			gx25t_exercise(t, t->size - 1);
		}
	}
}

/* Old boards name another flash, and rely on the ID to put that right. */
static void gx25_probe_named_by_the_board(struct kunit *test)
{
	static const struct flash_platform_data board = { .type = "m25p80" };
	struct gx25t *t;

	gx25t_config(test)->flash_data = &board;
	t = gx25t_bound_chip(test);

	KUNIT_EXPECT_TRUE(test, gx25t_is_ours(t));
	KUNIT_EXPECT_EQ(test, t->mtd->size, t->size);
}

static void gx25_probe_empty_socket(struct kunit *test)
{
	unsigned int low;

	gx25t_config(test)->part = "gd25q64e";
	for (low = 0; low <= 1; low++) {
		struct gx25t *t = gx25t_chip(test);

		gx25t_note(t, "the bus floats %s", low ? "low" : "high");
		gx25t_inject(t, .vanished = true, .float_low = low);

		KUNIT_ASSERT_FALSE(test, gx25t_try_bind(t));
		KUNIT_ASSERT_LE(test, t->stats->transfers, 32);
	}
}

/* It came together with the core's own support for CMP. */
#ifdef SR2_CMP_BIT6
#define GX25T_CORE_LISTS_LOCKS	true
#else
#define GX25T_CORE_LISTS_LOCKS	false
#endif

/* From 7.2 on, the kernel's own test of block protection reads this list. */
static void gx25_probe_core_lists_locks(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	const char *params = gx25t_read_core_params(t);
	u32 sector = gx25t_encoding(t, 1).range.len;
	unsigned int i;
	char line[64];

	gx25t_assert_says(t, params, "erase commands");
	if (!GX25T_CORE_LISTS_LOCKS) {
		gx25t_assert_silent_on(t, params, "locked");
		return;
	}

	snprintf(line, sizeof(line), " 00000000-%08x | unlocked | %u\n", t->size - 1,
		 t->size / sector);
	gx25t_assert_says(t, params, line);

	for (i = 1; i < t->nr_ranges; i++) {
		struct spi_nor_emu_range range = t->ranges[i].range;

		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, range.start, range.len), 0);
		snprintf(line, sizeof(line), " %08x-%08x |   locked | %u\n", range.start,
			 gx25t_end(range) - 1, range.len / sector);
		gx25t_assert_says(t, gx25t_read_core_params(t), line);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	}
}

static int gx25_probe_expect_nor_lock(struct spi_nor_emu *emu,
				      const struct spi_nor_emu_command *command, void *context)
{
	struct gx25t *t = context;
	struct spi_nor *nor = container_of(t->mtd, struct spi_nor, mtd);

	KUNIT_EXPECT_TRUE_MSG(t->test, mutex_is_locked(&nor->lock), "command %02Xh",
			      command->opcode);

	return 0;
}

/* A command without the lock would share its buffer with a request in progress. */
static void gx25_probe_resume_holds_the_lock(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->part = "gd25q64e";
	t = gx25t_bound_chip(test);
	gx25t_suspend(t);
	spi_nor_emu_set_hook(t->emu, gx25_probe_expect_nor_lock, t);
	gx25t_resume(t);
}

static struct kunit_case gx25_probe_cases[] = {
	KUNIT_CASE_PARAM(gx25_probe_geometry, gx25t_parts_and_widths),
	KUNIT_CASE_PARAM(gx25_probe_moves_data, gx25t_parts_and_widths),
	KUNIT_CASE_PARAM(gx25_probe_takes_any_buffer, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_probe_erase_64k_parameter, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_probe_sysfs, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_probe_small_transfers, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_probe_plain_controller, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_probe_unequal_widths, gx25t_families),
	KUNIT_CASE_PARAM(gx25_probe_named_by_the_board, gx25t_families),
	KUNIT_CASE(gx25_probe_empty_socket),
	KUNIT_CASE_PARAM(gx25_probe_core_lists_locks, gx25t_families),
	KUNIT_CASE(gx25_probe_resume_holds_the_lock),
	{}
};

GX25T_SUITE(probe, gx25_probe_cases);
