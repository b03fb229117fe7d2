/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everything that differs between the kernels that we build in. It goes by
 * feature, since stable updates and vendors bring features to older versions.
 */
#ifndef __GX25_COMPAT_H
#define __GX25_COMPAT_H

#include <linux/mtd/spi-nor.h>
#include <linux/spi/spi-mem.h>

#include "../core.h"

/* flash_info points to its ID in 6.12, and holds it in 6.6. */
#ifdef SNOR_ID
#define GX25_FLASH_ID(...)	.id = SNOR_ID(__VA_ARGS__)

static inline const u8 *gx25_flash_id(const struct flash_info *info)
{
	return info->id->bytes;
}
#else
#define GX25_FLASH_ID(...)	.id = { __VA_ARGS__ }, .id_len = 3, .parse_sfdp = true

static inline const u8 *gx25_flash_id(const struct flash_info *info)
{
	return info->id;
}
#endif

/* late_init returns int in 6.6, and nothing in 6.1. Gives the one that fits. */
#define GX25_LATE_INIT(returns_int, returns_void)				\
	__builtin_choose_expr(__same_type(typeof_member(struct spi_nor_fixups,	\
							late_init),		\
					  int (*)(struct spi_nor *)),		\
			      returns_int, returns_void)

/* Operations have a clock limit in 6.18, and in later updates of 6.12 and 6.6. */
#ifdef SPI_MEM_OP_MAX_FREQ
static inline bool gx25_obeys_max_freq(struct spi_controller *controller)
{
	return spi_mem_controller_is_capable(controller, per_op_freq);
}

static inline void gx25_set_max_freq(struct spi_mem_op *op, u32 hz)
{
	op->max_freq = hz;
}
#else
static inline bool gx25_obeys_max_freq(struct spi_controller *controller)
{
	return false;
}

static inline void gx25_set_max_freq(struct spi_mem_op *op, u32 hz)
{
}
#endif

/* In 7.2 op_tmpl points to one of two operations. The Makefile looks for that. */
static inline struct spi_mem_op *gx25_dirmap_op(struct spi_mem_dirmap_info *info)
{
#ifdef GX25_HAS_PRIMARY_OP_TMPL
	info->op_tmpl = &info->primary_op_tmpl;
	return info->op_tmpl;
#else
	return &info->op_tmpl;
#endif
}

/* OpenWrt lets an erase be smaller than the erase size that MTD reports. */
#define GX25_VARIABLE_ERASE	IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_VARIABLE_ERASE)

#endif /* __GX25_COMPAT_H */
