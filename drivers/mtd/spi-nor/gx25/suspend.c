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

/* Lets suspended operations run to their end. A reset would leave them half done. */
int gx25_finish_suspended(struct spi_nor *nor, u32 timeout_us, u32 sus, u32 errors)
{
	int i, ret;

	for (i = 0; i < GX25_MOST_SUSPENDED; i++) {
		ret = gx25_sr2_has(nor, sus);
		if (ret <= 0)
			return ret;

		ret = gx25_resume_op(nor) ?: gx25_wait_idle(nor, timeout_us, errors);
		if (ret)
			return ret;
	}

	return 0;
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
	int ret = gx25_sr2_has(gx->nor, GX25_SR_SUS) ?: gx25_sr2_has(gx->nor, GX25_SR_SUS);

	if (ret <= 0)
		return ret;

	gx->erase_suspended = true;
	gx->unsettled = false;
	ret = gx25_serve_readers(gx);
	gx->unsettled = true;
	gx->erase_suspended = false;

	return ret ?: gx25_resume_op(gx->nor) ?: 1;
}
