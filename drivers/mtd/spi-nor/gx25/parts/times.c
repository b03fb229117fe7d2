// SPDX-License-Identifier: GPL-2.0
/* How long a chip takes: by its datasheet, or else by its SFDP. */

#include <linux/bitfield.h>
#include <linux/time64.h>

#include "parts.h"

/* DWORDs of the basic table, counted from 0: JESD216A, sections 6.4.13 to 16. */
#define GX25_DWORD_ERASE		9
#define GX25_ERASE_FACTOR		GENMASK(3, 0)
#define GX25_ERASE_TYPE_1		GENMASK(10, 4)
#define GX25_ERASE_TYPE_2		GENMASK(17, 11)
#define GX25_ERASE_TYPE_3		GENMASK(24, 18)

#define GX25_DWORD_PROGRAM		10
#define GX25_PROGRAM_FACTOR		GENMASK(3, 0)
#define GX25_PROGRAM_PAGE		GENMASK(13, 8)
#define GX25_CHIP_ERASE_TIME			GENMASK(30, 24)

#define GX25_DWORD_SUSPEND		11
#define GX25_PROGRAM_ELSEWHERE		BIT(5)
#define GX25_SUSPEND_INTERVAL		GENMASK(23, 20)
#define GX25_SUSPEND_INTERVAL_UNIT_US	64
#define GX25_SUSPEND_LATENCY		GENMASK(30, 24)
#define GX25_NO_SUSPEND			BIT(31)

#define GX25_DWORD_OPCODES		12
#define GX25_SUSPEND_OPCODES		GENMASK(31, 16)
#define GX25_USUAL_SUSPEND_OPCODES	0x757a

/* Each time is a count, and above it the index of a unit. */
#define GX25_TIME_COUNT			GENMASK(4, 0)
#define GX25_TIME_UNIT			GENMASK(6, 5)

/* If no source gives a maximum. Twice this is the core's time-out of 40 s. */
#define GX25_CORE_MAX_US		(20 * USEC_PER_SEC)
/* So that every time-out fits in 32 bits. */
#define GX25_LONGEST_US			(1000 * USEC_PER_SEC)

static const u32 gx25_erase_units_us[] = { 1000, 16000, 128000, 1000000 };
static const u32 gx25_chip_units_us[] = { 16000, 256000, 4000000, 64000000 };
static const u32 gx25_program_units_us[] = { 8, 64 };
/* The first is 128 ns, rounded up. */
static const u32 gx25_latency_units_us[] = { 1, 1, 8, 64 };

static u32 gx25_sfdp_us(u32 field, const u32 *units_us)
{
	return (FIELD_GET(GX25_TIME_COUNT, field) + 1) *
	       units_us[FIELD_GET(GX25_TIME_UNIT, field)];
}

static void gx25_set_time(struct gx25_time *time, u32 field,
			  const u32 *units_us, u32 factor)
{
	u64 typ_us = gx25_sfdp_us(field, units_us);

	time->typ_us = min_t(u64, typ_us, GX25_LONGEST_US);
	time->max_us = min_t(u64, typ_us * 2 * (factor + 1), GX25_LONGEST_US);
}

/* Where the tables have no typical times, GD25Q64E's serve to pace the polls. */
static void gx25_guess_times(u32 size, struct gx25_time *times)
{
	unsigned int op;

	if (!times[GX25_PROGRAM].typ_us) {
		times[GX25_PROGRAM].typ_us = 500;
		times[GX25_ERASE_4K].typ_us = 45000;
		times[GX25_ERASE_32K].typ_us = 150000;
		times[GX25_ERASE_64K].typ_us = 250000;
		times[GX25_ERASE_CHIP].typ_us = size / SZ_64K * 187500;
		times[GX25_WRITE_STATUS].typ_us = 5000;
	}

	for (op = 0; op < GX25_NR_OPS; op++)
		times[op].max_us = GX25_CORE_MAX_US;
	times[GX25_ERASE_CHIP].max_us *= DIV_ROUND_UP(size, SZ_2M);
}

static bool gx25_has_dword(const struct gx25_basic_dwords *basic,
			   unsigned int index)
{
	return index < basic->count && basic->dwords[index] &&
	       basic->dwords[index] != U32_MAX;
}

/* The erase types have been checked to be 4, 32 and 64 KiB, in that order. */
static void gx25_parse_times(const struct gx25_basic_dwords *basic,
			     struct gx25_time *times)
{
	u32 erase = basic->dwords[GX25_DWORD_ERASE];
	u32 program = basic->dwords[GX25_DWORD_PROGRAM];
	u32 factor = FIELD_GET(GX25_ERASE_FACTOR, erase);

	if (!gx25_has_dword(basic, GX25_DWORD_ERASE) ||
	    !gx25_has_dword(basic, GX25_DWORD_PROGRAM))
		return;

	gx25_set_time(&times[GX25_ERASE_4K], FIELD_GET(GX25_ERASE_TYPE_1, erase),
		      gx25_erase_units_us, factor);
	gx25_set_time(&times[GX25_ERASE_32K], FIELD_GET(GX25_ERASE_TYPE_2, erase),
		      gx25_erase_units_us, factor);
	gx25_set_time(&times[GX25_ERASE_64K], FIELD_GET(GX25_ERASE_TYPE_3, erase),
		      gx25_erase_units_us, factor);
	gx25_set_time(&times[GX25_ERASE_CHIP], FIELD_GET(GX25_CHIP_ERASE_TIME, program),
		      gx25_chip_units_us, factor);
	gx25_set_time(&times[GX25_PROGRAM], FIELD_GET(GX25_PROGRAM_PAGE, program),
		      gx25_program_units_us,
		      FIELD_GET(GX25_PROGRAM_FACTOR, program));
}

/* Returns tSUS, or 0 unless the table describes a suspend like the one we send. */
static u32 gx25_parse_suspend(const struct gx25_basic_dwords *basic)
{
	u32 suspend = basic->dwords[GX25_DWORD_SUSPEND];
	u32 opcodes = basic->dwords[GX25_DWORD_OPCODES];
	u32 interval_us = (FIELD_GET(GX25_SUSPEND_INTERVAL, suspend) + 1) *
			  GX25_SUSPEND_INTERVAL_UNIT_US;

	if (!gx25_has_dword(basic, GX25_DWORD_SUSPEND) ||
	    !gx25_has_dword(basic, GX25_DWORD_OPCODES))
		return 0;

	if (suspend & GX25_NO_SUSPEND || interval_us > GX25_ERASE_SLICE_US ||
	    FIELD_GET(GX25_SUSPEND_OPCODES, opcodes) != GX25_USUAL_SUSPEND_OPCODES)
		return 0;

	return gx25_sfdp_us(FIELD_GET(GX25_SUSPEND_LATENCY, suspend),
			    gx25_latency_units_us);
}

/**
 * gx25_get_times() - find out how long a chip takes
 * @part: what it is
 * @basic: its basic table, which counts only if there is no datasheet
 * @times: takes the time of each operation
 * @suspend_us: takes tSUS, or 0 if erases are not to be suspended
 */
void gx25_get_times(const struct gx25_part *part,
		    const struct gx25_basic_dwords *basic,
		    struct gx25_time *times, u32 *suspend_us)
{
	const struct gx25_family *family = part->family;

	memcpy(times, family->times, sizeof(family->times));
	times[GX25_ERASE_CHIP] = part->chip_erase;
	*suspend_us = family->suspend_us;

	if (family->no_datasheet) {
		gx25_guess_times(part->size, times);
		gx25_parse_times(basic, times);
		*suspend_us = family->bits.sus ? gx25_parse_suspend(basic) : 0;
	}
}

/* Whether a page outside the block can be programmed in a suspended erase. */
bool gx25_programs_in_suspend(const struct gx25_part *part,
			      const struct gx25_basic_dwords *basic)
{
	if (part->family->no_datasheet)
		return basic->dwords[GX25_DWORD_SUSPEND] & GX25_PROGRAM_ELSEWHERE;

	return part->family->program_in_suspend;
}
