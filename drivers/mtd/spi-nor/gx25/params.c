// SPDX-License-Identifier: GPL-2.0
/* Module parameters of spi-nor that concern our parts. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/moduleparam.h>
#include <linux/string.h>

#include "params.h"

char gx25_part[64];
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_part);
#endif
module_param_string(gx25_part, gx25_part, sizeof(gx25_part), 0644);
MODULE_PARM_DESC(gx25_part,
		 "Name a part that its ID does not identify: [DEVICE:]NAME, such as gt25q32a");

bool gx25_erase_64k;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_erase_64k);
#endif
module_param(gx25_erase_64k, bool, 0644);
MODULE_PARM_DESC(gx25_erase_64k,
		 "Give GT25Q and GD25 flashes 64 KiB erase blocks, as UBIFS needs");

bool gx25_dtr;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_dtr);
#endif
module_param(gx25_dtr, bool, 0644);
MODULE_PARM_DESC(gx25_dtr,
		 "Read GT25Q16B at double rate, if the supply voltage allows the clock");

bool gx25_quad_program;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_quad_program);
#endif
module_param(gx25_quad_program, bool, 0644);
MODULE_PARM_DESC(gx25_quad_program,
		 "Program on four lines; corrupts data behind Aspeed and NPCM controllers");

bool gx25_dc;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_dc);
#endif
module_param(gx25_dc, bool, 0644);
MODULE_PARM_DESC(gx25_dc,
		 "Run GD25Q64E above 104 MHz; a boot ROM may misread it after a crash");

bool gx25_no_wp;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_no_wp);
#endif
module_param(gx25_no_wp, bool, 0644);
MODULE_PARM_DESC(gx25_no_wp,
		 "Never set SRP0, as with no-wp in the device tree");

bool gx25_power_down;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_power_down);
#endif
module_param(gx25_power_down, bool, 0644);
MODULE_PARM_DESC(gx25_power_down,
		 "Use deep power-down in system sleep; a boot ROM may not wake the chip");

bool gx25_verify;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_verify);
#endif
module_param(gx25_verify, bool, 0644);
MODULE_PARM_DESC(gx25_verify,
		 "Read back every program and erase");

/* Read-only, or root could change it and rebind the driver. */
char *gx25_boot_lock;
#if IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_KUNIT_TEST)
EXPORT_SYMBOL_GPL(gx25_boot_lock);
#endif
module_param(gx25_boot_lock, charp, 0444);
MODULE_PARM_DESC(gx25_boot_lock,
		 "Lock at every probe: [DEVICE:]START,LENGTH[,freeze], [DEVICE:]read-only[,freeze] or off");

/* Returns what follows an optional "DEVICE:", or NULL if @param is not for @dev. */
const char *gx25_param_for(const char *param, const struct device *dev)
{
	size_t len;

	if (!param || !strchr(param, ':'))
		return param;

	len = str_has_prefix(param, dev_name(dev));
	return len && param[len] == ':' ? param + len + 1 : NULL;
}
