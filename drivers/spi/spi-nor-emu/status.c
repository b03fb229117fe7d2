// SPDX-License-Identifier: GPL-2.0
/* The commands that read and write the status registers. */

#include <linux/string.h>

#include "commands.h"

static u8 snemu_suspend_bit(struct spi_nor_emu *emu)
{
	if (!emu->suspended.op)
		return 0;

	if (snemu_is_program(emu->suspended.op) && !snemu_has(emu, SNEMU_F_ONE_SUS))
		return SNEMU_SR2_SUS2;

	return SNEMU_SR2_SUS;
}

static u8 snemu_read_only_bits(struct spi_nor_emu *emu, unsigned int index, ktime_t now)
{
	const struct snemu_modes *modes = &emu->modes;
	u8 bits = 0;

	switch (index) {
	case 0:
		if (snemu_is_busy(emu, now))
			bits |= SNEMU_SR1_WIP;
		if (modes->wel || modes->wel_lingers)
			bits |= SNEMU_SR1_WEL;
		break;
	case 1:
		bits |= snemu_suspend_bit(emu);
		if (modes->addr4)
			bits |= emu->model->ads;
		if (emu->model->family.qe_fixed)
			bits |= emu->model->qe;
		break;
	default:
		if (modes->program_error)
			bits |= SNEMU_SR3_PE;
		if (modes->erase_error)
			bits |= SNEMU_SR3_EE;
	}

	return bits;
}

/* GT25Q16B 8.3.2, and the same section of its sibling. */
static u8 snemu_reserved_ones(struct spi_nor_emu *emu, unsigned int index)
{
	if (!index || !snemu_variant(emu, SPI_NOR_EMU_RESERVED_ONES))
		return 0;

	if (index == 1)
		return ~(snemu_writable_bits(emu, index) | SNEMU_SR2_SUS);

	return ~snemu_writable_bits(emu, index);
}

bool snemu_do_read_status(struct spi_nor_emu *emu, struct snemu_access *access)
{
	struct spi_nor_emu_faults *faults = &emu->faults;
	unsigned int index = access->command->arg;

	access->data[0] = emu->sr[index] | snemu_read_only_bits(emu, index, access->start) |
			  snemu_reserved_ones(emu, index);
	if (index == 0)
		emu->modes.wel_lingers = false;

	if ((!faults->garble_opcode || faults->garble_opcode == access->command->opcode) &&
	    snemu_strikes(&faults->garble_status))
		access->data[0] = faults->garble_value;

	return true;
}

/*
 * After ufprog. Byte 2 has LB in bit 0, which stays clear here, and SRP1 in bit 4.
 * Bit 2 of byte 4 is clear for block locks. B1h and 81h, which write, are not modelled.
 */
bool snemu_do_read_config(struct spi_nor_emu *emu, struct snemu_access *access)
{
	u8 index = access->addr;

	access->data[0] = 0xff;
	if (index == 2 && !snemu_has(emu, SNEMU_F_SR2))
		access->data[0] = emu->config_srp1 ? 0xfe : 0xee;
	if (index == 4 && emu->config_wps)
		access->data[0] &= ~BIT(2);

	return true;
}

/* Returns what holds the registers, or NULL. With QE, WP# is a data line. */
static const char *snemu_status_lock(struct spi_nor_emu *emu)
{
	bool has_wp = emu->model->family.no_qe || !snemu_quad_enabled(emu);

	if (snemu_status_is_held(emu))
		return "SRP1";

	if (emu->sr[0] & SNEMU_SR1_SRP0 && emu->wp_low && has_wp)
		return "SRP0 and WP#";

	return NULL;
}

static u32 snemu_longest_status_write(struct spi_nor_emu *emu, unsigned int index)
{
	if (index == 0 && (snemu_has(emu, SNEMU_F_TWO_BYTE_WRSR) ||
			   snemu_variant(emu, SPI_NOR_EMU_TWO_BYTE_WRSR)))
		return 2;

	return 1;
}

/* A write that is cut short can leave any mix of the old bits and the new. */
static void snemu_check_permanent_lock(struct spi_nor_emu *emu,
				       const struct snemu_task *task)
{
	u8 either[ARRAY_SIZE(emu->nv_sr)];
	unsigned int i;

	memcpy(either, emu->nv_sr, sizeof(either));
	for (i = task->range.start; i < snemu_range_end(task->range); i++)
		either[i] |= task->data[i] & snemu_writable_bits(emu, i);

	if (snemu_srp_both(emu, either) && !snemu_srp_both(emu, emu->nv_sr))
		snemu_violation(emu, SPI_NOR_EMU_V_PERMANENT_LOCK,
				"can store SRP1 with SRP0, over %02x %02x",
				emu->nv_sr[0], emu->nv_sr[1]);
}

static void snemu_start_store(struct spi_nor_emu *emu,
			      struct spi_nor_emu_range range, ktime_t now)
{
	if (snemu_variant(emu, SPI_NOR_EMU_STORE_TAKES_ALL))
		range = (struct spi_nor_emu_range){ 0, ARRAY_SIZE(emu->sr) };

	emu->running.op = SPI_NOR_EMU_OP_WRITE_STATUS;
	emu->running.range = range;
	emu->stats.nv_status_writes++;
	snemu_check_permanent_lock(emu, &emu->running);
	snemu_task_start(emu, now);
}

bool snemu_do_write_status(struct spi_nor_emu *emu, struct snemu_access *access)
{
	bool after_50h = access->previous == SNEMU_OP_VOLATILE_ENABLE;
	bool is_volatile = after_50h && !emu->faults.no_volatile;
	struct spi_nor_emu_range range = { access->command->arg, access->len };
	const char *lock = snemu_status_lock(emu);
	u8 *values = emu->running.data;
	unsigned int i;

	if (range.len > snemu_longest_status_write(emu, range.start))
		return snemu_violation(emu, SPI_NOR_EMU_V_LENGTH, "with %u bytes", range.len);

	if (after_50h && !is_volatile && !emu->modes.wel)
		return snemu_violation(emu, SPI_NOR_EMU_V_NO_EFFECT, "after an ignored 50h");

	if (!is_volatile && !emu->modes.wel)
		return snemu_violation(emu, SPI_NOR_EMU_V_NO_WEL, "without 06h or 50h");

	if (lock) {
		emu->modes.wel &= snemu_variant(emu, SPI_NOR_EMU_WEL_KEPT);
		return snemu_violation(emu, SPI_NOR_EMU_V_STATUS_LOCKED, "against %s", lock);
	}

	memcpy(values, emu->sr, sizeof(emu->sr));
	memcpy(values + range.start, access->data, range.len);
	if (snemu_range_end(range) == 1 && emu->model->short_wrsr_clears) {
		if (!is_volatile && !snemu_variant(emu, SPI_NOR_EMU_STORE_TAKES_ALL))
			values[1] = emu->nv_sr[1];
		values[1] &= ~emu->model->short_wrsr_clears;
		range.len++;
	}

	if (is_volatile) {
		for (i = range.start; i < snemu_range_end(range); i++)
			snemu_write_volatile(emu, i, values[i]);
		emu->stats.volatile_status_writes++;
		return true;
	}

	snemu_start_store(emu, range, access->end);

	return true;
}
