// SPDX-License-Identifier: GPL-2.0
/*
 * The SFDP spaces that other people have read from real chips. Unlisted bytes
 * are FFh, and a later block overlays an earlier one.
 */

#include "parts.h"

/* From docs/research/esp32-flash.md in mithro/rpi-hwid, which infers the C from the revision. */
static const u32 snemu_gd25q32c_headers[] = {
	0x50444653, 0xff010100, 0x09010000, 0xff000030, 0x030100c8, 0xff000060,
};

static const u32 snemu_gd25q32c_basic[] = {
	0xfff120e5, 0x01ffffff, 0x6b08eb44, 0xbb423b08, 0xffffffee, 0xff00ffff,
	0xff00ffff, 0x520f200c, 0xff00d810,
};

static const u32 snemu_gd25q32c_vendor[] = { 0x27003600, 0x6477f99e, 0xffffebfc };

const struct snemu_sfdp_block snemu_sfdp_gd25q32c[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25q32c_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25q32c_basic),
	SNEMU_SFDP_BLOCK(0x60, snemu_gd25q32c_vendor),
	{}
};

/* Posted to linux-mtd by Weimin Wu on 2026-02-13. */
static const u32 snemu_gd25lq255e_headers[] = {
	0x50444653, 0xff020106, 0x10010600, 0xff000030, 0x030100c8, 0xff000090,
	0x02010084, 0xff0000c0,
};

static const u32 snemu_gd25lq255e_basic[] = {
	0xfff320e5, 0x0fffffff, 0x6b08eb44, 0xbb423b08, 0xfffffffe, 0xff00ffff,
	0xeb44ffff, 0x520f200c, 0xff00d810, 0xfea539d4, 0x5214e482, 0x331662ec,
	0x757a757a, 0x5cd5bd04, 0x00140629, 0x01005008,
};

static const u32 snemu_gd25lq255e_vendor[] = { 0x16502000, 0x6477f99d, 0xffffdb8f };
static const u32 snemu_gd25lq255e_4_byte[] = { 0xffff0eff, 0xffdc5c21 };

const struct snemu_sfdp_block snemu_sfdp_gd25lq255e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq255e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25lq255e_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lq255e_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lq255e_4_byte),
	{}
};

/* From v5 of the linux-mtd patch of 2026 that adds it. Its DTR reads are not modelled. */
static const u32 snemu_gd25lq256h_headers[] = {
	0x50444653, 0xff020107, 0x14010700, 0xff000030, 0x030100c8, 0xff000090,
	0x02010184, 0xff0000c0,
};

static const u32 snemu_gd25lq256h_basic[] = {
	0xfffb20e5, 0x0fffffff, 0x6b08eb44, 0xbb803b08, 0xfffffffe, 0xff00ffff,
	0xeb42ffff, 0x520f200c, 0xff00d810, 0xfe9d29d4, 0xc714d284, 0x331663ec,
	0x757a757a, 0x5cd5b307, 0xff140619, 0x01185088, 0x00000000, 0x00880000,
	0x00000000, 0xfffff5f6,
};

static const u32 snemu_gd25lq256h_vendor[] = { 0x16502000, 0x6477f99f, 0xffff8bfc };
static const u32 snemu_gd25lq256h_4_byte[] = { 0xfe008eff, 0xffdc5c21 };

const struct snemu_sfdp_block snemu_sfdp_gd25lq256h[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq256h_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25lq256h_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lq256h_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lq256h_4_byte),
	{}
};

/* From the linux-mtd patch that adds it for the SG2042 Pioneer board. */
static const u32 snemu_gd25lb512me_basic[] = {
	0xffea20e5, 0x1fffffff, 0x6b08eb44, 0xbb003b00, 0xfffffffe, 0xff00ffff,
	0xeb44ffff, 0x520f200c, 0xff00d810, 0xfeb131d5, 0x5814d683, 0x330660ec,
	0x757a757a, 0x5cd5bd04, 0x00740629, 0x01005008,
};

static const u32 snemu_gd25lb512me_vendor[] = { 0x16502000, 0x5681f99d, 0xffffc8d9 };
static const u32 snemu_gd25lb512me_4_byte[] = { 0xfff08ff3, 0xffdc5c21 };

const struct snemu_sfdp_block snemu_sfdp_gd25lb512me[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq255e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25lb512me_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lb512me_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lb512me_4_byte),
	{}
};

/* From the linux-mtd thread of 2022 that adds it. Its RPMC commands are not modelled. */
static const u32 snemu_gd25lr256e_headers[] = {
	0x50444653, 0xff030106, 0x10010600, 0xff000030, 0x030100c8, 0xff000090,
	0x02010084, 0xff0000c0, 0x02010003, 0xff0000e0,
};

static const u32 snemu_gd25lr256e_basic[] = {
	0xffea20e5, 0x0fffffff, 0x6b08eb44, 0xbb003b00, 0xfffffffe, 0xff00ffff,
	0xeb44ffff, 0x520f200c, 0xff00d810, 0xfec96243, 0x589ce982, 0x330660ec,
	0x757a757a, 0x5cd5bd04, 0x00740629, 0x01005008,
};

static const u32 snemu_gd25lr256e_rpmc[] = { 0xf0969b38, 0xffb2a6e1 };

const struct snemu_sfdp_block snemu_sfdp_gd25lr256e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lr256e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25lr256e_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lb512me_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lb512me_4_byte),
	SNEMU_SFDP_BLOCK(0xe0, snemu_gd25lr256e_rpmc),
	{}
};

/*
 * From the linux-mtd patch of 2026-05-05 that adds the F series. That prints a
 * larger part's table; with this part's density, it has the SHA-256 that is posted.
 */
static const u32 snemu_gd25b512mf_basic[] = {
	0xfff320e5, 0x1fffffff, 0x6b08eb44, 0xbb423b08, 0xfffffffe, 0xff00ffff,
	0xeb44ffff, 0x520f200c, 0xff00d810, 0xfea539d6, 0x6214d682, 0x331662ec,
	0x757a757a, 0x5cd5bd04, 0x00040629, 0x01005008,
};

static const u32 snemu_gd25b512mf_vendor[] = { 0x27003600, 0x6477f99d, 0xffffcb8f };

const struct snemu_sfdp_block snemu_sfdp_gd25b512mf[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq255e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25b512mf_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25b512mf_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lq255e_4_byte),
	{}
};

/*
 * Of the next four only the basic table is known, from sfdp-bfp properties in
 * device trees. The other tables are a relative's.
 */

/* From thingy91x_common.dtsi in the nRF Connect SDK. */
static const u32 snemu_gd25le255e_basic[] = {
	0xfff320e5, 0x0fffffff, 0x6b08eb44, 0xbb423b08, 0xfffffffe, 0xff00ffff,
	0xeb42ffff, 0x520f200c, 0xff00d810, 0xfea531d4, 0x4f14df84, 0x331662ec,
	0x757a757a, 0x5cd5b304, 0x00140619, 0x01005008,
};

const struct snemu_sfdp_block snemu_sfdp_gd25le255e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq255e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25le255e_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lq255e_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lq255e_4_byte),
	{}
};

/* From the nRF9161 DK's device tree in Zephyr. */
static const u32 snemu_gd25lb256e_basic[] = {
	0xffea20e5, 0x0fffffff, 0x6b08eb44, 0xbb003b00, 0xfffffffe, 0xff00ffff,
	0xeb44ffff, 0x520f200c, 0xff00d810, 0xfeb131d5, 0x4c14e482, 0x330660ec,
	0x757a757a, 0x5cd5bd04, 0x00740629, 0x01005008,
};

const struct snemu_sfdp_block snemu_sfdp_gd25lb256e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq255e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25lb256e_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lb512me_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lb512me_4_byte),
	{}
};

/* From question 99855 on Nordic's DevZone. */
static const u32 snemu_gd25q127c_basic[] = {
	0xfff120e5, 0x07ffffff, 0x6b08eb44, 0xbb423b08, 0xffffffee, 0xff00ffff,
	0xeb00ffff, 0x520f200c, 0xff00d810,
};

const struct snemu_sfdp_block snemu_sfdp_gd25q127c[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25q32c_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25q127c_basic),
	SNEMU_SFDP_BLOCK(0x60, snemu_gd25q32c_vendor),
	{}
};

/* From the same question. It has quad enable requirement 6, where the D has 4. */
static const u32 snemu_gd25q256e_basic[] = {
	0xfff320e5, 0x0fffffff, 0x6b08eb44, 0xbb423b08, 0xffffffee, 0xff00ffff,
	0xff00ffff, 0x520f200c, 0xff00d810, 0xfea539d6, 0x51151f83, 0x331662ec,
	0x757a757a, 0x5cd5bd04, 0x00640600, 0x01005008,
};

const struct snemu_sfdp_block snemu_sfdp_gd25q256e[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq255e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25q256e_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25b512mf_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lq255e_4_byte),
	{}
};

/* No dump of the rest is known. They are SYNTHETIC: a sibling's, with the least change. */

/* GD25LB512ME's, at 3 V. */
static const u32 snemu_supply_3_volts[] = { 0x27003600 };

const struct snemu_sfdp_block snemu_sfdp_gd25b512me[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq255e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25lb512me_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25lb512me_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lb512me_4_byte),
	SNEMU_SFDP_BLOCK(0x90, snemu_supply_3_volts),
	{}
};

/* GD25B512MF's, at 1.8 V and with quad enable requirement 1. */
static const u32 snemu_two_byte_quad_enable[] = { 0x00140629 };
static const u32 snemu_supply_1_8_volts[] = { 0x16502000 };

const struct snemu_sfdp_block snemu_sfdp_gd25lb512mf[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq255e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25b512mf_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25b512mf_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lq255e_4_byte),
	SNEMU_SFDP_BLOCK(0x68, snemu_two_byte_quad_enable),
	SNEMU_SFDP_BLOCK(0x90, snemu_supply_1_8_volts),
	{}
};

/* GD25B512MF's without the 4-4-4 read, for ufprog gives this part no QPI timings. */
static const u32 snemu_no_qpi[] = { 0xffffffee, 0xff00ffff, 0xff00ffff };

const struct snemu_sfdp_block snemu_sfdp_gd55b512me[] = {
	SNEMU_SFDP_BLOCK(0x00, snemu_gd25lq255e_headers),
	SNEMU_SFDP_BLOCK(0x30, snemu_gd25b512mf_basic),
	SNEMU_SFDP_BLOCK(0x90, snemu_gd25b512mf_vendor),
	SNEMU_SFDP_BLOCK(0xc0, snemu_gd25lq255e_4_byte),
	SNEMU_SFDP_BLOCK(0x40, snemu_no_qpi),
	{}
};
