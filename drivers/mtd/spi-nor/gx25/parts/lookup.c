// SPDX-License-Identifier: GPL-2.0
/* From what is known of a chip to an entry of the vendor tables. */

#include <linux/of.h>

#include "parts.h"

/* In the first and the fifth DWORD of the basic table: JESD216, section 6.4. */
#define GX25_DWORD_FEATURES	0
#define GX25_FEATURE_DTR	BIT(19)
#define GX25_DWORD_WIDE_READS	4
#define GX25_READ_4_4_4		BIT(4)

static const struct gx25_vendor *const gx25_vendors[] = {
	&gx25_giantec,
	&gx25_gigadevice,
	&gx25_gigadevice_relatives,
};

static bool gx25_node_names(const struct device_node *node,
			    const struct gx25_part *part)
{
	return node && part->compatible &&
	       of_device_is_compatible(node, part->compatible);
}

/* Returns the part that the board says it has, or NULL. @node may be NULL. */
const struct gx25_part *gx25_named_part(const struct device_node *node)
{
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(gx25_vendors); i++)
		for (j = 0; j < gx25_vendors[i]->nr_parts; j++)
			if (gx25_node_names(node, &gx25_vendors[i]->parts[j]))
				return &gx25_vendors[i]->parts[j];

	return NULL;
}

static bool gx25_sfdp_fits(const struct gx25_part *part,
			   const struct gx25_basic_dwords *basic)
{
	u8 claims = 0;

	if (basic->dwords[GX25_DWORD_FEATURES] & GX25_FEATURE_DTR)
		claims |= GX25_SFDP_DTR;
	if (basic->dwords[GX25_DWORD_WIDE_READS] & GX25_READ_4_4_4)
		claims |= GX25_SFDP_QPI;

	return basic->minor >= part->min_sfdp_minor &&
	       (claims & part->sfdp_has) == part->sfdp_has &&
	       !(claims & part->sfdp_lacks);
}

/**
 * gx25_find_part() - look a chip up
 * @id: its JEDEC ID
 * @node: its device tree node, or NULL
 * @basic: its basic table; NULL gives the newest part that it may be
 * @vendor: takes the maker
 *
 * Return: the part, or NULL.
 */
const struct gx25_part *gx25_find_part(u32 id, const struct device_node *node,
				       const struct gx25_basic_dwords *basic,
				       const struct gx25_vendor **vendor)
{
	const struct gx25_part *part;
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(gx25_vendors); i++) {
		*vendor = gx25_vendors[i];
		for (j = 0; j < gx25_vendors[i]->nr_parts; j++) {
			part = &gx25_vendors[i]->parts[j];
			if (id != gx25_id_of(gx25_flash_id(&part->info)))
				continue;
			if (part->compatible && !gx25_node_names(node, part))
				continue;
			if (!basic || gx25_sfdp_fits(part, basic))
				return part;
		}
	}

	return NULL;
}
