// SPDX-License-Identifier: GPL-2.0
/* Moves data through the driver, and checks it in the chip. */

#include <linux/hash.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "fixture.h"

void gx25t_pattern(u8 *buf, u32 addr, u32 len)
{
	for (; len; len--, addr++)
		*buf++ = hash_32(addr ^ (addr >> 11), 8) & ~BIT(addr & 7);
}

/* Puts the start of the wanted contents in t->ref, and returns how much fits. */
static u32 gx25t_wanted(struct gx25t *t, u32 addr, u32 len, bool blank)
{
	len = min_t(u32, len, GX25T_BUF_SIZE);
	if (blank)
		memset(t->ref, 0xff, len);
	else
		gx25t_pattern(t->ref, addr, len);

	return len;
}

static void gx25t_store(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len,
			bool blank)
{
	u32 step;

	for (; len; addr += step, len -= step) {
		step = gx25t_wanted(t, addr, len, blank);
		KUNIT_ASSERT_EQ(t->test, spi_nor_emu_poke(t->emu, memory, addr, t->ref, step), 0);
	}
}

static bool gx25t_holds(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len,
			bool blank)
{
	u32 step;

	for (; len; addr += step, len -= step) {
		step = gx25t_wanted(t, addr, len, blank);
		KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, memory, addr, t->buf, step), 0);
		if (memcmp(t->buf, t->ref, step))
			return false;
	}

	return true;
}

void gx25t_fill(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len)
{
	gx25t_store(t, memory, addr, len, false);
}

void gx25t_blank(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len)
{
	gx25t_store(t, memory, addr, len, true);
}

bool gx25t_is_filled(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len)
{
	return gx25t_holds(t, memory, addr, len, false);
}

bool gx25t_is_blank(struct gx25t *t, enum spi_nor_emu_memory memory, u32 addr, u32 len)
{
	return gx25t_holds(t, memory, addr, len, true);
}

/* Whether one read through the driver returns what the array holds. */
bool gx25t_reads_back(struct gx25t *t, u32 addr, u32 len)
{
	size_t done;

	KUNIT_ASSERT_LE(t->test, len, GX25T_BUF_SIZE);
	KUNIT_ASSERT_EQ(t->test, mtd_read(t->mtd, addr, len, &done, t->buf), 0);
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, GX25T_ARRAY, addr, t->ref, len), 0);

	return done == len && !memcmp(t->buf, t->ref, len);
}

static int gx25t_write_to(struct mtd_info *mtd, bool otp, u32 addr, u32 len)
{
	u8 *buf = kmalloc(len, GFP_KERNEL);
	size_t done;
	int ret;

	if (!buf)
		return -ENOMEM;

	gx25t_pattern(buf, addr, len);
	ret = (otp ? mtd_write_user_prot_reg : mtd_write)(mtd, addr, len, &done, buf);
	kfree(buf);

	return !ret && done != len ? -EMSGSIZE : ret;
}

/* The next three may run in any thread. A short write gives -EMSGSIZE. */
int gx25t_write(struct mtd_info *mtd, u32 addr, u32 len)
{
	return gx25t_write_to(mtd, false, addr, len);
}

int gx25t_otp_write(struct mtd_info *mtd, u32 addr, u32 len)
{
	return gx25t_write_to(mtd, true, addr, len);
}

int gx25t_erase(struct mtd_info *mtd, u32 addr, u32 len)
{
	struct erase_info erase = { .addr = addr, .len = len };

	return mtd_erase(mtd, &erase);
}

/* Reads, erases and writes in the erase block that holds @addr. */
void gx25t_exercise(struct gx25t *t, u32 addr)
{
	const u32 offset = 100, len = 2 * GX25T_PAGE + 1;
	u32 block = t->mtd->erasesize;
	struct kunit *test = t->test;

	addr = round_down(addr, block);
	gx25t_fill(t, GX25T_ARRAY, addr, SZ_1K);
	gx25t_fill(t, GX25T_ARRAY, addr + block - SZ_1K, SZ_1K);
	KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, addr + 1, SZ_1K));

	KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, addr, block), 0);
	KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, addr, block));

	KUNIT_ASSERT_EQ(test, gx25t_write(t->mtd, addr + offset, len), 0);
	KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, addr, offset));
	KUNIT_ASSERT_TRUE(test, gx25t_is_filled(t, GX25T_ARRAY, addr + offset, len));
	KUNIT_ASSERT_TRUE(test, gx25t_is_blank(t, GX25T_ARRAY, addr + offset + len, SZ_1K));
	KUNIT_ASSERT_TRUE(test, gx25t_reads_back(t, addr, SZ_1K));
}

/* The byte is locked. The core's own write tries, and only some chips object. */
void gx25t_assert_write_refused(struct gx25t *t, u32 addr)
{
	u8 before, after;
	size_t done;
	int ret;

	gx25t_check_violations(t, 0);
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, GX25T_ARRAY, addr, &before, 1), 0);
	t->buf[0] = 0;
	ret = mtd_write(t->mtd, addr, 1, &done, t->buf);
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, GX25T_ARRAY, addr, &after, 1), 0);
	KUNIT_ASSERT_EQ_MSG(t->test, after, before, "at %#x", addr);

	if (GX25T_MANAGED_IO)
		KUNIT_ASSERT_EQ_MSG(t->test, ret, -EROFS, "at %#x", addr);
	else
		gx25t_check_violations(t, GX25T_V(PROTECTED));
}

/* Whether a boot ROM would find its code, after a reset that Linux does not see. */
bool gx25t_boot_rom_reads(struct gx25t *t, u8 opcode)
{
	const u32 len = 64;

	gx25t_fill(t, GX25T_ARRAY, 0, len);
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_boot_read_with(t->emu, opcode, 0, t->buf, len), 0);

	return !memcmp(t->buf, t->ref, len);
}
