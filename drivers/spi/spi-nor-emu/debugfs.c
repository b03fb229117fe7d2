// SPDX-License-Identifier: GPL-2.0
/* Each chip's directory in debugfs, and the files that hold its memories. */

#include <linux/debugfs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "debugfs.h"

#define SNEMU_MAX_WRITE		1024

static struct dentry *snemu_debugfs_root;
static DEFINE_IDA(snemu_indices);

static const struct snemu_text_file *snemu_text_file(struct file *file)
{
	const struct snemu_text_file *text = snemu_text_files;

	while (strcmp(text->name, file->f_path.dentry->d_name.name))
		text++;

	return text;
}

static int snemu_text_open(struct inode *inode, struct file *file)
{
	const struct snemu_text_file *text = snemu_text_file(file);

	if (file->f_mode & FMODE_WRITE && !text->store)
		return -EACCES;

	return single_open(file, text->show, inode->i_private);
}

static ssize_t snemu_text_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	char *text;
	int ret;

	if (len > SNEMU_MAX_WRITE)
		return -E2BIG;

	text = memdup_user_nul(buf, len);
	if (IS_ERR(text))
		return PTR_ERR(text);

	ret = snemu_text_file(file)->store(file_inode(file)->i_private, strim(text));
	kfree(text);

	return ret ? ret : (ssize_t)len;
}

static const struct file_operations snemu_text_fops = {
	.owner = THIS_MODULE,
	.open = snemu_text_open,
	.read = seq_read,
	.write = snemu_text_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static const char *const snemu_memory_files[] = {
	[SPI_NOR_EMU_ARRAY] = "array",
	[SPI_NOR_EMU_OTP] = "otp",
	[SPI_NOR_EMU_UID] = "uid",
	[SPI_NOR_EMU_SFDP] = "sfdp",
};

static enum spi_nor_emu_memory snemu_file_memory(struct file *file)
{
	enum spi_nor_emu_memory memory = SPI_NOR_EMU_ARRAY;

	while (!snemu_memory_files[memory] ||
	       strcmp(snemu_memory_files[memory], file->f_path.dentry->d_name.name))
		memory++;

	return memory;
}

static size_t snemu_file_size(struct file *file)
{
	return spi_nor_emu_size(file->private_data, snemu_file_memory(file));
}

/* Copies to @to, or if that is NULL from @from. */
static ssize_t snemu_memory_io(struct file *file, char __user *to, const char __user *from,
			       size_t len, loff_t *pos)
{
	enum spi_nor_emu_memory memory = snemu_file_memory(file);
	struct spi_nor_emu *emu = file->private_data;
	size_t chunk, done, size = spi_nor_emu_size(emu, memory);
	int ret = 0;
	u8 *buf;

	if (*pos >= size)
		return to ? 0 : -ENOSPC;
	len = min_t(size_t, len, size - *pos);

	buf = kmalloc(SNEMU_SECTOR, GFP_KERNEL);
	if (!buf)
		return -ENOMEM;

	for (done = 0; done < len; done += chunk, *pos += chunk) {
		chunk = min_t(size_t, len - done, SNEMU_SECTOR);
		if (to)
			ret = spi_nor_emu_peek(emu, memory, *pos, buf, chunk) ?:
			      copy_to_user(to + done, buf, chunk) ? -EFAULT : 0;
		else
			ret = copy_from_user(buf, from + done, chunk) ? -EFAULT :
			      spi_nor_emu_poke(emu, memory, *pos, buf, chunk);
		if (ret)
			break;
		cond_resched();
	}
	kfree(buf);

	return done ? (ssize_t)done : ret;
}

static ssize_t snemu_memory_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	return buf ? snemu_memory_io(file, buf, NULL, len, pos) : -EFAULT;
}

static ssize_t snemu_memory_write(struct file *file, const char __user *buf, size_t len,
				  loff_t *pos)
{
	/* Undo O_TRUNC, for cmp and cp believe the size. */
	i_size_write(file_inode(file), snemu_file_size(file));

	return snemu_memory_io(file, NULL, buf, len, pos);
}

static loff_t snemu_memory_llseek(struct file *file, loff_t offset, int whence)
{
	return fixed_size_llseek(file, offset, whence, snemu_file_size(file));
}

static const struct file_operations snemu_memory_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = snemu_memory_read,
	.write = snemu_memory_write,
	.llseek = snemu_memory_llseek,
};

int snemu_debugfs_add(struct spi_nor_emu *emu)
{
	const struct snemu_text_file *text;
	unsigned int i;
	char name[12];

	emu->index = ida_alloc(&snemu_indices, GFP_KERNEL);
	if (emu->index < 0)
		return emu->index;

	snprintf(name, sizeof(name), "%d", emu->index);
	emu->debugfs = debugfs_create_dir(name, snemu_debugfs_root);

	for (text = snemu_text_files; text->name; text++)
		debugfs_create_file(text->name, text->store ? 0600 : 0400, emu->debugfs, emu,
				    &snemu_text_fops);

	for (i = 0; i < ARRAY_SIZE(snemu_memory_files); i++)
		if (snemu_memory_files[i])
			debugfs_create_file_size(snemu_memory_files[i], 0600, emu->debugfs, emu,
						 &snemu_memory_fops, spi_nor_emu_size(emu, i));

	return 0;
}

void snemu_debugfs_remove(struct spi_nor_emu *emu)
{
	if (!emu->debugfs)
		return;

	debugfs_remove_recursive(emu->debugfs);
	ida_free(&snemu_indices, emu->index);
}

void snemu_debugfs_init(void)
{
	snemu_debugfs_root = debugfs_create_dir(SNEMU_NAME, NULL);
}

void snemu_debugfs_exit(void)
{
	debugfs_remove_recursive(snemu_debugfs_root);
}
