/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __SPI_NOR_EMU_EMU_H
#define __SPI_NOR_EMU_EMU_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/prandom.h>
#include <linux/sizes.h>
#include <linux/spi/spi-mem.h>
#include <linux/spi/spi-nor-emu.h>
#include <linux/spinlock.h>

#include "parts.h"
#include "wire.h"

#define SNEMU_NAME		"spi-nor-emu"
#define SNEMU_PAGE		256
#define SNEMU_SECTOR		SZ_4K
#define SNEMU_OTP_MAX		(3 * SZ_2K)

/* The kernel's clock can be this coarse, and a host that waited must not be blamed. */
#define SNEMU_CLOCK_SLACK_NS	500

#define SNEMU_DEFAULT_CONFIG {		\
	.tx_width = 1,			\
	.rx_width = 1,			\
	.speed_hz = 50000000,		\
	.overhead_ns = 2000,		\
	.modalias = "spi-nor",		\
	.busy_percent = 100,		\
}

struct dentry;
struct device;
struct platform_device;
struct snemu_command;
struct snemu_host;
struct snemu_node;
struct spi_controller;

/**
 * struct snemu_modes - what a reset clears, apart from the status registers
 * @wel: write enable latch
 * @wel_lingers: WEL still reads 1, though the operation has used it up
 * @program_error: PE
 * @erase_error: EE
 * @addr4: ADS
 * @ear: the extended address register: A24, and A25 on a 64 MiB part
 * @asleep: deep power-down
 * @qpi: opcodes come on four lines
 * @wrapping: W4 is clear
 * @ready_pin: SO shows RY/BY#
 * @blocks_unlocked: the block locks, which are all set at power-on, are clear
 * @wrap_len: W6 and W5, or P1 and P0, in bytes
 * @qpi_dummy: P5 and P4, in clocks
 * @previous: opcode of the command before this one, if that was accepted
 * @continuous: the read that the next command is, without an opcode
 * @deaf_until: the end of tDP, tRES or tRST
 * @suspending_until: the end of tSUS
 * @no_suspend_until: the end of tRS
 */
struct snemu_modes {
	bool wel;
	bool wel_lingers;
	bool program_error;
	bool erase_error;
	bool addr4;
	u8 ear;
	bool asleep;
	bool qpi;
	bool wrapping;
	bool ready_pin;
	bool blocks_unlocked;
	u8 wrap_len;
	u8 qpi_dummy;
	u8 previous;
	const struct snemu_command *continuous;
	ktime_t deaf_until;
	ktime_t suspending_until;
	ktime_t no_suspend_until;
};

/**
 * struct snemu_task - a self-timed operation. It takes effect when it ends.
 * @op: its kind, or SPI_NOR_EMU_OP_NONE
 * @range: what it changes in the array or the security registers; for a
 *	program, the whole page. For a status write, which registers.
 * @bytes: how many bytes a program was given
 * @data: the page buffer, or the new status registers
 * @reach: percent of the work that is done at @ends. Below 100, power fails then.
 * @total_ns: the time that it takes to get that far
 * @left_ns: while suspended, how much of that is left
 * @ends: while running, when it gets there
 */
struct snemu_task {
	enum spi_nor_emu_op op;
	struct spi_nor_emu_range range;
	u32 bytes;
	u8 data[SNEMU_PAGE];
	u32 reach;
	u64 total_ns;
	u64 left_ns;
	ktime_t ends;
};

/**
 * struct snemu_access - the command that the chip is decoding
 * @command: what it is, once that is known
 * @start: when CS# fell
 * @end: when CS# rose
 * @previous: as in &struct snemu_modes
 * @addr: the address, with the extended address register
 * @len: data bytes taken or given
 * @data: the last bytes taken; byte N is at N % SNEMU_PAGE
 * @clock_checked: its clock rate has been judged
 * @garbled: the output is noise
 * @hit_suspended: the output included what a suspended operation changes
 */
struct snemu_access {
	const struct snemu_command *command;
	ktime_t start;
	ktime_t end;
	u8 previous;
	u32 addr;
	u32 len;
	u8 data[SNEMU_PAGE];
	bool clock_checked;
	bool garbled;
	bool hit_suspended;
};

/**
 * struct spi_nor_emu - a chip and its controller
 * @config: as given, with only the variants that apply, and no name of a part,
 *	controller or compatible
 * @part: the kind of chip
 * @model: its family
 * @otp_layout: that of the family, under the variants
 * @node: the flash's device tree node, if we made it
 * @host: the controller's profile
 * @setup_hz: the SPI device's clock limit at the last spi_setup()
 * @pdev: the controller's parent, unless the device tree made that
 * @controller: the SPI controller
 * @debugfs: its directory, or NULL
 * @index: the name of that directory
 * @attach_lock: protects @spi
 * @spi: the SPI device, or NULL
 * @lock: protects all that follows
 * @sectors: the array, with NULL for a sector that is erased
 * @spare: memory for the next sector that is programmed
 * @otp: the security registers
 * @uid: the unique ID
 * @id: the JEDEC ID
 * @sfdp: the SFDP space
 * @sr: the writable status bits that are in force
 * @nv_sr: their non-volatile copies
 * @config_wps: the configuration bytes select the block locks
 * @config_srp1: they have SRP1 set
 * @powered: the chip has power
 * @in_dip: it has none, but gets it back at @dip_ends
 * @dip_ends: see @in_dip
 * @no_write_until: the end of tPUW
 * @wp_low: the board holds WP# low
 * @cut_off: the host is being reset, and its commands go nowhere
 * @uncounted: violations are not recorded
 * @modes: the other volatile state
 * @running: the operation in progress
 * @suspended: the operation that is suspended
 * @access: the command being decoded
 * @jitter: the chance in each operation's busy times, which nothing else may disturb
 * @random: the source of all other chance
 * @faults: the faults still to come
 * @stats: the counters
 * @hook: called around each command, or NULL
 * @hook_context: its last argument
 */
struct spi_nor_emu {
	struct spi_nor_emu_config config;
	const struct snemu_part *part;
	const struct snemu_model *model;
	struct spi_nor_emu_otp otp_layout;
	struct snemu_node *node;

	const struct snemu_host *host;
	u32 setup_hz;
	struct platform_device *pdev;
	struct spi_controller *controller;
	struct spi_controller_mem_caps mem_caps;
	struct dentry *debugfs;
	int index;
	struct mutex attach_lock;	/* see above */
	struct spi_device *spi;

	spinlock_t lock;		/* see above */
	u8 **sectors;
	u8 *spare;
	u8 otp[SNEMU_OTP_MAX];
	u8 uid[SPI_NOR_EMU_UID_MAX];
	u8 id[SPI_NOR_EMU_ID_LEN];
	u8 sfdp[SPI_NOR_EMU_SFDP_MAX];
	u8 sr[3];
	u8 nv_sr[3];
	bool config_wps;
	bool config_srp1;
	bool powered;
	bool in_dip;
	ktime_t dip_ends;
	ktime_t no_write_until;
	bool wp_low;
	bool cut_off;
	bool uncounted;
	struct snemu_modes modes;
	struct snemu_task running;
	struct snemu_task suspended;
	struct snemu_access access;
	struct rnd_state jitter[SPI_NOR_EMU_NR_OPS];
	struct rnd_state random;
	struct spi_nor_emu_faults faults;
	struct spi_nor_emu_stats stats;
	spi_nor_emu_hook_t hook;
	void *hook_context;
};

/* Nothing happens between calls: whoever takes the lock brings the chip up to date. */
#define snemu_lock(emu, flags)					\
	do {							\
		struct spi_nor_emu *__emu = (emu);		\
								\
		spin_lock_irqsave(&__emu->lock, flags);		\
		snemu_advance(__emu, ktime_get());		\
	} while (0)

#define snemu_unlock(emu, flags)	spin_unlock_irqrestore(&(emu)->lock, flags)

static inline bool snemu_has(const struct spi_nor_emu *emu, u32 features)
{
	return (emu->model->features & features) == features;
}

static inline bool snemu_variant(const struct spi_nor_emu *emu, u32 variant)
{
	return emu->config.variants & variant;
}

static inline bool snemu_quad_enabled(const struct spi_nor_emu *emu)
{
	return emu->model->family.qe_fixed ||
	       emu->sr[emu->model->qe_register] & emu->model->qe;
}

/* The bits of the extended address register that the array needs. */
static inline u8 snemu_ear_mask(const struct spi_nor_emu *emu)
{
	return (emu->part->pub.size - 1) / SZ_16M;
}

static inline u32 snemu_range_end(struct spi_nor_emu_range range)
{
	return range.start + range.len;
}

static inline bool snemu_overlap(struct spi_nor_emu_range a, struct spi_nor_emu_range b)
{
	return a.len && b.len && a.start < snemu_range_end(b) && b.start < snemu_range_end(a);
}

/* How much of @len bytes at @addr is in the first sector. */
static inline u32 snemu_in_sector(u32 addr, u32 len)
{
	return min_t(u32, len, SNEMU_SECTOR - addr % SNEMU_SECTOR);
}

/* The moment from which a host has waited for @us since @from. */
static inline ktime_t snemu_deadline(ktime_t from, u32 us)
{
	return ktime_sub_ns(ktime_add_us(from, us), SNEMU_CLOCK_SLACK_NS);
}

/* Counts down a fault's N, and says whether it strikes now. */
static inline bool snemu_strikes(u32 *countdown)
{
	return *countdown && !--*countdown;
}

/* Each file calls only those above it. */

/* memory.c */
int snemu_memory_init(struct spi_nor_emu *emu);
void snemu_memory_free(struct spi_nor_emu *emu);
int snemu_lock_with_spare(struct spi_nor_emu *emu, gfp_t gfp, unsigned long *flags)
	__acquires(&emu->lock);
u8 **snemu_array_sector(struct spi_nor_emu *emu, u32 addr);
u8 *snemu_array_populate(struct spi_nor_emu *emu, u32 addr);
void snemu_array_read(struct spi_nor_emu *emu, u32 addr, u8 *buf, u32 len);
void snemu_array_change(struct spi_nor_emu *emu, u32 addr, const u8 *data, u32 len, u32 percent);
void snemu_change_bits(struct spi_nor_emu *emu, u8 *cells, const u8 *data, u32 len, u32 percent);
u8 snemu_some_bits(struct spi_nor_emu *emu, u32 percent);

/* registers.c */
u8 snemu_writable_bits(struct spi_nor_emu *emu, unsigned int index);
struct spi_nor_emu_range snemu_protected_range(struct spi_nor_emu *emu);
unsigned int snemu_dc_value(struct spi_nor_emu *emu, const u8 *sr);
unsigned int snemu_dc_clocks(struct spi_nor_emu *emu, const u8 *sr, u8 addr_lines);
bool snemu_srp_both(struct spi_nor_emu *emu, const u8 *sr);
bool snemu_status_is_held(struct spi_nor_emu *emu);
void snemu_end_hold(struct spi_nor_emu *emu);
void snemu_write_volatile(struct spi_nor_emu *emu, unsigned int index, u8 value);
void snemu_commit_status(struct spi_nor_emu *emu, const struct snemu_task *task, u32 percent);

/* task.c */
bool snemu_is_program(enum spi_nor_emu_op op);
void snemu_task_start(struct spi_nor_emu *emu, ktime_t now);
void snemu_task_suspend(struct spi_nor_emu *emu, ktime_t now);
void snemu_task_resume(struct spi_nor_emu *emu, ktime_t now);
void snemu_task_end(struct spi_nor_emu *emu, struct snemu_task *task, u32 percent);
void snemu_abandon_tasks(struct spi_nor_emu *emu, ktime_t now);
void snemu_flag_error(struct spi_nor_emu *emu, enum spi_nor_emu_op op);
bool snemu_is_working(struct spi_nor_emu *emu, ktime_t now);
bool snemu_is_busy(struct spi_nor_emu *emu, ktime_t now);

/* power.c */
void snemu_reset(struct spi_nor_emu *emu);
void snemu_power_on(struct spi_nor_emu *emu, ktime_t now);
void snemu_power_off(struct spi_nor_emu *emu, ktime_t now);
void snemu_cut_power(struct spi_nor_emu *emu, ktime_t now);
void snemu_advance(struct spi_nor_emu *emu, ktime_t now);

/* stats.c */
__printf(3, 4)
bool snemu_violation(struct spi_nor_emu *emu, enum spi_nor_emu_violation kind,
		     const char *fmt, ...);

/* write.c */
void snemu_prepare_program(struct spi_nor_emu *emu, enum spi_nor_emu_op op, u32 addr,
			   const u8 *data, u32 len);
struct spi_nor_emu_range snemu_erase_range(struct spi_nor_emu *emu, enum spi_nor_emu_op op,
					   u32 addr);

/* decode.c */
bool snemu_decode(struct spi_nor_emu *emu, struct snemu_wire *wire, ktime_t start, ktime_t end);

/* state.c, with the lock held */
void snemu_get_state(struct spi_nor_emu *emu, struct spi_nor_emu_state *state);
int snemu_set_state(struct spi_nor_emu *emu, const struct spi_nor_emu_state *state);
int snemu_check_op(struct spi_nor_emu *emu, enum spi_nor_emu_op op, u32 addr, bool suspended);
void snemu_start_op(struct spi_nor_emu *emu, enum spi_nor_emu_op op, u32 addr, const void *data,
		    size_t len, bool suspended);
void snemu_set_faults(struct spi_nor_emu *emu, const struct spi_nor_emu_faults *faults);

/* bootrom.c */
u8 snemu_boot_opcode(unsigned int index);

/* bus.c */
gfp_t snemu_bus_gfp(void);
int snemu_bus_command(struct spi_nor_emu *emu, struct snemu_wire *wire);

/* controller.c */
int snemu_controller_register(struct spi_nor_emu *emu, struct device *parent);

/* node.c */
int snemu_node_create(struct spi_nor_emu *emu, struct device *parent, const char *compatible);
void snemu_node_put(struct spi_nor_emu *emu);

/* partitions.c */
struct flash_platform_data *snemu_parse_partitions(const char *text, u32 size);

/* debugfs.c */
void snemu_debugfs_init(void);
void snemu_debugfs_exit(void);
int snemu_debugfs_add(struct spi_nor_emu *emu);
void snemu_debugfs_remove(struct spi_nor_emu *emu);

/* device.c */
struct spi_nor_emu *snemu_create(const struct spi_nor_emu_config *config, struct device *parent);

#endif /* __SPI_NOR_EMU_EMU_H */
