// SPDX-License-Identifier: GPL-2.0
/* One command on the bus: the time that it takes, the hook, and the faults that count commands. */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/gfp.h>
#include <linux/math64.h>
#include <linux/printk.h>
#include <linux/string.h>

#include "commands.h"

/* From this length on the CPU sleeps, as it would during DMA. */
#define SNEMU_SLEEP_US	100

static bool snemu_may_sleep(void)
{
	return !irqs_disabled() && !oops_in_progress;
}

/* Reclaim must not write to the flash whose bus we hold. */
gfp_t snemu_bus_gfp(void)
{
	if (snemu_may_sleep())
		return GFP_NOIO;

	return GFP_ATOMIC;
}

static void snemu_spend(u64 ns)
{
	u32 rest_ns;
	u64 us = div_u64_rem(ns, NSEC_PER_USEC, &rest_ns);

	while (us >= SNEMU_SLEEP_US) {
		unsigned long step = SNEMU_SLEEP_US;

		if (snemu_may_sleep()) {
			step = min_t(u64, us, USEC_PER_SEC);
			usleep_range_state(step, step, TASK_UNINTERRUPTIBLE);
		} else {
			udelay(SNEMU_SLEEP_US);
		}
		us -= step;
	}

	ndelay((unsigned long)us * NSEC_PER_USEC + rest_ns);
}

static void snemu_count(struct spi_nor_emu *emu, u8 opcode, u64 ns)
{
	struct spi_nor_emu_stats *stats = &emu->stats;

	stats->transfers++;
	stats->opcodes[opcode]++;
	stats->bus_ns += ns;
	if (opcode == 0x05 || opcode == 0x35 || opcode == 0x15) {
		stats->status_polls++;
		stats->poll_ns += ns;
	}
}

/* The same as snemu_strikes(), for a fault that lasts for @count commands. */
static bool snemu_strikes_run(u32 *countdown, u32 *count)
{
	if (!snemu_strikes(countdown))
		return false;

	if (*count && --*count)
		*countdown = 1;

	return true;
}

static int snemu_deliver(struct spi_nor_emu *emu, struct snemu_wire *wire, ktime_t start,
			 struct spi_nor_emu_command *report)
{
	struct spi_nor_emu_faults *faults = &emu->faults;
	const struct snemu_access *access = &emu->access;
	bool fails = snemu_strikes_run(&faults->fail_transfer, &faults->fail_count);
	bool miso_stuck = snemu_strikes_run(&faults->stuck_miso, &faults->stuck_miso_count);
	ktime_t end = ktime_get();

	start = min(start, end);
	snemu_advance(emu, start);

	if (faults->clock_stopped) {
		emu->access.command = NULL;
		snemu_violation(emu, SPI_NOR_EMU_V_UNCLOCKED,
				"%02Xh after the controller's clock has stopped", report->opcode);
		return -ETIMEDOUT;
	}

	if (snemu_strikes(&faults->vanish_at_command))
		faults->vanished = true;
	if (snemu_strikes(&faults->cut_at_command)) {
		snemu_cut_power(emu, start);
		snemu_advance(emu, start);
	}
	if (fails && !faults->fail_delivered)
		return -EIO;

	report->accepted = snemu_decode(emu, wire, start, end);
	if (miso_stuck)
		snemu_wire_fill(wire, faults->stuck_miso_value);
	report->addr = access->addr;
	report->len = access->len;
	if (access->command && access->command->flags & SNEMU_C_INPUT)
		memcpy(report->data, access->data, sizeof(report->data));
	snemu_advance(emu, end);
	if (fails)
		return -EIO;

	return 0;
}

static int snemu_transfer(struct spi_nor_emu *emu, struct snemu_wire *wire,
			  struct spi_nor_emu_command *report)
{
	u64 ns = emu->config.overhead_ns + snemu_wire_ns(wire);
	unsigned long flags;
	ktime_t start;
	int ret;

	/* With interrupts off, reading the clock does not advance UML's simulated time. */
	spin_lock_irqsave(&emu->lock, flags);
	start = ktime_add_ns(ktime_get(), emu->config.overhead_ns);
	snemu_count(emu, report->opcode, ns);
	spin_unlock_irqrestore(&emu->lock, flags);

	snemu_spend(ns);

	ret = snemu_lock_with_spare(emu, snemu_bus_gfp(), &flags);
	if (!ret)
		ret = snemu_deliver(emu, wire, start, report);
	snemu_unlock(emu, flags);

	return ret;
}

/* The SPI core lets one caller in at a time. */
int snemu_bus_command(struct spi_nor_emu *emu, struct snemu_wire *wire)
{
	struct spi_nor_emu_command report = {
		.opcode = wire->segments->tx ? wire->segments->tx[0] : 0,
	};
	spi_nor_emu_hook_t hook;
	unsigned long flags;
	int ret, hook_ret;
	void *context;
	bool cut_off;

	spin_lock_irqsave(&emu->lock, flags);
	cut_off = emu->cut_off;
	hook = emu->hook;
	context = emu->hook_context;
	spin_unlock_irqrestore(&emu->lock, flags);

	if (cut_off)
		return -EIO;
	if (!hook)
		return snemu_transfer(emu, wire, &report);

	ret = hook(emu, &report, context);
	if (ret) {
		spin_lock_irqsave(&emu->lock, flags);
		snemu_count(emu, report.opcode, 0);
		spin_unlock_irqrestore(&emu->lock, flags);
		return ret;
	}

	ret = snemu_transfer(emu, wire, &report);
	report.done = true;
	hook_ret = hook(emu, &report, context);
	if (ret)
		return ret;

	return hook_ret;
}

void spi_nor_emu_set_hook(struct spi_nor_emu *emu, spi_nor_emu_hook_t hook, void *context)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	emu->hook = hook;
	emu->hook_context = context;
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_set_hook);
