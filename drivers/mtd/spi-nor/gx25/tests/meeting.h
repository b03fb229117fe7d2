/* SPDX-License-Identifier: GPL-2.0 */
/* Several requests that arrive in a known order, and the order of their commands. */
#ifndef __GX25_TESTS_MEETING_H
#define __GX25_TESTS_MEETING_H

#include "request.h"

#define GX25T_MAX_MEMBERS	4
#define GX25T_MAX_ORDER		256
/* Far more than a fair driver lets happen, so that an unfair one still ends. */
#define GX25T_MAX_REPEATS	1000

/**
 * struct gx25t_member - one request and its thread
 * @request: what it does
 * @repeats: it is submitted again at once, until all that do not repeat are over
 * @ret: its last result
 * @rounds: how often it was submitted
 * @buf: what it read
 * @meeting: which it belongs to
 * @work: runs it
 * @task: the thread of @work, while it runs
 * @done: @work has finished
 */
struct gx25t_member {
	struct gx25t_request request;
	bool repeats;
	int ret;
	unsigned int rounds;
	u8 buf[SZ_4K];
	struct gx25t_meeting *meeting;
	struct work_struct work;
	struct task_struct *task;
	bool done;
};

/**
 * struct gx25t_meeting - requests that meet
 * @t: the fixture
 * @members: in the order of their arrival. The first is a write or an erase,
 *	and the others arrive as it sends its first one.
 * @count: how many there are
 * @faults: to be injected once the chip has begun that, or NULL
 * @struck: they have struck
 * @order: a letter for each read, program and erase of the array that the chip
 *	has accepted: 'A' for the first member and so on, or 'a' if an erase was
 *	suspended
 * @gathered: the others have arrived
 * @awaited: how many of those that do not repeat are not over
 */
struct gx25t_meeting {
	struct gx25t *t;
	struct gx25t_member members[GX25T_MAX_MEMBERS];
	unsigned int count;
	const struct spi_nor_emu_faults *faults;
	bool struck;
	char order[GX25T_MAX_ORDER];
	bool gathered;
	atomic_t awaited;
};

struct gx25t_meeting *gx25t_new_meeting(struct gx25t *t);
struct gx25t_member *gx25t_join(struct gx25t_meeting *meeting,
				enum gx25t_action action, u32 addr, u32 len);
void gx25t_meet(struct gx25t_meeting *meeting);
bool gx25t_has_done_its_job(struct gx25t_member *member);
void gx25t_expect_jobs_done(struct gx25t_meeting *meeting);
void gx25t_expect_order(struct gx25t_meeting *meeting, const char *order);

#endif /* __GX25_TESTS_MEETING_H */
