// SPDX-License-Identifier: GPL-2.0
/*
 * Every command but array reads and programs is sent from here. The data
 * passes through the core's bounce buffer, so callers may use their stack.
 */

#include "gx25.h"

/* One line throughout. Phases with no bytes are left out. */
static struct spi_mem_op gx25_op(u8 opcode, u8 addr_len, u32 addr, u8 dummy_len)
{
	return (struct spi_mem_op){
		.cmd = { .opcode = opcode, .nbytes = 1, .buswidth = 1 },
		.addr = { .val = addr, .nbytes = addr_len, .buswidth = !!addr_len },
		.dummy = { .nbytes = dummy_len, .buswidth = !!dummy_len },
	};
}

static void gx25_add_data(struct spi_nor *nor, struct spi_mem_op *op,
			  enum spi_mem_data_dir dir, size_t len)
{
	if (!len)
		return;

	op->data.dir = dir;
	op->data.nbytes = min(len, nor->bouncebuf_size);
	op->data.buswidth = op->data.buswidth ?: 1;
	op->data.buf.in = nor->bouncebuf;
}

static int gx25_exec(struct spi_nor *nor, const struct spi_mem_op *op)
{
	int ret = spi_mem_exec_op(nor->spimem, op);

	if (ret)
		dev_err_ratelimited(nor->dev, "the controller failed command %02Xh: %d\n",
				    op->cmd.opcode, ret);
	return ret;
}

/* Sends as much of @op as the controller takes at once, and returns that length. */
static int gx25_exec_part(struct spi_nor *nor, struct spi_mem_op *op)
{
	int ret;

	if (!op->data.nbytes)
		return gx25_exec(nor, op);

	ret = spi_mem_adjust_op_size(nor->spimem, op);
	if (ret)
		return ret;
	if (!op->data.nbytes)
		return -EIO;

	return gx25_exec(nor, op) ?: op->data.nbytes;
}

bool gx25_supports(struct spi_nor *nor, const struct spi_mem_op *op)
{
	return spi_mem_supports_op(nor->spimem, op);
}

int gx25_send(struct spi_nor *nor, u8 opcode, const u8 *data, unsigned int len)
{
	struct spi_mem_op op = gx25_op(opcode, 0, 0, 0);

	gx25_add_data(nor, &op, SPI_MEM_DATA_OUT, len);
	if (len)
		memcpy(nor->bouncebuf, data, len);

	return gx25_exec(nor, &op);
}

int gx25_command(struct spi_nor *nor, u8 opcode)
{
	return gx25_send(nor, opcode, NULL, 0);
}

/* Sends @opcode and @ones bytes of FFh. A mode that a controller lacks is no error. */
int gx25_send_if_supported(struct spi_nor *nor, u8 opcode, u8 opcode_lines, u8 data_lines,
			   unsigned int ones)
{
	struct spi_mem_op op = gx25_op(opcode, 0, 0, 0);

	op.cmd.buswidth = opcode_lines;
	op.data.buswidth = ones ? data_lines : 0;
	gx25_add_data(nor, &op, SPI_MEM_DATA_OUT, ones);
	memset(nor->bouncebuf, 0xff, ones);

	return gx25_supports(nor, &op) ? gx25_exec(nor, &op) : 0;
}

/* Returns the byte, or an error. */
int gx25_read_byte(struct spi_nor *nor, u8 opcode)
{
	struct spi_mem_op op = gx25_op(opcode, 0, 0, 0);

	gx25_add_data(nor, &op, SPI_MEM_DATA_IN, 1);

	return gx25_exec(nor, &op) ?: nor->bouncebuf[0];
}

bool gx25_can_read_byte(struct spi_nor *nor, u8 opcode)
{
	struct spi_mem_op op = gx25_op(opcode, 0, 0, 0);

	gx25_add_data(nor, &op, SPI_MEM_DATA_IN, 1);

	return gx25_supports(nor, &op);
}

/* Reads SPI_NOR_MAX_ID_LEN bytes, as the core does: some controllers know no other way. */
int gx25_read_id(struct spi_nor *nor, u8 *id)
{
	struct spi_mem_op op = gx25_op(SPINOR_OP_RDID, 0, 0, 0);
	int ret;

	gx25_add_data(nor, &op, SPI_MEM_DATA_IN, SPI_NOR_MAX_ID_LEN);
	ret = gx25_exec(nor, &op);
	memcpy(id, nor->bouncebuf, SPI_NOR_MAX_ID_LEN);

	return ret;
}

/* Reads from the address in @template, with as many commands as it takes. */
int gx25_read_exactly(struct spi_nor *nor, const struct spi_mem_op *template, void *buf,
		      size_t len)
{
	size_t done;
	int ret;

	for (done = 0; done < len; done += ret) {
		struct spi_mem_op op = *template;

		op.addr.val += done;
		gx25_add_data(nor, &op, SPI_MEM_DATA_IN, len - done);
		ret = gx25_exec_part(nor, &op);
		if (ret < 0)
			return ret;

		memcpy(buf + done, nor->bouncebuf, ret);
	}

	return 0;
}

/* SFDP, the security registers and the unique ID are all read like this. */
int gx25_read_space(struct spi_nor *nor, u8 opcode, u8 addr_len, u32 addr, void *buf, size_t len)
{
	struct spi_mem_op op = gx25_op(opcode, addr_len, addr, 1);

	return gx25_read_exactly(nor, &op, buf, len);
}

/* Whether gx25_read_space() can fetch @len bytes with one command. */
bool gx25_can_read_space(struct spi_nor *nor, u8 opcode, size_t len)
{
	struct spi_mem_op op = gx25_op(opcode, 3, 0, 1);

	gx25_add_data(nor, &op, SPI_MEM_DATA_IN, len);

	return !spi_mem_adjust_op_size(nor->spimem, &op) && op.data.nbytes == len &&
	       gx25_supports(nor, &op);
}

/* Sends one command with an address, and returns how much of @data went with it. */
int gx25_send_at(struct spi_nor *nor, u8 opcode, u8 addr_len, u32 addr, const u8 *data,
		 size_t len)
{
	struct spi_mem_op op = gx25_op(opcode, addr_len, addr, 0);

	gx25_add_data(nor, &op, SPI_MEM_DATA_OUT, len);
	if (len)
		memcpy(nor->bouncebuf, data, op.data.nbytes);

	return gx25_exec_part(nor, &op);
}
