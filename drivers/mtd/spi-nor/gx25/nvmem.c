// SPDX-License-Identifier: GPL-2.0
/*
 * MTD makes an nvmem device of each OTP area. If the area has no device tree
 * node, nvmem falls back on the flash's node. Cells and references that are
 * meant for the array then go to the OTP, and old-style partitions fail the
 * probe. On such a board we hide the area from MTD's registration, and make an
 * nvmem device that has no node.
 */

#include <linux/nvmem-provider.h>
#include <linux/of.h>
#include <linux/slab.h>

#include "gx25.h"

/* Whether MTD's nvmem device for @area would take cells meant for the array. */
static bool gx25_would_steal_cells(struct device_node *flash, const char *area)
{
	struct device_node *child = of_get_compatible_child(flash, area);

	of_node_put(child);
	if (!flash || child)
		return false;

	/* A consumer may name the flash itself as its nvmem device. */
	if (flash->phandle)
		return true;

	for_each_child_of_node(flash, child) {
		if (of_get_property(child, "reg", NULL) ||
		    of_node_name_eq(child, "nvmem-layout")) {
			of_node_put(child);
			return true;
		}
	}

	return false;
}

static int gx25_nvmem_read_otp(void *context, unsigned int offset, void *buf,
			       size_t len)
{
	size_t done;

	return mtd_read_user_prot_reg(context, offset, len, &done, buf);
}

static int gx25_nvmem_read_uid(void *context, unsigned int offset, void *buf,
			       size_t len)
{
	size_t done;

	return mtd_read_fact_prot_reg(context, offset, len, &done, buf);
}

static void gx25_free_parent(struct device *parent)
{
	kfree(parent);
}

static void gx25_remove_parent(void *parent)
{
	device_unregister(parent);
}

/* nvmem falls back on the node of its parent, so it gets a parent with none. */
static struct device *gx25_add_parent(struct device *dev, const char *area)
{
	struct device *parent = kzalloc(sizeof(*parent), GFP_KERNEL);
	int ret;

	if (!parent)
		return ERR_PTR(-ENOMEM);

	device_initialize(parent);
	parent->parent = dev;
	parent->release = gx25_free_parent;

	ret = dev_set_name(parent, "%s", area);
	if (!ret)
		ret = device_add(parent);
	if (ret) {
		put_device(parent);
		return ERR_PTR(ret);
	}

	ret = devm_add_action_or_reset(dev, gx25_remove_parent, parent);
	if (ret)
		return ERR_PTR(ret);

	return parent;
}

static void gx25_add_nvmem(struct spi_nor *nor, const char *area, int size,
			   nvmem_reg_read_t read)
{
	struct nvmem_config config = {
		.name = area,
		.id = NVMEM_DEVID_AUTO,
		.owner = THIS_MODULE,
		.type = NVMEM_TYPE_OTP,
		.root_only = true,
		.ignore_wp = true,
		.reg_read = read,
		.size = size,
		.priv = &nor->mtd,
	};
	int ret;

	if (!IS_ENABLED(CONFIG_NVMEM))
		return;

	config.dev = gx25_add_parent(nor->dev, area);
	ret = PTR_ERR_OR_ZERO(config.dev);
	if (!ret)
		ret = PTR_ERR_OR_ZERO(devm_nvmem_register(nor->dev, &config));
	if (ret)
		dev_warn(nor->dev, "not offering %s to nvmem: %d\n", area, ret);
}

/* To be called after gx25_add_otp(). It never fails the probe. */
void gx25_add_otp_nvmem(struct gx25 *gx)
{
	const struct gx25_family *family = gx->chip.family;
	struct spi_nor *nor = gx->chip.nor;
	struct device_node *flash = spi_nor_get_flash_node(nor);

	gx->hide_otp = nor->mtd._read_user_prot_reg &&
		       gx25_would_steal_cells(flash, "user-otp");
	gx->hide_uid = nor->mtd._read_fact_prot_reg &&
		       gx25_would_steal_cells(flash, "factory-otp");

	if (gx->hide_otp)
		gx25_add_nvmem(nor, "user-otp",
			       family->otp.regions * family->otp.size,
			       gx25_nvmem_read_otp);
	if (gx->hide_uid)
		gx25_add_nvmem(nor, "factory-otp", family->uid_len,
			       gx25_nvmem_read_uid);
}
