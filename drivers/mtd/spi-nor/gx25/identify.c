// SPDX-License-Identifier: GPL-2.0
/* Is this one of our parts? Other chips share the IDs, so the SFDP decides. */

#include <linux/of.h>

#include "chip/commands.h"
#include "gx25.h"
#include "params.h"

#define GX25_SFDP_SIGNATURE	0x50444653
#define GX25_SFDP_BASIC		0xff00
#define GX25_SFDP_SECTOR_MAP	0xff81
#define GX25_SFDP_4BAIT		0xff84
#define GX25_4BAIT_ERASES	GENMASK(11, 9)

/* DWORDs of the basic table, counted from 0: JESD216, section 6.4. */
#define GX25_DWORD_HIGHEST_BIT	1
#define GX25_DWORD_ERASES_1_2	7
#define GX25_DWORD_ERASES_3_4	8
#define GX25_ERASE_TYPES_3_4	GENMASK(23, 0)
#define GX25_ERASE_SIZES_FROM_4G	(GENMASK(23, 21) | GENMASK(7, 5))

#define GX25_ERASE_TYPE(size, opcode)	((opcode) << 8 | ilog2(size))

/* For a busy chip that has not said what it is: twice the longest chip erase. */
#define GX25_UNKNOWN_TIMEOUT_US	(520 * USEC_PER_SEC)

/* JESD216, section 6.2. */
struct gx25_sfdp_header {
	__le32 signature;
	u8 minor;
	u8 major;
	u8 more_tables;
	u8 unused;
	struct sfdp_parameter_header basic;
};

/* The 4-byte address instruction table of JESD216B. */
struct gx25_4bait {
	__le32 commands;
	u8 erases[4];
};

/* On a controller that lacks one of these, the chip is left to the core. */
static const struct spi_mem_op gx25_needed_ops[] = {
	GX25_READ_SPACE_OP(SPINOR_OP_RDSFDP, 3, 0, 1, NULL),
	GX25_READ_REG_OP(GX25_OP_RDSR2, 1, NULL),
	GX25_READ_REG_OP(GX25_OP_RDSR3, 1, NULL),
	GX25_WRITE_REG_OP(GX25_OP_WRSR2, 1, NULL),
	GX25_OPCODE_OP(GX25_OP_WREN_VOLATILE, 1),
	GX25_OPCODE_OP(GX25_OP_POWER_DOWN, 1),
	GX25_OPCODE_OP(GX25_OP_WAKE, 1),
	GX25_OPCODE_OP(GX25_OP_SUSPEND, 1),
	GX25_OPCODE_OP(GX25_OP_RESUME, 1),
	GX25_ERASE_OP(SPINOR_OP_BE_4K, 3, 0),
	GX25_ERASE_OP(SPINOR_OP_BE_32K, 3, 0),
	GX25_ERASE_OP(SPINOR_OP_SE, 3, 0),
	GX25_OPCODE_OP(SPINOR_OP_CHIP_ERASE, 1),
};

static const struct spi_mem_op gx25_needed_above_16m[] = {
	GX25_WRITE_REG_OP(GX25_OP_WRITE_EAR, 1, NULL),
	GX25_READ_REG_OP(GX25_OP_READ_EAR, 1, NULL),
	GX25_ERASE_OP(SPINOR_OP_BE_4K_4B, 4, 0),
	GX25_ERASE_OP(SPINOR_OP_BE_32K_4B, 4, 0),
	GX25_ERASE_OP(SPINOR_OP_SE_4B, 4, 0),
};

static bool gx25_controller_has(struct gx25_chip *chip,
				const struct spi_mem_op *ops, size_t count)
{
	size_t i;

	for (i = 0; i < count; i++) {
		if (!gx25_supports(chip, &ops[i])) {
			dev_warn(chip->dev,
				 "the controller lacks command %02Xh, so gx25 is not used\n",
				 ops[i].cmd.opcode);
			return false;
		}
	}

	return true;
}

static bool gx25_controller_suits(struct gx25_chip *chip, u32 size)
{
	if (!gx25_controller_has(chip, gx25_needed_ops,
				 ARRAY_SIZE(gx25_needed_ops)))
		return false;

	return size <= SZ_16M ||
	       gx25_controller_has(chip, gx25_needed_above_16m,
				   ARRAY_SIZE(gx25_needed_above_16m));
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

static int gx25_read_sfdp(struct gx25_chip *chip, u32 addr, void *buf, u32 len)
{
	return gx25_read_space(chip, SPINOR_OP_RDSFDP, 3, addr, buf, len);
}

static u16 gx25_table_id(const struct sfdp_parameter_header *table)
{
	return table->id_msb << 8 | table->id_lsb;
}

static int gx25_read_table(struct gx25_chip *chip,
			   const struct sfdp_parameter_header *table,
			   void *buf, u32 len)
{
	const u8 *pointer = table->parameter_table_pointer;
	u32 addr = pointer[2] << 16 | pointer[1] << 8 | pointer[0];

	return gx25_read_sfdp(chip, addr, buf, len);
}

/*
 * The checks below return -ENODEV if the table is not one of our parts', and
 * -EBADMSG if the core must not see it either.
 */

static int gx25_check_4bait(struct gx25_chip *chip,
			    const struct sfdp_parameter_header *header)
{
	static const u8 erases[] = {
		SPINOR_OP_BE_4K_4B, SPINOR_OP_BE_32K_4B, SPINOR_OP_SE_4B,
	};
	struct gx25_4bait table;
	int ret;

	ret = gx25_read_table(chip, header, &table, sizeof(table));
	if (ret)
		return ret;

	if (~le32_to_cpu(table.commands) & GX25_4BAIT_ERASES ||
	    memcmp(table.erases, erases, sizeof(erases)))
		return -ENODEV;

	return 0;
}

/* The core would obey a second basic table or a sector map. */
static int gx25_check_other_tables(struct gx25_chip *chip, unsigned int count)
{
	u32 addr = sizeof(struct gx25_sfdp_header);
	struct sfdp_parameter_header table;
	int ret;

	for (; count; count--, addr += sizeof(table)) {
		ret = gx25_read_sfdp(chip, addr, &table, sizeof(table));
		if (ret)
			return ret;

		switch (gx25_table_id(&table)) {
		case GX25_SFDP_BASIC:
		case GX25_SFDP_SECTOR_MAP:
			return -ENODEV;
		case GX25_SFDP_4BAIT:
			ret = gx25_check_4bait(chip, &table);
			if (ret)
				return ret;
		}
	}

	return 0;
}

static int gx25_read_basic_table(struct gx25_chip *chip,
				 const struct sfdp_parameter_header *header,
				 struct gx25_basic_dwords *basic)
{
	int ret;

	*basic = (struct gx25_basic_dwords){
		.minor = header->minor,
		.count = min_t(u8, header->length, ARRAY_SIZE(basic->dwords)),
	};

	ret = gx25_read_table(chip, header, basic->dwords,
			      basic->count * sizeof(*basic->dwords));
	le32_to_cpu_array(basic->dwords, basic->count);

	return ret;
}

/* The core shifts by an erase type's size byte, whatever that is. */
static bool gx25_has_absurd_erase(const struct gx25_basic_dwords *basic)
{
	const u32 *dwords = basic->dwords;

	/* It gives up before that on a blank table, and may still work. */
	if (dwords[GX25_DWORD_HIGHEST_BIT] == U32_MAX)
		return false;

	return (dwords[GX25_DWORD_ERASES_1_2] | dwords[GX25_DWORD_ERASES_3_4]) &
	       GX25_ERASE_SIZES_FROM_4G;
}

static int gx25_check_basic_table(struct gx25_chip *chip,
				  const struct gx25_basic_dwords *basic,
				  const struct gx25_part *part)
{
	const u32 types_1_2 = GX25_ERASE_TYPE(SZ_4K, SPINOR_OP_BE_4K) |
			      GX25_ERASE_TYPE(SZ_32K, SPINOR_OP_BE_32K) << 16;
	const u32 types_3_4 = GX25_ERASE_TYPE(SZ_64K, SPINOR_OP_SE);
	const u32 *dwords = basic->dwords;

	if (gx25_has_absurd_erase(basic))
		return -EBADMSG;

	if (dwords[GX25_DWORD_HIGHEST_BIT] != part->size * BITS_PER_BYTE - 1) {
		dev_warn(chip->dev,
			 "the SFDP is damaged or does not fit the ID, which says %u KiB, so gx25 is not used\n",
			 part->size / SZ_1K);
		return -ENODEV;
	}

	/* The fourth type has no size, so its opcode does not count. */
	if (dwords[GX25_DWORD_ERASES_1_2] != types_1_2 ||
	    (dwords[GX25_DWORD_ERASES_3_4] & GX25_ERASE_TYPES_3_4) != types_3_4)
		return -ENODEV;

	return 0;
}

static const struct gx25_part *
gx25_find_revision(struct gx25_chip *chip, u32 id,
		   const struct gx25_basic_dwords *basic,
		   const struct gx25_vendor **vendor)
{
	const struct device_node *node = chip->dev->of_node;
	const struct gx25_part *part = gx25_find_part(id, node, basic, vendor);
	const struct gx25_part *named = gx25_named_part(node);

	if (!part && named && id == gx25_id_of(gx25_flash_id(&named->info)))
		dev_warn(chip->dev, "ignoring %s: the SFDP is another part's\n",
			 named->compatible);

	return part;
}

/* Sets the chip's part if it returns 0. */
static int gx25_check_sfdp(struct gx25_chip *chip, u32 id,
			   const struct gx25_vendor **vendor)
{
	struct gx25_basic_dwords basic;
	struct gx25_sfdp_header header;
	const struct gx25_part *part;
	int ret;

	ret = gx25_read_sfdp(chip, 0, &header, sizeof(header));
	if (ret)
		return ret;

	if (le32_to_cpu(header.signature) != GX25_SFDP_SIGNATURE ||
	    header.major != SFDP_JESD216_MAJOR ||
	    header.basic.major != SFDP_JESD216_MAJOR ||
	    gx25_table_id(&header.basic) != GX25_SFDP_BASIC ||
	    header.basic.length < BFPT_DWORD_MAX_JESD216)
		return -ENODEV;

	ret = gx25_read_basic_table(chip, &header.basic, &basic);
	if (ret)
		return ret;

	part = gx25_find_revision(chip, id, &basic, vendor);
	if (!part)
		return -ENODEV;

	ret = gx25_check_basic_table(chip, &basic, part);
	if (ret)
		return ret;

	ret = gx25_check_other_tables(chip, header.more_tables);
	if (ret)
		return ret;

	gx25_set_part(chip, part, &basic);
	return 0;
}

/**
 * gx25_identify() - decide whether to take a chip
 * @chip: the chip. The bounce buffer is overwritten.
 * @id: its ID, which is in our tables
 * @vendor: takes the maker
 *
 * Return: 0 if the chip's part has been set, -ENODEV to leave it to the core,
 * or -EBADMSG if the core could not use it either.
 */
static int gx25_identify(struct gx25_chip *chip, u32 id,
			 const struct gx25_vendor **vendor)
{
	const struct gx25_part *part;
	int ret;

	part = gx25_find_part(id, chip->dev->of_node, NULL, vendor);
	if (!gx25_controller_suits(chip, part->size))
		return -ENODEV;

	gx25_limit_clock(chip, part->family->max_hz_without_dc);

	/* The core can do without SFDP, but one fault must not cost the locks. */
	ret = gx25_check_sfdp(chip, id, vendor);
	if (ret && ret != -ENODEV)
		ret = gx25_check_sfdp(chip, id, vendor);
	if (!ret)
		return 0;
	if (ret == -EBADMSG)
		return gx25_fail(chip, ret,
				 "the SFDP is damaged: it has an erase of 4 GiB or more\n");
	if (ret != -ENODEV)
		dev_warn(chip->dev, "cannot read the SFDP, so gx25 is not used\n");

	gx25_unlimit_clock(chip);
	return -ENODEV;
}

/* The SPI device outlives us, and the next probe reads its clock rate. */
static void gx25_restore_clock(struct device *dev, void *resource)
{
	struct gx25 *gx = resource;

	mutex_lock(&gx->chip.lock);
	gx25_unlimit_clock(&gx->chip);
	mutex_unlock(&gx->chip.lock);
}

/* Waking and matching share one struct gx25, which lasts until the unbind. */
static struct gx25 *gx25_get(struct spi_nor *nor)
{
	struct gx25 *gx = devres_find(nor->dev, gx25_restore_clock, NULL, NULL);

	if (gx)
		return gx;

	gx = devres_alloc(gx25_restore_clock, sizeof(*gx), GFP_KERNEL);
	if (!gx)
		return NULL;

	gx25_init_chip(&gx->chip, nor);
	devres_add(nor->dev, gx);

	return gx;
}

/* Returns -ENODEV if the chip is not ours after all. */
static int gx25_adopt(struct gx25 *gx, u32 id)
{
	struct gx25_chip *chip = &gx->chip;
	const struct gx25_vendor *vendor;
	int ret;

	ret = gx25_identify(chip, id, &vendor);
	if (ret)
		return ret;

	gx25_choose_clock(chip, gx25_dc);
	chip->short_reads = of_property_read_bool(chip->dev->of_node,
						  "no-continuous-read");

	ret = gx25_init_locker(&gx->locker, chip);
	if (ret)
		return ret;

	gx->manufacturer = gx25_hooks;
	gx->manufacturer.name = vendor->name;

	return gx25_make_idle(chip);
}

/* A chip that is asleep gives no ID, and is matched again once it is awake. */
static void gx25_check_name(struct spi_nor *nor, u32 id)
{
	const struct gx25_part *named = gx25_named_part(nor->dev->of_node);

	if (named && !gx25_id_is_blank(id) &&
	    id != gx25_id_of(gx25_flash_id(&named->info)))
		dev_warn(nor->dev, "ignoring %s: the chip's ID is %06x\n",
			 named->compatible, id);
}

static const struct flash_info *gx25_match(struct spi_nor *nor, const u8 *id)
{
	const struct gx25_vendor *vendor;
	u8 saved[SPI_NOR_MAX_ID_LEN];
	struct gx25 *gx;
	int ret;

	/* Other kinds of controller cannot send the commands that we need. */
	if (!nor->spimem)
		return NULL;

	gx25_check_name(nor, gx25_id_of(id));
	if (!gx25_find_part(gx25_id_of(id), nor->dev->of_node, NULL, &vendor))
		return NULL;

	gx = gx25_get(nor);
	if (!gx)
		return ERR_PTR(-ENOMEM);

	/* The core keeps @id in the bounce buffer, and will look at it again. */
	memcpy(saved, id, sizeof(saved));
	mutex_lock(&gx->chip.lock);
	ret = gx25_adopt(gx, gx25_id_of(saved));
	mutex_unlock(&gx->chip.lock);
	memcpy(nor->bouncebuf, saved, sizeof(saved));

	if (ret == -ENODEV && !gx->chip.part)
		return NULL;
	if (ret)
		return ERR_PTR(ret);

	nor->manufacturer = &gx->manufacturer;
	return &gx->chip.part->info;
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

const struct spi_nor_manufacturer spi_nor_gx25 = {
	.name = "gx25",
	.match = gx25_match,
	.wake = gx25_wake_hook,
};
