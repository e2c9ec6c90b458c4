// SPDX-License-Identifier: GPL-2.0
/* The wire, its tap, and faults injected into it */

#define SET_UP rig_enter_iolink
#include "fixture.h"

static int open_wire(int flags)
{
	return open_named(IOLINK_SIM_DEV_DIR "/%s", PORT "wire_name", flags);
}

static int refusal(struct iolink_sim_record record)
{
	return write(rig.wire, &record, sizeof(record)) < 0 ? errno : 0;
}

TEST_F(sim, one_device_at_a_time) {
	struct iolink_sim_record records[4];

	EXPECT_EQ(-1, open_wire(O_RDWR));
	EXPECT_EQ(EBUSY, errno);
	EXPECT_EQ(-1, open_named(IOLINK_SIM_DEV_DIR "/%s-tap", PORT "wire_name", O_RDWR));
	EXPECT_EQ(1, attr_get(PORT "attached"));
	close(rig.wire);
	EXPECT_EQ(0, attr_get(PORT "attached"));

	rig.wire = open_wire(O_RDWR);
	ASSERT_EQ(2 * sizeof(*records), read(rig.wire, records, sizeof(records)));
	EXPECT_EQ(IOLINK_SIM_POWER, records[0].type);
	EXPECT_EQ(IOLINK_SIM_HIGH, records[0].level);
	EXPECT_EQ(IOLINK_SIM_MASTER_CQ, records[1].type);
	EXPECT_EQ(IOLINK_SIM_RELEASED, records[1].level);
}

TEST_F(sim, bad_records_are_refused) {
	static const struct iolink_sim_record bad[] = {
		{ .type = 0 },
		{ .type = IOLINK_SIM_FRAME },
		{ .type = IOLINK_SIM_DEVICE_CQ, .level = 3 },
		{ .type = IOLINK_SIM_DEVICE_CQ, .reserved[4] = 1 },
		{ .type = IOLINK_SIM_REPLY, .len = IOLINK_SIM_MAX_OCTETS + 1 },
		{ .type = IOLINK_SIM_REPLY, .delay_ns = IOLINK_SIM_MAX_DELAY_NS + 1 },
		{ .type = IOLINK_SIM_REPLY, .gap_ns = IOLINK_SIM_MAX_DELAY_NS + 1 },
		{ .type = IOLINK_SIM_REPLY, .len = 1, .flags = IOLINK_SIM_F_LATE },
		{ .type = IOLINK_SIM_REPLY,
		  .len = 1,
		  .flags = IOLINK_SIM_F_PARITY,
		  .bad_octet = 1 },
	};
	struct iolink_sim_record pair[2] = { { .type = IOLINK_SIM_DEVICE_CQ } };

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(EINVAL, refusal(bad[i]));
	EXPECT_EQ(sizeof(*pair), write(rig.wire, pair, sizeof(pair)));
	EXPECT_EQ(-1, write(rig.wire, pair, sizeof(*pair) - 1));
	EXPECT_EQ(-1, read(rig.tap, pair, sizeof(*pair) - 1));
	EXPECT_EQ(EINVAL, errno);
	EXPECT_EQ(-1, ioctl(rig.tap, IOLINK_SIM_IOC_EXCHANGE, pair));
	EXPECT_EQ(EBADF, errno);
}

TEST_F(sim, one_call_a_frame) {
	struct iolink_sim_record record;

	reg_set(MSG_CTRL, CHECKED | KEEP);
	reg_set(CYCLE, 0x04);
	record = start_frame(COM3 | TIMER);
	fcntl(rig.wire, F_SETFL, 0);
	for (int i = 2; i <= 10; i++) {
		record = reply_to(&record, OCTETS(ANSWER));
		ASSERT_EQ(0, ioctl(rig.wire, IOLINK_SIM_IOC_EXCHANGE, &record));
		EXPECT_EQ(i, record.frame);
	}
	if (time_is_exact())
		EXPECT_EQ(0, attr_get("stats/late_replies"));

	reg_set(CQ_CTRL, COM3);
	fcntl(rig.wire, F_SETFL, O_NONBLOCK);
	record = reply_to(&record, OCTETS(ANSWER));
	EXPECT_EQ(-1, ioctl(rig.wire, IOLINK_SIM_IOC_EXCHANGE, &record));
	EXPECT_EQ(EAGAIN, errno);
	EXPECT_EQ(0, record.type);
	EXPECT_EQ(10, attr_get(PORT "replies"));
}

TEST_F(sim, tap_has_exact_times) {
	struct iolink_sim_record frame = start_frame(COM1);
	struct iolink_sim_record reply = reply_to(&frame, OCTETS(ANSWER));
	struct iolink_sim_record seen;

	reply.delay_ns = 1000 * US;
	reply.gap_ns = 100 * US;
	put_record(&reply);
	seen = await_record(rig.tap, IOLINK_SIM_FRAME);
	EXPECT_EQ(0, memcmp(&seen, &frame, sizeof(frame)));
	seen = await_record(rig.tap, IOLINK_SIM_REPLY);
	EXPECT_GE(now_ns(), seen.end_ns);
	EXPECT_EQ(4583333 + 100 * US, seen.end_ns - seen.start_ns);
	if (time_is_exact())
		EXPECT_EQ(frame.end_ns + 1000 * US, seen.start_ns);
}

TEST_F(sim, tap_counts_what_it_lost) {
	static struct iolink_sim_record edges[IOLINK_SIM_TAP_DEPTH + 6];

	for (size_t i = 0; i < ARRAY_SIZE(edges); i++) {
		edges[i].type = IOLINK_SIM_DEVICE_PIN2;
		edges[i].level = i & 1;
	}
	ASSERT_EQ(sizeof(edges), write(rig.wire, edges, sizeof(edges)));
	EXPECT_EQ(IOLINK_SIM_TAP_DEPTH * sizeof(*edges), read(rig.tap, edges, sizeof(edges)));
	drive(IOLINK_SIM_DEVICE_CQ, IOLINK_SIM_HIGH);
	EXPECT_EQ(6, await_record(rig.tap, IOLINK_SIM_DEVICE_CQ).lost);
}

TEST_F(sim, port_stands_still_for_a_late_reply) {
	struct iolink_sim_record frame, reply;

	reg_set(MSG_CTRL, CHECKED | KEEP);
	reg_set(CYCLE, 0x0a);
	frame = start_frame(COM3 | TIMER);
	pause_us(20000);
	EXPECT_EQ(0, reg_get(INTERRUPT));
	EXPECT_EQ(1, attr_get(PORT "frames"));

	reply = reply_to(&frame, OCTETS(ANSWER));
	put_record(&reply);
	EXPECT_EQ(RX_READY, reg_get(INTERRUPT));
	EXPECT_EQ(1, attr_get(PORT "late_replies"));
	reply = await_record(rig.tap, IOLINK_SIM_REPLY);
	EXPECT_EQ(IOLINK_SIM_F_LATE, reply.flags);
	EXPECT_EQ(1040 * US - 95486 - 4340,
		  await_record(rig.wire, IOLINK_SIM_FRAME).start_ns - reply.start_ns);
}

TEST_F(sim, missing_reply_is_silence_after_a_second) {
	struct iolink_sim_record frame = start_frame(COM3);
	struct iolink_sim_record reply = reply_to(&frame, OCTETS(ANSWER));

	pause_us(900000);
	reg_await(INTERRUPT, 0xff, RX_ERROR);
	EXPECT_GE(now_ns() - frame.end_ns, IOLINK_SIM_REPLY_TIMEOUT_MS * MS);
	EXPECT_EQ(1, attr_get(PORT "missing_replies"));
	put_record(&reply);
	EXPECT_EQ(0, attr_get(PORT "replies"));
}

TEST_F(sim, closing_in_mid_frame_is_silence) {
	start_frame(COM3);
	close(rig.wire);
	pause_us(1000);
	EXPECT_EQ(RX_ERROR, reg_get(INTERRUPT));
	EXPECT_EQ(0, attr_get(PORT "late_replies"));
	EXPECT_EQ(0, attr_get(PORT "missing_replies"));
}

TEST_F(sim, unplugged_device_has_no_power) {
	drive(IOLINK_SIM_DEVICE_CQ, IOLINK_SIM_HIGH);
	attr_set(PORT "plugged", "0");
	EXPECT_EQ(IOLINK_SIM_LOW, await_record(rig.wire, IOLINK_SIM_POWER).level);
	EXPECT_EQ(0, attr_get(PORT "cq"));
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM3 | SEND);
	reg_await(INTERRUPT, 0xff, RX_ERROR);
	EXPECT_FALSE(has_record(rig.wire, IOLINK_SIM_FRAME));
}

TEST_F(sim, reply_faults) {
	static const struct {
		const char *name;
		uint8_t errors, timeout;
		uint16_t flag;
	} faults[] = {
		{ PORT "drop_replies", 0, 0x80, IOLINK_SIM_F_DROPPED },
		{ PORT "corrupt_replies", 0x08, 0, IOLINK_SIM_F_CORRUPTED },
		{ PORT "garble_replies", 0x01, 0, IOLINK_SIM_F_PARITY },
		{ PORT "delay_replies", 0, 0x80, IOLINK_SIM_F_DELAYED },
	};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		attr_set(faults[i].name, "1");
		exchange(OCTETS(ANSWER));
		EXPECT_EQ(RX_ERROR, reg_get(INTERRUPT));
		EXPECT_EQ(faults[i].errors, reg_get(CQ_ERR));
		EXPECT_EQ(faults[i].timeout, reg_get(DEVICE_DLY) & 0x80);
		EXPECT_TRUE(await_record(rig.tap, IOLINK_SIM_REPLY).flags & faults[i].flag);
		EXPECT_EQ(0, attr_get(faults[i].name));
	}
	EXPECT_EQ(4, attr_get(PORT "injected_faults"));
}

TEST_F(sim, frame_faults) {
	struct iolink_sim_record frame;
	long long start;

	attr_set(PORT "corrupt_frames", "1");
	frame = start_frame(COM3);
	EXPECT_EQ(1, __builtin_popcount((frame.data[0] ^ 0xa2) << 8 | frame.data[1]));
	EXPECT_EQ(0, frame.flags);
	pause_us(1000);

	attr_set(PORT "garble_frames", "1");
	attr_set(PORT "delay_frames", "1");
	attr_set(PORT "fault_delay_ns", "5000000");
	start = now_ns();
	frame = start_frame(COM3);
	EXPECT_EQ(IOLINK_SIM_F_PARITY, frame.flags);
	EXPECT_GE(frame.start_ns, start + 5 * MS);
	pause_us(6000);

	attr_set(PORT "drop_frames", "-1");
	reg_write(DATA, OCTETS(LOAD));
	reg_set(CQ_CTRL, COM3 | SEND);
	EXPECT_FALSE(has_record(rig.wire, IOLINK_SIM_FRAME));
	EXPECT_EQ(-1, attr_get(PORT "drop_frames"));
}

static uint64_t pattern_of_faults(const char *seed)
{
	uint64_t pattern = 0;

	attr_set(PORT "seed", seed);
	for (int i = 0; i < 64; i++) {
		exchange(OCTETS(ANSWER));
		pattern = pattern << 1 | !!reg_get(CQ_ERR);
	}
	return pattern;
}

TEST_F(sim, random_faults_follow_the_seed) {
	uint64_t pattern;

	attr_set(PORT "garble_replies_ppm", "250000");
	pattern = pattern_of_faults("7");
	EXPECT_GT(__builtin_popcountll(pattern), 5);
	EXPECT_LT(__builtin_popcountll(pattern), 28);
	EXPECT_EQ(pattern, pattern_of_faults("7"));
	EXPECT_NE(pattern, pattern_of_faults("8"));
}

TEST_HARNESS_MAIN
