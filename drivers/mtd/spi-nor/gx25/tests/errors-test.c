// SPDX-License-Identifier: GPL-2.0
/* A chip that fails in a lasting way gives an error, and works again once it is cured. */

#include "request.h"

/* For a chip that has the small lock. */
static struct gx25t_request gx25_errors_request(struct gx25t *t, enum gx25t_action action)
{
	u32 small = gx25t_small_lock(t);

	switch (action) {
	case GX25T_WRITE:
		return (struct gx25t_request){ action, 2 * small, 2 * GX25T_PAGE };
	case GX25T_ERASE:
		return (struct gx25t_request){ action, 2 * small, SZ_64K };
	case GX25T_LOCK:
		return (struct gx25t_request){ action, 0, 2 * small };
	case GX25T_UNLOCK:
		return (struct gx25t_request){ action, 0, small };
	case GX25T_OTP_WRITE:
		return (struct gx25t_request){ action, 0, 16 };
	default:
		return (struct gx25t_request){ action, 0, gx25t_otp_region_size(t) };
	}
}

static int gx25_errors_submit(struct kunit *test, enum gx25t_action action,
			      const struct spi_nor_emu_faults *faults)
{
	struct gx25t *t = gx25t_chip(test);

	gx25t_note(t, "%s", gx25t_action_name(action));
	gx25t_protect(t, 0, gx25t_small_lock(t));
	gx25t_bind(t);
	spi_nor_emu_set_faults(t->emu, faults);

	return gx25t_submit(t->mtd, gx25_errors_request(t, action), NULL);
}

/* Every change fails with @error, and the chip is none the worse for it. */
static void gx25_errors_try_changes(struct kunit *test, const struct spi_nor_emu_faults *faults,
				    int error)
{
	struct gx25t *t = test->priv;
	enum gx25t_action action;
	int ret;

	for (action = GX25T_READ; gx25t_next_change(test, &action);) {
		ret = gx25_errors_submit(test, action, faults);
		KUNIT_ASSERT_EQ(test, ret, error);

		spi_nor_emu_set_faults(t->emu, NULL);
		KUNIT_ASSERT_EQ(test, gx25t_one_time_bits(t), 0);
		gx25t_assert_protected(t, 0, gx25t_small_lock(t));
		gx25t_exercise(t, t->size - 1);
	}
}

static void gx25_errors_write_enable_does_not_latch(struct kunit *test)
{
	const struct spi_nor_emu_part *part = gx25t_part(test);
	struct gx25t *t = test->priv;

	/* This tier clears A24 after every request, and the 06h for that is lost too. */
	if (!GX25T_MANAGED_IO && part->size > SZ_16M && !part->family->from_datasheet)
		t->tolerated = GX25T_V(NO_WEL);

	gx25_errors_try_changes(test, &(struct spi_nor_emu_faults){ .no_wel = true }, -EIO);
}

static void gx25_errors_chip_reads_all_zeros(struct kunit *test)
{
	struct spi_nor_emu_faults faults = { .vanished = true, .float_low = true };

	gx25_errors_try_changes(test, &faults, -EIO);
}

static void gx25_errors_chip_reads_all_ones(struct kunit *test)
{
	gx25_errors_try_changes(test, &(struct spi_nor_emu_faults){ .vanished = true }, -EIO);
}

static void gx25_errors_no_chip_is_not_a_lock_state(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int low;

	for (low = 0; low <= 1; low++) {
		gx25t_inject(t, .vanished = true, .float_low = low);
		KUNIT_EXPECT_EQ(test, mtd_is_locked(t->mtd, 0, t->size), -EIO);
	}
}

/* KUnit ends a case after 300 s, which is seven time-outs. */
static void gx25_errors_time_out(struct kunit *test, enum gx25t_action first,
				 enum gx25t_action last, const struct spi_nor_emu_faults *faults)
{
	enum gx25t_action action = first - 1;
	struct gx25t *t = test->priv;
	size_t done;

	if (!gx25t_time_is_simulated())
		kunit_skip(test, "each time-out takes 40 s");
	if (first >= GX25T_OTP_INFO)
		gx25t_needs_otp(test);
	if (first == GX25T_WRITE && last < GX25T_LOCK)
		gx25t_needs_managed_io(test);

	t->tolerated = GX25T_HARMLESS;
	while (gx25t_next_change(test, &action) && action <= last) {
		ktime_t start = ktime_get();

		KUNIT_ASSERT_EQ(test, gx25_errors_submit(test, action, faults), -ETIMEDOUT);
		/* The core waits for 40 s. */
		KUNIT_ASSERT_GE(test, ktime_ms_delta(ktime_get(), start), 40000);
		/* A busy chip ignores a read, and what comes back is not its contents. */
		if (action == first && GX25T_MANAGED_IO)
			KUNIT_ASSERT_EQ(test, mtd_read(t->mtd, 0, 16, &done, t->buf), -ETIMEDOUT);

		spi_nor_emu_set_faults(t->emu, NULL);
		gx25t_exercise(t, t->size - 1);
		if (faults->stuck_wip) {
			KUNIT_ASSERT_EQ(test, gx25t_one_time_bits(t), 0);
			gx25t_assert_protected(t, 0, gx25t_small_lock(t));
		}
	}
}

static const struct spi_nor_emu_faults gx25_errors_stuck_wip = { .stuck_wip = true };
static const struct spi_nor_emu_faults gx25_errors_stuck_op = { .stuck_op = true };

static void gx25_errors_busy_from_the_start(struct kunit *test)
{
	gx25_errors_time_out(test, GX25T_WRITE, GX25T_UNLOCK, &gx25_errors_stuck_wip);
}

static void gx25_errors_busy_before_an_otp_change(struct kunit *test)
{
	gx25_errors_time_out(test, GX25T_OTP_WRITE, GX25T_OTP_LOCK, &gx25_errors_stuck_wip);
}

static void gx25_errors_operation_never_ends(struct kunit *test)
{
	gx25_errors_time_out(test, GX25T_WRITE, GX25T_ERASE, &gx25_errors_stuck_op);
}

static void gx25_errors_status_write_never_ends(struct kunit *test)
{
	gx25_errors_time_out(test, GX25T_LOCK, GX25T_UNLOCK, &gx25_errors_stuck_op);
}

static void gx25_errors_otp_change_never_ends(struct kunit *test)
{
	gx25_errors_time_out(test, GX25T_OTP_WRITE, GX25T_OTP_LOCK, &gx25_errors_stuck_op);
}

/* A dead chip that reads 00h looks like one that has finished. */
static void gx25_errors_power_fails_part_way(struct kunit *test)
{
	struct gx25t *t = test->priv;
	enum gx25t_action action;
	unsigned int low;

	gx25t_config(test)->busy_percent = 10;
	for (low = 0; low <= 1; low++) {
		for (action = GX25T_READ; gx25t_next_change(test, &action);) {
			struct spi_nor_emu_faults faults = { .cut_in_op = 1, .float_low = low };
			int ret = gx25_errors_submit(test, action, &faults);

			KUNIT_ASSERT_TRUE_MSG(test, ret == -EIO || ret == -ETIMEDOUT,
					      "gave %d, floating %s", ret, low ? "low" : "high");
			gx25t_reboot(t);
			KUNIT_ASSERT_FALSE(test, gx25t_one_time_bits(t) & gx25t_srp1(t));
			KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
			gx25t_exercise(t, SZ_256K);
		}
	}
}

static const struct gx25t_row gx25_errors_wip_readings_rows[] = {
	{ .part = "gd25q256d", .widths = 1 | 4,
	  .also_with = SPI_NOR_EMU_ERROR_HOLDS_WIP },
};

static GX25T_PARAMS(gx25_errors_wip_readings);

static int gx25_errors_count_flagged(struct spi_nor_emu *emu,
				     const struct spi_nor_emu_command *command, void *context)
{
	struct spi_nor_emu_state state;
	unsigned int *count = context;

	spi_nor_emu_get_state(emu, &state);
	*count += !command->done && (state.program_error || state.erase_error);

	return 0;
}

static void gx25_errors_worn_block(struct kunit *test)
{
	static const struct gx25t_request requests[] = {
		{ .action = GX25T_WRITE, .addr = SZ_16M, .len = 4 * GX25T_PAGE },
		{ .action = GX25T_ERASE, .addr = SZ_16M, .len = SZ_128K },
	};
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	spi_nor_emu_set_busy_percent(t->emu, 20);
	gx25t_inject(t, .worn = { SZ_16M, SZ_4K });
	for (i = 0; i < ARRAY_SIZE(requests); i++) {
		struct spi_nor_emu_state state;
		unsigned int flagged = 0;

		gx25t_reset_counts(t);
		spi_nor_emu_set_hook(t->emu, gx25_errors_count_flagged, &flagged);
		KUNIT_EXPECT_EQ(test, gx25t_submit(t->mtd, requests[i], NULL), -EIO);
		spi_nor_emu_set_hook(t->emu, NULL, NULL);
		KUNIT_EXPECT_EQ(test, gx25t_array_ops(t), 1);
		/* The flag ended the wait, not the time-out. */
		KUNIT_EXPECT_LE(test, flagged, 16);
		gx25t_assert_says(t, gx25t_read_log(t), i ? "failed erase" : "failed program");

		state = gx25t_state(t);
		KUNIT_EXPECT_FALSE(test, state.program_error || state.erase_error || state.wip);
		gx25t_exercise(t, 0);
	}
}

static void gx25_errors_say_how_far_they_got(struct kunit *test)
{
	struct erase_info erase = { .addr = 0, .len = SZ_256K };
	struct gx25t *t = gx25t_bound_chip(test);
	size_t done;

	gx25t_needs_managed_io(test);
	gx25t_inject(t, .worn = { SZ_128K, SZ_64K });
	KUNIT_EXPECT_EQ(test, mtd_erase(t->mtd, &erase), -EIO);
	KUNIT_EXPECT_EQ(test, erase.fail_addr, SZ_128K);

	gx25t_pattern(t->buf, SZ_128K - 300, SZ_1K);
	KUNIT_EXPECT_EQ(test, mtd_write(t->mtd, SZ_128K - 300, SZ_1K, &done, t->buf), -EIO);
	KUNIT_EXPECT_EQ(test, done, 300);
}

static void gx25_errors_unaligned_erase(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 block = GX25T_VARIABLE_ERASE ? SZ_4K : t->mtd->erasesize;

	gx25t_needs_managed_io(test);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, block / 2), -EINVAL);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, block / 2, block), -EINVAL);
	KUNIT_EXPECT_EQ(test, gx25t_erase(t->mtd, 0, block + 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, gx25t_array_ops(t), 0);
}

/* A floating bus reads as blank or zeroed flash, which a file system would believe. */
static void gx25_errors_no_chip_is_not_data(struct kunit *test)
{
	static const enum gx25t_action reads[] = {
		GX25T_READ, GX25T_OTP_INFO, GX25T_OTP_READ, GX25T_UID_READ,
	};
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i, low;

	for (low = 0; low <= 1; low++) {
		for (i = 0; i < ARRAY_SIZE(reads); i++) {
			struct gx25t_request read = { reads[i], 0, 8 };

			if (!gx25t_offers(test, read.action) ||
			    !gx25t_is_managed(read.action))
				continue;

			gx25t_note(t, "%s, floating %s", gx25t_action_name(read.action),
				   low ? "low" : "high");
			gx25t_inject(t, .vanished = true, .float_low = low);
			KUNIT_ASSERT_EQ(test, gx25t_submit(t->mtd, read, t->buf), -EIO);
			spi_nor_emu_set_faults(t->emu, NULL);
			KUNIT_ASSERT_EQ(test, gx25t_submit(t->mtd, read, t->buf), 0);
		}
	}
}

/* The controller reports success, and only the WEL that is left tells otherwise. */
static void gx25_errors_chip_misses_the_command(struct kunit *test)
{
	static const u8 opcodes[][2] = { { 0x02, 0x12 }, { 0xd8, 0xdc } };
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;

	gx25t_needs_managed_io(test);
	for (i = 0; i < ARRAY_SIZE(opcodes); i++) {
		struct gx25t_request request = gx25_errors_request(t, GX25T_WRITE + i);

		if (request.action == GX25T_ERASE)
			gx25t_fill(t, GX25T_ARRAY, request.addr + request.len - 1, 1);
		gx25t_drop_commands(t, &opcodes[i][gx25t_is_32m(t)]);
		KUNIT_EXPECT_EQ(test, gx25t_submit(t->mtd, request, NULL), -EIO);
		KUNIT_EXPECT_FALSE(test, gx25t_state(t).wel);
	}
}

/* QEMU's model leaves WEL set as well, but has done the work. */
static void gx25_errors_wel_stays_after_success(struct kunit *test)
{
	u32 percent;

	for (percent = 0; percent <= 100; percent += 100) {
		struct gx25t *t = gx25t_bound_chip(test);

		spi_nor_emu_set_busy_percent(t->emu, percent);
		gx25t_inject(t, .wel_stays = true);
		gx25t_exercise(t, t->size - 1);
		KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, 1, 12), 0);
		KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, 1, 12));
		if (GX25T_MANAGED_IO)
			KUNIT_ASSERT_FALSE(test, gx25t_state(t).wel);
		if (!gx25t_has_otp(test))
			continue;

		KUNIT_ASSERT_EQ(test, gx25t_otp_write(t->mtd, 0, 16), 0);
		KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_OTP, 0, 16));
		KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(t->mtd, 0, gx25t_otp_region_size(t)),
				0);
		KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_OTP, 0, 16));
	}
}

static void gx25_errors_flags_do_not_clear(struct kunit *test)
{
	static const u8 clear_flags = 0x30;
	struct gx25t *t = gx25t_bound_chip(test);

	gx25t_needs_managed_io(test);
	gx25t_inject(t, .worn = { 0, SZ_4K });
	gx25t_drop_commands(t, &clear_flags);
	KUNIT_EXPECT_EQ(test, gx25t_write(t->mtd, 0, 1), -EIO);
	KUNIT_EXPECT_EQ(test, gx25t_write(t->mtd, SZ_64K, 1), -EIO);

	spi_nor_emu_set_hook(t->emu, NULL, NULL);
	gx25t_exercise(t, SZ_64K);
}

static struct kunit_case gx25_errors_cases[] = {
	KUNIT_CASE_PARAM(gx25_errors_write_enable_does_not_latch, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_errors_chip_reads_all_zeros, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_chip_reads_all_ones, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_no_chip_is_not_a_lock_state, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_busy_from_the_start, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_busy_before_an_otp_change, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_operation_never_ends, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_status_write_never_ends, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_otp_change_never_ends, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_power_fails_part_way, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_errors_worn_block, gx25_errors_wip_readings),
	KUNIT_CASE_PARAM(gx25_errors_say_how_far_they_got, gx25t_gd25q256d),
	KUNIT_CASE_PARAM(gx25_errors_unaligned_erase, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_no_chip_is_not_data, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_errors_chip_misses_the_command, gx25t_readings),
	KUNIT_CASE_PARAM(gx25_errors_wel_stays_after_success, gx25t_families),
	KUNIT_CASE_PARAM(gx25_errors_flags_do_not_clear, gx25t_gd25q256d),
	{}
};

GX25T_SUITE(errors, gx25_errors_cases);
