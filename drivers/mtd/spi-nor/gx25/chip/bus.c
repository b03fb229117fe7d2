// SPDX-License-Identifier: GPL-2.0
/*
 * Single commands, and the clock that they are sent at. Data goes through the
 * core's bounce buffer, so callers may use their stack.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/spi/spi.h>

#include "chip.h"
#include "commands.h"

/* Below this, two context switches cost more than they save. */
#define GX25_LEAST_SLEEP_US	10

/* Logs why a request fails with @err, and returns that. */
int gx25_fail(struct gx25_chip *chip, int err, const char *format, ...)
{
	struct ratelimit_state *limit = &chip->failure_limit;
	struct va_format message = { .fmt = format };
	va_list args;

	/* Refused requests must not drown out a failing chip. */
	if (err == -EROFS || err == -EINVAL)
		limit = &chip->refusal_limit;
	if (!__ratelimit(limit))
		return err;

	va_start(args, format);
	message.va = &args;
	dev_err(chip->dev, "%pV", &message);
	va_end(args);

	return err;
}

void gx25_spin(u32 us)
{
	while (us) {
		u32 step = min_t(u32, us, USEC_PER_MSEC);

		udelay(step);
		us -= step;
	}
}

/* Waits for at least @us. */
void gx25_pause(u32 us)
{
	if (us > GX25_LEAST_SLEEP_US && us * NSEC_PER_USEC > hrtimer_resolution)
		usleep_range(us, us + us / 8);
	else
		gx25_spin(us);
}

void gx25_init_chip(struct gx25_chip *chip, struct spi_nor *nor)
{
	chip->nor = nor;
	chip->dev = nor->dev;
	chip->board_hz = nor->spimem->spi->max_speed_hz;
	chip->state = GX25_UNKNOWN;
	chip->op = GX25_ERASE_CHIP;
	chip->floating_byte = 0xff;
	mutex_init(&chip->lock);
	ratelimit_default_init(&chip->failure_limit);
	ratelimit_default_init(&chip->refusal_limit);
}

void gx25_set_part(struct gx25_chip *chip, const struct gx25_part *part,
		   const struct gx25_basic_dwords *basic)
{
	chip->part = part;
	chip->family = part->family;
	chip->id = gx25_part_id(part);
	chip->size = part->size;
	gx25_get_times(part, basic, chip->times, &chip->suspend_us);
	chip->program_in_suspend = gx25_programs_in_suspend(part, basic);
}

static void gx25_move(struct gx25_chip *chip, enum gx25_state from,
		      enum gx25_state to)
{
	lockdep_assert_held(&chip->lock);

	if (chip->state == from)
		chip->state = to;
}

/* The chip has answered, and has nothing running or suspended. */
void gx25_mark_ready(struct gx25_chip *chip)
{
	lockdep_assert_held(&chip->lock);

	if (chip->state == GX25_UNKNOWN)
		atomic_long_inc(&chip->stats.recoveries);

	chip->state = GX25_READY;
	/*
	 * If another master makes the chip busy, wait as long as for a block
	 * erase.
	 */
	chip->op = GX25_ERASE_64K;
}

void gx25_mark_unknown(struct gx25_chip *chip)
{
	lockdep_assert_held(&chip->lock);

	if (chip->state != GX25_ASLEEP)
		chip->state = GX25_UNKNOWN;
}

/* Firmware may do anything with the chip before we see it again. */
void gx25_mark_asleep(struct gx25_chip *chip)
{
	lockdep_assert_held(&chip->lock);

	chip->state = GX25_ASLEEP;
	chip->op = GX25_ERASE_CHIP;
}

void gx25_mark_started(struct gx25_chip *chip, enum gx25_op op)
{
	gx25_move(chip, GX25_READY, GX25_BUSY);
	gx25_move(chip, GX25_ERASE_SUSPENDED, GX25_BUSY_IN_SUSPEND);
	chip->op = op;
	chip->wel_seen = false;
}

void gx25_mark_ended(struct gx25_chip *chip)
{
	gx25_move(chip, GX25_BUSY, GX25_READY);
	gx25_move(chip, GX25_BUSY_IN_SUSPEND, GX25_ERASE_SUSPENDED);
}

void gx25_mark_suspended(struct gx25_chip *chip)
{
	gx25_move(chip, GX25_BUSY, GX25_ERASE_SUSPENDED);
}

void gx25_mark_resumed(struct gx25_chip *chip, enum gx25_op erase)
{
	gx25_move(chip, GX25_ERASE_SUSPENDED, GX25_BUSY);
	chip->op = erase;
}

int gx25_no_answer(struct gx25_chip *chip)
{
	gx25_mark_unknown(chip);

	return gx25_fail(chip, -EIO, "the chip does not answer\n");
}

int gx25_lost_status(struct gx25_chip *chip)
{
	gx25_mark_unknown(chip);

	return gx25_fail(chip, -EIO,
			 "the status changed during a request: the chip has lost power or does not answer\n");
}

/* Returns the max_freq that gives @hz, or 0 if none is needed or would work. */
static u32 gx25_max_freq_for(const struct gx25_chip *chip, u32 hz)
{
	struct spi_controller *controller = chip->nor->spimem->spi->controller;

	if (hz >= chip->board_hz || hz < controller->min_speed_hz)
		return 0;
	if (!gx25_obeys_max_freq(controller))
		return 0;

	return hz;
}

static void gx25_set_clock(struct gx25_chip *chip, u32 hz)
{
	struct spi_device *spi = chip->nor->spimem->spi;
	u32 old_hz = spi->max_speed_hz;

	lockdep_assert_held(&chip->lock);

	chip->op_hz = gx25_max_freq_for(chip, hz);
	if (chip->op_hz || hz == old_hz)
		return;

	/* Some controllers have only one rate. Keep it then, as stock does. */
	spi->max_speed_hz = hz;
	if (spi_setup(spi))
		spi->max_speed_hz = old_hz;
}

/* Slows the clock to @hz, if it is faster. 0 is no limit. */
void gx25_limit_clock(struct gx25_chip *chip, u32 hz)
{
	gx25_set_clock(chip, min_not_zero(hz, chip->board_hz));
}

void gx25_unlimit_clock(struct gx25_chip *chip)
{
	gx25_set_clock(chip, chip->board_hz);
}

/*
 * The core builds its mappings once, and DC may be cleared later. So its
 * operations always get the clock limit that applies without DC.
 */
void gx25_limit_core_op(const struct gx25_chip *chip, struct spi_mem_op *op)
{
	u32 limit = chip->family->max_hz_without_dc;

	gx25_set_max_freq(op, gx25_max_freq_for(chip, limit));
}

/* Decides, once the part is known, what to do about a fast clock. */
void gx25_choose_clock(struct gx25_chip *chip, bool dc_allowed)
{
	const struct gx25_family *family = chip->family;
	struct spi_device *spi = chip->nor->spimem->spi;
	u32 limit = family->max_hz_without_dc;
	bool needs_dc = limit && chip->board_hz > limit;

	gx25_limit_clock(chip, limit);
	chip->use_dc = needs_dc && dc_allowed;

	if (needs_dc && !dc_allowed && !chip->op_hz && spi->max_speed_hz > limit)
		dev_warn(chip->dev,
			 "a clock of %u Hz is above the rated %u Hz, and the controller cannot lower it\n",
			 chip->board_hz, limit);
	else if (needs_dc && !dc_allowed)
		dev_info(chip->dev,
			 "limiting the clock to %u Hz; more needs gx25_dc=1\n",
			 limit);
	if (family->max_hz && chip->board_hz > family->max_hz)
		dev_warn(chip->dev, "a clock of %u Hz is above the rated %u Hz\n",
			 chip->board_hz, family->max_hz);
}

/* What has no address cannot be continued, so it is all or nothing. */
static int gx25_fit_op(struct gx25_chip *chip, struct spi_mem_op *op)
{
	int ret;

	gx25_set_max_freq(op, chip->op_hz);
	if (!op->addr.nbytes || !op->data.nbytes)
		return 0;

	ret = spi_mem_adjust_op_size(chip->nor->spimem, op);
	if (ret)
		return ret;

	return op->data.nbytes ? 0 : -EIO;
}

/* Whether the controller can send @op with all of its data at once. */
bool gx25_supports(struct gx25_chip *chip, const struct spi_mem_op *op)
{
	struct spi_mem_op fitted = *op;

	if (gx25_fit_op(chip, &fitted) || fitted.data.nbytes != op->data.nbytes)
		return false;

	return spi_mem_supports_op(chip->nor->spimem, &fitted);
}

/* Whether the controller has the commands for @option. If not, the log says so. */
bool gx25_option_works(struct gx25_chip *chip, const char *option,
		       const struct spi_mem_op *ops, size_t count)
{
	size_t i;

	for (i = 0; i < count; i++) {
		if (!gx25_supports(chip, &ops[i])) {
			dev_warn(chip->dev,
				 "not using %s: the controller lacks command %02Xh\n",
				 option, ops[i].cmd.opcode);
			return false;
		}
	}

	return true;
}

/* Sends @op. Its data length is cut to what the controller takes at once. */
int gx25_exec(struct gx25_chip *chip, struct spi_mem_op *op)
{
	int ret;

	lockdep_assert_held(&chip->lock);

	ret = gx25_fit_op(chip, op);
	if (!ret)
		ret = spi_mem_exec_op(chip->nor->spimem, op);
	if (ret)
		return gx25_fail(chip, ret,
				 "the controller failed command %02Xh: %d\n",
				 op->cmd.opcode, ret);

	return 0;
}

int gx25_exec_if_supported(struct gx25_chip *chip, struct spi_mem_op *op)
{
	if (!gx25_supports(chip, op))
		return 0;

	return gx25_exec(chip, op);
}

int gx25_command(struct gx25_chip *chip, u8 opcode)
{
	struct spi_mem_op op = GX25_OPCODE_OP(opcode, 1);

	return gx25_exec(chip, &op);
}

int gx25_read_reg(struct gx25_chip *chip, u8 opcode, u8 *value)
{
	u8 *bounce = chip->nor->bouncebuf;
	struct spi_mem_op op = GX25_READ_REG_OP(opcode, 1, bounce);
	int ret;

	ret = gx25_exec(chip, &op);
	if (ret)
		return ret;

	*value = bounce[0];
	return 0;
}

/* Sends @len bytes of @value, the low one first. */
int gx25_write_reg(struct gx25_chip *chip, u8 opcode, u16 value, size_t len)
{
	u8 *bounce = chip->nor->bouncebuf;
	struct spi_mem_op op = GX25_WRITE_REG_OP(opcode, len, bounce);

	bounce[0] = value;
	bounce[1] = value >> 8;

	return gx25_exec(chip, &op);
}

/*
 * Also leaves the ID in the bounce buffer. It is read at the length that the
 * core uses: some controllers know no other.
 */
int gx25_read_id(struct gx25_chip *chip, u32 *id)
{
	u8 *bounce = chip->nor->bouncebuf;
	struct spi_mem_op op =
		GX25_READ_REG_OP(SPINOR_OP_RDID, SPI_NOR_MAX_ID_LEN, bounce);
	int ret;

	ret = gx25_exec(chip, &op);
	if (ret)
		return ret;

	/* No chip has such an ID. */
	if (!memchr_inv(bounce, bounce[0], GX25_ID_LEN))
		chip->floating_byte = bounce[0];

	*id = gx25_id_of(bounce);
	return 0;
}

/* Reads with as many commands as it takes. Some spaces wrap within a page. */
int gx25_read_space(struct gx25_chip *chip, u8 opcode, u8 addr_len, u32 addr,
		    void *buf, u32 len)
{
	u8 *bounce = chip->nor->bouncebuf;
	int ret;

	while (len) {
		struct spi_mem_op op =
			GX25_READ_SPACE_OP(opcode, addr_len, addr,
					   gx25_within_page(addr, len), bounce);

		ret = gx25_exec(chip, &op);
		if (ret)
			return ret;

		memcpy(buf, bounce, op.data.nbytes);
		addr += op.data.nbytes;
		buf += op.data.nbytes;
		len -= op.data.nbytes;
	}

	return 0;
}

/* Reads each of SR1 to SR3 that has a bit in @registers. A missing one gives 0. */
int gx25_read_registers(struct gx25_chip *chip, u32 registers, u32 *status)
{
	static const u8 opcodes[] = {
		SPINOR_OP_RDSR, GX25_OP_RDSR2, GX25_OP_RDSR3,
	};
	unsigned int i;
	u8 value;
	int ret;

	if (chip->family)
		registers &= gx25_registers(chip->family);

	*status = 0;
	for (i = 0; i < ARRAY_SIZE(opcodes); i++) {
		unsigned int shift = i * BITS_PER_BYTE;

		if (!(registers & GX25_SR1 << shift))
			continue;

		ret = gx25_read_reg(chip, opcodes[i], &value);
		if (ret)
			return ret;

		*status |= value << shift;
	}

	return 0;
}
