// SPDX-License-Identifier: GPL-2.0
/*
 * Deciding whether gx25 drives a chip. One that it declines goes to the stock
 * code, and the log says why.
 */

#include <linux/of.h>

#include "chip/commands.h"
#include "gx25.h"
#include "params.h"

/* For a busy chip that has not said what it is: twice the longest chip erase. */
#define GX25_UNKNOWN_TIMEOUT_US	(520 * USEC_PER_SEC)

/* A configuration byte of the E series. Its bit is clear for block locks. */
#define GX25_CONFIG_PROTECTION	4
#define GX25_CONFIG_BP_BITS	BIT(2)

/**
 * struct gx25_candidate - a chip that has one of our IDs
 * @chip: the chip
 * @named: the part that the board says it is, or NULL
 * @vendor: its maker, once its part is known
 * @misnamed: it has the ID of @named, but another part's SFDP
 * @objection: why it is declined
 */
struct gx25_candidate {
	struct gx25_chip *chip;
	const struct gx25_part *named;
	const struct gx25_vendor *vendor;
	bool misnamed;
	char objection[80];
};

/* Notes why the chip is declined. Returns -ENODEV. */
static __printf(2, 3)
int gx25_note_objection(struct gx25_candidate *candidate, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(candidate->objection, sizeof(candidate->objection), format,
		  args);
	va_end(args);

	return -ENODEV;
}

static void gx25_log_decline(struct spi_nor *nor, u32 id, const char *reason)
{
	dev_notice(nor->dev,
		   "gx25 is not used for %06x: %s; so no exact locks, no OTP, and no error for a write that the chip ignores\n",
		   id, reason);
}

static int gx25_need(struct gx25_candidate *candidate,
		     const struct spi_mem_op *ops, size_t count)
{
	size_t i;

	for (i = 0; i < count; i++)
		if (!gx25_supports(candidate->chip, &ops[i]))
			return gx25_note_objection(candidate,
						   "the controller lacks command %02Xh",
						   ops[i].cmd.opcode);

	return 0;
}

/* Commands that only an option sends are left to gx25_option_works(). */
static int gx25_check_controller(struct gx25_candidate *candidate,
				 const struct gx25_part *part)
{
	static const struct spi_mem_op always[] = {
		GX25_OPCODE_OP(GX25_OP_WREN_VOLATILE, 1),
		GX25_ERASE_OP(SPINOR_OP_BE_4K, 3, 0),
		GX25_ERASE_OP(SPINOR_OP_BE_32K, 3, 0),
		GX25_ERASE_OP(SPINOR_OP_SE, 3, 0),
		GX25_OPCODE_OP(SPINOR_OP_CHIP_ERASE, 1),
	};
	static const struct spi_mem_op above_16m[] = {
		GX25_WRITE_REG_OP(GX25_OP_WRITE_EAR, 1, NULL),
		GX25_READ_REG_OP(GX25_OP_READ_EAR, 1, NULL),
		GX25_ERASE_OP(SPINOR_OP_BE_4K_4B, 4, 0),
		GX25_ERASE_OP(SPINOR_OP_BE_32K_4B, 4, 0),
		GX25_ERASE_OP(SPINOR_OP_SE_4B, 4, 0),
	};
	static const struct spi_mem_op read_sr2 =
		GX25_READ_REG_OP(GX25_OP_RDSR2, 1, NULL);
	static const struct spi_mem_op write_sr2 =
		GX25_WRITE_REG_OP(GX25_OP_WRSR2, 1, NULL);
	static const struct spi_mem_op read_sr3 =
		GX25_READ_REG_OP(GX25_OP_RDSR3, 1, NULL);
	static const struct spi_mem_op read_config =
		GX25_READ_SPACE_OP(GX25_OP_READ_CONFIG, 3, 0, 1, NULL);
	const struct gx25_family *family = part->family;
	int ret;

	ret = gx25_need(candidate, always, ARRAY_SIZE(always));
	if (!ret && part->size > SZ_16M)
		ret = gx25_need(candidate, above_16m, ARRAY_SIZE(above_16m));
	if (!ret && !family->no_sr2)
		ret = gx25_need(candidate, &read_sr2, 1);
	if (!ret && !family->no_sr2 && family->single_status_writes)
		ret = gx25_need(candidate, &write_sr2, 1);
	if (!ret && family->has_sr3)
		ret = gx25_need(candidate, &read_sr3, 1);
	if (!ret && family->bits.wps == GX25_CONFIG_WPS)
		ret = gx25_need(candidate, &read_config, 1);

	return ret;
}

/*
 * A clone may have the ID and the SFDP of a part, but fewer status registers.
 * A missing one reads FFh, which would pass for a lock, a suspend or an error.
 */
static int gx25_check_registers(struct gx25_candidate *candidate,
				const struct gx25_bits *bits)
{
	u32 used = bits->sus | bits->cmp | bits->wps | bits->errors;
	u32 status;
	int ret;

	ret = gx25_read_registers(candidate->chip, used, &status);
	if (ret)
		return ret;

	if ((status & GX25_SR2) == GX25_SR2)
		return gx25_note_objection(candidate, "it has no status register 2");
	if ((status & GX25_SR3) == GX25_SR3)
		return gx25_note_objection(candidate, "it has no status register 3");

	return 0;
}

/* Only a boot loader would change this stored setting, so it is read once. */
static int gx25_read_config_wps(struct gx25_chip *chip)
{
	u8 addr_len, config;
	int ret;

	ret = gx25_find_mode_addr_len(chip, &addr_len);
	if (!ret)
		ret = gx25_read_space(chip, GX25_OP_READ_CONFIG, addr_len,
				      GX25_CONFIG_PROTECTION, &config, 1);
	if (ret)
		return ret;

	/* 00h is a bus that floats low, as after the wrong address length. */
	chip->status = !config || config & GX25_CONFIG_BP_BITS ? 0 : GX25_CONFIG_WPS;
	return gx25_read_status(chip);
}

/* Finds the part that has the chip's ID and fits its SFDP. */
static int gx25_choose_part(struct gx25_candidate *candidate,
			    const struct gx25_sfdp *sfdp,
			    const struct gx25_part **part)
{
	const struct gx25_part *named = candidate->named;
	u32 id = candidate->chip->id;

	*part = gx25_find_part(id, named, &sfdp->basic, &candidate->vendor);
	candidate->misnamed = named && *part != named && id == gx25_part_id(named);

	if (!*part && !named && gx25_fits_a_named_part(id, &sfdp->basic))
		return gx25_note_objection(candidate,
					   "the board has to name the part");
	if (!*part)
		return gx25_note_objection(candidate,
					   "its SFDP is that of an unknown revision");
	if (sfdp->bits != (*part)->size * BITS_PER_BYTE)
		return gx25_note_objection(candidate,
					   "its SFDP does not give the %u KiB of its ID",
					   (*part)->size / SZ_1K);
	if (!sfdp->usual_erases)
		return gx25_note_objection(candidate, "its SFDP lists other erases");

	return 0;
}

/* Returns 0 if the chip is one of our parts, and is now idle. */
static int gx25_examine(struct gx25_candidate *candidate)
{
	static const struct spi_mem_op read_sfdp =
		GX25_READ_SPACE_OP(SPINOR_OP_RDSFDP, 3, 0, 1, NULL);
	struct gx25_chip *chip = candidate->chip;
	const struct gx25_part *part;
	struct gx25_sfdp sfdp;
	int ret;

	gx25_note_objection(candidate, "it does not answer as that part does");

	ret = gx25_need(candidate, &read_sfdp, 1);
	if (ret)
		return ret;

	ret = gx25_survey_sfdp(chip, &sfdp);
	if (ret == -EBADMSG)
		return ret;
	if (ret == -ENODATA)
		return gx25_note_objection(candidate, "its SFDP is missing or misread");
	if (ret)
		return gx25_note_objection(candidate, "reading its SFDP fails with %d",
					   ret);

	ret = gx25_choose_part(candidate, &sfdp, &part);
	if (!ret)
		ret = gx25_check_controller(candidate, part);
	if (!ret)
		ret = gx25_check_registers(candidate, &part->family->bits);
	if (ret)
		return ret;

	gx25_set_part(chip, part, &sfdp.basic);
	ret = gx25_make_idle(chip);
	if (ret || part->family->bits.wps != GX25_CONFIG_WPS)
		return ret;

	return gx25_read_config_wps(chip);
}

/* Drops each option that needs a command which the controller lacks. */
static void gx25_apply_options(struct gx25_chip *chip)
{
	static const struct spi_mem_op suspend[] = {
		GX25_OPCODE_OP(GX25_OP_SUSPEND, 1),
		GX25_OPCODE_OP(GX25_OP_RESUME, 1),
	};
	static const struct spi_mem_op write_sr3 =
		GX25_WRITE_REG_OP(GX25_OP_WRSR3, 1, NULL);
	bool dc = gx25_dc && chip->family->max_hz_without_dc;

	if (IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND) &&
	    chip->suspend_us &&
	    !gx25_option_works(chip, "erase suspend", suspend,
			       ARRAY_SIZE(suspend)))
		chip->suspend_us = 0;

	gx25_choose_clock(chip,
			  dc && gx25_option_works(chip, "gx25_dc", &write_sr3, 1));
}

/* Returns -ENODEV if the chip is left to the stock code. */
static int gx25_adopt(struct gx25 *gx, u32 id, const struct gx25_part *named)
{
	struct gx25_candidate candidate = { .chip = &gx->chip, .named = named };
	struct gx25_chip *chip = &gx->chip;
	int ret;

	chip->id = id;
	gx25_limit_clock(chip, gx25_safe_hz(id));

	/* One passing fault on the bus must not cost the board its locks. */
	ret = gx25_examine(&candidate);
	if (ret && ret != -ETIMEDOUT)
		ret = gx25_examine(&candidate);

	if (candidate.misnamed)
		dev_warn(chip->dev, "ignoring %s: the SFDP is another part's\n",
			 named->compatible);
	if (ret == -EBADMSG)
		return gx25_fail(chip, ret,
				 "the SFDP is damaged: it has an erase of 4 GiB or more\n");
	if (ret) {
		gx25_log_decline(chip->nor, id, candidate.objection);
		gx25_unlimit_clock(chip);
		chip->part = NULL;
		chip->family = NULL;
		return -ENODEV;
	}

	if (chip->part->compatible)
		dev_notice(chip->dev,
			   "%s is unconfirmed: it is taken on the board's word, and known only from public drivers. Check it with first-contact.sh --qualify\n",
			   chip->family->name);

	gx25_apply_options(chip);
	chip->short_reads = of_property_read_bool(chip->dev->of_node,
						  "no-continuous-read");
	gx->manufacturer = gx25_hooks;
	gx->manufacturer.name = candidate.vendor->name;

	gx25_init_status(chip);
	return gx25_init_locker(&gx->locker, chip);
}

/* The SPI device outlives us, and the next probe reads its clock rate. */
static void gx25_restore_clock(struct device *dev, void *resource)
{
	struct gx25 *gx = resource;

	mutex_lock(&gx->chip.lock);
	gx25_unlimit_clock(&gx->chip);
	mutex_unlock(&gx->chip.lock);
}

/* Returns NULL if we have never looked at this chip. */
static struct gx25 *gx25_find(struct spi_nor *nor)
{
	return devres_find(nor->dev, gx25_restore_clock, NULL, NULL);
}

/* Waking and matching share one struct gx25, which lasts until the unbind. */
static struct gx25 *gx25_get(struct spi_nor *nor)
{
	struct gx25 *gx = gx25_find(nor);

	if (gx)
		return gx;

	gx = devres_alloc(gx25_restore_clock, sizeof(*gx), GFP_KERNEL);
	if (!gx)
		return NULL;

	gx25_init_chip(&gx->chip, nor);
	devres_add(nor->dev, gx);

	return gx;
}

/* Returns the part that the board says it has, or NULL. */
static const struct gx25_part *gx25_named_part(struct device *dev)
{
	const struct gx25_part *part;
	char param[sizeof(gx25_part)];
	const char *name;

	/* A write to the parameter's file in sysfs leaves its newline. */
	strscpy(param, gx25_part, sizeof(param));
	name = gx25_param_for(strim(param), dev);
	if (name && *name) {
		part = gx25_part_by_name(name);
		if (part)
			return part;

		dev_warn(dev,
			 "ignoring gx25_part=%s: it is not a part that has to be named\n",
			 name);
	}

	return gx25_part_by_node(dev->of_node);
}

static const struct flash_info *gx25_match(struct spi_nor *nor, const u8 *bytes)
{
	const struct gx25_part *named = gx25_named_part(nor->dev);
	u8 saved[SPI_NOR_MAX_ID_LEN];
	u32 id = gx25_id_of(bytes);
	struct gx25 *gx;
	int ret;

	/* A chip that is asleep gives no ID, and is matched again once awake. */
	if (named && !gx25_id_is_blank(id) && id != gx25_part_id(named))
		dev_warn(nor->dev, "ignoring %s: the chip's ID is %06x\n",
			 named->compatible, id);

	if (!gx25_is_our_id(id)) {
		if (gx25_is_our_maker(id) && !gx25_id_is_blank(id))
			gx25_log_decline(nor, id, "it is not a known part");
		return NULL;
	}

	if (!nor->spimem) {
		gx25_log_decline(nor, id, "the controller does not use spi-mem");
		return NULL;
	}

	gx = gx25_get(nor);
	if (!gx)
		return ERR_PTR(-ENOMEM);

	/* The core keeps the ID in the bounce buffer, and looks at it again. */
	memcpy(saved, bytes, sizeof(saved));
	mutex_lock(&gx->chip.lock);
	ret = gx25_adopt(gx, id, named);
	mutex_unlock(&gx->chip.lock);
	memcpy(nor->bouncebuf, saved, sizeof(saved));

	if (ret)
		return ret == -ENODEV ? NULL : ERR_PTR(ret);

	nor->manufacturer = &gx->manufacturer;
	return &gx->chip.part->info;
}

/**
 * gx25_wake_unknown() - deal with an ID that no table has
 * @chip: the chip, if there is one
 * @id: that ID, which is replaced
 *
 * A chip that gives the same ID twice is awake, and sees no other command.
 *
 * Return: 1 if the ID has changed, 0 if not, or a negative error.
 */
static int gx25_wake_unknown(struct gx25_chip *chip, u8 *id)
{
	u32 first = gx25_id_of(id), again;
	int ret;

	ret = gx25_read_id(chip, &again);
	if (!ret && (again != first || gx25_id_is_blank(again)))
		ret = gx25_wake(chip, GX25_UNKNOWN_TIMEOUT_US, &again);
	if (ret)
		return ret;

	memmove(id, chip->nor->bouncebuf, SPI_NOR_MAX_ID_LEN);
	return again != first;
}

static int gx25_wake_hook(struct spi_nor *nor, u8 *id)
{
	struct gx25 *gx;
	int ret;

	if (!nor->spimem)
		return 0;

	gx = gx25_get(nor);
	if (!gx)
		return -ENOMEM;

	mutex_lock(&gx->chip.lock);
	ret = gx25_wake_unknown(&gx->chip, id);
	mutex_unlock(&gx->chip.lock);

	return ret;
}

static void gx25_use_64k_blocks(struct spi_nor *nor)
{
	const struct spi_nor_erase_type *types = nor->params->erase_map.erase_type;
	unsigned int i;

	for (i = 0; i < SNOR_ERASE_TYPE_MAX; i++) {
		if (types[i].size != SZ_64K || nor->mtd.erasesize > SZ_64K)
			continue;

		nor->mtd.erasesize = SZ_64K;
		nor->erase_opcode = types[i].opcode;
		if (nor->flags & SNOR_F_4B_OPCODES && types[i].opcode == SPINOR_OP_SE)
			nor->erase_opcode = SPINOR_OP_SE_4B;
	}

	if (nor->mtd.erasesize != SZ_64K)
		dev_warn(nor->dev,
			 "not using gx25_erase_64k: the chip lists no such erase\n");
}

/* The core calls this for every chip, whichever table it was found in. */
static int gx25_pre_register_hook(struct spi_nor *nor)
{
	struct gx25 *gx = gx25_find(nor);

	if (!gx || !gx25_is_our_id(gx->chip.id))
		return 0;

	/* Also on a declined chip: a file system is tied to its erase size. */
	if (gx25_erase_64k)
		gx25_use_64k_blocks(nor);

	return gx->chip.part ? gx25_pre_register(nor) : 0;
}

const struct spi_nor_manufacturer spi_nor_gx25 = {
	.name = "gx25",
	.match = gx25_match,
	.wake = gx25_wake_hook,
	.pre_register = gx25_pre_register_hook,
};
