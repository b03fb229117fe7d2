// SPDX-License-Identifier: GPL-2.0
/*
 * MediaTek NOR controller, after spi-mtk-nor.c. It has an engine for reads, one
 * for programs, and a short shift register for all other commands.
 */

#include "host.h"

#define MTK_SHIFT_TX		6	/* bytes that the shift register sends */
#define MTK_SHIFT_ALL		7	/* bytes that it clocks */
#define MTK_PROGRAM_LEN		128
#define MTK_DMA_ALIGN		16
#define MTK_DMA_MAX		SZ_4M

static bool mtk_has_array_address(const struct spi_mem_op *op)
{
	return op->addr.nbytes == 3 || op->addr.nbytes == 4;
}

static bool mtk_is_program(const struct spi_mem_op *op)
{
	return mtk_has_array_address(op) && op->data.dir == SPI_MEM_DATA_OUT;
}

/* The engine's dummy clocks are fixed, and on one line so are its opcodes. */
static bool mtk_is_engine_read(const struct spi_mem_op *op)
{
	unsigned int clocks = 0;

	if (!mtk_has_array_address(op) || op->data.dir != SPI_MEM_DATA_IN)
		return false;

	if (op->dummy.nbytes)
		clocks = op->dummy.nbytes * BITS_PER_BYTE / op->dummy.buswidth;

	if (op->data.buswidth == 1)
		return op->addr.buswidth == 1 && ((op->cmd.opcode == 0x03 && clocks == 0) ||
						  (op->cmd.opcode == 0x0b && clocks == 8));

	switch (op->addr.buswidth) {
	case 4:
		return clocks == 6;
	case 2:
		return clocks == 4;
	default:
		return clocks == 8;
	}
}

/* The data bytes that fit into the shift register; negative if not even the rest does. */
static int mtk_shift_room(const struct spi_mem_op *op)
{
	int header = 1 + op->addr.nbytes + op->dummy.nbytes;

	if (op->data.dir == SPI_MEM_DATA_OUT)
		return MTK_SHIFT_TX - header;

	return MTK_SHIFT_ALL - header;
}

static bool mtk_fits_shift(const struct spi_mem_op *op)
{
	int room = mtk_shift_room(op);

	return room >= 0 && op->data.nbytes <= room && 1 + op->addr.nbytes <= MTK_SHIFT_TX;
}

static bool mtk_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	if (!spi_mem_default_supports_op(mem, op) || op->cmd.buswidth != 1)
		return false;
	if (mtk_is_engine_read(op))
		return true;
	if (op->addr.buswidth > 1 || op->dummy.buswidth > 1 || op->data.buswidth > 1)
		return false;
	if (mtk_is_program(op) && !op->dummy.nbytes)
		return true;

	/* With an address, the caller is trusted to go on in pieces. */
	if (op->addr.nbytes && op->data.dir == SPI_MEM_DATA_IN)
		return 1 + op->addr.nbytes <= MTK_SHIFT_TX;
	if (op->addr.nbytes && op->data.dir == SPI_MEM_DATA_OUT)
		return mtk_shift_room(op) > 0;

	return mtk_fits_shift(op);
}

static u32 mtk_read_len(const struct spi_mem_op *op)
{
	u32 len = min_t(u32, op->data.nbytes, MTK_DMA_MAX);

	if (len < MTK_DMA_ALIGN || !IS_ALIGNED(op->addr.val, MTK_DMA_ALIGN))
		return 1;

	/* An unaligned buffer is filled through a page of the driver's. */
	if (!IS_ALIGNED((unsigned long)op->data.buf.in, MTK_DMA_ALIGN))
		return min_t(u32, len, PAGE_SIZE);

	return round_down(len, MTK_DMA_ALIGN);
}

static int mtk_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	int room = mtk_shift_room(op);

	if (!op->data.nbytes)
		return 0;

	if (mtk_is_engine_read(op))
		op->data.nbytes = mtk_read_len(op);
	else if (mtk_is_program(op) && op->data.nbytes >= MTK_PROGRAM_LEN)
		op->data.nbytes = MTK_PROGRAM_LEN;
	else if (mtk_is_program(op))
		op->data.nbytes = 1;
	else if (room >= 0)
		op->data.nbytes = min_t(u32, op->data.nbytes, room);

	return 0;
}

static int mtk_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op sent = *op;

	if (op->data.nbytes && mtk_is_program(op)) {
		/* Of any other length only the first byte goes out, and that is no error. */
		if (op->data.nbytes != MTK_PROGRAM_LEN)
			sent.data.nbytes = 1;
		sent.dummy.nbytes = 0;
		return snemu_host_send(mem, &sent);
	}

	if (op->data.nbytes && mtk_is_engine_read(op)) {
		if (op->data.nbytes == 1)
			return snemu_host_send(mem, op);

		sent.addr.val = round_down(op->addr.val, MTK_DMA_ALIGN);
		return snemu_engine_read(mem, &sent);
	}

	if (!mtk_fits_shift(op))
		return -EINVAL;

	return snemu_host_send_one_line(mem, op);
}

static int mtk_setup(struct spi_device *spi)
{
	if (spi->max_speed_hz < spi->controller->max_speed_hz)
		return -EINVAL;

	return 0;
}

const struct snemu_host snemu_host_mtk_nor = {
	.pub.name = "mtk-nor",
	.pub.tx_widths = SNEMU_ALL_WIDTHS,
	.pub.rx_widths = SNEMU_ALL_WIDTHS,
	.pub.fixed_clock = true,
	.mem_ops.adjust_op_size = mtk_adjust_op_size,
	.mem_ops.supports_op = mtk_supports_op,
	.mem_ops.exec_op = mtk_exec_op,
	.clock = SNEMU_CLOCK_FIXED,
	.transfer_lines = 1,
	.max_message = MTK_SHIFT_TX,
	.setup = mtk_setup,
};
