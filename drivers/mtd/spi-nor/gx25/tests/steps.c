// SPDX-License-Identifier: GPL-2.0
/* Takes steps that concern the lock, with their faults, and has rules.c judge each. */

#include <linux/delay.h>
#include <linux/moduleparam.h>

#include "../params.h"
#include "rules.h"

/* Longer than Giantec's tPUW, during which a chip that has just got power takes no write. */
#define GX25T_RETRY_MS	10

static unsigned int lock_rounds = 1;
module_param(lock_rounds, uint, 0444);
MODULE_PARM_DESC(lock_rounds,
		 "Rounds of the lock's random steps; above 1, also more parts and whole sweeps");

unsigned int gx25t_lock_rounds(void)
{
	return max(lock_rounds, 1U);
}

/* A stored write that takes time can be cut short, and keeps the chip busy after an error. */
void gx25t_use_busy_times(struct kunit *test, bool use)
{
	const struct spi_nor_emu_part *part = gx25t_part(test);

	/* Here half a write may give SEC with BP=6, on which the sources disagree. */
	if (!part->family->from_datasheet && part->size <= SZ_2M)
		use = false;

	gx25t_config(test)->busy_percent = use && gx25t_time_is_simulated() ? 100 : 0;
}

static struct gx25t_lock_view gx25t_view(struct gx25t *t, const u8 *sr)
{
	return (struct gx25t_lock_view){
		.range = t->part->family->sr3_cmp ? spi_nor_emu_status_range(t->part, sr) :
						    spi_nor_emu_range_of(t->emu, sr[0], sr[1]),
		.srp0 = sr[0] & GX25T_SR1_SRP0,
		.srp1 = sr[1] & gx25t_srp1(t),
	};
}

static void gx25t_take_snapshot(struct gx25t *t, struct gx25t_snapshot *snapshot)
{
	snapshot->state = gx25t_state(t);
	snapshot->in_force = gx25t_view(t, snapshot->state.sr);
	snapshot->stored = gx25t_view(t, snapshot->state.nv_sr);
}

static void gx25t_print_snapshot(struct gx25t *t, const char *when, const struct gx25t_snapshot *s)
{
	kunit_err(t->test, "    %s: in force %3ph [%#x, %#x), stored %3ph [%#x, %#x)%s%s\n", when,
		  s->state.sr, s->in_force.range.start, gx25t_end(s->in_force.range),
		  s->state.nv_sr, s->stored.range.start, gx25t_end(s->stored.range),
		  s->state.wp_low ? ", WP# low" : "", s->state.held ? ", held" : "");
}

static void gx25t_print_step(struct gx25t_run *run, unsigned int index)
{
	static const char *const steps[GX25T_NR_STEP_KINDS] = {
		[GX25T_STEP_LOCK] = "lock",
		[GX25T_STEP_UNLOCK] = "unlock",
		[GX25T_STEP_FREEZE] = "freeze",
		[GX25T_STEP_OTP_LOCK] = "OTP lock",
		[GX25T_STEP_READ_FROZEN] = "read frozen",
		[GX25T_STEP_VOLATILE_LOCK] = "set volatile_lock",
		[GX25T_STEP_WP] = "WP# low",
		[GX25T_STEP_SLEEP] = "sleep, power off",
		[GX25T_STEP_DIP] = "dip",
		[GX25T_STEP_REBIND] = "rebind",
		[GX25T_STEP_WARM_RESET] = "warm reset",
		[GX25T_STEP_POWER_CYCLE] = "power cycle",
		[GX25T_STEP_LOADER] = "power cycle, loader's volatile lock",
	};
	static const char *const faults[GX25T_NR_FAULT_KINDS] = {
		[GX25T_FAULT_ERROR] = "controller error",
		[GX25T_FAULT_LATE_ERROR] = "controller error after delivery",
		[GX25T_FAULT_MISO_HIGH] = "MISO stuck high",
		[GX25T_FAULT_MISO_LOW] = "MISO stuck low",
		[GX25T_FAULT_DIP_HIGH] = "dip, reading FFh",
		[GX25T_FAULT_DIP_LOW] = "dip, reading 00h",
		[GX25T_FAULT_CUT] = "power cut",
	};
	const struct gx25t_record *record = &run->history[index % GX25T_HISTORY];
	const struct gx25t_step *step = &record->step;
	struct gx25t *t = run->t;

	kunit_err(t->test, "step %u: %s (%u) [%#x, %#x)%s: %d after %u commands\n", index,
		  steps[step->kind], step->value, step->range.start, gx25t_end(step->range),
		  record->volatile_lock ? ", volatile_lock" : "", record->ret, record->commands);
	if (record->struck)
		kunit_err(t->test, "    %s: from command %u, for %u\n", faults[step->fault.kind],
			  step->fault.at, step->fault.len);
	if (memcmp(record->before.state.sr, record->after.state.sr, 3) ||
	    memcmp(record->before.state.nv_sr, record->after.state.nv_sr, 3) ||
	    index == run->nr_steps - 1) {
		gx25t_print_snapshot(t, "before", &record->before);
		gx25t_print_snapshot(t, "after ", &record->after);
	}
}

void gx25t_end_if_broken(struct gx25t_run *run, const char *broken)
{
	struct gx25t *t = run->t;
	unsigned int i;

	if (!broken)
		return;

	for (i = run->nr_steps - min(run->nr_steps, GX25T_HISTORY + 0U); i < run->nr_steps; i++)
		gx25t_print_step(run, i);

	KUNIT_ASSERT_TRUE_MSG(t->test, !broken,
			      "seed %u, %s x%u, variants %#x, busy %u%%, no_wp %d, step %u: %s",
			      gx25t_seed(), t->part->name, t->config.rx_width, t->config.variants,
			      t->config.busy_percent, gx25_no_wp, run->nr_steps - 1, broken);
}

static bool gx25t_is_dip(const struct gx25t_fault *fault)
{
	return fault->kind == GX25T_FAULT_DIP_HIGH || fault->kind == GX25T_FAULT_DIP_LOW;
}

static bool gx25t_fault_hits(const struct gx25t_run *run, u32 command)
{
	const struct gx25t_fault *fault = &run->fault;

	return fault->kind && command >= fault->at && command - fault->at < fault->len;
}

static int gx25t_before_command(struct gx25t_run *run)
{
	const struct gx25t_fault *fault = &run->fault;
	struct gx25t *t = run->t;

	run->srp1_was_set = gx25t_state(t).sr[1] & gx25t_srp1(t);
	if (!gx25t_fault_hits(run, ++run->commands))
		return 0;

	switch (fault->kind) {
	case GX25T_FAULT_ERROR:
		return -EIO;
	case GX25T_FAULT_LATE_ERROR:
		gx25t_inject(t, .fail_transfer = 1, .fail_delivered = true);
		return 0;
	case GX25T_FAULT_MISO_HIGH:
		gx25t_inject(t, .stuck_miso = 1, .stuck_miso_value = 0xff);
		return 0;
	case GX25T_FAULT_MISO_LOW:
		gx25t_inject(t, .stuck_miso = 1, .stuck_miso_value = 0);
		return 0;
	default:
		break;
	}

	spi_nor_emu_power_off(t->emu);
	gx25t_inject(t, .float_low = fault->kind == GX25T_FAULT_DIP_LOW);
	run->srp1_was_set = false;
	if (gx25t_is_dip(fault) && !gx25t_fault_hits(run, run->commands + 1)) {
		spi_nor_emu_set_faults(t->emu, NULL);
		spi_nor_emu_power_on(t->emu);
		run->unseen_dip = true;
	}

	return 0;
}

static int gx25t_step_hook(struct spi_nor_emu *emu, const struct spi_nor_emu_command *command,
			   void *context)
{
	struct gx25t_run *run = context;
	struct spi_nor_emu_state state;

	if (!command->done)
		return gx25t_before_command(run);

	if (command->opcode == 0x05)
		run->unseen_dip = false;

	state = gx25t_state(run->t);
	if (!(state.sr[1] & gx25t_srp1(run->t)))
		return 0;

	if (state.sr[0] & GX25T_SR1_SRP0)
		run->srp_met = true;
	if (!run->srp1_was_set && command->opcode == 0x31 && run->unseen_dip)
		run->held_blindly = true;

	return 0;
}

/* Asks until the fault is over, and then gives the driver three chances. */
static bool gx25t_next_request_succeeds(struct gx25t_run *run)
{
	struct mtd_info *mtd = run->t->mtd;
	unsigned int i;

	for (i = 0; i < run->fault.len && gx25t_fault_hits(run, run->commands + 1); i++)
		mtd_is_locked(mtd, 0, SZ_4K);

	for (i = 0; i < 3; i++) {
		if (mtd_is_locked(mtd, 0, SZ_4K) >= 0)
			return true;
		msleep(GX25T_RETRY_MS);
	}

	return false;
}

static void gx25t_act_as_loader(struct gx25t *t, const struct gx25t_step *step)
{
	struct spi_nor_emu_state state = gx25t_state(t);
	bool tb_is_stuck = gx25t_tb_is_stuck(t, &state);

	/* Under a TB that cannot be cleared, only the bottom can be locked. */
	if (gx25t_refuses_writes(t, &state) || (tb_is_stuck && (!step->range.len ||
								gx25t_end(step->range) == t->size)))
		return;

	gx25t_protect_until_power_off(t, step->range.start, gx25t_end(step->range));
	state = gx25t_state(t);
	if (step->value == GX25T_LOADER_SRP0)
		state.sr[0] |= GX25T_SR1_SRP0;
	if (step->value == GX25T_LOADER_SRP1 && gx25t_has_hold(t))
		state.sr[1] |= gx25t_srp1(t);
	gx25t_set_state(t, &state);
}

/* The probe is judged against what it finds. */
static void gx25t_boot(struct gx25t *t, struct gx25t_record *record)
{
	spi_nor_emu_power_off(t->emu);
	gx25t_unbind(t);
	spi_nor_emu_set_faults(t->emu, NULL);
	spi_nor_emu_power_on(t->emu);
	if (record->step.kind == GX25T_STEP_LOADER)
		gx25t_act_as_loader(t, &record->step);
	gx25t_take_snapshot(t, &record->before);
	gx25t_bind(t);
}

static const char *gx25t_read_frozen(struct gx25t *t)
{
	u32 writes = gx25t_status_writes(t);
	char text[8];

	if (gx25t_get_attr(t, "frozen", text, sizeof(text)) < 0)
		return "rule 6: frozen cannot be read";
	if (gx25t_status_writes(t) != writes)
		return "rule 6: reading frozen has written to the chip";
	if (text[0] != '0' + gx25t_state(t).held)
		return "rule 6: frozen does not show whether the chip is held";

	return NULL;
}

/* Returns the rule that was broken, where the status registers would not show it. */
static const char *gx25t_act(struct gx25t_run *run, struct gx25t_record *record)
{
	const struct gx25t_step *step = &record->step;
	struct gx25t *t = run->t;

	switch (step->kind) {
	case GX25T_STEP_LOCK:
		record->ret = gx25t_lock(t, step->range);
		break;
	case GX25T_STEP_UNLOCK:
		record->ret = gx25t_unlock(t, step->range);
		break;
	case GX25T_STEP_FREEZE:
		record->ret = gx25t_set_attr(t, "frozen", "1");
		break;
	case GX25T_STEP_OTP_LOCK:
		record->ret = mtd_lock_user_prot_reg(t->mtd, step->value * gx25t_otp_region_size(t),
						     gx25t_otp_region_size(t));
		break;
	case GX25T_STEP_READ_FROZEN:
		return gx25t_read_frozen(t);
	case GX25T_STEP_VOLATILE_LOCK:
		KUNIT_ASSERT_EQ(t->test, gx25t_set_attr(t, "volatile_lock",
							step->value ? "1" : "0"), 0);
		run->volatile_lock = step->value;
		break;
	case GX25T_STEP_WP:
		gx25t_hold_wp_low(t, step->value);
		break;
	case GX25T_STEP_SLEEP:
		gx25t_suspend(t);
		if (step->value)
			spi_nor_emu_power_cycle(t->emu);
		gx25t_resume(t);
		break;
	case GX25T_STEP_DIP:
		spi_nor_emu_power_cycle(t->emu);
		break;
	case GX25T_STEP_REBIND:
		gx25t_unbind(t);
		gx25t_bind(t);
		break;
	case GX25T_STEP_WARM_RESET:
		put_mtd_device(t->mtd);
		t->mtd = NULL;
		KUNIT_ASSERT_EQ(t->test, spi_nor_emu_warm_reset(t->emu), 0);
		gx25t_bind(t);
		break;
	default:
		gx25t_boot(t, record);
	}

	return NULL;
}

/* A fault may outlast its request, and a dip may come after the request's last look. */
static const char *gx25t_await_recovery(struct gx25t_run *run, struct gx25t_record *record)
{
	bool promised = record->struck && !record->ret && !gx25t_is_dip(&run->fault);
	struct spi_nor_emu_range at_return = gx25t_protected(run->t);
	bool works = gx25t_next_request_succeeds(run);

	gx25t_take_snapshot(run->t, &record->after);
	if (!works && !gx25t_is_past_help(run, record))
		return "the fault is over, and no request succeeds";
	if (promised && !gx25t_same(at_return, record->after.in_force.range))
		return "rule 3: the request returned 0 before its range was in force for good";

	return NULL;
}

/* Returns whether the board has to boot again. */
static bool gx25t_take_one_step(struct gx25t_run *run, const struct gx25t_step *step)
{
	struct gx25t_record *record = &run->history[run->nr_steps++ % GX25T_HISTORY];
	struct gx25t *t = run->t;
	const char *broken;
	bool cut;

	*record = (struct gx25t_record){ .step = *step, .volatile_lock = run->volatile_lock };
	run->fault = step->fault;
	if (step->fault.kind == GX25T_FAULT_CUT)
		run->fault.len = U32_MAX;
	run->commands = 0;
	run->unseen_dip = false;
	run->srp_met = false;
	run->held_blindly = false;

	gx25t_take_snapshot(t, &record->before);
	broken = gx25t_act(run, record);
	record->commands = run->commands;
	record->struck = step->fault.kind && run->commands >= step->fault.at;
	cut = record->struck && step->fault.kind == GX25T_FAULT_CUT;

	if ((record->struck && !cut) || step->kind == GX25T_STEP_DIP)
		broken = gx25t_await_recovery(run, record);
	else
		gx25t_take_snapshot(t, &record->after);
	run->fault.kind = GX25T_NO_FAULT;
	spi_nor_emu_set_faults(t->emu, NULL);

	/* See rules.c for why setting SRP1 may cost the stored SRP0. */
	if (gx25t_freeze_stores(t) && record->after.state.held && !record->after.stored.srp0)
		record->before.stored.srp0 = false;

	if (step->kind >= GX25T_STEP_REBIND)
		gx25t_note_probe(run, &record->after);
	gx25t_end_if_broken(run, broken ?: gx25t_broken_rule(run, record));

	if (step->kind >= GX25T_STEP_REBIND ||
	    (step->kind <= GX25T_STEP_UNLOCK && !record->ret && !cut))
		return false;

	return cut || gx25t_is_past_help(run, record);
}

/* A power cut, or a state that only one can end, is followed by a step that boots. */
int gx25t_take_step(struct gx25t_run *run, const struct gx25t_step *step)
{
	static const struct gx25t_step boot = { .kind = GX25T_STEP_POWER_CYCLE };
	bool must_boot = gx25t_take_one_step(run, step);
	int ret = gx25t_last_step(run)->ret;

	if (must_boot)
		gx25t_take_one_step(run, &boot);

	return ret;
}

/* KUnit frees it after the fixture has removed the hook. */
struct gx25t_run *gx25t_alloc_run(struct kunit *test)
{
	struct gx25t_run *run = kunit_kzalloc(test, sizeof(*run), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, run);
	run->t = test->priv;
	/* Faults cause all kinds. The rules name the one that matters here. */
	run->t->tolerated = GX25T_ANY_VIOLATION;

	return run;
}

/* Boots the fixture's chip, with the bits that are stored in it. */
void gx25t_begin_run(struct gx25t_run *run)
{
	run->nr_steps = 0;
	run->volatile_lock = false;
	spi_nor_emu_set_hook(run->t->emu, gx25t_step_hook, run);
	gx25t_try(run, POWER_CYCLE);
}
