// SPDX-License-Identifier: GPL-2.0
/* The directory "gx25" of the SPI device. */

#include <linux/ctype.h>
#include <linux/kobject.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "gx25.h"

/* kstrtobool() looks at the first character only, and takes "0x1" for 0. */
static int gx25_parse_bool(const char *buf, bool *value)
{
	unsigned int number;

	if (!isdigit(buf[0]))
		return kstrtobool(buf, value);
	if (kstrtouint(buf, 0, &number) || number > 1)
		return -EINVAL;

	*value = number;
	return 0;
}

static ssize_t family_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	return sysfs_emit(buf, "%s\n", dev_to_gx25(dev)->chip.family->name);
}
static DEVICE_ATTR_RO(family);

static ssize_t locked_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	struct gx25 *gx = dev_to_gx25(dev);
	char text[GX25_RANGE_TEXT_LEN];
	struct gx25_range locked;
	int ret;

	gx25_begin(gx, GX25_ANY_TIME);
	ret = gx25_refresh_lock(&gx->chip);
	locked = gx->chip.locked;
	ret = gx25_end(gx, ret);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%s\n", gx25_text(text, &locked));
}
static DEVICE_ATTR_RO(locked);

static ssize_t volatile_lock_show(struct device *dev,
				  struct device_attribute *attr, char *buf)
{
	struct gx25 *gx = dev_to_gx25(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(gx->volatile_lock));
}

static ssize_t volatile_lock_store(struct device *dev,
				   struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct gx25 *gx = dev_to_gx25(dev);
	bool volatile_only;
	int ret;

	ret = gx25_parse_bool(buf, &volatile_only);
	if (ret)
		return ret;

	gx25_begin(gx, GX25_ANY_TIME);
	WRITE_ONCE(gx->volatile_lock, volatile_only);
	gx25_end(gx, 0);

	return count;
}
static DEVICE_ATTR_RW(volatile_lock);

static ssize_t frozen_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	struct gx25 *gx = dev_to_gx25(dev);
	bool frozen;
	int ret;

	gx25_begin(gx, GX25_ANY_TIME);
	ret = gx25_peek_status(&gx->chip);
	frozen = gx->chip.frozen;
	/* Given an error, this would recover the chip, which may write to it. */
	gx25_end(gx, 0);
	if (ret)
		return ret;

	return sysfs_emit(buf, "%d\n", frozen);
}

static int gx25_set_frozen(struct gx25 *gx, bool wanted)
{
	struct gx25_chip *chip = &gx->chip;
	int ret;

	if (!wanted && chip->frozen)
		return gx25_fail(chip, -EPERM,
				 "only power-off ends the hold by SRP1\n");
	if (!wanted)
		return 0;

	ret = gx25_freeze(&gx->locker);
	if (ret == -EOPNOTSUPP)
		return gx25_fail(chip, ret,
				 "this chip cannot hold its status registers until power-off\n");

	return ret == -EPERM ? gx25_report_refusal(chip) : ret;
}

static ssize_t frozen_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct gx25 *gx = dev_to_gx25(dev);
	bool wanted;
	int ret;

	ret = gx25_parse_bool(buf, &wanted);
	if (ret)
		return ret;

	gx25_begin(gx, GX25_IN_ORDER);
	ret = gx25_refresh_status(&gx->chip);
	if (!ret)
		ret = gx25_set_frozen(gx, wanted);
	ret = gx25_end(gx, ret);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(frozen);

static ssize_t boot_lock_show(struct device *dev, struct device_attribute *attr,
			      char *buf)
{
	char text[GX25_RANGE_TEXT_LEN];

	return sysfs_emit(buf, "%s\n", gx25_text(text, &dev_to_gx25(dev)->boot.range));
}

static ssize_t boot_lock_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	bool close;

	if (gx25_parse_bool(buf, &close) || !close)
		return -EINVAL;

	return gx25_relock_boot_range(dev_to_gx25(dev)) ?: count;
}
static DEVICE_ATTR_RW(boot_lock);

/* This and the next show what the driver knows, also of a chip that has failed. */
static ssize_t status_show(struct device *dev, struct device_attribute *attr,
			   char *buf)
{
	struct gx25_chip *chip = &dev_to_gx25(dev)->chip;
	__le32 registers = cpu_to_le32(READ_ONCE(chip->status));

	return sysfs_emit(buf, "%*ph\n",
			  fls(gx25_registers(chip->family)) / BITS_PER_BYTE, &registers);
}
static DEVICE_ATTR_RO(status);

static ssize_t stored_lock_show(struct device *dev,
				struct device_attribute *attr, char *buf)
{
	struct gx25_chip *chip = &dev_to_gx25(dev)->chip;
	char text[GX25_RANGE_TEXT_LEN];
	struct gx25_range stored;
	bool known;

	mutex_lock(&chip->lock);
	known = chip->saved.stored_known && !gx25_has_block_locks(chip);
	gx25_decode(chip->part, chip->saved.stored, &stored);
	mutex_unlock(&chip->lock);

	return sysfs_emit(buf, "%s\n", known ? gx25_text(text, &stored) : "unknown");
}
static DEVICE_ATTR_RO(stored_lock);

static struct attribute *gx25_attrs[] = {
	&dev_attr_family.attr,
	&dev_attr_locked.attr,
	&dev_attr_volatile_lock.attr,
	&dev_attr_frozen.attr,
	&dev_attr_boot_lock.attr,
	&dev_attr_status.attr,
	&dev_attr_stored_lock.attr,
	NULL
};

static const struct attribute_group gx25_attr_group = {
	.attrs = gx25_attrs,
};

static const struct attribute_group *gx25_groups[] = {
	&gx25_attr_group,
	&gx25_stats_group,
	NULL
};

/*
 * One group cannot hold another, so "gx25" is a kobject below the device. Its
 * files are still attributes of that device.
 */
static ssize_t gx25_attr_show(struct kobject *kobj, struct attribute *attr,
			      char *buf)
{
	struct device_attribute *file = container_of(attr, typeof(*file), attr);

	return file->show(kobj_to_dev(kobj->parent), file, buf);
}

static ssize_t gx25_attr_store(struct kobject *kobj, struct attribute *attr,
			       const char *buf, size_t count)
{
	struct device_attribute *file = container_of(attr, typeof(*file), attr);

	if (!file->store)
		return -EIO;

	return file->store(kobj_to_dev(kobj->parent), file, buf, count);
}

static const struct sysfs_ops gx25_sysfs_ops = {
	.show = gx25_attr_show,
	.store = gx25_attr_store,
};

static void gx25_free_directory(struct kobject *kobj)
{
	kfree(kobj);
}

static const struct kobj_type gx25_directory_type = {
	.release = gx25_free_directory,
	.sysfs_ops = &gx25_sysfs_ops,
	.default_groups = gx25_groups,
};

static void gx25_remove_sysfs(void *kobj)
{
	kobject_del(kobj);
	kobject_put(kobj);
}

int gx25_add_sysfs(struct gx25 *gx)
{
	struct device *dev = gx->chip.dev;
	struct kobject *kobj;
	int ret;

	/* Every probe starts from an unknown state, which is no sign of trouble. */
	atomic_long_set(&gx->chip.stats.recoveries, 0);

	kobj = kzalloc(sizeof(*kobj), GFP_KERNEL);
	if (!kobj)
		return -ENOMEM;

	ret = kobject_init_and_add(kobj, &gx25_directory_type, &dev->kobj, "gx25");
	if (ret) {
		kobject_put(kobj);
		return ret;
	}

	return devm_add_action_or_reset(dev, gx25_remove_sysfs, kobj);
}
