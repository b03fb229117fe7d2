// SPDX-License-Identifier: GPL-2.0
/* Our files in the chip's debugfs directory. */

#include <linux/bitfield.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/uio.h>

#include "gx25.h"

/* Room for the longest command, which has the unique ID. */
#define GX25_LINE_LEN	64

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
		{ "QE", chip->family->no_qe ? 0 : GX25_SR_QE },
		{ "LB", gx25_all_lb(chip->family) },
		{ "ADS", bits->ads },
		{ "ADP", bits->adp },
		{ "DC", bits->dc },
		{ "WPS", bits->wps },
		{ "DRV", chip->family->drive_percent[0] ? GX25_SR_DRV : 0 },
		{ "HOLD/RST", bits->hold_rst },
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

/* Lists the lockable ranges: from the bottom, then from the top, smallest first. */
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

/* The typical and maximum times that first-contact.sh compares a chip with. */
static void gx25_show_times(struct seq_file *s, const struct gx25_chip *chip)
{
	static const char *const names[] = {
		[GX25_PROGRAM] = "program",
		[GX25_ERASE_4K] = "erase_4k",
		[GX25_ERASE_32K] = "erase_32k",
		[GX25_ERASE_64K] = "erase_64k",
	};
	unsigned int op;

	for (op = 0; op < ARRAY_SIZE(names); op++)
		seq_printf(s, "%s_us\t%u %u\n", names[op], chip->times[op].typ_us,
			   chip->times[op].max_us);
}

static void gx25_show_chip(struct seq_file *s, struct gx25_chip *chip)
{
	u8 drive = chip->family->drive_percent[FIELD_GET(GX25_SR_DRV, chip->status)];
	char text[GX25_RANGE_TEXT_LEN];

	seq_printf(s, "family\t\t%s\n", chip->family->name);
	seq_printf(s, "status\t\tSR1=%02x", chip->status & 0xff);
	if (!chip->family->no_sr2)
		seq_printf(s, " SR2=%02x", chip->status >> 8 & 0xff);
	if (chip->family->has_sr3)
		seq_printf(s, " SR3=%02x", chip->status >> 16);
	seq_putc(s, '\n');
	gx25_show_bits(s, chip);
	seq_printf(s, "dtr\t\t%s\n", chip->dtr ? "on" : "off");
	if (drive)
		seq_printf(s, "drive_strength\t%u%%\n", drive);
	seq_printf(s, "size\t\t%u\n", chip->size);
	seq_printf(s, "reset\t\t%s\n", gx25_can_read_stored(chip) ? "yes" : "no");
	gx25_show_times(s, chip);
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

/*
 * Passes the written line to @run. This uses write_iter so that KUnit can write
 * to the file. debugfs's proxy, which guards against removal, lacks write_iter,
 * so we take that guard ourselves.
 */
static ssize_t gx25_write_line(struct kiocb *iocb, struct iov_iter *from,
			       int (*run)(struct gx25 *gx, char *line))
{
	struct dentry *dentry = iocb->ki_filp->f_path.dentry;
	struct gx25 *gx = iocb->ki_filp->private_data;
	size_t len = iov_iter_count(from);
	char line[GX25_LINE_LEN] = "";
	int ret;

	if (len >= sizeof(line))
		return -EINVAL;
	if (!copy_from_iter_full(line, len, from))
		return -EFAULT;

	ret = debugfs_file_get(dentry);
	if (ret)
		return ret;

	gx25_begin(gx, GX25_IN_ORDER);
	ret = gx25_refresh_status(&gx->chip);
	if (!ret)
		ret = run(gx, strim(line));
	ret = gx25_end(gx, ret);
	debugfs_file_put(dentry);

	return ret ?: (ssize_t)len;
}

static ssize_t gx25_trial_write(struct kiocb *iocb, struct iov_iter *from)
{
	return gx25_write_line(iocb, from, gx25_run_trial);
}

static ssize_t gx25_trial_read(struct file *file, char __user *buf, size_t count,
			       loff_t *pos)
{
	struct gx25 *gx = file->private_data;
	char text[sizeof("4294967295\n")];
	int ret, len;

	ret = debugfs_file_get(file->f_path.dentry);
	if (ret)
		return ret;

	len = scnprintf(text, sizeof(text), "%u\n", READ_ONCE(gx->trial_answer));
	debugfs_file_put(file->f_path.dentry);

	return simple_read_from_buffer(buf, count, pos, text, len);
}

static const struct file_operations gx25_trial_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = gx25_trial_read,
	.write_iter = gx25_trial_write,
};

#ifdef CONFIG_MTD_SPI_NOR_GX25_PROVISION
static ssize_t gx25_provision_write(struct kiocb *iocb, struct iov_iter *from)
{
	return gx25_write_line(iocb, from, gx25_provision);
}

static const struct file_operations gx25_provision_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write_iter = gx25_provision_write,
};
#endif

static void gx25_remove_debugfs(void *directory)
{
	debugfs_lookup_and_remove("gx25", directory);
	debugfs_lookup_and_remove("gx25_trial", directory);
	debugfs_lookup_and_remove("gx25_provision", directory);
}

int gx25_add_debugfs(struct gx25 *gx)
{
	struct dentry *directory = gx->chip.nor->debugfs_root;

	if (!directory)
		return 0;

	debugfs_create_file("gx25", 0444, directory, gx, &gx25_debugfs_fops);
	debugfs_create_file_unsafe("gx25_trial", 0600, directory, gx, &gx25_trial_fops);
#ifdef CONFIG_MTD_SPI_NOR_GX25_PROVISION
	debugfs_create_file_unsafe("gx25_provision", 0200, directory, gx,
				   &gx25_provision_fops);
#endif

	/* The files use the chip, so they go sooner than the core's directory. */
	return devm_add_action_or_reset(gx->chip.dev, gx25_remove_debugfs, directory);
}
