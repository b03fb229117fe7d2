// SPDX-License-Identifier: GPL-2.0
/*
 * A QEMU plugin that changes which flash is soldered to a board:
 *
 *   -plugin bridge.so,socket=w25q256,model=emu,part=gd25q64e,dummy=npcm,...
 *
 * socket  the type of flash that the board creates
 * model   qemu:  QEMU's own model of the part
 *         sfdp:  QEMU's model, with the emulator's ID, size and SFDP
 *         clone: the same, but with dummy clocks, and WEL clears after a write
 *         emu:   the emulator's chip
 * dummy   how QEMU's controller sends dummy clocks; see dummy_transfers()
 *
 * For the emulator's chip:
 *
 * unit    which flash of that type it is, counted from 0; the others are silent
 * image   a file with the array, loaded at the start and saved at the end
 * report  a file that gets the unique ID and each harmful violation
 * busy    busy times in percent of typical
 *
 * QEMU's bus has neither lines nor a clock rate, so the chip gets those that it
 * expects.
 */

#include "commands.h"
#include "qemu-7.2.h"

#define BUS_HZ		25000000
#define OP_WRITE_DISABLE	0x04

int qemu_plugin_version = 1;

static struct spi_nor_emu chip;
static struct flash_class original;
static const char *dummy_style;
static FILE *image, *report;
static int units_to_skip;
static void *our_unit;

/**
 * struct bus - the command on the bus
 * @command: what its opcode means, or NULL
 * @tx: the first bytes that the host has sent
 * @count: transfers so far
 * @header: how many of them are the opcode and the address
 * @data_at: the transfer with the first byte of data
 * @decoded: the chip has been given the command
 * @accepted: and has acted on it
 */
static struct bus {
	const struct snemu_command *command;
	u8 tx[8 + 2 * SNEMU_PAGE];
	u32 count;
	u32 header;
	u32 data_at;
	bool decoded;
	bool accepted;
} bus;

static u32 dummy_clocks(const struct snemu_command *command)
{
	if (command->flags & SNEMU_C_ADS_DUMMY && chip.modes.addr4)
		return command->dummy + BITS_PER_BYTE;

	return command->dummy;
}

/* QEMU's Aspeed and NPCM make a transfer of each dummy clock, not of each byte. */
static u32 dummy_transfers(const struct snemu_command *command)
{
	u32 clocks = dummy_clocks(command);

	if (command->output == snemu_out_array && strcmp(dummy_style, "bytes"))
		return clocks;
	/* Of the dummy bytes of 4Bh, the driver sends all but one as an address. */
	if (clocks && !strcmp(dummy_style, "npcm"))
		return (clocks / BITS_PER_BYTE - 1) + BITS_PER_BYTE;

	return clocks * command->addr_lines / BITS_PER_BYTE;
}

static u32 address_bytes(const struct snemu_command *command)
{
	if (command->flags & SNEMU_C_ADDR)
		return chip.modes.addr4 ? 4 : 3;
	if (command->flags & SNEMU_C_ADDR4)
		return 4;

	return command->flags & SNEMU_C_ADDR3 ? 3 : 0;
}

static void begin_command(u8 opcode)
{
	bus.command = snemu_find_command(&chip, opcode, false);
	bus.header = 1;
	if (!bus.command)
		return;

	bus.header += address_bytes(bus.command);
	bus.data_at = bus.header + dummy_transfers(bus.command);
}

/* Returns where the next segment goes. The chip takes no empty ones. */
static struct snemu_segment *add_segment(struct snemu_segment *segment, const u8 *tx, u8 *rx,
					 u32 len, u8 lines)
{
	*segment = (struct snemu_segment){
		.tx = tx, .rx = rx, .len = len, .hz = BUS_HZ, .lanes.lines = lines,
	};

	return len ? segment + 1 : segment;
}

/* Gives the chip the command so far and, with @rx, takes its first byte of output. */
static void decode(u8 *rx)
{
	const struct snemu_command *command = bus.command;
	u8 data_lines = command && !(command->flags & SNEMU_C_LOOSE) ? command->data_lines : 1;
	u32 count = min_t(u32, bus.count, sizeof(bus.tx)), header = min(count, bus.header);
	u8 addr_lines = command ? command->addr_lines : 1;
	struct snemu_segment segments[4], *end = segments;
	struct snemu_wire wire = { .segments = segments };
	u32 harmful = chip.stats.harmful;
	ktime_t now = ktime_get();
	unsigned long flags = 0;

	end = add_segment(end, bus.tx, NULL, 1, 1);
	end = add_segment(end, bus.tx + 1, NULL, header - 1, addr_lines);
	if (rx) {
		end = add_segment(end, NULL, NULL,
				  dummy_clocks(command) * addr_lines / BITS_PER_BYTE, addr_lines);
		end = add_segment(end, NULL, rx, 1, data_lines);
	} else {
		end = add_segment(end, bus.tx + header, NULL, count - header, data_lines);
	}
	wire.count = end - segments;

	if (snemu_lock_with_spare(&chip, GFP_KERNEL, &flags))
		abort();
	snemu_advance(&chip, now);
	bus.accepted = snemu_decode(&chip, &wire, now, now);
	snemu_unlock(&chip, flags);

	bus.decoded = true;
	if (chip.stats.harmful > harmful)
		fprintf(report, "violation: %s\n", chip.stats.last_violation);
}

static u32 emu_transfer(void *dev, u32 byte)
{
	u32 at = bus.count;
	u8 rx = 0xff;

	if (dev != our_unit)
		return 0;

	if (!bus.count++)
		begin_command(byte);
	if (at < sizeof(bus.tx))
		bus.tx[at] = byte;
	if (!bus.command || !bus.command->output || at < bus.data_at)
		return rx;

	if (!bus.decoded)
		decode(&rx);
	else if (bus.accepted)
		bus.command->output(&chip, at - bus.data_at, &rx, 1);

	return rx;
}

static int emu_set_cs(void *dev, bool high)
{
	if (dev != our_unit)
		return 0;

	if (bus.count && !bus.decoded)
		decode(NULL);
	bus.count = 0;
	bus.decoded = false;

	return 0;
}

static void emu_realize(void *dev, void *error)
{
	if (!units_to_skip--)
		our_unit = dev;
	original.realize(dev, error);
}

static void emu_load(void)
{
	u8 sector[SNEMU_SECTOR];
	u32 addr;

	for (addr = 0; addr < chip.part->pub.size; addr += sizeof(sector))
		if (!fread(sector, sizeof(sector), 1, image) ||
		    spi_nor_emu_poke(&chip, SPI_NOR_EMU_ARRAY, addr, sector, sizeof(sector)))
			abort();
}

static void emu_save(u64 id, void *data)
{
	u8 sector[SNEMU_SECTOR];
	u32 at;

	rewind(image);
	for (at = 0; at < chip.part->pub.size; at += sizeof(sector)) {
		snemu_array_read(&chip, at, sector, sizeof(sector));
		fwrite(sector, sizeof(sector), 1, image);
	}
	fclose(image);

	fputs("UID", report);
	for (at = 0; at < spi_nor_emu_size(&chip, SPI_NOR_EMU_UID); at++)
		fprintf(report, " %02x", chip.uid[at]);
	fputs("\n", report);
	fflush(report);
}

static u32 clone_transfer(void *dev, u32 byte)
{
	u32 at = bus.count;

	if (!bus.count++)
		begin_command(byte);

	/* QEMU's model has no dummy clocks in the fast reads of these vendors. */
	if (bus.command && bus.command->output == snemu_out_array &&
	    at >= bus.header && at < bus.data_at)
		return 0xff;

	return original.transfer(dev, byte);
}

static int clone_set_cs(void *dev, bool high)
{
	original.set_cs(dev, high);
	if (high && bus.count && bus.command && bus.command->flags & SNEMU_C_WRITES)
		original.transfer(dev, OP_WRITE_DISABLE);
	bus.count = 0;

	return 0;
}

static u8 read_sfdp(u32 addr)
{
	return chip.sfdp[addr % sizeof(chip.sfdp)];
}

/* Gives QEMU's model the identity of the chip. */
static const struct flash_part *lookalike(void)
{
	static struct flash_part part;

	part = *object_class_by_name("gd25q64")->part;
	memcpy(part.id, chip.id, sizeof(chip.id));
	part.sectors = chip.part->pub.size / part.sector_size;
	part.sfdp = read_sfdp;

	return &part;
}

/* The emulator's own snemu_chip_init() needs its controllers too. */
static int init_chip(const struct spi_nor_emu_part *part, u32 busy_percent)
{
	if (!part)
		return -ENODEV;

	chip.part = snemu_to_part(part);
	chip.model = snemu_to_model(part);
	chip.config.busy_percent = busy_percent;
	chip.otp_layout = part->family->otp;
	chip.nv_sr[2] = chip.model->delivery_sr3;
	chip.powered = true;
	spin_lock_init(&chip.lock);
	snemu_reset(&chip);

	return snemu_memory_init(&chip);
}

static const char *option(int argc, char **argv, const char *key)
{
	while (argc--)
		if (strstarts(argv[argc], key))
			return argv[argc] + strlen(key);

	return "";
}

static int refuse(const char *why)
{
	fprintf(stderr, "bridge: %s\n", why);

	return -1;
}

int qemu_plugin_install(u64 id, const void *info, int argc, char **argv)
{
	struct flash_class *socket = object_class_by_name(option(argc, argv, "socket="));
	const char *model = option(argc, argv, "model=");
	const char *name = option(argc, argv, "part=");

	if (!socket || strcmp(socket->bus_type, "SSI"))
		return refuse("the socket is not one of QEMU 7.2's SPI flashes");

	if (!strcmp(model, "qemu")) {
		if (!object_class_by_name(name))
			return refuse("QEMU has no such part");
		socket->part = object_class_by_name(name)->part;
		return 0;
	}

	if (init_chip(spi_nor_emu_find_part(name), atoi(option(argc, argv, "busy="))))
		return refuse("the emulator has no such part");

	dummy_style = strdup(option(argc, argv, "dummy="));
	socket->part = lookalike();
	original = *socket;

	if (!strcmp(model, "clone")) {
		socket->transfer = clone_transfer;
		socket->set_cs = clone_set_cs;
	} else if (!strcmp(model, "emu")) {
		image = fopen(option(argc, argv, "image="), "r+");
		report = fopen(option(argc, argv, "report="), "w");
		if (!image || !report)
			return refuse("cannot open the image or the report");

		emu_load();
		units_to_skip = atoi(option(argc, argv, "unit="));
		socket->realize = emu_realize;
		socket->transfer = emu_transfer;
		socket->set_cs = emu_set_cs;
		qemu_plugin_register_atexit_cb(id, emu_save, NULL);
	}

	return 0;
}
