// SPDX-License-Identifier: GPL-2.0
/*
 * The lock that the board declares, on the command line or in its device tree.
 * It is put in force at every probe, because U-Boot clears a stored lock at each
 * start and an update that is cut short leaves it open.
 */

#include <linux/ctype.h>
#include <linux/mtd/partitions.h>
#include <linux/of.h>
#include <linux/sched.h>

#include "gx25.h"
#include "params.h"

static int gx25_declare_range(struct gx25 *gx, u64 start, u64 len)
{
	struct gx25_chip *chip = &gx->chip;

	if (!len || start >= chip->size || len > chip->size - start) {
		dev_err(chip->dev,
			"no boot lock: 0x%llx bytes at 0x%llx is no range of this %u KiB chip\n",
			len, start, chip->size / SZ_1K);
		return -EINVAL;
	}

	gx->boot.range = (struct gx25_range){ start, start + len };
	return 0;
}

/* Reads a size as mtdparts does. Returns what follows it, or NULL. */
static const char *gx25_parse_size(const char *text, u64 *size)
{
	char *end;

	*size = memparse(text, &end);
	return isdigit(*text) ? end : NULL;
}

static int gx25_parse_parameter(struct gx25 *gx, const char *text)
{
	size_t read_only = str_has_prefix(text, "read-only");
	const char *rest = text + read_only;
	u64 start = 0, len = 0;

	if (!strcmp(text, "off"))
		return -ENOENT;

	if (!read_only) {
		rest = gx25_parse_size(text, &start);
		rest = rest && *rest == ',' ? gx25_parse_size(rest + 1, &len) : NULL;
	}

	if (!rest || (*rest && strcmp(rest, ",freeze"))) {
		dev_err(gx->chip.dev,
			"no boot lock: \"%s\" is not START,LENGTH[,freeze], read-only[,freeze] or off\n",
			text);
		return -EINVAL;
	}

	gx->boot.freeze = *rest;
	return read_only ? 0 : gx25_declare_range(gx, start, len);
}

static int gx25_parse_node(struct gx25 *gx, const struct device_node *node)
{
	const __be32 *cells;
	int size;

	gx->boot.freeze = of_property_read_bool(node, "linux,boot-lock-freeze");

	if (!of_find_property(node, "linux,boot-lock", &size)) {
		if (gx->boot.freeze)
			dev_err(gx->chip.dev,
				"no boot lock: linux,boot-lock-freeze needs linux,boot-lock\n");
		return -ENOENT;
	}
	if (!size)
		return 0;

	if (size != 2 * sizeof(*cells)) {
		dev_err(gx->chip.dev,
			"no boot lock: linux,boot-lock takes a start and a length, or no value\n");
		return -EINVAL;
	}

	cells = of_get_property(node, "linux,boot-lock", NULL);
	return gx25_declare_range(gx, be32_to_cpu(cells[0]), be32_to_cpu(cells[1]));
}

static struct gx25_range gx25_partition_range(const struct mtd_info *partition)
{
	u32 start = partition->part.offset;

	return (struct gx25_range){ start, start + partition->part.size };
}

/*
 * As the board declares it: MTD also makes a misaligned partition read-only, but
 * a boot loader may write that. Children inherit the flag, so only the top level
 * needs checking.
 */
static bool gx25_is_read_only(const struct mtd_info *partition)
{
	return !(partition->part.flags & MTD_WRITEABLE);
}

/* The read-only partitions from one end of the chip, up to a gap or a writable one. */
static struct gx25_range gx25_read_only_run(struct mtd_info *mtd, bool top)
{
	u32 size = mtd->size, len = 0, limit = size, previous;
	struct mtd_info *partition;

	do {
		previous = len;
		list_for_each_entry(partition, &mtd->partitions, part.node) {
			struct gx25_range range = gx25_partition_range(partition);
			u32 near = top ? size - range.end : range.start;

			if (!range.end)
				continue;
			if (!gx25_is_read_only(partition))
				limit = min(limit, near);
			else if (near <= len)
				len = max(len, near + gx25_range_len(&range));
		}
	} while (len != previous);

	len = min(len, limit);
	if (top && len)
		return (struct gx25_range){ size - len, size };

	return (struct gx25_range){ 0, len };
}

/* Makes the largest lockable range within read-only partitions the declared one. */
static int gx25_declare_read_only(struct gx25 *gx)
{
	struct gx25_range *best = &gx->boot.range, range;
	struct gx25_chip *chip = &gx->chip;
	struct mtd_info *mtd = &chip->nor->mtd, *partition;
	char text[GX25_RANGE_TEXT_LEN];
	unsigned int top;

	mutex_lock(&mtd->master.partitions_lock);
	for (top = 0; top <= 1; top++) {
		range = gx25_read_only_run(mtd, top);
		gx25_encode_within(chip->part, 0, &range, 1);
		if (gx25_range_len(&range) > gx25_range_len(best))
			*best = range;
	}

	list_for_each_entry(partition, &mtd->partitions, part.node) {
		range = gx25_partition_range(partition);
		gx25_cut(&range, best);
		if (best->end && range.end && gx25_is_read_only(partition))
			dev_info(chip->dev, "the boot lock leaves out %s of \"%s\"\n",
				 gx25_text(text, &range), partition->name);
	}
	mutex_unlock(&mtd->master.partitions_lock);

	if (best->end)
		return 0;

	dev_err(chip->dev,
		"no boot lock: the chip can lock no range that lies only in read-only partitions\n");
	return -EINVAL;
}

/* Logs why a step has failed with @err, and returns the error for the user. */
static int gx25_boot_lock_failed(struct gx25 *gx, const char *step, int err)
{
	const char *cause = "the chip has failed";
	struct gx25_chip *chip = &gx->chip;
	char text[GX25_RANGE_TEXT_LEN];

	if (err == -EPERM)
		cause = gx25_refusal_reason(chip);
	else if (err == -EOPNOTSUPP && gx25_has_block_locks(chip))
		cause = "WPS is set, so each block has its own lock";
	else if (err == -EOPNOTSUPP)
		cause = "this chip cannot hold its status registers until power-off";

	dev_err(chip->dev, "cannot %s the boot lock %s: %s\n", step,
		gx25_text(text, &gx->boot.range), cause);
	return err;
}

static int gx25_freeze_boot_lock(struct gx25 *gx)
{
	int ret = gx->boot.freeze ? gx25_freeze(&gx->locker) : 0;

	return ret ? gx25_boot_lock_failed(gx, "freeze", ret) : 0;
}

static int gx25_set_boot_lock(struct gx25 *gx)
{
	struct gx25_locker *locker = &gx->locker;
	bool no_wp = locker->no_wp;
	int ret;

	ret = gx25_refresh_status(&gx->chip);
	if (!ret && gx25_has_block_locks(&gx->chip))
		ret = -EOPNOTSUPP;

	/* While WP# is low, SRP0 would make the chip refuse the freeze. */
	locker->no_wp |= gx->boot.freeze;
	if (!ret)
		ret = gx25_lock_only_boot(locker);
	locker->no_wp = no_wp;
	if (ret)
		return gx25_boot_lock_failed(gx, "set", ret);

	/* Without the freeze, SRP0 is better than nothing. */
	ret = gx25_freeze_boot_lock(gx);
	if (ret)
		gx25_lock_only_boot(locker);

	return ret;
}

/* A failure is logged, and does not fail the probe. */
static void gx25_start_boot_lock(struct gx25 *gx)
{
	char text[GX25_RANGE_TEXT_LEN], nearest[GX25_NEAREST_TEXT_LEN];
	struct gx25_range lockable = gx->boot.range;
	struct gx25_chip *chip = &gx->chip;
	int ret = 0;

	gx25_begin(gx, GX25_IN_ORDER);
	gx25_encode_around(chip->part, 0, &lockable);
	if (gx25_same_range(&lockable, &gx->boot.range)) {
		gx->locker.boot = lockable;
		chip->saved.has_boot_lock = true;
		WRITE_ONCE(gx->volatile_lock, true);
		ret = gx25_set_boot_lock(gx);
	} else {
		dev_err(chip->dev, "cannot set the boot lock %s: %s\n",
			gx25_text(text, &gx->boot.range),
			gx25_nearest_text(chip, nearest, &gx->boot.range));
	}
	gx25_end(gx, ret);
}

/* Until all partitions are registered and locked, only the probe may open one. */
static int gx25_get_device(struct mtd_info *mtd)
{
	struct gx25 *gx = mtd_to_gx25(mtd_get_master(mtd));
	struct task_struct *prober = READ_ONCE(gx->boot.prober);

	if (prober && prober != current)
		return -EBUSY;

	return gx->boot.core_get_device(mtd);
}

/* Returns whether the board declares a boot lock. A mistake in that is logged. */
bool gx25_find_boot_lock(struct gx25 *gx)
{
	const char *text = gx25_param_for(gx25_boot_lock, gx->chip.dev);

	if (gx25_boot_lock && !text)
		dev_info(gx->chip.dev, "gx25_boot_lock names another device\n");

	if (text)
		gx->boot.declared = !gx25_parse_parameter(gx, text);
	else
		gx->boot.declared = !gx25_parse_node(gx, gx->chip.dev->of_node);

	return gx->boot.declared;
}

/* To be called before MTD is registered. */
void gx25_add_boot_lock(struct gx25 *gx)
{
	struct mtd_info *mtd = &gx->chip.nor->mtd;

	if (gx->boot.range.end) {
		gx25_start_boot_lock(gx);
	} else if (gx->boot.declared) {
		/* MTD finds the read-only partitions only as it registers them. */
		gx->boot.prober = current;
		gx->boot.core_get_device = mtd->_get_device;
		mtd->_get_device = gx25_get_device;
	}
}

/* To be called once MTD has registered the partitions. */
void gx25_lock_read_only_partitions(struct gx25 *gx)
{
	if (!gx->boot.prober)
		return;

	if (!gx25_declare_read_only(gx))
		gx25_start_boot_lock(gx);
	WRITE_ONCE(gx->boot.prober, NULL);
}

/* Locks the declared range again after an update. */
int gx25_relock_boot_range(struct gx25 *gx)
{
	int ret;

	gx25_begin(gx, GX25_IN_ORDER);
	if (gx->locker.boot.end)
		ret = gx25_refresh_lock(&gx->chip);
	else
		ret = gx25_fail(&gx->chip, -EINVAL,
				"the board declares no boot lock that the chip can express\n");
	if (!ret)
		ret = gx25_lock(&gx->locker, &gx->locker.boot, false);
	if (!ret)
		ret = gx25_freeze_boot_lock(gx);

	return gx25_end(gx, ret);
}
