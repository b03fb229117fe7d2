/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __SPI_NOR_EMU_DEBUGFS_H
#define __SPI_NOR_EMU_DEBUGFS_H

#include <linux/seq_file.h>

#include "emu.h"

/**
 * struct snemu_text_file - a file of text in a chip's directory
 * @name: NULL after the last
 * @show: prints it; the chip is the file's private data
 * @store: acts on one write, without the space around it; NULL if read-only
 */
struct snemu_text_file {
	const char *name;
	int (*show)(struct seq_file *s, void *unused);
	int (*store)(struct spi_nor_emu *emu, char *text);
};

/**
 * struct snemu_field - a member of a struct, as a line of a file
 * @name: its key; NULL after the last
 * @offset: where it is
 * @size: 1 or 4
 * @max: its largest value. A flag is shown as 0 or 1.
 * @hex: it is shown in hexadecimal
 */
struct snemu_field {
	const char *name;
	u8 offset;
	u8 size;
	u32 max;
	bool hex;
};

#define SNEMU_FIELD(type, key, is_hex, member...) {			\
	.name = key, .hex = is_hex,					\
	.offset = offsetof(type, member),				\
	.size = sizeof_field(type, member),				\
	.max = (typeof(((type *)NULL)->member))U32_MAX,			\
}

/* controls.c */
extern const struct snemu_text_file snemu_text_files[];

/* fields.c */
void snemu_show_fields(struct seq_file *s, const struct snemu_field *field, const void *base);
int snemu_parse_field(const struct snemu_field *field, void *base, const char *key,
		      const char *text);

#endif /* __SPI_NOR_EMU_DEBUGFS_H */
