// SPDX-License-Identifier: GPL-2.0
/* The parts with no datasheet get a feature only where there is evidence. */

#include <linux/ktime.h>
#include <linux/spi/spi.h>

#include "locks.h"
#include "request.h"

#define GX25T_SR1_SEC_BP6	0x58
#define GX25T_SR1_TB		BIT(5)

/* Where a basic table at 30h has these. */
#define GX25T_SFDP_QUAD_READS	0x38
#define GX25T_SFDP_TIMES	0x54
#define GX25T_SFDP_SUSPEND	0x5c
#define GX25T_SFDP_OPCODES	0x60

#define GX25T_CORE_TIMEOUT_MS	40000

static bool gx25_is_relative(const struct spi_nor_emu_part *part)
{
	return part->supported && !part->family->from_datasheet;
}

#define GX25_RELATIVES(name, ...)					\
	static const struct gx25t_row name##_rows[] = { __VA_ARGS__ };	\
	static GX25T_PARAMS(name)

GX25_RELATIVES(gx25_relatives, { .parts = gx25_is_relative, .widths = 4 });

static void gx25_relatives_look_as_on_stock(struct kunit *test)
{
	bool small = IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_4K_SECTORS);
	struct gx25t *t = gx25t_bound_chip(test);
	const char *name = gx25t_read_sysfs(t, "partname");
	char line[24];

	KUNIT_ASSERT_TRUE(test, gx25t_is_ours(t));
	KUNIT_EXPECT_EQ(test, t->mtd->size, t->size);
	KUNIT_EXPECT_EQ(test, t->mtd->erasesize, small ? SZ_4K : SZ_64K);
	KUNIT_EXPECT_STREQ(test, gx25t_read_sysfs(t, "manufacturer"),
			   gx25t_is_giantec(test) ? "giantec\n" : "gigadevice\n");

	if (t->part->stock_name) {
		snprintf(line, sizeof(line), "%s\n", t->part->stock_name);
		gx25t_assert_says(t, name, line);
	} else {
		KUNIT_EXPECT_NULL(test, name);
	}

	gx25t_exercise(t, t->size - 1);
}

/* The revisions that SFDP does not tell apart lock alike. */
static bool gx25_is_relative_or_twin(const struct spi_nor_emu_part *part)
{
	static const char *const twins[] = {
		"gd25b128e", "gd25le128e", "gd25lq80", "gd25lq16", "gd25lq32",
		"gd25lq64",
	};

	return gx25_is_relative(part) ||
	       match_string(twins, ARRAY_SIZE(twins), part->name) >= 0;
}

GX25_RELATIVES(gx25_twins, { .parts = gx25_is_relative_or_twin, .widths = 4 });

static void gx25_relatives_lock_every_range(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);
	struct spi_nor_emu_range range;
	unsigned int i;

	/* A first-generation part does not know the command for the unique ID. */
	if (!t->part->family->uid_len && !t->part->supported)
		t->tolerated = GX25T_V(UNKNOWN);
	gx25t_bind(t);

	for (i = 1; i < t->nr_ranges; i++) {
		range = t->ranges[i].range;
		gx25t_note(t, "range %#x+%#x", range.start, range.len);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, range.start, range.len), 0);
		gx25t_assert_protected(t, range.start, gx25t_end(range));
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
		gx25t_assert_protected(t, 0, 0);
	}
}

static void gx25_relatives_otp_needs_evidence(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 size = gx25t_otp_region_size(t);
	struct otp_info info[3];
	size_t done;
	int ret;

	gx25t_fill(t, GX25T_OTP, 0, size);
	ret = mtd_read_user_prot_reg(t->mtd, 0, size, &done, t->buf);
	if (t->part->otp_evidence == SPI_NOR_EMU_OTP_DOUBTFUL) {
		KUNIT_EXPECT_EQ(test, ret, -EOPNOTSUPP);
	} else {
		KUNIT_ASSERT_EQ(test, ret, 0);
		KUNIT_EXPECT_EQ(test, memcmp(t->buf, t->ref, size), 0);
		KUNIT_ASSERT_EQ(test, mtd_get_user_prot_info(t->mtd, sizeof(info),
							     &done, info), 0);
		KUNIT_EXPECT_EQ(test, done, gx25t_otp_regions(t) * sizeof(*info));
		KUNIT_EXPECT_EQ(test, info[0].length, size);
		KUNIT_EXPECT_FALSE(test, info[0].locked);
	}

	if (t->part->otp_evidence == SPI_NOR_EMU_OTP_ATTESTED) {
		KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(t->mtd, 0, size), 0);
		KUNIT_EXPECT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, 0, size));
		KUNIT_ASSERT_EQ(test, gx25t_otp_write(t->mtd, 0, size), 0);
		KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(t->mtd, 0, size), 0);
		KUNIT_EXPECT_EQ(test, gx25t_one_time_bits(t), gx25t_otp_lock_bit(t, 0));
	} else {
		gx25t_reset_counts(t);
		KUNIT_EXPECT_LT(test, mtd_erase_user_prot_reg(t->mtd, 0, size), 0);
		KUNIT_EXPECT_LT(test, gx25t_otp_write(t->mtd, 0, size), 0);
		KUNIT_EXPECT_LT(test, mtd_lock_user_prot_reg(t->mtd, 0, size), 0);
		/* Only the clearing of A24 may take a write enable. */
		KUNIT_EXPECT_EQ(test, t->stats->opcodes[0x06], t->stats->opcodes[0xc5]);
		KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), 0);
	}

	KUNIT_EXPECT_TRUE(test, gx25t_is_filled(t, GX25T_OTP, 0, size));
}

static void gx25_relatives_are_never_frozen(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_reset_counts(t);
	KUNIT_EXPECT_EQ(test, gx25t_set_attr(t, "frozen", "1"), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), 0);
}

GX25_RELATIVES(gx25_disputed,
	       { .part = "gd25q16c", .widths = 1, .also_with = SPI_NOR_EMU_SEC_BP6_32K },
	       { .part = "gd25q16e", .widths = 1, .also_with = SPI_NOR_EMU_SEC_BP6_32K },
	       { .part = "gd25vq16c", .widths = 1, .also_with = SPI_NOR_EMU_SEC_BP6_32K },
	       { .part = "gd25lq80c", .widths = 1, .also_with = SPI_NOR_EMU_SEC_BP6_32K },
	       { .part = "gd25lq80e", .widths = 1, .also_with = SPI_NOR_EMU_SEC_BP6_32K },
	       { .part = "gd25lq16c", .widths = 1, .also_with = SPI_NOR_EMU_SEC_BP6_32K },
	       { .part = "gd25lq16e", .widths = 1, .also_with = SPI_NOR_EMU_SEC_BP6_32K });

static bool gx25_is_disputed(u8 sr1)
{
	return (sr1 & GX25T_SR1_BP & ~GX25T_SR1_TB) == GX25T_SR1_SEC_BP6;
}

static int gx25_forbid_disputed(struct spi_nor_emu *emu,
				const struct spi_nor_emu_command *command,
				void *context)
{
	struct kunit *test = context;

	if (command->done && command->opcode == 0x01)
		KUNIT_EXPECT_FALSE(test, gx25_is_disputed(command->data[0]));

	return 0;
}

static void gx25_relatives_never_write_disputed(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	struct spi_nor_emu_range range;
	unsigned int i;

	spi_nor_emu_set_hook(t->emu, gx25_forbid_disputed, test);
	for (i = 1; i < t->nr_ranges; i++) {
		range = t->ranges[i].range;
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, range.start, range.len), 0);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, range.start, range.len), 0);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	}
}

static void gx25_relatives_read_disputed_as_larger(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	const struct {
		u8 sr1, sr2;
		u32 start, end;
	} *row, rows[] = {
		{ GX25T_SR1_SEC_BP6, 0, 0, t->size },
		{ GX25T_SR1_SEC_BP6 | GX25T_SR1_TB, 0, 0, t->size },
		{ GX25T_SR1_SEC_BP6, GX25T_SR2_CMP, 0, t->size - SZ_32K },
		{ GX25T_SR1_SEC_BP6 | GX25T_SR1_TB, GX25T_SR2_CMP, SZ_32K, t->size },
	};

	spi_nor_emu_set_hook(t->emu, gx25_forbid_disputed, test);
	for (row = rows; row < rows + ARRAY_SIZE(rows); row++) {
		u32 len = row->end - row->start;

		gx25t_note(t, "SR1 %02x, SR2 %02x", row->sr1, row->sr2);
		spi_nor_emu_set_status(t->emu, row->sr1, row->sr2);
		KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, row->start, len), 1);
		KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, 0, t->size), len == t->size);

		/* Success has to mean that the chip protects it, on either reading. */
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, SZ_64K, SZ_64K), 0);
		gx25t_assert_protected(t, row->start, row->end);
		KUNIT_ASSERT_FALSE(test, gx25_is_disputed(gx25t_state(t).nv_sr[0]));

		spi_nor_emu_set_status(t->emu, row->sr1, row->sr2);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
		gx25t_assert_protected(t, 0, 0);
	}
}

/* With BP2 these protect everything, or as without it. The larger range counts. */
static void gx25_relatives_gd25q20_bp2(struct kunit *test)
{
	struct gx25t *t;
	unsigned int cmp;

	gx25t_config(test)->part = "gd25q20c";
	t = gx25t_bound_chip(test);
	for (cmp = 0; cmp <= 1; cmp++) {
		spi_nor_emu_set_status(t->emu, BIT(4), cmp ? GX25T_SR2_CMP : 0);
		KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, 0, t->size), 1);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
		gx25t_assert_protected(t, 0, t->size);

		spi_nor_emu_set_status(t->emu, BIT(4), cmp ? GX25T_SR2_CMP : 0);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
		gx25t_assert_protected(t, 0, 0);
	}
}

GX25_RELATIVES(gx25_gd25q128c, { .part = "gd25q128c", .widths = 1 | 4 });

static struct gx25t *gx25_chip_with_wps(struct kunit *test, bool unlocked)
{
	struct gx25t *t = gx25t_chip(test);
	struct spi_nor_emu_state state;

	gx25t_protect(t, 0, t->size);
	gx25t_set_sr3(t, t->part->family->wps, true);
	state = gx25t_state(t);
	state.blocks_unlocked = unlocked;
	gx25t_set_state(t, &state);
	gx25t_bind(t);

	return t;
}

static void gx25_relatives_wps_refuses_locking(struct kunit *test)
{
	struct gx25t *t = gx25_chip_with_wps(test, true);

	gx25t_reset_counts(t);
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), -EOPNOTSUPP);
	gx25t_assert_says(t, gx25t_read_log(t), "WPS is set");
	KUNIT_EXPECT_EQ(test, mtd_unlock(t->mtd, 0, t->size / 2), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(t->mtd, 0, SZ_1M), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), 0);

	/* The BP bits say that all is locked, and do not count. */
	gx25t_exercise(t, 0);
}

static void gx25_relatives_wps_unlocks_whole_chip(struct kunit *test)
{
	struct gx25t *t = gx25_chip_with_wps(test, false);

	gx25t_reset_counts(t);
	KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).wel);
	KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), 0);
	gx25t_exercise(t, 0);
	gx25t_exercise(t, t->size - 1);
}

static void gx25_relatives_wps_unlock_is_checked(struct kunit *test)
{
	struct gx25t *t = gx25_chip_with_wps(test, false);
	unsigned int n;

	t->tolerated = GX25T_HARMLESS | GX25T_V(NO_WEL);
	gx25t_inject(t, .no_wel = true);
	KUNIT_EXPECT_EQ(test, mtd_unlock(t->mtd, 0, t->size), -EIO);
	gx25t_assert_says(t, gx25t_read_log(t), "still locked");

	/* From some point on nothing answers, and every block reads as unlocked. */
	for (n = 1; n <= 20; n++) {
		gx25t_note(t, "the chip goes at command %u", n);
		spi_nor_emu_set_faults(t->emu, NULL);
		spi_nor_emu_power_cycle(t->emu);
		KUNIT_ASSERT_EQ(test, mtd_is_locked(t->mtd, 0, SZ_64K), -EOPNOTSUPP);

		gx25t_inject(t, .vanish_at_command = n, .float_low = true);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), -EIO);
	}
}

static void gx25_relatives_wps_loses_no_write(struct kunit *test)
{
	struct gx25t *t;

	gx25t_needs_managed_io(test);
	t = gx25_chip_with_wps(test, false);
	t->tolerated = GX25T_V(PROTECTED);
	gx25t_fill(t, GX25T_ARRAY, SZ_64K, GX25T_PAGE);

	KUNIT_EXPECT_EQ(test, gx25t_write(t->mtd, 0, GX25T_PAGE), -EIO);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, SZ_64K, SZ_64K), -EIO);
}

GX25_RELATIVES(gx25_gd25q127c, { .part = "gd25q127c", .widths = 4 });

static void gx25_relatives_low_power_is_not_wps(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	gx25t_set_sr3(t, BIT(2), true);
	gx25t_bind(t);

	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), 0);
	gx25t_assert_protected(t, 0, SZ_1M);
	KUNIT_EXPECT_TRUE(test, gx25t_state(t).nv_sr[2] & BIT(2));
}

static bool gx25_has_dc(const struct spi_nor_emu_part *part)
{
	return gx25_is_relative_or_twin(part) && part->family->dc;
}

GX25_RELATIVES(gx25_dc_parts, { .parts = gx25_has_dc, .widths = 2 | 4 },
	       { .part = "gd25le255e", .widths = 1 | 4,
		 .also_with = SPI_NOR_EMU_DC_EVERY_READ });

static void gx25_relatives_stored_dc(struct kunit *test)
{
	const struct spi_nor_emu_family *family;
	struct spi_nor_emu_state state;
	struct gx25t *t;
	u8 dc;

	gx25t_config(test)->speed_hz = 100000000;
	t = gx25t_chip(test);
	family = t->part->family;

	/* Each value but 0. */
	for (dc = family->dc; dc; dc = (dc - 1) & family->dc) {
		gx25t_note(t, "DC %#x", dc);
		state = gx25t_state(t);
		state.nv_sr[family->dc_register] &= ~family->dc;
		state.nv_sr[family->dc_register] |= dc;
		gx25t_set_state(t, &state);
		spi_nor_emu_power_cycle(t->emu);

		gx25t_bind(t);
		gx25t_exercise(t, t->size - 1);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
		gx25t_unbind(t);

		state = gx25t_state(t);
		KUNIT_EXPECT_EQ(test, state.sr[family->dc_register] & family->dc, dc);
		KUNIT_EXPECT_EQ(test, state.nv_sr[family->dc_register] & family->dc, dc);
	}
}

GX25_RELATIVES(gx25_gd25q16e, { .part = "gd25q16e", .widths = 1 });

/* S12 is writable on the E, and no witness gives it a meaning on the others. */
static void gx25_relatives_keep_unknown_bits(struct kunit *test)
{
	static const u8 ids[][SPI_NOR_EMU_ID_LEN] = {
		{ 0xc8, 0x40, 0x15 }, { 0xc8, 0x42, 0x15 },
	};
	struct gx25t *t = gx25t_chip(test);
	const u8 first_edition = 0;
	unsigned int i;

	KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(t->emu, SPI_NOR_EMU_SFDP, 9,
					       &first_edition, 1), 0);

	for (i = 0; i < ARRAY_SIZE(ids); i++) {
		KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(t->emu, SPI_NOR_EMU_ID, 0, ids[i],
						       sizeof(ids[i])), 0);
		spi_nor_emu_set_status(t->emu, 0, BIT(4));
		gx25t_bind(t);
		KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, t->size - SZ_4K), 0);
		KUNIT_EXPECT_TRUE(test, gx25t_state(t).nv_sr[1] & BIT(4));
		gx25t_unbind(t);
	}
}

static void gx25_put_dword(struct gx25t *t, u32 addr, u32 value)
{
	__le32 dword = cpu_to_le32(value);

	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_poke(t->emu, SPI_NOR_EMU_SFDP, addr,
						  &dword, sizeof(dword)), 0);
}

/* A table that asks for 10 clocks with EBh may be right, or may be damaged. */
static void gx25_relatives_unusual_dummy_clocks(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->part = "gd25lf128e";
	gx25t_config(test)->tx_width = 4;
	gx25t_config(test)->rx_width = 4;
	t = gx25t_chip(test);
	gx25_put_dword(t, GX25T_SFDP_QUAD_READS, 0x6b08eb48);
	gx25t_bind(t);

	gx25t_exercise(t, 0);
	KUNIT_EXPECT_EQ(test, t->stats->opcodes[0xeb], 0);
	KUNIT_EXPECT_GT(test, t->stats->opcodes[0x6b], 0);
}

static struct gx25t *gx25_timed_chip(struct kunit *test, const char *part)
{
	gx25t_needs_managed_io(test);
	if (!gx25t_time_is_simulated())
		kunit_skip(test, "needs a simulated clock");

	gx25t_config(test)->part = part;
	return gx25t_chip(test);
}

/* How long the driver waits for an erase that does not end. */
static s64 gx25_patience_ms(struct gx25t *t, u32 len)
{
	ktime_t start;
	s64 waited;

	if (t->mtd)
		gx25t_unbind(t);
	gx25t_bind(t);
	gx25t_inject(t, .stuck_op = true);
	start = ktime_get();
	KUNIT_EXPECT_EQ(t->test, gx25t_erase(t->mtd, 0, len), -ETIMEDOUT);
	waited = ktime_ms_delta(ktime_get(), start);
	gx25t_end_faults(t);

	return waited;
}

static void gx25_relatives_times_from_sfdp(struct kunit *test)
{
	struct gx25t *t = gx25_timed_chip(test, "gd25q32e");

	/* Each erase typically takes 4 x 128 ms, and at most 6 times that. */
	gx25_put_dword(t, GX25T_SFDP_TIMES, 2 | 0x43 << 4 | 0x43 << 11 | 0x43 << 18);
	KUNIT_EXPECT_GE(test, gx25_patience_ms(t, SZ_64K), GX25T_CORE_TIMEOUT_MS);
	/* The warning comes at twice the maximum, and 100 ms. */
	gx25t_assert_says(t, gx25t_read_log(t), "over 6244 ms");

	gx25_put_dword(t, GX25T_SFDP_TIMES, U32_MAX);
	KUNIT_EXPECT_GE(test, gx25_patience_ms(t, SZ_64K), GX25T_CORE_TIMEOUT_MS);
}

static void gx25_relatives_times_without_sfdp(struct kunit *test)
{
	struct gx25t *t = gx25_timed_chip(test, "gd25q32c");

	KUNIT_EXPECT_GE(test, gx25_patience_ms(t, SZ_64K), GX25T_CORE_TIMEOUT_MS);
	KUNIT_EXPECT_GE(test, gx25_patience_ms(t, t->size),
			t->size / SZ_2M * GX25T_CORE_TIMEOUT_MS);
}

/* A hot chip takes longer than the maximum in its SFDP. */
static void gx25_relatives_slowest_chip(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->busy_max = true;
	gx25t_config(test)->busy_percent = 100;
	t = gx25_timed_chip(test, gx25t_config(test)->part);
	gx25t_bind(t);

	gx25t_exercise(t, 0);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, SZ_64K), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(t->mtd, 0, t->size), 0);
}

/* Whether a read that arrives during an erase suspends it. */
static bool gx25_suspends(struct gx25t *t)
{
	const struct gx25t_request erase = { GX25T_ERASE, 0, SZ_64K };
	const struct gx25t_request read = { GX25T_READ, SZ_256K, SZ_4K };

	gx25t_bind(t);
	gx25t_reset_counts(t);
	gx25t_fill(t, GX25T_ARRAY, read.addr, read.len);
	KUNIT_EXPECT_TRUE(t->test,
			  gx25t_rival_saw_the_array(gx25t_race(t, erase, read)));
	gx25t_unbind(t);

	return t->stats->opcodes[0x75];
}

static struct gx25t *gx25_suspending_chip(struct kunit *test, const char *part)
{
	if (!IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND))
		kunit_skip(test, "needs erase suspend");

	gx25t_config(test)->busy_percent = 100;
	return gx25_timed_chip(test, part);
}

static void gx25_relatives_suspend_from_sfdp(struct kunit *test)
{
	struct gx25t *t = gx25_suspending_chip(test, "gd25q32e");
	const u32 suspend = 0x331662ec;

	KUNIT_EXPECT_TRUE(test, gx25_suspends(t));

	/* Denied; too long from resume to suspend; other opcodes. */
	gx25_put_dword(t, GX25T_SFDP_SUSPEND, suspend | BIT(31));
	KUNIT_EXPECT_FALSE(test, gx25_suspends(t));
	gx25_put_dword(t, GX25T_SFDP_SUSPEND, suspend | GENMASK(23, 20));
	KUNIT_EXPECT_FALSE(test, gx25_suspends(t));
	gx25_put_dword(t, GX25T_SFDP_SUSPEND, suspend);
	gx25_put_dword(t, GX25T_SFDP_OPCODES, 0xb030b030);
	KUNIT_EXPECT_FALSE(test, gx25_suspends(t));
}

static void gx25_relatives_no_program_in_suspend(struct kunit *test)
{
	const struct gx25t_request erase = { GX25T_ERASE, 0, SZ_64K };
	const struct gx25t_request write = { GX25T_WRITE, SZ_256K, GX25T_PAGE };
	struct gx25t *t = gx25_suspending_chip(test, "gd25q32e");

	/* The table forbids a program anywhere. */
	gx25_put_dword(t, GX25T_SFDP_SUSPEND, 0x331662ec & ~BIT(5));
	gx25t_bind(t);

	KUNIT_EXPECT_EQ(test, gx25t_race(t, erase, write)->ret, 0);
	KUNIT_EXPECT_EQ(test, t->stats->suspended_programs, 0);
}

/* What follows a table of nine DWORDs is not part of it. */
static void gx25_relatives_no_suspend_without_sfdp(struct kunit *test)
{
	struct gx25t *t = gx25_suspending_chip(test, "gd25q32c");

	gx25_put_dword(t, GX25T_SFDP_SUSPEND, 0x331662ec);
	gx25_put_dword(t, GX25T_SFDP_OPCODES, 0x757a757a);
	KUNIT_EXPECT_FALSE(test, gx25_suspends(t));
}

/* With no table entry, Linux 6.1 does not probe at all. */
static void gx25_assert_left_to_stock(struct gx25t *t)
{
	t->tolerated = GX25T_V(UNKNOWN);
	if (gx25t_try_bind(t))
		KUNIT_EXPECT_FALSE(t->test, gx25t_is_ours(t));

	KUNIT_EXPECT_EQ(t->test, t->stats->opcodes[0x50], 0);
	KUNIT_EXPECT_EQ(t->test, gx25t_status_writes(t), 0);
}

GX25_RELATIVES(gx25_others,
	       { .part = "gd25q16b", .widths = 1 }, { .part = "gd25q32b", .widths = 1 },
	       { .part = "gd25q128b", .widths = 1 }, { .part = "gd25ld80c", .widths = 1 },
	       { .part = "gd25ld80e", .widths = 1 }, { .part = "gd25lq256d", .widths = 1 },
	       { .part = "gd55b512me", .widths = 1 }, { .parts = gx25t_needs_a_name, .widths = 1 });

static void gx25_relatives_no_sfdp_or_no_name(struct kunit *test)
{
	const char *log;
	struct gx25t *t;

	gx25t_config(test)->compatible = "";
	t = gx25t_chip(test);
	gx25_assert_left_to_stock(t);
	log = gx25t_read_log(t);
	gx25t_assert_silent_on(t, log, "ignoring");
	gx25t_assert_declined(t, log, t->part->compatible ? "has to name" : "SFDP");
}

static struct gx25t *gx25_misnamed_chip(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_OF))
		kunit_skip(test, "needs CONFIG_OF");

	gx25t_config(test)->compatible = "gigadevice,gd25lq255e";
	return gx25t_chip(test);
}

GX25_RELATIVES(gx25_misnamed_others,
	       { .part = "w25q64", .widths = 1 }, { .part = "gd25lq256d", .widths = 1 });

static void gx25_relatives_wrong_name_on_another_chip(struct kunit *test)
{
	struct gx25t *t = gx25_misnamed_chip(test);

	gx25_assert_left_to_stock(t);
	gx25t_assert_says(t, gx25t_read_log(t), "ignoring gigadevice,gd25lq255e");
}

GX25_RELATIVES(gx25_misnamed_parts,
	       { .part = "gd25q256d", .widths = 1 }, { .part = "gd25lq128e", .widths = 1 },
	       { .part = "gd25lq256h", .widths = 1 });

static void gx25_relatives_wrong_name_on_our_chip(struct kunit *test)
{
	struct gx25t *t = gx25_misnamed_chip(test);

	gx25t_bind(t);
	gx25t_assert_says(t, gx25t_read_log(t), "ignoring gigadevice,gd25lq255e");
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_1M), 0);
	gx25t_assert_protected(t, 0, SZ_1M);
}

static struct kunit_case gx25_relatives_cases[] = {
	KUNIT_CASE_PARAM(gx25_relatives_look_as_on_stock, gx25_relatives),
	KUNIT_CASE_PARAM(gx25_relatives_lock_every_range, gx25_twins),
	KUNIT_CASE_PARAM(gx25_relatives_otp_needs_evidence, gx25_relatives),
	KUNIT_CASE_PARAM(gx25_relatives_are_never_frozen, gx25_relatives),
	KUNIT_CASE_PARAM(gx25_relatives_never_write_disputed, gx25_disputed),
	KUNIT_CASE_PARAM(gx25_relatives_read_disputed_as_larger, gx25_disputed),
	KUNIT_CASE(gx25_relatives_gd25q20_bp2),
	KUNIT_CASE_PARAM(gx25_relatives_wps_refuses_locking, gx25_gd25q128c),
	KUNIT_CASE_PARAM(gx25_relatives_wps_unlocks_whole_chip, gx25_gd25q128c),
	KUNIT_CASE_PARAM(gx25_relatives_wps_unlock_is_checked, gx25_gd25q128c),
	KUNIT_CASE_PARAM(gx25_relatives_wps_loses_no_write, gx25_gd25q128c),
	KUNIT_CASE_PARAM(gx25_relatives_low_power_is_not_wps, gx25_gd25q127c),
	KUNIT_CASE_PARAM(gx25_relatives_stored_dc, gx25_dc_parts),
	KUNIT_CASE_PARAM(gx25_relatives_keep_unknown_bits, gx25_gd25q16e),
	KUNIT_CASE(gx25_relatives_unusual_dummy_clocks),
	KUNIT_CASE(gx25_relatives_times_from_sfdp),
	KUNIT_CASE(gx25_relatives_times_without_sfdp),
	KUNIT_CASE_PARAM(gx25_relatives_slowest_chip, gx25_relatives),
	KUNIT_CASE(gx25_relatives_suspend_from_sfdp),
	KUNIT_CASE(gx25_relatives_no_program_in_suspend),
	KUNIT_CASE(gx25_relatives_no_suspend_without_sfdp),
	KUNIT_CASE_PARAM(gx25_relatives_no_sfdp_or_no_name, gx25_others),
	KUNIT_CASE_PARAM(gx25_relatives_wrong_name_on_another_chip, gx25_misnamed_others),
	KUNIT_CASE_PARAM(gx25_relatives_wrong_name_on_our_chip, gx25_misnamed_parts),
	{}
};

GX25T_SUITE(relatives, gx25_relatives_cases);
