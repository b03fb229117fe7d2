/* SPDX-License-Identifier: GPL-2.0 */
/* Waiting for a busy chip. */
#ifndef __GX25_WAIT_H
#define __GX25_WAIT_H

#include "chip.h"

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
void gx25_note_pause(struct gx25_wait *wait, u32 us);
int gx25_poll_while_busy(struct gx25_wait *wait);
int gx25_conclude(struct gx25_wait *wait);
int gx25_wait(struct gx25_chip *chip, u32 addr);

#endif /* __GX25_WAIT_H */
