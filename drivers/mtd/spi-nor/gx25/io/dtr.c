// SPDX-License-Identifier: GPL-2.0
/* Reads at double rate (1S-4D-4D), if they give what an ordinary read gives. */

#include "io.h"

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
