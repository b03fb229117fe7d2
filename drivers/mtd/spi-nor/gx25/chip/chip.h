/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Layer 2: one chip. Every function that takes a chip needs chip->lock held,
 * apart from gx25_init_chip(), gx25_fail() and gx25_limit_core_op().
 */
#ifndef __GX25_CHIP_H
#define __GX25_CHIP_H

#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/spi/spi-mem.h>

#include "../parts/range.h"

/**
 * enum gx25_state - what the chip is doing, as far as we know
 * @GX25_UNKNOWN: anything; it has to be recovered before it is used
 * @GX25_ASLEEP: the same, and it may be in deep power-down
 * @GX25_READY: idle, with the status that we last read
 * @GX25_BUSY: from write enable until the operation has been seen to end
 * @GX25_ERASE_SUSPENDED: ready for reads and programs outside the erase
 * @GX25_BUSY_IN_SUSPEND: programming, with an erase suspended
 */
enum gx25_state {
	GX25_UNKNOWN,
	GX25_ASLEEP,
	GX25_READY,
	GX25_BUSY,
	GX25_ERASE_SUSPENDED,
	GX25_BUSY_IN_SUSPEND,
};

/**
 * struct gx25_chip - one chip
 * @nor: the core's view of it
 * @dev: for messages
 * @part: what it is; NULL until it has been identified
 * @family: that of @part
 * @id: that of @part, as one number
 * @size: bytes in the array
 * @times: of each operation
 * @suspend_us: tSUS, or 0 if erases are not to be suspended
 * @program_in_suspend: a page can be programmed while an erase is suspended
 * @board_hz: the clock rate that the board asks for
 * @short_reads: the board cannot take long read commands
 * @failure_limit: for messages about the hardware
 * @refusal_limit: for messages about refused requests
 * @lock: guards the bus, the bounce buffer and all that follows
 * @state: changed only in state.c
 * @op: the last operation that was started, or the longest that may have been
 * @status: the status registers, when they last read the same twice
 * @locked: what @status protects
 * @floating_byte: what the bus gives when nothing drives it
 * @a24_set: A24 may be set
 * @needs_other_mode: reads work only outside the power-on address mode
 * @quad: quad commands are in use, so QE is kept set
 * @dtr: DTR reads are in use
 * @use_dc: DC is kept set, for a clock that needs it
 * @hides_lb: a volatile write of LB=0 makes a set LB read as 0
 * @volatile_is_ours: we have set a lock or SRP1 that power-off would undo
 * @restore_pending: the next recovery has to put @saved_status back in force
 * @saved_status: see @restore_pending
 * @op_hz: the clock limit of our operations, if the controller obeys one; or 0
 * @read_map: the mapping for reads, if we have replaced the core's
 */
struct gx25_chip {
	struct spi_nor *nor;
	struct device *dev;
	const struct gx25_part *part;
	const struct gx25_family *family;
	u32 id;
	u32 size;
	struct gx25_time times[GX25_NR_OPS];
	u32 suspend_us;
	bool program_in_suspend;
	u32 board_hz;
	bool short_reads;
	struct ratelimit_state failure_limit;
	struct ratelimit_state refusal_limit;

	struct mutex lock;	/* see above */
	enum gx25_state state;
	enum gx25_op op;
	u32 status;
	struct gx25_range locked;
	u8 floating_byte;
	bool a24_set;
	bool needs_other_mode;
	bool quad;
	bool dtr;
	bool use_dc;
	bool hides_lb;
	bool volatile_is_ours;
	bool restore_pending;
	u32 saved_status;
	u32 op_hz;
	struct spi_mem_dirmap_desc *read_map;
};

/* log.c */
__printf(3, 4)
int gx25_fail(struct gx25_chip *chip, int err, const char *format, ...);

/* delay.c */
bool gx25_can_sleep(void);
void gx25_spin(u32 us);
void gx25_pause(u32 us);

/* state.c */
void gx25_init_chip(struct gx25_chip *chip, struct spi_nor *nor);
void gx25_set_part(struct gx25_chip *chip, const struct gx25_part *part,
		   const struct gx25_basic_dwords *basic);
void gx25_mark_ready(struct gx25_chip *chip);
void gx25_mark_unknown(struct gx25_chip *chip);
void gx25_mark_asleep(struct gx25_chip *chip);
void gx25_mark_started(struct gx25_chip *chip, enum gx25_op op);
void gx25_mark_ended(struct gx25_chip *chip);
void gx25_mark_suspended(struct gx25_chip *chip);
void gx25_mark_resumed(struct gx25_chip *chip, enum gx25_op erase);

/* Whether the chip takes a read or a program now. */
static inline bool gx25_is_usable(const struct gx25_chip *chip)
{
	return chip->state == GX25_READY || chip->state == GX25_ERASE_SUSPENDED;
}

/* Whether blocks are locked one by one, which nothing that we read shows. */
static inline bool gx25_has_block_locks(const struct gx25_chip *chip)
{
	return chip->status & chip->family->bits.wps;
}

/* clock.c */
void gx25_limit_clock(struct gx25_chip *chip, u32 hz);
void gx25_unlimit_clock(struct gx25_chip *chip);
void gx25_limit_core_op(const struct gx25_chip *chip, struct spi_mem_op *op);
void gx25_choose_clock(struct gx25_chip *chip, bool dc_allowed);

/* wake.c */
bool gx25_is_silence(u32 id);
int gx25_wake(struct gx25_chip *chip, u32 timeout_us, u32 *id);
int gx25_find_again(struct gx25_chip *chip, u32 timeout_us);

/* array.c */
#define GX25_SAMPLE_LEN		64

int gx25_read_unchecked(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf);
int gx25_read_array(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf);
int gx25_find_sample(struct gx25_chip *chip, u32 *addr, u8 *sample);
int gx25_send_program(struct gx25_chip *chip, u32 addr, u32 len, const u8 *buf,
		      u32 *sent);
int gx25_send_erase(struct gx25_chip *chip, enum gx25_op erase, u32 addr);

/* mapping.c */
bool gx25_dc_may_be_set(const struct gx25_chip *chip);
int gx25_map_reads(struct gx25_chip *chip);
void gx25_unmap_reads(struct gx25_chip *chip);
int gx25_fit_commands(struct gx25_chip *chip);

/* modes.c */
int gx25_set_up_quad(struct gx25_chip *chip);
int gx25_set_up_modes(struct gx25_chip *chip);
int gx25_clear_dc(struct gx25_chip *chip);

/* address.c */
u8 gx25_mode_addr_len(const struct gx25_chip *chip);
int gx25_clear_a24(struct gx25_chip *chip);
int gx25_set_address_mode(struct gx25_chip *chip, bool four_bytes);
int gx25_set_up_addressing(struct gx25_chip *chip);
int gx25_restore_addressing(struct gx25_chip *chip);

/* recover.c */
int gx25_settle(struct gx25_chip *chip);
int gx25_set_up(struct gx25_chip *chip);
int gx25_recover(struct gx25_chip *chip);
int gx25_sync(struct gx25_chip *chip);
int gx25_sync_fully(struct gx25_chip *chip);
int gx25_finish(struct gx25_chip *chip, int ret);

/* power.c */
int gx25_prepare_for_sleep(struct gx25_chip *chip, bool power_down);
int gx25_return_from_sleep(struct gx25_chip *chip);
int gx25_hand_back(struct gx25_chip *chip);

#endif /* __GX25_CHIP_H */
