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

/* Those of GT25Q16B, with the maxima that another emulator quotes for GT25Q32A. */
static const struct spi_nor_emu_times snemu_times_gt25q32a = {
	.typ = SNEMU_TIMES(700, 2500, 2500, 2500, 5000, 3000, 700, 2500),
	.max = SNEMU_TIMES(1500, 8000, 8000, 8000, 16000, 5000, 1500, 8000),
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

/* Those of GD25Q64E, whose chip erase is scaled for the relatives. */
#define SNEMU_GD25Q64E_TIMES(tce_typ, tce_max) {				\
	.typ = SNEMU_TIMES(500, 45000, 150000, 250000, tce_typ, 5000, 500, 45000), \
	.max = SNEMU_TIMES(4000, 800000, 1600000, 3000000, tce_max, 30000, 4000, 800000), \
	.power_down = 3,							\
	.release = 20,								\
	.suspend = 20,								\
	.resume_to_suspend = 100,						\
	.reset = 30,								\
	.reset_erase = 12000,							\
	.first_byte = 40,							\
}

static const struct spi_nor_emu_times snemu_times_gd25q64e =
	SNEMU_GD25Q64E_TIMES(25000000, 120000000);
static const struct spi_nor_emu_times snemu_times_256k =
	SNEMU_GD25Q64E_TIMES(781250, 3750000);
static const struct spi_nor_emu_times snemu_times_512k =
	SNEMU_GD25Q64E_TIMES(1562500, 7500000);
static const struct spi_nor_emu_times snemu_times_1m =
	SNEMU_GD25Q64E_TIMES(3125000, 15000000);
static const struct spi_nor_emu_times snemu_times_2m =
	SNEMU_GD25Q64E_TIMES(6250000, 30000000);
static const struct spi_nor_emu_times snemu_times_4m =
	SNEMU_GD25Q64E_TIMES(12500000, 60000000);
static const struct spi_nor_emu_times snemu_times_16m =
	SNEMU_GD25Q64E_TIMES(50000000, 240000000);

/* Those of GD25Q256D. The relatives have the typical times of their SFDP. */
#define SNEMU_32M_TIMES(tpp, tse, tbe1, tbe2, tce) {				\
	.typ = SNEMU_TIMES(tpp, tse, tbe1, tbe2, tce, 5000, 400, 70000),		\
	.max = SNEMU_TIMES(2500, 450000, 1200000, 2000000, 260000000, 20000, 2500, 450000), \
	.power_down = 20,							\
	.release = 30,								\
	.suspend = 20,								\
	.resume_to_suspend = 100,						\
	.reset = 30,								\
	.reset_erase = 12000,							\
	.first_byte = 30,							\
}

static const struct spi_nor_emu_times snemu_times_gd25q256d =
	SNEMU_32M_TIMES(400, 70000, 160000, 220000, 70000000);
static const struct spi_nor_emu_times snemu_times_gd25lq255e =
	SNEMU_32M_TIMES(320, 30000, 128000, 160000, 76000000);
static const struct spi_nor_emu_times snemu_times_gd25le255e =
	SNEMU_32M_TIMES(256, 30000, 112000, 160000, 64000000);
static const struct spi_nor_emu_times snemu_times_gd25lq256h =
	SNEMU_32M_TIMES(152, 30000, 96000, 128000, 32000000);
static const struct spi_nor_emu_times snemu_times_gd25lb256e =
	SNEMU_32M_TIMES(320, 30000, 112000, 208000, 52000000);
static const struct spi_nor_emu_times snemu_times_gd25lr256e =
	SNEMU_32M_TIMES(640, 80000, 208000, 304000, 100000000);
static const struct spi_nor_emu_times snemu_times_gd25lb512me =
	SNEMU_32M_TIMES(184, 30000, 112000, 208000, 100000000);
static const struct spi_nor_emu_times snemu_times_gd25b512mf =
	SNEMU_32M_TIMES(184, 30000, 128000, 160000, 192000000);

/*
 * Scripts read this table, so keep the form of its entries. A part without a
 * datasheet borrows the times and the protection table of a relative.
 */
static const struct snemu_part snemu_parts[] = {
	{
		.pub.name = "gt25q05d",
		.pub.id = { 0xc4, 0x40, 0x10 },
		.pub.size = SZ_64K,
		.pub.supported = true,
		.pub.family = &snemu_gt25qxxd.family,
		.pub.times = &snemu_times_gt25qxxd,
		.device_id = 0x09,
		.rows = snemu_rows_64k,
		.sfdp = snemu_sfdp_gt25qxxd,
	}, {
		.pub.name = "gt25q10d",
		.pub.id = { 0xc4, 0x40, 0x11 },
		.pub.size = SZ_128K,
		.pub.supported = true,
		.pub.family = &snemu_gt25qxxd.family,
		.pub.times = &snemu_times_gt25qxxd,
		.device_id = 0x10,
		.rows = snemu_rows_128k,
		.sfdp = snemu_sfdp_gt25qxxd,
	}, {
		.pub.name = "gt25q20d",
		.pub.id = { 0xc4, 0x40, 0x12 },
		.pub.size = SZ_256K,
		.pub.supported = true,
		.pub.family = &snemu_gt25qxxd.family,
		.pub.times = &snemu_times_gt25qxxd,
		.device_id = 0x11,
		.rows = snemu_rows_256k,
		.sfdp = snemu_sfdp_gt25qxxd,
	}, {
		.pub.name = "gt25q40d",
		.pub.id = { 0xc4, 0x40, 0x13 },
		.pub.size = SZ_512K,
		.pub.supported = true,
		.pub.representative = true,
		.pub.family = &snemu_gt25qxxd.family,
		.pub.times = &snemu_times_gt25qxxd,
		.device_id = 0x12,
		.rows = snemu_rows_512k,
		.sfdp = snemu_sfdp_gt25qxxd,
	}, {
		.pub.name = "gt25q16b",
		.pub.id = { 0xc4, 0x60, 0x15 },
		.pub.size = SZ_2M,
		.pub.supported = true,
		.pub.representative = true,
		.pub.family = &snemu_gt25q16b.family,
		.pub.times = &snemu_times_gt25q16b,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.sfdp = snemu_sfdp_gt25q16b,
	}, {
		.pub.name = "gd25lq05c",
		.pub.id = { 0xc8, 0x60, 0x10 },
		.pub.size = SZ_64K,
		.pub.supported = true,
		.pub.family = &snemu_gd25lqxxc.family,
		.pub.times = &snemu_times_gd25lq05c,
		.device_id = 0x05,
		.rows = snemu_rows_64k,
		.sfdp = snemu_sfdp_gd25lqxxc,
	}, {
		.pub.name = "gd25lq10c",
		.pub.id = { 0xc8, 0x60, 0x11 },
		.pub.size = SZ_128K,
		.pub.supported = true,
		.pub.family = &snemu_gd25lqxxc.family,
		.pub.times = &snemu_times_gd25lq10c,
		.device_id = 0x10,
		.rows = snemu_rows_128k,
		.sfdp = snemu_sfdp_gd25lqxxc,
	}, {
		.pub.name = "gd25lq20c",
		.pub.id = { 0xc8, 0x60, 0x12 },
		.pub.size = SZ_256K,
		.pub.supported = true,
		.pub.family = &snemu_gd25lqxxc.family,
		.pub.times = &snemu_times_gd25lq20c,
		.device_id = 0x11,
		.rows = snemu_rows_256k,
		.sfdp = snemu_sfdp_gd25lqxxc,
	}, {
		.pub.name = "gd25lq40c",
		.pub.id = { 0xc8, 0x60, 0x13 },
		.pub.size = SZ_512K,
		.pub.supported = true,
		.pub.representative = true,
		.pub.family = &snemu_gd25lqxxc.family,
		.pub.times = &snemu_times_gd25lq40c,
		.device_id = 0x12,
		.rows = snemu_rows_512k,
		.sfdp = snemu_sfdp_gd25lqxxc,
	}, {
		.pub.name = "gd25q64e",
		.pub.id = { 0xc8, 0x40, 0x17 },
		.pub.size = SZ_8M,
		.pub.supported = true,
		.pub.representative = true,
		.pub.stock_name = "gd25q64",
		.pub.family = &snemu_gd25q64e.family,
		.pub.times = &snemu_times_gd25q64e,
		.device_id = 0x16,
		.rows = snemu_rows_8m,
		.sfdp = snemu_sfdp_gd25q64e,
	}, {
		.pub.name = "gd25q256d",
		.pub.id = { 0xc8, 0x40, 0x19 },
		.pub.size = SZ_32M,
		.pub.supported = true,
		.pub.representative = true,
		.pub.stock_name = "gd25q256",
		.pub.family = &snemu_gd25q256d.family,
		.pub.times = &snemu_times_gd25q256d,
		.device_id = 0x18,
		.rows = snemu_rows_32m,
		.sfdp = snemu_sfdp_gd25q256d,
	}, {
		.pub.name = "gd25q16c",
		.pub.id = { 0xc8, 0x40, 0x15 },
		.pub.size = SZ_2M,
		.pub.supported = true,
		.pub.stock_name = "gd25q16",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25q16c.family,
		.pub.times = &snemu_times_2m,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.disputed_rows = snemu_rows_2m_disputed,
		.sfdp = snemu_sfdp_gd25q64c,
	}, {
		.pub.name = "gd25q16e",
		.pub.id = { 0xc8, 0x40, 0x15 },
		.pub.size = SZ_2M,
		.pub.supported = true,
		.pub.representative = true,
		.pub.stock_name = "gd25q16",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.family = &snemu_gd25q16e.family,
		.pub.times = &snemu_times_2m,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.disputed_rows = snemu_rows_2m_disputed,
		.sfdp = snemu_sfdp_gd25q16e,
	}, {
		.pub.name = "gd25q32c",
		.pub.id = { 0xc8, 0x40, 0x16 },
		.pub.size = SZ_4M,
		.pub.supported = true,
		.pub.stock_name = "gd25q32",
		.pub.family = &snemu_gd25q32c.family,
		.pub.times = &snemu_times_4m,
		.device_id = 0x15,
		.rows = snemu_rows_4m,
		.sfdp = snemu_sfdp_gd25q32c,
	}, {
		.pub.name = "gd25q32e",
		.pub.id = { 0xc8, 0x40, 0x16 },
		.pub.size = SZ_4M,
		.pub.supported = true,
		.pub.stock_name = "gd25q32",
		.pub.family = &snemu_gd25q32e.family,
		.pub.times = &snemu_times_4m,
		.device_id = 0x15,
		.rows = snemu_rows_4m,
		.sfdp = snemu_sfdp_gd25q32e,
	}, {
		.pub.name = "gd25q127c",
		.pub.id = { 0xc8, 0x40, 0x18 },
		.pub.size = SZ_16M,
		.pub.supported = true,
		.pub.representative = true,
		.pub.stock_name = "gd25q128",
		.pub.family = &snemu_gd25q127c.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25q127c,
	}, {
		.pub.name = "gd25q128c",
		.pub.id = { 0xc8, 0x40, 0x18 },
		.pub.size = SZ_16M,
		.pub.supported = true,
		.pub.stock_name = "gd25q128",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25q128c.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25q128c,
	}, {
		.pub.name = "gd25q128e",
		.pub.id = { 0xc8, 0x40, 0x18 },
		.pub.size = SZ_16M,
		.pub.supported = true,
		.pub.stock_name = "gd25q128",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25q128e.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25q32e,
	}, {
		.pub.name = "gd25q128h",
		.pub.id = { 0xc8, 0x40, 0x18 },
		.pub.size = SZ_16M,
		.pub.supported = true,
		.pub.stock_name = "gd25q128",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25q128e.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25q32e,
	}, {
		.pub.name = "gd25lq80c",
		.pub.id = { 0xc8, 0x60, 0x14 },
		.pub.size = SZ_1M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq80c.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x13,
		.rows = snemu_rows_1m,
		.disputed_rows = snemu_rows_1m_disputed,
		.sfdp = snemu_sfdp_gd25lqxxc,
	}, {
		.pub.name = "gd25lq80e",
		.pub.id = { 0xc8, 0x60, 0x14 },
		.pub.size = SZ_1M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq80e.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x13,
		.rows = snemu_rows_1m,
		.disputed_rows = snemu_rows_1m_disputed,
		.sfdp = snemu_sfdp_gd25lq32e,
	}, {
		.pub.name = "gd25lq16c",
		.pub.id = { 0xc8, 0x60, 0x15 },
		.pub.size = SZ_2M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq80c.family,
		.pub.times = &snemu_times_2m,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.disputed_rows = snemu_rows_2m_disputed,
		.sfdp = snemu_sfdp_gd25lqxxc,
	}, {
		.pub.name = "gd25lq16e",
		.pub.id = { 0xc8, 0x60, 0x15 },
		.pub.size = SZ_2M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq80e.family,
		.pub.times = &snemu_times_2m,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.disputed_rows = snemu_rows_2m_disputed,
		.sfdp = snemu_sfdp_gd25lq32e,
	}, {
		.pub.name = "gd25lq32c",
		.pub.id = { 0xc8, 0x60, 0x16 },
		.pub.size = SZ_4M,
		.pub.supported = true,
		.pub.stock_name = "gd25lq32",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq32d.family,
		.pub.times = &snemu_times_4m,
		.device_id = 0x15,
		.rows = snemu_rows_4m,
		.sfdp = snemu_sfdp_gd25lq32d,
	}, {
		.pub.name = "gd25lq32d",
		.pub.id = { 0xc8, 0x60, 0x16 },
		.pub.size = SZ_4M,
		.pub.supported = true,
		.pub.stock_name = "gd25lq32",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq32d.family,
		.pub.times = &snemu_times_4m,
		.device_id = 0x15,
		.rows = snemu_rows_4m,
		.sfdp = snemu_sfdp_gd25lq32d,
	}, {
		.pub.name = "gd25lq32e",
		.pub.id = { 0xc8, 0x60, 0x16 },
		.pub.size = SZ_4M,
		.pub.supported = true,
		.pub.stock_name = "gd25lq32",
		.pub.family = &snemu_gd25lq32e.family,
		.pub.times = &snemu_times_4m,
		.device_id = 0x15,
		.rows = snemu_rows_4m,
		.sfdp = snemu_sfdp_gd25lq32e,
	}, {
		.pub.name = "gd25lq64c",
		.pub.id = { 0xc8, 0x60, 0x17 },
		.pub.size = SZ_8M,
		.pub.supported = true,
		.pub.stock_name = "gd25lq64c",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq32d.family,
		.pub.times = &snemu_times_gd25q64e,
		.device_id = 0x16,
		.rows = snemu_rows_8m,
		.sfdp = snemu_sfdp_gd25lq32d,
	}, {
		.pub.name = "gd25lq64e",
		.pub.id = { 0xc8, 0x60, 0x17 },
		.pub.size = SZ_8M,
		.pub.supported = true,
		.pub.stock_name = "gd25lq64c",
		.pub.family = &snemu_gd25lq32e.family,
		.pub.times = &snemu_times_gd25q64e,
		.device_id = 0x16,
		.rows = snemu_rows_8m,
		.sfdp = snemu_sfdp_gd25lq32e,
	}, {
		.pub.name = "gd25lq128c",
		.pub.id = { 0xc8, 0x60, 0x18 },
		.pub.size = SZ_16M,
		.pub.supported = true,
		.pub.stock_name = "gd25lq128d",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.family = &snemu_gd25lq128c.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25lq32d,
	}, {
		.pub.name = "gd25lq128d",
		.pub.id = { 0xc8, 0x60, 0x18 },
		.pub.size = SZ_16M,
		.pub.supported = true,
		.pub.stock_name = "gd25lq128d",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.family = &snemu_gd25lq32d.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25lq32d,
	}, {
		.pub.name = "gd25lq128e",
		.pub.id = { 0xc8, 0x60, 0x18 },
		.pub.size = SZ_16M,
		.pub.supported = true,
		.pub.representative = true,
		.pub.stock_name = "gd25lq128d",
		.pub.family = &snemu_gd25lq32e.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25lq32e,
	}, {
		.pub.name = "gd25vq16c",
		.pub.id = { 0xc8, 0x42, 0x15 },
		.pub.size = SZ_2M,
		.pub.supported = true,
		.pub.family = &snemu_gd25vq16c.family,
		.pub.times = &snemu_times_2m,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.disputed_rows = snemu_rows_2m_disputed,
		.sfdp = snemu_sfdp_gd25q64c,
	}, {
		.pub.name = "gd25lf128e",
		.pub.id = { 0xc8, 0x63, 0x18 },
		.pub.size = SZ_16M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lf128e.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25lf128e,
	}, {
		.pub.name = "gd25lq255e",
		.pub.id = { 0xc8, 0x60, 0x19 },
		.pub.size = SZ_32M,
		.pub.supported = true,
		.pub.representative = true,
		.pub.compatible = "gigadevice,gd25lq255e",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25lq255e.family,
		.pub.times = &snemu_times_gd25lq255e,
		.device_id = 0x18,
		.rows = snemu_rows_32m_sec,
		.sfdp = snemu_sfdp_gd25lq255e,
	}, {
		.pub.name = "gd25le255e",
		.pub.id = { 0xc8, 0x60, 0x19 },
		.pub.size = SZ_32M,
		.pub.supported = true,
		.pub.compatible = "gigadevice,gd25le255e",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25le255e.family,
		.pub.times = &snemu_times_gd25le255e,
		.device_id = 0x18,
		.rows = snemu_rows_32m,
		.sfdp = snemu_sfdp_gd25le255e,
	}, {
		.pub.name = "gd25q64b",
		.pub.id = { 0xc8, 0x40, 0x17 },
		.pub.size = SZ_8M,
		.pub.stock_name = "gd25q64",
		.pub.family = &snemu_gd25q64b.family,
		.pub.times = &snemu_times_gd25q64e,
		.device_id = 0x16,
		.rows = snemu_rows_8m,
	}, {
		.pub.name = "gd25q64c",
		.pub.id = { 0xc8, 0x40, 0x17 },
		.pub.size = SZ_8M,
		.pub.stock_name = "gd25q64",
		.pub.family = &snemu_gd25q64c.family,
		.pub.times = &snemu_times_gd25q64e,
		.device_id = 0x16,
		.rows = snemu_rows_8m,
		.sfdp = snemu_sfdp_gd25q64c,
	}, {
		.pub.name = "gd25q256c",
		.pub.id = { 0xc8, 0x40, 0x19 },
		.pub.size = SZ_32M,
		.pub.stock_name = "gd25q256",
		.pub.family = &snemu_gd25q256c.family,
		.pub.times = &snemu_times_gd25q256d,
		.device_id = 0x18,
		.rows = snemu_rows_32m,
		.sfdp = snemu_sfdp_gd25q256c,
	}, {
		.pub.name = "gd25q256e",
		.pub.id = { 0xc8, 0x40, 0x19 },
		.pub.size = SZ_32M,
		.pub.stock_name = "gd25q256",
		.pub.family = &snemu_gd25q256e.family,
		.pub.times = &snemu_times_gd25q256d,
		.device_id = 0x18,
		.rows = snemu_rows_32m,
		.sfdp = snemu_sfdp_gd25q256e,
	}, {
		.pub.name = "gd25q257d",
		.pub.id = { 0xc8, 0x40, 0x19 },
		.pub.size = SZ_32M,
		.pub.stock_name = "gd25q256",
		.pub.family = &snemu_gd25q257d.family,
		.pub.times = &snemu_times_gd25q256d,
		.device_id = 0x18,
		.rows = snemu_rows_32m,
		.sfdp = snemu_sfdp_gd25q256d,
	}, {
		.pub.name = "gd25b256",
		.pub.id = { 0xc8, 0x40, 0x19 },
		.pub.size = SZ_32M,
		.pub.stock_name = "gd25q256",
		.pub.family = &snemu_gd25b256.family,
		.pub.times = &snemu_times_gd25q256d,
		.device_id = 0x18,
		.rows = snemu_rows_32m,
		.sfdp = snemu_sfdp_gd25q256d,
	}, {
		.pub.name = "gd25lq40b",
		.pub.id = { 0xc8, 0x60, 0x13 },
		.pub.size = SZ_512K,
		.pub.family = &snemu_gd25lq40b.family,
		.pub.times = &snemu_times_gd25lq40c,
		.device_id = 0x12,
		.rows = snemu_rows_512k,
		.sfdp = snemu_sfdp_gd25lqxxc,
	}, {
		.pub.name = "gd25lq40e",
		.pub.id = { 0xc8, 0x60, 0x13 },
		.pub.size = SZ_512K,
		.pub.family = &snemu_gd25lq40e.family,
		.pub.times = &snemu_times_gd25lq40c,
		.device_id = 0x12,
		.rows = snemu_rows_512k,
		.sfdp = snemu_sfdp_gd25lq40e,
	}, {
		.pub.name = "gd25ld05c",
		.pub.id = { 0xc8, 0x60, 0x10 },
		.pub.size = SZ_64K,
		.pub.family = &snemu_gd25ld05c.family,
		.pub.times = &snemu_times_gd25lq05c,
		.device_id = 0x05,
		.rows = snemu_rows_64k,
	}, {
		.pub.name = "gd25ld40c",
		.pub.id = { 0xc8, 0x60, 0x13 },
		.pub.size = SZ_512K,
		.pub.family = &snemu_gd25ld40c.family,
		.pub.times = &snemu_times_gd25lq40c,
		.device_id = 0x12,
		.rows = snemu_rows_512k,
	}, {
		.pub.name = "gd25ld40e",
		.pub.id = { 0xc8, 0x60, 0x13 },
		.pub.size = SZ_512K,
		.pub.family = &snemu_gd25ld40e.family,
		.pub.times = &snemu_times_gd25lq40c,
		.device_id = 0x12,
		.rows = snemu_rows_512k,
	}, {
		.pub.name = "gt25d20c",
		.pub.id = { 0xc4, 0x40, 0x12 },
		.pub.size = SZ_256K,
		.pub.family = &snemu_gt25d20c.family,
		.pub.times = &snemu_times_gt25qxxd,
		.device_id = 0x11,
		.rows = snemu_rows_256k,
		.sfdp = snemu_sfdp_gt25qxxd,
	}, {
		.pub.name = "gt25q40c",
		.pub.id = { 0xc4, 0x40, 0x13 },
		.pub.size = SZ_512K,
		.pub.family = &snemu_gt25q40c.family,
		.pub.times = &snemu_times_gt25qxxd,
		.device_id = 0x12,
		.rows = snemu_rows_512k,
		.sfdp = snemu_sfdp_gt25qxxd,
	}, {
		.pub.name = "gt25q16a",
		.pub.id = { 0xc4, 0x60, 0x15 },
		.pub.size = SZ_2M,
		.pub.family = &snemu_gt25q16a.family,
		.pub.times = &snemu_times_gt25q16b,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.sfdp = snemu_sfdp_gt25q16b,
	}, {
		.pub.name = "gd25q16b",
		.pub.id = { 0xc8, 0x40, 0x15 },
		.pub.size = SZ_2M,
		.pub.stock_name = "gd25q16",
		.pub.family = &snemu_gd25q64b.family,
		.pub.times = &snemu_times_2m,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.disputed_rows = snemu_rows_2m_disputed,
	}, {
		.pub.name = "gd25q32b",
		.pub.id = { 0xc8, 0x40, 0x16 },
		.pub.size = SZ_4M,
		.pub.stock_name = "gd25q32",
		.pub.family = &snemu_gd25q64b.family,
		.pub.times = &snemu_times_4m,
		.device_id = 0x15,
		.rows = snemu_rows_4m,
	}, {
		.pub.name = "gd25q128b",
		.pub.id = { 0xc8, 0x40, 0x18 },
		.pub.size = SZ_16M,
		.pub.stock_name = "gd25q128",
		.pub.family = &snemu_gd25q64b.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
	}, {
		.pub.name = "gd25b128e",
		.pub.id = { 0xc8, 0x40, 0x18 },
		.pub.size = SZ_16M,
		.pub.stock_name = "gd25q128",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25b128e.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25q32e,
	}, {
		.pub.name = "gd25ld80c",
		.pub.id = { 0xc8, 0x60, 0x14 },
		.pub.size = SZ_1M,
		.pub.family = &snemu_gd25ld40c.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x13,
		.rows = snemu_rows_gd25ld80,
	}, {
		.pub.name = "gd25ld80e",
		.pub.id = { 0xc8, 0x60, 0x14 },
		.pub.size = SZ_1M,
		.pub.family = &snemu_gd25ld40e.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x13,
		.rows = snemu_rows_gd25ld80,
	}, {
		.pub.name = "gd25lq80",
		.pub.id = { 0xc8, 0x60, 0x14 },
		.pub.size = SZ_1M,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq80.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x13,
		.rows = snemu_rows_1m,
		.disputed_rows = snemu_rows_1m_disputed,
		.sfdp = snemu_sfdp_gd25lq32d,
	}, {
		.pub.name = "gd25lq16",
		.pub.id = { 0xc8, 0x60, 0x15 },
		.pub.size = SZ_2M,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq80.family,
		.pub.times = &snemu_times_2m,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.disputed_rows = snemu_rows_2m_disputed,
		.sfdp = snemu_sfdp_gd25lq32d,
	}, {
		.pub.name = "gd25lq32",
		.pub.id = { 0xc8, 0x60, 0x16 },
		.pub.size = SZ_4M,
		.pub.stock_name = "gd25lq32",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq80.family,
		.pub.times = &snemu_times_4m,
		.device_id = 0x15,
		.rows = snemu_rows_4m,
		.sfdp = snemu_sfdp_gd25lq32d,
	}, {
		.pub.name = "gd25lq64",
		.pub.id = { 0xc8, 0x60, 0x17 },
		.pub.size = SZ_8M,
		.pub.stock_name = "gd25lq64c",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lq80.family,
		.pub.times = &snemu_times_gd25q64e,
		.device_id = 0x16,
		.rows = snemu_rows_8m,
		.sfdp = snemu_sfdp_gd25lq32d,
	}, {
		.pub.name = "gd25le128e",
		.pub.id = { 0xc8, 0x60, 0x18 },
		.pub.size = SZ_16M,
		.pub.stock_name = "gd25lq128d",
		.pub.family = &snemu_gd25le128e.family,
		.pub.times = &snemu_times_16m,
		.device_id = 0x17,
		.rows = snemu_rows_16m,
		.sfdp = snemu_sfdp_gd25lq32e,
	}, {
		.pub.name = "gd25lq256d",
		.pub.id = { 0xc8, 0x60, 0x19 },
		.pub.size = SZ_32M,
		.pub.family = &snemu_gd25lq256d.family,
		.pub.times = &snemu_times_gd25q256d,
		.device_id = 0x18,
		.rows = snemu_rows_32m_sec,
		.sfdp = snemu_sfdp_gd25lq256d,
	}, {
		.pub.name = "gd25lq256h",
		.pub.id = { 0xc8, 0x60, 0x19 },
		.pub.size = SZ_32M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25lq256h.family,
		.pub.times = &snemu_times_gd25lq256h,
		.device_id = 0x18,
		.rows = snemu_rows_32m_cmp,
		.sfdp = snemu_sfdp_gd25lq256h,
	}, {
		.pub.name = "gd25lb256f",
		.pub.id = { 0xc8, 0x60, 0x19 },
		.pub.size = SZ_32M,
		.pub.supported = true,
		.pub.compatible = "gigadevice,gd25lb256f",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25lb256f.family,
		.pub.times = &snemu_times_gd25lq255e,
		.device_id = 0x18,
		.rows = snemu_rows_32m_cmp,
		.sfdp = snemu_sfdp_gd25lq255e,
	}, {
		.pub.name = "gd25lb256e",
		.pub.id = { 0xc8, 0x67, 0x19 },
		.pub.size = SZ_32M,
		.pub.supported = true,
		.pub.representative = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25lb256e.family,
		.pub.times = &snemu_times_gd25lb256e,
		.device_id = 0x18,
		.rows = snemu_rows_32m,
		.sfdp = snemu_sfdp_gd25lb256e,
	}, {
		.pub.name = "gd25lr256e",
		.pub.id = { 0xc8, 0x67, 0x19 },
		.pub.size = SZ_32M,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25lb256e.family,
		.pub.times = &snemu_times_gd25lr256e,
		.device_id = 0x18,
		.rows = snemu_rows_32m,
		.sfdp = snemu_sfdp_gd25lr256e,
	}, {
		.pub.name = "gd25lb512me",
		.pub.id = { 0xc8, 0x67, 0x1a },
		.pub.size = SZ_64M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25lb256e.family,
		.pub.times = &snemu_times_gd25lb512me,
		.device_id = 0x19,
		.rows = snemu_rows_64m,
		.sfdp = snemu_sfdp_gd25lb512me,
	}, {
		.pub.name = "gd25b512me",
		.pub.id = { 0xc8, 0x47, 0x1a },
		.pub.size = SZ_64M,
		.pub.supported = true,
		.pub.compatible = "gigadevice,gd25b512me",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25b512me.family,
		.pub.times = &snemu_times_gd25lb512me,
		.device_id = 0x19,
		.rows = snemu_rows_64m,
		.sfdp = snemu_sfdp_gd25b512me,
	}, {
		.pub.name = "gd25b512mf",
		.pub.id = { 0xc8, 0x40, 0x1a },
		.pub.size = SZ_64M,
		.pub.supported = true,
		.pub.representative = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25b512mf.family,
		.pub.times = &snemu_times_gd25b512mf,
		.device_id = 0x19,
		.rows = snemu_rows_64m,
		.sfdp = snemu_sfdp_gd25b512mf,
	}, {
		.pub.name = "gd55b512me",
		.pub.id = { 0xc8, 0x40, 0x1a },
		.pub.size = SZ_64M,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd55b512me.family,
		.pub.times = &snemu_times_gd25b512mf,
		.device_id = 0x19,
		.rows = snemu_rows_64m,
		.sfdp = snemu_sfdp_gd55b512me,
	}, {
		.pub.name = "gd25lb512mf",
		.pub.id = { 0xc8, 0x60, 0x1a },
		.pub.size = SZ_64M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gd25lb512mf.family,
		.pub.times = &snemu_times_gd25b512mf,
		.device_id = 0x19,
		.rows = snemu_rows_64m,
		.sfdp = snemu_sfdp_gd25lb512mf,
	}, {
		.pub.name = "gt25q80a",
		.pub.id = { 0xc4, 0x60, 0x14 },
		.pub.size = SZ_1M,
		.pub.supported = true,
		.pub.compatible = "giantec,gt25q80a",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gt25q80a.family,
		.pub.times = &snemu_times_gt25q16b,
		.device_id = 0x13,
		.rows = snemu_rows_1m,
		.disputed_rows = snemu_rows_1m_disputed,
		.attested = snemu_attested_gt25q80a,
		.sfdp = snemu_sfdp_gt25q16b,
	}, {
		.pub.name = "gt25q32a",
		.pub.id = { 0xc4, 0x60, 0x16 },
		.pub.size = SZ_4M,
		.pub.supported = true,
		.pub.compatible = "giantec,gt25q32a",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.uid_doubtful = true,
		.pub.family = &snemu_gt25q32a.family,
		.pub.times = &snemu_times_gt25q32a,
		.device_id = 0x15,
		.rows = snemu_rows_4m,
		.attested = snemu_attested_gt25q32a,
		.sfdp = snemu_sfdp_gt25q16b,
	}, {
		.pub.name = "gt25q64a",
		.pub.id = { 0xc4, 0x60, 0x17 },
		.pub.size = SZ_8M,
		.pub.supported = true,
		.pub.compatible = "giantec,gt25q64a",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gt25q64a.family,
		.pub.times = &snemu_times_gt25q32a,
		.device_id = 0x16,
		.rows = snemu_rows_8m,
		.attested = snemu_attested_gt25q32a,
		.sfdp = snemu_sfdp_gt25q16b,
	}, {
		.pub.name = "gd25q20c",
		.pub.id = { 0xc8, 0x40, 0x12 },
		.pub.size = SZ_256K,
		.pub.supported = true,
		.pub.compatible = "gigadevice,gd25q20c",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.family = &snemu_gd25q16c.family,
		.pub.times = &snemu_times_256k,
		.device_id = 0x11,
		.rows = snemu_rows_256k,
		.attested = snemu_attested_gd25q20,
		.sfdp = snemu_sfdp_gd25q64c,
	}, {
		.pub.name = "gd25q20e",
		.pub.id = { 0xc8, 0x40, 0x12 },
		.pub.size = SZ_256K,
		.pub.supported = true,
		.pub.compatible = "gigadevice,gd25q20e",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.family = &snemu_gd25q16e.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x11,
		.rows = snemu_rows_256k,
		.attested = snemu_attested_gd25q20,
		.sfdp = snemu_sfdp_gd25q16e,
	}, {
		.pub.name = "gd25q40c",
		.pub.id = { 0xc8, 0x40, 0x13 },
		.pub.size = SZ_512K,
		.pub.supported = true,
		.pub.compatible = "gigadevice,gd25q40c",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.family = &snemu_gd25q16c.family,
		.pub.times = &snemu_times_512k,
		.device_id = 0x12,
		.rows = snemu_rows_512k,
		.sfdp = snemu_sfdp_gd25q64c,
	}, {
		.pub.name = "gd25q40e",
		.pub.id = { 0xc8, 0x40, 0x13 },
		.pub.size = SZ_512K,
		.pub.supported = true,
		.pub.compatible = "gigadevice,gd25q40e",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.family = &snemu_gd25q16e.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x12,
		.rows = snemu_rows_512k,
		.sfdp = snemu_sfdp_gd25q16e,
	}, {
		.pub.name = "gd25q80c",
		.pub.id = { 0xc8, 0x40, 0x14 },
		.pub.size = SZ_1M,
		.pub.supported = true,
		.pub.compatible = "gigadevice,gd25q80c",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25q16c.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x13,
		.rows = snemu_rows_1m,
		.disputed_rows = snemu_rows_1m_disputed,
		.sfdp = snemu_sfdp_gd25q64c,
	}, {
		.pub.name = "gd25q80e",
		.pub.id = { 0xc8, 0x40, 0x14 },
		.pub.size = SZ_1M,
		.pub.supported = true,
		.pub.compatible = "gigadevice,gd25q80e",
		.pub.otp_evidence = SPI_NOR_EMU_OTP_DOUBTFUL,
		.pub.family = &snemu_gd25q16e.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x13,
		.rows = snemu_rows_1m,
		.disputed_rows = snemu_rows_1m_disputed,
		.sfdp = snemu_sfdp_gd25q16e,
	}, {
		.pub.name = "gd25lf80e",
		.pub.id = { 0xc8, 0x63, 0x14 },
		.pub.size = SZ_1M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lf80e.family,
		.pub.times = &snemu_times_1m,
		.device_id = 0x13,
		.rows = snemu_rows_1m,
		.disputed_rows = snemu_rows_1m_disputed,
		.sfdp = snemu_sfdp_gd25lf80e,
	}, {
		.pub.name = "gd25lf16e",
		.pub.id = { 0xc8, 0x63, 0x15 },
		.pub.size = SZ_2M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lf80e.family,
		.pub.times = &snemu_times_2m,
		.device_id = 0x14,
		.rows = snemu_rows_2m,
		.disputed_rows = snemu_rows_2m_disputed,
		.sfdp = snemu_sfdp_gd25lf80e,
	}, {
		.pub.name = "gd25lf32e",
		.pub.id = { 0xc8, 0x63, 0x16 },
		.pub.size = SZ_4M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lf80e.family,
		.pub.times = &snemu_times_4m,
		.device_id = 0x15,
		.rows = snemu_rows_4m,
		.sfdp = snemu_sfdp_gd25lf80e,
	}, {
		.pub.name = "gd25lf64e",
		.pub.id = { 0xc8, 0x63, 0x17 },
		.pub.size = SZ_8M,
		.pub.supported = true,
		.pub.otp_evidence = SPI_NOR_EMU_OTP_READABLE,
		.pub.family = &snemu_gd25lf80e.family,
		.pub.times = &snemu_times_gd25q64e,
		.device_id = 0x16,
		.rows = snemu_rows_8m,
		.sfdp = snemu_sfdp_gd25lf80e,
	}, {
		.pub.name = "w25q64",
		.pub.id = { 0xef, 0x40, 0x17 },
		.pub.size = SZ_8M,
		.pub.stock_name = "w25q64",
		.pub.family = &snemu_w25q64.family,
		.pub.times = &snemu_times_gd25q64e,
		.device_id = 0x16,
		.rows = snemu_rows_8m,
		.sfdp = snemu_sfdp_w25q64,
	}, {
		.pub.name = "mx25u6435f",
		.pub.id = { 0xc2, 0x25, 0x37 },
		.pub.size = SZ_8M,
		.pub.stock_name = "mx25u6435f",
		.pub.family = &snemu_mx25u6435f.family,
		.pub.times = &snemu_times_gd25q64e,
		.device_id = 0x37,
		.rows = snemu_rows_8m,
		.sfdp = snemu_sfdp_w25q64,
	},
};

const struct spi_nor_emu_part *spi_nor_emu_part_at(unsigned int index)
{
	if (index >= ARRAY_SIZE(snemu_parts))
		return NULL;

	return &snemu_parts[index].pub;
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

bool spi_nor_emu_single_status_writes(const struct spi_nor_emu_part *part)
{
	return !(snemu_to_model(part)->features & SNEMU_F_TWO_BYTE_WRSR);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_single_status_writes);

bool spi_nor_emu_has_error_flags(const struct spi_nor_emu_part *part)
{
	return snemu_to_model(part)->features & SNEMU_F_ERRORS;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_has_error_flags);
