// SPDX-License-Identifier: GPL-2.0
/* The life of a case's chip, and looking into it without the bus. */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/module.h>

#include "fixture.h"

int snemut_init(struct kunit *test)
{
	struct snemut *t = kunit_kzalloc(test, sizeof(*t), GFP_KERNEL);

	if (!t)
		return -ENOMEM;

	spi_nor_emu_default_config(&t->config, NULL);
	t->config.modalias = NULL;
	t->config.tx_width = 4;
	t->config.rx_width = 4;
	t->config.dtr = true;
	t->config.speed_hz = 200 * MHZ;
	t->config.overhead_ns = 0;
	t->config.busy_percent = 0;
	t->buf = kunit_kzalloc(test, SNEMUT_BUF_SIZE, GFP_KERNEL);
	test->priv = t;

	if (!t->buf)
		return -ENOMEM;

	return 0;
}

void snemut_exit(struct kunit *test)
{
	struct snemut *t = test->priv;

	if (!t || !t->emu)
		return;

	EXPECT_VIOLATIONS(test, 0);
	spi_nor_emu_destroy(t->emu);
	t->emu = NULL;
	memset(t->judged, 0, sizeof(t->judged));
}

/* Replaces any earlier chip. Its bus starts at 50 MHz, which suits every command. */
struct spi_nor_emu *snemut_chip(struct kunit *test, const char *part, u32 variants)
{
	struct snemut *t = test->priv;
	struct spi_nor_emu *emu;

	snemut_exit(test);
	t->config.part = part;
	t->config.variants = variants;
	emu = spi_nor_emu_create(&t->config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, emu);
	t->emu = emu;
	KUNIT_ASSERT_EQ(test, spi_nor_emu_attach(emu), 0);
	snemut_set_hz(test, 50 * MHZ);

	return emu;
}

const struct snemut_sheet *snemut_param_chip(struct kunit *test)
{
	const struct snemut_sheet *sheet = test->param_value;

	snemut_chip(test, sheet->name, 0);

	return sheet;
}

/* Returns V() of each kind that has been counted since the last call. */
u32 snemut_violations(struct kunit *test)
{
	const u32 *counts = snemut_stats(test)->violations;
	struct snemut *t = test->priv;
	u32 kind, kinds = 0;

	for (kind = 0; kind < SPI_NOR_EMU_NR_VIOLATIONS; kind++)
		if (counts[kind] > t->judged[kind])
			kinds |= BIT(kind);
	memcpy(t->judged, counts, sizeof(t->judged));

	return kinds;
}

struct spi_nor_emu_state snemut_state(struct kunit *test)
{
	struct spi_nor_emu_state state;

	spi_nor_emu_get_state(snemut_emu(test), &state);

	return state;
}

void snemut_set_wp_low(struct kunit *test, bool low)
{
	struct spi_nor_emu_state state = snemut_state(test);

	state.wp_low = low;
	KUNIT_ASSERT_EQ(test, spi_nor_emu_set_state(snemut_emu(test), &state), 0);
}

u8 snemut_peek(struct kunit *test, enum spi_nor_emu_memory memory, u32 offset)
{
	u8 byte;

	KUNIT_ASSERT_EQ(test, spi_nor_emu_peek(snemut_emu(test), memory, offset, &byte, 1), 0);

	return byte;
}

void snemut_fill(struct kunit *test, enum spi_nor_emu_memory memory, u32 offset, u8 byte, u32 len)
{
	u8 *buf = memset(snemut_buf(test), byte, min_t(u32, len, SNEMUT_BUF_SIZE));
	u32 chunk;

	for (; len; offset += chunk, len -= chunk) {
		chunk = min_t(u32, len, SNEMUT_BUF_SIZE);
		KUNIT_ASSERT_EQ(test,
				spi_nor_emu_poke(snemut_emu(test), memory, offset, buf, chunk), 0);
	}
}

/* Each byte of the page at @addr becomes its own offset. */
void snemut_count_up(struct kunit *test, u32 addr)
{
	u8 *buf = snemut_buf(test);
	unsigned int i;

	for (i = 0; i < 256; i++)
		buf[i] = i;
	KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(snemut_emu(test), SPI_NOR_EMU_ARRAY, addr, buf, 256),
			0);
}

u32 snemut_zero_bits(struct kunit *test, enum spi_nor_emu_memory memory, u32 offset, u32 len)
{
	u8 *buf = snemut_buf(test);
	u32 i, chunk, zeros = 0;

	for (; len; offset += chunk, len -= chunk) {
		chunk = min_t(u32, len, SNEMUT_BUF_SIZE);
		KUNIT_ASSERT_EQ(test,
				spi_nor_emu_peek(snemut_emu(test), memory, offset, buf, chunk), 0);
		for (i = 0; i < chunk; i++)
			zeros += BITS_PER_BYTE - hweight8(buf[i]);
	}

	return zeros;
}

/* Unlike a delay loop, this goes by the clock that the chip goes by. */
void snemut_sleep(u32 us)
{
	usleep_range(us, us + 1);
}

MODULE_DESCRIPTION("KUnit tests for the SPI NOR flash emulator");
MODULE_LICENSE("GPL");
