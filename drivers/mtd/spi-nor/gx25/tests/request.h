/* SPDX-License-Identifier: GPL-2.0 */
/* An MTD call as data, so that a case can repeat it or hand it to another thread. */
#ifndef __GX25_TESTS_REQUEST_H
#define __GX25_TESTS_REQUEST_H

#include <linux/workqueue.h>

#include "fixture.h"

enum gx25t_action {
	GX25T_READ,
	GX25T_WRITE,
	GX25T_ERASE,
	GX25T_LOCK,
	GX25T_UNLOCK,
	GX25T_IS_LOCKED,
	GX25T_OTP_INFO,
	GX25T_OTP_READ,
	GX25T_OTP_WRITE,
	GX25T_OTP_ERASE,
	GX25T_OTP_LOCK,
	GX25T_UID_READ,
	GX25T_SUSPEND,
	GX25T_NR_ACTIONS
};

/* Writes store the pattern of data.c. */
struct gx25t_request {
	enum gx25t_action action;
	u32 addr;
	u32 len;
};

const char *gx25t_action_name(enum gx25t_action action);
bool gx25t_offers(struct kunit *test, enum gx25t_action action);
bool gx25t_is_managed(enum gx25t_action action);
bool gx25t_next_change(struct kunit *test, enum gx25t_action *action);
int gx25t_submit(struct mtd_info *mtd, struct gx25t_request request, u8 *buf);

/**
 * struct gx25t_rival - a request that arrives while another one is running
 * @request: what it does
 * @ret: its result
 * @first_ret: the result of the other request
 * @faults: still to be injected, or NULL
 * @struck: they were, and have struck
 * @buf: what it read
 * @ops_before: programs and erases that the chip had begun when it first sent a command
 * @ops_after: and when it last sent one
 * @t: the fixture
 * @work: runs it
 * @task: the thread of @work, while it runs
 * @started: @work has been queued
 * @done: @work has finished
 */
struct gx25t_rival {
	struct gx25t_request request;
	int ret;
	int first_ret;
	const struct spi_nor_emu_faults *faults;
	bool struck;
	u8 buf[SZ_4K];
	u32 ops_before;
	u32 ops_after;
	struct gx25t *t;
	struct work_struct work;
	struct task_struct *task;
	bool started;
	bool done;
};

u32 gx25t_array_ops(struct gx25t *t);
struct gx25t_rival *gx25t_race(struct gx25t *t, struct gx25t_request first,
			       struct gx25t_request second);
struct gx25t_rival *gx25t_race_with_fault(struct gx25t *t, struct gx25t_request first,
					  struct gx25t_request second,
					  const struct spi_nor_emu_faults *faults);
bool gx25t_rival_saw_the_array(struct gx25t_rival *rival);

#endif /* __GX25_TESTS_REQUEST_H */
