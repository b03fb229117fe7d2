// SPDX-License-Identifier: GPL-2.0
/* Giantec GT25Q flashes. */

#include "parts.h"

/*
 * These parts also take one status byte at a time. But older ones with the
 * same IDs clear CMP and QE on a one-byte 01h, so both bytes are always sent.
 */
#define GT25Q_STATUS_BITS						\
	.bp = GENMASK(4, 2), .tb = BIT(5), .sec = BIT(6), .srp1 = BIT(8),	\
	.lb = BIT(10), .cmp = BIT(14), .sus = GX25_SR_SUS

static const struct gx25_family gt25qxxd = {
	.name = "GT25QxxD",
	.can_provision = true,
	.drive_percent = { 100, 50, 25, 10 },
	.bits = { GT25Q_STATUS_BITS },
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
	.bits = { GT25Q_STATUS_BITS, .lb_doubtful = GENMASK(13, 11) },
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
	},
};

const struct gx25_vendor gx25_giantec = {
	.name = "giantec",
	.parts = giantec_parts,
	.nr_parts = ARRAY_SIZE(giantec_parts),
};
