// SPDX-License-Identifier: GPL-2.0
/* The commands for the array. Reads and programs use the core's mappings. */

#include <linux/delay.h>
#include <linux/string.h>

#include "bus.h"
#include "status.h"

/* How much of the end of a read is looked at for a floating bus. */
#define GX25_TAIL_LEN		32
#define GX25_MOST_SAMPLES	512
/* What a kernel that knows "no-continuous-read" does for it. */
#define GX25_SHORT_READ_LEN	16
#define GX25_SHORT_READ_GAP_US	5

static const struct {
	u8 opcode;
	u8 opcode_4b;
} gx25_erase_opcodes[] = {
	[GX25_ERASE_4K] = { SPINOR_OP_BE_4K, SPINOR_OP_BE_4K_4B },
	[GX25_ERASE_32K] = { SPINOR_OP_BE_32K, SPINOR_OP_BE_32K_4B },
	[GX25_ERASE_64K] = { SPINOR_OP_SE, SPINOR_OP_SE_4B },
};

/* A 4-byte address overwrites A24: see address.c. */
static void gx25_note_address(struct gx25_chip *chip, u32 addr)
{
	lockdep_assert_held(&chip->lock);

	if (addr >= SZ_16M)
		chip->a24_set = true;
}

static int gx25_transfer_failed(struct gx25_chip *chip, u32 addr, int err)
{
	return gx25_fail(chip, err ?: -EIO,
			 "the controller failed a transfer at 0x%06x: %d\n",
			 addr, err);
}

/* Gives what is on the bus, whether or not the chip put it there. */
int gx25_read_unchecked(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf)
{
	while (len) {
		/* Some revisions wrap to 0 at 16 MiB. */
		u32 step = min(len, SZ_16M - addr % SZ_16M);
		ssize_t got;

		if (chip->short_reads) {
			step = min_t(u32, step, GX25_SHORT_READ_LEN);
			gx25_spin(GX25_SHORT_READ_GAP_US);
		}

		gx25_note_address(chip, addr);
		got = spi_nor_read_data(chip->nor, addr, step, buf);
		if (got <= 0)
			return gx25_transfer_failed(chip, addr, got);

		addr += got;
		buf += got;
		len -= got;
	}

	return 0;
}

/* Whether the data ends as it would if nothing were driving the bus. */
static bool gx25_may_be_floating(const u8 *buf, u32 len)
{
	u32 tail = min_t(u32, len, GX25_TAIL_LEN);

	return !memchr_inv(buf + len - tail, buf[len - 1], tail);
}

/* Fails if the data may not be the chip's. @len is not 0. */
int gx25_read_array(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf)
{
	u8 sr2 = chip->status >> 8;
	bool floating;
	int ret;

	ret = gx25_read_unchecked(chip, addr, len, buf);
	if (ret)
		return ret;

	floating = gx25_may_be_floating(buf, len);

	/* On a quad bus SR2 has QE set, which already proves that it is there. */
	if (floating && (!chip->quad || sr2 == buf[len - 1])) {
		ret = gx25_check_present(chip);
		if (ret)
			return ret;
	}

	/* After a dip, a quad read is ignored and a fast one is garbled. */
	if (floating && chip->quad)
		ret = gx25_compare_status(chip, GX25_SR2);
	else if (chip->use_dc)
		ret = gx25_compare_status(chip, 0);
	if (ret)
		return ret;

	return gx25_is_usable(chip) ? 0 : gx25_lost_status(chip);
}

/*
 * Looks for GX25_SAMPLE_LEN bytes that a broken read would not give by chance.
 * Returns -ENODATA if the chip seems to be blank.
 */
int gx25_find_sample(struct gx25_chip *chip, u32 *addr, u8 *sample)
{
	u32 step = max_t(u32, chip->size / GX25_MOST_SAMPLES, SZ_4K);
	int ret;

	for (*addr = 0; *addr < chip->size; *addr += step) {
		ret = gx25_read_unchecked(chip, *addr, GX25_SAMPLE_LEN, sample);
		if (ret)
			return ret;
		if (memchr_inv(sample, sample[0], GX25_SAMPLE_LEN))
			return 0;
	}

	return -ENODATA;
}

/* Needs write enable. The controller may have @sent less than @len. */
int gx25_send_program(struct gx25_chip *chip, u32 addr, u32 len, const u8 *buf,
		      u32 *sent)
{
	ssize_t taken;

	gx25_note_address(chip, addr);
	taken = spi_nor_write_data(chip->nor, addr, len, buf);
	if (taken <= 0)
		return gx25_transfer_failed(chip, addr, taken);

	*sent = taken;
	return 0;
}

/* Needs write enable. */
int gx25_send_erase(struct gx25_chip *chip, enum gx25_op erase, u32 addr)
{
	u8 addr_len = chip->nor->addr_nbytes;
	struct spi_mem_op op = GX25_ERASE_OP(0, addr_len, addr);

	if (erase == GX25_ERASE_CHIP)
		return gx25_command(chip, SPINOR_OP_CHIP_ERASE);

	if (addr_len == 4)
		op.cmd.opcode = gx25_erase_opcodes[erase].opcode_4b;
	else
		op.cmd.opcode = gx25_erase_opcodes[erase].opcode;

	gx25_note_address(chip, addr);
	return gx25_exec(chip, &op);
}
