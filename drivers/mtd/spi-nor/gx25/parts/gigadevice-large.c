// SPDX-License-Identifier: GPL-2.0
/*
 * GigaDevice flashes above 16 MiB, known from public drivers and not datasheets.
 * Documentation/driver-api/mtd/gx25/parts.rst says what each feature needs.
 *
 * No source shows their address mode in a status register, so none has ADS
 * here, and none offers its unique ID.
 */

#include <linux/module.h>

#include "parts.h"

#define GD25_FOUR_BP_BITS	.bp = GENMASK(5, 2), .tb = BIT(6)
#define GD25_SUS		(GX25_SR_SUS | GX25_SR_SUS2)
#define GD25_TWO_DC_BITS	GENMASK(17, 16)

#define GD25_FAMILY(family, bp1_size)					\
	.name = (family), .block_size = (bp1_size), .no_datasheet = true

/* Unlike the others with its ID, it has three BP bits, and SEC. */
static const struct gx25_family gd25lq255e = {
	GD25_FAMILY("GD25LQ255E", SZ_512K),
	.bits = {
		.bp = GENMASK(4, 2), .tb = BIT(5), .sec = BIT(6), .srp1 = BIT(8),
		.lb = BIT(12), .cmp = BIT(14), .sus = GD25_SUS, .kept = BIT(11),
	},
	.all_sectors_bp = 7,
	/* From ufprog and PebbleOS. */
	.otp = {
		.regions = 2, .size = SZ_1K, .base = SZ_8K, .stride = SZ_4K,
		.read_only = true,
	},
};

/* Only ufprog gives the OTP. */
static const struct gx25_family gd25le255e = {
	GD25_FAMILY("GD25LE255E", SZ_64K),
	.bits = {
		GD25_FOUR_BP_BITS, .srp1 = BIT(8), .sus = GD25_SUS,
		.dc = GD25_TWO_DC_BITS, .kept = BIT(14) | BIT(11),
	},
	.has_sr3 = true,
	/* flashprog says that DC changes every fast read. The rate is GD25Q256D's. */
	.dc_slow_read_hz = 50000000,
};

/* The 1.8 V parts of the F and H series. No source gives their OTP. */
#define GD25L_F_SERIES(family)						\
	GD25_FAMILY(family, SZ_64K), .has_sr3 = true,			\
	.bits = {							\
		GD25_FOUR_BP_BITS, .srp1 = BIT(8), .cmp = BIT(14),	\
		.sus = GD25_SUS, .dc = GD25_TWO_DC_BITS,		\
	}

static const struct gx25_family gd25lq256h = { GD25L_F_SERIES("GD25LQ256H") };
static const struct gx25_family gd25lb256f = { GD25L_F_SERIES("GD25LB256F") };
static const struct gx25_family gd25lb512mf = { GD25L_F_SERIES("GD25LB512MF") };

/* Beware: S14 is SRP1, and CMP is where GD25Q256D flags a failed erase. */
static const struct gx25_family gd25b512mf = {
	GD25_FAMILY("GD25B512MF", SZ_64K),
	.bits = {
		GD25_FOUR_BP_BITS, .srp1 = BIT(14), .cmp = BIT(19),
		.sus = GD25_SUS, .dc = GD25_TWO_DC_BITS,
	},
	.single_status_writes = true,
	.has_sr3 = true,
};

/* The E series keeps WPS and the dummy clocks of EBh in configuration bytes. */
#define GD25_E_SERIES(family)						\
	GD25_FAMILY(family, SZ_64K), .single_status_writes = true,	\
	.no_qe = true, .hidden_dc = true

/* Without SR2 nothing shows a suspend, so erases are never suspended. */
static const struct gx25_family gd25lb256e = {
	GD25_E_SERIES("GD25LB256E"),
	.bits = { GD25_FOUR_BP_BITS, .wps = GX25_CONFIG_WPS },
	.no_sr2 = true,
};

/* flashrom confirms the OTP of this one. Its lock is in a configuration byte. */
static const struct gx25_family gd25lb512me = {
	GD25_E_SERIES("GD25LB512ME"),
	.bits = { GD25_FOUR_BP_BITS, .wps = GX25_CONFIG_WPS },
	.no_sr2 = true,
	.otp = { .regions = 1, .size = SZ_4K, .read_only = true },
};

/* Only ufprog gives its bits. NuttX has the same ones for GD55B01GE. */
static const struct gx25_family gd25b512me = {
	GD25_E_SERIES("GD25B512ME"),
	.bits = {
		GD25_FOUR_BP_BITS, .srp1 = BIT(14), .sus = GD25_SUS,
		.wps = GX25_CONFIG_WPS,
	},
};

/* GD25LQ256D, with a 1.0 table and no 4-byte opcodes, matches none of these. */
static const struct gx25_part gigadevice_large[] = {
	{
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x19) },
		.size = SZ_32M,
		.family = &gd25lq255e,
		.compatible = "gigadevice,gd25lq255e",
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
		.sfdp_lacks = GX25_SFDP_DTR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x19) },
		.size = SZ_32M,
		.family = &gd25le255e,
		.compatible = "gigadevice,gd25le255e",
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
		.sfdp_lacks = GX25_SFDP_DTR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x19) },
		.size = SZ_32M,
		.family = &gd25lb256f,
		.compatible = "gigadevice,gd25lb256f",
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x19) },
		.size = SZ_32M,
		.family = &gd25lq256h,
		/* The two 255E parts have revision 1.6, and no DTR. */
		.min_sfdp_minor = 7,
		.sfdp_has = GX25_SFDP_DTR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x60, 0x1a) },
		.size = SZ_64M,
		.family = &gd25lb512mf,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x40, 0x1a) },
		.size = SZ_64M,
		.family = &gd25b512mf,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
		/* ufprog gives this ID to a GD55B512ME, with no CMP and no QPI. */
		.sfdp_has = GX25_SFDP_QPI,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x67, 0x19) },
		.size = SZ_32M,
		.family = &gd25lb256e,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x67, 0x1a) },
		.size = SZ_64M,
		.family = &gd25lb512me,
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	}, {
		.info = { GX25_FLASH_ID(0xc8, 0x47, 0x1a) },
		.size = SZ_64M,
		.family = &gd25b512me,
		.compatible = "gigadevice,gd25b512me",
		.min_sfdp_minor = SFDP_JESD216A_MINOR,
	},
};

const struct gx25_vendor gx25_gigadevice_large = {
	.name = "gigadevice",
	.parts = gigadevice_large,
	.nr_parts = ARRAY_SIZE(gigadevice_large),
};

/* The SPI core asks for a module by a node's first compatible only. */
MODULE_ALIAS("spi:gd25lq255e");
MODULE_ALIAS("spi:gd25le255e");
MODULE_ALIAS("spi:gd25lb256f");
MODULE_ALIAS("spi:gd25b512me");
