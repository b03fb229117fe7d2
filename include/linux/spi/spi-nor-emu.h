/* SPDX-License-Identifier: GPL-2.0 */
/*
 * SPI NOR flash emulator: one chip behind its own SPI controller.
 *
 * Every function here may sleep, and may be called while the bus is in use.
 * None of them causes bus traffic, apart from probing and removing the driver.
 */
#ifndef __LINUX_SPI_SPI_NOR_EMU_H
#define __LINUX_SPI_SPI_NOR_EMU_H

#include <linux/bits.h>
#include <linux/types.h>

struct device_node;
struct flash_platform_data;
struct spi_device;
struct spi_nor_emu;

#define SPI_NOR_EMU_ID_LEN		3
#define SPI_NOR_EMU_UID_MAX		16
#define SPI_NOR_EMU_SFDP_MAX		1024
#define SPI_NOR_EMU_TEXT_LEN		128
#define SPI_NOR_EMU_LACKS_MAX		16

/**
 * enum spi_nor_emu_op - self-timed operations, during which WIP is set
 * @SPI_NOR_EMU_OP_NONE: idle
 * @SPI_NOR_EMU_OP_PROGRAM: page program
 * @SPI_NOR_EMU_OP_ERASE_4K: sector erase
 * @SPI_NOR_EMU_OP_ERASE_32K: 32 KiB block erase
 * @SPI_NOR_EMU_OP_ERASE_64K: 64 KiB block erase
 * @SPI_NOR_EMU_OP_ERASE_CHIP: chip erase
 * @SPI_NOR_EMU_OP_WRITE_STATUS: non-volatile status write
 * @SPI_NOR_EMU_OP_OTP_PROGRAM: security register program
 * @SPI_NOR_EMU_OP_OTP_ERASE: security register erase
 * @SPI_NOR_EMU_NR_OPS: the number of the above
 */
enum spi_nor_emu_op {
	SPI_NOR_EMU_OP_NONE,
	SPI_NOR_EMU_OP_PROGRAM,
	SPI_NOR_EMU_OP_ERASE_4K,
	SPI_NOR_EMU_OP_ERASE_32K,
	SPI_NOR_EMU_OP_ERASE_64K,
	SPI_NOR_EMU_OP_ERASE_CHIP,
	SPI_NOR_EMU_OP_WRITE_STATUS,
	SPI_NOR_EMU_OP_OTP_PROGRAM,
	SPI_NOR_EMU_OP_OTP_ERASE,
	SPI_NOR_EMU_NR_OPS
};

/**
 * struct spi_nor_emu_times - how long a part takes, in microseconds
 * @typ: typical time of each operation; for a program, of a whole page
 * @max: maximum time of each operation, at the hottest grade
 * @power_down: tDP
 * @release: tRES
 * @suspend: tSUS
 * @resume_to_suspend: tRS
 * @reset: tRST
 * @reset_erase: tRST when the reset interrupts an erase
 * @first_byte: typical time to program one byte. The time of a longer program
 *	rises in a straight line from this to that of a whole page.
 */
struct spi_nor_emu_times {
	u32 typ[SPI_NOR_EMU_NR_OPS];
	u32 max[SPI_NOR_EMU_NR_OPS];
	u32 power_down;
	u32 release;
	u32 suspend;
	u32 resume_to_suspend;
	u32 reset;
	u32 reset_erase;
	u32 first_byte;
};

/**
 * struct spi_nor_emu_otp - layout of the security registers
 * @count: number of registers, or 0
 * @size: bytes in each
 * @base: bus address of the first
 * @stride: distance between their bus addresses
 * @erase_count: how many one 44h command erases
 * @lock_count: how many one LB bit locks
 * @lock_shift: position in SR2 of the first LB bit
 */
struct spi_nor_emu_otp {
	u32 count;
	u32 size;
	u32 base;
	u32 stride;
	u32 erase_count;
	u32 lock_count;
	u32 lock_shift;
};

/**
 * struct spi_nor_emu_family - what the parts of one datasheet share
 * @name: the datasheet, in lower case, such as "gt25qxxd". Without one,
 *	the name of one of the parts.
 * @from_datasheet: false for a family that is modelled only as far as public
 *	drivers describe it, and otherwise borrows from a relative
 * @status_count: number of status registers
 * @uid_len: bytes of unique ID, or 0
 * @max_hz: clock limit of most commands (GD25Q64E: with DC=0)
 * @max_dc_hz: that limit with DC=1, or 0 if DC is not known to raise it
 * @read_hz: clock limit of 03h and 13h
 * @dtr_hz: clock limit of DTR reads, or 0 if there are none
 * @otp: the security registers
 * @cmp: CMP in SR2, or 0 if it is not there
 * @srp1: SRP1 in SR2, or 0 if it is not there
 * @wps: WPS in SR3, or 0. When it is set, block locks replace the BP bits.
 * @dc_register: the index of the register with the DC bits
 * @dc: those bits, or 0
 * @qe_fixed: quad commands always work. QE reads 1, unless there is @no_qe.
 * @no_qe: there is no QE bit at all, and so WP# always works too
 * @sr3_cmp: CMP in SR3, or 0 if it is not there
 * @no_dual: there are no reads on two lines
 * @config_bytes: B5h and 85h read configuration bytes, which have WPS and, if
 *	there is no SR2, SRP1
 *
 * Clock limits are those at the highest supply voltage, up to 85 degrees Celsius.
 */
struct spi_nor_emu_family {
	const char *name;
	bool from_datasheet;
	u8 status_count;
	u8 uid_len;
	u32 max_hz;
	u32 max_dc_hz;
	u32 read_hz;
	u32 dtr_hz;
	struct spi_nor_emu_otp otp;
	u8 cmp;
	u8 srp1;
	u8 wps;
	u8 dc_register;
	u8 dc;
	bool qe_fixed;
	bool no_qe;
	u8 sr3_cmp;
	bool no_dual;
	bool config_bytes;
};

/**
 * enum spi_nor_emu_evidence - how far a driver can trust the security registers
 * @SPI_NOR_EMU_OTP_ATTESTED: their layout and lock bits are certain enough
 * @SPI_NOR_EMU_OTP_READABLE: only to be read
 * @SPI_NOR_EMU_OTP_DOUBTFUL: not at all
 */
enum spi_nor_emu_evidence {
	SPI_NOR_EMU_OTP_ATTESTED,
	SPI_NOR_EMU_OTP_READABLE,
	SPI_NOR_EMU_OTP_DOUBTFUL,
};

/**
 * struct spi_nor_emu_part - one kind of chip
 * @name: in lower case
 * @id: JEDEC ID
 * @size: bytes in the array
 * @family: what it shares with its siblings
 * @times: its times
 * @supported: gx25 lists it as supported, with or without a datasheet. The
 *	others are look-alikes with the ID of such a part, or just other chips.
 * @representative: the one supported part that stands for its family, in
 *	tests that need not run on every size. A family without a datasheet
 *	may have none.
 * @compatible: what a board calls it, if nothing on the bus tells it from a
 *	part with other protection bits, or only one source gives its own; else NULL
 * @stock_name: the partname that Linux 6.12 gives its ID, or NULL
 * @otp_evidence: for a supported part and all that cannot be told from it
 * @uid_doubtful: the same parts are not known to give a unique ID in one way
 *
 * The last three are for tests to expect. They do not change the chip.
 */
struct spi_nor_emu_part {
	const char *name;
	u8 id[SPI_NOR_EMU_ID_LEN];
	u32 size;
	const struct spi_nor_emu_family *family;
	const struct spi_nor_emu_times *times;
	bool supported;
	bool representative;
	const char *compatible;
	const char *stock_name;
	enum spi_nor_emu_evidence otp_evidence;
	bool uid_doubtful;
};

/**
 * struct spi_nor_emu_range - a range of the array
 * @start: first byte; 0 if the range is empty
 * @len: length in bytes
 */
struct spi_nor_emu_range {
	u32 start;
	u32 len;
};

/* Parts. Those that come from datasheets are first; NULL past the end. */
const struct spi_nor_emu_part *spi_nor_emu_part_at(unsigned int index);
const struct spi_nor_emu_part *spi_nor_emu_find_part(const char *name);
struct spi_nor_emu_range
spi_nor_emu_printed_range(const struct spi_nor_emu_part *part, u8 sr1, u8 sr2);
/* The same for SR1 to SR3 in @sr, as a part with &spi_nor_emu_family.sr3_cmp needs. */
struct spi_nor_emu_range spi_nor_emu_status_range(const struct spi_nor_emu_part *part,
						  const u8 *sr);
/*
 * Some source gives the range of this encoding, and none disputes it. For any
 * other the emulator can only guess, and a driver must not write it.
 */
bool spi_nor_emu_status_is_attested(const struct spi_nor_emu_part *part, const u8 *sr);
/* 01h takes one byte only. */
bool spi_nor_emu_single_status_writes(const struct spi_nor_emu_part *part);
/* It has PE and EE. */
bool spi_nor_emu_has_error_flags(const struct spi_nor_emu_part *part);

/*
 * Variants: the other reading of an unclear datasheet, or what only some
 * silicon does. A part to which one does not apply ignores it.
 */
/* GD25Q256D: TB cannot be cleared once it is set. */
#define SPI_NOR_EMU_TB_OTP		BIT(0)
/* GD25Q256D: WIP stays set with PE or EE, until 30h. */
#define SPI_NOR_EMU_ERROR_HOLDS_WIP	BIT(1)
/* Parts that take one byte at a time: a two-byte 01h works too. */
#define SPI_NOR_EMU_TWO_BYTE_WRSR	BIT(2)
/* GT25Q16B: the unique ID has 128 bits. */
#define SPI_NOR_EMU_UID_128		BIT(3)
/* GT25Q16B: SR2 bits 2 to 5 lock one security register each. */
#define SPI_NOR_EMU_LB_PER_REGISTER	BIT(4)
/* 32 MiB parts: a read that runs across 16 MiB goes on at 0. */
#define SPI_NOR_EMU_WRAP_16M		BIT(5)
/* SRP1 with SRP0 locks the status for ever, not just until a power cycle. */
#define SPI_NOR_EMU_SRP_PERMANENT	BIT(6)
/* GD25Q256D: a suspend allows only the commands of table 17, so not even 9Fh. */
#define SPI_NOR_EMU_SUSPEND_TABLE	BIT(7)
/* A write that protection refuses leaves WEL set, rather than use it up. */
#define SPI_NOR_EMU_WEL_KEPT		BIT(8)
/* WEL clears as a program or erase starts, not as it ends. Not on GT25Q16B. */
#define SPI_NOR_EMU_WEL_EARLY		BIT(9)
/* Giantec: the reserved bits of SR2 and SR3 read as 1. */
#define SPI_NOR_EMU_RESERVED_ONES	BIT(10)
/* GT25Q16B: a volatile write leaves QE as it is. */
#define SPI_NOR_EMU_QE_NONVOLATILE	BIT(11)
/* WEL clears after WIP: the first 05h after an operation shows only WEL. */
#define SPI_NOR_EMU_WEL_LATE		BIT(12)
/* GD25Q256D: PE or EE holds WIP, and 30h is ignored. A reset ends that. */
#define SPI_NOR_EMU_ERROR_NEEDS_RESET	BIT(13)
/* GigaDevice: a volatile write of LB=0 makes a set LB read 0. It still locks. */
#define SPI_NOR_EMU_LB_HIDDEN		BIT(14)
/* GD25Q32C, GD25Q64C: the unique ID has 64 bits, and FFh follows. */
#define SPI_NOR_EMU_UID_64		BIT(15)
/*
 * Giantec: 06h, 50h and all writes are ignored for tPUW (5 ms) after power
 * returns. A new chip has had power for longer.
 */
#define SPI_NOR_EMU_POWER_UP_DELAY	BIT(16)
/* A volatile write cannot set LB, as it otherwise can on every part. */
#define SPI_NOR_EMU_LB_NONVOLATILE	BIT(17)
/* GigaDevice's standard order codes: SRP1 is a plain bit, and holds nothing. */
#define SPI_NOR_EMU_NO_LOCK_DOWN	BIT(18)
/* The same, but no write sets SRP1. */
#define SPI_NOR_EMU_NO_SRP1		BIT(19)
/* A volatile write cannot set SRP1. */
#define SPI_NOR_EMU_SRP1_NONVOLATILE	BIT(20)
/* A software reset drops a volatile SRP1, as it does any volatile bit. */
#define SPI_NOR_EMU_RESET_DROPS_SRP1	BIT(21)
/* A software reset does to SRP1 what a power cycle does, even if it is stored. */
#define SPI_NOR_EMU_RESET_ENDS_HOLD	BIT(22)
/* A non-volatile write also stores what is in force in the other registers. */
#define SPI_NOR_EMU_STORE_TAKES_ALL	BIT(23)
/* A non-volatile write ends by loading every register from its stored copy. */
#define SPI_NOR_EMU_STORE_RELOADS	BIT(24)
/* A suspend leaves WEL as the operation had it, rather than clear it. */
#define SPI_NOR_EMU_SUSPEND_KEEPS_WEL	BIT(25)
/* 8 and 16 Mbit parts with no datasheet: SEC with BP=6 protects 32 KiB, not all. */
#define SPI_NOR_EMU_SEC_BP6_32K		BIT(26)
/* GD25Q128C, GD25Q256E, GD25LQ80E, GD25LQ16E: each security register has half the size. */
#define SPI_NOR_EMU_OTP_HALF		BIT(27)
/* GD25LE255E: any DC but 0 also adds a dummy byte to the other fast reads. */
#define SPI_NOR_EMU_DC_EVERY_READ	BIT(28)
/* A program takes the time of a whole page, however few bytes it has. */
#define SPI_NOR_EMU_FLAT_PROGRAM	BIT(29)
/* GD25LQxxC: after 70h, SO shows RY/BY# even in place of a command's data. */
#define SPI_NOR_EMU_READY_PIN_ONLY	BIT(30)

#define SPI_NOR_EMU_ALL_VARIANTS	GENMASK(30, 0)

/**
 * struct spi_nor_emu_controller - a controller profile
 * @name: "ideal", or the in-tree driver that it is modelled on, such as
 *	"aspeed". Documentation/emulator.rst describes each.
 * @tx_widths: the bus widths that it has towards the chip, as a sum of 1, 2
 *	and 4. For any other, the SPI core warns and uses one line.
 * @rx_widths: the same from the chip
 * @fixed_clock: lowering max_speed_hz of the SPI device does not slow all of
 *	its commands, even with spi_setup()
 */
struct spi_nor_emu_controller {
	const char *name;
	u8 tx_widths;
	u8 rx_widths;
	bool fixed_clock;
};

/* Controller profiles. The ideal one is first; NULL past the end. */
const struct spi_nor_emu_controller *spi_nor_emu_controller_at(unsigned int index);

/**
 * struct spi_nor_emu_config - a chip and its controller
 * @part: name of the part, in any letter case
 * @variants: SPI_NOR_EMU_TB_OTP and so on
 * @tx_width: lines towards the chip: 1 (default), 2 or 4
 * @rx_width: lines from the chip: 1 (default), 2 or 4
 * @speed_hz: clock rate (default 50 MHz). Lowering max_speed_hz of the SPI
 *	device, or speed_hz of a transfer, slows it.
 * @max_transfer: most data bytes in one transfer; 0 (default) for no limit
 * @overhead_ns: the controller's cost for each command (default 2000)
 * @dtr: the controller can do DTR
 * @per_op_freq: the controller obeys each operation's max_freq. Creation fails
 *	on a kernel that has no such field.
 * @plain: the controller has no spi-mem operations, only plain transfers
 * @modalias: "spi-nor" (default), "spidev", or NULL to bind no driver
 * @of_node: device tree node of the flash, or NULL. Only the flash's driver
 *	reads it: the widths and the clock rate still come from here.
 * @flash_data: name and partitions for the driver, or NULL. Not copied.
 * @busy_percent: busy times in percent of typical (default 100; 0 is instant).
 *	It does not scale tDP, tRES, tSUS, tRS and tRST.
 * @busy_max: @busy_percent applies to the maximum times
 * @jitter_percent: each busy time varies by up to this much, either way
 * @seed: for the jitter, the unique ID, garbage and half-changed bits
 * @controller: name of the controller profile; NULL (default) is "ideal".
 *	Only that one takes @max_transfer, @dtr, @per_op_freq, @plain and @lacks.
 * @compatible: unless there is an @of_node, spi-nor gets a node that has this
 *	before "jedec,spi-nor", and m25p,fast-read. NULL (default) is
 *	&spi_nor_emu_part.compatible; "" is no node. It needs CONFIG_OF.
 * @lacks: opcodes that the controller does not support; 0 is no opcode. It
 *	cannot be combined with @plain.
 * @busy_us: unless it is 0, the time of each operation, in place of the part's
 *	typical and maximum. @busy_percent and @jitter_percent still apply.
 */
struct spi_nor_emu_config {
	const char *part;
	u32 variants;
	u32 tx_width;
	u32 rx_width;
	u32 speed_hz;
	u32 max_transfer;
	u32 overhead_ns;
	bool dtr;
	bool per_op_freq;
	bool plain;
	const char *modalias;
	struct device_node *of_node;
	const struct flash_platform_data *flash_data;
	u32 busy_percent;
	bool busy_max;
	u32 jitter_percent;
	u32 seed;
	const char *controller;
	const char *compatible;
	u8 lacks[SPI_NOR_EMU_LACKS_MAX];
	u32 busy_us[SPI_NOR_EMU_NR_OPS];
};

/*
 * Life cycle. A new chip is erased and in its delivery state, with no SPI
 * device. Attaching adds one and probes its driver before it returns; a probe
 * that fails is no error, and shows as spi_nor_emu_spi(emu)->dev.driver == NULL.
 * Detaching unbinds and removes it, and does nothing if there is none.
 * Destroying detaches first, and accepts NULL.
 */
void spi_nor_emu_default_config(struct spi_nor_emu_config *config, const char *part);
struct spi_nor_emu *spi_nor_emu_create(const struct spi_nor_emu_config *config);
void spi_nor_emu_destroy(struct spi_nor_emu *emu);
int spi_nor_emu_attach(struct spi_nor_emu *emu);
void spi_nor_emu_detach(struct spi_nor_emu *emu);
struct spi_device *spi_nor_emu_spi(struct spi_nor_emu *emu);
const struct spi_nor_emu_part *spi_nor_emu_get_part(struct spi_nor_emu *emu);
void spi_nor_emu_set_busy_percent(struct spi_nor_emu *emu, u32 percent);

#define SPI_NOR_EMU_SR3_DC		BIT(0)	/* GD25Q64E */
#define SPI_NOR_EMU_SR3_DC1		BIT(1)	/* GD25Q256E, with DC as DC0 */
#define SPI_NOR_EMU_SR3_ADP		BIT(4)	/* GD25Q256D */

/**
 * struct spi_nor_emu_state - everything but the memories
 * @sr: the writable bits of SR1 to SR3 that are in force. Read-only bits have
 *	members of their own, and are 0 here.
 * @nv_sr: their non-volatile copies, which a reset or power-on loads
 * @wel: write enable latch
 * @program_error: PE
 * @erase_error: EE
 * @addr4: 4-byte address mode (ADS)
 * @a24: extended address bit
 * @wp_low: the board holds WP# low
 * @asleep: deep power-down
 * @qpi: QPI mode; needs QE, except on Macronix's part
 * @continuous: opcode of the read that is in continuous mode, or 0. BBh and
 *	EBh everywhere; also BCh and ECh, or BDh and EDh. Quad ones need QE.
 * @wrap: burst wrap length (8, 16, 32 or 64), or 0
 * @powered: read-only
 * @wip: read-only: what WIP reads
 * @running: read-only: the operation in progress
 * @suspended: read-only: the operation that is suspended
 * @held: read-only: SRP1 holds the status registers
 * @srp_both_stored: read-only: @nv_sr has both SRP1 and SRP0
 * @blocks_unlocked: 98h has opened the block locks, which count if WPS is set
 * @ready_pin: 70h has made SO show RY/BY#
 * @a25: the second extended address bit, of a 64 MiB part
 * @config_wps: the configuration bytes select the block locks. It is stored.
 * @config_srp1: they have SRP1 set, on a part without SR2, until a power cycle
 */
struct spi_nor_emu_state {
	u8 sr[3];
	u8 nv_sr[3];
	bool wel;
	bool program_error;
	bool erase_error;
	bool addr4;
	bool a24;
	bool wp_low;
	bool asleep;
	bool qpi;
	u8 continuous;
	u8 wrap;
	bool powered;
	bool wip;
	enum spi_nor_emu_op running;
	enum spi_nor_emu_op suspended;
	bool held;
	bool srp_both_stored;
	bool blocks_unlocked;
	bool ready_pin;
	bool a25;
	bool config_wps;
	bool config_srp1;
};

/*
 * State: get, change, set. Setting drops status bits that the part cannot
 * write, and gives -EINVAL for a mode that it does not have.
 */
void spi_nor_emu_get_state(struct spi_nor_emu *emu, struct spi_nor_emu_state *state);
int spi_nor_emu_set_state(struct spi_nor_emu *emu, const struct spi_nor_emu_state *state);
/* Sets SR1 and SR2, volatile and non-volatile, whatever locks them. */
void spi_nor_emu_set_status(struct spi_nor_emu *emu, u8 sr1, u8 sr2);
struct spi_nor_emu_range spi_nor_emu_protected_range(struct spi_nor_emu *emu);
/* As spi_nor_emu_printed_range(), but under the variants of this chip. */
struct spi_nor_emu_range spi_nor_emu_range_of(struct spi_nor_emu *emu, u8 sr1, u8 sr2);

/*
 * Leaves an array program (of @len bytes of @data) or erase running or
 * suspended, with all of its time to go. Protection is not checked.
 */
int spi_nor_emu_start_op(struct spi_nor_emu *emu, enum spi_nor_emu_op op, u32 addr,
			 const void *data, size_t len, bool suspended);

/**
 * enum spi_nor_emu_memory - the chip's memories
 * @SPI_NOR_EMU_ARRAY: the main array
 * @SPI_NOR_EMU_OTP: the security registers, end to end from offset 0
 * @SPI_NOR_EMU_UID: the unique ID
 * @SPI_NOR_EMU_ID: the JEDEC ID
 * @SPI_NOR_EMU_SFDP: SPI_NOR_EMU_SFDP_MAX bytes of SFDP space
 */
enum spi_nor_emu_memory {
	SPI_NOR_EMU_ARRAY,
	SPI_NOR_EMU_OTP,
	SPI_NOR_EMU_UID,
	SPI_NOR_EMU_ID,
	SPI_NOR_EMU_SFDP,
};

/* Raw access: poking sets bits as well as clears them. -EINVAL out of range. */
size_t spi_nor_emu_size(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory);
int spi_nor_emu_peek(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory,
		     u32 offset, void *buf, size_t len);
int spi_nor_emu_poke(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory,
		     u32 offset, const void *buf, size_t len);
/* Replaces all of the SFDP space, padded with FFh. @len 0 means no SFDP. */
int spi_nor_emu_set_sfdp(struct spi_nor_emu *emu, const void *sfdp, size_t len);

/*
 * Power. Losing it leaves a running or suspended operation half done. The SPI
 * device stays, and its driver is not told.
 */
void spi_nor_emu_power_off(struct spi_nor_emu *emu);
void spi_nor_emu_power_on(struct spi_nor_emu *emu);
void spi_nor_emu_power_cycle(struct spi_nor_emu *emu);

/*
 * The host resets with no warning, and the chip keeps its state: the driver is
 * removed with the bus cut off, and then probed afresh.
 */
int spi_nor_emu_warm_reset(struct spi_nor_emu *emu);
/*
 * What a boot ROM would get now from a slow 03h, with as many address bytes as
 * the chip takes at power-on. It leaves the state and the statistics alone.
 */
int spi_nor_emu_boot_read(struct spi_nor_emu *emu, u32 addr, void *buf, size_t len);
/*
 * The same with @opcode, and the dummy clocks that it takes at power-on: 03h,
 * 0Bh, 3Bh, 6Bh, BBh or EBh, whatever the controller's widths; else -EINVAL.
 * The ROM does not set QE.
 */
int spi_nor_emu_boot_read_with(struct spi_nor_emu *emu, u8 opcode, u32 addr, void *buf,
			       size_t len);

/**
 * struct spi_nor_emu_faults - faults to inject; all zero for none
 * @cut_at_command: power fails just before the Nth command
 * @cut_in_op: power fails part way through the Nth operation in @cut_ops
 * @cut_ops: BIT() of each &enum spi_nor_emu_op that counts; 0 for all
 * @cut_percent: how far that operation gets; 0 for a seeded choice
 * @fail_transfer: the controller fails the Nth command with -EIO
 * @fail_delivered: although the chip has received it
 * @garble_status: the Nth status read returns @garble_value
 * @garble_opcode: only status reads with this opcode count; 0 for all
 * @garble_value: see @garble_status
 * @vanish_at_command: @vanished becomes true just before the Nth command
 * @vanished: the socket is empty. The chip keeps its state.
 * @float_low: the host reads 00h, not FFh, when no chip drives the bus
 * @stuck_wip: the chip is busy for as long as this is set
 * @stuck_op: no operation finishes for as long as this is set
 * @no_wel: 06h does not set WEL
 * @worn: programs and erases that touch this range take their time and change
 *	nothing in it; GD25Q256D sets PE or EE
 * @dip: the cuts of @cut_at_command and @cut_in_op are supply dips: power
 *	returns by itself. They too count in &spi_nor_emu_stats.power_cuts.
 * @dip_us: after this long. With 0, the next command finds it back.
 * @low_lines: BIT(n) for each IOn that is low when nobody drives it. With
 *	0x3, an ignored read gives CCh on four lines and 00h on one or two.
 * @float_fixed: the host reads @float_value when no chip drives the bus, on any
 *	number of lines
 * @float_value: see @float_fixed
 * @fail_count: @fail_transfer fails this many commands in a row; 0 is 1
 * @stuck_miso: from the Nth command on, the host receives only @stuck_miso_value.
 *	The chip still receives and executes the commands.
 * @stuck_miso_count: for this many commands, whether they read or not; 0 is 1
 * @stuck_miso_value: see @stuck_miso
 * @wel_stays: a program or erase that works leaves WEL set, as in QEMU's m25p80
 * @no_volatile: the chip ignores 50h. Without WEL, the status write that follows
 *	does nothing and counts as @SPI_NOR_EMU_V_NO_EFFECT.
 * @mirrored: the array has half its size, and its upper half is the lower one
 *	again, for spi_nor_emu_peek() and spi_nor_emu_poke() too
 * @slow: programs and erases that touch this range take longer
 * @slow_percent: this long, in percent of their usual time; 0 is 100
 * @clock_stopped: the controller has no clock, as when its driver's remove() has
 *	run before the flash's. Commands fail with -ETIMEDOUT, do not reach the
 *	chip, and count as @SPI_NOR_EMU_V_UNCLOCKED.
 *
 * Each N counts from 1, from the moment it is set. It counts down, so it reads
 * 0 once the fault has struck, for the last time if it has a count. After a power
 * cut the chip stays off until spi_nor_emu_power_on(), unless it is a @dip.
 */
struct spi_nor_emu_faults {
	u32 cut_at_command;
	u32 cut_in_op;
	u32 cut_ops;
	u32 cut_percent;
	u32 fail_transfer;
	bool fail_delivered;
	u32 garble_status;
	u8 garble_opcode;
	u8 garble_value;
	u32 vanish_at_command;
	bool vanished;
	bool float_low;
	bool stuck_wip;
	bool stuck_op;
	bool no_wel;
	struct spi_nor_emu_range worn;
	bool dip;
	u32 dip_us;
	u8 low_lines;
	bool float_fixed;
	u8 float_value;
	u32 fail_count;
	u32 stuck_miso;
	u32 stuck_miso_count;
	u8 stuck_miso_value;
	bool wel_stays;
	bool no_volatile;
	bool mirrored;
	struct spi_nor_emu_range slow;
	u32 slow_percent;
	bool clock_stopped;
};

/* Setting replaces all faults; NULL clears them. */
void spi_nor_emu_get_faults(struct spi_nor_emu *emu, struct spi_nor_emu_faults *faults);
void spi_nor_emu_set_faults(struct spi_nor_emu *emu, const struct spi_nor_emu_faults *faults);

/**
 * enum spi_nor_emu_violation - ways to depart from the datasheet
 * @SPI_NOR_EMU_V_UNKNOWN: an opcode that the chip lacks, or half an opcode
 * @SPI_NOR_EMU_V_ASLEEP: a command in deep power-down
 * @SPI_NOR_EMU_V_BUSY: a command while WIP is set; or within tPUW, a write
 *	enable or status write
 * @SPI_NOR_EMU_V_NO_EFFECT: suspend, resume or reset with nothing to act on; or
 *	a status write after a 50h that the chip ignored
 * @SPI_NOR_EMU_V_WRONG_MODE: an SPI command in QPI or continuous read mode
 * @SPI_NOR_EMU_V_BEFORE_DC: a command that is too fast for DC=0 but not for
 *	DC=1, and touches neither the array nor the security registers. It
 *	works, or DC could never be set. Every other command that reaches a
 *	powered chip above that limit counts here or as @SPI_NOR_EMU_V_CLOCK.
 * @SPI_NOR_EMU_V_NOT_READY: an array read or any write while asleep or busy
 * @SPI_NOR_EMU_V_TOO_EARLY: a command within tDP, tRES, tRS or tRST
 * @SPI_NOR_EMU_V_NO_WEL: a write without write enable
 * @SPI_NOR_EMU_V_PROTECTED: a program or erase of something protected
 * @SPI_NOR_EMU_V_STATUS_LOCKED: a status write against SRP0 and WP#, or SRP1
 * @SPI_NOR_EMU_V_LENGTH: a write with too few or too many clocks
 * @SPI_NOR_EMU_V_PHASE: wrong lines, rate, address length or dummy clocks
 * @SPI_NOR_EMU_V_NO_QE: a quad command with QE=0
 * @SPI_NOR_EMU_V_CLOCK: a command above its clock limit
 * @SPI_NOR_EMU_V_SUSPENDED: a command that is not allowed during a suspend
 * @SPI_NOR_EMU_V_SUSPENDED_READ: a read of what the suspended operation changes
 * @SPI_NOR_EMU_V_ADDRESS: an address outside the security registers
 * @SPI_NOR_EMU_V_PAGE_WRAP: a program that wraps within its page
 * @SPI_NOR_EMU_V_RESET_BUSY: a reset that interrupts an operation
 * @SPI_NOR_EMU_V_PERMANENT_LOCK: a status write that stores SRP1 with SRP0, or
 *	could if power failed during it. It is executed.
 * @SPI_NOR_EMU_V_UNCLOCKED: a command after the controller's clock has stopped
 * @SPI_NOR_EMU_NR_VIOLATIONS: the number of the above
 * @SPI_NOR_EMU_FIRST_HARMFUL: kinds below this lose no data, and a host that
 *	does not know the chip's state cannot avoid them
 */
enum spi_nor_emu_violation {
	SPI_NOR_EMU_V_UNKNOWN,
	SPI_NOR_EMU_V_ASLEEP,
	SPI_NOR_EMU_V_BUSY,
	SPI_NOR_EMU_V_NO_EFFECT,
	SPI_NOR_EMU_V_WRONG_MODE,
	SPI_NOR_EMU_V_BEFORE_DC,
	SPI_NOR_EMU_V_NOT_READY,
	SPI_NOR_EMU_V_TOO_EARLY,
	SPI_NOR_EMU_V_NO_WEL,
	SPI_NOR_EMU_V_PROTECTED,
	SPI_NOR_EMU_V_STATUS_LOCKED,
	SPI_NOR_EMU_V_LENGTH,
	SPI_NOR_EMU_V_PHASE,
	SPI_NOR_EMU_V_NO_QE,
	SPI_NOR_EMU_V_CLOCK,
	SPI_NOR_EMU_V_SUSPENDED,
	SPI_NOR_EMU_V_SUSPENDED_READ,
	SPI_NOR_EMU_V_ADDRESS,
	SPI_NOR_EMU_V_PAGE_WRAP,
	SPI_NOR_EMU_V_RESET_BUSY,
	SPI_NOR_EMU_V_PERMANENT_LOCK,
	SPI_NOR_EMU_V_UNCLOCKED,
	SPI_NOR_EMU_NR_VIOLATIONS,
	SPI_NOR_EMU_FIRST_HARMFUL = SPI_NOR_EMU_V_NOT_READY
};

/**
 * struct spi_nor_emu_stats - counts since creation or the last reset
 * @transfers: commands, that is chip selects, failed ones included
 * @opcodes: those commands by the first byte that the host sent
 * @ops: operations started, by kind
 * @nv_status_writes: non-volatile status writes executed
 * @volatile_status_writes: volatile status writes executed
 * @status_polls: 05h, 35h and 15h commands
 * @suspends: suspends accepted
 * @power_cuts: injected power cuts that have struck
 * @bus_ns: time on the bus, with the controller's overhead
 * @poll_ns: the part of @bus_ns spent on @status_polls
 * @busy_ns: the busy times of all @ops
 * @violations: by kind
 * @harmless: sum of @violations below SPI_NOR_EMU_FIRST_HARMFUL
 * @harmful: sum of the others
 * @last_violation: describes the last harmful one or, if none, the last one
 * @engine_bytes: bytes that went through the controller's read engine: its
 *	memory window or DMA. Always 0 with the ideal controller.
 * @calibrations: reads of the first 16 KiB that the controller made by itself,
 *	when the driver created its mapping
 * @bad_calibrations: those that did not give what the array holds. Fill the
 *	array first, for an ignored read looks like an erased one.
 * @suspended_programs: array programs started while an erase was suspended
 *
 * This is over 1 KiB: keep it off the stack.
 */
struct spi_nor_emu_stats {
	u32 transfers;
	u32 opcodes[256];
	u32 ops[SPI_NOR_EMU_NR_OPS];
	u32 nv_status_writes;
	u32 volatile_status_writes;
	u32 status_polls;
	u32 suspends;
	u32 power_cuts;
	u64 bus_ns;
	u64 poll_ns;
	u64 busy_ns;
	u32 violations[SPI_NOR_EMU_NR_VIOLATIONS];
	u32 harmless;
	u32 harmful;
	char last_violation[SPI_NOR_EMU_TEXT_LEN];
	u64 engine_bytes;
	u32 calibrations;
	u32 bad_calibrations;
	u32 suspended_programs;
};

/* The live counters, valid until the chip is destroyed. Exact when the bus is idle. */
const struct spi_nor_emu_stats *spi_nor_emu_stats(struct spi_nor_emu *emu);
void spi_nor_emu_reset_stats(struct spi_nor_emu *emu);
const char *spi_nor_emu_violation_name(enum spi_nor_emu_violation kind);

/**
 * struct spi_nor_emu_command - one command, as a hook sees it
 * @done: false before the command, true after it
 * @opcode: the first byte that the host sent
 * @addr: when @done, the address that the chip decoded, with A24 and A25
 * @len: when @done, the data bytes that the chip took or gave
 * @data: when @done, the first bytes that it took, as in a status write
 * @accepted: when @done, whether the chip acted on it
 */
struct spi_nor_emu_command {
	bool done;
	u8 opcode;
	u32 addr;
	u32 len;
	u8 data[2];
	bool accepted;
};

/*
 * A hook runs before and after every command, with the SPI bus locked. It may
 * sleep and use the state, memory, power, fault and statistics functions. An
 * error from it fails the transfer; before the command, without delivering it.
 */
typedef int (*spi_nor_emu_hook_t)(struct spi_nor_emu *emu,
				  const struct spi_nor_emu_command *command, void *context);

void spi_nor_emu_set_hook(struct spi_nor_emu *emu, spi_nor_emu_hook_t hook, void *context);

#endif /* __LINUX_SPI_SPI_NOR_EMU_H */
