/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __SPI_NOR_EMU_TESTS_FIXTURE_H
#define __SPI_NOR_EMU_TESTS_FIXTURE_H

#include <kunit/test.h>
#include <linux/sizes.h>
#include <linux/spi/spi-nor-emu.h>

#define MHZ		1000000

#define WIP		0x01
#define WEL		0x02
#define SRP0		0x80
#define QE		0x02
#define CMP		0x40
#define PE		0x04
#define EE		0x08

/* The most that one command of a test reads or writes. */
#define SNEMUT_BUF_SIZE	SZ_1K

/**
 * struct snemut_family - one datasheet, transcribed apart from the emulator's tables
 * @opcodes: its SPI commands
 * @max_mhz: clock limit of 0Bh
 * @read_mhz: clock limit of 03h
 * @writable: the bits of SR2 and SR3 that can be written
 * @srp1: in SR2
 * @lock_bits: in SR2
 * @program_suspended: SR2 then
 * @uid_len: bytes of unique ID
 * @otp_size: bytes in a security register
 * @otp_addrs: of the first, second and last of them
 * @otp_erased: how many 44h erases
 * @typ: tPP, tSE, tBE1, tBE2 and tW, in microseconds
 * @max: the same at the hottest grade
 * @first_byte: tBP1
 * @power_down: tDP
 * @release: tRES1
 * @suspend: tSUS
 * @resume: tRS
 */
struct snemut_family {
	const char *opcodes;
	u8 max_mhz;
	u8 read_mhz;
	u8 writable[2];
	u8 srp1;
	u8 lock_bits;
	u8 program_suspended;
	u8 uid_len;
	u32 otp_size;
	u32 otp_addrs[3];
	u32 otp_erased;
	u32 typ[5];
	u32 max[5];
	u32 first_byte;
	u32 power_down;
	u32 release;
	u32 suspend;
	u32 resume;
};

/**
 * struct snemut_sheet - what a datasheet says of one part
 * @name: the part
 * @family: what its siblings share
 * @id: what 9Fh gives
 * @device_id: what ABh gives
 * @size: bytes in the array
 * @chip_erase_ms: tCE, typical and maximum
 * @sfdp_crc: CRC-32 of the 256 printed bytes, or 0 if none are printed
 * @rows_crc: CRC-32 of the start and length that each encoding protects
 */
struct snemut_sheet {
	const char *name;
	const struct snemut_family *family;
	u32 id;
	u8 device_id;
	u32 size;
	u32 chip_erase_ms[2];
	u32 sfdp_crc;
	u32 rows_crc;
};

/**
 * struct snemut - a case's chip, as the private data of its test
 * @config: what the next chip is made from: an instant one, on a quad bus with DTR
 * @emu: the chip, or NULL
 * @judged: the violations that the case has looked at
 * @buf: for transfers
 */
struct snemut {
	struct spi_nor_emu_config config;
	struct spi_nor_emu *emu;
	u32 judged[SPI_NOR_EMU_NR_VIOLATIONS];
	u8 *buf;
};

/**
 * struct snemut_form - how a host frames a command
 * @opcode: its first byte
 * @lines: of the opcode, address and data, as in 0x144
 * @addr_len: bytes of address
 * @dummy: clocks after that, an even number
 * @dtr: address and data are on both edges
 */
struct snemut_form {
	u8 opcode;
	u16 lines;
	u8 addr_len;
	u8 dummy;
	bool dtr;
};

#define FORM(...)	((struct snemut_form){ __VA_ARGS__ })

/*
 * sheets.c: parameters, for each part that has a datasheet, or for the largest of
 * each. Linux 6.18 brought this macro, and another argument for generators.
 */
#ifdef KUNIT_CASE_PARAM_WITH_INIT
#define SNEMUT_GENERATOR_ARGS	struct kunit *test, const void *prev, char *desc
const void *snemut_parts(struct kunit *test, const void *prev, char *desc);
const void *snemut_families(struct kunit *test, const void *prev, char *desc);
#else
#define SNEMUT_GENERATOR_ARGS	const void *prev, char *desc
const void *snemut_parts(const void *prev, char *desc);
const void *snemut_families(const void *prev, char *desc);
#endif

/* fixture.c */
int snemut_init(struct kunit *test);
void snemut_exit(struct kunit *test);
struct spi_nor_emu *snemut_chip(struct kunit *test, const char *part, u32 variants);
const struct snemut_sheet *snemut_param_chip(struct kunit *test);
u32 snemut_violations(struct kunit *test);
struct spi_nor_emu_state snemut_state(struct kunit *test);
void snemut_set_wp_low(struct kunit *test, bool low);
u8 snemut_peek(struct kunit *test, enum spi_nor_emu_memory memory, u32 offset);
void snemut_fill(struct kunit *test, enum spi_nor_emu_memory memory, u32 offset, u8 byte, u32 len);
void snemut_count_up(struct kunit *test, u32 addr);
u32 snemut_zero_bits(struct kunit *test, enum spi_nor_emu_memory memory, u32 offset, u32 len);
void snemut_sleep(u32 us);

static inline struct spi_nor_emu_config *snemut_config(struct kunit *test)
{
	return &((struct snemut *)test->priv)->config;
}

static inline struct spi_nor_emu *snemut_emu(struct kunit *test)
{
	return ((struct snemut *)test->priv)->emu;
}

static inline u8 *snemut_buf(struct kunit *test)
{
	return ((struct snemut *)test->priv)->buf;
}

static inline const struct spi_nor_emu_stats *snemut_stats(struct kunit *test)
{
	return spi_nor_emu_stats(snemut_emu(test));
}

/* host.c. What is read comes back with its first byte highest, and is in the buffer too. */
int snemut_try_read(struct kunit *test, struct snemut_form form, u64 addr, u32 len);
u32 snemut_read(struct kunit *test, struct snemut_form form, u64 addr, u32 len);
void snemut_write(struct kunit *test, struct snemut_form form, u32 addr, const u32 *bytes);
void snemut_write_buf(struct kunit *test, struct snemut_form form, u32 addr, u32 len);
u32 snemut_plain(struct kunit *test, u8 lines, const u32 *bytes, u32 rx_len);
void snemut_send_enabled(struct kunit *test, const u32 *bytes);
u8 snemut_sr(struct kunit *test, unsigned int number);
void snemut_set_hz(struct kunit *test, u32 hz);
void snemut_program(struct kunit *test, u32 addr, u8 byte);
void snemut_write_sr2(struct kunit *test, u8 enable, u8 value);

/* A list of bytes, in which ADDR3() stands for three. */
#define BYTES(...)	((const u32[]){ __VA_ARGS__, BYTES_END })
#define BYTES_END	U32_MAX
#define ADDR3(addr)	(BIT(24) | (addr))

/* Plain transfers on one line. */
#define SEND(test, ...)		snemut_plain(test, 1, BYTES(__VA_ARGS__), 0)
#define ASK(test, len, ...)	snemut_plain(test, 1, BYTES(__VA_ARGS__), len)
#define SEND_ENABLED(test, ...)	snemut_send_enabled(test, BYTES(__VA_ARGS__))

#define SET_FAULTS(test, ...) \
	spi_nor_emu_set_faults(snemut_emu(test), &(struct spi_nor_emu_faults){ __VA_ARGS__ })

#define V(kind)		BIT(SPI_NOR_EMU_V_##kind)

/* Any violation that a case does not expect fails it when it ends. */
#define EXPECT_VIOLATIONS(test, kinds) do {				\
	struct kunit *__test = (test);					\
									\
	KUNIT_EXPECT_EQ_MSG(__test, snemut_violations(__test), kinds,	\
			    "last: %s", snemut_stats(__test)->last_violation); \
} while (0)

#define SNEMUT_SUITE(subject)						\
	static struct kunit_suite snemut_##subject##_suite = {		\
		.name = "spi_nor_emu_" #subject,			\
		.init = snemut_init,					\
		.exit = snemut_exit,					\
		.test_cases = snemut_##subject##_cases,			\
	};								\
	kunit_test_suite(snemut_##subject##_suite)

#endif /* __SPI_NOR_EMU_TESTS_FIXTURE_H */
