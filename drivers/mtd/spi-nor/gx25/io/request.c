// SPDX-License-Identifier: GPL-2.0
/* The checks at the start of a request, between its commands and at its end. */

#include "../chip/protect.h"
#include "../chip/status.h"
#include "io.h"

/* For a write or an erase that has the turn. */
int gx25_begin_change(struct gx25_request *request)
{
	struct gx25_chip *chip = request->io->chip;
	int ret;

	ret = gx25_sync(chip);
	if (ret)
		return ret;

	return gx25_check_writable(chip, &request->range);
}

/* To be called between two commands. */
int gx25_let_others_in(struct gx25_request *request)
{
	struct gx25_chip *chip = request->io->chip;
	bool changes = request->kind != GX25_READ;
	int ret;

	if (!gx25_turn_is_wanted(request, false))
		return 0;

	/* Another request's recovery would hide a dip that has hit this one. */
	if (changes) {
		ret = gx25_confirm(chip);
		if (ret)
			return ret;
	}

	gx25_pass_turn(request, false);

	ret = gx25_recover(chip);
	if (ret)
		return ret;

	/* A stored lock has come back. EROFS would say that nothing changed. */
	if (changes && gx25_check_writable(chip, &request->range))
		return -EIO;

	return 0;
}

/* Gives up the turn, and returns the final result in place of @ret. */
int gx25_end_request(struct gx25_request *request, int ret)
{
	ret = gx25_finish(request->io->chip, ret);
	gx25_end_turn(request);

	return ret;
}
