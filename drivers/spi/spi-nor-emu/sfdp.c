// SPDX-License-Identifier: GPL-2.0
/* The SFDP spaces that are printed in datasheets or made up. Unlisted bytes are FFh. */

#include <linux/kernel.h>
#include <linux/string.h>
#include <asm/byteorder.h>

#include "parts.h"

#define SNEMU_SFDP_DENSITY_ADDR	0x34
/* Stands for the density, which is all that differs within a family. */
#define DENSITY			0

#define SNEMU_SFDP_TIMES_ADDR	0x54
/* Stands for DWORDs 10 and 11, where they are made from the part's times. */
#define TIMES			0

/* Model-transcribed from the datasheets, with their mistakes. */

/* The header hides the vendor's table and the last DWORD of the basic one. */
static const u32 snemu_gt25qxxd_headers[] = {
	0x50444653, 0xff000106, 0x0f010600, 0xff000030, 0x030100c4, 0xff000090,
};

static const u32 snemu_gt25qxxd_basic[] = {
	0xfff120e5, DENSITY,    0x6b08eb44, 0xbb803b08, 0xffffffee, 0xff00ffff,
	0xff00ffff, 0x520f200c, 0x0000d810, 0x04081020, 0x80ef7380, 0x331662ec,
	0x757a757a, 0x5cd5a2f4, 0xff5c0600, 0x00001008,
};

static const u32 snemu_giantec_vendor[] = { 0x16503600, 0x6477f99e, 0xffffcbfc };

const struct snemu_sfdp_block snemu_sfdp_gt25qxxd[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gt25qxxd_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gt25qxxd_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_giantec_vendor),
	{}
};

static const u32 snemu_gt25q16b_headers[] = {
	0x50444653, 0xff010100, 0x09010000, 0xff000030, 0x030100c4, 0xff000060,
};

/* It denies DTR, and claims a 4-4-4 read with the opcode FFh. */
static const u32 snemu_gt25q16b_basic[] = {
	0xfff120e5, DENSITY,    0x6b08eb44, 0xbb423b08, 0xfffffffe, 0xff00ffff,
	0xff00ffff, 0x520f200c, 0xff00d810,
};

const struct snemu_sfdp_block snemu_sfdp_gt25q16b[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gt25q16b_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gt25q16b_basic),
	SNEMU_SFDP_BLOCK(0x60, snemu_giantec_vendor),
	{}
};

static const u32 snemu_gd_1_0_headers[] = {
	0x50444653, 0xff010100, 0x09010000, 0xff000030, 0x030100c8, 0xff000060,
};

static const u32 snemu_1_0_basic[] = {
	0xfff120e5, DENSITY,    0x6b08eb44, 0xbb423b08, 0xffffffee, 0xff00ffff,
	0xff00ffff, 0x520f200c, 0xff00d810,
};

static const u32 snemu_gd25lq_vendor[] = { 0x16502100, 0x6477f99e, 0xffffebfc };

const struct snemu_sfdp_block snemu_sfdp_gd25lqxxc[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_0_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x60, snemu_gd25lq_vendor),
	{}
};

static const u32 snemu_gd25q256d_headers[] = {
	0x50444653, 0xff020106, 0x10010600, 0xff000030, 0x030100c8, 0xff000090,
	0x02010084, 0xff0000c0,
};

static const u32 snemu_gd25q256_basic[] = {
	0xfff320e5, DENSITY,    0x6b08eb44, 0xbb423b08, 0xffffffee, 0xff00ffff,
	0xff00ffff, 0x520f200c, 0xff00d810,
};

static const u32 snemu_gd25q256d_basic_1_6[] = {
	0xfec96242, 0x5814e982, 0x330660ec, 0x757a757a, 0x5cd5bd04, 0x00440600, 0x01005008,
};

static const u32 snemu_gd25q256_vendor[] = { 0x27003600, 0x6477f99f, 0xffffcbfc };
static const u32 snemu_gd25q256d_4_byte[] = { 0xfff00eff, 0xffdc5c21 };

const struct snemu_sfdp_block snemu_sfdp_gd25q256d[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25q256d_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25q256_basic),
	SNEMU_SFDP_BLOCK(0x54, snemu_gd25q256d_basic_1_6),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25q256_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25q256d_4_byte),
	{}
};

/*
 * All that follows is SYNTHETIC: no datasheet that we have prints it. That of
 * GD25Q64E puts its datasheet's commands and times into the form of JESD216B.
 */

static const u32 snemu_gd_1_6_headers[] = {
	0x50444653, 0xff010106, 0x10010600, 0xff000030, 0x030100c8, 0xff000090,
};

static const u32 snemu_gd25q64e_basic_1_6[] = {
	0xfebd4a23,	/* erases take 48, 160 and 256 ms */
	0xc6152782,	/* pages of 256 bytes take 512 us, the chip 28 s */
	0x331662ec,	/* suspending takes 20 us */
	0x757a757a,	/* with 75h and 7Ah */
	0x5cd5b304,	/* B9h, and ABh, which takes 20 us */
	0x00640600,	/* quad enable requirement 6: SR2 bit 1, with 31h */
	0x00001008,	/* 66h and 99h; 50h */
};

static const u32 snemu_gd25q64_vendor[] = { 0x27003600, 0x6477f99e, 0xffffcbfc };

const struct snemu_sfdp_block snemu_sfdp_gd25q64e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_6_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x54, snemu_gd25q64e_basic_1_6),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25q64_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25q64c[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_0_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x60, snemu_gd25q64_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25q256c[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_0_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25q256_basic),
	SNEMU_SFDP_BLOCK(0x60, snemu_gd25q256_vendor),
	{}
};

/* Requirement 1: SR2 bit 1, which a one-byte 01h clears. */
static const u32 snemu_quad_enable_1[] = { 0x00140600 };

const struct snemu_sfdp_block snemu_sfdp_gd25lq40e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_6_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x54, snemu_gd25q64e_basic_1_6),
	SNEMU_SFDP_BLOCK(0x68, snemu_quad_enable_1),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lq_vendor),
	{}
};

/*
 * The relatives. Their sources attest the revision, and the 4-4-4 bit in byte
 * 40h. A later block overlays an earlier one.
 */

static const u32 snemu_qpi_6_clocks[] = { 0xfffffffe, 0xff00ffff, 0xeb44ffff };

/* As GD25Q64E's, with each part's own times, and GD25Q256D's 30 us for ABh. */
static const u32 snemu_relative_basic_1_6[] = {
	TIMES, TIMES, 0x331662ec, 0x757a757a, 0x5cd5bd04, 0x00640600, 0x00001008,
};

/* Requirement 0: there is no QE to set. */
static const u32 snemu_quad_enable_0[] = { 0x00040600 };

const struct snemu_sfdp_block snemu_sfdp_gd25q128c[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_0_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x40, snemu_qpi_6_clocks),
	SNEMU_SFDP_BLOCK(0x60, snemu_gd25q64_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25q16e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_6_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x54, snemu_relative_basic_1_6),
	SNEMU_SFDP_BLOCK(0x68, snemu_quad_enable_1),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25q64_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25q32e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_6_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x54, snemu_relative_basic_1_6),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25q64_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25lq32d[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_0_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x40, snemu_qpi_6_clocks),
	SNEMU_SFDP_BLOCK(0x60, snemu_gd25lq_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25lq32e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_6_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x40, snemu_qpi_6_clocks),
	SNEMU_SFDP_BLOCK(0x54, snemu_relative_basic_1_6),
	SNEMU_SFDP_BLOCK(0x68, snemu_quad_enable_1),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lq_vendor),
	{}
};

/* EBh takes 2 mode and 8 dummy clocks. */
static const u32 snemu_quad_io_10_clocks[] = { 0x6b08eb48 };

const struct snemu_sfdp_block snemu_sfdp_gd25lf80e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_6_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x38, snemu_quad_io_10_clocks),
	SNEMU_SFDP_BLOCK(0x40, snemu_qpi_6_clocks),
	SNEMU_SFDP_BLOCK(0x54, snemu_relative_basic_1_6),
	SNEMU_SFDP_BLOCK(0x68, snemu_quad_enable_0),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lq_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25lf128e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_6_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	SNEMU_SFDP_BLOCK(0x40, snemu_qpi_6_clocks),
	SNEMU_SFDP_BLOCK(0x54, snemu_relative_basic_1_6),
	SNEMU_SFDP_BLOCK(0x68, snemu_quad_enable_0),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lq_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25lq256d[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd_1_0_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25q256_basic),
	SNEMU_SFDP_BLOCK(0x40, snemu_qpi_6_clocks),
	SNEMU_SFDP_BLOCK(0x60, snemu_gd25lq_vendor),
	{}
};

static const u32 snemu_w25q64_headers[] = { 0x50444653, 0xff000100, 0x09010000, 0xff000030 };

const struct snemu_sfdp_block snemu_sfdp_w25q64[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_w25q64_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_1_0_basic),
	{}
};

static void snemu_put_dword(u8 *at, u32 value)
{
	__le32 dword = cpu_to_le32(value);

	memcpy(at, &dword, sizeof(dword));
}

/* JESD216: a count of 1 to 32, below the index of the finest unit that reaches @us. */
static u32 snemu_time_field(u32 us, const u32 *units_us, unsigned int nr_units)
{
	unsigned int unit = 0;

	while (unit < nr_units - 1 && DIV_ROUND_UP(us, units_us[unit]) > 32)
		unit++;

	return unit << 5 | (DIV_ROUND_UP(us, units_us[unit]) - 1);
}

/* The multipliers, and the times for single bytes, are those of GD25Q64E's table. */
static void snemu_put_times(u8 *at, const u32 *typ)
{
	static const u32 block_us[] = { 1000, 16000, 128000, 1000000 };
	static const u32 chip_us[] = { 16000, 256000, 4000000, 64000000 };
	static const u32 page_us[] = { 8, 64 };
	u32 erase = 0xfe000003, program = 0x80150082;
	unsigned int i;

	for (i = 0; i < 3; i++)
		erase |= snemu_time_field(typ[SPI_NOR_EMU_OP_ERASE_4K + i], block_us,
					  ARRAY_SIZE(block_us)) << (4 + 7 * i);

	program |= snemu_time_field(typ[SPI_NOR_EMU_OP_PROGRAM], page_us,
				    ARRAY_SIZE(page_us)) << 8;
	program |= snemu_time_field(typ[SPI_NOR_EMU_OP_ERASE_CHIP], chip_us,
				    ARRAY_SIZE(chip_us)) << 24;

	snemu_put_dword(at, erase);
	snemu_put_dword(at + 4, program);
}

void snemu_build_sfdp(const struct snemu_part *part, u8 *space)
{
	const struct snemu_sfdp_block *block;
	unsigned int i;

	memset(space, 0xff, SPI_NOR_EMU_SFDP_MAX);
	if (!part->sfdp)
		return;

	for (block = part->sfdp; block->len; block++)
		for (i = 0; i < block->len / 4; i++)
			snemu_put_dword(space + block->addr + 4 * i, block->dwords[i]);

	snemu_put_dword(space + SNEMU_SFDP_DENSITY_ADDR, part->pub.size * BITS_PER_BYTE - 1);
	if (!memchr_inv(space + SNEMU_SFDP_TIMES_ADDR, TIMES, 2 * sizeof(u32)))
		snemu_put_times(space + SNEMU_SFDP_TIMES_ADDR, part->pub.times->typ);
}
