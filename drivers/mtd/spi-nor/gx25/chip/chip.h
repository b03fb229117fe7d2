/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Layer 2: one chip. Every function that takes a chip needs chip->lock held,
 * apart from gx25_init_chip(), gx25_fail() and gx25_limit_core_op().
 */
#ifndef __GX25_CHIP_H
#define __GX25_CHIP_H

#include <linux/list.h>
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
 * struct gx25_saved_status - what a read of the status registers does not show
 * @wanted: the status that is to be in force
 * @wanted_mask: the bits of @wanted that a loss of power could change. A recovery
 *	puts these back, and takes the other bits as it finds them.
 * @restore_all: a reset or a write of ours is under way, so a recovery puts back
 *	every bit of @wanted, not only those of @wanted_mask
 * @has_boot_lock: the lock is put back even if another master has changed it
 * @stored: the bits that a power cycle would bring back
 * @stored_known: we have written those, or read them after a reset. Otherwise
 *	they are a guess: what was in force before we changed anything.
 * @undo: the stored bits from before the change that is under way
 * @undo_mask: the bits of @undo that a recovery has to store again
 */
struct gx25_saved_status {
	u32 wanted;
	u32 wanted_mask;
	bool restore_all;
	bool has_boot_lock;
	u32 stored;
	bool stored_known;
	u32 undo;
	u32 undo_mask;
};

/**
 * struct gx25_stats - what has happened since probe, for sysfs
 * @status_writes: stored status writes
 * @timeouts: waits that were given up
 * @recoveries: times that the chip was brought back from an unknown state
 * @programs: program commands for the array
 * @erases: erase commands for it
 * @slow_erases: those that took longer than the datasheet's maximum
 * @max_erase_us: the time of the longest
 * @max_erase_offset: its address
 * @verify_failures: programs and erases that read back wrong
 */
struct gx25_stats {
	atomic_long_t status_writes;
	atomic_long_t timeouts;
	atomic_long_t recoveries;
	atomic_long_t programs;
	atomic_long_t erases;
	atomic_long_t slow_erases;
	atomic_long_t max_erase_us;
	atomic_long_t max_erase_offset;
	atomic_long_t verify_failures;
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
 * @stats: changed under @lock, and read without it
 * @lock: guards the bus, the bounce buffer and all that follows
 * @state: changed only by the gx25_mark_*() functions
 * @op: the operation to time a wait by: the last one that we started, or a guess
 * @wel_seen: SR1 was read before @op was sent, and showed WEL
 * @status: the status registers in force, as gx25_read_status() last read them
 * @locked: what @status protects
 * @frozen: SRP1 is set, and the chip has been seen to refuse a status write
 * @saved: the wanted and the stored status
 * @floating_byte: what the bus gives when nothing drives it
 * @a24_set: A24, or on a 64 MiB part A25, may be set
 * @tried_addr_len: without ADS, what a trial read has shown since the last recovery; or 0
 * @needs_other_mode: reads work only outside the power-on address mode
 * @quad: quad commands are in use, so QE is kept set
 * @dtr: DTR reads are in use
 * @use_dc: DC is kept set, for a clock that needs it
 * @op_hz: the max_freq for each spi-mem operation that gx25 makes, or 0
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
	struct gx25_stats stats;

	struct mutex lock;	/* see above */
	enum gx25_state state;
	enum gx25_op op;
	bool wel_seen;
	u32 status;
	struct gx25_range locked;
	bool frozen;
	struct gx25_saved_status saved;
	u8 floating_byte;
	bool a24_set;
	u8 tried_addr_len;
	bool needs_other_mode;
	bool quad;
	bool dtr;
	bool use_dc;
	u32 op_hz;
	struct spi_mem_dirmap_desc *read_map;
};

/* Whether the chip takes a read or a program now. */
static inline bool gx25_is_usable(const struct gx25_chip *chip)
{
	return chip->state == GX25_READY || chip->state == GX25_ERASE_SUSPENDED;
}

/* Whether quad commands are in use, but the chip would ignore them. */
static inline bool gx25_lacks_qe(const struct gx25_chip *chip)
{
	return chip->quad && !chip->family->no_qe && !(chip->status & GX25_SR_QE);
}

/* Whether WPS is set. Each block then has its own lock, and @locked is void. */
static inline bool gx25_has_block_locks(const struct gx25_chip *chip)
{
	return chip->status & chip->family->bits.wps;
}

/* Whether the chip has two address modes, and no status bit (ADS) to show which. */
static inline bool gx25_hides_address_mode(const struct gx25_chip *chip)
{
	return chip->size > SZ_16M && !chip->family->bits.ads;
}

/* Whether the address mode is the one that ADP selects at power-on. */
static inline bool gx25_in_power_on_mode(const struct gx25_chip *chip)
{
	const struct gx25_bits *bits = &chip->family->bits;

	return !(chip->status & bits->ads) == !(chip->status & bits->adp);
}

/* bus.c */
__printf(3, 4)
int gx25_fail(struct gx25_chip *chip, int err, const char *format, ...);
void gx25_spin(u32 us);
void gx25_pause(u32 us);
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
int gx25_no_answer(struct gx25_chip *chip);
int gx25_lost_status(struct gx25_chip *chip);
void gx25_limit_clock(struct gx25_chip *chip, u32 hz);
void gx25_unlimit_clock(struct gx25_chip *chip);
void gx25_limit_core_op(const struct gx25_chip *chip, struct spi_mem_op *op);
void gx25_choose_clock(struct gx25_chip *chip, bool dc_allowed);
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
int gx25_read_registers(struct gx25_chip *chip, u32 registers, u32 *status);

/**
 * struct gx25_wait - a wait for the operation that has just been started
 * @chip: the chip
 * @addr: where the operation acts, for messages
 * @pause: called after each poll that finds the chip busy, to let time pass
 * @start_us: when the operation began, moved on by any time spent suspended
 * @elapsed_us: how long it had run at the last poll
 * @busy_us: and at the last one that found it busy
 * @polls: how many have found it busy
 * @sr1: what the last one read
 */
struct gx25_wait {
	struct gx25_chip *chip;
	u32 addr;
	int (*pause)(struct gx25_wait *wait);
	u32 start_us;
	u32 elapsed_us;
	u32 busy_us;
	unsigned int polls;
	u8 sr1;
};

/* wait.c */
u32 gx25_timeout_us(const struct gx25_chip *chip, enum gx25_op op);
int gx25_timed_out(struct gx25_chip *chip, u32 timeout_us);
int gx25_poll(struct gx25_chip *chip, u8 *sr1);
int gx25_read_errors(struct gx25_chip *chip, u32 *errors);
int gx25_check_errors(struct gx25_chip *chip, u32 addr);
int gx25_is_suspended(struct gx25_chip *chip, u32 sus, bool *suspended);
int gx25_send_resume(struct gx25_chip *chip);
int gx25_implausible(struct gx25_chip *chip, u32 first, u32 second);
void gx25_plan_restore(struct gx25_chip *chip);
bool gx25_can_reset(struct gx25_chip *chip);
int gx25_reset(struct gx25_chip *chip, u32 wait_us);
int gx25_wait_idle(struct gx25_chip *chip, u32 timeout_us);
int gx25_finish_suspended(struct gx25_chip *chip, u32 timeout_us);
int gx25_send_write_enable(struct gx25_chip *chip, enum gx25_op op);
int gx25_write_enable(struct gx25_chip *chip, enum gx25_op op);
u32 gx25_now_us(void);
void gx25_init_wait(struct gx25_wait *wait, struct gx25_chip *chip, u32 addr);
int gx25_poll_while_busy(struct gx25_wait *wait);
int gx25_check_executed(struct gx25_wait *wait);
bool gx25_may_have_been_ignored(const struct gx25_wait *wait);
int gx25_wait_till_ready(struct gx25_chip *chip, u32 addr);

/**
 * struct gx25_change - a change of the status registers
 * @in_force: what they are to read as afterwards
 * @stored: what they are to come back as after a power cycle
 * @store_mask: the bits of @stored that count. The others stay as stored.
 */
struct gx25_change {
	u32 in_force;
	u32 stored;
	u32 store_mask;
};

/* status.c */
int gx25_compare_status(struct gx25_chip *chip, u32 registers);
int gx25_check_present(struct gx25_chip *chip);
int gx25_check_power_kept(struct gx25_chip *chip);
int gx25_read_status(struct gx25_chip *chip);
int gx25_write_volatile(struct gx25_chip *chip, u32 value);
const char *gx25_refusal_reason(const struct gx25_chip *chip);
int gx25_report_refusal(struct gx25_chip *chip);
bool gx25_can_read_stored(struct gx25_chip *chip);
int gx25_reset_to_stored(struct gx25_chip *chip);
bool gx25_is_stored(const struct gx25_chip *chip, u32 mask, u32 value);
int gx25_write_status(struct gx25_chip *chip, const struct gx25_change *change);
void gx25_init_status(struct gx25_chip *chip);
int gx25_restore_status(struct gx25_chip *chip);
void gx25_commit_status(struct gx25_chip *chip);
int gx25_lock_for_ever(struct gx25_chip *chip);

/* array.c */
#define GX25_SAMPLE_LEN		64
/* On 2 or 4 lines, bcm-qspi garbles a read that is shorter or not so aligned. */
#define GX25_READ_WORD		4

int gx25_read_unchecked(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf);
int gx25_read_array(struct gx25_chip *chip, u32 addr, u32 len, u8 *buf);
int gx25_find_sample(struct gx25_chip *chip, u32 *addr, u8 *sample);
int gx25_send_program(struct gx25_chip *chip, u32 addr, u32 len, const u8 *buf,
		      u32 *sent);
int gx25_send_erase(struct gx25_chip *chip, enum gx25_op erase, u32 addr);
bool gx25_dc_may_be_set(const struct gx25_chip *chip);
void gx25_unmap_reads(struct gx25_chip *chip);
int gx25_map_reads(struct gx25_chip *chip);
int gx25_fit_commands(struct gx25_chip *chip);

/* address.c */
u8 gx25_mode_addr_len(const struct gx25_chip *chip);
bool gx25_can_find_address_mode(struct gx25_chip *chip);
int gx25_find_mode_addr_len(struct gx25_chip *chip, u8 *addr_len);
int gx25_clear_a24(struct gx25_chip *chip);
int gx25_set_up_addressing(struct gx25_chip *chip);
int gx25_restore_addressing(struct gx25_chip *chip);

/* recover.c */
bool gx25_id_is_blank(u32 id);
int gx25_wake(struct gx25_chip *chip, u32 timeout_us, u32 *id);
int gx25_wake_known(struct gx25_chip *chip, u32 timeout_us);
int gx25_make_idle(struct gx25_chip *chip);
int gx25_configure(struct gx25_chip *chip);
int gx25_recover(struct gx25_chip *chip);
int gx25_recover_if_changed(struct gx25_chip *chip);
int gx25_peek_status(struct gx25_chip *chip);
int gx25_refresh_status(struct gx25_chip *chip);
int gx25_change_status(struct gx25_chip *chip, const struct gx25_change *change);
int gx25_clean_up(struct gx25_chip *chip, int ret);
bool gx25_has_nothing_to_undo(const struct gx25_chip *chip);
int gx25_prepare_for_sleep(struct gx25_chip *chip, bool power_down);
int gx25_return_from_sleep(struct gx25_chip *chip);
int gx25_hand_back(struct gx25_chip *chip);

/**
 * struct gx25_locker - the lock that is wanted. chip->lock guards it.
 * @chip: the chip
 * @wanted: a bit for each 4 KiB sector that is wanted locked
 * @unlocks: the unlock requests that have taken sectors out of @wanted
 * @last_locked: the range that the chip protected at the end of the last request
 * @boot: the range that the board declares, which other locks must leave room for
 * @needless_unlock: the last request, if that was an unlock of a range that was not locked
 * @no_wp: locks do not set SRP0
 * @told_of_srp0: the log has warned that SRP0 is stored
 * @told_of_cmp: it has warned that a lock needs CMP
 * @told_of_relock: it has explained why @needless_unlock cannot be locked
 */
struct gx25_locker {
	struct gx25_chip *chip;
	unsigned long *wanted;
	struct list_head unlocks;
	struct gx25_range last_locked;
	struct gx25_range boot;
	struct gx25_range needless_unlock;
	bool no_wp;
	bool told_of_srp0;
	bool told_of_cmp;
	bool told_of_relock;
};

/* lock.c. A request begins with gx25_refresh_lock(). */
#define GX25_NEAREST_TEXT_LEN	(4 * GX25_RANGE_TEXT_LEN)

int gx25_init_locker(struct gx25_locker *locker, struct gx25_chip *chip);
int gx25_check_writable(struct gx25_chip *chip, const struct gx25_range *range);
int gx25_refresh_lock(struct gx25_chip *chip);
const char *gx25_nearest_text(const struct gx25_chip *chip, char *buf,
			      const struct gx25_range *range);
int gx25_lock(struct gx25_locker *locker, const struct gx25_range *request,
	      bool store);
int gx25_unlock(struct gx25_locker *locker, const struct gx25_range *request,
		bool store);
int gx25_lock_only_boot(struct gx25_locker *locker);
int gx25_freeze(struct gx25_locker *locker);

/*
 * otp.c. The security registers count end to end from offset 0. A request
 * begins with gx25_refresh_status(), and its range has to be in bounds.
 */
#define GX25_UID_MAX_LEN	16

bool gx25_otp_is_locked(const struct gx25_chip *chip, u32 offset, u32 len);
int gx25_otp_read(struct gx25_chip *chip, u32 offset, u32 len, u8 *buf);
int gx25_otp_write(struct gx25_chip *chip, u32 offset, u32 len, const u8 *data);
int gx25_otp_erase(struct gx25_chip *chip, u32 offset, u32 len);
int gx25_otp_lock(struct gx25_chip *chip, u32 offset, u32 len);
int gx25_read_uid(struct gx25_chip *chip, u8 *uid);
void gx25_test_otp_reads(struct gx25_chip *chip, u8 *uid, bool *otp_works,
			 bool *uid_works);

#endif /* __GX25_CHIP_H */
