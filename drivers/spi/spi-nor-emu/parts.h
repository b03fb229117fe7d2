/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __SPI_NOR_EMU_PARTS_H
#define __SPI_NOR_EMU_PARTS_H

#include <linux/container_of.h>
#include <linux/spi/spi-nor-emu.h>

#define SNEMU_SR1_WIP		BIT(0)
#define SNEMU_SR1_WEL		BIT(1)
#define SNEMU_SR1_BP2_0		GENMASK(4, 2)
#define SNEMU_SR1_TB_32M	BIT(6)
#define SNEMU_SR1_SRP0		BIT(7)
#define SNEMU_SR2_SRP1		BIT(0)
#define SNEMU_SR2_QE		BIT(1)
#define SNEMU_SR2_SUS2		BIT(2)
#define SNEMU_SR2_CMP		BIT(6)
#define SNEMU_SR2_SUS		BIT(7)
#define SNEMU_SR3_PE		BIT(2)
#define SNEMU_SR3_EE		BIT(3)

/* Commands that only some chips have. */
#define SNEMU_F_SR2		BIT(0)	/* 35h */
#define SNEMU_F_SR3		BIT(1)	/* 15h, 11h */
#define SNEMU_F_VOLATILE	BIT(2)	/* 50h */
#define SNEMU_F_MULTI_IO	BIT(3)	/* BBh, 6Bh, EBh, 32h, 77h */
#define SNEMU_F_MULTI_IO_ID	BIT(4)	/* 92h, 94h */
#define SNEMU_F_SUSPEND		BIT(5)	/* 75h, 7Ah */
#define SNEMU_F_SUSPEND_ALIAS	BIT(6)	/* B0h, 30h */
#define SNEMU_F_RESET		BIT(7)	/* 66h, 99h */
#define SNEMU_F_OTP		BIT(8)	/* 42h, 44h, 48h */
#define SNEMU_F_UID		BIT(9)	/* 4Bh, with dummy bytes only */
#define SNEMU_F_UID_AT_0	BIT(10)	/* 4Bh, with the address 0 */
#define SNEMU_F_ADDR4		BIT(11)	/* C5h, C8h, 4-byte opcodes */
#define SNEMU_F_ERRORS		BIT(12)	/* 30h, with PE and EE */
#define SNEMU_F_QPI		BIT(13)	/* 38h */
#define SNEMU_F_DTR		BIT(14)	/* 0Dh, BDh, EDh */
#define SNEMU_F_READY_PIN	BIT(15)	/* 70h, 80h */
#define SNEMU_F_WRITE_SR2	BIT(16)	/* 31h */
#define SNEMU_F_ADDR4_MODE	BIT(17)	/* B7h, E9h */
#define SNEMU_F_BLOCK_LOCKS	BIT(18)	/* 3Dh, 7Eh, 98h */
#define SNEMU_F_QPI_BY_35H	BIT(19)	/* 35h enters QPI, and F5h leaves it */
#define SNEMU_F_CONFIG		BIT(20)	/* B5h, 85h */
#define SNEMU_F_QUAD_IO_PROGRAM	BIT(21)	/* C2h, 3Eh */

/* 01h takes a second byte, for SR2. */
#define SNEMU_F_TWO_BYTE_WRSR	BIT(24)
/* A reset works in deep power-down. */
#define SNEMU_F_RESET_WAKES	BIT(25)
/* Chip erase needs BP2..0 = 000 and CMP = 0, or 111 and CMP = 1. */
#define SNEMU_F_CHIP_ERASE_BP	BIT(26)
/* One SUS bit serves both kinds, and an erase may run while a program is suspended. */
#define SNEMU_F_ONE_SUS		BIT(27)
/* tRST is longer after a chip erase only, not after every erase. */
#define SNEMU_F_QUICK_RESET	BIT(28)
/* TB is SR2 bit 3. */
#define SNEMU_F_TB_IN_SR2	BIT(29)
/* C5h needs a write enable. */
#define SNEMU_F_EAR_NEEDS_WEL	BIT(30)
/* FFh follows the ID, before it repeats. */
#define SNEMU_F_FOUR_BYTE_ID	BIT(31)

/**
 * struct snemu_model - how the parts of a family behave
 * @family: the public part
 * @features: SNEMU_F_*
 * @variants: the variants that apply, apart from those of any part
 * @writable: the bits of SR1 to SR3 that can be written
 * @delivery_sr3: SR3 of a new chip
 * @short_wrsr_clears: the bits of SR2 that a one-byte 01h clears
 * @qe_register: the index of the register with QE
 * @qe: QE, or 0
 * @ads: ADS in SR2, or 0
 * @dc_dual: the dummy clocks that each value of DC adds to a dual I/O read
 * @dc_quad: and to a quad I/O read
 * @short_program_us: how long a program of one or two bytes cannot be suspended
 */
struct snemu_model {
	struct spi_nor_emu_family family;
	u32 features;
	u32 variants;
	u8 writable[3];
	u8 delivery_sr3;
	u8 short_wrsr_clears;
	u8 qe_register;
	u8 qe;
	u8 ads;
	u8 dc_dual[4];
	u8 dc_quad[4];
	u8 short_program_us;
};

/**
 * struct snemu_row - one row of a protection table
 * @bits: CMP, a space, and SR1 bits 6 to 2, each as 0, 1 or X; empty after the last row
 * @start: the first protected byte
 * @len: how many are protected
 */
struct snemu_row {
	char bits[8];
	u32 start;
	u32 len;
};

/**
 * struct snemu_sfdp_block - a run of DWORDs in the SFDP space
 * @addr: where it starts
 * @len: in bytes; 0 after the last block
 * @dwords: their values
 */
struct snemu_sfdp_block {
	u8 addr;
	u8 len;
	const u32 *dwords;
};

#define SNEMU_SFDP_BLOCK(at, table)	{ .addr = (at), .len = sizeof(table), .dwords = table }

/**
 * struct snemu_part - one kind of chip
 * @pub: the public part
 * @device_id: what ABh and 90h give
 * @rows: its protection table
 * @disputed_rows: those that SPI_NOR_EMU_SEC_BP6_32K replaces, or NULL
 * @attested: the encodings that its sources give, in the form of &snemu_row.bits
 *	and with NULL after the last; NULL if they give all
 * @sfdp: its SFDP, or NULL
 */
struct snemu_part {
	struct spi_nor_emu_part pub;
	u8 device_id;
	const struct snemu_row *rows;
	const struct snemu_row *disputed_rows;
	const char *const *attested;
	const struct snemu_sfdp_block *sfdp;
};

static inline const struct snemu_part *snemu_to_part(const struct spi_nor_emu_part *part)
{
	return container_of(part, const struct snemu_part, pub);
}

static inline const struct snemu_model *snemu_to_model(const struct spi_nor_emu_part *part)
{
	return container_of(part->family, const struct snemu_model, family);
}

/* families.c */
extern const struct snemu_model snemu_gt25qxxd, snemu_gt25q16b, snemu_gd25lqxxc, snemu_gd25q64e,
	snemu_gd25q256d;
extern const struct snemu_model snemu_gd25q64b, snemu_gd25q64c, snemu_gd25q256c, snemu_gd25q256e,
	snemu_gd25q257d, snemu_gd25b256, snemu_gd25lq40b, snemu_gd25lq40e, snemu_gd25ld05c,
	snemu_gd25ld40c, snemu_gd25ld40e, snemu_gt25d20c, snemu_gt25q40c, snemu_gt25q16a,
	snemu_w25q64, snemu_mx25u6435f;

/* relatives.c */
extern const struct snemu_model snemu_gd25q16c, snemu_gd25vq16c, snemu_gd25q16e, snemu_gd25q32c,
	snemu_gd25q32e, snemu_gd25q127c, snemu_gd25q128c, snemu_gd25q128e, snemu_gd25b128e;
extern const struct snemu_model snemu_gd25lq80, snemu_gd25lq80c, snemu_gd25lq80e, snemu_gd25lq32d,
	snemu_gd25lq32e, snemu_gd25lq128c, snemu_gd25le128e, snemu_gd25lf128e;
extern const struct snemu_model snemu_gd25lf80e, snemu_gt25q80a, snemu_gt25q32a, snemu_gt25q64a;

/* relatives-large.c */
extern const struct snemu_model snemu_gd25lq255e, snemu_gd25le255e, snemu_gd25lq256d,
	snemu_gd25lq256h, snemu_gd25lb256f, snemu_gd25lb512mf, snemu_gd25b512mf, snemu_gd55b512me,
	snemu_gd25lb256e, snemu_gd25b512me;

/* relatives-protection.c */
extern const struct snemu_row snemu_rows_1m[], snemu_rows_1m_disputed[], snemu_rows_2m_disputed[],
	snemu_rows_4m[], snemu_rows_16m[], snemu_rows_32m_sec[], snemu_rows_32m_cmp[],
	snemu_rows_64m[], snemu_rows_gd25ld80[];
extern const char *const snemu_attested_gd25q20[], *const snemu_attested_gt25q80a[],
	*const snemu_attested_gt25q32a[];

/* protection.c */
extern const struct snemu_row snemu_rows_64k[], snemu_rows_128k[], snemu_rows_256k[],
	snemu_rows_512k[], snemu_rows_2m[], snemu_rows_8m[], snemu_rows_32m[];

struct spi_nor_emu_range snemu_table_range(const struct snemu_part *part, u32 variants,
					   const u8 *sr);

/* sfdp.c */
extern const struct snemu_sfdp_block snemu_sfdp_gt25qxxd[], snemu_sfdp_gt25q16b[],
	snemu_sfdp_gd25lqxxc[], snemu_sfdp_gd25q64e[], snemu_sfdp_gd25q256d[],
	snemu_sfdp_gd25q64c[], snemu_sfdp_gd25q256c[], snemu_sfdp_gd25lq40e[], snemu_sfdp_w25q64[];
extern const struct snemu_sfdp_block snemu_sfdp_gd25q128c[], snemu_sfdp_gd25q16e[],
	snemu_sfdp_gd25q32e[], snemu_sfdp_gd25lq32d[], snemu_sfdp_gd25lq32e[],
	snemu_sfdp_gd25lf80e[], snemu_sfdp_gd25lf128e[], snemu_sfdp_gd25lq256d[];

void snemu_build_sfdp(const struct snemu_part *part, u8 *space);

/* sfdp-silicon.c */
extern const struct snemu_sfdp_block snemu_sfdp_gd25q32c[], snemu_sfdp_gd25q127c[],
	snemu_sfdp_gd25q256e[], snemu_sfdp_gd25lq255e[], snemu_sfdp_gd25le255e[],
	snemu_sfdp_gd25lq256h[], snemu_sfdp_gd25lb256e[], snemu_sfdp_gd25lr256e[],
	snemu_sfdp_gd25lb512me[], snemu_sfdp_gd25b512me[], snemu_sfdp_gd25b512mf[],
	snemu_sfdp_gd25lb512mf[], snemu_sfdp_gd55b512me[];

#endif /* __SPI_NOR_EMU_PARTS_H */
