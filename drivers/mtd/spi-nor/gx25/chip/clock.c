// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the bus clock within what the chip takes: with each operation's
 * max_freq if the controller obeys that, or else by changing the device's rate.
 */

#include <linux/spi/spi.h>

#include "chip.h"

/* Returns the max_freq that gives @hz, or 0 if none is needed or would work. */
static u32 gx25_max_freq_for(const struct gx25_chip *chip, u32 hz)
{
	struct spi_controller *controller = chip->nor->spimem->spi->controller;

	if (hz >= chip->board_hz || hz < controller->min_speed_hz)
		return 0;
	if (!gx25_obeys_max_freq(controller))
		return 0;

	return hz;
}

static void gx25_set_clock(struct gx25_chip *chip, u32 hz)
{
	struct spi_device *spi = chip->nor->spimem->spi;
	u32 old_hz = spi->max_speed_hz;

	lockdep_assert_held(&chip->lock);

	chip->op_hz = gx25_max_freq_for(chip, hz);
	if (chip->op_hz || hz == old_hz)
		return;

	/* Some controllers have one rate. The board works at it without us. */
	spi->max_speed_hz = hz;
	if (spi_setup(spi))
		spi->max_speed_hz = old_hz;
}

/* Slows the clock to @hz, if it is faster. 0 is no limit. */
void gx25_limit_clock(struct gx25_chip *chip, u32 hz)
{
	gx25_set_clock(chip, min_not_zero(hz, chip->board_hz));
}

void gx25_unlimit_clock(struct gx25_chip *chip)
{
	gx25_set_clock(chip, chip->board_hz);
}

/* The core's mappings outlast DC, so its operations never count on that. */
void gx25_limit_core_op(const struct gx25_chip *chip, struct spi_mem_op *op)
{
	u32 limit = chip->family->max_hz_without_dc;

	gx25_set_max_freq(op, gx25_max_freq_for(chip, limit));
}

/* Decides, once the part is known, what to do about a fast clock. */
void gx25_choose_clock(struct gx25_chip *chip, bool dc_allowed)
{
	const struct gx25_family *family = chip->family;
	struct spi_device *spi = chip->nor->spimem->spi;
	u32 limit = family->max_hz_without_dc;
	bool needs_dc = limit && chip->board_hz > limit;

	gx25_limit_clock(chip, limit);
	chip->use_dc = needs_dc && dc_allowed;

	if (needs_dc && !dc_allowed && !chip->op_hz && spi->max_speed_hz > limit)
		dev_warn(chip->dev,
			 "a clock of %u Hz is above the rated %u Hz, and the controller cannot lower it\n",
			 chip->board_hz, limit);
	else if (needs_dc && !dc_allowed)
		dev_info(chip->dev,
			 "limiting the clock to %u Hz; more needs gx25_dc=1\n",
			 limit);
	if (family->max_hz && chip->board_hz > family->max_hz)
		dev_warn(chip->dev, "a clock of %u Hz is above the rated %u Hz\n",
			 chip->board_hz, family->max_hz);
}
