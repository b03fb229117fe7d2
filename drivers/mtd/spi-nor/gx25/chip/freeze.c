// SPDX-License-Identifier: GPL-2.0
/*
 * Holding the status registers until power-off, with SRP1:SRP0 = 1:0. Every
 * write here is a volatile one, so no fault can make the hold permanent.
 */

#include "bus.h"
#include "protect.h"
#include "status.h"

/* The bit alone proves nothing: on some order codes it has no effect. */
int gx25_is_frozen(struct gx25_chip *chip, bool *frozen)
{
	*frozen = false;
	if (!(chip->status & chip->family->bits.srp1))
		return 0;

	return gx25_test_hold(chip, frozen);
}

static int gx25_cannot_freeze(struct gx25_chip *chip)
{
	return gx25_fail(chip, -EOPNOTSUPP,
			 "this chip cannot hold its status registers until power-off\n");
}

static int gx25_try_freezing(struct gx25_chip *chip)
{
	bool frozen;
	int ret;

	/* With WEL set, a chip that missed 50h would store what follows. */
	ret = gx25_command(chip, SPINOR_OP_WRDI);
	if (ret)
		return ret;

	/* It could not be cleared for a boot ROM afterwards. */
	ret = gx25_clear_dc(chip);
	if (ret)
		return ret;

	ret = gx25_set_status(chip, chip->status & ~GX25_SR_SRP0, GX25_VOLATILE);
	if (ret == -EPERM)
		return gx25_report_refusal(chip);
	if (ret)
		return ret;

	ret = gx25_set_srp1(chip, true);
	if (ret && ret != -EPERM)
		return ret;

	ret = gx25_is_frozen(chip, &frozen);
	if (ret)
		return ret;

	return frozen ? 0 : gx25_cannot_freeze(chip);
}

int gx25_freeze(struct gx25_chip *chip)
{
	bool frozen;
	int ret;

	ret = gx25_is_frozen(chip, &frozen);
	if (ret || frozen)
		return ret;

	if (!chip->family->can_freeze || chip->status & chip->family->bits.srp1)
		return gx25_cannot_freeze(chip);

	gx25_plan_restore(chip, chip->status);
	ret = gx25_try_freezing(chip);
	if (ret) {
		/* The recovery that follows an error undoes what was done. */
		gx25_mark_unknown(chip);
		return ret;
	}

	if (chip->use_dc)
		dev_info(chip->dev,
			 "limiting the clock to %u Hz while the chip is frozen\n",
			 chip->family->max_hz_without_dc);

	chip->use_dc = false;
	chip->restore_pending = false;
	chip->volatile_is_ours = true;

	return 0;
}
