// SPDX-License-Identifier: GPL-2.0
/* Bad and missing replies: clause 9.9 of the test specification */
#include <stdio.h>

#include "trial.h"

#define MC_READ_REVISION 0xa4

static const enum simdev_mode modes[] = { SIMDEV_STARTUP, SIMDEV_PREOPERATE, SIMDEV_OPERATE };

#define VARIANTS (2 * COUNT(modes))

/* Spoil a read of the start-up, or of an ISDU response. Returns the ErrorType of the latter. */
static uint16_t run_disturbed(struct trial *t, unsigned int count, const char *sequel)
{
	enum simdev_mode mode = modes[t->variant / 2];
	uint8_t mc = mode == SIMDEV_STARTUP ? MC_READ_REVISION : MC_READ_NEXT;
	uint16_t error_type = 0;
	char pattern[64];

	disturb(t,
		(struct disturbance){ mode, mc, count, t->variant % 2 ? SILENCE : BAD_CHECKSUM });
	if (mode == SIMDEV_PREOPERATE)
		hold_in_preoperate(t);
	else
		operate(t);

	if (mode != SIMDEV_STARTUP && count < 3)
		expect_parameter(t, STAND_INDEX_VENDOR, 0, STAND_VENDOR_NAME,
				 strlen(STAND_VENDOR_NAME));
	else if (mode != SIMDEV_STARTUP)
		error_type = try_read(t, STAND_INDEX_VENDOR, 0);

	snprintf(pattern, sizeof(pattern), "%02x! %02x! %02x%s", mc, mc, mc, sequel);
	expect_wire(t, pattern);
	await_state(t, mode == SIMDEV_PREOPERATE ? IOLINK_STATE_PREOPERATE : IOLINK_STATE_OPERATE);
	await_mseqs(t, 3);
	CHECK_EQ(counter(t, t->variant % 2 ? "no_reply" : "checksum"), count);
	return error_type;
}

CASE(two_failures_are_repeated, VARIANTS, CHIP)
{
	run_disturbed(t, 2, "");
	CHECK_EQ(t->trace.num_pulses, 1);
	CHECK_EQ(counter(t, "retries"), 2);
	CHECK_EQ(counter(t, "link_losses"), 0);
	if (stand_time_is_exact())
		CHECK_EQ(device_now(t)->stats.late_frames, 0);
}

CASE(three_failures_cause_one_startup, VARIANTS, CHIP)
{
	uint16_t error_type = run_disturbed(t, 3, "! WU a2 a2 a3");

	CHECK_EQ(error_type, modes[t->variant / 2] == SIMDEV_STARTUP ? 0 : 0x1000);
	CHECK_EQ(t->trace.num_pulses, 2);
	CHECK_EQ(counter(t, "startups"), 2);
}
