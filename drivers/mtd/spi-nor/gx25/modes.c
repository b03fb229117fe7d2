// SPDX-License-Identifier: GPL-2.0
/* QE, DC and DTR, and a read command that fits what the chip has accepted. */

#include <linux/spi/spi.h>

#include "gx25.h"

#define GX25_DC_DUMMY_CLOCKS	4
/* Three dummy bytes, then W4=1. */
#define GX25_WRAP_OFF_LEN	4
/* GT25Q16B section 9.16: the mode byte, then seven clocks of a byte each. */
#define GX25_DTR_DUMMY_LEN	8
#define GX25_DTR_SAMPLE_LEN	64

static struct spi_mem_op gx25_read_op(struct spi_nor *nor, u8 opcode,
				      enum spi_nor_protocol proto, u8 dummy_clocks)
{
	u8 addr_lines = spi_nor_get_protocol_addr_nbits(proto);

	return (struct spi_mem_op){
		.cmd = { .opcode = opcode, .nbytes = 1, .buswidth = 1 },
		.addr = { .nbytes = nor->addr_nbytes, .buswidth = addr_lines },
		.dummy = { .nbytes = dummy_clocks * addr_lines / 8, .buswidth = addr_lines },
		.data = { .dir = SPI_MEM_DATA_IN, .nbytes = 2,
			  .buswidth = spi_nor_get_protocol_data_nbits(proto) },
	};
}

/* The core's DTR protocols would send the opcode at double rate too. */
static struct spi_mem_op gx25_dtr_op(struct spi_nor *nor)
{
	struct spi_mem_op op = gx25_read_op(nor, SPINOR_OP_READ_1_4_4_DTR, SNOR_PROTO_1_4_4, 0);

	op.dummy.nbytes = GX25_DTR_DUMMY_LEN;
	op.addr.dtr = true;
	op.dummy.dtr = true;
	op.data.dtr = true;

	return op;
}

void gx25_unmap_reads(struct gx25 *gx)
{
	if (!gx->read_map)
		return;

	spi_mem_dirmap_destroy(gx->read_map);
	gx->read_map = NULL;
	gx->nor->dirmap.rdesc = NULL;
}

/* The core reads through this mapping. Without one it uses nor->read_opcode. */
static int gx25_map_reads(struct gx25 *gx, const struct spi_mem_op *op)
{
	struct spi_mem_dirmap_info info = { .op_tmpl = *op, .length = gx->size };
	struct spi_nor *nor = gx->nor;
	struct spi_mem_dirmap_desc *map = nor->dirmap.rdesc;

	if (map && map->info.op_tmpl.cmd.opcode == op->cmd.opcode &&
	    map->info.op_tmpl.dummy.nbytes == op->dummy.nbytes)
		return 0;

	/* Some controllers have only one window. */
	if (map && !gx->read_map)
		devm_spi_mem_dirmap_destroy(gx->dev, map);
	gx25_unmap_reads(gx);

	/* Not devm: one made at resume would be freed before the last request at unbind. */
	map = spi_mem_dirmap_create(nor->spimem, &info);
	gx->read_map = IS_ERR(map) ? NULL : map;
	nor->dirmap.rdesc = gx->read_map;

	return PTR_ERR_OR_ZERO(map);
}

/* Chooses as the core does, from the commands that work under @status. */
static int gx25_choose_read(struct gx25 *gx, u32 status)
{
	struct spi_nor *nor = gx->nor;
	u32 caps = nor->params->hwcaps.mask & SNOR_HWCAPS_READ_MASK;

	if (!gx->wants_quad)
		caps &= ~SNOR_HWCAPS_READ_QUAD;

	for (; caps; caps &= ~BIT(__fls(caps))) {
		int index = spi_nor_hwcaps_read2cmd(BIT(__fls(caps)));
		const struct spi_nor_read_command *read = &nor->params->reads[index];
		u8 clocks = read->num_mode_clocks + read->num_wait_states;
		u8 opcode = read->opcode;
		struct spi_mem_op op;

		if (read->num_mode_clocks && status & gx->family->bits.dc)
			clocks += GX25_DC_DUMMY_CLOCKS;
		if (nor->addr_nbytes == 4)
			opcode = spi_nor_convert_3to4_read(opcode);

		op = gx25_read_op(nor, opcode, read->proto, clocks);
		if (!gx25_supports(nor, &op))
			continue;

		nor->read_opcode = opcode;
		nor->read_proto = read->proto;
		nor->read_dummy = clocks;
		if (gx->dtr && gx->wants_quad)
			op = gx25_dtr_op(nor);

		return gx25_map_reads(gx, &op);
	}

	dev_err(gx->dev, "the controller has no read command that the chip would take\n");
	return -EOPNOTSUPP;
}

/*
 * Sets @bit until power-off. A lasting write would also store the protection
 * bits, which a boot loader may have changed for this boot only. Returns 1 if
 * WP# or SRP1 forbids it.
 */
static int gx25_try_setting(struct gx25 *gx, u32 *status, u32 bit)
{
	int ret = gx25_change_status(gx, *status, *status | bit, false);

	if (!ret)
		*status |= bit;

	return ret == -EPERM ? gx25_command(gx->nor, SPINOR_OP_WRDI) ?: 1 : ret;
}

static int gx25_set_up_dc(struct gx25 *gx, u32 *status)
{
	const struct gx25_family *family = gx->family;
	struct spi_device *spi = gx->nor->spimem->spi;
	int ret;

	if (!family->bits.dc || *status & family->bits.dc ||
	    spi->max_speed_hz <= family->max_hz_without_dc)
		return 0;

	ret = gx25_try_setting(gx, status, family->bits.dc);
	gx->dc_is_ours = !ret;
	if (ret <= 0)
		return ret;

	dev_warn(gx->dev, "cannot set DC; slowing down to %u Hz\n", family->max_hz_without_dc);
	spi->max_speed_hz = family->max_hz_without_dc;
	return spi_setup(spi);
}

static int gx25_set_up_qe(struct gx25 *gx, u32 *status)
{
	struct spi_nor *nor = gx->nor;
	int ret;

	/* QE takes WP# away from the board, so it is never set without need. */
	if (!gx->wants_quad)
		return 0;

	ret = gx25_try_setting(gx, status, GX25_SR_QE);
	if (ret <= 0)
		return ret;

	dev_warn(gx->dev, "cannot set QE; not using quad modes\n");
	gx->wants_quad = false;
	nor->program_opcode = nor->addr_nbytes == 4 ? SPINOR_OP_PP_4B : SPINOR_OP_PP;
	nor->write_proto = SNOR_PROTO_1_1_1;
	nor->dirmap.wdesc = NULL;

	return 0;
}

/* A chip whose power has dipped still gives its ID, but ignores quad reads. */
int gx25_check_still_quad(struct gx25 *gx)
{
	int sr2 = gx25_read_byte(gx->nor, GX25_OP_RDSR2);

	if (sr2 < 0)
		return sr2;

	return sr2 != 0xff && (sr2 << 8) & GX25_SR_QE ? 0 : gx25_no_answer(gx);
}

int gx25_set_up_modes(struct gx25 *gx, u32 status)
{
	int ret;

	ret = gx25_set_up_dc(gx, &status) ?: gx25_set_up_qe(gx, &status) ?:
	      gx25_choose_read(gx, status);
	if (ret || gx->nor->read_proto != SNOR_PROTO_1_4_4)
		return ret;

	/* Burst wrap affects only quad I/O reads, and no status bit shows it. */
	return gx25_send_if_supported(gx->nor, GX25_OP_SET_WRAP, 1, 4, GX25_WRAP_OFF_LEN);
}

/* Returns 1 and leaves @addr at data that a broken read would not give by chance. */
static int gx25_find_sample(struct gx25 *gx, u32 *addr, u8 *sample)
{
	int ret;

	for (*addr = 0; *addr < gx->size; *addr += SZ_4K) {
		ret = gx25_read_array(gx, gx25_range(*addr, *addr + GX25_DTR_SAMPLE_LEN), sample);
		if (ret)
			return ret;
		if (memchr_inv(sample, sample[0], GX25_DTR_SAMPLE_LEN))
			return 1;
	}

	return 0;
}

static int gx25_forgo_dtr(struct gx25 *gx, const char *reason)
{
	dev_warn(gx->dev, "not using DTR: %s\n", reason);
	return 0;
}

/* Switches to 1S-4D-4D reads, if they give what an ordinary read gives. */
int gx25_try_dtr(struct gx25 *gx)
{
	u8 want[GX25_DTR_SAMPLE_LEN], got[GX25_DTR_SAMPLE_LEN];
	struct spi_mem_op op = gx25_dtr_op(gx->nor), trial = op;
	struct spi_nor *nor = gx->nor;
	u32 addr;
	int ret;

	if (!gx->family->max_dtr_hz)
		return 0;
	if (!gx->wants_quad || !gx25_supports(nor, &op))
		return gx25_forgo_dtr(gx, "the bus cannot do 1S-4D-4D");
	if (nor->spimem->spi->max_speed_hz > gx->family->max_dtr_hz)
		return gx25_forgo_dtr(gx, "the clock is too fast");

	ret = gx25_find_sample(gx, &addr, want);
	if (ret <= 0)
		return ret ?: gx25_forgo_dtr(gx, "the chip has no data to test it with");

	trial.addr.val = addr;
	if (gx25_read_exactly(nor, &trial, got, sizeof(got)) || memcmp(got, want, sizeof(got))) {
		/* Misread mode bits may have started a continuous read. */
		gx->asleep = true;
		gx->unsettled = true;
		return gx25_forgo_dtr(gx, "it reads wrong data") ?: gx25_recover(gx);
	}

	gx->dtr = true;
	return gx25_map_reads(gx, &op);
}
