// SPDX-License-Identifier: GPL-2.0
/*
 * Families above 16 MiB of which we have no datasheet, as flashrom, flashprog and
 * ufprog describe them. The clock limits, and the commands that they leave out,
 * are those of GD25Q256D.
 */

#include "families.h"

#define SNEMU_F_32M		(SNEMU_F_GIGADEVICE | SNEMU_F_UID | SNEMU_F_TWO_BYTE_WRSR | \
				 SNEMU_F_QPI | SNEMU_F_ADDR4_MODE)
#define SNEMU_F_LATER_ADDR4	(SNEMU_F_ALL_ADDR4 | SNEMU_F_EAR_NEEDS_WEL)

#define SNEMU_32M_VARIANTS	(SNEMU_GIGADEVICE_VARIANTS | SPI_NOR_EMU_WRAP_16M)

/* No source says where these show the address mode, so they do not. */
#define SNEMU_LIKE_C86019						\
	.family.uid_len = 16,						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(50),					\
	.family.otp = {							\
		.count = 2, .size = SZ_1K, .base = 0x2000, .stride = 0x1000, \
		.erase_count = 1, .lock_count = 1, .lock_shift = 4,	\
	},								\
	.family.srp1 = SNEMU_SR2_SRP1,					\
	.short_wrsr_clears = SNEMU_SHORT_WRSR_CLEARS,			\
	.qe_register = 1, .qe = SNEMU_SR2_QE

/* flashprog: DC changes BBh too. It gives no counts, so those are GD25Q256E's. */
#define SNEMU_F_SERIES_DC	SNEMU_TWO_DC_BITS, .dc_dual = { 0, 4, 0, 4 }

const struct snemu_model snemu_gd25lq255e = {
	.family.name = "gd25lq255e",
	.family.status_count = 2,
	.features = SNEMU_F_32M | SNEMU_F_ADDR4 | SNEMU_F_CHIP_ERASE_BP,
	.variants = SNEMU_32M_VARIANTS,
	.writable = { 0xfc, 0x73 },
	.family.cmp = SNEMU_SR2_CMP,
	SNEMU_LIKE_C86019,
};

const struct snemu_model snemu_gd25le255e = {
	.family.name = "gd25le255e",
	.family.status_count = 3,
	.features = SNEMU_F_32M | SNEMU_F_ADDR4 | SNEMU_F_SR3,
	.variants = SNEMU_32M_VARIANTS | SPI_NOR_EMU_DC_EVERY_READ,
	.writable = { 0xfc, 0x33, 0xf3 },
	.delivery_sr3 = 0x20,
	SNEMU_TWO_DC_BITS,
	SNEMU_LIKE_C86019,
};

/* It reaches its upper half only in 4-byte mode. */
const struct snemu_model snemu_gd25lq256d = {
	.family.name = "gd25lq256d",
	.family.status_count = 2,
	.features = SNEMU_F_32M | SNEMU_F_CHIP_ERASE_BP,
	.variants = SNEMU_32M_VARIANTS,
	.writable = { 0xfc, 0x73 },
	.family.cmp = SNEMU_SR2_CMP,
	SNEMU_LIKE_C86019,
};

/* No source gives the security registers of the H and F parts. They borrow a relative's. */
const struct snemu_model snemu_gd25lq256h = {
	.family.name = "gd25lq256h",
	.family.status_count = 3,
	.features = SNEMU_F_32M | SNEMU_F_LATER_ADDR4 | SNEMU_F_SR3,
	.variants = SNEMU_32M_VARIANTS,
	.writable = { 0xfc, 0x73, 0x03 },
	.family.cmp = SNEMU_SR2_CMP,
	SNEMU_F_SERIES_DC,
	SNEMU_LIKE_C86019,
};

#define SNEMU_LIKE_GD25LB256F						\
	.family.status_count = 3,					\
	.family.qe_fixed = true,					\
	.family.cmp = SNEMU_SR2_CMP,					\
	.features = SNEMU_F_32M | SNEMU_F_LATER_ADDR4 | SNEMU_F_SR3,	\
	.writable = { 0xfc, 0x71, 0x03 },				\
	SNEMU_F_SERIES_DC,						\
	SNEMU_LIKE_C86019

const struct snemu_model snemu_gd25lb256f = {
	.family.name = "gd25lb256f",
	.variants = SNEMU_32M_VARIANTS,
	SNEMU_LIKE_GD25LB256F,
};

const struct snemu_model snemu_gd25lb512mf = {
	.family.name = "gd25lb512mf",
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	SNEMU_LIKE_GD25LB256F,
};

#define SNEMU_F_C8401A		(SNEMU_F_GIGADEVICE | SNEMU_F_THREE_WRITES | SNEMU_F_UID | \
				 SNEMU_F_LATER_ADDR4)

/* S14 is SRP1. Only flashprog allows a two-byte 01h. */
#define SNEMU_LIKE_C8401A						\
	.family.status_count = 3,					\
	.family.uid_len = 16,						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(50),					\
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_2K),			\
	.family.srp1 = BIT(6),						\
	.family.qe_fixed = true,					\
	.variants = SNEMU_GIGADEVICE_VARIANTS | SPI_NOR_EMU_TWO_BYTE_WRSR, \
	.qe_register = 1, .qe = SNEMU_SR2_QE,				\
	SNEMU_F_SERIES_DC

/* S19 is CMP. On GD25Q256D it is the erase error flag. */
const struct snemu_model snemu_gd25b512mf = {
	.family.name = "gd25b512mf",
	.family.sr3_cmp = BIT(3),
	.features = SNEMU_F_C8401A | SNEMU_F_QPI,
	.writable = { 0xfc, 0x78, 0x0b },
	SNEMU_LIKE_C8401A,
};

/* Only ufprog knows it: the same ID, with no CMP. */
const struct snemu_model snemu_gd55b512me = {
	.family.name = "gd55b512me",
	.features = SNEMU_F_C8401A,
	.writable = { 0xfc, 0x78, 0xf3 },
	SNEMU_LIKE_C8401A,
};

/* The E series. NuttX's driver for GD55B01GE gives C2h, and the block lock commands. */
#define SNEMU_F_E_SERIES	((SNEMU_F_GIGADEVICE & ~SNEMU_F_SR2) | SNEMU_F_UID | SNEMU_F_QPI | \
				 SNEMU_F_LATER_ADDR4 | SNEMU_F_CONFIG | SNEMU_F_BLOCK_LOCKS | \
				 SNEMU_F_QUAD_IO_PROGRAM | SNEMU_F_FOUR_BYTE_ID)

#define SNEMU_LIKE_E_SERIES						\
	.family.uid_len = 16,						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(50),					\
	.family.otp = {							\
		.count = 1, .size = SZ_4K, .base = 0, .stride = SZ_4K,	\
		.erase_count = 1, .lock_count = 1, .lock_shift = 3,	\
	},								\
	.family.qe_fixed = true,					\
	.family.no_qe = true,						\
	.family.no_dual = true,						\
	.family.config_bytes = true,					\
	.variants = SNEMU_GIGADEVICE_VARIANTS

/* Also GD25LR256E and GD25LB512ME. With no SR2, no status bit locks the OTP. */
const struct snemu_model snemu_gd25lb256e = {
	.family.name = "gd25lb256e",
	.family.status_count = 1,
	.features = SNEMU_F_E_SERIES,
	.writable = { 0xfc },
	SNEMU_LIKE_E_SERIES,
};

/* S8 is ADS, as NuttX has it. Its PE and EE, in S12 and S13, are not modelled. */
const struct snemu_model snemu_gd25b512me = {
	.family.name = "gd25b512me",
	.family.status_count = 2,
	.family.srp1 = BIT(6),
	.features = SNEMU_F_E_SERIES | SNEMU_F_SR2 | SNEMU_F_WRITE_SR2,
	.writable = { 0xfc, 0x48 },
	.ads = BIT(0),
	SNEMU_LIKE_E_SERIES,
};
