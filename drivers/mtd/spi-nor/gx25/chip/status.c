// SPDX-License-Identifier: GPL-2.0
/* Reading the status, and telling from it whether the chip is as we left it. */

#include "bus.h"
#include "status.h"

/* Reads those of GX25_SR1, GX25_SR2 and GX25_SR3 that are in @registers. */
int gx25_read_registers(struct gx25_chip *chip, u32 registers, u32 *status)
{
	static const u8 opcodes[] = {
		SPINOR_OP_RDSR, GX25_OP_RDSR2, GX25_OP_RDSR3,
	};
	unsigned int i;
	u8 value;
	int ret;

	*status = 0;
	for (i = 0; i < ARRAY_SIZE(opcodes); i++) {
		unsigned int shift = i * BITS_PER_BYTE;

		if (!(registers & GX25_SR1 << shift))
			continue;

		ret = gx25_read_reg(chip, opcodes[i], &value);
		if (ret)
			return ret;

		*status |= value << shift;
	}

	return 0;
}

static int gx25_implausible(struct gx25_chip *chip, u32 first, u32 second)
{
	gx25_mark_unknown(chip);

	return gx25_fail(chip, -EIO, "implausible status: %06x, then %06x\n",
			 first, second);
}

/* For a status that is written back, where one garbled read would do harm. */
int gx25_read_twice(struct gx25_chip *chip, u32 registers, u32 *status)
{
	u32 again;
	int ret;

	ret = gx25_read_registers(chip, registers, status);
	if (ret)
		return ret;

	ret = gx25_read_registers(chip, registers, &again);
	if (ret)
		return ret;

	if (again != *status)
		return gx25_implausible(chip, *status, again);

	return 0;
}

/* Updates chip->status and chip->locked, from a chip that is idle. */
int gx25_read_status(struct gx25_chip *chip)
{
	u32 registers = GX25_SR1 | GX25_SR2;
	u32 status;
	int ret;

	if (chip->family->has_sr3)
		registers |= GX25_SR3;

	ret = gx25_read_twice(chip, registers, &status);
	if (ret)
		return ret;

	if (status & (GX25_SR_WIP | chip->family->bits.sus))
		return gx25_implausible(chip, status, status);

	/* A chip that has gone also gives the same twice. */
	ret = gx25_check_present(chip);
	if (ret)
		return ret;

	chip->status = status & ~GX25_SR_WEL;
	gx25_decode(chip->part, status, &chip->locked);

	return 0;
}

/*
 * Marks the chip as unknown unless @registers read as we left them. While DC
 * is set, that bit is compared too.
 */
int gx25_compare_status(struct gx25_chip *chip, u32 registers)
{
	u32 mask = registers | (chip->status & chip->family->bits.dc);
	u32 expected = chip->status;
	u32 status;
	int ret;

	if (chip->state == GX25_ERASE_SUSPENDED) {
		expected |= GX25_SR_SUS;
		/* The erase's WEL may or may not have cleared. */
		mask &= ~GX25_SR_WEL;
	}

	ret = gx25_read_registers(chip, mask, &status);
	if (ret)
		return ret;

	if ((status ^ expected) & mask)
		gx25_mark_unknown(chip);

	return 0;
}

int gx25_no_answer(struct gx25_chip *chip)
{
	gx25_mark_unknown(chip);

	return gx25_fail(chip, -EIO, "the chip does not answer\n");
}

int gx25_lost_status(struct gx25_chip *chip)
{
	gx25_mark_unknown(chip);

	return gx25_fail(chip, -EIO,
			 "the status changed during a request: the chip has lost power or does not answer\n");
}

static int gx25_expect_status(struct gx25_chip *chip, u32 registers)
{
	int ret;

	ret = gx25_compare_status(chip, registers);
	if (ret)
		return ret;

	return gx25_is_usable(chip) ? 0 : gx25_lost_status(chip);
}

/* Fails unless the chip is there and idle. */
int gx25_check_present(struct gx25_chip *chip)
{
	u32 id;
	int ret;

	/* GD25Q256D gives no ID during a suspend, but SUS shows it as well. */
	if (chip->state == GX25_ERASE_SUSPENDED)
		return gx25_expect_status(chip, GX25_SR1 | GX25_SR2);

	ret = gx25_read_id(chip, &id);
	if (ret)
		return ret;

	return id == chip->id ? 0 : gx25_no_answer(chip);
}

/*
 * Whether the right SR1 and SR2 can only have come from an idle chip. A dead
 * bus gives one value for both, and a glitch readily gives 00h.
 */
bool gx25_poll_proves_presence(const struct gx25_chip *chip)
{
	u8 sr1 = chip->status, sr2 = chip->status >> 8;

	return sr1 && sr1 != sr2;
}

/**
 * gx25_confirm() - make sure that the work so far was not cut short
 * @chip: the chip, whose SR1 has just been seen as we left it
 *
 * A dip of the supply ends an operation early, and leaves the chip idle with
 * WEL clear, just as success does. Only a lost volatile bit tells them apart.
 *
 * Return: 0, or a negative error.
 */
int gx25_confirm(struct gx25_chip *chip)
{
	int ret;

	if (chip->state == GX25_ERASE_SUSPENDED)
		return gx25_check_present(chip);

	if (!gx25_poll_proves_presence(chip)) {
		ret = gx25_check_present(chip);
		if (ret)
			return ret;
	}

	return gx25_expect_status(chip, GX25_SR2);
}
