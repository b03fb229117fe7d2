// SPDX-License-Identifier: GPL-2.0
/* Messages about failures, which a file system can cause by the thousand. */

#include "gx25.h"

/* Logs why a request fails with @err, and returns that. */
int gx25_fail(struct spi_nor *nor, int err, const char *format, ...)
{
	struct va_format message = { .fmt = format };
	struct gx25 *gx = nor->priv;
	va_list args;

	/* Refused requests must not drown out a failing chip. */
	if (gx && !__ratelimit(&gx->log_limits[err == -EROFS || err == -EINVAL]))
		return err;

	va_start(args, format);
	message.va = &args;
	dev_err(nor->dev, "%pV", &message);
	va_end(args);

	return err;
}
