// SPDX-License-Identifier: GPL-2.0
/* Looks at the chip and changes it, behind the driver's back. */

#include "../params.h"
#include "fixture.h"

struct spi_nor_emu_state gx25t_state(struct gx25t *t)
{
	struct spi_nor_emu_state state;

	spi_nor_emu_get_state(t->emu, &state);

	return state;
}

void gx25t_set_state(struct gx25t *t, const struct spi_nor_emu_state *state)
{
	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_set_state(t->emu, state), 0);
}

void gx25t_set_sr3(struct gx25t *t, u8 bits, bool non_volatile)
{
	struct spi_nor_emu_state state = gx25t_state(t);

	state.sr[2] |= bits;
	if (non_volatile)
		state.nv_sr[2] |= bits;
	gx25t_set_state(t, &state);
}

void gx25t_set_address_mode(struct gx25t *t, bool adp, bool ads, bool a24)
{
	struct spi_nor_emu_state state;

	if (adp)
		gx25t_set_sr3(t, SPI_NOR_EMU_SR3_ADP, true);

	state = gx25t_state(t);
	state.addr4 = ads;
	state.a24 = a24;
	gx25t_set_state(t, &state);
}

void gx25t_hold_wp_low(struct gx25t *t, bool low)
{
	struct spi_nor_emu_state state = gx25t_state(t);

	state.wp_low = low;
	gx25t_set_state(t, &state);
}

/* These parts erase in milliseconds. */
bool gx25t_is_giantec(struct kunit *test)
{
	return gx25t_part(test)->id[0] == 0xc4;
}

/* These parts have 4-byte addresses. */
bool gx25t_is_32m(struct gx25t *t)
{
	return t->size > SZ_16M;
}

u8 gx25t_srp1(struct gx25t *t)
{
	return t->part->family->srp1;
}

/* QE as it shows among the writable bits of SR2, if @set. A fixed one does not. */
u8 gx25t_qe(struct gx25t *t, bool set)
{
	return set && !t->part->family->qe_fixed ? GX25T_SR2_QE : 0;
}

/* Whether enough is known of the security registers to write and lock them. */
bool gx25t_has_otp(struct kunit *test)
{
	return gx25t_part(test)->otp_evidence == SPI_NOR_EMU_OTP_ATTESTED;
}

bool gx25t_has_readable_otp(struct kunit *test)
{
	return gx25t_part(test)->otp_evidence != SPI_NOR_EMU_OTP_DOUBTFUL;
}

bool gx25t_has_uid(struct kunit *test)
{
	return gx25t_part(test)->family->uid_len && !gx25t_part(test)->uid_doubtful;
}

void gx25t_needs_qe_bit(struct kunit *test)
{
	if (gx25t_part(test)->family->qe_fixed)
		kunit_skip(test, "this part has no QE that can be clear");
}

void gx25t_needs_wp_pin(struct kunit *test)
{
	if (gx25t_part(test)->family->qe_fixed && !gx25t_part(test)->family->no_qe)
		kunit_skip(test, "this part has no WP# pin");
}

void gx25t_needs_sr2(struct kunit *test)
{
	if (gx25t_part(test)->family->status_count == 1)
		kunit_skip(test, "this part has no SR2");
}

/* The core of 6.1 refuses a chip that is not in its tables. */
void gx25t_needs_generic_flash(struct kunit *test)
{
	struct gx25t *t = test->priv;
	const char *part = t->config.part;

	t->config.part = "gd25q64e";
	gx25t_chip(test);
	t->config.part = part;

	KUNIT_ASSERT_EQ(test, spi_nor_emu_poke(t->emu, SPI_NOR_EMU_ID, 0, "\x85", 1), 0);
	if (!gx25t_try_bind(t))
		kunit_skip(test, "needs spi-nor-generic");
}

/* Whether locks go without SRP0. With no QE bit, a quad bus's IO2 is WP# too. */
bool gx25t_no_wp(struct gx25t *t)
{
	return gx25_no_wp || (t->part->family->no_qe && t->config.rx_width == 4);
}

void gx25t_needs_otp(struct kunit *test)
{
	if (!gx25t_has_otp(test))
		kunit_skip(test, "the OTP of this part is not written");
}

void gx25t_needs_datasheet(struct kunit *test, const char *why)
{
	if (!gx25t_part(test)->family->from_datasheet)
		kunit_skip(test, "without a datasheet, %s", why);
}

/* No status bit gives the dummy clocks of EBh on these. GD25LQ128E may be a GD25LE128E. */
bool gx25t_avoids_io_reads(struct gx25t *t)
{
	return !strcmp(t->part->name, "gd25lq128e") || t->part->family->config_bytes ||
	       !strcmp(t->part->family->name, "gd25lf80e");
}

/* Without a datasheet, only a table that is long enough can describe it. */
bool gx25t_can_suspend(struct gx25t *t)
{
	u8 dwords;

	KUNIT_ASSERT_EQ(t->test, spi_nor_emu_peek(t->emu, SPI_NOR_EMU_SFDP, 11, &dwords, 1), 0);

	return IS_ENABLED(CONFIG_MTD_SPI_NOR_GX25_ERASE_SUSPEND) &&
	       t->part->family->status_count > 1 &&
	       (t->part->family->from_datasheet || dwords >= 13);
}

/*
 * Where ADS cannot be read, the core's reset at unbind and shutdown stays. The
 * driver itself sends none there, and so cannot read the stored bits.
 */
bool gx25t_is_reset_at_unbind(struct gx25t *t)
{
	return gx25t_is_32m(t) && !t->part->family->from_datasheet;
}

/*
 * Where SRP1 takes a write of its own, a freeze first stores SRP0 as 0. GD25Q256D
 * is among those, since GD25Q256E cannot be told from it.
 */
bool gx25t_freeze_stores(struct gx25t *t)
{
	return spi_nor_emu_single_status_writes(t->part) ||
	       !strcmp(t->part->name, "gd25q256d");
}

/* The bits of SR2 that are set and may never clear again. */
u8 gx25t_one_time_bits(struct gx25t *t)
{
	struct spi_nor_emu_state state = gx25t_state(t);
	u8 mask = gx25t_srp1(t) | GX25T_SR2_LB;

	if (t->part->family->dc_register == 1)
		mask &= ~t->part->family->dc;

	return (state.sr[1] | state.nv_sr[1]) & mask;
}

/* Large parts have each array command twice, for 3- and 4-byte addresses. */
u32 gx25t_sent(struct gx25t *t, u8 opcode, u8 opcode_4b)
{
	return t->stats->opcodes[opcode] + t->stats->opcodes[opcode_4b];
}

/* Counts attempts, whether or not the chip executed them. */
u32 gx25t_status_writes(struct gx25t *t)
{
	return t->stats->opcodes[0x01] + t->stats->opcodes[0x31] + t->stats->opcodes[0x11];
}

/* A region is what one LB bit locks. */
u32 gx25t_otp_region_size(struct gx25t *t)
{
	return t->part->family->otp.size * t->part->family->otp.lock_count;
}

u32 gx25t_otp_regions(struct gx25t *t)
{
	return t->part->family->otp.count / t->part->family->otp.lock_count;
}

u8 gx25t_otp_lock_bit(struct gx25t *t, unsigned int region)
{
	return BIT(t->part->family->otp.lock_shift + region);
}

/* Removes all faults. Returns false if one was still counting down. */
bool gx25t_end_faults(struct gx25t *t)
{
	struct spi_nor_emu_faults left;

	spi_nor_emu_get_faults(t->emu, &left);
	spi_nor_emu_set_faults(t->emu, NULL);

	return !left.cut_at_command && !left.cut_in_op && !left.fail_transfer &&
	       !left.garble_status && !left.vanish_at_command;
}

static int gx25t_drop_hook(struct spi_nor_emu *emu, const struct spi_nor_emu_command *command,
			   void *context)
{
	struct spi_nor_emu_faults faults = { .vanished = !command->done };
	const u8 *opcode = context;

	if (command->opcode == *opcode)
		spi_nor_emu_set_faults(emu, &faults);

	return 0;
}

/* From now on the chip misses this command, and the controller does not notice. */
void gx25t_drop_commands(struct gx25t *t, const u8 *opcode)
{
	spi_nor_emu_set_hook(t->emu, gx25t_drop_hook, (void *)opcode);
}
