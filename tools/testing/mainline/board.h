/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __MAINLINE_BOARD_H
#define __MAINLINE_BOARD_H

#include <kunit/test.h>
#include <linux/mtd/mtd.h>
#include <linux/sizes.h>
#include <linux/spi/spi-nor-emu.h>

#define SR1_PROTECTION	GENMASK(6, 2)
#define SR2_QE		BIT(1)

/* An emulated chip, and what spi-nor has made of it. */
struct board {
	struct kunit *test;
	const struct spi_nor_emu_part *part;
	struct spi_nor_emu *emu;
	struct mtd_info *mtd;
};

/* For any caller. The chips are quick, since spi-nor polls without a pause. */
void board_config(struct spi_nor_emu_config *config, const char *part, u32 width);
struct mtd_info *board_mtd(struct spi_nor_emu *emu);
bool board_stores(struct spi_nor_emu *emu, struct mtd_info *mtd, u32 addr);

/* For KUnit cases: these fail the case, and the chip goes when it ends. */
struct board *board_from_config(struct kunit *test, const struct spi_nor_emu_config *config);
struct board *board_new(struct kunit *test, const char *part, u32 width);
void board_probe(struct board *board);
void board_power_cycle(struct board *board);
struct spi_nor_emu_state board_state(struct board *board);
void board_set_state(struct board *board, const struct spi_nor_emu_state *state);
void board_assert_protects(struct board *board, u32 start, u32 len);
void board_assert_otp_round_trip(struct board *board);
void board_assert_no_violation(struct board *board);

#endif /* __MAINLINE_BOARD_H */
