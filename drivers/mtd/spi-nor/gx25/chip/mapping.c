// SPDX-License-Identifier: GPL-2.0
/*
 * The core chooses the read and program commands once, and maps them. Here
 * they are replaced if the chip's status turns out not to allow them.
 */

#include "chip.h"

/* GT25Q16B section 9.16: the mode byte, then seven clocks of a byte each. */
#define GX25_DTR_DUMMY_LEN	8

/* DC changes the dummy clocks of the reads that have a wide address. */
bool gx25_dc_may_be_set(const struct gx25_chip *chip)
{
	return chip->use_dc || chip->status & chip->family->bits.dc ||
	       chip->family->hidden_dc;
}

static bool gx25_needs_slow_read(const struct gx25_chip *chip)
{
	return chip->family->dc_slow_read_hz && gx25_dc_may_be_set(chip);
}

static bool gx25_chip_takes(struct gx25_chip *chip, enum spi_nor_protocol proto)
{
	if (spi_nor_get_protocol_data_nbits(proto) == 4 && !chip->quad)
		return false;

	return spi_nor_get_protocol_addr_nbits(proto) == 1 ||
	       !gx25_dc_may_be_set(chip);
}

/* Describes the read command that the core holds, or its DTR form. */
static void gx25_make_read_op(struct gx25_chip *chip, struct spi_mem_op *op)
{
	struct spi_nor *nor = chip->nor;
	u8 addr_lines = spi_nor_get_protocol_addr_nbits(nor->read_proto);
	u8 data_lines = spi_nor_get_protocol_data_nbits(nor->read_proto);
	u8 dummy_len = nor->read_dummy * addr_lines / BITS_PER_BYTE;

	*op = (struct spi_mem_op)
		SPI_MEM_OP(SPI_MEM_OP_CMD(nor->read_opcode, 1),
			   SPI_MEM_OP_ADDR(nor->addr_nbytes, 0, addr_lines),
			   SPI_MEM_OP_DUMMY(dummy_len, addr_lines),
			   SPI_MEM_OP_DATA_IN(2, NULL, data_lines));
	gx25_set_max_freq(op, chip->op_hz);
	if (!chip->dtr)
		return;

	/* The core's DTR protocols would send the opcode at double rate too. */
	op->cmd.opcode = SPINOR_OP_READ_1_4_4_DTR;
	op->dummy.nbytes = GX25_DTR_DUMMY_LEN;
	op->addr.dtr = true;
	op->dummy.dtr = true;
	op->data.dtr = true;
}

void gx25_unmap_reads(struct gx25_chip *chip)
{
	struct spi_mem_dirmap_desc *map = chip->nor->dirmap.rdesc;

	lockdep_assert_held(&chip->lock);

	if (chip->read_map)
		spi_mem_dirmap_destroy(map);
	else if (map)
		devm_spi_mem_dirmap_destroy(chip->dev, map);

	chip->read_map = NULL;
	chip->nor->dirmap.rdesc = NULL;
}

/*
 * Maps the read command afresh, unless the core has yet to make its mapping.
 * Returns -EOPNOTSUPP, and changes nothing, if the controller lacks it.
 */
int gx25_map_reads(struct gx25_chip *chip)
{
	struct spi_mem_dirmap_info info = { .length = chip->size };
	struct spi_mem_op *op = gx25_dirmap_op(&info);
	struct spi_nor *nor = chip->nor;
	struct spi_mem_dirmap_desc *map;

	gx25_make_read_op(chip, op);
	if (!spi_mem_supports_op(nor->spimem, op))
		return -EOPNOTSUPP;
	if (!nor->dirmap.rdesc)
		return 0;

	/* Some controllers have only one window. */
	gx25_unmap_reads(chip);

	/* With devm, one made at resume would go before the last request. */
	map = spi_mem_dirmap_create(nor->spimem, &info);
	if (IS_ERR(map))
		return PTR_ERR(map);

	chip->read_map = map;
	nor->dirmap.rdesc = map;

	return 0;
}

/* Chooses as the core does, from the commands that the chip takes now. */
static int gx25_choose_read(struct gx25_chip *chip)
{
	struct spi_nor *nor = chip->nor;
	u32 caps = nor->params->hwcaps.mask & SNOR_HWCAPS_READ_MASK;
	const struct spi_nor_read_command *read;
	u32 best;
	int ret;

	chip->dtr = false;
	if (gx25_needs_slow_read(chip))
		caps = SNOR_HWCAPS_READ;

	for (; caps; caps &= ~best) {
		best = BIT(__fls(caps));
		read = &nor->params->reads[spi_nor_hwcaps_read2cmd(best)];
		if (!gx25_chip_takes(chip, read->proto))
			continue;

		nor->read_opcode = read->opcode;
		nor->read_proto = read->proto;
		nor->read_dummy = read->num_mode_clocks + read->num_wait_states;
		if (nor->addr_nbytes == 4)
			nor->read_opcode = spi_nor_convert_3to4_read(read->opcode);

		ret = gx25_map_reads(chip);
		if (ret != -EOPNOTSUPP)
			return ret;
	}

	return gx25_fail(chip, -EOPNOTSUPP,
			 "the controller has no read command that the chip would take\n");
}

int gx25_fit_commands(struct gx25_chip *chip)
{
	struct spi_nor *nor = chip->nor;

	lockdep_assert_held(&chip->lock);

	if (!gx25_chip_takes(chip, nor->write_proto)) {
		nor->program_opcode = nor->addr_nbytes == 4 ? SPINOR_OP_PP_4B :
							      SPINOR_OP_PP;
		nor->write_proto = SNOR_PROTO_1_1_1;
		nor->dirmap.wdesc = NULL;
	}

	if (gx25_needs_slow_read(chip) && nor->read_dummy) {
		dev_info(chip->dev,
			 "DC is set: not using fast reads, or more than %u Hz\n",
			 chip->family->dc_slow_read_hz);
		gx25_limit_clock(chip, chip->family->dc_slow_read_hz);
	} else if (gx25_chip_takes(chip, nor->read_proto)) {
		return 0;
	}

	return gx25_choose_read(chip);
}
