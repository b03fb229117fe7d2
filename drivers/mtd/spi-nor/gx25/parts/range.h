/* SPDX-License-Identifier: GPL-2.0 */
/* Ranges of the array, and the protection bits that stand for them. */
#ifndef __GX25_RANGE_H
#define __GX25_RANGE_H

#include "parts.h"

/**
 * struct gx25_range - the bytes from @start up to, but without, @end
 * @start: 0 if the range is empty
 * @end: 0 if the range is empty
 */
struct gx25_range {
	u32 start;
	u32 end;
};

/* Room for "0xFIRST-0xLAST". */
#define GX25_RANGE_TEXT_LEN	20

static inline u32 gx25_range_len(const struct gx25_range *range)
{
	return range->end - range->start;
}

static inline bool gx25_same_range(const struct gx25_range *a,
				   const struct gx25_range *b)
{
	return a->start == b->start && a->end == b->end;
}

static inline bool gx25_overlap(const struct gx25_range *a,
				const struct gx25_range *b)
{
	return a->start < b->end && b->start < a->end;
}

static inline u32 gx25_protection_bits(const struct gx25_family *family)
{
	const struct gx25_bits *bits = &family->bits;

	return bits->bp | bits->tb | bits->sec | bits->cmp;
}

bool gx25_contains(const struct gx25_range *outer,
		   const struct gx25_range *inner);
void gx25_cut(struct gx25_range *whole, const struct gx25_range *cut);
void gx25_extend(struct gx25_range *range, const struct gx25_range *other);
const char *gx25_text(char *buf, const struct gx25_range *range);

bool gx25_is_disputed(const struct gx25_family *family, u32 status);
void gx25_decode(const struct gx25_part *part, u32 status,
		 struct gx25_range *range);
u32 gx25_encode_around(const struct gx25_part *part, u32 status,
		       struct gx25_range *range);
u32 gx25_encode_within(const struct gx25_part *part, u32 status,
		       struct gx25_range *range, u32 unit);
u32 gx25_harmless_change(const struct gx25_part *part, u32 status);

#endif /* __GX25_RANGE_H */
