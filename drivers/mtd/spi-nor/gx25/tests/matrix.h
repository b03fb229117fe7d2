/* SPDX-License-Identifier: GPL-2.0 */
/* The parameters of a case: parts, bus widths and readings of the datasheet. */
#ifndef __GX25_TESTS_MATRIX_H
#define __GX25_TESTS_MATRIX_H

#include <kunit/test.h>
#include <linux/spi/spi-nor-emu.h>

#define GX25T_ALL_WIDTHS	(1 | 2 | 4)

/* The readings under which every result is the same. */
#define GX25T_OTHER_READINGS						\
	(SPI_NOR_EMU_ERROR_HOLDS_WIP | SPI_NOR_EMU_TWO_BYTE_WRSR |	\
	 SPI_NOR_EMU_UID_128 | SPI_NOR_EMU_WRAP_16M |			\
	 SPI_NOR_EMU_SRP_PERMANENT | SPI_NOR_EMU_SUSPEND_TABLE |	\
	 SPI_NOR_EMU_WEL_KEPT | SPI_NOR_EMU_WEL_EARLY |			\
	 SPI_NOR_EMU_RESERVED_ONES | SPI_NOR_EMU_LB_HIDDEN)

/**
 * struct gx25t_row - one row of a table of parameters
 * @part: the name of a part
 * @parts: or a choice among all those of the emulator
 * @widths: each of them runs on these bus widths, as a sum of 1, 2 and 4
 * @also_with: and once more with these variants, if there are any
 */
struct gx25t_row {
	const char *part;
	bool (*parts)(const struct spi_nor_emu_part *part);
	u32 widths;
	u32 also_with;
};

/* Cases that are cheap take every part. The others take one of each family. */
bool gx25t_every_part(const struct spi_nor_emu_part *part);
bool gx25t_one_of_each_family(const struct spi_nor_emu_part *part);
bool gx25t_needs_a_name(const struct spi_nor_emu_part *part);
bool gx25t_siblings(const struct spi_nor_emu_part *part);

const void *gx25t_next_param(const struct gx25t_row *rows, size_t nr_rows,
			     const void *prev, char *desc);

/* Linux 6.18 brought this macro, and another argument for generators. */
#ifdef KUNIT_CASE_PARAM_WITH_INIT
#define GX25T_GENERATOR_ARGS	struct kunit *test, const void *prev, char *desc
#else
#define GX25T_GENERATOR_ARGS	const void *prev, char *desc
#endif

#define GX25T_GENERATOR(name)	const void *(name)(GX25T_GENERATOR_ARGS)

/* Like KUNIT_ARRAY_PARAM(), for a table whose rows stand for several chips. */
#define GX25T_PARAMS(name)						\
	const void *(name)(GX25T_GENERATOR_ARGS)			\
	{								\
		return gx25t_next_param(name##_rows,			\
					ARRAY_SIZE(name##_rows),	\
					prev, desc);			\
	}

GX25T_GENERATOR(gx25t_parts);
GX25T_GENERATOR(gx25t_quad_parts);
GX25T_GENERATOR(gx25t_parts_and_widths);
GX25T_GENERATOR(gx25t_parts_or_widths);
GX25T_GENERATOR(gx25t_families);
GX25T_GENERATOR(gx25t_quad_families);
GX25T_GENERATOR(gx25t_families_and_widths);
GX25T_GENERATOR(gx25t_readings);
GX25T_GENERATOR(gx25t_quad_readings);
GX25T_GENERATOR(gx25t_readings_and_widths);
GX25T_GENERATOR(gx25t_gd25q64e);
GX25T_GENERATOR(gx25t_gd25q256d);

#endif /* __GX25_TESTS_MATRIX_H */
