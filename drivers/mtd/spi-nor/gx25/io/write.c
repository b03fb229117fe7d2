// SPDX-License-Identifier: GPL-2.0
/*
 * Programming the array. File systems write a few bytes at a time, and on a slow
 * controller one command takes as long as such a program. So a small write sends
 * only what the core sends: write enable, the program and the polls. If the polls
 * see WIP rise and then fall, with SR1 as we know it, the chip was there, enabled
 * and not protected. Only if they do not is there anything more to check.
 */

#include <linux/string.h>

#include "io.h"

/**
 * struct gx25_write - a write in progress
 * @request: the request
 * @data: for all of its range
 * @done: how many bytes of that have been programmed or skipped
 * @small: it is at most a page, so the status is not read before and after it
 * @verify: read every program back
 */
struct gx25_write {
	struct gx25_request request;
	const u8 *data;
	u32 done;
	bool small;
	bool verify;
};

static bool gx25_is_small(const struct gx25_write *write)
{
	const struct gx25_range *range = &write->request.range;
	const struct gx25_chip *chip = write->request.io->chip;
	const struct gx25_bits *bits = &chip->family->bits;
	u32 len = gx25_range_len(range);

	/* A supply dip may clear one of these bits, and no poll would show it. */
	if (!gx25_is_usable(chip) ||
	    chip->status & (bits->cmp | bits->srp1 | bits->dc))
		return false;

	/* Within a sector, a lock that we have missed refuses all of it or none. */
	if (len > GX25_PAGE_SIZE || range->start % SZ_4K + len > SZ_4K)
		return false;

	return !gx25_overlap(range, &chip->locked) &&
	       memchr_inv(write->data, 0xff, len);
}

/*
 * Programs up to @len bytes within a page: the controller may take fewer.
 * Returns -EAGAIN if a small write has not found the chip as we left it.
 */
static int gx25_program(struct gx25_write *write, u32 len)
{
	struct gx25_chip *chip = write->request.io->chip;
	u32 addr = write->request.range.start + write->done;
	const u8 *data = write->data + write->done;
	struct gx25_paced_wait paced;
	int ret;

	if (write->small)
		ret = gx25_send_write_enable(chip, GX25_PROGRAM);
	else
		ret = gx25_write_enable(chip, GX25_PROGRAM);
	if (!ret)
		ret = gx25_send_program(chip, addr, len, data, &len);
	if (ret)
		return ret;

	atomic_long_inc(&chip->stats.programs);
	gx25_init_paced_wait(&paced, &write->request, addr);
	ret = gx25_wait_for_program(&paced, len);
	if (ret)
		return ret;

	if (write->small && !paced.wait.polls)
		ret = gx25_compare_range(chip, addr, len, data);
	else if (write->verify || gx25_may_have_been_ignored(&paced.wait))
		ret = gx25_verify_range(chip, addr, len, data);
	if (ret)
		return ret;

	write->done += len;
	return 0;
}

static int gx25_write_range(struct gx25_write *write)
{
	struct gx25_request *request = &write->request;
	struct gx25_chip *chip = request->io->chip;
	u32 total = gx25_range_len(&request->range);
	int ret;

	ret = write->small ? 0 : gx25_begin_change(request);
	while (!ret && write->done < total) {
		u32 len = gx25_within_page(request->range.start + write->done,
					   total - write->done);

		if (!memchr_inv(write->data + write->done, 0xff, len)) {
			write->done += len;
			continue;
		}

		ret = gx25_program(write, len);
		if (!ret && !write->small && write->done < total)
			ret = gx25_let_others_in(request);
	}

	/*
	 * A small write skips the final check, except during a suspended erase:
	 * a supply dip would have ended that erase, and only SUS shows it.
	 */
	if (ret || (write->small && chip->state == GX25_READY))
		return ret;

	return gx25_check_power_kept(chip);
}

/* After an error, @done says how many bytes have been written. */
int gx25_write(struct gx25_io *io, u32 addr, u32 len, const u8 *buf,
	       size_t *done, bool verify)
{
	struct gx25_write write = {
		.request = {
			.io = io,
			.kind = GX25_WRITE,
			.range = { addr, addr + len },
		},
		.data = buf,
		.verify = verify,
	};
	int ret;

	gx25_take_turn_to_change(&write.request);
	write.small = gx25_is_small(&write);

	ret = gx25_write_range(&write);
	if (ret == -EAGAIN && write.small) {
		/* Every check now runs. Programming the same bytes again is harmless. */
		gx25_mark_unknown(io->chip);
		write.small = false;
		write.verify = true;
		ret = gx25_write_range(&write);
	}

	*done = write.done;
	return gx25_end_request(&write.request, ret);
}
