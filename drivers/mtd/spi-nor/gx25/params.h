/* SPDX-License-Identifier: GPL-2.0 */
/* Module parameters of spi-nor that concern our parts. All are off by default. */
#ifndef __GX25_PARAMS_H
#define __GX25_PARAMS_H

#include <linux/types.h>

struct device;

/* These take effect when a chip is probed. */
extern char gx25_part[64];
extern bool gx25_erase_64k;
extern bool gx25_dtr;
extern bool gx25_quad_program;
extern bool gx25_dc;
extern bool gx25_no_wp;
extern char *gx25_boot_lock;

/* These take effect at once. */
extern bool gx25_power_down;
extern bool gx25_verify;

const char *gx25_param_for(const char *param, const struct device *dev);

#endif /* __GX25_PARAMS_H */
