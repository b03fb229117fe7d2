// SPDX-License-Identifier: GPL-2.0
/*
 * The four data lines. The chip samples and drives them by its own idea of the
 * command, so where the host has another, both get what silicon would give.
 */

#include <linux/bits.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "wire.h"

/* A byte lasts for 1 << this many edges. */
static unsigned int snemu_byte_shift(struct snemu_lanes lanes)
{
	return 4 - ilog2(lanes.lines) - lanes.dtr;
}

static unsigned int snemu_byte_edges(struct snemu_lanes lanes)
{
	return 1 << snemu_byte_shift(lanes);
}

static unsigned int snemu_symbol_edges(struct snemu_lanes lanes)
{
	if (lanes.dtr)
		return 1;

	return SNEMU_EDGES_PER_CLOCK;
}

static u64 snemu_segment_edges(const struct snemu_segment *segment)
{
	return (u64)segment->len << snemu_byte_shift(segment->lanes);
}

static bool snemu_same_lanes(struct snemu_lanes a, struct snemu_lanes b)
{
	return a.lines == b.lines && a.dtr == b.dtr;
}

static bool snemu_on_byte(struct snemu_lanes lanes, u64 edges)
{
	return !(edges & (snemu_byte_edges(lanes) - 1));
}

static u8 snemu_line_mask(struct snemu_lanes lanes)
{
	return BIT(lanes.lines) - 1;
}

/* The bits of @byte that are on the lines, @edges into a stream that has got to it. */
static u8 snemu_symbol(struct snemu_lanes lanes, u8 byte, u64 edges)
{
	unsigned int edge = edges & (snemu_byte_edges(lanes) - 1);
	unsigned int sent = (edge / snemu_symbol_edges(lanes) + 1) * lanes.lines;

	return byte >> (BITS_PER_BYTE - sent) & snemu_line_mask(lanes);
}

u64 snemu_wire_ns(const struct snemu_wire *wire)
{
	const struct snemu_segment *segment;
	u64 ns = 0;

	for (segment = wire->segments; segment < wire->segments + wire->count; segment++)
		ns += mul_u64_u32_div(snemu_segment_edges(segment),
				      NSEC_PER_SEC / SNEMU_EDGES_PER_CLOCK, segment->hz);

	return ns;
}

u32 snemu_wire_hz(const struct snemu_wire *wire)
{
	const struct snemu_segment *segment;
	u32 hz = 0;

	for (segment = wire->segments; segment < wire->segments + wire->count; segment++)
		hz = max(hz, segment->hz);

	return hz;
}

/* The board pulls every line up, except those in @low_lines. */
void snemu_wire_rewind(struct snemu_wire *wire, u8 low_lines)
{
	const struct snemu_segment *segment;

	wire->idle = SNEMU_IO_ALL & ~low_lines;
	wire->pos = 0;
	wire->at = wire->segments;
	wire->at_start = 0;
	wire->misframed = false;

	wire->end = 0;
	for (segment = wire->segments; segment < wire->segments + wire->count; segment++)
		wire->end += snemu_segment_edges(segment);
}

/* Returns how far into its segment the position is, which must be before the end. */
static u64 snemu_wire_seek(struct snemu_wire *wire)
{
	while (wire->pos - wire->at_start >= snemu_segment_edges(wire->at))
		wire->at_start += snemu_segment_edges(wire->at++);

	return wire->pos - wire->at_start;
}

static u8 snemu_wire_levels(struct snemu_wire *wire)
{
	u64 edges = snemu_wire_seek(wire);
	struct snemu_lanes lanes = wire->at->lanes;

	if (wire->at->tx)
		return (wire->idle & ~snemu_line_mask(lanes)) |
		       snemu_symbol(lanes, wire->at->tx[edges >> snemu_byte_shift(lanes)], edges);

	/* A host that receives on one line sends zeros on the other. */
	if (wire->at->rx && lanes.lines == 1)
		return wire->idle & ~SNEMU_IO0;

	return wire->idle;
}

/* Shifts a byte into the chip. Returns false if CS# rises first. */
bool snemu_wire_take(struct snemu_wire *wire, struct snemu_lanes lanes, u8 *byte)
{
	u64 edges, next = wire->pos + snemu_byte_edges(lanes);

	if (next > wire->end)
		return false;

	edges = snemu_wire_seek(wire);
	if (wire->at->tx && snemu_same_lanes(wire->at->lanes, lanes) &&
	    snemu_on_byte(lanes, edges)) {
		*byte = wire->at->tx[edges >> snemu_byte_shift(lanes)];
		wire->pos = next;
		return true;
	}

	wire->misframed = true;
	for (*byte = 0; wire->pos < next; wire->pos += snemu_symbol_edges(lanes))
		*byte = *byte << lanes.lines | (snemu_wire_levels(wire) & snemu_line_mask(lanes));

	return true;
}

/* The same, for bits that a host may rightly leave to the pull-ups. */
bool snemu_wire_take_loosely(struct snemu_wire *wire, struct snemu_lanes lanes, u8 *byte)
{
	bool misframed = wire->misframed;
	bool taken = snemu_wire_take(wire, lanes, byte);

	wire->misframed = misframed;

	return taken;
}

/* The chip's data phase starts here. Does the host's? */
void snemu_wire_expect_data(struct snemu_wire *wire)
{
	if (wire->data && (wire->pos >= wire->end || snemu_wire_seek(wire) ||
			   wire->at != wire->data))
		wire->misframed = true;
}

/* On one line, the chip's output and the host's input are IO1. */
static unsigned int snemu_output_line(struct snemu_lanes lanes)
{
	return lanes.lines == 1;
}

/* The host receives @byte, again and again. */
void snemu_wire_fill(const struct snemu_wire *wire, u8 byte)
{
	const struct snemu_segment *segment;

	for (segment = wire->segments; segment < wire->segments + wire->count; segment++)
		if (segment->rx)
			memset(segment->rx, byte, segment->len);
}

static u8 snemu_idle_byte(struct snemu_lanes lanes, u8 low_lines)
{
	u8 symbol = (SNEMU_IO_ALL & ~low_lines) >> snemu_output_line(lanes);
	unsigned int bit;
	u8 byte = 0;

	for (bit = 0; bit < BITS_PER_BYTE; bit += lanes.lines)
		byte |= (symbol & snemu_line_mask(lanes)) << bit;

	return byte;
}

/* The host receives the levels of lines that nobody drives. */
void snemu_wire_float(const struct snemu_wire *wire, u8 low_lines)
{
	const struct snemu_segment *segment;

	for (segment = wire->segments; segment < wire->segments + wire->count; segment++)
		if (segment->rx)
			memset(segment->rx, snemu_idle_byte(segment->lanes, low_lines),
			       segment->len);
}

static void snemu_give_misframed(const struct snemu_wire *wire, const struct snemu_segment *segment,
				 u64 pos, struct snemu_lanes lanes, snemu_source_t source,
				 void *context)
{
	unsigned int line = snemu_output_line(lanes);
	u8 driven = snemu_line_mask(lanes) << line;
	struct snemu_lanes host = segment->lanes;
	u32 i, bit;

	for (i = 0; i < segment->len; i++) {
		for (bit = 0; bit < BITS_PER_BYTE; bit += host.lines) {
			u8 byte, levels = wire->idle;

			if (pos >= wire->pos) {
				u64 edges = pos - wire->pos;

				source(context, edges >> snemu_byte_shift(lanes), &byte, 1);
				levels &= ~driven;
				levels |= snemu_symbol(lanes, byte, edges) << line;
			}
			segment->rx[i] <<= host.lines;
			segment->rx[i] |= levels >> snemu_output_line(host) & snemu_line_mask(host);
			pos += snemu_symbol_edges(host);
		}
	}
}

/* Drives the chip's output from here to the end. Returns the number of whole bytes. */
u32 snemu_wire_give(struct snemu_wire *wire, struct snemu_lanes lanes, snemu_source_t source,
		    void *context)
{
	unsigned int shift = snemu_byte_shift(lanes);
	const struct snemu_segment *segment;
	u64 start, end = 0;

	if (wire->pos >= wire->end)
		return 0;

	for (segment = wire->segments; segment < wire->segments + wire->count; segment++) {
		u64 from;

		start = end;
		end += snemu_segment_edges(segment);
		if (end <= wire->pos)
			continue;

		from = max(start, wire->pos);
		if (!segment->rx) {
			/* Unless each has a line of its own, both are driving. */
			if (segment->tx && (lanes.lines > 1 || segment->lanes.lines > 1))
				wire->misframed = true;
		} else if (snemu_same_lanes(segment->lanes, lanes) &&
			   snemu_on_byte(lanes, start - wire->pos)) {
			source(context, (from - wire->pos) >> shift,
			       segment->rx + ((from - start) >> shift), (end - from) >> shift);
		} else {
			wire->misframed = true;
			snemu_give_misframed(wire, segment, start, lanes, source, context);
		}
	}

	return (wire->end - wire->pos) >> shift;
}
