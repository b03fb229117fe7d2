/* SPDX-License-Identifier: GPL-2.0 */
/* The commands that we send ourselves. */
#ifndef __GX25_BUS_H
#define __GX25_BUS_H

#include "compat.h"

/* A command is an opcode in the low byte, and these to say what goes with it. */
#define GX25_ADDR_LEN		GENMASK(10, 8)
#define GX25_ADDR(len)		((len) << 8)
#define GX25_DUMMY		BIT(11)
#define GX25_IN			BIT(12)
#define GX25_OUT		BIT(13)
#define GX25_QUAD_OPCODE	BIT(14)
#define GX25_QUAD_DATA		BIT(15)

/* Opcodes that the core has no name for, or only another vendor's. */
#define GX25_OP_WRSR3		0x11
#define GX25_OP_RDSR3		0x15
#define GX25_OP_CLEAR_ERRORS	0x30
#define GX25_OP_WRSR2		0x31
#define GX25_OP_RDSR2		0x35
#define GX25_OP_READ_UID	0x4b
#define GX25_OP_WREN_VOLATILE	0x50
#define GX25_OP_SUSPEND		0x75
#define GX25_OP_SET_WRAP	0x77
#define GX25_OP_RESUME		0x7a
#define GX25_OP_WAKE		0xab
#define GX25_OP_POWER_DOWN	0xb9
#define GX25_OP_WRITE_A24	0xc5
#define GX25_OP_READ_A24	0xc8
#define GX25_OP_LEAVE_MODE	0xff

/* SFDP, the security registers and the unique ID are all read like this. */
#define GX25_READ_SPACE(opcode)	((opcode) | GX25_DUMMY | GX25_IN)

bool gx25_supports(struct spi_nor *nor, u32 command, size_t len);
int gx25_transfer(struct spi_nor *nor, u32 command, u32 addr, size_t len);
int gx25_command(struct spi_nor *nor, u32 command);
int gx25_send(struct spi_nor *nor, u32 command, u32 data, size_t len);
int gx25_send_if_supported(struct spi_nor *nor, u32 command, size_t ones);
int gx25_read_byte(struct spi_nor *nor, u8 opcode);
int gx25_read_id(struct spi_nor *nor);
int gx25_read_space(struct spi_nor *nor, u32 command, u32 addr, void *buf, size_t len);

#endif /* __GX25_BUS_H */
