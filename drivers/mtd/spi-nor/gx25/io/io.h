/* SPDX-License-Identifier: GPL-2.0 */
/* Layer 3: managed I/O. */
#ifndef __GX25_IO_H
#define __GX25_IO_H

#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "../chip/chip.h"

/**
 * enum gx25_kind - what a request does, which decides whom it may overtake
 * @GX25_READ: reads the array
 * @GX25_WRITE: programs it
 * @GX25_ERASE: erases it
 * @GX25_QUERY: anything else that writes and erases need not wait for
 * @GX25_CONTROL: a change of the lock or of the power state
 */
enum gx25_kind {
	GX25_READ,
	GX25_WRITE,
	GX25_ERASE,
	GX25_QUERY,
	GX25_CONTROL,
};

/**
 * struct gx25_request - one request, from its arrival to its end
 * @io: what it is for
 * @kind: what it does
 * @range: to which part of the array
 * @node: in the queue
 * @ticket: of those that may run, the one with the lowest goes next
 */
struct gx25_request {
	struct gx25_io *io;
	enum gx25_kind kind;
	struct gx25_range range;
	struct list_head node;
	u64 ticket;
};

/**
 * struct gx25_io - the requests for one chip
 * @chip: the chip. The request whose turn it is holds its lock.
 * @program_pace: when to start polling after a program of part of a page, and
 *	of a whole page, as a fraction of the typical time; under chip->lock
 * @wakeup_ns: how late a sleep usually ends; under chip->lock
 * @foreground_active: a user has written or erased since a background erase
 *	last found the chip free; a hint that needs no lock
 * @turn_changed: woken when a request arrives or is given the turn
 * @queue_lock: guards all that follows
 * @queue: the requests, in the order of their arrival
 * @running: the one whose turn it is
 * @lender: an erase that is suspended for the others
 * @next_ticket: for the next request that arrives or passes its turn on
 */
struct gx25_io {
	struct gx25_chip *chip;
	u32 program_pace[2];
	u32 wakeup_ns;
	bool foreground_active;
	wait_queue_head_t turn_changed;

	spinlock_t queue_lock;	/* see above */
	struct list_head queue;
	struct gx25_request *running;
	struct gx25_request *lender;
	u64 next_ticket;
};

/* turn.c */
void gx25_init_turns(struct gx25_io *io, struct gx25_chip *chip);
bool gx25_is_idle(struct gx25_io *io);
void gx25_take_turn(struct gx25_request *request);
void gx25_end_turn(struct gx25_request *request);
bool gx25_turn_is_wanted(struct gx25_request *request, bool in_suspend);
void gx25_pass_turn(struct gx25_request *request, bool in_suspend);

/* request.c */
int gx25_begin_change(struct gx25_request *request);
int gx25_let_others_in(struct gx25_request *request);
int gx25_end_request(struct gx25_request *request, int ret);

/* priority.c */
void gx25_note_writer(struct gx25_io *io);
void gx25_give_way(struct gx25_io *io);

/**
 * struct gx25_paced_wait - a wait that knows how long its operation takes
 * @wait: the wait itself
 * @request: whose operation it is
 * @typical_us: the typical time
 * @dense_from_us: when polling gets dense
 * @stride_us: the gap between polls before that
 * @seen_busy_us: how long the operation had run when it was last seen busy
 */
struct gx25_paced_wait {
	struct gx25_wait wait;
	struct gx25_request *request;
	u32 typical_us;
	u32 dense_from_us;
	u32 stride_us;
	u32 seen_busy_us;
};

/* pace.c */
void gx25_init_pace(struct gx25_io *io);
void gx25_plan_erase_wait(struct gx25_paced_wait *paced,
			  struct gx25_request *request, u32 addr);
u32 gx25_gap_to_next_poll(const struct gx25_paced_wait *paced);
void gx25_pause_between_polls(struct gx25_paced_wait *paced, u32 us, bool until_wanted);
int gx25_wait_for_program(struct gx25_request *request, u32 addr, u32 len);
int gx25_wait_for_erase(struct gx25_request *request, u32 addr);

/* suspend.c */
int gx25_wait_with_suspends(struct gx25_request *request, u32 addr);

/* verify.c */
int gx25_verify_range(struct gx25_chip *chip, u32 addr, u32 len,
		      const u8 *data);

/* read.c, write.c, erase.c */
int gx25_read(struct gx25_io *io, u32 addr, u32 len, u8 *buf);
int gx25_write(struct gx25_io *io, u32 addr, u32 len, const u8 *buf,
	       size_t *sent, bool verify);
int gx25_erase(struct gx25_io *io, u32 addr, u32 len, u64 *fail_addr,
	       bool verify);

/* dtr.c */
int gx25_try_dtr(struct gx25_chip *chip);

#endif /* __GX25_IO_H */
