// SPDX-License-Identifier: GPL-2.0
/*
 * Protection bits and the ranges that they stand for. Nothing here touches a
 * chip. Only gx25_decode() knows the rules: the other direction searches with
 * it, so the two cannot disagree.
 */

#include "gx25.h"

#define GX25_LARGEST_SECTOR_RANGE	SZ_32K

struct gx25_range gx25_range(u32 start, u32 end)
{
	return start < end ? (struct gx25_range){ start, end } : (struct gx25_range){};
}

const char *gx25_format_range(struct gx25_range_text *buf, struct gx25_range range)
{
	if (!range.end)
		return "none";

	snprintf(buf->text, sizeof(buf->text), "0x%06x-0x%06x", range.start, range.end - 1);
	return buf->text;
}

u32 gx25_protection_bits(const struct gx25_family *family)
{
	return family->bits.bp | family->bits.tb | family->bits.sec | family->bits.cmp;
}

/* How much is protected, before CMP. */
static u32 gx25_decode_len(const struct gx25_part *part, u32 status)
{
	const struct gx25_family *family = part->family;
	bool sectors = status & family->bits.sec;
	u32 bp = (status & family->bits.bp & ~(sectors ? 0 : part->ignored_bp)) / GX25_SR_BP0;
	u32 size = gx25_part_size(part);

	if (!bp)
		return 0;
	if (!sectors)
		return min(family->block_size << (bp - 1), size);
	if (bp >= family->all_sectors_bp)
		return size;

	return min(SZ_4K << (bp - 1), GX25_LARGEST_SECTOR_RANGE);
}

/* Returns the range that @status protects. */
struct gx25_range gx25_decode(const struct gx25_part *part, u32 status)
{
	const struct gx25_bits *bits = &part->family->bits;
	u32 len = gx25_decode_len(part, status), size = gx25_part_size(part);
	bool bottom = status & bits->tb;

	if (status & bits->cmp) {
		len = size - len;
		bottom = !bottom;
	}

	return bottom ? gx25_range(0, len) : gx25_range(size - len, size);
}

/* Steps @bits through every encoding, from 0. Returns false after the last. */
static bool gx25_next_encoding(const struct gx25_part *part, u32 *bits)
{
	u32 mask = gx25_protection_bits(part->family);

	*bits = (*bits - mask) & mask;
	return *bits;
}

/* Ranks the encodings of one range; the lower the better. */
static u32 gx25_cost(const struct gx25_family *family, u32 old, u32 new, bool protects)
{
	const struct gx25_bits *bits = &family->bits;

	/*
	 * Where CMP takes a write of its own, flipping it unlocks everything
	 * that was locked for a moment. Otherwise it is best clear, since most
	 * other software overlooks it. TB may be one-time programmable.
	 */
	return 4 * (protects && family->single_status_writes && ((old ^ new) & bits->cmp)) +
	       2 * !!(new & bits->cmp) + !!((old ^ new) & bits->tb);
}

/* Changes @status to protect exactly @range. Returns -EINVAL if the chip cannot. */
int gx25_encode(const struct gx25_part *part, struct gx25_range range, u32 *status)
{
	u32 bits = 0, best = 0, least = U32_MAX;

	do {
		u32 cost = gx25_cost(part->family, *status, bits, range.end);

		if (cost < least && gx25_same(gx25_decode(part, bits), range)) {
			best = bits;
			least = cost;
		}
	} while (gx25_next_encoding(part, &bits));
	if (least == U32_MAX)
		return -EINVAL;

	*status = (*status & ~gx25_protection_bits(part->family)) | best;
	return 0;
}

/* Returns the largest range inside @limit that the chip can protect. */
struct gx25_range gx25_largest_within(const struct gx25_part *part, struct gx25_range limit)
{
	struct gx25_range best = {};
	u32 bits = 0;

	do {
		struct gx25_range range = gx25_decode(part, bits);

		if (gx25_contains(limit, range) && gx25_range_len(range) > gx25_range_len(best))
			best = range;
	} while (gx25_next_encoding(part, &bits));

	return best;
}

/* Returns the smallest range around @inner that the chip can protect. */
struct gx25_range gx25_smallest_around(const struct gx25_part *part, struct gx25_range inner)
{
	struct gx25_range best = { 0, gx25_part_size(part) };
	u32 bits = 0;

	do {
		struct gx25_range range = gx25_decode(part, bits);

		if (gx25_contains(range, inner) && gx25_range_len(range) < gx25_range_len(best))
			best = range;
	} while (gx25_next_encoding(part, &bits));

	return best;
}
