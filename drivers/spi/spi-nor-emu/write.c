// SPDX-License-Identifier: GPL-2.0
/* The commands that program and erase the array and the security registers. */

#include <linux/string.h>

#include "commands.h"

static struct spi_nor_emu_range snemu_block(u32 addr, u32 size)
{
	return (struct spi_nor_emu_range){ rounddown(addr, size), size };
}

struct spi_nor_emu_range snemu_erase_range(struct spi_nor_emu *emu, enum spi_nor_emu_op op,
					   u32 addr)
{
	switch (op) {
	case SPI_NOR_EMU_OP_ERASE_4K:
		return snemu_block(addr, SZ_4K);
	case SPI_NOR_EMU_OP_ERASE_32K:
		return snemu_block(addr, SZ_32K);
	case SPI_NOR_EMU_OP_ERASE_64K:
		return snemu_block(addr, SZ_64K);
	default:
		return snemu_block(0, emu->part->pub.size);
	}
}

/* Fills the page buffer. Byte N of the @len that were sent is at @data[N % SNEMU_PAGE]. */
void snemu_prepare_program(struct spi_nor_emu *emu, enum spi_nor_emu_op op, u32 addr,
			   const u8 *data, u32 len)
{
	struct snemu_task *task = &emu->running;
	u32 i;

	task->op = op;
	task->range = snemu_block(addr, SNEMU_PAGE);
	task->bytes = min_t(u32, len, SNEMU_PAGE);
	memset(task->data, 0xff, SNEMU_PAGE);
	for (i = 0; i < task->bytes; i++)
		task->data[(addr + i) % SNEMU_PAGE] = data[i];

	if (op == SPI_NOR_EMU_OP_PROGRAM)
		snemu_array_populate(emu, addr);
}

static bool snemu_check_wel(struct spi_nor_emu *emu)
{
	return emu->modes.wel || snemu_violation(emu, SPI_NOR_EMU_V_NO_WEL, "without 06h");
}

/* As a rule the write enable is used up, so that only PE and EE tell this from success. */
static bool snemu_refuse_protected(struct spi_nor_emu *emu, struct snemu_access *access)
{
	emu->modes.wel &= snemu_variant(emu, SPI_NOR_EMU_WEL_KEPT);
	snemu_flag_error(emu, access->command->arg);

	return snemu_violation(emu, SPI_NOR_EMU_V_PROTECTED, "at %#x, with status %02x %02x",
			       access->addr, emu->sr[0], emu->sr[1]);
}

static bool snemu_check_array(struct spi_nor_emu *emu, struct snemu_access *access,
			      struct spi_nor_emu_range range)
{
	if (!snemu_check_wel(emu))
		return false;

	if (emu->suspended.op && snemu_overlap(range, emu->suspended.range))
		return snemu_violation(emu, SPI_NOR_EMU_V_SUSPENDED,
				       "at %#x, where an operation is suspended", access->addr);

	if (snemu_overlap(range, snemu_protected_range(emu)))
		return snemu_refuse_protected(emu, access);

	return true;
}

static void snemu_start_program(struct spi_nor_emu *emu, struct snemu_access *access, u32 addr)
{
	if (addr % SNEMU_PAGE + access->len > SNEMU_PAGE)
		snemu_violation(emu, SPI_NOR_EMU_V_PAGE_WRAP, "of %u bytes at %#x", access->len,
				access->addr);

	snemu_prepare_program(emu, access->command->arg, addr, access->data, access->len);
	snemu_task_start(emu, access->end);
}

static void snemu_start_erase(struct spi_nor_emu *emu, struct snemu_access *access,
			      struct spi_nor_emu_range range)
{
	emu->running.op = access->command->arg;
	emu->running.range = range;
	snemu_task_start(emu, access->end);
}

bool snemu_do_program(struct spi_nor_emu *emu, struct snemu_access *access)
{
	u32 addr = access->addr % emu->part->pub.size;

	if (!snemu_check_array(emu, access, snemu_block(addr, SNEMU_PAGE)))
		return false;

	if (emu->suspended.op)
		emu->stats.suspended_programs++;
	snemu_start_program(emu, access, addr);

	return true;
}

static bool snemu_bits_allow_chip_erase(struct spi_nor_emu *emu)
{
	u8 bp = emu->sr[0] & SNEMU_SR1_BP2_0;

	if (!snemu_has(emu, SNEMU_F_CHIP_ERASE_BP) || emu->sr[2] & emu->model->family.wps)
		return true;
	if (emu->sr[1] & emu->model->family.cmp)
		return bp == SNEMU_SR1_BP2_0;

	return !bp;
}

bool snemu_do_erase(struct spi_nor_emu *emu, struct snemu_access *access)
{
	enum spi_nor_emu_op op = access->command->arg;
	struct spi_nor_emu_range range;

	range = snemu_erase_range(emu, op, access->addr % emu->part->pub.size);
	if (!snemu_check_array(emu, access, range))
		return false;

	if (op == SPI_NOR_EMU_OP_ERASE_CHIP && !snemu_bits_allow_chip_erase(emu))
		return snemu_refuse_protected(emu, access);

	snemu_start_erase(emu, access, range);

	return true;
}

static bool snemu_check_otp(struct spi_nor_emu *emu, struct snemu_access *access,
			    struct spi_nor_emu_range range)
{
	const struct spi_nor_emu_otp *otp = &emu->otp_layout;
	u32 per_bit = otp->size * otp->lock_count;
	u8 sr2 = emu->sr[1];

	if (!snemu_check_wel(emu))
		return false;

	if (snemu_variant(emu, SPI_NOR_EMU_LB_HIDDEN))
		sr2 |= emu->nv_sr[1];

	if (sr2 >> otp->lock_shift &
	    GENMASK((snemu_range_end(range) - 1) / per_bit, range.start / per_bit))
		return snemu_refuse_protected(emu, access);

	return true;
}

bool snemu_do_otp_program(struct spi_nor_emu *emu, struct snemu_access *access)
{
	int offset = snemu_otp_offset(emu, access->addr);

	if (offset < 0 || !snemu_check_otp(emu, access, snemu_block(offset, SNEMU_PAGE)))
		return false;

	snemu_start_program(emu, access, offset);

	return true;
}

bool snemu_do_otp_erase(struct spi_nor_emu *emu, struct snemu_access *access)
{
	const struct spi_nor_emu_otp *otp = &emu->otp_layout;
	int offset = snemu_otp_offset(emu, access->addr);
	struct spi_nor_emu_range range;

	if (offset < 0)
		return false;

	/* GT25Q16B 9.34: all are erased through the address of the first. */
	if (otp->erase_count == otp->count && offset >= otp->size)
		return snemu_violation(emu, SPI_NOR_EMU_V_ADDRESS, "at %#x, not at 0",
				       access->addr);

	range = snemu_block(offset, otp->size * otp->erase_count);
	if (!snemu_check_otp(emu, access, range))
		return false;

	snemu_start_erase(emu, access, range);

	return true;
}
