// SPDX-License-Identifier: GPL-2.0
/*
 * Programming the array. File systems write a few bytes at a time, and on a
 * slow controller each command counts. So a write of up to a page checks the
 * status with the read that confirms WEL, and with one more read at its end.
 */

#include <linux/string.h>

#include "io.h"

/* How much of a small write is read back, as a sign of life. */
#define GX25_ECHO_LEN	8

/**
 * struct gx25_write - a write in progress
 * @request: the request
 * @data: for all of its range
 * @sent: how much of that has been dealt with
 * @verify: read every program back
 */
struct gx25_write {
	struct gx25_request request;
	const u8 *data;
	u32 sent;
	bool verify;
};

/* Sends one program after a write enable. The controller may take less. */
static int gx25_program(struct gx25_write *write, u32 len)
{
	struct gx25_chip *chip = write->request.io->chip;
	u32 addr = write->request.range.start + write->sent;
	const u8 *data = write->data + write->sent;
	u32 taken;
	int ret;

	ret = gx25_send_program(chip, addr, len, data, &taken);
	if (ret)
		return ret;

	ret = gx25_wait_for_program(&write->request, addr, taken);
	if (!ret && (write->verify || gx25_has_block_locks(chip)))
		ret = gx25_verify_range(chip, addr, taken, data);
	if (ret)
		return ret;

	write->sent += taken;
	return 0;
}

static int gx25_program_rest(struct gx25_write *write)
{
	struct gx25_request *request = &write->request;
	u32 total = gx25_range_len(&request->range);
	int ret;

	while (write->sent < total) {
		u32 len = gx25_within_page(request->range.start + write->sent,
					   total - write->sent);

		if (!memchr_inv(write->data + write->sent, 0xff, len)) {
			write->sent += len;
			continue;
		}

		ret = gx25_write_enable(request->io->chip, GX25_PROGRAM);
		if (!ret)
			ret = gx25_program(write, len);
		if (!ret && write->sent < total)
			ret = gx25_let_others_in(request);
		if (ret)
			return ret;
	}

	return 0;
}

static int gx25_write_with_all_checks(struct gx25_write *write)
{
	int ret;

	write->sent = 0;

	ret = gx25_begin_change(&write->request);
	if (ret)
		return ret;

	ret = gx25_program_rest(write);
	if (ret)
		return ret;

	return gx25_check_power_kept(write->request.io->chip);
}

static bool gx25_is_small(const struct gx25_write *write)
{
	const struct gx25_range *range = &write->request.range;
	struct gx25_chip *chip = write->request.io->chip;
	u32 len = gx25_range_len(range);

	/* A quad program must not go out before QE has been seen. */
	if (!gx25_is_usable(chip) || chip->nor->write_proto != SNOR_PROTO_1_1_1)
		return false;

	/* Within one sector, a lock refuses all of the write or none. */
	if (len > GX25_PAGE_SIZE || range->start % SZ_4K + len > SZ_4K)
		return false;

	return !gx25_overlap(range, &chip->locked) &&
	       memchr_inv(write->data, 0xff, gx25_within_page(range->start, len));
}

/*
 * Where SR1 and SR2 read as a dead bus would, the data itself can show that the
 * chip is there and idle. A quad read also shows that it has kept QE.
 */
static int gx25_read_echo(struct gx25_write *write, bool *echoed)
{
	struct gx25_chip *chip = write->request.io->chip;
	u32 len = min_t(u32, write->sent, GX25_ECHO_LEN);
	const u8 *tail = write->data + write->sent - len;
	u32 other_bits = chip->status & (GX25_SR2 | chip->family->bits.dc);
	u8 *got = chip->nor->bouncebuf;
	int ret;

	*echoed = false;
	if (spi_nor_get_protocol_data_nbits(chip->nor->read_proto) == 4)
		other_bits &= ~GX25_SR_QE;
	if (other_bits || !memchr_inv(tail, tail[0], len))
		return 0;

	ret = gx25_read_unchecked(chip, write->request.range.end - len, len, got);
	if (ret)
		return ret;

	*echoed = !memcmp(got, tail, len);
	return 0;
}

/* As gx25_check_power_kept(), but a lost status only marks the chip as unknown. */
static int gx25_confirm_small(struct gx25_write *write)
{
	struct gx25_chip *chip = write->request.io->chip;
	bool echoed;
	int ret;

	if (chip->state == GX25_READY && !gx25_poll_proves_presence(chip)) {
		ret = gx25_read_echo(write, &echoed);
		if (ret || echoed)
			return ret;

		ret = gx25_check_present(chip);
		if (ret)
			return ret;
	}

	return gx25_compare_status(chip, GX25_SR2);
}

/*
 * The chip has lost power, either in the program or at any time before it. If
 * the data is there it was before; it is programmed again to be sure.
 */
static int gx25_redo_small(struct gx25_write *write)
{
	struct gx25_request *request = &write->request;
	int ret;

	ret = gx25_begin_change(request);
	if (ret)
		return ret;

	ret = gx25_verify_range(request->io->chip, request->range.start,
				write->sent, write->data);
	if (ret)
		return ret;

	return gx25_write_with_all_checks(write);
}

static int gx25_write_small(struct gx25_write *write)
{
	const struct gx25_range *range = &write->request.range;
	struct gx25_chip *chip = write->request.io->chip;
	u32 first_len = gx25_within_page(range->start, gx25_range_len(range));
	bool enabled;
	int ret;

	ret = gx25_try_write_enable(chip, GX25_PROGRAM, &enabled);
	if (ret)
		return ret;
	if (!enabled)
		return gx25_write_with_all_checks(write);

	ret = gx25_program(write, first_len);
	if (ret)
		return ret;

	/* The part in the next page follows in the same turn. */
	ret = gx25_program_rest(write);
	if (ret)
		return ret;

	ret = gx25_confirm_small(write);
	if (ret || gx25_is_usable(chip))
		return ret;

	return gx25_redo_small(write);
}

/* After an error, @sent says how much may have been changed. */
int gx25_write(struct gx25_io *io, u32 addr, u32 len, const u8 *buf,
	       size_t *sent, bool verify)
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

	gx25_take_turn(&write.request);
	gx25_note_writer(io);

	if (gx25_is_small(&write))
		ret = gx25_write_small(&write);
	else
		ret = gx25_write_with_all_checks(&write);

	*sent = write.sent;
	return gx25_end_request(&write.request, ret);
}
