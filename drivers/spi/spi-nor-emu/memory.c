// SPDX-License-Identifier: GPL-2.0
/* The memories. The array takes RAM only for the sectors that are not erased. */

#include <linux/export.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "emu.h"

static u32 snemu_sector_count(struct spi_nor_emu *emu)
{
	return emu->part->pub.size / SNEMU_SECTOR;
}

/* How much of @len bytes at @addr is in the first sector. */
static u32 snemu_in_sector(u32 addr, u32 len)
{
	return min_t(u32, len, SNEMU_SECTOR - addr % SNEMU_SECTOR);
}

int snemu_memory_init(struct spi_nor_emu *emu)
{
	memset(emu->otp, 0xff, sizeof(emu->otp));
	memcpy(emu->id, emu->part->pub.id, sizeof(emu->id));
	prandom_bytes_state(&emu->random, emu->uid, sizeof(emu->uid));
	snemu_build_sfdp(emu->part, emu->sfdp);

	emu->sectors = kvcalloc(snemu_sector_count(emu), sizeof(*emu->sectors), GFP_KERNEL);

	return emu->sectors ? 0 : -ENOMEM;
}

void snemu_memory_free(struct spi_nor_emu *emu)
{
	u32 i;

	for (i = 0; i < snemu_sector_count(emu); i++)
		kfree(emu->sectors[i]);
	kvfree(emu->sectors);
	kfree(emu->spare);
}

/* Takes the lock, even if it fails. Success allows one snemu_array_populate(). */
int snemu_lock_with_spare(struct spi_nor_emu *emu, gfp_t gfp, unsigned long *flags)
	__acquires(&emu->lock)
{
	u8 *spare;

	spin_lock_irqsave(&emu->lock, *flags);
	if (emu->spare)
		return 0;

	spin_unlock_irqrestore(&emu->lock, *flags);
	spare = kmalloc(SNEMU_SECTOR, gfp);
	spin_lock_irqsave(&emu->lock, *flags);

	if (emu->spare)
		kfree(spare);
	else
		emu->spare = spare;

	return emu->spare ? 0 : -ENOMEM;
}

/* Returns where the byte at @addr is kept, which it is until its sector is erased. */
u8 *snemu_array_populate(struct spi_nor_emu *emu, u32 addr)
{
	u8 **sector = &emu->sectors[addr / SNEMU_SECTOR];

	if (!*sector) {
		swap(*sector, emu->spare);
		memset(*sector, 0xff, SNEMU_SECTOR);
	}

	return *sector + addr % SNEMU_SECTOR;
}

void snemu_array_read(struct spi_nor_emu *emu, u32 addr, u8 *buf, u32 len)
{
	u32 chunk;

	for (; len; addr += chunk, buf += chunk, len -= chunk) {
		const u8 *sector = emu->sectors[addr / SNEMU_SECTOR];

		chunk = snemu_in_sector(addr, len);
		if (sector)
			memcpy(buf, sector + addr % SNEMU_SECTOR, chunk);
		else
			memset(buf, 0xff, chunk);
	}
}

/* A byte in which each bit is set with a chance of @percent. */
u8 snemu_some_bits(struct spi_nor_emu *emu, u32 percent)
{
	u8 dice[BITS_PER_BYTE], bits = 0;
	unsigned int i;

	if (percent >= 100)
		return 0xff;

	prandom_bytes_state(&emu->random, dice, sizeof(dice));
	for (i = 0; i < BITS_PER_BYTE; i++)
		bits = bits << 1 | (dice[i] * 100 < percent * 256);

	return bits;
}

/* Does @percent of programming @data, which only clears bits, or with NULL of erasing. */
void snemu_change_bits(struct spi_nor_emu *emu, u8 *cells, const u8 *data, u32 len, u32 percent)
{
	u32 i;

	for (i = 0; i < len; i++) {
		u8 changes = data ? cells[i] & ~data[i] : ~cells[i];

		if (changes)
			cells[i] ^= changes & snemu_some_bits(emu, percent);
	}
}

/* The same in the array. A program is within one sector, which has been populated. */
void snemu_array_change(struct spi_nor_emu *emu, u32 addr, const u8 *data, u32 len, u32 percent)
{
	u32 chunk;

	for (; len; addr += chunk, len -= chunk) {
		u8 **sector = &emu->sectors[addr / SNEMU_SECTOR];

		chunk = snemu_in_sector(addr, len);
		if (chunk == SNEMU_SECTOR && percent >= 100) {
			kfree(*sector);
			*sector = NULL;
		} else if (*sector) {
			snemu_change_bits(emu, *sector + addr % SNEMU_SECTOR, data, chunk, percent);
		}
	}
}

size_t spi_nor_emu_size(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory)
{
	const struct spi_nor_emu_family *family = &emu->model->family;

	switch (memory) {
	case SPI_NOR_EMU_ARRAY:
		return emu->part->pub.size;
	case SPI_NOR_EMU_OTP:
		return family->otp.count * family->otp.size;
	case SPI_NOR_EMU_UID:
		return snemu_variant(emu, SPI_NOR_EMU_UID_128) ? sizeof(emu->uid) : family->uid_len;
	case SPI_NOR_EMU_ID:
		return sizeof(emu->id);
	case SPI_NOR_EMU_SFDP:
		return sizeof(emu->sfdp);
	}

	return 0;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_size);

static u8 *snemu_small_memory(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory)
{
	switch (memory) {
	case SPI_NOR_EMU_OTP:
		return emu->otp;
	case SPI_NOR_EMU_UID:
		return emu->uid;
	case SPI_NOR_EMU_ID:
		return emu->id;
	default:
		return emu->sfdp;
	}
}

static bool snemu_in_memory(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory, u32 offset,
			    size_t len)
{
	size_t size = spi_nor_emu_size(emu, memory);

	return offset <= size && len <= size - offset;
}

int spi_nor_emu_peek(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory,
		     u32 offset, void *buf, size_t len)
{
	unsigned long flags;
	u32 chunk;

	if (!snemu_in_memory(emu, memory, offset, len))
		return -EINVAL;

	for (; len; offset += chunk, buf += chunk, len -= chunk) {
		chunk = snemu_in_sector(offset, len);

		snemu_lock(emu, flags);
		if (memory == SPI_NOR_EMU_ARRAY)
			snemu_array_read(emu, offset, buf, chunk);
		else
			memcpy(buf, snemu_small_memory(emu, memory) + offset, chunk);
		snemu_unlock(emu, flags);
	}

	return 0;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_peek);

static void snemu_poke_chunk(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory, u32 offset,
			     const void *buf, u32 len)
{
	snemu_advance(emu, ktime_get());

	if (memory != SPI_NOR_EMU_ARRAY)
		memcpy(snemu_small_memory(emu, memory) + offset, buf, len);
	else if (emu->sectors[offset / SNEMU_SECTOR] || memchr_inv(buf, 0xff, len))
		memcpy(snemu_array_populate(emu, offset), buf, len);
}

int spi_nor_emu_poke(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory,
		     u32 offset, const void *buf, size_t len)
{
	unsigned long flags;
	int ret = 0;
	u32 chunk;

	if (!snemu_in_memory(emu, memory, offset, len))
		return -EINVAL;

	for (; len && !ret; offset += chunk, buf += chunk, len -= chunk) {
		chunk = snemu_in_sector(offset, len);

		ret = snemu_lock_with_spare(emu, GFP_KERNEL, &flags);
		if (!ret)
			snemu_poke_chunk(emu, memory, offset, buf, chunk);
		snemu_unlock(emu, flags);
	}

	return ret;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_poke);

int spi_nor_emu_set_sfdp(struct spi_nor_emu *emu, const void *sfdp, size_t len)
{
	unsigned long flags;

	if (len > sizeof(emu->sfdp))
		return -EINVAL;

	snemu_lock(emu, flags);
	memset(emu->sfdp, 0xff, sizeof(emu->sfdp));
	if (len)
		memcpy(emu->sfdp, sfdp, len);
	snemu_unlock(emu, flags);

	return 0;
}
EXPORT_SYMBOL_GPL(spi_nor_emu_set_sfdp);
