// SPDX-License-Identifier: GPL-2.0
/*
 * Protection bits and the ranges that they stand for. Nothing here touches a
 * chip. Only gx25_decode() knows the rules: the other direction searches with
 * it, so the two cannot disagree.
 */

#include "range.h"

#define GX25_LARGEST_SECTOR_RANGE	SZ_32K

bool gx25_contains(const struct gx25_range *outer, const struct gx25_range *inner)
{
	return !inner->end || (outer->start <= inner->start && inner->end <= outer->end);
}

/* Takes @cut out of @whole, in which it must not make a hole. */
void gx25_cut(struct gx25_range *whole, const struct gx25_range *cut)
{
	if (!gx25_overlap(whole, cut))
		return;

	if (cut->start > whole->start)
		whole->end = cut->start;
	else if (cut->end < whole->end)
		whole->start = cut->end;
	else
		*whole = (struct gx25_range){};
}

/* Describes @range, with @buf as room for it. */
const char *gx25_text(char *buf, const struct gx25_range *range)
{
	if (!range->end)
		return "none";

	snprintf(buf, GX25_RANGE_TEXT_LEN, "0x%06x-0x%06x", range->start, range->end - 1);
	return buf;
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

/* Sets @range to what @status protects. */
void gx25_decode(const struct gx25_part *part, u32 status, struct gx25_range *range)
{
	const struct gx25_bits *bits = &part->family->bits;
	u32 len = gx25_decode_len(part, status), size = gx25_part_size(part);
	bool bottom = status & bits->tb;

	if (status & bits->cmp) {
		len = size - len;
		bottom = !bottom;
	}

	range->start = bottom || !len ? 0 : size - len;
	range->end = range->start + len;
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

/**
 * gx25_encode() - find the nearest range that a chip can protect
 * @part: the chip
 * @status: its status now
 * @range: the range that is wanted. It is replaced by the nearest.
 * @grow: take the smallest range around it, not the largest within it
 *
 * Return: @status, changed to protect that range.
 */
u32 gx25_encode(const struct gx25_part *part, u32 status, struct gx25_range *range, bool grow)
{
	u32 mask = gx25_protection_bits(part->family);
	u32 bits = 0, best = 0, least = U32_MAX;
	struct gx25_range candidate;

	do {
		const struct gx25_range *outer = grow ? &candidate : range;
		const struct gx25_range *inner = grow ? range : &candidate;
		u32 cost;

		/* Lengths differ by whole sectors, so the ranking only breaks ties. */
		gx25_decode(part, bits, &candidate);
		cost = gx25_range_len(outer) - gx25_range_len(inner) +
		       gx25_cost(part->family, status, bits, candidate.end);
		if (cost < least && gx25_contains(outer, inner)) {
			best = bits;
			least = cost;
		}

		/* The next subset of the mask, and after the last one 0. */
		bits = (bits - mask) & mask;
	} while (bits);

	gx25_decode(part, best, range);
	return (status & ~mask) | best;
}
