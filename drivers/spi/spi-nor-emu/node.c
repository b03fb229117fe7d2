// SPDX-License-Identifier: GPL-2.0
/*
 * A device tree node that names the flash. It is in no tree, because UML may
 * have none, and older kernels give a module no way to add to one.
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/device.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "compat.h"
#include "emu.h"

#define SNEMU_FALLBACK		"jedec,spi-nor"
#define SNEMU_COMPATIBLE_MAX	64

/**
 * struct snemu_node - a node and what it points to
 * @node: the node
 * @compatible: its first property
 * @fast_read: its second, so that the core reads as it does with no node
 * @names: the value of @compatible
 */
struct snemu_node {
	struct device_node node;
	struct property compatible;
	struct property fast_read;
	char names[SNEMU_COMPATIBLE_MAX + sizeof(SNEMU_FALLBACK)];
};

#ifdef CONFIG_OF_KOBJ

static void snemu_node_release(struct kobject *kobj)
{
	kfree(container_of(kobj, struct snemu_node, node.kobj));
}

static const struct kobj_type snemu_node_type = {
	.release = snemu_node_release,
};

/* of_node_init() is not for modules. Devices link to their node in sysfs. */
static int snemu_node_add(struct device_node *node, struct device *parent)
{
	fwnode_init(&node->fwnode, &of_fwnode_ops);

	return kobject_init_and_add(&node->kobj, &snemu_node_type, &parent->kobj, "%s",
				    node->full_name);
}

void snemu_node_put(struct spi_nor_emu *emu)
{
	if (emu->node)
		kobject_put(&emu->node->node.kobj);
}

#else

static int snemu_node_add(struct device_node *node, struct device *parent)
{
	pr_err("naming the flash needs CONFIG_OF and CONFIG_SYSFS\n");

	return -EOPNOTSUPP;
}

void snemu_node_put(struct spi_nor_emu *emu)
{
	kfree(emu->node);
}

#endif

/*
 * Gives the chip a node, unless it has one, needs none, or is not for spi-nor.
 * Needs snemu_node_put() even if it fails.
 */
int snemu_node_create(struct spi_nor_emu *emu, struct device *parent, const char *compatible)
{
	struct snemu_node *made;
	const char *comma;
	size_t size;

	if (!compatible || !*compatible || emu->config.of_node ||
	    strcmp(emu->config.modalias, "spi-nor"))
		return 0;

	size = strlen(compatible) + 1;
	comma = strchr(compatible, ',');
	if (!comma || size > SNEMU_COMPATIBLE_MAX) {
		pr_err("compatible must be VENDOR,PART, in under %d characters\n",
		       SNEMU_COMPATIBLE_MAX);
		return -EINVAL;
	}

	made = kzalloc_obj(*made);
	if (!made)
		return -ENOMEM;

	memcpy(made->names, compatible, size);
	memcpy(made->names + size, SNEMU_FALLBACK, sizeof(SNEMU_FALLBACK));
	made->compatible.name = "compatible";
	made->compatible.value = made->names;
	made->compatible.length = size + sizeof(SNEMU_FALLBACK);
	made->compatible.next = &made->fast_read;
	made->fast_read.name = "m25p,fast-read";
	made->fast_read.value = "";
	made->node.properties = &made->compatible;
	made->node.name = "flash";
	made->node.full_name = "flash@0";

	emu->node = made;
	emu->config.of_node = &made->node;
	/* As the SPI core names a device that it finds in a tree. */
	emu->config.modalias = made->names + (comma + 1 - compatible);

	return snemu_node_add(&made->node, parent);
}
