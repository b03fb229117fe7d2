// SPDX-License-Identifier: GPL-2.0
/* Reads what the driver tells its users: the kernel log, sysfs and debugfs. */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/mount.h>
#include <linux/mtd/spi-nor.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>
#include <linux/uio.h>

#include "fixture.h"

#define GX25T_TEXT_SIZE	SZ_4K

static char *gx25t_alloc_text(struct gx25t *t)
{
	char *text = kunit_kzalloc(t->test, GX25T_TEXT_SIZE, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(t->test, text);

	return text;
}

static const char *gx25t_device_name(struct gx25t *t)
{
	return dev_name(&spi_nor_emu_spi(t->emu)->dev);
}

void gx25t_skip_log(struct gx25t *t)
{
	kmsg_dump_rewind(&t->log);
	t->log.cur_seq = t->log.next_seq;
}

/* The lines about this device since the last call, or since its probe began. */
const char *gx25t_read_log(struct gx25t *t)
{
	char *text = gx25t_alloc_text(t), *line = (char *)t->buf;
	size_t len;

	while (kmsg_dump_get_line(&t->log, false, line, GX25T_BUF_SIZE - 1, &len)) {
		line[len] = '\0';
		if (strstr(line, gx25t_device_name(t)))
			strlcat(text, line, GX25T_TEXT_SIZE);
	}

	return text;
}

/* Both file systems use seq_file, but kernel_read() refuses the files of debugfs. */
static ssize_t gx25t_read_seq_file(struct file *file, char *text)
{
	struct kvec vec = { .iov_base = text, .iov_len = GX25T_TEXT_SIZE - 1 };
	struct iov_iter iter;
	struct kiocb iocb;

	init_sync_kiocb(&iocb, file);
	iov_iter_kvec(&iter, READ, &vec, 1, vec.iov_len);

	return seq_read_iter(&iocb, &iter);
}

/* Returns NULL if there is no such file. */
static const char *gx25t_read_file(struct gx25t *t, const char *fs, const char *path)
{
	struct file_system_type *type = get_fs_type(fs);
	char *text = gx25t_alloc_text(t);
	struct vfsmount *mount;
	struct file *file;
	ssize_t ret;

	if (!type)
		kunit_skip(t->test, "needs %s", fs);

	mount = kern_mount(type);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(t->test, mount);

	file = file_open_root_mnt(mount, path, O_RDONLY, 0);
	ret = PTR_ERR_OR_ZERO(file);
	if (!ret) {
		ret = gx25t_read_seq_file(file, text);
		__fput_sync(file);
	}
	kern_unmount(mount);

	if (ret == -ENOENT)
		return NULL;
	KUNIT_ASSERT_GE(t->test, ret, 0);

	return text;
}

const char *gx25t_read_sysfs(struct gx25t *t, const char *name)
{
	char path[80];

	snprintf(path, sizeof(path), "bus/spi/devices/%s/spi-nor/%s", gx25t_device_name(t), name);

	return gx25t_read_file(t, "sysfs", path);
}

const char *gx25t_read_debugfs(struct gx25t *t)
{
	char path[80];

	snprintf(path, sizeof(path), "spi-nor/%s/gx25", gx25t_device_name(t));

	return gx25t_read_file(t, "debugfs", path);
}

const char *gx25t_read_core_params(struct gx25t *t)
{
	char path[80];

	snprintf(path, sizeof(path), "spi-nor/%s/params", gx25t_device_name(t));

	return gx25t_read_file(t, "debugfs", path);
}

/* The chip got nothing but what the core sends to any chip that it scans. */
void gx25t_assert_only_scanned(struct gx25t *t)
{
	u64 expected = t->stats->opcodes[0x9f] + t->stats->opcodes[0x5a];

#ifdef SR2_CMP_BIT6
	/* A core that knows CMP also reads both status registers, once. */
	expected += !!t->stats->opcodes[0x05] + !!t->stats->opcodes[0x35];
#endif
	KUNIT_ASSERT_EQ(t->test, t->stats->transfers, expected);
}

/* How often @text names the first and last byte of @range, as in 0x1000-0x1fff. */
unsigned int gx25t_count_range(const char *text, struct spi_nor_emu_range range)
{
	unsigned int count = 0;
	u32 first, last;

	for (; (text = strstr(text, "0x")); text++)
		if (sscanf(text, "%x-%x", &first, &last) == 2)
			count += first == range.start && last == gx25t_end(range) - 1;

	return count;
}

void gx25t_assert_says(struct gx25t *t, const char *text, const char *words)
{
	KUNIT_ASSERT_NOT_NULL(t->test, text);
	KUNIT_ASSERT_NOT_NULL_MSG(t->test, strstr(text, words), "no '%s' in: %s", words, text);
}

void gx25t_assert_silent_on(struct gx25t *t, const char *text, const char *words)
{
	KUNIT_ASSERT_NULL_MSG(t->test, strstr(text, words), "'%s' in: %s", words, text);
}

/* The stock code has the chip, and exactly one line of @log says so. */
void gx25t_assert_declined(struct gx25t *t, const char *log, const char *reason)
{
	static const char message[] = "gx25 is not used";

	KUNIT_ASSERT_FALSE(t->test, gx25t_is_ours(t));
	gx25t_assert_says(t, log, message);
	log = strstr(log, message);
	gx25t_assert_says(t, log, reason);
	gx25t_assert_says(t, log, "no exact locks");
	gx25t_assert_silent_on(t, log + 1, message);
}

/* Counts the unread lines about this device that are at least as severe as @level. */
unsigned int gx25t_count_lines(struct gx25t *t, int level, const char *words)
{
	const char *device = dev_name(&spi_nor_emu_spi(t->emu)->dev);
	struct kmsg_dump_iter log = t->log;
	char *line = (char *)t->buf;
	unsigned int count = 0;
	size_t len;

	while (kmsg_dump_get_line(&log, true, line, GX25T_BUF_SIZE - 1, &len)) {
		line[len] = '\0';
		/* A line starts with its level, as in "<3>". */
		if (line[1] - '0' <= level && strstr(line, device) && strstr(line, words))
			count++;
	}

	return count;
}
