// SPDX-License-Identifier: GPL-2.0
/* Looking at the memories and changing them, without the bus. */

#include <linux/export.h>
#include <linux/string.h>

#include "emu.h"

size_t spi_nor_emu_size(struct spi_nor_emu *emu, enum spi_nor_emu_memory memory)
{
	const struct spi_nor_emu_family *family = &emu->model->family;

	switch (memory) {
	case SPI_NOR_EMU_ARRAY:
		return emu->part->pub.size;
	case SPI_NOR_EMU_OTP:
		return emu->otp_layout.count * emu->otp_layout.size;
	case SPI_NOR_EMU_UID:
		if (snemu_variant(emu, SPI_NOR_EMU_UID_128))
			return 128 / BITS_PER_BYTE;
		if (snemu_variant(emu, SPI_NOR_EMU_UID_64))
			return 64 / BITS_PER_BYTE;
		return family->uid_len;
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
	else if (*snemu_array_sector(emu, offset) || memchr_inv(buf, 0xff, len))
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
