// SPDX-License-Identifier: GPL-2.0
/* The chips that users ask for: one by module parameters, and any in the device tree. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/kernel.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "compat.h"
#include "emu.h"

static struct spi_nor_emu_config snemu_params = SNEMU_DEFAULT_CONFIG;

static char *part;
module_param(part, charp, 0444);
MODULE_PARM_DESC(part, "The chip to create, such as gd25q64e (default: none)");

static char *driver = "spi-nor";
module_param(driver, charp, 0444);
MODULE_PARM_DESC(driver, "Its driver: spi-nor (default) or spidev");

static char *controller;
module_param(controller, charp, 0444);
MODULE_PARM_DESC(controller, "Its controller's profile, such as aspeed (default: ideal)");

static char *compatible;
module_param(compatible, charp, 0444);
MODULE_PARM_DESC(compatible, "What the board calls it, such as gigadevice,gd25lq255e; or none");

static char *id;
module_param(id, charp, 0444);
MODULE_PARM_DESC(id, "Another JEDEC ID for it, such as c84020");

static char *sfdp;
module_param(sfdp, charp, 0444);
MODULE_PARM_DESC(sfdp, "Another SFDP space for it, in hexadecimal; or none");

static char *parts;
module_param(parts, charp, 0444);
MODULE_PARM_DESC(parts, "Its partitions, such as 256k(boot),-(data)");

static bool attach = true;
module_param(attach, bool, 0444);
MODULE_PARM_DESC(attach, "Give the chip to its driver at once (default: yes)");

module_param_named(tx_width, snemu_params.tx_width, uint, 0444);
MODULE_PARM_DESC(tx_width, "Lines towards the chip: 1 (default), 2 or 4");
module_param_named(rx_width, snemu_params.rx_width, uint, 0444);
MODULE_PARM_DESC(rx_width, "Lines from the chip: 1 (default), 2 or 4");
module_param_named(speed_hz, snemu_params.speed_hz, uint, 0444);
MODULE_PARM_DESC(speed_hz, "Clock rate (default: 50000000)");
module_param_named(max_transfer, snemu_params.max_transfer, uint, 0444);
MODULE_PARM_DESC(max_transfer, "Most data bytes in one transfer (default: 0, no limit)");
module_param_named(overhead_ns, snemu_params.overhead_ns, uint, 0444);
MODULE_PARM_DESC(overhead_ns, "The controller's cost for each command (default: 2000)");
module_param_named(dtr, snemu_params.dtr, bool, 0444);
MODULE_PARM_DESC(dtr, "The controller can do DTR");
module_param_named(per_op_freq, snemu_params.per_op_freq, bool, 0444);
MODULE_PARM_DESC(per_op_freq, "The controller obeys each operation's max_freq");
module_param_named(plain, snemu_params.plain, bool, 0444);
MODULE_PARM_DESC(plain, "The controller has no spi-mem operations");
module_param_array_named(lacks, snemu_params.lacks, byte, NULL, 0444);
MODULE_PARM_DESC(lacks, "Opcodes that the controller does not support, such as 0x75,0x7a");
module_param_named(busy_percent, snemu_params.busy_percent, uint, 0444);
MODULE_PARM_DESC(busy_percent, "Busy times in percent of typical (default: 100)");
module_param_named(busy_max, snemu_params.busy_max, bool, 0444);
MODULE_PARM_DESC(busy_max, "busy_percent applies to the maximum times");
module_param_named(program_us, snemu_params.busy_us[SPI_NOR_EMU_OP_PROGRAM], uint, 0444);
MODULE_PARM_DESC(program_us, "The time of programming a whole page (default: the part's)");
module_param_named(erase_4k_us, snemu_params.busy_us[SPI_NOR_EMU_OP_ERASE_4K], uint, 0444);
MODULE_PARM_DESC(erase_4k_us, "The time of a 4 KiB erase (default: the part's)");
module_param_named(erase_32k_us, snemu_params.busy_us[SPI_NOR_EMU_OP_ERASE_32K], uint, 0444);
MODULE_PARM_DESC(erase_32k_us, "The time of a 32 KiB erase (default: the part's)");
module_param_named(erase_64k_us, snemu_params.busy_us[SPI_NOR_EMU_OP_ERASE_64K], uint, 0444);
MODULE_PARM_DESC(erase_64k_us, "The time of a 64 KiB erase (default: the part's)");
module_param_named(erase_chip_us, snemu_params.busy_us[SPI_NOR_EMU_OP_ERASE_CHIP], uint, 0444);
MODULE_PARM_DESC(erase_chip_us, "The time of a chip erase (default: the part's)");
module_param_named(write_status_us, snemu_params.busy_us[SPI_NOR_EMU_OP_WRITE_STATUS], uint, 0444);
MODULE_PARM_DESC(write_status_us, "The time of a stored status write (default: the part's)");
module_param_named(jitter_percent, snemu_params.jitter_percent, uint, 0444);
MODULE_PARM_DESC(jitter_percent, "Each busy time varies by up to this much");
module_param_named(seed, snemu_params.seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the jitter, the unique ID and half-changed bits");
module_param_named(variants, snemu_params.variants, uint, 0444);
MODULE_PARM_DESC(variants, "Bit mask of other readings of the datasheets");

static struct spi_nor_emu *snemu_chip;
static struct flash_platform_data *snemu_chip_partitions;

static int snemu_publish(struct spi_nor_emu *emu)
{
	int ret;

	ret = snemu_debugfs_add(emu);
	if (ret || !attach)
		return ret;

	return spi_nor_emu_attach(emu);
}

static void snemu_destroy_action(void *emu)
{
	spi_nor_emu_destroy(emu);
}

static void snemu_put_node_action(void *node)
{
	of_node_put(node);
}

static int snemu_probe(struct platform_device *pdev)
{
	struct spi_nor_emu_config config = snemu_params;
	struct device *dev = &pdev->dev;
	struct device_node *flash;
	struct spi_nor_emu *emu;
	int ret;

	/* snemu_create() made this device, only for it to have a driver. */
	if (!dev->of_node)
		return 0;

	if (of_property_read_string(dev->of_node, "linux,part", &config.part))
		return dev_err_probe(dev, -EINVAL, "linux,part is missing\n");

	flash = of_get_next_available_child(dev->of_node, NULL);
	if (!flash)
		return dev_err_probe(dev, -EINVAL, "there is no child node for the flash\n");

	ret = devm_add_action_or_reset(dev, snemu_put_node_action, flash);
	if (ret)
		return ret;

	config.of_node = flash;
	config.controller = controller;
	of_property_read_string(dev->of_node, "linux,controller", &config.controller);
	of_property_read_u32(flash, "spi-max-frequency", &config.speed_hz);
	of_property_read_u32(flash, "spi-tx-bus-width", &config.tx_width);
	of_property_read_u32(flash, "spi-rx-bus-width", &config.rx_width);

	emu = snemu_create(&config, dev);
	if (IS_ERR(emu))
		return PTR_ERR(emu);

	ret = devm_add_action_or_reset(dev, snemu_destroy_action, emu);
	if (ret)
		return ret;

	return snemu_publish(emu);
}

static const struct of_device_id snemu_of_match[] = {
	{ .compatible = "linux,spi-nor-emu" },
	{}
};
MODULE_DEVICE_TABLE(of, snemu_of_match);

static struct platform_driver snemu_driver = {
	.probe = snemu_probe,
	.driver = {
		.name = SNEMU_NAME,
		.of_match_table = snemu_of_match,
		.suppress_bind_attrs = true,
	},
};

static int __init snemu_replace_id(struct spi_nor_emu *emu)
{
	u8 bytes[SPI_NOR_EMU_ID_LEN];

	if (!id)
		return 0;

	if (strlen(id) != 2 * sizeof(bytes) || hex2bin(bytes, id, sizeof(bytes))) {
		pr_err("id must be six hexadecimal digits\n");
		return -EINVAL;
	}

	return spi_nor_emu_poke(emu, SPI_NOR_EMU_ID, 0, bytes, sizeof(bytes));
}

static int __init snemu_replace_sfdp(struct spi_nor_emu *emu)
{
	size_t digits;
	u8 *bytes;
	int ret;

	if (!sfdp)
		return 0;
	if (!strcmp(sfdp, "none"))
		return spi_nor_emu_set_sfdp(emu, NULL, 0);

	digits = strlen(sfdp);
	bytes = kmalloc(digits / 2, GFP_KERNEL);
	if (!bytes)
		return -ENOMEM;

	if (!digits || digits % 2 || hex2bin(bytes, sfdp, digits / 2)) {
		pr_err("sfdp must be pairs of hexadecimal digits, or none\n");
		ret = -EINVAL;
	} else {
		ret = spi_nor_emu_set_sfdp(emu, bytes, digits / 2);
	}
	kfree(bytes);

	return ret;
}

static int __init snemu_create_chip(void)
{
	const struct spi_nor_emu_part *known = spi_nor_emu_find_part(part);
	struct spi_nor_emu_config config = snemu_params;
	struct spi_nor_emu *emu;
	int ret;

	if (known && parts) {
		struct flash_platform_data *data = snemu_parse_partitions(parts, known->size);

		if (IS_ERR(data))
			return PTR_ERR(data);
		snemu_chip_partitions = data;
	}

	config.part = part;
	config.controller = controller;
	config.compatible = compatible;
	if (compatible && !strcmp(compatible, "none"))
		config.compatible = "";
	config.modalias = driver;
	config.flash_data = snemu_chip_partitions;
	emu = spi_nor_emu_create(&config);
	if (IS_ERR(emu))
		return PTR_ERR(emu);
	snemu_chip = emu;

	ret = snemu_replace_id(emu);
	if (ret)
		return ret;

	ret = snemu_replace_sfdp(emu);
	if (ret)
		return ret;

	return snemu_publish(emu);
}

static void snemu_exit(void)
{
	spi_nor_emu_destroy(snemu_chip);
	kfree(snemu_chip_partitions);
	platform_driver_unregister(&snemu_driver);
	snemu_debugfs_exit();
}
module_exit(snemu_exit);

static int __init snemu_init(void)
{
	int ret;

	snemu_debugfs_init();
	ret = platform_driver_register(&snemu_driver);
	if (ret) {
		snemu_debugfs_exit();
		return ret;
	}

	if (!part)
		return 0;

	ret = snemu_create_chip();
	if (ret)
		snemu_exit();

	return ret;
}
module_init(snemu_init);

MODULE_DESCRIPTION("SPI NOR flash emulator");
MODULE_LICENSE("GPL");
