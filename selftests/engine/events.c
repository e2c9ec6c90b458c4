// SPDX-License-Identifier: GPL-2.0
/* Events of both types, alone and during transfers */
#include "kselftest_harness.h"

#include "rig.h"

static void connect_device(void)
{
	rig_reset();
	rig_connect();
}

TEST(marked_slots_are_read_and_confirmed) {
	static const u8 memory[SIMDEV_EVENT_MEMORY] = {
		0xa2, 1, 1, 1, 0x54, 0xff, 0x91, [16] = 0xf4, 0x50, 0x00,
	};

	for (int gated = 0; gated < 2; gated++) {
		rig_reset();
		rig.config.gate = gated;
		rig_connect();
		rig.dev.faults.flag_in_ack = true;
		simdev_raise_raw(&rig.dev, memory, sizeof(memory));
		rig_steps(11);
		EXPECT_STREQ("F1 C0 C4 C5 C6 D0 D1 D2 40=00 F1 F1", rig_trace());
		EXPECT_STREQ("54:FF91 F4:5000", rig_event_list());
		EXPECT_TRUE(rig_conforms());
	}
}

TEST(status_without_details_is_the_event) {
	static const struct {
		u8 status;
		const char *events;
	} cases[] = {
		{ 0x01, "54:FF80" }, { 0x02, "54:FF80" },
		{ 0x04, "54:6320" }, { 0x08, "54:FF80" },
		{ 0x10, "54:FF10" }, { 0x3f, "54:FF10 54:FF80 54:6320 54:FF80 54:FF80" },
		{ 0x00, "" },	     { 0x80, "" },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		connect_device();
		simdev_raise_raw(&rig.dev, &cases[i].status, 1);
		rig_steps(4);
		EXPECT_STREQ("F1 C0 40=00 F1", rig_trace());
		EXPECT_STREQ(cases[i].events, rig_event_list());
	}
}

TEST(status_of_a_newer_device_says_nothing_of_validity) {
	connect_device();
	simdev_raise_raw(&rig.dev, (const u8[]){ 0xc0 }, 1);
	rig_steps(4);
	EXPECT_EQ(IOLINK_VALID, rig.engine.pd.validity);
}

TEST(event_interrupts_a_transfer) {
	connect_device();
	rig_submit(RIG_INDEX8, 0, NULL, 0);
	rig_steps(3);
	simdev_raise_event(&rig.dev, 0x54, 0x5200);
	rig_until(IOLINK_NEWS_TRANSFER);
	EXPECT_STREQ("70=93 61=64 62=F7 F0 C0 C1 C2 C3 40=00 E1 E2 E3 E4", rig_trace());
	EXPECT_STREQ("54:5200", rig_event_list());
	EXPECT_EQ(0, memcmp(rig.engine.transfer.data, "abc", 3));
}

TEST(release_lets_an_event_be_read) {
	rig_reset();
	rig.config.gate = true;
	rig_connect();
	simdev_raise_event(&rig.dev, 0x54, 0x1800);
	rig_steps(2);
	iolink_engine_release(&rig.engine);
	rig_settle();
	EXPECT_STREQ("F1 C0 C1 C2 C3 40=00 21=28 20=99", rig_trace());
}

static void set_flag(struct simdev *dev, const u8 *msg, size_t len, struct simdev_reply *reply)
{
	reply->data[reply->len - 1] |= 0x80;
	simdev_seal_reply(reply);
}

TEST(stuck_flag_does_not_starve_transfers) {
	static const struct simdev_ops ops = { .reply = set_flag };

	for (int interleaved = 0; interleaved < 2; interleaved++) {
		rig_reset();
		if (interleaved)
			rig_legacy(32, 32);
		rig_connect();
		rig.dev.ops = &ops;
		EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(RIG_INDEX8, 0, NULL, 0));
	}
}

TEST(legacy_device_gives_up_a_transfer_by_event) {
	static const u16 cases[][3] = {
		{ 0x5200, IOLINK_RESULT_OVERFLOW, 0x8033 },
		{ 0x5600, IOLINK_RESULT_TIMEOUT, 0x1100 },
		{ 0x5800, IOLINK_RESULT_TIMEOUT, 0x1100 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		rig_reset();
		rig_legacy(8, 8);
		rig.device.v1_0_event_details = true;
		rig_connect();
		simdev_raise_event(&rig.dev, 0x73, cases[i][0]);
		simdev_raise_event(&rig.dev, 0x54, 0x1800);
		EXPECT_EQ(cases[i][1], rig_transfer(RIG_INDEX8, 0, "some octets", 11));
		EXPECT_EQ(cases[i][2], rig.engine.transfer.error_type);
		EXPECT_STREQ("54:1800", rig_event_list());

		rig_mark();
		rig_steps(3);
		EXPECT_STREQ("40=00 FF F1", rig_trace());
		EXPECT_EQ(IOLINK_STATE_OPERATE, rig.engine.state);

		simdev_raise_event(&rig.dev, 0x73, cases[i][0]);
		EXPECT_FALSE(rig_until(IOLINK_NEWS_EVENTS) & IOLINK_NEWS_TRANSFER);
	}
}

TEST_HARNESS_MAIN
