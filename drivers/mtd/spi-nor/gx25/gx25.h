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

#include "bus.h"
#include "range.h"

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
 * @id: that of @part, as one number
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
 * @foreground_active: a user has written or erased since a background erase last
 *	found the chip free; a hint that needs no lock
 * @unsettled: the chip may be in any state, and has to be brought up again
 * @asleep: we have put it in deep power-down
 * @erase_suspended: readers are being served in the middle of an erase
 * @a24_set: A24 may be set
 * @dc_is_ours: we set DC, so we have to clear it
 * @status: the status registers, when they last read the same twice
 * @locked: what @status protects
 * @last_op: the last operation that was started
 * @program_pace: when to start polling after a program of part of a page, and
 *	of a whole page, as a fraction of the typical time
 * @log_limits: for failures, and for refused requests
 */
struct gx25 {
	struct spi_nor *nor;
	struct device *dev;
	const struct gx25_part *part;
	const struct gx25_family *family;
	u32 id;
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
	bool foreground_active;

	bool unsettled;
	bool asleep;
	bool erase_suspended;
	bool a24_set;
	bool dc_is_ours;
	u32 status;
	struct gx25_range locked;
	enum gx25_op last_op;
	u32 program_pace[2];
	struct ratelimit_state log_limits[2];
};

static inline struct gx25 *mtd_to_gx25(struct mtd_info *mtd)
{
	return mtd_to_spi_nor(mtd)->priv;
}

/* How much of @len bytes from @addr lies in the same page. */
static inline u32 gx25_within_page(u32 addr, u32 len)
{
	return min(len, GX25_PAGE_SIZE - addr % GX25_PAGE_SIZE);
}

/* log.c */
__printf(3, 4) int gx25_fail(struct spi_nor *nor, int err, const char *format, ...);

/* sleep.c */
bool gx25_can_sleep(void);
void gx25_pause(unsigned int us);
void gx25_doze(struct gx25 *gx, u32 us, u32 tolerance_us, bool unless_readers);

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

/* status.c */
int gx25_check_status(struct gx25 *gx);
int gx25_read_status(struct gx25 *gx);
int gx25_write_enable(struct gx25 *gx, enum gx25_op op);
int gx25_change_status(struct gx25 *gx, u32 new, u32 lock_bits, bool lasting);

/* protect.c */
int gx25_check_writable(struct gx25 *gx, const struct gx25_range *range);
int gx25_unlock_range(struct gx25 *gx, const struct gx25_range *range);
int gx25_mtd_lock(struct mtd_info *mtd, loff_t addr, u64 len);
int gx25_mtd_unlock(struct mtd_info *mtd, loff_t addr, u64 len);
int gx25_mtd_is_locked(struct mtd_info *mtd, loff_t addr, u64 len);

/* access.c */
void gx25_take_turn(struct gx25 *gx);
int gx25_begin(struct gx25 *gx);
int gx25_begin_with_status(struct gx25 *gx);
int gx25_begin_change(struct gx25 *gx, u32 addr, u32 len);
int gx25_finish(struct gx25 *gx, int ret);
int gx25_end(struct gx25 *gx, int ret);
int gx25_read_in_turn(struct gx25 *gx, u32 addr, u32 len, u8 *buf);
bool gx25_readers_wait(struct gx25 *gx);
int gx25_serve_readers(struct gx25 *gx);

/* priority.c */
bool gx25_in_background(void);
void gx25_give_way(struct gx25 *gx);

/* address.c */
/* To be called before a command with an array address. */
static inline void gx25_note_address(struct gx25 *gx, u32 addr)
{
	if (addr >= SZ_16M)
		gx->a24_set = true;
}

u32 gx25_with_address(struct gx25 *gx, u32 command);
int gx25_clear_a24(struct gx25 *gx);
int gx25_restore_addressing(struct gx25 *gx);

/* wake.c */
bool gx25_is_silence(int id);
int gx25_wake(struct spi_nor *nor, u32 timeout_us);
int gx25_no_answer(struct gx25 *gx);
int gx25_check_present(struct gx25 *gx);
int gx25_sr2_has(struct spi_nor *nor, u32 bits);
int gx25_expect_in_sr2(struct gx25 *gx, u32 bit);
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
int gx25_set_up_modes(struct gx25 *gx);
int gx25_try_dtr(struct gx25 *gx);

/* array.c */
int gx25_read_array(struct gx25 *gx, u32 addr, u32 len, u8 *buf);
int gx25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u_char *buf);
int gx25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
		   const u_char *buf);

/* erase.c */
int gx25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr);

/* identify.c */
int gx25_wake_unknown(struct spi_nor *nor, u8 *id);
int gx25_identify(struct spi_nor *nor, u32 id, struct gx25_identity *found);

/* otp.c */
void gx25_add_otp(struct gx25 *gx);

/* debugfs.c */
#ifdef CONFIG_DEBUG_FS
int gx25_add_debugfs(struct gx25 *gx);
#else
static inline int gx25_add_debugfs(struct gx25 *gx) { return 0; }
#endif

#endif /* __GX25_H */
