// SPDX-License-Identifier: GPL-2.0
/* Runs a request, or two that meet at a known point. */

#include <linux/delay.h>
#include <linux/sched.h>

#include "request.h"

const char *gx25t_action_name(enum gx25t_action action)
{
	static const char *const names[GX25T_NR_ACTIONS] = {
		"read", "write", "erase", "lock", "unlock", "is-locked", "OTP info", "OTP read",
		"OTP write", "OTP erase", "OTP lock", "unique ID read", "suspend",
	};

	return names[action];
}

/* Whether the driver should offer @action on the part of this case. */
bool gx25t_offers(struct kunit *test, enum gx25t_action action)
{
	switch (action) {
	case GX25T_OTP_INFO:
	case GX25T_OTP_READ:
		return gx25t_has_readable_otp(test);
	case GX25T_OTP_WRITE:
	case GX25T_OTP_ERASE:
	case GX25T_OTP_LOCK:
		return gx25t_has_otp(test);
	case GX25T_UID_READ:
		return gx25t_has_uid(test);
	default:
		return true;
	}
}

/* False for what the vendor tier leaves to the core, which notices few faults. */
bool gx25t_is_managed(enum gx25t_action action)
{
	return GX25T_MANAGED_IO ||
	       (action != GX25T_READ && action != GX25T_WRITE && action != GX25T_ERASE);
}

/*
 * Steps from GX25T_READ through the requests that change the chip, and that gx25
 * does itself on this part and in this tier. Returns false after the last.
 */
bool gx25t_next_change(struct kunit *test, enum gx25t_action *action)
{
	const u32 changes = BIT(GX25T_WRITE) | BIT(GX25T_ERASE) | BIT(GX25T_LOCK) |
			    BIT(GX25T_UNLOCK) | BIT(GX25T_OTP_WRITE) |
			    BIT(GX25T_OTP_ERASE) | BIT(GX25T_OTP_LOCK);

	while (++*action < GX25T_NR_ACTIONS)
		if (changes & BIT(*action) && gx25t_offers(test, *action) &&
		    gx25t_is_managed(*action))
			return true;

	return false;
}

/* @buf takes what is read. */
int gx25t_submit(struct mtd_info *mtd, struct gx25t_request request, u8 *buf)
{
	u32 addr = request.addr, len = request.len;
	struct otp_info info[4];
	size_t done;

	switch (request.action) {
	case GX25T_READ:
		return mtd_read(mtd, addr, len, &done, buf);
	case GX25T_WRITE:
		return gx25t_write(mtd, addr, len);
	case GX25T_ERASE:
		return gx25t_erase(mtd, addr, len);
	case GX25T_LOCK:
		return mtd_lock(mtd, addr, len);
	case GX25T_UNLOCK:
		return mtd_unlock(mtd, addr, len);
	case GX25T_IS_LOCKED:
		return mtd_is_locked(mtd, addr, len);
	case GX25T_OTP_INFO:
		return mtd_get_user_prot_info(mtd, sizeof(info), &done, info);
	case GX25T_OTP_READ:
		return mtd_read_user_prot_reg(mtd, addr, len, &done, buf);
	case GX25T_OTP_WRITE:
		return gx25t_otp_write(mtd, addr, len);
	case GX25T_OTP_ERASE:
		return mtd_erase_user_prot_reg(mtd, addr, len);
	case GX25T_OTP_LOCK:
		return mtd_lock_user_prot_reg(mtd, addr, len);
	case GX25T_UID_READ:
		return mtd_read_fact_prot_reg(mtd, addr, len, &done, buf);
	default:
		return mtd_suspend(mtd);
	}
}

u32 gx25t_array_ops(struct gx25t *t)
{
	u32 count = 0;
	int op;

	for (op = SPI_NOR_EMU_OP_PROGRAM; op <= SPI_NOR_EMU_OP_ERASE_CHIP; op++)
		count += t->stats->ops[op];

	return count;
}

static void gx25t_rival_work(struct work_struct *work)
{
	struct gx25t_rival *rival = container_of(work, struct gx25t_rival, work);

	WRITE_ONCE(rival->task, current);
	rival->ret = gx25t_submit(rival->t->mtd, rival->request, rival->buf);
	WRITE_ONCE(rival->done, true);
}

/* Holds up the bus until the rival is waiting its turn, however slow the host is. */
static void gx25t_start_rival(struct gx25t_rival *rival)
{
	struct task_struct *task;

	rival->started = true;
	queue_work(system_unbound_wq, &rival->work);
	do {
		usleep_range(20, 40);
		task = READ_ONCE(rival->task);
	} while (!READ_ONCE(rival->done) && (!task || task_is_running(task)));
}

static int gx25t_race_hook(struct spi_nor_emu *emu, const struct spi_nor_emu_command *command,
			   void *context)
{
	struct gx25t_rival *rival = context;
	u32 ops = gx25t_array_ops(rival->t);

	if (current == READ_ONCE(rival->task)) {
		if (!rival->ops_before)
			rival->ops_before = ops;
		rival->ops_after = ops;
	} else if (!rival->started) {
		/* Just before the operation, which could be over by the time a thread is up. */
		if (!command->done && command->opcode != 0x05 && gx25t_state(rival->t).wel)
			gx25t_start_rival(rival);
	} else if (ops && rival->faults) {
		spi_nor_emu_set_faults(emu, rival->faults);
		rival->faults = NULL;
	}

	return 0;
}

/* Submits @second as the chip begins on @first, and injects @faults once it has. */
struct gx25t_rival *gx25t_race_with_fault(struct gx25t *t, struct gx25t_request first,
					  struct gx25t_request second,
					  const struct spi_nor_emu_faults *faults)
{
	struct gx25t_rival *rival = kunit_kzalloc(t->test, sizeof(*rival), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(t->test, rival);
	rival->request = second;
	rival->faults = faults;
	rival->t = t;
	INIT_WORK(&rival->work, gx25t_rival_work);
	gx25t_note(t, "%s of %#x+%#x during %s", gx25t_action_name(second.action), second.addr,
		   second.len, gx25t_action_name(first.action));

	gx25t_reset_counts(t);
	spi_nor_emu_set_hook(t->emu, gx25t_race_hook, rival);
	rival->first_ret = gx25t_submit(t->mtd, first, NULL);
	flush_work(&rival->work);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);
	rival->struck = gx25t_end_faults(t) && faults && !rival->faults;
	KUNIT_ASSERT_TRUE(t->test, rival->done);

	return rival;
}

/* The same with no fault, so that @first has to succeed. */
struct gx25t_rival *gx25t_race(struct gx25t *t, struct gx25t_request first,
			       struct gx25t_request second)
{
	struct gx25t_rival *rival = gx25t_race_with_fault(t, first, second, NULL);

	KUNIT_ASSERT_EQ(t->test, rival->first_ret, 0);

	return rival;
}

/* Whether a reader got what the array holds now that both requests are over. */
bool gx25t_rival_saw_the_array(struct gx25t_rival *rival)
{
	struct gx25t_request *read = &rival->request;
	struct gx25t *t = rival->t;

	return !rival->ret &&
	       !spi_nor_emu_peek(t->emu, GX25T_ARRAY, read->addr, t->ref, read->len) &&
	       !memcmp(rival->buf, t->ref, read->len);
}
