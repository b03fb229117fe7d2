// SPDX-License-Identifier: GPL-2.0
/* The parts= parameter: SIZE[@OFFSET](NAME)[ro], with commas between, as in mtdparts=. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/mtd/partitions.h>
#include <linux/mtd/mtd.h>
#include <linux/slab.h>
#include <linux/spi/flash.h>
#include <linux/string.h>

#include "emu.h"

#define SNEMU_MAX_PARTITIONS	32

/**
 * struct snemu_partitions - one allocation for all that the driver is given
 * @data: what points to the rest
 * @parts: the partitions
 * @text: the parameter, cut up into their names
 */
struct snemu_partitions {
	struct flash_platform_data data;
	struct mtd_partition parts[SNEMU_MAX_PARTITIONS];
	char text[];
};

/* Returns what is wrong, or NULL. The caller has set the default offset. */
static const char *snemu_parse_partition(char *text, struct mtd_partition *part, u32 size)
{
	bool rest = *text == '-';

	if (rest)
		text++;
	else
		part->size = memparse(text, &text);
	if (*text == '@')
		part->offset = memparse(text + 1, &text);

	if (*text++ != '(' || !strchr(text, ')'))
		return "is not SIZE[@OFFSET](NAME)[ro]";
	part->name = strsep(&text, ")");

	if (!strcmp(text, "ro"))
		part->mask_flags = MTD_WRITEABLE;
	else if (*text)
		return "has something other than ro after its name";

	if (part->offset >= size || part->size > size - part->offset)
		return "does not fit into the chip";
	if (rest)
		part->size = size - part->offset;
	if (!part->size)
		return "is empty";

	return NULL;
}

/* The result is freed with kfree(). */
struct flash_platform_data *snemu_parse_partitions(const char *text, u32 size)
{
	struct snemu_partitions *table;
	size_t len = strlen(text) + 1;
	u64 offset = 0;
	char *next;

	table = kzalloc(struct_size(table, text, len), GFP_KERNEL);
	if (!table)
		return ERR_PTR(-ENOMEM);

	table->data.parts = table->parts;
	for (next = memcpy(table->text, text, len); next; ) {
		struct mtd_partition *part = table->parts + table->data.nr_parts++;
		const char *problem = "is one too many";

		if (table->data.nr_parts <= SNEMU_MAX_PARTITIONS) {
			part->offset = offset;
			problem = snemu_parse_partition(strsep(&next, ","), part, size);
		}
		if (problem) {
			pr_err("parts: partition %u %s\n", table->data.nr_parts, problem);
			kfree(table);
			return ERR_PTR(-EINVAL);
		}
		offset = part->offset + part->size;
	}

	return &table->data;
}
