// SPDX-License-Identifier: GPL-2.0
/*
 * Reading "mainline-transcript" in debugfs makes many requests of every chip,
 * and gives a line for each. The host compares those of two drivers.
 */

#include <linux/debugfs.h>
#include <linux/jhash.h>
#include <linux/module.h>
#include <linux/seq_file.h>

#include "board.h"

#define SFDP_BFPT_MINOR		0x09
#define SFDP_BFPT_DWORDS	0x0b
/* In the emulator's tables, the byte of DWORD 15 that has the QER. */
#define SFDP_QER		0x6a

/* Emulated chips under the IDs of other vendors' entries. */
static const struct disguise {
	const char *part;
	u8 id[SPI_NOR_EMU_ID_LEN];
} disguises[] = {
	{ "w25q64", { 0xef, 0x60, 0x16 } },	/* Winbond, with TB and OTP */
	{ "gd25lq256h", { 0xef, 0x60, 0x21 } },	/* Winbond, with BP3 and CMP */
	{ "w25q64", { 0x20, 0x20, 0x17 } },	/* ST, with neither TB nor SR2 */
};

struct run {
	struct seq_file *out;
	struct spi_nor_emu *emu;
	struct mtd_info *mtd;
	char chip[64];
	/* A hash of the commands since the last line. */
	u32 commands;
	unsigned int polls;
};

static int note_command(struct spi_nor_emu *emu, const struct spi_nor_emu_command *command,
			void *context)
{
	struct run *run = context;

	if (!command->done)
		return 0;

	run->commands = jhash_3words(command->opcode, command->addr, command->len, run->commands);

	/* These chips are never busy, and the core would poll a silent one for 40 s. */
	run->polls = command->opcode == 0x05 ? run->polls + 1 : 0;

	return run->polls > 100 ? -ETIMEDOUT : 0;
}

/* Ends a line with the result and the chip's state. */
static void put_outcome(struct run *run, int ret)
{
	struct spi_nor_emu_range range = spi_nor_emu_protected_range(run->emu);
	struct spi_nor_emu_state state;

	spi_nor_emu_get_state(run->emu, &state);
	seq_printf(run->out, ": %d %u %u %3phN %08x\n", ret, range.start, range.len, state.nv_sr,
		   run->commands);
	run->commands = 0;
	run->polls = 0;
}

static void put_step(struct run *run, const char *step, int ret)
{
	seq_printf(run->out, "%s %s", run->chip, step);
	put_outcome(run, ret);
}

static void put_request(struct run *run, const struct spi_nor_emu_state *start, bool lock,
			u32 from, u32 to)
{
	struct spi_nor_emu_range before;

	spi_nor_emu_set_state(run->emu, start);
	before = spi_nor_emu_protected_range(run->emu);
	seq_printf(run->out, "%s %s %u %u from %u %u", run->chip, lock ? "lock" : "unlock",
		   from, to - from, before.start, before.len);
	put_outcome(run, (lock ? mtd_lock : mtd_unlock)(run->mtd, from, to - from));
}

/* Locks from @start to @end, and then tries every request from that state. */
static void put_requests(struct run *run, u32 start, u32 end)
{
	u32 size = run->mtd->size;
	const u32 edges[] = {
		0, SZ_4K, SZ_64K, SZ_128K, 3 * SZ_64K, size / 4, size / 2, size - 3 * SZ_64K,
		size - SZ_128K, size - SZ_64K, size - SZ_4K, size,
	};
	struct spi_nor_emu_state state;
	unsigned int i, j;

	spi_nor_emu_set_status(run->emu, 0, 0);
	mtd_lock(run->mtd, start, end - start);
	spi_nor_emu_get_state(run->emu, &state);
	run->commands = 0;

	for (i = 0; i < ARRAY_SIZE(edges); i++) {
		for (j = 0; j < ARRAY_SIZE(edges); j++) {
			if (edges[i] >= edges[j] || edges[j] > size)
				continue;

			put_request(run, &state, true, edges[i], edges[j]);
			put_request(run, &state, false, edges[i], edges[j]);
		}
	}
}

static void put_steps(struct run *run, u32 width)
{
	struct mtd_info *mtd = run->mtd;
	u32 size = mtd->size;
	u8 page[SZ_256] = {};
	size_t done;

	put_step(run, "store", board_stores(run->emu, mtd, size - mtd->erasesize) ? 0 : -EIO);
	put_step(run, "otp-erase", mtd_erase_user_prot_reg(mtd, 0, SZ_256));
	put_step(run, "otp-write", mtd_write_user_prot_reg(mtd, 3, SZ_256, &done, page));
	put_step(run, "otp-read", mtd_read_user_prot_reg(mtd, 3, SZ_256, &done, page));
	put_step(run, "otp-lock", mtd_lock_user_prot_reg(mtd, 0, SZ_256));

	if (width != 1 || !mtd->_lock)
		return;

	put_requests(run, 0, 0);
	put_requests(run, 0, size);
	put_requests(run, 0, size / 4);
	put_requests(run, size / 8, size);
}

/* What the host needs to tell whether the series is meant to change a chip. */
static void name_chip(struct run *run, const char *part, u32 width)
{
	u8 id[SPI_NOR_EMU_ID_LEN], sfdp[SFDP_QER + 1];
	int qer = -1;

	spi_nor_emu_peek(run->emu, SPI_NOR_EMU_ID, 0, id, sizeof(id));
	spi_nor_emu_peek(run->emu, SPI_NOR_EMU_SFDP, 0, sfdp, sizeof(sfdp));
	if (sfdp[0] == 'S' && sfdp[SFDP_BFPT_DWORDS] >= 15)
		qer = sfdp[SFDP_QER] >> 4 & 7;

	snprintf(run->chip, sizeof(run->chip), "%s,%3phN,sfdp=%d,qer=%d,x%u", part, id,
		 sfdp[0] == 'S' ? sfdp[SFDP_BFPT_MINOR] : -1, qer, width);
}

static int put_chip(struct seq_file *out, const char *part, const u8 *id, u32 width)
{
	struct spi_nor_emu_config config;
	struct run run = { .out = out };
	int ret;

	board_config(&config, part, width);
	config.compatible = "";
	run.emu = spi_nor_emu_create(&config);
	if (IS_ERR(run.emu))
		return PTR_ERR(run.emu);

	spi_nor_emu_poke(run.emu, SPI_NOR_EMU_ID, 0, id, SPI_NOR_EMU_ID_LEN);
	name_chip(&run, part, width);
	spi_nor_emu_set_hook(run.emu, note_command, &run);
	ret = spi_nor_emu_attach(run.emu);
	if (!ret) {
		run.mtd = board_mtd(run.emu);
		/* A chip that is refused may be asked for its SFDP in another way. */
		if (!run.mtd)
			run.commands = 0;
		put_step(&run, "probe", run.mtd ? 0 : -ENODEV);
		if (run.mtd)
			put_steps(&run, width);
	}
	spi_nor_emu_destroy(run.emu);

	return ret;
}

/* The position is the index of a disguise, and after those that of a part. */
static void *transcript_start(struct seq_file *out, loff_t *pos)
{
	if (*pos < ARRAY_SIZE(disguises) || spi_nor_emu_part_at(*pos - ARRAY_SIZE(disguises)))
		return pos;

	return NULL;
}

static void *transcript_next(struct seq_file *out, void *item, loff_t *pos)
{
	++*pos;

	return transcript_start(out, pos);
}

static void transcript_stop(struct seq_file *out, void *item)
{
}

static int transcript_show(struct seq_file *out, void *item)
{
	const struct spi_nor_emu_part *part;
	loff_t index = *(loff_t *)item;
	const char *name;
	const u8 *id;

	if (index < ARRAY_SIZE(disguises)) {
		name = disguises[index].part;
		id = disguises[index].id;
	} else {
		part = spi_nor_emu_part_at(index - ARRAY_SIZE(disguises));
		name = part->name;
		id = part->id;
	}

	return put_chip(out, name, id, 1) ?: put_chip(out, name, id, 4);
}

static const struct seq_operations transcript_sops = {
	.start = transcript_start,
	.next = transcript_next,
	.stop = transcript_stop,
	.show = transcript_show,
};
DEFINE_SEQ_ATTRIBUTE(transcript);

static struct dentry *transcript_file;

static int __init transcript_init(void)
{
	transcript_file = debugfs_create_file("mainline-transcript", 0400, NULL, NULL,
					      &transcript_fops);

	return 0;
}
module_init(transcript_init);

static void __exit transcript_exit(void)
{
	debugfs_remove(transcript_file);
}
module_exit(transcript_exit);

MODULE_DESCRIPTION("Tests of the mainline series on the emulator");
MODULE_LICENSE("GPL");
