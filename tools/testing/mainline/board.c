// SPDX-License-Identifier: GPL-2.0
/* An emulated chip under whichever spi-nor is loaded. */

#include <linux/mtd/spi-nor.h>
#include <linux/random.h>
#include <linux/spi/spi-mem.h>

#include "board.h"

/* More than a page. */
#define DATA_LEN	300

void board_config(struct spi_nor_emu_config *config, const char *part, u32 width)
{
	spi_nor_emu_default_config(config, part);
	config->tx_width = width;
	config->rx_width = width;
	config->busy_percent = 0;
}

/* NULL if the probe has failed. */
struct mtd_info *board_mtd(struct spi_nor_emu *emu)
{
	struct device *dev = &spi_nor_emu_spi(emu)->dev;
	struct spi_nor *nor;

	if (!dev->driver)
		return NULL;

	nor = spi_mem_get_drvdata(dev_get_drvdata(dev));

	return &nor->mtd;
}

/* Erases the block at @addr, writes to it and reads it back. */
bool board_stores(struct spi_nor_emu *emu, struct mtd_info *mtd, u32 addr)
{
	struct erase_info erase = { .addr = addr, .len = mtd->erasesize };
	u8 data[DATA_LEN], got[DATA_LEN] = {};
	size_t done;

	get_random_bytes(data, DATA_LEN);

	return !spi_nor_emu_poke(emu, SPI_NOR_EMU_ARRAY, addr, got, DATA_LEN) &&
	       !mtd_erase(mtd, &erase) &&
	       !mtd_write(mtd, addr, DATA_LEN, &done, data) &&
	       !spi_nor_emu_peek(emu, SPI_NOR_EMU_ARRAY, addr, got, DATA_LEN) &&
	       !memcmp(got, data, DATA_LEN) &&
	       !mtd_read(mtd, addr, DATA_LEN, &done, memset(got, 0, DATA_LEN)) &&
	       !memcmp(got, data, DATA_LEN);
}

KUNIT_DEFINE_ACTION_WRAPPER(destroy_chip, spi_nor_emu_destroy, struct spi_nor_emu *);

struct board *board_from_config(struct kunit *test, const struct spi_nor_emu_config *config)
{
	struct board *board = kunit_kzalloc(test, sizeof(*board), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, board);
	board->test = test;
	board->emu = spi_nor_emu_create(config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board->emu);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, destroy_chip, board->emu), 0);
	board->part = spi_nor_emu_get_part(board->emu);

	return board;
}

/* A chip as it is delivered, with no driver yet. */
struct board *board_new(struct kunit *test, const char *part, u32 width)
{
	struct spi_nor_emu_config config;

	board_config(&config, part, width);

	return board_from_config(test, &config);
}

void board_probe(struct board *board)
{
	KUNIT_ASSERT_EQ(board->test, spi_nor_emu_attach(board->emu), 0);
	board->mtd = board_mtd(board->emu);
	KUNIT_ASSERT_NOT_NULL_MSG(board->test, board->mtd, "%s did not probe", board->part->name);
}

void board_power_cycle(struct board *board)
{
	spi_nor_emu_detach(board->emu);
	spi_nor_emu_power_cycle(board->emu);
	board_probe(board);
}

struct spi_nor_emu_state board_state(struct board *board)
{
	struct spi_nor_emu_state state;

	spi_nor_emu_get_state(board->emu, &state);

	return state;
}

void board_set_state(struct board *board, const struct spi_nor_emu_state *state)
{
	KUNIT_ASSERT_EQ(board->test, spi_nor_emu_set_state(board->emu, state), 0);
}

void board_assert_protects(struct board *board, u32 start, u32 len)
{
	struct spi_nor_emu_range got = spi_nor_emu_protected_range(board->emu);

	KUNIT_ASSERT_TRUE_MSG(board->test, got.start == start && got.len == len,
			      "%s protects %#x+%#x, not %#x+%#x", board->part->name,
			      got.start, got.len, start, len);
}

/* Erases, writes and reads all of the OTP, in pieces that cross pages. */
void board_assert_otp_round_trip(struct board *board)
{
	size_t size = spi_nor_emu_size(board->emu, SPI_NOR_EMU_OTP), done;
	struct kunit *test = board->test;
	u8 *data = kunit_kmalloc(test, size, GFP_KERNEL);
	u8 *got = kunit_kzalloc(test, size + 1, GFP_KERNEL);
	struct mtd_info *mtd = board->mtd;

	KUNIT_ASSERT_TRUE(test, data && got);
	get_random_bytes(data, size);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(board->emu, SPI_NOR_EMU_OTP, 0, got, size), 0);

	KUNIT_ASSERT_EQ(test, mtd_erase_user_prot_reg(mtd, 0, size), 0);
	KUNIT_ASSERT_EQ(test, mtd_write_user_prot_reg(mtd, 0, 3, &done, data), 0);
	KUNIT_ASSERT_EQ(test, mtd_write_user_prot_reg(mtd, 3, size - 3, &done, data + 3), 0);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(board->emu, SPI_NOR_EMU_OTP, 0, got, size), 0);
	KUNIT_ASSERT_MEMEQ(test, got, data, size);

	memset(got, 0, size);
	KUNIT_ASSERT_EQ(test, mtd_read_user_prot_reg(mtd, 0, size + 1, &done, got), 0);
	KUNIT_ASSERT_EQ(test, done, size);
	KUNIT_ASSERT_MEMEQ(test, got, data, size);
}

void board_assert_no_violation(struct board *board)
{
	const struct spi_nor_emu_stats *stats = spi_nor_emu_stats(board->emu);

	KUNIT_ASSERT_EQ_MSG(board->test, stats->harmful, 0, "%s: %s", board->part->name,
			    stats->last_violation);
}
