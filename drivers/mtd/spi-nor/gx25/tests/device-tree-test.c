// SPDX-License-Identifier: GPL-2.0
/*
 * Flash nodes with children. With no "otp" child, MTD hands the flash's own node
 * to the OTP's nvmem device, which then takes those children for its cells.
 */

#include <linux/nvmem-consumer.h>
#include <linux/nvmem-provider.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "fixture.h"

#define GX25_TREE_MAC_LEN	6

static void gx25_tree_add_sizes(struct kunit *test, struct device_node *node,
				u32 address_cells)
{
	const u32 size_cells = 1;

	gx25t_add_cells(test, node, "#address-cells", &address_cells, 1);
	gx25t_add_cells(test, node, "#size-cells", &size_cells, 1);
}

/**
 * struct gx25_tree_partition - an old-style partition, straight under the flash
 * @node: the name of its node
 * @label: that of its MTD device
 * @start: its first byte
 * @len: its length
 */
struct gx25_tree_partition {
	const char *node;
	const char *label;
	u32 start;
	u32 len;
};

static void gx25_tree_assert_partition(struct gx25t *t,
				       const struct gx25_tree_partition *partition)
{
	struct mtd_info *mtd = get_mtd_device_nm(partition->label);
	struct kunit *test = t->test;
	size_t done;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
	KUNIT_EXPECT_EQ(test, mtd->size, partition->len);

	gx25t_pattern(t->ref, partition->start, 16);
	KUNIT_EXPECT_EQ(test, mtd_read(mtd, 0, 16, &done, t->buf), 0);
	KUNIT_EXPECT_EQ(test, memcmp(t->buf, t->ref, 16), 0);

	if (gx25t_has_readable_otp(test)) {
		gx25t_pattern(t->ref, 0, 16);
		KUNIT_EXPECT_EQ(test, mtd_read_user_prot_reg(mtd, 0, 16, &done, t->buf), 0);
		KUNIT_EXPECT_EQ(test, memcmp(t->buf, t->ref, 16), 0);
	}
	put_mtd_device(mtd);
}

static void gx25_tree_try_partitions(struct kunit *test, u32 address_cells,
				     const struct gx25_tree_partition *partitions,
				     size_t count)
{
	struct device_node *flash, *node;
	struct gx25t *t;
	size_t i;

	if (!IS_ENABLED(CONFIG_MTD_OF_PARTS))
		kunit_skip(test, "needs CONFIG_MTD_OF_PARTS");

	flash = gx25t_describe(test, NULL);
	gx25_tree_add_sizes(test, flash, address_cells);
	for (i = 0; i < count; i++) {
		const u32 reg[] = { 0, partitions[i].start, partitions[i].len };

		node = gx25t_add_node(test, flash, partitions[i].node);
		gx25t_add_string(test, node, "label", partitions[i].label);
		gx25t_add_cells(test, node, "reg", reg + 2 - address_cells,
				address_cells + 1);
	}

	t = gx25t_chip(test);
	gx25t_fill(t, GX25T_OTP, 0, 16);
	for (i = 0; i < count; i++)
		gx25t_fill(t, GX25T_ARRAY, partitions[i].start, 16);

	/* A flash with partitions has no MTD device of its own to bind to. */
	KUNIT_ASSERT_EQ(test, spi_nor_emu_attach(t->emu), 0);
	KUNIT_ASSERT_NOT_NULL(test, spi_nor_emu_spi(t->emu)->dev.driver);
	for (i = 0; i < count; i++)
		gx25_tree_assert_partition(t, &partitions[i]);
}

static void gx25_tree_two_partitions_at_one_offset(struct kunit *test)
{
	static const struct gx25_tree_partition partitions[] = {
		{ .node = "partition@0", .label = "gx25-test-boot", .len = SZ_64K },
		{ .node = "partition@00", .label = "gx25-test-all", .len = SZ_256K },
	};

	gx25_tree_try_partitions(test, 1, partitions, ARRAY_SIZE(partitions));
}

static void gx25_tree_two_address_cells(struct kunit *test)
{
	static const struct gx25_tree_partition partitions[] = {
		{ .node = "partition@0", .label = "gx25-test-boot", .len = SZ_64K },
		{ .node = "partition@10000", .label = "gx25-test-data",
		  .start = SZ_64K, .len = SZ_128K },
	};

	gx25_tree_try_partitions(test, 2, partitions, ARRAY_SIZE(partitions));
}

static void gx25_tree_add_mac_address(struct kunit *test, struct device_node *parent)
{
	const u32 reg[] = { 0, GX25_TREE_MAC_LEN };
	struct device_node *layout = gx25t_add_node(test, parent, "nvmem-layout");

	gx25t_add_string(test, layout, "compatible", "fixed-layout");
	gx25_tree_add_sizes(test, layout, 1);
	gx25t_add_cells(test, gx25t_add_node(test, layout, "mac-address@0"), "reg",
			reg, ARRAY_SIZE(reg));
}

/* Finds the provider of a cell by its node, as nvmem does for a consumer. */
static void gx25_tree_assert_provider(struct gx25t *t, struct device_node *node,
				      enum spi_nor_emu_memory memory)
{
	struct nvmem_device *nvmem;
	int ret;

	gx25t_blank(t, GX25T_ARRAY, 0, GX25_TREE_MAC_LEN);
	gx25t_blank(t, GX25T_OTP, 0, GX25_TREE_MAC_LEN);
	gx25t_fill(t, memory, 0, GX25_TREE_MAC_LEN);

	nvmem = nvmem_device_find(node, device_match_of_node);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(t->test, nvmem);
	ret = nvmem_device_read(nvmem, 0, GX25_TREE_MAC_LEN, t->buf);
	nvmem_device_put(nvmem);

	KUNIT_ASSERT_EQ(t->test, ret, GX25_TREE_MAC_LEN);
	KUNIT_EXPECT_EQ(t->test, memcmp(t->buf, t->ref, GX25_TREE_MAC_LEN), 0);
}

/* Up to 6.6, which lacks this macro, MTD offers an array's cells only when asked. */
static void gx25_tree_ask_for_cells(struct kunit *test, struct device_node *flash)
{
#ifndef nvmem_layout_driver_register
	struct property *list = of_find_property(flash, "compatible", NULL);
	static const char cells[] = "nvmem-cells";
	char *longer;

	if (!list) {
		gx25t_add_string(test, flash, "compatible", cells);
		return;
	}

	longer = kunit_kmalloc(test, list->length + sizeof(cells), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, longer);
	memcpy(longer, list->value, list->length);
	memcpy(longer + list->length, cells, sizeof(cells));
	list->value = longer;
	list->length += sizeof(cells);
#endif
}

static struct device_node *gx25_tree_flash_with_a_cell(struct kunit *test)
{
	struct device_node *flash;

	if (!IS_ENABLED(CONFIG_NVMEM))
		kunit_skip(test, "needs CONFIG_NVMEM");

	flash = gx25t_describe(test, NULL);
	gx25_tree_ask_for_cells(test, flash);
	gx25_tree_add_mac_address(test, flash);

	return flash;
}

static void gx25_tree_cell_is_in_the_array(struct kunit *test)
{
	struct device_node *flash = gx25_tree_flash_with_a_cell(test);

	gx25_tree_assert_provider(gx25t_bound_chip(test), flash, GX25T_ARRAY);
}

/* The unique ID still has no node, and must not borrow that of the flash. */
static void gx25_tree_cells_in_both_memories(struct kunit *test)
{
	struct device_node *flash = gx25_tree_flash_with_a_cell(test);
	struct device_node *otp = gx25t_add_node(test, flash, "otp");
	struct gx25t *t;

	gx25t_needs_otp(test);
	gx25t_add_string(test, otp, "compatible", "user-otp");
	gx25_tree_add_mac_address(test, otp);
	t = gx25t_bound_chip(test);

	gx25_tree_assert_provider(t, flash, GX25T_ARRAY);
	gx25_tree_assert_provider(t, otp, GX25T_OTP);
}

/* A property of some router kernels, whose own read loop we replace. */
static void gx25_tree_no_continuous_read(struct kunit *test)
{
	struct gx25t *t;
	size_t done;

	gx25t_needs_managed_io(test);
	gx25t_config(test)->part = "gd25q64e";
	gx25t_config(test)->tx_width = 4;
	gx25t_config(test)->rx_width = 4;
	gx25t_describe(test, "no-continuous-read");
	t = gx25t_bound_chip(test);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_1K);
	gx25t_pattern(t->ref, 0, SZ_1K);

	gx25t_reset_counts(t);
	KUNIT_ASSERT_EQ(test, mtd_read(t->mtd, 0, SZ_1K, &done, t->buf), 0);
	KUNIT_EXPECT_EQ(test, memcmp(t->buf, t->ref, SZ_1K), 0);
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0xeb], SZ_1K / 16);
}

static struct kunit_case gx25_device_tree_cases[] = {
	KUNIT_CASE_PARAM(gx25_tree_two_partitions_at_one_offset, gx25t_families),
	KUNIT_CASE_PARAM(gx25_tree_two_address_cells, gx25t_families),
	KUNIT_CASE_PARAM(gx25_tree_cell_is_in_the_array, gx25t_families),
	KUNIT_CASE_PARAM(gx25_tree_cells_in_both_memories, gx25t_families),
	KUNIT_CASE(gx25_tree_no_continuous_read),
	{}
};

GX25T_SUITE(device_tree, gx25_device_tree_cases);
