// SPDX-License-Identifier: GPL-2.0
/* Renesas RPC-IF, after spi-rpc-if.c and renesas-rpc-if.c. */

#include <linux/log2.h>

#include "host.h"

#define RPC_DATA_REGISTER	4

static bool rpc_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return op->addr.nbytes <= 4 && spi_mem_default_supports_op(mem, op);
}

/* A read with an address is a new command for every 4, 2 or 1 bytes. */
static int rpc_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op slice;
	u32 done;
	int ret;

	if (!snemu_op_reads(op) || !op->addr.nbytes)
		return snemu_host_send(mem, op);

	for (done = 0; done < op->data.nbytes; done += slice.data.nbytes) {
		slice = snemu_op_slice(op, done, RPC_DATA_REGISTER);
		slice.data.nbytes = rounddown_pow_of_two(slice.data.nbytes);
		ret = snemu_host_send(mem, &slice);
		if (ret)
			return ret;
	}

	return 0;
}

static int rpc_dirmap_create(struct spi_mem_dirmap_desc *desc)
{
	if (!rpc_supports_op(desc->mem, snemu_dirmap_op(desc)))
		return -EOPNOTSUPP;

	return snemu_dirmap_create_for_reads(desc);
}

const struct snemu_host snemu_host_rpc_if = {
	.pub.name = "rpc-if",
	.pub.tx_widths = 1 | 4,
	.pub.rx_widths = 1 | 4,
	.pub.fixed_clock = true,
	.mem_ops.supports_op = rpc_supports_op,
	.mem_ops.exec_op = rpc_exec_op,
	.mem_ops.dirmap_create = rpc_dirmap_create,
	.mem_ops.dirmap_read = snemu_dirmap_read,
	.clock = SNEMU_CLOCK_FIXED,
};
