/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __DIFFERENTIAL_H
#define __DIFFERENTIAL_H

#include <linux/of.h>
#include <linux/seq_file.h>
#include <linux/spi/spi-nor-emu.h>

/**
 * struct oddity - something unusual about a board
 * @name: the last word of the board's name
 * @part: the chip, or NULL for one of each family
 * @every_controller: at each width, and not only the ideal one with one line
 * @configure: if not NULL, runs before the chip is made
 * @prepare: if not NULL, runs before it is probed
 */
struct oddity {
	const char *name;
	const char *part;
	bool every_controller;
	void (*configure)(struct spi_nor_emu_config *config);
	int (*prepare)(struct spi_nor_emu *emu);
};

/* The last has no name. */
extern const struct oddity oddities[];

/**
 * struct board - one combination to try
 * @config: the chip and its controller
 * @tree: the node in trees.dts whose child describes the flash
 * @addr4: the boot loader leaves the chip in 4-byte mode
 * @named: in place of that child, the emulator's node that names the part
 * @oddity: or NULL
 */
struct board {
	struct spi_nor_emu_config config;
	struct device_node *tree;
	bool addr4;
	bool named;
	const struct oddity *oddity;
};

int try_board(struct seq_file *report, const struct board *board);

#endif /* __DIFFERENTIAL_H */
