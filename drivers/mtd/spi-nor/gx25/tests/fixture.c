// SPDX-License-Identifier: GPL-2.0
/* The life of a case: make a chip, bind the driver, and judge the violations. */

#include <linux/module.h>
#include <linux/spi/spi.h>
#ifdef CONFIG_UML_TIME_TRAVEL_SUPPORT
#include <linux/time-internal.h>
#endif

#include "../params.h"
#include "fixture.h"

static unsigned int seed = 1;
module_param(seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of the randomised cases");

static bool *const gx25t_options[] = {
	&gx25_erase_64k, &gx25_dtr, &gx25_quad_program, &gx25_power_down,
	&gx25_dc, &gx25_verify, &gx25_no_wp,
};

u32 gx25t_seed(void)
{
	return seed;
}

/* If so, a wait of minutes costs nothing, and a busy host cannot delay a thread. */
bool gx25t_time_is_simulated(void)
{
#ifdef CONFIG_UML_TIME_TRAVEL_SUPPORT
	return time_travel_mode == TT_MODE_INFCPU;
#else
	return false;
#endif
}

void gx25t_note(struct gx25t *t, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(t->note, sizeof(t->note), fmt, args);
	va_end(args);
}

static bool gx25t_judge_violations(struct gx25t *t, u32 tolerated)
{
	bool clean = true;
	unsigned int kind;

	/* Without SR2 the driver cannot see a suspend, so each recovery resumes. */
	if (t->part->family->status_count == 1 && t->part->family->config_bytes)
		tolerated |= GX25T_V(NO_EFFECT);

	for (kind = 0; kind < SPI_NOR_EMU_NR_VIOLATIONS; kind++) {
		u32 count = t->stats->violations[kind] - t->checked[kind];

		t->checked[kind] += count;
		if (!count || tolerated & BIT(kind))
			continue;

		KUNIT_FAIL(t->test, "%u violations of kind '%s'; last: %s", count,
			   spi_nor_emu_violation_name(kind), t->stats->last_violation);
		clean = false;
	}

	return clean;
}

/* Ends the case if there were violations since the last check. */
void gx25t_check_violations(struct gx25t *t, u32 also_tolerated)
{
	KUNIT_ASSERT_TRUE(t->test, gx25t_judge_violations(t, t->tolerated | also_tolerated));
}

void gx25t_reset_counts(struct gx25t *t)
{
	gx25t_check_violations(t, 0);
	spi_nor_emu_reset_stats(t->emu);
	memset(t->checked, 0, sizeof(t->checked));
}

/* Only a trial shows that this controller cuts the read of the unique ID into pieces. */
static u32 gx25t_trial_read_violations(struct gx25t *t)
{
	if (t->config.controller && !strcmp(t->config.controller, "rpc-if"))
		return GX25T_V(ADDRESS);
	/* Nor does anything else show the address mode, which 48h and 85h follow. */
	if (gx25t_is_reset_at_unbind(t) && gx25t_state(t).addr4)
		return GX25T_V(PHASE);

	return 0;
}

bool gx25t_try_bind(struct gx25t *t)
{
	struct spi_device *spi;
	struct mtd_info *mtd;

	gx25t_check_violations(t, 0);
	gx25t_skip_log(t);
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_attach(t->emu), 0);
	/* A driver that does not know the chip's state has to try things. */
	gx25t_check_violations(t, GX25T_HARMLESS | gx25t_trial_read_violations(t));

	spi = spi_nor_emu_spi(t->emu);
	if (!spi->dev.driver)
		return false;

	mtd = get_mtd_device_nm(dev_name(&spi->dev));
	KUNIT_ASSERT_NOT_ERR_OR_NULL(t->test, mtd);
	t->mtd = mtd;

	return true;
}

void gx25t_bind(struct gx25t *t)
{
	KUNIT_ASSERT_TRUE(t->test, gx25t_try_bind(t));
}

void gx25t_unbind(struct gx25t *t)
{
	if (t->mtd)
		put_mtd_device(t->mtd);
	t->mtd = NULL;
	spi_nor_emu_detach(t->emu);
}

/* Pulls the plug, with no chance for the driver to tidy up, and boots again. */
void gx25t_reboot(struct gx25t *t)
{
	spi_nor_emu_power_off(t->emu);
	gx25t_unbind(t);
	spi_nor_emu_set_faults(t->emu, NULL);
	spi_nor_emu_power_on(t->emu);
	gx25t_bind(t);
}

/* What the driver core does to the device at reboot. */
void gx25t_shutdown(struct gx25t *t)
{
	struct device *dev = &spi_nor_emu_spi(t->emu)->dev;

	device_lock(dev);
	dev->bus->shutdown(dev);
	device_unlock(dev);
}

void gx25t_suspend(struct gx25t *t)
{
	KUNIT_ASSERT_EQ(t->test, mtd_suspend(t->mtd), 0);
}

void gx25t_resume(struct gx25t *t)
{
	gx25t_check_violations(t, 0);
	mtd_resume(t->mtd);
	gx25t_check_violations(t, GX25T_HARMLESS);
}

bool gx25t_is_ours(struct gx25t *t)
{
	struct kernfs_node *directory;

	if (!t->mtd)
		return false;

	directory = sysfs_get_dirent(spi_nor_emu_spi(t->emu)->dev.kobj.sd, "gx25");
	sysfs_put(directory);

	return directory;
}

static void gx25t_destroy_chip(struct gx25t *t)
{
	if (!t->emu)
		return;

	spi_nor_emu_set_hook(t->emu, NULL, NULL);
	spi_nor_emu_set_faults(t->emu, NULL);
	gx25t_unbind(t);
	gx25t_judge_violations(t, t->tolerated);
	spi_nor_emu_destroy(t->emu);
	t->emu = NULL;
}

struct spi_nor_emu_config *gx25t_config(struct kunit *test)
{
	struct gx25t *t = test->priv;

	return &t->config;
}

/* The part of the next chip. */
const struct spi_nor_emu_part *gx25t_part(struct kunit *test)
{
	const struct spi_nor_emu_part *part = spi_nor_emu_find_part(gx25t_config(test)->part);

	KUNIT_ASSERT_NOT_NULL(test, part);

	return part;
}

/* A supply dip shows only in the loss of a volatile bit, so give the chips one. */
void gx25t_let_dips_show(struct kunit *test)
{
	struct gx25t *t = test->priv;

	gx25t_needs_qe_bit(test);
	t->volatile_qe = true;
}

/* Makes a new chip, in place of any earlier one, with no driver yet. */
struct gx25t *gx25t_chip(struct kunit *test)
{
	struct gx25t *t = test->priv;
	struct spi_nor_emu *emu;

	gx25t_destroy_chip(t);
	emu = spi_nor_emu_create(&t->config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, emu);

	t->emu = emu;
	t->part = spi_nor_emu_get_part(emu);
	t->stats = spi_nor_emu_stats(emu);
	t->size = t->part->size;
	memset(t->checked, 0, sizeof(t->checked));
	gx25t_list_ranges(t);

	if (t->volatile_qe) {
		struct spi_nor_emu_state state = gx25t_state(t);

		state.sr[1] |= GX25T_SR2_QE;
		gx25t_set_state(t, &state);
	}

	return t;
}

struct gx25t *gx25t_bound_chip(struct kunit *test)
{
	struct gx25t *t = gx25t_chip(test);

	gx25t_bind(t);

	return t;
}

int gx25t_init(struct kunit *test)
{
	const struct spi_nor_emu_config *param = test->param_value;
	struct gx25t *t;
	unsigned int i;

	test->priv = NULL;
	t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);
	if (!t)
		return -ENOMEM;

	t->buf = kunit_kmalloc(test, GX25T_BUF_SIZE, GFP_KERNEL);
	t->ref = kunit_kmalloc(test, GX25T_BUF_SIZE, GFP_KERNEL);
	if (!t->buf || !t->ref)
		return -ENOMEM;

	if (param)
		t->config = *param;
	else
		spi_nor_emu_default_config(&t->config, NULL);
	t->config.busy_percent = 0;
	t->config.seed = seed;

	for (i = 0; i < ARRAY_SIZE(gx25t_options); i++) {
		t->saved_options |= *gx25t_options[i] << i;
		*gx25t_options[i] = false;
	}

	gx25_part[0] = '\0';

	t->test = test;
	test->priv = t;

	return 0;
}

void gx25t_needs_managed_io(struct kunit *test)
{
	if (!GX25T_MANAGED_IO)
		kunit_skip(test, "needs CONFIG_MTD_SPI_NOR_GX25_MANAGED_IO");
}

int gx25t_init_managed(struct kunit *test)
{
	test->priv = NULL;
	gx25t_needs_managed_io(test);

	return gx25t_init(test);
}

void gx25t_exit(struct kunit *test)
{
	struct gx25t *t = test->priv;
	unsigned int i;

	if (!t)
		return;

	gx25t_destroy_chip(t);
	gx25_part[0] = '\0';
	for (i = 0; i < ARRAY_SIZE(gx25t_options); i++)
		*gx25t_options[i] = t->saved_options & BIT(i);

	if (test->status == KUNIT_FAILURE && t->note[0])
		kunit_err(test, "failed at: %s\n", t->note);
}

MODULE_DESCRIPTION("KUnit tests for Giantec GT25Q and GigaDevice GD25 flashes");
MODULE_LICENSE("GPL");
