// SPDX-License-Identifier: GPL-2.0
/*
 * GigaDevice flashes up to 16 MiB, known from public drivers and not datasheets.
 * The comments name those sources: the flash tools ufprog and flashprog, and the
 * drivers of SoC makers such as NationalChip. An OTP that only one of them
 * describes is read-only or left out; see Documentation/driver-api/mtd/gx25/parts.rst.
 */

#include <linux/module.h>

#include "parts.h"

#define GD25_THREE_BP_BITS						\
	.bp = GENMASK(4, 2), .tb = BIT(5), .sec = BIT(6), .srp1 = BIT(8),	\
	.cmp = BIT(14)

/* Beware: these have an OTP lock bit where the others have SUS2. */
#define GD25Q16_BITS	GD25_THREE_BP_BITS, .sus = GX25_SR_SUS

/* S12 is DC on the E. It is heeded on the C too, in case that is an E. */
#define GD25Q16C_BITS	GD25Q16_BITS, .lb = BIT(10), .dc = BIT(12), .kept = GENMASK(13, 11)
#define GD25Q16E_BITS	GD25Q16_BITS, .dc = BIT(12), .kept = GENMASK(13, 12)

#define GD25_SUS	(GX25_SR_SUS | GX25_SR_SUS2)
#define GD25_BITS	GD25_THREE_BP_BITS, .lb = BIT(11), .sus = GD25_SUS

/* Four registers of 256 bytes share a lock bit, and 44h erases them all. */
#define GD25_ONE_REGION	.regions = 1, .size = SZ_1K, .erase_size = SZ_1K

#define GD25_THREE_REGIONS	.regions = 3, .base = SZ_4K, .stride = SZ_4K
#define GD25_THREE_OF_512	GD25_THREE_REGIONS, .size = SZ_512, .erase_size = SZ_512
#define GD25_THREE_OF_1K	GD25_THREE_REGIONS, .size = SZ_1K, .erase_size = SZ_1K

#define GD25_FAMILY(family, bp1_size)					\
	.name = (family), .block_size = (bp1_size), .all_sectors_bp = 7,	\
	.no_datasheet = true

/* The 3 V parts from 32 Mbit up do not execute a two-byte 01h. */
#define GD25Q_FAMILY(family, bp1_size)					\
	GD25_FAMILY(family, bp1_size), .single_status_writes = true,	\
	.has_sr3 = true, .uid_len = 16

#define GD25LQ_FAMILY(family, bp1_size)					\
	GD25_FAMILY(family, bp1_size), .bits = { GD25_BITS }, .uid_len = 16

/* Only ufprog gives the OTP lock bit. */
static const struct gx25_family gd25q16c = {
	GD25_FAMILY("GD25Q16C", SZ_64K),
	.bits = { GD25Q16C_BITS },
	.disputed_sectors_bp = 6,
	.uid_len = 16,
	.otp = { GD25_ONE_REGION, .read_only = true },
};

/* Only ufprog gives the OTP, with its lock bits in S10 and S11. */
static const struct gx25_family gd25q16e = {
	GD25_FAMILY("GD25Q16E", SZ_64K),
	.bits = { GD25Q16E_BITS },
	.disputed_sectors_bp = 6,
	.uid_len = 16,
};

static const struct gx25_family gd25vq16c = {
	GD25_FAMILY("GD25VQ16C", SZ_64K),
	.bits = { GD25Q16_BITS, .lb = BIT(10), .kept = GENMASK(13, 11) },
	.disputed_sectors_bp = 6,
	.otp = { GD25_ONE_REGION },
};

static const struct gx25_family gd25q32c = {
	GD25Q_FAMILY("GD25Q32C", SZ_64K),
	.bits = { GD25_BITS },
	.otp = { GD25_THREE_OF_1K },
};

static const struct gx25_family gd25q32e = {
	GD25Q_FAMILY("GD25Q32E", SZ_64K),
	.bits = { GD25_BITS, .dc = BIT(16) },
	.otp = { GD25_THREE_OF_1K },
};

/* S18 selects low power here, and is not WPS. */
static const struct gx25_family gd25q127c = {
	GD25Q_FAMILY("GD25Q127C", SZ_256K),
	.bits = { GD25_BITS },
	.otp = { GD25_THREE_OF_1K },
};

/* Only ufprog gives the OTP lock bits, and NationalChip says 256-byte registers. */
static const struct gx25_family gd25q128c = {
	GD25Q_FAMILY("GD25Q128C", SZ_256K),
	.bits = { GD25_BITS, .wps = BIT(18) },
	.otp = { GD25_THREE_OF_512, .read_only = true },
};

/* GD25Q128H cannot be told from it, and its OTP lock bits are not known. */
static const struct gx25_family gd25q128e = {
	GD25Q_FAMILY("GD25Q128E", SZ_256K),
	.bits = { GD25_BITS, .dc = BIT(16) },
	.otp = { GD25_THREE_OF_1K, .read_only = true },
};

/*
 * The first GD25LQ parts have another OTP layout, and may have the SFDP of
 * the C and D. So the OTP of those revisions is read-only.
 */
static const struct gx25_family gd25lq80c = {
	GD25LQ_FAMILY("GD25LQ80C", SZ_64K),
	.disputed_sectors_bp = 6,
	.otp = { GD25_THREE_OF_512, .read_only = true },
};

static const struct gx25_family gd25lq16c = {
	GD25LQ_FAMILY("GD25LQ16C", SZ_64K),
	.disputed_sectors_bp = 6,
	.otp = { GD25_THREE_OF_512, .read_only = true },
};

static const struct gx25_family gd25lq32d = {
	GD25LQ_FAMILY("GD25LQ32D", SZ_64K),
	.otp = { GD25_THREE_OF_1K, .read_only = true },
};

static const struct gx25_family gd25lq64c = {
	GD25LQ_FAMILY("GD25LQ64C", SZ_128K),
	.otp = { GD25_THREE_OF_1K, .read_only = true },
};

/* GD25LQ128C cannot be told from it, and has registers of half the size. */
static const struct gx25_family gd25lq128d = {
	GD25LQ_FAMILY("GD25LQ128D", SZ_256K),
};

/* Some sources say that the OTP registers here and on GD25LQ16E have 512 bytes. */
static const struct gx25_family gd25lq80e = {
	GD25LQ_FAMILY("GD25LQ80E", SZ_64K),
	.disputed_sectors_bp = 6,
	.otp = { GD25_THREE_OF_1K, .read_only = true },
};

static const struct gx25_family gd25lq16e = {
	GD25LQ_FAMILY("GD25LQ16E", SZ_64K),
	.disputed_sectors_bp = 6,
	.otp = { GD25_THREE_OF_1K, .read_only = true },
};

static const struct gx25_family gd25lq32e = {
	GD25LQ_FAMILY("GD25LQ32E", SZ_64K),
	.otp = { GD25_THREE_OF_1K },
};

static const struct gx25_family gd25lq64e = {
	GD25LQ_FAMILY("GD25LQ64E", SZ_128K),
	.otp = { GD25_THREE_OF_1K },
};

/* GD25LE128E cannot be told from it, and has an SR3 with DC bits. */
static const struct gx25_family gd25lq128e = {
	GD25LQ_FAMILY("GD25LQ128E", SZ_256K),
	.hidden_dc = true,
	.otp = { GD25_THREE_OF_1K },
};

/* QE is fixed at 1. Only ufprog gives the OTP lock bits. */
static const struct gx25_family gd25lf128e = {
	GD25_FAMILY("GD25LF128E", SZ_256K),
	.bits = { GD25_BITS, .dc = GENMASK(17, 16) },
	.has_sr3 = true,
	.uid_len = 16,
	.otp = { GD25_THREE_OF_1K, .read_only = true },
};

/* QE is fixed at 1, and EBh takes 10 dummy clocks. Only ufprog gives LB. */
#define GD25LF_FAMILY(family, bp1_size)					\
	GD25LQ_FAMILY(family, bp1_size), .hidden_dc = true,		\
	.otp = { GD25_THREE_OF_1K, .read_only = true }

static const struct gx25_family gd25lf80e = {
	GD25LF_FAMILY("GD25LF80E", SZ_64K),
	.disputed_sectors_bp = 6,
};

static const struct gx25_family gd25lf16e = {
	GD25LF_FAMILY("GD25LF16E", SZ_64K),
	.disputed_sectors_bp = 6,
};

static const struct gx25_family gd25lf32e = {
	GD25LF_FAMILY("GD25LF32E", SZ_64K),
};

static const struct gx25_family gd25lf64e = {
	GD25LF_FAMILY("GD25LF64E", SZ_128K),
};

/*
 * Only ufprog gives the ranges of GD25Q20 to GD25Q80, so the board has to name
 * them. Their status bits are those of GD25Q16C and GD25Q16E.
 */
#define GD25QXXC_FAMILY(family)						\
	GD25_FAMILY(family, SZ_64K), .uid_len = 16,			\
	.bits = { GD25Q16C_BITS }

#define GD25QXXE_FAMILY(family)						\
	GD25_FAMILY(family, SZ_64K), .uid_len = 16,			\
	.bits = { GD25Q16E_BITS }

/* Without SEC, ufprog counts BP2, but GD25LQ20C of the same size ignores it. */
static const struct gx25_family gd25q20c = {
	GD25QXXC_FAMILY("GD25Q20C"),
	.disputed_bp = BIT(4),
};

static const struct gx25_family gd25q20e = {
	GD25QXXE_FAMILY("GD25Q20E"),
	.disputed_bp = BIT(4),
};

static const struct gx25_family gd25q40c = {
	GD25QXXC_FAMILY("GD25Q40C"),
};

static const struct gx25_family gd25q40e = {
	GD25QXXE_FAMILY("GD25Q40E"),
};

/* Bestechnic's driver confirms the OTP of this one. */
static const struct gx25_family gd25q80c = {
	GD25QXXC_FAMILY("GD25Q80C"),
	.disputed_sectors_bp = 6,
	.otp = { GD25_ONE_REGION, .read_only = true },
};

static const struct gx25_family gd25q80e = {
	GD25QXXE_FAMILY("GD25Q80E"),
	.disputed_sectors_bp = 6,
};

/* The B revisions and the GD25D and GD25LD parts have no SFDP, so never match. */
static const struct gx25_part gigadevice_relatives[] = {
	{
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x15), .name = "gd25q16" },
		.size = SZ_2M,
		.family = &gd25q16e,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x15), .name = "gd25q16" },
		.size = SZ_2M,
		.family = &gd25q16c,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x16), .name = "gd25q32" },
		.size = SZ_4M,
		.family = &gd25q32e,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x16), .name = "gd25q32" },
		.size = SZ_4M,
		.family = &gd25q32c,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x18), .name = "gd25q128" },
		.size = SZ_16M,
		.family = &gd25q128e,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x18), .name = "gd25q128" },
		.size = SZ_16M,
		.family = &gd25q128c,
		.sfdp_has = GX25_SFDP_QPI,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x18), .name = "gd25q128" },
		.size = SZ_16M,
		.family = &gd25q127c,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x42, 0x15) },
		.size = SZ_2M,
		.family = &gd25vq16c,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x14) },
		.size = SZ_1M,
		.family = &gd25lq80e,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x14) },
		.size = SZ_1M,
		.family = &gd25lq80c,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x15) },
		.size = SZ_2M,
		.family = &gd25lq16e,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x15) },
		.size = SZ_2M,
		.family = &gd25lq16c,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x16), .name = "gd25lq32" },
		.size = SZ_4M,
		.family = &gd25lq32e,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x16), .name = "gd25lq32" },
		.size = SZ_4M,
		.family = &gd25lq32d,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x17), .name = "gd25lq64c" },
		.size = SZ_8M,
		.family = &gd25lq64e,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x17), .name = "gd25lq64c" },
		.size = SZ_8M,
		.family = &gd25lq64c,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x18), .name = "gd25lq128d" },
		.size = SZ_16M,
		.family = &gd25lq128e,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x18), .name = "gd25lq128d" },
		.size = SZ_16M,
		.family = &gd25lq128d,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x63, 0x18) },
		.size = SZ_16M,
		.family = &gd25lf128e,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x63, 0x14) },
		.size = SZ_1M,
		.family = &gd25lf80e,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x63, 0x15) },
		.size = SZ_2M,
		.family = &gd25lf16e,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x63, 0x16) },
		.size = SZ_4M,
		.family = &gd25lf32e,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x63, 0x17) },
		.size = SZ_8M,
		.family = &gd25lf64e,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x12) },
		.size = SZ_256K,
		.family = &gd25q20c,
		.compatible = "gigadevice,gd25q20c",
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x12) },
		.size = SZ_256K,
		.family = &gd25q20e,
		.compatible = "gigadevice,gd25q20e",
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x13) },
		.size = SZ_512K,
		.family = &gd25q40c,
		.compatible = "gigadevice,gd25q40c",
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x13) },
		.size = SZ_512K,
		.family = &gd25q40e,
		.compatible = "gigadevice,gd25q40e",
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x14) },
		.size = SZ_1M,
		.family = &gd25q80c,
		.compatible = "gigadevice,gd25q80c",
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x14) },
		.size = SZ_1M,
		.family = &gd25q80e,
		.compatible = "gigadevice,gd25q80e",
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	},
};

const struct gx25_vendor gx25_gigadevice_relatives = {
	.name = "gigadevice",
	.parts = gigadevice_relatives,
	.nr_parts = ARRAY_SIZE(gigadevice_relatives),
};

/* The SPI core asks for a module by a node's first compatible only. */
MODULE_ALIAS("spi:gd25q20c");
MODULE_ALIAS("spi:gd25q20e");
MODULE_ALIAS("spi:gd25q40c");
MODULE_ALIAS("spi:gd25q40e");
MODULE_ALIAS("spi:gd25q80c");
MODULE_ALIAS("spi:gd25q80e");
