// SPDX-License-Identifier: GPL-2.0
/* The ideal controller, which sends every operation as it is described. */

#include <linux/string.h>

#include "host.h"

static int snemu_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	op->data.nbytes = min_t(size_t, op->data.nbytes, snemu_max_transfer_size(mem->spi));

	return 0;
}

/* Any phase after the opcode may be DTR, which the SPI core of 6.1 would refuse. */
static bool snemu_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	const struct spi_nor_emu_config *config = &snemu_of(mem->spi)->config;
	struct spi_mem_op single_rate = *op;

	if (op->cmd.dtr || op->addr.nbytes > sizeof(op->addr.val))
		return false;

	if (op->cmd.opcode && memchr(config->lacks, op->cmd.opcode, sizeof(config->lacks)))
		return false;

	if (config->dtr) {
		single_rate.addr.dtr = false;
		single_rate.dummy.dtr = false;
		single_rate.data.dtr = false;
	}

	return spi_mem_default_supports_op(mem, &single_rate);
}

static int snemu_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	if (op->data.nbytes > snemu_max_transfer_size(mem->spi))
		return -EMSGSIZE;

	return snemu_host_send(mem, op);
}

const struct snemu_host snemu_host_ideal = {
	.pub.name = "ideal",
	.pub.tx_widths = SNEMU_ALL_WIDTHS,
	.pub.rx_widths = SNEMU_ALL_WIDTHS,
	.mem_ops.adjust_op_size = snemu_adjust_op_size,
	.mem_ops.supports_op = snemu_supports_op,
	.mem_ops.exec_op = snemu_exec_op,
	.transfer_lines = 4,
};
