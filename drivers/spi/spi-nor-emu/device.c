// SPDX-License-Identifier: GPL-2.0
/* Making and destroying a chip. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/export.h>
#include <linux/hash.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "host.h"

#define SNEMU_ANY_PART_VARIANTS	(SPI_NOR_EMU_SRP_PERMANENT | SPI_NOR_EMU_WEL_KEPT | \
				 SPI_NOR_EMU_WEL_LATE | SPI_NOR_EMU_LB_NONVOLATILE | \
				 SPI_NOR_EMU_SRP1_NONVOLATILE | SPI_NOR_EMU_RESET_DROPS_SRP1 | \
				 SPI_NOR_EMU_RESET_ENDS_HOLD | SPI_NOR_EMU_STORE_TAKES_ALL | \
				 SPI_NOR_EMU_STORE_RELOADS | SPI_NOR_EMU_SUSPEND_KEEPS_WEL | \
				 SPI_NOR_EMU_SEC_BP6_32K | SPI_NOR_EMU_FLAT_PROGRAM)

void spi_nor_emu_default_config(struct spi_nor_emu_config *config, const char *part)
{
	*config = (struct spi_nor_emu_config)SNEMU_DEFAULT_CONFIG;
	config->part = part;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_default_config);

/* Returns a name that the driver binds to and that outlives the caller's, or NULL. */
static const char *snemu_modalias(const char *driver)
{
	if (!driver)
		return SNEMU_NAME;
	if (!strcmp(driver, "spi-nor"))
		return "spi-nor";
	/* spidev does not answer to its own name, only to those in its table. */
	if (!strcmp(driver, "spidev"))
		return "dh2228fv";

	return NULL;
}

static bool snemu_is_width(u32 width)
{
	return width == 1 || width == 2 || width == 4;
}

static const char *snemu_part_name(unsigned int index)
{
	const struct spi_nor_emu_part *part = spi_nor_emu_part_at(index);

	return part ? part->name : NULL;
}

static const char *snemu_controller_name(unsigned int index)
{
	const struct spi_nor_emu_controller *controller = spi_nor_emu_controller_at(index);

	return controller ? controller->name : NULL;
}

static void snemu_report_unknown(const char *kind, const char *name,
				 const char *(*name_at)(unsigned int index))
{
	char *known = kzalloc(PAGE_SIZE, GFP_KERNEL);
	unsigned int i, len = 0;

	if (!known)
		return;

	for (i = 0; name_at(i); i++)
		len += scnprintf(known + len, PAGE_SIZE - len, " %s", name_at(i));

	pr_err("unknown %s '%s'; the %ss are%s\n", kind, name ?: "", kind, known);
	kfree(known);
}

static int snemu_check_config(const struct spi_nor_emu_config *config)
{
	const struct snemu_host *host = snemu_find_host(config->controller);
	bool lacks = memchr_inv(config->lacks, 0, sizeof(config->lacks));

	if (!spi_nor_emu_find_part(config->part))
		snemu_report_unknown("part", config->part, snemu_part_name);
	else if (!host)
		snemu_report_unknown("controller", config->controller, snemu_controller_name);
	else if (host != &snemu_host_ideal &&
		 (config->max_transfer || config->dtr || config->per_op_freq || config->plain))
		pr_err("max_transfer, dtr, per_op_freq and plain are for the ideal controller only\n");
	else if (lacks && (host != &snemu_host_ideal || config->plain))
		pr_err("lacks needs the ideal controller, with its spi-mem operations\n");
	else if (!snemu_is_width(config->tx_width) || !snemu_is_width(config->rx_width))
		pr_err("tx_width and rx_width must be 1, 2 or 4\n");
	else if (!config->speed_hz)
		pr_err("speed_hz must not be 0\n");
	else if (config->jitter_percent > 100)
		pr_err("jitter_percent must be at most 100\n");
	else if (config->variants & ~SPI_NOR_EMU_ALL_VARIANTS)
		pr_err("variants has bits outside %#lx\n", SPI_NOR_EMU_ALL_VARIANTS);
	else if (config->dtr && config->plain)
		pr_err("plain transfers cannot be DTR\n");
	else if (!snemu_modalias(config->modalias))
		pr_err("unknown driver '%s'; it must be spi-nor or spidev\n", config->modalias);
	else
		return 0;

	return -EINVAL;
}

static int snemu_chip_init(struct spi_nor_emu *emu, const struct spi_nor_emu_config *config)
{
	const struct spi_nor_emu_part *part = spi_nor_emu_find_part(config->part);
	unsigned int op;
	u64 seed;

	emu->part = snemu_to_part(part);
	emu->model = snemu_to_model(part);
	emu->host = snemu_find_host(config->controller);
	emu->config = *config;
	emu->config.part = NULL;
	emu->config.controller = NULL;
	emu->config.compatible = NULL;
	emu->config.variants &= emu->model->variants | SNEMU_ANY_PART_VARIANTS;
	emu->config.modalias = snemu_modalias(config->modalias);
	mutex_init(&emu->attach_lock);
	spin_lock_init(&emu->lock);

	emu->otp_layout = part->family->otp;
	if (snemu_variant(emu, SPI_NOR_EMU_OTP_HALF))
		emu->otp_layout.size /= 2;
	if (snemu_variant(emu, SPI_NOR_EMU_LB_PER_REGISTER))
		emu->otp_layout.lock_count = 1;

	/* The generator's first numbers are alike for seeds that are. */
	prandom_seed_state(&emu->random, (config->seed + 1ULL) * GOLDEN_RATIO_64);
	seed = prandom_u32_state(&emu->random) * GOLDEN_RATIO_64;
	/* One sequence for each, so that a benchmark compares hosts and not their luck. */
	for (op = 0; op < SPI_NOR_EMU_NR_OPS; op++)
		prandom_seed_state(&emu->jitter[op], seed);

	emu->nv_sr[2] = emu->model->delivery_sr3;
	snemu_reset(emu);
	emu->powered = true;

	return snemu_memory_init(emu);
}

/* spi-nor needs the controller's parent to have a driver. With NULL, we make one that has. */
struct spi_nor_emu *snemu_create(const struct spi_nor_emu_config *config, struct device *parent)
{
	struct spi_nor_emu *emu;
	int ret;

	ret = snemu_check_config(config);
	if (ret)
		return ERR_PTR(ret);

	emu = kzalloc_obj(*emu);
	if (!emu)
		return ERR_PTR(-ENOMEM);

	ret = snemu_chip_init(emu, config);
	if (ret)
		goto free_emu;

	if (!parent) {
		emu->pdev = platform_device_register_simple(SNEMU_NAME, PLATFORM_DEVID_AUTO, NULL,
							    0);
		ret = PTR_ERR_OR_ZERO(emu->pdev);
		if (ret)
			goto free_memory;
		parent = &emu->pdev->dev;
	}

	ret = snemu_node_create(emu, parent, config->compatible ?: emu->part->pub.compatible);
	if (ret)
		goto put_node;

	ret = snemu_controller_register(emu, parent);
	if (ret)
		goto put_node;

	return emu;

put_node:
	snemu_node_put(emu);
	platform_device_unregister(emu->pdev);
free_memory:
	snemu_memory_free(emu);
free_emu:
	kfree(emu);

	return ERR_PTR(ret);
}

struct spi_nor_emu *spi_nor_emu_create(const struct spi_nor_emu_config *config)
{
	return snemu_create(config, NULL);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_create);

void spi_nor_emu_destroy(struct spi_nor_emu *emu)
{
	if (!emu)
		return;

	snemu_debugfs_remove(emu);
	spi_nor_emu_detach(emu);
	spi_unregister_controller(emu->controller);
	snemu_node_put(emu);
	platform_device_unregister(emu->pdev);
	snemu_memory_free(emu);
	mutex_destroy(&emu->attach_lock);
	kfree(emu);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_destroy);
