// SPDX-License-Identifier: GPL-2.0
/* Giving a chip to its driver, and taking it away. */

#include <linux/export.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "emu.h"

static u32 snemu_width_mode(u32 width, u32 dual, u32 quad)
{
	switch (width) {
	case 2:
		return dual;
	case 4:
		return quad;
	default:
		return 0;
	}
}

static int snemu_attach(struct spi_nor_emu *emu)
{
	const struct spi_nor_emu_config *config = &emu->config;
	struct spi_board_info info = {
		.platform_data = config->flash_data,
		.max_speed_hz = config->speed_hz,
		.mode = snemu_width_mode(config->tx_width, SPI_TX_DUAL, SPI_TX_QUAD) |
			snemu_width_mode(config->rx_width, SPI_RX_DUAL, SPI_RX_QUAD),
	};

	if (emu->spi)
		return 0;

	strscpy(info.modalias, config->modalias, sizeof(info.modalias));
	emu->spi = spi_new_device(emu->controller, &info);
	if (!emu->spi)
		return -ENODEV;

	return 0;
}

static void snemu_detach(struct spi_nor_emu *emu)
{
	spi_unregister_device(emu->spi);
	emu->spi = NULL;
}

int spi_nor_emu_attach(struct spi_nor_emu *emu)
{
	int ret;

	mutex_lock(&emu->attach_lock);
	ret = snemu_attach(emu);
	mutex_unlock(&emu->attach_lock);

	return ret;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_attach);

void spi_nor_emu_detach(struct spi_nor_emu *emu)
{
	mutex_lock(&emu->attach_lock);
	snemu_detach(emu);
	mutex_unlock(&emu->attach_lock);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_detach);

static void snemu_cut_off(struct spi_nor_emu *emu, bool cut_off)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	emu->cut_off = cut_off;
	/* A host takes longer to reset than tDP, tRES or tRST. */
	emu->modes.deaf_until = 0;
	snemu_unlock(emu, flags);
}

int spi_nor_emu_warm_reset(struct spi_nor_emu *emu)
{
	int ret;

	mutex_lock(&emu->attach_lock);
	snemu_cut_off(emu, true);
	snemu_detach(emu);
	snemu_cut_off(emu, false);
	ret = snemu_attach(emu);
	mutex_unlock(&emu->attach_lock);

	return ret;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_warm_reset);

struct spi_device *spi_nor_emu_spi(struct spi_nor_emu *emu)
{
	return READ_ONCE(emu->spi);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_spi);

const struct spi_nor_emu_part *spi_nor_emu_get_part(struct spi_nor_emu *emu)
{
	return &emu->part->pub;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_get_part);
