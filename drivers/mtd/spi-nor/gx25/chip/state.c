// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's state, which no other file changes. Only gx25_mark_ready() leads
 * out of GX25_UNKNOWN and GX25_ASLEEP, so a doubt is never forgotten.
 */

#include <linux/spi/spi.h>

#include "chip.h"

void gx25_init_chip(struct gx25_chip *chip, struct spi_nor *nor)
{
	chip->nor = nor;
	chip->dev = nor->dev;
	chip->board_hz = nor->spimem->spi->max_speed_hz;
	chip->state = GX25_UNKNOWN;
	chip->op = GX25_ERASE_CHIP;
	chip->floating_byte = 0xff;
	mutex_init(&chip->lock);
	ratelimit_default_init(&chip->failure_limit);
	ratelimit_default_init(&chip->refusal_limit);
}

void gx25_set_part(struct gx25_chip *chip, const struct gx25_part *part,
		   const struct gx25_basic_dwords *basic)
{
	chip->part = part;
	chip->family = part->family;
	chip->id = gx25_id_of(gx25_flash_id(&part->info));
	chip->size = part->size;
	gx25_get_times(part, basic, chip->times, &chip->suspend_us);
	chip->program_in_suspend = gx25_programs_in_suspend(part, basic);
}

static void gx25_move(struct gx25_chip *chip, enum gx25_state from,
		      enum gx25_state to)
{
	lockdep_assert_held(&chip->lock);

	if (chip->state == from)
		chip->state = to;
}

/* The chip has answered, and has nothing running or suspended. */
void gx25_mark_ready(struct gx25_chip *chip)
{
	lockdep_assert_held(&chip->lock);

	chip->state = GX25_READY;
	/* What someone else may start from now on is taken for a block erase. */
	chip->op = GX25_ERASE_64K;
}

void gx25_mark_unknown(struct gx25_chip *chip)
{
	lockdep_assert_held(&chip->lock);

	if (chip->state != GX25_ASLEEP)
		chip->state = GX25_UNKNOWN;
}

/* Firmware may do anything with the chip before we see it again. */
void gx25_mark_asleep(struct gx25_chip *chip)
{
	lockdep_assert_held(&chip->lock);

	chip->state = GX25_ASLEEP;
	chip->op = GX25_ERASE_CHIP;
}

void gx25_mark_started(struct gx25_chip *chip, enum gx25_op op)
{
	gx25_move(chip, GX25_READY, GX25_BUSY);
	gx25_move(chip, GX25_ERASE_SUSPENDED, GX25_BUSY_IN_SUSPEND);
	chip->op = op;
}

void gx25_mark_ended(struct gx25_chip *chip)
{
	gx25_move(chip, GX25_BUSY, GX25_READY);
	gx25_move(chip, GX25_BUSY_IN_SUSPEND, GX25_ERASE_SUSPENDED);
}

void gx25_mark_suspended(struct gx25_chip *chip)
{
	gx25_move(chip, GX25_BUSY, GX25_ERASE_SUSPENDED);
}

void gx25_mark_resumed(struct gx25_chip *chip, enum gx25_op erase)
{
	gx25_move(chip, GX25_ERASE_SUSPENDED, GX25_BUSY);
	chip->op = erase;
}
