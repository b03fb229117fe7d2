/* SPDX-License-Identifier: GPL-2.0 */
/* Layer 1: the parts, as data. Nothing here touches a chip. */
#ifndef __GX25_PARTS_H
#define __GX25_PARTS_H

#include <linux/bits.h>
#include <linux/sizes.h>

#include "../compat.h"

#define GX25_ID_LEN		3
#define GX25_PAGE_SIZE		256

/*
 * The status registers are handled as one word, S0 to S23 as the datasheets
 * number them. These bits are in the same place wherever they exist.
 */
#define GX25_SR1		GENMASK(7, 0)
#define GX25_SR2		GENMASK(15, 8)
#define GX25_SR3		GENMASK(23, 16)
#define GX25_SR_WIP		BIT(0)
#define GX25_SR_WEL		BIT(1)
#define GX25_SR_BP0		BIT(2)
#define GX25_SR_SRP0		BIT(7)
#define GX25_SR_QE		BIT(9)
#define GX25_SR_SUS2		BIT(10)
#define GX25_SR_SUS		BIT(15)
#define GX25_SR_PE		BIT(18)
#define GX25_SR_EE		BIT(19)
#define GX25_SR_DRV		GENMASK(22, 21)

/* Not in a status register: stands for WPS where a configuration byte has it. */
#define GX25_CONFIG_WPS		BIT(24)

#define GX25_SR1_WRITABLE	(GX25_SR1 & ~(GX25_SR_WIP | GX25_SR_WEL))

/* An erase runs for this long between suspends, which is above every tRS. */
#define GX25_ERASE_SLICE_US	400

/* What a basic table can claim, as far as it tells parts apart. */
#define GX25_SFDP_QPI		BIT(0)
#define GX25_SFDP_DTR		BIT(1)
#define GX25_SFDP_QER_4		BIT(2)

/* What keeps a chip busy. */
enum gx25_op {
	GX25_PROGRAM,
	GX25_ERASE_4K,
	GX25_ERASE_32K,
	GX25_ERASE_64K,
	GX25_ERASE_CHIP,
	GX25_WRITE_STATUS,
	GX25_NR_OPS
};

/**
 * struct gx25_time - how long an operation takes
 * @typ_us: typically
 * @max_us: at most, at the hottest grade
 */
struct gx25_time {
	u32 typ_us;
	u32 max_us;
};

/**
 * struct gx25_bits - masks of the status bits that differ between families; 0 if absent
 * @bp: the block protect bits; each step doubles the protected size
 * @tb: protects from the bottom, not the top
 * @sec: counts in sectors, not blocks
 * @cmp: protects the complement
 * @srp1: holds the status registers until power-off, or for ever
 * @lb: locks the first OTP region. The next regions have the next bits.
 * @lb_doubtful: may lock a part of the OTP too, so it is heeded but never set
 * @sus: an operation is suspended
 * @errors: an operation failed
 * @ads: the address mode is 4-byte
 * @adp: the address mode is 4-byte at power-on
 * @hold_rst: the HOLD# pin is RESET#
 * @dc: dual and quad I/O reads take more dummy clocks
 * @wps: each block has a lock of its own, and the bits above do not count
 * @kept: bits of SR2 that are not ours to change, and are written as they read
 */
struct gx25_bits {
	u32 bp;
	u32 tb;
	u32 sec;
	u32 cmp;
	u32 srp1;
	u32 lb;
	u32 lb_doubtful;
	u32 sus;
	u32 errors;
	u32 ads;
	u32 adp;
	u32 hold_rst;
	u32 dc;
	u32 wps;
	u32 kept;
};

/**
 * struct gx25_otp - the security registers, as the regions that can be locked
 * @regions: how many there are
 * @size: bytes in each
 * @base: address of the first
 * @stride: distance between their addresses
 * @erase_size: bytes that one command erases
 * @doubtful_tail: bytes at the end of each that may not exist, so are only read
 * @read_only: the layout or the lock bits are not certain enough to write
 */
struct gx25_otp {
	u16 regions;
	u16 size;
	u16 base;
	u16 stride;
	u16 erase_size;
	u16 doubtful_tail;
	bool read_only;
};

/**
 * struct gx25_encodings - some values of the protection bits
 * @mask: the bits that count; 0 ends a list
 * @value: what those are
 */
struct gx25_encodings {
	u32 mask;
	u32 value;
};

/**
 * struct gx25_family - what the parts of one datasheet share
 * @name: for debugfs
 * @no_datasheet: times and erase suspend come from the SFDP
 * @bits: where the status bits are
 * @single_status_writes: write SR1 with 01h and SR2 with 31h, a byte each.
 *	Otherwise 01h always takes both.
 * @no_sr2: there is only one status register
 * @no_qe: quad commands always work, and there is no QE bit
 * @has_sr3: there is a third status register
 * @hidden_dc: BBh and EBh may need more dummy clocks, and no status bit tells
 * @srp1_doubtful: another chip with this ID has something else in SRP1's place
 * @can_freeze: the datasheet says that SRP1 holds the status until power-off
 * @program_in_suspend: a page can be programmed while an erase is suspended
 * @all_sectors_bp: with SEC, the least BP value that protects everything
 * @disputed_sectors_bp: with SEC, a BP value that protects 32 KiB by some
 *	accounts and everything by others, or 0
 * @disputed_bp: without SEC, a BP bit that counts only by some accounts, or 0
 * @attested: the only encodings that may be written, or NULL for all
 * @can_provision: factory settings may be stored, since we have this datasheet
 * @drive_percent: the drive strength for each value of DRV; 0 if reserved or unknown
 * @uid_len: bytes of unique ID, or 0
 * @block_size: what BP=1 protects without SEC
 * @otp: the security registers
 * @times: of each operation but chip erase; for a program, of a whole page.
 *	With @no_datasheet, only typical ones, for an SFDP that gives none.
 * @suspend_us: tSUS, or 0 if erases are not to be suspended
 * @max_hz: the rated clock, at the highest supply voltage
 * @max_slow_read_hz: the rated clock of 03h, at the lowest supply voltage
 * @max_hz_without_dc: DC has to be set above this clock rate, or 0
 * @dc_slow_read_hz: with DC set only 03h is safe, at this clock rate; or 0
 * @max_dtr_hz: limit of DTR reads at the highest supply voltage, or 0
 */
struct gx25_family {
	const char *name;
	bool no_datasheet;
	struct gx25_bits bits;
	bool single_status_writes;
	bool no_sr2;
	bool no_qe;
	bool has_sr3;
	bool hidden_dc;
	bool srp1_doubtful;
	bool can_freeze;
	bool program_in_suspend;
	u8 all_sectors_bp;
	u8 disputed_sectors_bp;
	u8 disputed_bp;
	const struct gx25_encodings *attested;
	bool can_provision;
	u8 drive_percent[4];
	u8 uid_len;
	u32 block_size;
	struct gx25_otp otp;
	struct gx25_time times[GX25_NR_OPS];
	u16 suspend_us;
	u32 max_hz;
	u32 max_slow_read_hz;
	u32 max_hz_without_dc;
	u32 dc_slow_read_hz;
	u32 max_dtr_hz;
};

/**
 * struct gx25_part - one kind of chip
 * @info: for the core. It has no size, so that the core reads the SFDP.
 * @size: bytes in the array
 * @family: what it shares with its siblings
 * @chip_erase: time of a chip erase
 * @compatible: if set, the part is taken only when the board names it
 * @min_sfdp_minor: the oldest revision of the basic table that matches
 * @sfdp_has: GX25_SFDP_ features that the basic table must claim
 * @sfdp_lacks: GX25_SFDP_ features that it must not claim
 * @ignored_bp: BP bits that do not count without SEC
 */
struct gx25_part {
	struct flash_info info;
	u32 size;
	const struct gx25_family *family;
	struct gx25_time chip_erase;
	const char *compatible;
	u8 min_sfdp_minor;
	u8 sfdp_has;
	u8 sfdp_lacks;
	u8 ignored_bp;
};

/**
 * struct gx25_vendor - a maker's parts
 * @name: for sysfs
 * @parts: of those with the same ID, the first that fits is taken
 * @nr_parts: how many
 */
struct gx25_vendor {
	const char *name;
	const struct gx25_part *parts;
	unsigned int nr_parts;
};

/**
 * struct gx25_basic_dwords - the start of a chip's basic SFDP table
 * @minor: its revision
 * @count: how many of @dwords it has
 * @dwords: up to the last one that matters here
 */
struct gx25_basic_dwords {
	u8 minor;
	u8 count;
	u32 dwords[18];
};

extern const struct gx25_vendor gx25_giantec;
extern const struct gx25_vendor gx25_gigadevice;
extern const struct gx25_vendor gx25_gigadevice_relatives;
extern const struct gx25_vendor gx25_gigadevice_large;

static inline u32 gx25_id_of(const u8 *id)
{
	return id[0] << 16 | id[1] << 8 | id[2];
}

static inline u32 gx25_part_id(const struct gx25_part *part)
{
	return gx25_id_of(gx25_flash_id(&part->info));
}

/* The status registers that the family has, as GX25_SR1 to GX25_SR3. */
static inline u32 gx25_registers(const struct gx25_family *family)
{
	return GX25_SR1 | (family->no_sr2 ? 0 : GX25_SR2) |
	       (family->has_sr3 ? GX25_SR3 : 0);
}

/* The LB bits of all OTP regions. */
static inline u32 gx25_all_lb(const struct gx25_family *family)
{
	return (family->bits.lb << family->otp.regions) - family->bits.lb;
}

/* How much of @len bytes from @addr lies in the same page. */
static inline u32 gx25_within_page(u32 addr, u32 len)
{
	return min(len, GX25_PAGE_SIZE - addr % GX25_PAGE_SIZE);
}

/* lookup.c */
bool gx25_is_our_maker(u32 id);
bool gx25_is_our_id(u32 id);
u32 gx25_safe_hz(u32 id);
const struct gx25_part *gx25_part_by_name(const char *name);
const struct gx25_part *gx25_part_by_node(const struct device_node *node);
const struct gx25_part *gx25_find_part(u32 id, const struct gx25_part *named,
				       const struct gx25_basic_dwords *basic,
				       const struct gx25_vendor **vendor);
bool gx25_fits_a_named_part(u32 id, const struct gx25_basic_dwords *basic);

/* times.c */
void gx25_get_times(const struct gx25_part *part,
		    const struct gx25_basic_dwords *basic,
		    struct gx25_time *times, u32 *suspend_us);
bool gx25_programs_in_suspend(const struct gx25_part *part,
			      const struct gx25_basic_dwords *basic);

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

static inline u32 gx25_srp_bits(const struct gx25_family *family)
{
	return GX25_SR_SRP0 | family->bits.srp1;
}

/* The bits that say what is protected, and those that hold them. */
static inline u32 gx25_lock_bits(const struct gx25_family *family)
{
	return gx25_protection_bits(family) | gx25_srp_bits(family);
}

static inline bool gx25_same_lock(const struct gx25_family *family, u32 a, u32 b)
{
	return !((a ^ b) & gx25_lock_bits(family));
}

/* Returns @status, with the bits of @mask taken from @other. */
static inline u32 gx25_merge_bits(u32 status, u32 other, u32 mask)
{
	return (status & ~mask) | (other & mask);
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

#endif /* __GX25_PARTS_H */
