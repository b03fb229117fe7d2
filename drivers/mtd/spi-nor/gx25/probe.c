// SPDX-License-Identifier: GPL-2.0
/* The hooks through which the core hands a chip to us, in the order that it calls them. */

#include "gx25.h"
#include "params.h"

static struct gx25 *gx25_create(struct spi_nor *nor, u32 id, const struct gx25_identity *found)
{
	struct gx25 *gx = devm_kzalloc(nor->dev, sizeof(*gx), GFP_KERNEL);

	if (!gx)
		return NULL;

	gx->nor = nor;
	gx->dev = nor->dev;
	gx->part = found->part;
	gx->family = found->part->family;
	gx->id = id;
	gx->size = gx25_part_size(found->part);
	gx->unread_4bait = found->has_4bait;
	gx->last_op = GX25_ERASE_CHIP;
	gx->program_pace[0] = GX25_PACE_START;
	gx->program_pace[1] = GX25_PACE_START;
	mutex_init(&gx->request);
	init_waitqueue_head(&gx->turn);
	ratelimit_default_init(&gx->log_limits[0]);
	ratelimit_default_init(&gx->log_limits[1]);

	return gx;
}

static const struct flash_info *gx25_match(struct spi_nor *nor, const u8 *id)
{
	u32 number = gx25_id_of(id);
	u8 saved[SPI_NOR_MAX_ID_LEN];
	struct gx25_identity found;
	int ret;

	if (!nor->spimem)
		return NULL;

	/* The core keeps @id in the bounce buffer, and will look at it again. */
	memcpy(saved, id, sizeof(saved));
	ret = gx25_identify(nor, number, &found);
	memcpy(nor->bouncebuf, saved, sizeof(saved));
	if (ret <= 0)
		return ret ? ERR_PTR(ret) : NULL;

	nor->priv = gx25_create(nor, number, &found);
	if (!nor->priv)
		return ERR_PTR(-ENOMEM);

	nor->manufacturer = &found.vendor->manufacturer;
	return &found.part->info;
}

static int gx25_wake_hook(struct spi_nor *nor, u8 *id)
{
	return nor->spimem ? gx25_wake_unknown(nor, id) : 0;
}

const struct spi_nor_manufacturer spi_nor_gx25 = {
	.name = "gx25",
	.match = gx25_match,
	.wake = gx25_wake_hook,
};

/*
 * SFDP says which reads exist, since a chip with one of our IDs may lack quad.
 * How they go is the same on all parts. GT25Q16B also claims 4-4-4, with no
 * opcode, and no table mentions fast read or quad program.
 */
static void gx25_fix_commands(struct spi_nor_flash_parameter *params)
{
	static const struct {
		u8 index;
		struct spi_nor_read_command command;
	} reads[] = {
		{ SNOR_CMD_READ_FAST, { 0, 8, SPINOR_OP_READ_FAST, SNOR_PROTO_1_1_1 } },
		{ SNOR_CMD_READ_1_1_2, { 0, 8, SPINOR_OP_READ_1_1_2, SNOR_PROTO_1_1_2 } },
		{ SNOR_CMD_READ_1_2_2, { 4, 0, SPINOR_OP_READ_1_2_2, SNOR_PROTO_1_2_2 } },
		{ SNOR_CMD_READ_1_1_4, { 0, 8, SPINOR_OP_READ_1_1_4, SNOR_PROTO_1_1_4 } },
		{ SNOR_CMD_READ_1_4_4, { 2, 4, SPINOR_OP_READ_1_4_4, SNOR_PROTO_1_4_4 } },
	};
	u32 *caps = &params->hwcaps.mask;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(reads); i++)
		params->reads[reads[i].index] = reads[i].command;

	*caps &= SNOR_HWCAPS_READ_1_1_2 | SNOR_HWCAPS_READ_1_2_2 |
		 SNOR_HWCAPS_READ_1_1_4 | SNOR_HWCAPS_READ_1_4_4;
	/* 03h is rated for a much slower clock, so it is the last resort. */
	*caps |= SNOR_HWCAPS_READ | SNOR_HWCAPS_READ_FAST | SNOR_HWCAPS_PP;
	if (*caps & SNOR_HWCAPS_READ_QUAD)
		*caps |= SNOR_HWCAPS_PP_1_1_4;

	spi_nor_set_pp_settings(&params->page_programs[SNOR_CMD_PP],
				SPINOR_OP_PP, SNOR_PROTO_1_1_1);
	spi_nor_set_pp_settings(&params->page_programs[SNOR_CMD_PP_1_1_4],
				SPINOR_OP_PP_1_1_4, SNOR_PROTO_1_1_4);
}

/* The late_init hook, whose type differs between kernels. */
void gx25_fix_parameters(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;
	struct gx25 *gx = nor->priv;

	gx25_fix_commands(params);
	params->page_size = GX25_PAGE_SIZE;

	/* The tables give no way to set QE, or one that the core gets wrong: see modes.c. */
	params->quad_enable = NULL;

	/* The core passes over a table that it failed to read. */
	if (nor->flags & SNOR_F_HAS_4BAIT)
		gx->unread_4bait = false;

	/* The core would reset the chip at shutdown, which drops volatile protection. */
	nor->flags &= ~(SNOR_F_SOFT_RESET | SNOR_F_NO_READ_CR | SNOR_F_4B_OPCODES |
			SNOR_F_HAS_4BAIT);

	params->addr_nbytes = gx->size > SZ_16M ? 4 : 3;
	if (params->addr_nbytes == 4)
		nor->flags |= SNOR_F_4B_OPCODES;
}

static void gx25_take_over_mtd(struct gx25 *gx)
{
	struct mtd_info *mtd = &gx->nor->mtd;

	if (gx25_erase_64k) {
		mtd->erasesize = SZ_64K;
		gx->nor->erase_opcode = gx->nor->addr_nbytes == 4 ? SPINOR_OP_SE_4B : SPINOR_OP_SE;
	}

	mtd->_read = gx25_mtd_read;
	mtd->_write = gx25_mtd_write;
	mtd->_erase = gx25_mtd_erase;
	mtd->_lock = gx25_mtd_lock;
	mtd->_unlock = gx25_mtd_unlock;
	mtd->_is_locked = gx25_mtd_is_locked;
	mtd->_suspend = gx25_mtd_suspend;
	mtd->_resume = gx25_mtd_resume;
	gx25_add_otp(gx);
}

static void gx25_release(void *gx)
{
	gx25_hand_back(gx);
	gx25_unmap_reads(gx);
}

static int gx25_pre_register(struct spi_nor *nor)
{
	struct gx25 *gx = nor->priv;
	int ret;

	if (gx->unread_4bait && gx->size > SZ_16M)
		return dev_err_probe(gx->dev, -EIO,
				     "cannot read the SFDP table of 4-byte opcodes\n");

	gx->wants_quad = spi_nor_get_protocol_width(nor->read_proto) == 4 ||
			 spi_nor_get_protocol_width(nor->write_proto) == 4;

	gx25_take_turn(gx);
	ret = gx25_bring_up(gx) ?: gx25_unlock_if_configured(gx);
	if (!ret && gx25_dtr)
		ret = gx25_try_dtr(gx);
	ret = gx25_finish(gx, ret);
	if (ret) {
		gx25_release(gx);
		return ret;
	}

	/* This runs once MTD has let go of the chip, and after the debugfs file has gone. */
	ret = devm_add_action_or_reset(gx->dev, gx25_release, gx);
	if (ret)
		return ret;

	gx25_take_over_mtd(gx);
	return gx25_add_debugfs(gx);
}

static void gx25_shutdown(struct spi_nor *nor)
{
	gx25_hand_back(nor->priv);
}

const struct spi_nor_fixups gx25_fixups = {
	.late_init = gx25_late_init,
	.pre_register = gx25_pre_register,
	.shutdown = gx25_shutdown,
};
