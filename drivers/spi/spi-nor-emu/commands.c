// SPDX-License-Identifier: GPL-2.0
/* The command tables of all the datasheets, in one. */

#include "commands.h"

#define SPI		SNEMU_C_SPI
#define QPI		SNEMU_C_QPI
#define BOTH		(SPI | QPI)
#define ADDR		SNEMU_C_ADDR
#define ADDR3		SNEMU_C_ADDR3
#define ADDR4		SNEMU_C_ADDR4
#define DTR		SNEMU_C_DTR
#define QE		SNEMU_C_QE
#define INPUT		SNEMU_C_INPUT
#define BUSY		SNEMU_C_BUSY
#define SUSPENDED	SNEMU_C_SUSPENDED
#define DC		SNEMU_C_DC
#define DUAL_IO		(SNEMU_C_MODE | SNEMU_C_DC)
#define QUAD_IO		(SNEMU_C_MODE | SNEMU_C_DC | SNEMU_C_WRAP | QE)

#define READ_ARRAY(op, addr_lines, data_lines, dummy, flags, needs)			\
	{ op, addr_lines, data_lines, dummy, (flags) | SNEMU_C_READS | SUSPENDED, needs,	\
	  .output = snemu_out_array }

#define PROGRAM(op, addr_lines, data_lines, flags, needs)				\
	{ op, addr_lines, data_lines, 0, (flags) | INPUT | SNEMU_C_WRITES | SUSPENDED,	\
	  needs, snemu_do_program, .arg = SPI_NOR_EMU_OP_PROGRAM }

#define ERASE(op, size, flags, needs)							\
	{ op, 1, 1, 0, (flags) | SNEMU_C_WRITES, needs, snemu_do_erase,			\
	  .arg = SPI_NOR_EMU_OP_ERASE_##size }

#define READ_STATUS(op, index, needs)							\
	{ op, 1, 1, 0, BOTH | BUSY | SUSPENDED, needs, snemu_do_read_status,		\
	  snemu_out_register, index }

#define WRITE_STATUS(op, index, needs)							\
	{ op, 1, 1, 0, BOTH | INPUT | SNEMU_C_WRITES, needs, snemu_do_write_status, .arg = index }

#define CONTROL(op, flags, needs, execute, on)	{ op, 1, 1, 0, flags, needs, execute, .arg = on }

static const struct snemu_command snemu_commands[] = {
	READ_STATUS(0x05, 0, 0),
	READ_STATUS(0x35, 1, SNEMU_F_SR2),
	READ_STATUS(0x15, 2, SNEMU_F_SR3),
	WRITE_STATUS(0x01, 0, 0),
	WRITE_STATUS(0x31, 1, SNEMU_F_WRITE_SR2),
	WRITE_STATUS(0x11, 2, SNEMU_F_SR3),
	{ 0xb5, 1, 1, 8, SPI | ADDR, SNEMU_F_CONFIG, snemu_do_read_config, snemu_out_register },
	{ 0x85, 1, 1, 8, SPI | ADDR, SNEMU_F_CONFIG, snemu_do_read_config, snemu_out_register },
	CONTROL(SNEMU_OP_WRITE_ENABLE, BOTH | SUSPENDED, 0, snemu_do_wel, true),
	CONTROL(0x04, BOTH, 0, snemu_do_wel, false),
	CONTROL(SNEMU_OP_VOLATILE_ENABLE, BOTH, SNEMU_F_VOLATILE, NULL, 0),

	PROGRAM(0x02, 1, 1, BOTH | ADDR, 0),
	PROGRAM(0x32, 1, 4, SPI | ADDR | QE, SNEMU_F_MULTI_IO),
	PROGRAM(0x12, 1, 1, SPI | ADDR4, SNEMU_F_ADDR4),
	PROGRAM(0x34, 1, 4, SPI | ADDR4 | QE, SNEMU_F_ADDR4),
	PROGRAM(0xc2, 4, 4, SPI | ADDR, SNEMU_F_QUAD_IO_PROGRAM),
	PROGRAM(0x3e, 4, 4, SPI | ADDR4, SNEMU_F_QUAD_IO_PROGRAM),

	ERASE(0x20, 4K, BOTH | ADDR, 0),
	ERASE(0x52, 32K, BOTH | ADDR, 0),
	ERASE(0xd8, 64K, BOTH | ADDR, 0),
	ERASE(0x21, 4K, SPI | ADDR4, SNEMU_F_ADDR4),
	ERASE(0x5c, 32K, SPI | ADDR4, SNEMU_F_ADDR4),
	ERASE(0xdc, 64K, SPI | ADDR4, SNEMU_F_ADDR4),
	ERASE(0x60, CHIP, BOTH, 0),
	ERASE(0xc7, CHIP, BOTH, 0),

	READ_ARRAY(0x03, 1, 1, 0, SPI | ADDR | SNEMU_C_SLOW, 0),
	READ_ARRAY(0x0b, 1, 1, 8, SPI | ADDR | DC, 0),
	READ_ARRAY(0x3b, 1, 2, 8, SPI | ADDR | DC, 0),
	READ_ARRAY(0x6b, 1, 4, 8, SPI | ADDR | DC | QE, SNEMU_F_MULTI_IO),
	READ_ARRAY(0xbb, 2, 2, 4, SPI | ADDR | DUAL_IO, SNEMU_F_MULTI_IO),
	READ_ARRAY(0xeb, 4, 4, 6, SPI | ADDR | QUAD_IO, SNEMU_F_MULTI_IO),

	READ_ARRAY(0x13, 1, 1, 0, SPI | ADDR4 | SNEMU_C_SLOW, SNEMU_F_ADDR4),
	READ_ARRAY(0x0c, 1, 1, 8, SPI | ADDR4 | DC, SNEMU_F_ADDR4),
	READ_ARRAY(0x3c, 1, 2, 8, SPI | ADDR4 | DC, SNEMU_F_ADDR4),
	READ_ARRAY(0x6c, 1, 4, 8, SPI | ADDR4 | DC | QE, SNEMU_F_ADDR4),
	READ_ARRAY(0xbc, 2, 2, 4, SPI | ADDR4 | DUAL_IO, SNEMU_F_ADDR4),
	READ_ARRAY(0xec, 4, 4, 6, SPI | ADDR4 | QUAD_IO, SNEMU_F_ADDR4),

	/* The text of GT25Q16B gives the dummy clocks of 0Dh, and of EDh after its mode bits. */
	READ_ARRAY(0x0d, 1, 1, 6, SPI | ADDR | DTR, SNEMU_F_DTR),
	READ_ARRAY(0xed, 4, 4, 8, SPI | ADDR | DTR | QUAD_IO, SNEMU_F_DTR),
	/* Those of the other DTR reads are assumed to match them. */
	READ_ARRAY(0xbd, 2, 2, 6, SPI | ADDR | DTR | DUAL_IO, SNEMU_F_DTR),
	READ_ARRAY(0x0d, 4, 4, 8, QPI | ADDR | DTR, SNEMU_F_DTR),
	READ_ARRAY(0x0e, 4, 4, 8, QPI | ADDR | DTR | SNEMU_C_ALWAYS_WRAP, SNEMU_F_DTR),
	READ_ARRAY(0xed, 4, 4, 8, QPI | ADDR | DTR | SNEMU_C_MODE, SNEMU_F_DTR),

	READ_ARRAY(0x0b, 4, 4, 0, QPI | ADDR | SNEMU_C_SET_DUMMY, 0),
	READ_ARRAY(0x0c, 4, 4, 0, QPI | ADDR | SNEMU_C_SET_DUMMY | SNEMU_C_ALWAYS_WRAP, 0),
	READ_ARRAY(0xeb, 4, 4, 0, QPI | ADDR | SNEMU_C_SET_DUMMY | SNEMU_C_MODE, 0),

	{ 0x48, 1, 1, 8, SPI | ADDR | SNEMU_C_READS, SNEMU_F_OTP, snemu_do_read_otp,
	  snemu_out_otp },
	{ 0x42, 1, 1, 0, SPI | ADDR | INPUT | SNEMU_C_WRITES, SNEMU_F_OTP, snemu_do_otp_program,
	  .arg = SPI_NOR_EMU_OP_OTP_PROGRAM },
	{ 0x44, 1, 1, 0, SPI | ADDR | SNEMU_C_WRITES, SNEMU_F_OTP, snemu_do_otp_erase,
	  .arg = SPI_NOR_EMU_OP_OTP_ERASE },

	{ 0x9f, 1, 1, 0, BOTH, .output = snemu_out_jedec_id },
	{ 0x5a, 1, 1, 8, SPI | ADDR3, .output = snemu_out_sfdp },
	{ 0x90, 1, 1, 0, BOTH | ADDR3, .output = snemu_out_both_ids },
	{ 0x92, 2, 2, 4, SPI | ADDR3, SNEMU_F_MULTI_IO_ID, .output = snemu_out_both_ids },
	{ 0x94, 4, 4, 6, SPI | ADDR3 | QE, SNEMU_F_MULTI_IO_ID, .output = snemu_out_both_ids },
	{ 0x4b, 1, 1, 32, SPI | SNEMU_C_ADS_DUMMY, SNEMU_F_UID, .output = snemu_out_uid },
	{ 0x4b, 1, 1, 8, SPI | ADDR3, SNEMU_F_UID_AT_0, snemu_do_read_uid, snemu_out_uid },

	CONTROL(0xb9, BOTH, 0, snemu_do_power_down, 0),
	{ 0xab, 1, 1, 24, SPI | SNEMU_C_WAKES, 0, snemu_do_release, snemu_out_device_id },
	{ 0xab, 4, 4, 6, QPI | SNEMU_C_WAKES, 0, snemu_do_release, snemu_out_device_id },
	CONTROL(SNEMU_OP_RESET_ENABLE, BOTH | BUSY | SNEMU_C_RESET | SUSPENDED, SNEMU_F_RESET,
		NULL, 0),
	CONTROL(0x99, BOTH | BUSY | SNEMU_C_RESET | SUSPENDED, SNEMU_F_RESET, snemu_do_reset, 0),

	CONTROL(0x75, BOTH | BUSY, SNEMU_F_SUSPEND, snemu_do_suspend, 0),
	CONTROL(0x7a, BOTH | SUSPENDED, SNEMU_F_SUSPEND, snemu_do_resume, 0),
	CONTROL(0xb0, BOTH | BUSY, SNEMU_F_SUSPEND_ALIAS, snemu_do_suspend, 0),
	CONTROL(0x30, BOTH, SNEMU_F_SUSPEND_ALIAS, snemu_do_resume, 0),

	CONTROL(0xb7, SPI, SNEMU_F_ADDR4_MODE, snemu_do_addr4, true),
	CONTROL(0xe9, SPI, SNEMU_F_ADDR4_MODE, snemu_do_addr4, false),
	CONTROL(0xc5, SPI | INPUT | SUSPENDED, SNEMU_F_ADDR4, snemu_do_write_ear, 0),
	{ 0xc8, 1, 1, 0, SPI | SUSPENDED, SNEMU_F_ADDR4, snemu_do_read_ear, snemu_out_register },
	CONTROL(0x30, SPI | SNEMU_C_ERROR, SNEMU_F_ERRORS, snemu_do_clear_errors, 0),

	{ 0x77, 1, 4, 0, SPI | INPUT | SNEMU_C_LOOSE, SNEMU_F_MULTI_IO, snemu_do_wrap },
	CONTROL(0x38, SPI | QE, SNEMU_F_QPI, snemu_do_qpi, true),
	CONTROL(0xff, QPI | SNEMU_C_ANY_LENGTH, SNEMU_F_QPI, snemu_do_qpi, false),
	CONTROL(0x35, SPI | SNEMU_C_ANY_LENGTH, SNEMU_F_QPI_BY_35H, snemu_do_qpi, true),
	CONTROL(0xf5, QPI, SNEMU_F_QPI_BY_35H, snemu_do_qpi, false),
	CONTROL(0xc0, QPI | INPUT, 0, snemu_do_read_parameters, 0),

	CONTROL(0x7e, BOTH, SNEMU_F_BLOCK_LOCKS, snemu_do_block_locks, false),
	CONTROL(0x98, BOTH, SNEMU_F_BLOCK_LOCKS, snemu_do_block_locks, true),
	{ 0x3d, 1, 1, 0, SPI | ADDR, SNEMU_F_BLOCK_LOCKS, snemu_do_read_block_lock,
	  snemu_out_register },

	CONTROL(0x70, SPI, SNEMU_F_READY_PIN, snemu_do_ready_pin, true),
	CONTROL(0x80, SPI, SNEMU_F_READY_PIN, snemu_do_ready_pin, false),
};

static bool snemu_has_command(struct spi_nor_emu *emu, const struct snemu_command *command)
{
	if (command->data_lines == 2 && emu->model->family.no_dual)
		return false;

	return snemu_has(emu, command->needs);
}

const struct snemu_command *snemu_find_command(struct spi_nor_emu *emu, u8 opcode, bool qpi)
{
	const struct snemu_command *command;
	u32 mode = SPI;

	if (qpi)
		mode = QPI;

	for (command = snemu_commands; command < snemu_commands + ARRAY_SIZE(snemu_commands);
	     command++)
		if (command->opcode == opcode && command->flags & mode &&
		    snemu_has_command(emu, command))
			return command;

	return NULL;
}
