// SPDX-License-Identifier: GPL-2.0
/* The controller, and the functions that other tests rely on. */

#include <linux/spi/spi.h>

#include "fixture.h"

static void snemut_bad_config(struct kunit *test)
{
	static const struct spi_nor_emu_config configs[] = {
		{ .part = NULL, .tx_width = 1, .rx_width = 1, .speed_hz = MHZ },
		{ .part = "gd25q64", .tx_width = 1, .rx_width = 1, .speed_hz = MHZ },
		{ .part = "gd25q64e", .variants = BIT(31), .tx_width = 1, .rx_width = 1,
		  .speed_hz = MHZ },
		{ .part = "gd25q64e", .tx_width = 3, .rx_width = 1, .speed_hz = MHZ },
		{ .part = "gd25q64e", .tx_width = 1, .rx_width = 8, .speed_hz = MHZ },
		{ .part = "gd25q64e", .tx_width = 1, .rx_width = 1, .speed_hz = 0 },
		{ .part = "gd25q64e", .tx_width = 1, .rx_width = 1, .speed_hz = MHZ,
		  .jitter_percent = 101 },
		{ .part = "gd25q64e", .tx_width = 1, .rx_width = 1, .speed_hz = MHZ,
		  .dtr = true, .plain = true },
		{ .part = "gd25q64e", .tx_width = 1, .rx_width = 1, .speed_hz = MHZ,
		  .modalias = "at25" },
		{ .part = "gd25q64e", .tx_width = 1, .rx_width = 1, .speed_hz = MHZ,
		  .controller = "qspi" },
		{ .part = "gd25q64e", .tx_width = 1, .rx_width = 1, .speed_hz = MHZ,
		  .controller = "npcm", .plain = true },
		{ .part = "gd25q64e", .tx_width = 1, .rx_width = 1, .speed_hz = MHZ,
		  .controller = "npcm", .lacks = { 0x75 } },
		{ .part = "gd25q64e", .tx_width = 1, .rx_width = 1, .speed_hz = MHZ,
		  .modalias = "spi-nor", .compatible = "gd25q64e" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(configs); i++)
		KUNIT_EXPECT_EQ_MSG(test, PTR_ERR_OR_ZERO(spi_nor_emu_create(&configs[i])), -EINVAL,
				    "case %u", i);

	KUNIT_EXPECT_STREQ(test, spi_nor_emu_get_part(snemut_chip(test, "GD25Q64e", 0))->name,
			   "gd25q64e");
}

static unsigned int snemut_representatives(const struct spi_nor_emu_family *family)
{
	const struct spi_nor_emu_part *part;
	unsigned int i, count = 0;

	for (i = 0; (part = spi_nor_emu_part_at(i)); i++)
		count += part->family == family && part->representative;

	return count;
}

/* Takes in a new part with no edit here. */
static void snemut_part_table(struct kunit *test)
{
	const struct spi_nor_emu_part *part;
	unsigned int i;

	for (i = 0; (part = spi_nor_emu_part_at(i)); i++) {
		KUNIT_EXPECT_PTR_EQ(test, spi_nor_emu_find_part(part->name), part);
		KUNIT_EXPECT_TRUE_MSG(test, part->supported || !part->representative, "%s",
				      part->name);
		KUNIT_EXPECT_LE_MSG(test, snemut_representatives(part->family), 1, "%s",
				    part->name);
		if (part->family->from_datasheet)
			KUNIT_EXPECT_EQ_MSG(test, snemut_representatives(part->family), 1, "%s",
					    part->name);

		snemut_chip(test, part->name, 0);
		ASK(test, SPI_NOR_EMU_ID_LEN, 0x9f);
		KUNIT_EXPECT_EQ(test, memcmp(snemut_buf(test), part->id, SPI_NOR_EMU_ID_LEN), 0);
		if (part->size > SZ_16M) {
			SEND(test, 0xb7);
			SEND(test, 0x06);
			snemut_write(test, FORM(0x02, 0x111, 4), part->size - 1, BYTES(0x5a));
		} else {
			snemut_program(test, part->size - 1, 0x5a);
		}
		KUNIT_EXPECT_EQ_MSG(test, snemut_peek(test, SPI_NOR_EMU_ARRAY, part->size - 1),
				    0x5a, "%s", part->name);
	}
	KUNIT_EXPECT_GT(test, i, 0);
}

static void snemut_controller_limits(struct kunit *test)
{
	struct spi_nor_emu_config *config = snemut_config(test);

	config->tx_width = 1;
	config->rx_width = 2;
	config->dtr = false;
	config->max_transfer = 16;
	config->speed_hz = MHZ;
	snemut_chip(test, "gt25q16b", 0);

	KUNIT_EXPECT_LT(test, snemut_try_read(test, FORM(0x03, 0x114, 3), 0, 1), 0);
	KUNIT_EXPECT_LT(test, snemut_try_read(test, FORM(0x03, 0x122, 3), 0, 1), 0);
	KUNIT_EXPECT_LT(test, snemut_try_read(test, FORM(0x03, 0x111, 3, 0, true), 0, 1), 0);
	KUNIT_EXPECT_EQ(test, snemut_try_read(test, FORM(0x03, 0x111, 3), 0, 17), -EMSGSIZE);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->transfers, 0);

	snemut_read(test, FORM(0x03, 0x111, 3), 0, 16);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->bus_ns, 20 * BITS_PER_BYTE * NSEC_PER_USEC);
}

/* As on spidev: two commands in a message, the second in full duplex and in place. */
static void snemut_plain_message(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q64e", 0);
	u8 *buf = memcpy(snemut_buf(test), "\x06\x05", 3);
	struct spi_transfer xfers[] = {
		{ .tx_buf = buf, .len = 1, .cs_change = true },
		{ .tx_buf = buf + 1, .rx_buf = buf + 1, .len = 2 },
	};

	KUNIT_ASSERT_EQ(test, spi_sync_transfer(spi_nor_emu_spi(emu), xfers, 2), 0);
	KUNIT_EXPECT_EQ(test, buf[1], 0xff);
	KUNIT_EXPECT_EQ(test, buf[2], WEL);
}

static void snemut_memories(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gt25q05d", 0);
	u8 *buf = snemut_buf(test);

	KUNIT_EXPECT_EQ(test, spi_nor_emu_peek(emu, SPI_NOR_EMU_ARRAY, SZ_64K - 1, buf, 2),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_poke(emu, SPI_NOR_EMU_OTP, U32_MAX, buf, 2), -EINVAL);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_set_sfdp(emu, buf, SPI_NOR_EMU_SFDP_MAX + 1), -EINVAL);

	snemut_fill(test, SPI_NOR_EMU_ID, 1, 0x77, 1);
	KUNIT_EXPECT_EQ(test, ASK(test, 3, 0x9f), 0xc47710);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_set_sfdp(emu, "SF", 2), 0);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x5a, 0, 0, 0, 0), 0x5346ffff);
}

static void snemut_starting_states(struct kunit *test)
{
	static const struct {
		const char *part;
		struct spi_nor_emu_state state;
		int result;
	} cases[] = {
		{ .part = "gd25q256d",
		  .state = { .addr4 = true, .a24 = true, .erase_error = true } },
		{ .part = "gd25q256d",
		  .state = { .sr = { 0, QE }, .continuous = 0xec, .wrap = 64 } },
		{ .part = "gt25q16b",
		  .state = { .sr = { 0, QE }, .qpi = true, .asleep = true, .wel = true } },
		{ .part = "gd25q64e",
		  .state = { .sr = { 0x04, 0, 1 }, .nv_sr = { 0x08, CMP }, .wp_low = true } },
		{ .part = "gd25q64e", .state = { .addr4 = true }, .result = -EINVAL },
		{ .part = "gd25q64e", .state = { .program_error = true },
		  .result = -EINVAL },
		{ .part = "gd25q64e", .state = { .sr = { 0, QE }, .qpi = true },
		  .result = -EINVAL },
		{ .part = "gt25q16b", .state = { .qpi = true }, .result = -EINVAL },
		{ .part = "gt25q16b", .state = { .continuous = 0xeb }, .result = -EINVAL },
		{ .part = "gt25q16b", .state = { .continuous = 0x0b }, .result = -EINVAL },
		{ .part = "gt25q16b", .state = { .wrap = 24 }, .result = -EINVAL },
	};
	size_t settable = offsetof(struct spi_nor_emu_state, powered);
	struct spi_nor_emu_state fresh, found;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		bool refused = cases[i].result;
		const struct spi_nor_emu_state *wanted = refused ? &fresh : &cases[i].state;
		struct spi_nor_emu *emu = snemut_chip(test, cases[i].part, 0);

		spi_nor_emu_get_state(emu, &fresh);
		KUNIT_EXPECT_EQ_MSG(test, spi_nor_emu_set_state(emu, &cases[i].state),
				    cases[i].result,
				    "case %u", i);
		KUNIT_EXPECT_EQ(test, spi_nor_emu_warm_reset(emu), 0);
		spi_nor_emu_get_state(emu, &found);
		KUNIT_EXPECT_EQ_MSG(test, memcmp(&found, wanted, settable), 0, "case %u", i);
	}
}

static void snemut_starting_operations(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gt25q05d", 0);
	enum spi_nor_emu_op program = SPI_NOR_EMU_OP_PROGRAM, chip = SPI_NOR_EMU_OP_ERASE_CHIP;

	KUNIT_EXPECT_EQ(test, spi_nor_emu_start_op(emu, chip, 0, NULL, 0, true), -EINVAL);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_start_op(emu, program, 0, NULL, 0, false), -EINVAL);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_start_op(emu, program, SZ_64K, "A", 1, false), -EINVAL);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_start_op(emu, program, 1, "AB", 2, true), 0);
	KUNIT_EXPECT_EQ(test, spi_nor_emu_start_op(emu, chip, 0, NULL, 0, false), -EBUSY);

	SEND(test, 0x7a);
	KUNIT_EXPECT_EQ(test, ASK(test, 4, 0x03, ADDR3(0)), 0xff4142ff);
}

/* Keeps the last command, and refuses 04h. */
static int snemut_record(struct spi_nor_emu *emu, const struct spi_nor_emu_command *command,
			 void *context)
{
	*(struct spi_nor_emu_command *)context = *command;

	if (command->opcode == 0x04)
		return -ETIME;

	return 0;
}

static void snemut_hook(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_chip(test, "gd25q256d", 0);
	struct spi_nor_emu_command last;

	spi_nor_emu_set_hook(emu, snemut_record, &last);
	SEND(test, 0xc5, 1);
	SEND(test, 0x06);
	KUNIT_EXPECT_EQ(test, snemut_try_read(test, FORM(0x04, 0x111), 0, 0), -ETIME);
	KUNIT_EXPECT_FALSE(test, last.done);

	SEND(test, 0x02, ADDR3(0x123), 7, 8, 9);
	KUNIT_EXPECT_TRUE(test, last.done && last.accepted);
	KUNIT_EXPECT_EQ(test, last.addr, SZ_16M + 0x123);
	KUNIT_EXPECT_EQ(test, last.len, 3);
	KUNIT_EXPECT_EQ(test, last.data[1], 8);

	SEND(test, 0xc7);
	EXPECT_VIOLATIONS(test, V(NO_WEL));
	KUNIT_EXPECT_TRUE(test, last.done && !last.accepted);
	spi_nor_emu_set_hook(emu, NULL, NULL);
}

static void snemut_statistics(struct kunit *test)
{
	const struct spi_nor_emu_stats *stats = spi_nor_emu_stats(snemut_chip(test, "gd25q64e", 0));

	SEND(test, 0xc7);
	SEND(test, 0xee);
	SEND(test, 0xee);
	snemut_program(test, 0, 0);
	snemut_sr(test, 3);
	EXPECT_VIOLATIONS(test, V(NO_WEL) | V(UNKNOWN));

	KUNIT_EXPECT_EQ(test, stats->harmful, 1);
	KUNIT_EXPECT_EQ(test, stats->harmless, 2);
	KUNIT_EXPECT_EQ(test, stats->opcodes[0xee], 2);
	KUNIT_EXPECT_EQ(test, stats->ops[SPI_NOR_EMU_OP_PROGRAM], 1);
	KUNIT_EXPECT_EQ(test, stats->status_polls, 1);
	KUNIT_EXPECT_STREQ(test, (const char *)stats->last_violation, "no_wel: C7h without 06h");
}

static struct kunit_case snemut_library_cases[] = {
	KUNIT_CASE(snemut_bad_config),
	KUNIT_CASE(snemut_part_table),
	KUNIT_CASE(snemut_controller_limits),
	KUNIT_CASE(snemut_plain_message),
	KUNIT_CASE(snemut_memories),
	KUNIT_CASE(snemut_starting_states),
	KUNIT_CASE(snemut_starting_operations),
	KUNIT_CASE(snemut_hook),
	KUNIT_CASE(snemut_statistics),
	{}
};

SNEMUT_SUITE(library);
