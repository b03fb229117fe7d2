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

/* Describes the read command that @nor holds, or its DTR form. */
static void gx25_make_read_op(struct spi_nor *nor, bool dtr, struct spi_mem_op *op)
{
	u8 addr_lines = spi_nor_get_protocol_addr_nbits(nor->read_proto);

	op->cmd.opcode = dtr ? SPINOR_OP_READ_1_4_4_DTR : nor->read_opcode;
	op->cmd.nbytes = 1;
	op->cmd.buswidth = 1;
	op->addr.nbytes = nor->addr_nbytes;
	op->addr.buswidth = addr_lines;
	op->dummy.nbytes = dtr ? GX25_DTR_DUMMY_LEN : nor->read_dummy * addr_lines / 8;
	op->dummy.buswidth = addr_lines;
	op->data.dir = SPI_MEM_DATA_IN;
	op->data.nbytes = 2;
	op->data.buswidth = spi_nor_get_protocol_data_nbits(nor->read_proto);

	/* The core's DTR protocols would send the opcode at double rate too. */
	op->addr.dtr = dtr;
	op->dummy.dtr = dtr;
	op->data.dtr = dtr;
}

void gx25_unmap_reads(struct gx25 *gx)
{
	if (!gx->read_map)
		return;

	spi_mem_dirmap_destroy(gx->read_map);
	gx->read_map = NULL;
	gx->nor->dirmap.rdesc = NULL;
}

/* The core reads through this mapping. Returns 1 if the controller lacks the command. */
static int gx25_map_reads(struct gx25 *gx)
{
	struct spi_mem_dirmap_info info = { .length = gx->size };
	struct spi_nor *nor = gx->nor;
	struct spi_mem_dirmap_desc *map = nor->dirmap.rdesc;
	struct spi_mem_op *op = &info.op_tmpl;

	gx->dtr &= nor->read_proto == SNOR_PROTO_1_4_4;
	gx25_make_read_op(nor, gx->dtr, op);
	if (!spi_mem_supports_op(nor->spimem, op))
		return 1;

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

/* Chooses as the core does, from the commands that work under the chip's status. */
static int gx25_choose_read(struct gx25 *gx)
{
	struct spi_nor *nor = gx->nor;
	u32 caps = nor->params->hwcaps.mask & SNOR_HWCAPS_READ_MASK;
	int ret;

	if (!gx->wants_quad)
		caps &= ~SNOR_HWCAPS_READ_QUAD;

	while (caps) {
		u32 best = BIT(__fls(caps));
		const struct spi_nor_read_command *read =
			&nor->params->reads[spi_nor_hwcaps_read2cmd(best)];

		nor->read_opcode = read->opcode;
		nor->read_proto = read->proto;
		nor->read_dummy = read->num_mode_clocks + read->num_wait_states;
		if (read->num_mode_clocks && gx->status & gx->family->bits.dc)
			nor->read_dummy += GX25_DC_DUMMY_CLOCKS;
		if (nor->addr_nbytes == 4)
			nor->read_opcode = spi_nor_convert_3to4_read(read->opcode);

		ret = gx25_map_reads(gx);
		if (ret <= 0)
			return ret;

		caps &= ~best;
	}

	return gx25_fail(nor, -EOPNOTSUPP,
			 "the controller has no read command that the chip would take\n");
}

/*
 * Sets @bit until power-off. A lasting write would also store the protection
 * bits, which a boot loader may have changed for this boot only. Returns -EPERM
 * if WP# or SRP1 forbids it.
 */
static int gx25_try_setting(struct gx25 *gx, u32 bit)
{
	return gx25_change_status(gx, gx->status | bit, 0, false);
}

static int gx25_set_up_dc(struct gx25 *gx)
{
	const struct gx25_family *family = gx->family;
	struct spi_device *spi = gx->nor->spimem->spi;
	int ret;

	if (!family->bits.dc || gx->status & family->bits.dc ||
	    spi->max_speed_hz <= family->max_hz_without_dc)
		return 0;

	ret = gx25_try_setting(gx, family->bits.dc);
	gx->dc_is_ours = !ret;
	if (ret != -EPERM)
		return ret;

	dev_warn(gx->dev, "cannot set DC; slowing down to %u Hz\n", family->max_hz_without_dc);
	spi->max_speed_hz = family->max_hz_without_dc;
	return spi_setup(spi);
}

static int gx25_set_up_qe(struct gx25 *gx)
{
	struct spi_nor *nor = gx->nor;
	int ret;

	/* QE takes WP# away from the board, so it is never set without need. */
	if (!gx->wants_quad)
		return 0;

	ret = gx25_try_setting(gx, GX25_SR_QE);
	if (ret != -EPERM)
		return ret;

	dev_warn(gx->dev, "cannot set QE; not using quad modes\n");
	gx->wants_quad = false;
	nor->program_opcode = nor->addr_nbytes == 4 ? SPINOR_OP_PP_4B : SPINOR_OP_PP;
	nor->write_proto = SNOR_PROTO_1_1_1;
	nor->dirmap.wdesc = NULL;

	return 0;
}

int gx25_set_up_modes(struct gx25 *gx)
{
	int ret;

	ret = gx25_set_up_dc(gx) ?: gx25_set_up_qe(gx) ?: gx25_choose_read(gx);
	if (ret || gx->nor->read_proto != SNOR_PROTO_1_4_4)
		return ret;

	/* Burst wrap affects only quad I/O reads, and no status bit shows it. */
	return gx25_send_if_supported(gx->nor, GX25_OP_SET_WRAP | GX25_QUAD_DATA,
				      GX25_WRAP_OFF_LEN);
}

static int gx25_forgo_dtr(struct gx25 *gx, const char *reason)
{
	dev_warn(gx->dev, "not using DTR: %s\n", reason);
	gx->dtr = false;

	/* Misread mode bits may have started a continuous read. */
	gx->asleep = true;
	gx->unsettled = true;
	return gx25_recover(gx);
}

/* Switches to 1S-4D-4D reads, if they give what an ordinary read gives. */
int gx25_try_dtr(struct gx25 *gx)
{
	u8 want[GX25_DTR_SAMPLE_LEN], got[GX25_DTR_SAMPLE_LEN];
	u32 addr;
	int ret;

	if (!gx->family->max_dtr_hz)
		return 0;
	if (gx->nor->spimem->spi->max_speed_hz > gx->family->max_dtr_hz)
		return gx25_forgo_dtr(gx, "the clock is too fast");

	/* Look for data that a broken read would not give by chance. */
	for (addr = 0;; addr += SZ_4K) {
		if (addr == gx->size)
			return gx25_forgo_dtr(gx, "the chip has no data to test it with");

		ret = gx25_read_array(gx, addr, sizeof(want), want);
		if (ret)
			return ret;
		if (memchr_inv(want, want[0], sizeof(want)))
			break;
	}

	gx->dtr = true;
	if (gx25_map_reads(gx) || !gx->dtr)
		return gx25_forgo_dtr(gx, "the bus cannot do 1S-4D-4D");
	if (gx25_read_array(gx, addr, sizeof(got), got) || memcmp(got, want, sizeof(got)))
		return gx25_forgo_dtr(gx, "it reads wrong data");

	return 0;
}
