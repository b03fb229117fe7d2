// SPDX-License-Identifier: GPL-2.0
/* The hooks that the core calls for a chip of ours, from probe to shutdown. */

#include <linux/of.h>

#include "chip/commands.h"
#include "gx25.h"
#include "params.h"

static bool gx25_may_power_down(struct gx25_chip *chip)
{
	static const struct spi_mem_op ops[] = {
		GX25_OPCODE_OP(GX25_OP_POWER_DOWN, 1),
		GX25_OPCODE_OP(GX25_OP_WAKE, 1),
	};

	return READ_ONCE(gx25_power_down) &&
	       gx25_option_works(chip, "gx25_power_down", ops, ARRAY_SIZE(ops));
}

/* It never fails: the chip may be unpowered or muxed away by now. */
static int gx25_mtd_suspend(struct mtd_info *mtd)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	gx25_begin(gx, GX25_IN_ORDER);
	ret = gx25_prepare_for_sleep(&gx->chip, gx25_may_power_down(&gx->chip));
	if (ret)
		dev_warn(gx->chip.dev, "cannot prepare the chip for sleep: %d\n",
			 ret);
	gx25_end(gx, 0);

	return 0;
}

static void gx25_mtd_resume(struct mtd_info *mtd)
{
	struct gx25 *gx = mtd_to_gx25(mtd);
	int ret;

	gx25_begin(gx, GX25_IN_ORDER);
	ret = gx25_return_from_sleep(&gx->chip);
	ret = gx25_end(gx, ret);
	if (ret) {
		dev_err(gx->chip.dev,
			"resume failed: %d; the next request will try again\n",
			ret);
		return;
	}

	/*
	 * This is all that the core's resume would add. On Linux 7 that also reads
	 * the status with no lock held, into a buffer that our requests are using.
	 */
	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_SWP_DISABLE) && !gx->locker.boot.end)
		spi_nor_try_unlock_all(gx->chip.nor);
}

static void gx25_add_pm(struct gx25 *gx)
{
	struct mtd_info *mtd = &gx->chip.nor->mtd;

	/* The core's suspend only leaves octal mode. */
	mtd->_suspend = gx25_mtd_suspend;
	mtd->_resume = gx25_mtd_resume;
}

static void gx25_leave_chip(struct gx25 *gx, bool shutdown)
{
	struct gx25_chip *chip = &gx->chip;
	int ret;

	/*
	 * Some controllers have stopped their clocks by the time of an unbind, so
	 * send no needless command then. After a probe that has failed or is
	 * deferred, also keep the address mode, for the next probe to find.
	 */
	gx25_begin(gx, GX25_IN_ORDER);
	if (shutdown || (gx->registered && (!gx25_has_nothing_to_undo(chip) ||
					    !gx25_in_power_on_mode(chip))))
		ret = gx25_hand_back(chip);
	else
		ret = gx25_prepare_for_sleep(chip, false);
	ret = gx25_end(gx, ret);
	if (ret)
		dev_err(chip->dev, "cannot restore the power-on state: %d\n", ret);
}

static void gx25_shutdown(struct spi_nor *nor)
{
	gx25_leave_chip(nor_to_gx25(nor), true);
}

#define GX25_IO_READS		(SNOR_HWCAPS_READ_1_2_2 | SNOR_HWCAPS_READ_1_4_4)
#define GX25_READS		(SNOR_HWCAPS_READ_FAST | GX25_IO_READS |	\
				 SNOR_HWCAPS_READ_1_1_2 | SNOR_HWCAPS_READ_1_1_4)

static u8 gx25_read_clocks(const struct spi_nor_read_command *read)
{
	return read->num_mode_clocks + read->num_wait_states;
}

/*
 * SFDP says which reads exist, since a chip with one of our IDs may lack quad.
 * Their opcodes and dummy clocks are the same on all parts, and are set here.
 * GT25Q16B also claims 4-4-4, with no opcode.
 */
static void gx25_fix_reads(struct gx25_chip *chip)
{
	struct spi_nor_flash_parameter *params = chip->nor->params;
	u32 slow_hz = chip->family->max_slow_read_hz;
	struct spi_nor_read_command *reads = params->reads;

	/* Some GD25LF parts want more clocks. Only a datasheet overrules SFDP. */
	if (chip->family->no_datasheet &&
	    (gx25_read_clocks(&reads[SNOR_CMD_READ_1_2_2]) != 4 ||
	     gx25_read_clocks(&reads[SNOR_CMD_READ_1_4_4]) != 6))
		params->hwcaps.mask &= ~GX25_IO_READS;

	spi_nor_set_read_settings(&reads[SNOR_CMD_READ], 0, 0,
				  SPINOR_OP_READ, SNOR_PROTO_1_1_1);
	spi_nor_set_read_settings(&reads[SNOR_CMD_READ_FAST], 0, 8,
				  SPINOR_OP_READ_FAST, SNOR_PROTO_1_1_1);
	spi_nor_set_read_settings(&reads[SNOR_CMD_READ_1_1_2], 0, 8,
				  SPINOR_OP_READ_1_1_2, SNOR_PROTO_1_1_2);
	spi_nor_set_read_settings(&reads[SNOR_CMD_READ_1_2_2], 4, 0,
				  SPINOR_OP_READ_1_2_2, SNOR_PROTO_1_2_2);
	spi_nor_set_read_settings(&reads[SNOR_CMD_READ_1_1_4], 0, 8,
				  SPINOR_OP_READ_1_1_4, SNOR_PROTO_1_1_4);
	spi_nor_set_read_settings(&reads[SNOR_CMD_READ_1_4_4], 2, 4,
				  SPINOR_OP_READ_1_4_4, SNOR_PROTO_1_4_4);

	params->hwcaps.mask &= GX25_READS | SNOR_HWCAPS_PP_MASK;
	params->hwcaps.mask |= SNOR_HWCAPS_READ;

	/* Some controllers treat 0Bh differently, so it is added only at need. */
	if (slow_hz && chip->board_hz > slow_hz)
		params->hwcaps.mask |= SNOR_HWCAPS_READ_FAST;
	if (gx25_dc_may_be_set(chip))
		params->hwcaps.mask &= ~GX25_IO_READS;
}

/* Some controllers take a quad program and send its data on one line. */
static void gx25_fix_programs(struct spi_nor_flash_parameter *params)
{
	spi_nor_set_pp_settings(&params->page_programs[SNOR_CMD_PP],
				SPINOR_OP_PP, SNOR_PROTO_1_1_1);
	spi_nor_set_pp_settings(&params->page_programs[SNOR_CMD_PP_1_1_4],
				SPINOR_OP_PP_1_1_4, SNOR_PROTO_1_1_4);

	params->page_size = GX25_PAGE_SIZE;
	params->hwcaps.mask &= SNOR_HWCAPS_READ_MASK | SNOR_HWCAPS_PP_1_1_4;
	params->hwcaps.mask |= SNOR_HWCAPS_PP;
	if (gx25_quad_program && params->hwcaps.mask & SNOR_HWCAPS_READ_QUAD)
		params->hwcaps.mask |= SNOR_HWCAPS_PP_1_1_4;
}

/* The core then converts the opcodes, and never changes the address mode. */
static void gx25_fix_addressing(struct gx25_chip *chip)
{
	struct spi_nor *nor = chip->nor;

	nor->flags &= ~(SNOR_F_4B_OPCODES | SNOR_F_HAS_4BAIT);
	nor->params->addr_nbytes = 3;

	if (chip->size > SZ_16M) {
		nor->flags |= SNOR_F_4B_OPCODES;
		nor->params->addr_nbytes = 4;
	}
}

/* Called before the core maps its reads, which some controllers try at once. */
static int gx25_quad_enable(struct spi_nor *nor)
{
	struct gx25 *gx = nor_to_gx25(nor);
	int ret;

	gx25_begin(gx, GX25_IN_ORDER);
	gx->chip.quad = true;
	ret = gx25_recover(&gx->chip);
	if (!ret)
		ret = gx25_configure(&gx->chip);

	return gx25_end(gx, ret);
}

/* For the core's own write and erase, on a chip that flags their failure. */
static int gx25_ready(struct spi_nor *nor)
{
	struct gx25 *gx = nor_to_gx25(nor);
	struct gx25_chip *chip = &gx->chip;
	u32 errors = 0;
	u8 sr1 = 0;
	int ret;

	mutex_lock(&chip->lock);
	ret = gx25_poll(chip, &sr1);
	if (!ret)
		ret = gx25_read_errors(chip, &errors);
	if (errors) {
		ret = gx25_fail(chip, -EIO, "the chip reports a failed %s\n",
				errors & GX25_SR_PE ? "program" : "erase");
		gx25_mark_unknown(chip);
		gx25_recover(chip);
	}
	mutex_unlock(&chip->lock);

	if (ret)
		return ret == -ENODEV ? -EIO : ret;

	return !(sr1 & GX25_SR_WIP);
}

static void gx25_fix_parameters(struct spi_nor *nor)
{
	struct spi_nor_flash_parameter *params = nor->params;
	struct gx25 *gx = nor_to_gx25(nor);

	gx25_fix_reads(&gx->chip);
	gx25_fix_programs(params);
	gx25_fix_addressing(&gx->chip);

	/*
	 * These chips' SFDP gives no way to set QE, or one that the core gets
	 * wrong.
	 */
	params->quad_enable = gx25_quad_enable;

	params->locking_ops = &gx25_locking_ops;
	/* This flag only lets MTD_SPI_NOR_SWP_DISABLE unlock the whole chip. */
	if (!gx25_find_boot_lock(gx))
		nor->flags |= SNOR_F_HAS_LOCK;

	if (gx->chip.family->bits.errors)
		params->ready = gx25_ready;

	/* Linux 7 reads SR2 at probe, unless this says that it cannot. */
	if (gx->chip.family->no_sr2)
		nor->flags |= SNOR_F_NO_READ_CR;
	else
		nor->flags &= ~SNOR_F_NO_READ_CR;

	/*
	 * The core's reset at shutdown drops a volatile lock. Keep it only on a
	 * large part whose address mode we cannot read, where nothing else
	 * would return the chip to the mode that a boot ROM expects.
	 */
	if (!gx25_hides_address_mode(&gx->chip))
		nor->flags &= ~SNOR_F_SOFT_RESET;
}

static int gx25_late_init(struct spi_nor *nor)
{
	gx25_fix_parameters(nor);
	return 0;
}

/* Runs once MTD and our files have gone, and before the core's mappings do. */
static void gx25_unbind(void *data)
{
	struct gx25 *gx = data;

	/* Nothing is left to take turns with, and the queue has been freed. */
	gx->managed = NULL;
	gx25_leave_chip(gx, false);

	mutex_lock(&gx->chip.lock);
	if (gx->chip.read_map)
		gx25_unmap_reads(&gx->chip);
	mutex_unlock(&gx->chip.lock);
}

int gx25_pre_register(struct spi_nor *nor)
{
	struct gx25 *gx = nor_to_gx25(nor);
	int ret;

	ret = devm_add_action(nor->dev, gx25_unbind, gx);
	if (ret)
		return ret;

	gx25_begin(gx, GX25_IN_ORDER);
	/* With no QE bit, IO2 of a quad bus is still WP#, and may idle low. */
	gx->locker.no_wp = gx25_no_wp || (gx->chip.quad && gx->chip.family->no_qe) ||
			   of_property_read_bool(nor->dev->of_node, "no-wp");
	ret = gx25_recover(&gx->chip);
	if (!ret)
		ret = gx25_configure(&gx->chip);
	ret = gx25_end(gx, ret);
	if (ret)
		return ret;

	gx25_add_pm(gx);

	ret = gx25_add_managed_io(gx);
	if (ret)
		return ret;

	gx25_add_otp(gx);
	gx25_add_otp_nvmem(gx);
	gx25_add_boot_lock(gx);

	ret = gx25_add_sysfs(gx);
	if (ret)
		return ret;

	return gx25_add_debugfs(gx);
}

static void gx25_post_register(struct spi_nor *nor)
{
	unsigned int lines = spi_nor_get_protocol_data_nbits(nor->read_proto);
	struct gx25 *gx = nor_to_gx25(nor);
	struct gx25_chip *chip = &gx->chip;
	char text[GX25_RANGE_TEXT_LEN];

	gx->registered = true;
	gx25_lock_read_only_partitions(gx);

	mutex_lock(&chip->lock);
	dev_info(chip->dev, "%s, %u KiB, %u data line%s, locked: %s\n",
		 chip->family->name, chip->size / SZ_1K, lines,
		 lines == 1 ? "" : "s",
		 gx25_has_block_locks(chip) ? "by block" :
					      gx25_text(text, &chip->locked));
	mutex_unlock(&chip->lock);
}

static void gx25_setup_op(const struct spi_nor *nor, struct spi_mem_op *op)
{
	struct gx25 *gx = nor_to_gx25(nor);

	gx25_limit_core_op(&gx->chip, op);
}

static const struct spi_nor_fixups gx25_fixups = {
	.late_init = GX25_LATE_INIT(gx25_late_init, gx25_fix_parameters),
};

/* A chip of ours gets a copy, with its vendor's name. */
const struct spi_nor_manufacturer gx25_hooks = {
	.fixups = &gx25_fixups,
	.post_register = gx25_post_register,
	.shutdown = gx25_shutdown,
	.setup_op = gx25_setup_op,
};
