// SPDX-License-Identifier: GPL-2.0
/* Self-timed operations: how long they take, and what they leave. */

#include <linux/math64.h>

#include "emu.h"

/* An operation that is cut short has visibly begun, and is visibly not done. */
#define SNEMU_LEAST_PERCENT	10
#define SNEMU_MOST_PERCENT	90

bool snemu_is_program(enum spi_nor_emu_op op)
{
	return op == SPI_NOR_EMU_OP_PROGRAM || op == SPI_NOR_EMU_OP_OTP_PROGRAM;
}

static u32 snemu_between(struct rnd_state *random, u32 least, u32 most)
{
	return least + reciprocal_scale(prandom_u32_state(random), most - least + 1);
}

static bool snemu_task_is_slow(struct spi_nor_emu *emu, const struct snemu_task *task)
{
	bool in_array = task->op <= SPI_NOR_EMU_OP_ERASE_CHIP;

	return in_array && emu->faults.slow_percent && snemu_overlap(task->range, emu->faults.slow);
}

static u64 snemu_task_ns(struct spi_nor_emu *emu, const struct snemu_task *task)
{
	const struct spi_nor_emu_times *times = emu->part->pub.times;
	const struct spi_nor_emu_config *config = &emu->config;
	u64 ns = (u64)times->typ[task->op] * NSEC_PER_USEC;
	u32 jitter = config->jitter_percent * 100;

	if (config->busy_max)
		ns = (u64)times->max[task->op] * NSEC_PER_USEC;
	if (config->busy_us[task->op])
		ns = (u64)config->busy_us[task->op] * NSEC_PER_USEC;
	if (snemu_task_is_slow(emu, task))
		ns = mul_u64_u32_div(ns, emu->faults.slow_percent, 100);

	if (snemu_is_program(task->op) && !snemu_variant(emu, SPI_NOR_EMU_FLAT_PROGRAM)) {
		u32 page = times->typ[task->op], first = times->first_byte;
		u32 share = first * (SNEMU_PAGE - 1) + (page - first) * (task->bytes - 1);

		ns = mul_u64_u32_div(ns, share, page * (SNEMU_PAGE - 1));
	}

	if (jitter) {
		u32 share = snemu_between(&emu->jitter[task->op], 10000 - jitter, 10000 + jitter);

		ns = mul_u64_u32_div(ns, share, 10000);
	}

	return mul_u64_u32_div(ns, config->busy_percent, 100);
}

static u32 snemu_task_reach(struct spi_nor_emu *emu, enum spi_nor_emu_op op)
{
	struct spi_nor_emu_faults *faults = &emu->faults;

	if ((faults->cut_ops && !(faults->cut_ops & BIT(op))) || !snemu_strikes(&faults->cut_in_op))
		return 100;

	if (faults->cut_percent)
		return min(faults->cut_percent, 99U);

	return snemu_between(&emu->random, 1, 99);
}

/* Starts emu->running, whose kind, range and data the caller has filled in. */
void snemu_task_start(struct spi_nor_emu *emu, ktime_t now)
{
	struct snemu_task *task = &emu->running;

	task->reach = snemu_task_reach(emu, task->op);
	task->total_ns = mul_u64_u32_div(snemu_task_ns(emu, task), task->reach, 100);
	task->ends = ktime_add_ns(now, task->total_ns);

	if (snemu_variant(emu, SPI_NOR_EMU_WEL_EARLY) && task->op != SPI_NOR_EMU_OP_WRITE_STATUS)
		emu->modes.wel = false;

	emu->modes.no_suspend_until = 0;
	if (snemu_is_program(task->op) && task->bytes <= 2)
		emu->modes.no_suspend_until = snemu_deadline(now, emu->model->short_program_us);

	emu->stats.ops[task->op]++;
	emu->stats.busy_ns += task->total_ns;
}

static void snemu_task_pause(struct snemu_task *task, ktime_t now)
{
	task->left_ns = clamp_t(s64, ktime_to_ns(ktime_sub(task->ends, now)), 0, task->total_ns);
}

void snemu_task_suspend(struct spi_nor_emu *emu, ktime_t now)
{
	snemu_task_pause(&emu->running, now);
	emu->suspended = emu->running;
	emu->running.op = SPI_NOR_EMU_OP_NONE;
	if (!snemu_variant(emu, SPI_NOR_EMU_SUSPEND_KEEPS_WEL))
		emu->modes.wel = false;
}

void snemu_task_resume(struct spi_nor_emu *emu, ktime_t now)
{
	emu->running = emu->suspended;
	emu->running.ends = ktime_add_ns(now, emu->running.left_ns);
	emu->suspended.op = SPI_NOR_EMU_OP_NONE;
}

void snemu_flag_error(struct spi_nor_emu *emu, enum spi_nor_emu_op op)
{
	if (!snemu_has(emu, SNEMU_F_ERRORS))
		return;

	if (snemu_is_program(op))
		emu->modes.program_error = true;
	else
		emu->modes.erase_error = true;
}

static void snemu_apply_to_array(struct spi_nor_emu *emu, const struct snemu_task *task,
				 const u8 *data, u32 percent)
{
	u32 start = task->range.start, end = snemu_range_end(task->range);
	struct spi_nor_emu_range worn = emu->faults.worn;
	u32 skip_from = end, skip_to = end;

	if (snemu_overlap(task->range, worn)) {
		skip_from = max(start, worn.start);
		skip_to = min(end, snemu_range_end(worn));
		snemu_flag_error(emu, task->op);
	}

	snemu_array_change(emu, start, data, skip_from - start, percent);
	if (data)
		data += skip_to - start;
	snemu_array_change(emu, skip_to, data, end - skip_to, percent);
}

/* Ends @task, with @percent of its work done. */
void snemu_task_end(struct spi_nor_emu *emu, struct snemu_task *task, u32 percent)
{
	const u8 *data = NULL;

	if (snemu_is_program(task->op))
		data = task->data;

	switch (task->op) {
	case SPI_NOR_EMU_OP_WRITE_STATUS:
		snemu_commit_status(emu, task, percent);
		break;
	case SPI_NOR_EMU_OP_OTP_PROGRAM:
	case SPI_NOR_EMU_OP_OTP_ERASE:
		snemu_change_bits(emu, emu->otp + task->range.start, data, task->range.len,
				  percent);
		break;
	default:
		snemu_apply_to_array(emu, task, data, percent);
	}

	task->op = SPI_NOR_EMU_OP_NONE;
}

static void snemu_task_abandon(struct spi_nor_emu *emu, struct snemu_task *task)
{
	u32 percent = 50;

	if (!task->op)
		return;

	if (task->total_ns)
		percent = div64_u64((task->total_ns - task->left_ns) * task->reach, task->total_ns);

	snemu_task_end(emu, task, clamp_t(u32, percent, SNEMU_LEAST_PERCENT, SNEMU_MOST_PERCENT));
}

void snemu_abandon_tasks(struct spi_nor_emu *emu, ktime_t now)
{
	snemu_task_pause(&emu->running, now);
	snemu_task_abandon(emu, &emu->running);
	snemu_task_abandon(emu, &emu->suspended);
}

/* Busy for any reason but a flagged error. */
bool snemu_is_working(struct spi_nor_emu *emu, ktime_t now)
{
	return emu->running.op || emu->faults.stuck_wip ||
	       ktime_before(now, emu->modes.suspending_until);
}

bool snemu_is_busy(struct spi_nor_emu *emu, ktime_t now)
{
	if (snemu_is_working(emu, now))
		return true;

	return snemu_variant(emu, SPI_NOR_EMU_ERROR_HOLDS_WIP | SPI_NOR_EMU_ERROR_NEEDS_RESET) &&
	       (emu->modes.program_error || emu->modes.erase_error);
}
