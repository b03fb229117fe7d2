/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the suites share. They see the driver only as its users do, and take
 * what they expect from the emulator's tables.
 */
#ifndef __GX25_TESTS_FIXTURE_H
#define __GX25_TESTS_FIXTURE_H

#include <kunit/test.h>
#include <linux/kmsg_dump.h>
#include <linux/mtd/mtd.h>
#include <linux/sizes.h>
#include <linux/spi/spi-nor-emu.h>

#include "matrix.h"

#define GX25T_MANAGED_IO	IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_MANAGED_IO)
/* With this option of OpenWrt's, any erase that is aligned to 4 KiB is taken. */
#define GX25T_VARIABLE_ERASE	IS_ENABLED(CONFIG_MTD_SPI_NOR_USE_VARIABLE_ERASE)

#define GX25T_PAGE		256
#define GX25T_BUF_SIZE		SZ_8K
#define GX25T_MAX_RANGES	64

#define GX25T_SR1_BP		GENMASK(6, 2)
#define GX25T_SR1_SRP0		BIT(7)
#define GX25T_SR2_SRP1		BIT(0)
#define GX25T_SR2_QE		BIT(1)
#define GX25T_SR2_LB		GENMASK(5, 2)
#define GX25T_SR2_CMP		BIT(6)

/* Sets of violations, for &gx25t.tolerated. */
#define GX25T_V(kind)		BIT(SPI_NOR_EMU_V_##kind)
#define GX25T_HARMLESS		(BIT(SPI_NOR_EMU_FIRST_HARMFUL) - 1)
#define GX25T_ANY_VIOLATION	(BIT(SPI_NOR_EMU_NR_VIOLATIONS) - 1)

/**
 * struct gx25t_setting - one encoding of the protection bits
 * @sr1: its bits in SR1
 * @sr2: its bits in SR2
 * @sr3: its bits in SR3
 * @range: what the datasheet says that it protects
 */
struct gx25t_setting {
	u8 sr1;
	u8 sr2;
	u8 sr3;
	struct spi_nor_emu_range range;
};

/**
 * struct gx25t - an emulated chip and the driver on it
 * @test: the running case
 * @config: for the next gx25t_chip(); busy times are 0 unless a case sets them
 * @emu: the chip
 * @part: its description
 * @volatile_qe: a boot loader sets QE in each new chip, until power-off
 * @stats: its counters
 * @size: its size
 * @ranges: an encoding for each distinct range; the first protects nothing
 * @nr_ranges: how many there are
 * @mtd: the MTD device, while the driver is bound
 * @tolerated: violations that the case provokes; any other fails it
 * @checked: the violations that have been judged already
 * @buf: scratch space
 * @ref: more scratch space
 * @log: how far the kernel log has been read
 * @note: what the case is doing, printed if it fails
 * @saved_options: a bit for each module parameter that was on before the case
 */
struct gx25t {
	struct kunit *test;
	struct spi_nor_emu_config config;
	struct spi_nor_emu *emu;
	const struct spi_nor_emu_part *part;
	bool volatile_qe;
	const struct spi_nor_emu_stats *stats;
	u32 size;
	struct gx25t_setting ranges[GX25T_MAX_RANGES];
	unsigned int nr_ranges;
	struct mtd_info *mtd;
	u32 tolerated;
	u32 checked[SPI_NOR_EMU_NR_VIOLATIONS];
	u8 *buf;
	u8 *ref;
	struct kmsg_dump_iter log;
	char note[128];
	u32 saved_options;
};

/* fixture.c */
int gx25t_init(struct kunit *test);
int gx25t_init_managed(struct kunit *test);
void gx25t_needs_managed_io(struct kunit *test);
void gx25t_exit(struct kunit *test);
struct spi_nor_emu_config *gx25t_config(struct kunit *test);
const struct spi_nor_emu_part *gx25t_part(struct kunit *test);
void gx25t_let_dips_show(struct kunit *test);
struct gx25t *gx25t_chip(struct kunit *test);
struct gx25t *gx25t_bound_chip(struct kunit *test);
bool gx25t_try_bind(struct gx25t *t);
void gx25t_bind(struct gx25t *t);
void gx25t_unbind(struct gx25t *t);
void gx25t_reboot(struct gx25t *t);
void gx25t_shutdown(struct gx25t *t);
void gx25t_suspend(struct gx25t *t);
void gx25t_resume(struct gx25t *t);
bool gx25t_is_ours(struct gx25t *t);
void gx25t_check_violations(struct gx25t *t, u32 also_tolerated);
void gx25t_reset_counts(struct gx25t *t);
__printf(2, 3) void gx25t_note(struct gx25t *t, const char *fmt, ...);
u32 gx25t_seed(void);
bool gx25t_time_is_simulated(void);

#define __GX25T_SUITE(subject, cases, init_case)		\
	static struct kunit_suite gx25_##subject##_suite = {	\
		.name = "gx25_" #subject,			\
		.init = init_case,				\
		.exit = gx25t_exit,				\
		.test_cases = cases,				\
	};							\
	kunit_test_suite(gx25_##subject##_suite)

/* Each case starts with all module parameters off, and may set any of them. */
#define GX25T_SUITE(subject, cases) __GX25T_SUITE(subject, cases, gx25t_init)
/* The same, but the vendor tier skips every case. */
#define GX25T_MANAGED_SUITE(subject, cases) \
	__GX25T_SUITE(subject, cases, gx25t_init_managed)

/* chip.c: the chip, behind the driver's back */
struct spi_nor_emu_state gx25t_state(struct gx25t *t);
void gx25t_set_state(struct gx25t *t, const struct spi_nor_emu_state *state);
void gx25t_set_sr3(struct gx25t *t, u8 bits, bool non_volatile);
void gx25t_set_address_mode(struct gx25t *t, bool adp, bool ads, bool a24);
void gx25t_hold_wp_low(struct gx25t *t, bool low);
bool gx25t_is_giantec(struct kunit *test);
bool gx25t_is_32m(struct gx25t *t);
u8 gx25t_srp1(struct gx25t *t);
u8 gx25t_qe(struct gx25t *t, bool set);
bool gx25t_has_otp(struct kunit *test);
bool gx25t_has_readable_otp(struct kunit *test);
bool gx25t_has_uid(struct kunit *test);
void gx25t_needs_qe_bit(struct kunit *test);
void gx25t_needs_wp_pin(struct kunit *test);
void gx25t_needs_sr2(struct kunit *test);
void gx25t_needs_generic_flash(struct kunit *test);
bool gx25t_no_wp(struct gx25t *t);
void gx25t_needs_otp(struct kunit *test);
void gx25t_needs_datasheet(struct kunit *test, const char *why);
bool gx25t_avoids_io_reads(struct gx25t *t);
bool gx25t_can_suspend(struct gx25t *t);
bool gx25t_is_reset_at_unbind(struct gx25t *t);
bool gx25t_freeze_stores(struct gx25t *t);
u8 gx25t_one_time_bits(struct gx25t *t);
u32 gx25t_sent(struct gx25t *t, u8 opcode, u8 opcode_4b);
u32 gx25t_status_writes(struct gx25t *t);
u32 gx25t_otp_region_size(struct gx25t *t);
u32 gx25t_otp_regions(struct gx25t *t);
u8 gx25t_otp_lock_bit(struct gx25t *t, unsigned int region);
bool gx25t_end_faults(struct gx25t *t);
void gx25t_drop_commands(struct gx25t *t, const u8 *opcode);

#define gx25t_inject(t, ...) \
	spi_nor_emu_set_faults((t)->emu, &(struct spi_nor_emu_faults){ __VA_ARGS__ })

/* ranges.c: the printed protection tables, and the rules for changing a range */
static inline struct spi_nor_emu_range gx25t_range(u32 start, u32 end)
{
	return (struct spi_nor_emu_range){ start < end ? start : 0, start < end ? end - start : 0 };
}

static inline u32 gx25t_end(struct spi_nor_emu_range range)
{
	return range.start + range.len;
}

static inline bool gx25t_same(struct spi_nor_emu_range a, struct spi_nor_emu_range b)
{
	return a.start == b.start && a.len == b.len;
}

bool gx25t_overlap(struct spi_nor_emu_range a, struct spi_nor_emu_range b);
bool gx25t_contains(struct spi_nor_emu_range outer, struct spi_nor_emu_range inner);
unsigned int gx25t_nr_encodings(struct gx25t *t);
struct gx25t_setting gx25t_encoding(struct gx25t *t, unsigned int index);
void gx25t_list_ranges(struct gx25t *t);
void gx25t_apply(struct gx25t *t, const struct gx25t_setting *setting);
void gx25t_protect(struct gx25t *t, u32 start, u32 end);
void gx25t_protect_until_power_off(struct gx25t *t, u32 start, u32 end);
int gx25t_model_lock(struct gx25t *t, struct spi_nor_emu_range *locked,
		     struct spi_nor_emu_range request);
int gx25t_model_unlock(struct gx25t *t, struct spi_nor_emu_range *locked,
		       struct spi_nor_emu_range request);
bool gx25t_locks_both_halves(struct gx25t *t);
u32 gx25t_partial_lock(struct gx25t *t);
u32 gx25t_small_lock(struct gx25t *t);
u32 gx25t_large_lock(struct gx25t *t);
void gx25t_assert_protected(struct gx25t *t, u32 start, u32 end);

/* data.c: a pattern that depends on the address and never holds FFh */
void gx25t_pattern(u8 *buf, u32 addr, u32 len);
void gx25t_fill(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len);
void gx25t_blank(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len);
bool gx25t_is_filled(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len);
bool gx25t_is_blank(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len);
bool gx25t_reads_back(struct gx25t *t, u32 addr, u32 len);
int gx25t_write(struct mtd_info *mtd, u32 addr, u32 len);
int gx25t_erase(struct mtd_info *mtd, u32 addr, u32 len);
int gx25t_otp_write(struct mtd_info *mtd, u32 addr, u32 len);
void gx25t_exercise(struct gx25t *t, u32 addr);
void gx25t_assert_write_refused(struct gx25t *t, u32 addr);
bool gx25t_boot_rom_reads(struct gx25t *t, u8 opcode);

#define GX25T_ARRAY	SPI_NOR_EMU_ARRAY
#define GX25T_OTP	SPI_NOR_EMU_OTP

/* observe.c: the kernel log, sysfs and debugfs */
void gx25t_skip_log(struct gx25t *t);
const char *gx25t_read_log(struct gx25t *t);
unsigned int gx25t_count_lines(struct gx25t *t, int level, const char *words);
const char *gx25t_read_sysfs(struct gx25t *t, const char *name);
const char *gx25t_read_debugfs(struct gx25t *t);
const char *gx25t_read_core_params(struct gx25t *t);
void gx25t_assert_only_scanned(struct gx25t *t);
unsigned int gx25t_count_range(const char *text, struct spi_nor_emu_range range);
void gx25t_assert_says(struct gx25t *t, const char *text, const char *words);
void gx25t_assert_declined(struct gx25t *t, const char *log, const char *reason);
void gx25t_assert_silent_on(struct gx25t *t, const char *text, const char *words);

/* node.c */
struct device_node *gx25t_describe(struct kunit *test, const char *property);
struct device_node *gx25t_add_node(struct kunit *test, struct device_node *parent,
				   const char *full_name);
void gx25t_add_string(struct kunit *test, struct device_node *node,
		      const char *name, const char *value);
void gx25t_add_cells(struct kunit *test, struct device_node *node,
		     const char *name, const u32 *cells, size_t count);

#endif /* __GX25_TESTS_FIXTURE_H */
