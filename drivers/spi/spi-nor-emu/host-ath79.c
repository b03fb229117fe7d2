// SPDX-License-Identifier: GPL-2.0
/* Atheros AR71xx, after spi-ath79.c. */

#include "host.h"

/* 0Bh is copied from the memory window, and everything else is bit-banged. */
static int ath79_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	if (op->cmd.opcode == 0x0b && snemu_op_reads(op) && op->addr.nbytes == 3 &&
	    op->dummy.nbytes == 1)
		return snemu_engine_read(mem, op);

	return snemu_host_send(mem, op);
}

const struct snemu_host snemu_host_ath79 = {
	.pub.name = "ath79",
	.pub.tx_widths = 1,
	.pub.rx_widths = 1,
	.pub.fixed_clock = true,
	.mem_ops.exec_op = ath79_exec_op,
	.transfer_lines = 1,
};
