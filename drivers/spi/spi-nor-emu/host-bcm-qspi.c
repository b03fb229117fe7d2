// SPDX-License-Identifier: GPL-2.0
/*
 * Broadcom QSPI with version 4 of its read engine, after spi-bcm-qspi.c. What
 * does not go to that engine (BSPI) goes to one that has a single line (MSPI).
 */

#include "host.h"

#define BCM_WORD	4
#define BCM_BURST	256

static bool bcm_is_for_engine(const struct spi_mem_op *op)
{
	if (!snemu_op_reads(op) || op->cmd.opcode == 0x5a)
		return false;
	if (!op->addr.nbytes || op->addr.nbytes > 4 || op->dummy.nbytes > 1)
		return false;

	return op->data.nbytes >= BCM_WORD && IS_ALIGNED(op->addr.val, BCM_WORD) &&
	       IS_ALIGNED((unsigned long)op->data.buf.in, BCM_WORD);
}

/* In these modes the engine is told the data lines and the address length, and no more. */
static void bcm_use_own_opcode(struct spi_mem_op *op)
{
	switch (op->data.buswidth) {
	case 4:
		snemu_op_fast_read(op, 0x6b);
		break;
	case 2:
		snemu_op_fast_read(op, 0x3b);
		break;
	default:
		snemu_op_fast_read(op, 0x0b);
	}
}

static int bcm_exec(struct spi_mem *mem, const struct spi_mem_op *op, bool strap_override)
{
	struct spi_mem_op read = *op, burst;
	u32 done;
	int ret;

	if (!bcm_is_for_engine(op))
		return snemu_host_send_one_line(mem, op);

	/* Otherwise the driver turns on flex mode, which does take the opcode. */
	if (strap_override || (op->data.buswidth == 1 && op->addr.nbytes == 3))
		bcm_use_own_opcode(&read);
	if (op->addr.nbytes != 4)
		read.addr.nbytes = 3;

	for (done = 0; done < op->data.nbytes; done += burst.data.nbytes) {
		burst = snemu_op_slice(&read, done, BCM_BURST);
		ret = snemu_engine_read(mem, &burst);
		if (ret)
			return ret;
	}

	return 0;
}

static int bcm_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return bcm_exec(mem, op, false);
}

static int bcm_strap_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return bcm_exec(mem, op, true);
}

const struct snemu_host snemu_host_bcm_qspi = {
	.pub.name = "bcm-qspi",
	.pub.tx_widths = 1,
	.pub.rx_widths = SNEMU_ALL_WIDTHS,
	.pub.fixed_clock = true,
	.mem_ops.exec_op = bcm_exec_op,
	.transfer_lines = 1,
};

/* The boot loader has left the strap override on. */
const struct snemu_host snemu_host_bcm_qspi_strap = {
	.pub.name = "bcm-qspi-strap",
	.pub.tx_widths = 1,
	.pub.rx_widths = SNEMU_ALL_WIDTHS,
	.pub.fixed_clock = true,
	.mem_ops.exec_op = bcm_strap_exec_op,
	.transfer_lines = 1,
};
