// SPDX-License-Identifier: GPL-2.0
/* The lock that a board declares, with gx25_boot_lock or in its device tree. */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/kern_levels.h>
#include <linux/mount.h>
#include <linux/mtd/partitions.h>
#include <linux/spi/flash.h>
#include <linux/spi/spi.h>
#include <linux/workqueue.h>

#include "../params.h"
#include "locks.h"

#define GX25_BOOT_WARNING	"CONFIG_SPI_FLASH_UNLOCK_ALL"

static const struct spi_nor_emu_range gx25_boot_range = { 0, SZ_256K };
static const struct spi_nor_emu_range gx25_boot_nothing;

static char *gx25_boot_saved_param;

static __printf(2, 3) void gx25_boot_declare(struct kunit *test, const char *fmt, ...)
{
	/* It outlasts the case's own memory, and the chip. */
	static char text[64];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	gx25_boot_lock = text;
	gx25t_note(test->priv, "gx25_boot_lock=%s", text);
}

static void gx25_boot_assert_errors(struct gx25t *t, unsigned int count)
{
	KUNIT_ASSERT_EQ(t->test, gx25t_count_lines(t, LOGLEVEL_ERR, ""), count);
	KUNIT_ASSERT_EQ(t->test, gx25t_count_lines(t, LOGLEVEL_ERR, "boot lock"), count);
}

static void gx25_boot_assert_shows(struct gx25t *t, const char *name,
				   struct spi_nor_emu_range range)
{
	char text[32] = "none";

	if (range.len)
		snprintf(text, sizeof(text), "0x%06x-0x%06x", range.start, gx25t_end(range) - 1);
	gx25t_assert_shows(t, name, text);
}

static void gx25_boot_assert_locked(struct gx25t *t, struct spi_nor_emu_range range)
{
	gx25t_assert_range(t, range);
	gx25_boot_assert_shows(t, "locked", range);
}

static void gx25_boot_assert_in_force(struct gx25t *t, struct spi_nor_emu_range range)
{
	gx25_boot_assert_locked(t, range);
	gx25_boot_assert_shows(t, "boot_lock", range);
	gx25t_assert_shows(t, "volatile_lock", "1");
	gx25_boot_assert_errors(t, 0);
}

static void gx25_boot_assert_undeclared(struct gx25t *t)
{
	gx25_boot_assert_locked(t, gx25_boot_nothing);
	gx25t_assert_shows(t, "boot_lock", "none");
	gx25t_assert_shows(t, "volatile_lock", "0");
	gx25_boot_assert_errors(t, 0);
}

/* A quad bus has QE stored, with or without a boot lock. */
static void gx25_boot_assert_stored(struct gx25t *t, const struct spi_nor_emu_state *was)
{
	struct spi_nor_emu_state now = gx25t_state(t);

	KUNIT_ASSERT_EQ(t->test, now.nv_sr[0], was->nv_sr[0]);
	KUNIT_ASSERT_EQ(t->test, now.nv_sr[1] & ~GX25T_SR2_QE, was->nv_sr[1] & ~GX25T_SR2_QE);
	if (t->config.rx_width < 4)
		KUNIT_ASSERT_EQ(t->test, t->stats->nv_status_writes, 0);
}

static struct gx25t *gx25_boot_chip(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	/* Only a write that the chip refuses can show a hold. */
	t->tolerated = GX25T_V(STATUS_LOCKED);

	return t;
}

static struct gx25t *gx25_boot_bound_chip(struct kunit *test)
{
	struct gx25t *t = gx25_boot_chip(test);

	gx25t_bind(t);

	return t;
}

static struct gx25t *gx25_boot_locked_chip(struct kunit *test)
{
	gx25_boot_declare(test, "0,256k");

	return gx25_boot_bound_chip(test);
}

static void gx25_boot_warm_reset(struct gx25t *t)
{
	put_mtd_device(t->mtd);
	t->mtd = NULL;
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_warm_reset(t->emu), 0);
	gx25t_check_violations(t, GX25T_HARMLESS);
	gx25t_bind(t);
}

static void gx25_boot_every_range_can_be_declared(struct kunit *test)
{
	struct gx25t *t = gx25_boot_chip(test);
	struct spi_nor_emu_state fresh = gx25t_state(t);
	unsigned int i;

	/* Each probe finds the range of the one before it. */
	for (i = 1; i < t->nr_ranges; i++) {
		struct spi_nor_emu_range range = t->ranges[i].range;

		gx25_boot_declare(test, "%uk,%uk", range.start / SZ_1K, range.len / SZ_1K);
		gx25t_bind(t);
		gx25_boot_assert_in_force(t, range);
		gx25_boot_assert_stored(t, &fresh);
		gx25t_unbind(t);
	}

	/* A mistake does not outlast a power cycle. */
	gx25_boot_lock = NULL;
	gx25t_reboot(t);
	gx25_boot_assert_undeclared(t);
}

static void gx25_boot_sizes_are_as_in_mtdparts(struct kunit *test)
{
	static const char *const texts[] = {
		"7m,1m", "7M,1024K", "0x700000,0x100000", "7340032,1048576",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(texts); i++) {
		gx25_boot_declare(test, "%s", texts[i]);
		gx25_boot_assert_in_force(gx25_boot_bound_chip(test),
					  gx25t_range(7 * SZ_1M, SZ_8M));
	}
}

static void gx25_boot_replaces_what_was_found(struct kunit *test)
{
	struct gx25t *t = gx25_boot_chip(test);
	const struct spi_nor_emu_range found[] = {
		gx25t_range(0, gx25t_small_lock(t)), gx25_boot_range, gx25t_range(0, t->size),
		gx25t_at_end(t, true, 0, SZ_256K), gx25t_range(0, gx25t_large_lock(t)),
	};
	struct spi_nor_emu_state before;
	unsigned int i;

	gx25_boot_declare(test, "0,256k");
	for (i = 0; i < 2 * ARRAY_SIZE(found); i++) {
		struct spi_nor_emu_range range = found[i / 2];

		gx25t_note(t, "found %#x+%#x, %s", range.start, range.len,
			   i % 2 ? "stored" : "volatile");
		gx25_boot_chip(test);
		if (i % 2)
			gx25t_protect(t, range.start, gx25t_end(range));
		else
			gx25t_protect_until_power_off(t, range.start, gx25t_end(range));
		before = gx25t_state(t);

		gx25t_bind(t);
		gx25_boot_assert_in_force(t, gx25_boot_range);
		gx25_boot_assert_stored(t, &before);
		gx25t_assert_write_refused(t, 0);
		gx25t_check_violations(t, GX25T_V(PROTECTED));
		gx25t_exercise(t, t->size - 1);
	}
}

static void gx25_boot_names_its_device(struct kunit *test)
{
	struct gx25t *t = gx25_boot_bound_chip(test);
	char name[32];

	strscpy(name, dev_name(&spi_nor_emu_spi(t->emu)->dev), sizeof(name));

	/* Neither a longer name nor the start of ours is ours. */
	gx25_boot_declare(test, "%s1:0,256k", name);
	gx25t_reboot(t);
	gx25_boot_assert_undeclared(t);

	gx25_boot_declare(test, "%.*s:0,256k", (int)strlen(name) - 1, name);
	gx25t_reboot(t);
	gx25_boot_assert_undeclared(t);

	gx25_boot_declare(test, "%s:0,256k", name);
	gx25t_reboot(t);
	gx25_boot_assert_in_force(t, gx25_boot_range);
}

static struct device_node *gx25_boot_describe(struct kunit *test, bool freeze)
{
	struct device_node *flash = gx25t_describe(test, freeze ? "linux,boot-lock-freeze" : NULL);
	const u32 cells[] = { gx25_boot_range.start, gx25_boot_range.len };

	gx25t_add_cells(test, flash, "linux,boot-lock", cells, ARRAY_SIZE(cells));

	return flash;
}

static void gx25_boot_from_the_device_tree(struct kunit *test)
{
	struct gx25t *t;

	gx25_boot_describe(test, false);
	t = gx25_boot_bound_chip(test);
	gx25_boot_assert_in_force(t, gx25_boot_range);
	gx25t_assert_shows(t, "frozen", "0");

	/* A parameter for another flash leaves this one to its node. */
	gx25_boot_declare(test, "spi999.0:0,512k");
	gx25t_reboot(t);
	gx25_boot_assert_in_force(t, gx25_boot_range);

	gx25_boot_declare(test, "0,512k");
	gx25t_reboot(t);
	gx25_boot_assert_in_force(t, gx25t_range(0, SZ_512K));
}

static void gx25_boot_off_overrides_the_device_tree(struct kunit *test)
{
	struct gx25t *t;

	gx25_boot_describe(test, true);
	gx25_boot_declare(test, "off");
	t = gx25_boot_bound_chip(test);
	gx25_boot_assert_undeclared(t);
	gx25t_assert_shows(t, "frozen", "0");
	gx25t_exercise(t, 0);
}

static void gx25_boot_assert_frozen(struct gx25t *t)
{
	KUNIT_ASSERT_TRUE(t->test, gx25t_state(t).held);
	KUNIT_ASSERT_FALSE(t->test, gx25t_state(t).sr[0] & GX25T_SR1_SRP0);
	gx25_boot_assert_in_force(t, gx25_boot_range);
	gx25t_assert_shows(t, "frozen", "1");
}

static void gx25_boot_freezes(struct kunit *test)
{
	struct spi_nor_emu_state fresh;
	unsigned int by_node;

	for (by_node = 0; by_node <= 1; by_node++) {
		struct gx25t *t;

		gx25_boot_lock = NULL;
		if (by_node)
			gx25_boot_describe(test, true);
		else
			gx25_boot_declare(test, "0,256k,freeze");
		t = gx25_boot_chip(test);
		fresh = gx25t_state(t);
		gx25t_bind(t);
		gx25_boot_assert_frozen(t);
		gx25t_exercise(t, t->size - 1);

		/* The next boot finds the chip held as it should be, which is no error. */
		gx25_boot_warm_reset(t);
		gx25_boot_assert_frozen(t);
		gx25t_sleep_without_power(t);
		gx25_boot_assert_frozen(t);

		KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "boot_lock", "1"), 0);
		KUNIT_ASSERT_EQ(test, gx25t_unlock(t, gx25_boot_range), -EPERM);
		gx25_boot_assert_stored(t, &fresh);
	}
}

/**
 * struct gx25_boot_watch - what user space could find, as each MTD device appears
 * @t: the fixture
 * @range: what should be locked by then
 * @last: the latest to appear
 * @devices: how many have appeared
 * @too_early: how many of those could be opened before the lock
 */
struct gx25_boot_watch {
	struct gx25t *t;
	struct spi_nor_emu_range range;
	struct mtd_info *last;
	unsigned int devices;
	unsigned int too_early;
};

static struct gx25_boot_watch gx25_boot_watch;

struct gx25_boot_opener {
	struct work_struct work;
	struct mtd_info *mtd;
	int ret;
};

/* A real open would wait for the notifier to return, so only the driver is asked. */
static void gx25_boot_try_open(struct work_struct *work)
{
	struct gx25_boot_opener *opener = container_of(work, typeof(*opener), work);
	struct mtd_info *master = mtd_get_master(opener->mtd);

	opener->ret = master->_get_device(opener->mtd);
	if (!opener->ret)
		master->_put_device(opener->mtd);
}

static bool gx25_boot_opens_for_others(struct mtd_info *mtd)
{
	struct gx25_boot_opener opener = { .mtd = mtd };

	INIT_WORK_ONSTACK(&opener.work, gx25_boot_try_open);
	schedule_work(&opener.work);
	flush_work(&opener.work);
	destroy_work_on_stack(&opener.work);

	return !opener.ret;
}

static void gx25_boot_device_added(struct mtd_info *mtd)
{
	struct gx25_boot_watch *watch = &gx25_boot_watch;

	watch->devices++;
	watch->last = mtd;
	if (!gx25t_same(gx25t_protected(watch->t), watch->range))
		watch->too_early += gx25_boot_opens_for_others(mtd);
}

static void gx25_boot_device_removed(struct mtd_info *mtd)
{
}

/* A flash with partitions has no MTD device of its own for the fixture to take. */
static struct gx25t *gx25_boot_watched_probe(struct kunit *test, struct spi_nor_emu_range range)
{
	static struct mtd_notifier notifier = {
		.add = gx25_boot_device_added,
		.remove = gx25_boot_device_removed,
	};
	struct gx25t *t = gx25_boot_chip(test);
	int ret;

	/* Registering reports the devices that exist already. */
	gx25_boot_watch.t = t;
	register_mtd_user(&notifier);
	gx25_boot_watch = (struct gx25_boot_watch){ t, range };
	gx25t_skip_log(t);
	ret = spi_nor_emu_attach(t->emu);
	unregister_mtd_user(&notifier);

	KUNIT_ASSERT_EQ(test, ret, 0);
	gx25t_check_violations(t, GX25T_HARMLESS);
	gx25t_assert_range(t, range);
	KUNIT_ASSERT_GT(test, gx25_boot_watch.devices, 0);
	KUNIT_EXPECT_EQ(test, gx25_boot_watch.too_early, 0);
	KUNIT_EXPECT_TRUE(test, gx25_boot_opens_for_others(gx25_boot_watch.last));

	return t;
}

static void gx25_boot_comes_before_user_space(struct kunit *test)
{
	gx25_boot_declare(test, "0,256k");
	gx25_boot_watched_probe(test, gx25_boot_range);
}

#define GX25_BOOT_RW(label, start_k, len_k) \
	{ .name = "gx25-test-" label, .offset = (start_k) * SZ_1K, .size = (len_k) * SZ_1K }
#define GX25_BOOT_RO(label, start_k, len_k)					\
	{ .name = "gx25-test-" label, .offset = (start_k) * SZ_1K,		\
	  .size = (len_k) * SZ_1K, .mask_flags = MTD_WRITEABLE }

/**
 * struct gx25_boot_layout - partitions of an 8 MiB chip
 * @parts: up to the first without a name
 * @locked: the largest range that GD25Q64E can lock in the read-only ones
 */
struct gx25_boot_layout {
	struct mtd_partition parts[5];
	struct spi_nor_emu_range locked;
};

static struct gx25_boot_layout gx25_boot_layouts[] = {
	/* OpenWrt's usual one. The environment has to stay open. */
	{ { GX25_BOOT_RO("u-boot", 0, 192), GX25_BOOT_RW("env", 192, 64),
	    GX25_BOOT_RO("factory", 256, 64), GX25_BOOT_RW("firmware", 320, 7872) },
	  { 0, SZ_128K } },
	/* Neighbours count together, in whatever order they are listed. */
	{ { GX25_BOOT_RO("env", 192, 64), GX25_BOOT_RO("u-boot", 0, 192),
	    GX25_BOOT_RO("factory", 256, 64), GX25_BOOT_RW("firmware", 320, 7872) },
	  { 0, SZ_256K } },
	/* The larger end wins. */
	{ { GX25_BOOT_RO("u-boot", 0, 128), GX25_BOOT_RW("firmware", 128, 7552),
	    GX25_BOOT_RO("art", 7680, 512) },
	  { SZ_8M - SZ_512K, SZ_512K } },
	/* What lies in no partition lies in no read-only one. */
	{ { GX25_BOOT_RO("u-boot", 0, 128), GX25_BOOT_RO("factory", 192, 320),
	    GX25_BOOT_RW("firmware", 512, 7680) },
	  { 0, SZ_128K } },
	/* A writable partition that lies over a read-only one stays writable. */
	{ { GX25_BOOT_RO("u-boot", 0, 256), GX25_BOOT_RW("env", 192, 64),
	    GX25_BOOT_RW("firmware", 256, 7936) },
	  { 0, SZ_128K } },
	/* MTD makes the environment read-only if it is no whole block, but U-Boot writes it. */
	{ { GX25_BOOT_RO("u-boot", 0, 504), GX25_BOOT_RW("env", 504, 8),
	    GX25_BOOT_RW("firmware", 512, 7680) },
	  { 0, SZ_256K } },
	/* A range that needs CMP. */
	{ { GX25_BOOT_RO("system", 0, 7936), GX25_BOOT_RW("data", 7936, 256) },
	  { 0, SZ_8M - SZ_256K } },
};

static unsigned int gx25_boot_nr_parts(const struct gx25_boot_layout *layout)
{
	unsigned int count = 0;

	while (layout->parts[count].name)
		count++;

	return count;
}

static void gx25_boot_give_partitions(struct kunit *test, struct gx25_boot_layout *layout)
{
	struct flash_platform_data *data = kunit_kzalloc(test, sizeof(*data), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, data);
	data->parts = layout->parts;
	data->nr_parts = gx25_boot_nr_parts(layout);
	gx25t_config(test)->flash_data = data;
}

static void gx25_boot_read_only_partitions(struct kunit *test)
{
	unsigned int i;

	gx25_boot_declare(test, "read-only");
	for (i = 0; i < ARRAY_SIZE(gx25_boot_layouts); i++) {
		struct gx25_boot_layout *layout = &gx25_boot_layouts[i];

		gx25t_note(test->priv, "layout %u", i);
		gx25_boot_give_partitions(test, layout);
		gx25_boot_assert_in_force(gx25_boot_watched_probe(test, layout->locked),
					  layout->locked);
	}
}

static void gx25_boot_read_only_says_what_it_left_out(struct kunit *test)
{
	struct gx25_boot_layout *layout = &gx25_boot_layouts[0];
	const char *log;
	struct gx25t *t;

	gx25_boot_declare(test, "read-only,freeze");
	gx25_boot_give_partitions(test, layout);
	t = gx25_boot_watched_probe(test, layout->locked);
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).held);

	/* By name or by range. */
	log = gx25t_read_log(t);
	gx25t_assert_says(t, log, "boot lock");
	KUNIT_EXPECT_TRUE_MSG(test, strstr(log, "u-boot") ||
			      gx25t_count_range(log, gx25t_range(SZ_128K, 3 * SZ_64K)), "%s", log);
	KUNIT_EXPECT_TRUE_MSG(test, strstr(log, "factory") ||
			      gx25t_count_range(log, gx25t_range(SZ_256K, 5 * SZ_64K)), "%s", log);
}

static void gx25_boot_read_only_from_the_device_tree(struct kunit *test)
{
	static const char *const nodes[] = {
		"partition@0", "partition@30000", "partition@40000", "partition@50000",
	};
	const struct gx25_boot_layout *layout = &gx25_boot_layouts[0];
	struct device_node *table, *node;
	const u32 one = 1;
	unsigned int i;

	if (!IS_ENABLED(CONFIG_MTD_OF_PARTS))
		kunit_skip(test, "needs CONFIG_MTD_OF_PARTS");

	table = gx25t_add_node(test, gx25t_describe(test, "linux,boot-lock"), "partitions");
	gx25t_add_string(test, table, "compatible", "fixed-partitions");
	gx25t_add_cells(test, table, "#address-cells", &one, 1);
	gx25t_add_cells(test, table, "#size-cells", &one, 1);
	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		const u32 reg[] = { layout->parts[i].offset, layout->parts[i].size };

		node = gx25t_add_node(test, table, nodes[i]);
		gx25t_add_string(test, node, "label", layout->parts[i].name);
		gx25t_add_cells(test, node, "reg", reg, ARRAY_SIZE(reg));
		if (layout->parts[i].mask_flags)
			gx25t_add_cells(test, node, "read-only", reg, 0);
	}

	gx25_boot_assert_in_force(gx25_boot_watched_probe(test, layout->locked), layout->locked);
}

static void gx25_boot_is_stored_if_50h_is_ignored(struct kunit *test)
{
	struct gx25t *t = gx25_boot_chip(test);
	u32 stores;

	t->tolerated |= GX25T_HARMLESS;
	gx25t_inject(t, .no_volatile = true);
	gx25_boot_declare(test, "0,256k");
	gx25t_bind(t);
	gx25_boot_assert_locked(t, gx25_boot_range);
	gx25_boot_assert_errors(t, 0);

	stores = t->stats->nv_status_writes;
	gx25t_unbind(t);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_bind(t);
	gx25_boot_assert_locked(t, gx25_boot_range);
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, stores);

	/* An update has to be possible on such a chip too. */
	KUNIT_ASSERT_EQ(test, gx25t_unlock(t, gx25_boot_range), 0);
	gx25_boot_assert_locked(t, gx25_boot_nothing);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "boot_lock", "1"), 0);
	gx25_boot_assert_locked(t, gx25_boot_range);
}

static void gx25_boot_comes_back(struct kunit *test)
{
	struct gx25t *t = gx25_boot_locked_chip(test);

	gx25t_sleep_without_power(t);
	gx25t_assert_range(t, gx25_boot_range);

	spi_nor_emu_power_cycle(t->emu);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(t->mtd, 0, gx25_boot_range.len), 1);
	gx25t_assert_range(t, gx25_boot_range);
}

/* The write that follows a dip is the first request to meet the open chip. */
static void gx25_boot_refuses_a_write_after_a_dip(struct kunit *test)
{
	struct gx25t *t;

	gx25t_needs_managed_io(test);
	t = gx25_boot_locked_chip(test);
	spi_nor_emu_power_cycle(t->emu);
	KUNIT_EXPECT_EQ(test, gx25t_write(t->mtd, 0, 1), -EROFS);
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, 0, 1));
	gx25t_assert_range(t, gx25_boot_range);
}

/* The core unlocks the chip at probe and at resume. */
static void gx25_boot_wins_over_swp_disable(struct kunit *test)
{
	struct gx25t *t;

	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE))
		kunit_skip(test, "needs CONFIG_MTD_SPI_NOR_SWP_DISABLE");

	t = gx25_boot_locked_chip(test);
	gx25_boot_assert_in_force(t, gx25_boot_range);
	gx25t_suspend(t);
	gx25t_resume(t);
	gx25_boot_assert_in_force(t, gx25_boot_range);
	gx25t_sleep_without_power(t);
	gx25_boot_assert_in_force(t, gx25_boot_range);
}

static void gx25_boot_open(struct gx25t *t)
{
	KUNIT_ASSERT_EQ(t->test, gx25t_unlock(t, gx25_boot_range), 0);
	gx25_boot_assert_locked(t, gx25_boot_nothing);
	gx25_boot_assert_shows(t, "boot_lock", gx25_boot_range);
	gx25t_exercise(t, 0);
}

static void gx25_boot_opens_for_an_update(struct kunit *test)
{
	struct gx25t *t = gx25_boot_locked_chip(test);
	struct spi_nor_emu_state first = gx25t_state(t);

	gx25_boot_open(t);
	KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25_boot_range), 0);
	gx25_boot_assert_in_force(t, gx25_boot_range);

	gx25_boot_open(t);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "boot_lock", "1\n"), 0);
	gx25_boot_assert_in_force(t, gx25_boot_range);

	gx25_boot_open(t);
	gx25_boot_warm_reset(t);
	gx25_boot_assert_in_force(t, gx25_boot_range);

	gx25_boot_open(t);
	gx25t_reboot(t);
	gx25_boot_assert_in_force(t, gx25_boot_range);
	gx25_boot_assert_stored(t, &first);

	/* Sleep is not the end of an update. */
	gx25_boot_open(t);
	gx25t_sleep_without_power(t);
	KUNIT_EXPECT_EQ(test, gx25t_set_attr(t, "boot_lock", "maybe"), -EINVAL);
	gx25_boot_assert_locked(t, gx25_boot_nothing);
}

/* fw_setenv unlocks, writes and locks its environment, in the middle of an update. */
static void gx25_boot_keeps_the_one_range_while_open(struct kunit *test)
{
	struct gx25t *t = gx25_boot_locked_chip(test);
	struct spi_nor_emu_range env = gx25t_at_end(t, true, 0, gx25t_small_lock(t));

	gx25_boot_open(t);
	KUNIT_ASSERT_EQ(test, gx25t_unlock(t, env), 0);
	KUNIT_EXPECT_LT(test, gx25t_lock(t, env), 0);
	gx25_boot_assert_locked(t, gx25_boot_nothing);

	/* These two can be locked together with the boot lock. */
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, gx25t_small_lock(t)), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "boot_lock", "1"), 0);
	gx25_boot_assert_locked(t, gx25_boot_range);

	gx25_boot_open(t);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_512K), 0);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "boot_lock", "1"), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_contains(gx25t_protected(t), gx25_boot_range));
}

/* The probe has gone on, nothing is locked, and the file does not pretend otherwise. */
static void gx25_boot_assert_refused(struct gx25t *t)
{
	gx25_boot_assert_errors(t, 1);
	gx25_boot_assert_locked(t, gx25_boot_nothing);
	KUNIT_ASSERT_LT(t->test, gx25t_set_attr(t, "boot_lock", "1"), 0);
	gx25t_exercise(t, 0);
}

static void gx25_boot_names_the_nearest_ranges(struct kunit *test)
{
	struct gx25t *t;
	const char *log;
	u32 larger;

	gx25_boot_declare(test, "0,320k");
	t = gx25_boot_bound_chip(test);
	gx25_boot_assert_errors(t, 1);
	log = gx25t_read_log(t);
	/* A 512 KiB part can lock all but its top 128 KiB. */
	larger = t->size == SZ_512K ? SZ_512K - SZ_128K : SZ_512K;
	KUNIT_EXPECT_GT_MSG(test, gx25t_count_range(log, gx25t_range(0, larger)), 0, "%s", log);
	KUNIT_EXPECT_GT_MSG(test, gx25t_count_range(log, gx25t_range(0, SZ_256K)), 0, "%s", log);

	gx25t_reboot(t);
	gx25_boot_assert_refused(t);
}

static void gx25_boot_bad_parameter(struct kunit *test)
{
	static const char *const texts[] = {
		"256k", "0,", ",256k", "0;256k", "0,256q", "0,256k,", "0,256k,frozen",
		"0,256k,freeze,freeze", "-1,256k", "freeze", "readonly", "read-only,0,256k",
		"off,freeze", "0,0", "1,256k", "1m,1m", "0,16m", "8m,128k",
		/* These would be valid, if cut to 32 bits. */
		"4g,256k", "0,0x100040000",
		/* This chip has no partitions. */
		"read-only",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(texts); i++) {
		gx25_boot_declare(test, "%s", texts[i]);
		gx25_boot_assert_refused(gx25_boot_bound_chip(test));
	}
}

static void gx25_boot_bad_property(struct kunit *test)
{
	static const struct {
		u32 cells[3];
		size_t count;
	} values[] = {
		{ { SZ_256K }, 1 },
		{ { 0, SZ_256K, 0 }, 3 },
		{ { 0, 3 * SZ_64K }, 2 },
		{ { SZ_8M, -SZ_8M }, 2 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(values); i++) {
		gx25t_note(test->priv, "value %u", i);
		gx25t_add_cells(test, gx25t_describe(test, NULL), "linux,boot-lock",
				values[i].cells, values[i].count);
		gx25_boot_assert_refused(gx25_boot_bound_chip(test));
	}
}

static void gx25_boot_freezes_with_wp_low(struct kunit *test)
{
	struct gx25t *t = gx25_boot_chip(test);

	gx25t_hold_wp_low(t, true);
	gx25_boot_declare(test, "0,256k,freeze");
	gx25t_bind(t);
	gx25_boot_assert_frozen(t);
}

/* Firmware on the resume path clears SR1, as U-Boot does. */
static void gx25_boot_comes_back_when_also_stored(struct kunit *test)
{
	struct gx25t *t = gx25_boot_locked_chip(test);

	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "0"), 0);
	KUNIT_ASSERT_EQ(test, gx25t_lock(t, gx25_boot_range), 0);
	gx25t_suspend(t);
	gx25t_protect(t, 0, 0);
	gx25t_resume(t);
	gx25t_assert_range(t, gx25_boot_range);
}

static void gx25_boot_prevented_by_wp(struct kunit *test)
{
	struct gx25t *t = gx25_boot_chip(test);

	gx25t_needs_wp_pin(test);
	spi_nor_emu_set_status(t->emu, GX25T_SR1_SRP0, 0);
	gx25t_hold_wp_low(t, true);
	gx25_boot_declare(test, "0,256k");
	gx25t_bind(t);
	gx25_boot_assert_refused(t);
	gx25_boot_assert_shows(t, "boot_lock", gx25_boot_range);
	KUNIT_EXPECT_EQ(test, gx25t_set_attr(t, "boot_lock", "1"), -EPERM);

	gx25t_hold_wp_low(t, false);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "boot_lock", "1"), 0);
	gx25_boot_assert_locked(t, gx25_boot_range);
}

static void gx25_boot_prevented_by_srp1(struct kunit *test)
{
	struct gx25t *t = gx25_boot_chip(test);
	struct spi_nor_emu_state state = gx25t_state(t);

	state.sr[1] |= gx25t_srp1(t);
	gx25t_set_state(t, &state);
	gx25_boot_declare(test, "0,256k");
	gx25t_bind(t);
	gx25_boot_assert_refused(t);
	gx25_boot_assert_shows(t, "boot_lock", gx25_boot_range);
	KUNIT_EXPECT_EQ(test, gx25t_set_attr(t, "boot_lock", "1"), -EPERM);

	gx25t_reboot(t);
	gx25_boot_assert_in_force(t, gx25_boot_range);
}

/* GigaDevice's standard order codes have no hold. The lock is still worth having. */
static void gx25_boot_freeze_that_fails_leaves_the_lock(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->variants = SPI_NOR_EMU_NO_LOCK_DOWN;
	gx25_boot_declare(test, "0,256k,freeze");
	t = gx25_boot_bound_chip(test);
	gx25_boot_assert_errors(t, 1);
	gx25_boot_assert_locked(t, gx25_boot_range);
	gx25t_assert_shows(t, "frozen", "0");
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).sr[0] & GX25T_SR1_SRP0);
}

static void gx25_boot_parameter_is_read_only(struct kunit *test)
{
	struct file_system_type *type = get_fs_type("sysfs");
	struct vfsmount *mount;
	struct file *file;

	if (!type)
		kunit_skip(test, "needs sysfs");

	mount = kern_mount(type);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mount);
	file = file_open_root_mnt(mount, "module/spi_nor/parameters/gx25_boot_lock", O_WRONLY, 0);
	KUNIT_EXPECT_EQ(test, PTR_ERR_OR_ZERO(file), -EACCES);
	if (!IS_ERR(file))
		__fput_sync(file);
	kern_unmount(mount);
}

static void gx25_boot_nothing_declared(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25_boot_assert_undeclared(t);
	KUNIT_EXPECT_EQ(test, gx25t_count_lines(t, LOGLEVEL_DEBUG, "boot lock"), 0);
	KUNIT_EXPECT_LT(test, gx25t_set_attr(t, "boot_lock", "1"), 0);
	KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), 0);
}

static unsigned int gx25_boot_warnings(struct gx25t *t)
{
	return gx25t_count_lines(t, LOGLEVEL_WARNING, GX25_BOOT_WARNING);
}

/* U-Boot's one-byte 01h clears BP. Where it leaves CMP, that locks the whole chip. */
static void gx25_boot_warns_of_the_first_lock_with_cmp(struct kunit *test)
{
	static const struct {
		const char *part;
		unsigned int warnings;
	} parts[] = {
		{ "gd25q64e", 1 }, { "gd25q128e", 1 }, { "gd25lq40c", 0 }, { "gd25lq128e", 0 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		struct gx25t *t;

		gx25t_config(test)->part = parts[i].part;
		t = gx25t_bound_chip(test);
		gx25t_note(t, "%s", parts[i].part);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size / 2), 0);
		KUNIT_ASSERT_EQ(test, gx25_boot_warnings(t), 0);

		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size - SZ_32K), 0);
		KUNIT_ASSERT_EQ(test, gx25_boot_warnings(t), parts[i].warnings);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size - SZ_4K), 0);
		KUNIT_ASSERT_EQ(test, gx25_boot_warnings(t), parts[i].warnings);
	}
}

static void gx25_boot_warns_of_a_chip_locked_by_cmp_alone(struct kunit *test)
{
	static const struct {
		u8 sr1;
		u8 sr2;
		unsigned int warnings;
	} found[] = {
		{ 0x00, GX25T_SR2_CMP, 1 },	/* all, as U-Boot leaves it */
		{ 0x1c, 0, 0 },			/* all, by BP */
		{ 0x04, GX25T_SR2_CMP, 0 },	/* all but the top */
		{ 0x1c, GX25T_SR2_CMP, 0 },	/* nothing */
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(found); i++) {
		struct gx25t *t = gx25t_chip(test);

		gx25t_note(t, "SR1 %02x, SR2 %02x", found[i].sr1, found[i].sr2);
		spi_nor_emu_set_status(t->emu, found[i].sr1, found[i].sr2);
		gx25t_bind(t);
		KUNIT_ASSERT_EQ(test, gx25_boot_warnings(t), found[i].warnings);
		if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE))
			KUNIT_ASSERT_EQ(test, gx25t_status_writes(t), 0);
	}
}

static const struct gx25t_row gx25_boot_8m_rows[] = {
	{ .part = "gd25q64e", .widths = 1 },
};

static GX25T_PARAMS(gx25_boot_8m);

/* Those that can lock gx25_boot_range. */
static bool gx25_boot_has_part(const struct spi_nor_emu_part *part)
{
	return gx25t_one_of_each_family(part) && strcmp(part->name, "gd25lq255e");
}

static const struct gx25t_row gx25_boot_families_rows[] = {
	{ .parts = gx25_boot_has_part, .widths = 1 },
};

static GX25T_PARAMS(gx25_boot_families);

static const struct gx25t_row gx25_boot_widths_rows[] = {
	{ .parts = gx25_boot_has_part, .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25_boot_widths);

static struct kunit_case gx25_boot_lock_cases[] = {
	KUNIT_CASE_PARAM(gx25_boot_every_range_can_be_declared, gx25t_families),
	KUNIT_CASE_PARAM(gx25_boot_sizes_are_as_in_mtdparts, gx25_boot_8m),
	KUNIT_CASE_PARAM(gx25_boot_replaces_what_was_found, gx25_boot_widths),
	KUNIT_CASE_PARAM(gx25_boot_names_its_device, gx25_boot_8m),
	KUNIT_CASE_PARAM(gx25_boot_from_the_device_tree, gx25_boot_families),
	KUNIT_CASE_PARAM(gx25_boot_off_overrides_the_device_tree, gx25_boot_8m),
	KUNIT_CASE_PARAM(gx25_boot_freezes, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_boot_comes_before_user_space, gx25_boot_widths),
	KUNIT_CASE_PARAM(gx25_boot_read_only_partitions, gx25_boot_8m),
	KUNIT_CASE_PARAM(gx25_boot_read_only_says_what_it_left_out, gx25_boot_8m),
	KUNIT_CASE_PARAM(gx25_boot_read_only_from_the_device_tree, gx25_boot_8m),
	KUNIT_CASE_PARAM(gx25_boot_is_stored_if_50h_is_ignored, gx25_boot_widths),
	KUNIT_CASE_PARAM(gx25_boot_comes_back, gx25_boot_widths),
	KUNIT_CASE_PARAM(gx25_boot_refuses_a_write_after_a_dip, gx25_boot_widths),
	KUNIT_CASE_PARAM(gx25_boot_wins_over_swp_disable, gx25_boot_widths),
	KUNIT_CASE_PARAM(gx25_boot_opens_for_an_update, gx25_boot_widths),
	KUNIT_CASE_PARAM(gx25_boot_keeps_the_one_range_while_open, gx25_boot_families),
	KUNIT_CASE_PARAM(gx25_boot_names_the_nearest_ranges, gx25_boot_families),
	KUNIT_CASE_PARAM(gx25_boot_bad_parameter, gx25_boot_8m),
	KUNIT_CASE_PARAM(gx25_boot_bad_property, gx25_boot_8m),
	KUNIT_CASE_PARAM(gx25_boot_freezes_with_wp_low, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_boot_comes_back_when_also_stored, gx25_boot_families),
	KUNIT_CASE_PARAM(gx25_boot_prevented_by_wp, gx25_boot_families),
	KUNIT_CASE_PARAM(gx25_boot_prevented_by_srp1, gx25t_freezable_families),
	KUNIT_CASE_PARAM(gx25_boot_freeze_that_fails_leaves_the_lock, gx25_boot_8m),
	KUNIT_CASE(gx25_boot_parameter_is_read_only),
	KUNIT_CASE_PARAM(gx25_boot_nothing_declared, gx25t_families),
	KUNIT_CASE(gx25_boot_warns_of_the_first_lock_with_cmp),
	KUNIT_CASE_PARAM(gx25_boot_warns_of_a_chip_locked_by_cmp_alone, gx25_boot_8m),
	{}
};

static int gx25_boot_init(struct kunit *test)
{
	gx25_boot_saved_param = gx25_boot_lock;
	gx25_boot_lock = NULL;

	return gx25t_init(test);
}

static void gx25_boot_exit(struct kunit *test)
{
	gx25t_exit(test);
	gx25_boot_lock = gx25_boot_saved_param;
}

static struct kunit_suite gx25_boot_lock_suite = {
	.name = "gx25_boot_lock",
	.init = gx25_boot_init,
	.exit = gx25_boot_exit,
	.test_cases = gx25_boot_lock_cases,
};

kunit_test_suite(gx25_boot_lock_suite);
