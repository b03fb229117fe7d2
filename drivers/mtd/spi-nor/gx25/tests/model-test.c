// SPDX-License-Identifier: GPL-2.0
/* Random steps and faults under each of the emulator's variants, judged by rules.c. */

#include <linux/hash.h>
#include <linux/prandom.h>

#include "../params.h"
#include "rules.h"

#define GX25_WALK_STEPS		100
/* A long walk gets further from a fresh probe. */
#define GX25_WALK_LONG_STEPS	300

/**
 * struct gx25_walk - a random sequence of steps
 * @run: takes and judges them
 * @rnd: the source of all choices
 * @fault_percent: how many requests get a fault
 */
struct gx25_walk {
	struct gx25t_run *run;
	struct rnd_state rnd;
	u32 fault_percent;
};

static u32 gx25_walk_pick(struct gx25_walk *w, u32 limit)
{
	return prandom_u32_state(&w->rnd) % limit;
}

static bool gx25_walk_chance(struct gx25_walk *w, u32 percent)
{
	return gx25_walk_pick(w, 100) < percent;
}

static const struct gx25t_setting *gx25_walk_setting(struct gx25_walk *w)
{
	struct gx25t *t = w->run->t;

	return &t->ranges[gx25_walk_pick(w, t->nr_ranges)];
}

/* An address in @within: often where a range of the chip begins or ends. */
static u32 gx25_walk_address(struct gx25_walk *w, struct spi_nor_emu_range within)
{
	struct spi_nor_emu_range range = gx25_walk_setting(w)->range;
	u32 addr = range.start ?: range.len;

	if (gx25_walk_chance(w, 20))
		return gx25_walk_chance(w, 50) ? within.start : gx25t_end(within);
	if (addr > within.start && addr < gx25t_end(within) && gx25_walk_chance(w, 60))
		return addr;

	addr = within.start + gx25_walk_pick(w, within.len);

	return max(within.start, round_down(addr, gx25_walk_chance(w, 70) ? SZ_64K : SZ_4K));
}

static struct spi_nor_emu_range gx25_walk_span(struct gx25_walk *w,
					       struct spi_nor_emu_range within)
{
	u32 a, b;

	if (!within.len)
		within = gx25t_range(0, w->run->t->size);

	a = gx25_walk_address(w, within);
	b = gx25_walk_address(w, within);

	return a == b ? within : gx25t_range(min(a, b), max(a, b));
}

static struct spi_nor_emu_range gx25_walk_lock_range(struct gx25_walk *w)
{
	struct spi_nor_emu_range range = gx25_walk_setting(w)->range;
	struct gx25t_run *run = w->run;

	if (run->nr_open && gx25_walk_chance(w, 85))
		return run->open[gx25_walk_pick(w, run->nr_open)];
	if (gx25_walk_chance(w, 15))
		range = gx25t_protected(run->t);
	if (!range.len || gx25_walk_chance(w, 20))
		return gx25_walk_span(w, gx25t_range(0, 0));

	return range;
}

static struct spi_nor_emu_range gx25_walk_unlock_range(struct gx25_walk *w)
{
	struct gx25t_run *run = w->run;

	if (gx25_walk_chance(w, 12))
		return gx25t_range(0, run->t->size);
	if (gx25_walk_chance(w, 15))
		return gx25_walk_span(w, gx25t_range(0, 0));

	return gx25_walk_span(w, run->nr_open ? run->before_open : gx25t_protected(run->t));
}

static struct gx25t_fault gx25_walk_fault(struct gx25_walk *w)
{
	struct gx25t_fault fault = {};

	if (!gx25_walk_chance(w, w->fault_percent))
		return fault;

	fault.kind = 1 + gx25_walk_pick(w, GX25T_NR_FAULT_KINDS - 1);
	fault.at = 1 + gx25_walk_pick(w, gx25_walk_chance(w, 60) ? 30 : 100);
	fault.len = 1;
	if (gx25_walk_chance(w, 60))
		fault.len += gx25_walk_pick(w, gx25_walk_chance(w, 75) ? 8 : 60);

	return fault;
}

static enum gx25t_step_kind gx25_walk_kind(struct gx25_walk *w)
{
	static const u8 percent[GX25T_NR_STEP_KINDS] = {
		[GX25T_STEP_LOCK] = 34,
		[GX25T_STEP_UNLOCK] = 26,
		[GX25T_STEP_FREEZE] = 4,
		[GX25T_STEP_OTP_LOCK] = 3,
		[GX25T_STEP_READ_FROZEN] = 2,
		[GX25T_STEP_VOLATILE_LOCK] = 8,
		[GX25T_STEP_WP] = 4,
		[GX25T_STEP_SLEEP] = 6,
		[GX25T_STEP_DIP] = 3,
		[GX25T_STEP_REBIND] = 2,
		[GX25T_STEP_WARM_RESET] = 2,
		[GX25T_STEP_POWER_CYCLE] = 2,
		[GX25T_STEP_LOADER] = 4,
	};
	struct spi_nor_emu_state state = gx25t_state(w->run->t);
	u32 kind, choice = gx25_walk_pick(w, 100);

	/* Little happens on a chip that takes no write, so do not stay long. */
	if (gx25t_refuses_writes(w->run->t, &state) && gx25_walk_chance(w, 20))
		return state.held ? GX25T_STEP_POWER_CYCLE : GX25T_STEP_WP;

	for (kind = 0; choice >= percent[kind]; kind++)
		choice -= percent[kind];

	return kind;
}

static void gx25_walk_step(struct gx25_walk *w)
{
	struct gx25t_step step = { .kind = gx25_walk_kind(w) };
	struct gx25t *t = w->run->t;

	switch (step.kind) {
	case GX25T_STEP_LOCK:
		step.range = gx25_walk_lock_range(w);
		break;
	case GX25T_STEP_UNLOCK:
		step.range = gx25_walk_unlock_range(w);
		break;
	case GX25T_STEP_OTP_LOCK:
		if (!gx25t_has_otp(t->test))
			return;
		step.value = gx25_walk_pick(w, gx25t_otp_regions(t));
		break;
	case GX25T_STEP_VOLATILE_LOCK:
		step.value = !w->run->volatile_lock;
		break;
	case GX25T_STEP_WP:
		step.value = !gx25t_state(t).wp_low;
		break;
	case GX25T_STEP_SLEEP:
		step.value = gx25_walk_chance(w, 70);
		break;
	case GX25T_STEP_LOADER:
		if (gx25_walk_chance(w, 75))
			step.range = gx25_walk_setting(w)->range;
		step.value = gx25_walk_chance(w, 15) ? GX25T_LOADER_SRP1 : gx25_walk_pick(w, 2);
		break;
	default:
		break;
	}

	if (step.kind <= GX25T_STEP_OTP_LOCK)
		step.fault = gx25_walk_fault(w);
	gx25t_take_step(w->run, &step);
}

/* A walk depends on the seed, the chip and the round, and not on the walks before it. */
static void gx25_walk(struct gx25_walk *w, u32 variants, unsigned int round)
{
	unsigned int i, steps = round ? GX25_WALK_LONG_STEPS : GX25_WALK_STEPS;
	struct kunit *test = w->run->t->test;
	struct spi_nor_emu_config *config = gx25t_config(test);
	u64 seed = gx25t_seed();
	const char *letter;
	struct gx25t *t;

	for (letter = config->part; *letter; letter++)
		seed = seed * 31 + *letter;
	seed = (seed * GOLDEN_RATIO_64 + variants) * GOLDEN_RATIO_64 + round * 8 + config->rx_width;
	prandom_seed_state(&w->rnd, hash_64(seed, 32));

	config->variants = variants;
	gx25t_use_busy_times(test, gx25_walk_chance(w, 30));
	t = gx25t_chip(test);
	gx25t_note(t, "seed %u, round %u, variants %#x", gx25t_seed(), round, variants);
	gx25_no_wp = gx25_walk_chance(w, 15);
	gx25_power_down = gx25_walk_chance(w, 30);
	w->fault_percent = gx25_walk_pick(w, 3) * 20;

	/* Half of the boards come with a lock, and some of those with SRP0. */
	if (gx25_walk_chance(w, 50)) {
		struct gx25t_setting setting = *gx25_walk_setting(w);

		if (gx25_walk_chance(w, 50))
			setting.sr1 |= GX25T_SR1_SRP0;
		gx25t_apply(t, &setting);
	}
	gx25t_hold_wp_low(t, gx25_walk_chance(w, 15));

	gx25t_begin_run(w->run);
	for (i = 0; i < steps; i++)
		gx25_walk_step(w);
}

static void gx25_model_keeps_the_rules(struct kunit *test)
{
	struct gx25_walk w = { .run = gx25t_alloc_run(test) };
	const unsigned long all_variants = SPI_NOR_EMU_ALL_VARIANTS;
	unsigned int round, bit;

	for (round = 0; round < gx25t_lock_rounds(); round++) {
		u32 others = round % 2 ? GX25T_OTHER_READINGS : 0;

		gx25_walk(&w, others, round);
		/* In real time, each reset of the chip takes 12 ms. */
		if (!gx25t_time_is_simulated())
			continue;

		for_each_set_bit(bit, &all_variants, BITS_PER_TYPE(u32))
			gx25_walk(&w, others | BIT(bit), round);
	}
}

static bool gx25_model_has_part(const struct spi_nor_emu_part *part)
{
	return gx25t_lock_rounds() > 1 ? gx25t_every_part(part) : gx25t_one_of_each_family(part);
}

static const struct gx25t_row gx25_model_chips_rows[] = {
	{ .parts = gx25_model_has_part, .widths = 1 | 4 },
};

static GX25T_PARAMS(gx25_model_chips);

static struct kunit_case gx25_model_cases[] = {
	KUNIT_CASE_PARAM(gx25_model_keeps_the_rules, gx25_model_chips),
	{}
};

GX25T_SUITE(model, gx25_model_cases);
