/* SPDX-License-Identifier: GPL-2.0 */
/* Module parameters of spi-nor that concern our parts. All are off by default. */
#ifndef __GX25_PARAMS_H
#define __GX25_PARAMS_H

#include <linux/types.h>

/* These take effect when a chip is probed. */
extern bool gx25_erase_64k;
extern bool gx25_dtr;
extern bool gx25_quad_program;
extern bool gx25_dc;
extern bool gx25_no_wp;

/* These take effect at once. */
extern bool gx25_power_down;
extern bool gx25_verify;

#endif /* __GX25_PARAMS_H */
