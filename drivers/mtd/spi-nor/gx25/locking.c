// SPDX-License-Identifier: GPL-2.0
/* The core's locking_ops. The chip's bits are read afresh for every request. */

#include "chip/commands.h"
#include "gx25.h"

/* In the byte that GX25_OP_READ_BLOCK_LOCK returns. */
#define GX25_BLOCK_LOCKED	BIT(0)

static int gx25_check_blocks_unlocked(struct gx25_chip *chip)
{
	u8 *lock = chip->nor->bouncebuf;
	u8 addr_len;
	u32 addr;
	int ret;

	ret = gx25_find_mode_addr_len(chip, &addr_len);
	if (ret)
		return ret;

	/* 98h opens all blocks or none, so those that 3 bytes reach will do. */
	for (addr = 0; addr < min_t(u32, chip->size, SZ_16M); addr += SZ_64K) {
		struct spi_mem_op op =
			SPI_MEM_OP(SPI_MEM_OP_CMD(GX25_OP_READ_BLOCK_LOCK, 1),
				   SPI_MEM_OP_ADDR(addr_len, addr, 1),
				   SPI_MEM_OP_NO_DUMMY,
				   SPI_MEM_OP_DATA_IN(1, lock, 1));

		ret = gx25_exec(chip, &op);
		if (ret)
			return ret;
		if (*lock & GX25_BLOCK_LOCKED)
			return gx25_fail(chip, -EIO,
					 "the block at 0x%06x is still locked\n",
					 addr);
	}

	/* A bus that floats low would also read as unlocked. */
	return gx25_check_present(chip);
}

/* With WPS set, each block has a lock bit, and power-on sets them all. */
static int gx25_unlock_all_blocks(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_command(chip, SPINOR_OP_WREN);
	if (!ret)
		ret = gx25_command(chip, GX25_OP_UNLOCK_BLOCKS);
	if (!ret)
		ret = gx25_command(chip, SPINOR_OP_WRDI);
	if (ret) {
		/* The recovery clears WEL. */
		gx25_mark_unknown(chip);
		return ret;
	}

	return gx25_check_blocks_unlocked(chip);
}

static int gx25_nor_lock(struct spi_nor *nor, loff_t addr, u64 len)
{
	const struct gx25_range range = { addr, addr + len };
	struct gx25 *gx = nor_to_gx25(nor);
	int ret;

	gx25_claim(gx, GX25_IN_ORDER);
	ret = gx25_refresh_lock(&gx->chip);
	if (!ret)
		ret = gx25_lock(&gx->locker, &range, !gx->volatile_lock);

	return gx25_release(gx, ret);
}

static int gx25_nor_unlock(struct spi_nor *nor, loff_t addr, u64 len)
{
	const struct gx25_range range = { addr, addr + len };
	struct gx25 *gx = nor_to_gx25(nor);
	int ret;

	gx25_claim(gx, GX25_IN_ORDER);
	if (gx->chip.family->bits.wps && len == gx->chip.size) {
		ret = gx25_refresh_status(&gx->chip);
		if (ret || gx25_has_block_locks(&gx->chip))
			return gx25_release(gx, ret ?: gx25_unlock_all_blocks(&gx->chip));
	}

	ret = gx25_refresh_lock(&gx->chip);
	if (!ret)
		ret = gx25_unlock(&gx->locker, &range, !gx->volatile_lock);

	return gx25_release(gx, ret);
}

/* As in the core, a range is locked only if all of it is. */
static int gx25_nor_is_locked(struct spi_nor *nor, loff_t addr, u64 len)
{
	const struct gx25_range range = { addr, addr + len };
	struct gx25 *gx = nor_to_gx25(nor);
	bool locked;
	int ret;

	gx25_claim(gx, GX25_ANY_TIME);
	ret = gx25_refresh_lock(&gx->chip);
	locked = gx25_contains(&gx->chip.locked, &range);
	ret = gx25_release(gx, ret);
	if (ret)
		return ret;

	return locked;
}

#ifdef SPI_NOR_HAS_GET_RANGE
/* As in the core, debugfs shows the lock that the last request has seen. */
static int gx25_nor_get_range(struct spi_nor *nor, loff_t *addr, u64 *len,
			      u64 *unit)
{
	struct gx25_chip *chip = &nor_to_gx25(nor)->chip;
	int ret;

	mutex_lock(&chip->lock);
	*addr = chip->locked.start;
	*len = gx25_range_len(&chip->locked);
	*unit = chip->family->block_size;
	ret = gx25_has_block_locks(chip) ? -EOPNOTSUPP : 0;
	mutex_unlock(&chip->lock);

	return ret;
}
#endif

const struct spi_nor_locking_ops gx25_locking_ops = {
	.lock = gx25_nor_lock,
	.unlock = gx25_nor_unlock,
	.is_locked = gx25_nor_is_locked,
#ifdef SPI_NOR_HAS_GET_RANGE
	.get_range = gx25_nor_get_range,
#endif
};
