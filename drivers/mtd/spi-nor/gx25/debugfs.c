// SPDX-License-Identifier: GPL-2.0
/* The file "gx25" in the chip's debugfs directory. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "gx25.h"

static void gx25_show_bits(struct seq_file *s, const struct gx25_family *family, u32 status)
{
	const struct gx25_bits *bits = &family->bits;
	const struct {
		char name[5];
		u32 mask;
	} fields[] = {
		{ "BP", bits->bp }, { "TB", bits->tb }, { "SEC", bits->sec }, { "CMP", bits->cmp },
		{ "SRP0", GX25_SR_SRP0 }, { "SRP1", bits->srp1 }, { "QE", GX25_SR_QE },
		{ "LB", bits->lb * GENMASK(family->otp.regions - 1, 0) },
		{ "ADS", bits->ads }, { "ADP", bits->adp }, { "DC", bits->dc },
	};
	unsigned int i;

	seq_puts(s, "bits\t");
	for (i = 0; i < ARRAY_SIZE(fields); i++)
		if (fields[i].mask)
			seq_printf(s, "%c%s=%u", i ? ' ' : '\t', fields[i].name,
				   (status & fields[i].mask) >> __ffs(fields[i].mask));
	seq_putc(s, '\n');
}

/* Those from the bottom and then those from the top, each the smallest first. */
static void gx25_show_lockable(struct seq_file *s, struct gx25 *gx)
{
	struct gx25_range range = {};

	seq_puts(s, "lockable\n");
	while (range.end < gx->size) {
		range = gx25_smallest_around(gx->part, gx25_range(0, range.end + 1));
		seq_printf(s, " %s\t%u KiB\n", gx25_text(range), gx25_range_len(range) / SZ_1K);
	}

	for (range.start = gx->size;;) {
		range = gx25_smallest_around(gx->part, gx25_range(range.start - 1, gx->size));
		if (!range.start)
			break;
		seq_printf(s, " %s\t%u KiB\n", gx25_text(range), gx25_range_len(range) / SZ_1K);
	}
}

static int gx25_debugfs_show(struct seq_file *s, void *unused)
{
	struct gx25 *gx = s->private;
	u32 status;
	int ret;

	ret = gx25_end(gx, gx25_begin(gx) ?: gx25_read_idle_status(gx, &status) ?:
			   gx25_read_status_twice(gx, &status));
	if (ret)
		return ret;

	seq_printf(s, "family\t\t%s\n", gx->family->name);
	seq_printf(s, "status\t\tSR1=%02x SR2=%02x", status & 0xff, status >> 8 & 0xff);
	if (gx->family->has_sr3)
		seq_printf(s, " SR3=%02x", status >> 16);
	seq_putc(s, '\n');
	gx25_show_bits(s, gx->family, status);
	seq_printf(s, "dtr\t\t%s\n", gx->dtr && gx->wants_quad ? "on" : "off");
	seq_printf(s, "locked\t\t%s\n", gx25_text(gx25_decode(gx->part, status)));
	gx25_show_lockable(s, gx);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(gx25_debugfs);

static void gx25_remove_debugfs(void *file)
{
	debugfs_remove(file);
}

int gx25_add_debugfs(struct gx25 *gx)
{
	struct dentry *directory = gx->nor->debugfs_root;

	if (!directory)
		return 0;

	/* The file uses the chip, so it has to go sooner than the core's directory. */
	return devm_add_action_or_reset(gx->dev, gx25_remove_debugfs,
					debugfs_create_file("gx25", 0444, directory, gx,
							    &gx25_debugfs_fops));
}
