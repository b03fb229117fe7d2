// SPDX-License-Identifier: GPL-2.0
/*
 * The commands with which first-contact.sh qualifies a chip, through debugfs.
 * Programs and erases go to the chip whatever is locked, so that its own refusal
 * can be seen. No command stores a status bit, or changes SRP0 or SRP1.
 */

#include <linux/string.h>

#include "gx25.h"

/* Neither what a blank page nor what a dead bus reads as. */
#define GX25_TRIAL_BYTE		0x5a
/* Polls come this close together, as a fraction of the time so far. */
#define GX25_TRIAL_ACCURACY	16
#define GX25_TRIAL_LEAST_GAP_US	10

/* Puts the protection bits of @status in force, until power-off. */
static int gx25_try_status(struct gx25_chip *chip, u32 status)
{
	u32 mask = gx25_protection_bits(chip->family);
	const struct gx25_change change = {
		.in_force = gx25_merge_bits(chip->status, status, mask),
	};

	return gx25_change_status(chip, &change);
}

static int gx25_try_range(struct gx25_chip *chip, const struct gx25_range *range)
{
	struct gx25_range nearest = *range;
	u32 status;

	if (gx25_same_range(range, &chip->locked))
		return 0;
	if (range->start >= range->end && range->start)
		return -EINVAL;

	status = gx25_encode_around(chip->part, chip->status, &nearest);
	if (!gx25_same_range(range, &nearest))
		return -EINVAL;

	return gx25_try_status(chip, status);
}

/* Gives the @status that a reset brings, and then puts back what was in force. */
static int gx25_try_reset(struct gx25_chip *chip, u32 *status)
{
	const struct gx25_family *family = chip->family;
	u32 may_differ = gx25_srp_bits(family) | gx25_all_lb(family) | family->bits.ads;
	bool unlocked = !chip->locked.end;
	int ret;

	/* If the hold outlasts the reset, no bit could be put back. */
	if (chip->frozen && !gx25_is_stored(chip, ~may_differ, chip->status))
		return -EPERM;

	ret = gx25_reset_to_stored(chip);
	if (ret)
		return ret;

	*status = chip->status;

	/*
	 * On GD25Q256D a write may be unable to clear TB. If nothing is locked,
	 * TB does not matter, so keep it as the reset has left it.
	 */
	if (unlocked)
		chip->saved.wanted = gx25_merge_bits(chip->saved.wanted, *status,
						     family->bits.tb);

	/* The recovery would store a QE that the boot loader has only put in force. */
	if (chip->quad && !(*status & GX25_SR_QE) && chip->saved.wanted & GX25_SR_QE)
		gx25_write_volatile(chip, *status | GX25_SR_QE);

	gx25_mark_unknown(chip);
	return gx25_recover(chip);
}

static int gx25_trial_pause(struct gx25_wait *wait)
{
	gx25_pause(max_t(u32, wait->elapsed_us / GX25_TRIAL_ACCURACY,
			 GX25_TRIAL_LEAST_GAP_US));

	return 0;
}

/*
 * Adds the time up to the last poll that found the chip busy. A late poll then
 * cannot make a chip look slower than it is.
 */
static int gx25_time_operation(struct gx25_chip *chip, u32 addr, u32 *busy_us)
{
	struct gx25_wait wait;
	int ret;

	gx25_init_wait(&wait, chip, addr);
	wait.pause = gx25_trial_pause;
	ret = gx25_poll_while_busy(&wait);
	*busy_us += wait.busy_us;

	return ret ?: gx25_check_executed(&wait);
}

static int gx25_try_program(struct gx25_chip *chip, u32 addr, u32 *busy_us)
{
	u8 *page = chip->nor->bouncebuf;
	u32 done, sent;
	int ret;

	if (addr >= chip->size || !IS_ALIGNED(addr, GX25_PAGE_SIZE))
		return -EINVAL;

	for (done = 0; done < GX25_PAGE_SIZE; done += sent) {
		ret = gx25_write_enable(chip, GX25_PROGRAM);
		if (ret)
			return ret;

		memset(page, GX25_TRIAL_BYTE, GX25_PAGE_SIZE);
		ret = gx25_send_program(chip, addr + done, GX25_PAGE_SIZE - done,
					page, &sent);
		if (!ret)
			ret = gx25_time_operation(chip, addr, busy_us);
		if (ret)
			return ret;
	}

	return 0;
}

/* Reads the first word of a page, so that the script need not run dd and od. */
static int gx25_try_read(struct gx25_chip *chip, u32 addr, u32 *word)
{
	u8 *buf = chip->nor->bouncebuf;
	int ret;

	if (addr >= chip->size || !IS_ALIGNED(addr, GX25_PAGE_SIZE))
		return -EINVAL;

	ret = gx25_read_unchecked(chip, addr, sizeof(*word), buf);
	if (ret)
		return ret;

	memcpy(word, buf, sizeof(*word));
	return gx25_check_present(chip);
}

static int gx25_try_erase(struct gx25_chip *chip, u32 addr, u32 len, u32 *busy_us)
{
	enum gx25_op op;
	int ret;

	if (len == SZ_4K)
		op = GX25_ERASE_4K;
	else if (len == SZ_32K)
		op = GX25_ERASE_32K;
	else if (len == SZ_64K)
		op = GX25_ERASE_64K;
	else
		return -EINVAL;

	if (addr >= chip->size || !IS_ALIGNED(addr, len))
		return -EINVAL;

	ret = gx25_write_enable(chip, op);
	if (!ret)
		ret = gx25_send_erase(chip, op, addr);

	return ret ?: gx25_time_operation(chip, addr, busy_us);
}

/* Carries out @line, which is a word and its numbers, and sets gx->trial_answer. */
int gx25_run_trial(struct gx25 *gx, char *line)
{
	const char *command = strsep(&line, " ");
	struct gx25_chip *chip = &gx->chip;
	u32 *answer = &gx->trial_answer;
	unsigned int count;
	u32 args[2];

	*answer = 0;
	for (count = 0; line; count++)
		if (count == ARRAY_SIZE(args) ||
		    kstrtou32(strsep(&line, " "), 0, &args[count]))
			return -EINVAL;

	if (!strcmp(command, "protect") && count == 2)
		return gx25_try_range(chip, &(struct gx25_range){ args[0], args[1] });
	if (!strcmp(command, "status") && count == 1)
		return gx25_try_status(chip, args[0]);
	if (!strcmp(command, "reset") && count == 0)
		return gx25_try_reset(chip, answer);
	if (!strcmp(command, "program") && count == 1)
		return gx25_try_program(chip, args[0], answer);
	if (!strcmp(command, "read") && count == 1)
		return gx25_try_read(chip, args[0], answer);
	if (!strcmp(command, "erase") && count == 2)
		return gx25_try_erase(chip, args[0], args[1], answer);

	return -EINVAL;
}
