// SPDX-License-Identifier: GPL-2.0
/* The controls for user space. Documentation/emulator.rst has the formats. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/debugfs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "emu.h"

#define SNEMU_MAX_WRITE		1024

/**
 * struct snemu_field - a member of a struct, as a line of a file
 * @name: its key; NULL after the last
 * @offset: where it is
 * @size: 1 or 4
 * @max: its largest value. A flag is shown as 0 or 1.
 * @hex: it is shown in hexadecimal
 */
struct snemu_field {
	const char *name;
	u8 offset;
	u8 size;
	u32 max;
	bool hex;
};

#define SNEMU_FIELD(type, key, member, is_hex) {					\
	.name = key, .offset = offsetof(type, member), .size = sizeof_field(type, member), \
	.max = (typeof(((type *)NULL)->member))U32_MAX, .hex = is_hex,			\
}

#define STATE(member)		SNEMU_FIELD(struct spi_nor_emu_state, #member, member, false)
#define STATE_HEX(key, member)	SNEMU_FIELD(struct spi_nor_emu_state, key, member, true)
#define FAULT(member)		SNEMU_FIELD(struct spi_nor_emu_faults, #member, member, false)
#define FAULT_HEX(key, member)	SNEMU_FIELD(struct spi_nor_emu_faults, key, member, true)

static const struct snemu_field snemu_state_fields[] = {
	STATE_HEX("sr1", sr[0]),
	STATE_HEX("sr2", sr[1]),
	STATE_HEX("sr3", sr[2]),
	STATE_HEX("nv_sr1", nv_sr[0]),
	STATE_HEX("nv_sr2", nv_sr[1]),
	STATE_HEX("nv_sr3", nv_sr[2]),
	STATE(wel),
	STATE(program_error),
	STATE(erase_error),
	STATE(addr4),
	STATE(a24),
	STATE(wp_low),
	STATE(asleep),
	STATE(qpi),
	STATE_HEX("continuous", continuous),
	STATE(wrap),
	{}
};

static const struct snemu_field snemu_fault_fields[] = {
	FAULT(cut_at_command),
	FAULT(cut_in_op),
	FAULT_HEX("cut_ops", cut_ops),
	FAULT(cut_percent),
	FAULT(fail_transfer),
	FAULT(fail_delivered),
	FAULT(garble_status),
	FAULT_HEX("garble_opcode", garble_opcode),
	FAULT_HEX("garble_value", garble_value),
	FAULT(vanish_at_command),
	FAULT(vanished),
	FAULT(float_low),
	FAULT(stuck_wip),
	FAULT(stuck_op),
	FAULT(no_wel),
	FAULT_HEX("worn_start", worn.start),
	FAULT_HEX("worn_len", worn.len),
	{}
};

static const char *const snemu_op_names[SPI_NOR_EMU_NR_OPS] = {
	[SPI_NOR_EMU_OP_NONE] = "none",
	[SPI_NOR_EMU_OP_PROGRAM] = "program",
	[SPI_NOR_EMU_OP_ERASE_4K] = "erase_4k",
	[SPI_NOR_EMU_OP_ERASE_32K] = "erase_32k",
	[SPI_NOR_EMU_OP_ERASE_64K] = "erase_64k",
	[SPI_NOR_EMU_OP_ERASE_CHIP] = "erase_chip",
	[SPI_NOR_EMU_OP_WRITE_STATUS] = "write_status",
	[SPI_NOR_EMU_OP_OTP_PROGRAM] = "otp_program",
	[SPI_NOR_EMU_OP_OTP_ERASE] = "otp_erase",
};

static struct dentry *snemu_debugfs_root;
static DEFINE_IDA(snemu_indices);

static void snemu_show_fields(struct seq_file *s, const struct snemu_field *field, const void *base)
{
	for (; field->name; field++) {
		const void *member = base + field->offset;
		u32 value = field->size == 1 ? *(const u8 *)member : *(const u32 *)member;

		seq_printf(s, field->hex ? "%s 0x%02x\n" : "%s %u\n", field->name, value);
	}
}

static int snemu_parse_field(const struct snemu_field *field, void *base, const char *key,
			     const char *text)
{
	u32 value;

	while (field->name && strcmp(field->name, key))
		field++;
	if (!field->name) {
		pr_err("'%s' is not a key that can be written\n", key);
		return -EINVAL;
	}

	if (!text || kstrtou32(text, 0, &value) || value > field->max) {
		pr_err("%s= takes a number from 0 to %u\n", key, field->max);
		return -EINVAL;
	}

	if (field->size == 1)
		*(u8 *)(base + field->offset) = value;
	else
		*(u32 *)(base + field->offset) = value;

	return 0;
}

static int snemu_parse_fields(const struct snemu_field *fields, void *base, char *text)
{
	char *key, *value;
	int ret = 0;

	while (*text && !ret) {
		text = next_arg(text, &key, &value);
		ret = snemu_parse_field(fields, base, key, value);
	}

	return ret;
}

static int snemu_state_show(struct seq_file *s, void *unused)
{
	struct spi_nor_emu *emu = s->private;
	const struct spi_nor_emu_part *part = spi_nor_emu_get_part(emu);
	struct spi_nor_emu_state state;
	struct spi_nor_emu_range range;

	spi_nor_emu_get_state(emu, &state);
	range = spi_nor_emu_printed_range(part, state.sr[0], state.sr[1]);

	seq_printf(s, "part %s\nsize %u\n", part->name, part->size);
	seq_printf(s, "protected_start 0x%x\nprotected_len 0x%x\n", range.start, range.len);
	seq_printf(s, "wip %d\nrunning %s\nsuspended %s\n", state.wip,
		   snemu_op_names[state.running], snemu_op_names[state.suspended]);
	snemu_show_fields(s, snemu_state_fields, &state);

	return 0;
}

static int snemu_state_store(struct spi_nor_emu *emu, char *text)
{
	struct spi_nor_emu_state state;
	int ret;

	spi_nor_emu_get_state(emu, &state);
	ret = snemu_parse_fields(snemu_state_fields, &state, text);
	if (ret)
		return ret;

	ret = spi_nor_emu_set_state(emu, &state);
	if (ret)
		pr_err("%s cannot be in that state\n", emu->part->pub.name);

	return ret;
}

static int snemu_faults_show(struct seq_file *s, void *unused)
{
	struct spi_nor_emu_faults faults;

	spi_nor_emu_get_faults(s->private, &faults);
	snemu_show_fields(s, snemu_fault_fields, &faults);

	return 0;
}

static int snemu_faults_store(struct spi_nor_emu *emu, char *text)
{
	struct spi_nor_emu_faults faults = {};
	int ret;

	if (strcmp(text, "clear")) {
		spi_nor_emu_get_faults(emu, &faults);
		ret = snemu_parse_fields(snemu_fault_fields, &faults, text);
		if (ret)
			return ret;
	}
	spi_nor_emu_set_faults(emu, &faults);

	return 0;
}

static int snemu_stats_show(struct seq_file *s, void *unused)
{
	struct spi_nor_emu *emu = s->private;
	const struct spi_nor_emu_stats *stats = &emu->stats;
	unsigned long flags;
	unsigned int i;

	snemu_lock(emu, flags);
	seq_printf(s, "harmful %u\nharmless %u\n", stats->harmful, stats->harmless);
	seq_printf(s, "transfers %u\nstatus_polls %u\n", stats->transfers, stats->status_polls);
	seq_printf(s, "bus_ns %llu\npoll_ns %llu\nbusy_ns %llu\n", stats->bus_ns, stats->poll_ns,
		   stats->busy_ns);
	seq_printf(s, "nv_status_writes %u\nvolatile_status_writes %u\n", stats->nv_status_writes,
		   stats->volatile_status_writes);
	seq_printf(s, "suspends %u\npower_cuts %u\n", stats->suspends, stats->power_cuts);

	for (i = SPI_NOR_EMU_OP_PROGRAM; i < SPI_NOR_EMU_NR_OPS; i++)
		seq_printf(s, "op_%s %u\n", snemu_op_names[i], stats->ops[i]);
	for (i = 0; i < ARRAY_SIZE(stats->opcodes); i++)
		if (stats->opcodes[i])
			seq_printf(s, "opcode_%02x %u\n", i, stats->opcodes[i]);
	for (i = 0; i < SPI_NOR_EMU_NR_VIOLATIONS; i++)
		if (stats->violations[i])
			seq_printf(s, "violation_%s %u\n", spi_nor_emu_violation_name(i),
				   stats->violations[i]);
	if (stats->last_violation[0])
		seq_printf(s, "last_violation %s\n", stats->last_violation);
	snemu_unlock(emu, flags);

	return 0;
}

static int snemu_stats_store(struct spi_nor_emu *emu, char *text)
{
	if (strcmp(text, "clear"))
		return -EINVAL;

	spi_nor_emu_reset_stats(emu);

	return 0;
}

static int snemu_power_show(struct seq_file *s, void *unused)
{
	struct spi_nor_emu_state state;

	spi_nor_emu_get_state(s->private, &state);
	seq_puts(s, state.powered ? "on\n" : "off\n");

	return 0;
}

static int snemu_power_store(struct spi_nor_emu *emu, char *text)
{
	if (!strcmp(text, "on"))
		spi_nor_emu_power_on(emu);
	else if (!strcmp(text, "off"))
		spi_nor_emu_power_off(emu);
	else if (!strcmp(text, "cycle"))
		spi_nor_emu_power_cycle(emu);
	else if (!strcmp(text, "warm-reset"))
		return spi_nor_emu_warm_reset(emu);
	else
		return -EINVAL;

	return 0;
}

static int snemu_attached_show(struct seq_file *s, void *unused)
{
	seq_printf(s, "%d\n", !!spi_nor_emu_spi(s->private));

	return 0;
}

static int snemu_attached_store(struct spi_nor_emu *emu, char *text)
{
	bool attach;

	if (kstrtobool(text, &attach))
		return -EINVAL;
	if (attach)
		return spi_nor_emu_attach(emu);

	spi_nor_emu_detach(emu);

	return 0;
}

static ssize_t snemu_text_write(struct file *file, const char __user *buf, size_t len,
				int (*store)(struct spi_nor_emu *emu, char *text))
{
	char *text;
	int ret;

	if (len > SNEMU_MAX_WRITE)
		return -E2BIG;

	text = memdup_user_nul(buf, len);
	if (IS_ERR(text))
		return PTR_ERR(text);

	ret = store(file_inode(file)->i_private, strim(text));
	kfree(text);

	return ret ? ret : (ssize_t)len;
}

#define SNEMU_TEXT_FILE(name)								\
static int snemu_##name##_open(struct inode *inode, struct file *file)			\
{											\
	return single_open(file, snemu_##name##_show, inode->i_private);		\
}											\
											\
static ssize_t snemu_##name##_write(struct file *file, const char __user *buf,		\
				    size_t len, loff_t *pos)				\
{											\
	return snemu_text_write(file, buf, len, snemu_##name##_store);			\
}											\
											\
static const struct file_operations snemu_##name##_fops = {				\
	.owner = THIS_MODULE,								\
	.open = snemu_##name##_open,							\
	.read = seq_read,								\
	.write = snemu_##name##_write,							\
	.llseek = seq_lseek,								\
	.release = single_release,							\
}

SNEMU_TEXT_FILE(state);
SNEMU_TEXT_FILE(faults);
SNEMU_TEXT_FILE(stats);
SNEMU_TEXT_FILE(power);
SNEMU_TEXT_FILE(attached);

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
	return snemu_memory_io(file, NULL, buf, len, pos);
}

static loff_t snemu_memory_llseek(struct file *file, loff_t offset, int whence)
{
	return fixed_size_llseek(file, offset, whence,
				 spi_nor_emu_size(file->private_data, snemu_file_memory(file)));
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
	unsigned int i;
	char name[12];

	emu->index = ida_alloc(&snemu_indices, GFP_KERNEL);
	if (emu->index < 0)
		return emu->index;

	snprintf(name, sizeof(name), "%d", emu->index);
	emu->debugfs = debugfs_create_dir(name, snemu_debugfs_root);

	debugfs_create_file("state", 0600, emu->debugfs, emu, &snemu_state_fops);
	debugfs_create_file("faults", 0600, emu->debugfs, emu, &snemu_faults_fops);
	debugfs_create_file("stats", 0600, emu->debugfs, emu, &snemu_stats_fops);
	debugfs_create_file("power", 0600, emu->debugfs, emu, &snemu_power_fops);
	debugfs_create_file("attached", 0600, emu->debugfs, emu, &snemu_attached_fops);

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
