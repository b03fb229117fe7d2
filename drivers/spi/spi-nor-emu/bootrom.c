// SPDX-License-Identifier: GPL-2.0
/* A boot ROM, which knows the chip only as it is at power-on. */

#include <linux/export.h>

#include "commands.h"

#define SNEMU_BOOT_HZ	1000000

/**
 * struct snemu_boot_command - a read that a boot ROM may use
 * @opcode: its first byte
 * @addr_lines: lines of the address and the dummy clocks
 * @data_lines: lines of the data
 * @dummy: clocks between the two, with DC=0
 */
struct snemu_boot_command {
	u8 opcode;
	u8 addr_lines;
	u8 data_lines;
	u8 dummy;
};

static const struct snemu_boot_command snemu_boot_commands[] = {
	{ .opcode = 0x03, .addr_lines = 1, .data_lines = 1, .dummy = 0 },
	{ .opcode = 0x0b, .addr_lines = 1, .data_lines = 1, .dummy = 8 },
	{ .opcode = 0x3b, .addr_lines = 1, .data_lines = 2, .dummy = 8 },
	{ .opcode = 0x6b, .addr_lines = 1, .data_lines = 4, .dummy = 8 },
	{ .opcode = 0xbb, .addr_lines = 2, .data_lines = 2, .dummy = 4 },
	{ .opcode = 0xeb, .addr_lines = 4, .data_lines = 4, .dummy = 6 },
};

/* Returns the opcode of a read that a boot ROM may use, or 0 past the last. */
u8 snemu_boot_opcode(unsigned int index)
{
	if (index >= ARRAY_SIZE(snemu_boot_commands))
		return 0;

	return snemu_boot_commands[index].opcode;
}

/* Writes the address, and ones for the mode bits and dummy clocks. Returns the length. */
static u32 snemu_boot_header(struct spi_nor_emu *emu, const struct snemu_boot_command *command,
			     u32 addr, u8 *header)
{
	unsigned int addr_len = 3, dummy = command->dummy;
	u32 i, len = 0;

	if (snemu_has(emu, SNEMU_F_ADDR4) && emu->nv_sr[2] & SPI_NOR_EMU_SR3_ADP)
		addr_len = 4;
	if (dummy)
		dummy += snemu_dc_clocks(emu, emu->nv_sr, command->addr_lines);

	while (addr_len--)
		header[len++] = addr >> (addr_len * BITS_PER_BYTE);
	for (i = 0; i < dummy * command->addr_lines / BITS_PER_BYTE; i++)
		header[len++] = 0xff;

	return len;
}

/* Sends a command that leaves no trace. */
static void snemu_boot_decode(struct spi_nor_emu *emu, struct snemu_wire *wire)
{
	struct snemu_modes modes = emu->modes;
	struct rnd_state random = emu->random;
	ktime_t now = ktime_get();

	emu->uncounted = true;
	/* A host takes longer to reset than tDP, tRES or tRST. */
	emu->modes.deaf_until = 0;
	snemu_decode(emu, wire, now, now);
	emu->uncounted = false;
	emu->modes = modes;
	emu->random = random;
}

static void snemu_boot_read(struct spi_nor_emu *emu, const struct snemu_boot_command *command,
			    u32 addr, void *buf, size_t len)
{
	u8 header[4 + 5];	/* the longest address, and ten clocks on four lines */
	struct snemu_segment segments[] = {
		{ .tx = &command->opcode, .len = 1, .hz = SNEMU_BOOT_HZ, .lanes.lines = 1 },
		{ .tx = header, .hz = SNEMU_BOOT_HZ, .lanes.lines = command->addr_lines },
		{ .rx = buf, .len = len, .hz = SNEMU_BOOT_HZ, .lanes.lines = command->data_lines },
	};
	struct snemu_wire wire = { .segments = segments, .count = ARRAY_SIZE(segments) };
	unsigned long flags;

	snemu_lock(emu, flags);
	segments[1].len = snemu_boot_header(emu, command, addr, header);
	snemu_boot_decode(emu, &wire);
	snemu_unlock(emu, flags);
}

int spi_nor_emu_boot_read_with(struct spi_nor_emu *emu, u8 opcode, u32 addr, void *buf,
			       size_t len)
{
	unsigned int i;

	if (!len || len > emu->part->pub.size)
		return -EINVAL;

	for (i = 0; i < ARRAY_SIZE(snemu_boot_commands); i++) {
		if (snemu_boot_commands[i].opcode == opcode) {
			snemu_boot_read(emu, &snemu_boot_commands[i], addr, buf, len);
			return 0;
		}
	}

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_boot_read_with);

int spi_nor_emu_boot_read(struct spi_nor_emu *emu, u32 addr, void *buf, size_t len)
{
	return spi_nor_emu_boot_read_with(emu, 0x03, addr, buf, len);
}
EXPORT_SYMBOL_GPL(spi_nor_emu_boot_read);
