// SPDX-License-Identifier: GPL-2.0
/* Turns tables of parameters into chips. The lists of parts are the emulator's. */

#include <linux/moduleparam.h>

#include "matrix.h"

/* A multiple of 2 or 3 would keep to one reading or one bus width. */
static unsigned int sample = 1;
module_param(sample, uint, 0444);
MODULE_PARM_DESC(sample, "Run each case on only every Nth of its chips");

/* The parts that the driver is written for, without their look-alikes. */
bool gx25t_every_part(const struct spi_nor_emu_part *part)
{
	return part->supported;
}

/* These have room for the addresses that the cases use. */
bool gx25t_one_of_each_family(const struct spi_nor_emu_part *part)
{
	return part->supported && part->representative;
}

bool gx25t_needs_a_name(const struct spi_nor_emu_part *part)
{
	return part->supported && part->compatible;
}

/* All but one of each family. */
bool gx25t_siblings(const struct spi_nor_emu_part *part)
{
	return gx25t_every_part(part) && !gx25t_one_of_each_family(part);
}

/**
 * struct gx25t_cursor - a place in a table, with the fastest counter last
 * @row: index in the table
 * @part: index among the emulator's parts
 * @width: the bus width
 * @other_reading: with the row's variants
 */
struct gx25t_cursor {
	unsigned int row;
	unsigned int part;
	u32 width;
	bool other_reading;
};

static void gx25t_advance(struct gx25t_cursor *at)
{
	at->other_reading = !at->other_reading;
	if (at->other_reading)
		return;

	at->width *= 2;
	if (at->width <= 4)
		return;

	at->width = 1;
	if (spi_nor_emu_part_at(++at->part))
		return;

	at->part = 0;
	at->row++;
}

static bool gx25t_row_has(const struct gx25t_row *row,
			  const struct gx25t_cursor *at)
{
	if (!(row->widths & at->width) || (at->other_reading && !row->also_with))
		return false;

	/* A misspelt name then fails its case, rather than drop it. */
	if (row->part)
		return at->part == 0;

	return row->parts(spi_nor_emu_part_at(at->part));
}

/* Moves on to the first place that the table has, or past its end. */
static void gx25t_seek(const struct gx25t_row *rows, size_t nr_rows,
		       struct gx25t_cursor *at)
{
	while (at->row < nr_rows && !gx25t_row_has(&rows[at->row], at))
		gx25t_advance(at);
}

static void gx25t_describe_param(const struct spi_nor_emu_config *config,
				 char *desc)
{
	int len = scnprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s x%u", config->part,
			    config->rx_width);

	if (config->variants)
		scnprintf(desc + len, KUNIT_PARAM_DESC_SIZE - len,
			  " variants %#x", config->variants);
}

/* KUnit runs one case at a time, so one cursor serves all generators. */
const void *gx25t_next_param(const struct gx25t_row *rows, size_t nr_rows,
			     const void *prev, char *desc)
{
	static struct spi_nor_emu_config config;
	static struct gx25t_cursor at;
	const struct gx25t_row *row;
	unsigned int i;

	if (!prev) {
		at = (struct gx25t_cursor){ .width = 1 };
		gx25t_seek(rows, nr_rows, &at);
	}

	for (i = 0; prev && i < max(sample, 1U) && at.row < nr_rows; i++) {
		gx25t_advance(&at);
		gx25t_seek(rows, nr_rows, &at);
	}
	if (at.row == nr_rows)
		return NULL;

	row = &rows[at.row];
	spi_nor_emu_default_config(&config,
				   row->part ?: spi_nor_emu_part_at(at.part)->name);
	config.tx_width = at.width;
	config.rx_width = at.width;
	if (at.other_reading)
		config.variants = row->also_with;
	gx25t_describe_param(&config, desc);

	return &config;
}

static const struct gx25t_row gx25t_parts_rows[] = {
	{ .parts = gx25t_every_part, .widths = 1 },
};

GX25T_PARAMS(gx25t_parts);

static const struct gx25t_row gx25t_quad_parts_rows[] = {
	{ .parts = gx25t_every_part, .widths = 4 },
};

GX25T_PARAMS(gx25t_quad_parts);

static const struct gx25t_row gx25t_parts_and_widths_rows[] = {
	{ .parts = gx25t_every_part, .widths = GX25T_ALL_WIDTHS },
};

GX25T_PARAMS(gx25t_parts_and_widths);

static const struct gx25t_row gx25t_parts_or_widths_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = GX25T_ALL_WIDTHS },
	{ .parts = gx25t_siblings, .widths = 1 },
};

GX25T_PARAMS(gx25t_parts_or_widths);

static const struct gx25t_row gx25t_families_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = 1 },
};

GX25T_PARAMS(gx25t_families);

static const struct gx25t_row gx25t_quad_families_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = 4 },
};

GX25T_PARAMS(gx25t_quad_families);

static const struct gx25t_row gx25t_families_and_widths_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = GX25T_ALL_WIDTHS },
};

GX25T_PARAMS(gx25t_families_and_widths);

static const struct gx25t_row gx25t_readings_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = 1,
	  .also_with = GX25T_OTHER_READINGS },
};

GX25T_PARAMS(gx25t_readings);

static const struct gx25t_row gx25t_quad_readings_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = 4,
	  .also_with = GX25T_OTHER_READINGS },
};

GX25T_PARAMS(gx25t_quad_readings);

static const struct gx25t_row gx25t_readings_and_widths_rows[] = {
	{ .parts = gx25t_one_of_each_family, .widths = GX25T_ALL_WIDTHS,
	  .also_with = GX25T_OTHER_READINGS },
};

GX25T_PARAMS(gx25t_readings_and_widths);

static const struct gx25t_row gx25t_gd25q64e_rows[] = {
	{ .part = "gd25q64e", .widths = GX25T_ALL_WIDTHS },
};

GX25T_PARAMS(gx25t_gd25q64e);

static const struct gx25t_row gx25t_gd25q256d_rows[] = {
	{ .part = "gd25q256d", .widths = GX25T_ALL_WIDTHS },
};

GX25T_PARAMS(gx25t_gd25q256d);
