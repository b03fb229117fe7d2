// SPDX-License-Identifier: GPL-2.0
/* The commands that change what state the chip is in, and none of its memories. */

#include <linux/bitfield.h>

#include "commands.h"

#define SNEMU_WRAP_OFF		BIT(4)
#define SNEMU_WRAP_LEN		GENMASK(6, 5)
#define SNEMU_PARAM_WRAP_LEN	GENMASK(1, 0)
#define SNEMU_PARAM_DUMMY	GENMASK(5, 4)

static bool snemu_check_len(struct spi_nor_emu *emu, struct snemu_access *access, u32 len)
{
	return access->len == len ||
	       snemu_violation(emu, SPI_NOR_EMU_V_LENGTH, "with %u bytes, not %u", access->len,
			       len);
}

bool snemu_do_wel(struct spi_nor_emu *emu, struct snemu_access *access)
{
	emu->modes.wel = access->command->arg && !emu->faults.no_wel;

	return true;
}

bool snemu_do_addr4(struct spi_nor_emu *emu, struct snemu_access *access)
{
	emu->modes.addr4 = access->command->arg;

	return true;
}

bool snemu_do_read_ear(struct spi_nor_emu *emu, struct snemu_access *access)
{
	access->data[0] = emu->modes.ear;

	return true;
}

/* GD25Q256D 7.7: it needs no write enable. No source says so of the later parts. */
bool snemu_do_write_ear(struct spi_nor_emu *emu, struct snemu_access *access)
{
	if (!snemu_check_len(emu, access, 1))
		return false;

	if (snemu_has(emu, SNEMU_F_EAR_NEEDS_WEL) && !emu->modes.wel)
		return snemu_violation(emu, SPI_NOR_EMU_V_NO_WEL, "without 06h");

	emu->modes.ear = access->data[0] & snemu_ear_mask(emu);

	return true;
}

bool snemu_do_clear_errors(struct spi_nor_emu *emu, struct snemu_access *access)
{
	emu->modes.program_error = false;
	emu->modes.erase_error = false;

	return true;
}

bool snemu_do_block_locks(struct spi_nor_emu *emu, struct snemu_access *access)
{
	if (!emu->modes.wel)
		return snemu_violation(emu, SPI_NOR_EMU_V_NO_WEL, "without 06h");

	emu->modes.blocks_unlocked = access->command->arg;
	emu->modes.wel = false;

	return true;
}

/* 36h and 39h, which change one block's lock, are not modelled. So all blocks read alike. */
bool snemu_do_read_block_lock(struct spi_nor_emu *emu, struct snemu_access *access)
{
	access->data[0] = !emu->modes.blocks_unlocked;

	return true;
}

bool snemu_do_qpi(struct spi_nor_emu *emu, struct snemu_access *access)
{
	emu->modes.qpi = access->command->arg;

	return true;
}

bool snemu_do_read_parameters(struct spi_nor_emu *emu, struct snemu_access *access)
{
	if (!snemu_check_len(emu, access, 1))
		return false;

	emu->modes.qpi_dummy = 2 * (FIELD_GET(SNEMU_PARAM_DUMMY, access->data[0]) + 1);
	emu->modes.wrap_len = 8 << FIELD_GET(SNEMU_PARAM_WRAP_LEN, access->data[0]);

	return true;
}

/* Three dummy bytes and the wrap bits, on four lines: eight clocks. */
bool snemu_do_wrap(struct spi_nor_emu *emu, struct snemu_access *access)
{
	if (!snemu_check_len(emu, access, 4))
		return false;

	emu->modes.wrapping = !(access->data[3] & SNEMU_WRAP_OFF);
	emu->modes.wrap_len = 8 << FIELD_GET(SNEMU_WRAP_LEN, access->data[3]);

	return true;
}

bool snemu_do_ready_pin(struct spi_nor_emu *emu, struct snemu_access *access)
{
	emu->modes.ready_pin = access->command->arg;

	return true;
}

bool snemu_do_suspend(struct spi_nor_emu *emu, struct snemu_access *access)
{
	enum spi_nor_emu_op op = emu->running.op;

	if (op < SPI_NOR_EMU_OP_PROGRAM || op > SPI_NOR_EMU_OP_ERASE_64K || emu->suspended.op)
		return snemu_violation(emu, SPI_NOR_EMU_V_NO_EFFECT, "with nothing to suspend");

	if (ktime_before(access->start, emu->modes.no_suspend_until))
		return snemu_violation(emu, SPI_NOR_EMU_V_TOO_EARLY, "%lld ns before tRS ends",
				       ktime_sub(emu->modes.no_suspend_until, access->start));

	snemu_task_suspend(emu, access->end);
	emu->modes.suspending_until = snemu_deadline(access->end, emu->part->pub.times->suspend);
	emu->stats.suspends++;

	return true;
}

bool snemu_do_resume(struct spi_nor_emu *emu, struct snemu_access *access)
{
	if (!emu->suspended.op)
		return snemu_violation(emu, SPI_NOR_EMU_V_NO_EFFECT, "with nothing to resume");

	snemu_task_resume(emu, access->end);
	emu->modes.no_suspend_until = snemu_deadline(access->end,
						     emu->part->pub.times->resume_to_suspend);

	return true;
}

bool snemu_do_power_down(struct spi_nor_emu *emu, struct snemu_access *access)
{
	emu->modes.asleep = true;
	emu->modes.deaf_until = snemu_deadline(access->end, emu->part->pub.times->power_down);

	return true;
}

bool snemu_do_release(struct spi_nor_emu *emu, struct snemu_access *access)
{
	if (emu->modes.asleep)
		emu->modes.deaf_until = snemu_deadline(access->end, emu->part->pub.times->release);
	emu->modes.asleep = false;

	return true;
}

static bool snemu_resets_slowly(struct spi_nor_emu *emu, enum spi_nor_emu_op op)
{
	if (snemu_has(emu, SNEMU_F_QUICK_RESET))
		return op == SPI_NOR_EMU_OP_ERASE_CHIP;

	return op && op != SPI_NOR_EMU_OP_WRITE_STATUS && !snemu_is_program(op);
}

/*
 * The datasheets say that only a power cycle ends a hold, and also that a reset
 * loses the volatile bits and returns the chip to its power-on state.
 */
static void snemu_software_reset(struct spi_nor_emu *emu)
{
	bool held = snemu_status_is_held(emu);

	if (snemu_variant(emu, SPI_NOR_EMU_RESET_ENDS_HOLD))
		snemu_end_hold(emu);

	snemu_reset(emu);

	if (held && !snemu_variant(emu, SPI_NOR_EMU_RESET_DROPS_SRP1 |
					SPI_NOR_EMU_RESET_ENDS_HOLD))
		emu->sr[1] |= emu->model->family.srp1;
}

bool snemu_do_reset(struct spi_nor_emu *emu, struct snemu_access *access)
{
	const struct spi_nor_emu_times *times = emu->part->pub.times;
	u32 us = times->reset;

	if (access->previous != SNEMU_OP_RESET_ENABLE)
		return snemu_violation(emu, SPI_NOR_EMU_V_NO_EFFECT, "without 66h");

	if (emu->running.op || emu->suspended.op)
		snemu_violation(emu, SPI_NOR_EMU_V_RESET_BUSY, "leaves an operation half done");

	if (snemu_resets_slowly(emu, emu->running.op) ||
	    snemu_resets_slowly(emu, emu->suspended.op))
		us = times->reset_erase;

	snemu_abandon_tasks(emu, access->end);
	snemu_software_reset(emu);
	emu->modes.deaf_until = snemu_deadline(access->end, us);

	return true;
}
