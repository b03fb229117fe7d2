// SPDX-License-Identifier: GPL-2.0
/* Is this one of our parts? The ID is shared with other chips, so the SFDP decides. */

#include "gx25.h"

#define GX25_SFDP_SIGNATURE	0x50444653
#define GX25_SFDP_BASIC		0xff00
#define GX25_SFDP_SECTOR_MAP	0xff81
#define GX25_SFDP_4BAIT		0xff84
#define GX25_4BAIT_ERASES	GENMASK(11, 9)

/* For a busy chip that has not said what it is: twice the longest chip erase, GD25Q256D's. */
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

/* The first edition of the basic table: JESD216, section 6.4. */
struct gx25_basic_table {
	__le32 features;
	__le32 highest_bit;
	__le32 reads[5];
	struct {
		u8 log2_size;
		u8 opcode;
	} erases[4];
};

/* The 4-byte address instruction table of JESD216B. */
struct gx25_4bait {
	__le32 commands;
	u8 erases[4];
};

static const struct gx25_vendor *const gx25_vendors[] = { &gx25_giantec, &gx25_gigadevice };

/* Left to the core, a chip on a controller that lacks one of these does no worse than before. */
static const u16 gx25_needed_commands[] = {
	GX25_READ_SPACE(SPINOR_OP_RDSFDP) | GX25_ADDR(3),
	GX25_OP_RDSR2 | GX25_IN,
	GX25_OP_RDSR3 | GX25_IN,
	GX25_OP_WRSR2 | GX25_OUT,
	GX25_OP_WREN_VOLATILE,
	GX25_OP_POWER_DOWN,
	GX25_OP_WAKE,
	GX25_OP_SUSPEND,
	GX25_OP_RESUME,
	SPINOR_OP_BE_4K | GX25_ADDR(3),
	SPINOR_OP_BE_32K | GX25_ADDR(3),
	SPINOR_OP_SE | GX25_ADDR(3),
	SPINOR_OP_CHIP_ERASE,
	0
};

static const u16 gx25_needed_above_16m[] = {
	GX25_OP_WRITE_A24 | GX25_OUT,
	GX25_OP_READ_A24 | GX25_IN,
	SPINOR_OP_BE_4K_4B | GX25_ADDR(4),
	SPINOR_OP_BE_32K_4B | GX25_ADDR(4),
	SPINOR_OP_SE_4B | GX25_ADDR(4),
	0
};

static bool gx25_controller_has(struct spi_nor *nor, const u16 *command)
{
	for (; *command; command++) {
		if (!gx25_supports(nor, *command, !!(*command & (GX25_IN | GX25_OUT)))) {
			dev_warn(nor->dev, "the controller lacks command %02Xh, so gx25 is not used\n",
				 *command & U8_MAX);
			return false;
		}
	}

	return true;
}

static bool gx25_find_part(u32 id, u8 sfdp_minor, struct gx25_identity *found)
{
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(gx25_vendors); i++) {
		found->vendor = gx25_vendors[i];
		for (j = 0; j < found->vendor->nr_parts; j++) {
			found->part = &found->vendor->parts[j];
			if (id == gx25_id_of(gx25_flash_id(&found->part->info)) &&
			    sfdp_minor >= found->part->min_sfdp_minor)
				return true;
		}
	}

	return false;
}

/**
 * gx25_wake_unknown() - deal with an ID that no table has
 * @nor: the chip, if there is one
 * @id: that ID, which is replaced
 *
 * A chip that gives the same ID twice is awake, and sees no other command.
 *
 * Return: 1 if the ID has changed, 0 if not, or a negative error.
 */
int gx25_wake_unknown(struct spi_nor *nor, u8 *id)
{
	int first = gx25_id_of(id), again = gx25_read_id(nor);

	if (again >= 0 && (again != first || gx25_is_silence(again)))
		again = gx25_wake(nor, GX25_UNKNOWN_TIMEOUT_US);
	if (again < 0)
		return again;

	memmove(id, nor->bouncebuf, SPI_NOR_MAX_ID_LEN);
	return again != first;
}

static int gx25_read_sfdp(struct spi_nor *nor, u32 addr, void *buf, size_t len)
{
	return gx25_read_space(nor, GX25_READ_SPACE(SPINOR_OP_RDSFDP) | GX25_ADDR(3),
			       addr, buf, len);
}

static u16 gx25_table_id(const struct sfdp_parameter_header *table)
{
	return table->id_msb << 8 | table->id_lsb;
}

static int gx25_read_table(struct spi_nor *nor, const struct sfdp_parameter_header *table,
			   void *buf, size_t len)
{
	const u8 *pointer = table->parameter_table_pointer;

	return gx25_read_sfdp(nor, pointer[2] << 16 | pointer[1] << 8 | pointer[0], buf, len);
}

/* Returns 1 if the table of 4-byte opcodes has the three erases that we use. */
static int gx25_check_4bait(struct spi_nor *nor, const struct sfdp_parameter_header *header)
{
	static const u8 erases[] = { SPINOR_OP_BE_4K_4B, SPINOR_OP_BE_32K_4B, SPINOR_OP_SE_4B };
	struct gx25_4bait table;
	int ret;

	ret = gx25_read_table(nor, header, &table, sizeof(table));
	if (ret)
		return ret;

	return !(~le32_to_cpu(table.commands) & GX25_4BAIT_ERASES) &&
	       !memcmp(table.erases, erases, sizeof(erases));
}

/* Returns 1 unless there is a table that none of our parts has, and that the core would obey. */
static int gx25_check_other_tables(struct spi_nor *nor, unsigned int count, bool *has_4bait)
{
	u32 addr = sizeof(struct gx25_sfdp_header);
	struct sfdp_parameter_header table;
	int ret;

	for (*has_4bait = false; count--; addr += sizeof(table)) {
		ret = gx25_read_sfdp(nor, addr, &table, sizeof(table));
		if (ret)
			return ret;
		if (gx25_table_id(&table) == GX25_SFDP_BASIC ||
		    gx25_table_id(&table) == GX25_SFDP_SECTOR_MAP)
			return 0;
		if (gx25_table_id(&table) != GX25_SFDP_4BAIT)
			continue;

		*has_4bait = true;
		ret = gx25_check_4bait(nor, &table);
		if (ret <= 0)
			return ret;
	}

	return 1;
}

/* Returns 1 if the table is that of @part, or 0 if it may be another chip's. */
static int gx25_check_basic_table(struct spi_nor *nor, const struct gx25_part *part,
				  const struct gx25_basic_table *table)
{
	static const u8 erases[] = {
		12, SPINOR_OP_BE_4K, 15, SPINOR_OP_BE_32K, 16, SPINOR_OP_SE, 0,
	};
	u32 size = gx25_part_size(part);
	bool fits = le32_to_cpu(table->highest_bit) == size * BITS_PER_BYTE - 1;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(table->erases); i++)
		fits &= table->erases[i].log2_size <= ilog2(size);

	/* The core would believe the table, and write or erase in the wrong place. */
	if (!fits)
		return gx25_fail(nor, -ENODEV,
				 "the SFDP is damaged or does not fit the ID, which says %u KiB\n",
				 size / SZ_1K);

	return !memcmp(table->erases, erases, sizeof(erases));
}

/**
 * gx25_identify() - decide whether to take a chip
 * @nor: the chip. Its bounce buffer is overwritten.
 * @id: its ID
 * @found: takes the answer
 *
 * Return: 1 if it is ours, 0 to leave it to the core, or a negative error.
 */
int gx25_identify(struct spi_nor *nor, u32 id, struct gx25_identity *found)
{
	struct gx25_sfdp_header header;
	struct gx25_basic_table table;
	int ret;

	if (!gx25_find_part(id, U8_MAX, found) || !gx25_controller_has(nor, gx25_needed_commands) ||
	    (gx25_part_size(found->part) > SZ_16M &&
	     !gx25_controller_has(nor, gx25_needed_above_16m)))
		return 0;

	ret = gx25_read_sfdp(nor, 0, &header, sizeof(header));
	if (ret)
		return ret;

	if (le32_to_cpu(header.signature) != GX25_SFDP_SIGNATURE ||
	    header.major != SFDP_JESD216_MAJOR || header.basic.major != SFDP_JESD216_MAJOR ||
	    gx25_table_id(&header.basic) != GX25_SFDP_BASIC ||
	    header.basic.length < BFPT_DWORD_MAX_JESD216 ||
	    !gx25_find_part(id, header.basic.minor, found))
		return 0;

	ret = gx25_read_table(nor, &header.basic, &table, sizeof(table)) ?:
	      gx25_check_basic_table(nor, found->part, &table);
	if (ret <= 0)
		return ret;

	return gx25_check_other_tables(nor, header.more_tables, &found->has_4bait);
}
