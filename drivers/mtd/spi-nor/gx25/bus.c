// SPDX-License-Identifier: GPL-2.0
/*
 * Every command but array reads and programs is sent from here. The data
 * passes through the core's bounce buffer, so callers may use their stack.
 */

#include <linux/bitfield.h>

#include "gx25.h"

/* Fills in a zeroed @op, with as much of @len as the controller takes at once. */
static int gx25_make_op(struct spi_nor *nor, u32 command, size_t len, struct spi_mem_op *op)
{
	op->cmd.opcode = command & U8_MAX;
	op->cmd.nbytes = 1;
	op->cmd.buswidth = command & GX25_QUAD_OPCODE ? 4 : 1;
	op->addr.nbytes = FIELD_GET(GX25_ADDR_LEN, command);
	op->addr.buswidth = !!op->addr.nbytes;
	op->dummy.nbytes = !!(command & GX25_DUMMY);
	op->dummy.buswidth = op->dummy.nbytes;
	if (!len)
		return 0;

	op->data.dir = command & GX25_IN ? SPI_MEM_DATA_IN : SPI_MEM_DATA_OUT;
	op->data.nbytes = min(len, nor->bouncebuf_size);
	op->data.buswidth = command & GX25_QUAD_DATA ? 4 : 1;
	op->data.buf.in = nor->bouncebuf;

	/* What has no address cannot be continued, so it is all or nothing. */
	if (!op->addr.nbytes)
		return 0;

	return spi_mem_adjust_op_size(nor->spimem, op) ?: op->data.nbytes ? 0 : -EIO;
}

/* Whether the controller can send @command with @len bytes of data at once. */
bool gx25_supports(struct spi_nor *nor, u32 command, size_t len)
{
	struct spi_mem_op op = {};

	return !gx25_make_op(nor, command, len, &op) && op.data.nbytes == len &&
	       spi_mem_supports_op(nor->spimem, &op);
}

/**
 * gx25_transfer() - send one command
 * @nor: the chip. The data is in its bounce buffer.
 * @command: see bus.h
 * @addr: the address, if the command has one
 * @len: bytes of data
 *
 * Return: how many of those the controller took, or a negative error.
 */
int gx25_transfer(struct spi_nor *nor, u32 command, u32 addr, size_t len)
{
	struct spi_mem_op op = { .addr.val = addr };
	int ret;

	ret = gx25_make_op(nor, command, len, &op) ?: spi_mem_exec_op(nor->spimem, &op);
	if (ret)
		return gx25_fail(nor, ret, "the controller failed command %02Xh: %d\n",
				 op.cmd.opcode, ret);

	return op.data.nbytes;
}

int gx25_command(struct spi_nor *nor, u32 command)
{
	return gx25_transfer(nor, command, 0, 0);
}

/* Sends @command with @len bytes of @data, the lowest first. */
int gx25_send(struct spi_nor *nor, u32 command, u32 data, size_t len)
{
	int ret;

	*(__le32 *)nor->bouncebuf = cpu_to_le32(data);
	ret = gx25_transfer(nor, command, 0, len);

	return min(ret, 0);
}

/* Sends @command and up to four bytes of FFh. A mode that a controller lacks is no error. */
int gx25_send_if_supported(struct spi_nor *nor, u32 command, size_t ones)
{
	return gx25_supports(nor, command, ones) ? gx25_send(nor, command, U32_MAX, ones) : 0;
}

/* Returns the byte, or an error. */
int gx25_read_byte(struct spi_nor *nor, u8 opcode)
{
	int ret = gx25_transfer(nor, opcode | GX25_IN, 0, 1);

	return ret < 0 ? ret : nor->bouncebuf[0];
}

/*
 * Returns the ID as one number, and leaves it in the bounce buffer. It is read
 * at the length that the core uses: some controllers know no other.
 */
int gx25_read_id(struct spi_nor *nor)
{
	int ret = gx25_transfer(nor, SPINOR_OP_RDID | GX25_IN, 0, SPI_NOR_MAX_ID_LEN);

	return ret < 0 ? ret : gx25_id_of(nor->bouncebuf);
}

/* Reads with as many commands as it takes. Some spaces wrap within a page. */
int gx25_read_space(struct spi_nor *nor, u32 command, u32 addr, void *buf, size_t len)
{
	int ret;

	for (; len; addr += ret, buf += ret, len -= ret) {
		ret = gx25_transfer(nor, command, addr, gx25_within_page(addr, len));
		if (ret < 0)
			return ret;

		memcpy(buf, nor->bouncebuf, ret);
	}

	return 0;
}
