/* SPDX-License-Identifier: GPL-2.0 */
/* Everything that differs between the kernels that we build in. */
#ifndef __GX25_COMPAT_H
#define __GX25_COMPAT_H

#include <linux/mtd/spi-nor.h>
#include <linux/of.h>

#include "../core.h"

#ifdef SNOR_ID	/* Linux 6.12 */

#define GX25_FLASH_ID(...)	.id = SNOR_ID(__VA_ARGS__)

typedef int gx25_late_init_t;

static inline const u8 *gx25_flash_id(const struct flash_info *info)
{
	return info->id->bytes;
}

static inline bool gx25_no_wp(struct spi_nor *nor)
{
	return nor->flags & SNOR_F_NO_WP;
}

#else		/* Linux 6.1 */

#define GX25_FLASH_ID(...)	.id = { __VA_ARGS__ }, .id_len = 3, .parse_sfdp = true

typedef void gx25_late_init_t;

static inline const u8 *gx25_flash_id(const struct flash_info *info)
{
	return info->id;
}

static inline bool gx25_no_wp(struct spi_nor *nor)
{
	return of_property_read_bool(spi_nor_get_flash_node(nor), "no-wp");
}

#endif

/* OpenWrt lets an erase be smaller than the erase size that MTD reports. */
#define GX25_VARIABLE_ERASE	IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_VARIABLE_ERASE)

#endif /* __GX25_COMPAT_H */
