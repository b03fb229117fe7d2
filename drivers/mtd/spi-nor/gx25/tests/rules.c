// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of the lock, judged by the emulator's state before and after a step.
 *
 * 1. Unlocks followed by locks of the same ranges end with the lock as it was.
 * 2. An unlock never fails for its shape. A hole opens the side away from the
 *    lock's edge of the chip, or the top side if all is locked.
 * 3. A lock that returns 0 is in force, has SRP0, and is stored unless
 *    volatile_lock is 1.
 * 4. A request that fails leaves the stored bits and those in force as they were.
 * 5. Nothing that was read from a doubtful bus is written back.
 * 6. A freeze holds the lock that was wanted, or fails. SRP0 never meets SRP1.
 * 7. Unlocking everything clears SRP0.
 *
 * They give bounds, and leave the driver its choice within them. No driver
 * could do the following, so it is not asked:
 *
 * - Undo anything while the bus is down. After a fault, a failed request is
 *   judged once the next request has succeeded.
 * - Say what is stored after the board has lost power in a request. A stored
 *   write may be half done. The request that follows is judged as any other.
 * - Undo a write that makes the chip refuse the next: SRP1, or SRP0 while WP#
 *   is low. Nor can it clear an LB bit, or a TB that is one-time programmable.
 * - Put volatile bits back after a dip or a reset has loaded a stored SRP0 while
 *   WP# is low. Only a reset shows the stored bits, and nothing shows the pin.
 * - See a dip between its last read of SR1 and the 50h, 31h that set SRP1, on a
 *   part that takes one register at a time. SRP1 then holds the stored bits. So
 *   that SRP0 is not among them, a freeze of such a part first stores it as 0.
 * - Tell a dip from another master that locks the chip, if the probe has found
 *   nothing locked and nothing has been locked since.
 * - Keep stored bits that it has never seen, on a part that cannot be reset,
 *   when it stores QE or undoes a store.
 * - Keep both rule 1 and rule 4 when the chip cannot express a relock. That
 *   fails with EINVAL, and may still bring back what its unlock had opened.
 */

#include "rules.h"

#define GX25T_SR1_TB_32M	BIT(6)

static bool gx25t_same_view(const struct gx25t_lock_view *a, const struct gx25t_lock_view *b)
{
	return gx25t_same(a->range, b->range) && a->srp0 == b->srp0 && a->srp1 == b->srp1;
}

static bool gx25t_lock_is_unchanged(const struct gx25t_record *record)
{
	return gx25t_same_view(&record->before.in_force, &record->after.in_force) &&
	       gx25t_same_view(&record->before.stored, &record->after.stored);
}

/* With QE the pin is a data line. */
static bool gx25t_wp_holds(struct gx25t *t, const u8 *sr, bool wp_low)
{
	return wp_low && sr[0] & GX25T_SR1_SRP0 && !(sr[1] & GX25T_SR2_QE) &&
	       (!t->part->family->qe_fixed || t->part->family->no_qe);
}

bool gx25t_refuses_writes(struct gx25t *t, const struct spi_nor_emu_state *state)
{
	return state->held || gx25t_wp_holds(t, state->sr, state->wp_low);
}

/* Whether a volatile SRP1 is known to hold the status registers. */
bool gx25t_has_hold(struct gx25t *t)
{
	return gx25t_srp1(t) && t->part->family->from_datasheet &&
	       !(t->config.variants & (SPI_NOR_EMU_NO_LOCK_DOWN | SPI_NOR_EMU_NO_SRP1 |
				       SPI_NOR_EMU_SRP1_NONVOLATILE));
}

bool gx25t_tb_is_stuck(struct gx25t *t, const struct spi_nor_emu_state *state)
{
	return t->config.variants & SPI_NOR_EMU_TB_OTP && gx25t_is_32m(t) &&
	       t->part->family->from_datasheet && state->sr[0] & GX25T_SR1_TB_32M;
}

/* Whether the chip is healthy and willing, so that the driver has no excuse. */
static bool gx25t_must_work(struct gx25t *t, const struct gx25t_record *record)
{
	const struct spi_nor_emu_state *before = &record->before.state;

	return !record->struck && !gx25t_refuses_writes(t, before) &&
	       !gx25t_wp_holds(t, before->nv_sr, before->wp_low) && !gx25t_tb_is_stuck(t, before);
}

/* Whether the step has left the chip where no write can undo it. */
bool gx25t_is_past_help(struct gx25t_run *run, const struct gx25t_record *record)
{
	const struct gx25t_snapshot *before = &record->before, *after = &record->after;
	const struct gx25t_step *step = &record->step;
	struct gx25t *t = run->t;

	if (run->held_blindly)
		return true;
	if (gx25t_lock_is_unchanged(record))
		return false;

	/* The stored bits have been loaded, and WP# guards them. */
	if (gx25t_wp_holds(t, before->state.nv_sr, before->state.wp_low) &&
	    gx25t_same_view(&after->stored, &before->stored) &&
	    gx25t_same_view(&after->in_force, &before->stored))
		return true;

	if (!record->struck || !record->ret)
		return false;

	if (gx25t_tb_is_stuck(t, &after->state) &&
	    ((after->state.sr[0] & ~before->state.sr[0]) |
	     (after->state.nv_sr[0] & ~before->state.nv_sr[0])) & GX25T_SR1_TB_32M)
		return true;

	if (step->kind == GX25T_STEP_FREEZE)
		return after->state.held && gx25t_same_view(&after->stored, &before->stored) &&
		       gx25t_same(after->in_force.range, before->in_force.range);

	/* The last write, that of SRP0, has arrived, in whole or in part. */
	return step->kind == GX25T_STEP_LOCK &&
	       (!gx25t_refuses_writes(t, &before->state) ||
		(after->stored.srp0 && !before->stored.srp0)) &&
	       gx25t_wp_holds(t, after->state.sr, after->state.wp_low);
}

static bool gx25t_is_expressible(struct gx25t *t, struct spi_nor_emu_range range)
{
	unsigned int i;

	for (i = 0; i < t->nr_ranges; i++)
		if (gx25t_same(t->ranges[i].range, range))
			return true;

	return false;
}

static bool gx25t_can_add(struct gx25t *t, struct spi_nor_emu_range locked,
			  struct spi_nor_emu_range request)
{
	if (!locked.len)
		return gx25t_is_expressible(t, request);
	if (request.start > gx25t_end(locked) || locked.start > gx25t_end(request))
		return false;

	return gx25t_is_expressible(t, gx25t_range(min(locked.start, request.start),
						   max(gx25t_end(locked), gx25t_end(request))));
}

/* Whether @kept has every range of whole 64 KiB blocks that the chip can lock in @side. */
static bool gx25t_keeps_side(struct gx25t *t, struct spi_nor_emu_range kept,
			     struct spi_nor_emu_range side)
{
	unsigned int i;

	for (i = 0; i < t->nr_ranges; i++) {
		struct spi_nor_emu_range range = t->ranges[i].range;

		if (IS_ALIGNED(range.start | range.len, SZ_64K) && gx25t_contains(side, range) &&
		    !gx25t_contains(kept, range))
			return false;
	}

	return true;
}

static const char *gx25t_judge_lock(struct gx25t_run *run, const struct gx25t_record *record)
{
	const struct gx25t_snapshot *before = &record->before, *after = &record->after;
	struct spi_nor_emu_range request = record->step.range;
	bool wants_srp0 = !gx25t_no_wp(run->t) && !after->in_force.srp1;

	if (!gx25t_contains(after->in_force.range, request))
		return "rule 3: the lock returned 0, and is not in force";
	if (!gx25t_contains(after->in_force.range, before->in_force.range))
		return "rule 3: the lock has opened something";
	if (wants_srp0 && !after->in_force.srp0)
		return "rule 3: the lock has no SRP0";
	if (gx25t_no_wp(run->t) && after->in_force.srp0 && !before->in_force.srp0)
		return "rule 3: SRP0 was set in spite of gx25_no_wp";
	if (record->volatile_lock)
		return NULL;

	if (!gx25t_contains(after->stored.range, request))
		return "rule 3: the lock would not survive a power cycle";
	if (wants_srp0 && !after->stored.srp0)
		return "rule 3: SRP0 would not survive a power cycle";
	if (!gx25t_refuses_writes(run->t, &before->state) &&
	    !gx25t_same(after->stored.range, after->in_force.range))
		return "rule 3: another range is stored than is in force";

	return NULL;
}

static const char *gx25t_judge_unlock(struct gx25t_run *run, const struct gx25t_record *record)
{
	const struct gx25t_snapshot *before = &record->before, *after = &record->after;
	struct spi_nor_emu_range was = before->in_force.range, kept = after->in_force.range;
	struct spi_nor_emu_range request = record->step.range, side;
	struct gx25t *t = run->t;
	bool all = request.len == t->size;

	if (gx25t_overlap(kept, request))
		return "rule 2: the unlock returned 0, and the range is still locked";

	if (!was.start && (request.start || was.len < t->size))
		side = gx25t_range(0, min(was.len, request.start));
	else
		side = gx25t_range(max(was.start, gx25t_end(request)), t->size);
	if (!gx25t_overlap(was, request) && !gx25t_contains(kept, was))
		return "rule 2: an unlock outside the lock has opened some of it";
	if (!gx25t_keeps_side(t, kept, side) && !gx25t_tb_is_stuck(t, &before->state))
		return "rule 2: the unlock has opened the side at the lock's edge";

	if (!kept.len && (all || was.len) && after->in_force.srp0 &&
	    !gx25t_refuses_writes(t, &before->state))
		return "rule 7: nothing is locked, and SRP0 is still set";
	if (kept.len && before->in_force.srp0 && !after->in_force.srp0 && !gx25t_no_wp(run->t))
		return "rule 3: what stays locked has lost SRP0";

	/* An unlock that finds nothing to do need not look for a lock that a loader has lifted. */
	if (record->volatile_lock || gx25t_refuses_writes(t, &before->state) ||
	    (run->inherited && gx25t_same_view(&before->in_force, &after->in_force)))
		return NULL;

	if (gx25t_overlap(after->stored.range, request))
		return "rule 2: the unlock would not survive a power cycle";
	if (all && after->stored.srp0)
		return "rule 7: nothing is locked, and SRP0 is still stored";
	if (!gx25t_same(after->stored.range, before->stored.range) &&
	    !gx25t_same(after->stored.range, kept))
		return "rule 3: another range was stored than is in force";

	return NULL;
}

static const char *gx25t_judge_freeze(const struct gx25t_record *record)
{
	const struct gx25t_snapshot *before = &record->before, *after = &record->after;

	if (!after->state.held)
		return "rule 6: the freeze returned 0, and the chip is not held";
	if (!gx25t_same(after->in_force.range, before->in_force.range))
		return "rule 6: another lock is held than was wanted";
	if (!gx25t_same_view(&after->stored, &before->stored))
		return "rule 6: the freeze has changed the stored bits";

	return NULL;
}

/* Whether a relock that the chip cannot express has brought back some of the lock. */
static bool gx25t_is_partial_relock(const struct gx25t_record *record)
{
	const struct gx25t_snapshot *before = &record->before, *after = &record->after;
	struct gx25t_lock_view stored = after->in_force;

	if (record->step.kind != GX25T_STEP_LOCK || record->ret != -EINVAL ||
	    after->in_force.range.len <= before->in_force.range.len ||
	    !gx25t_contains(after->in_force.range, before->in_force.range))
		return false;
	if (gx25t_same_view(&after->stored, &before->stored))
		return true;

	/* As after any lock, an SRP0 that was stored may stay so. */
	stored.srp0 |= before->stored.srp0 && after->stored.srp0;

	return !record->volatile_lock && gx25t_same_view(&after->stored, &stored);
}

static const char *gx25t_judge_failure(struct gx25t_run *run, const struct gx25t_record *record)
{
	const struct gx25t_snapshot *before = &record->before, *after = &record->after;
	const struct gx25t_step *step = &record->step;
	struct gx25t *t = run->t;

	if (gx25t_must_work(t, record)) {
		if (step->kind == GX25T_STEP_UNLOCK)
			return "rule 2: the unlock has failed";
		if (step->kind == GX25T_STEP_LOCK &&
		    gx25t_can_add(t, before->in_force.range, step->range))
			return "a lock that the chip can express has failed";
		if (step->kind == GX25T_STEP_FREEZE && gx25t_has_hold(t))
			return "rule 6: the chip has the hold, and the freeze has failed";
		if (step->kind == GX25T_STEP_OTP_LOCK)
			return "the OTP lock has failed";
	}

	if (gx25t_lock_is_unchanged(record) || gx25t_is_past_help(run, record))
		return NULL;

	if (gx25t_is_partial_relock(record))
		return NULL;

	if (run->inherited && gx25t_is_reset_at_unbind(t) &&
	    gx25t_same_view(&after->in_force, &before->in_force))
		return NULL;

	if (!gx25t_same_view(&after->stored, &before->stored))
		return "rule 4: the request has failed, and has changed the stored bits";

	return "rule 4: the request has failed, and has changed the bits in force";
}

/* The bits that are not the lock's, and those of the lock that no step may set. */
static const char *gx25t_judge_other_bits(struct gx25t_run *run, const struct gx25t_record *record)
{
	const struct spi_nor_emu_state *before = &record->before.state;
	const struct spi_nor_emu_state *after = &record->after.state;
	const struct gx25t_step *step = &record->step;
	struct gx25t *t = run->t;
	u8 lb = 0;

	if (run->srp_met)
		return "rule 6: SRP0 and SRP1 have been set together";
	if (t->stats->violations[SPI_NOR_EMU_V_PERMANENT_LOCK] || record->after.stored.srp1)
		return "rule 5: SRP1 was sent in a stored write";

	if (step->kind == GX25T_STEP_OTP_LOCK && (!record->ret || record->struck)) {
		lb = gx25t_otp_lock_bit(t, step->value);
		if (!record->ret && !(after->nv_sr[1] & lb))
			return "the OTP lock returned 0, and LB is not stored";
		if (t->config.variants & SPI_NOR_EMU_LB_PER_REGISTER && gx25t_is_giantec(t->test))
			lb = GX25T_SR2_LB;
	}
	if ((after->sr[1] | after->nv_sr[1]) & GX25T_SR2_LB & ~(before->nv_sr[1] | lb))
		return "rule 5: an LB bit was set that nobody asked for";
	if (((after->sr[2] ^ before->sr[2]) | (after->nv_sr[2] ^ before->nv_sr[2])) &
	    ~t->part->family->sr3_cmp)
		return "rule 5: SR3 has changed";

	if (t->config.rx_width < 4 && (after->sr[1] | after->nv_sr[1]) & GX25T_SR2_QE)
		return "rule 5: QE was set on a bus that has no use for it";
	if (before->nv_sr[1] & ~after->nv_sr[1] & GX25T_SR2_QE)
		return "rule 5: the stored QE was cleared";

	return NULL;
}

static const char *gx25t_judge_result(struct gx25t_run *run, const struct gx25t_record *record)
{
	const struct gx25t_snapshot *before = &record->before, *after = &record->after;
	bool stored_changed = !gx25t_same_view(&after->stored, &before->stored);
	enum gx25t_step_kind kind = record->step.kind;

	if (record->ret)
		return gx25t_judge_failure(run, record);
	if (kind == GX25T_STEP_FREEZE)
		return gx25t_judge_freeze(record);

	if (kind == GX25T_STEP_LOCK || kind == GX25T_STEP_UNLOCK) {
		if (record->volatile_lock && stored_changed)
			return "rule 3: volatile_lock is 1, and the stored bits have changed";
		if (after->in_force.srp1 != before->in_force.srp1)
			return "rule 6: a lock or an unlock has changed SRP1";
		if (kind == GX25T_STEP_LOCK)
			return gx25t_judge_lock(run, record);

		return gx25t_judge_unlock(run, record);
	}

	if (gx25t_lock_is_unchanged(record) || gx25t_is_past_help(run, record))
		return NULL;
	if (kind == GX25T_STEP_REBIND && gx25t_is_reset_at_unbind(run->t) && !stored_changed &&
	    gx25t_same_view(&after->in_force, &after->stored))
		return NULL;

	if (gx25t_is_reset_at_unbind(run->t) &&
	    after->state.nv_sr[1] & ~before->state.nv_sr[1] & GX25T_SR2_QE &&
	    gx25t_same_view(&after->in_force, &before->in_force))
		return NULL;

	return "the lock has changed in a step that is no lock, unlock or freeze";
}

/* Follows unlocks within the lock, until all are locked again or something else intervenes. */
static const char *gx25t_judge_relock(struct gx25t_run *run, const struct gx25t_record *record)
{
	const struct gx25t_step *step = &record->step;
	unsigned int i;

	if (step->kind == GX25T_STEP_UNLOCK && !record->ret) {
		if (!run->nr_open)
			run->before_open = record->before.in_force.range;
		if (run->nr_open < GX25T_MAX_OPEN && gx25t_contains(run->before_open, step->range))
			run->open[run->nr_open++] = step->range;
		else
			run->nr_open = 0;
	}

	if (step->kind != GX25T_STEP_LOCK)
		return NULL;

	for (i = 0; i < run->nr_open && !gx25t_same(run->open[i], step->range); i++)
		;
	if (i == run->nr_open || (record->ret && !gx25t_must_work(run->t, record))) {
		run->nr_open = 0;
		return NULL;
	}

	run->open[i] = run->open[--run->nr_open];
	if (run->nr_open)
		return NULL;
	if (!gx25t_same(record->after.in_force.range, run->before_open))
		return "rule 1: all is locked again, and the lock is not as it was";
	if (record->ret)
		return "rule 1: the last relock has failed";

	return NULL;
}

static const char *gx25t_judge_sectors(struct gx25t_run *run, const struct gx25t_record *record)
{
	struct spi_nor_emu_range locked = record->after.in_force.range;
	unsigned int first = record->step.range.start / SZ_4K;
	unsigned int count = record->step.range.len / SZ_4K;
	unsigned int i, end = gx25t_end(locked) / SZ_4K;

	if (record->step.kind == GX25T_STEP_UNLOCK && !record->ret) {
		bitmap_clear(run->asked, first, count);
	} else if (record->step.kind == GX25T_STEP_LOCK && !record->ret) {
		bitmap_set(run->asked, first, count);
		bitmap_set(run->once_locked, first, count);
	} else if (record->step.kind == GX25T_STEP_LOCK) {
		/* By rule 1, a relock counts even if it cannot be in force yet. */
		i = first;
		for_each_set_bit_from(i, run->once_locked, first + count)
			__set_bit(i, run->asked);
	}

	if (find_next_zero_bit(run->asked, end, locked.start / SZ_4K) < end &&
	    !gx25t_is_past_help(run, record))
		return "something is locked that was unlocked, or that nobody asked for";

	return NULL;
}

static void gx25t_start_afresh(struct gx25t_run *run, const struct gx25t_snapshot *found)
{
	struct spi_nor_emu_range locked = found->in_force.range;

	bitmap_zero(run->asked, GX25T_MAX_SECTORS);
	bitmap_set(run->asked, locked.start / SZ_4K, locked.len / SZ_4K);
	bitmap_copy(run->once_locked, run->asked, GX25T_MAX_SECTORS);
	run->inherited = !gx25t_same_view(&found->in_force, &found->stored);
	run->lifted = run->inherited && !locked.len && !found->in_force.srp1;
	run->nr_open = 0;
}

void gx25t_note_probe(struct gx25t_run *run, const struct gx25t_snapshot *found)
{
	gx25t_start_afresh(run, found);
	run->volatile_lock = false;
}

/* Whether a loss of power has replaced the lock in force, past any driver's help. */
static bool gx25t_stored_lock_is_back(struct gx25t_run *run, const struct gx25t_record *record)
{
	const struct gx25t_snapshot *before = &record->before;
	const struct gx25t_step *step = &record->step;

	if (step->kind != GX25T_STEP_DIP && !(step->kind == GX25T_STEP_SLEEP && step->value) &&
	    !(record->struck && step->fault.kind >= GX25T_FAULT_DIP_HIGH))
		return false;

	return run->lifted || (!gx25t_same_view(&before->in_force, &before->stored) &&
			       gx25t_wp_holds(run->t, before->state.nv_sr, before->state.wp_low));
}

/* Returns NULL if the step has kept all rules. */
const char *gx25t_broken_rule(struct gx25t_run *run, const struct gx25t_record *record)
{
	const struct gx25t_snapshot *after = &record->after;
	const char *broken = gx25t_judge_other_bits(run, record);

	if (broken || (record->struck && record->step.fault.kind == GX25T_FAULT_CUT))
		return broken;

	if (gx25t_stored_lock_is_back(run, record)) {
		struct spi_nor_emu_range stored = record->before.stored.range;

		gx25t_start_afresh(run, after);
		bitmap_set(run->asked, stored.start / SZ_4K, stored.len / SZ_4K);
		return NULL;
	}
	if (after->in_force.range.len || after->in_force.srp1)
		run->lifted = false;

	broken = gx25t_judge_result(run, record) ?: gx25t_judge_relock(run, record) ?:
		 gx25t_judge_sectors(run, record);
	if (!record->ret && !record->volatile_lock && record->step.kind <= GX25T_STEP_UNLOCK &&
	    !gx25t_same_view(&after->stored, &record->before.stored))
		run->inherited = false;

	return broken;
}
