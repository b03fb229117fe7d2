// SPDX-License-Identifier: GPL-2.0
/* The functions that the kernel's headers for tools declare, and leave to each tool. */

#include <linux/slab.h>

void *kmalloc(size_t size, gfp_t gfp)
{
	return malloc(size);
}

void kfree(void *memory)
{
	free(memory);
}

void *memchr_inv(const void *start, int byte, size_t len)
{
	const u8 *at;

	for (at = start; len--; at++)
		if (*at != (u8)byte)
			return (void *)at;

	return NULL;
}
