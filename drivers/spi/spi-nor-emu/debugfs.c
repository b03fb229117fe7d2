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
	if (ret)
		return ret;

	return len;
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
	[SPI_NOR_EMU_ID] = "id",
	[SPI_NOR_EMU_SFDP] = "sfdp",
};

static enum spi_nor_emu_memory snemu_file_memory(struct file *file)
{
	enum spi_nor_emu_memory memory = SPI_NOR_EMU_ARRAY;

	while (strcmp(snemu_memory_files[memory], file->f_path.dentry->d_name.name))
		memory++;

	return memory;
}

static size_t snemu_file_size(struct file *file)
{
	return spi_nor_emu_size(file->private_data, snemu_file_memory(file));
}

/* Reads the chip, or with @boot_opcode as a boot ROM would. Stops at the end of a sector. */
static ssize_t snemu_read_some(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory,
			       u8 boot_opcode, char __user *to, size_t len, loff_t pos)
{
	u8 *buf;
	int ret;

	len = snemu_in_sector(pos, len);
	buf = kmalloc(len, GFP_KERNEL);
	if (!buf)
		return -ENOMEM;

	if (boot_opcode)
		ret = spi_nor_emu_boot_read_with(emu, boot_opcode, pos, buf, len);
	else
		ret = spi_nor_emu_peek(emu, memory, pos, buf, len);
	if (!ret && copy_to_user(to, buf, len))
		ret = -EFAULT;
	kfree(buf);
	if (ret)
		return ret;

	return len;
}

static ssize_t snemu_read_file(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory,
			       u8 boot_opcode, char __user *to, size_t len, loff_t *pos)
{
	size_t size = spi_nor_emu_size(emu, memory);
	ssize_t chunk, done = 0;

	if (*pos >= size)
		return 0;

	for (len = min_t(size_t, len, size - *pos); len; len -= chunk) {
		chunk = snemu_read_some(emu, memory, boot_opcode, to + done, len, *pos);
		if (chunk < 0 && !done)
			return chunk;
		if (chunk < 0)
			break;

		done += chunk;
		*pos += chunk;
		cond_resched();
	}

	return done;
}

static ssize_t snemu_memory_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	return snemu_read_file(file->private_data, snemu_file_memory(file), 0, buf, len, pos);
}

/* Stops at the end of a sector. */
static ssize_t snemu_write_some(struct file *file, const char __user *from, size_t len, loff_t pos)
{
	u8 *buf;
	int ret;

	len = snemu_in_sector(pos, len);
	buf = memdup_user(from, len);
	if (IS_ERR(buf))
		return PTR_ERR(buf);

	ret = spi_nor_emu_poke(file->private_data, snemu_file_memory(file), pos, buf, len);
	kfree(buf);
	if (ret)
		return ret;

	return len;
}

static ssize_t snemu_memory_write(struct file *file, const char __user *buf, size_t len,
				  loff_t *pos)
{
	size_t size = snemu_file_size(file);
	ssize_t chunk, done = 0;

	/* Undo O_TRUNC, for cmp and cp believe the size. */
	i_size_write(file_inode(file), size);

	if (*pos >= size)
		return -ENOSPC;

	for (len = min_t(size_t, len, size - *pos); len; len -= chunk) {
		chunk = snemu_write_some(file, buf + done, len, *pos);
		if (chunk < 0 && !done)
			return chunk;
		if (chunk < 0)
			break;

		done += chunk;
		*pos += chunk;
		cond_resched();
	}

	return done;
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

/* The file's name is the opcode. */
static ssize_t snemu_boot_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	u8 opcode;
	int ret;

	ret = kstrtou8(file->f_path.dentry->d_name.name, 16, &opcode);
	if (ret)
		return ret;

	return snemu_read_file(file->private_data, SPI_NOR_EMU_ARRAY, opcode, buf, len, pos);
}

static const struct file_operations snemu_boot_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = snemu_boot_read,
	.llseek = default_llseek,
};

static void snemu_add_boot_files(struct spi_nor_emu *emu)
{
	struct dentry *dir = debugfs_create_dir("boot", emu->debugfs);
	unsigned int i;
	char name[3];
	u8 opcode;

	for (i = 0; (opcode = snemu_boot_opcode(i)); i++) {
		snprintf(name, sizeof(name), "%02x", opcode);
		debugfs_create_file_size(name, 0400, dir, emu, &snemu_boot_fops,
					 emu->part->pub.size);
	}
}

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

	for (text = snemu_text_files; text->name; text++) {
		umode_t mode = 0400;

		if (text->store)
			mode = 0600;
		debugfs_create_file(text->name, mode, emu->debugfs, emu, &snemu_text_fops);
	}

	for (i = 0; i < ARRAY_SIZE(snemu_memory_files); i++)
		debugfs_create_file_size(snemu_memory_files[i], 0600, emu->debugfs, emu,
					 &snemu_memory_fops, spi_nor_emu_size(emu, i));

	snemu_add_boot_files(emu);

	return 0;
}

void snemu_debugfs_remove(struct spi_nor_emu *emu)
{
	if (!emu->debugfs)
		return;

	debugfs_remove_recursive(emu->debugfs);
	ida_free(&snemu_indices, emu->index);
}

static int snemu_controllers_show(struct seq_file *s, void *unused)
{
	const struct spi_nor_emu_controller *controller;
	unsigned int i;

	for (i = 0; (controller = spi_nor_emu_controller_at(i)); i++)
		seq_printf(s, "%s\n", controller->name);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(snemu_controllers);

void snemu_debugfs_init(void)
{
	snemu_debugfs_root = debugfs_create_dir(SNEMU_NAME, NULL);
	debugfs_create_file("controllers", 0400, snemu_debugfs_root, NULL, &snemu_controllers_fops);
}

void snemu_debugfs_exit(void)
{
	debugfs_remove_recursive(snemu_debugfs_root);
}
