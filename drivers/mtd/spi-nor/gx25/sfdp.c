// SPDX-License-Identifier: GPL-2.0
/*
 * A first look at the SFDP, before the core parses it. Several chips share each
 * ID, and the tables tell which one this is and whether it behaves like ours.
 */

#include "gx25.h"

#define GX25_SFDP_SIGNATURE	0x50444653
#define GX25_SFDP_BASIC		0xff00
#define GX25_SFDP_SECTOR_MAP	0xff81
#define GX25_SFDP_4BAIT		0xff84
#define GX25_4BAIT_ERASES	GENMASK(11, 9)

/* DWORDs of the basic table, counted from 0: JESD216, section 6.4. */
#define GX25_DWORD_HIGHEST_BIT	1
#define GX25_DWORD_ERASES_1_2	7
#define GX25_DWORD_ERASES_3_4	8
#define GX25_DWORD_OCTAL	17
#define GX25_ERASE_TYPES_3_4	GENMASK(23, 0)
#define GX25_ERASE_SIZES_FROM_4G	(GENMASK(23, 21) | GENMASK(7, 5))

#define GX25_ERASE_TYPE(size, opcode)	((opcode) << 8 | ilog2(size))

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

/* Sets @usual if the table lists the 4-byte erase opcodes that we send. */
static int gx25_check_4bait(struct gx25_chip *chip,
			    const struct sfdp_parameter_header *header,
			    bool *usual)
{
	static const u8 erases[] = {
		SPINOR_OP_BE_4K_4B, SPINOR_OP_BE_32K_4B, SPINOR_OP_SE_4B,
	};
	struct gx25_4bait table;
	int ret;

	ret = gx25_read_table(chip, header, &table, sizeof(table));
	if (ret)
		return ret;

	*usual = !(~le32_to_cpu(table.commands) & GX25_4BAIT_ERASES) &&
		 !memcmp(table.erases, erases, sizeof(erases));
	return 0;
}

/* Clears @usual if one of the @count other tables changes how the core erases. */
static int gx25_check_other_tables(struct gx25_chip *chip, unsigned int count,
				   bool *usual)
{
	u32 addr = sizeof(struct gx25_sfdp_header);
	struct sfdp_parameter_header table;
	int ret;

	for (; count && *usual; count--, addr += sizeof(table)) {
		ret = gx25_read_sfdp(chip, addr, &table, sizeof(table));
		if (ret)
			return ret;

		switch (gx25_table_id(&table)) {
		case GX25_SFDP_BASIC:
		case GX25_SFDP_SECTOR_MAP:
			*usual = false;
			break;
		case GX25_SFDP_4BAIT:
			ret = gx25_check_4bait(chip, &table, usual);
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

/* Whether the erase types are 4, 32 and 64 KiB, with the standard opcodes. */
static bool gx25_has_usual_erases(const u32 *dwords)
{
	const u32 types_1_2 = GX25_ERASE_TYPE(SZ_4K, SPINOR_OP_BE_4K) |
			      GX25_ERASE_TYPE(SZ_32K, SPINOR_OP_BE_32K) << 16;
	const u32 types_3_4 = GX25_ERASE_TYPE(SZ_64K, SPINOR_OP_SE);

	/* The fourth type has no size, so its opcode does not count. */
	return dwords[GX25_DWORD_ERASES_1_2] == types_1_2 &&
	       (dwords[GX25_DWORD_ERASES_3_4] & GX25_ERASE_TYPES_3_4) == types_3_4;
}

static bool gx25_has_erase_of_4g(const u32 *dwords)
{
	/* The core rejects a blank table before it gets to the erase types. */
	if (dwords[GX25_DWORD_HIGHEST_BIT] == U32_MAX)
		return false;

	return (dwords[GX25_DWORD_ERASES_1_2] | dwords[GX25_DWORD_ERASES_3_4]) &
	       GX25_ERASE_SIZES_FROM_4G;
}

/*
 * Returns -ENODATA if the chip has no basic table that the core would accept,
 * and -EBADMSG if it has one that the core must not parse.
 */
int gx25_survey_sfdp(struct gx25_chip *chip, struct gx25_sfdp *sfdp)
{
	const u32 *dwords = sfdp->basic.dwords;
	struct gx25_sfdp_header header;
	int ret;

	ret = gx25_read_sfdp(chip, 0, &header, sizeof(header));
	if (ret)
		return ret;

	if (le32_to_cpu(header.signature) != GX25_SFDP_SIGNATURE ||
	    header.major != SFDP_JESD216_MAJOR ||
	    header.basic.major != SFDP_JESD216_MAJOR ||
	    gx25_table_id(&header.basic) != GX25_SFDP_BASIC ||
	    header.basic.length < BFPT_DWORD_MAX_JESD216)
		return -ENODATA;

	ret = gx25_read_basic_table(chip, &header.basic, &sfdp->basic);
	if (ret)
		return ret;

	/* The core would shift by 32 or more for it. */
	if (gx25_has_erase_of_4g(dwords))
		return -EBADMSG;

	/*
	 * The core rejects a table with 16-bit opcodes, which a blank DWORD
	 * also claims.
	 */
	if ((dwords[GX25_DWORD_OCTAL] & BFPT_DWORD18_CMD_EXT_MASK) ==
	    BFPT_DWORD18_CMD_EXT_16B)
		return -ENODATA;

	sfdp->bits = dwords[GX25_DWORD_HIGHEST_BIT] + 1;
	sfdp->usual_erases = gx25_has_usual_erases(dwords);

	return gx25_check_other_tables(chip, header.more_tables,
				       &sfdp->usual_erases);
}
