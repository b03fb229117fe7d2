// SPDX-License-Identifier: GPL-2.0
/* The file "gx25" in the chip's debugfs directory. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "gx25.h"

static void gx25_show_bits(struct seq_file *s, const struct gx25_family *family, u32 status)
{
	static const char names[][5] = {
		"BP", "TB", "SEC", "CMP", "SRP0", "SRP1", "QE", "LB", "ADS", "ADP", "DC",
	};
	const struct gx25_bits *bits = &family->bits;
	const u32 masks[] = {
		bits->bp, bits->tb, bits->sec, bits->cmp, GX25_SR_SRP0, bits->srp1, GX25_SR_QE,
		(bits->lb << family->otp.regions) - bits->lb, bits->ads, bits->adp, bits->dc,
	};
	const char *separator = "\nbits\t\t";
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(masks); i++) {
		if (!masks[i])
			continue;

		seq_printf(s, "%s%s=%u", separator, names[i],
			   (status & masks[i]) >> __ffs(masks[i]));
		separator = " ";
	}
}

static void gx25_show_ranges(struct seq_file *s, struct gx25 *gx)
{
	struct gx25_range range = { 0, 1 };
	char text[GX25_RANGE_TEXT_LEN];

	seq_printf(s, "locked\t\t%s\nlockable\n", gx25_text(text, &gx->locked));

	/* Those from the bottom and then those from the top, each the smallest first. */
	for (;;) {
		bool from_top = range.start;

		gx25_encode(gx->part, 0, &range, true);
		if (from_top && !range.start)
			return;

		seq_printf(s, " %s\t%u KiB\n", gx25_text(text, &range),
			   gx25_range_len(&range) / SZ_1K);
		if (range.end < gx->size)
			range.end++;
		else
			range.start = (range.start ?: gx->size) - 1;
	}
}

static int gx25_debugfs_show(struct seq_file *s, void *unused)
{
	struct gx25 *gx = s->private;
	int ret;

	ret = gx25_begin_with_status(gx);
	if (ret)
		return gx25_finish(gx, ret);

	seq_printf(s, "family\t\t%s\nstatus\t\tSR1=%02x SR2=%02x", gx->family->name,
		   gx->status & 0xff, gx->status >> 8 & 0xff);
	if (gx->family->has_sr3)
		seq_printf(s, " SR3=%02x", gx->status >> 16);
	gx25_show_bits(s, gx->family, gx->status);
	seq_printf(s, "\ndtr\t\t%s\n", gx->dtr ? "on" : "off");
	gx25_show_ranges(s, gx);

	return gx25_finish(gx, 0);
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
