// SPDX-License-Identifier: GPL-2.0
/*
 * Sophgo SG2042 and SG2044, after spi-sg2044-nor.c of Linux 7.3. That driver also
 * claims two and four lines, but always uses one, so no working board has more.
 */

#include "host.h"

/*
 * Without an address, no dummy bytes are sent, and the data phase is switched
 * on only for reads and for 01h. So 31h, 11h and C5h go out with no data.
 */
static int sg2044_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op sent = *op;

	if (!op->addr.nbytes) {
		sent.dummy.nbytes = 0;
		if (!snemu_op_reads(op) && op->cmd.opcode != 0x01)
			sent.data.nbytes = 0;
	}

	return snemu_host_send(mem, &sent);
}

const struct snemu_host snemu_host_sg2044 = {
	.pub.name = "sg2044",
	.pub.tx_widths = 1,
	.pub.rx_widths = 1,
	.mem_ops.exec_op = sg2044_exec_op,
};
