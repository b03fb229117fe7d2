// SPDX-License-Identifier: GPL-2.0
/* Getting an answer from a chip that gives none. */

#include "bus.h"
#include "status.h"
#include "wait.h"

/* The longest tRES. */
#define GX25_WAKE_US		30
/* Above tVSL, and any operation of GT25Q16B, which is deaf when busy in QPI. */
#define GX25_SECOND_TRY_US	20000
/* JEP106: the maker's code is in a later byte. */
#define GX25_ID_CONTINUATION	0x7f

/*
 * Whether @id is none. A floating bus gives one byte over and over. In
 * continuous read mode it floats for at least six bits, and array data follows.
 */
bool gx25_is_silence(u32 id)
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

/*
 * This may be anyone's chip, and 35h puts some into QPI. So each step is taken
 * only if the one before has brought no ID.
 */
static int gx25_try_waking(struct gx25_chip *chip, u32 timeout_us, u32 *id)
{
	int ret;

	ret = gx25_leave_modes(chip);
	if (ret)
		return ret;

	ret = gx25_read_id(chip, id);
	if (ret || !gx25_is_silence(*id))
		return ret;

	ret = gx25_wait_idle(chip, timeout_us);
	if (ret == -ENODEV)
		return gx25_read_id(chip, id);
	if (ret)
		return ret;

	ret = gx25_read_id(chip, id);
	if (ret || !gx25_is_silence(*id))
		return ret;

	ret = gx25_finish_suspended(chip, timeout_us);
	if (ret && ret != -ENODEV)
		return ret;

	return gx25_read_id(chip, id);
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
	if (ret || !gx25_is_silence(*id))
		return ret;

	gx25_pause(GX25_SECOND_TRY_US);
	return gx25_try_waking(chip, timeout_us, id);
}

/* Gets a chip that we know to answer again. */
int gx25_find_again(struct gx25_chip *chip, u32 timeout_us)
{
	u32 id;
	int ret;

	if (chip->state == GX25_ASLEEP) {
		ret = gx25_command(chip, GX25_OP_WAKE);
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
