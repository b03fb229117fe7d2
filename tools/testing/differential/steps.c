// SPDX-License-Identifier: GPL-2.0
/*
 * What a board needs of its flash driver. Each step prepares and inspects the
 * chip behind the driver's back, so that it does not depend on the others.
 */

#include <linux/kmsg_dump.h>
#include <linux/mtd/spi-nor.h>
#include <linux/nvmem-consumer.h>
#include <linux/prandom.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/spi-mem.h>
#include <linux/sysfs.h>

#include "differential.h"

/* More than a page, and less than any OTP. */
#define DATA_LEN	320
#define MAC_LEN		6
/* Most of these chips are never busy, and stock would poll a silent one for 40 s. */
#define MAX_POLLS	100

/**
 * struct trial - a board at work
 * @data: what is written, and what the chip holds at address 0
 * @got: what is read
 * @board: the board
 * @emu: its chip
 * @mtd: the whole flash, or NULL if the probe failed
 * @top: the address of its last erase block
 * @trial_reads: violations at probe that are only reads of the wrong shape
 * @polls: how many of the last commands have all been 05h
 */
struct trial {
	u8 data[DATA_LEN];
	u8 got[DATA_LEN];
	const struct board *board;
	struct spi_nor_emu *emu;
	struct mtd_info *mtd;
	u32 top;
	u32 trial_reads;
	unsigned int polls;
};

static int limit_polls(struct spi_nor_emu *emu,
		       const struct spi_nor_emu_command *command, void *context)
{
	struct trial *t = context;

	if (command->opcode != 0x05)
		t->polls = 0;
	else if (!command->done && ++t->polls > MAX_POLLS)
		return -ETIMEDOUT;

	return 0;
}

static struct device *flash_device(struct trial *t)
{
	return &spi_nor_emu_spi(t->emu)->dev;
}

/* With partitions, the whole flash has no name to be found by. */
static bool find_mtd(struct trial *t)
{
	struct device *dev = flash_device(t);
	struct spi_nor *nor;

	t->mtd = NULL;
	if (!dev->driver)
		return false;

	nor = spi_mem_get_drvdata(dev_get_drvdata(dev));
	t->mtd = &nor->mtd;
	t->top = t->mtd->size - t->mtd->erasesize;

	return true;
}

static bool fill(struct trial *t, enum spi_nor_emu_memory memory, u32 addr)
{
	return !spi_nor_emu_poke(t->emu, memory, addr, t->data, DATA_LEN);
}

static bool blank(struct trial *t, enum spi_nor_emu_memory memory, u32 addr)
{
	memset(t->got, 0xff, DATA_LEN);

	return !spi_nor_emu_poke(t->emu, memory, addr, t->got, DATA_LEN);
}

static bool is_filled(struct trial *t, enum spi_nor_emu_memory memory, u32 addr)
{
	return !spi_nor_emu_peek(t->emu, memory, addr, t->got, DATA_LEN) &&
	       !memcmp(t->got, t->data, DATA_LEN);
}

static bool is_blank(struct trial *t, enum spi_nor_emu_memory memory, u32 addr)
{
	return !spi_nor_emu_peek(t->emu, memory, addr, t->got, DATA_LEN) &&
	       !memchr_inv(t->got, 0xff, DATA_LEN);
}

/* Reads with @read what has been filled at @addr, but for @skip bytes. */
static bool reads_at(struct trial *t, typeof(mtd_read) *read, u32 addr, u32 skip)
{
	size_t len = DATA_LEN - skip, done;

	memset(t->got, 0, DATA_LEN);

	return !read(t->mtd, addr + skip, len, &done, t->got) && done == len &&
	       !memcmp(t->got, t->data + skip, len);
}

static bool writes_at(struct trial *t, u32 addr)
{
	size_t done;

	return blank(t, SPI_NOR_EMU_ARRAY, addr) &&
	       !mtd_write(t->mtd, addr, DATA_LEN, &done, t->data) &&
	       done == DATA_LEN && is_filled(t, SPI_NOR_EMU_ARRAY, addr);
}

static bool reads(struct trial *t)
{
	return fill(t, SPI_NOR_EMU_ARRAY, 0) && reads_at(t, mtd_read, 0, 0);
}

static bool reads_unaligned(struct trial *t)
{
	return fill(t, SPI_NOR_EMU_ARRAY, 0) && reads_at(t, mtd_read, 0, 3);
}

static bool reads_top(struct trial *t)
{
	return fill(t, SPI_NOR_EMU_ARRAY, t->top + SZ_1K) &&
	       reads_at(t, mtd_read, t->top + SZ_1K, 0);
}

/* A driver may well take these bytes for a chip that does not answer. */
static bool reads_blank(struct trial *t)
{
	size_t done;

	return reads(t) && blank(t, SPI_NOR_EMU_ARRAY, SZ_1K) &&
	       !mtd_read(t->mtd, SZ_1K, DATA_LEN, &done, t->got) &&
	       !memchr_inv(t->got, 0xff, DATA_LEN);
}

/* A controller may get the last bytes right only if they are part of a longer read. */
static bool reads_just_past(struct trial *t, u32 start, u32 boundary)
{
	u8 *buf = kmalloc(boundary - start + 4, GFP_KERNEL);
	bool right = buf;
	size_t done;
	u32 end;

	for (end = boundary + 1; right && end <= boundary + 4; end++)
		right = fill(t, SPI_NOR_EMU_ARRAY, end - DATA_LEN) &&
			!mtd_read(t->mtd, start, end - start, &done, buf) &&
			done == end - start && !memcmp(buf + done - DATA_LEN, t->data, DATA_LEN);
	kfree(buf);

	return right;
}

static bool reads_past_64k(struct trial *t)
{
	return reads_just_past(t, 0, SZ_64K);
}

static bool reads_past_16m(struct trial *t)
{
	return reads_just_past(t, SZ_16M - SZ_1K, SZ_16M);
}

static bool writes(struct trial *t)
{
	return writes_at(t, SZ_2K) && writes_at(t, SZ_2K + SZ_1K + 3);
}

static bool writes_top(struct trial *t)
{
	return writes_at(t, t->top + SZ_2K + SZ_512);
}

static bool erases_at(struct trial *t, u32 addr, u32 len)
{
	struct erase_info erase = { .addr = addr, .len = len };
	u32 tail = addr + len - DATA_LEN;

	return fill(t, SPI_NOR_EMU_ARRAY, addr) &&
	       fill(t, SPI_NOR_EMU_ARRAY, tail) && !mtd_erase(t->mtd, &erase) &&
	       is_blank(t, SPI_NOR_EMU_ARRAY, addr) &&
	       is_blank(t, SPI_NOR_EMU_ARRAY, tail);
}

static bool erases(struct trial *t)
{
	return erases_at(t, 0, t->mtd->erasesize);
}

static bool erases_top(struct trial *t)
{
	return erases_at(t, t->top, t->mtd->erasesize);
}

/* A driver may use another command for this. It takes long on a large chip. */
static bool erases_all(struct trial *t)
{
	return erases_at(t, 0, min_t(u64, t->mtd->size, SZ_512K));
}

static bool unlocks(struct trial *t)
{
	return !mtd_unlock(t->mtd, 0, t->mtd->size);
}

/* A second master's ROM may need the 4-byte mode that the boot loader set. */
static bool keeps_4_byte_mode(struct trial *t)
{
	struct spi_nor_emu_state state;

	spi_nor_emu_get_state(t->emu, &state);

	return state.addr4 || !t->board->addr4;
}

static bool rom_reads_with(struct trial *t, u8 opcode)
{
	return fill(t, SPI_NOR_EMU_ARRAY, 0) &&
	       !spi_nor_emu_boot_read_with(t->emu, opcode, 0, t->got, DATA_LEN) &&
	       !memcmp(t->got, t->data, DATA_LEN);
}

/* Whether a boot ROM would find its code after a reset that Linux misses. */
static bool boots(struct trial *t)
{
	bool no_dual = spi_nor_emu_get_part(t->emu)->family->no_dual;

	return rom_reads_with(t, 0x03) && rom_reads_with(t, 0x0b) &&
	       (no_dual || rom_reads_with(t, 0x3b));
}

/* These depend on DC, and on whether Linux has left QE set. */
static bool boots_dual_io(struct trial *t)
{
	return rom_reads_with(t, 0xbb);
}

static bool boots_quad_io(struct trial *t)
{
	return rom_reads_with(t, 0xeb);
}

static bool boots_after_top(struct trial *t)
{
	reads_top(t);

	return boots(t);
}

static bool boots_asleep(struct trial *t)
{
	bool found;

	reads(t);
	found = !mtd_suspend(t->mtd) && boots(t);
	mtd_resume(t->mtd);

	return found;
}

static bool resumes(struct trial *t)
{
	if (mtd_suspend(t->mtd))
		return false;
	mtd_resume(t->mtd);

	return reads(t);
}

static bool sleeps_muxed_away(struct trial *t)
{
	struct spi_nor_emu_faults gone = { .vanished = true }, usual;
	int ret;

	spi_nor_emu_get_faults(t->emu, &usual);
	spi_nor_emu_set_faults(t->emu, &gone);
	ret = mtd_suspend(t->mtd);
	spi_nor_emu_set_faults(t->emu, &usual);
	mtd_resume(t->mtd);

	return !ret && reads(t);
}

static bool reads_mac_address(struct trial *t)
{
	struct nvmem_cell *cell;
	size_t len;
	bool right;
	u8 *mac;

	fill(t, SPI_NOR_EMU_ARRAY, 0);
	blank(t, SPI_NOR_EMU_OTP, 0);
	cell = of_nvmem_cell_get(t->board->tree, "mac-address");
	if (IS_ERR(cell))
		return false;

	mac = nvmem_cell_read(cell, &len);
	nvmem_cell_put(cell);
	if (IS_ERR(mac))
		return false;

	right = len == MAC_LEN && !memcmp(mac, t->data, MAC_LEN);
	kfree(mac);

	return right;
}

static int is_otp_on_node(struct device *dev, const void *node)
{
	return dev->of_node == node && strstr(dev_name(dev), "otp");
}

/* The OTP would take the children of the flash's node for its own cells. */
static bool otp_takes_no_cells(struct trial *t)
{
	struct device_node *flash = flash_device(t)->of_node;
	struct device_node *partitions = of_get_child_by_name(flash, "partitions");
	struct nvmem_device *nvmem;

	/* That node has no address, so nvmem passes it over. */
	of_node_put(partitions);
	if (of_get_child_count(flash) == !!partitions)
		return true;

	nvmem = nvmem_device_find(flash, is_otp_on_node);
	if (IS_ERR(nvmem))
		return true;
	nvmem_device_put(nvmem);

	return false;
}

static bool keeps_to_the_datasheet(struct trial *t)
{
	const struct spi_nor_emu_stats *stats = spi_nor_emu_stats(t->emu);
	u32 cut_short = 0;

	/* This controller drops the data of C5h unasked, and the chip ignores that. */
	if (!strcmp(t->board->config.controller, "sg2044"))
		cut_short = min(stats->opcodes[0xc5], stats->violations[SPI_NOR_EMU_V_LENGTH]);

	return stats->harmful == t->trial_reads + cut_short;
}

/* Some controllers stop their clock first, and a command would then hang the bus. */
static bool unbinds_quietly(struct trial *t)
{
	struct spi_nor_emu_faults stopped = { .clock_stopped = true };

	spi_nor_emu_set_faults(t->emu, &stopped);
	spi_nor_emu_detach(t->emu);
	spi_nor_emu_set_faults(t->emu, NULL);

	return !spi_nor_emu_attach(t->emu) && find_mtd(t) &&
	       !spi_nor_emu_stats(t->emu)->violations[SPI_NOR_EMU_V_UNCLOCKED];
}

/* If this fails there is no MTD device, so only one step may follow it. */
static bool survives_warm_reset(struct trial *t)
{
	spi_nor_emu_warm_reset(t->emu);

	return find_mtd(t) && reads(t);
}

static bool boots_after_shutdown(struct trial *t)
{
	struct device *dev = flash_device(t);

	if (!t->mtd)
		return false;

	reads_top(t);
	device_lock(dev);
	dev->bus->shutdown(dev);
	device_unlock(dev);

	return boots(t);
}

static const struct step {
	const char *name;
	bool (*works)(struct trial *t);
	/* If not NULL, only boards with the oddity of this name take the step. */
	const char *only;
} steps[] = {
	{ .name = "unlock", .works = unlocks, .only = "block-locks" },
	{ .name = "4-byte-after-probe", .works = keeps_4_byte_mode },
	{ .name = "read", .works = reads },
	{ .name = "read-unaligned", .works = reads_unaligned },
	{ .name = "read-blank", .works = reads_blank },
	{ .name = "read-past-64k", .works = reads_past_64k, .only = "long-reads" },
	{ .name = "read-past-16m", .works = reads_past_16m, .only = "long-reads" },
	{ .name = "erase", .works = erases },
	{ .name = "write", .works = writes },
	{ .name = "boot", .works = boots },
	{ .name = "boot-dual-io", .works = boots_dual_io },
	{ .name = "boot-quad-io", .works = boots_quad_io },
	{ .name = "erase-all", .works = erases_all },
	{ .name = "erase-top", .works = erases_top },
	{ .name = "write-top", .works = writes_top },
	{ .name = "read-top", .works = reads_top },
	{ .name = "4-byte-after-use", .works = keeps_4_byte_mode },
	{ .name = "boot-after-top", .works = boots_after_top },
	{ .name = "boot-asleep", .works = boots_asleep },
	{ .name = "resume", .works = resumes },
	{ .name = "sleep-muxed-away", .works = sleeps_muxed_away },
	{ .name = "mac-address", .works = reads_mac_address },
	{ .name = "no-otp-cells", .works = otp_takes_no_cells },
	{ .name = "datasheet", .works = keeps_to_the_datasheet },
	{ .name = "quiet-unbind", .works = unbinds_quietly, .only = "clock-stops" },
	{ .name = "warm-reset", .works = survives_warm_reset },
	{ .name = "shutdown", .works = boots_after_shutdown },
};

/* The chips that share such an ID agree only on the first page. */
static const char *try_read_only_otp(struct trial *t)
{
	size_t done;

	if (mtd_write_user_prot_reg(t->mtd, 0, 1, &done, t->data) != -EROFS ||
	    !is_filled(t, SPI_NOR_EMU_OTP, 0))
		return "changed";

	memset(t->got, 0, DATA_LEN);
	if (mtd_read_user_prot_reg(t->mtd, 0, SZ_256, &done, t->got) ||
	    memcmp(t->got, t->data, SZ_256))
		return "misread";

	return "read-only";
}

static const char *try_otp(struct trial *t)
{
	struct otp_info info[4];
	size_t done;
	int ret;

	ret = mtd_get_user_prot_info(t->mtd, sizeof(info), &done, info);
	if (ret == -EOPNOTSUPP)
		return "none";

	if (ret || !fill(t, SPI_NOR_EMU_OTP, 0))
		return "misread";

	ret = mtd_erase_user_prot_reg(t->mtd, 0, info[0].length);
	if (ret == -EROFS)
		return try_read_only_otp(t);
	if (ret || !is_blank(t, SPI_NOR_EMU_OTP, 0))
		return "not-erased";

	if (mtd_write_user_prot_reg(t->mtd, 0, DATA_LEN, &done, t->data) ||
	    !is_filled(t, SPI_NOR_EMU_OTP, 0))
		return "not-written";

	if (!reads_at(t, mtd_read_user_prot_reg, 0, 0) ||
	    !reads_at(t, mtd_read_user_prot_reg, 0, 3))
		return "misread";

	return "right";
}

static const char *try_unique_id(struct trial *t)
{
	u8 uid[SPI_NOR_EMU_UID_MAX];
	size_t done;
	int ret;

	ret = mtd_read_fact_prot_reg(t->mtd, 0, sizeof(uid), &done, t->got);
	if (ret == -EOPNOTSUPP)
		return "none";

	if (ret || done != spi_nor_emu_size(t->emu, SPI_NOR_EMU_UID) ||
	    spi_nor_emu_peek(t->emu, SPI_NOR_EMU_UID, 0, uid, done) ||
	    memcmp(t->got, uid, done))
		return "misread";

	return "right";
}

static unsigned int count_partitions(struct mtd_info *mtd)
{
	struct list_head *partition;
	unsigned int count = 0;

	list_for_each(partition, &mtd->partitions)
		count++;

	return count;
}

/* A controller that we have no model of may mishandle any other opcode. */
static void report_programs(struct seq_file *report, struct trial *t)
{
	static const u8 opcodes[] = { 0x02, 0x12, 0x32, 0x34 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(opcodes); i++)
		if (spi_nor_emu_stats(t->emu)->opcodes[opcodes[i]])
			seq_printf(report, " program=%02x", opcodes[i]);
}

/* Only a chip that gx25 has not left to the stock code has this directory. */
static bool driven_by_gx25(struct trial *t)
{
	struct kernfs_node *dir = sysfs_get_dirent(flash_device(t)->kobj.sd, "gx25");

	sysfs_put(dir);

	return dir;
}

static void report_steps(struct seq_file *report, struct trial *t)
{
	const struct oddity *oddity = t->board->oddity;
	const struct step *step;

	seq_printf(report, " probe size=%llu erasesize=%u partitions=%u",
		   t->mtd->size, t->mtd->erasesize, count_partitions(t->mtd));
	if (driven_by_gx25(t))
		seq_puts(report, " gx25");
	seq_printf(report, " otp=%s", try_otp(t));
	seq_printf(report, " uid=%s", try_unique_id(t));

	for (step = steps; step < steps + ARRAY_SIZE(steps); step++) {
		if (step->only && (!oddity || strcmp(step->only, oddity->name)))
			continue;

		t->polls = 0;
		seq_printf(report, step->works(t) ? " %s" : " !%s", step->name);
	}
	report_programs(report, t);
}

/* Whether gx25 has said, since @log, why it leaves the chip to the stock code. */
static void report_declines(struct seq_file *report, struct kmsg_dump_iter *log)
{
	char line[512];
	size_t len;

	while (kmsg_dump_get_line(log, false, line, sizeof(line), &len))
		if (strnstr(line, "gx25 is not used", len))
			seq_puts(report, " says-why");
}

static int boot(struct trial *t)
{
	const struct spi_nor_emu_stats *stats = spi_nor_emu_stats(t->emu);
	const struct oddity *oddity = t->board->oddity;
	struct spi_nor_emu_state state;
	struct rnd_state random;
	int ret;

	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, t->data, DATA_LEN);
	fill(t, SPI_NOR_EMU_ARRAY, 0);

	spi_nor_emu_get_state(t->emu, &state);
	state.addr4 = t->board->addr4;
	ret = spi_nor_emu_set_state(t->emu, &state);
	if (ret)
		return ret;

	if (oddity && oddity->prepare) {
		ret = oddity->prepare(t->emu);
		if (ret)
			return ret;
	}

	if (!t->board->config.busy_percent)
		spi_nor_emu_set_hook(t->emu, limit_polls, t);

	ret = spi_nor_emu_attach(t->emu);

	/* Only by trying can a driver learn what a controller makes of a read. */
	t->trial_reads = stats->violations[SPI_NOR_EMU_V_ADDRESS] +
			 stats->violations[SPI_NOR_EMU_V_PHASE];

	return ret;
}

/*
 * Adds a word to @report for each step, with "!" before it if that failed. A
 * failed probe adds none, and is no error.
 */
int try_board(struct seq_file *report, const struct board *board)
{
	struct trial *t = kzalloc(sizeof(*t), GFP_KERNEL);
	struct spi_nor_emu_config config = board->config;
	struct kmsg_dump_iter log;
	int ret;

	if (!t)
		return -ENOMEM;

	if (!board->named)
		config.of_node = of_get_child_by_name(board->tree, "flash");
	t->board = board;
	t->emu = spi_nor_emu_create(&config);
	ret = PTR_ERR_OR_ZERO(t->emu);
	if (ret)
		goto free;

	kmsg_dump_rewind(&log);
	log.cur_seq = log.next_seq;
	ret = boot(t);
	report_declines(report, &log);
	if (!ret && find_mtd(t))
		report_steps(report, t);
	spi_nor_emu_destroy(t->emu);
free:
	of_node_put(config.of_node);
	kfree(t);

	return ret;
}
