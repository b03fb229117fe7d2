// SPDX-License-Identifier: GPL-2.0
/*
 * Families up to 16 MiB of which we have no datasheet, as flashrom, flashprog and
 * ufprog describe them. The clock limits, and the commands that they leave out,
 * are those of GD25Q64E; or for Giantec, of GT25Q16B.
 */

#include "families.h"

#define SNEMU_F_RELATIVE	(SNEMU_F_GIGADEVICE | SNEMU_F_CHIP_ERASE_BP)
#define SNEMU_F_ONE_BYTE	(SNEMU_F_RELATIVE | SNEMU_F_UID_AT_0 | SNEMU_F_THREE_WRITES)
#define SNEMU_F_TWO_BYTES	(SNEMU_F_RELATIVE | SNEMU_F_UID_AT_0 | SNEMU_F_TWO_BYTE_WRSR)

#define SNEMU_ONE_BYTE_VARIANTS	(SNEMU_GIGADEVICE_VARIANTS | SPI_NOR_EMU_TWO_BYTE_WRSR)

/* 01h, 31h and 11h take one byte each. */
#define SNEMU_ONE_BYTE_WRITES						\
	.family.status_count = 3,					\
	.family.uid_len = 16,						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(80),					\
	.delivery_sr3 = 0x20,						\
	SNEMU_USUAL_SR2

/* Only 01h writes SR2. With one byte it is taken to do what it does on GD25LQ40C. */
#define SNEMU_TWO_BYTE_WRITES						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(80),					\
	.short_wrsr_clears = SNEMU_SHORT_WRSR_CLEARS,			\
	SNEMU_USUAL_SR2

/* Also GD25Q20C to Q80C. S10 locks the security registers, so one bit shows a suspend. */
const struct snemu_model snemu_gd25q16c = {
	.family.name = "gd25q16c",
	.family.status_count = 2,
	.family.uid_len = 16,
	.family.otp = SNEMU_OTP_4_PAGES(4),
	.features = SNEMU_F_TWO_BYTES | SNEMU_F_ONE_SUS,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x47 },
	SNEMU_TWO_BYTE_WRITES,
};

/* The same with no unique ID. */
const struct snemu_model snemu_gd25vq16c = {
	.family.name = "gd25vq16c",
	.family.status_count = 2,
	.family.otp = SNEMU_OTP_4_PAGES(4),
	.features = SNEMU_F_RELATIVE | SNEMU_F_TWO_BYTE_WRSR | SNEMU_F_ONE_SUS,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x47 },
	SNEMU_TWO_BYTE_WRITES,
};

/* Also GD25Q20E to Q80E. S10 and S11 lock one register each, and S12 is DC. */
const struct snemu_model snemu_gd25q16e = {
	.family.name = "gd25q16e",
	.family.status_count = 2,
	.family.uid_len = 16,
	.family.otp = {
		.count = 2, .size = SZ_1K, .base = 0, .stride = 0x1000,
		.erase_count = 1, .lock_count = 1, .lock_shift = 2,
	},
	.features = SNEMU_F_TWO_BYTES | SNEMU_F_ONE_SUS,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x5f },
	SNEMU_ONE_DC_BIT(1, 4),
	SNEMU_TWO_BYTE_WRITES,
};

const struct snemu_model snemu_gd25q32c = {
	.family.name = "gd25q32c",
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.features = SNEMU_F_ONE_BYTE,
	.variants = SNEMU_ONE_BYTE_VARIANTS | SPI_NOR_EMU_UID_64,
	.writable = { 0xfc, 0x7b, 0x60 },
	SNEMU_ONE_BYTE_WRITES,
};

const struct snemu_model snemu_gd25q32e = {
	.family.name = "gd25q32e",
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.features = SNEMU_F_ONE_BYTE,
	.variants = SNEMU_ONE_BYTE_VARIANTS,
	.writable = { 0xfc, 0x7b, 0x61 },
	SNEMU_ONE_DC_BIT(2, 0),
	SNEMU_ONE_BYTE_WRITES,
};

/* S18 enables a low-power mode, and protects nothing. */
const struct snemu_model snemu_gd25q127c = {
	.family.name = "gd25q127c",
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.features = SNEMU_F_ONE_BYTE,
	.variants = SNEMU_ONE_BYTE_VARIANTS,
	.writable = { 0xfc, 0x7b, 0xe4 },
	SNEMU_ONE_BYTE_WRITES,
};

const struct snemu_model snemu_gd25q128c = {
	.family.name = "gd25q128c",
	.family.otp = SNEMU_OTP_3_REGISTERS(512),
	.family.wps = BIT(2),
	.features = SNEMU_F_ONE_BYTE | SNEMU_F_QPI | SNEMU_F_BLOCK_LOCKS,
	.variants = SNEMU_ONE_BYTE_VARIANTS | SPI_NOR_EMU_OTP_HALF,
	.writable = { 0xfc, 0x7b, 0xe4 },
	SNEMU_ONE_BYTE_WRITES,
};

/* Also the H. */
const struct snemu_model snemu_gd25q128e = {
	.family.name = "gd25q128e",
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.features = SNEMU_F_ONE_BYTE,
	.variants = SNEMU_ONE_BYTE_VARIANTS,
	.writable = { 0xfc, 0x7b, 0xe1 },
	SNEMU_ONE_DC_BIT(2, 0),
	SNEMU_ONE_BYTE_WRITES,
};

const struct snemu_model snemu_gd25b128e = {
	.family.name = "gd25b128e",
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.family.qe_fixed = true,
	.features = SNEMU_F_ONE_BYTE,
	.variants = SNEMU_ONE_BYTE_VARIANTS,
	.writable = { 0xfc, 0x79, 0x61 },
	SNEMU_ONE_DC_BIT(2, 0),
	SNEMU_ONE_BYTE_WRITES,
};

/* The first generation. flashrom gives it 1024 bytes of OTP, 256 of them reserved. */
const struct snemu_model snemu_gd25lq80 = {
	.family.name = "gd25lq80",
	.family.status_count = 2,
	.family.otp = SNEMU_OTP_3_REGISTERS(256),
	.features = SNEMU_F_RELATIVE | SNEMU_F_TWO_BYTE_WRSR | SNEMU_F_QPI,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x7b },
	SNEMU_TWO_BYTE_WRITES,
};

/* Also GD25LQ16C. */
const struct snemu_model snemu_gd25lq80c = {
	.family.name = "gd25lq80c",
	.family.status_count = 2,
	.family.uid_len = 16,
	.family.otp = SNEMU_OTP_3_REGISTERS(512),
	.features = SNEMU_F_TWO_BYTES,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x7b },
	SNEMU_TWO_BYTE_WRITES,
};

/* Also GD25LQ16E. */
const struct snemu_model snemu_gd25lq80e = {
	.family.name = "gd25lq80e",
	.family.status_count = 2,
	.family.uid_len = 16,
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.features = SNEMU_F_TWO_BYTES | SNEMU_F_QPI,
	.variants = SNEMU_GIGADEVICE_VARIANTS | SPI_NOR_EMU_OTP_HALF,
	.writable = { 0xfc, 0x7b },
	SNEMU_TWO_BYTE_WRITES,
};

/* Also GD25LQ32C, GD25LQ64C and GD25LQ128D. */
const struct snemu_model snemu_gd25lq32d = {
	.family.name = "gd25lq32d",
	.family.status_count = 2,
	.family.uid_len = 16,
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.features = SNEMU_F_TWO_BYTES | SNEMU_F_QPI,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x7b },
	SNEMU_TWO_BYTE_WRITES,
};

/* Also GD25LQ64E and GD25LQ128E. */
const struct snemu_model snemu_gd25lq32e = {
	.family.name = "gd25lq32e",
	.family.status_count = 2,
	.family.uid_len = 16,
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.features = SNEMU_F_TWO_BYTES | SNEMU_F_QPI,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x7b },
	SNEMU_TWO_BYTE_WRITES,
};

const struct snemu_model snemu_gd25lq128c = {
	.family.name = "gd25lq128c",
	.family.status_count = 2,
	.family.uid_len = 16,
	.family.otp = SNEMU_OTP_3_REGISTERS(512),
	.features = SNEMU_F_TWO_BYTES | SNEMU_F_QPI,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x7b },
	SNEMU_TWO_BYTE_WRITES,
};

const struct snemu_model snemu_gd25le128e = {
	.family.name = "gd25le128e",
	.family.status_count = 3,
	.family.uid_len = 16,
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.features = SNEMU_F_TWO_BYTES | SNEMU_F_QPI | SNEMU_F_SR3,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x7b, 0xe3 },
	.delivery_sr3 = 0x20,
	SNEMU_TWO_DC_BITS,
	SNEMU_TWO_BYTE_WRITES,
};

const struct snemu_model snemu_gd25lf128e = {
	.family.name = "gd25lf128e",
	.family.status_count = 3,
	.family.uid_len = 16,
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.family.qe_fixed = true,
	.features = SNEMU_F_TWO_BYTES | SNEMU_F_QPI | SNEMU_F_SR3,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x79, 0x73 },
	.delivery_sr3 = 0x20,
	SNEMU_TWO_DC_BITS,
	SNEMU_TWO_BYTE_WRITES,
};

/* Also GD25LF16E to LF64E. flashprog: EBh always takes 10 dummy clocks. */
const struct snemu_model snemu_gd25lf80e = {
	.family.name = "gd25lf80e",
	.family.status_count = 2,
	.family.uid_len = 16,
	.family.otp = SNEMU_OTP_3_REGISTERS(SZ_1K),
	.family.qe_fixed = true,
	.features = SNEMU_F_TWO_BYTES | SNEMU_F_QPI,
	.variants = SNEMU_GIGADEVICE_VARIANTS,
	.writable = { 0xfc, 0x79 },
	.dc_quad = { 4 },
	SNEMU_TWO_BYTE_WRITES,
};

/* A one-byte 01h is taken to clear CMP and QE, as on GT25Q16A. */
#define SNEMU_LIKE_GT25QXXA						\
	.family.status_count = 3,					\
	.family.uid_len = 8,						\
	.family.max_hz = MHZ(104),					\
	.family.read_hz = MHZ(60),					\
	.features = SNEMU_F_GIANTEC,					\
	.variants = SPI_NOR_EMU_WEL_EARLY | SPI_NOR_EMU_POWER_UP_DELAY,	\
	.writable = { 0xfc, 0x43, 0x60 },				\
	.delivery_sr3 = 0x60,						\
	.short_wrsr_clears = SNEMU_SR2_CMP | SNEMU_SR2_QE,		\
	SNEMU_USUAL_SR2

/* From Bouffalo's SDK and IMSProg. Only the former gives the lock bits. */
#define SNEMU_OTP_GT25QXXA(apart) {					\
	.count = 3, .size = SZ_1K, .base = 0, .stride = (apart),	\
	.erase_count = 1, .lock_count = 1, .lock_shift = 3,		\
}

const struct snemu_model snemu_gt25q80a = {
	.family.name = "gt25q80a",
	.family.otp = SNEMU_OTP_4_PAGES(4),
	SNEMU_LIKE_GT25QXXA,
};

const struct snemu_model snemu_gt25q32a = {
	.family.name = "gt25q32a",
	.family.otp = SNEMU_OTP_GT25QXXA(0x400),
	SNEMU_LIKE_GT25QXXA,
};

const struct snemu_model snemu_gt25q64a = {
	.family.name = "gt25q64a",
	.family.otp = SNEMU_OTP_GT25QXXA(0x800),
	SNEMU_LIKE_GT25QXXA,
};
