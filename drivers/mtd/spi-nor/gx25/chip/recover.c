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
/*
 * Longer than power-up (tVSL), and than any operation of GT25Q16B, which does
 * not answer on one line while it is busy in QPI mode.
 */
#define GX25_SECOND_TRY_US	20000
/* JEP106: the maker's code is in a later byte. */
#define GX25_ID_CONTINUATION	0x7f

/* The longest tDP. */
#define GX25_POWER_DOWN_US	20

/*
 * Whether @id came from no chip. A floating bus gives one byte over and over. A
 * chip in continuous read mode takes 9Fh for an address, so the first bits
 * float and array data follows.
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
	 * GD25Q256D may give no ID while an operation is suspended. If both an
	 * erase and a program are suspended, the second try of gx25_wake()
	 * resumes the erase.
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

/* gx25_write_status() has tried to set QE. Without it, fewer lines are used. */
static int gx25_set_up_quad(struct gx25_chip *chip)
{
	if (gx25_lacks_qe(chip)) {
		dev_warn(chip->dev, "cannot set QE: %s; not using quad modes\n",
			 gx25_refusal_reason(chip));
		chip->quad = false;
	}

	return gx25_fit_commands(chip);
}

/*
 * Sets DC, and then lifts the clock limit. This runs after SRP0 and SRP1 have
 * been written: if they now make the chip refuse status writes, DC stays clear,
 * rather than stay set for a boot ROM that does not expect it.
 */
static int gx25_set_up_dc(struct gx25_chip *chip)
{
	u32 dc = chip->family->bits.dc;
	int ret;

	if (!chip->use_dc)
		return 0;

	ret = gx25_write_volatile(chip, chip->status | dc);
	if (ret)
		return ret == -EPERM ? gx25_lost_status(chip) : ret;

	if (chip->status & dc) {
		gx25_unlimit_clock(chip);
		/*
		 * The core's write mapping has the slower rate, which Linux
		 * 6.18 would refuse.
		 */
		chip->nor->dirmap.wdesc = NULL;
	} else {
		dev_warn(chip->dev,
			 "cannot set DC: %s; limiting the clock to %u Hz\n",
			 gx25_refusal_reason(chip),
			 chip->family->max_hz_without_dc);
		chip->use_dc = false;
	}

	/* A mapping may keep the rate at which it was made. */
	return gx25_map_reads(chip);
}

/* Slows the clock and clears DC, if we keep it set. The chip may refuse that. */
static int gx25_clear_dc(struct gx25_chip *chip)
{
	int ret;

	if (!chip->use_dc)
		return 0;

	gx25_limit_clock(chip, chip->family->max_hz_without_dc);

	/* A read may still come, and its mapping has the faster rate. */
	ret = gx25_map_reads(chip);
	if (ret)
		return ret;

	ret = gx25_write_volatile(chip, chip->status & ~chip->family->bits.dc);
	return ret == -EPERM ? gx25_lost_status(chip) : ret;
}

/* The same, for a chip that others will read without knowing of DC. */
static int gx25_leave_dc_clear(struct gx25_chip *chip)
{
	int ret = gx25_clear_dc(chip);

	if (!ret && chip->use_dc && chip->status & chip->family->bits.dc)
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

	chip->tried_addr_len = 0;
	gx25_mark_ready(chip);
	return 0;
}

/* Follows gx25_write_status(), whose reset may have undone any of this. */
static int gx25_set_up_modes(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_set_up_quad(chip);
	if (!ret)
		ret = gx25_set_up_dc(chip);
	if (!ret)
		ret = gx25_end_burst_wrap(chip);
	if (!ret)
		ret = gx25_set_up_addressing(chip);

	return ret;
}

/* Gives an idle chip the wanted status, and the modes that we use it in. */
int gx25_configure(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_restore_status(chip);
	if (!ret)
		ret = gx25_set_up_modes(chip);
	if (ret) {
		gx25_mark_unknown(chip);
		return ret;
	}

	gx25_commit_status(chip);
	return 0;
}

/* The first half of a recovery, which writes no status register. */
static int gx25_wake_and_make_idle(struct gx25_chip *chip)
{
	int ret;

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

	return gx25_make_idle(chip);
}

/* Sends nothing if the chip is known to be usable. */
int gx25_recover(struct gx25_chip *chip)
{
	int ret;

	if (gx25_is_usable(chip))
		return 0;

	ret = gx25_wake_and_make_idle(chip);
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
		ret = gx25_compare_status(chip, GX25_SR1 | GX25_SR2 |
						chip->family->bits.cmp);
		if (ret)
			return ret;
	}

	return gx25_recover(chip);
}

/* Reads the status, and leaves it to the next request to mend what it shows. */
int gx25_peek_status(struct gx25_chip *chip)
{
	bool usable = gx25_is_usable(chip);
	u32 known = chip->status;
	int ret;

	ret = usable ? gx25_read_status(chip) : gx25_wake_and_make_idle(chip);
	if (ret || !usable || chip->status != known)
		gx25_mark_unknown(chip);

	return ret;
}

/*
 * Rereads all status registers, and recovers the chip if they have changed.
 * Also clears A24, so that commands with 3 address bytes are not redirected.
 */
int gx25_refresh_status(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_recover_if_changed(chip);
	if (!ret)
		ret = gx25_peek_status(chip);
	if (!ret)
		ret = gx25_recover(chip);
	if (ret)
		return ret;

	return gx25_clear_a24(chip);
}

static int gx25_try_change(struct gx25_chip *chip,
			   const struct gx25_change *change)
{
	const struct gx25_family *family = chip->family;
	u32 srp1 = change->in_force & ~chip->status & family->bits.srp1;
	u32 old = chip->status;
	int ret;

	gx25_plan_restore(chip);
	ret = gx25_clear_dc(chip);
	if (!ret)
		ret = gx25_write_status(chip, change);
	if (ret && ret != -EPERM)
		return ret;

	/*
	 * A freeze, and only SRP1 has failed: it did not set, or writes still
	 * succeed.
	 */
	if (srp1 && !chip->frozen &&
	    gx25_same_lock(family, chip->status | srp1, change->in_force))
		return -EOPNOTSUPP;
	if (ret && !gx25_same_lock(family, chip->status, old))
		return gx25_fail(chip, -EIO,
				 "the status register reads %06x, not %06x\n",
				 chip->status, change->in_force);
	if (ret)
		return ret;

	return gx25_set_up_modes(chip);
}

/**
 * gx25_change_status() - change the status registers, or leave them as they are
 * @chip: the chip, after gx25_refresh_status()
 * @change: what is to be in force, and what is to be stored
 *
 * Return: 0 or a negative error. These two come with no message: -EPERM if the
 * chip has refused the change, and -EOPNOTSUPP if it cannot be held by SRP1.
 */
int gx25_change_status(struct gx25_chip *chip, const struct gx25_change *change)
{
	const struct gx25_family *family = chip->family;
	bool in_force = gx25_same_lock(family, chip->status, change->in_force);
	int ret = 0;

	if (!in_force || !gx25_is_stored(chip, change->store_mask, change->stored))
		ret = gx25_try_change(chip, change);

	if (ret) {
		/*
		 * Recovery undoes the change. After a time-out, leave that to
		 * the next request.
		 */
		gx25_mark_unknown(chip);
		if (ret == -ETIMEDOUT || gx25_recover(chip))
			return ret;

		/*
		 * If the error came after SRP0 or SRP1 was set, the chip may
		 * have refused the undoing. It then has exactly what was asked
		 * for, so that is a success.
		 */
		if (in_force || !gx25_same_lock(family, chip->status, change->in_force))
			return ret;
	}

	chip->saved.wanted_mask |= gx25_lock_bits(family);
	gx25_commit_status(chip);

	return 0;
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

/* Whether others could use the chip as it is, as far as our own doing goes. */
bool gx25_has_nothing_to_undo(const struct gx25_chip *chip)
{
	return gx25_is_usable(chip) && !chip->use_dc && !chip->a24_set;
}

static int gx25_park_for_sleep(struct gx25_chip *chip, bool power_down)
{
	int ret;

	/* The chip may be unpowered or muxed away by now, so send no more. */
	if (gx25_has_nothing_to_undo(chip) && !power_down)
		return 0;

	ret = gx25_refresh_status(chip);
	if (ret)
		return ret;

	ret = gx25_leave_dc_clear(chip);
	if (ret || !power_down)
		return ret;

	ret = gx25_command(chip, GX25_OP_POWER_DOWN);
	gx25_pause(GX25_POWER_DOWN_US);

	return ret;
}

/* A request that comes before the resume wakes the chip. */
int gx25_prepare_for_sleep(struct gx25_chip *chip, bool power_down)
{
	int ret = gx25_park_for_sleep(chip, power_down);

	gx25_mark_asleep(chip);
	return ret;
}

/* Power may have been lost, and firmware may have used the chip since. */
int gx25_return_from_sleep(struct gx25_chip *chip)
{
	gx25_mark_asleep(chip);

	return gx25_recover(chip);
}

/* Leaves the chip as a boot ROM expects it. Later requests do not set DC again. */
int gx25_hand_back(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_refresh_status(chip);
	if (!ret)
		ret = gx25_restore_addressing(chip);
	if (!ret)
		ret = gx25_leave_dc_clear(chip);

	chip->use_dc = false;
	return ret;
}
