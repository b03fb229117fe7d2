/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The security registers, end to end from offset 0, and the unique ID. These
 * functions follow gx25_sync_fully(), and take ranges that are in bounds.
 */
#ifndef __GX25_OTP_H
#define __GX25_OTP_H

#include "chip.h"

#define GX25_UID_MAX_LEN	16

/* otp.c */
bool gx25_otp_is_locked(const struct gx25_chip *chip, u32 offset, u32 len);
int gx25_otp_read(struct gx25_chip *chip, u32 offset, u32 len, u8 *buf);
int gx25_otp_write(struct gx25_chip *chip, u32 offset, u32 len, const u8 *data);
int gx25_otp_erase(struct gx25_chip *chip, u32 offset, u32 len);
int gx25_otp_lock(struct gx25_chip *chip, u32 offset, u32 len);

/* uid.c */
int gx25_read_uid(struct gx25_chip *chip, u8 *uid);
void gx25_test_otp_reads(struct gx25_chip *chip, u8 *uid, bool *otp_works,
			 bool *uid_works);

#endif /* __GX25_OTP_H */
