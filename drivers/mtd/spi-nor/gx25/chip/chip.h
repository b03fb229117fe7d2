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

#include "../parts/parts.h"

/* tPUW of the Giantec parts, which ignore writes this long after power-on. */
#define GX25_POWER_UP_US	5000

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
bool gx25_id_is_blank(u32 id);
int gx25_wake(struct gx25_chip *chip, u32 timeout_us, u32 *id);
int gx25_wake_known(struct gx25_chip *chip, u32 timeout_us);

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
int gx25_make_idle(struct gx25_chip *chip);
int gx25_configure(struct gx25_chip *chip);
int gx25_recover(struct gx25_chip *chip);
int gx25_recover_if_changed(struct gx25_chip *chip);
int gx25_refresh_status(struct gx25_chip *chip);
int gx25_clean_up(struct gx25_chip *chip, int ret);

/* power.c */
int gx25_prepare_for_sleep(struct gx25_chip *chip, bool power_down);
int gx25_return_from_sleep(struct gx25_chip *chip);
int gx25_hand_back(struct gx25_chip *chip);

bool gx25_supports(struct gx25_chip *chip, const struct spi_mem_op *op);
bool gx25_option_works(struct gx25_chip *chip, const char *option,
		       const struct spi_mem_op *ops, size_t count);
int gx25_exec(struct gx25_chip *chip, struct spi_mem_op *op);
int gx25_exec_if_supported(struct gx25_chip *chip, struct spi_mem_op *op);
int gx25_command(struct gx25_chip *chip, u8 opcode);
int gx25_read_reg(struct gx25_chip *chip, u8 opcode, u8 *value);
int gx25_write_reg(struct gx25_chip *chip, u8 opcode, u16 value, size_t len);
int gx25_read_id(struct gx25_chip *chip, u32 *id);
int gx25_read_space(struct gx25_chip *chip, u8 opcode, u8 addr_len, u32 addr,
		    void *buf, u32 len);

/**
 * struct gx25_wait - a wait for the operation that has just been started
 * @chip: the chip
 * @addr: where the operation acts, for messages
 * @pause: called after each poll that finds the chip busy, to let time pass
 * @start_us: when the operation began, moved on by any time spent suspended
 * @elapsed_us: how long it had run at the last poll
 * @polls: how many have found it busy
 * @sr1: what the last one read
 */
struct gx25_wait {
	struct gx25_chip *chip;
	u32 addr;
	int (*pause)(struct gx25_wait *wait);
	u32 start_us;
	u32 elapsed_us;
	unsigned int polls;
	u8 sr1;
};

/* poll.c */
u32 gx25_timeout_us(const struct gx25_chip *chip, enum gx25_op op);
int gx25_timed_out(struct gx25_chip *chip, u32 timeout_us);
int gx25_poll(struct gx25_chip *chip, u8 *sr1);
int gx25_read_errors(struct gx25_chip *chip, u32 *errors);
int gx25_check_errors(struct gx25_chip *chip, u32 addr);
int gx25_is_suspended(struct gx25_chip *chip, u32 sus, bool *suspended);
int gx25_send_resume(struct gx25_chip *chip);

/* idle.c */
int gx25_wait_idle(struct gx25_chip *chip, u32 timeout_us);
int gx25_finish_suspended(struct gx25_chip *chip, u32 timeout_us);

/* wait.c */
u32 gx25_now_us(void);
void gx25_init_wait(struct gx25_wait *wait, struct gx25_chip *chip, u32 addr);
void gx25_note_pause(struct gx25_wait *wait);
int gx25_poll_while_busy(struct gx25_wait *wait);
int gx25_check_executed(struct gx25_wait *wait);
int gx25_wait_till_ready(struct gx25_chip *chip, u32 addr);

/* status.c */
int gx25_read_registers(struct gx25_chip *chip, u32 registers, u32 *status);
int gx25_implausible(struct gx25_chip *chip, u32 first, u32 second);
int gx25_read_twice(struct gx25_chip *chip, u32 registers, u32 *status);
int gx25_read_status(struct gx25_chip *chip);
int gx25_compare_status(struct gx25_chip *chip, u32 registers);
int gx25_no_answer(struct gx25_chip *chip);
int gx25_lost_status(struct gx25_chip *chip);
int gx25_check_present(struct gx25_chip *chip);
bool gx25_poll_proves_presence(const struct gx25_chip *chip);
int gx25_check_power_kept(struct gx25_chip *chip);

/* reset.c */
void gx25_plan_restore(struct gx25_chip *chip, u32 status);
bool gx25_can_reset(struct gx25_chip *chip);
int gx25_reset(struct gx25_chip *chip);

/**
 * struct gx25_status_write - one change of the status registers
 * @value: what they are to hold. SRP1 and the LB bits are not taken from here.
 * @registers: which of them to write, where the chip lets us choose
 * @raise: the only way to set SRP1 or LB bits
 * @nonvolatile: write the stored bits too
 */
struct gx25_status_write {
	u32 value;
	u32 registers;
	u32 raise;
	bool nonvolatile;
};

/**
 * enum gx25_storage - where a change of the protection goes
 * @GX25_VOLATILE: into force, until power-off
 * @GX25_NONVOLATILE: into force and into the stored bits
 * @GX25_NONVOLATILE_ALWAYS: the same, even if it is in force already
 */
enum gx25_storage {
	GX25_VOLATILE,
	GX25_NONVOLATILE,
	GX25_NONVOLATILE_ALWAYS,
};

/* write.c */
int gx25_try_write_enable(struct gx25_chip *chip, enum gx25_op op,
			  bool *enabled);
int gx25_write_enable(struct gx25_chip *chip, enum gx25_op op);
int gx25_write_status(struct gx25_chip *chip,
		      const struct gx25_status_write *write);
int gx25_set_status(struct gx25_chip *chip, u32 new, enum gx25_storage storage);
int gx25_load_stored_status(struct gx25_chip *chip);

/* hold.c */
bool gx25_srp1_holds(const struct gx25_chip *chip);
const char *gx25_refusal_reason(const struct gx25_chip *chip);
int gx25_report_refusal(struct gx25_chip *chip);
int gx25_test_hold(struct gx25_chip *chip, bool *held);
int gx25_check_not_held(struct gx25_chip *chip);
int gx25_set_srp1(struct gx25_chip *chip, bool set);

#define GX25_UID_MAX_LEN	16

/* otp.c */
bool gx25_otp_is_locked(const struct gx25_chip *chip, u32 offset, u32 len);
int gx25_otp_read(struct gx25_chip *chip, u32 offset, u32 len, u8 *buf);
int gx25_otp_write(struct gx25_chip *chip, u32 offset, u32 len, const u8 *data);
int gx25_otp_erase(struct gx25_chip *chip, u32 offset, u32 len);
int gx25_otp_lock(struct gx25_chip *chip, u32 offset, u32 len);

/* uid.c */
int gx25_read_uid(struct gx25_chip *chip, u8 *uid);
void gx25_test_otp_reads(struct gx25_chip *chip, u8 *uid, bool *otp_works,
			 bool *uid_works);

/**
 * struct gx25_lock_memory - what unlocks have opened, so that locks can mend it
 * @opened: a bit for each 4 KiB that was unlocked without being asked for
 * @unlocked: the last request that unlocked something
 * @before: what was locked before that; empty if it may not come back
 * @needless: the last request, if it was an unlock with nothing to unlock
 * @left: the lock as we left it. If the chip has another, all this is void.
 * @stored: the lock from before the first volatile change
 */
struct gx25_lock_memory {
	unsigned long *opened;
	struct gx25_range unlocked;
	struct gx25_range before;
	struct gx25_range needless;
	struct gx25_range left;
	struct gx25_range stored;
};

/**
 * struct gx25_locker - how one chip is locked. chip->lock guards it.
 * @chip: the chip
 * @no_wp: locks do not set SRP0
 * @volatile_only: changes last until power-off
 * @srp1_stored_clear: we have stored SRP1 as 0, so SRP0 is safe to store
 * @told_of_srp0: the log has said that SRP0 is stored
 * @told_of_relock: it has explained a refused lock after a needless unlock
 * @memory: see there
 */
struct gx25_locker {
	struct gx25_chip *chip;
	bool no_wp;
	bool volatile_only;
	bool srp1_stored_clear;
	bool told_of_srp0;
	bool told_of_relock;
	struct gx25_lock_memory memory;
};

/* relock.c */
int gx25_init_locker(struct gx25_locker *locker, struct gx25_chip *chip);
void gx25_check_memory(struct gx25_locker *locker);
void gx25_remember_unlock(struct gx25_locker *locker,
			  const struct gx25_range *request,
			  const struct gx25_range *before);
void gx25_remember_lock(struct gx25_locker *locker);
bool gx25_plan_lock(struct gx25_locker *locker,
		    const struct gx25_range *request, struct gx25_range *target);

/* protect.c */
int gx25_refresh_lock(struct gx25_chip *chip);
int gx25_check_writable(struct gx25_chip *chip, const struct gx25_range *range);
int gx25_lock(struct gx25_locker *locker, const struct gx25_range *request);
int gx25_unlock(struct gx25_locker *locker, const struct gx25_range *request,
		u32 erase_size);

/* freeze.c */
int gx25_is_frozen(struct gx25_chip *chip, bool *frozen);
int gx25_freeze(struct gx25_chip *chip);

#endif /* __GX25_CHIP_H */
