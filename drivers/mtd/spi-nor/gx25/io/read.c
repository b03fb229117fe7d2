// SPDX-License-Identifier: GPL-2.0
/* Reading the array, verifying a program or an erase, and trying DTR reads. */

#include "io.h"

/* A longer read takes turns with other requests. */
#define GX25_READ_TURN_LEN	SZ_64K

static int gx25_read_piece(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf)
{
	int ret;

	ret = gx25_read_array(chip, addr, len, buf);
	if (!ret || gx25_is_usable(chip))
		return ret;

	/* The chip had lost its state, as in a supply dip. A read can be repeated. */
	ret = gx25_recover(chip);
	if (ret)
		return ret;

	return gx25_read_array(chip, addr, len, buf);
}

static int gx25_read_in_turns(struct gx25_request *request, u8 *buf)
{
	struct gx25_chip *chip = request->io->chip;
	u32 addr = request->range.start, end = request->range.end;
	int ret;

	ret = gx25_recover(chip);
	while (!ret && addr < end) {
		u32 step = min_t(u32, end - addr, GX25_READ_TURN_LEN);

		ret = gx25_read_piece(chip, addr, step, buf);
		addr += step;
		buf += step;
		if (!ret && addr < end)
			ret = gx25_let_others_in(request);
	}

	return ret;
}

int gx25_read(struct gx25_io *io, u32 addr, u32 len, u8 *buf)
{
	struct gx25_request request = {
		.io = io,
		.kind = GX25_READ,
		.range = { addr, addr + len },
	};
	int ret;

	gx25_take_turn(&request);
	ret = gx25_read_in_turns(&request, buf);

	return gx25_end_request(&request, ret);
}

/* Reads the whole words around a range into the bounce buffer. */
static int gx25_read_back(struct gx25_chip *chip, u32 addr, u32 len)
{
	u32 start = round_down(addr, GX25_READ_WORD);
	u32 size = round_up(addr + len, GX25_READ_WORD) - start;
	u8 *got = chip->nor->bouncebuf;
	int ret;

	ret = gx25_read_unchecked(chip, start, size, got);
	if (ret || got[0] == 0xff || memchr_inv(got, got[0], size))
		return ret;

	/* A floating bus may give zeros, which would pass for any program. */
	ret = gx25_check_present(chip);
	if (ret)
		return ret;

	return gx25_read_unchecked(chip, start, size, got);
}

/*
 * Finds the first byte that is not as a program of @data leaves it, or as an
 * erase does if @data is NULL. Sets @offset to its offset, or to @len if there
 * is none, and @value to what it reads. A program is at most a page, and an
 * erase is aligned.
 */
static int gx25_find_mismatch(struct gx25_chip *chip, u32 addr, u32 len,
			      const u8 *data, u32 *offset, u8 *value)
{
	const u8 *got = chip->nor->bouncebuf + addr % GX25_READ_WORD;
	u32 step, i;
	int ret;

	for (*offset = 0; *offset < len;) {
		step = min_t(u32, len - *offset, chip->nor->bouncebuf_size);
		ret = gx25_read_back(chip, addr + *offset, step);
		if (ret)
			return ret;

		for (i = 0; i < step; i++, (*offset)++) {
			*value = got[i];
			/* A program only clears bits, and JFFS2 counts on that. */
			if (data ? got[i] & ~data[*offset] : got[i] != 0xff)
				return 0;
		}
	}

	return 0;
}

/* Returns -EAGAIN, with no message, if @data has not been programmed. */
int gx25_compare_range(struct gx25_chip *chip, u32 addr, u32 len, const u8 *data)
{
	u32 offset;
	u8 value;
	int ret;

	ret = gx25_find_mismatch(chip, addr, len, data, &offset, &value);
	if (ret)
		return ret;

	return offset < len ? -EAGAIN : 0;
}

/* Checks that @data has been programmed, or that an erase has worked if NULL. */
int gx25_verify_range(struct gx25_chip *chip, u32 addr, u32 len, const u8 *data)
{
	u32 offset;
	u8 value;
	int ret;

	ret = gx25_find_mismatch(chip, addr, len, data, &offset, &value);
	if (ret || offset == len)
		return ret;

	atomic_long_inc(&chip->stats.verify_failures);
	/* The cause may be a supply dip that has also changed the status. */
	gx25_mark_unknown(chip);

	return gx25_fail(chip, -EIO,
			 "verify failed at 0x%06x: it reads %02x, not %02x\n",
			 addr + offset, value, data ? data[offset] : 0xff);
}

static int gx25_give_up_dtr(struct gx25_chip *chip, const char *reason)
{
	dev_warn(chip->dev, "not using DTR: %s\n", reason);
	if (!chip->dtr)
		return 0;

	/* Misread mode bits may have started a continuous read. */
	gx25_mark_asleep(chip);
	chip->dtr = false;

	/* Without a mapping the core sends the ordinary read by itself. */
	if (gx25_map_reads(chip))
		gx25_unmap_reads(chip);

	return gx25_recover(chip);
}

/* Changes to DTR reads if they give the same data as ordinary ones. */
int gx25_try_dtr(struct gx25_chip *chip)
{
	u8 want[GX25_SAMPLE_LEN], got[GX25_SAMPLE_LEN];
	u32 addr;
	int ret;

	if (!chip->family->max_dtr_hz)
		return 0;
	if (chip->board_hz > chip->family->max_dtr_hz)
		return gx25_give_up_dtr(chip, "the clock is too fast");
	if (chip->nor->read_proto != SNOR_PROTO_1_4_4)
		return gx25_give_up_dtr(chip, "the bus cannot do 1S-4D-4D");

	ret = gx25_find_sample(chip, &addr, want);
	if (ret == -ENODATA)
		return gx25_give_up_dtr(chip, "the chip has no data to test it with");
	if (ret)
		return ret;

	chip->dtr = true;
	if (gx25_map_reads(chip))
		return gx25_give_up_dtr(chip, "the bus cannot do 1S-4D-4D");

	ret = gx25_read_unchecked(chip, addr, sizeof(got), got);
	if (ret || memcmp(got, want, sizeof(got)))
		return gx25_give_up_dtr(chip, "it reads wrong data");

	return 0;
}
