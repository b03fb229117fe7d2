/* SPDX-License-Identifier: GPL-2.0 */
/* What the descriptions of the families are made of. */
#ifndef __SPI_NOR_EMU_FAMILIES_H
#define __SPI_NOR_EMU_FAMILIES_H

#include <linux/sizes.h>
#include <linux/units.h>

#include "parts.h"

#define MHZ(n)			((n) * HZ_PER_MHZ)

#define SNEMU_F_THREE_WRITES	(SNEMU_F_SR3 | SNEMU_F_WRITE_SR2)
#define SNEMU_F_ALL_ADDR4	(SNEMU_F_ADDR4 | SNEMU_F_ADDR4_MODE)
#define SNEMU_F_COMMON		(SNEMU_F_SR2 | SNEMU_F_VOLATILE | SNEMU_F_MULTI_IO | \
				 SNEMU_F_SUSPEND | SNEMU_F_RESET | SNEMU_F_OTP)
/* The datasheet of GT25Q16B is silent on the rule for chip erase. Its sibling's is the stricter. */
#define SNEMU_F_GIANTEC		(SNEMU_F_COMMON | SNEMU_F_THREE_WRITES | SNEMU_F_MULTI_IO_ID | \
				 SNEMU_F_UID | SNEMU_F_TWO_BYTE_WRSR | SNEMU_F_ONE_SUS | \
				 SNEMU_F_QUICK_RESET | SNEMU_F_CHIP_ERASE_BP)
#define SNEMU_F_GIGADEVICE	(SNEMU_F_COMMON | SNEMU_F_RESET_WAKES)

/* GigaDevice has the power-supply lock-down on special order only. */
#define SNEMU_GIGADEVICE_VARIANTS (SPI_NOR_EMU_WEL_EARLY | SPI_NOR_EMU_LB_HIDDEN | \
				   SPI_NOR_EMU_NO_LOCK_DOWN | SPI_NOR_EMU_NO_SRP1)

#define SNEMU_USUAL_SR2 \
	.qe_register = 1, .qe = SNEMU_SR2_QE, .family.cmp = SNEMU_SR2_CMP, \
	.family.srp1 = SNEMU_SR2_SRP1

/* Bit @bit of the register at @index adds four clocks to the dual and quad I/O reads. */
#define SNEMU_ONE_DC_BIT(index, bit)					\
	.family.dc_register = (index), .family.dc = BIT(bit),		\
	.dc_dual = { 0, 4 }, .dc_quad = { 0, 4 }

/* ufprog: S17 and S16 give EBh 6, 6, 8 or 10 dummy clocks. */
#define SNEMU_TWO_DC_BITS						\
	.family.dc_register = 2, .family.dc = GENMASK(1, 0),		\
	.dc_quad = { 0, 0, 2, 4 }

#define SNEMU_SHORT_WRSR_CLEARS	(SNEMU_SR2_CMP | SNEMU_SR2_QE | SNEMU_SR2_SRP1)

/* Four registers of one page under one lock bit, of which 44h erases @group. */
#define SNEMU_OTP_4_PAGES(group) {					\
	.count = 4, .size = 256, .base = 0, .stride = 256,		\
	.erase_count = (group), .lock_count = 4, .lock_shift = 2,	\
}

#define SNEMU_OTP_3_REGISTERS(bytes) {					\
	.count = 3, .size = (bytes), .base = 0x1000, .stride = 0x1000,	\
	.erase_count = 1, .lock_count = 1, .lock_shift = 3,		\
}

#endif /* __SPI_NOR_EMU_FAMILIES_H */
