/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Layer 3: managed I/O, which is our own read, write and erase in place of the
 * core's. They take turns, sleep while the chip is busy, and check the result.
 */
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
 * @by_user: it writes or erases for a user, not for a file system's own thread
 * @node: in the queue
 * @ticket: of those that may run, the one with the lowest goes next
 */
struct gx25_request {
	struct gx25_io *io;
	enum gx25_kind kind;
	struct gx25_range range;
	bool by_user;
	struct list_head node;
	u64 ticket;
};

/**
 * struct gx25_io - the requests for one chip
 * @chip: the chip. The request whose turn it is holds its lock.
 * @page_sleep_us: how long to sleep after a page program; under chip->lock
 * @wakeup_ns: how late a sleep usually ends; under chip->lock
 * @user_active: a user has written or erased since a background erase last
 *	looked; a hint that needs no lock
 * @turn_changed: woken when a request arrives or is given the turn
 * @queue_lock: guards all that follows
 * @queue: the requests, in the order of their arrival
 * @running: the one whose turn it is
 * @suspended: an erase that is suspended for the others
 * @next_ticket: for the next request that arrives or passes its turn on
 */
struct gx25_io {
	struct gx25_chip *chip;
	u32 page_sleep_us;
	u32 wakeup_ns;
	bool user_active;
	wait_queue_head_t turn_changed;

	spinlock_t queue_lock;	/* see above */
	struct list_head queue;
	struct gx25_request *running;
	struct gx25_request *suspended;
	u64 next_ticket;
};

/* turn.c */
void gx25_init_io(struct gx25_io *io, struct gx25_chip *chip);
bool gx25_user_is_queued(struct gx25_io *io);
void gx25_take_turn(struct gx25_request *request);
void gx25_end_turn(struct gx25_request *request);
bool gx25_turn_is_wanted(struct gx25_request *request, bool in_suspend);
void gx25_pass_turn(struct gx25_request *request, bool in_suspend);
int gx25_begin_change(struct gx25_request *request);
int gx25_let_others_in(struct gx25_request *request);
int gx25_end_request(struct gx25_request *request, int ret);

/* priority.c */
void gx25_take_turn_to_change(struct gx25_request *request);

/**
 * struct gx25_paced_wait - a wait for a program or erase of the array
 * @wait: the wait itself
 * @request: whose operation it is
 * @poll_from_us: for a program, how long to sleep before polling closely
 */
struct gx25_paced_wait {
	struct gx25_wait wait;
	struct gx25_request *request;
	u32 poll_from_us;
};

/* pace.c */
void gx25_pause_between_polls(struct gx25_paced_wait *paced, u32 gap_us,
			      bool until_wanted);
void gx25_init_paced_wait(struct gx25_paced_wait *paced,
			  struct gx25_request *request, u32 addr);
int gx25_wait_for_program(struct gx25_paced_wait *paced, u32 len);

/* read.c */
int gx25_read(struct gx25_io *io, u32 addr, u32 len, u8 *buf);
int gx25_compare_range(struct gx25_chip *chip, u32 addr, u32 len, const u8 *data);
int gx25_verify_range(struct gx25_chip *chip, u32 addr, u32 len, const u8 *data);
int gx25_try_dtr(struct gx25_chip *chip);

/* write.c */
int gx25_write(struct gx25_io *io, u32 addr, u32 len, const u8 *buf,
	       size_t *done, bool verify);

/* erase.c */
int gx25_erase(struct gx25_io *io, u32 addr, u32 len, u64 *fail_addr,
	       bool verify);

#endif /* __GX25_IO_H */
