// SPDX-License-Identifier: GPL-2.0
/*
 * Tries whichever spi-nor is loaded on every board that the emulator can be.
 * Reading "differential" in debugfs does that, and gives a line for each. This
 * module judges nothing: the host compares the lines of two drivers.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "differential.h"

static struct board *boards;
static size_t nr_boards;
static struct dentry *report_file;

/* Only counts, until there is room. */
static void add_board(const struct board *board)
{
	if (boards)
		boards[nr_boards] = *board;
	nr_boards++;
}

static void add_address_modes(struct board *board, u32 size)
{
	board->addr4 = false;
	add_board(board);

	board->addr4 = true;
	if (size > SZ_16M)
		add_board(board);
}

static bool has_oddity(const struct spi_nor_emu_part *part, const struct oddity *oddity)
{
	if (oddity->part)
		return !strcmp(part->name, oddity->part);

	return part->supported && part->representative;
}

static void add_odd_parts(struct board *board)
{
	const struct spi_nor_emu_part *part;
	unsigned int i;

	if (board->oddity->configure)
		board->oddity->configure(&board->config);

	for (i = 0; (part = spi_nor_emu_part_at(i)); i++) {
		board->config.part = part->name;
		board->named = part->compatible;
		if (has_oddity(part, board->oddity))
			add_board(board);
	}
}

static void add_parts(struct board *board)
{
	const struct spi_nor_emu_part *part;
	unsigned int i;

	for (i = 0; (part = spi_nor_emu_part_at(i)); i++) {
		board->config.part = part->name;
		board->named = false;
		add_address_modes(board, part->size);

		board->named = true;
		if (part->compatible && of_node_name_eq(board->tree, "bare"))
			add_address_modes(board, part->size);
	}
}

static void add_widths(struct board board,
		       const struct spi_nor_emu_controller *controller,
		       bool plain, u32 widths)
{
	u32 width;

	spi_nor_emu_default_config(&board.config, NULL);
	board.config.controller = controller->name;
	board.config.plain = plain;
	board.config.busy_percent = 0;

	for (width = 1; width <= 4; width *= 2) {
		if (!(width & widths & controller->rx_widths))
			continue;

		board.config.rx_width = width;
		board.config.tx_width = width & controller->tx_widths ? width : 1;
		if (board.oddity)
			add_odd_parts(&board);
		else
			add_parts(&board);
	}
}

static void add_controllers(struct board board, u32 widths)
{
	const struct spi_nor_emu_controller *controller;
	unsigned int i;

	for (i = 0; (controller = spi_nor_emu_controller_at(i)); i++)
		add_widths(board, controller, false, widths);
	add_widths(board, spi_nor_emu_controller_at(0), true, widths);
}

static void add_oddities(struct board board)
{
	for (board.oddity = oddities; board.oddity->name; board.oddity++) {
		if (board.oddity->every_controller)
			add_controllers(board, 1 | 2 | 4);
		else
			add_widths(board, spi_nor_emu_controller_at(0), false, 1);
	}
}

/* Of all that a tree says, only fast read changes the commands, on one line. */
static void add_trees(struct device_node *trees)
{
	struct device_node *tree;

	nr_boards = 0;
	for_each_child_of_node(trees, tree) {
		struct board board = { .tree = tree };

		if (of_node_name_eq(tree, "bare")) {
			add_controllers(board, 1 | 2 | 4);
			add_oddities(board);
		} else if (of_node_name_eq(tree, "fast-read")) {
			add_controllers(board, 1);
		} else {
			add_widths(board, spi_nor_emu_controller_at(0), false, 1);
		}
	}
}

static void *report_start(struct seq_file *report, loff_t *pos)
{
	return *pos < nr_boards ? &boards[*pos] : NULL;
}

static void *report_next(struct seq_file *report, void *board, loff_t *pos)
{
	++*pos;

	return report_start(report, pos);
}

static void report_stop(struct seq_file *report, void *board)
{
}

static int report_show(struct seq_file *report, void *item)
{
	const struct board *board = item;
	const struct spi_nor_emu_config *config = &board->config;
	int ret;

	seq_printf(report, "%s %pOFn %s x%u%s%s",
		   config->plain ? "plain" : config->controller, board->tree,
		   config->part, config->rx_width, board->addr4 ? " 4-byte" : "",
		   board->named ? " named" : "");
	if (board->oddity)
		seq_printf(report, " %s", board->oddity->name);
	seq_putc(report, ':');
	if (spi_nor_emu_find_part(config->part)->family->from_datasheet)
		seq_puts(report, " source=datasheet");
	ret = try_board(report, board);
	seq_putc(report, '\n');

	return ret;
}

static const struct seq_operations report_sops = {
	.start = report_start,
	.next = report_next,
	.stop = report_stop,
	.show = report_show,
};

static int report_open(struct inode *inode, struct file *file)
{
	return seq_open(file, &report_sops);
}

static const struct file_operations report_fops = {
	.owner = THIS_MODULE,
	.open = report_open,
	.read = seq_read,
	.release = seq_release,
};

static int __init differential_init(void)
{
	struct device_node *trees = of_find_node_by_path("/trees");

	if (!trees) {
		pr_err("differential: the guest was not booted with trees.dts\n");
		return -ENODEV;
	}

	add_trees(trees);
	boards = kvcalloc(nr_boards, sizeof(*boards), GFP_KERNEL);
	if (boards)
		add_trees(trees);
	of_node_put(trees);
	if (!boards)
		return -ENOMEM;

	report_file = debugfs_create_file("differential", 0400, NULL, NULL,
					  &report_fops);

	return 0;
}
module_init(differential_init);

static void __exit differential_exit(void)
{
	debugfs_remove(report_file);
	kvfree(boards);
}
module_exit(differential_exit);

MODULE_DESCRIPTION("Reports what spi-nor can do on each emulated board");
MODULE_LICENSE("GPL");
