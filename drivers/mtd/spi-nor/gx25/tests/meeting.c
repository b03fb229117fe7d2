// SPDX-License-Identifier: GPL-2.0
/* Runs requests that arrive in a known order, and records whose command comes when. */

#include <linux/delay.h>
#include <linux/sched.h>

#include "meeting.h"

static bool gx25t_changes_array(u8 opcode)
{
	static const u8 opcodes[] = {
		0x02, 0x32, 0x12, 0x34, 0x20, 0x52, 0xd8, 0x21, 0x5c, 0xdc,
	};

	return memchr(opcodes, opcode, sizeof(opcodes));
}

static bool gx25t_reads_array(u8 opcode)
{
	static const u8 opcodes[] = {
		0x03, 0x0b, 0x3b, 0x6b, 0xbb, 0xeb,
		0x13, 0x0c, 0x3c, 0x6c, 0xbc, 0xec,
	};

	return memchr(opcodes, opcode, sizeof(opcodes));
}

static void gx25t_member_work(struct work_struct *work)
{
	struct gx25t_member *member = container_of(work, typeof(*member), work);
	struct gx25t_meeting *meeting = member->meeting;

	WRITE_ONCE(member->task, current);
	do {
		member->ret = gx25t_submit(meeting->t->mtd, member->request,
					   member->buf);
		member->rounds++;
	} while (member->repeats && !member->ret &&
		 atomic_read(&meeting->awaited) &&
		 member->rounds < GX25T_MAX_REPEATS);

	if (!member->repeats)
		atomic_dec(&meeting->awaited);
	WRITE_ONCE(member->task, NULL);
	WRITE_ONCE(member->done, true);
}

static bool gx25t_is_on_its_way(struct gx25t_member *member)
{
	struct task_struct *task = READ_ONCE(member->task);

	if (READ_ONCE(member->done) || task == current)
		return false;

	return !task || task_is_running(task);
}

/* Holds up the bus until the member is waiting its turn, however slow the host is. */
static void gx25t_let_arrive(struct gx25t_member *member)
{
	while (gx25t_is_on_its_way(member))
		usleep_range(20, 40);
}

/* Those that repeat are back before the next command, whatever the scheduler prefers. */
static void gx25t_let_return(struct gx25t_meeting *meeting)
{
	unsigned int i;

	for (i = 0; i < meeting->count; i++)
		if (meeting->members[i].repeats)
			gx25t_let_arrive(&meeting->members[i]);
}

/* A read by a writer is only a check, and is left out. */
static void gx25t_record(struct gx25t_meeting *meeting, bool is_read)
{
	char first = gx25t_state(meeting->t).suspended ? 'a' : 'A';
	size_t len = strlen(meeting->order);
	unsigned int i;

	for (i = 0; i < meeting->count && len < GX25T_MAX_ORDER - 1; i++) {
		struct gx25t_member *member = &meeting->members[i];
		bool is_reader = member->request.action == GX25T_READ;

		if (READ_ONCE(member->task) == current && is_read == is_reader)
			meeting->order[len] = first + i;
	}
}

static int gx25t_meeting_hook(struct spi_nor_emu *emu,
			      const struct spi_nor_emu_command *command,
			      void *context)
{
	bool changes = gx25t_changes_array(command->opcode);
	struct gx25t_meeting *meeting = context;
	unsigned int i;

	if (changes && !meeting->gathered) {
		meeting->gathered = true;
		for (i = 1; i < meeting->count; i++) {
			queue_work(system_unbound_wq, &meeting->members[i].work);
			gx25t_let_arrive(&meeting->members[i]);
		}
	}

	if (meeting->gathered && !command->done)
		gx25t_let_return(meeting);

	if (!command->done || !command->accepted)
		return 0;

	if (changes || gx25t_reads_array(command->opcode))
		gx25t_record(meeting, !changes);

	if (changes && meeting->faults) {
		spi_nor_emu_set_faults(emu, meeting->faults);
		meeting->faults = NULL;
	}

	return 0;
}

struct gx25t_meeting *gx25t_new_meeting(struct gx25t *t)
{
	struct gx25t_meeting *meeting;

	meeting = kunit_kzalloc(t->test, sizeof(*meeting), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(t->test, meeting);
	meeting->t = t;

	return meeting;
}

/* What is to be read or erased gets the pattern, so that the job will show. */
struct gx25t_member *gx25t_join(struct gx25t_meeting *meeting,
				enum gx25t_action action, u32 addr, u32 len)
{
	struct gx25t_member *member;
	struct gx25t *t = meeting->t;

	KUNIT_ASSERT_LT(t->test, meeting->count, GX25T_MAX_MEMBERS);
	member = &meeting->members[meeting->count++];
	member->request = (struct gx25t_request){ action, addr, len };
	member->meeting = meeting;
	INIT_WORK(&member->work, gx25t_member_work);

	if (action == GX25T_READ) {
		KUNIT_ASSERT_LE(t->test, len, sizeof(member->buf));
		gx25t_fill(t, GX25T_ARRAY, addr, len);
	} else if (action == GX25T_ERASE) {
		for (; len; addr += SZ_4K, len -= SZ_4K)
			gx25t_fill(t, GX25T_ARRAY, addr, 64);
	}

	return member;
}

void gx25t_meet(struct gx25t_meeting *meeting)
{
	bool with_faults = meeting->faults;
	struct gx25t *t = meeting->t;
	unsigned int i;

	for (i = 0; i < meeting->count; i++)
		atomic_add(!meeting->members[i].repeats, &meeting->awaited);

	gx25t_reset_counts(t);
	spi_nor_emu_set_hook(t->emu, gx25t_meeting_hook, meeting);
	queue_work(system_unbound_wq, &meeting->members[0].work);
	for (i = 0; i < meeting->count; i++)
		flush_work(&meeting->members[i].work);
	spi_nor_emu_set_hook(t->emu, NULL, NULL);

	meeting->struck = gx25t_end_faults(t) && with_faults;
	KUNIT_ASSERT_TRUE(t->test, meeting->gathered);
}

/* For a read, write or erase whose range no later request has changed. */
bool gx25t_has_done_its_job(struct gx25t_member *member)
{
	u32 addr = member->request.addr, len = member->request.len;
	struct gx25t *t = member->meeting->t;

	if (member->request.action == GX25T_ERASE)
		return gx25t_is_blank(t, GX25T_ARRAY, addr, len);
	if (member->request.action == GX25T_WRITE)
		return gx25t_is_filled(t, GX25T_ARRAY, addr, len);

	gx25t_pattern(t->ref, addr, len);

	return !memcmp(member->buf, t->ref, len);
}

void gx25t_expect_jobs_done(struct gx25t_meeting *meeting)
{
	struct kunit *test = meeting->t->test;
	unsigned int i;

	for (i = 0; i < meeting->count; i++) {
		struct gx25t_member *member = &meeting->members[i];

		KUNIT_EXPECT_EQ_MSG(test, member->ret, 0, "%c", 'A' + i);
		KUNIT_EXPECT_TRUE_MSG(test, gx25t_has_done_its_job(member),
				      "%c in %s", 'A' + i, meeting->order);
	}
}

/* In real time the host may pause any thread, so only the data is certain. */
void gx25t_expect_order(struct gx25t_meeting *meeting, const char *order)
{
	if (gx25t_time_is_simulated())
		KUNIT_EXPECT_STREQ(meeting->t->test, meeting->order, order);
}
