/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __SPI_NOR_EMU_HOST_H
#define __SPI_NOR_EMU_HOST_H

#include <linux/spi/spi-mem.h>
#include <linux/spi/spi.h>

#include "compat.h"
#include "emu.h"

#define SNEMU_ALL_WIDTHS	(1 | 2 | 4)

/**
 * enum snemu_clock - what sets the clock rate of a controller's commands
 * @SNEMU_CLOCK_PER_COMMAND: max_speed_hz of the SPI device
 * @SNEMU_CLOCK_AT_SETUP: what that was at the last spi_setup()
 * @SNEMU_CLOCK_FIXED: the board alone
 */
enum snemu_clock {
	SNEMU_CLOCK_PER_COMMAND,
	SNEMU_CLOCK_AT_SETUP,
	SNEMU_CLOCK_FIXED,
};

/**
 * struct snemu_host - a controller profile
 * @pub: the public part. With fixed_clock, the read engine ignores @clock.
 * @mem_ops: its spi-mem operations
 * @clock: what sets its clock rate
 * @transfer_lines: the most lines that plain transfers use, whatever they ask
 *	for; 0 if it has no plain transfers
 * @max_message: the most bytes in a plain message; 0 for no limit
 * @init: adjusts the controller before it is registered, or NULL
 * @setup: its part of spi_setup(), or NULL
 */
struct snemu_host {
	struct spi_nor_emu_controller pub;
	struct spi_controller_mem_ops mem_ops;
	enum snemu_clock clock;
	u8 transfer_lines;
	u32 max_message;
	void (*init)(struct spi_controller *controller);
	int (*setup)(struct spi_device *spi);
};

static inline struct spi_nor_emu *snemu_of(struct spi_device *spi)
{
	return spi_controller_get_devdata(spi->controller);
}

static inline bool snemu_op_reads(const struct spi_mem_op *op)
{
	return op->data.nbytes && op->data.dir == SPI_MEM_DATA_IN;
}

/* host.c */
size_t snemu_max_transfer_size(struct spi_device *spi);
u32 snemu_host_hz(struct spi_device *spi, u32 wanted);
void snemu_op_one_line(struct spi_mem_op *op);
void snemu_op_fast_read(struct spi_mem_op *op, u8 opcode);
struct spi_mem_op snemu_op_slice(const struct spi_mem_op *op, u32 offset, u32 most);
struct spi_mem_op snemu_mapped_op(const struct spi_mem_dirmap_desc *desc, u64 offset, size_t len,
				  void *buf);
int snemu_host_send(struct spi_mem *mem, const struct spi_mem_op *op);
int snemu_host_send_one_line(struct spi_mem *mem, const struct spi_mem_op *op);
int snemu_engine_read(struct spi_mem *mem, const struct spi_mem_op *op);
ssize_t snemu_window_read(struct spi_mem *mem, const struct spi_mem_op *op);
ssize_t snemu_dirmap_read(struct spi_mem_dirmap_desc *desc, u64 offset, size_t len, void *buf);
int snemu_dirmap_create_for_reads(struct spi_mem_dirmap_desc *desc);

/* host-*.c */
extern const struct snemu_host snemu_host_ideal;
extern const struct snemu_host snemu_host_aspeed;
extern const struct snemu_host snemu_host_ath79;
extern const struct snemu_host snemu_host_bcm_qspi;
extern const struct snemu_host snemu_host_bcm_qspi_strap;
extern const struct snemu_host snemu_host_intel;
extern const struct snemu_host snemu_host_mtk_nor;
extern const struct snemu_host snemu_host_npcm;
extern const struct snemu_host snemu_host_rpc_if;
extern const struct snemu_host snemu_host_sg2044;
extern const struct snemu_host snemu_host_wpcm_fiu;

/* controller.c */
const struct snemu_host *snemu_find_host(const char *name);

#endif /* __SPI_NOR_EMU_HOST_H */
