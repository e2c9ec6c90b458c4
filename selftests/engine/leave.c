// SPDX-License-Identifier: GPL-2.0
/* Ending a link */
#include "kselftest_harness.h"

#include "rig.h"

static const u8 ones[] = { 1, 1, 1 }, zeros[3];

static const char *leave(enum iolink_farewell farewell)
{
	u64 when;

	rig_mark();
	if (!(iolink_engine_leave(&rig.engine, farewell) & IOLINK_NEWS_STOPPED))
		rig_until(IOLINK_NEWS_STOPPED);
	REQUIRE(rig.engine.state == IOLINK_STATE_OFF);
	REQUIRE(iolink_engine_next(&rig.engine, &when) == IOLINK_JOB_NONE);
	REQUIRE(!(rig.news & (IOLINK_NEWS_TRANSFER | IOLINK_NEWS_LINK_LOST)));
	return rig_trace();
}

TEST(each_farewell_from_each_mode) {
	static const char *const traces[] = { "", "20=97", "20=5A" };

	for (int i = 0; i < 2 * 3; i++) {
		rig_reset();
		rig.config.gate = i % 2;
		rig_connect();
		rig_submit(RIG_INDEX8, 0, NULL, 0);
		rig_step();
		EXPECT_STREQ(traces[i / 2], leave(i / 2));
		EXPECT_TRUE(rig_conforms());
	}
}

TEST(without_a_link_it_stops_at_once) {
	struct iolink_message msg;

	rig_reset();
	rig_start();
	rig_step();
	iolink_engine_build(&rig.engine, &msg);
	EXPECT_STREQ("", leave(IOLINK_FAREWELL_FALLBACK));
	EXPECT_EQ(0, iolink_engine_failed(&rig.engine, rig.now));
	EXPECT_EQ(0, iolink_engine_reply(&rig.engine, (const u8[]){ 0x49, 0x06 }, rig.now));
}

TEST(fallback_is_repeated) {
	for (int lost = 2; lost <= 3; lost++) {
		rig_reset();
		rig_connect();
		rig.lose_messages = lost;
		EXPECT_STREQ("20=5A 20=5A 20=5A", leave(IOLINK_FAREWELL_FALLBACK));
		simdev_advance(&rig.dev, rig.now + 500 * MS);
		EXPECT_EQ(lost == 2 ? SIMDEV_SIO : SIMDEV_OPERATE, rig.dev.mode);
	}
}

TEST(fallback_from_startup) {
	rig_reset();
	rig_start();
	rig_until(IOLINK_NEWS_LINK_UP);
	EXPECT_STREQ(RIG_PARAMETERS " 20=95 " RIG_IDENTITY " 20=9A 20=5A",
		     leave(IOLINK_FAREWELL_FALLBACK));

	rig_reset();
	rig_legacy(8, 8);
	rig.config.gate = true;
	rig_connect();
	EXPECT_STREQ("20=5A", leave(IOLINK_FAREWELL_FALLBACK));
}

TEST(last_outputs_arrive_first) {
	static const char *const traces[] = { "20=99 F1", "80 20=99 00=00 F1 02=00" };

	for (int interleaved = 0; interleaved < 2; interleaved++) {
		rig_reset();
		if (interleaved)
			rig_legacy(8, 24);
		rig_connect();
		iolink_engine_set_outputs(&rig.engine, ones, true);
		rig_steps(6);
		ASSERT_TRUE(rig.dev.pd_out_valid);

		iolink_engine_set_outputs(&rig.engine, zeros, false);
		EXPECT_STREQ(traces[interleaved], leave(IOLINK_FAREWELL_SILENT));
		EXPECT_FALSE(rig.dev.pd_out_valid);
		EXPECT_EQ(0, memcmp(rig.dev.pd_out, zeros, 3));
	}
}

static void leave_in_flight(void)
{
	rig.in_flight = NULL;
	REQUIRE(!(iolink_engine_leave(&rig.engine, IOLINK_FAREWELL_STARTUP) & IOLINK_NEWS_STOPPED));
}

TEST(link_that_is_about_to_operate_gets_no_outputs) {
	rig_reset();
	rig.config.gate = true;
	rig_connect();
	iolink_engine_set_outputs(&rig.engine, ones, true);
	iolink_engine_release(&rig.engine);
	rig_step();
	rig.in_flight = leave_in_flight;
	rig_until(IOLINK_NEWS_STOPPED);
	EXPECT_STREQ("21=28 20=99 20=97", rig_trace());
	EXPECT_TRUE(rig_conforms());
}

TEST_HARNESS_MAIN
