/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __DIFFERENTIAL_H
#define __DIFFERENTIAL_H

#include <linux/of.h>
#include <linux/seq_file.h>
#include <linux/spi/spi-nor-emu.h>

/**
 * struct board - one combination to try
 * @config: the chip and its controller
 * @tree: the node in trees.dts whose child describes the flash
 * @addr4: the boot loader leaves the chip in 4-byte mode
 * @named: in place of that child, the emulator's node that names the part
 */
struct board {
	struct spi_nor_emu_config config;
	struct device_node *tree;
	bool addr4;
	bool named;
};

int try_board(struct seq_file *report, const struct board *board);

#endif /* __DIFFERENTIAL_H */
