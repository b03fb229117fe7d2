/* SPDX-License-Identifier: GPL-2.0 */
/* Block protection. These functions follow gx25_sync_fully(). */
#ifndef __GX25_PROTECT_H
#define __GX25_PROTECT_H

#include "chip.h"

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
int gx25_sync_protection(struct gx25_chip *chip);
int gx25_check_writable(struct gx25_chip *chip, const struct gx25_range *range);
int gx25_lock(struct gx25_locker *locker, const struct gx25_range *request);
int gx25_unlock(struct gx25_locker *locker, const struct gx25_range *request,
		u32 erase_size);

/* freeze.c */
int gx25_is_frozen(struct gx25_chip *chip, bool *frozen);
int gx25_freeze(struct gx25_chip *chip);

#endif /* __GX25_PROTECT_H */
