/* SPDX-License-Identifier: GPL-2.0 */
/* The commands that we send ourselves, apart from those that the core names. */
#ifndef __GX25_COMMANDS_H
#define __GX25_COMMANDS_H

#include <linux/spi/spi-mem.h>

#define GX25_OP_WRSR3		0x11
#define GX25_OP_RDSR3		0x15
#define GX25_OP_CLEAR_ERRORS	0x30
#define GX25_OP_WRSR2		0x31
#define GX25_OP_RDSR2		0x35
#define GX25_OP_READ_BLOCK_LOCK	0x3d
#define GX25_OP_READ_UID	0x4b
#define GX25_OP_WREN_VOLATILE	0x50
#define GX25_OP_SUSPEND		0x75
#define GX25_OP_SET_WRAP	0x77
#define GX25_OP_RESUME		0x7a
#define GX25_OP_READY_PIN_OFF	0x80
#define GX25_OP_READ_CONFIG	0x85
#define GX25_OP_UNLOCK_BLOCKS	0x98
#define GX25_OP_WAKE		0xab
#define GX25_OP_POWER_DOWN	0xb9
#define GX25_OP_WRITE_EAR	0xc5
#define GX25_OP_READ_EAR	0xc8
#define GX25_OP_LEAVE_MODE	0xff

/* A command that is nothing but its opcode. */
#define GX25_OPCODE_OP(opcode, lines)					\
	SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, lines),			\
		   SPI_MEM_OP_NO_ADDR,					\
		   SPI_MEM_OP_NO_DUMMY,					\
		   SPI_MEM_OP_NO_DATA)

#define GX25_READ_REG_OP(opcode, len, buf)				\
	SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1),				\
		   SPI_MEM_OP_NO_ADDR,					\
		   SPI_MEM_OP_NO_DUMMY,					\
		   SPI_MEM_OP_DATA_IN(len, buf, 1))

#define GX25_WRITE_REG_OP(opcode, len, buf)				\
	SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1),				\
		   SPI_MEM_OP_NO_ADDR,					\
		   SPI_MEM_OP_NO_DUMMY,					\
		   SPI_MEM_OP_DATA_OUT(len, buf, 1))

/* SFDP, the security registers and the unique ID are all read like this. */
#define GX25_READ_SPACE_OP(opcode, addr_len, addr, len, buf)		\
	SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1),				\
		   SPI_MEM_OP_ADDR(addr_len, addr, 1),			\
		   SPI_MEM_OP_DUMMY(1, 1),				\
		   SPI_MEM_OP_DATA_IN(len, buf, 1))

#define GX25_ERASE_OP(opcode, addr_len, addr)				\
	SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1),				\
		   SPI_MEM_OP_ADDR(addr_len, addr, 1),			\
		   SPI_MEM_OP_NO_DUMMY,					\
		   SPI_MEM_OP_NO_DATA)

#define GX25_PROGRAM_OTP_OP(addr_len, addr, len, buf)			\
	SPI_MEM_OP(SPI_MEM_OP_CMD(SPINOR_OP_PSECR, 1),			\
		   SPI_MEM_OP_ADDR(addr_len, addr, 1),			\
		   SPI_MEM_OP_NO_DUMMY,					\
		   SPI_MEM_OP_DATA_OUT(len, buf, 1))

/*
 * 77h takes 24 dummy bits and a wrap byte on four lines, which is eight clocks.
 * Only bit W4 of that byte matters, and it travels on IO0, so one byte of FFh
 * on one line turns wrap off. That also suits controllers that cannot send on
 * four.
 */
#define GX25_WRAP_OFF_OP(ones)	GX25_WRITE_REG_OP(GX25_OP_SET_WRAP, 1, ones)

#endif /* __GX25_COMMANDS_H */
