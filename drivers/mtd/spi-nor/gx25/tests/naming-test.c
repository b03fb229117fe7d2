// SPDX-License-Identifier: GPL-2.0
/* The parts that a board has to name, and the rules of evidence for their locks. */

#include <linux/spi/spi.h>

#include "../params.h"
#include "locks.h"

static const struct gx25t_row gx25_naming_parts_rows[] = {
	{ .parts = gx25t_needs_a_name, .widths = 1 },
};

static GX25T_PARAMS(gx25_naming_parts);

/* Probes a chip that has no device tree node, and returns whether gx25 took it. */
static __printf(2, 3) bool gx25_naming_try(struct gx25t *t, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(gx25_part, sizeof(gx25_part), format, args);
	va_end(args);

	gx25t_note(t, "gx25_part=%s", gx25_part);
	gx25t_unbind(t);
	gx25t_try_bind(t);

	return gx25t_is_ours(t);
}

static void gx25_naming_by_parameter(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->compatible = "";
	t = gx25t_chip(test);
	KUNIT_ASSERT_TRUE(test, gx25_naming_try(t, "%s", t->part->name));
	gx25t_exercise(t, t->size - 1);
	KUNIT_ASSERT_EQ(test, gx25t_lock(t, t->ranges[1].range), 0);
	gx25t_assert_range(t, t->ranges[1].range);
}

static void gx25_naming_forms_of_the_parameter(struct kunit *test)
{
	char device[32];
	struct gx25t *t;

	gx25t_config(test)->part = "gt25q32a";
	gx25t_config(test)->compatible = "";
	t = gx25t_chip(test);

	KUNIT_EXPECT_TRUE(test, gx25_naming_try(t, "GT25Q32A\n"));
	KUNIT_EXPECT_TRUE(test, gx25_naming_try(t, "giantec,gt25q32a"));
	strscpy(device, dev_name(&spi_nor_emu_spi(t->emu)->dev), sizeof(device));
	KUNIT_EXPECT_TRUE(test, gx25_naming_try(t, "%s:gt25q32a", device));

	KUNIT_EXPECT_FALSE(test, gx25_naming_try(t, "%s0:gt25q32a", device));
	gx25t_assert_silent_on(t, gx25t_read_log(t), "ignoring");
	KUNIT_EXPECT_FALSE(test, gx25_naming_try(t, "gt25q32"));
	gx25t_assert_says(t, gx25t_read_log(t), "ignoring gx25_part=gt25q32:");
	KUNIT_EXPECT_FALSE(test, gx25_naming_try(t, "gt25q64a"));
	gx25t_assert_says(t, gx25t_read_log(t),
			  "ignoring giantec,gt25q64a: the chip's ID is c46016");
}

static void gx25_naming_parameter_comes_first(struct kunit *test)
{
	struct gx25t *t;

	gx25t_config(test)->part = "gd25le255e";
	gx25t_config(test)->compatible = IS_ENABLED(CONFIG_OF) ? "gigadevice,gd25lq255e" : "";
	t = gx25t_chip(test);

	KUNIT_ASSERT_TRUE(test, gx25_naming_try(t, "gd25le255e"));
	KUNIT_ASSERT_EQ(test, mtd_lock(t->mtd, 0, SZ_64K), 0);
	gx25t_assert_protected(t, 0, SZ_64K);
}

static void gx25_naming_is_unconfirmed(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	const char *log = gx25t_read_log(t);

	if (!t->part->compatible) {
		gx25t_assert_silent_on(t, log, "unconfirmed");
		return;
	}

	gx25t_assert_says(t, log, "is unconfirmed");
	gx25t_assert_says(t, log, "first-contact.sh --qualify");
}

static int gx25_naming_expect_attested(struct spi_nor_emu *emu,
				       const struct spi_nor_emu_command *command, void *context)
{
	struct spi_nor_emu_state state;
	struct gx25t *t = context;

	if (!command->done || command->opcode != 0x01)
		return 0;

	state = gx25t_state(t);
	KUNIT_EXPECT_TRUE_MSG(t->test, spi_nor_emu_status_is_attested(t->part, state.sr),
			      "%*ph was written", (int)sizeof(state.sr), state.sr);

	return 0;
}

/* Asks for what each encoding would protect, also those that no source gives. */
static void gx25_naming_writes_only_what_is_attested(struct kunit *test)
{
	struct gx25t *t = gx25t_bound_chip(test);
	unsigned int i, j;

	spi_nor_emu_set_hook(t->emu, gx25_naming_expect_attested, t);
	for (i = 0; i < gx25t_nr_encodings(t); i++) {
		struct spi_nor_emu_range range = gx25t_encoding(t, i).range;
		int expected = -EINVAL;

		for (j = 0; j < t->nr_ranges; j++)
			if (gx25t_same(t->ranges[j].range, range))
				expected = 0;

		gx25t_note(t, "range %#x+%#x", range.start, range.len);
		KUNIT_ASSERT_EQ(test, gx25t_lock(t, range), expected);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, range.start, SZ_4K), 0);
		KUNIT_ASSERT_EQ(test, mtd_unlock(t->mtd, 0, t->size), 0);
	}

	/* With only SRP0 set, the driver tries a write to see whether WP# holds it. */
	spi_nor_emu_set_status(t->emu, GX25T_SR1_SRP0, 0);
	KUNIT_ASSERT_EQ(test, gx25t_lock(t, t->ranges[1].range), 0);
	KUNIT_EXPECT_EQ(test, gx25t_one_time_bits(t), 0);
}

static bool gx25_naming_has_no_datasheet(const struct spi_nor_emu_part *part)
{
	return part->supported && !part->family->from_datasheet;
}

static const struct gx25t_row gx25_naming_relatives_rows[] = {
	{ .parts = gx25_naming_has_no_datasheet, .widths = 1 },
};

static GX25T_PARAMS(gx25_naming_relatives);

static void gx25_naming_takes_a_boot_lock(struct kunit *test)
{
	char *saved = gx25_boot_lock, text[32];
	struct gx25t *t = gx25t_chip(test);
	u32 end = t->size;
	unsigned int i;

	/* The smallest range of whole blocks that starts at 0. */
	for (i = 1; i < t->nr_ranges; i++)
		if (!t->ranges[i].range.start && t->ranges[i].range.len >= SZ_64K)
			end = min(end, t->ranges[i].range.len);

	snprintf(text, sizeof(text), "0,%u", end);
	gx25_boot_lock = text;
	gx25t_try_bind(t);
	gx25_boot_lock = saved;

	gx25t_assert_protected(t, 0, end);
	gx25t_assert_write_refused(t, 0);
	KUNIT_EXPECT_EQ(test, t->stats->nv_status_writes, 0);
}

static struct kunit_case gx25_naming_cases[] = {
	KUNIT_CASE_PARAM(gx25_naming_by_parameter, gx25_naming_parts),
	KUNIT_CASE(gx25_naming_forms_of_the_parameter),
	KUNIT_CASE(gx25_naming_parameter_comes_first),
	KUNIT_CASE_PARAM(gx25_naming_is_unconfirmed, gx25t_parts),
	KUNIT_CASE_PARAM(gx25_naming_writes_only_what_is_attested, gx25_naming_relatives),
	KUNIT_CASE_PARAM(gx25_naming_takes_a_boot_lock, gx25_naming_relatives),
	{}
};

GX25T_SUITE(naming, gx25_naming_cases);
