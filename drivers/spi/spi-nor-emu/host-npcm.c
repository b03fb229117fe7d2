// SPDX-License-Identifier: GPL-2.0
/* Nuvoton NPCM FIU, after spi-npcm-fiu.c. It refuses nothing in advance. */

#include "host.h"

#define NPCM_FIFO		16
#define NPCM_MAPPED_DUMMY	GENMASK(1, 0)

static int npcm_read(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op slice;
	u32 done = 0;
	int ret;

	do {
		slice = snemu_op_slice(op, done, NPCM_FIFO);
		ret = snemu_host_send(mem, &slice);
		done += slice.data.nbytes;
	} while (!ret && done < op->data.nbytes);

	return ret;
}

static int npcm_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op sent = *op;

	if (op->addr.nbytes > 4 || (!op->addr.nbytes && op->data.nbytes > NPCM_FIFO))
		return -EOPNOTSUPP;

	if (op->addr.nbytes && op->data.dir == SPI_MEM_DATA_IN)
		return npcm_read(mem, op);

	sent.dummy.nbytes = 0;
	if (!op->addr.nbytes || !op->data.nbytes)
		return snemu_host_send_one_line(mem, &sent);

	/* The data follows as further one-line commands, with CS# held low. */
	sent.data.buswidth = 1;

	return snemu_host_send(mem, &sent);
}

static ssize_t npcm_dirmap_read(struct spi_mem_dirmap_desc *desc, u64 offset, size_t len,
				void *buf)
{
	struct spi_mem_op op = snemu_mapped_op(desc, offset, len, buf);

	op.dummy.nbytes &= NPCM_MAPPED_DUMMY;

	return snemu_window_read(desc->mem, &op);
}

const struct snemu_host snemu_host_npcm = {
	.pub.name = "npcm",
	.pub.tx_widths = SNEMU_ALL_WIDTHS,
	.pub.rx_widths = SNEMU_ALL_WIDTHS,
	.mem_ops.exec_op = npcm_exec_op,
	.mem_ops.dirmap_create = snemu_dirmap_create_for_reads,
	.mem_ops.dirmap_read = npcm_dirmap_read,
	.clock = SNEMU_CLOCK_AT_SETUP,
};
