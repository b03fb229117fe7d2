// SPDX-License-Identifier: GPL-2.0
/* Chips and controllers that are not as their papers say, after public bug reports. */

#include <linux/slab.h>
#include <linux/time64.h>

#include "differential.h"

#define SR3_WPS		BIT(2)

/* Far beyond any datasheet, and within the 40 s that stock waits. */
static void configure_slow(struct spi_nor_emu_config *config)
{
	config->busy_percent = 100;
	config->busy_us[SPI_NOR_EMU_OP_PROGRAM] = USEC_PER_SEC;
	config->busy_us[SPI_NOR_EMU_OP_WRITE_STATUS] = USEC_PER_SEC;
	config->busy_us[SPI_NOR_EMU_OP_ERASE_4K] = 30 * USEC_PER_SEC;
	config->busy_us[SPI_NOR_EMU_OP_ERASE_32K] = 30 * USEC_PER_SEC;
	config->busy_us[SPI_NOR_EMU_OP_ERASE_64K] = 30 * USEC_PER_SEC;
	config->busy_us[SPI_NOR_EMU_OP_ERASE_CHIP] = 30 * USEC_PER_SEC;
	/* Stock polls without a pause, so this keeps the polls few. */
	config->overhead_ns = 20 * NSEC_PER_MSEC;
}

/* Erase suspend, resume and deep power-down. */
static void configure_few_opcodes(struct spi_nor_emu_config *config)
{
	config->lacks[0] = 0x75;
	config->lacks[1] = 0x7a;
	config->lacks[2] = 0xb9;
}

/* Gives @emu the SFDP of @part, as it reads @shift clocks late. */
static int take_sfdp(struct spi_nor_emu *emu, const char *part, unsigned int shift)
{
	struct spi_nor_emu_config config;
	struct spi_nor_emu *donor;
	int i, ret;
	u8 *sfdp;

	sfdp = kzalloc(SPI_NOR_EMU_SFDP_MAX + 1, GFP_KERNEL);
	if (!sfdp)
		return -ENOMEM;

	spi_nor_emu_default_config(&config, part);
	donor = spi_nor_emu_create(&config);
	ret = PTR_ERR_OR_ZERO(donor);
	if (ret)
		goto free;

	ret = spi_nor_emu_peek(donor, SPI_NOR_EMU_SFDP, 0, sfdp, SPI_NOR_EMU_SFDP_MAX);
	spi_nor_emu_destroy(donor);
	if (ret)
		goto free;

	for (i = 0; i < SPI_NOR_EMU_SFDP_MAX; i++)
		sfdp[i] = sfdp[i] << shift | sfdp[i + 1] >> (BITS_PER_BYTE - shift);
	ret = spi_nor_emu_set_sfdp(emu, sfdp, SPI_NOR_EMU_SFDP_MAX);
free:
	kfree(sfdp);

	return ret;
}

/* GD25LD80E has the ID of GD25LQ80C, and one status register. */
static int prepare_no_sr2(struct spi_nor_emu *emu)
{
	return take_sfdp(emu, "gd25lq80c", 0);
}

static int prepare_misread_sfdp(struct spi_nor_emu *emu)
{
	return take_sfdp(emu, "gd25q128e", 1);
}

static int prepare_wel_stays(struct spi_nor_emu *emu)
{
	struct spi_nor_emu_faults faults = { .wel_stays = true };

	spi_nor_emu_set_faults(emu, &faults);

	return 0;
}

/* A vendor's firmware has stored WPS, so every block is locked at power-on. */
static int prepare_block_locks(struct spi_nor_emu *emu)
{
	struct spi_nor_emu_state state;

	spi_nor_emu_get_state(emu, &state);
	state.sr[2] |= SR3_WPS;
	state.nv_sr[2] |= SR3_WPS;

	return spi_nor_emu_set_state(emu, &state);
}

const struct oddity oddities[] = {
	{ .name = "slow", .configure = configure_slow },
	{ .name = "no-sr2", .part = "gd25ld80e", .prepare = prepare_no_sr2 },
	{ .name = "misread-sfdp", .part = "gd25q128e", .prepare = prepare_misread_sfdp },
	{ .name = "wel-stays", .prepare = prepare_wel_stays },
	{ .name = "few-opcodes", .configure = configure_few_opcodes },
	{ .name = "block-locks", .part = "gd25q128c", .prepare = prepare_block_locks },
	/* These two only add a step: see steps.c. */
	{ .name = "long-reads", .part = "gd25q256d", .every_controller = true },
	{ .name = "clock-stops" },
	{ }
};
