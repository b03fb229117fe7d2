// SPDX-License-Identifier: GPL-2.0
/* From an ID to an entry of the vendor tables. */

#include "parts.h"

static const struct gx25_vendor *const gx25_vendors[] = {
	&gx25_giantec,
	&gx25_gigadevice,
};

/**
 * gx25_find_part() - look a chip up
 * @id: its JEDEC ID
 * @sfdp_minor: the revision of its basic table; U8_MAX gives the newest part
 * @vendor: takes the maker
 *
 * Return: the part, or NULL.
 */
const struct gx25_part *gx25_find_part(u32 id, u8 sfdp_minor,
				       const struct gx25_vendor **vendor)
{
	const struct gx25_part *part;
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(gx25_vendors); i++) {
		*vendor = gx25_vendors[i];
		for (j = 0; j < gx25_vendors[i]->nr_parts; j++) {
			part = &gx25_vendors[i]->parts[j];
			if (id == gx25_id_of(gx25_flash_id(&part->info)) &&
			    sfdp_minor >= part->min_sfdp_minor)
				return part;
		}
	}

	return NULL;
}
