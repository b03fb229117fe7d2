// SPDX-License-Identifier: GPL-2.0
/* The settings that fast reads depend on: QE, DC and burst wrap. */

#include "bus.h"
#include "status.h"

/* Returns -EPERM, with no message, if the chip will not have it. */
static int gx25_write_bit(struct gx25_chip *chip, u32 bit, bool set,
			  bool nonvolatile)
{
	const struct gx25_status_write write = {
		.value = set ? chip->status | bit : chip->status & ~bit,
		.registers = bit,
		.nonvolatile = nonvolatile,
	};

	if (write.value == chip->status)
		return 0;
	if (gx25_srp1_holds(chip))
		return -EPERM;

	return gx25_write_status(chip, &write);
}

/*
 * A non-volatile write also stores protection bits, which a boot loader may
 * have changed for this boot only. So it is the second choice.
 */
static int gx25_set_qe(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_write_bit(chip, GX25_SR_QE, true, false);
	if (ret != -EPERM || chip->status & chip->family->bits.srp1)
		return ret;

	return gx25_write_bit(chip, GX25_SR_QE, true, true);
}

/* QE takes WP# away from the board, so it is set only if chip->quad. */
int gx25_set_up_quad(struct gx25_chip *chip)
{
	int ret = 0;

	if (chip->quad)
		ret = gx25_set_qe(chip);
	if (ret == -EPERM) {
		dev_warn(chip->dev, "cannot set QE: %s; not using quad modes\n",
			 gx25_refusal_reason(chip));
		chip->quad = false;
	} else if (ret) {
		return ret;
	}

	return gx25_fit_commands(chip);
}

/* The clock has been limited, and stays so unless DC is set. */
static int gx25_set_up_dc(struct gx25_chip *chip)
{
	int ret;

	if (!chip->use_dc)
		return 0;

	ret = gx25_write_bit(chip, chip->family->bits.dc, true, false);
	if (ret == -EPERM) {
		dev_warn(chip->dev,
			 "cannot set DC: %s; limiting the clock to %u Hz\n",
			 gx25_refusal_reason(chip),
			 chip->family->max_hz_without_dc);
		chip->use_dc = false;
	} else if (!ret) {
		gx25_unlimit_clock(chip);
		/* It may hold the old rate, which 6.18 would then refuse. */
		chip->nor->dirmap.wdesc = NULL;
	} else {
		return ret;
	}

	/* A mapping may keep the rate at which it was made. */
	return gx25_map_reads(chip);
}

/* Slows the clock and clears DC, if we keep it set. Recovery sets it again. */
int gx25_clear_dc(struct gx25_chip *chip)
{
	int ret;

	if (!chip->use_dc)
		return 0;

	gx25_limit_clock(chip, chip->family->max_hz_without_dc);

	/* A read may still come, and its mapping has the faster rate. */
	ret = gx25_map_reads(chip);
	if (ret)
		return ret;

	ret = gx25_write_bit(chip, chip->family->bits.dc, false, false);
	if (ret == -EPERM)
		return gx25_report_refusal(chip);

	return ret;
}

/* Burst wrap affects only quad I/O reads, and no status bit shows it. */
static int gx25_end_burst_wrap(struct gx25_chip *chip)
{
	u8 *ones = chip->nor->bouncebuf;
	struct spi_mem_op op = GX25_WRAP_OFF_OP(ones);

	if (chip->nor->read_proto != SNOR_PROTO_1_4_4)
		return 0;

	memset(ones, 0xff, op.data.nbytes);
	return gx25_exec_if_supported(chip, &op);
}

int gx25_set_up_modes(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_set_up_quad(chip);
	if (ret)
		return ret;

	ret = gx25_set_up_dc(chip);
	if (ret)
		return ret;

	return gx25_end_burst_wrap(chip);
}
