// SPDX-License-Identifier: GPL-2.0
/* A chip that gx25 cannot drive works as on stock, and a probe does no harm. */

#include "../params.h"
#include "fixture.h"

/* Gives the next chip, a @model, the ID and the SFDP of @original. */
static struct gx25t *gx25_decline_clone(struct kunit *test, const char *model,
					const char *original)
{
	const u8 *id = spi_nor_emu_find_part(original)->id;
	struct gx25t *t;

	gx25t_config(test)->part = original;
	t = gx25t_chip(test);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(t->emu, SPI_NOR_EMU_SFDP, 0, t->ref, SZ_256), 0);

	t->config.part = model;
	gx25t_chip(test);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_set_sfdp(t->emu, t->ref, SZ_256), 0);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(t->emu, SPI_NOR_EMU_ID, 0, id, 3), 0);
	t->tolerated = GX25T_V(UNKNOWN);

	return t;
}

static void gx25_decline_without_sr2(struct kunit *test)
{
	struct gx25t *t;

	gx25t_needs_generic_flash(test);
	gx25_erase_64k = true;
	t = gx25_decline_clone(test, "gd25ld80e", "gd25lq80c");
	gx25t_bind(t);

	gx25t_assert_declined(t, gx25t_read_log(t), "no status register 2");
	KUNIT_EXPECT_EQ(test, t->mtd->erasesize, SZ_64K);
	gx25t_exercise(t, t->size - 1);
	KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), 0);

	/* Here the bus does not float high, so 35h seems to show a suspend. */
	gx25t_unbind(t);
	gx25t_inject(t, .float_fixed = true, .float_value = 0x35);
	gx25t_bind(t);
	gx25t_assert_declined(t, gx25t_read_log(t), "does not answer as");
	gx25t_exercise(t, 0);
}

/* A missing SR3 would read as WPS, and leave the chip without any locking. */
static void gx25_decline_without_sr3(struct kunit *test)
{
	struct gx25t *t = gx25_decline_clone(test, "gd25q128b", "gd25q128c");

	gx25t_bind(t);
	gx25t_assert_declined(t, gx25t_read_log(t), "no status register 3");
	gx25t_exercise(t, t->size - 1);
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, t->size / 2, t->size / 2), 0);
}

static void gx25_decline_unknown_id(struct kunit *test)
{
	static const u8 ids[][SPI_NOR_EMU_ID_LEN] = {
		{ 0xc8, 0x65, 0x17 }, { 0xc4, 0x50, 0x17 },
	};
	unsigned int i;

	gx25_erase_64k = true;
	for (i = 0; i < ARRAY_SIZE(ids); i++) {
		struct gx25t *t = gx25_decline_clone(test, "w25q64", "gd25q64e");

		KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(t->emu, SPI_NOR_EMU_ID, 0, ids[i], 3), 0);
		if (gx25t_try_bind(t) && IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_4K_SECTORS))
			KUNIT_EXPECT_EQ(test, t->mtd->erasesize, SZ_4K);
		gx25t_assert_declined(t, gx25t_read_log(t), "not a known part");
	}
}

/* The controller samples one clock late, so each bit of the SFDP is out of place. */
static void gx25_decline_misread_sfdp(struct kunit *test)
{
	struct gx25t *t = gx25_decline_clone(test, "gd25q128e", "gd25q128e");
	unsigned int i;

	for (i = 0; i < SZ_256 - 1; i++)
		t->buf[i] = t->ref[i] << 1 | t->ref[i + 1] >> 7;
	KUNIT_ASSERT_EQ(test, spi_nor_emu_set_sfdp(t->emu, t->buf, i), 0);
	gx25_erase_64k = true;
	gx25t_bind(t);

	gx25t_assert_declined(t, gx25t_read_log(t), "SFDP is missing or misread");
	KUNIT_ASSERT_EQ(test, t->mtd->erasesize, SZ_64K);
	gx25t_fill(t, GX25T_ARRAY, SZ_128K - SZ_4K, SZ_8K);
	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, SZ_64K, SZ_64K), 0);
	KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, SZ_128K - SZ_4K, SZ_4K));
	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, SZ_128K, SZ_4K));
}

/* Macronix and ISSI chips take 35h for "enter QPI", and would be lost until power-off. */
static void gx25_decline_silent_chip_gets_no_35h(struct kunit *test)
{
	unsigned int low;

	gx25t_config(test)->part = "mx25u6435f";
	for (low = 0; low <= 1; low++) {
		struct gx25t *t = gx25t_chip(test);

		gx25t_inject(t, .vanished = true, .float_low = low);
		KUNIT_EXPECT_FALSE(test, gx25t_try_bind(t));
		KUNIT_EXPECT_GT(test, t->stats->opcodes[0x05], 0);
		KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x35], 0);
	}
}

/* From the first read of the unique ID on, the controller fails every command. */
static int gx25_decline_fail_from_uid(struct spi_nor_emu *emu,
				      const struct spi_nor_emu_command *command, void *context)
{
	return spi_nor_emu_stats(emu)->opcodes[0x4b] ? -EIO : 0;
}

static void gx25_decline_not_for_a_bus_error_in_otp(struct kunit *test)
{
	struct otp_info *info;
	struct gx25t *t;
	size_t len;

	gx25t_config(test)->part = "gd25q64e";
	t = gx25t_chip(test);
	spi_nor_emu_set_hook(t->emu, gx25_decline_fail_from_uid, NULL);
	gx25t_bind(t);
	KUNIT_EXPECT_TRUE(test, gx25t_is_ours(t));

	info = (struct otp_info *)t->buf;
	KUNIT_EXPECT_EQ(test, mtd_get_user_prot_info(t->mtd, SZ_256, &len, info), -EIO);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);
	KUNIT_EXPECT_EQ(test, mtd_get_user_prot_info(t->mtd, SZ_256, &len, info), 0);
	gx25t_exercise(t, 0);
}

static const struct gx25t_row gx25_decline_ready_pin_rows[] = {
	{ .part = "gd25lq40c", .widths = 1, .also_with = SPI_NOR_EMU_READY_PIN_ONLY },
};

static GX25T_PARAMS(gx25_decline_ready_pin);

/* After 70h, SO shows ready or busy. That is turned off only if it hides the ID. */
static void gx25_decline_not_for_the_ready_pin(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	struct spi_nor_emu_state state = gx25t_state(t);

	state.ready_pin = true;
	gx25t_set_state(t, &state);
	spi_nor_emu_set_busy_percent(t->emu, 5);
	gx25t_bind(t);

	KUNIT_EXPECT_TRUE(test, gx25t_is_ours(t));
	KUNIT_EXPECT_EQ(test, gx25t_state(t).ready_pin, !t->config.variants);
	gx25t_exercise(t, 0);
}

/* It sends 31h, 11h and C5h without their data, and reports success. */
static void gx25_decline_not_for_sg2044(struct kunit *test)
{
	struct spi_nor_emu_range half = {};
	struct gx25t *t;

	gx25t_config(test)->controller = "sg2044";
	t = gx25t_chip(test);
	t->tolerated = GX25T_V(LENGTH) | GX25T_V(PHASE);
	gx25t_bind(t);
	KUNIT_ASSERT_TRUE(test, gx25t_is_ours(t));
	gx25t_exercise(t, t->size - 1);
	gx25t_exercise(t, 0);

	/* Stock has no locking for GD25B512MF, whose every stored lock takes 11h. */
	if (!t->part->family->sr3_cmp) {
		half = gx25t_range(0, t->size / 2);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, half.len), 0);
		gx25t_assert_protected(t, 0, half.len);
	}

	/* A lock that needs 31h cannot be had, and must not pass for done. */
	if (mtd_lock(t->mtd, 0, gx25t_large_lock(t)))
		KUNIT_EXPECT_TRUE(test, gx25t_contains(spi_nor_emu_protected_range(t->emu), half));
	else
		gx25t_assert_protected(t, 0, gx25t_large_lock(t));

	gx25t_fill(t, GX25T_ARRAY, t->size - SZ_1K, SZ_1K);
	KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, t->size - SZ_1K, SZ_1K));
	gx25t_shutdown(t);
	KUNIT_EXPECT_TRUE(test, gx25t_boot_rom_reads(t, 0x03));
}

static struct kunit_case gx25_decline_cases[] = {
	KUNIT_CASE(gx25_decline_without_sr2),
	KUNIT_CASE(gx25_decline_without_sr3),
	KUNIT_CASE(gx25_decline_unknown_id),
	KUNIT_CASE(gx25_decline_misread_sfdp),
	KUNIT_CASE(gx25_decline_silent_chip_gets_no_35h),
	KUNIT_CASE(gx25_decline_not_for_a_bus_error_in_otp),
	KUNIT_CASE_PARAM(gx25_decline_not_for_the_ready_pin, gx25_decline_ready_pin),
	KUNIT_CASE_PARAM(gx25_decline_not_for_sg2044, gx25t_families),
	{}
};

GX25T_SUITE(decline, gx25_decline_cases);
