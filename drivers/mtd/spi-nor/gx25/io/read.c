// SPDX-License-Identifier: GPL-2.0
/* Reading the array, also to verify a program or an erase. */

#include "io.h"

/* A longer read takes turns with other requests. */
#define GX25_READ_TURN_LEN	SZ_64K

static int gx25_read_piece(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf)
{
	int ret;

	ret = gx25_read_array(chip, addr, len, buf);
	if (!ret || gx25_is_usable(chip))
		return ret;

	/* The chip had lost its state, which a read can simply get over. */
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

static int gx25_mismatch(struct gx25_chip *chip, u32 addr, u8 got, u8 wanted)
{
	/* The cause may be a dip that has also changed the status. */
	gx25_mark_unknown(chip);

	return gx25_fail(chip, -EIO,
			 "verify failed at 0x%06x: it reads %02x, not %02x\n",
			 addr, got, wanted);
}

static int gx25_verify_erased(struct gx25_chip *chip, u32 addr, u32 len)
{
	u8 *got = chip->nor->bouncebuf;
	const u8 *wrong;
	int ret;

	ret = gx25_read_unchecked(chip, addr, len, got);
	if (ret)
		return ret;

	wrong = memchr_inv(got, 0xff, len);
	if (wrong)
		return gx25_mismatch(chip, addr + (wrong - got), *wrong, 0xff);

	return 0;
}

static int gx25_verify_programmed(struct gx25_chip *chip, u32 addr, u32 len,
				  const u8 *data)
{
	u8 *got = chip->nor->bouncebuf;
	u32 i;
	int ret;

	ret = gx25_read_unchecked(chip, addr, len, got);
	if (ret)
		return ret;

	/* Zeros would pass whatever the data, and a dead bus may give them. */
	if (!memchr_inv(got, 0, len)) {
		ret = gx25_check_present(chip);
		if (ret)
			return ret;

		ret = gx25_read_unchecked(chip, addr, len, got);
		if (ret)
			return ret;
	}

	/* A program only clears bits, and file systems count on that. */
	for (i = 0; i < len; i++)
		if (got[i] & ~data[i])
			return gx25_mismatch(chip, addr + i, got[i], data[i]);

	return 0;
}

/* Checks that @data has been programmed, or that an erase has worked if NULL. */
int gx25_verify_range(struct gx25_chip *chip, u32 addr, u32 len, const u8 *data)
{
	u32 done, step;
	int ret;

	for (done = 0; done < len; done += step) {
		step = min_t(u32, len - done, chip->nor->bouncebuf_size);
		if (data)
			ret = gx25_verify_programmed(chip, addr + done, step,
						     data + done);
		else
			ret = gx25_verify_erased(chip, addr + done, step);
		if (ret)
			return ret;
	}

	return 0;
}

static int gx25_forgo_dtr(struct gx25_chip *chip, const char *reason)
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

int gx25_try_dtr(struct gx25_chip *chip)
{
	u8 want[GX25_SAMPLE_LEN], got[GX25_SAMPLE_LEN];
	u32 addr;
	int ret;

	if (!chip->family->max_dtr_hz)
		return 0;
	if (chip->board_hz > chip->family->max_dtr_hz)
		return gx25_forgo_dtr(chip, "the clock is too fast");
	if (chip->nor->read_proto != SNOR_PROTO_1_4_4)
		return gx25_forgo_dtr(chip, "the bus cannot do 1S-4D-4D");

	ret = gx25_find_sample(chip, &addr, want);
	if (ret == -ENODATA)
		return gx25_forgo_dtr(chip, "the chip has no data to test it with");
	if (ret)
		return ret;

	chip->dtr = true;
	if (gx25_map_reads(chip))
		return gx25_forgo_dtr(chip, "the bus cannot do 1S-4D-4D");

	ret = gx25_read_unchecked(chip, addr, sizeof(got), got);
	if (ret || memcmp(got, want, sizeof(got)))
		return gx25_forgo_dtr(chip, "it reads wrong data");

	return 0;
}
