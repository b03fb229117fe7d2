// SPDX-License-Identifier: GPL-2.0
/* Aspeed AST2600 FMC, after spi-aspeed-smc.c. */

#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "host.h"

#define ASPEED_MAX_DUMMY	7
#define ASPEED_CALIBRATION_LEN	SZ_16K

static bool aspeed_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	bool usual_addr = op->addr.nbytes == 3 || op->addr.nbytes == 4;

	if (op->addr.nbytes && (!usual_addr || op->addr.buswidth != 1))
		return false;
	if (op->dummy.nbytes && (op->dummy.nbytes > ASPEED_MAX_DUMMY || op->dummy.buswidth != 1))
		return false;

	return op->cmd.buswidth == 1 && spi_mem_default_supports_op(mem, op);
}

/* Only a read with an address gets its dummy bytes and its data lines. */
static int aspeed_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op sent = *op;

	if (op->data.dir == SPI_MEM_DATA_IN && op->addr.nbytes)
		return snemu_host_send(mem, op);

	sent.dummy.nbytes = 0;

	return snemu_host_send_one_line(mem, &sent);
}

/* The driver tunes its timing on what the new mapping gives, and reports no failure. */
static int aspeed_calibrate(struct spi_mem_dirmap_desc *desc)
{
	struct spi_nor_emu *emu = snemu_of(desc->mem->spi);
	unsigned long flags;
	struct spi_mem_op op;
	u8 *seen, *held;
	int ret;

	seen = kvmalloc(2 * ASPEED_CALIBRATION_LEN, GFP_KERNEL);
	if (!seen)
		return -ENOMEM;
	held = seen + ASPEED_CALIBRATION_LEN;

	op = snemu_mapped_op(desc, 0, ASPEED_CALIBRATION_LEN, seen);
	ret = snemu_host_send(desc->mem, &op);
	if (!ret)
		ret = spi_nor_emu_peek(emu, SPI_NOR_EMU_ARRAY, op.addr.val, held, op.data.nbytes);

	snemu_lock(emu, flags);
	emu->stats.calibrations++;
	if (ret || memcmp(seen, held, ASPEED_CALIBRATION_LEN))
		emu->stats.bad_calibrations++;
	snemu_unlock(emu, flags);
	kvfree(seen);

	return 0;
}

static int aspeed_dirmap_create(struct spi_mem_dirmap_desc *desc)
{
	int ret;

	ret = snemu_dirmap_create_for_reads(desc);
	if (ret)
		return ret;

	return aspeed_calibrate(desc);
}

const struct snemu_host snemu_host_aspeed = {
	.pub.name = "aspeed",
	.pub.tx_widths = SNEMU_ALL_WIDTHS,
	.pub.rx_widths = SNEMU_ALL_WIDTHS,
	.mem_ops.supports_op = aspeed_supports_op,
	.mem_ops.exec_op = aspeed_exec_op,
	.mem_ops.dirmap_create = aspeed_dirmap_create,
	.mem_ops.dirmap_read = snemu_dirmap_read,
};
