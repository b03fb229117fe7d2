// SPDX-License-Identifier: GPL-2.0
/* The SPI controller: turns spi-mem operations and plain messages into commands on the wire. */

#include <linux/of.h>
#include <linux/slab.h>
#include <linux/spi/spi-mem.h>
#include <linux/spi/spi.h>

#include "emu.h"

static struct spi_nor_emu *snemu_of(struct spi_device *spi)
{
	return spi_controller_get_devdata(spi->controller);
}

static size_t snemu_max_transfer_size(struct spi_device *spi)
{
	return snemu_of(spi)->config.max_transfer ?: SIZE_MAX;
}

static u32 snemu_hz(struct spi_device *spi, u32 wanted)
{
	return min_not_zero(wanted, snemu_of(spi)->config.speed_hz);
}

static int snemu_adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	op->data.nbytes = min_t(size_t, op->data.nbytes, snemu_max_transfer_size(mem->spi));

	return 0;
}

/* Any phase after the opcode may be DTR, which the SPI core of 6.1 would refuse. */
static bool snemu_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	struct spi_mem_op single_rate = *op;

	if (op->cmd.dtr || op->addr.nbytes > sizeof(op->addr.val))
		return false;

	if (snemu_of(mem->spi)->config.dtr) {
		single_rate.addr.dtr = false;
		single_rate.dummy.dtr = false;
		single_rate.data.dtr = false;
	}

	return spi_mem_default_supports_op(mem, &single_rate);
}

static int snemu_exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	u32 hz = snemu_hz(mem->spi, mem->spi->max_speed_hz);
	__be64 addr = cpu_to_be64(op->addr.val);
	struct snemu_segment segments[4], *next = segments;
	struct snemu_wire wire = { .segments = segments };
	u8 opcode = op->cmd.opcode;

	if (op->data.nbytes > snemu_max_transfer_size(mem->spi))
		return -EMSGSIZE;

	*next++ = (struct snemu_segment){ &opcode, NULL, 1, hz, { op->cmd.buswidth } };

	if (op->addr.nbytes)
		*next++ = (struct snemu_segment){
			(u8 *)&addr + sizeof(addr) - op->addr.nbytes, NULL, op->addr.nbytes, hz,
			{ op->addr.buswidth, op->addr.dtr },
		};

	if (op->dummy.nbytes)
		*next++ = (struct snemu_segment){
			NULL, NULL, op->dummy.nbytes, hz, { op->dummy.buswidth, op->dummy.dtr },
		};

	if (op->data.nbytes && op->data.dir != SPI_MEM_NO_DATA) {
		bool in = op->data.dir == SPI_MEM_DATA_IN;

		wire.data = next;
		*next++ = (struct snemu_segment){
			in ? NULL : op->data.buf.out, in ? op->data.buf.in : NULL, op->data.nbytes,
			hz, { op->data.buswidth, op->data.dtr },
		};
	}

	wire.count = next - segments;

	return snemu_bus_command(snemu_of(mem->spi), &wire);
}

static const struct spi_controller_mem_ops snemu_mem_ops = {
	.adjust_op_size = snemu_adjust_op_size,
	.supports_op = snemu_supports_op,
	.exec_op = snemu_exec_op,
};

static const struct spi_controller_mem_caps snemu_dtr_caps = { .dtr = true };

static int snemu_add_transfer(struct spi_device *spi, const struct spi_transfer *xfer,
			      struct snemu_wire *wire, struct snemu_segment *segment)
{
	u8 lines = (xfer->tx_buf ? xfer->tx_nbits : xfer->rx_nbits) ?: 1;

	if (xfer->len > snemu_max_transfer_size(spi))
		return -EMSGSIZE;
	/* Only with one line each way can both ends send at once. */
	if (xfer->tx_buf && xfer->rx_buf && (xfer->tx_nbits > 1 || xfer->rx_nbits > 1))
		return -EINVAL;
	if (!xfer->len)
		return 0;

	*segment = (struct snemu_segment){
		xfer->tx_buf, xfer->rx_buf, xfer->len, snemu_hz(spi, xfer->speed_hz), { lines },
	};
	wire->count++;

	/* On one line, hosts such as flashrom receive the dummy byte and drop it. */
	if (!wire->data && xfer->rx_buf && lines > 1)
		wire->data = segment;

	return 0;
}

static int snemu_run_message(struct spi_message *msg, struct snemu_segment *segments)
{
	struct snemu_wire wire = { .segments = segments };
	struct spi_transfer *xfer;
	int ret;

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		bool last = list_is_last(&xfer->transfer_list, &msg->transfers);

		ret = snemu_add_transfer(msg->spi, xfer, &wire, segments + wire.count);
		if (!ret && wire.count && (last || xfer->cs_change)) {
			ret = snemu_bus_command(snemu_of(msg->spi), &wire);
			wire = (struct snemu_wire){ .segments = segments };
		}
		if (ret)
			return ret;

		msg->actual_length += xfer->len;
		spi_transfer_delay_exec(xfer);
		if (xfer->cs_change && !last)
			spi_delay_exec(&xfer->cs_change_delay, xfer);
	}

	return 0;
}

static int snemu_transfer_one_message(struct spi_controller *controller, struct spi_message *msg)
{
	struct snemu_segment *segments;
	struct list_head *entry;
	size_t count = 0;

	list_for_each(entry, &msg->transfers)
		count++;

	segments = kmalloc_array(count, sizeof(*segments), snemu_bus_gfp());
	msg->status = segments ? snemu_run_message(msg, segments) : -ENOMEM;
	kfree(segments);
	spi_finalize_current_message(controller);

	return 0;
}

/* spi_new_device() takes no node, and this is our one chance before the driver probes. */
static int snemu_setup(struct spi_device *spi)
{
	struct device_node *node = snemu_of(spi)->config.of_node;

	if (node && !spi->dev.of_node)
		device_set_node(&spi->dev, of_fwnode_handle(of_node_get(node)));

	return 0;
}

static u32 snemu_width_bits(u32 width, u32 dual, u32 quad)
{
	return (width >= 2 ? dual : 0) | (width == 4 ? quad : 0);
}

int snemu_controller_register(struct spi_nor_emu *emu, struct device *parent)
{
	const struct spi_nor_emu_config *config = &emu->config;
	struct spi_controller *controller;
	int ret;

	controller = spi_alloc_host(parent, 0);
	if (!controller)
		return -ENOMEM;

	spi_controller_set_devdata(controller, emu);
	controller->bus_num = -1;
	controller->num_chipselect = 1;
	controller->mode_bits = SPI_MODE_3 |
				snemu_width_bits(config->tx_width, SPI_TX_DUAL, SPI_TX_QUAD) |
				snemu_width_bits(config->rx_width, SPI_RX_DUAL, SPI_RX_QUAD);
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->max_speed_hz = config->speed_hz;
	controller->max_transfer_size = snemu_max_transfer_size;
	controller->setup = snemu_setup;
	controller->transfer_one_message = snemu_transfer_one_message;
	if (!config->plain) {
		controller->mem_ops = &snemu_mem_ops;
		controller->mem_caps = config->dtr ? &snemu_dtr_caps : NULL;
	}

	ret = spi_register_controller(controller);
	if (ret) {
		spi_controller_put(controller);
		return ret;
	}
	emu->controller = controller;

	return 0;
}
