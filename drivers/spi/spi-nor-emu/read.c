// SPDX-License-Identifier: GPL-2.0
/* What the commands that read give. */

#include <linux/string.h>

#include "commands.h"

/* Reads @memory round and round, from @from. */
static void snemu_cycle(const u8 *memory, u32 size, u32 from, u8 *buf, u32 len)
{
	while (len--)
		*buf++ = memory[from++ % size];
}

/* The aligned stretch of the array that a read stays within. */
static u32 snemu_read_window(struct spi_nor_emu *emu)
{
	u32 flags = emu->access.command->flags;

	if (flags & SNEMU_C_ALWAYS_WRAP || (flags & SNEMU_C_WRAP && emu->modes.wrapping))
		return emu->modes.wrap_len;

	if (snemu_variant(emu, SPI_NOR_EMU_WRAP_16M) && !(emu->access.addr & SZ_16M))
		return SZ_16M;

	return emu->part->pub.size;
}

static void snemu_garble_suspended(struct spi_nor_emu *emu, struct spi_nor_emu_range read, u8 *buf)
{
	struct spi_nor_emu_range range = emu->suspended.range;
	u32 start, end;

	if (!emu->suspended.op || !snemu_overlap(read, range))
		return;

	start = max(read.start, range.start);
	end = min(snemu_range_end(read), snemu_range_end(range));
	prandom_bytes_state(&emu->random, buf + (start - read.start), end - start);
	emu->access.hit_suspended = true;
}

void snemu_out_array(void *context, u32 offset, u8 *buf, u32 len)
{
	struct spi_nor_emu *emu = context;
	u32 window = snemu_read_window(emu);
	u32 base = round_down(emu->access.addr, window) & (emu->part->pub.size - 1);

	offset += emu->access.addr;
	while (len) {
		struct spi_nor_emu_range read;

		offset &= window - 1;
		read = (struct spi_nor_emu_range){ base + offset, min(len, window - offset) };
		snemu_array_read(emu, read.start, buf, read.len);
		snemu_garble_suspended(emu, read, buf);

		offset += read.len;
		buf += read.len;
		len -= read.len;
	}
}

/* Returns where a bus address is in emu->otp. If nowhere, it is a violation, and -EINVAL. */
int snemu_otp_offset(struct spi_nor_emu *emu, u32 addr)
{
	const struct spi_nor_emu_otp *otp = &emu->otp_layout;
	u32 index = (addr - otp->base) / otp->stride;
	u32 byte = (addr - otp->base) % otp->stride;

	if (index < otp->count && byte < otp->size)
		return index * otp->size + byte;

	snemu_violation(emu, SPI_NOR_EMU_V_ADDRESS, "at %#x, which is no security register", addr);

	return -EINVAL;
}

bool snemu_do_read_otp(struct spi_nor_emu *emu, struct snemu_access *access)
{
	return snemu_otp_offset(emu, access->addr) >= 0;
}

void snemu_out_otp(void *context, u32 offset, u8 *buf, u32 len)
{
	struct spi_nor_emu *emu = context;
	u32 size = emu->otp_layout.size;
	u32 from = snemu_otp_offset(emu, emu->access.addr);

	snemu_cycle(emu->otp + round_down(from, size), size, from + offset, buf, len);
}

void snemu_out_sfdp(void *context, u32 offset, u8 *buf, u32 len)
{
	struct spi_nor_emu *emu = context;

	for (offset += emu->access.addr; len--; offset++)
		*buf++ = offset < sizeof(emu->sfdp) ? emu->sfdp[offset] : 0xff;
}

bool snemu_do_read_uid(struct spi_nor_emu *emu, struct snemu_access *access)
{
	return !access->addr ||
	       snemu_violation(emu, SPI_NOR_EMU_V_ADDRESS, "at %#x, not at 0", access->addr);
}

void snemu_out_uid(void *context, u32 offset, u8 *buf, u32 len)
{
	struct spi_nor_emu *emu = context;
	u32 size = spi_nor_emu_size(emu, SPI_NOR_EMU_UID);

	if (!snemu_variant(emu, SPI_NOR_EMU_UID_64)) {
		snemu_cycle(emu->uid, size, offset, buf, len);
		return;
	}

	memset(buf, 0xff, len);
	if (offset < size)
		memcpy(buf, emu->uid + offset, min(len, size - offset));
}

void snemu_out_jedec_id(void *context, u32 offset, u8 *buf, u32 len)
{
	struct spi_nor_emu *emu = context;
	u8 id[] = { emu->id[0], emu->id[1], emu->id[2], 0xff };

	snemu_cycle(id, snemu_has(emu, SNEMU_F_FOUR_BYTE_ID) ? 4 : 3, offset, buf, len);
}

void snemu_out_device_id(void *context, u32 offset, u8 *buf, u32 len)
{
	struct spi_nor_emu *emu = context;

	memset(buf, emu->part->device_id, len);
}

void snemu_out_both_ids(void *context, u32 offset, u8 *buf, u32 len)
{
	struct spi_nor_emu *emu = context;
	u8 ids[] = { emu->id[0], emu->part->device_id };

	snemu_cycle(ids, sizeof(ids), emu->access.addr + offset, buf, len);
}

/* The command has left the register's value as its first byte of data. */
void snemu_out_register(void *context, u32 offset, u8 *buf, u32 len)
{
	struct spi_nor_emu *emu = context;

	memset(buf, emu->access.data[0], len);
}
