// SPDX-License-Identifier: GPL-2.0
/* Our entry in the core's list of manufacturers, which has hooks and no table. */

#include <linux/of.h>

#include "gx25.h"
#include "params.h"

/* Waking and matching share this, for what the one learns about the chip. */
static struct gx25 *gx25_get(struct spi_nor *nor)
{
	struct gx25 *gx = nor->priv;

	if (gx)
		return gx;

	gx = devm_kzalloc(nor->dev, sizeof(*gx), GFP_KERNEL);
	if (!gx)
		return NULL;

	gx25_init_chip(&gx->chip, nor);
	nor->priv = gx;

	return gx;
}

/* The SPI device outlives us, and the next probe reads its clock rate. */
static void gx25_restore_clock(void *data)
{
	struct gx25_chip *chip = data;

	mutex_lock(&chip->lock);
	gx25_unlimit_clock(chip);
	mutex_unlock(&chip->lock);
}

/* Returns -ENODEV if the chip is not ours after all. */
static int gx25_adopt(struct gx25 *gx, u32 id)
{
	struct gx25_chip *chip = &gx->chip;
	const struct gx25_vendor *vendor;
	int ret;

	ret = gx25_identify(chip, id, &vendor);
	if (ret)
		return ret;

	gx25_choose_clock(chip, gx25_dc);
	chip->short_reads = of_property_read_bool(chip->dev->of_node,
						  "no-continuous-read");

	ret = gx25_init_locker(&gx->locker, chip);
	if (ret)
		return ret;

	gx->manufacturer = gx25_hooks;
	gx->manufacturer.name = vendor->name;

	return gx25_settle(chip);
}

/* A chip that is asleep gives no ID, and is matched again once it is awake. */
static void gx25_check_name(struct spi_nor *nor, u32 id)
{
	const struct gx25_part *named = gx25_named_part(nor->dev->of_node);

	if (named && !gx25_is_silence(id) &&
	    id != gx25_id_of(gx25_flash_id(&named->info)))
		dev_warn(nor->dev, "ignoring %s: the chip's ID is %06x\n",
			 named->compatible, id);
}

static const struct flash_info *gx25_match(struct spi_nor *nor, const u8 *id)
{
	const struct gx25_vendor *vendor;
	u8 saved[SPI_NOR_MAX_ID_LEN];
	struct gx25 *gx;
	int ret;

	/* Other kinds of controller keep their own state in nor->priv. */
	if (!nor->spimem)
		return NULL;

	gx25_check_name(nor, gx25_id_of(id));
	if (!gx25_find_part(gx25_id_of(id), nor->dev->of_node, NULL, &vendor))
		return NULL;

	gx = gx25_get(nor);
	if (!gx)
		return ERR_PTR(-ENOMEM);

	ret = devm_add_action(nor->dev, gx25_restore_clock, &gx->chip);
	if (ret)
		return ERR_PTR(ret);

	/* The core keeps @id in the bounce buffer, and will look at it again. */
	memcpy(saved, id, sizeof(saved));
	mutex_lock(&gx->chip.lock);
	ret = gx25_adopt(gx, gx25_id_of(saved));
	mutex_unlock(&gx->chip.lock);
	memcpy(nor->bouncebuf, saved, sizeof(saved));

	if (ret == -ENODEV && !gx->chip.part)
		return NULL;
	if (ret)
		return ERR_PTR(ret);

	nor->manufacturer = &gx->manufacturer;
	return &gx->chip.part->info;
}

static int gx25_wake_hook(struct spi_nor *nor, u8 *id)
{
	struct gx25 *gx;
	int ret;

	if (!nor->spimem)
		return 0;

	gx = gx25_get(nor);
	if (!gx)
		return -ENOMEM;

	mutex_lock(&gx->chip.lock);
	ret = gx25_wake_unknown(&gx->chip, id);
	mutex_unlock(&gx->chip.lock);

	return ret;
}

const struct spi_nor_manufacturer spi_nor_gx25 = {
	.name = "gx25",
	.match = gx25_match,
	.wake = gx25_wake_hook,
};
