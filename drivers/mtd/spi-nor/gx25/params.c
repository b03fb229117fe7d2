// SPDX-License-Identifier: GPL-2.0
/* Module parameters of spi-nor that concern our parts. */

#include <linux/export.h>
#include <linux/moduleparam.h>

#include "params.h"

bool gx25_erase_64k;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_erase_64k);
#endif
module_param(gx25_erase_64k, bool, 0644);
MODULE_PARM_DESC(gx25_erase_64k, "Give GT25Q and GD25 flashes 64 KiB erase blocks, as UBIFS needs");

bool gx25_dtr;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_dtr);
#endif
module_param(gx25_dtr, bool, 0644);
MODULE_PARM_DESC(gx25_dtr, "Read GT25Q16B at double rate, if the supply voltage allows the clock");
