// SPDX-License-Identifier: GPL-2.0
/* Asks for the test board's MAC address as its Ethernet driver would. */

#include <linux/if_ether.h>
#include <linux/module.h>
#include <linux/nvmem-consumer.h>
#include <linux/of.h>
#include <linux/slab.h>

static int __init cell_reader_init(void)
{
	struct device_node *node = of_find_node_by_path("/ethernet");
	struct nvmem_cell *cell;
	size_t len;
	u8 *mac;

	if (!node)
		return -ENODEV;

	cell = of_nvmem_cell_get(node, "mac-address");
	of_node_put(node);
	if (IS_ERR(cell))
		return PTR_ERR(cell);

	mac = nvmem_cell_read(cell, &len);
	nvmem_cell_put(cell);
	if (IS_ERR(mac))
		return PTR_ERR(mac);

	if (len == ETH_ALEN)
		pr_info("mac-address: %pM\n", mac);
	kfree(mac);

	return len == ETH_ALEN ? 0 : -EINVAL;
}
module_init(cell_reader_init);

MODULE_DESCRIPTION("Consumer of an nvmem cell, for the device tree test");
MODULE_LICENSE("GPL");
