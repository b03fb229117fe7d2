// SPDX-License-Identifier: GPL-2.0
/* The memories. The array takes RAM only for the sectors that are not erased. */

#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "emu.h"

static u32 snemu_sector_count(struct spi_nor_emu *emu)
{
	return emu->part->pub.size / SNEMU_SECTOR;
}

int snemu_memory_init(struct spi_nor_emu *emu)
{
	memset(emu->otp, 0xff, sizeof(emu->otp));
	memcpy(emu->id, emu->part->pub.id, sizeof(emu->id));
	prandom_bytes_state(&emu->random, emu->uid, sizeof(emu->uid));
	snemu_build_sfdp(emu->part, emu->sfdp);

	emu->sectors = kvcalloc(snemu_sector_count(emu), sizeof(*emu->sectors), GFP_KERNEL);
	if (!emu->sectors)
		return -ENOMEM;

	return 0;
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

	if (!emu->spare)
		return -ENOMEM;

	return 0;
}

/* The slot of the sector that has @addr. It holds NULL while that is erased. */
u8 **snemu_array_sector(struct spi_nor_emu *emu, u32 addr)
{
	if (emu->faults.mirrored)
		addr %= emu->part->pub.size / 2;

	return &emu->sectors[addr / SNEMU_SECTOR];
}

/* Returns where the byte at @addr is kept, which it is until its sector is erased. */
u8 *snemu_array_populate(struct spi_nor_emu *emu, u32 addr)
{
	u8 **sector = snemu_array_sector(emu, addr);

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
		const u8 *sector = *snemu_array_sector(emu, addr);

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
		u8 changes = ~cells[i];

		if (data)
			changes = cells[i] & ~data[i];
		if (changes)
			cells[i] ^= changes & snemu_some_bits(emu, percent);
	}
}

/* The same in the array. A program is within one sector, which has been populated. */
void snemu_array_change(struct spi_nor_emu *emu, u32 addr, const u8 *data, u32 len, u32 percent)
{
	u32 chunk;

	for (; len; addr += chunk, len -= chunk) {
		u8 **sector = snemu_array_sector(emu, addr);

		chunk = snemu_in_sector(addr, len);
		if (chunk == SNEMU_SECTOR && percent >= 100) {
			kfree(*sector);
			*sector = NULL;
		} else if (*sector) {
			snemu_change_bits(emu, *sector + addr % SNEMU_SECTOR, data, chunk, percent);
		}
	}
}
