/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between the kernels that we build in. */
#ifndef __SPI_NOR_EMU_COMPAT_H
#define __SPI_NOR_EMU_COMPAT_H

#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/spi/spi-mem.h>

/* 6.1 has no hex.h, and in 7.2 kernel.h no longer includes it. */
#ifndef hex_asc_lo
#include <linux/hex.h>
#endif

/* 7.2 has this, and so do later updates of 6.12. */
#ifndef kzalloc_obj
#define kzalloc_obj(object)	kzalloc(sizeof(object), GFP_KERNEL)
#endif

/* op_tmpl is the operation itself up to 6.18, and points to it in 7.2. */
static inline const struct spi_mem_op *
snemu_dirmap_op(const struct spi_mem_dirmap_desc *desc)
{
	const struct spi_mem_dirmap_info *info = &desc->info;

	return __builtin_choose_expr(__same_type(info->op_tmpl, struct spi_mem_op),
				     &info->op_tmpl, info->op_tmpl);
}

/* Operations got a clock limit in 6.14, and in later updates of 6.12 and 6.6. */
#ifdef SPI_MEM_OP_MAX_FREQ

static inline int snemu_set_per_op_freq(struct spi_controller_mem_caps *caps)
{
	caps->per_op_freq = true;

	return 0;
}

static inline u32 snemu_op_max_freq(const struct spi_mem_op *op)
{
	return op->max_freq;
}

#else

static inline int snemu_set_per_op_freq(struct spi_controller_mem_caps *caps)
{
	return -EOPNOTSUPP;
}

static inline u32 snemu_op_max_freq(const struct spi_mem_op *op)
{
	return 0;
}

#endif

#endif /* __SPI_NOR_EMU_COMPAT_H */
