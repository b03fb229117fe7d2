// SPDX-License-Identifier: GPL-2.0
/* Looking at the chip's state and setting it, without the bus. */

#include <linux/export.h>
#include <linux/log2.h>
#include <linux/string.h>

#include "commands.h"

void snemu_get_state(struct spi_nor_emu *emu, struct spi_nor_emu_state *state)
{
	const struct snemu_modes *modes = &emu->modes;

	/* Padding too, so that two states can be compared as memory. */
	memset(state, 0, sizeof(*state));

	memcpy(state->sr, emu->sr, sizeof(state->sr));
	memcpy(state->nv_sr, emu->nv_sr, sizeof(state->nv_sr));
	state->wel = modes->wel;
	state->program_error = modes->program_error;
	state->erase_error = modes->erase_error;
	state->addr4 = modes->addr4;
	state->a24 = modes->ear & BIT(0);
	state->a25 = modes->ear & BIT(1);
	state->wp_low = emu->wp_low;
	state->config_wps = emu->config_wps;
	state->config_srp1 = emu->config_srp1;
	state->asleep = modes->asleep;
	state->qpi = modes->qpi;
	if (modes->continuous)
		state->continuous = modes->continuous->opcode;
	if (modes->wrapping)
		state->wrap = modes->wrap_len;
	state->powered = emu->powered;
	state->wip = snemu_is_busy(emu, ktime_get());
	state->running = emu->running.op;
	state->suspended = emu->suspended.op;
	state->blocks_unlocked = modes->blocks_unlocked;
	state->ready_pin = modes->ready_pin;
	state->held = snemu_status_is_held(emu);
	state->srp_both_stored = snemu_srp_both(emu, emu->nv_sr);
}

void spi_nor_emu_get_state(struct spi_nor_emu *emu, struct spi_nor_emu_state *state)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	snemu_get_state(emu, state);
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_get_state);

static bool snemu_state_is_possible(struct spi_nor_emu *emu, const struct spi_nor_emu_state *state)
{
	bool qe = emu->model->family.qe_fixed ||
		  state->sr[emu->model->qe_register] & emu->model->qe;
	const struct snemu_command *read;

	if ((state->program_error || state->erase_error) && !snemu_has(emu, SNEMU_F_ERRORS))
		return false;
	if (state->addr4 && !snemu_has(emu, SNEMU_F_ADDR4_MODE))
		return false;
	if (state->a24 && !snemu_has(emu, SNEMU_F_ADDR4))
		return false;
	if (state->a25 && !(snemu_ear_mask(emu) & BIT(1)))
		return false;
	if ((state->config_wps || state->config_srp1) && !emu->model->family.config_bytes)
		return false;
	if (state->config_srp1 && snemu_has(emu, SNEMU_F_SR2))
		return false;
	if (state->blocks_unlocked && !snemu_has(emu, SNEMU_F_BLOCK_LOCKS))
		return false;
	if (state->ready_pin && !snemu_has(emu, SNEMU_F_READY_PIN))
		return false;
	if (state->qpi && !(qe && snemu_has(emu, SNEMU_F_QPI)) &&
	    !snemu_has(emu, SNEMU_F_QPI_BY_35H))
		return false;
	if (state->wrap && !(snemu_has(emu, SNEMU_F_MULTI_IO) && is_power_of_2(state->wrap) &&
			     state->wrap >= 8 && state->wrap <= 64))
		return false;
	if (!state->continuous)
		return true;

	read = snemu_find_command(emu, state->continuous, state->qpi);

	return read && read->flags & SNEMU_C_MODE && (qe || !(read->flags & SNEMU_C_QE)) &&
	       !state->asleep;
}

int snemu_set_state(struct spi_nor_emu *emu, const struct spi_nor_emu_state *state)
{
	struct snemu_modes *modes = &emu->modes;
	unsigned int i;

	if (!snemu_state_is_possible(emu, state))
		return -EINVAL;

	for (i = 0; i < ARRAY_SIZE(emu->sr); i++) {
		emu->sr[i] = state->sr[i] & snemu_writable_bits(emu, i);
		emu->nv_sr[i] = state->nv_sr[i] & snemu_writable_bits(emu, i);
	}
	emu->wp_low = state->wp_low;
	emu->config_wps = state->config_wps;
	emu->config_srp1 = state->config_srp1;
	modes->wel = state->wel;
	modes->wel_lingers = false;
	modes->program_error = state->program_error;
	modes->erase_error = state->erase_error;
	modes->addr4 = state->addr4;
	modes->ear = state->a25 << 1 | state->a24;
	modes->asleep = state->asleep;
	modes->qpi = state->qpi;
	modes->blocks_unlocked = state->blocks_unlocked;
	modes->ready_pin = state->ready_pin;
	modes->continuous = NULL;
	if (state->continuous)
		modes->continuous = snemu_find_command(emu, state->continuous, state->qpi);
	modes->wrapping = state->wrap;
	modes->wrap_len = state->wrap ?: modes->wrap_len;
	/* The chip has been like this for a while. */
	modes->deaf_until = 0;

	return 0;
}

int spi_nor_emu_set_state(struct spi_nor_emu *emu, const struct spi_nor_emu_state *state)
{
	unsigned long flags;
	int ret;

	snemu_lock(emu, flags);
	ret = snemu_set_state(emu, state);
	snemu_unlock(emu, flags);

	return ret;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_set_state);

void spi_nor_emu_set_status(struct spi_nor_emu *emu, u8 sr1, u8 sr2)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	emu->nv_sr[0] = sr1 & snemu_writable_bits(emu, 0);
	emu->nv_sr[1] = sr2 & snemu_writable_bits(emu, 1);
	memcpy(emu->sr, emu->nv_sr, 2);
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_set_status);

struct spi_nor_emu_range spi_nor_emu_protected_range(struct spi_nor_emu *emu)
{
	struct spi_nor_emu_range range;
	unsigned long flags;

	snemu_lock(emu, flags);
	range = snemu_protected_range(emu);
	snemu_unlock(emu, flags);

	return range;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_protected_range);

struct spi_nor_emu_range spi_nor_emu_range_of(struct spi_nor_emu *emu, u8 sr1, u8 sr2)
{
	u8 sr[3] = { sr1, sr2 };

	return snemu_table_range(emu->part, emu->config.variants, sr);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_range_of);

void spi_nor_emu_set_busy_percent(struct spi_nor_emu *emu, u32 percent)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	emu->config.busy_percent = percent;
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_set_busy_percent);

int snemu_check_op(struct spi_nor_emu *emu, enum spi_nor_emu_op op, u32 addr, bool suspended)
{
	if (op < SPI_NOR_EMU_OP_PROGRAM || op > SPI_NOR_EMU_OP_ERASE_CHIP ||
	    addr >= emu->part->pub.size)
		return -EINVAL;
	if (suspended && (op == SPI_NOR_EMU_OP_ERASE_CHIP || !snemu_has(emu, SNEMU_F_SUSPEND)))
		return -EINVAL;
	if (!emu->powered || emu->running.op || emu->suspended.op)
		return -EBUSY;

	return 0;
}

void snemu_start_op(struct spi_nor_emu *emu, enum spi_nor_emu_op op, u32 addr, const void *data,
		    size_t len, bool suspended)
{
	ktime_t now = ktime_get();

	if (op == SPI_NOR_EMU_OP_PROGRAM) {
		snemu_prepare_program(emu, op, addr, data, len);
	} else {
		emu->running.op = op;
		emu->running.range = snemu_erase_range(emu, op, addr);
	}

	emu->modes.wel = true;
	snemu_task_start(emu, now);
	if (suspended)
		snemu_task_suspend(emu, now);
}

int spi_nor_emu_start_op(struct spi_nor_emu *emu, enum spi_nor_emu_op op, u32 addr,
			 const void *data, size_t len, bool suspended)
{
	unsigned long flags;
	int ret;

	if (op == SPI_NOR_EMU_OP_PROGRAM && (!data || !len || len > SNEMU_PAGE))
		return -EINVAL;

	ret = snemu_lock_with_spare(emu, GFP_KERNEL, &flags);
	snemu_advance(emu, ktime_get());
	if (!ret)
		ret = snemu_check_op(emu, op, addr, suspended);
	if (!ret)
		snemu_start_op(emu, op, addr, data, len, suspended);
	snemu_unlock(emu, flags);

	return ret;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_start_op);

void spi_nor_emu_get_faults(struct spi_nor_emu *emu, struct spi_nor_emu_faults *faults)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	*faults = emu->faults;
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_get_faults);

void snemu_set_faults(struct spi_nor_emu *emu, const struct spi_nor_emu_faults *faults)
{
	struct spi_nor_emu_range *worn = &emu->faults.worn;
	struct spi_nor_emu_range *slow = &emu->faults.slow;

	emu->faults = faults ? *faults : (struct spi_nor_emu_faults){};
	worn->len = min(worn->len, U32_MAX - worn->start);
	slow->len = min(slow->len, U32_MAX - slow->start);
}

void spi_nor_emu_set_faults(struct spi_nor_emu *emu, const struct spi_nor_emu_faults *faults)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	snemu_set_faults(emu, faults);
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_set_faults);
