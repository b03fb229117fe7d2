// SPDX-License-Identifier: GPL-2.0
/* Reading and programming the array, through the core's direct mappings. */

#include <linux/string.h>

#include "gx25.h"

#define GX25_TAIL_LEN	32

static int gx25_transfer_failed(struct gx25 *gx, u32 addr, ssize_t ret)
{
	return gx25_fail(gx->nor, ret ?: -EIO, "the controller failed a transfer at 0x%06x: %zd\n",
			 addr, ret);
}

/* Whether the data ends as it would if nothing were driving the bus. */
static bool gx25_may_be_floating(const u8 *buf, size_t len)
{
	size_t tail = min_t(size_t, len, GX25_TAIL_LEN);
	u8 last = buf[len - 1];

	return (last == 0x00 || last == 0xff) && !memchr_inv(buf + len - tail, last, tail);
}

int gx25_read_array(struct gx25 *gx, u32 addr, u32 len, u8 *buf)
{
	ssize_t ret;
	u32 done;

	for (done = 0; done < len; done += ret, addr += ret) {
		/* Some revisions wrap to 0 at 16 MiB. */
		u32 step = min(len - done, SZ_16M - addr % SZ_16M);

		gx25_note_address(gx, addr);
		ret = spi_nor_read_data(gx->nor, addr, step, buf + done);
		if (ret <= 0)
			return gx25_transfer_failed(gx, addr, ret);
	}

	if (!len || !gx25_may_be_floating(buf, len))
		return 0;

	/* A chip whose power has dipped still gives its ID, but ignores quad reads. */
	return gx25_check_present(gx) ?: gx->wants_quad ? gx25_expect_in_sr2(gx, GX25_SR_QE) : 0;
}

int gx25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u_char *buf)
{
	int ret = gx25_read_in_turn(mtd_to_gx25(mtd), from, len, buf);

	*retlen = ret ? 0 : len;
	return ret;
}

/* Returns how many bytes were programmed: the controller may take less than a page. */
static ssize_t gx25_program(struct gx25 *gx, u32 addr, size_t len, const u8 *buf)
{
	ssize_t ret;

	if (!memchr_inv(buf, 0xff, len))
		return len;

	ret = gx25_serve_readers(gx) ?: gx25_write_enable(gx, GX25_PROGRAM);
	if (ret)
		return ret;

	gx25_note_address(gx, addr);
	ret = spi_nor_write_data(gx->nor, addr, len, buf);
	if (ret <= 0)
		return gx25_transfer_failed(gx, addr, ret);

	return gx25_wait(gx, addr, ret) ?: ret;
}

static int gx25_program_pages(struct gx25 *gx, u32 addr, u32 len, const u8 *buf, size_t *done)
{
	ssize_t ret;

	for (; len; addr += ret, buf += ret, len -= ret, *done += ret) {
		ret = gx25_program(gx, addr, gx25_within_page(addr, len), buf);
		if (ret < 0)
			return ret;
	}

	return 0;
}

int gx25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
		   const u_char *buf)
{
	struct gx25 *gx = mtd_to_gx25(mtd);

	*retlen = 0;
	return gx25_end(gx, gx25_begin_change(gx, to, len) ?:
			    gx25_program_pages(gx, to, len, buf, retlen));
}
