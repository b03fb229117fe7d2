// SPDX-License-Identifier: GPL-2.0
/* GigaDevice GD25 flashes. Those not listed here stay with the core's own table. */

#include "parts.h"

/* The datasheets call SEC and TB "BP4" and "BP3". */
#define GD25_STATUS_BITS						\
	.bp = GENMASK(4, 2), .tb = BIT(5), .sec = BIT(6), .srp1 = BIT(8),	\
	.lb = BIT(11), .cmp = BIT(14), .sus = GX25_SR_SUS | GX25_SR_SUS2

#define GD25_OTP_LAYOUT	.regions = 3, .base = SZ_4K, .stride = SZ_4K

/* There is no 31h, and a one-byte 01h clears CMP, QE and SRP1. */
static const struct gx25_family gd25lqxxc = {
	.name = "GD25LQxxC",
	.can_provision = true,
	.bits = { GD25_STATUS_BITS },
	.can_freeze = true,
	.program_in_suspend = true,
	.block_size = SZ_64K,
	.all_sectors_bp = 7,
	.uid_len = 16,
	.otp = { GD25_OTP_LAYOUT, .size = SZ_512, .erase_size = SZ_512 },
	.times = {
		[GX25_PROGRAM] = { 700, 4000 },
		[GX25_ERASE_4K] = { 40000, 400000 },
		[GX25_ERASE_32K] = { 150000, 1800000 },
		[GX25_ERASE_64K] = { 180000, 3200000 },
		[GX25_WRITE_STATUS] = { 1000, 25000 },
	},
	.suspend_us = 20,
	.max_hz = 104000000,
	.max_slow_read_hz = 80000000,
};

/* A two-byte 01h is not executed. */
#define GD25Q64_FAMILY							\
	.single_status_writes = true,					\
	.has_sr3 = true,						\
	.block_size = SZ_128K,						\
	.all_sectors_bp = 7,						\
	.uid_len = 16,							\
	.otp = { GD25_OTP_LAYOUT, .size = SZ_1K, .erase_size = SZ_1K },	\
	.times = {							\
		[GX25_PROGRAM] = { 500, 4000 },				\
		[GX25_ERASE_4K] = { 45000, 800000 },			\
		[GX25_ERASE_32K] = { 150000, 1600000 },			\
		[GX25_ERASE_64K] = { 250000, 3000000 },			\
		[GX25_WRITE_STATUS] = { 5000, 30000 },			\
	},								\
	.suspend_us = 20,						\
	.max_slow_read_hz = 80000000

static const struct gx25_family gd25q64e = {
	GD25Q64_FAMILY,
	.name = "GD25Q64E",
	.can_provision = true,
	.drive_percent = { 100, 75, 50, 25 },
	.bits = { GD25_STATUS_BITS, .dc = BIT(16) },
	.can_freeze = true,
	.program_in_suspend = true,
	.max_hz = 133000000,
	.max_hz_without_dc = 104000000,
};

/* Known from public drivers only: a GD25Q64E with no DC bit. */
static const struct gx25_family gd25q64c = {
	GD25Q64_FAMILY,
	.name = "GD25Q64C",
	.bits = { GD25_STATUS_BITS },
	.max_hz = 120000000,
};

/*
 * Beware: SRP1 is where the others have CMP, and GD25Q257D, which has the same
 * ID, enables its ECC with that bit. The DC bits are GD25Q256E's. It may refuse
 * a two-byte 01h, and only one SFDP table of it is known, so neither gets one.
 */
#define GD25Q256_FAMILY							\
	.bits = {							\
		.bp = GENMASK(5, 2), .tb = BIT(6), .ads = BIT(8),	\
		.lb = BIT(11), .srp1 = BIT(14),				\
		.sus = GX25_SR_SUS | GX25_SR_SUS2,			\
		.errors = GX25_SR_PE | GX25_SR_EE, .adp = BIT(20),	\
		.dc = GENMASK(17, 16), .hold_rst = BIT(23),		\
	},								\
	.single_status_writes = true,					\
	.has_sr3 = true,						\
	.srp1_doubtful = true,						\
	.can_freeze = true,						\
	.program_in_suspend = true,					\
	.block_size = SZ_64K,						\
	.uid_len = 16,							\
	.times = {							\
		[GX25_PROGRAM] = { 400, 2500 },				\
		[GX25_ERASE_4K] = { 70000, 450000 },			\
		[GX25_ERASE_32K] = { 160000, 1200000 },			\
		[GX25_ERASE_64K] = { 220000, 2000000 },			\
		[GX25_WRITE_STATUS] = { 5000, 20000 },			\
	},								\
	.suspend_us = 20,						\
	.max_hz = 104000000,						\
	.max_slow_read_hz = 50000000

static const struct gx25_family gd25q256d = {
	GD25Q256_FAMILY,
	.name = "GD25Q256D",
	.can_provision = true,
	.drive_percent = { 100, 75 },
	.otp = { GD25_OTP_LAYOUT, .size = SZ_2K, .erase_size = SZ_2K },
};

/* Some drivers give it registers of 1 KiB. The offsets stay those of the D. */
static const struct gx25_family gd25q256e = {
	GD25Q256_FAMILY,
	.name = "GD25Q256E",
	.otp = {
		GD25_OTP_LAYOUT, .size = SZ_2K, .erase_size = SZ_2K,
		.doubtful_tail = SZ_1K,
	},
};

/* GD25Q64B and the GD25LD parts share these IDs but have no SFDP, so they never match. */
static const struct gx25_part gigadevice_parts[] = {
	{
		/* GD25LQ05C */
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x10) },
		.size = SZ_64K,
		.family = &gd25lqxxc,
		.chip_erase = { 200000, 1500000 },
		.ignored_bp = BIT(4),
	}, {
		/* GD25LQ10C */
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x11) },
		.size = SZ_128K,
		.family = &gd25lqxxc,
		.chip_erase = { 400000, 1500000 },
		.ignored_bp = BIT(4),
	}, {
		/* GD25LQ20C */
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x12) },
		.size = SZ_256K,
		.family = &gd25lqxxc,
		.chip_erase = { 800000, 3000000 },
		.ignored_bp = BIT(4),
	}, {
		/* GD25LQ40C */
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x13) },
		.size = SZ_512K,
		.family = &gd25lqxxc,
		.chip_erase = { 1250000, 6000000 },
	}, {
		/* GD25Q64E */
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x17), .name = "gd25q64" },
		.size = SZ_8M,
		.family = &gd25q64e,
		.chip_erase = { 25000000, 120000000 },
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		/* GD25Q64C */
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x17), .name = "gd25q64" },
		.size = SZ_8M,
		.family = &gd25q64c,
		.chip_erase = { 25000000, 120000000 },
	}, {
		/* GD25Q256D. The C, with a 1.0 table, has other status bits. */
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x19), .name = "gd25q256" },
		.size = SZ_32M,
		.family = &gd25q256d,
		.chip_erase = { 70000000, 260000000 },
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
		.sfdp_has = GX25_SFDP_QER_4,
	}, {
		/* GD25Q256E */
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x19), .name = "gd25q256" },
		.size = SZ_32M,
		.family = &gd25q256e,
		.chip_erase = { 70000000, 260000000 },
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	},
};

const struct gx25_vendor gx25_gigadevice = {
	.name = "gigadevice",
	.parts = gigadevice_parts,
	.nr_parts = ARRAY_SIZE(gigadevice_parts),
};
