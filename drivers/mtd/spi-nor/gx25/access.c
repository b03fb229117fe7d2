// SPDX-License-Identifier: GPL-2.0
/*
 * Getting hold of the chip, for all but managed reads, writes and erases. The
 * order is nor->lock, then the turn if there is managed I/O, then chip->lock.
 */

#include "gx25.h"

/* For a hook that the core calls with nor->lock held. */
void gx25_claim(struct gx25 *gx, enum gx25_order order)
{
	struct gx25_chip *chip = &gx->chip;

	lockdep_assert_held(&chip->nor->lock);

	if (gx->managed) {
		gx25_managed_claim(gx, order);
		return;
	}

	mutex_lock(&chip->lock);
	/* The core's own reads and writes may have set A24 without our knowing. */
	if (chip->size > SZ_16M && !IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_MANAGED_IO))
		chip->a24_set = true;
}

/* Returns the final result of a request that has had @ret so far. */
int gx25_release(struct gx25 *gx, int ret)
{
	ret = gx25_clean_up(&gx->chip, ret);

	if (gx->managed)
		gx25_managed_release(gx);
	else
		mutex_unlock(&gx->chip.lock);

	return ret;
}

/* The same two, for a caller that does not hold nor->lock. */
void gx25_begin(struct gx25 *gx, enum gx25_order order)
{
	mutex_lock(&gx->chip.nor->lock);
	gx25_claim(gx, order);
}

int gx25_end(struct gx25 *gx, int ret)
{
	ret = gx25_release(gx, ret);
	mutex_unlock(&gx->chip.nor->lock);

	return ret;
}
