// SPDX-License-Identifier: GPL-2.0
/* The core's locking_ops. The chip's bits are read afresh for every request. */

#include "gx25.h"

static int gx25_nor_lock(struct spi_nor *nor, loff_t addr, u64 len)
{
	const struct gx25_range range = { addr, addr + len };
	struct gx25 *gx = nor_to_gx25(nor);
	int ret;

	gx25_claim(gx, GX25_IN_ORDER);
	ret = gx25_refresh_lock(&gx->chip);
	if (!ret)
		ret = gx25_lock(&gx->locker, &range);

	return gx25_release(gx, ret);
}

static int gx25_nor_unlock(struct spi_nor *nor, loff_t addr, u64 len)
{
	const struct gx25_range range = { addr, addr + len };
	struct gx25 *gx = nor_to_gx25(nor);
	int ret;

	gx25_claim(gx, GX25_IN_ORDER);
	ret = gx25_refresh_lock(&gx->chip);
	if (!ret)
		ret = gx25_unlock(&gx->locker, &range, nor->mtd.erasesize);

	return gx25_release(gx, ret);
}

/* As in the core, a range is locked only if all of it is. */
static int gx25_nor_is_locked(struct spi_nor *nor, loff_t addr, u64 len)
{
	const struct gx25_range range = { addr, addr + len };
	struct gx25 *gx = nor_to_gx25(nor);
	bool locked;
	int ret;

	gx25_claim(gx, GX25_ANY_TIME);
	ret = gx25_refresh_lock(&gx->chip);
	locked = gx25_contains(&gx->chip.locked, &range);
	ret = gx25_release(gx, ret);
	if (ret)
		return ret;

	return locked;
}

const struct spi_nor_locking_ops gx25_locking_ops = {
	.lock = gx25_nor_lock,
	.unlock = gx25_nor_unlock,
	.is_locked = gx25_nor_is_locked,
};
