// SPDX-License-Identifier: GPL-2.0
/*
 * The commands for the array. The core chooses the read and the program once,
 * and maps them. They are replaced here if the chip's status rules them out.
 */

#include <linux/delay.h>
#include <linux/string.h>

#include "chip.h"
#include "commands.h"

/* How much of the end of a read is looked at for a floating bus. */
#define GX25_TAIL_LEN		32
#define GX25_MOST_SAMPLES	512
/* For "no-continuous-read", as in the vendor kernels that define that property. */
#define GX25_SHORT_READ_LEN	16
#define GX25_SHORT_READ_GAP_US	5

static const struct {
	u8 opcode;
	u8 opcode_4b;
} gx25_erase_opcodes[] = {
	[GX25_ERASE_4K] = { SPINOR_OP_BE_4K, SPINOR_OP_BE_4K_4B },
	[GX25_ERASE_32K] = { SPINOR_OP_BE_32K, SPINOR_OP_BE_32K_4B },
	[GX25_ERASE_64K] = { SPINOR_OP_SE, SPINOR_OP_SE_4B },
};

/* A 4-byte address overwrites A24: see address.c. */
static void gx25_note_address(struct gx25_chip *chip, u32 addr)
{
	lockdep_assert_held(&chip->lock);

	if (addr >= SZ_16M)
		chip->a24_set = true;
}

static int gx25_transfer_failed(struct gx25_chip *chip, u32 addr, int err)
{
	return gx25_fail(chip, err ?: -EIO,
			 "the controller failed a transfer at 0x%06x: %d\n",
			 addr, err);
}

/* As spi_nor_read_data(), but reads a whole word to give its first @len bytes. */
static ssize_t gx25_read_part_of_word(struct gx25_chip *chip, u32 addr, u32 len,
				      u8 *buf)
{
	u8 *word = chip->nor->bouncebuf;
	ssize_t got;

	got = spi_nor_read_data(chip->nor, addr, GX25_READ_WORD, word);
	if (got <= 0)
		return got;

	len = min_t(u32, len, got);
	memcpy(buf, word, len);

	return len;
}

/*
 * Gives what is on the bus, whether or not the chip put it there. If @buf is the
 * bounce buffer, the range has to be whole words.
 */
int gx25_read_unchecked(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf)
{
	while (len) {
		/* On some 32 MiB chips, a read across 16 MiB goes on at 0. */
		u32 step = min(len, SZ_16M - addr % SZ_16M);
		ssize_t got;

		if (chip->short_reads) {
			step = min_t(u32, step, GX25_SHORT_READ_LEN);
			gx25_spin(GX25_SHORT_READ_GAP_US);
		}

		gx25_note_address(chip, addr);
		if (step < GX25_READ_WORD && IS_ALIGNED(addr, GX25_READ_WORD))
			got = gx25_read_part_of_word(chip, addr, step, buf);
		else
			got = spi_nor_read_data(chip->nor, addr, step, buf);
		if (got <= 0)
			return gx25_transfer_failed(chip, addr, got);

		addr += got;
		buf += got;
		len -= got;
	}

	return 0;
}

/* Whether the data ends as it would if nothing were driving the bus. */
static bool gx25_may_be_floating(const u8 *buf, u32 len)
{
	u32 tail = min_t(u32, len, GX25_TAIL_LEN);

	return !memchr_inv(buf + len - tail, buf[len - 1], tail);
}

/* Fails if the data may not be the chip's. @len is not 0. */
int gx25_read_array(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf)
{
	u8 sr2 = chip->status >> 8;
	bool floating;
	int ret;

	ret = gx25_read_unchecked(chip, addr, len, buf);
	if (ret)
		return ret;

	floating = gx25_may_be_floating(buf, len);

	/* On a quad bus, the read of SR2 below also shows that the chip answers. */
	if (floating && (!chip->quad || chip->family->no_qe || sr2 == buf[len - 1])) {
		ret = gx25_check_present(chip);
		if (ret)
			return ret;
	}

	/* Without QE a quad read is ignored, and without DC a fast one is garbled. */
	if (floating && chip->quad)
		ret = gx25_compare_status(chip, GX25_SR2);
	else if (chip->use_dc)
		ret = gx25_compare_status(chip, 0);
	if (ret)
		return ret;

	return gx25_is_usable(chip) ? 0 : gx25_lost_status(chip);
}

/*
 * Looks for GX25_SAMPLE_LEN bytes that a broken read would not give by chance.
 * Returns -ENODATA if the chip seems to be blank.
 */
int gx25_find_sample(struct gx25_chip *chip, u32 *addr, u8 *sample)
{
	u32 step = max_t(u32, chip->size / GX25_MOST_SAMPLES, SZ_4K);
	int ret;

	for (*addr = 0; *addr < chip->size; *addr += step) {
		ret = gx25_read_unchecked(chip, *addr, GX25_SAMPLE_LEN, sample);
		if (ret)
			return ret;
		if (memchr_inv(sample, sample[0], GX25_SAMPLE_LEN))
			return 0;
	}

	return -ENODATA;
}

/* Needs write enable. The controller may have @sent less than @len. */
int gx25_send_program(struct gx25_chip *chip, u32 addr, u32 len, const u8 *buf,
		      u32 *sent)
{
	ssize_t taken;

	gx25_note_address(chip, addr);
	taken = spi_nor_write_data(chip->nor, addr, len, buf);
	if (taken <= 0)
		return gx25_transfer_failed(chip, addr, taken);

	*sent = taken;
	return 0;
}

/* Needs write enable. */
int gx25_send_erase(struct gx25_chip *chip, enum gx25_op erase, u32 addr)
{
	u8 addr_len = chip->nor->addr_nbytes;
	struct spi_mem_op op = GX25_ERASE_OP(0, addr_len, addr);

	if (erase == GX25_ERASE_CHIP)
		return gx25_command(chip, SPINOR_OP_CHIP_ERASE);

	if (addr_len == 4)
		op.cmd.opcode = gx25_erase_opcodes[erase].opcode_4b;
	else
		op.cmd.opcode = gx25_erase_opcodes[erase].opcode;

	gx25_note_address(chip, addr);
	return gx25_exec(chip, &op);
}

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

	/*
	 * Not devm: a mapping made after the probe would be freed while MTD
	 * still exists.
	 */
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
