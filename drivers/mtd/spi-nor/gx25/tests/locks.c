// SPDX-License-Identifier: GPL-2.0
/* What the suites about relocking, volatile locks and frozen locks share. */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/mount.h>
#include <linux/spi/spi.h>

#include "locks.h"

static bool gx25t_can_lock(const struct spi_nor_emu_part *part)
{
	return part->supported;
}

static bool gx25t_can_freeze(const struct spi_nor_emu_part *part)
{
	return gx25t_can_lock(part) && part->family->srp1 && part->family->from_datasheet;
}

static bool gx25t_family_can_lock(const struct spi_nor_emu_part *part)
{
	return part->representative && gx25t_can_lock(part);
}

static bool gx25t_family_can_freeze(const struct spi_nor_emu_part *part)
{
	return part->representative && gx25t_can_freeze(part);
}

static const struct gx25t_row gx25t_lockable_parts_rows[] = {
	{ .parts = gx25t_can_lock, .widths = 1 },
};

GX25T_PARAMS(gx25t_lockable_parts);

static const struct gx25t_row gx25t_lockable_families_rows[] = {
	{ .parts = gx25t_family_can_lock, .widths = 1 | 4 },
};

GX25T_PARAMS(gx25t_lockable_families);

static const struct gx25t_row gx25t_freezable_parts_rows[] = {
	{ .parts = gx25t_can_freeze, .widths = 4, .also_with = GX25T_OTHER_READINGS },
};

GX25T_PARAMS(gx25t_freezable_parts);

static const struct gx25t_row gx25t_freezable_families_rows[] = {
	{ .parts = gx25t_family_can_freeze, .widths = 1 | 4 },
};

GX25T_PARAMS(gx25t_freezable_families);

/* Opens one of the driver's files for this device, in sysfs or debugfs. */
static struct file *gx25t_open(struct gx25t *t, bool debugfs, const char *name, int flags)
{
	const char *fs = debugfs ? "debugfs" : "sysfs";
	struct file_system_type *type = get_fs_type(fs);
	struct vfsmount *mount;
	struct file *file;
	char path[80];

	if (!type)
		kunit_skip(t->test, "needs %s", fs);

	snprintf(path, sizeof(path), debugfs ? "spi-nor/%s/%s" : "bus/spi/devices/%s/gx25/%s",
		 dev_name(&spi_nor_emu_spi(t->emu)->dev), name);

	mount = kern_mount(type);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(t->test, mount);
	file = file_open_root_mnt(mount, path, flags, 0);
	if (IS_ERR(file))
		kern_unmount(mount);

	return file;
}

static void gx25t_close(struct file *file)
{
	struct vfsmount *mount = file->f_path.mnt;

	__fput_sync(file);
	kern_unmount(mount);
}

static int gx25t_write_file(struct gx25t *t, struct file *file, const char *value)
{
	loff_t pos = 0;
	ssize_t ret;

	if (IS_ERR(file))
		return PTR_ERR(file);

	ret = kernel_write(file, value, strlen(value), &pos);
	gx25t_close(file);
	if (ret < 0)
		return ret;

	KUNIT_ASSERT_EQ(t->test, ret, strlen(value));

	return 0;
}

int gx25t_set_attr(struct gx25t *t, const char *name, const char *value)
{
	return gx25t_write_file(t, gx25t_open(t, false, name, O_WRONLY), value);
}

int gx25t_write_debugfs(struct gx25t *t, const char *name, const char *line)
{
	return gx25t_write_file(t, gx25t_open(t, true, name, O_WRONLY), line);
}

ssize_t gx25t_get_attr(struct gx25t *t, const char *name, char *text, size_t size)
{
	struct file *file = gx25t_open(t, false, name, O_RDONLY);
	loff_t pos = 0;
	ssize_t ret;

	if (IS_ERR(file))
		return PTR_ERR(file);

	memset(text, 0, size);
	ret = kernel_read(file, text, size - 1, &pos);
	gx25t_close(file);

	return ret;
}

/* The file is one line, and @value is that without its newline. */
void gx25t_assert_shows(struct gx25t *t, const char *name, const char *value)
{
	char text[40], line[40];

	snprintf(line, sizeof(line), "%s\n", value);
	KUNIT_ASSERT_GT_MSG(t->test, gx25t_get_attr(t, name, text, sizeof(text)), 0, "%s", name);
	KUNIT_ASSERT_STREQ_MSG(t->test, text, line, "%s", name);
}

/* The bytes between two distances from the bottom or the top of the chip. */
struct spi_nor_emu_range gx25t_at_end(struct gx25t *t, bool top, u32 from, u32 to)
{
	if (top)
		return gx25t_range(t->size - to, t->size - from);

	return gx25t_range(from, to);
}

struct spi_nor_emu_range gx25t_protected(struct gx25t *t)
{
	return spi_nor_emu_protected_range(t->emu);
}

void gx25t_assert_range(struct gx25t *t, struct spi_nor_emu_range range)
{
	gx25t_assert_protected(t, range.start, gx25t_end(range));
}

/* Both the bits in force and the stored ones. */
void gx25t_assert_status_is(struct gx25t *t, const struct spi_nor_emu_state *was)
{
	struct spi_nor_emu_state now = gx25t_state(t);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(now.sr); i++) {
		KUNIT_ASSERT_EQ_MSG(t->test, now.sr[i], was->sr[i], "SR%u", i + 1);
		KUNIT_ASSERT_EQ_MSG(t->test, now.nv_sr[i], was->nv_sr[i], "SR%u", i + 1);
	}
}

void gx25t_sleep_without_power(struct gx25t *t)
{
	gx25t_suspend(t);
	spi_nor_emu_power_cycle(t->emu);
	gx25t_resume(t);
}
