// SPDX-License-Identifier: GPL-2.0
/*
 * The directory "gx25/stats" of the SPI device. Reading a counter takes no lock
 * and sends nothing, so it works while the chip is busy or dead.
 */

#include <linux/sysfs.h>

#include "gx25.h"

/**
 * struct gx25_stat - the file of one counter
 * @file: the file
 * @offset: of the counter in &struct gx25_stats
 */
struct gx25_stat {
	struct device_attribute file;
	size_t offset;
};

static ssize_t gx25_stat_show(struct device *dev, struct device_attribute *attr,
			      char *buf)
{
	struct gx25_stat *stat = container_of(attr, struct gx25_stat, file);
	void *stats = &dev_to_gx25(dev)->chip.stats;

	return sysfs_emit(buf, "%lu\n", atomic_long_read(stats + stat->offset));
}

#define GX25_STAT(counter)						\
	static struct gx25_stat gx25_stat_##counter = {			\
		.file.attr = { .name = #counter, .mode = 0444 },	\
		.file.show = gx25_stat_show,				\
		.offset = offsetof(struct gx25_stats, counter),		\
	}

GX25_STAT(status_writes);
GX25_STAT(timeouts);
GX25_STAT(recoveries);

/* Without managed I/O the core programs and erases, and does not tell us. */
#ifdef CONFIG_MTD_SPI_NOR_GX25_MANAGED_IO
GX25_STAT(programs);
GX25_STAT(erases);
GX25_STAT(slow_erases);
GX25_STAT(max_erase_us);
GX25_STAT(max_erase_offset);
GX25_STAT(verify_failures);
#endif

static struct attribute *gx25_stats_attrs[] = {
	&gx25_stat_status_writes.file.attr,
	&gx25_stat_timeouts.file.attr,
	&gx25_stat_recoveries.file.attr,
#ifdef CONFIG_MTD_SPI_NOR_GX25_MANAGED_IO
	&gx25_stat_programs.file.attr,
	&gx25_stat_erases.file.attr,
	&gx25_stat_slow_erases.file.attr,
	&gx25_stat_max_erase_us.file.attr,
	&gx25_stat_max_erase_offset.file.attr,
	&gx25_stat_verify_failures.file.attr,
#endif
	NULL
};

const struct attribute_group gx25_stats_group = {
	.name = "stats",
	.attrs = gx25_stats_attrs,
};
