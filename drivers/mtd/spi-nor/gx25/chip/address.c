// SPDX-License-Identifier: GPL-2.0
/*
 * Chips above 16 MiB. The array is reached with 4-byte opcodes, so the chip can
 * stay in whichever address mode it has. But each 4-byte address also overwrites
 * A24, and a boot ROM that reads with 3 bytes would start in the upper half.
 * On a 64 MiB part, all that is said of A24 here holds for A25 too.
 */

#include "chip.h"
#include "commands.h"

/* Some controllers hand any longer read to an engine that has its own opcode. */
#define GX25_TRIAL_LEN	2

static bool gx25_in_4byte_mode(const struct gx25_chip *chip)
{
	return chip->status & chip->family->bits.ads;
}

/* For a command that has no 4-byte opcode, and so follows the address mode. */
u8 gx25_mode_addr_len(const struct gx25_chip *chip)
{
	return gx25_in_4byte_mode(chip) ? 4 : 3;
}

/*
 * Reads some bytes with 4 address bytes, and sees whether 3 give the same. A blank
 * chip cannot tell, but has no boot loader that would have changed the mode either.
 */
static int gx25_try_3_address_bytes(struct gx25_chip *chip, bool *works)
{
	u8 data[GX25_TRIAL_LEN], again[GX25_TRIAL_LEN];
	u32 addr;
	int ret;

	*works = true;

	/* At 0, 2, 4, 8 and so on, and then in every block. */
	for (addr = 0; addr < SZ_16M; addr += clamp_t(u32, addr, 2, SZ_64K)) {
		ret = gx25_read_space(chip, SPINOR_OP_READ_FAST_4B, 4, addr,
				      data, sizeof(data));
		if (ret)
			return ret;

		/* In 4-byte mode, the bus floats during the first byte of the trial. */
		if (data[0] != 0x00 && data[0] != 0xff)
			break;
	}
	if (addr >= SZ_16M)
		return 0;

	/* In 4-byte mode, the chip takes the first address byte for A24. */
	chip->a24_set = true;
	ret = gx25_read_space(chip, SPINOR_OP_READ_FAST, 3, addr, again,
			      sizeof(again));
	*works = !memcmp(data, again, sizeof(data));

	return ret;
}

/* Whether gx25_find_mode_addr_len() gives more than the power-on default. */
bool gx25_can_find_address_mode(struct gx25_chip *chip)
{
	const struct spi_mem_op read_3 =
		GX25_READ_SPACE_OP(SPINOR_OP_READ_FAST, 3, 0, 1, NULL);
	const struct spi_mem_op read_4 =
		GX25_READ_SPACE_OP(SPINOR_OP_READ_FAST_4B, 4, 0, 1, NULL);

	return !gx25_hides_address_mode(chip) ||
	       (gx25_supports(chip, &read_3) && gx25_supports(chip, &read_4));
}

/* As gx25_mode_addr_len(), also for a part with no status bit for the mode. */
int gx25_find_mode_addr_len(struct gx25_chip *chip, u8 *addr_len)
{
	bool three;
	int ret;

	if (gx25_hides_address_mode(chip) && !chip->tried_addr_len &&
	    gx25_can_find_address_mode(chip)) {
		ret = gx25_try_3_address_bytes(chip, &three);
		if (ret)
			return ret;

		chip->tried_addr_len = three ? 3 : 4;
	}

	*addr_len = chip->tried_addr_len ?: gx25_mode_addr_len(chip);
	return 0;
}

/* GD25Q256D needs no write enable for this, but other chips may. */
static int gx25_clear_ear_with_wel(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_command(chip, SPINOR_OP_WREN);
	if (!ret)
		ret = gx25_write_reg(chip, GX25_OP_WRITE_EAR, 0, 1);
	if (!ret)
		ret = gx25_command(chip, SPINOR_OP_WRDI);

	/* WEL may have been left set. */
	if (ret)
		gx25_mark_unknown(chip);

	return ret;
}

int gx25_clear_a24(struct gx25_chip *chip)
{
	int ret;

	if (!chip->a24_set)
		return 0;

	if (chip->family->no_datasheet)
		ret = gx25_clear_ear_with_wel(chip);
	else
		ret = gx25_write_reg(chip, GX25_OP_WRITE_EAR, 0, 1);
	if (!ret)
		chip->a24_set = false;

	return ret;
}

static int gx25_read_a24(struct gx25_chip *chip)
{
	u8 ear;
	int ret;

	chip->a24_set = true;
	ret = gx25_read_reg(chip, GX25_OP_READ_EAR, &ear);
	if (!ret)
		chip->a24_set = ear & (chip->size / SZ_16M - 1);

	return ret;
}

/* Clears A24 whoever has set it, and reads it back. */
static int gx25_force_a24_clear(struct gx25_chip *chip)
{
	u8 *bounce = chip->nor->bouncebuf;
	int ret;

	ret = gx25_read_a24(chip);
	if (ret || !chip->a24_set)
		return ret;

	ret = gx25_clear_ear_with_wel(chip);
	if (!ret)
		ret = gx25_read_a24(chip);
	if (ret || !chip->a24_set)
		return ret;

	/* Sophgo's controller drops the data of C5h, but a read at 0 does as well. */
	ret = gx25_read_unchecked(chip, 0, 1, bounce);
	if (ret)
		return ret;

	ret = gx25_read_a24(chip);
	if (!ret && chip->a24_set)
		dev_warn(chip->dev, "cannot clear A24\n");

	return ret;
}

/* A chip that stays in the other mode works all the same. */
static int gx25_set_address_mode(struct gx25_chip *chip, bool four_bytes)
{
	int ret;

	if (four_bytes == gx25_in_4byte_mode(chip))
		return 0;

	ret = gx25_command(chip, four_bytes ? SPINOR_OP_EN4B : SPINOR_OP_EX4B);
	if (ret)
		return ret;

	ret = gx25_read_status(chip);
	if (!ret && four_bytes != gx25_in_4byte_mode(chip))
		dev_warn(chip->dev, "cannot change the address mode\n");

	return ret;
}

/*
 * A controller that sends its own read opcode depends on the mode that the
 * boot loader has left. So the mode changes only if reads are seen to survive.
 */
static int gx25_try_power_on_mode(struct gx25_chip *chip)
{
	u8 before[GX25_SAMPLE_LEN], after[GX25_SAMPLE_LEN];
	bool found = gx25_in_4byte_mode(chip);
	u32 addr;
	int ret;

	if (chip->needs_other_mode || gx25_in_power_on_mode(chip))
		return 0;

	/* A blank chip has nothing for a boot ROM to find. */
	ret = gx25_find_sample(chip, &addr, before);
	if (ret)
		return ret == -ENODATA ? 0 : ret;

	ret = gx25_set_address_mode(chip, !found);
	if (ret)
		return ret;

	ret = gx25_read_unchecked(chip, addr, sizeof(after), after);
	if (ret || !memcmp(before, after, sizeof(after)))
		return ret;

	dev_info(chip->dev, "keeping the address mode, which reads depend on\n");
	chip->needs_other_mode = true;
	return gx25_set_address_mode(chip, found);
}

/*
 * Keeps the address mode that was found, since another master may need it. A
 * board whose reset does not reach the chip needs the power-on mode instead.
 */
int gx25_set_up_addressing(struct gx25_chip *chip)
{
	bool four_bytes = chip->saved.wanted & chip->family->bits.ads;
	int ret;

	if (chip->size <= SZ_16M)
		return 0;

	ret = gx25_set_address_mode(chip, four_bytes);
	if (!ret && chip->nor->flags & SNOR_F_BROKEN_RESET)
		ret = gx25_try_power_on_mode(chip);
	if (ret)
		return ret;

	return gx25_force_a24_clear(chip);
}

/* Puts the addressing back as it is at power-on, for a boot ROM. */
int gx25_restore_addressing(struct gx25_chip *chip)
{
	int ret;

	if (chip->size <= SZ_16M)
		return 0;

	ret = gx25_set_address_mode(chip, chip->status & chip->family->bits.adp);
	if (ret)
		return ret;

	gx25_commit_status(chip);
	return gx25_force_a24_clear(chip);
}
