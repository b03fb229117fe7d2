// SPDX-License-Identifier: GPL-2.0
/* The counters, and the record of violations. */

#include <linux/export.h>
#include <linux/printk.h>
#include <linux/string.h>

#include "commands.h"

static const char *const snemu_violation_names[SPI_NOR_EMU_NR_VIOLATIONS] = {
	[SPI_NOR_EMU_V_UNKNOWN] = "unknown",
	[SPI_NOR_EMU_V_ASLEEP] = "asleep",
	[SPI_NOR_EMU_V_BUSY] = "busy",
	[SPI_NOR_EMU_V_NO_EFFECT] = "no_effect",
	[SPI_NOR_EMU_V_WRONG_MODE] = "wrong_mode",
	[SPI_NOR_EMU_V_BEFORE_DC] = "before_dc",
	[SPI_NOR_EMU_V_NOT_READY] = "not_ready",
	[SPI_NOR_EMU_V_TOO_EARLY] = "too_early",
	[SPI_NOR_EMU_V_NO_WEL] = "no_wel",
	[SPI_NOR_EMU_V_PROTECTED] = "protected",
	[SPI_NOR_EMU_V_STATUS_LOCKED] = "status_locked",
	[SPI_NOR_EMU_V_LENGTH] = "length",
	[SPI_NOR_EMU_V_PHASE] = "phase",
	[SPI_NOR_EMU_V_NO_QE] = "no_qe",
	[SPI_NOR_EMU_V_CLOCK] = "clock",
	[SPI_NOR_EMU_V_SUSPENDED] = "suspended",
	[SPI_NOR_EMU_V_SUSPENDED_READ] = "suspended_read",
	[SPI_NOR_EMU_V_ADDRESS] = "address",
	[SPI_NOR_EMU_V_PAGE_WRAP] = "page_wrap",
	[SPI_NOR_EMU_V_RESET_BUSY] = "reset_busy",
	[SPI_NOR_EMU_V_PERMANENT_LOCK] = "permanent_lock",
	[SPI_NOR_EMU_V_UNCLOCKED] = "unclocked",
};

const char *spi_nor_emu_violation_name(enum spi_nor_emu_violation kind)
{
	if (kind >= SPI_NOR_EMU_NR_VIOLATIONS)
		return "invalid";

	return snemu_violation_names[kind];
}
EXPORT_SYMBOL_GPL(spi_nor_emu_violation_name);

/* The text follows the opcode, if that is known. Returns false, for a caller that refuses. */
bool snemu_violation(struct spi_nor_emu *emu, enum spi_nor_emu_violation kind,
		     const char *fmt, ...)
{
	const struct snemu_command *command = emu->access.command;
	struct spi_nor_emu_stats *stats = &emu->stats;
	bool harmful = kind >= SPI_NOR_EMU_FIRST_HARMFUL;
	char text[SPI_NOR_EMU_TEXT_LEN];
	va_list args;
	int len;

	if (emu->uncounted)
		return false;

	len = scnprintf(text, sizeof(text), "%s: ", snemu_violation_names[kind]);
	if (command)
		len += scnprintf(text + len, sizeof(text) - len, "%02Xh ", command->opcode);
	va_start(args, fmt);
	vscnprintf(text + len, sizeof(text) - len, fmt, args);
	va_end(args);
	pr_debug(SNEMU_NAME ": %s\n", text);

	if (harmful || !stats->harmful)
		strscpy(stats->last_violation, text, sizeof(stats->last_violation));
	stats->violations[kind]++;
	stats->harmful += harmful;
	stats->harmless += !harmful;

	return false;
}

const struct spi_nor_emu_stats *spi_nor_emu_stats(struct spi_nor_emu *emu)
{
	return &emu->stats;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_stats);

void spi_nor_emu_reset_stats(struct spi_nor_emu *emu)
{
	unsigned long flags;

	snemu_lock(emu, flags);
	memset(&emu->stats, 0, sizeof(emu->stats));
	snemu_unlock(emu, flags);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_reset_stats);
