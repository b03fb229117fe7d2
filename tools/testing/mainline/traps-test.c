// SPDX-License-Identifier: GPL-2.0
/* The states and faults in which a driver for these chips can do harm. */

#include <linux/spi/spi.h>

#include "board.h"

#define OP_READ_SR2	0x35
#define OP_CLEAR_ERRORS	0x30
/* SRP1 on GD25Q256D, and ECC enable on GD25Q257D. */
#define SR2_BIT6	BIT(6)

static const char *const families[] = {
	"gt25q40d", "gt25q16b", "gd25lq40c", "gd25q64e", "gd25q256d",
};

static void family_desc(const char *const *part, char *desc)
{
	strscpy(desc, *part, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(family, families, family_desc);

static struct board *new_of_family(struct kunit *test, u32 width)
{
	return board_new(test, *(const char *const *)test->param_value, width);
}

static u8 first_otp_lock(struct board *board)
{
	return BIT(board->part->family->otp.lock_shift);
}

static int lock_first_otp_region(struct board *board)
{
	const struct spi_nor_emu_otp *otp = &board->part->family->otp;

	return mtd_lock_user_prot_reg(board->mtd, 0, otp->size * otp->lock_count);
}

/* Where there is CMP this needs it, and so both status registers. */
static u32 large_lock(struct board *board)
{
	return board->part->size / 4 * (board->part->family->cmp ? 3 : 2);
}

static void set_volatile_otp_lock(struct board *board)
{
	struct spi_nor_emu_state state = board_state(board);

	state.sr[1] |= first_otp_lock(board);
	board_set_state(board, &state);
}

static void volatile_otp_lock_is_stored_only_on_request(struct kunit *test)
{
	struct board *board = new_of_family(test, 4);

	set_volatile_otp_lock(board);
	board_probe(board);
	KUNIT_ASSERT_EQ(test, board_state(board).nv_sr[1], SR2_QE);

	set_volatile_otp_lock(board);
	KUNIT_ASSERT_EQ(test, mtd_lock(board->mtd, 0, large_lock(board)), 0);
	set_volatile_otp_lock(board);
	KUNIT_ASSERT_EQ(test, mtd_unlock(board->mtd, 0, board->mtd->size), 0);
	KUNIT_ASSERT_EQ(test, board_state(board).nv_sr[1], SR2_QE);

	set_volatile_otp_lock(board);
	KUNIT_ASSERT_EQ(test, lock_first_otp_region(board), 0);
	KUNIT_ASSERT_EQ(test, board_state(board).nv_sr[1], SR2_QE | first_otp_lock(board));
}

/* CMP reads as the lock needs it, but is not stored. */
static void lock_stores_a_volatile_cmp(struct kunit *test)
{
	struct board *board = new_of_family(test, 1);
	struct spi_nor_emu_state state = board_state(board);

	state.sr[0] = SR1_PROTECTION * !!board->part->family->cmp;
	state.sr[1] = board->part->family->cmp;
	board_set_state(board, &state);
	board_probe(board);

	KUNIT_ASSERT_EQ(test, mtd_lock(board->mtd, 0, large_lock(board)), 0);
	board_power_cycle(board);
	board_assert_protects(board, 0, large_lock(board));
}

/* Each read of SR2 in turn gives FFh. */
static void garbled_status_sets_no_one_time_bit(struct kunit *test)
{
	struct spi_nor_emu_faults faults = {};
	struct board *board;
	u32 nth = 0;

	while (!faults.garble_status) {
		board = new_of_family(test, 1);
		board_probe(board);
		faults.garble_status = ++nth;
		faults.garble_opcode = OP_READ_SR2;
		faults.garble_value = 0xff;
		spi_nor_emu_set_faults(board->emu, &faults);

		mtd_lock(board->mtd, 0, large_lock(board));
		lock_first_otp_region(board);
		mtd_unlock(board->mtd, 0, SZ_64K);

		KUNIT_ASSERT_EQ_MSG(test, board_state(board).nv_sr[1] &
				    ~(first_otp_lock(board) | board->part->family->cmp), 0,
				    "read %u", nth);
		board_assert_no_violation(board);
		spi_nor_emu_get_faults(board->emu, &faults);
		spi_nor_emu_detach(board->emu);
	}
	KUNIT_ASSERT_GT(test, nth, 4);
}

/* SRP0 blocks whatever is written after it. */
static void locks_with_wp_low_and_is_then_held(struct kunit *test)
{
	struct board *board = new_of_family(test, 1);
	struct spi_nor_emu_state state = board_state(board);

	state.wp_low = true;
	board_set_state(board, &state);
	board_probe(board);

	KUNIT_ASSERT_EQ(test, mtd_lock(board->mtd, 0, large_lock(board)), 0);
	board_assert_no_violation(board);
	KUNIT_ASSERT_EQ(test, mtd_unlock(board->mtd, 0, board->mtd->size), -EIO);
	board_assert_protects(board, 0, large_lock(board));
}

/* The core has to wait, and reserved bits and WEL may read either way. */
static void works_on_a_slow_and_odd_chip(struct kunit *test)
{
	struct spi_nor_emu_config config;
	struct board *board;

	board_config(&config, *(const char *const *)test->param_value, 4);
	config.busy_percent = 2;
	config.variants = SPI_NOR_EMU_RESERVED_ONES | SPI_NOR_EMU_WEL_EARLY |
			  SPI_NOR_EMU_ERROR_HOLDS_WIP | SPI_NOR_EMU_SRP_PERMANENT;
	board = board_from_config(test, &config);
	board_probe(board);

	KUNIT_ASSERT_TRUE(test, board_stores(board->emu, board->mtd, 0));
	board_assert_otp_round_trip(board);
	KUNIT_ASSERT_EQ(test, mtd_lock(board->mtd, 0, large_lock(board)), 0);
	KUNIT_ASSERT_EQ(test, lock_first_otp_region(board), 0);
	board_assert_protects(board, 0, large_lock(board));
	board_assert_no_violation(board);
}

static void reads_right_with_dc_set(struct kunit *test)
{
	static const char *const parts[] = { "gd25q64e", "gd25q256e" };
	struct spi_nor_emu_state state;
	struct board *board;
	u32 i, width;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		for (width = 2; width <= 4; width *= 2) {
			board = board_new(test, parts[i], width);
			state = board_state(board);
			state.sr[2] |= SPI_NOR_EMU_SR3_DC;
			board_set_state(board, &state);
			board_probe(board);
			KUNIT_ASSERT_TRUE(test, board_stores(board->emu, board->mtd, 0));
			board_assert_no_violation(board);
		}
	}
}

static void gd25q257d_keeps_its_ecc(struct kunit *test)
{
	struct board *board = board_new(test, "gd25q257d", 4);

	spi_nor_emu_set_status(board->emu, 0, SR2_BIT6);
	board_probe(board);
	KUNIT_ASSERT_EQ(test, mtd_lock(board->mtd, 0, SZ_1M), 0);
	KUNIT_ASSERT_EQ(test, lock_first_otp_region(board), 0);
	board_assert_protects(board, 0, SZ_1M);
	KUNIT_ASSERT_EQ(test, board_state(board).nv_sr[1],
			SR2_BIT6 | SR2_QE | first_otp_lock(board));
}

static void report_errors(struct kunit *test, u32 variants)
{
	struct spi_nor_emu_faults faults = { .worn = { SZ_1M, SZ_64K } };
	struct erase_info erase = { .addr = SZ_1M, .len = SZ_64K };
	struct spi_nor_emu_config config;
	struct board *board;
	size_t done;

	board_config(&config, "gd25q256d", 1);
	config.variants = variants;
	board = board_from_config(test, &config);
	board_probe(board);
	spi_nor_emu_set_faults(board->emu, &faults);

	KUNIT_ASSERT_EQ(test, mtd_write(board->mtd, SZ_1M, 1, &done, "x"), -EIO);
	KUNIT_ASSERT_EQ(test, mtd_erase(board->mtd, &erase), -EIO);
	KUNIT_ASSERT_EQ(test, mtd_lock(board->mtd, 0, SZ_64K), 0);
	KUNIT_ASSERT_EQ(test, mtd_write(board->mtd, 0, 1, &done, "x"), -EIO);
	KUNIT_ASSERT_FALSE(test, board_state(board).wel);
	KUNIT_ASSERT_TRUE(test, board_stores(board->emu, board->mtd, SZ_2M));
}

static void gd25q256d_reports_errors_and_goes_on(struct kunit *test)
{
	report_errors(test, 0);
	report_errors(test, SPI_NOR_EMU_ERROR_HOLDS_WIP | SPI_NOR_EMU_WEL_KEPT);
}

/* It was the boot loader's, whether or not the controller can clear it. */
static void gd25q256d_ignores_an_old_error(struct kunit *test)
{
	struct spi_nor_emu_config config;
	struct spi_nor_emu_state state;
	struct board *board;
	int lacks;

	for (lacks = 0; lacks < 2; lacks++) {
		board_config(&config, "gd25q256d", 1);
		config.lacks[0] = lacks ? OP_CLEAR_ERRORS : 0;
		board = board_from_config(test, &config);
		state = board_state(board);
		state.program_error = true;
		board_set_state(board, &state);
		board_probe(board);
		KUNIT_ASSERT_TRUE(test, board_stores(board->emu, board->mtd, 0));
	}
}

static void gd25q256d_follows_the_address_mode(struct kunit *test)
{
	struct board *board = board_new(test, "gd25q256d", 1);
	struct spi_nor_emu_state state = board_state(board);
	struct device *dev;

	state.addr4 = true;
	board_set_state(board, &state);
	board_probe(board);
	board_assert_otp_round_trip(board);
	KUNIT_ASSERT_TRUE(test, board_state(board).addr4);

	/* As in a system suspend. */
	spi_nor_emu_power_cycle(board->emu);
	KUNIT_ASSERT_TRUE(test, board_stores(board->emu, board->mtd, SZ_16M));
	KUNIT_ASSERT_TRUE(test, board_state(board).a24);
	board_assert_otp_round_trip(board);

	state.a24 = true;
	board_set_state(board, &state);
	dev = &spi_nor_emu_spi(board->emu)->dev;
	device_lock(dev);
	dev->bus->shutdown(dev);
	device_unlock(dev);
	KUNIT_ASSERT_FALSE(test, board_state(board).a24 || board_state(board).addr4);
	board_assert_no_violation(board);
}

/* This controller sends C5h without its data. */
static void gd25q256d_otp_fails_if_a24_stays(struct kunit *test)
{
	struct spi_nor_emu_config config;
	struct board *board;
	size_t done;
	u8 byte;

	board_config(&config, "gd25q256d", 1);
	config.controller = "sg2044";
	board = board_from_config(test, &config);
	board_probe(board);
	KUNIT_ASSERT_TRUE(test, board_stores(board->emu, board->mtd, SZ_16M));
	KUNIT_ASSERT_EQ(test, mtd_read_user_prot_reg(board->mtd, 0, 1, &done, &byte), -EIO);
}

static struct kunit_case traps_cases[] = {
	KUNIT_CASE_PARAM(volatile_otp_lock_is_stored_only_on_request, family_gen_params),
	KUNIT_CASE_PARAM(lock_stores_a_volatile_cmp, family_gen_params),
	KUNIT_CASE_PARAM(garbled_status_sets_no_one_time_bit, family_gen_params),
	KUNIT_CASE_PARAM(locks_with_wp_low_and_is_then_held, family_gen_params),
	KUNIT_CASE_PARAM(works_on_a_slow_and_odd_chip, family_gen_params),
	KUNIT_CASE(reads_right_with_dc_set),
	KUNIT_CASE(gd25q257d_keeps_its_ecc),
	KUNIT_CASE(gd25q256d_reports_errors_and_goes_on),
	KUNIT_CASE(gd25q256d_ignores_an_old_error),
	KUNIT_CASE(gd25q256d_follows_the_address_mode),
	KUNIT_CASE(gd25q256d_otp_fails_if_a24_stays),
	{}
};

static struct kunit_suite traps_suite = {
	.name = "mainline_traps",
	.test_cases = traps_cases,
};

kunit_test_suite(traps_suite);
