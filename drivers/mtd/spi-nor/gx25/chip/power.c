// SPDX-License-Identifier: GPL-2.0
/* Leaving the chip to others: system sleep, shutdown and unbind. */

#include "bus.h"
#include "status.h"

/* The longest tDP. */
#define GX25_POWER_DOWN_US	20

static int gx25_quiesce(struct gx25_chip *chip, bool power_down)
{
	int ret;

	/* The chip may be unpowered or muxed away by now, so send no more. */
	if (gx25_is_usable(chip) && !power_down && !chip->use_dc &&
	    !chip->a24_set)
		return 0;

	ret = gx25_sync_fully(chip);
	if (ret)
		return ret;

	ret = gx25_clear_dc(chip);
	if (ret || !power_down)
		return ret;

	ret = gx25_command(chip, GX25_OP_POWER_DOWN);
	gx25_pause(GX25_POWER_DOWN_US);

	return ret;
}

/* A boot loader's hold counts too, or root could end it with a system sleep. */
static void gx25_keep_volatile_status(struct gx25_chip *chip)
{
	if (chip->volatile_is_ours || chip->status & chip->family->bits.srp1)
		gx25_plan_restore(chip, chip->status);
}

/* A request that comes before the resume wakes the chip. */
int gx25_prepare_for_sleep(struct gx25_chip *chip, bool power_down)
{
	int ret = gx25_quiesce(chip, power_down);

	gx25_keep_volatile_status(chip);
	gx25_mark_asleep(chip);
	return ret;
}

/* Power may have been lost, and firmware may have used the chip since. */
int gx25_return_from_sleep(struct gx25_chip *chip)
{
	/* A request since the suspend has used up what was planned then. */
	gx25_keep_volatile_status(chip);
	gx25_mark_asleep(chip);

	return gx25_recover(chip);
}

/* Leaves the chip as a boot ROM expects it, also after any late request. */
int gx25_hand_back(struct gx25_chip *chip)
{
	int ret;

	ret = gx25_sync_fully(chip);
	if (!ret)
		ret = gx25_restore_addressing(chip);
	if (!ret)
		ret = gx25_clear_dc(chip);

	chip->use_dc = false;
	return ret;
}
