// SPDX-License-Identifier: GPL-2.0
/* Parameter transfers, as ISDU and on the page channel */
#include "kselftest_harness.h"

#include "rig.h"

#define READ_INDEX8 "70=93 61=64 62=F7"

static const struct iolink_transfer *const transfer = &rig.engine.transfer;

static void connect_with_od(unsigned int od_len)
{
	rig_reset();
	rig.device.identity.operate_od = od_len;
	rig.device.rate = SIMDEV_COM3;
	rig_connect();
}

static unsigned int pieces(unsigned int len, unsigned int od_len)
{
	return (len + (len > 15) + od_len - 1) / od_len;
}

TEST(every_length_takes_the_fewest_m_sequences) {
	static const unsigned int od_lens[] = { 1, 2, 8, 32 };
	u8 data[IOLINK_ISDU_MAX];

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(od_lens); i++) {
		unsigned int od_len = od_lens[i / 2], request_len = i % 2 ? 5 : 3;
		u16 index = i % 2 ? RIG_INDEX16 : RIG_INDEX8;

		connect_with_od(od_len);
		for (unsigned int len = 0; len <= IOLINK_ISDU_MAX; len++) {
			for (unsigned int n = 0; n < len; n++)
				data[n] = len + 7 * n;
			rig_mark();
			ASSERT_EQ(IOLINK_RESULT_OK, rig_transfer(index, 0, data, len));
			ASSERT_EQ(IOLINK_RESULT_OK, rig_transfer(index, 0, NULL, 0));
			ASSERT_EQ(len, transfer->len);
			ASSERT_EQ(0, memcmp(data, transfer->data, len));
			ASSERT_EQ(pieces(request_len + len, od_len) + pieces(2, od_len) + 1 +
					  pieces(request_len, od_len) + pieces(2 + len, od_len),
				  rig.logged);
			rig_step();
		}
		EXPECT_TRUE(rig_conforms());
	}
}

TEST(busy_is_waited_out) {
	connect_with_od(1);
	rig.dev.faults.busy_replies = 2;
	EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(RIG_INDEX8, 0, NULL, 0));
	EXPECT_STREQ(READ_INDEX8 " F0 F0 F0 E1 E2 E3 E4", rig_trace());
}

TEST(endless_busy_times_out) {
	for (u64 timeout = 5000; timeout >= 50; timeout /= 100) {
		u64 waited;

		connect_with_od(1);
		if (timeout != 5000)
			rig.engine.isdu_timeout_ms = timeout;
		rig.dev.faults.busy_replies = SIMDEV_FOREVER;
		EXPECT_EQ(IOLINK_RESULT_TIMEOUT, rig_transfer(RIG_INDEX8, 0, NULL, 0));
		EXPECT_EQ(0x1100, transfer->error_type);
		waited = rig.now - rig.log[2].start;
		EXPECT_TRUE(waited > timeout * MS && waited < (timeout + 9) * MS);
		rig_mark();
		rig_steps(2);
		EXPECT_STREQ("FF F1", rig_trace());
	}
}

TEST(bad_responses_are_told_apart) {
	static const struct {
		const char *written;
		u8 response[4];
		enum iolink_result result;
		u16 error_type;
	} cases[] = {
		{ NULL, { 0x00 }, IOLINK_RESULT_NO_SERVICE, 0x1000 },
		{ NULL, { 0x02 }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ NULL, { 0x52, 0x52 }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ NULL, { 0xe2, 0xe2 }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ NULL, { 0xd0, 0xd0 }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ NULL, { 0xd1, 0x00 }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ NULL, { 0xd1, 0x10 }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ NULL, { 0xd1, 0xec }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ NULL, { 0xd1, 0xff }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ NULL, { 0xc3, 0x80, 0x43 }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ NULL, { 0xd3, 0x01, 0xd3 }, IOLINK_RESULT_CHECKSUM, 0x5600 },
		{ NULL, { 0xc4, 0x80, 0x11, 0x54 }, IOLINK_RESULT_CHECKSUM, 0x5600 },
		{ "x", { 0xd2, 0xd2 }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ "x", { 0x53, 0x00, 0x53 }, IOLINK_RESULT_ILLEGAL, 0x5700 },
		{ "x", { 0x52, 0x53 }, IOLINK_RESULT_CHECKSUM, 0x5600 },
	};

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
		connect_with_od(i % 2 ? 32 : 1);
		simdev_raw_response(&rig.dev, cases[i / 2].response, 4);
		EXPECT_EQ(cases[i / 2].result,
			  rig_transfer(RIG_INDEX8, 0, cases[i / 2].written, 1));
		EXPECT_EQ(cases[i / 2].error_type, transfer->error_type);
		EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(RIG_INDEX8, 0, NULL, 0));
		EXPECT_EQ(1, rig.dev.stats.aborts);
		EXPECT_TRUE(rig_conforms());
	}
}

TEST(refusal_keeps_both_octets) {
	connect_with_od(2);
	EXPECT_EQ(IOLINK_RESULT_REFUSED, rig_transfer(0xffff, 0xff, NULL, 0));
	EXPECT_EQ(0x8011, transfer->error_type);
	EXPECT_EQ(IOLINK_RESULT_REFUSED, rig_transfer(0x24, 0, "x", 1));
	EXPECT_EQ(0x8023, transfer->error_type);
	EXPECT_EQ(0, rig.dev.stats.aborts);
}

TEST(lost_link_ends_the_transfer_in_the_same_report) {
	for (u16 index = 1; index <= RIG_INDEX8; index += RIG_INDEX8 - 1) {
		connect_with_od(1);
		rig_submit(index, 0, NULL, 0);
		rig_step();
		rig.lose_messages = 3;
		rig_steps(2);
		EXPECT_EQ(IOLINK_NEWS_LINK_LOST | IOLINK_NEWS_TRANSFER | IOLINK_NEWS_STATUS,
			  rig_step());
		EXPECT_EQ(IOLINK_RESULT_LINK_LOST, transfer->result);
		EXPECT_EQ(0x1000, transfer->error_type);
		EXPECT_EQ(0, transfer->len);
	}
}

static void replace_transfer(void)
{
	rig.in_flight = NULL;
	iolink_engine_cancel(&rig.engine);
	rig_submit(RIG_INDEX16, 0, NULL, 0);
}

TEST(cancelled_transfer_leaves_nothing_to_the_next) {
	for (unsigned int i = 0; i < 4 * 8; i++) {
		connect_with_od(1);
		rig_submit(i % 2 ? RIG_INDEX8 : 0, 0, NULL, 0);
		rig_steps(i / 4);
		rig.in_flight = replace_transfer;
		rig.dev.faults.drop_replies = i / 2 % 2;
		rig_until(IOLINK_NEWS_TRANSFER);
		EXPECT_EQ(IOLINK_RESULT_OK, transfer->result);
		EXPECT_EQ(0, transfer->len);
		EXPECT_EQ(i % 2, rig.dev.stats.aborts);
		EXPECT_TRUE(rig_conforms());
	}
}

TEST(transfer_cancelled_before_it_began_sends_nothing) {
	connect_with_od(1);
	rig_submit(RIG_INDEX8, 0, NULL, 0);
	iolink_engine_cancel(&rig.engine);
	rig_steps(2);
	EXPECT_STREQ("F1 F1", rig_trace());
}

TEST(pages_travel_on_their_own_channel) {
	connect_with_od(8);
	rig.dev.faults.read_fill = 0xee;
	EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(0, 5, NULL, 0));
	EXPECT_TRUE(transfer->len == 1 && transfer->data[0] == 0x11);
	EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(1, 16, "\x5a", 1));
	EXPECT_STREQ("A4 3F=5A", rig_trace());

	EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(1, 0, "0123456789abcdef", 16));
	EXPECT_EQ(0, memcmp(rig.dev.page2, "0123456789abcdef", 16));
	EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(0, 0, NULL, 0));
	EXPECT_EQ(16, transfer->len);
	EXPECT_EQ(0, memcmp(&transfer->data[2], &rig.engine.identity.page1[2], 12));
	EXPECT_TRUE(rig_conforms());
}

TEST(no_transfer_writes_a_master_command) {
	connect_with_od(1);
	EXPECT_EQ(IOLINK_RESULT_REFUSED, rig_transfer(0, 1, "\x98", 1));
	EXPECT_EQ(IOLINK_RESULT_REFUSED, rig_transfer(1, 17, "\x98", 1));
	EXPECT_EQ(IOLINK_RESULT_REFUSED, rig_transfer(1, 16, "\x00\x98", 2));
	rig_step();
	EXPECT_STREQ("F1", rig_trace());
}

TEST(device_without_isdu_takes_system_commands) {
	rig_reset();
	rig.device.identity.isdu = false;
	rig_connect();
	EXPECT_EQ(IOLINK_RESULT_UNSUPPORTED, rig_transfer(16, 0, NULL, 0));
	EXPECT_EQ(0x8011, transfer->error_type);
	EXPECT_EQ(IOLINK_RESULT_UNSUPPORTED, rig_transfer(2, 0, NULL, 0));
	EXPECT_EQ(IOLINK_RESULT_OK, rig_transfer(2, 0, "\x82", 1));
	EXPECT_STREQ("2F=82", rig_trace());
}

TEST_HARNESS_MAIN
