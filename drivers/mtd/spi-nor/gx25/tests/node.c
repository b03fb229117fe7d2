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

static void *gx25t_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

/* Makes the last child of @parent, or a node on its own. */
struct device_node *gx25t_add_node(struct kunit *test, struct device_node *parent,
				   const char *full_name)
{
	size_t name_len = strchrnul(full_name, '@') - full_name;
	struct device_node *node, **link;

	if (!IS_ENABLED(CONFIG_OF))
		kunit_skip(test, "needs CONFIG_OF");

	node = gx25t_alloc(test, sizeof(*node));
	node->name = memcpy(gx25t_alloc(test, name_len + 1), full_name, name_len);
	node->full_name = full_name;
#ifdef CONFIG_OF_KOBJ
	kobject_init(&node->kobj, &gx25t_node_type);
#endif
#ifdef CONFIG_OF
	fwnode_init(&node->fwnode, &of_fwnode_ops);
#endif
	if (!parent)
		return node;

	node->parent = parent;
	for (link = &parent->child; *link; link = &(*link)->sibling)
		;
	*link = node;

	return node;
}

static void gx25t_add_property(struct kunit *test, struct device_node *node,
			       const char *name, const void *value, size_t len)
{
	struct property *property = gx25t_alloc(test, sizeof(*property));

	property->name = (char *)name;
	property->value = (void *)value;
	property->length = len;
	property->next = node->properties;
	node->properties = property;
}

void gx25t_add_string(struct kunit *test, struct device_node *node,
		      const char *name, const char *value)
{
	gx25t_add_property(test, node, name, value, strlen(value) + 1);
}

void gx25t_add_cells(struct kunit *test, struct device_node *node,
		     const char *name, const u32 *cells, size_t count)
{
	__be32 *value = gx25t_alloc(test, count * sizeof(*value));

	cpu_to_be32_array(value, cells, count);
	gx25t_add_property(test, node, name, value, count * sizeof(*value));
}

/* Gives the next chip a node with this one boolean property, or with none. */
struct device_node *gx25t_describe(struct kunit *test, const char *property)
{
	struct device_node *node = gx25t_add_node(test, NULL, "flash@0");

	if (gx25t_part(test)->compatible)
		gx25t_add_string(test, node, "compatible", gx25t_part(test)->compatible);
	if (property)
		gx25t_add_property(test, node, property, "", 0);
	gx25t_config(test)->of_node = node;

	return node;
}
