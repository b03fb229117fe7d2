// SPDX-License-Identifier: GPL-2.0
/* What the parts of each datasheet share, and the chips that have the same IDs. */

#include "families.h"

#define SNEMU_LIKE_GT25QXXD						\
	.family.status_count = 3,					\
	.family.uid_len = 8,						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(50),					\
	.family.otp = SNEMU_OTP_4_PAGES(2),				\
	.features = SNEMU_F_GIANTEC | SNEMU_F_RESET_WAKES,		\
	.variants = SPI_NOR_EMU_WEL_EARLY | SPI_NOR_EMU_RESERVED_ONES |	\
		    SPI_NOR_EMU_POWER_UP_DELAY,				\
	.writable = { 0xfc, 0x47, 0x60 },				\
	.delivery_sr3 = 0x60,						\
	.short_program_us = 30,						\
	SNEMU_USUAL_SR2

#define SNEMU_LIKE_GT25Q16B						\
	.family.status_count = 3,					\
	.family.uid_len = 8,						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(60),					\
	.family.otp = SNEMU_OTP_4_PAGES(4),				\
	.writable = { 0xfc, 0x47, 0x60 },				\
	.delivery_sr3 = 0x60,						\
	SNEMU_USUAL_SR2

#define SNEMU_LIKE_GD25LQXXC						\
	.family.status_count = 2,					\
	.family.uid_len = 16,						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(80),					\
	.family.otp = SNEMU_OTP_3_REGISTERS(512),			\
	.features = SNEMU_F_GIGADEVICE | SNEMU_F_MULTI_IO_ID | SNEMU_F_UID_AT_0 | \
		    SNEMU_F_READY_PIN | SNEMU_F_TWO_BYTE_WRSR | SNEMU_F_CHIP_ERASE_BP, \
	.variants = SNEMU_GIGADEVICE_VARIANTS | SPI_NOR_EMU_READY_PIN_ONLY, \
	.writable = { 0xfc, 0x7b },					\
	.short_wrsr_clears = SNEMU_SHORT_WRSR_CLEARS, \
	SNEMU_USUAL_SR2

#define SNEMU_F_GD25Q64		(SNEMU_F_GIGADEVICE | SNEMU_F_THREE_WRITES | SNEMU_F_UID_AT_0 | \
				 SNEMU_F_CHIP_ERASE_BP)
#define SNEMU_GD25Q64_VARIANTS	(SNEMU_GIGADEVICE_VARIANTS | SPI_NOR_EMU_TWO_BYTE_WRSR)

#define SNEMU_LIKE_GD25Q64E						\
	.family.status_count = 3,					\
	.family.uid_len = 16,						\
	.family.read_hz = MHZ(80),					\
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),			\
	.delivery_sr3 = 0x20,						\
	SNEMU_USUAL_SR2

#define SNEMU_F_GD25Q256	(SNEMU_F_GIGADEVICE | SNEMU_F_THREE_WRITES | SNEMU_F_MULTI_IO_ID | \
				 SNEMU_F_UID | SNEMU_F_ALL_ADDR4 | SNEMU_F_ERRORS)
#define SNEMU_GD25Q256_VARIANTS	(SNEMU_GIGADEVICE_VARIANTS | SPI_NOR_EMU_TB_OTP | \
				 SPI_NOR_EMU_ERROR_HOLDS_WIP | SPI_NOR_EMU_WRAP_16M | \
				 SPI_NOR_EMU_SUSPEND_TABLE | SPI_NOR_EMU_ERROR_NEEDS_RESET)
#define SNEMU_GD25Q256_SRP1	BIT(6)
#define SNEMU_GD25Q256_DC	(SPI_NOR_EMU_SR3_DC | SPI_NOR_EMU_SR3_DC1)

#define SNEMU_GD25Q256E_DC						\
	.family.dc_register = 2, .family.dc = SNEMU_GD25Q256_DC,	\
	.dc_dual = { 0, 4, 0, 4 }, .dc_quad = { 0, 4, 0, 4 }

#define SNEMU_LIKE_GD25Q256D						\
	.family.status_count = 3,					\
	.family.uid_len = 16,						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(50),					\
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_2K),			\
	.delivery_sr3 = 0x20,						\
	.qe_register = 1, .qe = SNEMU_SR2_QE, .ads = BIT(0)

#define SNEMU_LIKE_GD25LD						\
	.family.status_count = 1,					\
	.family.max_hz = MHZ(50),					\
	.family.read_hz = MHZ(50),					\
	.writable = { SNEMU_SR1_SRP0 | SNEMU_SR1_BP2_0 }

const struct snemu_model snemu_gt25qxxd = {
	.family.name = "gt25qxxd",
	.family.from_datasheet = true,
	SNEMU_LIKE_GT25QXXD,
};

const struct snemu_model snemu_gt25q16b = {
	.family.name = "gt25q16b",
	.family.from_datasheet = true,
	.family.dtr_hz = MHZ(80),
	.features = SNEMU_F_GIANTEC | SNEMU_F_SUSPEND_ALIAS | SNEMU_F_QPI | SNEMU_F_DTR,
	.variants = SPI_NOR_EMU_RESERVED_ONES | SPI_NOR_EMU_UID_128 | SPI_NOR_EMU_LB_PER_REGISTER |
		    SPI_NOR_EMU_QE_NONVOLATILE | SPI_NOR_EMU_POWER_UP_DELAY,
	SNEMU_LIKE_GT25Q16B,
};

const struct snemu_model snemu_gd25lqxxc = {
	.family.name = "gd25lqxxc",
	.family.from_datasheet = true,
	SNEMU_LIKE_GD25LQXXC,
};

const struct snemu_model snemu_gd25q64e = {
	.family.name = "gd25q64e",
	.family.from_datasheet = true,
	.family.max_hz = MHZ(104),
	.family.max_dc_hz = MHZ(133),
	.features = SNEMU_F_GD25Q64,
	SNEMU_ONE_DC_BIT(2, 0),
	.variants = SNEMU_GD25Q64_VARIANTS,
	.writable = { 0xfc, 0x7b, 0x60 | SPI_NOR_EMU_SR3_DC },
	SNEMU_LIKE_GD25Q64E,
};

const struct snemu_model snemu_gd25q256d = {
	.family.name = "gd25q256d",
	.family.from_datasheet = true,
	.features = SNEMU_F_GD25Q256 | SNEMU_F_TWO_BYTE_WRSR,
	.variants = SNEMU_GD25Q256_VARIANTS,
	.writable = { 0xfc, 0x7a, 0xf0 },
	.family.srp1 = SNEMU_GD25Q256_SRP1,
	SNEMU_LIKE_GD25Q256D,
};

/* The rest are known from public drivers only. */

const struct snemu_model snemu_gd25q64b = {
	.family.name = "gd25q64b",
	.family.status_count = 2,
	.family.max_hz = MHZ(104),
	.family.read_hz = MHZ(80),
	.family.otp = SNEMU_OTP_4_PAGES(4),
	.features = SNEMU_F_SR2 | SNEMU_F_MULTI_IO | SNEMU_F_SUSPEND | SNEMU_F_OTP |
		    SNEMU_F_TWO_BYTE_WRSR | SNEMU_F_ONE_SUS | SNEMU_F_CHIP_ERASE_BP,
	.writable = { 0xfc, 0x47 },
	.short_wrsr_clears = SNEMU_SHORT_WRSR_CLEARS,
	SNEMU_USUAL_SR2,
};

const struct snemu_model snemu_gd25q64c = {
	.family.name = "gd25q64c",
	.family.max_hz = MHZ(120),
	.features = SNEMU_F_GD25Q64,
	.variants = SNEMU_GD25Q64_VARIANTS | SPI_NOR_EMU_UID_64,
	.writable = { 0xfc, 0x7b, 0x60 },
	SNEMU_LIKE_GD25Q64E,
};

const struct snemu_model snemu_gd25q256c = {
	.family.name = "gd25q256c",
	.family.status_count = 3,
	.family.max_hz = MHZ(104),
	.family.read_hz = MHZ(50),
	.features = SNEMU_F_SR2 | SNEMU_F_THREE_WRITES | SNEMU_F_MULTI_IO | SNEMU_F_RESET |
		    SNEMU_F_ALL_ADDR4 | SNEMU_F_TB_IN_SR2,
	.variants = SPI_NOR_EMU_WRAP_16M,
	.writable = { 0xfc, BIT(3) },
	.qe_register = 0,
	.qe = BIT(6),
	.ads = BIT(5),
};

/* PebbleOS has given its security registers both 1 and 2 KiB. */
const struct snemu_model snemu_gd25q256e = {
	.family.name = "gd25q256e",
	.features = SNEMU_F_GD25Q256,
	SNEMU_GD25Q256E_DC,
	.variants = SNEMU_GD25Q256_VARIANTS | SPI_NOR_EMU_TWO_BYTE_WRSR | SPI_NOR_EMU_OTP_HALF,
	.writable = { 0xfc, 0x7a, 0xf0 | SNEMU_GD25Q256_DC },
	.family.srp1 = SNEMU_GD25Q256_SRP1,
	SNEMU_LIKE_GD25Q256D,
};

/* SR2 bit 6 enables ECC, which is not modelled, and locks nothing. */
const struct snemu_model snemu_gd25q257d = {
	.family.name = "gd25q257d",
	.features = SNEMU_F_GD25Q256 | SNEMU_F_TWO_BYTE_WRSR,
	SNEMU_GD25Q256E_DC,
	.variants = SNEMU_GD25Q256_VARIANTS,
	.writable = { 0xfc, 0x7a, 0xf0 | SNEMU_GD25Q256_DC },
	SNEMU_LIKE_GD25Q256D,
};

const struct snemu_model snemu_gd25b256 = {
	.family.name = "gd25b256",
	.features = SNEMU_F_GD25Q256 | SNEMU_F_TWO_BYTE_WRSR,
	.family.qe_fixed = true,
	.variants = SNEMU_GD25Q256_VARIANTS,
	.writable = { 0xfc, 0x7a & ~SNEMU_SR2_QE, 0xf0 },
	.family.srp1 = SNEMU_GD25Q256_SRP1,
	SNEMU_LIKE_GD25Q256D,
};

const struct snemu_model snemu_gd25lq40b = { .family.name = "gd25lq40b", SNEMU_LIKE_GD25LQXXC };
const struct snemu_model snemu_gd25lq40e = { .family.name = "gd25lq40e", SNEMU_LIKE_GD25LQXXC };
const struct snemu_model snemu_gd25ld05c = { .family.name = "gd25ld05c", SNEMU_LIKE_GD25LD };
const struct snemu_model snemu_gd25ld40c = { .family.name = "gd25ld40c", SNEMU_LIKE_GD25LD };
const struct snemu_model snemu_gd25ld40e = { .family.name = "gd25ld40e", SNEMU_LIKE_GD25LD };

const struct snemu_model snemu_gt25d20c = {
	.family.name = "gt25d20c",
	.short_wrsr_clears = SNEMU_SR2_CMP | SNEMU_SR2_QE,
	SNEMU_LIKE_GT25QXXD,
};

const struct snemu_model snemu_gt25q40c = {
	.family.name = "gt25q40c",
	.short_wrsr_clears = SNEMU_SR2_CMP | SNEMU_SR2_QE,
	SNEMU_LIKE_GT25QXXD,
};

const struct snemu_model snemu_gt25q16a = {
	.family.name = "gt25q16a",
	.features = SNEMU_F_GIANTEC,
	.variants = SPI_NOR_EMU_POWER_UP_DELAY,
	.short_wrsr_clears = SNEMU_SR2_CMP | SNEMU_SR2_QE,
	SNEMU_LIKE_GT25Q16B,
};

const struct snemu_model snemu_w25q64 = {
	.family.name = "w25q64",
	.family.status_count = 3,
	.family.uid_len = 8,
	.family.max_hz = MHZ(104),
	.family.read_hz = MHZ(50),
	.family.otp = SNEMU_OTP_3_REGISTERS(256),
	.features = SNEMU_F_COMMON | SNEMU_F_THREE_WRITES | SNEMU_F_MULTI_IO_ID | SNEMU_F_UID |
		    SNEMU_F_TWO_BYTE_WRSR | SNEMU_F_ONE_SUS,
	.writable = { 0xfc, 0x7b, 0x60 },
	.delivery_sr3 = 0x60,
	SNEMU_USUAL_SR2,
};

/* Macronix: 35h, which reads SR2 on the others, enters QPI. Its BP bits are not modelled. */
const struct snemu_model snemu_mx25u6435f = {
	.family.name = "mx25u6435f",
	.family.status_count = 1,
	.family.max_hz = MHZ(104),
	.family.read_hz = MHZ(50),
	.features = SNEMU_F_MULTI_IO | SNEMU_F_RESET | SNEMU_F_QPI_BY_35H,
	.writable = { SNEMU_SR1_SRP0 | BIT(6) },
	.qe_register = 0,
	.qe = BIT(6),
};
