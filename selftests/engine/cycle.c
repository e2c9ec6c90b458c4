// SPDX-License-Identifier: GPL-2.0
/* The choice of the cycle time */
#include "kselftest_harness.h"

#include "rig.h"

static const struct iolink_cycle *const cycle = &rig.engine.cycle;

static void prepare(u32 baud, u32 min_cycle_us)
{
	rig_reset();
	rig.device.rate = baud;
	rig.device.identity.min_cycle_us = min_cycle_us;
}

/* The cycle that the device has been told, or 0 if it is refused for it */
static u32 told(void)
{
	rig_connect();
	if (rig.engine.state == IOLINK_STATE_FAULT) {
		REQUIRE(rig.engine.reason == IOLINK_REASON_CYCLE_TOO_SHORT);
		return 0;
	}
	REQUIRE(rig_conforms() && rig.dev.master_cycle_us == cycle->told_us);
	return cycle->told_us;
}

TEST(stated_minimum_is_used) {
	for (u8 code = 0x04; code <= 0xbf; code++) {
		prepare(SIMDEV_COM3, simdev_cycle_us(code));
		EXPECT_EQ(simdev_cycle_us(code), told());
		EXPECT_EQ(code, cycle->code);
		EXPECT_EQ(cycle->told_us, cycle->period_us);
		EXPECT_EQ(0, cycle->multiple);
	}
}

/* One octet each way takes 84 bits at most. */
TEST(missing_or_impossible_minimum_is_raised) {
	for (u32 stated = 0; stated <= 400; stated += 400) {
		prepare(SIMDEV_COM1, stated);
		EXPECT_EQ(17600, told());
		prepare(SIMDEV_COM2, stated);
		EXPECT_EQ(2200, told());
		prepare(SIMDEV_COM3, stated);
		EXPECT_EQ(400, told());
	}
}

TEST(device_is_trusted_with_its_own_gaps) {
	prepare(SIMDEV_COM3, 1900);
	rig.device.identity.pd_in_bits = 256;
	EXPECT_EQ(1900, told());

	prepare(SIMDEV_COM3, 1700);
	rig.device.identity.pd_in_bits = 256;
	EXPECT_EQ(2300, told());
}

TEST(m_sequence_longer_than_any_cycle_is_refused) {
	prepare(SIMDEV_COM1, 0);
	rig.device.identity.pd_in_bits = 256;
	rig.device.identity.pd_out_bits = 256;
	EXPECT_EQ(0, told());
}

TEST(request_is_rounded_up_or_refused) {
	static const u32 cases[][2] = {
		{ 1, 0 },	  { 3900, 0 },	      { 3901, 4000 },
		{ 6301, 6400 },	  { 6401, 6800 },     { 31601, 32000 },
		{ 32001, 33600 }, { 132800, 132800 }, { ~0U, 132800 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		prepare(SIMDEV_COM2, 4000);
		rig.config.cycle_us = cases[i][0];
		EXPECT_EQ(cases[i][1], told());
	}

	prepare(SIMDEV_COM2, 0);
	rig.config.cycle_us = 1000;
	EXPECT_EQ(0, told());
}

TEST(period_is_a_multiple_of_the_base) {
	static const struct {
		u32 min_cycle_us, base_us, asked, cycle_us, multiple, told_us;
	} cases[] = {
		{ 2300, 1000, 0, 0, 3, 3000 },	  { 2300, 1000, 2, 0, 3, 3000 },
		{ 2300, 1000, 7, 0, 7, 6800 },	  { 2300, 1000, 0, 4500, 5, 5000 },
		{ 2300, 1000, 3, 4500, 5, 5000 }, { 2300, 1000, ~0U, 0, 3, 3000 },
		{ 400, 250, 0, 0, 2, 500 },	  { 400, 250, 3, 0, 2, 500 },
		{ 400, 150, 0, 0, 4, 600 },	  { 6800, 3350, 0, 0, 3, 10000 },
		{ 400, 139000, 0, 0, 1, 132800 }, { 400, 140000, 0, 0, 0, 0 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		prepare(SIMDEV_COM3, cases[i].min_cycle_us);
		rig.config.base_us = cases[i].base_us;
		rig.config.multiple = cases[i].asked;
		rig.config.cycle_us = cases[i].cycle_us;
		EXPECT_EQ(cases[i].told_us, told());
		EXPECT_EQ(cases[i].multiple, cycle->multiple);
		EXPECT_EQ(cases[i].multiple * cases[i].base_us, cycle->period_us);
	}
}

TEST_HARNESS_MAIN
