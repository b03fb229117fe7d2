/* SPDX-License-Identifier: GPL-2.0 */
/* Module parameters. Each takes effect when a chip is probed. */
#ifndef __GX25_PARAMS_H
#define __GX25_PARAMS_H

#include <linux/types.h>

extern bool gx25_erase_64k;
extern bool gx25_dtr;

#endif /* __GX25_PARAMS_H */
