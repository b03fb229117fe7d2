// SPDX-License-Identifier: GPL-2.0
/*
 * Makes every timer interrupt late, so that each sleep lasts longer than was
 * asked, as on a CPU that takes time to leave idle. Only for the benchmark's
 * guest, which has one CPU.
 */

#include <linux/clockchips.h>
#include <linux/irqflags.h>
#include <linux/module.h>

static unsigned int latency_us;
module_param(latency_us, uint, 0644);
MODULE_PARM_DESC(latency_us, "How late each timer interrupt is");

static unsigned long tick_get_device;
module_param(tick_get_device, ulong, 0);
MODULE_PARM_DESC(tick_get_device, "Address of that function, which is not exported");

static int (*punctual_next_event)(unsigned long cycles,
				  struct clock_event_device *dev);

static int late_next_event(unsigned long cycles, struct clock_event_device *dev)
{
	u64 ns = (u64)READ_ONCE(latency_us) * NSEC_PER_USEC;

	return punctual_next_event(cycles + ((ns * dev->mult) >> dev->shift), dev);
}

/* There is no exit function: the module stays until the guest ends. */
static int __init wakeup_latency_init(void)
{
	/* struct tick_device is private, and starts with this pointer. */
	struct clock_event_device **(*get)(int cpu) = (void *)tick_get_device;
	struct clock_event_device *dev;
	unsigned long flags;

	if (!get)
		return -EINVAL;

	dev = *get(0);
	local_irq_save(flags);
	punctual_next_event = dev->set_next_event;
	dev->set_next_event = late_next_event;
	local_irq_restore(flags);

	return 0;
}
module_init(wakeup_latency_init);

MODULE_DESCRIPTION("Wake-up latency for the gx25 benchmark");
MODULE_LICENSE("GPL");
