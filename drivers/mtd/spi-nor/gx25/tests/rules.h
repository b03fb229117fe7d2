/* SPDX-License-Identifier: GPL-2.0 */
/* Steps that concern the lock, and the rules that must hold after each of them. */
#ifndef __GX25_TESTS_RULES_H
#define __GX25_TESTS_RULES_H

#include <linux/bitmap.h>

#include "locks.h"

#define GX25T_MAX_SECTORS	(SZ_64M / SZ_4K)
#define GX25T_MAX_OPEN		4
#define GX25T_HISTORY		16

enum gx25t_step_kind {
	GX25T_STEP_LOCK,
	GX25T_STEP_UNLOCK,
	GX25T_STEP_FREEZE,
	GX25T_STEP_OTP_LOCK,		/* of the region @value */
	GX25T_STEP_READ_FROZEN,
	GX25T_STEP_VOLATILE_LOCK,	/* writes @value to that file */
	GX25T_STEP_WP,			/* WP# is low if @value */
	GX25T_STEP_SLEEP,		/* without power if @value */
	GX25T_STEP_DIP,			/* between two requests */
	/* These end with a probe. */
	GX25T_STEP_REBIND,
	GX25T_STEP_WARM_RESET,
	GX25T_STEP_POWER_CYCLE,
	GX25T_STEP_LOADER,		/* a power cycle, then a volatile lock of @range */
	GX25T_NR_STEP_KINDS
};

/* What else the boot loader sets, as the @value of GX25T_STEP_LOADER. */
enum { GX25T_LOADER_PLAIN, GX25T_LOADER_SRP0, GX25T_LOADER_SRP1 };

enum gx25t_fault_kind {
	GX25T_NO_FAULT,
	GX25T_FAULT_ERROR,		/* the controller fails, and sends nothing */
	GX25T_FAULT_LATE_ERROR,		/* it fails, but the chip has had the command */
	GX25T_FAULT_MISO_HIGH,		/* the chip obeys, and the host reads FFh */
	GX25T_FAULT_MISO_LOW,
	GX25T_FAULT_DIP_HIGH,		/* the chip has no power, and the host reads FFh */
	GX25T_FAULT_DIP_LOW,
	GX25T_FAULT_CUT,		/* the whole board loses power, and boots again */
	GX25T_NR_FAULT_KINDS
};

/**
 * struct gx25t_fault - a fault during a lock, unlock, freeze or OTP lock
 * @kind: which
 * @at: the first command that it hits, from 1
 * @len: how many it hits. A dip of 1 is over when that command arrives.
 */
struct gx25t_fault {
	enum gx25t_fault_kind kind;
	u32 at;
	u32 len;
};

struct gx25t_step {
	enum gx25t_step_kind kind;
	struct spi_nor_emu_range range;
	u32 value;
	struct gx25t_fault fault;
};

/* What one copy of the status registers means. Some ranges have several encodings. */
struct gx25t_lock_view {
	struct spi_nor_emu_range range;
	bool srp0;
	bool srp1;
};

struct gx25t_snapshot {
	struct spi_nor_emu_state state;
	struct gx25t_lock_view in_force;
	struct gx25t_lock_view stored;
};

/**
 * struct gx25t_record - a step that has been taken
 * @step: which
 * @ret: its result
 * @commands: how many commands it sent
 * @struck: it lasted long enough to meet its fault
 * @volatile_lock: that file, when it began
 * @before: the chip when it began
 * @after: the chip when it was judged
 */
struct gx25t_record {
	struct gx25t_step step;
	int ret;
	u32 commands;
	bool struck;
	bool volatile_lock;
	struct gx25t_snapshot before;
	struct gx25t_snapshot after;
};

/**
 * struct gx25t_run - a sequence of steps on one chip
 * @t: the fixture
 * @history: the last steps
 * @nr_steps: how many there have been
 * @volatile_lock: what that file should hold
 * @inherited: the probe found other bits in force than stored, and no lock
 *	has been stored since
 * @lifted: those in force locked nothing, and nothing has been locked since
 * @asked: the sectors that the probe found locked or a lock has named, less
 *	those that an unlock has named since. No other sector may be locked.
 * @once_locked: the sectors that have been in @asked since the probe
 * @open: unlocks that await their locks
 * @nr_open: how many there are
 * @before_open: what was locked before the first of them
 * @fault: that of the running step
 * @commands: sent by the running step
 * @unseen_dip: SR1 has not been read since a dip
 * @srp1_was_set: in force, before the running command
 * @srp_met: SRP0 and SRP1 have been set together during the step
 * @held_blindly: a dip came just before the write that set SRP1
 */
struct gx25t_run {
	struct gx25t *t;
	struct gx25t_record history[GX25T_HISTORY];
	unsigned int nr_steps;
	bool volatile_lock;
	bool inherited;
	bool lifted;
	DECLARE_BITMAP(asked, GX25T_MAX_SECTORS);
	DECLARE_BITMAP(once_locked, GX25T_MAX_SECTORS);
	struct spi_nor_emu_range open[GX25T_MAX_OPEN];
	unsigned int nr_open;
	struct spi_nor_emu_range before_open;
	struct gx25t_fault fault;
	u32 commands;
	bool unseen_dip;
	bool srp1_was_set;
	bool srp_met;
	bool held_blindly;
};

/* steps.c */
struct gx25t_run *gx25t_alloc_run(struct kunit *test);
void gx25t_begin_run(struct gx25t_run *run);
int gx25t_take_step(struct gx25t_run *run, const struct gx25t_step *step);
void gx25t_end_if_broken(struct gx25t_run *run, const char *broken);
void gx25t_use_busy_times(struct kunit *test, bool use);
unsigned int gx25t_lock_rounds(void);

/* Every family can lock 2, 4 or 8 of these at either end. On most, each has 64 KiB. */
static inline struct spi_nor_emu_range gx25t_blocks(struct gx25t *t, bool top, u32 from, u32 to)
{
	u32 block = gx25t_small_lock(t) / 2;

	return gx25t_at_end(t, top, from * block, to * block);
}

static inline struct spi_nor_emu_range gx25t_boot_range(struct gx25t *t)
{
	return gx25t_blocks(t, false, 0, 4);
}

static inline struct gx25t_record *gx25t_last_step(struct gx25t_run *run)
{
	return &run->history[(run->nr_steps - 1) % GX25T_HISTORY];
}

/* Takes a step, ends the case if it breaks a rule, and returns the driver's result. */
#define gx25t_try(run, what, ...) \
	gx25t_take_step(run, &(struct gx25t_step){ .kind = GX25T_STEP_##what, __VA_ARGS__ })

/* rules.c */
const char *gx25t_broken_rule(struct gx25t_run *run, const struct gx25t_record *record);
bool gx25t_is_past_help(struct gx25t_run *run, const struct gx25t_record *record);
bool gx25t_refuses_writes(struct gx25t *t, const struct spi_nor_emu_state *state);
bool gx25t_has_hold(struct gx25t *t);
bool gx25t_tb_is_stuck(struct gx25t *t, const struct spi_nor_emu_state *state);
void gx25t_note_probe(struct gx25t_run *run, const struct gx25t_snapshot *found);

#endif /* __GX25_TESTS_RULES_H */
