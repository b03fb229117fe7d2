// SPDX-License-Identifier: GPL-2.0
/* Security registers as user OTP, the unique ID as factory OTP, and both in nvmem. */

#include <linux/nvmem-consumer.h>
#include <linux/spi/spi.h>

#include "fixture.h"

static struct gx25t *gx25_otp_bound_chip(struct kunit *test)
{
	gx25t_needs_otp(test);

	return gx25t_bound_chip(test);
}

static u32 gx25_otp_size(struct gx25t *t)
{
	return spi_nor_emu_size(t->emu, GX25T_OTP);
}

/* Checks the layout too. */
static u32 gx25_otp_locked_regions(struct gx25t *t)
{
	u32 size = gx25t_otp_region_size(t), locked = 0;
	struct otp_info info[4];
	unsigned int i;
	size_t len;

	KUNIT_ASSERT_EQ(t->test, mtd_get_user_prot_info(t->mtd, sizeof(info), &len, info), 0);
	KUNIT_ASSERT_EQ(t->test, len, gx25t_otp_regions(t) * sizeof(*info));
	for (i = 0; i < gx25t_otp_regions(t); i++) {
		KUNIT_ASSERT_EQ(t->test, info[i].start, i * size);
		KUNIT_ASSERT_EQ(t->test, info[i].length, size);
		locked |= info[i].locked ? BIT(i) : 0;
	}

	return locked;
}

/* Asks for @len bytes, and has to get the @want bytes that the chip holds there. */
static void gx25_otp_assert_reads(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr,
				  u32 len, u32 want)
{
	typeof(mtd_read_user_prot_reg) *read =
		memory == GX25T_OTP ? mtd_read_user_prot_reg : mtd_read_fact_prot_reg;
	size_t done;

	KUNIT_ASSERT_EQ(t->test, read(t->mtd, addr, len, &done, t->buf), 0);
	KUNIT_ASSERT_EQ(t->test, done, want);
	if (!want)
		return;

	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, memory, addr, t->ref, want), 0);
	KUNIT_ASSERT_EQ(t->test, memcmp(t->buf, t->ref, want), 0);
}

static void gx25_otp_round_trip(struct gx25t *t)
{
	u32 size = gx25_otp_size(t), uid_len = t->part->family->uid_len;
	struct kunit *test = t->test;

	KUNIT_ASSERT_EQ(test, gx25t_otp_write(t->mtd, 3, size - 5), 0);
	KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, 0, 3));
	KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_OTP, 3, size - 5));
	KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, size - 2, 2));
	gx25_otp_assert_reads(t, GX25T_OTP, 1, size - 1, size - 1);
	if (gx25t_has_uid(test))
		gx25_otp_assert_reads(t, SPI_NOR_EMU_UID, 0, uid_len, uid_len);

	KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(t->mtd, 0, size), 0);
	KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, 0, size));
	KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, 0, SZ_16K));
	KUNIT_ASSERT_EQ(test, gx25_otp_locked_regions(t), 0);
}

static bool gx25_otp_is_unattested(const struct spi_nor_emu_part *part)
{
	return gx25t_every_part(part) && part->otp_evidence != SPI_NOR_EMU_OTP_ATTESTED;
}

static const struct gx25t_row gx25_otp_unattested_rows[] = {
	{ .parts = gx25_otp_is_unattested, .widths = 1 },
};

static GX25T_PARAMS(gx25_otp_unattested);

/* These are the parts that the other cases skip. A wrong bit could lock them for ever. */
static void gx25_otp_is_not_changed_on_a_guess(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 size = gx25_otp_size(t);
	size_t done;

	gx25t_reset_counts(t);
	KUNIT_EXPECT_LT(test, gx25t_otp_write(t->mtd, 0, 1), 0);
	KUNIT_EXPECT_LT(test, mtd_erase_user_prot_reg(t->mtd, 0, size), 0);
	KUNIT_EXPECT_LT(test, mtd_lock_user_prot_reg(t->mtd, 0, size), 0);
	/* Only the clearing of A24 may take a write enable. */
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x06], t->stats->opcodes[0xc5]);

	gx25t_fill(t, GX25T_OTP, 0, size);
	if (gx25t_has_readable_otp(test))
		gx25_otp_assert_reads(t, GX25T_OTP, 0, GX25T_PAGE, GX25T_PAGE);
	else
		KUNIT_EXPECT_EQ(test, mtd_read_user_prot_reg(t->mtd, 0, 1, &done, t->buf),
				-EOPNOTSUPP);
}

static void gx25_otp_across_pages_and_registers(struct kunit *test)
{
	gx25t_config(test)->busy_percent = 10;
	gx25_otp_round_trip(gx25_otp_bound_chip(test));
}

static void gx25_otp_small_transfers(struct kunit *test)
{
	gx25t_config(test)->max_transfer = 24;
	gx25_otp_round_trip(gx25_otp_bound_chip(test));
}

static void gx25_otp_in_every_address_mode(struct kunit *test)
{
	unsigned int mode;

	for (mode = 0; mode < 8; mode++) {
		struct gx25t *t = gx25t_chip(test);

		gx25t_note(t, "A24, ADS and ADP are %u", mode);
		gx25t_set_address_mode(t, mode & 1, mode & 2, mode & 4);
		gx25t_bind(t);
		gx25t_exercise(t, t->size - 1);
		gx25_otp_round_trip(t);
	}
}

static void gx25_otp_ignores_block_protection(struct kunit *test)
{
	struct gx25t *t = gx25_otp_bound_chip(test);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	gx25_otp_round_trip(t);
}

static void gx25_otp_erases_only_what_is_named(struct kunit *test)
{
	struct gx25t *t = gx25_otp_bound_chip(test);
	u32 size = gx25_otp_size(t), region = gx25t_otp_region_size(t), addr;

	for (addr = 0; addr < size; addr += region) {
		gx25t_fill(t, GX25T_OTP, 0, size);
		KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(t->mtd, addr, region), 0);

		KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_OTP, 0, addr));
		KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, addr, region));
		KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_OTP, addr + region,
							size - addr - region));
	}
}

static void gx25_otp_locks_only_what_is_named(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	u32 region = gx25t_otp_region_size(t);
	unsigned int i;

	gx25t_needs_otp(test);
	for (i = 0; i < gx25t_otp_regions(t); i++) {
		t = gx25t_chip(test);
		gx25t_protect(t, 0, t->size / 2);
		gx25t_bind(t);

		KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, i * region, region), 0);
		KUNIT_EXPECT_EQ(test, !!(gx25t_state(t).sr[1] & GX25T_SR2_QE),
				t->config.rx_width == 4);
		gx25t_reboot(t);
		KUNIT_EXPECT_EQ(test, gx25t_one_time_bits(t), gx25t_otp_lock_bit(t, i));
		KUNIT_EXPECT_EQ(test, gx25_otp_locked_regions(t), BIT(i));
		gx25t_assert_protected(t, 0, t->size / 2);

		KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(t->mtd, i * region, region), 0);
		KUNIT_EXPECT_EQ(test, gx25t_one_time_bits(t), gx25t_otp_lock_bit(t, i));
	}
}

static void gx25_otp_volatile_lock_bit_is_not_enough(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	struct spi_nor_emu_state state = gx25t_state(t);

	gx25t_needs_otp(test);
	state.sr[1] |= gx25t_otp_lock_bit(t, 0);
	gx25t_set_state(t, &state);
	gx25t_bind(t);
	KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t)), 0);

	gx25t_reboot(t);
	KUNIT_EXPECT_EQ(test, gx25_otp_locked_regions(t), BIT(0));
}

/* The chip would store "@@@@". The clash is in the last page, so nothing may come first. */
static void gx25_otp_is_not_overwritten(struct kunit *test)
{
	static const u8 more[] = { 0xff, 'A', '@', 0xff, 'B' };
	const u32 len = SZ_512 + 4, addr = SZ_512;
	struct gx25t *t = gx25_otp_bound_chip(test);
	size_t done;

	memset(t->buf, 'A', 4);
	KUNIT_ASSERT_EQ(test, mtd_write_user_prot_reg(t->mtd, addr, 4, &done, t->buf), 0);

	gx25t_reset_counts(t);
	memset(t->buf, 'B', len);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(t->mtd, 0, len, &done, t->buf), -EINVAL);
	KUNIT_EXPECT_EQ(test, done, 0);
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x42], 0);

	/* FFh leaves a byte as it is, and writing the same again or clearing bits is exact. */
	memcpy(t->buf, more, sizeof(more));
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(t->mtd, addr, 5, &done, t->buf), 0);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(t->emu, GX25T_OTP, addr, t->buf, 5), 0);
	KUNIT_EXPECT_EQ(test, memcmp(t->buf, "AA@AB", 5), 0);
}

static void gx25_otp_locked_region_is_read_only(struct kunit *test)
{
	struct gx25t *t = gx25_otp_bound_chip(test);
	u32 size = gx25_otp_size(t), region = gx25t_otp_region_size(t), last = size - region;

	gx25t_fill(t, GX25T_OTP, 0, 16);
	KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, last, region), 0);

	KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, size - 1, 1), -EROFS);
	KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, 16, size - 16), -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_erase_user_prot_reg(t->mtd, 0, size), -EROFS);
	gx25t_assert_says(t, gx25t_read_log(t), "is locked");
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_OTP, 0, 16));
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, 16, size - 16));
	gx25_otp_assert_reads(t, GX25T_OTP, 0, size, size);

	if (last)
		KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, last - 1, 1), 0);
}

static void gx25_otp_takes_whole_regions(struct kunit *test)
{
	struct gx25t *t = gx25_otp_bound_chip(test);
	u32 size = gx25_otp_size(t), region = gx25t_otp_region_size(t);
	const struct { loff_t addr; size_t len; } bad[] = {
		{ .addr = 0, .len = 1 },
		{ .addr = 0, .len = region / 2 },
		{ .addr = region / 2, .len = region / 2 },
		{ .addr = 1, .len = region },
		{ .addr = 0, .len = size + region },
		{ .addr = size, .len = region },
		{ .addr = -(loff_t)region, .len = region },
		{ .addr = region, .len = -(size_t)region },
		{ .addr = 1LL << 32, .len = region },
	};
	unsigned int i;

	gx25t_reset_counts(t);
	for (i = 0; i < ARRAY_SIZE(bad); i++) {
		gx25t_note(t, "request %u", i);
		KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(t->mtd, bad[i].addr, bad[i].len),
				-EINVAL);
		KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, bad[i].addr, bad[i].len),
				-EINVAL);
		KUNIT_ASSERT_EQ(test, t->stats->opcodes[0x06], 0);
	}
}

static void gx25_otp_stops_at_its_end(struct kunit *test)
{
	struct gx25t *t = gx25_otp_bound_chip(test);
	u32 size = gx25_otp_size(t);
	struct otp_info info;
	size_t len;

	KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, size - 4, 8), -EMSGSIZE);
	KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, size, 8), -ENOSPC);
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, 0, size - 4));
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_OTP, size - 4, 4));

	gx25_otp_assert_reads(t, GX25T_OTP, size - 4, 8, 4);
	gx25_otp_assert_reads(t, GX25T_OTP, size, 8, 0);
	KUNIT_EXPECT_EQ(test, mtd_get_user_prot_info(t->mtd, 1, &len, &info), -ENOSPC);
	if (gx25t_has_uid(test))
		KUNIT_EXPECT_EQ(test, mtd_get_fact_prot_info(t->mtd, 1, &len, &info), -ENOSPC);
}

static const struct gx25t_row gx25_otp_lb_readings_rows[] = {
	{ .part = "gt25q16b", .widths = 1,
	  .also_with = SPI_NOR_EMU_LB_PER_REGISTER },
};

static GX25T_PARAMS(gx25_otp_lb_readings);

static void gx25_otp_gt25q16b_lock_bit(struct kunit *test)
{
	struct gx25t *t = gx25_otp_bound_chip(test);

	KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, SZ_1K), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).nv_sr[1] & BIT(2));
	KUNIT_EXPECT_EQ(test, gx25_otp_locked_regions(t), 1);
	KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, SZ_1K - 1, 1), -EROFS);

	/* If bit 5 exists, it locks the last register, and a write there must not vanish. */
	t = gx25_otp_bound_chip(test);
	spi_nor_emu_set_status(t->emu, 0, BIT(5));
	KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, SZ_1K - 1, 1),
			t->config.variants ? -EROFS : 0);
}

static const struct gx25t_row gx25_otp_uid_readings_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = 1,
	  .also_with = SPI_NOR_EMU_UID_128 },
	{ .parts = gx25t_siblings, .widths = 1 },
};

static GX25T_PARAMS(gx25_otp_uid_readings);

static void gx25_otp_unique_id(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 size = gx25t_is_giantec(test) ? 8 : 16;
	struct otp_info info[2];
	size_t len;

	KUNIT_ASSERT_EQ(test, mtd_get_fact_prot_info(t->mtd, sizeof(info), &len, info),
			gx25t_has_uid(test) ? 0 : -EOPNOTSUPP);
	if (!gx25t_has_uid(test))
		return;

	KUNIT_EXPECT_EQ(test, len, sizeof(*info));
	KUNIT_EXPECT_EQ(test, info->start, 0);
	KUNIT_EXPECT_EQ(test, info->length, size);
	KUNIT_EXPECT_TRUE(test, info->locked);

	gx25_otp_assert_reads(t, SPI_NOR_EMU_UID, 0, 64, size);
	gx25_otp_assert_reads(t, SPI_NOR_EMU_UID, 2, 5, 5);
	gx25_otp_assert_reads(t, SPI_NOR_EMU_UID, size - 1, 5, 1);
	gx25_otp_assert_reads(t, SPI_NOR_EMU_UID, size, 5, 0);
}

/* @context counts the reads of the unique ID. */
static int gx25_otp_fail_later_uid_reads(struct spi_nor_emu *emu,
					 const struct spi_nor_emu_command *command, void *context)
{
	unsigned int *reads = context;

	if (command->done || command->opcode != 0x4b)
		return 0;

	return (*reads)++ ? -EIO : 0;
}

/* MTD reads it as it registers. Were that to fail, some kernels would free memory twice. */
static void gx25_otp_unique_id_cannot_fail_the_probe(struct kunit *test)
{
	unsigned int *reads = kunit_kzalloc(test, sizeof(*reads), GFP_KERNEL);
	struct gx25t *t;
	size_t done;

	KUNIT_ASSERT_NOT_NULL(test, reads);
	if (!gx25t_has_uid(test))
		kunit_skip(test, "the part has no unique ID");

	t = gx25t_chip(test);
	spi_nor_emu_set_hook(t->emu, gx25_otp_fail_later_uid_reads, reads);
	gx25t_bind(t);
	KUNIT_EXPECT_EQ(test, *reads, 1);

	/* A user's read still goes to the chip. */
	KUNIT_EXPECT_EQ(test, mtd_read_fact_prot_reg(t->mtd, 0, 8, &done, t->buf), -EIO);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);
	gx25_otp_assert_reads(t, SPI_NOR_EMU_UID, 0, 8, 8);
}

struct gx25_otp_nvmem_key {
	struct device *parent;
	const char *name;
};

static int gx25_otp_match_nvmem(struct device *dev, const void *data)
{
	const struct gx25_otp_nvmem_key *key = data;

	if (!strstr(dev_name(dev), key->name))
		return false;

	while (dev && dev != key->parent)
		dev = dev->parent;

	return !!dev;
}

static void gx25_otp_assert_nvmem(struct gx25t *t, const char *name,
				  enum spi_nor_emu_memory memory, u32 addr, u32 len)
{
	struct gx25_otp_nvmem_key key = { &spi_nor_emu_spi(t->emu)->dev, name };
	struct nvmem_device *nvmem = nvmem_device_find(&key, gx25_otp_match_nvmem);
	int ret;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(t->test, nvmem);
	ret = nvmem_device_read(nvmem, addr, len, t->buf);
	nvmem_device_put(nvmem);

	KUNIT_ASSERT_EQ(t->test, ret, len);
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, memory, addr, t->ref, len), 0);
	KUNIT_EXPECT_EQ(t->test, memcmp(t->buf, t->ref, len), 0);
}

static void gx25_otp_in_nvmem(struct kunit *test)
{
	struct gx25t *t;

	if (!IS_ENABLED(CONFIG_NVMEM))
		kunit_skip(test, "needs CONFIG_NVMEM");

	t = gx25_otp_bound_chip(test);
	gx25t_fill(t, GX25T_OTP, 0, gx25_otp_size(t));

	gx25_otp_assert_nvmem(t, "user-otp", GX25T_OTP, gx25_otp_size(t) - 6, 6);
	if (gx25t_has_uid(test))
		gx25_otp_assert_nvmem(t, "factory-otp", SPI_NOR_EMU_UID, 2, 6);
}

/* MTD would give both the flash's cells, so the driver has to provide these itself. */
static void gx25_otp_in_nvmem_beside_a_child_node(struct kunit *test)
{
	struct device_node *flash = gx25t_describe(test, NULL);

	gx25t_add_string(test, gx25t_add_node(test, flash, "nvmem-layout"), "compatible",
			 "fixed-layout");
	gx25_otp_in_nvmem(test);
}

/* One cell holds the value in @context, whatever is done to it. */
static int gx25_otp_stuck_byte(struct spi_nor_emu *emu, const struct spi_nor_emu_command *command,
			       void *context)
{
	return spi_nor_emu_poke(emu, GX25T_OTP, GX25T_PAGE + 1, context, 1);
}

static void gx25_otp_is_verified(struct kunit *test)
{
	struct gx25t *t = gx25_otp_bound_chip(test);
	u8 stuck = 0xff;

	spi_nor_emu_set_hook(t->emu, gx25_otp_stuck_byte, &stuck);
	KUNIT_EXPECT_EQ(test, gx25t_otp_write(t->mtd, 0, SZ_512), -EIO);
	stuck = 0xfe;
	KUNIT_EXPECT_EQ(test, mtd_erase_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t)), -EIO);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);
}

static struct kunit_case gx25_otp_cases[] = {
	KUNIT_CASE_PARAM(gx25_otp_across_pages_and_registers, gx25t_parts_and_widths),
	KUNIT_CASE_PARAM(gx25_otp_is_not_changed_on_a_guess, gx25_otp_unattested),
	KUNIT_CASE_PARAM(gx25_otp_small_transfers, gx25t_families),
	KUNIT_CASE_PARAM(gx25_otp_in_every_address_mode, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_otp_ignores_block_protection, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_otp_erases_only_what_is_named, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_otp_locks_only_what_is_named, gx25t_readings_and_widths),
	KUNIT_CASE_PARAM(gx25_otp_volatile_lock_bit_is_not_enough, gx25t_readings_and_widths),
	KUNIT_CASE_PARAM(gx25_otp_is_not_overwritten, gx25t_families),
	KUNIT_CASE_PARAM(gx25_otp_locked_region_is_read_only, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_otp_takes_whole_regions, gx25t_families),
	KUNIT_CASE_PARAM(gx25_otp_stops_at_its_end, gx25t_families),
	KUNIT_CASE_PARAM(gx25_otp_gt25q16b_lock_bit, gx25_otp_lb_readings),
	KUNIT_CASE_PARAM(gx25_otp_unique_id, gx25_otp_uid_readings),
	KUNIT_CASE_PARAM(gx25_otp_unique_id_cannot_fail_the_probe, gx25t_families),
	KUNIT_CASE_PARAM(gx25_otp_in_nvmem, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_otp_in_nvmem_beside_a_child_node, gx25t_families),
	KUNIT_CASE_PARAM(gx25_otp_is_verified, gx25t_readings),
	{}
};

GX25T_SUITE(otp, gx25_otp_cases);
