/* SPDX-License-Identifier: GPL-2.0 */
/* Everything that differs between the kernels that we build in. */
#ifndef __GX25_COMPAT_H
#define __GX25_COMPAT_H

#include <linux/mtd/spi-nor.h>
#include <linux/of.h>

#include "../core.h"

void gx25_fix_parameters(struct spi_nor *nor);

#ifdef SNOR_ID	/* Linux 6.12 */

#define GX25_FLASH_ID(...)	.id = SNOR_ID(__VA_ARGS__)

static inline int gx25_late_init(struct spi_nor *nor)
{
	gx25_fix_parameters(nor);
	return 0;
}

static inline const u8 *gx25_flash_id(const struct flash_info *info)
{
	return info->id->bytes;
}

static inline bool gx25_node_has_no_wp(struct spi_nor *nor)
{
	return nor->flags & SNOR_F_NO_WP;
}

#else		/* Linux 6.1 */

#define GX25_FLASH_ID(...)	.id = { __VA_ARGS__ }, .id_len = 3, .parse_sfdp = true

static inline void gx25_late_init(struct spi_nor *nor)
{
	gx25_fix_parameters(nor);
}

static inline const u8 *gx25_flash_id(const struct flash_info *info)
{
	return info->id;
}

static inline bool gx25_node_has_no_wp(struct spi_nor *nor)
{
	return of_property_read_bool(spi_nor_get_flash_node(nor), "no-wp");
}

#endif

/* OpenWrt lets an erase be smaller than the erase size that MTD reports. */
#define GX25_VARIABLE_ERASE	IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_VARIABLE_ERASE)

#endif /* __GX25_COMPAT_H */
