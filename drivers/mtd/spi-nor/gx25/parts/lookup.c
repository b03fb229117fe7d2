// SPDX-License-Identifier: GPL-2.0
/* From what is known of a chip to an entry of the vendor tables. */

#include <linux/of.h>

#include "parts.h"

/* DWORDs of the basic table, counted from 0: JESD216B, section 6.4. */
#define GX25_DWORD_FEATURES	0
#define GX25_FEATURE_DTR	BIT(19)
#define GX25_DWORD_WIDE_READS	4
#define GX25_READ_4_4_4		BIT(4)
#define GX25_DWORD_QUAD_ENABLE	14

static const struct gx25_vendor *const gx25_vendors[] = {
	&gx25_giantec,
	&gx25_gigadevice,
	&gx25_gigadevice_relatives,
	&gx25_gigadevice_large,
};

/* Returns the @index-th part of all vendors, or NULL. @vendor may be NULL. */
static const struct gx25_part *gx25_part_at(unsigned int index,
					    const struct gx25_vendor **vendor)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(gx25_vendors); i++) {
		if (vendor)
			*vendor = gx25_vendors[i];
		if (index < gx25_vendors[i]->nr_parts)
			return &gx25_vendors[i]->parts[index];

		index -= gx25_vendors[i]->nr_parts;
	}

	return NULL;
}

/* Whether the first byte of @id is Giantec's or GigaDevice's. */
bool gx25_is_our_maker(u32 id)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(gx25_vendors); i++)
		if (id >> 16 == gx25_part_id(gx25_vendors[i]->parts) >> 16)
			return true;

	return false;
}

bool gx25_is_our_id(u32 id)
{
	const struct gx25_part *part;
	unsigned int i;

	for (i = 0; (part = gx25_part_at(i, NULL)); i++)
		if (gx25_part_id(part) == id)
			return true;

	return false;
}

/* The clock limit that holds until the part behind @id is known; 0 for none. */
u32 gx25_safe_hz(u32 id)
{
	const struct gx25_part *part;
	unsigned int i;
	u32 hz = 0;

	for (i = 0; (part = gx25_part_at(i, NULL)); i++)
		if (gx25_part_id(part) == id)
			hz = min_not_zero(hz, part->family->max_hz_without_dc);

	return hz;
}

/* Returns the part that has to be named and is called @name, or NULL. */
const struct gx25_part *gx25_part_by_name(const char *name)
{
	const struct gx25_part *part;
	unsigned int i;

	for (i = 0; (part = gx25_part_at(i, NULL)); i++)
		if (part->compatible && (!strcasecmp(name, part->family->name) ||
					 !strcasecmp(name, part->compatible)))
			return part;

	return NULL;
}

/* The same by a compatible of @node, which may be NULL. */
const struct gx25_part *gx25_part_by_node(const struct device_node *node)
{
	const struct gx25_part *part;
	unsigned int i;

	for (i = 0; node && (part = gx25_part_at(i, NULL)); i++)
		if (part->compatible &&
		    of_device_is_compatible(node, part->compatible))
			return part;

	return NULL;
}

static bool gx25_part_fits(const struct gx25_part *part, u32 id,
			   const struct gx25_basic_dwords *basic)
{
	u8 claims = 0;

	if (basic->dwords[GX25_DWORD_FEATURES] & GX25_FEATURE_DTR)
		claims |= GX25_SFDP_DTR;
	if (basic->dwords[GX25_DWORD_WIDE_READS] & GX25_READ_4_4_4)
		claims |= GX25_SFDP_QPI;
	if ((basic->dwords[GX25_DWORD_QUAD_ENABLE] & BFPT_DWORD15_QER_MASK) ==
	    BFPT_DWORD15_QER_SR2_BIT1_NO_RD)
		claims |= GX25_SFDP_QER_4;

	return id == gx25_part_id(part) &&
	       basic->minor >= part->min_sfdp_minor &&
	       (claims & part->sfdp_has) == part->sfdp_has &&
	       !(claims & part->sfdp_lacks);
}

/**
 * gx25_find_part() - look a chip up
 * @id: its JEDEC ID
 * @named: the part that the board says it is, or NULL
 * @basic: its basic table
 * @vendor: takes the maker
 *
 * Return: the part, or NULL.
 */
const struct gx25_part *gx25_find_part(u32 id, const struct gx25_part *named,
				       const struct gx25_basic_dwords *basic,
				       const struct gx25_vendor **vendor)
{
	const struct gx25_part *part;
	unsigned int i;

	for (i = 0; (part = gx25_part_at(i, vendor)); i++)
		if ((!part->compatible || part == named) &&
		    gx25_part_fits(part, id, basic))
			return part;

	return NULL;
}

/* Whether a name from the board could make gx25_find_part() succeed. */
bool gx25_fits_a_named_part(u32 id, const struct gx25_basic_dwords *basic)
{
	const struct gx25_part *part;
	unsigned int i;

	for (i = 0; (part = gx25_part_at(i, NULL)); i++)
		if (part->compatible && gx25_part_fits(part, id, basic))
			return true;

	return false;
}
