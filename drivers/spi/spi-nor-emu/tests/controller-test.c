// SPDX-License-Identifier: GPL-2.0
/* The controller profiles: what each refuses, and what it puts on the wire. */

#include <linux/spi/spi-mem.h>
#include <linux/spi/spi.h>

#include "fixture.h"

#define SLOW_READ		FORM(0x03, 0x111, 3)
#define FAST_READ	FORM(0x0b, 0x111, 3, 8)
#define QUAD_OUT_READ	FORM(0x6b, 0x114, 3, 8)
#define QUAD_IO_READ	FORM(0xeb, 0x144, 3, 6)
#define PROGRAM		FORM(0x02, 0x111, 3)
#define QUAD_PROGRAM	FORM(0x32, 0x114, 3)
#define READ_OTP	FORM(0x48, 0x111, 3, 8)
#define READ_UID	FORM(0x4b, 0x111, 3, 8)
#define READ_GIANTEC_UID FORM(0x4b, 0x111, 0, 32)
#define COMMAND(opcode)	FORM(opcode, 0x111)

#define UID		"0123456789abcdef"

/* The chip has QE set, a first page that counts up, and a known unique ID. */
static struct spi_nor_emu *snemut_behind(struct kunit *test, const char *controller,
					 const char *part)
{
	struct spi_nor_emu_config *config = snemut_config(test);
	struct spi_nor_emu *emu;

	config->controller = controller;
	config->dtr = false;
	config->speed_hz = 50 * MHZ;
	emu = snemut_chip(test, part, 0);
	spi_nor_emu_set_status(emu, 0, QE);
	snemut_count_up(test, 0);
	KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(emu, SPI_NOR_EMU_UID, 0, UID,
					       spi_nor_emu_size(emu, SPI_NOR_EMU_UID)), 0);

	return emu;
}

/* Unlike the other suites' operations, it has its dummy bytes on the address's lines. */
static struct spi_mem_op snemut_op(struct kunit *test, struct snemut_form form, u32 addr,
				   enum spi_mem_data_dir dir, u32 len)
{
	u8 addr_lines = form.lines >> 4 & 0xf;

	return (struct spi_mem_op){
		.cmd = { .nbytes = 1, .buswidth = form.lines >> 8, .opcode = form.opcode },
		.addr = { .nbytes = form.addr_len, .buswidth = addr_lines, .val = addr },
		.dummy = { .nbytes = form.dummy * addr_lines / 8, .buswidth = addr_lines },
		.data = { .nbytes = len, .buswidth = form.lines & 0xf, .dir = dir,
			  .buf.in = snemut_buf(test) },
	};
}

static struct spi_mem snemut_mem(struct kunit *test)
{
	return (struct spi_mem){ .spi = spi_nor_emu_spi(snemut_emu(test)) };
}

static int snemut_run(struct kunit *test, struct spi_mem_op op)
{
	struct spi_mem mem = snemut_mem(test);

	return spi_mem_exec_op(&mem, &op);
}

static bool snemut_supports(struct kunit *test, struct spi_mem_op op)
{
	struct spi_mem mem = snemut_mem(test);

	return spi_mem_supports_op(&mem, &op);
}

static u32 snemut_adjusted(struct kunit *test, struct spi_mem_op op)
{
	struct spi_mem mem = snemut_mem(test);

	KUNIT_ASSERT_EQ(test, spi_mem_adjust_op_size(&mem, &op), 0);

	return op.data.nbytes;
}

/* Maps the array with @op, and reads what that describes. Returns the length, or an error. */
static ssize_t snemut_mapped(struct kunit *test, struct spi_mem_op op)
{
	struct spi_mem_dirmap_info info = {
		.length = spi_nor_emu_get_part(snemut_emu(test))->size,
	};
	struct spi_mem mem = snemut_mem(test);
	struct spi_mem_dirmap_desc *desc;
	ssize_t ret;

#ifdef SNEMUT_PRIMARY_OP_TMPL
	info.primary_op_tmpl = op;
	info.primary_op_tmpl.data.nbytes = 0;
#else
	info.op_tmpl = op;
	info.op_tmpl.data.nbytes = 0;
#endif
	desc = spi_mem_dirmap_create(&mem, &info);
	if (IS_ERR(desc))
		return PTR_ERR(desc);

	memset(op.data.buf.in, 0, op.data.nbytes);
	ret = spi_mem_dirmap_read(desc, op.addr.val, op.data.nbytes, op.data.buf.in);
	spi_mem_dirmap_destroy(desc);

	return ret;
}

static bool snemut_gives(struct kunit *test, struct spi_mem_op op, const char *bytes)
{
	memset(op.data.buf.in, 0xa5, op.data.nbytes);
	KUNIT_ASSERT_EQ(test, snemut_run(test, op), 0);

	return !memcmp(op.data.buf.in, bytes, op.data.nbytes);
}

#define IN(form, addr, len)	snemut_op(test, form, addr, SPI_MEM_DATA_IN, len)
#define OUT(form, addr, len)	snemut_op(test, form, addr, SPI_MEM_DATA_OUT, len)
#define BARE(form, addr)	snemut_op(test, form, addr, SPI_MEM_NO_DATA, 0)

/* Programs @len zeros into an erased page. Returns how many bits went to 0. */
static u32 snemut_program_zeros(struct kunit *test, struct snemut_form form, u32 len)
{
	snemut_fill(test, SPI_NOR_EMU_ARRAY, SZ_4K, 0xff, 256);
	memset(snemut_buf(test), 0, len);
	KUNIT_ASSERT_EQ(test, snemut_run(test, BARE(COMMAND(0x06), 0)), 0);
	KUNIT_ASSERT_EQ(test, snemut_run(test, OUT(form, SZ_4K, len)), 0);

	return snemut_zero_bits(test, SPI_NOR_EMU_ARRAY, SZ_4K, 256);
}

static void snemut_every_profile_works(struct kunit *test)
{
	const struct spi_nor_emu_controller *controller;
	unsigned int i;

	for (i = 0; (controller = spi_nor_emu_controller_at(i)); i++) {
		bool has_engine = i && strcmp(controller->name, "sg2044");

		snemut_behind(test, controller->name, "gd25q64e");
		KUNIT_EXPECT_TRUE_MSG(test, snemut_gives(test, IN(COMMAND(0x9f), 0, 6),
							 "\xc8\x40\x17\xc8\x40\x17"),
				      "%s", controller->name);
		KUNIT_EXPECT_EQ_MSG(test, snemut_mapped(test, IN(FAST_READ, 16, 32)), 32, "%s",
				    controller->name);
		KUNIT_EXPECT_EQ_MSG(test, snemut_buf(test)[31], 47, "%s", controller->name);
		KUNIT_EXPECT_EQ_MSG(test, snemut_stats(test)->engine_bytes, has_engine ? 32 : 0,
				    "%s", controller->name);
		KUNIT_EXPECT_EQ_MSG(test, snemut_program_zeros(test, PROGRAM, 1), 8, "%s",
				    controller->name);
	}
	KUNIT_EXPECT_GT(test, i, 1);
}

static void snemut_wide_data_on_one_line(struct kunit *test)
{
	static const char *const controllers[] = { "aspeed", "npcm" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(controllers); i++) {
		snemut_behind(test, controllers[i], "gt25q16b");

		/* The chip takes four bytes of EEh for each zero. */
		KUNIT_EXPECT_EQ(test, snemut_program_zeros(test, QUAD_PROGRAM, 2), 2 * 4 * 2);
		EXPECT_VIOLATIONS(test, V(PHASE));
		KUNIT_EXPECT_EQ(test, snemut_run(test, OUT(FORM(0x77, 0x114), 0, 4)), 0);
		EXPECT_VIOLATIONS(test, V(LENGTH));

		/* Without an address, the dummy bytes are dropped. */
		KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(READ_GIANTEC_UID, 0, 8),
						     "\xff\xff\xff\xff\x30\x31\x32\x33"));
		EXPECT_VIOLATIONS(test, V(PHASE));
	}
}

static void snemut_aspeed(struct kunit *test)
{
	struct spi_nor_emu *emu = snemut_behind(test, "aspeed", "gd25q64e");
	const struct spi_nor_emu_stats *stats = snemut_stats(test);

	KUNIT_EXPECT_FALSE(test, snemut_supports(test, IN(QUAD_IO_READ, 0, 4)));
	KUNIT_EXPECT_FALSE(test, snemut_supports(test, BARE(FORM(0xff, 0x444), 0)));
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(READ_UID, 0, 16), UID));

	KUNIT_EXPECT_EQ(test, snemut_mapped(test, IN(QUAD_OUT_READ, 0, 4)), 4);
	KUNIT_EXPECT_EQ(test, stats->calibrations, 1);
	KUNIT_EXPECT_EQ(test, stats->bad_calibrations, 0);

	spi_nor_emu_set_status(emu, 0, 0);
	KUNIT_EXPECT_EQ(test, snemut_mapped(test, IN(QUAD_OUT_READ, 0, 4)), 4);
	KUNIT_EXPECT_EQ(test, stats->bad_calibrations, 1);
	EXPECT_VIOLATIONS(test, V(NO_QE));
}

static void snemut_npcm(struct kunit *test)
{
	snemut_behind(test, "npcm", "gd25q64e");
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(READ_UID, 0, 16), UID));
	KUNIT_EXPECT_EQ(test, snemut_run(test, IN(QUAD_IO_READ, 0, 33)), 0);
	KUNIT_EXPECT_EQ(test, snemut_buf(test)[32], 32);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->opcodes[0xeb], 3);
	KUNIT_EXPECT_LT(test, snemut_run(test, IN(COMMAND(0x9f), 0, 17)), 0);

	/* With DC, EBh has five dummy bytes, and the window sends one. */
	KUNIT_ASSERT_EQ(test, snemut_run(test, BARE(COMMAND(0x50), 0)), 0);
	snemut_buf(test)[0] = SPI_NOR_EMU_SR3_DC;
	KUNIT_ASSERT_EQ(test, snemut_run(test, OUT(COMMAND(0x11), 0, 1)), 0);
	KUNIT_EXPECT_EQ(test, snemut_mapped(test, IN(FORM(0xeb, 0x144, 3, 10), 8, 8)), 8);
	KUNIT_EXPECT_EQ(test, snemut_buf(test)[4], 8);
	EXPECT_VIOLATIONS(test, V(PHASE));
}

static void snemut_bcm_qspi(struct kunit *test)
{
	struct spi_mem_op unaligned;

	snemut_behind(test, "bcm-qspi", "gd25q64e");
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(READ_UID, 0, 4), "\x00\x01\x02\x03"));
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(READ_UID, 0, 3), UID));
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(READ_OTP, 0x1001, 4), "\xff\xff\xff\xff"));
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->opcodes[0x48], 1);
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(FORM(0x5a, 0x111, 3, 8), 0, 4), "SFDP"));
	unaligned = IN(READ_UID, 0, 16);
	unaligned.data.buf.in++;
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, unaligned, UID));

	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(QUAD_OUT_READ, 4, 4), "\x04\x05\x06\x07"));
	EXPECT_VIOLATIONS(test, 0);
	KUNIT_EXPECT_FALSE(test, snemut_gives(test, IN(QUAD_OUT_READ, 4, 3), "\x04\x05\x06"));
	EXPECT_VIOLATIONS(test, V(PHASE));
}

static void snemut_bcm_qspi_strap(struct kunit *test)
{
	struct snemut_form read = FORM(0x0c, 0x111, 4, 8);

	snemut_behind(test, "bcm-qspi", "gd25q256d");
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(read, 4, 4), "\x04\x05\x06\x07"));

	snemut_behind(test, "bcm-qspi-strap", "gd25q256d");
	KUNIT_EXPECT_FALSE(test, snemut_gives(test, IN(read, 4, 4), "\x04\x05\x06\x07"));
	EXPECT_VIOLATIONS(test, V(PHASE));
	SEND(test, 0xb7);
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(read, 4, 4), "\x04\x05\x06\x07"));
}

static void snemut_mtk_nor(struct kunit *test)
{
	snemut_behind(test, "mtk-nor", "gd25q256d");
	KUNIT_EXPECT_EQ(test, snemut_adjusted(test, OUT(PROGRAM, 0, 256)), 128);
	KUNIT_EXPECT_EQ(test, snemut_adjusted(test, OUT(PROGRAM, 0, 127)), 1);
	KUNIT_EXPECT_EQ(test, snemut_program_zeros(test, PROGRAM, 128), 128 * 8);
	KUNIT_EXPECT_EQ(test, snemut_program_zeros(test, PROGRAM, 256), 8);
	KUNIT_EXPECT_FALSE(test, snemut_supports(test, OUT(QUAD_PROGRAM, 0, 1)));

	KUNIT_EXPECT_EQ(test, snemut_adjusted(test, IN(SLOW_READ, 16, 100)), 96);
	KUNIT_EXPECT_EQ(test, snemut_adjusted(test, IN(SLOW_READ, 17, 100)), 1);
	KUNIT_EXPECT_TRUE(test, snemut_supports(test, IN(QUAD_IO_READ, 0, 16)));
	KUNIT_EXPECT_FALSE(test, snemut_supports(test, IN(FORM(0xeb, 0x144, 3, 10), 0, 16)));

	KUNIT_EXPECT_EQ(test, snemut_mapped(test, IN(FORM(0x13, 0x111, 4), 0, 64)), 2);
	KUNIT_EXPECT_EQ(test, snemut_mapped(test, IN(FORM(0x0c, 0x111, 4, 8), 0, 64)), 1);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->engine_bytes, 0);
	KUNIT_EXPECT_FALSE(test, snemut_supports(test, IN(READ_GIANTEC_UID, 0, 8)));
	KUNIT_EXPECT_EQ(test, snemut_run(test, IN(READ_OTP, 0x1000, 3)), -EINVAL);
}

static void snemut_rpc_if(struct kunit *test)
{
	snemut_behind(test, "rpc-if", "gd25q256d");
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(READ_UID, 0, 11), "01230123010"));
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(READ_GIANTEC_UID, 0, 16), UID));
	KUNIT_EXPECT_EQ(test, snemut_program_zeros(test, QUAD_PROGRAM, 256), 256 * 8);
}

static void snemut_wpcm_fiu(struct kunit *test)
{
	snemut_behind(test, "wpcm-fiu", "gd25q256d");
	KUNIT_EXPECT_EQ(test, snemut_adjusted(test, OUT(PROGRAM, 0, 256)), 4);
	KUNIT_EXPECT_FALSE(test, snemut_supports(test, IN(READ_UID, 0, 5)));
	KUNIT_EXPECT_FALSE(test, snemut_supports(test, IN(FORM(0x0c, 0x111, 4, 8), 0, 4)));
	KUNIT_EXPECT_TRUE(test, snemut_supports(test, IN(FAST_READ, 0, 4)));
	KUNIT_EXPECT_EQ(test, snemut_run(test, IN(FAST_READ, 0, 4)), -EINVAL);

	/* This chip is too large for the window. */
	KUNIT_EXPECT_EQ(test, snemut_mapped(test, IN(FORM(0x13, 0x111, 4), 0, 64)), 4);
}

static void snemut_intel(struct kunit *test)
{
	static const u8 refused[] = { 0x35, 0x50, 0x66, 0x75, 0xab, 0xb7, 0xc7, 0xff };
	const struct spi_nor_emu_stats *stats;
	unsigned int i;

	snemut_config(test)->busy_percent = 100;
	stats = spi_nor_emu_stats(snemut_behind(test, "intel", "gd25q64e"));
	for (i = 0; i < ARRAY_SIZE(refused); i++) {
		KUNIT_EXPECT_FALSE(test, snemut_supports(test, BARE(COMMAND(refused[i]), 0)));
		KUNIT_EXPECT_FALSE(test, snemut_supports(test, IN(COMMAND(refused[i]), 0, 1)));
	}
	KUNIT_EXPECT_FALSE(test, snemut_supports(test, BARE(FORM(0x52, 0x111, 3), 0)));

	KUNIT_EXPECT_EQ(test, snemut_run(test, BARE(COMMAND(0x06), 0)), 0);
	KUNIT_EXPECT_EQ(test, stats->transfers, 0);
	KUNIT_EXPECT_EQ(test, snemut_program_zeros(test, PROGRAM, 256), 256 * 8);
	KUNIT_EXPECT_EQ(test, stats->opcodes[0x06], 4);

	KUNIT_EXPECT_EQ(test, snemut_run(test, BARE(FORM(0x20, 0x111, 3), SZ_4K)), 0);
	KUNIT_EXPECT_EQ(test, snemut_zero_bits(test, SPI_NOR_EMU_ARRAY, SZ_4K, 256), 0);
}

static void snemut_ath79(struct kunit *test)
{
	snemut_behind(test, "ath79", "gd25q64e");
	KUNIT_EXPECT_FALSE(test, snemut_supports(test, IN(QUAD_OUT_READ, 0, 4)));
	KUNIT_EXPECT_TRUE(test, snemut_gives(test, IN(SLOW_READ, 1, 2), "\x01\x02"));
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->engine_bytes, 0);
}

/* Returns how long two bytes take on the bus. */
static u64 snemut_status_read_ns(struct kunit *test)
{
	spi_nor_emu_reset_stats(snemut_emu(test));
	KUNIT_ASSERT_EQ(test, snemut_run(test, IN(COMMAND(0x05), 0, 1)), 0);

	return snemut_stats(test)->bus_ns;
}

static void snemut_lowered_clock(struct kunit *test)
{
	struct spi_device *spi;

	spi = spi_nor_emu_spi(snemut_behind(test, "npcm", "gd25q64e"));
	snemut_set_hz(test, MHZ);
	KUNIT_EXPECT_EQ(test, snemut_status_read_ns(test), 320);
	KUNIT_EXPECT_EQ(test, spi_setup(spi), 0);
	KUNIT_EXPECT_EQ(test, snemut_status_read_ns(test), 16000);

	spi = spi_nor_emu_spi(snemut_behind(test, "mtk-nor", "gd25q64e"));
	snemut_set_hz(test, MHZ);
	KUNIT_EXPECT_EQ(test, spi_setup(spi), -EINVAL);
	KUNIT_EXPECT_EQ(test, snemut_status_read_ns(test), 320);
}

static void snemut_per_op_freq(struct kunit *test)
{
#ifdef SPI_MEM_OP_MAX_FREQ
	struct spi_mem_op op = IN(COMMAND(0x05), 0, 1);
	struct spi_nor_emu *emu;

	op.max_freq = MHZ;
	snemut_behind(test, "ideal", "gd25q64e");
	KUNIT_EXPECT_FALSE(test, snemut_supports(test, op));

	snemut_config(test)->per_op_freq = true;
	emu = snemut_behind(test, "ideal", "gd25q64e");
	spi_nor_emu_reset_stats(emu);
	KUNIT_EXPECT_EQ(test, snemut_run(test, op), 0);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->bus_ns, 16000);
	KUNIT_EXPECT_EQ(test, snemut_status_read_ns(test), 320);
#else
	kunit_skip(test, "this kernel's operations have no max_freq");
#endif
}

static void snemut_sg2044(struct kunit *test)
{
	snemut_behind(test, "sg2044", "gd25q64e");
	snemut_write_buf(test, COMMAND(0x50), 0, 0);
	snemut_write(test, COMMAND(0x01), 0, BYTES(SRP0));
	KUNIT_EXPECT_EQ(test, snemut_read(test, COMMAND(0x05), 0, 1), SRP0);

	snemut_write_buf(test, COMMAND(0x50), 0, 0);
	snemut_write(test, COMMAND(0x31), 0, BYTES(CMP));
	EXPECT_VIOLATIONS(test, V(LENGTH));
	KUNIT_EXPECT_EQ(test, snemut_read(test, COMMAND(0x35), 0, 1), QE);
}

static void snemut_lacking_opcodes(struct kunit *test)
{
	memcpy(snemut_config(test)->lacks, "\x75\xb9", 2);
	snemut_behind(test, "ideal", "gd25q64e");
	KUNIT_EXPECT_LT(test, snemut_try_read(test, COMMAND(0x75), 0, 0), 0);
	KUNIT_EXPECT_LT(test, snemut_try_read(test, COMMAND(0xb9), 0, 0), 0);
	KUNIT_EXPECT_EQ(test, snemut_stats(test)->transfers, 0);
	KUNIT_EXPECT_EQ(test, snemut_read(test, COMMAND(0x9f), 0, 3), 0xc84017);
}

static struct kunit_case snemut_controller_cases[] = {
	KUNIT_CASE(snemut_every_profile_works),
	KUNIT_CASE(snemut_wide_data_on_one_line),
	KUNIT_CASE(snemut_aspeed),
	KUNIT_CASE(snemut_npcm),
	KUNIT_CASE(snemut_bcm_qspi),
	KUNIT_CASE(snemut_bcm_qspi_strap),
	KUNIT_CASE(snemut_mtk_nor),
	KUNIT_CASE(snemut_rpc_if),
	KUNIT_CASE(snemut_wpcm_fiu),
	KUNIT_CASE(snemut_intel),
	KUNIT_CASE(snemut_ath79),
	KUNIT_CASE(snemut_sg2044),
	KUNIT_CASE(snemut_lacking_opcodes),
	KUNIT_CASE(snemut_lowered_clock),
	KUNIT_CASE(snemut_per_op_freq),
	{}
};

SNEMUT_SUITE(controller);
