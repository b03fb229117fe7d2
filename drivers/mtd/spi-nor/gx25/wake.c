// SPDX-License-Identifier: GPL-2.0
/*
 * Getting an answer from a chip that gives none. There is no reset here: it
 * would abort an erase, and drop protection that a boot loader set on purpose.
 */

#include "gx25.h"

/* The longest tRES. */
#define GX25_WAKE_US		30
/* Longer than tVSL, and than any operation of GT25Q16B, which is deaf when busy in QPI. */
#define GX25_SECOND_TRY_US	20000

/*
 * Whether gx25_read_id() has worked and brought no ID. A floating bus gives 00h
 * or FFh. In continuous read mode it floats for at least the first six bits,
 * and array data follows.
 */
bool gx25_is_silence(int id)
{
	return id >= 0 && (id < 0x010000 || id >= 0xfc0000);
}

static int gx25_leave_modes(struct spi_nor *nor)
{
	static const struct {
		u16 command;
		u16 ones;
	} steps[] = {
		/*
		 * Ones in the mode bits end continuous read. They come after 8, 16 or
		 * 24 clocks; shortest first, so as not to drive against the chip's data.
		 */
		{ GX25_OP_LEAVE_MODE, 0 }, { GX25_OP_LEAVE_MODE, 1 }, { GX25_OP_LEAVE_MODE, 2 },
		/* Outside QPI, two clocks are less than an opcode and do nothing. */
		{ GX25_OP_WAKE | GX25_QUAD_OPCODE }, { GX25_OP_LEAVE_MODE | GX25_QUAD_OPCODE },
		{ GX25_OP_WAKE },
	};
	int i, ret = 0;

	for (i = 0; i < ARRAY_SIZE(steps) && !ret; i++) {
		ret = gx25_send_if_supported(nor, steps[i].command, steps[i].ones);
		gx25_pause(GX25_WAKE_US);
	}

	return ret;
}

/*
 * This may be anyone's chip, and 35h puts some into QPI. So each step is taken
 * only if the one before has brought no ID.
 */
static int gx25_try_waking(struct spi_nor *nor, u32 timeout_us)
{
	const u32 errors = GX25_SR_PE | GX25_SR_EE;
	int id;

	id = gx25_leave_modes(nor) ?: gx25_read_id(nor);
	if (gx25_is_silence(id))
		id = gx25_wait_idle(nor, timeout_us, errors) ?: gx25_read_id(nor);
	if (gx25_is_silence(id))
		id = gx25_finish_suspended(nor, timeout_us, GX25_SR_SUS | GX25_SR_SUS2, errors) ?:
		     gx25_read_id(nor);

	return id == -ENODEV ? gx25_read_id(nor) : id;
}

/**
 * gx25_wake() - end deep power-down, continuous read, QPI and any operation
 * @nor: the chip, which need not have been identified
 * @timeout_us: how long to wait for a chip that says that it is busy
 *
 * Return: the result of the last gx25_read_id(), or a negative error.
 */
int gx25_wake(struct spi_nor *nor, u32 timeout_us)
{
	int id = gx25_try_waking(nor, timeout_us);

	if (!gx25_is_silence(id))
		return id;

	gx25_pause(GX25_SECOND_TRY_US);
	return gx25_try_waking(nor, timeout_us);
}

int gx25_no_answer(struct gx25 *gx)
{
	gx->unsettled = true;
	return gx25_fail(gx->nor, -EIO, "the chip does not answer\n");
}

static int gx25_check_id(struct gx25 *gx, int id)
{
	if (id < 0)
		return id;

	return id == gx->id ? 0 : gx25_no_answer(gx);
}

int gx25_check_present(struct gx25 *gx)
{
	/* GD25Q256D does not give its ID during a suspend, so SUS shows that it is there. */
	if (gx->erase_suspended)
		return gx25_expect_in_sr2(gx, GX25_SR_SUS);

	return gx25_check_id(gx, gx25_read_id(gx->nor));
}

/* Returns 1 if SR2 is being driven, and has one of @bits. */
int gx25_sr2_has(struct spi_nor *nor, u32 bits)
{
	int sr2 = gx25_read_byte(nor, GX25_OP_RDSR2);

	return sr2 < 0 ? sr2 : sr2 != 0xff && (sr2 << 8) & bits;
}

int gx25_expect_in_sr2(struct gx25 *gx, u32 bit)
{
	int ret = gx25_sr2_has(gx->nor, bit);

	return ret ? min(ret, 0) : gx25_no_answer(gx);
}

/* Gets a chip that we know to answer again. */
int gx25_find_again(struct gx25 *gx, u32 timeout_us)
{
	int ret = 0;

	if (gx->asleep) {
		ret = gx25_command(gx->nor, GX25_OP_WAKE);
		gx25_pause(GX25_WAKE_US);
	}

	ret = ret ?: gx25_read_id(gx->nor);
	if (ret >= 0 && ret != gx->id)
		ret = gx25_wake(gx->nor, timeout_us);

	ret = gx25_check_id(gx, ret);
	if (!ret)
		gx->asleep = false;

	return ret;
}
