// SPDX-License-Identifier: GPL-2.0
/* The SPI controller: its profiles, its plain messages, and registering it. */

#include <linux/export.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "host.h"

static const struct snemu_host *const snemu_hosts[] = {
	&snemu_host_ideal,
	&snemu_host_aspeed,
	&snemu_host_ath79,
	&snemu_host_bcm_qspi,
	&snemu_host_bcm_qspi_strap,
	&snemu_host_intel,
	&snemu_host_mtk_nor,
	&snemu_host_npcm,
	&snemu_host_rpc_if,
	&snemu_host_wpcm_fiu,
	&snemu_host_sg2044,
};

const struct spi_nor_emu_controller *spi_nor_emu_controller_at(unsigned int index)
{
	if (index >= ARRAY_SIZE(snemu_hosts))
		return NULL;

	return &snemu_hosts[index]->pub;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_controller_at);

const struct snemu_host *snemu_find_host(const char *name)
{
	unsigned int i;

	if (!name)
		return &snemu_host_ideal;

	for (i = 0; i < ARRAY_SIZE(snemu_hosts); i++)
		if (!strcasecmp(name, snemu_hosts[i]->pub.name))
			return snemu_hosts[i];

	return NULL;
}

static size_t snemu_max_message_size(struct spi_device *spi)
{
	return snemu_of(spi)->host->max_message ?: SIZE_MAX;
}

static int snemu_add_transfer(struct spi_device *spi, const struct spi_transfer *xfer,
			      struct snemu_wire *wire, struct snemu_segment *segment)
{
	u8 lines = xfer->rx_nbits;

	if (xfer->tx_buf)
		lines = xfer->tx_nbits;
	lines = clamp_t(u8, lines, 1, snemu_of(spi)->host->transfer_lines);

	if (xfer->len > snemu_max_transfer_size(spi))
		return -EMSGSIZE;
	/* Only with one line each way can both ends send at once. */
	if (xfer->tx_buf && xfer->rx_buf && (xfer->tx_nbits > 1 || xfer->rx_nbits > 1))
		return -EINVAL;
	if (!xfer->len)
		return 0;

	*segment = (struct snemu_segment){
		.tx = xfer->tx_buf,
		.rx = xfer->rx_buf,
		.len = xfer->len,
		.hz = snemu_host_hz(spi, xfer->speed_hz),
		.lanes.lines = lines,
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

	if (msg->frame_length > snemu_max_message_size(msg->spi))
		return -EMSGSIZE;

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
	if (segments)
		msg->status = snemu_run_message(msg, segments);
	else
		msg->status = -ENOMEM;
	kfree(segments);
	spi_finalize_current_message(controller);

	return 0;
}

static int snemu_setup(struct spi_device *spi)
{
	struct spi_nor_emu *emu = snemu_of(spi);
	struct device_node *node = emu->config.of_node;

	/* spi_new_device() takes no node, and this is our one chance before the driver probes. */
	if (node && !spi->dev.of_node)
		device_set_node(&spi->dev, of_fwnode_handle(of_node_get(node)));

	emu->setup_hz = spi->max_speed_hz;
	if (emu->host->setup)
		return emu->host->setup(spi);

	return 0;
}

/* The mode bits of a controller that has @widths, on a board with @wired lines. */
static u32 snemu_width_bits(u32 widths, u32 wired, u32 dual, u32 quad)
{
	u32 bits = 0;

	if (widths & 2 && wired >= 2)
		bits |= dual;
	if (widths & 4 && wired == 4)
		bits |= quad;

	return bits;
}

int snemu_controller_register(struct spi_nor_emu *emu, struct device *parent)
{
	const struct spi_nor_emu_config *config = &emu->config;
	const struct snemu_host *host = emu->host;
	struct spi_controller *controller;
	int ret;

	emu->mem_caps.dtr = config->dtr;
	if (config->per_op_freq && snemu_set_per_op_freq(&emu->mem_caps)) {
		dev_err(parent, "per_op_freq needs a kernel whose operations have max_freq\n");
		return -EOPNOTSUPP;
	}

	controller = spi_alloc_host(parent, 0);
	if (!controller)
		return -ENOMEM;

	/*
	 * Linux 7.3 gives a controller its parent's node. The SPI core would then
	 * add the flash by itself, and we could neither attach nor detach it.
	 */
	device_set_node(&controller->dev, NULL);
	spi_controller_set_devdata(controller, emu);
	controller->bus_num = -1;
	controller->num_chipselect = 1;
	controller->mode_bits = SPI_MODE_3;
	controller->mode_bits |= snemu_width_bits(host->pub.tx_widths, config->tx_width,
						  SPI_TX_DUAL, SPI_TX_QUAD);
	controller->mode_bits |= snemu_width_bits(host->pub.rx_widths, config->rx_width,
						  SPI_RX_DUAL, SPI_RX_QUAD);
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->max_speed_hz = config->speed_hz;
	controller->max_transfer_size = snemu_max_transfer_size;
	controller->max_message_size = snemu_max_message_size;
	controller->setup = snemu_setup;
	if (host->transfer_lines)
		controller->transfer_one_message = snemu_transfer_one_message;
	if (!config->plain)
		controller->mem_ops = &host->mem_ops;
	if (config->dtr || config->per_op_freq)
		controller->mem_caps = &emu->mem_caps;
	if (host->init)
		host->init(controller);

	ret = spi_register_controller(controller);
	if (ret) {
		spi_controller_put(controller);
		return ret;
	}
	emu->controller = controller;

	return 0;
}
