/* SPDX-License-Identifier: GPL-2.0 */
/*
 * As much of QEMU as bridge.c uses. Only the functions named qemu_plugin_* are
 * an interface. The rest are internals, with their layout in version 7.2.
 */
#ifndef __QEMU_7_2_H
#define __QEMU_7_2_H

/* FlashPartInfo in hw/block/m25p80.c */
struct flash_part {
	const char *name;
	u8 id[6];
	u8 id_len;
	u32 sector_size;
	u32 sectors;
	u32 page_size;
	u16 flags;
	u8 dies;
	u8 (*sfdp)(u32 addr);
};

/* M25P80Class */
struct flash_class {
	void *device_class[21];
	const char *bus_type;
	void (*realize)(void *dev, void *error);
	u32 (*transfer)(void *dev, u32 byte);
	int (*set_cs)(void *dev, bool high);
	int cs_polarity;
	void *transfer_raw;
	const struct flash_part *part;
};

struct flash_class *object_class_by_name(const char *name);
void qemu_plugin_register_atexit_cb(u64 id, void (*callback)(u64 id, void *data), void *data);

/* What QEMU looks for in a plugin. */
extern int qemu_plugin_version;
int qemu_plugin_install(u64 id, const void *info, int argc, char **argv);

#endif /* __QEMU_7_2_H */
