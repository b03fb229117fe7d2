// SPDX-License-Identifier: GPL-2.0
/*
 * Intel PCH with its hardware sequencer, after spi-intel.c. An operation only
 * selects a cycle. The sequencer chooses the command, sends the write enable,
 * and waits for the chip.
 */

#include <linux/iopoll.h>

#include "host.h"

#define INTEL_FIFO		64
#define INTEL_POLL_US		100
#define INTEL_TIMEOUT_US	(5 * USEC_PER_SEC)

#define INTEL_NO_ADDR		BIT(0)
#define INTEL_ADDR3		BIT(3)
#define INTEL_ADDR4		BIT(4)
#define INTEL_ADDR		(INTEL_ADDR3 | INTEL_ADDR4)

/**
 * struct intel_cycle - an operation that the driver knows
 * @opcode: of the operation
 * @addr_lens: BIT() of each address length that it may have
 * @dir: of its data
 * @sent: the opcode on the wire; 0 if nothing is sent
 * @sent_4b: the same for a chip above 16 MiB, if the address is in the array
 * @dummy: bytes on the wire after the address
 */
struct intel_cycle {
	u8 opcode;
	u8 addr_lens;
	enum spi_mem_data_dir dir;
	u8 sent;
	u8 sent_4b;
	u8 dummy;
};

#define INTEL_READ	.dir = SPI_MEM_DATA_IN, .sent = 0x0b, .sent_4b = 0x0c, .dummy = 1
#define INTEL_PROGRAM	.dir = SPI_MEM_DATA_OUT, .sent = 0x02, .sent_4b = 0x12
#define INTEL_ERASE_4K	.dir = SPI_MEM_NO_DATA, .sent = 0x20, .sent_4b = 0x21
#define INTEL_ERASE_64K	.dir = SPI_MEM_NO_DATA, .sent = 0xd8, .sent_4b = 0xdc

static const struct intel_cycle intel_cycles[] = {
	{ .opcode = 0x9f, .addr_lens = INTEL_NO_ADDR, .dir = SPI_MEM_DATA_IN, .sent = 0x9f },
	{ .opcode = 0x05, .addr_lens = INTEL_NO_ADDR, .dir = SPI_MEM_DATA_IN, .sent = 0x05 },
	{ .opcode = 0x01, .addr_lens = INTEL_NO_ADDR, .dir = SPI_MEM_DATA_OUT, .sent = 0x01 },
	{ .opcode = 0x06, .addr_lens = INTEL_NO_ADDR, .dir = SPI_MEM_NO_DATA },
	{ .opcode = 0x04, .addr_lens = INTEL_NO_ADDR, .dir = SPI_MEM_NO_DATA },
	{ .opcode = 0x5a, .addr_lens = INTEL_ADDR3, .dir = SPI_MEM_DATA_IN, .sent = 0x5a,
	  .dummy = 1 },
	{ .opcode = 0x03, .addr_lens = INTEL_ADDR, INTEL_READ },
	{ .opcode = 0x0b, .addr_lens = INTEL_ADDR, INTEL_READ },
	{ .opcode = 0x13, .addr_lens = INTEL_ADDR4, INTEL_READ },
	{ .opcode = 0x0c, .addr_lens = INTEL_ADDR4, INTEL_READ },
	{ .opcode = 0x02, .addr_lens = INTEL_ADDR, INTEL_PROGRAM },
	{ .opcode = 0x12, .addr_lens = INTEL_ADDR4, INTEL_PROGRAM },
	{ .opcode = 0x20, .addr_lens = INTEL_ADDR, INTEL_ERASE_4K },
	{ .opcode = 0x21, .addr_lens = INTEL_ADDR4, INTEL_ERASE_4K },
	{ .opcode = 0xd8, .addr_lens = INTEL_ADDR, INTEL_ERASE_64K },
	{ .opcode = 0xdc, .addr_lens = INTEL_ADDR4, INTEL_ERASE_64K },
};

static const struct intel_cycle *intel_find_cycle(const struct spi_mem_op *op)
{
	const struct intel_cycle *cycle;

	if (op->addr.nbytes > 4)
		return NULL;

	for (cycle = intel_cycles; cycle < intel_cycles + ARRAY_SIZE(intel_cycles); cycle++)
		if (cycle->opcode == op->cmd.opcode && cycle->dir == op->data.dir &&
		    cycle->addr_lens & BIT(op->addr.nbytes))
			return cycle;

	return NULL;
}

static bool intel_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	return spi_mem_default_supports_op(mem, op) && intel_find_cycle(op);
}

static int intel_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	op->data.nbytes = min_t(u32, op->data.nbytes, INTEL_FIFO);

	return 0;
}

static int intel_wait(struct spi_mem *mem)
{
	u8 sr1;
	struct spi_mem_op op = SPI_MEM_OP(SPI_MEM_OP_CMD(0x05, 1), SPI_MEM_OP_NO_ADDR,
					  SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_DATA_IN(1, &sr1, 1));
	int ret, poll_ret;

	ret = read_poll_timeout(snemu_host_send, poll_ret, poll_ret || !(sr1 & SNEMU_SR1_WIP),
				INTEL_POLL_US, INTEL_TIMEOUT_US, false, mem, &op);
	if (ret)
		return ret;

	return poll_ret;
}

static int intel_write(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op enable = SPI_MEM_OP(SPI_MEM_OP_CMD(0x06, 1), SPI_MEM_OP_NO_ADDR,
					      SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_NO_DATA);
	int ret;

	ret = snemu_host_send(mem, &enable);
	if (ret)
		return ret;

	ret = snemu_host_send(mem, op);
	if (ret)
		return ret;

	return intel_wait(mem);
}

/* A cycle takes one FIFO, and does not cross 4 KiB. */
static int intel_array_cycles(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op slice;
	u32 done = 0;
	int ret;

	do {
		slice = snemu_op_slice(op, done, snemu_in_sector(op->addr.val + done, INTEL_FIFO));
		if (op->data.dir == SPI_MEM_DATA_IN)
			ret = snemu_engine_read(mem, &slice);
		else
			ret = intel_write(mem, &slice);
		done += slice.data.nbytes;
	} while (!ret && done < op->data.nbytes);

	return ret;
}

static int intel_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	const struct intel_cycle *cycle = intel_find_cycle(op);
	struct spi_mem_op sent = *op;

	if (!cycle)
		return -EOPNOTSUPP;
	if (!cycle->sent)
		return 0;

	snemu_op_one_line(&sent);
	sent.cmd.opcode = cycle->sent;
	sent.dummy.nbytes = cycle->dummy;

	if (cycle->sent_4b) {
		sent.addr.nbytes = 3;
		if (snemu_of(mem->spi)->part->pub.size > SZ_16M) {
			sent.cmd.opcode = cycle->sent_4b;
			sent.addr.nbytes = 4;
		}
		return intel_array_cycles(mem, &sent);
	}

	if (op->data.nbytes > INTEL_FIFO)
		return -EINVAL;
	if (op->data.dir == SPI_MEM_DATA_OUT)
		return intel_write(mem, &sent);

	return snemu_host_send(mem, &sent);
}

const struct snemu_host snemu_host_intel = {
	.pub.name = "intel",
	.pub.tx_widths = 1,
	.pub.rx_widths = 1,
	.pub.fixed_clock = true,
	.mem_ops.adjust_op_size = intel_adjust_op_size,
	.mem_ops.supports_op = intel_supports_op,
	.mem_ops.exec_op = intel_exec_op,
	.clock = SNEMU_CLOCK_FIXED,
};
