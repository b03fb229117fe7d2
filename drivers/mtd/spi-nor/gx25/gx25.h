/* SPDX-License-Identifier: GPL-2.0 */
/* Giantec GT25Q and GigaDevice GD25 flashes: what the driver's files share. */
#ifndef __GX25_H
#define __GX25_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/spi/spi-mem.h>
#include <linux/wait.h>

#include "family.h"

/* Opcodes that the core has no name for, or only another vendor's. */
#define GX25_OP_WRSR3		0x11
#define GX25_OP_RDSR3		0x15
#define GX25_OP_CLEAR_ERRORS	0x30
#define GX25_OP_WRSR2		0x31
#define GX25_OP_RDSR2		0x35
#define GX25_OP_READ_UID	0x4b
#define GX25_OP_WREN_VOLATILE	0x50
#define GX25_OP_SUSPEND		0x75
#define GX25_OP_SET_WRAP	0x77
#define GX25_OP_RESUME		0x7a
#define GX25_OP_WAKE		0xab
#define GX25_OP_POWER_DOWN	0xb9
#define GX25_OP_WRITE_A24	0xc5
#define GX25_OP_READ_A24	0xc8
#define GX25_OP_LEAVE_MODE	0xff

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
struct gx25_range_text {
	char text[22];
};

/**
 * struct gx25_identity - what the ID and the SFDP say
 * @vendor: who made the chip
 * @part: what it is
 * @has_4bait: its SFDP declares a table of 4-byte opcodes
 */
struct gx25_identity {
	const struct gx25_vendor *vendor;
	const struct gx25_part *part;
	bool has_4bait;
};

/**
 * struct gx25 - one chip
 * @nor: the core's view of it
 * @dev: for messages
 * @part: what it is
 * @family: that of @part
 * @size: bytes in the array
 * @unread_4bait: its SFDP declares a table of 4-byte opcodes that the core has not read
 * @wants_quad: the controller has a quad mode that the chip has too
 * @dtr: DTR reads were asked for and have been seen to work
 * @read_map: the mapping for reads, if we have replaced the core's
 * @request: held throughout everything but a plain read. Taken before the
 *	core's nor->lock, which guards the bus and all that follows.
 * @changing: what the write or erase in progress covers
 * @readers_arrived: counts reads that do not take @request; needs no lock
 * @readers_served: counts those that have had their turn
 * @turn: wakes the holder of @request when either count changes
 * @unsettled: the chip may be in any state, and has to be brought up again
 * @asleep: we have put it in deep power-down
 * @erase_suspended: readers are being served in the middle of an erase
 * @a24_set: A24 may be set
 * @dc_is_ours: we set DC, so we have to clear it
 * @confirmed_status: SR1 and SR2, when they last read the same twice
 * @last_op: the last operation that was started
 * @program_pace: when to start polling after a program of part of a page, and
 *	of a whole page, as a fraction of the typical time
 * @log_limit: for the messages that users can cause at will
 */
struct gx25 {
	struct spi_nor *nor;
	struct device *dev;
	const struct gx25_part *part;
	const struct gx25_family *family;
	u32 size;
	bool unread_4bait;
	bool wants_quad;
	bool dtr;
	struct spi_mem_dirmap_desc *read_map;

	struct mutex request;	/* see above */
	struct gx25_range changing;
	atomic_t readers_arrived;
	atomic_t readers_served;
	wait_queue_head_t turn;

	bool unsettled;
	bool asleep;
	bool erase_suspended;
	bool a24_set;
	bool dc_is_ours;
	u32 confirmed_status;
	enum gx25_op last_op;
	u32 program_pace[2];
	struct ratelimit_state log_limit;
};

static inline struct gx25 *mtd_to_gx25(struct mtd_info *mtd)
{
	return mtd_to_spi_nor(mtd)->priv;
}

static inline bool gx25_may_log(struct gx25 *gx)
{
	return __ratelimit(&gx->log_limit);
}

/* bus.c */
bool gx25_supports(struct spi_nor *nor, const struct spi_mem_op *op);
int gx25_send(struct spi_nor *nor, u8 opcode, const u8 *data, unsigned int len);
int gx25_command(struct spi_nor *nor, u8 opcode);
int gx25_send_if_supported(struct spi_nor *nor, u8 opcode, u8 opcode_lines, u8 data_lines,
			   unsigned int ones);
int gx25_read_byte(struct spi_nor *nor, u8 opcode);
bool gx25_can_read_byte(struct spi_nor *nor, u8 opcode);
int gx25_read_id(struct spi_nor *nor, u8 *id);
int gx25_read_exactly(struct spi_nor *nor, const struct spi_mem_op *template, void *buf,
		      size_t len);
int gx25_read_space(struct spi_nor *nor, u8 opcode, u8 addr_len, u32 addr, void *buf, size_t len);
bool gx25_can_read_space(struct spi_nor *nor, u8 opcode, size_t len);
int gx25_send_at(struct spi_nor *nor, u8 opcode, u8 addr_len, u32 addr, const u8 *data,
		 size_t len);

/* sleep.c */
bool gx25_can_sleep(void);
void gx25_pause(unsigned int us);
void gx25_sleep_until(ktime_t deadline, u64 tolerance_ns, struct gx25 *or_a_reader_of);

/* wait.c */
#define GX25_PACE_ONE		4096
#define GX25_PACE_START		(GX25_PACE_ONE * 3 / 8)

u32 gx25_timeout_us(const struct gx25_part *part, enum gx25_op op);
int gx25_wait_idle(struct spi_nor *nor, u32 timeout_us, u32 errors);
int gx25_wait(struct gx25 *gx, u32 addr, u32 len);
int gx25_wait_for_block(struct gx25 *gx, u32 addr);

/* suspend.c */
int gx25_finish_suspended(struct spi_nor *nor, u32 timeout_us, u32 sus, u32 errors);
int gx25_suspend_erase(struct gx25 *gx);
int gx25_read_in_suspend(struct gx25 *gx);
int gx25_check_suspended(struct gx25 *gx);

/* status.c */
int gx25_read_status(struct gx25 *gx, u32 registers, u32 *status);
int gx25_read_idle_status(struct gx25 *gx, u32 *status);
int gx25_read_status_twice(struct gx25 *gx, u32 *status);
int gx25_write_enable(struct gx25 *gx, enum gx25_op op);
int gx25_change_status(struct gx25 *gx, u32 old, u32 new, bool lasting);
int gx25_set_lock_bits(struct gx25 *gx, u32 old, u32 lock_bits);

/* range.c */
static inline u32 gx25_range_len(struct gx25_range range)
{
	return range.end - range.start;
}

static inline bool gx25_overlap(struct gx25_range a, struct gx25_range b)
{
	return a.start < b.end && b.start < a.end;
}

static inline bool gx25_contains(struct gx25_range outer, struct gx25_range inner)
{
	return !inner.end || (outer.start <= inner.start && inner.end <= outer.end);
}

static inline bool gx25_same(struct gx25_range a, struct gx25_range b)
{
	return a.start == b.start && a.end == b.end;
}

#define gx25_text(range)	gx25_format_range(&(struct gx25_range_text){}, range)

struct gx25_range gx25_range(u32 start, u32 end);
const char *gx25_format_range(struct gx25_range_text *buf, struct gx25_range range);
u32 gx25_protection_bits(const struct gx25_family *family);
struct gx25_range gx25_decode(const struct gx25_part *part, u32 status);
int gx25_encode(const struct gx25_part *part, struct gx25_range range, u32 *status);
struct gx25_range gx25_largest_within(const struct gx25_part *part, struct gx25_range limit);
struct gx25_range gx25_smallest_around(const struct gx25_part *part, struct gx25_range range);

/* protect.c */
int gx25_check_writable(struct gx25 *gx, struct gx25_range range, u32 *status);
int gx25_unlock_range(struct gx25 *gx, struct gx25_range range);
int gx25_mtd_lock(struct mtd_info *mtd, loff_t addr, u64 len);
int gx25_mtd_unlock(struct mtd_info *mtd, loff_t addr, u64 len);
int gx25_mtd_is_locked(struct mtd_info *mtd, loff_t addr, u64 len);

/* access.c */
void gx25_take_turn(struct gx25 *gx);
int gx25_begin(struct gx25 *gx);
int gx25_finish(struct gx25 *gx, int ret);
int gx25_end(struct gx25 *gx, int ret);
int gx25_begin_change(struct gx25 *gx, struct gx25_range range, u32 *status);
int gx25_read_in_turn(struct gx25 *gx, struct gx25_range range, u8 *buf);
bool gx25_readers_wait(struct gx25 *gx);
int gx25_serve_readers(struct gx25 *gx);

/* address.c */
void gx25_note_address(struct gx25 *gx, u32 addr);
int gx25_clear_a24(struct gx25 *gx);
int gx25_restore_addressing(struct gx25 *gx, u32 status);

/* wake.c */
bool gx25_is_an_id(const u8 *id);
int gx25_wake(struct spi_nor *nor, u8 *id, u32 timeout_us);
int gx25_no_answer(struct gx25 *gx);
int gx25_check_present(struct gx25 *gx);
int gx25_find_again(struct gx25 *gx, u32 timeout_us);

/* state.c */
int gx25_bring_up(struct gx25 *gx);
int gx25_recover(struct gx25 *gx);
int gx25_mtd_suspend(struct mtd_info *mtd);
int gx25_unlock_if_configured(struct gx25 *gx);
void gx25_mtd_resume(struct mtd_info *mtd);
void gx25_hand_back(struct gx25 *gx);

/* modes.c */
void gx25_unmap_reads(struct gx25 *gx);
int gx25_check_still_quad(struct gx25 *gx);
int gx25_set_up_modes(struct gx25 *gx, u32 status);
int gx25_try_dtr(struct gx25 *gx);

/* array.c */
int gx25_read_array(struct gx25 *gx, struct gx25_range range, u8 *buf);
int gx25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u_char *buf);
int gx25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
		   const u_char *buf);

/* erase.c */
int gx25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr);

/* identify.c */
int gx25_wake_unknown(struct spi_nor *nor, u8 *id);
int gx25_identify(struct spi_nor *nor, const u8 *id, struct gx25_identity *found);

/* otp.c */
void gx25_add_otp(struct gx25 *gx);

/* debugfs.c */
#ifdef CONFIG_DEBUG_FS
int gx25_add_debugfs(struct gx25 *gx);
#else
static inline int gx25_add_debugfs(struct gx25 *gx) { return 0; }
#endif

#endif /* __GX25_H */
