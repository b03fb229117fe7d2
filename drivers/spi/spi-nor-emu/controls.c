// SPDX-License-Identifier: GPL-2.0
/* The text files in debugfs. The manual has their formats. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include "debugfs.h"

#define STATE(member)		SNEMU_FIELD(struct spi_nor_emu_state, #member, false, member)
#define STATE_HEX(key, member)	SNEMU_FIELD(struct spi_nor_emu_state, key, true, member)
#define FAULT(member)		SNEMU_FIELD(struct spi_nor_emu_faults, #member, false, member)
#define FAULT_HEX(key, member)	SNEMU_FIELD(struct spi_nor_emu_faults, key, true, member)

static const struct snemu_field snemu_state_fields[] = {
	STATE_HEX("sr1", sr[0]),
	STATE_HEX("sr2", sr[1]),
	STATE_HEX("sr3", sr[2]),
	STATE_HEX("nv_sr1", nv_sr[0]),
	STATE_HEX("nv_sr2", nv_sr[1]),
	STATE_HEX("nv_sr3", nv_sr[2]),
	STATE(wel),
	STATE(program_error),
	STATE(erase_error),
	STATE(addr4),
	STATE(a24),
	STATE(wp_low),
	STATE(asleep),
	STATE(qpi),
	STATE_HEX("continuous", continuous),
	STATE(wrap),
	STATE(blocks_unlocked),
	STATE(ready_pin),
	STATE(a25),
	STATE(config_wps),
	STATE(config_srp1),
	{}
};

static const struct snemu_field snemu_fault_fields[] = {
	FAULT(cut_at_command),
	FAULT(cut_in_op),
	FAULT_HEX("cut_ops", cut_ops),
	FAULT(cut_percent),
	FAULT(fail_transfer),
	FAULT(fail_delivered),
	FAULT(garble_status),
	FAULT_HEX("garble_opcode", garble_opcode),
	FAULT_HEX("garble_value", garble_value),
	FAULT(vanish_at_command),
	FAULT(vanished),
	FAULT(float_low),
	FAULT(stuck_wip),
	FAULT(stuck_op),
	FAULT(no_wel),
	FAULT_HEX("worn_start", worn.start),
	FAULT_HEX("worn_len", worn.len),
	FAULT(dip),
	FAULT(dip_us),
	FAULT_HEX("low_lines", low_lines),
	FAULT(float_fixed),
	FAULT_HEX("float_value", float_value),
	FAULT(fail_count),
	FAULT(stuck_miso),
	FAULT(stuck_miso_count),
	FAULT_HEX("stuck_miso_value", stuck_miso_value),
	FAULT(wel_stays),
	FAULT(no_volatile),
	FAULT(mirrored),
	FAULT_HEX("slow_start", slow.start),
	FAULT_HEX("slow_len", slow.len),
	FAULT(slow_percent),
	FAULT(clock_stopped),
	{}
};

static const char *const snemu_op_names[SPI_NOR_EMU_NR_OPS] = {
	[SPI_NOR_EMU_OP_NONE] = "none",
	[SPI_NOR_EMU_OP_PROGRAM] = "program",
	[SPI_NOR_EMU_OP_ERASE_4K] = "erase_4k",
	[SPI_NOR_EMU_OP_ERASE_32K] = "erase_32k",
	[SPI_NOR_EMU_OP_ERASE_64K] = "erase_64k",
	[SPI_NOR_EMU_OP_ERASE_CHIP] = "erase_chip",
	[SPI_NOR_EMU_OP_WRITE_STATUS] = "write_status",
	[SPI_NOR_EMU_OP_OTP_PROGRAM] = "otp_program",
	[SPI_NOR_EMU_OP_OTP_ERASE] = "otp_erase",
};

static int snemu_part_show(struct seq_file *s, void *unused)
{
	const struct spi_nor_emu_part *part = spi_nor_emu_get_part(s->private);
	const struct spi_nor_emu_family *family = part->family;
	const struct spi_nor_emu_times *times = part->times;
	unsigned int op;

	seq_printf(s, "name %s\nfamily %s\nid %3phN\nsize %u\n", part->name, family->name,
		   part->id, part->size);
	seq_printf(s, "max_hz %u\nmax_dc_hz %u\nread_hz %u\ndtr_hz %u\n", family->max_hz,
		   family->max_dc_hz, family->read_hz, family->dtr_hz);
	seq_printf(s, "typ_first_byte_us %u\n", times->first_byte);
	for (op = SPI_NOR_EMU_OP_PROGRAM; op < SPI_NOR_EMU_NR_OPS; op++)
		seq_printf(s, "typ_%s_us %u\nmax_%s_us %u\n", snemu_op_names[op], times->typ[op],
			   snemu_op_names[op], times->max[op]);

	return 0;
}

static int snemu_state_show(struct seq_file *s, void *unused)
{
	struct spi_nor_emu *emu = s->private;
	const struct spi_nor_emu_part *part = spi_nor_emu_get_part(emu);
	struct spi_nor_emu_state state;
	struct spi_nor_emu_range range;

	spi_nor_emu_get_state(emu, &state);
	range = spi_nor_emu_protected_range(emu);

	seq_printf(s, "part %s\nsize %u\n", part->name, part->size);
	seq_printf(s, "protected_start 0x%x\nprotected_len 0x%x\n", range.start, range.len);
	seq_printf(s, "wip %d\nrunning %s\nsuspended %s\n", state.wip,
		   snemu_op_names[state.running], snemu_op_names[state.suspended]);
	seq_printf(s, "held %d\nsrp_both_stored %d\n", state.held, state.srp_both_stored);
	snemu_show_fields(s, snemu_state_fields, &state);

	return 0;
}

/**
 * struct snemu_erase - an erase that a write to "state" asks for
 * @op: its kind, or SPI_NOR_EMU_OP_NONE
 * @addr: where
 * @suspended: it is to be left suspended, not running
 */
struct snemu_erase {
	enum spi_nor_emu_op op;
	u32 addr;
	bool suspended;
};

static int snemu_parse_erase(struct snemu_erase *erase, const char *key, char *text)
{
	int op = SPI_NOR_EMU_OP_NONE;

	if (text)
		op = match_string(snemu_op_names, SPI_NOR_EMU_NR_OPS, strsep(&text, "@"));

	if (op < SPI_NOR_EMU_OP_ERASE_4K || op > SPI_NOR_EMU_OP_ERASE_CHIP ||
	    (text && kstrtou32(text, 0, &erase->addr)) || erase->op) {
		pr_err("%s= takes one erase, such as erase_64k@0x10000\n", key);
		return -EINVAL;
	}
	erase->op = op;
	erase->suspended = !strcmp(key, "suspended");

	return 0;
}

static int snemu_change_state(struct spi_nor_emu *emu, char *text)
{
	struct spi_nor_emu_state state;
	struct snemu_erase erase = {};
	char *key, *value;
	int ret = 0;

	snemu_get_state(emu, &state);
	while (*text) {
		text = next_arg(text, &key, &value);
		if (!strcmp(key, "running") || !strcmp(key, "suspended"))
			ret = snemu_parse_erase(&erase, key, value);
		else
			ret = snemu_parse_field(snemu_state_fields, &state, key, value);
		if (ret)
			return ret;
	}

	if (erase.op)
		ret = snemu_check_op(emu, erase.op, erase.addr, erase.suspended);
	if (!ret)
		ret = snemu_set_state(emu, &state);
	if (ret == -EBUSY)
		pr_err("%s cannot be in that state while it is off, busy or suspended\n",
		       emu->part->pub.name);
	else if (ret)
		pr_err("%s cannot be in that state\n", emu->part->pub.name);
	else if (erase.op)
		snemu_start_op(emu, erase.op, erase.addr, NULL, 0, erase.suspended);

	return ret;
}

/* Under the lock, so that the keys that are not named keep up with the bus. */
static int snemu_state_store(struct spi_nor_emu *emu, char *text)
{
	unsigned long flags;
	int ret;

	snemu_lock(emu, flags);
	ret = snemu_change_state(emu, text);
	snemu_unlock(emu, flags);

	return ret;
}

static int snemu_faults_show(struct seq_file *s, void *unused)
{
	struct spi_nor_emu_faults faults;

	spi_nor_emu_get_faults(s->private, &faults);
	snemu_show_fields(s, snemu_fault_fields, &faults);

	return 0;
}

static int snemu_faults_store(struct spi_nor_emu *emu, char *text)
{
	struct spi_nor_emu_faults faults;
	unsigned long flags;
	char *key, *value;
	int ret = 0;

	snemu_lock(emu, flags);
	faults = emu->faults;
	while (*text && !ret) {
		text = next_arg(text, &key, &value);
		if (!strcmp(key, "clear") && !value)
			faults = (struct spi_nor_emu_faults){};
		else
			ret = snemu_parse_field(snemu_fault_fields, &faults, key, value);
	}
	if (!ret)
		snemu_set_faults(emu, &faults);
	snemu_unlock(emu, flags);

	return ret;
}

static int snemu_refuse(const char *text, const char *choices)
{
	pr_err("'%s' is not %s\n", text, choices);

	return -EINVAL;
}

static int snemu_stats_show(struct seq_file *s, void *unused)
{
	struct spi_nor_emu *emu = s->private;
	const struct spi_nor_emu_stats *stats = &emu->stats;
	unsigned long flags;
	unsigned int i;

	snemu_lock(emu, flags);
	seq_printf(s, "harmful %u\nharmless %u\n", stats->harmful, stats->harmless);
	seq_printf(s, "transfers %u\nstatus_polls %u\n", stats->transfers, stats->status_polls);
	seq_printf(s, "bus_ns %llu\npoll_ns %llu\nbusy_ns %llu\n", stats->bus_ns, stats->poll_ns,
		   stats->busy_ns);
	seq_printf(s, "nv_status_writes %u\nvolatile_status_writes %u\n", stats->nv_status_writes,
		   stats->volatile_status_writes);
	seq_printf(s, "suspends %u\npower_cuts %u\n", stats->suspends, stats->power_cuts);
	seq_printf(s, "suspended_programs %u\n", stats->suspended_programs);
	seq_printf(s, "engine_bytes %llu\ncalibrations %u\nbad_calibrations %u\n",
		   stats->engine_bytes, stats->calibrations, stats->bad_calibrations);

	for (i = SPI_NOR_EMU_OP_PROGRAM; i < SPI_NOR_EMU_NR_OPS; i++)
		seq_printf(s, "op_%s %u\n", snemu_op_names[i], stats->ops[i]);
	for (i = 0; i < ARRAY_SIZE(stats->opcodes); i++)
		if (stats->opcodes[i])
			seq_printf(s, "opcode_%02x %u\n", i, stats->opcodes[i]);
	for (i = 0; i < SPI_NOR_EMU_NR_VIOLATIONS; i++)
		if (stats->violations[i])
			seq_printf(s, "violation_%s %u\n", spi_nor_emu_violation_name(i),
				   stats->violations[i]);
	if (stats->last_violation[0])
		seq_printf(s, "last_violation %s\n", stats->last_violation);
	snemu_unlock(emu, flags);

	return 0;
}

static int snemu_stats_store(struct spi_nor_emu *emu, char *text)
{
	if (strcmp(text, "clear"))
		return snemu_refuse(text, "clear");

	spi_nor_emu_reset_stats(emu);

	return 0;
}

static int snemu_power_show(struct seq_file *s, void *unused)
{
	struct spi_nor_emu_state state;

	spi_nor_emu_get_state(s->private, &state);
	seq_printf(s, "%s\n", str_on_off(state.powered));

	return 0;
}

static int snemu_power_store(struct spi_nor_emu *emu, char *text)
{
	if (!strcmp(text, "on"))
		spi_nor_emu_power_on(emu);
	else if (!strcmp(text, "off"))
		spi_nor_emu_power_off(emu);
	else if (!strcmp(text, "cycle"))
		spi_nor_emu_power_cycle(emu);
	else if (!strcmp(text, "warm-reset"))
		return spi_nor_emu_warm_reset(emu);
	else
		return snemu_refuse(text, "on, off, cycle or warm-reset");

	return 0;
}

static int snemu_attached_show(struct seq_file *s, void *unused)
{
	seq_printf(s, "%d\n", !!spi_nor_emu_spi(s->private));

	return 0;
}

static int snemu_attached_store(struct spi_nor_emu *emu, char *text)
{
	bool attach;

	if (kstrtobool(text, &attach))
		return snemu_refuse(text, "0 or 1");
	if (attach)
		return spi_nor_emu_attach(emu);

	spi_nor_emu_detach(emu);

	return 0;
}

const struct snemu_text_file snemu_text_files[] = {
	{ "part", snemu_part_show },
	{ "state", snemu_state_show, snemu_state_store },
	{ "faults", snemu_faults_show, snemu_faults_store },
	{ "stats", snemu_stats_show, snemu_stats_store },
	{ "power", snemu_power_show, snemu_power_store },
	{ "attached", snemu_attached_show, snemu_attached_store },
	{}
};
