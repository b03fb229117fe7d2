// SPDX-License-Identifier: GPL-2.0
/* Nuvoton WPCM450 FIU, after spi-wpcm-fiu.c. */

#include "host.h"

#define WPCM_MAX_DATA	4
#define WPCM_MAX_DUMMY	5
#define WPCM_ID_LEN	6
#define WPCM_WINDOW	SZ_16M

static bool wpcm_is_long_id(const struct spi_mem_op *op)
{
	return op->cmd.opcode == 0x9f && !op->addr.nbytes && !op->dummy.nbytes &&
	       snemu_op_reads(op) && op->data.nbytes == WPCM_ID_LEN;
}

static bool wpcm_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	if (!spi_mem_default_supports_op(mem, op))
		return false;
	if (op->addr.buswidth > 1 || op->dummy.buswidth > 1 || op->data.buswidth > 1)
		return false;
	if (wpcm_is_long_id(op))
		return true;
	if (op->data.nbytes > WPCM_MAX_DATA)
		return false;
	if (op->addr.nbytes == 4)
		return !op->dummy.nbytes;
	if (op->cmd.opcode == 0x0b)
		return op->addr.nbytes == 3 && op->dummy.nbytes == 1 && snemu_op_reads(op);

	return (!op->addr.nbytes || op->addr.nbytes == 3) && op->dummy.nbytes <= WPCM_MAX_DUMMY;
}

static int wpcm_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	op->data.nbytes = min_t(u32, op->data.nbytes, WPCM_MAX_DATA);

	return 0;
}

/* One command for each half. The second lets the first half go by, as if it were an address. */
static int wpcm_read_long_id(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op first = snemu_op_slice(op, 0, WPCM_ID_LEN / 2);
	struct spi_mem_op second = *op;
	u8 id[WPCM_ID_LEN];
	int ret;

	ret = snemu_host_send(mem, &first);
	if (ret)
		return ret;

	second.data.buf.in = id;
	ret = snemu_host_send(mem, &second);
	if (ret)
		return ret;

	memcpy(op->data.buf.in + WPCM_ID_LEN / 2, id + WPCM_ID_LEN / 2, WPCM_ID_LEN / 2);

	return 0;
}

static int wpcm_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	/* The driver claims this one only so that spi-nor maps the array with it. */
	if (op->cmd.opcode == 0x0b && op->addr.nbytes == 3)
		return -EINVAL;

	if (wpcm_is_long_id(op))
		return wpcm_read_long_id(mem, op);

	return snemu_host_send(mem, op);
}

static int wpcm_dirmap_create(struct spi_mem_dirmap_desc *desc)
{
	if (desc->info.offset + desc->info.length > WPCM_WINDOW)
		return -EINVAL;

	return snemu_dirmap_create_for_reads(desc);
}

/* The window is told nothing of the mapping's command. */
static ssize_t wpcm_dirmap_read(struct spi_mem_dirmap_desc *desc, u64 offset, size_t len,
				void *buf)
{
	struct spi_mem_op op = snemu_mapped_op(desc, offset, len, buf);

	snemu_op_one_line(&op);
	snemu_op_fast_read(&op, 0x0b);
	op.addr.nbytes = 3;

	return snemu_window_read(desc->mem, &op);
}

static void wpcm_init(struct spi_controller *controller)
{
	controller->min_speed_hz = controller->max_speed_hz;
}

const struct snemu_host snemu_host_wpcm_fiu = {
	.pub.name = "wpcm-fiu",
	.pub.tx_widths = 1,
	.pub.rx_widths = 1,
	.pub.fixed_clock = true,
	.mem_ops.adjust_op_size = wpcm_adjust_op_size,
	.mem_ops.supports_op = wpcm_supports_op,
	.mem_ops.exec_op = wpcm_exec_op,
	.mem_ops.dirmap_create = wpcm_dirmap_create,
	.mem_ops.dirmap_read = wpcm_dirmap_read,
	.clock = SNEMU_CLOCK_FIXED,
	.init = wpcm_init,
};
