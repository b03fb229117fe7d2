// SPDX-License-Identifier: GPL-2.0
/*
 * Every command but array reads and programs is sent from here. The helpers
 * pass data through the core's bounce buffer, so callers may use their stack.
 */

#include "bus.h"

/* What has no address cannot be continued, so it is all or nothing. */
static int gx25_fit_op(struct gx25_chip *chip, struct spi_mem_op *op)
{
	int ret;

	gx25_set_max_freq(op, chip->op_hz);
	if (!op->addr.nbytes || !op->data.nbytes)
		return 0;

	ret = spi_mem_adjust_op_size(chip->nor->spimem, op);
	if (ret)
		return ret;

	return op->data.nbytes ? 0 : -EIO;
}

/* Whether the controller can send @op with all of its data at once. */
bool gx25_supports(struct gx25_chip *chip, const struct spi_mem_op *op)
{
	struct spi_mem_op fitted = *op;

	if (gx25_fit_op(chip, &fitted) || fitted.data.nbytes != op->data.nbytes)
		return false;

	return spi_mem_supports_op(chip->nor->spimem, &fitted);
}

/* Sends @op. Its data length is cut to what the controller takes at once. */
int gx25_exec(struct gx25_chip *chip, struct spi_mem_op *op)
{
	int ret;

	lockdep_assert_held(&chip->lock);

	ret = gx25_fit_op(chip, op);
	if (!ret)
		ret = spi_mem_exec_op(chip->nor->spimem, op);
	if (ret)
		return gx25_fail(chip, ret,
				 "the controller failed command %02Xh: %d\n",
				 op->cmd.opcode, ret);

	return 0;
}

int gx25_exec_if_supported(struct gx25_chip *chip, struct spi_mem_op *op)
{
	if (!gx25_supports(chip, op))
		return 0;

	return gx25_exec(chip, op);
}

int gx25_command(struct gx25_chip *chip, u8 opcode)
{
	struct spi_mem_op op = GX25_OPCODE_OP(opcode, 1);

	return gx25_exec(chip, &op);
}

int gx25_read_reg(struct gx25_chip *chip, u8 opcode, u8 *value)
{
	u8 *bounce = chip->nor->bouncebuf;
	struct spi_mem_op op = GX25_READ_REG_OP(opcode, 1, bounce);
	int ret;

	ret = gx25_exec(chip, &op);
	if (ret)
		return ret;

	*value = bounce[0];
	return 0;
}

/* Sends @len bytes of @value, the low one first. */
int gx25_write_reg(struct gx25_chip *chip, u8 opcode, u16 value, size_t len)
{
	u8 *bounce = chip->nor->bouncebuf;
	struct spi_mem_op op = GX25_WRITE_REG_OP(opcode, len, bounce);

	bounce[0] = value;
	bounce[1] = value >> 8;

	return gx25_exec(chip, &op);
}

/*
 * Also leaves the ID in the bounce buffer. It is read at the length that the
 * core uses: some controllers know no other.
 */
int gx25_read_id(struct gx25_chip *chip, u32 *id)
{
	u8 *bounce = chip->nor->bouncebuf;
	struct spi_mem_op op =
		GX25_READ_REG_OP(SPINOR_OP_RDID, SPI_NOR_MAX_ID_LEN, bounce);
	int ret;

	ret = gx25_exec(chip, &op);
	if (ret)
		return ret;

	/* No chip has such an ID. */
	if (!memchr_inv(bounce, bounce[0], GX25_ID_LEN))
		chip->floating_byte = bounce[0];

	*id = gx25_id_of(bounce);
	return 0;
}

/* Reads with as many commands as it takes. Some spaces wrap within a page. */
int gx25_read_space(struct gx25_chip *chip, u8 opcode, u8 addr_len, u32 addr,
		    void *buf, u32 len)
{
	u8 *bounce = chip->nor->bouncebuf;
	int ret;

	while (len) {
		struct spi_mem_op op =
			GX25_READ_SPACE_OP(opcode, addr_len, addr,
					   gx25_within_page(addr, len), bounce);

		ret = gx25_exec(chip, &op);
		if (ret)
			return ret;

		memcpy(buf, bounce, op.data.nbytes);
		addr += op.data.nbytes;
		buf += op.data.nbytes;
		len -= op.data.nbytes;
	}

	return 0;
}
