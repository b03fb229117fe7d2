// SPDX-License-Identifier: GPL-2.0
/* Controllers that cannot send every command, and those from before spi-mem. */

#include <linux/mtd/spi-nor.h>
#include <linux/spi/spi-mem.h>
#include <linux/spi/spi.h>

#include "../params.h"
#include "fixture.h"

/**
 * struct gx25_controller_filter - the emulator's controller, less one command
 * @ops: what the SPI core calls
 * @real: the emulator's own operations
 * @opcode: the one that is refused
 * @opcode_4b: its twin for 4-byte addresses, or the same again
 */
struct gx25_controller_filter {
	struct spi_controller_mem_ops ops;
	const struct spi_controller_mem_ops *real;
	u8 opcode;
	u8 opcode_4b;
};

static bool gx25_controller_supports_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	const struct gx25_controller_filter *filter =
		container_of(mem->spi->controller->mem_ops, typeof(*filter), ops);

	return op->cmd.opcode != filter->opcode && op->cmd.opcode != filter->opcode_4b &&
	       filter->real->supports_op(mem, op);
}

static struct gx25t *gx25_controller_without(struct kunit *test, u8 opcode, u8 opcode_4b)
{
	struct gx25_controller_filter *filter = kunit_kzalloc(test, sizeof(*filter), GFP_KERNEL);
	struct gx25t *t = gx25t_bound_chip(test);
	struct spi_controller *controller = spi_nor_emu_spi(t->emu)->controller;

	KUNIT_ASSERT_NOT_NULL(test, filter);
	gx25t_note(t, "no %02Xh", opcode);
	gx25t_unbind(t);
	spi_nor_emu_power_cycle(t->emu);

	filter->real = controller->mem_ops;
	filter->ops = *filter->real;
	filter->ops.supports_op = gx25_controller_supports_op;
	filter->opcode = opcode;
	filter->opcode_4b = opcode_4b;
	controller->mem_ops = &filter->ops;
	gx25t_bind(t);

	return t;
}

static const struct gx25t_row gx25_controller_known_to_stock_rows[] = {
	{ .part = "gd25q64e", .widths = 1 },
	{ .part = "gd25q256d", .widths = 1 },
};

static GX25T_PARAMS(gx25_controller_known_to_stock);

/* The stock driver needs none of these, so what works there has to go on working. */
static void gx25_controller_lacks_a_command(struct kunit *test)
{
	static const u8 opcodes[] = {
		0x11, 0x15, 0x30, 0x31, 0x35, 0x42, 0x44, 0x48, 0x4b, 0x50, 0x52, 0x5c,
		0x75, 0x77, 0x7a, 0xab, 0xb9, 0xc5, 0xc8, 0xff,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(opcodes); i++) {
		struct gx25t *t = gx25_controller_without(test, opcodes[i], opcodes[i]);

		if (!gx25t_is_ours(t))
			gx25t_assert_declined(t, gx25t_read_log(t), "the controller lacks command");
		gx25t_exercise(t, t->size - 1);
		KUNIT_ASSERT_EQ(test, gx25t_erase(t->mtd, 0, max_t(u32, SZ_32K, t->mtd->erasesize)),
				0);
		KUNIT_ASSERT_EQ(test, mtd_suspend(t->mtd), 0);
		gx25t_resume(t);
		gx25t_exercise(t, 0);
	}
}

/* The chip stays ours, and the log mentions the option only if it was asked for. */
static void gx25_controller_lacks_an_option(struct kunit *test)
{
	static const struct {
		u8 opcode;
		const char *message;
		bool *parameter;
	} options[] = {
		{ 0x75, "not using erase suspend" },
		{ 0x7a, "not using erase suspend" },
		{ 0xb9, "not using gx25_power_down", &gx25_power_down },
		{ 0xab, "not using gx25_power_down", &gx25_power_down },
		{ 0x11, "not using gx25_dc", &gx25_dc },
	};
	unsigned int i;

	gx25t_config(test)->part = "gd25q64e";
	gx25t_config(test)->speed_hz = 133000000;
	for (i = 0; i < 2 * ARRAY_SIZE(options); i++) {
		bool wanted = IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND);
		typeof(*options) *option = &options[i / 2];
		struct gx25t *t;

		if (option->parameter) {
			wanted = i % 2;
			*option->parameter = wanted;
		}
		t = gx25_controller_without(test, option->opcode, option->opcode);
		KUNIT_ASSERT_TRUE(test, gx25t_is_ours(t));

		gx25t_suspend(t);
		KUNIT_ASSERT_FALSE(test, gx25t_state(t).asleep);
		gx25t_resume(t);
		gx25t_exercise(t, 0);
		if (wanted)
			gx25t_assert_says(t, gx25t_read_log(t), option->message);
		else
			gx25t_assert_silent_on(t, gx25t_read_log(t), "not using");

		gx25_power_down = false;
		gx25_dc = false;
	}
}

/* GD25LQ40C has neither 31h nor a third status register. */
static void gx25_controller_lacks_what_the_part_lacks(struct kunit *test)
{
	gx25t_config(test)->part = "gd25lq40c";
	KUNIT_EXPECT_TRUE(test, gx25t_is_ours(gx25_controller_without(test, 0x31, 0x15)));
}

static void gx25_controller_lacks_otp_reads(struct kunit *test)
{
	struct gx25t *t = gx25_controller_without(test, 0x48, 0x48);
	size_t done;

	KUNIT_EXPECT_EQ(test, mtd_read_user_prot_reg(t->mtd, 0, 8, &done, t->buf), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, mtd_read_fact_prot_reg(t->mtd, 0, 8, &done, t->buf),
			gx25t_has_uid(test) ? 0 : -EOPNOTSUPP);

	gx25_controller_without(test, 0x4b, 0x4b);
	KUNIT_EXPECT_EQ(test, mtd_read_user_prot_reg(t->mtd, 0, 8, &done, t->buf),
			gx25t_has_readable_otp(test) ? 0 : -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, mtd_read_fact_prot_reg(t->mtd, 0, 8, &done, t->buf), -EOPNOTSUPP);
}

static void gx25_controller_lacks_the_best_read(struct kunit *test)
{
	static const u8 best[][2] = {
		[1] = { 0x0b, 0x0c }, [2] = { 0xbb, 0xbc }, [4] = { 0xeb, 0xec },
	};
	struct spi_nor_emu_config *config = gx25t_config(test);
	const u8 *read = best[config->rx_width];
	struct gx25t *t;

	/* Slow enough for 03h. */
	config->speed_hz = 20000000;
	t = gx25_controller_without(test, read[0], read[1]);

	KUNIT_EXPECT_TRUE(test, gx25t_is_ours(t));
	gx25t_exercise(t, t->size - 1);
}

static int gx25_controller_read_reg(struct spi_nor *nor, u8 opcode, u8 *buf, size_t len)
{
	return spi_write_then_read(nor->priv, &opcode, 1, buf, len);
}

/* Enough for SFDP, which is all that a scan reads. */
static ssize_t gx25_controller_read(struct spi_nor *nor, loff_t from, size_t len, u8 *buf)
{
	const u8 header[] = { nor->read_opcode, from >> 16, from >> 8, from, 0 };
	int ret;

	ret = spi_write_then_read(nor->priv, header, sizeof(header), buf, len);
	if (ret)
		return ret;

	return len;
}

static int gx25_controller_write_reg(struct spi_nor *nor, u8 opcode, const u8 *buf, size_t len)
{
	return -EROFS;
}

static ssize_t gx25_controller_write(struct spi_nor *nor, loff_t to, size_t len, const u8 *buf)
{
	return -EROFS;
}

static void gx25_controller_without_spi_mem(struct kunit *test)
{
	static const struct spi_nor_controller_ops ops = {
		.read_reg = gx25_controller_read_reg, .write_reg = gx25_controller_write_reg,
		.read = gx25_controller_read, .write = gx25_controller_write,
	};
	static const struct spi_nor_hwcaps caps = { SNOR_HWCAPS_READ | SNOR_HWCAPS_PP };
	unsigned int vanished;

	gx25t_config(test)->part = "gd25q64e";
	gx25t_config(test)->modalias = NULL;
	for (vanished = 0; vanished <= 1; vanished++) {
		struct spi_nor *nor = kunit_kzalloc(test, sizeof(*nor), GFP_KERNEL);
		struct gx25t *t = gx25t_chip(test);
		struct spi_device *spi;

		KUNIT_ASSERT_NOT_NULL(test, nor);
		KUNIT_ASSERT_FALSE(test, gx25t_try_bind(t));
		gx25t_inject(t, .vanished = vanished);
		spi = spi_nor_emu_spi(t->emu);
		nor->dev = &spi->dev;
		nor->priv = spi;
		nor->controller_ops = &ops;

		KUNIT_EXPECT_EQ(test, !!spi_nor_scan(nor, NULL, &caps), vanished);
		KUNIT_EXPECT_EQ(test, nor->mtd.size, vanished ? 0 : t->size);
		/* Such controllers keep their own state there. */
		KUNIT_EXPECT_PTR_EQ(test, nor->priv, (void *)spi);
		gx25t_assert_only_scanned(t);
		if (!vanished)
			gx25t_assert_declined(t, gx25t_read_log(t), "spi-mem");
	}
}

static struct kunit_case gx25_controller_cases[] = {
	KUNIT_CASE_PARAM(gx25_controller_lacks_a_command, gx25_controller_known_to_stock),
	KUNIT_CASE(gx25_controller_lacks_an_option),
	KUNIT_CASE(gx25_controller_lacks_what_the_part_lacks),
	KUNIT_CASE_PARAM(gx25_controller_lacks_otp_reads, gx25t_families),
	KUNIT_CASE_PARAM(gx25_controller_lacks_the_best_read, gx25t_families_and_widths),
	KUNIT_CASE(gx25_controller_without_spi_mem),
	{}
};

GX25T_SUITE(controller, gx25_controller_cases);
