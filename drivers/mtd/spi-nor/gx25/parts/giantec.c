// SPDX-License-Identifier: GPL-2.0
/* Giantec GT25Q flashes. */

#include <linux/module.h>

#include "parts.h"

#define GT25Q_BP(value)	((value) * GX25_SR_BP0)
#define GT25Q_TB	BIT(5)
#define GT25Q_SEC	BIT(6)
#define GT25Q_CMP	BIT(14)
#define GT25Q_ALL_BITS	(GT25Q_BP(7) | GT25Q_TB | GT25Q_SEC | GT25Q_CMP)

/*
 * These parts also take one status byte at a time. But older ones with the
 * same IDs clear CMP and QE on a one-byte 01h, so both bytes are always sent.
 */
#define GT25Q_STATUS_BITS						\
	.bp = GT25Q_BP(7), .tb = GT25Q_TB, .sec = GT25Q_SEC, .srp1 = BIT(8),	\
	.cmp = GT25Q_CMP, .sus = GX25_SR_SUS

static const struct gx25_family gt25qxxd = {
	.name = "GT25QxxD",
	.can_provision = true,
	.drive_percent = { 100, 50, 25, 10 },
	.bits = { GT25Q_STATUS_BITS, .lb = BIT(10) },
	.has_sr3 = true,
	.can_freeze = true,
	.program_in_suspend = true,
	.block_size = SZ_64K,
	.all_sectors_bp = 7,
	.uid_len = 8,
	/* Four registers of 256 bytes that share a lock bit. 44h erases a pair. */
	.otp = { .regions = 1, .size = SZ_1K, .erase_size = SZ_512 },
	.times = {
		[GX25_PROGRAM] = { 1200, 2500 },
		[GX25_ERASE_4K] = { 2800, 8000 },
		[GX25_ERASE_32K] = { 2800, 8000 },
		[GX25_ERASE_64K] = { 2800, 8000 },
		[GX25_WRITE_STATUS] = { 2500, 5000 },
	},
	.suspend_us = 70,
	.max_hz = 104000000,
	.max_slow_read_hz = 30000000,
};

static const struct gx25_family gt25q16b = {
	.name = "GT25Q16B",
	.can_provision = true,
	/* Section 8.3.1 prints DRV=01 for both of the first two. */
	.drive_percent = { 100, 75, 50, 25 },
	/* The datasheet can also be read as having a lock bit for each register. */
	.bits = { GT25Q_STATUS_BITS, .lb = BIT(10), .lb_doubtful = GENMASK(13, 11) },
	.has_sr3 = true,
	.can_freeze = true,
	.program_in_suspend = true,
	.block_size = SZ_64K,
	.all_sectors_bp = 6,
	/* Section 9.29 says 128 bits, but the command table says 64. */
	.uid_len = 8,
	.otp = { .regions = 1, .size = SZ_1K, .erase_size = SZ_1K },
	.times = {
		[GX25_PROGRAM] = { 700, 3000 },
		[GX25_ERASE_4K] = { 2500, 6000 },
		[GX25_ERASE_32K] = { 2500, 6000 },
		[GX25_ERASE_64K] = { 2500, 6000 },
		[GX25_WRITE_STATUS] = { 3000, 5000 },
	},
	.suspend_us = 20,
	.max_hz = 104000000,
	.max_slow_read_hz = 40000000,
	/* Its SFDP denies DTR, which section 9.16 describes. */
	.max_dtr_hz = 80000000,
};

/*
 * There is no datasheet for the A series here, and only one public driver gives
 * the ranges of each part. So the board has to name them, and only the encodings
 * of that driver are written. The typical times are those of GT25Q16B.
 */
#define GT25QXXA_FAMILY(family, bp1_size)				\
	.name = (family), .block_size = (bp1_size), .no_datasheet = true,	\
	.all_sectors_bp = 7,						\
	.times = {							\
		[GX25_PROGRAM] = { 700 },				\
		[GX25_ERASE_4K] = { 2500 },				\
		[GX25_ERASE_32K] = { 2500 },				\
		[GX25_ERASE_64K] = { 2500 },				\
		[GX25_WRITE_STATUS] = { 3000 },				\
	}

/* From OnMicro's SDK: nothing, all, or all but the top 4 to 256 KiB. */
static const struct gx25_encodings gt25q80a_encodings[] = {
	{ GT25Q_ALL_BITS, 0 },
	{ GT25Q_ALL_BITS, GT25Q_ALL_BITS },
	{ GT25Q_ALL_BITS & ~GT25Q_BP(3), GT25Q_CMP },
	{ GT25Q_ALL_BITS, GT25Q_CMP | GT25Q_SEC | GT25Q_BP(1) },
	{ GT25Q_ALL_BITS, GT25Q_CMP | GT25Q_SEC | GT25Q_BP(2) },
	{ GT25Q_ALL_BITS, GT25Q_CMP | GT25Q_SEC | GT25Q_BP(3) },
	{}
};

/* From NationalChip's driver: whole blocks, and only from address 0. */
static const struct gx25_encodings gt25q32a_encodings[] = {
	{ GT25Q_CMP | GT25Q_BP(7), 0 },
	{ GT25Q_CMP | GT25Q_BP(7), GT25Q_BP(7) },
	{ GT25Q_CMP | GT25Q_SEC | GT25Q_TB, GT25Q_TB },
	{ GT25Q_ALL_BITS, GT25Q_CMP | GT25Q_BP(1) },
	{ GT25Q_ALL_BITS, GT25Q_CMP | GT25Q_BP(2) },
	{ GT25Q_ALL_BITS, GT25Q_CMP | GT25Q_BP(3) },
	{ GT25Q_ALL_BITS, GT25Q_CMP | GT25Q_BP(4) },
	{ GT25Q_ALL_BITS, GT25Q_CMP | GT25Q_BP(5) },
	{}
};

/* Only Bouffalo's SDK gives the OTP. */
static const struct gx25_family gt25q80a = {
	GT25QXXA_FAMILY("GT25Q80A", SZ_64K),
	.bits = { GT25Q_STATUS_BITS },
	.disputed_sectors_bp = 6,
	.attested = gt25q80a_encodings,
};

/* On these two, only Bouffalo's SDK gives the OTP lock bits. */
static const struct gx25_family gt25q32a = {
	GT25QXXA_FAMILY("GT25Q32A", SZ_64K),
	.bits = { GT25Q_STATUS_BITS, .lb = BIT(11) },
	.attested = gt25q32a_encodings,
	.otp = { .regions = 3, .size = SZ_1K, .stride = SZ_1K, .read_only = true },
};

static const struct gx25_family gt25q64a = {
	GT25QXXA_FAMILY("GT25Q64A", SZ_128K),
	.bits = { GT25Q_STATUS_BITS, .lb = BIT(11) },
	.attested = gt25q32a_encodings,
	/* NationalChip read 16 bytes from a chip, and got these twice. */
	.uid_len = 8,
	.otp = { .regions = 3, .size = SZ_1K, .stride = SZ_2K, .read_only = true },
};

static const struct gx25_part giantec_parts[] = {
	{
		/* GT25Q05D */
		.info = { GX25_FLASH_ID(0xc4, 0x40, 0x10) },
		.size = SZ_64K,
		.family = &gt25qxxd,
		.chip_erase = { 5000, 14000 },
		.ignored_bp = BIT(4),
	}, {
		/* GT25Q10D */
		.info = { GX25_FLASH_ID(0xc4, 0x40, 0x11) },
		.size = SZ_128K,
		.family = &gt25qxxd,
		.chip_erase = { 5000, 14000 },
		.ignored_bp = BIT(4),
	}, {
		/* GT25Q20D */
		.info = { GX25_FLASH_ID(0xc4, 0x40, 0x12) },
		.size = SZ_256K,
		.family = &gt25qxxd,
		.chip_erase = { 5000, 14000 },
		.ignored_bp = BIT(4),
	}, {
		/* GT25Q40D */
		.info = { GX25_FLASH_ID(0xc4, 0x40, 0x13) },
		.size = SZ_512K,
		.family = &gt25qxxd,
		.chip_erase = { 5000, 14000 },
	}, {
		/* GT25Q16B */
		.info = { GX25_FLASH_ID(0xc4, 0x60, 0x15) },
		.size = SZ_2M,
		.family = &gt25q16b,
		.chip_erase = { 5000, 12000 },
	}, {
		.info = { GX25_FLASH_ID(0xc4, 0x60, 0x14) },
		.size = SZ_1M,
		.family = &gt25q80a,
		.compatible = "giantec,gt25q80a",
		.chip_erase = { 5000 },
	}, {
		.info = { GX25_FLASH_ID(0xc4, 0x60, 0x16) },
		.size = SZ_4M,
		.family = &gt25q32a,
		.compatible = "giantec,gt25q32a",
		.chip_erase = { 5000 },
	}, {
		.info = { GX25_FLASH_ID(0xc4, 0x60, 0x17) },
		.size = SZ_8M,
		.family = &gt25q64a,
		.compatible = "giantec,gt25q64a",
		.chip_erase = { 5000 },
	},
};

const struct gx25_vendor gx25_giantec = {
	.name = "giantec",
	.parts = giantec_parts,
	.nr_parts = ARRAY_SIZE(giantec_parts),
};

/* The SPI core asks for a module by a node's first compatible only. */
MODULE_ALIAS("spi:gt25q80a");
MODULE_ALIAS("spi:gt25q32a");
MODULE_ALIAS("spi:gt25q64a");
