/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __SPI_NOR_EMU_WIRE_H
#define __SPI_NOR_EMU_WIRE_H

#include <linux/bits.h>
#include <linux/types.h>

#define SNEMU_IO0	BIT(0)
#define SNEMU_IO2	BIT(2)
#define SNEMU_IO_ALL	GENMASK(3, 0)

/* Positions count clock edges from the fall of CS#, so that DTR fits. */
#define SNEMU_EDGES_PER_CLOCK	2

/**
 * struct snemu_lanes - how bits travel
 * @lines: 1, 2 or 4
 * @dtr: on both edges of the clock
 */
struct snemu_lanes {
	u8 lines;
	bool dtr;
};

/**
 * struct snemu_segment - a stretch of a command in which the host does one thing
 * @tx: what it sends, or NULL
 * @rx: where it receives, or NULL. With neither it only gives clocks.
 * @len: in bytes
 * @hz: its clock rate
 * @lanes: its lines and rate
 */
struct snemu_segment {
	const u8 *tx;
	u8 *rx;
	u32 len;
	u32 hz;
	struct snemu_lanes lanes;
};

/**
 * struct snemu_wire - all that the host does while CS# is low
 * @segments: in order, and none of them empty
 * @count: how many there are, at least 1
 * @data: the one that the host means as the data, or NULL if it did not say
 * @idle: the levels of IO3 to IO0 when nobody drives them
 * @end: the position at which CS# rises
 * @pos: how far the chip has got
 * @at: the segment that holds @pos, or an earlier one
 * @at_start: the position at which that starts
 * @misframed: the chip took something in another way than the host sent it
 *
 * The controller fills in the first three.
 */
struct snemu_wire {
	const struct snemu_segment *segments;
	unsigned int count;
	const struct snemu_segment *data;

	u8 idle;
	u64 end;
	u64 pos;
	const struct snemu_segment *at;
	u64 at_start;
	bool misframed;
};

/* Gives @len bytes of the chip's output, from byte @offset of it. */
typedef void (*snemu_source_t)(void *context, u32 offset, u8 *buf, u32 len);

u64 snemu_wire_ns(const struct snemu_wire *wire);
u32 snemu_wire_hz(const struct snemu_wire *wire);
void snemu_wire_rewind(struct snemu_wire *wire, u8 low_lines);
bool snemu_wire_take(struct snemu_wire *wire, struct snemu_lanes lanes, u8 *byte);
bool snemu_wire_take_loosely(struct snemu_wire *wire, struct snemu_lanes lanes, u8 *byte);
void snemu_wire_expect_data(struct snemu_wire *wire);
void snemu_wire_fill(const struct snemu_wire *wire, u8 byte);
void snemu_wire_float(const struct snemu_wire *wire, u8 low_lines);
u32 snemu_wire_give(struct snemu_wire *wire, struct snemu_lanes lanes, snemu_source_t source,
		    void *context);

#endif /* __SPI_NOR_EMU_WIRE_H */
