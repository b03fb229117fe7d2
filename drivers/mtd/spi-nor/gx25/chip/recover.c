// SPDX-License-Identifier: GPL-2.0
/*
 * Bringing the chip from any state to GX25_READY, and leaving it to others.
 * Probe, resume and the recovery from an error all take the same path, so none
 * of them assumes what it will find.
 */

#include "chip.h"
#include "commands.h"

/* The longest tRES. */
#define GX25_WAKE_US		30
/* Above tVSL, and any operation of GT25Q16B, which is deaf when busy in QPI. */
#define GX25_SECOND_TRY_US	20000
/* JEP106: the maker's code is in a later byte. */
#define GX25_ID_CONTINUATION	0x7f

/* The longest tDP. */
#define GX25_POWER_DOWN_US	20

/*
 * Whether @id is none. A floating bus gives one byte over and over. In
 * continuous read mode it floats for at least six bits, and array data follows.
 */
bool gx25_id_is_blank(u32 id)
{
	u8 first = id >> 16;

	if (first == 0x00 || first >= 0xfc)
		return true;

	return first != GX25_ID_CONTINUATION && id == first * 0x010101;
}

static int gx25_leave_modes(struct gx25_chip *chip)
{
	u8 *ones = chip->nor->bouncebuf;
	struct spi_mem_op steps[] = {
		/*
		 * Ones in the mode bits end continuous read. They come after
		 * 8, 16 or 24 clocks; shortest first, so as not to drive
		 * against the chip's data.
		 */
		GX25_OPCODE_OP(GX25_OP_LEAVE_MODE, 1),
		GX25_WRITE_REG_OP(GX25_OP_LEAVE_MODE, 1, ones),
		GX25_WRITE_REG_OP(GX25_OP_LEAVE_MODE, 2, ones),
		/* Outside QPI, two clocks are less than an opcode. */
		GX25_OPCODE_OP(GX25_OP_WAKE, 4),
		GX25_OPCODE_OP(GX25_OP_LEAVE_MODE, 4),
		GX25_OPCODE_OP(GX25_OP_WAKE, 1),
		/* After 70h, GD25LQxxC may show ready or busy on SO, not data. */
		GX25_OPCODE_OP(GX25_OP_READY_PIN_OFF, 1),
	};
	int i, ret;

	memset(ones, 0xff, 2);
	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		ret = gx25_exec_if_supported(chip, &steps[i]);
		gx25_pause(GX25_WAKE_US);
		if (ret)
			return ret;
	}

	return 0;
}

static int gx25_read_id_when_idle(struct gx25_chip *chip, u32 timeout_us,
				  u32 *id)
{
	int ret = gx25_wait_idle(chip, timeout_us);

	/* A chip that did not answer may have come up since. */
	if (ret && ret != -ENODEV)
		return ret;

	return gx25_read_id(chip, id);
}

/*
 * This may be any maker's chip, so each step is taken only if the one before
 * has brought no ID. SR2 is never read: 35h puts Macronix and ISSI chips in QPI.
 */
static int gx25_try_waking(struct gx25_chip *chip, u32 timeout_us, u32 *id)
{
	struct spi_mem_op resume = GX25_OPCODE_OP(GX25_OP_RESUME, 1);
	int ret;

	ret = gx25_leave_modes(chip);
	if (!ret)
		ret = gx25_read_id(chip, id);
	if (ret || !gx25_id_is_blank(*id))
		return ret;

	ret = gx25_read_id_when_idle(chip, timeout_us, id);
	if (ret || !gx25_id_is_blank(*id))
		return ret;

	/*
	 * GD25Q256D may give no ID while an operation is suspended. If two are,
	 * the second try of gx25_wake() resumes the other.
	 */
	ret = gx25_exec_if_supported(chip, &resume);
	gx25_pause(GX25_WAKE_US);
	if (ret)
		return ret;

	return gx25_read_id_when_idle(chip, timeout_us, id);
}

/**
 * gx25_wake() - end deep power-down, continuous read, QPI and any operation
 * @chip: the chip, which need not have been identified
 * @timeout_us: how long to wait for a chip that says that it is busy
 * @id: takes the ID that it gives in the end, as does the bounce buffer
 *
 * Return: 0 even if there is no answer, or a negative error.
 */
int gx25_wake(struct gx25_chip *chip, u32 timeout_us, u32 *id)
{
	int ret;

	ret = gx25_try_waking(chip, timeout_us, id);
	if (ret || !gx25_id_is_blank(*id))
		return ret;

	gx25_pause(GX25_SECOND_TRY_US);
	return gx25_try_waking(chip, timeout_us, id);
}

/* Gets a chip that we know to answer again. */
int gx25_wake_known(struct gx25_chip *chip, u32 timeout_us)
{
	struct spi_mem_op wake = GX25_OPCODE_OP(GX25_OP_WAKE, 1);
	u32 id;
	int ret;

	if (chip->state == GX25_ASLEEP) {
		ret = gx25_exec_if_supported(chip, &wake);
		gx25_pause(GX25_WAKE_US);
		if (ret)
			return ret;
	}

	ret = gx25_read_id(chip, &id);
	if (ret || id == chip->id)
		return ret;

	ret = gx25_wake(chip, timeout_us, &id);
	if (ret || id == chip->id)
		return ret;

	return gx25_no_answer(chip);
}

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

static u32 gx25_recovery_timeout_us(const struct gx25_chip *chip)
{
	return max(gx25_timeout_us(chip, chip->op),
		   gx25_timeout_us(chip, GX25_ERASE_64K));
}

/* Returns -ENODEV if there is no answer. */
static int gx25_wait_for_leftovers(struct gx25_chip *chip)
{
	u32 timeout_us = gx25_recovery_timeout_us(chip);
	int ret;

	ret = gx25_wait_idle(chip, timeout_us);
	if (ret)
		return ret;

	return gx25_finish_suspended(chip, timeout_us);
}

/* Makes a chip that gives its ID idle, and reads its status. */
int gx25_make_idle(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_wait_for_leftovers(chip);
	if (ret == -ENODEV)
		return gx25_no_answer(chip);
	if (ret)
		return ret;

	ret = gx25_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	ret = gx25_read_status(chip);
	if (ret)
		return ret;

	if (chip->status & chip->family->bits.errors)
		return gx25_fail(chip, -EIO,
				 "the chip does not clear its error flags\n");

	gx25_mark_ready(chip);
	return 0;
}

/* SRP1 has to be clear for the other bits to change, so it goes around them. */
static int gx25_put_in_force(struct gx25_chip *chip, u32 status)
{
	bool srp1 = status & chip->family->bits.srp1;
	int ret;

	if (!srp1) {
		ret = gx25_set_srp1(chip, false);
		if (ret)
			return ret;
	}

	ret = gx25_set_status(chip, status, GX25_VOLATILE);
	if (ret)
		return ret;

	return gx25_set_srp1(chip, srp1);
}

/* Puts back what a reset, a loss of power or a failed request has changed. */
static int gx25_restore_volatile(struct gx25_chip *chip)
{
	u32 status = chip->saved_status;
	int ret;

	if (!chip->restore_pending)
		return 0;

	ret = gx25_set_address_mode(chip, status & chip->family->bits.ads);
	if (ret)
		return ret;

	if (chip->quad)
		status |= GX25_SR_QE;

	ret = gx25_put_in_force(chip, status);
	if (ret == -EPERM)
		dev_err(chip->dev, "cannot restore the volatile status: %s\n",
			gx25_refusal_reason(chip));
	else if (ret)
		return ret;

	chip->restore_pending = false;
	return 0;
}

/* Gives a settled chip the modes that we use it in. */
int gx25_configure(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_set_up_modes(chip);
	if (!ret)
		ret = gx25_restore_volatile(chip);
	if (!ret)
		ret = gx25_set_up_addressing(chip);
	if (ret)
		gx25_mark_unknown(chip);

	return ret;
}

/* Sends nothing if the chip is known to be usable. */
int gx25_recover(struct gx25_chip *chip)
{
	int ret;

	if (gx25_is_usable(chip))
		return 0;

	gx25_mark_unknown(chip);
	if (chip->use_dc)
		gx25_limit_clock(chip, chip->family->max_hz_without_dc);

	/* After an error it is most likely just busy, and wants no command. */
	if (chip->state != GX25_ASLEEP) {
		ret = gx25_wait_for_leftovers(chip);
		if (ret && ret != -ENODEV)
			return ret;
	}

	ret = gx25_wake_known(chip, gx25_recovery_timeout_us(chip));
	if (ret)
		return ret;

	ret = gx25_make_idle(chip);
	if (ret)
		return ret;

	return gx25_configure(chip);
}

/*
 * Begins a request that changes the chip. A status that is not as we left it
 * means that the chip has lost power, or that someone else has used it.
 */
int gx25_recover_if_changed(struct gx25_chip *chip)
{
	int ret;

	if (gx25_is_usable(chip)) {
		ret = gx25_compare_status(chip, GX25_SR1 | GX25_SR2);
		if (ret)
			return ret;
	}

	return gx25_recover(chip);
}

/* Begins one that reports the status or writes it, or that A24 would mislead. */
int gx25_refresh_status(struct gx25_chip *chip)
{
	u32 known;
	int ret;

	ret = gx25_recover_if_changed(chip);
	if (ret)
		return ret;

	known = chip->status;
	ret = gx25_read_status(chip);
	if (ret)
		return ret;

	if (chip->status != known) {
		gx25_mark_unknown(chip);
		ret = gx25_recover(chip);
		if (ret)
			return ret;
	}

	return gx25_clear_a24(chip);
}

/* Ends a request that has had the result @ret so far. Returns the final one. */
int gx25_clean_up(struct gx25_chip *chip, int ret)
{
	if (!ret)
		ret = gx25_clear_a24(chip);

	/* After a time-out, waiting again is left to the next request. */
	if (ret && ret != -ETIMEDOUT && !gx25_recover(chip))
		gx25_clear_a24(chip);

	return ret;
}

static int gx25_quiesce(struct gx25_chip *chip, bool power_down)
{
	int ret;

	/* The chip may be unpowered or muxed away by now, so send no more. */
	if (gx25_is_usable(chip) && !power_down && !chip->use_dc &&
	    !chip->a24_set)
		return 0;

	ret = gx25_refresh_status(chip);
	if (ret)
		return ret;

	ret = gx25_clear_dc(chip);
	if (ret || !power_down)
		return ret;

	ret = gx25_command(chip, GX25_OP_POWER_DOWN);
	gx25_pause(GX25_POWER_DOWN_US);

	return ret;
}

/* A boot loader's hold counts too, or root could end it with a system sleep. */
static void gx25_keep_volatile_status(struct gx25_chip *chip)
{
	if (chip->volatile_is_ours || chip->status & chip->family->bits.srp1)
		gx25_plan_restore(chip, chip->status);
}

/* A request that comes before the resume wakes the chip. */
int gx25_prepare_for_sleep(struct gx25_chip *chip, bool power_down)
{
	int ret = gx25_quiesce(chip, power_down);

	gx25_keep_volatile_status(chip);
	gx25_mark_asleep(chip);
	return ret;
}

/* Power may have been lost, and firmware may have used the chip since. */
int gx25_return_from_sleep(struct gx25_chip *chip)
{
	/* A request since the suspend has used up what was planned then. */
	gx25_keep_volatile_status(chip);
	gx25_mark_asleep(chip);

	return gx25_recover(chip);
}

/* Leaves the chip as a boot ROM expects it, also after any late request. */
int gx25_hand_back(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_refresh_status(chip);
	if (!ret)
		ret = gx25_restore_addressing(chip);
	if (!ret)
		ret = gx25_clear_dc(chip);

	chip->use_dc = false;
	return ret;
}
