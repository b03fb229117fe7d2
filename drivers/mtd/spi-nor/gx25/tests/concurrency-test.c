// SPDX-License-Identifier: GPL-2.0
/*
 * Threads that run freely against each other. These cases find most in real time,
 * on several CPUs, and with the sanitizers and lockdep.
 */

#include <linux/delay.h>
#include <linux/prandom.h>
#include <linux/spi/spi.h>

#include "request.h"

/* These count from the end of the contested lock: constant data, and the writers' blocks. */
#define GX25_CROWD_CONSTANT	0
#define GX25_CROWD_OWN(index)	((1 + (index)) * SZ_64K)
#define GX25_CROWD_ROUNDS	12
#define GX25_CROWD_LEN		SZ_2K

/**
 * struct gx25_crowd_member - one thread
 * @work: runs it
 * @t: the fixture
 * @round: one round of its job; returns what went wrong, or NULL
 * @addr: where it works
 * @leaders: how many threads are still counting rounds
 * @leads: this is one of those; the others go on until they have finished
 * @rnd: for its pauses
 * @rounds: how many it has done
 * @failure: what went wrong
 * @got: the data read
 * @want: the right data
 */
struct gx25_crowd_member {
	struct work_struct work;
	struct gx25t *t;
	const char *(*round)(struct gx25_crowd_member *m);
	u32 addr;
	atomic_t *leaders;
	bool leads;
	struct rnd_state rnd;
	unsigned int rounds;
	const char *failure;
	u8 got[GX25_CROWD_LEN];
	u8 want[GX25_CROWD_LEN];
};

static bool gx25_crowd_reads(struct gx25_crowd_member *m, enum gx25t_action action, u32 len,
			     bool blank)
{
	struct gx25t_request read = { action, m->addr, len };

	gx25t_pattern(m->want, m->addr, len);
	if (blank)
		memset(m->want, 0xff, len);

	return !gx25t_submit(m->t->mtd, read, m->got) && !memcmp(m->got, m->want, len);
}

static const char *gx25_crowd_reader(struct gx25_crowd_member *m)
{
	return gx25_crowd_reads(m, GX25T_READ, GX25_CROWD_LEN, false) ? NULL : "bad read";
}

/* Where the lock is contested a request is refused whole, or done whole. */
static const char *gx25_crowd_writer(struct gx25_crowd_member *m)
{
	bool contested = m->addr < gx25t_small_lock(m->t);
	int ret = gx25t_erase(m->t->mtd, m->addr, SZ_64K);

	if (ret)
		return contested && ret == -EROFS ? NULL : "erase failed";
	if (!gx25_crowd_reads(m, GX25T_READ, GX25_CROWD_LEN, true))
		return "not erased";

	ret = gx25t_write(m->t->mtd, m->addr, GX25_CROWD_LEN);
	if (ret && !(contested && ret == -EROFS))
		return "write failed";

	return gx25_crowd_reads(m, GX25T_READ, GX25_CROWD_LEN, ret) ? NULL : "bad write";
}

/* Sees the block of a writer, which has to be all old or all new. */
static const char *gx25_crowd_onlooker(struct gx25_crowd_member *m)
{
	struct gx25t_request read = { GX25T_READ, m->addr, GX25_CROWD_LEN };

	gx25t_pattern(m->want, m->addr, GX25_CROWD_LEN);
	if (gx25t_submit(m->t->mtd, read, m->got))
		return "read failed";
	if (memcmp(m->got, m->want, GX25_CROWD_LEN) && memchr_inv(m->got, 0xff, GX25_CROWD_LEN))
		return "saw half of a request";

	return NULL;
}

static const char *gx25_crowd_locker(struct gx25_crowd_member *m)
{
	u32 len = gx25t_small_lock(m->t);
	bool lock = m->rounds % 2;

	if ((lock ? mtd_lock : mtd_unlock)(m->t->mtd, 0, len))
		return "lock change failed";

	return mtd_is_locked(m->t->mtd, 0, len) == lock ? NULL : "wrong lock state";
}

static const char *gx25_crowd_otp_writer(struct gx25_crowd_member *m)
{
	if (m->t->part->otp_evidence != SPI_NOR_EMU_OTP_ATTESTED)
		return NULL;

	if (mtd_erase_user_prot_reg(m->t->mtd, 0, gx25t_otp_region_size(m->t)) ||
	    gx25t_otp_write(m->t->mtd, 0, SZ_512))
		return "OTP change failed";

	return gx25_crowd_reads(m, GX25T_OTP_READ, SZ_512, false) ? NULL : "bad OTP";
}

static void gx25_crowd_work(struct work_struct *work)
{
	struct gx25_crowd_member *m = container_of(work, typeof(*m), work);

	do {
		u32 pause = 20 + prandom_u32_state(&m->rnd) % 1000;

		m->failure = m->round(m);
		m->rounds++;
		usleep_range(pause, pause + 10);
	} while (!m->failure &&
		 (m->leads ? m->rounds < GX25_CROWD_ROUNDS : atomic_read(m->leaders)));

	if (m->leads)
		atomic_dec(m->leaders);
}

/**
 * struct gx25_crowd_job - what one thread does
 * @round: see &struct gx25_crowd_member
 * @addr: where it works, counted from the end of the contested lock
 * @from_zero: it works at address 0 instead
 * @leads: see &struct gx25_crowd_member
 */
struct gx25_crowd_job {
	const char *(*round)(struct gx25_crowd_member *m);
	u32 addr;
	bool from_zero;
	bool leads;
};

static void gx25_crowd_run(struct gx25t *t, const struct gx25_crowd_job *jobs,
			   unsigned int count)
{
	atomic_t leaders = ATOMIC_INIT(0);
	struct gx25_crowd_member *crowd;
	struct kunit *test = t->test;
	unsigned int i;

	gx25t_needs_managed_io(test);
	crowd = kunit_kcalloc(test, count, sizeof(*crowd), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, crowd);
	t->config.jitter_percent = 50;
	t->tolerated = GX25T_V(NO_EFFECT);
	gx25t_bound_chip(test);
	gx25t_note(t, "seed %u", gx25t_seed());
	gx25t_fill(t, GX25T_ARRAY, gx25t_small_lock(t) + GX25_CROWD_CONSTANT, 2 * GX25_CROWD_LEN);

	for (i = 0; i < count; i++) {
		struct gx25_crowd_member *m = &crowd[i];

		m->t = t;
		m->round = jobs[i].round;
		m->addr = jobs[i].from_zero ? 0 : gx25t_small_lock(t) + jobs[i].addr;
		m->leads = jobs[i].leads;
		m->leaders = &leaders;
		atomic_add(m->leads, &leaders);
		prandom_seed_state(&m->rnd, (u64)gx25t_seed() << 8 | i);
		INIT_WORK(&m->work, gx25_crowd_work);
	}
	for (i = 0; i < count; i++)
		queue_work(system_unbound_wq, &crowd[i].work);

	for (i = 0; i < count; i++) {
		flush_work(&crowd[i].work);
		KUNIT_EXPECT_NULL_MSG(test, crowd[i].failure, "thread %u, round %u: %s", i,
				      crowd[i].rounds, crowd[i].failure);
	}
	KUNIT_EXPECT_EQ(test, gx25t_one_time_bits(t), 0);
	KUNIT_EXPECT_FALSE(test, gx25t_state(t).a24);
}

static void gx25_concurrency_crowd(struct kunit *test)
{
	static const struct gx25_crowd_job jobs[] = {
		{ .round = gx25_crowd_writer, .addr = GX25_CROWD_OWN(0), .leads = true },
		{ .round = gx25_crowd_writer, .addr = GX25_CROWD_OWN(1), .leads = true },
		{ .round = gx25_crowd_writer, .from_zero = true, .leads = true },
		{ .round = gx25_crowd_locker, .from_zero = true, .leads = true },
		{ .round = gx25_crowd_otp_writer, .from_zero = true, .leads = true },
		{ .round = gx25_crowd_reader, .addr = GX25_CROWD_CONSTANT },
		{ .round = gx25_crowd_reader, .addr = GX25_CROWD_CONSTANT + GX25_CROWD_LEN },
		{ .round = gx25_crowd_onlooker, .addr = GX25_CROWD_OWN(0) },
	};
	struct gx25t *t = test->priv;

	t->config.busy_percent = gx25t_is_giantec(test) ? 30 : 2;
	gx25_crowd_run(t, jobs, ARRAY_SIZE(jobs));
}

static const char *gx25_crowd_eraser(struct gx25_crowd_member *m)
{
	if (gx25t_write(m->t->mtd, m->addr, GX25_CROWD_LEN) ||
	    gx25t_erase(m->t->mtd, m->addr, SZ_64K))
		return "request failed";

	return gx25_crowd_reads(m, GX25T_READ, GX25_CROWD_LEN, true) ? NULL : "not erased";
}

/* Appends to a block, and starts again when that is full. */
static const char *gx25_crowd_logger(struct gx25_crowd_member *m)
{
	u32 offset = m->rounds * GX25T_PAGE % SZ_64K;
	struct gx25t_request read = { GX25T_READ, m->addr + offset, GX25T_PAGE };

	if (!offset && m->rounds && gx25t_erase(m->t->mtd, m->addr, SZ_64K))
		return "erase failed";
	if (gx25t_write(m->t->mtd, read.addr, read.len) ||
	    gx25t_submit(m->t->mtd, read, m->got))
		return "request failed";

	gx25t_pattern(m->want, read.addr, read.len);

	return memcmp(m->got, m->want, read.len) ? "bad write" : NULL;
}

/* The erases are long enough for writes to meet them, even on a slow host. */
static void gx25_concurrency_logging_during_erases(struct kunit *test)
{
	static const struct gx25_crowd_job jobs[] = {
		{ .round = gx25_crowd_eraser, .addr = GX25_CROWD_OWN(0), .leads = true },
		{ .round = gx25_crowd_logger, .addr = GX25_CROWD_OWN(1) },
		{ .round = gx25_crowd_logger, .addr = GX25_CROWD_OWN(2) },
		{ .round = gx25_crowd_reader, .addr = GX25_CROWD_CONSTANT },
	};
	struct gx25t *t = test->priv;
	u32 entered;

	t->config.busy_percent = gx25t_is_giantec(test) ? 400 : 5;
	gx25_crowd_run(t, jobs, ARRAY_SIZE(jobs));

	entered = t->stats->suspended_programs;
	if (gx25t_can_suspend(t))
		KUNIT_EXPECT_GT(test, entered, 0);
	else
		KUNIT_EXPECT_EQ(test, entered, 0);
}

/* The device stays, as it does with the bind and unbind files in sysfs. */
static void gx25_concurrency_bind_and_unbind(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	struct device *dev = &spi_nor_emu_spi(t->emu)->dev;
	unsigned int round;

	for (round = 0; round < 20; round++) {
		struct mtd_info *mtd;

		gx25t_note(t, "round %u", round);
		gx25t_exercise(t, t->size - 1);
		put_mtd_device(t->mtd);
		t->mtd = NULL;

		device_release_driver(dev);
		KUNIT_ASSERT_TRUE(test, IS_ERR(get_mtd_device_nm(dev_name(dev))));
		KUNIT_ASSERT_EQ(test, device_attach(dev), 1);

		mtd = get_mtd_device_nm(dev_name(dev));
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
		t->mtd = mtd;
	}

	/* Only the first probe had to set QE. */
	if (!gx25t_is_reset_at_unbind(t))
		KUNIT_EXPECT_EQ(test, gx25t_status_writes(t), !t->part->family->qe_fixed);
}

static struct kunit_case gx25_concurrency_cases[] = {
	KUNIT_CASE_PARAM(gx25_concurrency_crowd, gx25t_families_and_widths),
	KUNIT_CASE_PARAM(gx25_concurrency_logging_during_erases, gx25t_quad_families),
	KUNIT_CASE_PARAM(gx25_concurrency_bind_and_unbind, gx25t_quad_families),
	{}
};

GX25T_SUITE(concurrency, gx25_concurrency_cases);
