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
 * A floating bus gives 00h or FFh. In continuous read mode it floats for at
 * least the first six bits, and array data follows.
 */
bool gx25_is_an_id(const u8 *id)
{
	return id[0] && id[0] < 0xfc;
}

static int gx25_leave_modes(struct spi_nor *nor)
{
	unsigned int ones;
	int ret = 0;

	/*
	 * Ones in the mode bits end continuous read. They come after 8, 16 or
	 * 24 clocks; shortest first, so as not to drive against the chip's data.
	 */
	for (ones = 0; ones < 3 && !ret; ones++)
		ret = gx25_send_if_supported(nor, GX25_OP_LEAVE_MODE, 1, 1, ones);

	/* Outside QPI, two clocks are less than an opcode and do nothing. */
	ret = ret ?: gx25_send_if_supported(nor, GX25_OP_WAKE, 4, 0, 0);
	gx25_pause(GX25_WAKE_US);
	ret = ret ?: gx25_send_if_supported(nor, GX25_OP_LEAVE_MODE, 4, 0, 0) ?:
	      gx25_send_if_supported(nor, GX25_OP_WAKE, 1, 0, 0);
	gx25_pause(GX25_WAKE_US);

	return ret;
}

/*
 * This may be anyone's chip, and 35h puts some into QPI. So each step is taken
 * only if the one before has brought no ID.
 */
static int gx25_try_waking(struct spi_nor *nor, u8 *id, u32 timeout_us)
{
	const u32 errors = GX25_SR_PE | GX25_SR_EE;
	int ret;

	ret = gx25_leave_modes(nor) ?: gx25_read_id(nor, id);
	if (ret || gx25_is_an_id(id))
		return ret;

	ret = gx25_wait_idle(nor, timeout_us, errors) ?: gx25_read_id(nor, id);
	if (!ret && !gx25_is_an_id(id))
		ret = gx25_finish_suspended(nor, timeout_us, GX25_SR_SUS | GX25_SR_SUS2, errors) ?:
		      gx25_read_id(nor, id);

	return ret == -ENODEV ? 0 : ret;
}

/**
 * gx25_wake() - end deep power-down, continuous read, QPI and any operation
 * @nor: the chip, which need not have been identified
 * @id: takes the ID that was read last, SPI_NOR_MAX_ID_LEN bytes
 * @timeout_us: how long to wait for a chip that says that it is busy
 *
 * Return: 0 whether or not there is an ID now, or a negative error.
 */
int gx25_wake(struct spi_nor *nor, u8 *id, u32 timeout_us)
{
	int ret = gx25_try_waking(nor, id, timeout_us);

	if (ret || gx25_is_an_id(id))
		return ret;

	gx25_pause(GX25_SECOND_TRY_US);
	return gx25_try_waking(nor, id, timeout_us);
}

int gx25_no_answer(struct gx25 *gx)
{
	dev_err_ratelimited(gx->dev, "the chip does not answer\n");
	gx->unsettled = true;
	return -EIO;
}

static bool gx25_is_our_id(struct gx25 *gx, const u8 *id)
{
	return !memcmp(id, gx25_flash_id(&gx->part->info), GX25_ID_LEN);
}

int gx25_check_present(struct gx25 *gx)
{
	u8 id[SPI_NOR_MAX_ID_LEN];

	if (gx->erase_suspended)
		return gx25_check_suspended(gx);

	return gx25_read_id(gx->nor, id) ?: gx25_is_our_id(gx, id) ? 0 : gx25_no_answer(gx);
}

/* Gets a chip that we know to answer again. */
int gx25_find_again(struct gx25 *gx, u32 timeout_us)
{
	u8 id[SPI_NOR_MAX_ID_LEN];
	int ret = 0;

	if (gx->asleep) {
		ret = gx25_command(gx->nor, GX25_OP_WAKE);
		gx25_pause(GX25_WAKE_US);
	}

	ret = ret ?: gx25_read_id(gx->nor, id);
	if (!ret && !gx25_is_our_id(gx, id))
		ret = gx25_wake(gx->nor, id, timeout_us);
	if (ret)
		return ret;
	if (!gx25_is_our_id(gx, id))
		return gx25_no_answer(gx);

	gx->asleep = false;
	return 0;
}
