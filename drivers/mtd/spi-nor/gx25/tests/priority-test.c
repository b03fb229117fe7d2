// SPDX-License-Identifier: GPL-2.0
/*
 * An erase that arrives during a run of writes. A case's own thread is a plain
 * kernel thread, like that of JFFS2 or UBI. Work items stand for users.
 */

#include <linux/completion.h>
#include <linux/sched.h>

#include "request.h"

/* The erase takes the first block, and the writes go behind it. */
#define GX25_RUN_START	SZ_64K
#define GX25_RUN_WRITES	12

/**
 * struct gx25_run - writes, one straight after the other, and an erase
 * @t: the fixture
 * @writer: does the writes
 * @eraser: does the erase, if that is a user's
 * @under_way: the first write is over
 * @len: bytes in each write
 * @writes: how many there are to be
 * @written: how many there have been
 * @written_at_erase: how many there had been when the chip was told to erase
 * @write_ret: the result of the last write
 * @erase_ret: that of the erase
 */
struct gx25_run {
	struct gx25t *t;
	struct work_struct writer;
	struct work_struct eraser;
	struct completion under_way;
	u32 len;
	u32 writes;
	u32 written;
	u32 written_at_erase;
	int write_ret;
	int erase_ret;
};

static void gx25_run_write(struct work_struct *work)
{
	struct gx25_run *run = container_of(work, struct gx25_run, writer);

	while (!run->write_ret && run->written < READ_ONCE(run->writes)) {
		run->write_ret = gx25t_write(run->t->mtd, GX25_RUN_START + run->written * run->len,
					     run->len);
		WRITE_ONCE(run->written, run->written + 1);
		complete(&run->under_way);
	}
}

static void gx25_run_erase(struct work_struct *work)
{
	struct gx25_run *run = container_of(work, struct gx25_run, eraser);

	run->erase_ret = gx25t_erase(run->t->mtd, 0, GX25_RUN_START);
}

static int gx25_run_hook(struct spi_nor_emu *emu, const struct spi_nor_emu_command *command,
			 void *context)
{
	struct gx25_run *run = context;

	if (command->opcode == 0xd8 || command->opcode == 0xdc)
		run->written_at_erase = READ_ONCE(run->written);

	return 0;
}

/* Returns how many writes came before the erase. Those that are left are dropped. */
static u32 gx25_run_with_erase(struct gx25t *t, u32 writes, u32 len, bool by_user)
{
	struct gx25_run *run = kunit_kzalloc(t->test, sizeof(*run), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(t->test, run);
	*run = (struct gx25_run){ .t = t, .len = len, .writes = writes };
	INIT_WORK(&run->writer, gx25_run_write);
	INIT_WORK(&run->eraser, gx25_run_erase);
	init_completion(&run->under_way);
	gx25t_note(t, "%u writes of %u bytes", writes, len);
	gx25t_fill(t, GX25T_ARRAY, 0, SZ_4K);
	spi_nor_emu_set_busy_percent(t->emu, 100);
	spi_nor_emu_set_hook(t->emu, gx25_run_hook, run);

	queue_work(system_unbound_wq, &run->writer);
	wait_for_completion(&run->under_way);
	if (by_user)
		queue_work(system_unbound_wq, &run->eraser);
	else
		gx25_run_erase(&run->eraser);
	flush_work(&run->eraser);
	WRITE_ONCE(run->writes, 0);
	flush_work(&run->writer);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);

	KUNIT_ASSERT_EQ(t->test, run->write_ret, 0);
	KUNIT_ASSERT_EQ(t->test, run->erase_ret, 0);
	KUNIT_ASSERT_TRUE(t->test, gx25t_is_blank(t, GX25T_ARRAY, 0, SZ_4K));
	KUNIT_ASSERT_TRUE(t->test, gx25t_is_filled(t, GX25T_ARRAY, GX25_RUN_START,
						   min(run->written * len, SZ_4K)));
	KUNIT_ASSERT_GT(t->test, run->written_at_erase, 0);

	return run->written_at_erase;
}

/* In real time the host may pause any thread, so only the data is certain. */
static void gx25_priority_needs_simulated_time(struct kunit *test)
{
	if (!gx25t_time_is_simulated())
		kunit_skip(test, "the order of requests is not certain in real time");
}

static void gx25_priority_writes_go_first(struct kunit *test, u32 len)
{
	u32 before = gx25_run_with_erase(gx25t_bound_chip(test), GX25_RUN_WRITES, len, false);

	gx25_priority_needs_simulated_time(test);
	KUNIT_EXPECT_EQ(test, before, GX25_RUN_WRITES);
}

static void gx25_priority_short_writes_go_first(struct kunit *test)
{
	gx25_priority_writes_go_first(test, GX25T_PAGE);
}

/* Each of these lasts longer than the break that the erase is waiting for. */
static void gx25_priority_long_writes_go_first(struct kunit *test)
{
	gx25_priority_writes_go_first(test, SZ_8K);
}

static void gx25_priority_users_take_turns(struct kunit *test)
{
	u32 before = gx25_run_with_erase(gx25t_bound_chip(test), GX25_RUN_WRITES, SZ_1K, true);

	gx25_priority_needs_simulated_time(test);
	KUNIT_EXPECT_LE(test, before, GX25_RUN_WRITES / 2);
}

/* There is room to write for 16 s. */
static void gx25_priority_erase_is_not_starved(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	u32 writes = (t->size - GX25_RUN_START) / SZ_4K;

	KUNIT_EXPECT_LT(test, gx25_run_with_erase(t, writes, SZ_4K, false), writes / 8);
}

/**
 * struct gx25_reader - a user who writes one byte, and then reads without a pause
 * @work: runs it
 * @mtd: what it reads
 * @written: the write is over
 * @stop: the erase is over
 * @reads: how many there have been
 * @buf: takes their data
 */
struct gx25_reader {
	struct work_struct work;
	struct mtd_info *mtd;
	struct completion written;
	bool stop;
	unsigned int reads;
	u8 buf[SZ_4K];
};

static void gx25_reader_run(struct work_struct *work)
{
	struct gx25_reader *reader = container_of(work, struct gx25_reader, work);
	size_t done;

	gx25t_write(reader->mtd, GX25_RUN_START, 1);
	complete(&reader->written);
	while (!READ_ONCE(reader->stop) &&
	       !mtd_read(reader->mtd, GX25_RUN_START, SZ_4K, &done, reader->buf)) {
		reader->reads++;
		cond_resched();
	}
}

/* With two readers, one of them is always in the queue. */
static void gx25_priority_erase_does_not_wait_for_readers(struct kunit *test)
{
	struct gx25_reader *readers = kunit_kcalloc(test, 2, sizeof(*readers), GFP_KERNEL);
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i;
	int ret;

	KUNIT_ASSERT_NOT_NULL(test, readers);
	gx25_priority_needs_simulated_time(test);
	spi_nor_emu_set_busy_percent(t->emu, 1);
	t->tolerated = GX25T_V(NO_EFFECT);

	for (i = 0; i < 2; i++) {
		readers[i].mtd = t->mtd;
		init_completion(&readers[i].written);
		INIT_WORK(&readers[i].work, gx25_reader_run);
		queue_work(system_unbound_wq, &readers[i].work);
		wait_for_completion(&readers[i].written);
	}

	ret = gx25t_erase(t->mtd, 0, GX25_RUN_START);
	for (i = 0; i < 2; i++)
		WRITE_ONCE(readers[i].stop, true);
	for (i = 0; i < 2; i++)
		flush_work(&readers[i].work);

	KUNIT_EXPECT_EQ(test, ret, 0);
	KUNIT_EXPECT_GT(test, readers[0].reads, 0);
	/* An erase that waits for as long as it may lets 1500 of them pass. */
	KUNIT_EXPECT_LT(test, readers[0].reads + readers[1].reads, 100);
}

static struct kunit_case gx25_priority_cases[] = {
	KUNIT_CASE_PARAM(gx25_priority_short_writes_go_first, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_priority_long_writes_go_first, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_priority_users_take_turns, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_priority_erase_is_not_starved, gx25t_gd25q64e),
	KUNIT_CASE_PARAM(gx25_priority_erase_does_not_wait_for_readers, gx25t_gd25q64e),
	{}
};

GX25T_MANAGED_SUITE(priority, gx25_priority_cases);
