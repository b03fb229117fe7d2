/* SPDX-License-Identifier: GPL-2.0 */
/* Layer 4: the seam between the spi-nor core and the layers below. */
#ifndef __GX25_H
#define __GX25_H

#include <linux/spi/spi.h>

#include "chip/chip.h"

struct gx25_managed;

/**
 * struct gx25_boot_lock - what the board declares
 * @declared: it names a range, or the read-only partitions
 * @range: the range, whether or not the chip can express it; or empty
 * @freeze: the lock is to be held until power-off
 * @prober: for "read-only", the probing task, until the partitions are locked
 * @core_get_device: the mtd->_get_device() that ours replaces, and calls
 */
struct gx25_boot_lock {
	bool declared;
	struct gx25_range range;
	bool freeze;
	struct task_struct *prober;
	int (*core_get_device)(struct mtd_info *mtd);
};

/**
 * struct gx25 - all that we keep for one flash
 * @chip: the chip
 * @locker: its protection
 * @volatile_lock: locks and unlocks are not stored; under chip.lock
 * @boot: the lock that the board declares
 * @registered: the probe has succeeded
 * @manufacturer: what nor->manufacturer points to
 * @managed: managed I/O, from just before MTD is registered; or NULL
 * @trial_answer: the result of the last command for debugfs's gx25_trial
 * @probed_uid: the unique ID, as read at probe
 * @hide_otp: report no user OTP while MTD registers, so it makes no nvmem device
 * @hide_uid: the same for the unique ID
 */
struct gx25 {
	struct gx25_chip chip;
	struct gx25_locker locker;
	bool volatile_lock;
	struct gx25_boot_lock boot;
	bool registered;
	struct spi_nor_manufacturer manufacturer;
	struct gx25_managed *managed;
	u32 trial_answer;
	u8 probed_uid[GX25_UID_MAX_LEN];
	bool hide_otp;
	bool hide_uid;
};

/*
 * nor->priv is the controller's. params->priv would come too late: the core
 * calls our setup_op hook before it has allocated nor->params.
 */
static inline struct gx25 *nor_to_gx25(const struct spi_nor *nor)
{
	return container_of(nor->manufacturer, struct gx25, manufacturer);
}

static inline struct gx25 *mtd_to_gx25(struct mtd_info *mtd)
{
	return nor_to_gx25(mtd_to_spi_nor(mtd));
}

static inline struct gx25 *dev_to_gx25(struct device *dev)
{
	struct spi_mem *mem = spi_get_drvdata(to_spi_device(dev));

	return nor_to_gx25(spi_mem_get_drvdata(mem));
}

/**
 * enum gx25_order - how a request is ordered against writes and erases
 * @GX25_ANY_TIME: it may come between two of their commands
 * @GX25_IN_ORDER: earlier ones end first, and later ones wait for it
 */
enum gx25_order {
	GX25_ANY_TIME,
	GX25_IN_ORDER,
};

/* managed.c */
#ifdef CONFIG_MTD_SPI_NOR_GX25_MANAGED_IO
int gx25_add_managed_io(struct gx25 *gx);
void gx25_managed_claim(struct gx25 *gx, enum gx25_order order);
void gx25_managed_release(struct gx25 *gx);
#else
static inline int gx25_add_managed_io(struct gx25 *gx)
{
	return 0;
}

static inline void gx25_managed_claim(struct gx25 *gx, enum gx25_order order)
{
}

static inline void gx25_managed_release(struct gx25 *gx)
{
}
#endif

/* access.c */
void gx25_claim(struct gx25 *gx, enum gx25_order order);
int gx25_release(struct gx25 *gx, int ret);
void gx25_begin(struct gx25 *gx, enum gx25_order order);
int gx25_end(struct gx25 *gx, int ret);

/* locking.c */
extern const struct spi_nor_locking_ops gx25_locking_ops;

/* boot-lock.c */
bool gx25_find_boot_lock(struct gx25 *gx);
void gx25_add_boot_lock(struct gx25 *gx);
void gx25_lock_read_only_partitions(struct gx25 *gx);
int gx25_relock_boot_range(struct gx25 *gx);

/* nvmem.c */
void gx25_add_otp_nvmem(struct gx25 *gx);

/* otp.c */
void gx25_add_otp(struct gx25 *gx);

/* stats.c */
extern const struct attribute_group gx25_stats_group;

/* sysfs.c */
int gx25_add_sysfs(struct gx25 *gx);

/* trial.c */
int gx25_run_trial(struct gx25 *gx, char *line);

/* provision.c */
int gx25_provision(struct gx25 *gx, char *line);

/* debugfs.c */
#ifdef CONFIG_DEBUG_FS
int gx25_add_debugfs(struct gx25 *gx);
#else
static inline int gx25_add_debugfs(struct gx25 *gx)
{
	return 0;
}
#endif

/* probe.c */
extern const struct spi_nor_manufacturer gx25_hooks;
int gx25_pre_register(struct spi_nor *nor);

/**
 * struct gx25_sfdp - what a chip's SFDP says, as far as it identifies the chip
 * @basic: the start of its basic table
 * @bits: the size of the array
 * @usual_erases: it erases 4, 32 and 64 KiB anywhere, with the standard opcodes
 */
struct gx25_sfdp {
	struct gx25_basic_dwords basic;
	u32 bits;
	bool usual_erases;
};

/* sfdp.c */
int gx25_survey_sfdp(struct gx25_chip *chip, struct gx25_sfdp *sfdp);

#endif /* __GX25_H */
