// SPDX-License-Identifier: GPL-2.0
/* Suspended operations: our own erases, and whatever was left suspended for us. */

#include "gx25.h"

/* A program can be suspended within a suspended erase. */
#define GX25_MOST_SUSPENDED	2

static int gx25_resume_op(struct spi_nor *nor)
{
	int ret = gx25_command(nor, GX25_OP_RESUME);

	/* WIP takes up to 200 ns to rise. */
	gx25_pause(1);
	return ret;
}

/* Returns 1 if one of the bits in @sus says that something is suspended. */
static int gx25_is_suspended(struct spi_nor *nor, u32 sus)
{
	int sr2 = gx25_read_byte(nor, GX25_OP_RDSR2);

	return sr2 < 0 ? sr2 : sr2 != 0xff && (sr2 << 8) & sus;
}

/* Lets suspended operations run to their end. A reset would leave them half done. */
int gx25_finish_suspended(struct spi_nor *nor, u32 timeout_us, u32 sus, u32 errors)
{
	int i, ret = 0;

	for (i = 0; i < GX25_MOST_SUSPENDED && !ret; i++) {
		ret = gx25_is_suspended(nor, sus);
		if (ret <= 0)
			return ret;

		ret = gx25_resume_op(nor) ?: gx25_wait_idle(nor, timeout_us, errors);
	}

	return ret;
}

int gx25_suspend_erase(struct gx25 *gx)
{
	int ret = gx25_command(gx->nor, GX25_OP_SUSPEND);

	gx25_pause(gx->family->suspend_us);
	return ret;
}

/* Returns 1 after serving readers and resuming, or 0 if the erase had ended first. */
int gx25_read_in_suspend(struct gx25 *gx)
{
	/* Twice, or one garbled byte would pass a suspended erase off as a finished one. */
	int ret = gx25_is_suspended(gx->nor, GX25_SR_SUS) ?:
		  gx25_is_suspended(gx->nor, GX25_SR_SUS);

	if (ret <= 0)
		return ret;

	gx->erase_suspended = true;
	gx->unsettled = false;
	ret = gx25_serve_readers(gx);
	gx->unsettled = true;
	gx->erase_suspended = false;

	return ret ?: gx25_resume_op(gx->nor) ?: 1;
}

/* GD25Q256D does not give its ID during a suspend, so SUS shows that it is there. */
int gx25_check_suspended(struct gx25 *gx)
{
	int ret = gx25_is_suspended(gx->nor, GX25_SR_SUS);

	return ret ? min(ret, 0) : gx25_no_answer(gx);
}
