// SPDX-License-Identifier: GPL-2.0
/* The factory's settings, and the permanent lock. */

#include <linux/string.h>

#include "locks.h"

#define GX25T_SR3_DRV		GENMASK(6, 5)
#define GX25T_SR3_HOLD_RST	BIT(7)

static bool gx25t_has_datasheet(const struct spi_nor_emu_part *part)
{
	return gx25t_one_of_each_family(part) && part->family->from_datasheet;
}

static bool gx25t_has_no_datasheet(const struct spi_nor_emu_part *part)
{
	return part->supported && !part->family->from_datasheet;
}

static const struct gx25t_row gx25t_datasheets_rows[] = {
	{ .parts = gx25t_has_datasheet, .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25t_datasheets);

static const struct gx25t_row gx25t_gigadevices_rows[] = {
	{ .part = "gd25lq40c", .widths = 1 },
	{ .part = "gd25q64e", .widths = 1 },
	{ .part = "gd25q256d", .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25t_gigadevices);

static const struct gx25t_row gx25t_relatives_rows[] = {
	{ .parts = gx25t_has_no_datasheet, .widths = 1 },
};

static GX25T_PARAMS(gx25t_relatives);

static int gx25t_provision(struct gx25t *t, const char *line)
{
	return gx25t_write_debugfs(t, "gx25_provision", line);
}

static void gx25t_needs_provision(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_PROVISION))
		kunit_skip(test, "needs CONFIG_MTD_SPI_NOR_GX25_PROVISION");
}

/* The request fails with @err, says @why, and changes no bit. */
static void gx25t_assert_refused(struct gx25t *t, const char *line, int err, const char *why)
{
	struct spi_nor_emu_state was = gx25t_state(t);

	gx25t_note(t, "%s", line);
	gx25t_skip_log(t);
	KUNIT_ASSERT_EQ(t->test, gx25t_provision(t, line), err);
	gx25t_assert_says(t, gx25t_read_log(t), why);
	gx25t_assert_status_is(t, &was);
}

/* It stores @bits within @mask of one register, and nothing else that is in force. */
static void gx25t_assert_stores(struct gx25t *t, const char *line, unsigned int index,
				u8 mask, u8 bits, const char *decoded)
{
	struct spi_nor_emu_state expected = gx25t_state(t);

	expected.sr[index] = (expected.sr[index] & ~mask) | bits;
	expected.nv_sr[index] = (expected.nv_sr[index] & ~mask) | bits;

	gx25t_note(t, "%s", line);
	gx25t_reset_counts(t);
	KUNIT_ASSERT_EQ(t->test, gx25t_provision(t, line), 0);
	KUNIT_ASSERT_GE(t->test, t->stats->opcodes[0x99], 1);
	gx25t_assert_status_is(t, &expected);
	KUNIT_ASSERT_EQ(t->test, gx25t_state(t).addr4, expected.addr4);
	gx25t_assert_says(t, gx25t_read_debugfs(t), decoded);
	gx25t_exercise(t, t->size - 1);
}

/* The boot loader's lock is one that a careless store would keep, or a reset drop. */
static struct gx25t *gx25t_chip_with_volatile_lock(struct kunit *test)
{
	struct gx25t *t;

	gx25t_needs_provision(test);
	t = gx25t_chip(test);
	gx25t_protect_until_power_off(t, 0, gx25t_small_lock(t));
	gx25t_bind(t);

	return t;
}

static void gx25_provision_exists_only_with_its_option(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	bool exists = IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_PROVISION);

	gx25t_set_sr3(t, GX25T_SR3_HOLD_RST | SPI_NOR_EMU_SR3_ADP, true);
	gx25t_reboot(t);
	gx25t_assert_says(t, gx25t_read_debugfs(t), "ADP=1");
	gx25t_assert_says(t, gx25t_read_debugfs(t), "DRV=1 HOLD/RST=1");
	gx25t_assert_says(t, gx25t_read_debugfs(t), "drive_strength\t75%");
	KUNIT_EXPECT_EQ(test, gx25t_provision(t, "adp=0"), exists ? 0 : -ENOENT);
}

static void gx25_provision_drive_strength(struct kunit *test)
{
	/* By the value of DRV. GT25Q16B 8.3.1 prints its first row as 01. */
	static const struct {
		const char *prefix;
		unsigned int percent[4];
	} sheets[] = {
		{ "gt25q16b", { 100, 75, 50, 25 } },
		{ "gt25q", { 100, 50, 25, 10 } },
		{ "gd25q64e", { 100, 75, 50, 25 } },
		{ "gd25q256d", { 100, 75 } },
		{ "gd25lq" },
	};
	struct gx25t *t = gx25t_chip_with_volatile_lock(test);
	char line[32], decoded[32];
	unsigned int i = 0, drv;

	while (!strstarts(t->part->name, sheets[i].prefix))
		KUNIT_ASSERT_LT(test, ++i, ARRAY_SIZE(sheets));

	if (!sheets[i].percent[0]) {
		gx25t_assert_refused(t, "drive_strength=100", -EOPNOTSUPP, "lacks it");
		return;
	}

	for (drv = 0; drv < 4 && sheets[i].percent[drv]; drv++) {
		snprintf(line, sizeof(line), "drive_strength=%u\n", sheets[i].percent[drv]);
		snprintf(decoded, sizeof(decoded), "drive_strength\t%u%%", sheets[i].percent[drv]);
		gx25t_assert_stores(t, line, 2, GX25T_SR3_DRV, drv << 5, decoded);
	}

	gx25t_assert_refused(t, "drive_strength=0", -EINVAL, "percentages");
	gx25t_assert_refused(t, drv < 4 ? "drive_strength=50" : "drive_strength=33",
			     -EINVAL, "percentages");
}

static void gx25_provision_adp_and_hold_rst(struct kunit *test)
{
	struct gx25t *t = gx25t_chip_with_volatile_lock(test);
	const u8 adp = SPI_NOR_EMU_SR3_ADP, hold_rst = GX25T_SR3_HOLD_RST;

	if (strcmp(t->part->name, "gd25q256d")) {
		gx25t_assert_refused(t, "adp=1", -EOPNOTSUPP, "lacks it");
		gx25t_assert_refused(t, "hold_rst=0", -EOPNOTSUPP, "lacks it");
		return;
	}

	gx25t_assert_stores(t, "hold_rst=1", 2, hold_rst, hold_rst, "HOLD/RST=1");
	gx25t_assert_stores(t, "hold_rst=0", 2, hold_rst, 0, "HOLD/RST=0");
	gx25t_assert_stores(t, "adp=1", 2, adp, adp, "ADP=1");
	gx25t_shutdown(t);
	KUNIT_ASSERT_TRUE(test, gx25t_state(t).addr4);

	gx25t_reboot(t);
	gx25t_assert_stores(t, "adp=0", 2, adp, 0, "ADP=0");
}

static void gx25_provision_qe(struct kunit *test)
{
	struct gx25t *t = gx25t_chip_with_volatile_lock(test);

	gx25t_assert_stores(t, "qe=1", 1, GX25T_SR2_QE, GX25T_SR2_QE, "QE=1");
	if (t->config.rx_width == 4)
		gx25t_assert_refused(t, "qe=0", -EBUSY, "quad bus");
	else
		gx25t_assert_stores(t, "qe=0", 1, GX25T_SR2_QE, 0, "QE=0");
}

static void gx25_provision_refuses_bad_requests(struct kunit *test)
{
	struct gx25t *t = gx25t_chip_with_volatile_lock(test);

	gx25t_assert_refused(t, "srp1=1", -EINVAL, "the names are");
	gx25t_assert_refused(t, "\n", -EINVAL, "the names are");
	gx25t_assert_refused(t, "adp", -EINVAL, "0 or 1");
	gx25t_assert_refused(t, "adp=2", -EINVAL, "0 or 1");
	gx25t_assert_refused(t, "adp=1 qe=1", -EINVAL, "0 or 1");
	gx25t_assert_refused(t, "permanent_lock=1", -EINVAL, "unique ID");

	t->tolerated |= GX25T_V(STATUS_LOCKED);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "frozen", "1"), 0);
	gx25t_assert_refused(t, "adp=0", -EPERM, "held by SRP1");
}

static void gx25_provision_needs_a_datasheet(struct kunit *test)
{
	gx25t_needs_provision(test);
	gx25t_assert_refused(gx25t_bound_chip(test), "qe=1", -EOPNOTSUPP, "no datasheet");
}

static void gx25_provision_needs_a_reset(struct kunit *test)
{
	gx25t_needs_provision(test);
	gx25t_config(test)->lacks[0] = 0x99;
	gx25t_assert_refused(gx25t_bound_chip(test), "adp=1", -EOPNOTSUPP, "cannot reset");
}

/* As a chip would that takes every write as a volatile one. */
static void gx25_provision_reads_back_after_a_reset(struct kunit *test)
{
	struct spi_nor_emu_state state;
	struct gx25t *t;

	gx25t_needs_provision(test);
	t = gx25t_bound_chip(test);
	KUNIT_ASSERT_EQ(test, gx25t_provision(t, "hold_rst=1"), 0);

	state = gx25t_state(t);
	state.nv_sr[2] &= ~GX25T_SR3_HOLD_RST;
	gx25t_set_state(t, &state);
	gx25t_assert_refused(t, "hold_rst=1", -EIO, "a reset does not bring it back");
}

#define GX25T_LOCK_LINE_LEN	64

static char *gx25t_lock_line(struct gx25t *t, char *line)
{
	int len = t->part->family->uid_len;
	u8 uid[16];

	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, SPI_NOR_EMU_UID, 0, uid, len), 0);
	snprintf(line, GX25T_LOCK_LINE_LEN, "permanent_lock=%*phN", len, uid);

	return line;
}

static struct gx25t *gx25t_chip_with_stored_lock(struct kunit *test, u32 variants)
{
	struct gx25t *t;

	gx25t_needs_provision(test);
	gx25t_config(test)->variants = variants;
	t = gx25t_bound_chip(test);
	/* Only a refused write shows a hold. */
	t->tolerated |= GX25T_V(STATUS_LOCKED);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, gx25t_small_lock(t)), 0);

	return t;
}

static void gx25_provision_permanent_lock(struct kunit *test)
{
	struct gx25t *t = gx25t_chip_with_stored_lock(test, SPI_NOR_EMU_SRP_PERMANENT);
	struct spi_nor_emu_state expected = gx25t_state(t);
	char line[GX25T_LOCK_LINE_LEN];
	char *last;

	gx25t_lock_line(t, line);
	last = line + strlen(line) - 1;
	*last = *last == '0' ? '1' : '0';
	gx25t_assert_refused(t, line, -EINVAL, "unique ID");

	KUNIT_ASSERT_EQ(test, gx25t_provision(t, gx25t_lock_line(t, line)), 0);
	gx25t_check_violations(t, GX25T_V(PERMANENT_LOCK));
	gx25t_assert_shows(t, "frozen", "1");
	gx25t_exercise(t, t->size - 1);

	gx25t_reboot(t);
	expected.sr[1] |= gx25t_srp1(t);
	expected.nv_sr[1] |= gx25t_srp1(t);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), -EPERM);
	gx25t_assert_status_is(t, &expected);
	gx25t_assert_protected(t, 0, gx25t_small_lock(t));
	gx25t_assert_shows(t, "frozen", "1");
}

static void gx25_provision_permanent_lock_needs_a_stored_lock(struct kunit *test)
{
	struct gx25t *t = gx25t_chip_with_stored_lock(test, SPI_NOR_EMU_SRP_PERMANENT);
	char line[GX25T_LOCK_LINE_LEN];

	gx25t_lock_line(t, line);
	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "1"), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
	gx25t_assert_refused(t, line, -EINVAL, "is not stored");

	KUNIT_ASSERT_EQ(test, gx25t_set_attr(t, "volatile_lock", "0"), 0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	gx25t_assert_refused(t, line, -EINVAL, "nothing is locked");
}

/* With WP# low and no SRP0, as on a board with no-wp. It must not stop half way. */
static void gx25_provision_permanent_lock_with_wp_low(struct kunit *test)
{
	char line[GX25T_LOCK_LINE_LEN];
	struct gx25t *t;

	gx25t_needs_provision(test);
	gx25t_config(test)->variants = SPI_NOR_EMU_SRP_PERMANENT;
	t = gx25t_chip(test);
	t->tolerated |= GX25T_V(STATUS_LOCKED);
	gx25t_protect(t, 0, gx25t_small_lock(t));
	gx25t_hold_wp_low(t, true);
	gx25t_bind(t);
	gx25t_lock_line(t, line);

	/* These two take one status byte at a time. */
	if (strstarts(t->part->name, "gd25q") && t->config.rx_width != 4) {
		gx25t_assert_refused(t, line, -EINVAL, "SRP0");
		return;
	}

	KUNIT_ASSERT_EQ(test, gx25t_provision(t, line), 0);
	gx25t_check_violations(t, GX25T_V(PERMANENT_LOCK));
	KUNIT_ASSERT_TRUE(test, gx25t_state(t).srp_both_stored);
}

/* GigaDevice's standard order codes lack the feature. */
static void gx25_provision_permanent_lock_that_holds_nothing(struct kunit *test)
{
	static const u32 readings[] = {
		SPI_NOR_EMU_NO_LOCK_DOWN, SPI_NOR_EMU_NO_SRP1, SPI_NOR_EMU_RESET_ENDS_HOLD,
	};
	char line[GX25T_LOCK_LINE_LEN];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(readings); i++) {
		struct gx25t *t = gx25t_chip_with_stored_lock(test, readings[i]);

		gx25t_assert_refused(t, gx25t_lock_line(t, line), -EOPNOTSUPP, "does not hold");
		gx25t_check_violations(t, GX25T_V(PERMANENT_LOCK));
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	}
}

static struct kunit_case gx25_provision_cases[] = {
	KUNIT_CASE_PARAM(gx25_provision_exists_only_with_its_option, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_provision_drive_strength, gx25t_datasheets),
	KUNIT_CASE_PARAM(gx25_provision_adp_and_hold_rst, gx25t_datasheets),
	KUNIT_CASE_PARAM(gx25_provision_qe, gx25t_datasheets),
	KUNIT_CASE_PARAM(gx25_provision_refuses_bad_requests, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_provision_needs_a_datasheet, gx25t_relatives),
	KUNIT_CASE_PARAM(gx25_provision_needs_a_reset, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_provision_reads_back_after_a_reset, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_provision_permanent_lock, gx25t_datasheets),
	KUNIT_CASE_PARAM(gx25_provision_permanent_lock_needs_a_stored_lock, gx25t_datasheets),
	KUNIT_CASE_PARAM(gx25_provision_permanent_lock_with_wp_low, gx25t_datasheets),
	KUNIT_CASE_PARAM(gx25_provision_permanent_lock_that_holds_nothing, gx25t_gigadevices),
	{}
};

GX25T_SUITE(provision, gx25_provision_cases);
