// SPDX-License-Identifier: GPL-2.0
/* Wake-up, the rate search, repetitions and the loss of a link */
#include "kselftest_harness.h"

#include "rig.h"

static bool within(u64 value, u64 least, u64 most)
{
	return value >= least && value <= most;
}

static u64 bits_ns(unsigned int bits, enum iolink_rate rate)
{
	return bits * 1000 * MS / rig_bauds[rate];
}

static void start_without_device(void)
{
	rig_start();
	simdev_power(&rig.dev, rig.now, false);
}

TEST(probes_keep_their_pauses) {
	for (u64 latency = 10 * US; latency <= 25 * US; latency += 15 * US) {
		const struct rig_entry *entry = rig.log;
		u64 pause_start;

		rig_reset();
		rig.latency = latency;
		start_without_device();
		rig_steps(5);
		ASSERT_STREQ("! A2 A2 A2 !", rig_trace());

		pause_start = entry++->start + 500 * US;
		for (int rate = IOLINK_RATE_COM3; rate >= IOLINK_RATE_COM1; rate--, entry++) {
			EXPECT_EQ(rate, entry->msg.rate);
			EXPECT_EQ(0x00, entry->msg.data[1]);
			EXPECT_TRUE(within(entry->start - pause_start, bits_ns(29, rate),
					   bits_ns(35, rate)));
			pause_start = entry->start + bits_ns(22, rate);
		}
	}
}

TEST(bursts_of_three_go_on_for_ever) {
	rig_reset();
	start_without_device();
	EXPECT_EQ(IOLINK_REASON_STARTING, rig.engine.reason);
	EXPECT_EQ(0, rig_steps(11));
	EXPECT_EQ(IOLINK_NEWS_NO_DEVICE | IOLINK_NEWS_STATUS, rig_step());
	EXPECT_EQ(IOLINK_REASON_NO_REPLY, rig.engine.reason);
	EXPECT_EQ(IOLINK_NEWS_NO_DEVICE, rig_steps(12 * 20));

	for (const struct rig_entry *burst = rig.log; burst < rig.log + 12 * 20; burst += 12) {
		EXPECT_EQ(IOLINK_JOB_PULSE, burst->job);
		EXPECT_TRUE(within(burst[4].start - burst[0].start, 31 * MS, 49 * MS));
		EXPECT_TRUE(within(burst[8].start - burst[4].start, 31 * MS, 49 * MS));
		EXPECT_TRUE(within(burst[12].start - burst[0].start, 500 * MS, 1000 * MS));
	}
	simdev_power(&rig.dev, rig.now, true);
	rig_settle();
	EXPECT_EQ(IOLINK_STATE_OPERATE, rig.engine.state);
}

TEST(offloaded_search_is_repeated) {
	rig_reset();
	rig.config.rate_search = true;
	start_without_device();
	EXPECT_EQ(IOLINK_NEWS_NO_DEVICE | IOLINK_NEWS_STATUS, rig_steps(2));
	EXPECT_TRUE(within(rig.log[1].start - rig.log[0].start, 500 * MS, 1000 * MS));

	simdev_power(&rig.dev, rig.now, true);
	rig_settle();
	EXPECT_EQ(IOLINK_RATE_COM2, rig.engine.identity.rate);
	EXPECT_TRUE(rig_conforms());
}

TEST(garbled_reply_to_a_probe_counts_as_none) {
	rig_reset();
	rig_start();
	rig.dev.faults.corrupt_replies = 1;
	EXPECT_FALSE(rig_until(IOLINK_NEWS_LINK_UP) & IOLINK_NEWS_RETRY);
	EXPECT_STREQ("! A2 A2 A2 ! A2 A2", rig_trace());
}

TEST(messages_keep_the_initial_cycle) {
	static const unsigned int od_lens[] = { 1, 2, 8, 32 }, bits[] = { 100, 100, 210, 550 };

	for (int rate = IOLINK_RATE_COM1; rate <= IOLINK_RATE_COM3; rate++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(od_lens); i++) {
			u64 least = bits_ns(bits[i], rate),
			    idle = least > 10 * MS ? least : 10 * MS;

			rig_reset();
			rig.latency = 0;
			rig.device.rate = rig_bauds[rate];
			rig.device.identity.preoperate_od = od_lens[i];
			rig.config.gate = true;
			rig_connect();
			EXPECT_EQ(rate, rig.engine.identity.rate);

			rig_steps(2);
			iolink_engine_release(&rig.engine);
			rig_steps(3);
			ASSERT_EQ(IOLINK_JOB_CYCLIC, rig.log[4].job);
			EXPECT_TRUE(within(rig.log[1].start - rig.log[0].start, idle, idle * 1.03));
			for (int n = 1; n < 4; n++)
				EXPECT_TRUE(within(rig.log[n + 1].start - rig.log[n].start, least,
						   least * 1.03));
			EXPECT_TRUE(rig_conforms());
		}
	}
}

static void reach(enum iolink_state state)
{
	rig_reset();
	rig.config.gate = state == IOLINK_STATE_PREOPERATE;
	rig_start();
	while (rig.engine.state != state)
		rig_step();
	rig_mark();
}

TEST(two_failures_are_survived_and_three_are_not) {
	int *const faults[] = { &rig.lose_messages, &rig.dev.faults.drop_replies,
				&rig.dev.faults.corrupt_replies };

	for (int state = IOLINK_STATE_STARTUP; state <= IOLINK_STATE_OPERATE; state++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(faults); i++) {
			u32 cause = i == 2 ? IOLINK_NEWS_CHECKSUM : 0;

			reach(state);
			for (int round = 0; round < 2; round++) {
				*faults[i] = 2;
				EXPECT_EQ(IOLINK_NEWS_RETRY | cause, rig_steps(2));
				EXPECT_EQ(0, rig_step() & ~IOLINK_NEWS_SAMPLE);
			}
			*faults[i] = 3;
			rig_steps(2);
			EXPECT_EQ(IOLINK_NEWS_LINK_LOST | IOLINK_NEWS_STATUS | cause, rig_step());
			EXPECT_FALSE(rig.engine.identity.known);
			rig_settle();
			EXPECT_EQ(2, rig.dev.stats.wakeups);
			EXPECT_TRUE(rig_conforms());
		}
	}
}

TEST(lost_link_stays_the_reason) {
	reach(IOLINK_STATE_OPERATE);
	simdev_power(&rig.dev, rig.now, false);
	rig_until(IOLINK_NEWS_LINK_LOST);
	EXPECT_EQ(IOLINK_NEWS_NO_DEVICE, rig_run(2000 * MS));
	EXPECT_EQ(IOLINK_STATE_NO_DEVICE, rig.engine.state);
	EXPECT_EQ(IOLINK_REASON_LINK_LOST, rig.engine.reason);
	EXPECT_EQ(IOLINK_STEP_OPERATE, rig.engine.step);
}

TEST(pulses_stay_apart_when_a_link_is_lost_at_once) {
	rig_reset();
	rig.device.rate = SIMDEV_COM3;
	rig_start();
	rig_until(IOLINK_NEWS_LINK_UP);
	rig.lose_messages = 3;
	rig_steps(4);
	ASSERT_STREQ("! A2 A2 A2 A2 !", rig_trace());
	EXPECT_GE(rig.log[5].start - rig.log[0].start, 30 * MS);
}

TEST_HARNESS_MAIN
