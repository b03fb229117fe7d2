// SPDX-License-Identifier: GPL-2.0
/* The parameters of a case: parts, bus widths and readings of the datasheet. */

#include "fixture.h"

static void gx25t_describe_param(const struct spi_nor_emu_config *config, char *desc)
{
	int len = scnprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s x%u", config->part, config->rx_width);

	if (config->variants)
		scnprintf(desc + len, KUNIT_PARAM_DESC_SIZE - len, " variants %#x",
			  config->variants);
}

/* KUnit runs one case at a time, so one cursor serves all generators. */
const void *gx25t_next_param(const char *const *parts, u32 widths, u32 variants,
			     const void *prev, char *desc)
{
	static struct spi_nor_emu_config config;
	static unsigned int part;
	u32 width = 1, reading = 0;

	if (prev) {
		reading = config.variants ? 0 : variants;
		width = reading ? config.rx_width : 2 * config.rx_width;
	} else {
		part = 0;
	}

	if (width > widths) {
		width = 1;
		if (!parts[++part])
			return NULL;
	}
	while (!(width & widths))
		width *= 2;

	spi_nor_emu_default_config(&config, parts[part]);
	config.tx_width = width;
	config.rx_width = width;
	config.variants = reading;
	gx25t_describe_param(&config, desc);

	return &config;
}

const void *gx25t_parts_and_widths(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 1 | 2 | 4, 0, GX25T_PARTS);
}

const void *gx25t_parts(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 1, 0, GX25T_PARTS);
}

const void *gx25t_families_and_widths(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 1 | 2 | 4, 0, GX25T_FAMILIES);
}

const void *gx25t_families(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 1, 0, GX25T_FAMILIES);
}

const void *gx25t_quad_parts(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 4, 0, GX25T_PARTS);
}

const void *gx25t_quad_families(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 4, 0, GX25T_FAMILIES);
}

const void *gx25t_readings(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 1, GX25T_OTHER_READINGS, GX25T_FAMILIES);
}

const void *gx25t_quad_readings(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 4, GX25T_OTHER_READINGS, GX25T_FAMILIES);
}

const void *gx25t_readings_and_widths(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 1 | 2 | 4, GX25T_OTHER_READINGS, GX25T_FAMILIES);
}

const void *gx25t_gd25q64e(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 1 | 2 | 4, 0, "gd25q64e");
}

const void *gx25t_gd25q256d(const void *prev, char *desc)
{
	return GX25T_MATRIX(prev, desc, 1 | 2 | 4, 0, "gd25q256d");
}
