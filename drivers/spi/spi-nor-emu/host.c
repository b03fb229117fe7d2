// SPDX-License-Identifier: GPL-2.0
/* What the controller profiles share: putting a spi-mem operation on the wire. */

#include "host.h"

size_t snemu_max_transfer_size(struct spi_device *spi)
{
	return snemu_of(spi)->config.max_transfer ?: SIZE_MAX;
}

u32 snemu_host_hz(struct spi_device *spi, u32 wanted)
{
	struct spi_nor_emu *emu = snemu_of(spi);

	switch (emu->host->clock) {
	case SNEMU_CLOCK_PER_COMMAND:
		return min_not_zero(wanted, emu->config.speed_hz);
	case SNEMU_CLOCK_AT_SETUP:
		return min_not_zero(emu->setup_hz, emu->config.speed_hz);
	default:
		return emu->config.speed_hz;
	}
}

/* Every phase keeps its bytes, and gets one line. */
void snemu_op_one_line(struct spi_mem_op *op)
{
	op->cmd.buswidth = 1;
	op->addr.buswidth = 1;
	op->dummy.buswidth = 1;
	op->data.buswidth = 1;
}

/* Replaces the command with one that has its address and eight dummy clocks on one line. */
void snemu_op_fast_read(struct spi_mem_op *op, u8 opcode)
{
	op->cmd.opcode = opcode;
	op->cmd.buswidth = 1;
	op->addr.buswidth = 1;
	op->dummy.buswidth = 1;
	op->dummy.nbytes = 1;
}

/* The same command for up to @most bytes of the data, from @offset and that much further on. */
struct spi_mem_op snemu_op_slice(const struct spi_mem_op *op, u32 offset, u32 most)
{
	struct spi_mem_op slice = *op;

	slice.addr.val += offset;
	slice.data.buf.in += offset;
	slice.data.nbytes = min(op->data.nbytes - offset, most);

	return slice;
}

struct spi_mem_op snemu_mapped_op(const struct spi_mem_dirmap_desc *desc, u64 offset, size_t len,
				  void *buf)
{
	struct spi_mem_op op = *snemu_dirmap_op(desc);

	op.addr.val = desc->info.offset + offset;
	op.data.nbytes = len;
	op.data.buf.in = buf;

	return op;
}

static int snemu_send_at(struct spi_nor_emu *emu, const struct spi_mem_op *op, u32 hz)
{
	__be64 addr = cpu_to_be64(op->addr.val);
	struct snemu_segment segments[4], *next = segments;
	struct snemu_wire wire = { .segments = segments };
	u8 opcode = op->cmd.opcode;

	*next++ = (struct snemu_segment){
		.tx = &opcode, .len = 1, .hz = hz, .lanes = { op->cmd.buswidth },
	};

	if (op->addr.nbytes)
		*next++ = (struct snemu_segment){
			.tx = (u8 *)&addr + sizeof(addr) - op->addr.nbytes,
			.len = op->addr.nbytes, .hz = hz,
			.lanes = { op->addr.buswidth, op->addr.dtr },
		};

	if (op->dummy.nbytes)
		*next++ = (struct snemu_segment){
			.len = op->dummy.nbytes, .hz = hz,
			.lanes = { op->dummy.buswidth, op->dummy.dtr },
		};

	if (op->data.nbytes && op->data.dir != SPI_MEM_NO_DATA) {
		*next = (struct snemu_segment){
			.len = op->data.nbytes, .hz = hz,
			.lanes = { op->data.buswidth, op->data.dtr },
		};
		if (op->data.dir == SPI_MEM_DATA_IN)
			next->rx = op->data.buf.in;
		else
			next->tx = op->data.buf.out;
		wire.data = next++;
	}

	wire.count = next - segments;

	return snemu_bus_command(emu, &wire);
}

/* Sends @op exactly as it is described. */
int snemu_host_send(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_nor_emu *emu = snemu_of(mem->spi);
	u32 hz = mem->spi->max_speed_hz;

	if (emu->config.per_op_freq)
		hz = min_not_zero(hz, snemu_op_max_freq(op));

	return snemu_send_at(emu, op, snemu_host_hz(mem->spi, hz));
}

int snemu_host_send_one_line(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op narrow = *op;

	snemu_op_one_line(&narrow);

	return snemu_host_send(mem, &narrow);
}

/* Sends a read from the controller's memory window or DMA engine. */
int snemu_engine_read(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_nor_emu *emu = snemu_of(mem->spi);
	unsigned long flags;

	spin_lock_irqsave(&emu->lock, flags);
	emu->stats.engine_bytes += op->data.nbytes;
	spin_unlock_irqrestore(&emu->lock, flags);

	if (emu->host->pub.fixed_clock)
		return snemu_send_at(emu, op, emu->config.speed_hz);

	return snemu_host_send(mem, op);
}

/* The same, with the result that dirmap_read() gives. */
ssize_t snemu_window_read(struct spi_mem *mem, const struct spi_mem_op *op)
{
	int ret;

	ret = snemu_engine_read(mem, op);
	if (ret)
		return ret;

	return op->data.nbytes;
}

/* For a window that sends just what the mapping describes. */
ssize_t snemu_dirmap_read(struct spi_mem_dirmap_desc *desc, u64 offset, size_t len, void *buf)
{
	struct spi_mem_op op = snemu_mapped_op(desc, offset, len, buf);

	return snemu_window_read(desc->mem, &op);
}

int snemu_dirmap_create_for_reads(struct spi_mem_dirmap_desc *desc)
{
	if (snemu_dirmap_op(desc)->data.dir != SPI_MEM_DATA_IN)
		return -EOPNOTSUPP;

	return 0;
}
