// SPDX-License-Identifier: GPL-2.0
/* Reading back what was programmed or erased, through the bounce buffer. */

#include "../chip/status.h"
#include "io.h"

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
