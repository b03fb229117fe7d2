// SPDX-License-Identifier: GPL-2.0
/* Reading the array. */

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
