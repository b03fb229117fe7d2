// SPDX-License-Identifier: GPL-2.0
/* An SPI controller for U-Boot's sandbox, whose bus is a spidev device of Linux. */

#include <dm.h>
#include <os.h>
#include <spi.h>
#include <spi-mem.h>

/* The sandbox links with the C library, but sees neither its headers nor Linux's. */
int ioctl(int fd, unsigned long request, ...);

struct spi_ioc_transfer {
	u64 tx_buf, rx_buf;
	u32 len, speed_hz;
	u16 delay_usecs;
	u8 bits_per_word, cs_change, tx_nbits, rx_nbits, word_delay_usecs, pad;
};

#define SPI_IOC_MESSAGE(n)	(0x40006b00 | (n) * sizeof(struct spi_ioc_transfer) << 16)
/* spidev's buffers hold 4096 bytes, and it rounds each transfer up. */
#define MAX_DATA		2048

#define READ_STATUS		0x05
#define STATUS_WIP		0x01

static int fd;

/* Returns the number of transfers that it has added: an empty one is left out. */
static int add(struct spi_ioc_transfer *t, const void *tx, void *rx, u32 len, u8 lines)
{
	*t = (struct spi_ioc_transfer){
		.tx_buf = (ulong)tx, .rx_buf = (ulong)rx, .len = len,
		.tx_nbits = lines, .rx_nbits = lines,
	};

	return len != 0;
}

static int bridge_exec_op(struct spi_slave *slave, const struct spi_mem_op *op)
{
	bool in = op->data.dir == SPI_MEM_DATA_IN;
	u8 opcode = op->cmd.opcode, dummy[32];
	__be64 addr = cpu_to_be64(op->addr.val);
	struct spi_ioc_transfer t[4];
	int n = 0;

	memset(dummy, 0xff, sizeof(dummy));
	n += add(t + n, &opcode, NULL, 1, op->cmd.buswidth);
	n += add(t + n, (u8 *)(&addr + 1) - op->addr.nbytes, NULL, op->addr.nbytes,
		 op->addr.buswidth);
	n += add(t + n, dummy, NULL, op->dummy.nbytes, op->dummy.buswidth);
	n += add(t + n, in ? NULL : op->data.buf.out, in ? op->data.buf.in : NULL,
		 op->data.nbytes, op->data.buswidth);
	if (ioctl(fd, SPI_IOC_MESSAGE(n), t) < 0)
		return -EIO;

	/* U-Boot polls without a pause, and every system call is slow in UML. */
	if (opcode == READ_STATUS && *(u8 *)op->data.buf.in & STATUS_WIP)
		os_usleep(1000);

	return 0;
}

static int bridge_adjust_op_size(struct spi_slave *slave, struct spi_mem_op *op)
{
	op->data.nbytes = min_t(uint, op->data.nbytes, MAX_DATA);

	return 0;
}

/* The clock rate and the mode stay those of the Linux device. */
static int bridge_ignore(struct udevice *bus, uint value)
{
	return 0;
}

static int bridge_probe(struct udevice *bus)
{
	fd = os_open("/dev/spidev0.0", OS_O_RDWR);

	return fd < 0 ? -ENODEV : 0;
}

static const struct spi_controller_mem_ops bridge_mem_ops = {
	.adjust_op_size = bridge_adjust_op_size,
	.exec_op = bridge_exec_op,
};

static const struct dm_spi_ops bridge_ops = {
	.set_speed = bridge_ignore,
	.set_mode = bridge_ignore,
	.mem_ops = &bridge_mem_ops,
};

static const struct udevice_id bridge_ids[] = {
	{ .compatible = "sandbox,spidev-bridge" },
	{ }
};

U_BOOT_DRIVER(spidev_bridge) = {
	.name = "spidev_bridge",
	.id = UCLASS_SPI,
	.of_match = bridge_ids,
	.probe = bridge_probe,
	.ops = &bridge_ops,
};
