// SPDX-License-Identifier: GPL-2.0
/* What the datasheets say, model-transcribed for the tests to expect. */

#include "fixture.h"

#define EVERY_SHEET	"06 04 50 05 35 01 03 0b 3b bb 6b eb 77 02 32 20 52 d8 60 c7 " \
			"b9 ab 90 9f 4b 5a 75 7a 66 99 42 44 48 "

static const struct snemut_family snemut_gt25qxxd = {
	.opcodes = EVERY_SHEET "15 31 11 92 94",
	.max_mhz = 104, .read_mhz = 50,
	.writable = { 0x47, 0x60 }, .srp1 = 0x01, .lock_bits = 0x04, .program_suspended = 0x80,
	.uid_len = 8, .otp_size = 256, .otp_addrs = { 0, 0x100, 0x300 }, .otp_erased = 2,
	.typ = { 1200, 2800, 2800, 2800, 2500 },
	.max = { 2500, 8000, 8000, 8000, 5000 },
	.first_byte = 100, .power_down = 3, .release = 30, .suspend = 70, .resume = 70,
};

/* B0h and 30h are in section 8.2.1 only. */
static const struct snemut_family snemut_gt25q16b = {
	.opcodes = EVERY_SHEET "15 31 11 92 94 38 0d bd ed b0 30",
	.max_mhz = 104, .read_mhz = 60,
	.writable = { 0x47, 0x60 }, .srp1 = 0x01, .lock_bits = 0x04, .program_suspended = 0x80,
	.uid_len = 8, .otp_size = 256, .otp_addrs = { 0, 0x100, 0x300 }, .otp_erased = 4,
	.typ = { 700, 2500, 2500, 2500, 3000 },
	.max = { 3000, 6000, 6000, 6000, 5000 },
	.first_byte = 100, .power_down = 3, .release = 20, .suspend = 20, .resume = 20,
};

static const struct snemut_family snemut_gd25lqxxc = {
	.opcodes = EVERY_SHEET "92 94 70 80",
	.max_mhz = 104, .read_mhz = 80,
	.writable = { 0x7b }, .srp1 = 0x01, .lock_bits = 0x38, .program_suspended = 0x04,
	.uid_len = 16, .otp_size = 512, .otp_addrs = { 0x1000, 0x2000, 0x3000 }, .otp_erased = 1,
	.typ = { 700, 40000, 150000, 180000, 1000 },
	.max = { 4000, 400000, 1800000, 3200000, 25000 },
	.first_byte = 25, .power_down = 3, .release = 20, .suspend = 20, .resume = 100,
};

static const struct snemut_family snemut_gd25q64e = {
	.opcodes = EVERY_SHEET "15 31 11",
	.max_mhz = 104, .read_mhz = 80,
	.writable = { 0x7b, 0x61 }, .srp1 = 0x01, .lock_bits = 0x38, .program_suspended = 0x04,
	.uid_len = 16, .otp_size = 1024, .otp_addrs = { 0x1000, 0x2000, 0x3000 }, .otp_erased = 1,
	.typ = { 500, 45000, 150000, 250000, 5000 },
	.max = { 4000, 800000, 1600000, 3000000, 30000 },
	.first_byte = 40, .power_down = 3, .release = 20, .suspend = 20, .resume = 100,
};

static const struct snemut_family snemut_gd25q256d = {
	.opcodes = EVERY_SHEET "15 31 11 92 94 c8 c5 b7 e9 13 0c 3c 6c bc ec 12 34 21 5c dc 30",
	.max_mhz = 104, .read_mhz = 50,
	.writable = { 0x7a, 0xf0 }, .srp1 = 0x40, .lock_bits = 0x38, .program_suspended = 0x04,
	.uid_len = 16, .otp_size = 2048, .otp_addrs = { 0x1000, 0x2000, 0x3000 }, .otp_erased = 1,
	.typ = { 400, 70000, 160000, 220000, 5000 },
	.max = { 2500, 450000, 1200000, 2000000, 20000 },
	.first_byte = 30, .power_down = 20, .release = 30, .suspend = 20, .resume = 100,
};

static const struct snemut_sheet snemut_sheets[] = {
	{ .name = "gt25q05d", .family = &snemut_gt25qxxd, .id = 0xc44010,
	  .device_id = 0x09, .size = SZ_64K, .chip_erase_ms = { 5, 14 },
	  .sfdp_crc = 0xd6e3dbcf, .rows_crc = 0x5511cd9e },
	{ .name = "gt25q10d", .family = &snemut_gt25qxxd, .id = 0xc44011,
	  .device_id = 0x10, .size = SZ_128K, .chip_erase_ms = { 5, 14 },
	  .sfdp_crc = 0xa8102db0, .rows_crc = 0x33e55284 },
	{ .name = "gt25q20d", .family = &snemut_gt25qxxd, .id = 0xc44012,
	  .device_id = 0x11, .size = SZ_256K, .chip_erase_ms = { 5, 14 },
	  .sfdp_crc = 0x55f7c14e, .rows_crc = 0x3f904091 },
	{ .name = "gt25q40d", .family = &snemut_gt25qxxd, .id = 0xc44013,
	  .device_id = 0x12, .size = SZ_512K, .chip_erase_ms = { 5, 14 },
	  .sfdp_crc = 0x75491ef3, .rows_crc = 0xfeef2d19 },
	{ .name = "gt25q16b", .family = &snemut_gt25q16b, .id = 0xc46015,
	  .device_id = 0x14, .size = SZ_2M, .chip_erase_ms = { 5, 12 },
	  .sfdp_crc = 0x0d26d4bd, .rows_crc = 0xe201026c },
	{ .name = "gd25lq05c", .family = &snemut_gd25lqxxc, .id = 0xc86010,
	  .device_id = 0x05, .size = SZ_64K, .chip_erase_ms = { 200, 1500 },
	  .sfdp_crc = 0xec16f5c6, .rows_crc = 0x5511cd9e },
	{ .name = "gd25lq10c", .family = &snemut_gd25lqxxc, .id = 0xc86011,
	  .device_id = 0x10, .size = SZ_128K, .chip_erase_ms = { 400, 1500 },
	  .sfdp_crc = 0x92e503b9, .rows_crc = 0x33e55284 },
	{ .name = "gd25lq20c", .family = &snemut_gd25lqxxc, .id = 0xc86012,
	  .device_id = 0x11, .size = SZ_256K, .chip_erase_ms = { 800, 3000 },
	  .sfdp_crc = 0x6f02ef47, .rows_crc = 0x3f904091 },
	{ .name = "gd25lq40c", .family = &snemut_gd25lqxxc, .id = 0xc86013,
	  .device_id = 0x12, .size = SZ_512K, .chip_erase_ms = { 1250, 6000 },
	  .sfdp_crc = 0x4fbc30fa, .rows_crc = 0xfeef2d19 },
	{ .name = "gd25q64e", .family = &snemut_gd25q64e, .id = 0xc84017,
	  .device_id = 0x16, .size = SZ_8M, .chip_erase_ms = { 25000, 120000 },
	  .sfdp_crc = 0, .rows_crc = 0x2a1fc96f },
	{ .name = "gd25q256d", .family = &snemut_gd25q256d, .id = 0xc84019,
	  .device_id = 0x18, .size = SZ_32M, .chip_erase_ms = { 70000, 260000 },
	  .sfdp_crc = 0xed9804c5, .rows_crc = 0x63c8efec },
	{}
};

static const void *snemut_next_sheet(const void *prev, char *desc)
{
	const struct snemut_sheet *sheet = prev;

	sheet = sheet ? sheet + 1 : snemut_sheets;
	if (!sheet->name)
		return NULL;
	strscpy(desc, sheet->name, KUNIT_PARAM_DESC_SIZE);

	return sheet;
}

const void *snemut_parts(SNEMUT_GENERATOR_ARGS)
{
	return snemut_next_sheet(prev, desc);
}

const void *snemut_families(SNEMUT_GENERATOR_ARGS)
{
	const struct snemut_sheet *sheet = prev;

	do
		sheet = snemut_next_sheet(sheet, desc);
	while (sheet && sheet[1].family == sheet->family);

	return sheet;
}
