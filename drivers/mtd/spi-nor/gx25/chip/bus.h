/* SPDX-License-Identifier: GPL-2.0 */
/* Sending single commands. */
#ifndef __GX25_BUS_H
#define __GX25_BUS_H

#include "chip.h"
#include "commands.h"

bool gx25_supports(struct gx25_chip *chip, const struct spi_mem_op *op);
int gx25_exec(struct gx25_chip *chip, struct spi_mem_op *op);
int gx25_exec_if_supported(struct gx25_chip *chip, struct spi_mem_op *op);
int gx25_command(struct gx25_chip *chip, u8 opcode);
int gx25_read_reg(struct gx25_chip *chip, u8 opcode, u8 *value);
int gx25_write_reg(struct gx25_chip *chip, u8 opcode, u16 value, size_t len);
int gx25_read_id(struct gx25_chip *chip, u32 *id);
int gx25_read_space(struct gx25_chip *chip, u8 opcode, u8 addr_len, u32 addr,
		    void *buf, u32 len);

#endif /* __GX25_BUS_H */
