// SPDX-License-Identifier: GPL-2.0
/* Managed I/O in place of the core's read, write and erase. */

#include "gx25.h"
#include "io/io.h"
#include "params.h"

/**
 * struct gx25_managed - managed I/O for one chip
 * @io: its requests
 * @other: the one for a lock, the OTP or sleep. nor->lock allows one at a time.
 */
struct gx25_managed {
	struct gx25_io io;
	struct gx25_request other;
};

void gx25_managed_claim(struct gx25 *gx, enum gx25_order order)
{
	struct gx25_request *request = &gx->managed->other;

	request->io = &gx->managed->io;
	request->kind = order == GX25_IN_ORDER ? GX25_CONTROL : GX25_QUERY;
	gx25_take_turn(request);
}

void gx25_managed_release(struct gx25 *gx)
{
	gx25_end_turn(&gx->managed->other);
}

static struct gx25_io *mtd_to_gx25_io(struct mtd_info *mtd)
{
	return &mtd_to_gx25(mtd)->managed->io;
}

static int gx25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len,
			 size_t *retlen, u_char *buf)
{
	int ret = gx25_read(mtd_to_gx25_io(mtd), from, len, buf);

	*retlen = ret ? 0 : len;
	return ret;
}

static int gx25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len,
			  size_t *retlen, const u_char *buf)
{
	return gx25_write(mtd_to_gx25_io(mtd), to, len, buf, retlen,
			  READ_ONCE(gx25_verify));
}

static int gx25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	u32 unit = GX25_VARIABLE_ERASE ? SZ_4K : mtd->erasesize;
	struct gx25_io *io = mtd_to_gx25_io(mtd);
	u32 addr = instr->addr, len = instr->len;

	if (!IS_ALIGNED(addr | len, unit))
		return gx25_fail(io->chip, -EINVAL,
				 "cannot erase 0x%06x-0x%06x: not whole blocks of %u KiB\n",
				 addr, addr + len - 1, unit / SZ_1K);

	return gx25_erase(io, addr, len, &instr->fail_addr,
			  READ_ONCE(gx25_verify));
}

int gx25_add_managed_io(struct gx25 *gx)
{
	struct gx25_chip *chip = &gx->chip;
	struct mtd_info *mtd = &chip->nor->mtd;
	struct gx25_managed *managed;
	int ret;

	managed = devm_kzalloc(chip->dev, sizeof(*managed), GFP_KERNEL);
	if (!managed)
		return -ENOMEM;

	if (gx25_dtr) {
		mutex_lock(&chip->lock);
		ret = gx25_try_dtr(chip);
		mutex_unlock(&chip->lock);
		if (ret)
			return ret;
	}

	gx25_init_io(&managed->io, chip);
	gx->managed = managed;

	mtd->_read = gx25_mtd_read;
	mtd->_write = gx25_mtd_write;
	mtd->_erase = gx25_mtd_erase;

	return 0;
}
