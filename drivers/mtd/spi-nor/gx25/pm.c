// SPDX-License-Identifier: GPL-2.0
/* System sleep and shutdown. */

#include "gx25.h"
#include "params.h"

/* It never fails: the chip may be unpowered or muxed away by now. */
static int gx25_mtd_suspend(struct mtd_info *mtd)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	gx25_begin(gx, GX25_IN_ORDER);
	ret = gx25_prepare_for_sleep(&gx->chip, READ_ONCE(gx25_power_down));
	if (ret)
		dev_warn(gx->chip.dev, "cannot prepare the chip for sleep: %d\n",
			 ret);
	gx25_end(gx, 0);

	return 0;
}

static void gx25_mtd_resume(struct mtd_info *mtd)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	gx25_begin(gx, GX25_IN_ORDER);
	ret = gx25_return_from_sleep(&gx->chip);
	ret = gx25_end(gx, ret);
	if (ret) {
		dev_err(gx->chip.dev,
			"resume failed: %d; the next request will try again\n",
			ret);
		return;
	}

	/* This unlocks the chip, if the kernel is configured to. */
	gx->core_resume(mtd);
}

void gx25_add_pm(struct gx25 *gx)
{
	struct mtd_info *mtd = &gx->chip.nor->mtd;

	/* The core's suspend only leaves octal mode. */
	gx->core_resume = mtd->_resume;
	mtd->_suspend = gx25_mtd_suspend;
	mtd->_resume = gx25_mtd_resume;
}

void gx25_shutdown(struct spi_nor *nor)
{
	struct gx25 *gx = nor->priv;
	int ret;

	gx25_begin(gx, GX25_IN_ORDER);
	ret = gx25_hand_back(&gx->chip);
	ret = gx25_end(gx, ret);
	if (ret)
		dev_err(nor->dev, "cannot restore the power-on state: %d\n", ret);
}
