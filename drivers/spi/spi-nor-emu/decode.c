// SPDX-License-Identifier: GPL-2.0
/* The chip's side of one command, from the fall of CS# to its rise. */

#include <linux/units.h>

#include "commands.h"

#define SNEMU_MODE_MASK		GENMASK(5, 4)
#define SNEMU_MODE_CONTINUOUS	BIT(5)

static struct snemu_lanes snemu_lanes(struct spi_nor_emu *emu, u8 lines, u32 flags)
{
	if (emu->modes.qpi)
		lines = 4;

	return (struct snemu_lanes){ lines, flags & SNEMU_C_DTR };
}

static unsigned int snemu_addr_len(struct spi_nor_emu *emu, u32 flags)
{
	if (flags & SNEMU_C_ADDR4 || (flags & SNEMU_C_ADDR && emu->modes.addr4))
		return 4;
	if (flags & (SNEMU_C_ADDR | SNEMU_C_ADDR3))
		return 3;

	return 0;
}

static unsigned int snemu_dummy_clocks(struct spi_nor_emu *emu, const struct snemu_command *command)
{
	if (command->flags & SNEMU_C_SET_DUMMY)
		return emu->modes.qpi_dummy;
	if (command->flags & SNEMU_C_DC)
		return command->dummy + snemu_dc_clocks(emu, emu->sr, command->addr_lines);
	if (command->flags & SNEMU_C_ADS_DUMMY && emu->modes.addr4)
		return command->dummy + BITS_PER_BYTE;

	return command->dummy;
}

static u32 snemu_clock_limit(struct spi_nor_emu *emu, u32 flags)
{
	/* GT25Q16B 9.37, for 2, 4, 6 and 8 dummy clocks. */
	static const u8 qpi_mhz[] = { 50, 60, 80, 104 };
	const struct spi_nor_emu_family *family = &emu->model->family;

	if (flags & SNEMU_C_SLOW)
		return family->read_hz;
	if (flags & SNEMU_C_DTR)
		return family->dtr_hz;
	if (flags & SNEMU_C_SET_DUMMY)
		return qpi_mhz[emu->modes.qpi_dummy / 2 - 1] * HZ_PER_MHZ;
	if (family->max_dc_hz && snemu_dc_value(emu, emu->sr))
		return family->max_dc_hz;

	return family->max_hz;
}

static bool snemu_touches_data(const struct snemu_command *command)
{
	return command->flags & (SNEMU_C_READS | SNEMU_C_WRITES) &&
	       command->execute != snemu_do_write_status;
}

static bool snemu_check_clock(struct spi_nor_emu *emu, u32 hz)
{
	const struct snemu_command *command = emu->access.command;
	u32 limit = snemu_clock_limit(emu, command->flags);

	emu->access.clock_checked = true;
	if (hz <= limit)
		return true;

	if (!snemu_touches_data(command) && hz <= emu->model->family.max_dc_hz) {
		snemu_violation(emu, SPI_NOR_EMU_V_BEFORE_DC, "at %u Hz", hz);
		return true;
	}

	return snemu_violation(emu, SPI_NOR_EMU_V_CLOCK, "at %u Hz, above %u", hz, limit);
}

static bool snemu_allowed_in_suspend(struct spi_nor_emu *emu, const struct snemu_command *command)
{
	bool program_suspended = snemu_is_program(emu->suspended.op);

	if (!(command->flags & SNEMU_C_WRITES))
		return true;
	if (command->execute == snemu_do_write_status)
		return false;
	if (snemu_is_program(command->arg))
		return !program_suspended;

	return program_suspended && snemu_has(emu, SNEMU_F_ONE_SUS);
}

/* A host cannot know when power came, so it has to try a write enable and look. */
static bool snemu_admit_within_tpuw(struct spi_nor_emu *emu, const struct snemu_command *command)
{
	if (command->opcode == SNEMU_OP_WRITE_ENABLE ||
	    command->opcode == SNEMU_OP_VOLATILE_ENABLE ||
	    command->execute == snemu_do_write_status)
		return snemu_violation(emu, SPI_NOR_EMU_V_BUSY, "within tPUW");

	if (command->flags & SNEMU_C_WRITES)
		return snemu_violation(emu, SPI_NOR_EMU_V_NOT_READY, "within tPUW");

	return true;
}

/* That the chip ignores a command does harm only if the host relies on it. */
static bool snemu_ignore(struct spi_nor_emu *emu, enum spi_nor_emu_violation harmless,
			 enum spi_nor_emu_violation harmful, const char *why)
{
	if (emu->access.command->flags & (SNEMU_C_READS | SNEMU_C_WRITES))
		return snemu_violation(emu, harmful, "%s", why);

	return snemu_violation(emu, harmless, "%s", why);
}

/* Whether the chip, in the state that it is in, listens to this command. */
static bool snemu_admit(struct spi_nor_emu *emu, struct snemu_access *access)
{
	u32 flags = access->command->flags;
	bool busy = snemu_is_busy(emu, access->start);

	if (flags & SNEMU_C_ERROR && !snemu_variant(emu, SPI_NOR_EMU_ERROR_NEEDS_RESET))
		busy = snemu_is_working(emu, access->start);

	if (ktime_before(access->start, emu->no_write_until) &&
	    !snemu_admit_within_tpuw(emu, access->command))
		return false;

	if (emu->modes.asleep && !(flags & SNEMU_C_WAKES) &&
	    !(flags & SNEMU_C_RESET && snemu_has(emu, SNEMU_F_RESET_WAKES)))
		return snemu_ignore(emu, SPI_NOR_EMU_V_ASLEEP, SPI_NOR_EMU_V_NOT_READY,
				    "in deep power-down");

	if (busy && !(flags & SNEMU_C_BUSY))
		return snemu_ignore(emu, SPI_NOR_EMU_V_BUSY, SPI_NOR_EMU_V_NOT_READY,
				    "while WIP is set");

	if (flags & SNEMU_C_QE && !snemu_quad_enabled(emu))
		return snemu_violation(emu, SPI_NOR_EMU_V_NO_QE, "with QE clear");

	if (!emu->suspended.op)
		return true;

	if (!snemu_allowed_in_suspend(emu, access->command))
		return snemu_violation(emu, SPI_NOR_EMU_V_SUSPENDED, "during a suspend");

	if (snemu_variant(emu, SPI_NOR_EMU_SUSPEND_TABLE) && !(flags & SNEMU_C_SUSPENDED))
		return snemu_ignore(emu, SPI_NOR_EMU_V_BUSY, SPI_NOR_EMU_V_SUSPENDED,
				    "is not listed for a suspend");

	return true;
}

static bool snemu_take_opcode(struct spi_nor_emu *emu, struct snemu_wire *wire)
{
	u8 opcode;

	if (!snemu_wire_take(wire, snemu_lanes(emu, 1, 0), &opcode))
		return snemu_violation(emu, SPI_NOR_EMU_V_UNKNOWN, "less than an opcode");

	emu->access.command = snemu_find_command(emu, opcode, emu->modes.qpi);
	if (!emu->access.command) {
		enum spi_nor_emu_violation kind = SPI_NOR_EMU_V_UNKNOWN;

		if (!emu->modes.qpi)
			return snemu_violation(emu, kind, "%02Xh is no SPI command", opcode);

		if (wire->misframed)
			kind = SPI_NOR_EMU_V_WRONG_MODE;

		return snemu_violation(emu, kind, "%02Xh is no QPI command", opcode);
	}

	/* However the lines came to spell it, it is a command now. */
	wire->misframed = false;

	return true;
}

/* Takes all up to the data. Returns false if CS# rises within the address or mode bits. */
static bool snemu_take_header(struct spi_nor_emu *emu, struct snemu_wire *wire)
{
	struct snemu_access *access = &emu->access;
	const struct snemu_command *command = access->command;
	struct snemu_lanes lanes = snemu_lanes(emu, command->addr_lines, command->flags);
	unsigned int i, addr_len = snemu_addr_len(emu, command->flags);
	u64 data_at;
	u8 byte;

	for (i = 0; i < addr_len; i++) {
		if (!snemu_wire_take(wire, lanes, &byte))
			return false;
		access->addr = access->addr << BITS_PER_BYTE | byte;
	}

	/* GD25Q256D 6.2: any address of four bytes replaces A24. */
	if (addr_len == 4 && snemu_has(emu, SNEMU_F_ADDR4))
		emu->modes.ear = (access->addr / SZ_16M) & snemu_ear_mask(emu);
	else if (command->flags & SNEMU_C_ADDR)
		access->addr |= emu->modes.ear * SZ_16M;

	data_at = wire->pos + SNEMU_EDGES_PER_CLOCK * snemu_dummy_clocks(emu, command);
	if (command->flags & SNEMU_C_MODE) {
		if (!snemu_wire_take_loosely(wire, lanes, &byte))
			return false;
		emu->modes.continuous = NULL;
		if ((byte & SNEMU_MODE_MASK) == SNEMU_MODE_CONTINUOUS)
			emu->modes.continuous = command;
	}
	wire->pos = data_at;

	return true;
}

static void snemu_out(void *context, u32 offset, u8 *buf, u32 len)
{
	struct spi_nor_emu *emu = context;

	if (emu->access.garbled)
		prandom_bytes_state(&emu->random, buf, len);
	else
		emu->access.command->output(emu, offset, buf, len);
}

static void snemu_float(struct spi_nor_emu *emu, struct snemu_wire *wire)
{
	const struct spi_nor_emu_faults *faults = &emu->faults;

	if (emu->modes.ready_pin && !faults->vanished)
		snemu_wire_fill(wire, snemu_is_busy(emu, emu->access.start) ? 0x00 : 0xff);
	else if (faults->float_low)
		snemu_wire_fill(wire, 0x00);
	else if (faults->float_fixed)
		snemu_wire_fill(wire, faults->float_value);
	else
		snemu_wire_float(wire, faults->low_lines);
}

static bool snemu_misread(struct spi_nor_emu *emu, bool continued)
{
	const struct snemu_command *command = emu->access.command;
	enum spi_nor_emu_violation kind = SPI_NOR_EMU_V_PHASE;
	const char *mode = "", *rate = "";

	if (continued) {
		kind = SPI_NOR_EMU_V_WRONG_MODE;
		mode = "is continuous, and ";
	}
	if (command->flags & SNEMU_C_DTR)
		rate = " DTR";

	return snemu_violation(emu, kind,
			       "%sneeds %u address bytes and %u dummy clocks, as 1-%u-%u%s",
			       mode, snemu_addr_len(emu, command->flags),
			       snemu_dummy_clocks(emu, command), command->addr_lines,
			       command->data_lines, rate);
}

static bool snemu_run_output(struct spi_nor_emu *emu, struct snemu_wire *wire, bool continued)
{
	struct snemu_access *access = &emu->access;
	const struct snemu_command *command = access->command;
	bool whole = snemu_take_header(emu, wire);
	bool accepted = whole;

	/* A host that has lost track of continuous mode is not reading, at any speed. */
	if (whole && !(continued && (wire->misframed || wire->pos >= wire->end)))
		access->garbled = !snemu_check_clock(emu, snemu_wire_hz(wire));
	if (whole && !access->garbled && command->execute)
		accepted = command->execute(emu, access);

	/* The host may receive into what it sent, so only now can that be overwritten. */
	snemu_float(emu, wire);
	if (accepted) {
		if (wire->data && wire->data->rx)
			snemu_wire_expect_data(wire);
		access->len = snemu_wire_give(wire, snemu_lanes(emu, command->data_lines,
								command->flags), snemu_out, emu);
	}

	if (!whole || wire->misframed)
		return snemu_misread(emu, continued);

	if (access->hit_suspended)
		snemu_violation(emu, SPI_NOR_EMU_V_SUSPENDED_READ, "of %#x+%#x", access->addr,
				access->len);

	return accepted && !access->garbled;
}

static void snemu_take_data(struct spi_nor_emu *emu, struct snemu_wire *wire)
{
	struct snemu_access *access = &emu->access;
	u32 flags = access->command->flags;
	struct snemu_lanes lanes = snemu_lanes(emu, access->command->data_lines, flags);
	bool (*take)(struct snemu_wire *wire, struct snemu_lanes lanes, u8 *byte);

	take = snemu_wire_take;
	if (flags & SNEMU_C_LOOSE)
		take = snemu_wire_take_loosely;
	if (snemu_addr_len(emu, flags))
		snemu_wire_expect_data(wire);

	while (take(wire, lanes, &access->data[access->len % SNEMU_PAGE]))
		access->len++;
}

static bool snemu_run_input(struct spi_nor_emu *emu, struct snemu_wire *wire)
{
	struct snemu_access *access = &emu->access;
	const struct snemu_command *command = access->command;

	if (!snemu_check_clock(emu, snemu_wire_hz(wire)))
		return false;

	if (!snemu_take_header(emu, wire))
		return snemu_violation(emu, SPI_NOR_EMU_V_LENGTH, "ends within its address");

	if (command->flags & SNEMU_C_INPUT) {
		snemu_take_data(emu, wire);
		if (!access->len)
			return snemu_violation(emu, SPI_NOR_EMU_V_LENGTH, "has no data");
	}

	if (wire->pos != wire->end && !(command->flags & SNEMU_C_ANY_LENGTH))
		return snemu_violation(emu, SPI_NOR_EMU_V_LENGTH, "has %llu clocks too many",
				       (wire->end - wire->pos) / SNEMU_EDGES_PER_CLOCK);

	/* The chip cannot tell, and acts on what it saw. */
	if (wire->misframed)
		snemu_violation(emu, SPI_NOR_EMU_V_PHASE, "needs %u address bytes, as 1-%u-%u",
				snemu_addr_len(emu, command->flags), command->addr_lines,
				command->data_lines);

	return !command->execute || command->execute(emu, access);
}

static bool snemu_select(struct spi_nor_emu *emu, struct snemu_wire *wire)
{
	struct snemu_access *access = &emu->access;

	if (ktime_before(access->start, emu->modes.deaf_until))
		return snemu_violation(emu, SPI_NOR_EMU_V_TOO_EARLY,
				       "a command %lld ns before the end of tDP, tRES or tRST",
				       ktime_sub(emu->modes.deaf_until, access->start));

	access->previous = emu->modes.previous;
	emu->modes.previous = 0;

	access->command = emu->modes.continuous;
	if (!access->command && !snemu_take_opcode(emu, wire))
		return false;

	if (access->command->execute != snemu_do_read_status)
		emu->modes.wel_lingers = false;

	return snemu_admit(emu, access);
}

static bool snemu_run(struct spi_nor_emu *emu, struct snemu_wire *wire)
{
	struct snemu_access *access = &emu->access;
	bool continued = emu->modes.continuous;
	bool accepted = snemu_select(emu, wire);

	if (accepted && access->command->output)
		return snemu_run_output(emu, wire, continued);

	accepted = accepted && snemu_run_input(emu, wire);
	if (accepted)
		emu->modes.previous = access->command->opcode;
	snemu_float(emu, wire);

	return accepted;
}

/* Returns whether the chip acted on the command. emu->access says what it made of it. */
bool snemu_decode(struct spi_nor_emu *emu, struct snemu_wire *wire, ktime_t start, ktime_t end)
{
	u8 low_lines = emu->faults.low_lines;
	u32 hz = snemu_wire_hz(wire);
	bool accepted;

	if (emu->wp_low)
		low_lines |= SNEMU_IO2;

	emu->access = (struct snemu_access){ .start = start, .end = end };
	snemu_wire_rewind(wire, low_lines);

	if (!emu->powered || emu->faults.vanished) {
		snemu_float(emu, wire);
		return false;
	}

	accepted = snemu_run(emu, wire);
	if (emu->modes.ready_pin && snemu_variant(emu, SPI_NOR_EMU_READY_PIN_ONLY))
		snemu_float(emu, wire);

	/* Also count what the chip ignored, so that a test can ask for none at all. */
	if (!emu->access.clock_checked && emu->model->family.max_dc_hz &&
	    !snemu_dc_value(emu, emu->sr) && hz > emu->model->family.max_hz)
		snemu_violation(emu, SPI_NOR_EMU_V_BEFORE_DC, "at %u Hz", hz);

	return accepted;
}
