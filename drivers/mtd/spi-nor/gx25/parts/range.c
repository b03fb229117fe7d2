// SPDX-License-Identifier: GPL-2.0
/*
 * Protection bits and the ranges that they stand for. Only gx25_decode() knows
 * the rules: the other direction searches with it, so the two cannot disagree.
 */

#include "parts.h"

#define GX25_LARGEST_SECTOR_RANGE	SZ_32K

bool gx25_contains(const struct gx25_range *outer,
		   const struct gx25_range *inner)
{
	if (!inner->end)
		return true;

	return outer->start <= inner->start && inner->end <= outer->end;
}

/*
 * Takes @cut out of @whole. Of the two sides of a hole, the lower one stays if
 * it begins at address 0, and otherwise the upper one.
 */
void gx25_cut(struct gx25_range *whole, const struct gx25_range *cut)
{
	bool below = cut->start > whole->start, above = cut->end < whole->end;

	if (!gx25_overlap(whole, cut))
		return;

	if (below && (!above || !whole->start))
		whole->end = cut->start;
	else if (above)
		whole->start = cut->end;
	else
		*whole = (struct gx25_range){};
}

/* Makes @range cover @other, and any gap between them. */
void gx25_extend(struct gx25_range *range, const struct gx25_range *other)
{
	if (!other->end)
		return;

	range->start = range->end ? min(range->start, other->start) : other->start;
	range->end = max(range->end, other->end);
}

/* Describes @range, with @buf as room for it. */
const char *gx25_text(char *buf, const struct gx25_range *range)
{
	if (!range->end)
		return "none";

	snprintf(buf, GX25_RANGE_TEXT_LEN, "0x%06x-0x%06x", range->start,
		 range->end - 1);
	return buf;
}

/* Whether the sources disagree on what @status protects. */
bool gx25_is_disputed(const struct gx25_family *family, u32 status)
{
	u32 bp = (status & family->bits.bp) / GX25_SR_BP0;

	if (status & family->bits.sec)
		return bp && bp == family->disputed_sectors_bp;

	/* With all BP bits set, both accounts protect everything. */
	return status & family->disputed_bp && ~status & family->bits.bp;
}

/* Whether a source gives the range of these bits, and none disputes it. */
static bool gx25_may_write(const struct gx25_family *family, u32 status)
{
	const struct gx25_encodings *known = family->attested;

	if (!known)
		return !gx25_is_disputed(family, status);

	for (; known->mask; known++)
		if ((status & known->mask) == known->value)
			return true;

	return false;
}

/* How much is protected, before CMP. */
static u32 gx25_decode_len(const struct gx25_part *part, u32 status)
{
	const struct gx25_family *family = part->family;
	bool sectors = status & family->bits.sec;
	u32 bp;

	if (!sectors)
		status &= ~part->ignored_bp;
	/* Take the reading that protects more, which depends on CMP. */
	if (!sectors && status & family->bits.cmp)
		status &= ~family->disputed_bp;

	bp = (status & family->bits.bp) / GX25_SR_BP0;
	if (!bp)
		return 0;
	if (!sectors)
		return min(family->block_size << (bp - 1), part->size);
	if (bp >= family->all_sectors_bp)
		return part->size;
	/* Likewise. */
	if (gx25_is_disputed(family, status) && !(status & family->bits.cmp))
		return part->size;

	return min(SZ_4K << (bp - 1), GX25_LARGEST_SECTOR_RANGE);
}

/*
 * Sets @range to what @status protects. With WPS set, that is reported as
 * nothing.
 */
void gx25_decode(const struct gx25_part *part, u32 status,
		 struct gx25_range *range)
{
	const struct gx25_bits *bits = &part->family->bits;
	u32 len = gx25_decode_len(part, status);
	bool bottom = status & bits->tb;

	if (status & bits->wps) {
		len = 0;
	} else if (status & bits->cmp) {
		len = part->size - len;
		bottom = !bottom;
	}

	range->start = bottom || !len ? 0 : part->size - len;
	range->end = range->start + len;
}

/* The subset of @mask that follows @bits, and after the last one 0. */
static u32 gx25_next_subset(u32 bits, u32 mask)
{
	return (bits - mask) & mask;
}

/* Ranks the encodings of one range; the lower the better. */
static u32 gx25_rank(const struct gx25_family *family, u32 old, u32 new,
		     bool protects)
{
	const struct gx25_bits *bits = &family->bits;
	u32 rank = 0;

	/* Where CMP takes a write of its own, a flip unlocks for a moment. */
	if (protects && family->single_status_writes && (old ^ new) & bits->cmp)
		rank += 4;
	/* Most other software overlooks CMP. */
	if (new & bits->cmp)
		rank += 2;
	/* TB may be one-time programmable. */
	if ((old ^ new) & bits->tb)
		rank += 1;

	return rank;
}

static u32 gx25_encode(const struct gx25_part *part, u32 status,
		       struct gx25_range *range, bool around, u32 unit)
{
	u32 mask = gx25_protection_bits(part->family);
	u32 bits = 0, best = 0, least = U32_MAX;
	const struct gx25_range *outer, *inner;
	struct gx25_range candidate;

	outer = around ? &candidate : range;
	inner = around ? range : &candidate;

	do {
		u32 cost;

		/* Lengths differ by whole sectors, so the rank breaks ties. */
		gx25_decode(part, bits, &candidate);
		cost = gx25_range_len(outer) - gx25_range_len(inner) +
		       gx25_rank(part->family, status, bits, candidate.end);
		if (cost < least && gx25_contains(outer, inner) &&
		    gx25_may_write(part->family, bits) &&
		    IS_ALIGNED(gx25_range_len(&candidate), unit)) {
			best = bits;
			least = cost;
		}

		bits = gx25_next_subset(bits, mask);
	} while (bits);

	gx25_decode(part, best, range);
	return (status & ~mask) | best;
}

/*
 * Replaces @range by the smallest one around it that the chip can protect.
 * Returns @status, changed to protect that.
 */
u32 gx25_encode_around(const struct gx25_part *part, u32 status,
		       struct gx25_range *range)
{
	return gx25_encode(part, status, range, true, 1);
}

/* The same for the largest one within @range that is a multiple of @unit. */
u32 gx25_encode_within(const struct gx25_part *part, u32 status,
		       struct gx25_range *range, u32 unit)
{
	return gx25_encode(part, status, range, false, unit);
}

/*
 * Returns @status with other BP or SEC bits, which unlock nothing and lock as
 * little more as they can. TB stays, since it may be one-time programmable.
 * If no such bits may be written, it returns @status without SRP0.
 */
u32 gx25_harmless_change(const struct gx25_part *part, u32 status)
{
	u32 mask = part->family->bits.bp | part->family->bits.sec;
	u32 bits = 0, best = status & ~GX25_SR_SRP0, least = U32_MAX;
	struct gx25_range locked, candidate;

	gx25_decode(part, status, &locked);

	do {
		u32 new = (status & ~mask) | bits;

		gx25_decode(part, new, &candidate);
		if (new != status && gx25_contains(&candidate, &locked) &&
		    gx25_may_write(part->family, new) &&
		    gx25_range_len(&candidate) < least) {
			best = new;
			least = gx25_range_len(&candidate);
		}

		bits = gx25_next_subset(bits, mask);
	} while (bits);

	return best;
}
