// SPDX-License-Identifier: GPL-2.0
/* Messages about failures, which a file system can cause by the thousand. */

#include "chip.h"

/* Logs why a request fails with @err, and returns that. */
int gx25_fail(struct gx25_chip *chip, int err, const char *format, ...)
{
	struct ratelimit_state *limit = &chip->failure_limit;
	struct va_format message = { .fmt = format };
	va_list args;

	/* Refused requests must not drown out a failing chip. */
	if (err == -EROFS || err == -EINVAL)
		limit = &chip->refusal_limit;
	if (!__ratelimit(limit))
		return err;

	va_start(args, format);
	message.va = &args;
	dev_err(chip->dev, "%pV", &message);
	va_end(args);

	return err;
}
