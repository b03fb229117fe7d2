// SPDX-License-Identifier: GPL-2.0
/* The SFDP spaces. Unlisted bytes are FFh. */

#include <linux/kernel.h>
#include <linux/string.h>
#include <asm/byteorder.h>

#include "parts.h"

#define SNEMU_SFDP_DENSITY_ADDR	0x34
/* Stands for the density, which is all that differs within a family. */
#define DENSITY			0

#define BLOCK(at, table)	{ .addr = (at), .len = sizeof(table), .dwords = table }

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
	BLOCK(0x00, snemu_gt25qxxd_headers),
	BLOCK(0x30, snemu_gt25qxxd_basic),
	BLOCK(0x90, snemu_giantec_vendor),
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
	BLOCK(0x00, snemu_gt25q16b_headers),
	BLOCK(0x30, snemu_gt25q16b_basic),
	BLOCK(0x60, snemu_giantec_vendor),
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
	BLOCK(0x00, snemu_gd_1_0_headers),
	BLOCK(0x30, snemu_1_0_basic),
	BLOCK(0x60, snemu_gd25lq_vendor),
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
	BLOCK(0x00, snemu_gd25q256d_headers),
	BLOCK(0x30, snemu_gd25q256_basic),
	BLOCK(0x54, snemu_gd25q256d_basic_1_6),
	BLOCK(0x90, snemu_gd25q256_vendor),
	BLOCK(0xc0, snemu_gd25q256d_4_byte),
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
	BLOCK(0x00, snemu_gd_1_6_headers),
	BLOCK(0x30, snemu_1_0_basic),
	BLOCK(0x54, snemu_gd25q64e_basic_1_6),
	BLOCK(0x90, snemu_gd25q64_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25q64c[] = {
	BLOCK(0x00, snemu_gd_1_0_headers),
	BLOCK(0x30, snemu_1_0_basic),
	BLOCK(0x60, snemu_gd25q64_vendor),
	{}
};

const struct snemu_sfdp_block snemu_sfdp_gd25q256c[] = {
	BLOCK(0x00, snemu_gd_1_0_headers),
	BLOCK(0x30, snemu_gd25q256_basic),
	BLOCK(0x60, snemu_gd25q256_vendor),
	{}
};

/* Requirement 1: SR2 bit 1, which a one-byte 01h clears. */
static const u32 snemu_gd25lq40e_quad_enable[] = { 0x00140600 };

const struct snemu_sfdp_block snemu_sfdp_gd25lq40e[] = {
	BLOCK(0x00, snemu_gd_1_6_headers),
	BLOCK(0x30, snemu_1_0_basic),
	BLOCK(0x54, snemu_gd25q64e_basic_1_6),
	BLOCK(0x68, snemu_gd25lq40e_quad_enable),
	BLOCK(0x90, snemu_gd25lq_vendor),
	{}
};

static const u32 snemu_w25q64_headers[] = { 0x50444653, 0xff000100, 0x09010000, 0xff000030 };

const struct snemu_sfdp_block snemu_sfdp_w25q64[] = {
	BLOCK(0x00, snemu_w25q64_headers),
	BLOCK(0x30, snemu_1_0_basic),
	{}
};

static void snemu_put_dword(u8 *at, u32 value)
{
	__le32 dword = cpu_to_le32(value);

	memcpy(at, &dword, sizeof(dword));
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
}
