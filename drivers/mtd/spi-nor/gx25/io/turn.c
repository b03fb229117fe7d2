// SPDX-License-Identifier: GPL-2.0
/*
 * The order of requests. A request waits for the earlier ones that it conflicts
 * with. The others take turns: a long request passes the turn on between two
 * commands, and draws a new ticket. A mutex alone would not be fair.
 */

#include "io.h"

void gx25_init_io(struct gx25_io *io, struct gx25_chip *chip)
{
	io->chip = chip;
	io->page_sleep_us = chip->times[GX25_PROGRAM].typ_us * 3 / 8;
	init_waitqueue_head(&io->turn_changed);
	spin_lock_init(&io->queue_lock);
	INIT_LIST_HEAD(&io->queue);
}

static bool gx25_must_follow(const struct gx25_request *later,
			     const struct gx25_request *earlier)
{
	if (later->kind == GX25_QUERY || earlier->kind == GX25_QUERY)
		return false;
	if (later->kind == GX25_CONTROL)
		return true;
	/* A lock that waits for a long erase must not hold up the readers. */
	if (earlier->kind == GX25_CONTROL)
		return later->kind != GX25_READ;
	if (later->kind == GX25_READ && earlier->kind == GX25_READ)
		return false;

	return gx25_overlap(&later->range, &earlier->range);
}

static bool gx25_fits_in_suspend(const struct gx25_request *request)
{
	if (request->kind == GX25_WRITE)
		return request->io->chip->program_in_suspend;

	return request->kind == GX25_READ;
}

static bool gx25_may_run(struct gx25_request *request,
			 const struct gx25_request *suspended)
{
	struct gx25_request *earlier = request;

	if (suspended && request != suspended && !gx25_fits_in_suspend(request))
		return false;

	list_for_each_entry_continue_reverse(earlier, &request->io->queue, node)
		if (gx25_must_follow(request, earlier))
			return false;

	return true;
}

/*
 * Returns the request that would run next, leaving out @except. If an erase is
 * @suspended, only a request that can run during a suspend counts.
 */
static struct gx25_request *gx25_next(struct gx25_io *io,
				      const struct gx25_request *except,
				      const struct gx25_request *suspended)
{
	struct gx25_request *request, *next = NULL;

	lockdep_assert_held(&io->queue_lock);

	list_for_each_entry(request, &io->queue, node) {
		if (request == except || (next && next->ticket < request->ticket))
			continue;
		if (gx25_may_run(request, suspended))
			next = request;
	}

	return next;
}

static void gx25_grant_turn(struct gx25_io *io)
{
	io->running = gx25_next(io, NULL, io->suspended);
	if (io->running == io->suspended)
		io->suspended = NULL;
}

static bool gx25_has_turn(struct gx25_request *request)
{
	struct gx25_io *io = request->io;
	bool has_turn;

	spin_lock(&io->queue_lock);
	has_turn = io->running == request;
	spin_unlock(&io->queue_lock);

	return has_turn;
}

static void gx25_wait_for_turn(struct gx25_request *request)
{
	struct gx25_io *io = request->io;

	wake_up_all(&io->turn_changed);
	wait_event(io->turn_changed, gx25_has_turn(request));
	mutex_lock(&io->chip->lock);
}

/* Whether a user's write or erase is running or waiting. */
bool gx25_user_is_queued(struct gx25_io *io)
{
	struct gx25_request *request;
	bool queued = false;

	spin_lock(&io->queue_lock);
	list_for_each_entry(request, &io->queue, node)
		queued |= request->by_user;
	spin_unlock(&io->queue_lock);

	return queued;
}

/* Queues @request, and returns with the turn and with chip->lock held. */
void gx25_take_turn(struct gx25_request *request)
{
	struct gx25_io *io = request->io;

	spin_lock(&io->queue_lock);
	request->ticket = io->next_ticket++;
	list_add_tail(&request->node, &io->queue);
	if (!io->running)
		gx25_grant_turn(io);
	spin_unlock(&io->queue_lock);

	gx25_wait_for_turn(request);
}

void gx25_end_turn(struct gx25_request *request)
{
	struct gx25_io *io = request->io;

	mutex_unlock(&io->chip->lock);

	spin_lock(&io->queue_lock);
	list_del(&request->node);
	gx25_grant_turn(io);
	spin_unlock(&io->queue_lock);

	wake_up_all(&io->turn_changed);
}

/* Whether another request could run now, or in a suspend of @request's erase. */
bool gx25_turn_is_wanted(struct gx25_request *request, bool in_suspend)
{
	struct gx25_io *io = request->io;
	bool wanted;

	spin_lock(&io->queue_lock);
	wanted = gx25_next(io, request, in_suspend ? request : io->suspended);
	spin_unlock(&io->queue_lock);

	return wanted;
}

/* Returns when each request that can run now has had one turn. */
void gx25_pass_turn(struct gx25_request *request, bool in_suspend)
{
	struct gx25_io *io = request->io;

	mutex_unlock(&io->chip->lock);

	spin_lock(&io->queue_lock);
	request->ticket = io->next_ticket++;
	if (in_suspend)
		io->suspended = request;
	gx25_grant_turn(io);
	spin_unlock(&io->queue_lock);

	gx25_wait_for_turn(request);
}

/* Before a write or an erase: rereads the status, and refuses a locked range. */
int gx25_begin_change(struct gx25_request *request)
{
	struct gx25_chip *chip = request->io->chip;
	int ret;

	ret = gx25_recover_if_changed(chip);
	if (ret)
		return ret;

	return gx25_check_writable(chip, &request->range);
}

/* Between two commands of a long request, gives any waiting requests a turn. */
int gx25_let_others_in(struct gx25_request *request)
{
	struct gx25_chip *chip = request->io->chip;
	bool changes = request->kind != GX25_READ;
	int ret;

	if (!gx25_turn_is_wanted(request, false))
		return 0;

	/* Another request would recover from a supply dip, and hide it from us. */
	if (changes) {
		ret = gx25_check_power_kept(chip);
		if (ret)
			return ret;
	}

	gx25_pass_turn(request, false);

	ret = gx25_recover(chip);
	if (ret)
		return ret;

	/* A lock has appeared part way. EROFS would claim that nothing changed. */
	if (changes && gx25_check_writable(chip, &request->range))
		return -EIO;

	return 0;
}

/* Gives up the turn, and returns the final result in place of @ret. */
int gx25_end_request(struct gx25_request *request, int ret)
{
	ret = gx25_clean_up(request->io->chip, ret);
	gx25_end_turn(request);

	return ret;
}
