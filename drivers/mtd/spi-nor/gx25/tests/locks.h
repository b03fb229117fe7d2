/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites about relocking, volatile locks and frozen locks share. */
#ifndef __GX25_TESTS_LOCKS_H
#define __GX25_TESTS_LOCKS_H

#include "fixture.h"

GX25T_GENERATOR(gx25t_lockable_parts);
GX25T_GENERATOR(gx25t_lockable_families);
GX25T_GENERATOR(gx25t_freezable_parts);
GX25T_GENERATOR(gx25t_freezable_families);

/* The files of the device's gx25 directory in sysfs */
int gx25t_set_attr(struct gx25t *t, const char *name, const char *value);
ssize_t gx25t_get_attr(struct gx25t *t, const char *name, char *text, size_t size);
void gx25t_assert_shows(struct gx25t *t, const char *name, const char *value);

int gx25t_write_debugfs(struct gx25t *t, const char *name, const char *line);

struct spi_nor_emu_range gx25t_at_end(struct gx25t *t, bool top, u32 from, u32 to);
struct spi_nor_emu_range gx25t_protected(struct gx25t *t);
void gx25t_assert_range(struct gx25t *t, struct spi_nor_emu_range range);
void gx25t_assert_status_is(struct gx25t *t, const struct spi_nor_emu_state *was);
void gx25t_sleep_without_power(struct gx25t *t);

static inline int gx25t_lock(struct gx25t *t, struct spi_nor_emu_range range)
{
	return mtd_lock(t->mtd, range.start, range.len);
}

static inline int gx25t_unlock(struct gx25t *t, struct spi_nor_emu_range range)
{
	return mtd_unlock(t->mtd, range.start, range.len);
}

#endif /* __GX25_TESTS_LOCKS_H */
