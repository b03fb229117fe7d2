// SPDX-License-Identifier: GPL-2.0
/* The parts: their IDs, sizes and times. */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "parts.h"

/* In microseconds. The security registers take as long as a page and a sector. */
#define SNEMU_TIMES(tpp, tse, tbe1, tbe2, tce, tw, otp_pp, otp_se) { \
	[SPI_NOR_EMU_OP_PROGRAM] = (tpp),		\
	[SPI_NOR_EMU_OP_ERASE_4K] = (tse),		\
	[SPI_NOR_EMU_OP_ERASE_32K] = (tbe1),		\
	[SPI_NOR_EMU_OP_ERASE_64K] = (tbe2),		\
	[SPI_NOR_EMU_OP_ERASE_CHIP] = (tce),		\
	[SPI_NOR_EMU_OP_WRITE_STATUS] = (tw),		\
	[SPI_NOR_EMU_OP_OTP_PROGRAM] = (otp_pp),	\
	[SPI_NOR_EMU_OP_OTP_ERASE] = (otp_se),		\
}

#define SNEMU_GD25LQ_TIMES(tce_typ, tce_max) {					\
	.typ = SNEMU_TIMES(700, 40000, 150000, 180000, tce_typ, 1000, 700, 40000), \
	.max = SNEMU_TIMES(4000, 400000, 1800000, 3200000, tce_max, 25000, 4000, 400000), \
	.power_down = 3,							\
	.release = 20,								\
	.suspend = 20,								\
	.resume_to_suspend = 100,						\
	.reset = 30,								\
	.reset_erase = 12000,							\
	.first_byte = 25,							\
}

static const struct spi_nor_emu_times snemu_times_gt25qxxd = {
	.typ = SNEMU_TIMES(1200, 2800, 2800, 2800, 5000, 2500, 1200, 2800),
	.max = SNEMU_TIMES(2500, 8000, 8000, 8000, 14000, 5000, 2500, 8000),
	.power_down = 3,
	.release = 30,
	.suspend = 70,
	.resume_to_suspend = 70,
	.reset = 30,
	.reset_erase = 150,
	.first_byte = 100,
};

static const struct spi_nor_emu_times snemu_times_gt25q16b = {
	.typ = SNEMU_TIMES(700, 2500, 2500, 2500, 5000, 3000, 700, 2500),
	.max = SNEMU_TIMES(3000, 6000, 6000, 6000, 12000, 5000, 3000, 6000),
	.power_down = 3,
	.release = 20,
	.suspend = 20,
	.resume_to_suspend = 20,
	.reset = 30,
	.reset_erase = 150,
	.first_byte = 100,
};

static const struct spi_nor_emu_times snemu_times_gd25lq05c = SNEMU_GD25LQ_TIMES(200000, 1500000);
static const struct spi_nor_emu_times snemu_times_gd25lq10c = SNEMU_GD25LQ_TIMES(400000, 1500000);
static const struct spi_nor_emu_times snemu_times_gd25lq20c = SNEMU_GD25LQ_TIMES(800000, 3000000);
static const struct spi_nor_emu_times snemu_times_gd25lq40c = SNEMU_GD25LQ_TIMES(1250000, 6000000);

static const struct spi_nor_emu_times snemu_times_gd25q64e = {
	.typ = SNEMU_TIMES(500, 45000, 150000, 250000, 25000000, 5000, 500, 45000),
	.max = SNEMU_TIMES(4000, 800000, 1600000, 3000000, 120000000, 30000, 4000, 800000),
	.power_down = 3,
	.release = 20,
	.suspend = 20,
	.resume_to_suspend = 100,
	.reset = 30,
	.reset_erase = 12000,
	.first_byte = 40,
};

static const struct spi_nor_emu_times snemu_times_gd25q256d = {
	.typ = SNEMU_TIMES(400, 70000, 160000, 220000, 70000000, 5000, 400, 70000),
	.max = SNEMU_TIMES(2500, 450000, 1200000, 2000000, 260000000, 20000, 2500, 450000),
	.power_down = 20,
	.release = 30,
	.suspend = 20,
	.resume_to_suspend = 100,
	.reset = 30,
	.reset_erase = 12000,
	.first_byte = 30,
};

static const struct snemu_part snemu_parts[] = {
	{ { "gt25q05d", { 0xc4, 0x40, 0x10 }, SZ_64K, &snemu_gt25qxxd.family,
	    &snemu_times_gt25qxxd }, 0x09, snemu_rows_64k, snemu_sfdp_gt25qxxd },
	{ { "gt25q10d", { 0xc4, 0x40, 0x11 }, SZ_128K, &snemu_gt25qxxd.family,
	    &snemu_times_gt25qxxd }, 0x10, snemu_rows_128k, snemu_sfdp_gt25qxxd },
	{ { "gt25q20d", { 0xc4, 0x40, 0x12 }, SZ_256K, &snemu_gt25qxxd.family,
	    &snemu_times_gt25qxxd }, 0x11, snemu_rows_256k, snemu_sfdp_gt25qxxd },
	{ { "gt25q40d", { 0xc4, 0x40, 0x13 }, SZ_512K, &snemu_gt25qxxd.family,
	    &snemu_times_gt25qxxd }, 0x12, snemu_rows_512k, snemu_sfdp_gt25qxxd },
	{ { "gt25q16b", { 0xc4, 0x60, 0x15 }, SZ_2M, &snemu_gt25q16b.family,
	    &snemu_times_gt25q16b }, 0x14, snemu_rows_2m, snemu_sfdp_gt25q16b },
	{ { "gd25lq05c", { 0xc8, 0x60, 0x10 }, SZ_64K, &snemu_gd25lqxxc.family,
	    &snemu_times_gd25lq05c }, 0x05, snemu_rows_64k, snemu_sfdp_gd25lqxxc },
	{ { "gd25lq10c", { 0xc8, 0x60, 0x11 }, SZ_128K, &snemu_gd25lqxxc.family,
	    &snemu_times_gd25lq10c }, 0x10, snemu_rows_128k, snemu_sfdp_gd25lqxxc },
	{ { "gd25lq20c", { 0xc8, 0x60, 0x12 }, SZ_256K, &snemu_gd25lqxxc.family,
	    &snemu_times_gd25lq20c }, 0x11, snemu_rows_256k, snemu_sfdp_gd25lqxxc },
	{ { "gd25lq40c", { 0xc8, 0x60, 0x13 }, SZ_512K, &snemu_gd25lqxxc.family,
	    &snemu_times_gd25lq40c }, 0x12, snemu_rows_512k, snemu_sfdp_gd25lqxxc },
	{ { "gd25q64e", { 0xc8, 0x40, 0x17 }, SZ_8M, &snemu_gd25q64e.family,
	    &snemu_times_gd25q64e }, 0x16, snemu_rows_8m, snemu_sfdp_gd25q64e },
	{ { "gd25q256d", { 0xc8, 0x40, 0x19 }, SZ_32M, &snemu_gd25q256d.family,
	    &snemu_times_gd25q256d }, 0x18, snemu_rows_32m, snemu_sfdp_gd25q256d },

	/* These borrow the times and the protection table of a relative. */
	{ { "gd25q64b", { 0xc8, 0x40, 0x17 }, SZ_8M, &snemu_gd25q64b.family,
	    &snemu_times_gd25q64e }, 0x16, snemu_rows_8m, NULL },
	{ { "gd25q64c", { 0xc8, 0x40, 0x17 }, SZ_8M, &snemu_gd25q64c.family,
	    &snemu_times_gd25q64e }, 0x16, snemu_rows_8m, snemu_sfdp_gd25q64c },
	{ { "gd25q256c", { 0xc8, 0x40, 0x19 }, SZ_32M, &snemu_gd25q256c.family,
	    &snemu_times_gd25q256d }, 0x18, snemu_rows_32m, snemu_sfdp_gd25q256c },
	{ { "gd25q256e", { 0xc8, 0x40, 0x19 }, SZ_32M, &snemu_gd25q256e.family,
	    &snemu_times_gd25q256d }, 0x18, snemu_rows_32m, snemu_sfdp_gd25q256d },
	{ { "gd25lq40b", { 0xc8, 0x60, 0x13 }, SZ_512K, &snemu_gd25lq40b.family,
	    &snemu_times_gd25lq40c }, 0x12, snemu_rows_512k, snemu_sfdp_gd25lqxxc },
	{ { "gd25lq40e", { 0xc8, 0x60, 0x13 }, SZ_512K, &snemu_gd25lq40e.family,
	    &snemu_times_gd25lq40c }, 0x12, snemu_rows_512k, snemu_sfdp_gd25lq40e },
	{ { "gd25ld05c", { 0xc8, 0x60, 0x10 }, SZ_64K, &snemu_gd25ld05c.family,
	    &snemu_times_gd25lq05c }, 0x05, snemu_rows_64k, NULL },
	{ { "gd25ld40c", { 0xc8, 0x60, 0x13 }, SZ_512K, &snemu_gd25ld40c.family,
	    &snemu_times_gd25lq40c }, 0x12, snemu_rows_512k, NULL },
	{ { "gd25ld40e", { 0xc8, 0x60, 0x13 }, SZ_512K, &snemu_gd25ld40e.family,
	    &snemu_times_gd25lq40c }, 0x12, snemu_rows_512k, NULL },
	{ { "gt25d20c", { 0xc4, 0x40, 0x12 }, SZ_256K, &snemu_gt25d20c.family,
	    &snemu_times_gt25qxxd }, 0x11, snemu_rows_256k, snemu_sfdp_gt25qxxd },
	{ { "gt25q40c", { 0xc4, 0x40, 0x13 }, SZ_512K, &snemu_gt25q40c.family,
	    &snemu_times_gt25qxxd }, 0x12, snemu_rows_512k, snemu_sfdp_gt25qxxd },
	{ { "gt25q16a", { 0xc4, 0x60, 0x15 }, SZ_2M, &snemu_gt25q16a.family,
	    &snemu_times_gt25q16b }, 0x14, snemu_rows_2m, snemu_sfdp_gt25q16b },
	{ { "w25q64", { 0xef, 0x40, 0x17 }, SZ_8M, &snemu_w25q64.family,
	    &snemu_times_gd25q64e }, 0x16, snemu_rows_8m, snemu_sfdp_w25q64 },
};

const struct spi_nor_emu_part *spi_nor_emu_part_at(unsigned int index)
{
	return index < ARRAY_SIZE(snemu_parts) ? &snemu_parts[index].pub : NULL;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_part_at);

const struct spi_nor_emu_part *spi_nor_emu_find_part(const char *name)
{
	unsigned int i;

	for (i = 0; name && i < ARRAY_SIZE(snemu_parts); i++)
		if (!strcasecmp(name, snemu_parts[i].pub.name))
			return &snemu_parts[i].pub;

	return NULL;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_find_part);
