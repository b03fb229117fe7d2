// SPDX-License-Identifier: GPL-2.0
/* The members of a struct, shown as "key value" and written as "key=value". */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/kernel.h>
#include <linux/string.h>

#include "debugfs.h"

void snemu_show_fields(struct seq_file *s, const struct snemu_field *field, const void *base)
{
	for (; field->name; field++) {
		const void *member = base + field->offset;
		u32 value;

		if (field->size == 1)
			value = *(const u8 *)member;
		else
			value = *(const u32 *)member;

		if (field->hex)
			seq_printf(s, "%s 0x%02x\n", field->name, value);
		else
			seq_printf(s, "%s %u\n", field->name, value);
	}
}

int snemu_parse_field(const struct snemu_field *field, void *base, const char *key,
		      const char *text)
{
	u32 value;

	while (field->name && strcmp(field->name, key))
		field++;
	if (!field->name) {
		pr_err("'%s' is not a key that can be written\n", key);
		return -EINVAL;
	}

	if (!text || kstrtou32(text, 0, &value) || value > field->max) {
		pr_err("%s= takes a number from 0 to %u\n", key, field->max);
		return -EINVAL;
	}

	if (field->size == 1)
		*(u8 *)(base + field->offset) = value;
	else
		*(u32 *)(base + field->offset) = value;

	return 0;
}
