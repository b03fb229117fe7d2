// SPDX-License-Identifier: GPL-2.0
/* The ways to read the array, and what a host gets when it frames them wrongly. */

#include "fixture.h"

#define PAGE		0x4500
#define FAST_READ	FORM(0x0b, 0x111, 3, 8)
#define DUAL_IO		FORM(0xbb, 0x122, 3, 4)
#define QUAD_IO		FORM(0xeb, 0x144, 3, 6)

/* Four bytes from 6 into the page, and what they are. */
#define READ_4(test, form)	snemut_read(test, form, PAGE + 6, 4)
#define RIGHT			0x06070809

static void snemut_prepare(struct kunit *test, const char *part)
{
	spi_nor_emu_set_status(snemut_chip(test, part, 0), 0, QE);
	snemut_count_up(test, PAGE);
}

static void snemut_every_form(struct kunit *test)
{
	static const struct snemut_form forms[] = {
		{ .opcode = 0x03, .lines = 0x111, .addr_len = 3 },
		{ .opcode = 0x0b, .lines = 0x111, .addr_len = 3, .dummy = 8 },
		{ .opcode = 0x3b, .lines = 0x112, .addr_len = 3, .dummy = 8 },
		{ .opcode = 0xbb, .lines = 0x122, .addr_len = 3, .dummy = 4 },
		{ .opcode = 0x6b, .lines = 0x114, .addr_len = 3, .dummy = 8 },
		{ .opcode = 0xeb, .lines = 0x144, .addr_len = 3, .dummy = 6 },
	};
	const struct snemut_sheet *sheet = test->param_value;
	unsigned int i, plain;

	for (plain = 0; plain < 2; plain++) {
		snemut_config(test)->plain = plain;
		snemut_config(test)->dtr = !plain;
		snemut_prepare(test, sheet->name);
		for (i = 0; i < ARRAY_SIZE(forms); i++)
			KUNIT_EXPECT_EQ(test, READ_4(test, forms[i]), RIGHT);
		EXPECT_VIOLATIONS(test, 0);

		spi_nor_emu_set_status(snemut_emu(test), 0, 0);
		for (i = 0; i < ARRAY_SIZE(forms); i++) {
			bool quad = forms[i].lines & 4;

			KUNIT_EXPECT_EQ(test, READ_4(test, forms[i]), quad ? 0xffffffff : RIGHT);
			EXPECT_VIOLATIONS(test, quad ? V(NO_QE) : 0);
		}
	}
}

static void snemut_end_of_array_wraps(struct kunit *test)
{
	snemut_chip(test, "gt25q05d", 0);
	snemut_count_up(test, 0);
	snemut_count_up(test, SZ_64K - 256);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FAST_READ, SZ_64K - 2, 4), 0xfeff0001);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FAST_READ, SZ_64K + 1, 4), 0x01020304);
}

static void snemut_misframed(struct kunit *test)
{
	snemut_prepare(test, "gd25q64e");

	KUNIT_EXPECT_EQ(test, READ_4(test, FORM(0xeb, 0x144, 3, 4)), 0xff060708);
	EXPECT_VIOLATIONS(test, V(PHASE));
	KUNIT_EXPECT_EQ(test, READ_4(test, FORM(0xeb, 0x144, 3, 8)), 0x0708090a);
	EXPECT_VIOLATIONS(test, V(PHASE));
	KUNIT_EXPECT_EQ(test, READ_4(test, FORM(0x0b, 0x111, 3, 12)), 0x60708090);
	EXPECT_VIOLATIONS(test, V(PHASE));
	/* IO1 carries the odd bits of 06h and 07h, and so on. */
	KUNIT_EXPECT_EQ(test, READ_4(test, FORM(0x3b, 0x111, 3, 8)), 0x11223322);
	EXPECT_VIOLATIONS(test, V(PHASE));
	KUNIT_EXPECT_NE(test, READ_4(test, FORM(0x0b, 0x111, 4, 8)), RIGHT);
	EXPECT_VIOLATIONS(test, V(PHASE));

	/* As flashrom does, receive the dummy byte and drop it. */
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x0b, ADDR3(PAGE + 6)), 0xff060708);
}

static void snemut_expect_limit(struct kunit *test, struct snemut_form form, u32 mhz)
{
	snemut_set_hz(test, mhz * MHZ);
	KUNIT_EXPECT_EQ_MSG(test, READ_4(test, form), RIGHT, "%02Xh", form.opcode);
	EXPECT_VIOLATIONS(test, 0);

	snemut_set_hz(test, mhz * MHZ + 1);
	KUNIT_EXPECT_NE_MSG(test, READ_4(test, form), RIGHT, "%02Xh", form.opcode);
	EXPECT_VIOLATIONS(test, V(CLOCK));
	snemut_set_hz(test, 50 * MHZ);
}

static void snemut_clock_limits(struct kunit *test)
{
	const struct snemut_sheet *sheet = test->param_value;

	snemut_prepare(test, sheet->name);
	snemut_expect_limit(test, FORM(0x03, 0x111, 3), sheet->family->read_mhz);
	snemut_expect_limit(test, FAST_READ, sheet->family->max_mhz);
	snemut_expect_limit(test, QUAD_IO, sheet->family->max_mhz);

	snemut_set_hz(test, 134 * MHZ);
	SEND(test, 0x06);
	EXPECT_VIOLATIONS(test, V(CLOCK));
	KUNIT_EXPECT_FALSE(test, snemut_state(test).wel);
}

static void snemut_dummy_configuration(struct kunit *test)
{
	snemut_prepare(test, "gd25q64e");
	snemut_set_hz(test, 133 * MHZ);
	snemut_program(test, 0, 0);
	EXPECT_VIOLATIONS(test, V(BEFORE_DC) | V(CLOCK));
	KUNIT_EXPECT_EQ(test, snemut_peek(test, SPI_NOR_EMU_ARRAY, 0), 0xff);

	SEND(test, 0x50);
	SEND(test, 0x11, 0x21);
	EXPECT_VIOLATIONS(test, V(BEFORE_DC));

	snemut_expect_limit(test, FORM(0xeb, 0x144, 3, 10), 133);
	snemut_expect_limit(test, FORM(0xbb, 0x122, 3, 8), 133);
	snemut_expect_limit(test, FORM(0x6b, 0x114, 3, 8), 133);
	snemut_expect_limit(test, FORM(0x03, 0x111, 3), 80);
	KUNIT_EXPECT_EQ(test, READ_4(test, QUAD_IO), 0xffff0607);
	EXPECT_VIOLATIONS(test, V(PHASE));

	snemut_prepare(test, "gd25q64c");
	SEND_ENABLED(test, 0x11, 0x21);
	KUNIT_EXPECT_EQ(test, snemut_sr(test, 3), 0x20);
}

static void snemut_dtr(struct kunit *test)
{
	snemut_prepare(test, "gt25q16b");
	snemut_expect_limit(test, FORM(0x0d, 0x111, 3, 6, true), 80);
	snemut_expect_limit(test, FORM(0xbd, 0x122, 3, 6, true), 80);
	snemut_expect_limit(test, FORM(0xed, 0x144, 3, 8, true), 80);

	KUNIT_EXPECT_NE(test, READ_4(test, FORM(0xed, 0x144, 3, 8)), RIGHT);
	EXPECT_VIOLATIONS(test, V(PHASE));
}

static void snemut_burst_wrap(struct kunit *test)
{
	const struct snemut_sheet *sheet = test->param_value;
	unsigned int i;

	snemut_prepare(test, sheet->name);
	for (i = 0; i < 4; i++) {
		u32 last = 0x40 + (8 << i) - 1;

		snemut_write(test, FORM(0x77, 0x114), 0, BYTES(0, 0, 0, i << 5));
		KUNIT_EXPECT_EQ(test, snemut_read(test, QUAD_IO, PAGE + last, 2), last << 8 | 0x40);
		KUNIT_EXPECT_EQ(test, snemut_read(test, DUAL_IO, PAGE + last, 2), last * 0x101 + 1);
	}

	/* W4 is on IO0, so one line is enough to end it. */
	SEND(test, 0x77, 0xff);
	KUNIT_EXPECT_EQ(test, snemut_read(test, QUAD_IO, PAGE + 0x7f, 2), 0x7f80);
}

/* The mode bits go as one more byte of address. */
static void snemut_enter_continuous(struct kunit *test, struct snemut_form form)
{
	form.addr_len++;
	form.dummy -= 8 / (form.lines & 0xf);
	KUNIT_EXPECT_EQ(test, snemut_read(test, form, (PAGE + 6) << 8 | 0xa5, 4), RIGHT);
	KUNIT_EXPECT_EQ(test, snemut_state(test).continuous, form.opcode);
}

static void snemut_continuous_read(struct kunit *test)
{
	const struct snemut_sheet *sheet = test->param_value;

	snemut_prepare(test, sheet->name);
	snemut_enter_continuous(test, QUAD_IO);
	KUNIT_EXPECT_EQ(test, snemut_plain(test, 4, BYTES(ADDR3(PAGE + 6), 0x20, 0, 0), 4), RIGHT);
	KUNIT_EXPECT_EQ(test, snemut_plain(test, 4, BYTES(ADDR3(PAGE + 6), 0x30, 0, 0), 4), RIGHT);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), sheet->id);
	EXPECT_VIOLATIONS(test, 0);

	snemut_enter_continuous(test, QUAD_IO);
	KUNIT_EXPECT_NE(test, ASK(test, 3, 0x9f), sheet->id);
	EXPECT_VIOLATIONS(test, V(WRONG_MODE));

	/* GT25Q16B 9.13 and 9.15: eight high clocks end a quad read, sixteen a dual one. */
	snemut_enter_continuous(test, QUAD_IO);
	SEND(test, 0xff);
	snemut_enter_continuous(test, DUAL_IO);
	SEND(test, 0xff);
	KUNIT_EXPECT_EQ(test, snemut_state(test).continuous, 0xbb);
	SEND(test, 0xff, 0xff);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), sheet->id);
	EXPECT_VIOLATIONS(test, V(WRONG_MODE));
}

static void snemut_qpi(struct kunit *test)
{
	static const u8 limits[] = { 50, 60, 80, 104 };
	unsigned int i;

	snemut_chip(test, "gt25q16b", 0);
	SEND(test, 0x38);
	EXPECT_VIOLATIONS(test, V(NO_QE));

	snemut_prepare(test, "gt25q16b");
	SEND(test, 0x38);
	KUNIT_EXPECT_EQ(test, snemut_read(test, FORM(0x9f, 0x444), 0, 3), 0xc46015);
	KUNIT_EXPECT_EQ(test, READ_4(test, FORM(0x0c, 0x444, 3, 2)), 0x06070001);
	KUNIT_EXPECT_EQ(test, READ_4(test, FORM(0x0e, 0x444, 3, 8, true)), 0x06070001);
	for (i = 0; i < ARRAY_SIZE(limits); i++) {
		snemut_plain(test, 4, BYTES(0xc0, i << 4), 0);
		snemut_expect_limit(test, FORM(0x0b, 0x444, 3, 2 * i + 2), limits[i]);
		snemut_expect_limit(test, FORM(0xeb, 0x444, 3, 2 * i + 2), limits[i]);
	}

	snemut_plain(test, 4, BYTES(0x06), 0);
	snemut_plain(test, 4, BYTES(0x31, 0), 0);
	KUNIT_EXPECT_EQ(test, snemut_plain(test, 4, BYTES(0x35), 1), QE);

	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xffffff);
	EXPECT_VIOLATIONS(test, V(WRONG_MODE));
	SEND(test, 0xff);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xc46015);
}

static struct kunit_case snemut_read_cases[] = {
	KUNIT_CASE_PARAM(snemut_every_form, snemut_families),
	KUNIT_CASE(snemut_end_of_array_wraps),
	KUNIT_CASE(snemut_misframed),
	KUNIT_CASE_PARAM(snemut_clock_limits, snemut_families),
	KUNIT_CASE(snemut_dummy_configuration),
	KUNIT_CASE(snemut_dtr),
	KUNIT_CASE_PARAM(snemut_burst_wrap, snemut_families),
	KUNIT_CASE_PARAM(snemut_continuous_read, snemut_families),
	KUNIT_CASE(snemut_qpi),
	{}
};

SNEMUT_SUITE(read);
