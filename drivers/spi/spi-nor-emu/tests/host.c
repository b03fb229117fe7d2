// SPDX-License-Identifier: GPL-2.0
/* Raw commands, through the SPI core as a driver's would go. */

#include <linux/spi/spi-mem.h>
#include <linux/spi/spi.h>

#include "fixture.h"

static struct spi_device *snemut_spi(struct kunit *test)
{
	return spi_nor_emu_spi(snemut_emu(test));
}

void snemut_set_hz(struct kunit *test, u32 hz)
{
	snemut_spi(test)->max_speed_hz = hz;
}

static u32 snemut_first_bytes(const u8 *buf, u32 len)
{
	u32 i, value = 0;

	for (i = 0; i < min(len, 4U); i++)
		value = value << BITS_PER_BYTE | buf[i];

	return value;
}

static int snemut_exec(struct kunit *test, struct snemut_form form, u64 addr,
		       enum spi_mem_data_dir dir, u32 len)
{
	struct spi_mem mem = { .spi = snemut_spi(test) };
	struct spi_mem_op op = {
		.cmd = { .nbytes = 1, .buswidth = form.lines >> 8, .opcode = form.opcode },
		.addr = { .nbytes = form.addr_len, .buswidth = form.lines >> 4 & 0xf,
			  .dtr = form.dtr, .val = addr },
		/* On four lines, any even number of clocks is whole bytes. */
		.dummy = { .nbytes = form.dummy / 2, .buswidth = 4 },
		.data = { .nbytes = len, .buswidth = form.lines & 0xf, .dtr = form.dtr,
			  .dir = len ? dir : SPI_MEM_NO_DATA, .buf.in = snemut_buf(test) },
	};

	return spi_mem_exec_op(&mem, &op);
}

int snemut_try_read(struct kunit *test, struct snemut_form form, u64 addr, u32 len)
{
	return snemut_exec(test, form, addr, SPI_MEM_DATA_IN, len);
}

u32 snemut_read(struct kunit *test, struct snemut_form form, u64 addr, u32 len)
{
	KUNIT_ASSERT_EQ(test, snemut_try_read(test, form, addr, len), 0);

	return snemut_first_bytes(snemut_buf(test), len);
}

void snemut_write_buf(struct kunit *test, struct snemut_form form, u32 addr, u32 len)
{
	KUNIT_ASSERT_EQ(test, snemut_exec(test, form, addr, SPI_MEM_DATA_OUT, len), 0);
}

static u32 snemut_pack(u8 *buf, const u32 *bytes)
{
	u32 len = 0;

	for (; *bytes != BYTES_END; bytes++) {
		if (*bytes & ADDR3(0)) {
			buf[len++] = *bytes >> 16;
			buf[len++] = *bytes >> 8;
		}
		buf[len++] = *bytes;
	}

	return len;
}

void snemut_write(struct kunit *test, struct snemut_form form, u32 addr, const u32 *bytes)
{
	snemut_write_buf(test, form, addr, snemut_pack(snemut_buf(test), bytes));
}

u32 snemut_plain(struct kunit *test, u8 lines, const u32 *bytes, u32 rx_len)
{
	u8 *buf = snemut_buf(test);
	struct spi_transfer xfers[] = {
		{ .tx_buf = buf + rx_len, .len = snemut_pack(buf + rx_len, bytes),
		  .tx_nbits = lines },
		{ .rx_buf = buf, .len = rx_len, .rx_nbits = lines },
	};

	KUNIT_ASSERT_EQ(test, spi_sync_transfer(snemut_spi(test), xfers, rx_len ? 2 : 1), 0);

	return snemut_first_bytes(buf, rx_len);
}

void snemut_send_enabled(struct kunit *test, const u32 *bytes)
{
	SEND(test, 0x06);
	snemut_plain(test, 1, bytes, 0);
}

u8 snemut_sr(struct kunit *test, unsigned int number)
{
	static const u8 opcodes[] = { 0x05, 0x35, 0x15 };

	return ASK(test, 1, opcodes[number - 1]);
}

void snemut_program(struct kunit *test, u32 addr, u8 byte)
{
	bool large = spi_nor_emu_get_part(snemut_emu(test))->size > SZ_16M;

	SEND(test, 0x06);
	snemut_write(test, large ? FORM(0x12, 0x111, 4) : FORM(0x02, 0x111, 3), addr, BYTES(byte));
}

/* @enable is 06h or 50h. */
void snemut_write_sr2(struct kunit *test, u8 enable, u8 value)
{
	u8 sr1 = snemut_sr(test, 1);

	SEND(test, enable);
	if (spi_nor_emu_get_part(snemut_emu(test))->family->status_count == 2)
		SEND(test, 0x01, sr1, value);
	else
		SEND(test, 0x31, value);
}
