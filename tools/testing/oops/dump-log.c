// SPDX-License-Identifier: GPL-2.0
/*
 * Hands the kernel log to mtdoops, as the end of an oops does. UML has no oops
 * that it survives: every kernel fault there is a panic.
 */

#include <linux/kmsg_dump.h>
#include <linux/module.h>

static unsigned long address;
module_param(address, ulong, 0);
MODULE_PARM_DESC(address, "Of kmsg_dump_desc() or kmsg_dump(), which are not exported");

static int __init dump_log_init(void)
{
	void (*dump)(enum kmsg_dump_reason reason, const char *description);

	if (!address)
		return -EINVAL;

	dump = (void *)address;
	dump(KMSG_DUMP_OOPS, NULL);

	return 0;
}
module_init(dump_log_init);

static void __exit dump_log_exit(void)
{
}
module_exit(dump_log_exit);

MODULE_DESCRIPTION("Dumps the kernel log as an oops does");
MODULE_LICENSE("GPL");
