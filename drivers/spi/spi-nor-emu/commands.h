/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __SPI_NOR_EMU_COMMANDS_H
#define __SPI_NOR_EMU_COMMANDS_H

#include "emu.h"

#define SNEMU_OP_WRITE_ENABLE		0x06
#define SNEMU_OP_VOLATILE_ENABLE	0x50
#define SNEMU_OP_RESET_ENABLE		0x66

/* Where it exists. */
#define SNEMU_C_SPI		BIT(0)
#define SNEMU_C_QPI		BIT(1)

/* Its address: of three bytes, of four, or as ADS says. */
#define SNEMU_C_ADDR3		BIT(2)
#define SNEMU_C_ADDR4		BIT(3)
#define SNEMU_C_ADDR		BIT(4)

/* Its form. */
#define SNEMU_C_DTR		BIT(5)
#define SNEMU_C_MODE		BIT(6)	/* M7..0 begin its dummy clocks */
#define SNEMU_C_DC		BIT(7)	/* DC can add dummy clocks */
#define SNEMU_C_SET_DUMMY	BIT(8)	/* C0h sets its dummy clocks */
#define SNEMU_C_ADS_DUMMY	BIT(9)	/* ADS adds a dummy byte */
#define SNEMU_C_INPUT		BIT(10)	/* it takes data */
#define SNEMU_C_LOOSE		BIT(11)	/* of which lines that idle high are good enough */
#define SNEMU_C_ANY_LENGTH	BIT(12)	/* clocks after its opcode do not matter */
#define SNEMU_C_SLOW		BIT(13)	/* it has the clock limit of 03h */
#define SNEMU_C_WRAP		BIT(14)	/* it wraps if 77h says so */
#define SNEMU_C_ALWAYS_WRAP	BIT(15)

/* When it works. */
#define SNEMU_C_QE		BIT(16)	/* only with QE */
#define SNEMU_C_BUSY		BIT(17)	/* also while WIP is set */
#define SNEMU_C_WAKES		BIT(18)	/* also in deep power-down */
#define SNEMU_C_RESET		BIT(19)	/* the same, on some chips */
#define SNEMU_C_ERROR		BIT(20)	/* also while PE or EE holds WIP */
#define SNEMU_C_SUSPENDED	BIT(21)	/* it is in table 17 of GD25Q256D */

/* The host will trust the data, or expect a change. */
#define SNEMU_C_READS		BIT(22)
#define SNEMU_C_WRITES		BIT(23)

/**
 * struct snemu_command - one line of a datasheet's command table
 * @opcode: its first byte
 * @addr_lines: lines of the address in SPI mode
 * @data_lines: lines of the data in SPI mode
 * @dummy: clocks between the two, mode bits included
 * @flags: SNEMU_C_*
 * @needs: the SNEMU_F_* of the chips that have it
 * @execute: acts on it, before any output. Returns false if the chip refuses.
 * @output: gives its data, with the emulator as the context
 * @arg: for those two: an operation, the index of a register, or on and off
 */
struct snemu_command {
	u8 opcode;
	u8 addr_lines;
	u8 data_lines;
	u8 dummy;
	u32 flags;
	u32 needs;
	bool (*execute)(struct spi_nor_emu *emu, struct snemu_access *access);
	snemu_source_t output;
	u8 arg;
};

/* commands.c */
const struct snemu_command *snemu_find_command(struct spi_nor_emu *emu, u8 opcode, bool qpi);

/* read.c */
void snemu_out_array(void *context, u32 offset, u8 *buf, u32 len);
void snemu_out_otp(void *context, u32 offset, u8 *buf, u32 len);
void snemu_out_sfdp(void *context, u32 offset, u8 *buf, u32 len);
void snemu_out_uid(void *context, u32 offset, u8 *buf, u32 len);
void snemu_out_jedec_id(void *context, u32 offset, u8 *buf, u32 len);
void snemu_out_device_id(void *context, u32 offset, u8 *buf, u32 len);
void snemu_out_both_ids(void *context, u32 offset, u8 *buf, u32 len);
void snemu_out_register(void *context, u32 offset, u8 *buf, u32 len);
bool snemu_do_read_otp(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_read_uid(struct spi_nor_emu *emu, struct snemu_access *access);
int snemu_otp_offset(struct spi_nor_emu *emu, u32 addr);

/* write.c */
bool snemu_do_program(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_erase(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_otp_program(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_otp_erase(struct spi_nor_emu *emu, struct snemu_access *access);

/* status.c */
bool snemu_do_read_status(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_read_config(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_write_status(struct spi_nor_emu *emu, struct snemu_access *access);

/* modes.c */
bool snemu_do_wel(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_addr4(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_read_ear(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_write_ear(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_clear_errors(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_block_locks(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_read_block_lock(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_qpi(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_read_parameters(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_wrap(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_ready_pin(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_suspend(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_resume(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_power_down(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_release(struct spi_nor_emu *emu, struct snemu_access *access);
bool snemu_do_reset(struct spi_nor_emu *emu, struct snemu_access *access);

#endif /* __SPI_NOR_EMU_COMMANDS_H */
