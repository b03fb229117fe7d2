// SPDX-License-Identifier: GPL-2.0
/* The file "gx25" in the chip's debugfs directory. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "gx25.h"

static void gx25_show_bits(struct seq_file *s, const struct gx25_chip *chip)
{
	const struct gx25_bits *bits = &chip->family->bits;
	const struct {
		const char *name;
		u32 mask;
	} fields[] = {
		{ "BP", bits->bp },
		{ "TB", bits->tb },
		{ "SEC", bits->sec },
		{ "CMP", bits->cmp },
		{ "SRP0", GX25_SR_SRP0 },
		{ "SRP1", bits->srp1 },
		{ "QE", GX25_SR_QE },
		{ "LB", gx25_all_lb(chip->family) },
		{ "ADS", bits->ads },
		{ "ADP", bits->adp },
		{ "DC", bits->dc },
		{ "WPS", bits->wps },
	};
	const char *separator = "bits\t\t";
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		u32 mask = fields[i].mask;

		if (!mask)
			continue;

		seq_printf(s, "%s%s=%u", separator, fields[i].name,
			   (chip->status & mask) >> __ffs(mask));
		separator = " ";
	}
	seq_putc(s, '\n');
}

static void gx25_show_range(struct seq_file *s, const struct gx25_range *range)
{
	char text[GX25_RANGE_TEXT_LEN];

	seq_printf(s, " %s\t%u KiB\n", gx25_text(text, range),
		   gx25_range_len(range) / SZ_1K);
}

/* Those from the bottom and then those from the top, the smallest first. */
static void gx25_show_lockable(struct seq_file *s, const struct gx25_chip *chip)
{
	struct gx25_range range = {};

	seq_puts(s, "lockable\n");

	while (range.end < chip->size) {
		range.end++;
		gx25_encode_around(chip->part, 0, &range);
		gx25_show_range(s, &range);
	}

	for (range.start = chip->size - 1;; range.start--) {
		gx25_encode_around(chip->part, 0, &range);
		if (!range.start)
			return;

		gx25_show_range(s, &range);
	}
}

static void gx25_show_chip(struct seq_file *s, const struct gx25_chip *chip)
{
	char text[GX25_RANGE_TEXT_LEN];

	seq_printf(s, "family\t\t%s\n", chip->family->name);
	seq_printf(s, "status\t\tSR1=%02x SR2=%02x", chip->status & 0xff,
		   chip->status >> 8 & 0xff);
	if (chip->family->has_sr3)
		seq_printf(s, " SR3=%02x", chip->status >> 16);
	seq_putc(s, '\n');
	gx25_show_bits(s, chip);
	seq_printf(s, "dtr\t\t%s\n", chip->dtr ? "on" : "off");
	if (gx25_has_block_locks(chip))
		return;

	seq_printf(s, "locked\t\t%s\n", gx25_text(text, &chip->locked));
	gx25_show_lockable(s, chip);
}

static int gx25_debugfs_show(struct seq_file *s, void *unused)
{
	struct gx25 *gx = s->private;
	int ret;

	gx25_begin(gx, GX25_ANY_TIME);
	ret = gx25_refresh_status(&gx->chip);
	if (!ret)
		gx25_show_chip(s, &gx->chip);

	return gx25_end(gx, ret);
}
DEFINE_SHOW_ATTRIBUTE(gx25_debugfs);

static void gx25_remove_debugfs(void *file)
{
	debugfs_remove(file);
}

int gx25_add_debugfs(struct gx25 *gx)
{
	struct dentry *directory = gx->chip.nor->debugfs_root;
	struct dentry *file;

	if (!directory)
		return 0;

	/* The file uses the chip, so it goes sooner than the core's directory. */
	file = debugfs_create_file("gx25", 0444, directory, gx,
				   &gx25_debugfs_fops);
	return devm_add_action_or_reset(gx->chip.dev, gx25_remove_debugfs, file);
}
