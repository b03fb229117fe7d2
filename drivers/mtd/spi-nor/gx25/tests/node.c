// SPDX-License-Identifier: GPL-2.0
/* A device tree node for the flash, on a machine that may have no device tree. */

#include <linux/of.h>

#include "fixture.h"

#ifdef CONFIG_OF_KOBJ
/* KUnit owns the memory. of_node_init() would do, but a module cannot use it. */
static void gx25t_release_node(struct kobject *kobj)
{
}

static const struct kobj_type gx25t_node_type = {
	.release = gx25t_release_node,
};
#endif

/* Gives the next chip a node with this one boolean property, or with none. */
void gx25t_describe(struct kunit *test, const char *property)
{
	struct device_node *node;

	if (!IS_ENABLED(CONFIG_OF))
		kunit_skip(test, "needs CONFIG_OF");

	node = kunit_kzalloc(test, sizeof(*node), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, node);
	node->name = "flash";
	node->full_name = "flash@0";
#ifdef CONFIG_OF_KOBJ
	kobject_init(&node->kobj, &gx25t_node_type);
#endif
#ifdef CONFIG_OF
	fwnode_init(&node->fwnode, &of_fwnode_ops);
#endif

	if (property) {
		node->properties = kunit_kzalloc(test, sizeof(*node->properties), GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, node->properties);
		node->properties->name = (char *)property;
		node->properties->value = "";
	}

	gx25t_config(test)->of_node = node;
}
