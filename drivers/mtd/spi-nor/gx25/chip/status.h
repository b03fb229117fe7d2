/* SPDX-License-Identifier: GPL-2.0 */
/* The status registers, which are handled as one word. */
#ifndef __GX25_STATUS_H
#define __GX25_STATUS_H

#include "chip.h"

/* status.c */
int gx25_read_registers(struct gx25_chip *chip, u32 registers, u32 *status);
int gx25_read_twice(struct gx25_chip *chip, u32 registers, u32 *status);
int gx25_read_status(struct gx25_chip *chip);
int gx25_compare_status(struct gx25_chip *chip, u32 registers);
int gx25_no_answer(struct gx25_chip *chip);
int gx25_lost_status(struct gx25_chip *chip);
int gx25_check_present(struct gx25_chip *chip);
bool gx25_poll_proves_presence(const struct gx25_chip *chip);
int gx25_confirm(struct gx25_chip *chip);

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

#endif /* __GX25_STATUS_H */
