/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the emulator's chip needs of the kernel in order to run inside QEMU,
 * beyond the headers that the kernel has for its own tools.
 */
#ifndef __KERNEL_API_H
#define __KERNEL_API_H

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/time64.h>

typedef s64 ktime_t;

struct mutex {};	/* only the controller uses one */
struct spi_controller_mem_caps {};

struct rnd_state {
	unsigned int seed;
};

#define HZ_PER_MHZ		1000000UL
#define QEMU_CLOCK_VIRTUAL	1

/* The tools' versions cast only the first term of an expression. */
#undef min_t
#undef max_t
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))

#define clamp_t(type, a, low, high)	clamp((type)(a), (type)(low), (type)(high))
#define swap(a, b)			swap_pointers(&(a), &(b))

#undef strscpy
#define strscpy(to, from, size)		snprintf(to, size, "%s", from)
#define scnprintf			snprintf
#define vscnprintf			vsnprintf
#define pr_debug(...)			((void)0)
#define WARN_ON_ONCE(condition)		(condition)
#define kvfree				free

#define ktime_get()			qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL)
#define ktime_before(a, b)		((a) < (b))
#define ktime_add_ns(time, ns)		((time) + (ktime_t)(ns))
#define ktime_add_us(time, us)		((time) + NSEC_PER_USEC * (ktime_t)(us))
#define ktime_sub(a, b)			((a) - (b))
#define ktime_sub_ns(time, ns)		((time) - (ktime_t)(ns))
#define ktime_to_ns(time)		(time)

#define div_u64(a, b)			((u64)(a) / (b))
#define div64_u64(a, b)			((u64)(a) / (b))
#define mul_u64_u32_div(a, b, c)	mul_u64_u64_div64(a, b, c)
#define reciprocal_scale(a, range)	((u32)((u64)(a) * (range) >> 32))

#define kvcalloc(count, size, gfp)	((void)(gfp), calloc(count, size))
#define prandom_u32_state(state)	((u32)rand_r(&(state)->seed))

s64 qemu_clock_get_ns(int clock);

static inline u32 rounddown(u32 value, u32 unit)
{
	return value - value % unit;
}

static inline void swap_pointers(u8 **a, u8 **b)
{
	u8 *first = *a;

	*a = *b;
	*b = first;
}

static inline void prandom_bytes_state(struct rnd_state *state, u8 *buf, size_t len)
{
	while (len--)
		*buf++ = prandom_u32_state(state);
}

#endif /* __KERNEL_API_H */
